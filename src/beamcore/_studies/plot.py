"""The entry to the pictures, which keeps Matplotlib out of `import beamcore`."""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from beamcore._reports.units import UnitChoice

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(
    thing: Any, ax: Any = None, *, units: UnitChoice = None, tension_side: bool = False
) -> "Figure":
    """Draw a beam, response, diagram, envelope, modes, buckling or section, and return the figure.

    `ax` is a Matplotlib Axes, or a list with one for each diagram and perhaps, first, one for the
    sketch of the beam. `units` is as for `Response.table`. With `tension_side` a sagging moment is
    drawn below the axis. Nothing is shown.
    """
    if find_spec("matplotlib") is None:
        raise ImportError("plot needs Matplotlib: pip install matplotlib")
    from beamcore._plots.figures import draw

    return draw(thing, ax, units, tension_side)
