"""The beam with its supports, hinges, loads and reactions. The beam lies at height 0."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Couple, Curvature, Linear, Load, Point, Settlement, Uniform
from beamcore._model.profiles import Stepped
from beamcore._model.supports import Support
from beamcore._plots.style import GREY, INK, LOAD, REACTION, label, short
from beamcore._runtime.dispatch import exposed

_PIN = Path(np.array([(0, 0), (-0.6, -1), (0.6, -1), (0, 0)]), closed=True)
_COIL = Path(
    np.array(
        [(0, 0), (0, -0.15)]
        + [(0.3 * (-1) ** i, -0.25 - 0.12 * i) for i in range(5)]
        + [(0, -0.85), (0, -1), (-0.45, -1), (0.45, -1)]
    )
)
_PLATE = np.array([(-0.125, -1), (0.125, -1), (0.125, 1), (-0.125, 1), (-0.125, -1)])
_SYMBOL: dict[str, Any] = {"mec": INK, "zorder": 2, "clip_on": False}
_BAND = 0.45  # the height of the heaviest distributed load


def draw_beam(ax: Axes, beam: Beam) -> None:
    """The bare beam. A stiffer stretch is drawn thicker."""
    length, stiffness = float(beam.length), beam.EI
    values, edges = (
        (stiffness.values, stiffness.at) if isinstance(stiffness, Stepped) else ([1], ())
    )
    ends = [0.0, *map(float, edges or ()), length]
    for i, value in enumerate(values):
        width = 2 + 2.5 * (value / max(values)) ** 0.7
        ax.plot(ends[i : i + 2], [0, 0], color=INK, lw=width, solid_capstyle="butt", zorder=3)
    for support in beam.supports:
        _draw_support(ax, support, length)
    hinges = list(beam.hinges)
    ax.plot(hinges, [0] * len(hinges), "o", ms=7, mfc="white", mec=INK, zorder=5)
    for mass in beam.masses:
        ax.plot(mass.at, 0, "s", ms=10, mfc=GREY, mec=INK, zorder=4)
    ax.set_xlim(-0.05 * length, 1.05 * length)
    ax.set_ylim(-1, 1)
    ax.set_axis_off()


def _draw_wall(ax: Axes, x: float, outward: int, slides: bool) -> None:
    """A plate beside an end, or across the beam. A guide is two open plates."""
    for i in range(1 + slides):
        centre = outward * (0.125 + 0.4 * i) if outward else (0.4 * i - 0.2) * slides
        plate = Path(_PLATE + np.array([centre, 0]), closed=True)
        ax.plot(x, 0, marker=plate, ms=26, mfc="white" if slides else GREY, **_SYMBOL)


def _draw_support(ax: Axes, support: Support, length: float) -> None:
    x = float(support.at)
    k, k_rot = (exposed(number, support._context, "") for number in (support._k, support._k_rot))
    if k_rot == inf:
        _draw_wall(ax, x, 0 if 0 < x < length else 1 if x > 0 else -1, k < inf)
    elif k == inf:
        ax.plot(x, 0, marker=_PIN, ms=26, mfc="#dddddd", **_SYMBOL)
    if 0 < k < inf:
        ax.plot(x, 0, marker=_COIL, ms=34, mfc="none", **_SYMBOL)
    if 0 < k_rot < inf:
        turns = np.linspace(0, 5 * np.pi, 60)
        spiral = Path(np.column_stack([turns * np.cos(turns), turns * np.sin(turns)]))
        ax.plot(x, 0, marker=spiral, ms=20, mfc="none", **_SYMBOL)


def _arrow(ax: Axes, x: float, tail: float, head: float, colour: str, width: float) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (x, head), (x, tail), arrowprops=style | {"mutation_scale": 4 + 5 * width})


def _turn(ax: Axes, x: float, y: float, clockwise: bool, colour: str) -> None:
    sign = r"$\circlearrowright$" if clockwise else r"$\circlearrowleft$"
    ax.plot(x, y, marker=sign, ms=20, color=colour, mew=0.3, zorder=6, clip_on=False)


def _draw_distributed(
    ax: Axes, loads: Sequence[Uniform | Linear], length: float, taken: list[float]
) -> float:
    """Their sum, so that loads which overlap do not hide one another. Returns its height.

    Labels keep away from the positions in `taken`.
    """
    rows = [
        (x.w, x.w, x.start, x.end) if isinstance(x, Uniform) else (x.w0, x.w1, x.start, x.end)
        for x in loads
    ]
    w0, w1, start, end = np.array([row for row in rows if row[3] > row[2]]).reshape(-1, 4).T
    edges = np.unique([start, end])
    x = np.column_stack([edges[:-1], edges[1:]])
    middle = x.mean(axis=1)[:, None, None]
    each = w0 + (w1 - w0) * (x[..., None] - start) / (end - start)
    total = np.where((start < middle) & (middle < end), each, 0).sum(axis=-1)
    if not total.any():
        return 0.0
    scale = _BAND / np.abs(total).max()
    for (left, right), (first, last) in zip(x, total, strict=True):
        places = np.linspace(left, right, 41)
        heights = 0.06 + scale * np.abs(np.linspace(first, last, 41))
        if not (first or last):
            continue
        ax.fill_between(places, 0.06, heights, fc=(LOAD, 0.12), ec=LOAD, lw=0.8)
        count = int(28 * (right - left) / length) + 1
        for share in (np.arange(count) + 0.5) / count:
            w = first + (last - first) * share
            if scale * abs(w) > 0.12:
                tail, head = (0.06 + scale * abs(w), 0.06)[:: 1 if w > 0 else -1]
                _arrow(ax, left + (right - left) * share, tail, head, LOAD, 0.6)
        if np.isclose(first, last):
            room = np.abs(places[:, None] - [left, right, *taken]).min(axis=1)
            label(ax, f"w = {short(first)}", places[room.argmax()], heights[0], True, LOAD)
            continue
        for place, w in ((left, first), (right, last)):
            if w:
                label(ax, f"w = {short(w)}", place, 0.06 + scale * abs(w), True, LOAD)
    return _BAND


def _totals(loads: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """The sum at each position, unless it is zero."""
    totals: dict[float, float] = {}
    for at, size in loads:
        totals[at] = totals.get(at, 0) + size
    return [(at, size) for at, size in totals.items() if size]


def draw_loads(ax: Axes, beam: Beam, loads: Sequence[Load]) -> None:
    """Above the beam; imposed movements below it."""
    spread = [load for load in loads if isinstance(load, Uniform | Linear)]
    taken = [float(load.at) for load in loads if isinstance(load, Point | Couple)]
    top = 0.65 + _draw_distributed(ax, spread, float(beam.length), taken)
    for at, P in _totals(
        (float(load.at), float(load.P)) for load in loads if isinstance(load, Point)
    ):
        tail, head = (top, 0.06)[:: 1 if P > 0 else -1]
        _arrow(ax, at, tail, head, LOAD, 1.6)
        label(ax, short(abs(P)), at, top, True, LOAD)
    for at, M in _totals(
        (float(load.at), float(load.M)) for load in loads if isinstance(load, Couple)
    ):
        _turn(ax, at, 0, M > 0, LOAD)
        label(ax, f"M = {short(abs(M))}", at, top - 0.4, True, LOAD)
    for load in loads:
        if isinstance(load, Curvature):
            ax.plot([load.start, load.end], [-0.14] * 2, color=LOAD, lw=1.2, ls="--")
            label(
                ax, f"κ = {short(load.kappa)}", float(load.start + load.end) / 2, -0.16, False, LOAD
            )
        elif isinstance(load, Settlement):
            label(
                ax,
                f"settles {short(load.delta)}",
                float(beam.supports[load.support].at),
                -1,
                False,
                LOAD,
            )
    ax.set_ylim(-1.6, top + 0.6)


def draw_reactions(ax: Axes, response: Response) -> None:
    """Below the supports, each pointing the way that it acts."""
    forces, moments = response.reactions, response.reaction_moments
    for support, force, moment in zip(response.beam.supports, forces, moments, strict=True):
        x, words = float(support.at), []
        if force:
            tail, head = (-1.0, -0.55)[:: 1 if force > 0 else -1]
            _arrow(ax, x, tail, head, REACTION, 1.4)
            words.append(short(abs(force)))
        if moment:
            words.append(f"{'↺' if moment > 0 else '↻'} {short(abs(moment))}")
        label(ax, "\n".join(words) or "0", x, -1.0, False, REACTION)
