"""Colours and sizes."""

INK, GREY, PALE, LOAD, REACTION = "#222222", "#6f6f6f", "#dddddd", "#b3401e", "#1c7a4a"
FONT = 8  # points
LINE = 10.5  # the height of a line of text, in points
MARGIN = 0.06  # beyond each end of the beam, as a share of its length
_COLOURS = {"shear": "#1f6fb2", "moment": "#b3401e", "deflection": "#1c7a4a"}


def colour_of(name: str) -> str:
    """The colour of a quantity's curve."""
    return _COLOURS.get(name, "#6a4a9c")
