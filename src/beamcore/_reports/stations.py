"""The table of a response or an envelope: a row for each station, and two at a jump."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamcore._reports.single import T, one_beam
from beamcore._reports.units import Given, UnitChoice, Units
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import require_real
from beamcore._runtime.errors import BeamError
from beamcore._runtime.machine import require_memory
from beamcore._runtime.settings import whole_number
from beamcore._runtime.traverse import context_of
from beamcore._runtime.types import Number

if TYPE_CHECKING:
    import pandas as pd

Array: TypeAlias = NDArray[Any]
Columns: TypeAlias = Callable[[Array, Literal["left", "right"]], Mapping[str, Any]]
_SAME_PLACE = 8 * np.finfo(float).eps  # as a share of the length
_SMALLEST_JUMP = 1e-9  # as a share of the diagram's size; below that it may be rounding


class Source(NamedTuple):
    """What is tabulated. A column's name begins with that of its quantity."""

    edges: Array  # of the spans
    marks: Array  # those edges, the loads and the hinges
    columns: Columns
    # These follow the others. Where loadings tie, their two sides may differ without a jump.
    concurrent: Columns | None = None


def station_table(
    thing: T, source_of: Callable[[T], Source], x: Number | None, divisions: int, units: UnitChoice
) -> "pd.DataFrame":
    """See `Response.table`. `source_of` receives one beam in bare SI numbers."""
    import pandas as pd

    divisions = whole_number(divisions, "divisions", least=1)
    source = source_of(one_beam(thing, "a table", "thing[{}].table()"))
    if np.isnan(source.edges).any():
        raise BeamError("there is nothing to tabulate: the length or a support's position is NaN")
    stations = _even_stations(source, divisions) if x is None else _given_stations(x, thing)
    table = _rows(source, stations)
    chosen = Units(units, Given.of(context_of(thing)), table.keys() - {"span", "side"})
    names = {}
    for column in [name for name in table if name not in ("span", "side")]:
        unit = chosen.of(column.partition("_")[0], column)
        table[column] = table[column] / unit.size + 0.0
        if column == "x" and unit.size != 1:  # so that 20 ft, which was held in metres, is 20 again
            table["x"] = np.array([float(f"{place:.15g}") for place in table["x"]])
        if unit.name:
            names[column] = unit.name
    frame = pd.DataFrame(table)
    if np.isnan(stations).any():
        frame["span"] = frame["span"].astype("Int64").mask(frame["x"].isna())
    frame.attrs["units"] = names
    return frame


def _given_stations(x: Number, thing: T) -> Array:
    context = Context(context_of(thing))
    stations = np.atleast_1d(np.asarray(context.take(x, "x", "m")))
    require_real(context, "a table")
    if stations.ndim > 1:
        raise BeamError(f"x must be a list of stations, not an array of shape {stations.shape}")
    return stations.astype(float)


def _even_stations(source: Source, divisions: int) -> Array:
    edges, marks = source.edges, source.marks
    size = 400.0 * len(edges) * divisions
    require_memory(size, f"a table of {divisions:,} divisions to a span", "Ask for fewer.")
    even = (
        edges[:-1, None] + np.diff(edges)[:, None] * np.arange(1, divisions) / divisions
    ).ravel()
    after = np.searchsorted(marks, even).clip(1, len(marks) - 1)
    gap = np.minimum(even - marks[after - 1], marks[after] - even)
    return np.union1d(marks, even[gap > 2 * _SAME_PLACE * edges[-1]])


def _rows(source: Source, x: Array) -> dict[str, Array]:
    length = source.edges[-1]
    left, right = source.columns(x, "left"), source.columns(x, "right")
    jumps = np.zeros(len(x), bool)
    for name, size in _sizes(source).items():
        jumps |= np.abs(left[name] - right[name]) > _SMALLEST_JUMP * size
    index = np.repeat(np.arange(len(x)), 1 + jumps)
    at = x[index]
    is_left = np.append(np.diff(index) == 0, False)[: len(index)]
    is_left |= at >= length * (1 - _SAME_PLACE)
    inside = at + np.where(is_left, -1, 1) * _SAME_PLACE * length
    if source.concurrent:
        left, right = (
            {**left, **source.concurrent(x, "left")},
            {**right, **source.concurrent(x, "right")},
        )
    return {
        "span": np.searchsorted(source.edges[1:-1], inside) + 1,
        "x": at,
        "side": np.where(is_left, "left", "right"),
        **{name: np.where(is_left, left[name][index], right[name][index]) for name in right},
    }


def _sizes(source: Source) -> dict[str, float]:
    """Roughly how large each diagram is, wherever the table's own stations lie."""
    marks = source.marks
    probes = (marks[:-1, None] + np.diff(marks)[:, None] * [0, 0.3, 0.8]).ravel()
    columns = source.columns(probes, "right")
    quantities = {name: name.partition("_")[0] for name in columns}
    sizes = dict.fromkeys(quantities.values(), 0.0)
    for name, quantity in quantities.items():
        sizes[quantity] = max(sizes[quantity], np.abs(columns[name]).max())
    sizes["shear"] = max(sizes["shear"], sizes["moment"] / marks[-1])  # it may be all rounding
    return {name: sizes[quantity] for name, quantity in quantities.items()}
