"""Cross-sections, to scale, with z downward from the neutral axis."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from beamcore import sections
from beamcore._model.cross_section import CrossSection
from beamcore._plots.style import GREY, INK, LOAD, short
from beamcore._runtime.types import Result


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


def draw_section(ax: Axes, section: CrossSection) -> None:
    """A catalogue `Section` has no shape, so only its outer fibres are drawn."""
    loops, depth = _loops(section), section.c_top + section.c_bottom
    if loops:
        closed = [
            Path(np.vstack([p, p[:1]])[:: (-1) ** i], closed=True) for i, p in enumerate(loops)
        ]
        ax.add_patch(PathPatch(Path.make_compound_path(*closed), fc="#d5dde6", ec=INK))
    else:
        ax.hlines([-section.c_top, section.c_bottom], -depth / 4, depth / 4, color=GREY)
    ax.axhline(0, color=LOAD, lw=0.9, ls="-.", label="neutral axis")
    ax.margins(0.15)
    ax.autoscale()
    ax.set_aspect("equal", adjustable="datalim")
    ax.yaxis.set_inverted(True)
    ax.set_ylabel("z, below the neutral axis")
    ax.tick_params(labelsize=8)
    values = ", ".join(f"{name} = {short(getattr(section, name))}" for name in "AIZ")
    ax.set_title(f"{type(section).__name__}: {values}", fontsize=9)
