"""The three coefficient tables of AISC Table 3-22, computed for any n and any number of spans.

A span is divided into n equal spaces, with a load P between each two. `n = math.inf` is a uniform
load, and P is then its total on one span. n may be an array. Moments are in units of P L,
reactions of P, lengths of L and deflections of P L³ / EI.
"""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from beamcore._model.beam import Beam
from beamcore._model.parts import MOST_ITEMS, choice
from beamcore._model.profiles import Property
from beamcore._reports.notebook import coefficients_html, continuous_html
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import BeamError
from beamcore._runtime.settings import whole_number
from beamcore._runtime.types import Number, Result

__all__ = ["cantilevered", "cantilevered_beam", "continuous", "load_equivalents"]

_Array: TypeAlias = Any


class LoadEquivalents(NamedTuple):
    """A reaction is NaN where the beam has no end of that kind."""

    a: Result  # largest sagging moment
    b: Result  # largest hogging moment, as a magnitude
    c: Result  # reaction at a pinned end
    d: Result  # reaction at a fixed end
    e: Result  # largest deflection
    f: Result  # total uniform load that gives a simple span the same peak moment
    g: Result  # largest deflection, over that of the simple span under f

    def _repr_html_(self) -> str:
        return coefficients_html("Load equivalents", self)


class Cantilevered(NamedTuple):
    """Moments M1 to M5 as magnitudes, reactions A to H, and hinge distances a to f."""

    M1: Result
    M2: Result
    M3: Result
    M4: Result
    M5: Result
    A: Result
    B: Result
    C: Result
    D: Result
    E: Result
    F: Result
    G: Result
    H: Result
    a: Result
    b: Result
    c: Result
    d: Result
    e: Result
    f: Result

    def _repr_html_(self) -> str:
        return coefficients_html("Cantilevered system", self)


class Continuous(NamedTuple):
    """Signed values, with the supports or spans on the first axis."""

    support_moments: Result  # at every support, so the first and last are 0
    span_moments: Result  # the largest in each span
    shears: Result  # for each span, just inside its left and its right end
    reactions: Result

    def _repr_html_(self) -> str:
        return continuous_html(self)


class _Span:
    """A unit span whose loads add up to one, counting half a load on each support.

    At the loads its moment is that of a uniform load; between them it follows the chord. `left`
    and `right` are hogging end moments.
    """

    def __init__(self, n: Number) -> None:
        context = Context()
        n = context.take(n, "n", "")
        if context.dual or context.foreign:
            raise TypeError("n must be a real number or a NumPy array")
        n = np.asarray(n, float)
        bad = (n < 2) | (np.floor(n) < n)
        if bad.any() and not context.lenient:
            index = np.argwhere(bad)[0].tolist()
            raise BeamError(
                f"n must be a whole number from 2 up, or math.inf: n{index or ''} = {n[bad][0]}"
            )
        n = np.where(bad, np.nan, n)
        self.total = np.where(np.isinf(n), 1.0, n)[()]  # in units of P
        self.spacing = 1 / n
        self.fixed_end_moment = (1 - self.spacing**2) / 12

    def loads_around(self, t: _Array) -> tuple[_Array, _Array]:
        before = np.where(self.spacing > 0, np.floor(t * self.total) / self.total, t)
        return before, before + self.spacing

    def moment(self, t: _Array, left: _Array, right: _Array) -> _Array:
        before, after = self.loads_around(t)
        return (t * (1 - t) - (t - before) * (after - t)) / 2 - left * (1 - t) - right * t

    def peak(self, left: _Array, right: _Array) -> _Array:
        candidates = self.loads_around(0.5 + left - right)
        return np.maximum(*(self.moment(t, left, right) for t in candidates))

    def first_zero(self, left: _Array, right: _Array) -> _Array:
        shear = 0.5 + left - right
        before, after = self.loads_around(shear - np.sqrt(shear**2 - 2 * left))
        return (left - before * after / 2) / (shear - (before + after) / 2)

    def largest_deflection(self, left: _Array, right: _Array) -> _Array:
        t: _Array = 0.5
        for _ in range(8):  # Newton's method, from a start that is never far off
            before, after = self.loads_around(t)
            ripple = (t - before) * (after - t)
            shape = (1 + t - t * t - self.spacing**2) / 24 - (left * (2 - t) + right * (1 + t)) / 6
            deflection = t * (1 - t) * shape - ripple**2 / 24
            slope = (1 - 2 * t) * shape + t * (1 - t) * ((1 - 2 * t) / 24 + (left - right) / 6)
            t = t + (slope - ripple * (before + after - 2 * t) / 12) / self.moment(t, left, right)
        return deflection

    def shear(self, left: _Array, right: _Array) -> _Array:
        """Just inside the left end."""
        return (1 - self.spacing) / 2 + left - right


def load_equivalents(n: Number, ends: str) -> LoadEquivalents:
    """Table 3-22a, for `ends` "simple", "propped" or "fixed". No load stands on a support.

    >>> float(load_equivalents(2, "simple").f)  # a central load is worth twice its weight
    2.0
    """
    walls = choice(ends, "ends", ("simple", "propped", "fixed"))
    span = _Span(n)
    left, right = (share * span.fixed_end_moment for share in ((0, 0), (0, 1.5), (1, 1))[walls])
    a, e = span.peak(left, right), span.largest_deflection(left, right)
    f = 8 * np.maximum(a, right)
    c = span.shear(left, right) if walls < 2 else np.nan
    d = span.shear(right, left) if walls else np.nan
    a, b, c, d, deflection, load = (span.total * value for value in (a, right, c, d, e, f))
    return LoadEquivalents(a, b, c, d, deflection, load, 384 * e / (5 * f))


def cantilevered(n: Number) -> Cantilevered:
    """Table 3-22b: equal spans whose hinges balance sagging against hogging.

    Each span also carries P/2 at either end, and the reactions include those loads.
    """
    span = _Span(n)
    M0 = span.peak(0, 0)
    M1 = np.maximum(*(span.moment(t, 0, 0) / (1 + t) for t in span.loads_around(math.sqrt(2) - 1)))
    M3 = M0 / 2
    moments = M1, span.peak(0, M3), M3, M0 - M1, span.peak(M1, M3)
    reactions = 0.5 - M1, 1 + 2 * M1, 0.5 - M3, 1 + M3, 1 + M1, 1 + 2 * M1 - M3, 1 - M1 + M3, 1
    ends = (M1, 0), (M3, 0), (M1, M1), (M1, M3), (M3, M1), (M3, M3)
    distances = [span.first_zero(*pair) for pair in ends]
    return Cantilevered(*(span.total * value for value in moments + reactions), *distances)


def continuous(span_count: int, n: Number = math.inf) -> Continuous:
    """Table 3-22c: equal spans on pins, all loaded alike. No load stands on a support.

    >>> continuous(2).reactions * 8
    array([ 3., 10.,  3.])
    """
    count = whole_number(span_count, "span_count", least=1, most=100 * MOST_ITEMS)
    span = _Span(n)
    # The three-moment equation's disturbance from each end shrinks by this ratio at each support.
    decay = (math.sqrt(3) - 2) ** np.arange(count + 1)
    hogging = np.multiply.outer(1 - (decay + decay[::-1]) / (1 + decay[-1]), span.fixed_end_moment)
    left, right = hogging[:-1], hogging[1:]
    shears = np.stack([span.shear(left, right), -span.shear(right, left)], axis=1)
    reactions = np.zeros_like(hogging)
    reactions[:-1] += shears[:, 0]
    reactions[1:] -= shears[:, 1]
    results = 0 - hogging, span.peak(left, right), shears, reactions
    return Continuous(*(span.total * value for value in results))


def cantilevered_beam(
    span_count: int, L: Number, n: Number = math.inf, layout: int = 1, EI: Property | None = None
) -> Beam:
    """The hinged beam of Table 3-22b, with `span_count` spans of `L`.

    An odd number of spans has two layouts: 1 has hinges in the end spans and every second one,
    and 2 has them in the others. An even number has one, with no hinge in the first span.
    """
    count = whole_number(span_count, "span_count", least=2, most=MOST_ITEMS - 1)
    layout = whole_number(layout, "layout", least=1, most=2)
    if layout == 2 and count % 2 == 0:
        raise BeamError(f"layout = 2 needs an odd span_count: span_count = {count}")
    table = cantilevered(n)
    first = int(count % 2 == 0 or layout == 2)
    # For each hinged span, the distances from its left and right supports.
    gaps: dict[int, list[Any]] = {i: [table.f, table.f] for i in range(first, count, 2)}
    if first:
        gaps[1] = [table.d, table.e]
    else:
        gaps[0] = [None, table.b]
    if layout == 2:
        gaps[count - 2] = [table.e, table.d] if count > 3 else [table.c, table.c]
    else:
        gaps[count - 1] = [table.b if count > 2 else table.a, None]
    context = Context()
    span = Symbol(context.length(L, "L"), context)
    places = [
        i + side + (1 - 2 * side) * distance
        for i, distances in gaps.items()
        for side, distance in enumerate(distances)
        if distance is not None
    ]
    hinges = [span * Symbol(context.take(place, "n", ""), context) for place in places]
    return Beam.continuous([span] * count, EI, hinges=hinges)
