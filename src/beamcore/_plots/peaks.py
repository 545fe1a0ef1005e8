"""Which peaks of a diagram deserve a label."""

from typing import Any, NamedTuple

import numpy as np

from beamcore._plots.measures import Array

_TRIVIAL = 0.005  # of the diagram's largest magnitude: it could not be seen
_MOST = 40  # of each sign


class Peak(NamedTuple):
    """The greatest value around a place, or the least."""

    value: float
    x: float
    at_support: bool  # or at an end


def find_peaks(diagram: Any, x: Array, low: Array, high: Array, edges: Array) -> list[Peak]:
    """The diagram's two extremes first, and then the others from the largest down.

    `low` and `high` are its bounds at `x`, or both its values. `edges` are those of the spans.
    """
    size, found = max(high.max(), -low.min()), []
    for sign, values, search in ((1, high, diagram.max), (-1, low, diagram.min)):
        tops = _tops(x, sign * values, edges, size)
        exact = search(x[np.maximum(tops - 1, 0)], x[np.minimum(tops + 1, len(x) - 1)])
        whole = search()
        pairs = [whole, *zip(*exact, strict=True)]
        own: list[Peak] = []
        for value, at in pairs:
            near = 1e-6 * edges[-1]
            known = any(abs(at - p.x) < near and abs(value - p.value) < 1e-6 * size for p in own)
            if sign * value > _TRIVIAL * size and not known:
                own.append(Peak(float(value), float(at), bool(np.abs(edges - at).min() < near)))
        found.append(own)
    firsts = [peak for own in found for peak in own[:1]]
    return firsts + sorted((p for own in found for p in own[1:]), key=lambda p: -abs(p.value))


def _tops(x: Array, values: Array, edges: Array, size: float) -> Array:
    """The local maxima above zero that are at an edge, or the highest of their wave in a span."""
    levels = np.round(values / (size or 1), 9)
    starts = np.flatnonzero(np.diff(levels, prepend=np.nan))  # of each level stretch
    steps = np.diff(levels[starts], prepend=-np.inf, append=-np.inf)
    tops = starts[(steps[:-1] > 0) & (steps[1:] < 0) & (levels[starts] > 0)]
    tops = tops[np.argsort(-levels[tops], kind="stable")]
    wave = np.cumsum(levels <= 0)[tops] + np.searchsorted(edges, x[tops])
    chosen = np.isin(x[tops], edges)
    inner = np.flatnonzero(~chosen)
    chosen[inner[np.unique(wave[inner], return_index=True)[1]]] = True
    return tops[chosen][:_MOST]
