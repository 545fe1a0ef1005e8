"""Reducing a sweep block by block. A NaN among the points makes their result NaN."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from beamcore._model.parts import choice
from beamcore._runtime.errors import BeamError
from beamcore._studies.grid import Grid

# A partial result: a sum, or an extreme and its flat index among the reduced axes.
PARTIAL = np.dtype([("value", float), ("index", np.int64)])


class Reduction:
    """The "max", "min" or "mean" over some of a grid's axes."""

    def __init__(self, kind: str, over: str | Sequence[str] | None, grid: Grid) -> None:
        choice(kind, "reduce", ("max", "min", "mean"))
        names = grid.dims if over is None else [over] if isinstance(over, str) else list(over)
        if not names or len(set(names) & set(grid.dims)) != len(names):
            raise BeamError(f"over must name some of the axes {grid.dims}, once each, not {names}")
        self.kind = kind
        self.axes = tuple(sorted(map(grid.dims.index, names)))
        self.sizes = tuple(grid.shape[axis] for axis in self.axes)
        if 0 in self.sizes:
            raise BeamError(f"cannot reduce over {names}: there are no values")

    def _flattened(self, array: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
        """The reduced axes as one last axis."""
        kept = array.ndim - len(self.axes)
        moved = np.moveaxis(array, self.axes, range(kept, array.ndim))
        return moved.reshape(*moved.shape[:kept], math.prod(moved.shape[kept:]))

    def of_block(self, values: np.ndarray[Any, Any], starts: Sequence[int]) -> Any:
        """The partial result of a block whose first point is at `starts`. Axes are kept."""
        if values.dtype.kind == "c":
            raise TypeError("a reduction cannot carry derivatives, so outputs must not be complex")
        shape = [1 if axis in self.axes else n for axis, n in enumerate(values.shape)]
        partial = np.zeros(shape, PARTIAL)
        if self.kind == "mean":
            partial["value"] = values.sum(axis=self.axes, keepdims=True, dtype=float)
            return partial
        rows = self._flattened(values)
        best = (rows.argmax if self.kind == "max" else rows.argmin)(axis=-1, keepdims=True)
        partial["value"] = np.take_along_axis(rows, best, axis=-1).reshape(shape)
        local = np.unravel_index(best.ravel(), [values.shape[axis] for axis in self.axes])
        whole = [i + starts[axis] for i, axis in zip(local, self.axes, strict=True)]
        partial["index"] = np.reshape(np.ravel_multi_index(whole, self.sizes), shape)
        return partial

    def merged(self, first: Any, second: Any) -> Any:
        """Two partial results as one. Of equal extremes the earlier is kept."""
        a, b = first["value"], second["value"]
        if self.kind == "mean":
            total = first.copy()
            total["value"] += b
            return total
        better = (b > a if self.kind == "max" else b < a) | np.isnan(b)
        return np.where(better | ((a == b) & (second["index"] < first["index"])), second, first)

    def merged_along(self, partials: Any, axis: Any = None, keepdims: bool = True) -> Any:
        """Partial results that lie side by side as one, in the form that dask calls."""
        rows = self._flattened(partials)
        total = rows[..., 0]
        for i in range(1, rows.shape[-1]):
            total = self.merged(total, rows[..., i])
        return np.expand_dims(total, self.axes) if keepdims else total

    def value(self, partial: Any) -> Any:
        """The result itself."""
        return partial["value"] / (math.prod(self.sizes) if self.kind == "mean" else 1)

    def place(self, partial: Any, axis: int, labels: Any, always_room_for_nan: bool) -> Any:
        """The label along one reduced axis at which the extreme was reached."""
        position = self.axes.index(axis)
        index = partial["index"] // math.prod(self.sizes[position + 1 :]) % self.sizes[position]
        missing = np.isnan(partial["value"])
        if not always_room_for_nan and not missing.any():
            return labels[np.ravel(index)].reshape(np.shape(index))
        places = labels[np.ravel(index)].astype(place_dtype(labels))
        places[np.ravel(missing)] = "NaT" if labels.dtype.kind in "mM" else np.nan
        return places.reshape(np.shape(index))


def place_dtype(labels: Any) -> Any:
    """One that holds the labels exactly, and a missing one too."""
    kind = labels.dtype.kind
    if kind in "iu" and max(int(labels.max()), -int(labels.min())) > 2**53:
        return object
    return labels.dtype if kind in "mMc" else float if kind in "biuf" else object
