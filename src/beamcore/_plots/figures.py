"""Which panels a thing needs, and the axes on which they go."""

import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from beamcore._envelopes.diagram import EnvelopeDiagram
from beamcore._envelopes.envelope import Envelope
from beamcore._kernels import codes
from beamcore._model.beam import Beam, Response
from beamcore._model.buckling import Buckling
from beamcore._model.cross_section import CrossSection, is_prismatic
from beamcore._model.diagram import Diagram
from beamcore._model.landmarks import floats
from beamcore._model.modes import Modes
from beamcore._plots import curves
from beamcore._plots.labels import place_labels
from beamcore._plots.measures import shown
from beamcore._plots.outlines import draw_section
from beamcore._plots.sketch import Note, Sketch, reaction_notes
from beamcore._plots.style import colour_of
from beamcore._reports.single import one_beam
from beamcore._reports.units import Given, UnitChoice, Units
from beamcore._runtime.dispatch import evaluate
from beamcore._runtime.errors import BeamError
from beamcore._runtime.traverse import context_of

_DRAWABLE = (Beam, Response, Diagram, Envelope, EnvelopeDiagram, Modes, Buckling, CrossSection)
_WIDTH = 7.5  # inches


class Panel(NamedTuple):
    """How to draw on one Axes, which gives any curves that labels must avoid."""

    paint: Callable[[Axes], Sequence[Path] | None]
    height: float  # inches
    title: str = ""


def _one_plain(thing: Any) -> Any:
    """One beam's worth of bare SI numbers."""
    if isinstance(thing, Modes | Buckling):
        return type(thing)(_one_plain(thing.beam), thing._count)
    advice = "build it from scalars" if isinstance(thing, CrossSection) else "plot(thing[{}])"
    if isinstance(thing, CrossSection) and not is_prismatic(thing):
        raise BeamError("this section varies along the beam: plot one of fixed dimensions")
    plain = one_beam(thing, "a plot", advice)
    if np.isnan(evaluate(0.0, context_of(plain), "")):
        raise BeamError("there is nothing to plot: an input is NaN or a bad value")
    return plain


def _sketch(beam: Beam, units: Units, title: str = "", **parts: Any) -> Panel:
    sketch = Sketch(beam, units, **parts)
    lines = textwrap.wrap(title, 100, max_lines=3, placeholder=" …")
    return Panel(sketch.draw, sketch.height, "\n".join(lines))


def _where_it_acts(line: Diagram, beam: Beam, units: Units) -> Note:
    """The place whose influence line this is."""
    cause, quantity = line._loaded.loads[0], line._name.removeprefix(curves.INFLUENCE)
    at = cause.start if cause.kind == codes.CUT else beam._record.supports[cause.support].at
    (x,) = floats([at])
    return Note(x, [f"{quantity} at x = {shown(x, units.of('x'))}"], colour_of(line._name))


def _panels(thing: Any, units: Units, tension_side: bool) -> list[Panel]:
    """From the top down. Where there are several, the first is the sketch."""
    paint = partial(curves.draw_diagram, units=units, tension_side=tension_side)
    if isinstance(thing, Response | Envelope):
        beam, found = thing.beam, (thing.reactions, thing.reaction_moments)
        forces, moments = (np.atleast_2d(np.array(each)) for each in found)
        loads, title = (thing.loads, thing.label) if isinstance(thing, Response) else ((), "")
        reactions = reaction_notes(beam, forces, moments, units)
        names = ("shear", "moment", "deflection")[: 2 if beam.EI is None else 3]
        below = [Panel(partial(paint, diagram=getattr(thing, name)), 1.6) for name in names]
        return [_sketch(beam, units, title or "", loads=loads, reactions=reactions), *below]
    if isinstance(thing, Diagram | EnvelopeDiagram):
        beam, own = thing._beam, Panel(partial(paint, diagram=thing), 2.5)  # type: ignore[assignment]
        if isinstance(thing, EnvelopeDiagram):
            return [_sketch(beam, units), own]
        if thing._name.startswith(curves.INFLUENCE):
            return [_sketch(beam, units, remarks=[_where_it_acts(thing, beam, units)]), own]
        return [own]
    if isinstance(thing, Modes | Buckling):
        height = 0.2 + 0.8 * min(thing._count, curves.MOST_MODES)
        shapes = Panel(partial(curves.draw_shapes, found=thing, units=units), height)
        return [_sketch(thing.beam, units), shapes]
    if isinstance(thing, Beam):
        return [_sketch(thing, units)]
    return [Panel(partial(draw_section, section=thing, units=units), 4.0)]


def _new_axes(panels: list[Panel], is_bare: bool) -> list[Axes]:
    import matplotlib.pyplot as plt

    heights = [panel.height for panel in panels]
    titles = sum(0.17 * len(panel.title.splitlines()) for panel in panels)
    around = titles + 0.1 * len(panels) + (0 if is_bare else 0.35)
    figure = plt.figure(figsize=(_WIDTH, sum(heights) + around), layout="constrained")
    if len(panels) == 2:
        below = figure.add_subplot()
        return [_axes_above(below, heights[0]), below]
    grid = figure.add_gridspec(len(panels), height_ratios=heights)
    return list(grid.subplots(sharex=True, squeeze=False)[:, 0])


def _axes_above(ax: Axes, inches: float) -> Axes:
    """An inset, since programs count on a figure of one diagram having one Axes."""
    top = ScaledTranslation(0, 1, ax.transAxes)  # type: ignore[arg-type]
    place = blended_transform_factory(ax.transAxes, ax.figure.dpi_scale_trans + top)
    return ax.inset_axes((0, 0.1, 1, inches), transform=place, sharex=ax)


def _given_axes(panels: list[Panel], given: Any) -> list[Axes]:
    """One for each panel, or for each but the sketch."""
    axes, count = list(np.ravel(np.array(given, object))), len(panels)
    if not all(isinstance(ax, Axes) for ax in axes):
        raise TypeError(f"ax must be Matplotlib Axes, not {type(given).__name__}")
    if len(axes) == 1 and count > 2:
        axes[0].set_axis_off()
        heights = [panel.height for panel in panels]
        edges = 1 - np.cumsum([0, *heights]) / sum(heights)
        boxes = [(0, edges[i + 1], 1, 0.9 * (edges[i] - edges[i + 1])) for i in range(count)]
        return [axes[0].inset_axes(box) for box in boxes]
    if len(axes) not in (count, max(count - 1, 1)):
        raise BeamError(f"this plot has {count} panels, but ax has {len(axes)} axes")
    return axes


def draw(thing: Any, given: Any, choice: UnitChoice, tension_side: bool) -> Figure:
    """See `beamcore.plot`."""
    if not isinstance(thing, _DRAWABLE):
        raise TypeError(
            "plot draws a beam, response, diagram, envelope, modes, buckling or section, "
            f"not {type(thing).__name__}"
        )
    source = thing.beam if isinstance(thing, Modes | Buckling) else thing
    units = Units(choice, Given.of(context_of(source)))
    panels = _panels(_one_plain(thing), units, tension_side)
    axes = (
        _new_axes(panels, isinstance(thing, Beam)) if given is None else _given_axes(panels, given)
    )
    drawn = []
    for ax, panel in zip(axes, panels[-len(axes) :], strict=True):
        drawn.append(panel.paint(ax) or ())
        if panel.title:
            ax.set_title(panel.title, fontsize=9, parse_math=False, usetex=False)
        if ax is not axes[-1]:
            ax.set_xlabel("")
            ax.tick_params(labelbottom=False)
    figure: Figure = axes[0].figure.figure
    figure.align_ylabels([ax for ax in axes if ax.get_subplotspec()])
    figure.draw_without_rendering()
    for ax, lines in zip(axes, drawn, strict=True):
        place_labels(ax, lines)
    return figure
