"""A response's loads, divided among the spans."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from beamcore._model.beam import Response
from beamcore._model.layout import is_zero
from beamcore._model.loads import Linear, Load, Spread
from beamcore._model.parts import COINCIDENT
from beamcore._runtime.context import Symbol
from beamcore._runtime.types import Held


def by_span(whole: Response) -> Iterator[tuple[Load, ...]]:
    """Each span's part of the loads, overhangs included."""
    context, length = whole._context, whole._beam._length
    edges = [Symbol(x, context) for x in whole._beam._span_edges()]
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
