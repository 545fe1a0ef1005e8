"""Every result passes through here, which is where units, labels and laziness are handled."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn

import numpy as np

from beamcore._kernels import codes
from beamcore._runtime.borrow import require_unchanged
from beamcore._runtime.context import Context
from beamcore._runtime.convert import COPY_LIMIT, is_labelled, is_lazy
from beamcore._runtime.derived import Derived
from beamcore._runtime.foreign import Computation, compute_foreign, make_plain
from beamcore._runtime.launch import launch
from beamcore._runtime.settings import LENIENT
from beamcore._runtime.tracing import recorder_of
from beamcore._runtime.traverse import Immutable, transform
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held, Output, Result, Task

_EVALUATE = Task("statics", codes.EVALUATE, per_number=0.15)


@quick
class Evaluation(NamedTuple):
    """The request for some held numbers."""

    numbers: list[Held]


def run(
    task: Task,
    request: tuple[Any, ...],
    context: Context,
    outputs: tuple[Output, ...],
    x: Held | None = None,
    out: Any = None,
) -> Sequence[Result]:
    """The results of one kernel task. `x` holds the stations, for a task that has them."""
    if LENIENT.get() and not context.lenient:
        context = Context(context)
    if not context.foreign and context.registry is None:
        return launch(task, request, context, outputs, x, out)
    if out is not None:
        raise TypeError("out cannot hold labels, units or a lazy result: leave it out")
    return compute(partial(_launch, task, outputs), (request, context, x), context, outputs)


def _launch(
    task: Task, outputs: tuple[Output, ...], request: tuple[Any, ...], context: Context, x: Held
) -> tuple[Any, ...]:
    recorder = recorder_of(context)
    return (recorder.launch if recorder else launch)(task, request, context, outputs, x)


def compute(
    function: Computation, subject: tuple[Any, ...], context: Context, outputs: Sequence[Output]
) -> Sequence[Result]:
    """`function(*subject)`, which sees only plain numbers. It must pickle."""
    if context.foreign:
        if recorder := recorder_of(context):
            return recorder.compute(function, subject, context, outputs)
        results: Sequence[Any] = compute_foreign(function, subject, Context(context), outputs)
    else:
        results = function(*(subject if context.registry is None else in_si(subject)))
    if context.registry is None:
        return results
    return [with_unit(r, output.unit, context) for r, output in zip(results, outputs, strict=True)]


def in_si(subject: Any) -> Any:
    """A copy of an object with plain arrays that takes and gives bare SI numbers."""
    return transform(subject, lambda array: array, make_plain)


def with_unit(value: Any, unit: str, context: Context) -> Any:
    """A value in SI, as a quantity if quantities went in."""
    if context.registry is None:
        return value
    if is_labelled(value):
        return value.copy(deep=False, data=context.registry.Quantity(value.data, unit))
    return context.registry.Quantity(value, unit)


def evaluate(number: Held, context: Context, unit: str) -> Result:
    """A held number over the whole batch of `context`, checked."""
    return run(_EVALUATE, Evaluation([number]), context, (Output(unit),))[0]


def evaluate_each(numbers: list[Held], context: Context, unit: str, axis: str) -> Result:
    """The same for several, along a first axis of that name."""
    return run(_EVALUATE, Evaluation(numbers), context, (Output(unit, axis, len(numbers), True),))[
        0
    ]


def exposed(number: Held | Immutable | None, context: Context, unit: str) -> Any:
    """A held number as its owner shows it: in its own shape, and read-only."""
    if number is None or isinstance(number, Immutable):
        return number
    if isinstance(number, Derived):
        unchecked = Context(context)
        unchecked.checks = {}
        return evaluate(number, unchecked, unit)
    require_unchanged(number)
    return with_unit(_read_only(number), unit, context)


def _read_only(number: Any) -> Any:
    if is_labelled(number):
        return number.copy(deep=False, data=_read_only(number.data))
    if is_lazy(number):
        return number.copy()  # of the graph: assigning to an item would replace the original's
    if isinstance(number, np.ndarray):
        number = (number.copy() if number.size <= COPY_LIMIT else number).view()
        number.flags.writeable = False
    return number


def require_real(context: Context, what: str) -> None:
    """Refuse derivatives where they cannot be carried."""
    if context.dual:
        refuse_derivatives(what)
    if recorder := recorder_of(context):
        recorder.note_real_only(context, what)


def refuse_derivatives(what: str) -> NoReturn:
    """The error for that."""
    raise TypeError(f"{what} cannot carry derivatives, so its inputs must not be complex")
