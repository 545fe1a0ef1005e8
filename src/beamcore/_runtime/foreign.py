"""Running a computation on plain arrays when its subject holds xarray or dask ones."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from beamcore._runtime.context import Context
from beamcore._runtime.convert import convert, is_labelled, is_lazy
from beamcore._runtime.errors import BeamError
from beamcore._runtime.settings import config
from beamcore._runtime.traverse import Placeholder, arrays_in, common_shape, transform
from beamcore._runtime.types import Output

Computation = Callable[..., tuple[Any, ...]]


def make_plain(context: Context) -> None:
    """Mark a copy of a context as free of units, labels and laziness."""
    context.foreign = False
    context.registry = context.bare = None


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
    numbers = [convert(np.asanyarray(block), "an array", "")[0] for block in blocks]
    results = function(*transform(stencil, lambda place: numbers[place.index]))
    shape = common_shape(np.shape(block) for block in blocks)
    arranged = []
    for result, output in zip(results, outputs, strict=True):
        result = np.moveaxis(result, 0, -1) if output.first else np.asarray(result)
        wanted = shape + result.shape[-1:] if output.axis else shape
        arranged.append(result if result.shape == wanted else np.broadcast_to(result, wanted))
    return arranged


def _on_worker(apply: Callable[..., list[Any]], outputs: Sequence[Output], *blocks: Any) -> Any:
    with config(threads=1):  # the scheduler already has a task on every core
        results = apply(*blocks)
    for i, output in enumerate(outputs):
        if output.axis and results[i].shape[-1] < output.size:
            widths = [(0, 0)] * (results[i].ndim - 1) + [(0, output.size - results[i].shape[-1])]
            fill: Any = {"mode": "edge"} if output.repeats else {"constant_values": np.nan}
            results[i] = np.pad(results[i], widths, **fill)
    return tuple(results) if len(results) > 1 else results[0]


def _on_arrays(
    apply: Callable[..., list[Any]], outputs: Sequence[Output], dtype: type, *arrays: Any
) -> list[Any]:
    if not any(map(is_lazy, arrays)):
        return apply(*arrays)
    import dask.array

    da: Any = dask.array
    shape = common_shape(array.shape for array in arrays)
    arrays = tuple(da.asarray(a)[(None,) * (len(shape) - a.ndim)] for a in arrays)
    axes = [tuple(range(len(shape)))] * len(arrays)
    _, arrays = da.unify_chunks(*[item for pair in zip(arrays, axes, strict=True) for item in pair])
    own = ",".join(f"(own{i})" if output.axis else "()" for i, output in enumerate(outputs))
    results = da.apply_gufunc(
        partial(_on_worker, apply, outputs),
        f"{','.join(['()'] * len(arrays))}->{own}",
        *arrays,
        output_dtypes=[dtype] * len(outputs) if len(outputs) > 1 else dtype,
        output_sizes={f"own{i}": o.size for i, o in enumerate(outputs) if o.axis},
        allow_rechunk=True,
    )
    return list(results) if len(outputs) > 1 else [results]


def compute_foreign(
    function: Computation, subject: tuple[Any, ...], context: Context, outputs: Sequence[Output]
) -> list[Any]:
    """`function(*subject)`, with results as labelled or as lazy as the subject's arrays."""
    arrays = arrays_in((subject, context))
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


def batch_shape(subject: object) -> tuple[int, ...]:
    """The shape to which all of an object's arrays broadcast."""
    arrays = arrays_in(subject)
    if any(map(is_labelled, arrays)):
        sizes = {dim: n for array in labelled_batch(arrays) for dim, n in array.sizes.items()}
        return tuple(sizes.values())
    return common_shape(array.shape for array in arrays)


def pick(subject: Any, index: Any) -> Any:
    """The samples of a batch at a NumPy index, or for labelled arrays at an xarray one."""
    arrays = arrays_in(subject)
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
        chosen = [convert(np.asarray(array), "an array", "")[0] for array in chosen]
    replacement = dict(zip(map(id, arrays), chosen, strict=False))

    def amend(context: Context) -> None:
        context.foreign = foreign

    return transform(subject, lambda array: replacement[id(array)], amend)
