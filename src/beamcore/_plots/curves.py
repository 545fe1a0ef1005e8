"""Diagrams, envelopes' bands and mode shapes, each on one panel."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path

from beamcore._envelopes.diagram import EnvelopeDiagram
from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.buckling import Buckling
from beamcore._model.diagram import Diagram
from beamcore._model.landmarks import span_edges
from beamcore._model.modes import Modes
from beamcore._plots.labels import label
from beamcore._plots.measures import STATIONS, Array, shown
from beamcore._plots.peaks import Peak, find_peaks
from beamcore._plots.style import FONT, GREY, MARGIN, PALE, colour_of
from beamcore._reports.text import short
from beamcore._reports.units import Unit, Units
from beamcore._runtime.errors import BeamError

MOST_MODES = 8
INFLUENCE = "influence on the "


def _unit_of(name: str, units: Units) -> Unit:
    if name.startswith(INFLUENCE):
        quantity = name.removeprefix(INFLUENCE)
        return units.of(quantity).per(units.of("reaction" if quantity == "reaction" else "shear"))
    return units.of("load" if name == "foundation pressure" else name.split()[-1])


def _stations(edges: Array) -> int:
    return min(STATIONS + 20 * len(edges), 20 * STATIONS)


def _frame(ax: Axes, edges: Array, title: str, along: Unit) -> None:
    """What all panels have along the beam. `edges` are in its unit."""
    if len(edges) < 40:
        for x in edges:
            ax.add_artist(_guide(ax, x))
    ax.set_xlim(-MARGIN * edges[-1], (1 + MARGIN) * edges[-1])
    ax.set_xlabel(along.heading(title))
    ax.xaxis.set_major_formatter(_tick)
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=FONT)


def _guide(ax: Axes, x: float) -> Line2D:
    return Line2D([x, x], [0, 1], transform=ax.get_xaxis_transform(), color=PALE, lw=0.6, zorder=0)


def _tick(value: float, _: float) -> str:
    return short(value)


def draw_diagram(
    ax: Axes, diagram: Diagram | EnvelopeDiagram, units: Units, tension_side: bool
) -> list[Path]:
    """A diagram, or the band between an envelope's bounds. Gives the curves that it drew."""
    name, edges = diagram._name, span_edges(diagram._beam)
    colour, unit, along = colour_of(name), _unit_of(name, units), units.of("x")
    x, sampled = diagram.sample(_stations(edges))
    sides = np.atleast_2d(np.array(sampled))
    peaks = find_peaks(diagram, np.asarray(x), sides[0], sides[-1], edges)
    x, sides = _through(peaks, np.asarray(x), sides)
    x, sides = x / along.size, sides / unit.size
    lines = [ax.plot(x, side, color=colour, lw=1.4)[0].get_path() for side in sides]
    ax.fill_between(x, *sides, color=colour, alpha=0.15, lw=0)
    if diagram._quantity in (codes.SHEAR, codes.MOMENT):
        ends = sides[:, [0, -1]]
        ax.vlines(x[[0, -1]], ends[0], ends[-1] if len(sides) > 1 else 0, color=colour, lw=1.4)
    ax.axhline(0, color=GREY, lw=0.8, zorder=1)
    title = "position of the unit load" if name.startswith(INFLUENCE) else "x"
    _frame(ax, edges / along.size, title, along)
    downward = name == "deflection" or (tension_side and name == "moment")
    _scale(ax, min(sides.min(), 0), max(sides.max(), 0), downward)
    ax.set_ylabel(unit.heading(name).replace(" (", "\n(" if len(name) > 12 else " ("))
    firsts = {peak.value > 0: peak for peak in reversed(peaks)}.values()
    for peak in peaks:
        value = shown(peak.value, unit)
        wordings = [f"{value} at x = {shown(peak.x, along)}", value]
        if peak in firsts or peak.at_support:
            wordings = wordings[:1] if peak in firsts else wordings[1:]
        place = peak.x / along.size, peak.value / unit.size
        text = label(ax, wordings, *place, (peak.value > 0) != downward, slides=True)
        (text.companion,) = ax.plot(*place, "o", ms=3.5, color=colour, zorder=4)
    return lines


def _through(peaks: list[Peak], x: Array, sides: Array) -> tuple[Array, Array]:
    """The samples with a station at each peak, so that the curve reaches its label."""
    for peak in peaks:
        if np.abs(x - peak.x).min() > 1e-9 * x[-1]:
            values = [np.interp(peak.x, x, side) for side in sides]
            values[-(peak.value > 0)] = peak.value
            i = np.searchsorted(x, peak.x)
            x, sides = np.insert(x, i, peak.x), np.insert(sides, i, values, axis=1)
    return x, sides


def _scale(ax: Axes, low: float, high: float, downward: bool) -> None:
    height = ax.get_window_extent().height * 72 / ax.figure.dpi
    room = (high - low) * min(17 / max(height - 34, 1), 0.8) or 1.0  # for a label
    ax.set_ylim((high + room, low - room) if downward else (low - room, high + room))
    ax.yaxis.set_major_formatter(_tick)


def draw_shapes(ax: Axes, found: Modes | Buckling, units: Units) -> None:
    """The lowest modes or buckled shapes, one below another, each scaled to the same height."""
    beam: Beam = found.beam
    count, along, edges = min(found._count, MOST_MODES), units.of("x"), span_edges(beam)
    lowest = found if count == found._count else type(found)(beam, count)
    if isinstance(lowest, Modes):
        roots = [f"{short(hz)} Hz" for hz in np.asarray(lowest.hz)]
    elif np.isinf(lowest.factor).any():
        raise BeamError("there is no buckled shape to plot: nothing is compressed")
    else:
        roots = [f"factor {short(factor)}" for factor in np.asarray(lowest.factor)]
    held = np.array([support.at for support in beam.supports], float)
    x = np.unique([*np.linspace(0, edges[-1], _stations(edges)), *held, *beam.hinges])
    for i, shape in enumerate(np.asarray(lowest.mode_shape(x)).T):
        ax.plot([0, edges[-1] / along.size], [i, i], color=GREY, lw=0.8)
        ax.plot(held / along.size, [i] * len(held), "^", ms=5, color=GREY)
        height = i + 0.42 * shape / (np.abs(shape).max() or 1)
        ax.plot(x / along.size, height, color=colour_of("mode"), lw=1.5)
    _frame(ax, edges / along.size, "x", along)
    if count < found._count:
        ax.set_xlabel(f"{ax.get_xlabel()}; the first {count} of {found._count:,} modes")
    ax.set_yticks(range(count), [f"mode {i + 1}\n{root}" for i, root in enumerate(roots)])
    ax.set_ylim(count - 0.5, -0.5)
    ax.tick_params(left=False)
    ax.spines["left"].set_visible(False)
