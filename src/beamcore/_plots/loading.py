"""The loads above the beam in a sketch. Heights are in points."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from beamcore._model.beam import Beam
from beamcore._model.landmarks import floats
from beamcore._model.loads import Couple, Linear, Load, Point, Uniform
from beamcore._model.records import edges_of
from beamcore._plots import symbols
from beamcore._plots.labels import label, rows_for
from beamcore._plots.measures import Array, Trace, shown, without_rounding
from beamcore._plots.style import LINE, LOAD
from beamcore._reports.units import Units

_BASE = 3  # where loads meet the beam
_BAND = 17  # the height of the heaviest distributed load
_MOST_MARKED = 60


def _totals(loads: Iterable[tuple[float, float]]) -> dict[float, float]:
    """The sum at each position, unless it is zero. The largest come first."""
    totals: dict[float, float] = {}
    for at, size in loads:
        totals[at] = totals.get(at, 0) + size
    return {at: size for at, size in sorted(totals.items(), key=lambda t: -abs(t[1])) if size}


def _stretches(loads: Sequence[Load], length: float) -> list[Trace]:
    """The sum of distributed loads between each two of their edges, where it is not zero."""
    if not loads:
        return []
    carried = Beam.cantilever(length).load(*loads)
    records = carried._record.loads
    shapes = (x for load in records for shape in load.shape for x in edges_of(shape))
    edges = np.unique(floats([*(x for load in records for x in (load.start, load.end)), *shapes]))
    edges = edges[np.diff(edges, prepend=-np.inf) > 1e-9 * length]
    shares = np.linspace(0, 1, 33 if len(edges) < 200 else 2)
    x = edges[:-1, None] + np.diff(edges)[:, None] * shares
    inside = np.clip(x, x[:, :1] + 1e-13 * length, x[:, -1:] - 1e-13 * length)
    w = without_rounding(-carried.shear.to_ppoly()(inside, 1))
    return [Trace(*pair) for pair in zip(x, w, strict=True) if pair[1].any()]


class Loading:
    """Forces, couples and distributed loads. Those that overlap are drawn as their sum."""

    def __init__(self, loads: Sequence[Load], length: float, units: Units) -> None:
        self._length, self._units, self._size = length, units, units.of("x").size
        self._forces = _totals((float(x.at), float(x.P)) for x in loads if isinstance(x, Point))
        self._couples = _totals((float(x.at), float(x.M)) for x in loads if isinstance(x, Couple))
        self._spread = _stretches([x for x in loads if isinstance(x, Uniform | Linear)], length)
        self._lower = _BASE + (_BAND if self._spread else 8)
        self._tail = self._lower + 6 + LINE * (bool(self._spread) + bool(self._couples))
        self._tail = max(self._tail, 28)
        self._rows = rows_for([(at, 1, 9) for at in list(self._forces)[:_MOST_MARKED]], length)
        self.places = [*self._forces, *self._couples]
        self.places += [float(x) for each in self._spread for x in each.x[[0, -1]]]
        if self._forces:
            self.height = self._tail + LINE * self._rows + 3
        else:
            self.height = self._tail if self._couples or self._spread else 0

    def draw(self, ax: Axes) -> list[Path]:
        """With a label for each, as far as there is room. Gives the lines that those must avoid."""
        x, lines = np.array([*self._forces]) / self._size, []
        if self._forces:
            symbols.arrows(ax, x, _BASE, self._tail, [P < 0 for P in self._forces.values()], LOAD)
        for at, P in zip(x[:_MOST_MARKED], self._forces.values(), strict=False):
            text = shown(abs(P), self._units.of("shear"))
            label(ax, text, at, self._tail - 1, True, LOAD, rows=self._rows)
            lines.append(Path([(at, _BASE), (at, self._tail)]))
        for at, M in list(self._couples.items())[:_MOST_MARKED]:
            symbols.turn(ax, at / self._size, 0, M > 0, LOAD)
            text = f"M = {shown(abs(M), self._units.of('moment'))}"
            label(ax, text, at / self._size, self._lower - 2, True, LOAD, rows=2, slides=True)
        if self._spread:
            scale = _BAND / max(np.abs(each.values).max() for each in self._spread)
            lines += self._draw_band(ax, scale)
            self._label_band(ax, scale)
        return lines

    def _draw_band(self, ax: Axes, scale: float) -> list[Path]:
        # Down to the beam between stretches that do not touch.
        gaps = [a.x[-1] < b.x[0] for a, b in pairwise(self._spread)]
        ends = zip(self._spread, [True, *gaps], [*gaps, True], strict=True)
        padded = [(each, (int(first), int(last))) for each, first, last in ends]
        x = np.concatenate([np.pad(each.x, width, "edge") for each, width in padded]) / self._size
        w = scale * np.concatenate([np.pad(each.values, width) for each, width in padded])
        ax.fill_between(x, _BASE - 1, _BASE - 1 + np.abs(w), fc=(LOAD, 0.12), ec=LOAD, lw=0.8)
        places = (np.arange(36) + 0.5) / 36 * self._length / self._size
        heights = np.interp(places, x, w)
        for marker, chosen in (("v", heights > 4), ("^", heights < -4)):
            at, top = places[chosen], _BASE - 1 + np.abs(heights[chosen])
            ax.vlines(at, _BASE, top, color=LOAD, lw=0.6)
            ax.plot(at, top - 2 if marker == "^" else 0 * top + _BASE + 1, marker, ms=2.5, c=LOAD)
        return [Path(np.column_stack([x, _BASE - 1 + share * np.abs(w)])) for share in (0.5, 1)]

    def _label_band(self, ax: Axes, scale: float) -> None:
        taken, unit = np.array([*self._forces, *self._couples]), self._units.of("load")
        marks, said = [], set()
        for each in sorted(self._spread, key=lambda each: each.varies):
            for i in _places_to_label(each, taken):
                x, text = each.x[i], shown(each.values[i], unit)
                if (x, text) not in said:
                    marks.append((abs(each.values[i]), x / self._size, text))
                said |= {(place, text) for place in ([x] if each.varies else each.x[[0, -1]])}
        for w, x, text in sorted(marks, reverse=True)[:_MOST_MARKED]:
            y = _BASE - 2 + scale * w
            rows = 1 + int((_BAND - scale * w) / LINE + 0.5)
            label(ax, [f"w = {text}", text], x, y, True, LOAD, rows=rows, slides=True)


def _places_to_label(stretch: Trace, taken: Array) -> list[int]:
    """Its ends and its peak if it varies, or else where it is clearest of the places `taken`."""
    x, w = stretch
    if stretch.varies:
        return [i for i in {0, len(x) - 1, int(np.abs(w).argmax())} if w[i]]
    avoided = [x[0], x[-1], *taken[(x[0] < taken) & (taken < x[-1])]]
    return [int(np.abs(x[:, None] - avoided).min(axis=1).argmax())]
