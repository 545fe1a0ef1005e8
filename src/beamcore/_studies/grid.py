"""The points of a sweep, and the blocks in which they are handed to the user's function."""

import math
import numbers
from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from beamcore._runtime.containers import (
    NUMERIC,
    column_names,
    is_a,
    is_labelled,
    is_quantity,
    parts,
    standard,
)
from beamcore._runtime.errors import BeamError
from beamcore._runtime.labels import AxisLabels, Labels, counts_rows, index_of, labels_of, paired

BLOCK_POINTS = 2**20  # 8 MB an array, so that a function may hold dozens
WHOLE_BLOCKS = 16  # a result that is kept whole, and no larger than this many, is made in one call
SAMPLE = "sample"
_ITEMWISE = "to vary it, sweep a function that takes its items and calls the compiled one"

Block = tuple[slice, ...]


class Column(NamedTuple):
    """The values of one parameter, along one axis."""

    name: str
    axis: int
    values: np.ndarray[Any, Any]
    unit: Any
    stated_unit: str | None = None  # in a DataArray's attributes: it is passed on, and not read

    @property
    def broadcasts(self) -> bool:
        """Values that are not numbers are passed one at a time."""
        return self.values.dtype.kind in NUMERIC


class Grid:
    """A table of samples, if there is one, crossed with every parameter that has an array."""

    def __init__(
        self, params: Mapping[str, Any], samples: Any, kept_whole: bool, vectors: Collection[str]
    ) -> None:
        """The parameters in `vectors` are constants, though they have several items."""
        if not isinstance(params, Mapping):
            raise TypeError(f"params must be a dict of values by name, not {type(params).__name__}")
        self.dims: list[str] = []
        self.labels: list[np.ndarray[Any, Any]] = []
        self.columns: list[Column] = []
        self.constants: dict[str, Any] = {}
        self.extra_labels: list[Column] = []  # that came with the inputs; no parameters
        if samples is not None:
            self._add_table(samples)
        for name in (column.name for column in self.columns if column.name in vectors):
            raise BeamError(f"{name} is a vector, so it cannot be a column of samples: {_ITEMWISE}")
        for name, value in params.items():
            if name in self.dims or any(column.name == name for column in self.columns):
                raise BeamError(f"{name} is both a parameter and part of the samples")
            if name in vectors:
                self.constants[name] = _vector(name, value)
            elif isinstance(value, list | tuple | range) or getattr(value, "shape", None):
                self.columns.append(_column(name, len(self.dims), value))
                self.dims.append(name)
                self.labels.append(self.columns[-1].values)
                self._keep_labels(self.columns[-1], value)
            else:
                self.constants[name] = value
        taken = {*self.dims, *self.constants, *(column.name for column in self.columns)}
        for i, extra in enumerate(self.extra_labels):
            while extra.name in taken:
                extra = self.extra_labels[i] = extra._replace(
                    name=f"{self.dims[extra.axis]}_{extra.name}"
                )
            taken.add(extra.name)
        self.shape = tuple(map(len, self.labels))
        at_once = kept_whole and math.prod(self.shape) <= WHOLE_BLOCKS * BLOCK_POINTS
        self.steps = self._block_shape(BLOCK_POINTS * (WHOLE_BLOCKS if at_once else 1))

    def _keep_labels(self, column: Column, given: Any) -> None:
        """The axis is labelled by the parameter's values, so its own labels go beside them."""
        for each in _own_labels(given, column.name):
            if not counts_rows(each) and not np.array_equal(each.labels, column.values):
                self.extra_labels += _levels(each.labels, column.axis, column.name)

    def _add_table(self, table: Any) -> None:
        names = getattr(getattr(table, "dtype", None), "names", None) or column_names(table)
        if names is None and not hasattr(table, "keys"):
            raise TypeError(
                "samples must be a DataFrame or a dict of columns; for an array of draws, "
                "write dict(zip(names, draws.T))"
            )
        given = {name: table[name] for name in (table.keys() if names is None else names)}
        self.columns = [_column(name, 0, values) for name, values in given.items()]
        lengths = {column.name: len(column.values) for column in self.columns}
        if len(set(lengths.values())) != 1:
            raise BeamError(f"samples needs columns that are all of one length, not {lengths}")
        dims = {values.dims[0] for values in given.values() if is_labelled(values)}
        if len(dims) > 1:
            raise BeamError(
                f"the columns of samples lie along different dimensions, {sorted(map(str, dims))}: "
                "rename them to one to pair them, or give them in params to cross them"
            )
        known: Labels = ()
        for name, values in given.items():
            known = paired(known, _own_labels(values, name))
        self.dims.append(SAMPLE)
        if known and known[0].labels.nlevels == 1:
            self.labels.append(np.asarray(known[0].labels))
        else:  # no file format holds a MultiIndex, so its levels go beside the numbers of the rows
            self.labels.append(np.arange(len(self.columns[0].values)))
            self.extra_labels += _levels(known[0].labels, 0, SAMPLE) if known else []

    def _block_shape(self, room: int) -> list[int]:
        """Whole runs of the last axes, so that a block is contiguous in the result."""
        steps = [1] * len(self.shape)
        for axis in reversed(range(len(steps))):
            if self.shape[axis] and all(c.broadcasts for c in self.columns if c.axis == axis):
                steps[axis] = math.ceil(self.shape[axis] / math.ceil(self.shape[axis] / room))
                room = max(room // steps[axis], 1)
        return steps

    def blocks(self) -> Iterator[Block]:
        """In the order of the result's elements."""
        pairs = list(zip(self.shape, self.steps, strict=True))
        for starts in product(*(range(0, max(size, 1), step) for size, step in pairs)):
            yield tuple(
                slice(i, min(i + step, size)) for i, (size, step) in zip(starts, pairs, strict=True)
            )

    def along(self, axis: int, values: Any) -> Any:
        """One axis's values, shaped to broadcast against the others."""
        return values[tuple(slice(None) if d == axis else None for d in range(len(self.shape)))]

    def arrays(self, block: Block) -> list[Any]:
        """Each column's part of a block."""
        return [
            self.along(column.axis, column.values[block[column.axis]]) for column in self.columns
        ]


def _own_labels(values: Any, name: str) -> Labels:
    """The index of a Series, or of a DataArray's one dimension."""
    if not is_labelled(values):
        return labels_of(values, name)
    dim = values.dims[0]
    if dim not in values.coords:
        return ()
    return (AxisLabels(-1, index_of(values, dim), name),)


def _levels(index: Any, axis: int, dim: str) -> list[Column]:
    levels = []
    for i, name in enumerate(index.names):
        if name in (None, dim):
            name = f"{dim}_level_{i}" if index.nlevels > 1 else f"{dim}_label"
        levels.append(Column(str(name), axis, np.asarray(index.get_level_values(i)), None))
    return levels


def _is_numeric(item: Any) -> bool:
    if isinstance(item, numbers.Number | np.bool_ | np.ndarray):
        return True
    if isinstance(item, list | tuple):
        return all(map(_is_numeric, item))
    return is_quantity(item) or is_a(item, "pandas.api.typing", "NAType")


def _vector(name: str, given: Any) -> tuple[Any, ...]:
    column = _column(name, 0, given) if np.ndim(given) == 1 else None
    if column is None or column.unit is not None:
        raise BeamError(f"{name} is a vector, and must be one list of bare numbers: {_ITEMWISE}")
    return tuple(column.values.tolist())


def _column(name: Any, axis: int, given: Any) -> Column:
    if not isinstance(name, str):
        raise TypeError(f"a parameter's name must be a string, not {name!r}")
    if isinstance(given, list | tuple) and not all(map(_is_numeric, given)):
        words = all(isinstance(item, str) for item in given)
        values = np.array(given) if words else np.fromiter(given, object)  # each stays what it is
        return Column(name, axis, values, None)
    values, unit = parts(standard(given, name))
    array = np.asarray(values)
    if array.ndim != 1:
        raise BeamError(f"{name} must be a list of values, not an array of shape {array.shape}")
    return Column(name, axis, array, unit, given.attrs.get("units") if is_labelled(given) else None)
