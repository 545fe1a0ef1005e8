"""Which panels a thing needs, and the axes on which they go."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beamcore._envelopes.diagram import EnvelopeDiagram
from beamcore._envelopes.envelope import Envelope
from beamcore._model.beam import Beam, Response
from beamcore._model.cross_section import CrossSection
from beamcore._model.diagram import Diagram
from beamcore._model.modes import Modes
from beamcore._plots import curves, sketch
from beamcore._plots.outlines import draw_section
from beamcore._plots.style import separate_labels
from beamcore._runtime.dispatch import evaluate, in_si, require_real
from beamcore._runtime.errors import BeamError
from beamcore._runtime.foreign import batch_shape, pick

_DRAWABLE = (Beam, Response, Diagram, Envelope, EnvelopeDiagram, Modes, CrossSection)


def _one_plain(thing: Any) -> Any:
    """One beam's worth of bare SI numbers."""
    if isinstance(thing, Modes):
        return Modes(_one_plain(thing.beam), thing._count)
    require_real(thing._context, "a plot")
    shape = batch_shape(thing)
    if shape:
        index = ", ".join("0" * len(shape))
        how = (
            "build it from scalars" if isinstance(thing, CrossSection) else f"plot(thing[{index}])"
        )
        raise BeamError(f"plot draws one beam, not a batch of shape {shape}. To pick one: {how}")
    picked = pick(thing, ())
    if picked._context.foreign:
        raise TypeError("plot cannot take lazy arrays: compute the inputs first")
    plain = in_si(picked)
    if np.isnan(evaluate(0.0, plain._context, "")):
        raise BeamError("there is nothing to plot: an input is NaN or a bad value")
    return plain


def _sketch(ax: Axes, thing: Response | Envelope) -> None:
    sketch.draw_beam(ax, thing.beam)
    if isinstance(thing, Response):
        sketch.draw_loads(ax, thing.beam, thing.loads)
        sketch.draw_reactions(ax, thing)
        if thing.label:
            ax.set_title(thing.label, fontsize=9)


def _panels(thing: Any) -> list[tuple[Callable[[Axes], None], float, str]]:
    """How to draw each, its height in inches, and the SI unit of what it shows."""
    if isinstance(thing, Response | Envelope):
        names = ("shear", "moment", "deflection")[: 2 if thing.beam.EI is None else 3]
        top = partial(_sketch, thing=thing), 1.9 if isinstance(thing, Response) else 0.7, ""
        below = [_panels(getattr(thing, name))[0] for name in names]
        return [top, *((paint, 1.65, unit) for paint, _, unit in below)]
    if isinstance(thing, Diagram):
        return [(partial(curves.draw_diagram, diagram=thing), 3.0, thing._unit)]
    if isinstance(thing, EnvelopeDiagram):
        return [(partial(curves.draw_band, diagram=thing), 3.0, thing._unit)]
    if isinstance(thing, Modes):
        return [(partial(curves.draw_modes, modes=thing), 1 + 0.8 * min(thing._count, 8), "")]
    if isinstance(thing, Beam):
        return [(partial(sketch.draw_beam, beam=thing), 1.0, "")]
    return [(partial(draw_section, section=thing), 4.0, "m")]


def _axes_for(heights: list[float], given: Any) -> list[Axes]:
    if given is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(figsize=(7.5, sum(heights)), layout="constrained")
        grid = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        return list(grid[:, 0])
    axes = list(np.ravel(np.array(given, object)))
    if not all(isinstance(ax, Axes) for ax in axes):
        raise TypeError(f"ax must be Matplotlib Axes, not {type(given).__name__}")
    if len(axes) == 1 < len(heights):
        axes[0].set_axis_off()
        edges = 1 - np.cumsum([0, *heights]) / sum(heights)
        boxes = [(0, edges[i + 1], 1, 0.9 * (edges[i] - edges[i + 1])) for i in range(len(heights))]
        return [axes[0].inset_axes(box) for box in boxes]
    if len(axes) not in (len(heights), max(len(heights) - 1, 1)):
        raise BeamError(f"this plot has {len(heights)} panels, but ax has {len(axes)} axes")
    return axes


def draw(thing: Any, given: Any) -> Figure:
    """See `beamcore.plot`."""
    if not isinstance(thing, _DRAWABLE):
        raise TypeError(
            "plot draws a beam, response, diagram, envelope, modes or section, "
            f"not {type(thing).__name__}"
        )
    has_units = (thing.beam if isinstance(thing, Modes) else thing)._context.registry is not None
    panels = _panels(_one_plain(thing))
    axes = _axes_for([height for _, height, _ in panels], given)
    for ax, (paint, _, unit) in zip(axes, panels[-len(axes) :], strict=True):
        paint(ax)
        if has_units and unit:
            ax.set_ylabel(f"{ax.get_ylabel()} ({unit.replace('*', '·')})")
        if ax is not axes[-1]:
            ax.set_xlabel("")
            ax.tick_params(labelbottom=False)
    if has_units and axes[-1].get_xlabel():
        axes[-1].set_xlabel(f"{axes[-1].get_xlabel()} (m)")
    figure: Figure = axes[0].figure.figure
    figure.draw_without_rendering()
    for ax in axes:
        separate_labels(ax)
    return figure
