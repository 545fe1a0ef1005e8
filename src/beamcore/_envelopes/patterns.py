"""Loads that each span carries or does not. The spans are independent, so n solves suffice."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from beamcore._envelopes.actions import (
    VARIES,
    Arrangement,
    Bounds,
    Group,
    Standing,
    is_uniform,
    where_chosen,
)
from beamcore._envelopes.influence import Effect
from beamcore._model.beam import Response
from beamcore._model.layout import is_zero
from beamcore._model.loads import Concentrated, Linear, Load, Spread
from beamcore._model.parts import COINCIDENT
from beamcore._runtime.context import Symbol
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Held


class Pattern(Group):
    """One part for each span, overhangs included."""

    __slots__ = ()

    def __init__(self, whole: Response) -> None:
        spans = _by_span(whole)
        super().__init__(
            [Standing(whole._assembled(whole._beam, s, whole._context)) for s in spans]
        )

    def bounds(self, effect: Effect) -> Bounds:
        """The sums of the spans' negative and positive effects."""
        low = high = np.zeros(())
        for response in self.responses():
            value = effect.of(response)
            low, high = low + np.minimum(value, 0), high + np.maximum(value, 0)
        return Bounds(low, high)

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The spans that make it worse."""
        loads, loaded, uniform = [], [], True
        for number, response in enumerate(self.responses(), 1):
            adverse = effect.of(response) * (1 if greatest else -1) > 0
            loads += where_chosen(response._loads, adverse)
            loaded += [str(number)] if np.all(adverse) else []
            uniform &= is_uniform(adverse)
        label = f"span{'s' * (len(loaded) > 1)} {', '.join(loaded)}" if loaded else "no span"
        return Arrangement(loads, f"{label} loaded" if uniform else f"pattern {VARIES}")


def _by_span(whole: Response) -> Iterator[tuple[Load, ...]]:
    context, length = whole._context, whole._beam._length
    edges = [Symbol(x, context) for x in whole._beam._span_edges()]
    for load in whole._loads:
        if not isinstance(load, Concentrated | Spread):
            raise BeamError("a Settlement belongs to no span: add its response to the envelope")
    for left, right in pairwise(edges):
        parts = (
            _clipped(load, left, right, length)
            if isinstance(load, Spread)
            else _if_inside(load, left, right, edges[-1])
            for load in whole._loads
        )
        yield tuple(part for part in parts if part is not None)


def _if_inside(load: Any, left: Symbol, right: Symbol, length: Symbol) -> Load | None:
    """A load on a support belongs to the span on its right."""
    at = Symbol(load._at, left.context) + COINCIDENT * length
    at = at.at_most((1 - 1.25 * COINCIDENT) * length)  # in some samples the last span has no width
    inside = 1 - at.below(left)
    if right is not length:
        inside = inside * at.below(right)
    return None if is_zero(inside.number) else load._scaled(inside.number, left.context)


def _clipped(load: Spread, left: Symbol, right: Symbol, length: Held) -> Load | None:
    if is_zero(load._start) and load._end is None:
        start, end, first, last = (
            Symbol(0.0, left.context),
            Symbol(length, left.context),
            left,
            right,
        )
    else:
        start, end = (Symbol(x, left.context) for x in load._stretch(length))
        first = left.at_least(start).at_most(end)
        last = right.at_least(start).at_most(end)
    if is_zero((last - first).number):
        return None
    part = load._replace(_start=first.number, _end=last.number, _context=left.context)
    if not isinstance(load, Linear):
        return part
    w0, w1 = Symbol(load._w0, left.context), Symbol(load._w1, left.context)
    shares = ((x - start) / (end - start).at_least(1e-300) for x in (first, last))
    at_first, at_last = ((w0 * (1 - t) + w1 * t).number for t in shares)
    return part._replace(_w0=at_first, _w1=at_last)
