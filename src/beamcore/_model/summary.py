"""A response's reactions and extremes, and the table that shows them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from beamcore._model.diagram import Extremum
from beamcore._model.parts import brief
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Result

_DIAGRAMS = ("shear", "moment", "slope", "deflection")


class _Extreme:
    def __set_name__(self, owner: type, name: str) -> None:
        sense, self.diagram = name.split("_")
        self.start = 2 + 4 * _DIAGRAMS.index(self.diagram) + 2 * (sense == "min")

    def __get__(self, summary: "Summary | None", owner: type) -> Extremum:
        if summary is None:
            return self  # type: ignore[return-value]
        if self.start >= len(summary._results):
            raise BeamError(f"EI is needed for the {self.diagram}: give it when the beam is built")
        return Extremum(*summary._results[self.start : self.start + 2])


class Summary:
    """What `Response.summary` gives. It prints as a table."""

    __slots__ = ("_results",)
    max_shear, min_shear = _Extreme(), _Extreme()
    max_moment, min_moment = _Extreme(), _Extreme()
    max_slope, min_slope = _Extreme(), _Extreme()
    max_deflection, min_deflection = _Extreme(), _Extreme()

    def __init__(self, results: Sequence[Result]) -> None:
        self._results = tuple(results)

    def __reduce__(self) -> tuple[Any, ...]:
        return Summary, (self._results,)

    @property
    def reactions(self) -> Result:
        """The upward force of each support, along the first axis."""
        return self._results[0]

    @property
    def reaction_moments(self) -> Result:
        """The anticlockwise moment of each support, along the first axis."""
        return self._results[1]

    def __repr__(self) -> str:
        supports = [["support", "reaction", "moment"]]
        for i, pair in enumerate(zip(self.reactions, self.reaction_moments, strict=True)):
            supports.append([str(i), *map(_cell, pair)])
        extremes = [["", "max", "at x", "min", "at x"]]
        for name, i in zip(_DIAGRAMS, range(2, len(self._results), 4), strict=False):
            extremes.append([name, *map(_cell, self._results[i : i + 4])])
        return f"{_table(supports)}\n\n{_table(extremes)}"


def _cell(value: Any) -> str:
    """A number, or for a batch its range."""
    if hasattr(value, "magnitude"):
        return f"{_cell(value.magnitude)} {value.units:~}"
    if isinstance(value, float | complex):
        return f"{value + 0:.6g}"
    if isinstance(value, np.ndarray) and value.size:
        low, high = np.fmin.reduce(value.real, None), np.fmax.reduce(value.real, None)
        return f"{low:.4g} to {high:.4g}" + (" or NaN" if np.isnan(value).any() else "")
    return _cell(value.item()) if np.ndim(value) == 0 and hasattr(value, "item") else brief(value)


def _table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    )
