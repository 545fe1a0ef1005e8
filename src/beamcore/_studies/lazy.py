"""A sweep as dask arrays."""

from functools import partial
from typing import Any

import numpy as np

from beamcore._runtime.settings import LENIENT, config
from beamcore._studies.evaluation import Evaluator
from beamcore._studies.grid import Grid
from beamcore._studies.reduction import PARTIAL, Reduction


def _task(
    evaluate: Evaluator,
    reduction: Reduction | None,
    lenient: bool,
    layout: np.dtype[Any],
    *arrays: Any,
) -> Any:
    """One block's outputs as the fields of one array. The columns precede the axes' indices."""
    columns, indices = arrays[: len(evaluate.columns)], arrays[len(evaluate.columns) :]
    # The scheduler already has a task on every core.
    with config(threads=1, invalid="nan" if lenient else None):
        outputs = evaluate(columns)
    if reduction:
        starts = [int(index.flat[0]) for index in indices]
        outputs = {name: reduction.of_block(values, starts) for name, values in outputs.items()}
    block = np.empty(next(iter(outputs.values())).shape, layout)
    for name, values in outputs.items():
        np.copyto(block[name], values, casting="safe")
    return block


def _field(name: str, block: Any) -> Any:
    return block[name].copy()


def lazy_results(evaluate: Evaluator, grid: Grid, reduction: Reduction | None) -> dict[str, Any]:
    """Each output, or its partial results. One point is evaluated now, to learn their names."""
    try:
        import dask.array
    except ImportError:
        raise ImportError('lazy=True needs dask: pip install "dask[array]"') from None
    da: Any = dask.array
    probe = evaluate(grid.arrays((slice(1),) * len(grid.shape)))
    kinds = {name: {"b": bool, "c": complex}.get(v.dtype.kind, float) for name, v in probe.items()}
    layout = np.dtype([(name, PARTIAL if reduction else kind) for name, kind in kinds.items()])
    arrays = [
        grid.along(column.axis, da.from_array(column.values.copy(), grid.steps[column.axis]))
        for column in grid.columns
    ]
    indices = [da.arange(n, chunks=step) for n, step in zip(grid.shape, grid.steps, strict=True)]
    reduced = reduction.axes if reduction else ()
    blocks = da.map_blocks(
        partial(_task, evaluate, reduction, LENIENT.get(), layout),
        *arrays,
        *(grid.along(axis, index) for axis, index in enumerate(indices)),
        chunks=[
            (1,) * i.npartitions if d in reduced else i.chunks[0] for d, i in enumerate(indices)
        ],
        meta=np.empty((0,) * len(indices), layout),
        token="sweep",
    )
    results = {}
    for name in probe:
        meta = np.empty((0,) * blocks.ndim, layout[name])
        results[name] = field = blocks.map_blocks(partial(_field, name), meta=meta)
        if reduction:
            merge = reduction.merged_along
            # The axes are dropped afterwards: older dask cannot reduce records to a scalar.
            kept = da.reduction(field, merge, merge, reduced, True, PARTIAL, meta=meta)
            results[name] = kept.squeeze(reduced)
    return results
