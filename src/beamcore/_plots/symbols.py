"""The marks of a sketch. They keep their size in points, whatever the scale of the beam."""

from math import inf
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from beamcore._plots.style import GREY, INK, PALE

SUPPORT_HEIGHT = 17
_PIN = Path(np.array([(0, 0), (-7, -12), (7, -12), (0, 0)]), closed=True)
_ZIGZAG = [(0, 0), (0, -2), *((4.5 * (-1) ** i, -3.2 - 2.1 * i) for i in range(6)), (0, -15)]
_COIL = Path(np.array([*_ZIGZAG, (0, -17), (-7, -17), (7, -17)]))
_SMALL_COIL = Path(np.array([*_ZIGZAG, (0, -17)]) * 0.55)
_PLATE = np.array([(-1.6, -13), (1.6, -13), (1.6, 13), (-1.6, 13), (-1.6, -13)])
_HEAD = np.array([(0, 0), (-3, -6.5), (3, -6.5), (0, 0)])
_TURNS = np.linspace(0, 5 * np.pi, 60)
_SPIRAL = Path(np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) * _TURNS[:, None] * 0.65)


def _mark(ax: Axes, x: Any, y: Any, path: Path, fill: str = "none", **style: Any) -> None:
    size = 2 * np.abs(np.asarray(path.vertices)).max()  # Matplotlib scales a marker to its size
    style = {"mec": INK, "mew": 0.9, "zorder": 2, **style}
    ax.plot(x, y, ls="", marker=path, ms=size, mfc=fill, clip_on=False, in_layout=False, **style)


def draw_support(ax: Axes, x: Any, soffit: Any, k: float, k_rot: float, outward: int) -> None:
    """Supports of one kind. `outward` is -1 at the left end, 1 at the right, and else 0."""
    if k_rot == inf:  # a plate beside an end, or across the beam; a guide is two open plates
        slides = k < inf
        for i in range(1 + slides):
            centre = outward * (1.6 + 5 * i) if outward else (5 * i - 2.5) * slides
            plate = Path(_PLATE + np.array([centre, 0]), closed=True)
            _mark(ax, x, soffit / 2, plate, "white" if slides else GREY)
    elif k == inf:
        _mark(ax, x, soffit, _PIN, PALE)
    if 0 < k < inf:
        _mark(ax, x, soffit, _COIL)
    if 0 < k_rot < inf:
        _mark(ax, x, soffit / 2, _SPIRAL, zorder=4)


def draw_hinge(ax: Axes, x: float, y: float, k_rot: float) -> None:
    """An open circle, inside a spiral if a spring ties its sides."""
    if k_rot < inf:
        ax.plot(x, y, "o", ms=6.5, mfc="white", mec=INK, zorder=5)
    if 0 < k_rot < inf:
        _mark(ax, x, y, _SPIRAL, zorder=4)


def draw_bed(ax: Axes, x: Any, soffit: Any) -> None:
    """The springs of a foundation, on a stretch of ground."""
    _mark(ax, x, soffit, _SMALL_COIL, mec=GREY, mew=0.7, zorder=1)


def arrows(ax: Axes, x: Any, low: float, high: float, upward: Any, colour: str) -> None:
    """Those of vertical forces."""
    x, upward = np.asarray(x, float), np.asarray(upward, bool)
    ax.vlines(x, low + 2 * ~upward, high - 2 * upward, color=colour, lw=1.4, zorder=4)
    for chosen, y, way in ((upward, high, 1), (~upward, low, -1)):
        head = Path(_HEAD * (1, way), closed=True)
        _mark(ax, x[chosen], np.full(chosen.sum(), y), head, colour, mew=0, zorder=4)


def level_arrow(ax: Axes, x: float, y: float, side: int, pulls: bool, colour: str) -> None:
    """One beside a point, on its left (-1) or its right (1), that points away from it or at it."""
    style = {"arrowstyle": "<|-" if pulls else "-|>", "color": colour, "lw": 1.4}
    style |= {"mutation_scale": 11, "shrinkA": 0, "shrinkB": 4}
    ax.annotate(
        "", (x, y), (24 * side, 0), textcoords="offset points", arrowprops=style, zorder=6
    ).set_in_layout(False)


def turn(ax: Axes, x: float, y: float, clockwise: bool, colour: str) -> None:
    """The arrow of a couple."""
    sign = r"$\circlearrowright$" if clockwise else r"$\circlearrowleft$"
    ax.plot(x, y, marker=sign, ms=20, color=colour, mew=0.3, zorder=6, clip_on=False)
