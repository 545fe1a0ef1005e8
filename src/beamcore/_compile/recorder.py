"""Notes what a function does with placeholders. The runtime reports to it through `RECORDER`."""

import math
import numbers
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from beamcore._compile import numpy_rules
from beamcore._compile.digests import Digest, Digests
from beamcore._compile.placeholders import (
    NO_UNITS,
    Traced,
    TracedArray,
    is_condition,
    traced_array,
)
from beamcore._compile.recording import (
    MOST_STEPS,
    Call,
    Checked,
    Computed,
    Node,
    RealOnly,
    Recording,
)
from beamcore._kernels import codes, routine
from beamcore._model.requests import Analysis
from beamcore._runtime.containers import is_quantity
from beamcore._runtime.context import Check, Context
from beamcore._runtime.convert import is_labelled, is_lazy
from beamcore._runtime.dispatch import evaluate_each
from beamcore._runtime.errors import BeamError
from beamcore._runtime.foreign import Computation
from beamcore._runtime.traverse import arrays_in, common_shape, transform
from beamcore._runtime.types import Output, Task

_COMPARISONS = (codes.BELOW, routine.AT_MOST, routine.EQUAL)
_KEEP_CONDITIONS = (codes.MULTIPLY, routine.MINIMUM, routine.MAXIMUM, routine.ABSOLUTE)
_NEUTRAL = {codes.ADD: 0, codes.MULTIPLY: 1}
_STEPS_IN_A_CALL = 10  # at the least


class Recorder:
    """Equal operations on equal numbers give one placeholder, so nothing is computed twice."""

    def __init__(self, items: list[int]) -> None:
        self.recording = Recording(items, [], [], [], [], [], [])
        self.refusal: Exception | None = None
        self._open = True
        self._origins: list[tuple[int, int]] = []
        self._digests = Digests(self._origins)
        self._known: dict[Any, Any] = {}  # placeholders by node or constant; results by call
        self._depth = 0  # of the library's computations within one another
        self._require_room(sum(items))

    def argument(self, parameter: int) -> Any:
        """The placeholder for a parameter."""
        count, origin = self.recording.items[parameter], (1 << parameter, 0)
        items = [self._add((routine.ARGUMENT, parameter, i, 0), origin) for i in range(abs(count))]
        return items[0] if count < 0 else traced_array(items, self)

    def close(self) -> Recording:
        """Add a call for the checks that no other makes, since scalars would have had them."""
        of, calls = self._digests.of, self.recording.calls
        made = {of(check).key for check in Context(*{call.context for call in calls}).checks}
        left = Context()
        left.checks = {
            event.check: None
            for event in self.recording.events
            if isinstance(event, Checked) and not event.implied and of(event.check).key not in made
        }
        if left.checks:
            left.foreign, self._depth = True, 1
            evaluate_each([], left, "", "none")
        return self.recording

    def forget(self) -> None:
        """Free what only recording needs."""
        self._open, self._known, self._origins, self._digests = False, {}, [], Digests([])

    def refuse(self, reason: str) -> NoReturn:
        """NumPy or the function itself may swallow the error, so it is also kept."""
        self.refusal = self.refusal or TypeError(f"in a compiled function, {reason}")
        raise TypeError(f"in a compiled function, {reason}")

    def _require_room(self, more: float) -> None:
        if len(self._origins) + self._digests.size + more > MOST_STEPS:
            self.refusal = BeamError(
                f"the function is too long to compile: it has more than {MOST_STEPS:,} steps. "
                "Pass long arrays in as a batch, rather than looping over them inside it"
            )
            raise self.refusal

    def _add(self, node: Node, origin: tuple[int, int], condition: bool = False) -> Traced:
        self._require_room(1)
        self.recording.nodes.append(node)
        self._origins.append(origin)
        return Traced(len(self._origins) - 1, self, condition)

    def traced(self, value: Any) -> Traced:
        """A placeholder or a constant, as one of this recorder's placeholders."""
        if type(value) is Traced and value.tracer is self and self._open:
            return value
        if type(value) is Traced or not self._open:
            self.refuse("a placeholder is valid only in the call of compile that made it")
        if not isinstance(value, numbers.Real | np.bool_):
            self.refuse(f"a constant must be a real number, not {type(value).__name__}")
        key = float(value).hex(), is_condition(value)
        if key not in self._known:
            constants = self.recording.constants
            self._known[key] = self._add((routine.CONSTANT, len(constants), 0, 0), (0, 0), key[1])
            constants.append(float(value))
        return self._known[key]  # type: ignore[no-any-return]

    def operate(self, op: int, a: Any, b: Any = None, c: Any = None) -> Traced:
        """One step of arithmetic.

        `a + b` is `b + a`, and `0 + a` is `a`, so that a beam can tell a support at its end.
        """
        if op in _NEUTRAL:
            for number, other in ((a, b), (b, a)):
                if (
                    isinstance(other, float | int)
                    and other == _NEUTRAL[op]
                    and not is_condition(number)
                ):
                    return self.traced(number)
        a = self.traced(a)
        b = a if b is None else self.traced(b)
        if op in _NEUTRAL and a.index > b.index:
            a, b = b, a
        c = self.traced(c) if op == routine.SELECT else b
        node = op, a.index, b.index, c.index
        found: Traced | None = self._known.get(node)
        if found is None:
            (p, s), (q, t), (r, u) = (self._origins[i] for i in node[1:])
            first = a.condition is not None and op in _KEEP_CONDITIONS
            others = b.condition is not None and c.condition is not None
            condition = op in _COMPARISONS or (others and (first or op == routine.SELECT))
            found = self._known[node] = self._add(node, (p | q | r, max(s, t, u)), condition)
        return found

    def ufunc(self, ufunc: np.ufunc, method: str, inputs: Any, options: Any) -> Any:
        """For `__array_ufunc__`."""
        self._require_room(max(getattr(value, "size", 1) for value in inputs))
        return numpy_rules.apply_ufunc(self, ufunc, method, inputs, options)

    def function(self, function: Any, arguments: Any, options: Any) -> Any:
        """For `__array_function__`."""
        return numpy_rules.apply_function(self, function, arguments, options)

    def take(self, value: Any) -> Any:
        """The number to hold for a parameter of a beam, or None if it has no placeholders."""
        if type(value) is Traced:
            return self.traced(value)
        if is_quantity(value):
            self.refuse(NO_UNITS)
        if not holds_placeholders(value):
            return None
        held = numpy_rules.objects(self, value).copy()
        for index, item in np.ndenumerate(held):
            traced = self.traced(item)
            held[index] = traced if type(item) is Traced else float(item)
        return numpy_rules.like(self, held, [value])

    def note_check(self, check: Check, implied: bool) -> None:
        """A check on placeholders, which may turn out to be scalars."""
        if not self._depth and not self._digests.of(check).has_arrays:
            self.recording.events.append(Checked(check, implied))

    def note_real_only(self, context: Context, what: str) -> None:
        """It is refused when a derivative is asked for."""
        _, checks = self._digests.of_context(context)
        self.recording.real_only.append(RealOnly(what, checks.parameters))

    def deny(self, condition: Any) -> None:
        """The library has chosen kernels on the assumption that this is nowhere true."""
        self.recording.denied.extend(self.traced(c).index for c in np.asarray(condition).flat)

    def compute(
        self,
        function: Computation,
        subject: tuple[Any, ...],
        context: Context,
        outputs: Sequence[Output],
    ) -> Sequence[Any]:
        """Run one of the library's computations, and note it for a replay."""
        self._depth += 1
        try:
            results = function(*subject)
        finally:
            self._depth -= 1
        if not self._depth:
            nodes = list(map(self._nodes_of, results, outputs))
            *copied, whole = (
                self._digests.of_context(item)[0] if type(item) is Context else item
                for item in (*subject, context)
            )
            event = Computed(function, tuple(copied), whole, tuple(outputs), nodes)
            if any(type(array) is np.ndarray for array in self._constant_arrays(event)):
                event = transform(event, _own_copy)._replace(results=nodes)
            self.recording.events.append(event)
        return results

    def _constant_arrays(self, event: Computed) -> list[Any]:
        own = 1 if event.outputs and event.outputs[0].axis else 0
        return arrays_in(event.subject) if event.results and event.results[0].ndim > own else []

    def _nodes_of(self, result: Any, output: Output) -> np.ndarray[Any, Any]:
        items = np.asarray(result, dtype=object)
        nodes = np.array([self.traced(item).index for item in items.flat], int).reshape(items.shape)
        return np.moveaxis(nodes, -1, 0) if output.axis and not output.first else nodes

    def launch(
        self, task: Task, request: Any, context: Context, outputs: tuple[Output, ...], x: Any
    ) -> tuple[Any, ...]:
        """Placeholders for a task's results. Arrays in it give one call for each of their items."""
        if context.registry is not None:
            self.refuse(NO_UNITS)
        whole, checks = self._digests.of_context(context)
        in_request = self._digests.of(request).has_arrays or checks.has_arrays
        arrays = arrays_in((request, whole, x) if in_request else x)
        if any(is_labelled(array) or is_lazy(array) for array in arrays) or context.dual:
            self.refuse("a constant must be a real number or a NumPy array of them")
        shape = common_shape(array.shape for array in arrays)
        self._require_room(_STEPS_IN_A_CALL * math.prod(shape))
        spread = {id(a): np.broadcast_to(np.asarray(a, dtype=object), shape) for a in arrays}
        found = np.empty((*shape, sum(output.size for output in outputs)), dtype=object)
        for index in np.ndindex(shape):

            def item(array: Any, index: tuple[int, ...] = index) -> Any:
                value = spread[id(array)][index]
                return value if type(value) is Traced else float(value)

            if in_request:
                one, own, station = transform((request, whole, x), item)
                found[index] = self._call(task, one, own, outputs, station, None)
            else:
                station = item(x) if arrays else x
                found[index] = self._call(task, request, whole, outputs, station, checks)
        results, start = [], 0
        for output in outputs:
            results.append(self._arranged(found[..., start : start + output.size], output, arrays))
            start += output.size
        return tuple(results)

    def _arranged(self, items: np.ndarray[Any, Any], output: Output, arrays: list[Any]) -> Any:
        inner = numpy_rules.like(self, items[..., 0], arrays) if output.size else None
        if output.axis is None:
            return inner
        array = traced_array(np.moveaxis(items, -1, 0) if output.first else items, self)
        array.trailing = not output.first or getattr(inner, "trailing", False)
        array.axis = output.axis if array.trailing != output.first else None
        return array

    def _call(
        self,
        task: Task,
        request: Any,
        context: Context,
        outputs: tuple[Output, ...],
        x: Any,
        checks: Digest | None,
    ) -> list[Traced]:
        digests, calls = self._digests, self.recording.calls
        checks = checks or digests.of_context(context)[1]
        heading = digests.of((task.family, task.code, context.lenient, outputs, x))
        whole = digests.of_all((heading, digests.of(request), checks))
        if whole.key in self._known:
            return self._known[whole.key]  # type: ignore[no-any-return]
        solve, conditions, solves = None, checks, whole.solves + 1
        if task.family == "statics" and task.code == codes.EVALUATE:
            solves -= 1
        elif type(request) is Analysis and task.code in (codes.RESULTS, codes.VALUES) and outputs:
            loaded = request.loaded
            shared = digests.of((task.family, context.lenient, loaded.beam, loaded.loads))
            solve = shared.key, solves
            own = digests.of((x, loaded.factors, [query.positions for query in request.queries]))
            conditions = digests.of_all((checks, own)) if own.may_be_nan else checks
        first, origin = len(self._origins), (whole.parameters, solves)
        count = sum(output.size for output in outputs)
        results = [self._add((routine.RESULT, len(calls), i, 0), origin) for i in range(count)]
        calls.append(
            Call(task, request, context, outputs, x, first, whole.parameters, solve, conditions.key)
        )
        self._known[whole.key] = results
        return results


def _own_copy(array: Any) -> Any:
    return array.astype(float) if type(array) is np.ndarray else array


def holds_placeholders(value: Any) -> bool:
    """Whether it is one, or a list or an array with one in it."""
    if isinstance(value, list | tuple):
        return any(map(holds_placeholders, value))
    if type(value) is np.ndarray and value.dtype == object:
        return any(map(holds_placeholders, value.flat))
    return isinstance(value, Traced | TracedArray)
