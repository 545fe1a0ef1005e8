"""A summary as named columns, and as a pandas table with a row for each beam."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from beamcore._reports.text import magnitude
from beamcore._reports.units import Given, UnitChoice, Units
from beamcore._runtime.convert import is_labelled, is_lazy
from beamcore._runtime.labels import Labels
from beamcore._runtime.types import Result

if TYPE_CHECKING:
    import pandas as pd


class Findings(NamedTuple):
    """What a summary holds."""

    # By quantity, and by "min" and "max" for an envelope or else "". The supports come first.
    reactions: Mapping[tuple[str, str], Result]
    # By diagram: the greatest value, its x, the least value, its x.
    extremes: Mapping[str, tuple[Result, ...]]
    given: Given
    labels: Labels  # of the pandas inputs

    @property
    def example(self) -> Any:
        """A result with the batch's shape and labels."""
        return self.extremes["moment"][0]

    def computed(self) -> "Findings":
        """With bare NumPy arrays. Lazy ones are computed together, to solve each beam once."""
        reactions = {key: magnitude(value) for key, value in self.reactions.items()}
        extremes = {key: tuple(map(magnitude, row)) for key, row in self.extremes.items()}
        if is_lazy(extremes["moment"][0]):
            import dask.base

            scheduler: Any = dask.base
            reactions, extremes = scheduler.compute(reactions, extremes)
        return self._replace(reactions=reactions, extremes=extremes)

    def columns(self) -> dict[str, tuple[str, Result]]:
        """The quantity and the values of each."""
        columns = {}
        for quantity in ("reaction", "reaction_moment"):
            bounds = {b: values for (q, b), values in self.reactions.items() if q == quantity}
            for i in range(len(next(iter(bounds.values())))):
                for bound, values in bounds.items():
                    columns[f"{quantity}_{i}_{bound}".rstrip("_")] = quantity, values[i]
        for name, row in self.extremes.items():
            for sense, (value, x) in (("max", row[:2]), ("min", row[2:])):
                columns[f"{sense}_{name}"] = name, value
                columns[f"{sense}_{name}_x"] = "x", x
        return columns


def summary_frame(findings: Findings, units: UnitChoice) -> "pd.DataFrame":
    """See `Summary.to_dataframe`."""
    import pandas as pd

    columns = findings.computed().columns()
    chosen = Units(units, findings.given, columns)
    found = {name: chosen.of(quantity, name) for name, (quantity, _) in columns.items()}
    data = {
        name: np.ravel(values) / found[name].size + 0.0 for name, (_, values) in columns.items()
    }
    labels = _labels(findings, np.shape(columns["max_moment"][1]))
    frame = pd.DataFrame({**{str(name): labels[name].array for name in labels}, **data})
    frame.index = labels.index
    frame.attrs["units"] = {name: unit.name for name, unit in found.items() if unit.name}
    return frame


def _labels(findings: Findings, shape: tuple[int, ...]) -> "pd.DataFrame":
    """The index of the rows, and a column for each coordinate that is not part of it."""
    import pandas as pd

    example = findings.example
    if is_labelled(example):
        coords = example.coords.to_dataset()
        if not shape:
            return pd.DataFrame({name: [value.values[()]] for name, value in coords.coords.items()})
        unlabelled = {dim: range(n) for dim, n in example.sizes.items() if dim not in coords.dims}
        frame: pd.DataFrame = coords.assign_coords(unlabelled).to_dataframe(example.dims)
        return frame.drop(columns=[name for name in frame.index.names if name in frame])
    axes: list[Any] = [pd.RangeIndex(n) for n in shape or (1,)]
    for axis, labels, _ in reversed(findings.labels):  # of several, the first
        if -axis <= len(axes) and len(labels) == len(axes[axis]):
            axes[axis] = labels
    if len(axes) == 1:
        return pd.DataFrame(index=axes[0])
    return pd.DataFrame(index=pd.MultiIndex.from_product([axis.to_flat_index() for axis in axes]))
