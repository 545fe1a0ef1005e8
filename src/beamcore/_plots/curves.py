"""Diagrams, envelopes' bands and mode shapes, each on one panel."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from beamcore._envelopes.diagram import EnvelopeDiagram
from beamcore._kernels import codes
from beamcore._model.diagram import Diagram, Extremum
from beamcore._model.modes import Modes
from beamcore._plots.style import GREY, colour_of, label, short

_STATIONS = 401
_MOST_MODES = 8


def _finish(ax: Axes, name: str, length: float, peaks: Iterable[Extremum], sags: bool) -> None:
    ax.axhline(0, color=GREY, lw=0.8, zorder=1)
    ax.set_xlim(-0.05 * length, 1.05 * length)
    ax.use_sticky_edges = False
    height = ax.get_window_extent().height * 72 / ax.figure.dpi
    ax.margins(y=min(15 / max(height - 30, 1), 0.8))  # room for a label, in points
    ax.autoscale(axis="y")
    ax.yaxis.set_inverted(sags)
    ax.set_ylabel(name)
    ax.set_xlabel("x")
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=8)
    high, low = peaks
    if not (high.value or low.value):
        ax.set_ylim((1, -1) if sags else (-1, 1))
    for (value, x), sign in ((high, 1), (low, -1)):
        if sign * value > 1e-9 * max(high.value, -low.value):
            ax.plot(x, value, "o", ms=4, color=colour_of(name), zorder=4)
            label(
                ax, f"{short(value)} at x = {short(x)}", float(x), float(value), (sign > 0) != sags
            )


def draw_diagram(ax: Axes, diagram: Diagram) -> None:
    """Jumps are vertical, the extremes are labelled, and a deflection sags downward."""
    name, (x, values) = diagram._name, diagram.sample(_STATIONS)
    ax.fill_between(x, values, color=colour_of(name), alpha=0.15, lw=0)
    ax.plot(x, values, color=colour_of(name), lw=1.5)
    if diagram._quantity in (codes.SHEAR, codes.MOMENT):
        ax.vlines(x[[0, -1]], 0, values[[0, -1]], color=colour_of(name), lw=1.5)
    _finish(ax, name, x[-1], (diagram.max(), diagram.min()), name == "deflection")
    if name.startswith("influence"):
        ax.set_xlabel("position of the unit load")


def draw_band(ax: Axes, diagram: EnvelopeDiagram) -> None:
    """The band between an envelope's bounds."""
    name, peaks = diagram._name, (diagram.max(), diagram.min())
    x = np.unique([*diagram.sample(_STATIONS)[0], *(peak.x for peak in peaks)])
    low, high = np.stack([diagram(x, "left"), diagram(x, "right")], axis=-1).reshape(2, -1)
    x = np.repeat(x, 2)
    ax.fill_between(x, low, high, color=colour_of(name), alpha=0.2, lw=0)
    ax.plot(x, low, x, high, color=colour_of(name), lw=1.3)
    _finish(ax, name, x[-1], peaks, name == "deflection")


def draw_modes(ax: Axes, modes: Modes) -> None:
    """The lowest modes, one below another, each scaled to the same height."""
    beam, count = modes.beam, min(modes._count, _MOST_MODES)
    held = [support.at for support in beam.supports]
    x = np.unique([*np.linspace(0, beam.length, _STATIONS + 20 * len(held)), *held, *beam.hinges])
    shapes = Modes(beam, count).mode_shape(x)
    for i, shape in enumerate(shapes.T):
        ax.plot([0, float(beam.length)], [i, i], color=GREY, lw=0.8)
        ax.plot(held, [i] * len(held), "^", ms=5, color=GREY)
        ax.plot(x, i + 0.42 * shape / np.abs(shape).max(), color=colour_of("mode"), lw=1.5)
    ax.set_yticks(range(count), [f"mode {i + 1}\n{short(modes.hz[i])} Hz" for i in range(count)])
    ax.set_ylim(count - 0.5, -0.5)
    ax.set_xlim(-0.05 * float(beam.length), 1.05 * float(beam.length))
    ax.set_xlabel(
        "x" if count == modes._count else f"x (the first {count} of {modes._count} modes)"
    )
    ax.tick_params(labelsize=8, left=False)
    ax.spines[["top", "right", "left"]].set_visible(False)
