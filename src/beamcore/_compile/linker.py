"""Orders a recording into the steps of a routine, with calls on one loaded beam joined."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import Any, NamedTuple

from beamcore._compile.recording import Call, Node, Recording, operands
from beamcore._kernels import codes, routine
from beamcore._model.records import LoadedBeam, ProfileRecord
from beamcore._model.requests import NO_FACTOR, Analysis, Query, task_for
from beamcore._runtime.context import Context
from beamcore._runtime.derived import Derived
from beamcore._runtime.dispatch import Evaluation
from beamcore._runtime.executable import Executable, Subjob
from beamcore._runtime.traverse import Placeholder
from beamcore._runtime.types import Output

_STAGES = (routine.STAGE, routine.STAGE_IF_NAN, routine.STAGE_IF_FAILED)
_MOST_INLINE_CHECKS = 16
_MOST_REPEATED = 32  # each holds the whole beam
_MOST_LONE_VALUES = 2  # closed forms give this many sooner than one solve does


class Stage(NamedTuple):
    """A subjob, the first column of its outputs, and the nodes or constants that it reads."""

    subjob: Subjob
    column: int
    sources: list[int]
    parameters: int


class Group(NamedTuple):
    """Calls that run as one stage. Any others repeat them one by one, where that gives NaN.

    That is needed because a NaN anywhere in a request spoils all of its results.
    """

    stages: list[Stage]
    columns: list[tuple[Call, int]]  # the first of each call
    replays: bool = False  # in place of those others, which would be too many
    # Plain arithmetic, such as a section's I, is done by the routine's own steps. Its stage runs
    # only where one of the checks fails.
    checks: Sequence[Node] = ()
    numbers: Sequence[int] | None = None


class Linker:
    """`results` has the nodes of each output."""

    def __init__(self, recording: Recording, results: list[list[int]]) -> None:
        self._nodes, self._constants = list(recording.nodes), list(recording.constants)
        self._items = recording.items
        self._held: dict[Derived | str, int] = {}  # their nodes
        self._groups: list[Group] = []
        self._group_of: dict[int, int] = {}  # by a call's index
        for indices in _sharing(recording.calls):
            self._group_of |= dict.fromkeys(indices, len(self._groups))
            self._groups.append(self._group([recording.calls[i] for i in indices]))
        self._stages: list[Stage] = []
        self._steps: list[
            tuple[int, int, int, int, int]
        ] = []  # on nodes, until they have registers
        self._done: set[int] = set()
        self._used = {node for nodes in results for node in nodes} | set(recording.denied)
        self._used.update(node for each in self._nodes for node in operands(each))
        self._used.update(n for group in self._groups for s in group.stages for n in s.sources)
        self._order(recording.denied, results)
        self._registers = self._allocate()

    def executable(self, outputs: tuple[Output, ...], dual: int) -> Executable:
        """`dual` has one bit for each parameter that carries a derivative."""
        stages = [(*stage[:3], bool(stage.parameters & dual)) for stage in self._stages]
        return Executable(
            self._steps, self._constants, stages, self._registers, self._items, outputs, bool(dual)
        )

    def _stage(self, call: Call, column: int, parameters: int) -> Stage:
        subjob = Subjob(call.task, call.request, call.context, call.outputs, call.x is not None)
        sources = [placeholder.index for placeholder in subjob.inputs]
        if call.x is not None:
            sources.append(self._node_of(call.x))
        return Stage(subjob, column, sources, parameters)

    def _node_of(self, number: Any) -> int:
        """For a held number."""
        if isinstance(number, Placeholder):
            return number.index
        key = number if type(number) is Derived else repr(number)
        if key not in self._held:
            if type(number) is Derived:
                a, b = self._node_of(number.a), self._node_of(number.b)
                self._nodes.append((number.op, a, b, b))
            else:
                self._nodes.append((routine.CONSTANT, len(self._constants), 0, 0))
                self._constants.append(number)
            self._held[key] = len(self._nodes) - 1
        return self._held[key]

    def _alone(self, call: Call) -> Group:
        stage, node_of = self._stage(call, 0, call.parameters), self._node_of
        if type(call.request) is not Evaluation or len(call.context.checks) > _MOST_INLINE_CHECKS:
            return Group([stage], [(call, 0)])
        checks = [(c.op, node_of(c.a), node_of(c.b), node_of(c.c)) for c in call.context.checks]
        unchecked = set(stage.sources) - {check[1] for check in checks}
        checks += [(codes.WITHIN, node, node_of(-inf), node_of(inf)) for node in unchecked]  # NaN
        return Group([stage], [(call, 0)], False, checks, list(map(node_of, call.request.numbers)))

    def _group(self, calls: list[Call]) -> Group:
        if len(calls) == 1:
            return self._alone(calls[0])
        calls.sort(key=lambda call: call.request.queries[0].quantity)  # each diagram is drawn once
        columns, column = [], 0
        for call in calls:
            columns.append((call, column))
            column += sum(output.size for output in call.outputs)
        joined = _joined(calls)
        stages = [self._stage(joined, 0, joined.parameters)]
        if len({call.conditions for call in calls}) > 1:
            if len(calls) > _MOST_REPEATED:
                return Group(stages, columns, replays=True)
            stages += [self._stage(call, column, joined.parameters) for call, column in columns]
        return Group(stages, columns)

    def _order(self, denied: list[int], results: list[list[int]]) -> None:
        """A call whose results are not used still runs, for its errors."""
        for node in denied:
            self._emit(node)
            self._steps.append((routine.DENY, -1, node, 0, 0))
        for group in range(len(self._groups)):
            self._emit(~group)
        for output, nodes in enumerate(results):
            for item, node in enumerate(nodes):
                self._emit(node)
                self._steps.append((routine.RETURN, -1, node, item, output))

    def _needs(self, unit: int) -> Iterable[int]:
        """A unit is a node, or the complement of a group's index."""
        if unit < 0:
            group = self._groups[~unit]
            checked = (node for check in group.checks for node in check[1:])
            sources = (node for stage in group.stages for node in stage.sources)
            return (*sources, *checked, *(group.numbers or ()))
        node = self._nodes[unit]
        return (~self._group_of[node[1]],) if node[0] == routine.RESULT else operands(node)

    def _emit(self, root: int) -> None:
        """Each step comes just before its first use, so that few registers are in use at once."""
        waiting = [] if root in self._done else [(root, iter(self._needs(root)))]
        while waiting:
            unit, needs = waiting[-1]
            need = next((each for each in needs if each not in self._done), None)
            if need is not None:
                waiting.append((need, iter(self._needs(need))))
                continue
            waiting.pop()
            self._done.add(unit)
            if unit < 0:
                self._emit_group(self._groups[~unit])
            elif self._nodes[unit][0] != routine.RESULT:
                op, a, b, c = self._nodes[unit]
                self._steps.append((op, unit, a, b, c))

    def _emit_group(self, group: Group) -> None:
        self._steps += [(op, -1, a, b, c) for op, a, b, c in group.checks]
        first = routine.STAGE if group.numbers is None else routine.STAGE_IF_FAILED
        for i, stage in enumerate(group.stages):
            op = routine.STAGE_IF_NAN if i else first
            self._steps.append((op, -1, len(self._stages), 0, 0))
            self._stages.append(stage)
        if group.replays:
            self._steps.append((routine.DENY_NAN, -1, 0, 0, 0))
        for call, column in group.columns:
            for node, place in enumerate(_places(call.outputs, column), call.first_result):
                if node in self._used and group.numbers is None:
                    self._steps.append((routine.RESULT, node, *place))
                elif node in self._used and group.numbers:
                    number = group.numbers[node - call.first_result]
                    self._steps.append((routine.RESULT_OR, node, place[0], number, 0))

    def _reads(self, step: tuple[int, ...]) -> Iterable[int]:
        op, _, a, b, c = step
        if op in _STAGES:
            return self._stages[a].sources
        if op == routine.RESULT_OR:
            return (b,)
        return (a,) if op in (routine.RETURN, routine.DENY) else operands((op, a, b, c))

    def _allocate(self) -> int:
        """Put registers in the places of nodes. A step never writes one that it reads."""
        last = {node: i for i, step in enumerate(self._steps) for node in self._reads(step)}
        register: dict[int, int] = {}
        free: list[int] = []
        count = 1
        for i, step in enumerate(self._steps):
            op, node, a, b, c = step
            reads = self._reads(step)
            if op < routine.CONSTANT:
                a, b, c = register[a], register[b], register[c]
            elif op in (routine.RETURN, routine.DENY):
                a = register[a]
            elif op == routine.RESULT_OR:
                b = register[b]
            elif op in _STAGES:
                self._stages[a] = self._stages[a]._replace(sources=[register[n] for n in reads])
            if node >= 0:
                register[node], count = (free.pop(), count) if free else (count, count + 1)
            self._steps[i] = op, register.get(node, 0), a, b, c
            free += [register[n] for n in {*reads, node} if n >= 0 and last.get(n, i) == i]
        return count


def _places(outputs: tuple[Output, ...], column: int) -> Iterator[tuple[int, int, int]]:
    """Where a stage puts each item, as the step `RESULT` wants it."""
    for output in outputs:
        for item in range(output.size):
            yield (column + item, 0, 1) if output.first else (column, item, output.size)
        column += output.size


def _sharing(calls: list[Call]) -> Iterator[list[int]]:
    """The indices of the calls that are to share each solve."""
    groups: dict[Any, list[int]] = {}
    for i, call in enumerate(calls):
        groups.setdefault(call.solve or i, []).append(i)
    for group in groups.values():
        lone = all(calls[i].x is not None and calls[i].task.family == "statics" for i in group)
        yield from [[i] for i in group] if lone and len(group) <= _MOST_LONE_VALUES else [group]


def _joined(calls: list[Call]) -> Call:
    """One call for all the queries of several on the same loaded beam."""
    factors: list[ProfileRecord] = []
    places: dict[int, int] = {}
    queries: list[Query] = []
    parameters = 0
    for call in calls:
        parameters |= call.parameters
        for query in call.request.queries:
            place = NO_FACTOR
            if query.factor != NO_FACTOR:
                factor = call.request.loaded.factors[query.factor]
                place = places.setdefault(id(factor), len(factors))
                factors[place : place + 1] = [factor]
            positions = query.positions if call.x is None else [call.x]
            queries.append(query._replace(factor=place, positions=positions))
    first = calls[0]
    loaded = LoadedBeam(first.request.loaded.beam, first.request.loaded.loads, factors)
    return first._replace(
        task=task_for(first.task.family, codes.RESULTS, min(len(queries), 1000)),
        request=Analysis(loaded, queries),
        context=Context(*dict.fromkeys(call.context for call in calls)),
        outputs=tuple(output for call in calls for output in call.outputs),
        x=None,
        parameters=parameters,
    )
