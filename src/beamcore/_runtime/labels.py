"""The labels of pandas inputs. Arrays are paired by position, so their labels must not disagree."""

import os
import sys
import warnings
from typing import Any, NamedTuple

import numpy as np

from beamcore._runtime.containers import PLAIN_ITEMS, is_a, parts
from beamcore._runtime.errors import BeamError

ALONG = 0  # in place of an axis of the batch, for a list of things along the beam
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class AxisLabels(NamedTuple):
    """The pandas Index along one axis of a batch, and the parameter that came with it."""

    axis: int  # -1 is the last; or ALONG
    labels: Any
    name: str


Labels = tuple[AxisLabels, ...]


def labels_of(value: Any, name: str) -> Labels:
    """Those of a Series, a DataFrame or a list of them."""
    if "pandas" not in sys.modules:
        return ()
    if is_a(value, "pandas", "Series") or is_a(value, "pandas", "DataFrame"):
        return tuple(AxisLabels(i - value.ndim, axis, name) for i, axis in enumerate(value.axes))
    found: Labels = ()
    if isinstance(value, list | tuple) and not set(map(type, value)) <= PLAIN_ITEMS:
        for i, item in enumerate(value):
            found = paired(found, labels_of(item, f"{name}[{i}]"))
    return found


def labels_along(values: Any, name: str) -> Labels:
    """Those of a Series that is given for a plural parameter."""
    return (AxisLabels(ALONG, values.index, name),) if is_a(values, "pandas", "Series") else ()


def of_batch(known: Labels) -> Labels:
    """Those that belong to its axes."""
    return tuple(each for each in known if each.axis != ALONG)


def index_of(array: Any, dim: Any) -> Any:
    """The pandas Index of a DataArray's coordinate, without the unit that it may have."""
    index = array.xindexes.get(dim)
    if is_a(index, "xarray.indexes", "PandasIndex"):
        return index.to_pandas_index()
    return sys.modules["pandas"].Index(parts(array[dim].data)[0], name=dim)


def paired(known: Labels, new: Labels) -> Labels:
    """Both, each distinct Index once. Refuses a reordering, and warns of any other difference."""
    before = known
    for one in new:
        rivals = [other for other in before if other.axis == one.axis]
        if any(_same(one.labels, other.labels) for other in rivals):
            continue
        for other in rivals:
            require_same_order(other, one)
        sizes = {len(each.labels) for each in (one, *rivals)}
        # Other sizes are refused, for not broadcasting. Lists along the beam may be of anything.
        if rivals and len(sizes - {1}) < 2 and one.axis != ALONG:
            warn(
                f"{rivals[0].name} and {one.name} have different labels, but are paired by "
                "position: align them, or pass .to_numpy() if that is meant"
            )
        known += (one,)
    return known


def require_same_order(first: AxisLabels, second: AxisLabels) -> None:
    """Refuse two lists of the same labels in different orders."""
    a, b = first.labels, second.labels
    if len(a) == len(b) and not _same(a, b) and _among(a, b) and _among(b, a):
        raise BeamError(
            f"{first.name} and {second.name} have the same labels in different orders, and would "
            "be paired by position: reindex one like the other"
        )


def picked(known: Labels, shape: tuple[int, ...], index: Any) -> Labels:
    """The labels that are left when a batch of this shape is indexed."""
    kept = []
    for axis, labels, name in of_batch(known):
        positions = np.arange(len(labels)).reshape(-1, *(1,) * (-1 - axis))
        chosen = np.broadcast_to(positions, shape)[index]
        lines = [
            np.moveaxis(chosen, d, 0)[(slice(None), *(0,) * (chosen.ndim - 1))]
            for d in range(chosen.ndim if chosen.size else 0)
        ]
        along = [d for d, line in enumerate(lines) if np.ptp(line) or len(shape) == len(lines) == 1]
        if len(along) == 1:
            kept.append(AxisLabels(along[0] - chosen.ndim, labels[lines[along[0]]], name))
    return tuple(kept)


def counts_rows(each: AxisLabels) -> bool:
    """Whether they are pandas' default labels: 0, 1, 2 and so on."""
    return _same(sys.modules["pandas"].RangeIndex(len(each.labels)), each.labels)


def _same(a: Any, b: Any) -> bool:
    return a is b or bool(a.equals(b))


def _among(a: Any, b: Any) -> bool:
    return bool(a.to_flat_index().isin(b.to_flat_index()).all())


def warn(message: str) -> None:
    """Warn at the caller's own line, however deep in the library this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
