"""The door through which every result passes: units, labels and laziness are handled here."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from beamcore._kernels import codes
from beamcore._runtime.convert import is_labelled, is_lazy
from beamcore._runtime.derived import Derived
from beamcore._runtime.foreign import Computation, compute_foreign, make_plain
from beamcore._runtime.launch import launch
from beamcore._runtime.output import Output, Result
from beamcore._runtime.record import Record, transform
from beamcore._runtime.settings import LENIENT
from beamcore._runtime.terms import Terms


def run(
    task: int,
    description: list[Any],
    terms: Terms,
    outputs: tuple[Output, ...],
    x: Any = None,
    out: Any = None,
    effort: float = 0.0,
) -> Sequence[Result]:
    """The results of one kernel task."""
    if LENIENT.get() and not terms.lenient:
        terms = Terms(terms)
    if not terms.foreign and terms.registry is None:
        return launch(task, description, terms, outputs, x, out, effort)
    if out is not None:
        raise TypeError("out cannot hold labels, units or a lazy result: leave it out")
    function = partial(_launch, task, outputs, effort)
    return compute(function, (description, terms, x), terms, outputs)


def _launch(
    task: int, outputs: tuple[Output, ...], effort: float, code: list[Any], terms: Terms, x: Any
) -> tuple[Any, ...]:
    return launch(task, code, terms, outputs, x, None, effort)


def compute(
    function: Computation, subject: tuple[Any, ...], terms: Terms, outputs: Sequence[Output]
) -> Sequence[Result]:
    """`function(*subject)`, which sees only plain numbers. It must pickle."""
    if terms.foreign:
        results: Sequence[Any] = compute_foreign(function, subject, Terms(terms), outputs)
    else:
        results = function(*(subject if terms.registry is None else in_si(subject)))
    if terms.registry is None:
        return results
    return [with_unit(r, output.unit, terms) for r, output in zip(results, outputs, strict=True)]


def in_si(subject: Any) -> Any:
    """A copy of an object with plain arrays that takes and gives bare SI numbers."""
    return transform(subject, lambda array: array, make_plain)


def with_unit(value: Any, unit: str, terms: Terms) -> Result:
    """A value in SI, as a quantity if quantities went in."""
    if terms.registry is None:
        return value
    if is_labelled(value):
        return value.copy(deep=False, data=terms.registry.Quantity(value.data, unit))
    return terms.registry.Quantity(value, unit)


def evaluate(number: Any, terms: Terms, unit: str) -> Result:
    """A held number over the whole batch of `terms`, checked."""
    return run(codes.EVALUATE, [1, number], terms, (Output(unit),))[0]


def exposed(number: Any, terms: Terms, unit: str) -> Result:
    """A held number as its owner shows it: in its own shape, and read-only."""
    if number is None or isinstance(number, Record):
        return number
    if isinstance(number, Derived):
        unchecked = Terms(terms)
        unchecked.checks = {}
        return evaluate(number, unchecked, unit)
    return with_unit(_read_only(number), unit, terms)


def _read_only(number: Any) -> Any:
    if is_labelled(number):
        return number.copy(deep=False, data=_read_only(number.data))
    if is_lazy(number):
        return number.copy()  # of the graph: assigning to an item would replace the original's
    if isinstance(number, np.ndarray):
        number = number.view()
        number.flags.writeable = False
    return number


def require_real(terms: Terms, what: str) -> None:
    """Refuse derivatives where they cannot be carried."""
    if terms.dual:
        raise TypeError(f"{what} cannot carry derivatives, so its inputs must not be complex")
