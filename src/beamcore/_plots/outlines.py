"""Cross-sections, to scale, with z downward from the neutral axis."""

from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from beamcore import sections
from beamcore._model.cross_section import CrossSection
from beamcore._plots.measures import shown
from beamcore._plots.style import FONT, GREY, INK, LOAD
from beamcore._reports.units import Unit, Units
from beamcore._runtime.types import Result

Point: TypeAlias = tuple[Any, Any]


def _with_mirror_image(half: list[tuple[Result, Result]]) -> Any:
    return np.array(half + [(-y, z) for y, z in reversed(half)])


def _loops(s: CrossSection) -> list[Any]:
    """The outline, then any hole."""
    top, bottom = -s.c_top, s.c_bottom
    if isinstance(s, sections.Circle | sections.Tube):
        angle = np.linspace(0, 2 * np.pi, 181)
        ring = np.column_stack([np.cos(angle), np.sin(angle)])
        return [bottom * ring] + ([s.d_inner / 2 * ring] if isinstance(s, sections.Tube) else [])
    if isinstance(s, sections.Rectangle | sections.Box):
        insets = (0, s.t) if isinstance(s, sections.Box) else (0,)
        return [
            _with_mirror_image([(s.b / 2 - t, top + t), (s.b / 2 - t, bottom - t)]) for t in insets
        ]
    if not isinstance(s, sections.IShape | sections.Channel | sections.Tee):
        return []
    tip, web = (s.b, s.t_web) if isinstance(s, sections.Channel) else (s.b / 2, s.t_web / 2)
    side = [(tip, top), (tip, top + s.t_flange), (web, top + s.t_flange)]
    side += [(web, bottom)] if isinstance(s, sections.Tee) else [(y, -z) for y, z in side[::-1]]
    if isinstance(s, sections.Channel):
        return [np.array([(0, top), *side, (0, bottom)])]
    return [_with_mirror_image(side)]


def _dimension(ax: Axes, text: str, start: Point, end: Point, offset: Point) -> None:
    """A line with a tick at each end, and its text so many points from its middle."""
    (y0, z0), (y1, z1), (across, up) = start, end, offset
    ax.plot([y0, y1], [z0, z1], color=GREY, lw=0.7, marker="|" if z0 == z1 else "_", ms=7, mew=0.7)
    ax.annotate(
        text,
        (max(y0, y1) if across > 0 else (y0 + y1) / 2, (z0 + z1) / 2),
        offset,
        textcoords="offset points",
        ha=("center", "left", "right")[np.sign(across)],
        va=("center", "bottom", "top")[np.sign(up)],
        fontsize=FONT,
        rotation=90 if across < 0 else 0,
        bbox={"fc": "white", "lw": 0, "pad": 1},
    ).set_in_layout(False)


def _draw_dimensions(ax: Axes, s: Any, left: float, right: float, unit: Unit) -> None:
    """`left` and `right` are the section's edges."""
    top, bottom = -s.c_top, s.c_bottom
    gap = 0.08 * max(bottom - top, right - left)

    def draw(name: str, start: Point, end: Point, offset: Point) -> None:
        a, b = ((y / unit.size, z / unit.size) for y, z in (start, end))
        _dimension(ax, f"{name} = {shown(getattr(s, name), unit)}", a, b, offset)

    def upright(name: str, y: float, start: float, end: float) -> None:
        draw(name, (y, start), (y, end), (6 if y > right else -4, 0))

    for name in ("b", "d", "d_outer"):
        if hasattr(s, name):
            draw(name, (left, top - gap), (right, top - gap), (0, 4))
    if hasattr(s, "h"):
        upright("h", left - gap * (2 if isinstance(s, sections.Tee) else 1), top, bottom)
    if isinstance(s, sections.Tube):
        draw("d_inner", (-s.d_inner / 2, bottom + gap), (s.d_inner / 2, bottom + gap), (0, -5))
    elif isinstance(s, sections.Box):
        upright("t", right + gap, top, top + s.t)
    elif isinstance(s, sections.IShape | sections.Channel | sections.Tee):
        upright("t_flange", right + gap, top, top + s.t_flange)
        start, z = 0 if isinstance(s, sections.Channel) else -s.t_web / 2, top / 4 + bottom / 2
        draw("t_web", (start, z), (start + s.t_web, z), (6, 0))
    if isinstance(s, sections.Tee | sections.Section):
        upright("c_bottom", left if isinstance(s, sections.Tee) else right + gap, 0, bottom)
    if isinstance(s, sections.Section):
        upright("c_top", right + gap, top, 0)


def draw_section(ax: Axes, section: CrossSection, units: Units) -> None:
    """A catalogue `Section` has no shape, so only its outer fibres are drawn."""
    unit, loops = units.of("x"), _loops(section)
    if loops:
        left, right = loops[0][:, 0].min(), loops[0][:, 0].max()
        closed = [
            Path(np.vstack([p, p[:1]])[:: (-1) ** i] / unit.size, closed=True)
            for i, p in enumerate(loops)
        ]
        ax.add_patch(PathPatch(Path.make_compound_path(*closed), fc="#d5dde6", ec=INK))
    else:
        fibres = np.array([-section.c_top, section.c_bottom])
        left, right = np.ptp(fibres) * np.array([-0.25, 0.25])
        ax.hlines(fibres / unit.size, left / unit.size, right / unit.size, color=INK)
    width = max(right - left, section.c_top + section.c_bottom)
    _draw_dimensions(ax, section, left, right, unit)
    ax.axhline(0, color=LOAD, lw=0.9, ls="-.", label="neutral axis", zorder=1.5)
    ax.update_datalim(np.array([(left - width / 3, 0), (right + width * 0.6, 0)]) / unit.size)
    ax.margins(0.05, 0.1)
    ax.autoscale()
    ax.set_aspect("equal", adjustable="datalim")
    ax.yaxis.set_inverted(True)
    ax.set_ylabel(unit.heading("z, below the neutral axis"))
    ax.tick_params(labelsize=FONT, bottom=False, labelbottom=False)
    ax.spines[["top", "right", "bottom"]].set_visible(False)
    powers = {"A": 2, "I": 4, "Z": 3}
    values = [
        f"{name} = {shown(getattr(section, name), unit.to_the(n))}" for name, n in powers.items()
    ]
    ax.set_title(f"{type(section).__name__}: {values[0]},\n{', '.join(values[1:])}", fontsize=9)
