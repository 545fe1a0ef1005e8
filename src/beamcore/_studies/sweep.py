"""Running a design function over a grid or a table of samples."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from beamcore._compile.compiled import vectors_of
from beamcore._runtime.containers import parts, unit_text
from beamcore._runtime.errors import BeamError
from beamcore._runtime.machine import memory
from beamcore._studies.evaluation import Evaluator, Outputs
from beamcore._studies.grid import SAMPLE, Block, Grid
from beamcore._studies.lazy import lazy_results
from beamcore._studies.reduction import Reduction, place_dtype

if TYPE_CHECKING:
    import xarray as xr


class TooLargeError(BeamError, MemoryError):
    """A sweep whose result would not fit in memory."""


def sweep(
    fn: Callable[..., Any],
    params: Mapping[str, Any] | None = None,
    *,
    samples: Any = None,
    reduce: Literal["max", "min", "mean"] | None = None,
    over: str | Sequence[str] | None = None,
    lazy: bool = False,
    progress: bool | None = None,
) -> "xr.Dataset":
    """`fn(**params)` over every combination of the parameters that are lists or arrays.

    `fn` is called on arrays that broadcast to a million points or more, and returns a dict of
    arrays with one number for each point. The rows of `samples`, a DataFrame or a dict of columns,
    form one more axis, "sample". A vector of a compiled function is held constant.

    `reduce` collapses the axes in `over` (by default all) as the work goes on. "max" and "min"
    also record where each output reached it, as `<output>_at_<axis>`. A NaN among the points makes
    their result NaN. With `lazy` the Dataset is backed by dask. `progress` overrides the choice
    to show a bar on long work in a terminal or notebook.
    """
    if not isinstance(lazy, bool) or not isinstance(progress, bool | None):
        raise TypeError("lazy and progress must be True or False")
    kept_whole = reduce is None and not lazy
    grid = Grid({} if params is None else params, samples, kept_whole, vectors_of(fn))
    evaluate = Evaluator(fn, grid)
    if reduce is None and over is not None:
        raise BeamError('over needs reduce: one of "max", "min" and "mean"')
    reduction = None if reduce is None else Reduction(reduce, over, grid)
    if lazy and grid.shape and all(grid.shape):
        results = lazy_results(evaluate, grid, reduction)
    else:
        results = _results(evaluate, grid, reduction, progress)
    return _dataset(results, evaluate.units, grid, reduction)


def _require_room(shape: Sequence[int], point_size: int) -> None:
    size = math.prod(shape) * point_size
    if size > 0.8 * memory():
        raise TooLargeError(
            f"the result, of shape {tuple(shape)}, needs at least {size / 2**30:,.1f} GiB of "
            f'{memory() / 2**30:,.1f} GiB of memory. Use reduce="max", "min" or "mean" with over, '
            "use lazy=True and write to Zarr, or draw fewer points as samples"
        )


def _with_progress(grid: Grid, progress: bool | None) -> Iterator[Block]:
    total = math.prod(grid.shape)
    if progress is False or (progress is None and total <= math.prod(grid.steps)):
        yield from grid.blocks()
        return
    from tqdm.auto import tqdm

    disable, delay = (False, 0) if progress else (None, 1)
    with tqdm(total=total, unit="point", unit_scale=True, disable=disable, delay=delay) as bar:
        for block in grid.blocks():
            yield block
            bar.update(math.prod(part.stop - part.start for part in block))


def _results(
    evaluate: Evaluator, grid: Grid, reduction: Reduction | None, progress: bool | None
) -> Outputs:
    reduced = reduction.axes if reduction else ()
    shape = tuple(1 if axis in reduced else n for axis, n in enumerate(grid.shape))
    point_size = 8 * (3 + len(reduced)) if reduction else 8
    _require_room(shape, point_size)
    results: Outputs = {}
    for block in _with_progress(grid, progress):
        outputs = evaluate(grid.arrays(block))
        if not results:
            _require_room(shape, point_size * len(outputs))
        target: Any = (
            *(slice(None) if axis in reduced else part for axis, part in enumerate(block)),
            ...,
        )
        for name, values in outputs.items():
            if reduction:
                values = reduction.of_block(values, [part.start for part in block])
                if any(block[axis].start for axis in reduced):
                    values = reduction.merged(results[name][target], values)
            if name not in results and values.shape == shape and _is_unshared(values, results):
                results[name] = values
                continue
            if name not in results:
                results[name] = np.empty(shape, values.dtype)
            elif not np.can_cast(values.dtype, results[name].dtype):
                results[name] = results[name].astype(np.result_type(values, results[name]))
            results[name][target] = values
    return {name: values.squeeze(reduced) for name, values in results.items()}


def _is_unshared(values: np.ndarray[Any, Any], results: Outputs) -> bool:
    taken = any(values is result for result in results.values())
    return values.flags.owndata and values.flags.writeable and not taken


def _applied(function: Callable[[Any], Any], array: Any, dtype: Any) -> Any:
    if isinstance(array, np.ndarray):
        return function(array)
    return array.map_blocks(function, meta=np.empty((0,) * array.ndim, dtype))


def _dataset(
    results: Mapping[str, Any], units: Mapping[str, Any], grid: Grid, reduction: Reduction | None
) -> "xr.Dataset":
    import xarray as xr

    def described(dims: Any, values: Any, unit: Any) -> tuple[Any, ...]:
        text = unit if isinstance(unit, str | None) else unit_text(unit)
        return dims, values, {} if text is None else {"units": text}

    reduced = reduction.axes if reduction else ()
    dims = [dim for axis, dim in enumerate(grid.dims) if axis not in reduced]
    coords = {SAMPLE: described(SAMPLE, grid.labels[0].copy(), None)} if SAMPLE in dims[:1] else {}
    shown_units = {}
    for name, axis, values, unit, stated_unit in grid.columns + grid.extra_labels:
        shown_units[name] = stated_unit if unit is None else unit
        if axis not in reduced:
            coords[name] = described(grid.dims[axis], values.copy(), shown_units[name])
    for name, value in grid.constants.items():
        number, unit = parts(value)
        if np.isscalar(number) or (type(number) is np.ndarray and number.dtype.kind != "O"):
            coords[name] = described((), np.array(number), unit)
    variables = {}
    for name, values in results.items():
        if name in coords or name in grid.dims:
            raise BeamError(f"the output {name} has the name of a parameter: rename it")
        if reduction is None:
            variables[name] = described(dims, values, units[name])
            continue
        variables[name] = described(dims, _applied(reduction.value, values, float), units[name])
        for axis in reduced if reduction.kind != "mean" else ():
            extras = {c.name: c.values for c in grid.extra_labels if c.axis == axis}
            for label, labels in {grid.dims[axis]: grid.labels[axis], **extras}.items():
                is_lazy = hasattr(values, "dask")
                labels = labels.copy() if is_lazy else labels  # it is read later
                find = partial(
                    reduction.place, axis=axis, labels=labels, always_room_for_nan=is_lazy
                )
                places = _applied(find, values, place_dtype(labels))
                variables[f"{name}_at_{label}"] = described(dims, places, shown_units.get(label))
    return xr.Dataset(variables, coords)
