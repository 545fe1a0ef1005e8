"""A response's reactions and extremes, and the table that shows them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from beamcore._model.diagram import Extremum
from beamcore._model.parts import brief
from beamcore._reports.notebook import summary_html
from beamcore._reports.summaries import Findings, summary_frame
from beamcore._reports.units import Given, UnitChoice
from beamcore._runtime.context import Context
from beamcore._runtime.errors import BeamError
from beamcore._runtime.kept import own_copy
from beamcore._runtime.labels import of_batch
from beamcore._runtime.types import Result

if TYPE_CHECKING:
    import pandas as pd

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
        return Extremum(*map(own_copy, summary._results[self.start : self.start + 2]))


class Summary:
    """The reactions and extremes of a response or an envelope. It prints as a table."""

    __slots__ = ("_context", "_results")
    max_shear, min_shear = _Extreme(), _Extreme()
    max_moment, min_moment = _Extreme(), _Extreme()
    max_slope, min_slope = _Extreme(), _Extreme()
    max_deflection, min_deflection = _Extreme(), _Extreme()

    def __init__(self, results: Sequence[Any], context: Context | None = None) -> None:
        self._results: tuple[Result, ...] = tuple(results)
        self._context = None if context is None else _without_checks(context)

    def __reduce__(self) -> tuple[Any, ...]:
        return Summary, (self._results, self._context)

    @property
    def reactions(self) -> Result:
        """The upward force of each support, along the first axis."""
        return own_copy(self._results[0])

    @property
    def reaction_moments(self) -> Result:
        """The anticlockwise moment of each support, along the first axis."""
        return own_copy(self._results[1])

    def to_dataframe(self, units: UnitChoice = None) -> "pd.DataFrame":
        """A row for each beam, under the labels of the inputs. `units` is as for `Response.table`.

        The columns are `reaction_0`, `reaction_moment_0` and so on, which for an envelope end in
        `_min` and `_max`; then `max_shear`, its position `max_shear_x`, and the like.
        """
        return summary_frame(findings_of(self), units)

    def _repr_html_(self) -> str:
        return summary_html(findings_of(self))

    def __repr__(self) -> str:
        findings = findings_of(self)
        names = [f"{bound} {name.split('_')[-1]}".strip() for name, bound in findings.reactions]
        supports = [["support", *names]]
        for i, row in enumerate(zip(*findings.reactions.values(), strict=True)):
            supports.append([str(i), *map(_cell, row)])
        extremes = [["", "max", "at x", "min", "at x"]]
        extremes += [[name, *map(_cell, row)] for name, row in findings.extremes.items()]
        return f"{_table(supports)}\n\n{_table(extremes)}"


def _without_checks(context: Context) -> Context:
    """A summary keeps its inputs' units and labels, but not their arrays."""
    if not context.checks:
        return context
    copy = Context(context)
    copy.checks = {}
    return copy


def findings_of(summary: Summary) -> Findings:
    """Its numbers by name, for tables."""
    results, context = summary._results, summary._context or Context()
    reactions: dict[tuple[str, str], Result] = {}
    for quantity, found in zip(("reaction", "reaction_moment"), results, strict=False):
        bounds = (
            zip(("min", "max"), found, strict=True) if isinstance(found, tuple) else [("", found)]
        )
        reactions |= {(quantity, bound): values for bound, values in bounds}
    starts = zip(_DIAGRAMS, range(2, len(results), 4), strict=False)
    extremes = {name: results[i : i + 4] for name, i in starts}
    return Findings(reactions, extremes, Given.of(context), of_batch(context.labels))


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
