"""Runs a recording again as plain calls of the library, with NumPy for the arithmetic.

A routine only says that it met a fault. The replay then raises what the plain function raises. On
placeholders, it writes one compiled function into another.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from beamcore._compile.placeholders import Traced, Tracer, traced_array
from beamcore._compile.recording import Checked, Computed, Recording, operands
from beamcore._kernels import codes, routine
from beamcore._runtime.context import Context
from beamcore._runtime.convert import held_array
from beamcore._runtime.derived import Derived, combine
from beamcore._runtime.dispatch import compute
from beamcore._runtime.traverse import Placeholder, arrays_in, transform

# As in _kernels/routines/operations.pxi. An imaginary part is a derivative, and decides nothing.
_OPERATIONS: dict[int, Callable[[Any, Any, Any], Any]] = {
    codes.ADD: lambda a, b, _: a + b,
    codes.SUBTRACT: lambda a, b, _: a - b,
    codes.MULTIPLY: lambda a, b, _: a * b,
    codes.DIVIDE: lambda a, b, _: a / b,
    codes.SQUARE_ROOT: lambda a, *_: np.where(a.real < 0, np.nan, np.sqrt(a)),
    codes.BELOW: lambda a, b, _: 1.0 * (a.real < b.real),
    routine.AT_MOST: lambda a, b, _: 1.0 * (a.real <= b.real),
    routine.EQUAL: lambda a, b, _: 1.0 * (a.real == b.real),
    routine.ABSOLUTE: lambda a, *_: np.where(a.real < 0, -a, a),
    routine.MINIMUM: lambda a, b, _: np.where((a.real <= b.real) | np.isnan(a), a, b),
    routine.MAXIMUM: lambda a, b, _: np.where((b.real <= a.real) | np.isnan(a), a, b),
    routine.SELECT: lambda a, b, c: np.where(a.real == 0, c, b),
    routine.POWER: lambda a, b, _: a**b,
    routine.EXPONENTIAL: lambda a, *_: np.exp(a),
    routine.LOGARITHM: lambda a, *_: np.where(a.real < 0, np.nan, np.log(a)),
    routine.SINE: lambda a, *_: np.sin(a),
    routine.COSINE: lambda a, *_: np.cos(a),
}


class Replay:
    """`arguments` are numbers and arrays; or with a `tracer`, numbers and its placeholders."""

    def __init__(
        self, recording: Recording, arguments: Sequence[Any], tracer: Tracer | None = None
    ) -> None:
        self._recording, self._arguments, self._tracer = recording, arguments, tracer
        self._values: dict[int, Any] = {}
        vectors = zip(arguments, recording.items, strict=True)
        self._axes = max((np.ndim(given) - (items >= 0) for given, items in vectors), default=0)
        for event in recording.events:
            if isinstance(event, Checked):
                self._check(event)
            else:
                self._compute(event)

    def value(self, root: int) -> Any:
        """That of a node. Others that it needs are dropped after their last use."""
        nodes, values = self._recording.nodes, self._values
        uses: Counter[int] = Counter()
        waiting = [] if root in values else [root]
        needed = set(waiting)
        while waiting:
            for node in operands(nodes[waiting.pop()]):
                uses[node] += 1
                if node not in needed and node not in values:
                    needed.add(node)
                    waiting.append(node)
        for node in sorted(needed):
            values[node] = self._evaluate(*nodes[node])
            for read in operands(nodes[node]):
                uses[read] -= 1
                if not uses[read] and read in needed and np.size(values[read]) > 1000:
                    del values[read]
        return values[root]

    def _evaluate(self, op: int, a: int, b: int, c: int) -> Any:
        if op == routine.CONSTANT:
            return self._recording.constants[a]
        if op == routine.ARGUMENT:
            given = self._arguments[a]
            return _held(given if self._recording.items[a] < 0 else given[b])
        given = [self._values[node] for node in (a, b, c)]
        if self._tracer:
            return self._tracer.operate(op, *given)
        with np.errstate(all="ignore"):
            return _held(_OPERATIONS[op](*(1.0 * np.asarray(v, _wide(v)) for v in given)))

    def _filled(self, array: Any) -> Any:
        """The axes of an array inside the function come before those of the batch."""
        if isinstance(array, Placeholder):
            return self.value(array.index)
        items = [
            self.value(item.index) if isinstance(item, Placeholder) else item for item in array.flat
        ]
        if self._tracer:
            return traced_array(items, self._tracer).reshape(array.shape)
        stacked = np.stack(np.broadcast_arrays(*items)) if items else np.empty(0)
        batch = (1,) * (self._axes + 1 - stacked.ndim) + stacked.shape[1:]
        return stacked.reshape(array.shape + batch)

    def _check(self, event: Checked) -> None:
        check = transform(event.check, self._filled)
        context = Context()
        context.foreign = self._tracer is not None
        a, b, c = map(_scalar, (check.a, check.b, check.c))
        context.require(check.op, a, b, c, check.rule, *check.names)

    def _compute(self, event: Computed) -> None:
        def amend(context: Context) -> None:
            context.foreign = self._tracer is not None

        subject, context = transform((event.subject, event.context), self._filled, amend)
        results = compute(event.function, subject, context, event.outputs)
        for result, output, nodes in zip(results, event.outputs, event.results, strict=True):
            found = np.moveaxis(result, -1, 0) if output.axis and not output.first else result
            for index, node in np.ndenumerate(nodes):
                self._values[node] = _held(found[index] if index else found)


def _wide(value: Any) -> type:
    return complex if np.iscomplexobj(value) else float


def _held(value: Any) -> Any:
    if type(value) is Traced or (type(value) is np.ndarray and value.ndim):
        return value
    return held_array(np.asarray(value))


def _scalar(number: Any) -> Any:
    """Arithmetic on floats, worked out as it is when a beam is built from them."""
    if type(number) is not Derived or arrays_in(number):
        return number
    return combine(number.op, _scalar(number.a), _scalar(number.b))
