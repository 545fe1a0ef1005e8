"""The entry to the pictures, which keeps Matplotlib out of `import beamcore`."""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(thing: Any, ax: Any = None) -> "Figure":
    """Draw a beam, response, diagram, envelope, modes or section, and return the figure.

    `ax` is a Matplotlib Axes. For the stacked panels of a response or an envelope it may also be
    a list, with one for each diagram and perhaps, first, one for the beam. Nothing is shown.
    """
    if find_spec("matplotlib") is None:
        raise ImportError("plot needs Matplotlib: pip install matplotlib")
    from beamcore._plots.figures import draw

    return draw(thing, ax)
