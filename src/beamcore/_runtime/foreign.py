"""Running a computation on plain arrays when its subject holds xarray or dask ones."""

import math
import sys
from collections.abc import Callable, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

import numpy as np

from beamcore._runtime.borrow import require_unchanged
from beamcore._runtime.containers import is_labelled, is_lazy, standard
from beamcore._runtime.context import Context
from beamcore._runtime.convert import held_array
from beamcore._runtime.errors import BeamError
from beamcore._runtime.labels import (
    AxisLabels,
    counts_rows,
    index_of,
    of_batch,
    paired,
    picked,
    require_same_order,
)
from beamcore._runtime.settings import config
from beamcore._runtime.traverse import Placeholder, arrays_in, common_shape, transform
from beamcore._runtime.types import Output

Computation = Callable[..., tuple[Any, ...]]
_KNOW_SIZES = "call compute_chunk_sizes() on each first"


def make_plain(context: Context) -> None:
    """Mark a copy of a context as free of units, labels and laziness."""
    context.foreign = False
    context.registry = context.bare = None
    context.labels = ()


def labelled_batch(arrays: Sequence[Any]) -> list[Any]:
    """The arrays as DataArrays that agree on their coordinates.

    An array without labels is accepted where its axes can mean only one thing.
    """
    import xarray as xr

    orders = {array.dims: array.shape for array in arrays if is_labelled(array) and array.ndim}
    named = []
    for array in arrays:
        if not is_labelled(array):
            dims, shape = next(iter(orders.items()), ((), ()))
            fits = array.ndim <= len(dims) and shape[len(dims) - array.ndim :] == array.shape
            if array.ndim and (len(orders) != 1 or not fits):
                raise BeamError(
                    f"an array of shape {array.shape} has no dimension names, but others have: "
                    "make it a DataArray too"
                )
            array = xr.DataArray(array, dims=dims[len(dims) - array.ndim :])
        named.append(array)
    try:
        return list(xr.align(*named, join="exact", copy=False))
    except ValueError as problem:
        raise BeamError(f"the labelled arrays do not agree: {problem}") from None


def _on_blocks(
    function: Computation, stencil: tuple[Any, ...], outputs: Sequence[Output], *blocks: Any
) -> list[Any]:
    """Put plain arrays in the places of the foreign ones. Own axes come last."""
    numbers = [held_array(np.asarray(standard(block, "a chunk"))) for block in blocks]
    results = function(*transform(stencil, lambda place: numbers[place.index]))
    shape = common_shape(np.shape(block) for block in blocks)
    arranged = []
    for result, output in zip(results, outputs, strict=True):
        result = np.moveaxis(result, 0, -1) if output.first else np.asarray(result)
        wanted = shape + result.shape[-1:] if output.axis else shape
        arranged.append(result if result.shape == wanted else np.broadcast_to(result, wanted))
    return arranged


def _on_worker(
    apply: Callable[..., list[Any]],
    outputs: Sequence[Output],
    unknown: Sequence[tuple[int, list[int]]],
    *blocks: Any,
) -> list[Any]:
    """`unknown` lists each axis of unknown length, with the arrays that run along it."""
    for axis, along in unknown:
        if len({blocks[i].shape[axis] for i in along}) > 1:
            raise BeamError(f"dask arrays of unknown length differ in their chunks: {_KNOW_SIZES}")
    with config(threads=1):  # the scheduler already has a task on every core
        results = apply(*blocks)
    for i, output in enumerate(outputs):
        if output.axis and results[i].shape[-1] < output.size:
            widths = [(0, 0)] * (results[i].ndim - 1) + [(0, output.size - results[i].shape[-1])]
            edge = output.repeats and results[i].shape[-1]
            fill: Any = {"mode": "edge"} if edge else {"constant_values": np.nan}
            results[i] = np.pad(results[i], widths, **fill)
    return results


def _unknown_axes(arrays: Sequence[Any]) -> list[tuple[int, list[int]]]:
    """Arrays of unknown length, as from `x[x > 0]`, can be paired only chunk by chunk."""
    unknown = []
    for axis in range(arrays[0].ndim):
        along = [i for i, array in enumerate(arrays) if array.shape[axis] != 1]
        kinds = {(math.isnan(arrays[i].shape[axis]), arrays[i].numblocks[axis]) for i in along}
        if any(is_unknown for is_unknown, _ in kinds):
            if len(kinds) > 1:
                raise BeamError(f"a dask array of unknown length cannot be paired: {_KNOW_SIZES}")
            unknown.append((axis, along))
    return unknown


def _on_arrays(
    apply: Callable[..., list[Any]], outputs: Sequence[Output], dtype: type, *arrays: Any
) -> list[Any]:
    if not any(map(is_lazy, arrays)):
        return apply(*arrays)
    import dask.array

    da: Any = dask.array
    ndim = len(common_shape(array.shape for array in arrays))
    arrays = tuple(da.asarray(a)[(None,) * (ndim - a.ndim)] for a in arrays)
    unknown, axes = _unknown_axes(arrays), tuple(range(ndim))
    lengths = {axis: arrays[along[0]].chunks[axis] for axis, along in unknown}
    # Along such an axis every chunk passes for one of size 2, which aligns with its like.
    arrays = tuple(
        _with_chunks(a, {axis: (2,) * a.numblocks[axis] for axis in lengths if a.shape[axis] != 1})
        for a in arrays
    )
    together = da.blockwise(
        partial(_on_worker, apply, outputs, unknown),
        axes,
        *[item for array in arrays for item in (array, axes)],
        meta=np.empty((0,) * ndim, dtype),
        token="beamcore",
    )
    results = []
    for i, output in enumerate(outputs):
        own = {ndim: output.size} if output.axis else {}
        meta: Any = np.empty((0,) * (ndim + len(own)), dtype)
        result = da.blockwise(itemgetter(i), (*axes, *own), together, axes, new_axes=own, meta=meta)
        results.append(_with_chunks(result, lengths))
    return results


def _with_chunks(array: Any, sizes: dict[int, tuple[float, ...]]) -> Any:
    """The same graph, said to have other sizes of chunks along some axes."""
    if not sizes:
        return array
    chunks = tuple(sizes.get(axis, own) for axis, own in enumerate(array.chunks))
    return sys.modules["dask.array"].Array(array.dask, array.name, chunks, meta=array._meta)


def compute_foreign(
    function: Computation, subject: tuple[Any, ...], context: Context, outputs: Sequence[Output]
) -> list[Any]:
    """`function(*subject)`, with results as labelled or as lazy as the subject's arrays."""
    arrays = _unchanged_arrays((context, subject))  # in the order that the batch itself has
    places = {id(array): Placeholder(i) for i, array in enumerate(arrays)}

    def amend(copy: Context) -> None:
        make_plain(copy)
        copy.lenient |= context.lenient

    stencil = transform(subject, lambda array: places[id(array)], amend)
    on_blocks = partial(_on_blocks, function, stencil, outputs)
    apply = partial(_on_arrays, on_blocks, outputs, complex if context.dual else float)
    if not any(map(is_labelled, arrays)):
        return [
            np.moveaxis(result, -1, 0) if output.first else result
            for result, output in zip(apply(*arrays), outputs, strict=True)
        ]
    import xarray as xr

    named = labelled_batch(arrays)
    dims = list(dict.fromkeys(dim for array in named for dim in array.dims))
    _pair_with_coordinates(context, arrays)
    coords = xr.merge(
        [array.coords.to_dataset() for array in named], compat="minimal", join="exact"
    ).coords
    results = []
    blocks = [array.variable.set_dims(dims).data for array in named]
    for data, output in zip(apply(*blocks), outputs, strict=True):
        axis = output.axis
        while axis in dims:
            axis = f"{axis}_"
        result = xr.DataArray(data, coords, [*dims, axis] if axis else dims)
        result.name = None
        results.append(result.transpose(axis, ...) if output.first else result)
    return results


def _pair_with_coordinates(context: Context, arrays: Sequence[Any]) -> None:
    """A pandas input takes the last axes of the DataArrays, whose labels it must respect."""
    for each in of_batch(context.labels):
        for array in arrays:
            dim = array.dims[each.axis] if is_labelled(array) and array.ndim >= -each.axis else None
            if dim is not None and dim in array.coords:
                coordinate = AxisLabels(each.axis, index_of(array, dim), f"the coordinate {dim}")
                require_same_order(each, coordinate)
                if not counts_rows(each):
                    paired((each,), (coordinate,))
                break


def _unchanged_arrays(subject: object) -> list[Any]:
    """An object's arrays, checked before anything copies them."""
    arrays = arrays_in(subject)
    for array in arrays:
        require_unchanged(array)
    return arrays


def batch_shape(subject: object) -> tuple[int, ...]:
    """The shape to which all of an object's arrays broadcast."""
    arrays = arrays_in(subject)
    if any(map(is_labelled, arrays)):
        sizes = {dim: n for array in labelled_batch(arrays) for dim, n in array.sizes.items()}
        return tuple(sizes.values())
    return common_shape(array.shape for array in arrays)


def pick(subject: Any, index: Any) -> Any:
    """The samples of a batch at a NumPy index, or for labelled arrays at an xarray one."""
    arrays, shape = _unchanged_arrays(subject), None
    if any(map(is_labelled, arrays)):
        import xarray as xr

        chosen = [array[index] for array in xr.broadcast(*labelled_batch(arrays))]
    else:
        shape = common_shape(array.shape for array in arrays)
        whole = [np.broadcast_to(array, shape) for array in arrays or [0.0]]
        chosen = [array[index] for array in whole]
        if not arrays and np.ndim(chosen[0]):
            raise IndexError("this is one beam, not a batch")
    lazy = [is_lazy(array.data if is_labelled(array) else array) for array in chosen]
    foreign = any(lazy) or any(is_labelled(array) and array.ndim for array in chosen)
    if not foreign:
        chosen = [held_array(np.asarray(array)) for array in chosen]
    replacement = dict(zip(map(id, arrays), chosen, strict=False))

    def amend(context: Context) -> None:
        context.foreign = foreign
        context.labels = picked(context.labels, shape, index) if shape else ()

    return transform(subject, lambda array: replacement[id(array)], amend)
