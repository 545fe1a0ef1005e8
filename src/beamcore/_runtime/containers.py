"""The one conversion from other libraries' containers to the few that beamcore works with.

Those are NumPy and dask arrays, a Pint quantity of either, and a DataArray of any of the three.
Missing and masked values become NaN, and a unit that cannot be kept is refused. Libraries are
recognised through `sys.modules`, so that none is ever imported for nothing.
"""

import numbers
import sys
from typing import Any, TypeVar

import numpy as np

from beamcore._runtime.errors import BeamError, UnitError
from beamcore._runtime.on_import import on_import

C = TypeVar("C", bound=type)
NUMERIC = "biufc"
PLAIN_ITEMS = frozenset({float, int, np.float64})
_ARRAY_PROTOCOLS = ("__array__", "__array_interface__", "buffer_info")


def is_a(value: object, module: str, name: str) -> bool:
    """Whether it is an instance of a class of a library that may not be loaded."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_labelled(value: object) -> bool:
    """Whether it is an `xarray.DataArray`."""
    return is_a(value, "xarray", "DataArray")


def is_lazy(value: object) -> bool:
    """Whether it is a dask array."""
    return is_a(value, "dask.array", "Array")


def is_quantity(value: object) -> bool:
    """Whether it is a Pint quantity."""
    return is_a(value, "pint.facets.plain", "PlainQuantity")


def column_names(value: Any) -> list[Any] | None:
    """Those of a table of pandas, polars, dask, Arrow or astropy; None for anything else."""
    for attribute in ("column_names", "colnames", "columns"):
        if hasattr(type(value), attribute):
            return list(getattr(value, attribute))
    return None


def outranks_pint(kind: C) -> C:
    """Make `quantity * instance` reach the class's own `__rmul__` with the unit still on it."""

    def register(compat: Any) -> None:
        getattr(compat, "upcast_type_map", {})[f"{kind.__module__}.{kind.__qualname__}"] = kind

    on_import("pint.compat", register)
    return kind


def standard(value: Any, name: str) -> Any:
    """An array or a list in one of the standard containers, with its dtype and unit as they are.

    A scalar, or anything that is no array, is returned as it is.
    """
    if type(value) is np.ndarray:
        return _from_objects(value, name) if value.dtype.kind == "O" else value
    if isinstance(value, list | tuple):
        return _from_items(value, name)
    if is_quantity(value):
        magnitude = standard(value.magnitude, name)
        return value if magnitude is value.magnitude else type(value)(magnitude, value.units)
    if is_a(value, "xarray", "Variable"):
        value = sys.modules["xarray"].DataArray(value)
    if is_labelled(value):
        data = value.data
        return rewrapped(value, standard(data, name))
    if is_a(value, "pandas", "DataFrame"):
        if all(isinstance(dtype, np.dtype) for dtype in value.dtypes):
            return standard(value.to_numpy(), name)
        return _from_items([column for _, column in value.items()], name).T
    if is_a(value, "pandas", "Series") or is_a(value, "pandas", "Index"):
        value = value.to_numpy() if isinstance(value.dtype, np.dtype) else value.array
        return standard(value, name)
    if is_a(value, "pandas.api.extensions", "ExtensionArray"):
        return _from_extension(value, name)
    _refuse_other_units(value, name)
    if is_lazy(value):
        _refuse_other_units(value._meta, name)
        if _is_masked(value._meta) and value.dtype.kind in NUMERIC:
            meta = np.empty(value._meta.shape, np.result_type(value.dtype, np.nan))
            return value.map_blocks(_unmasked, meta=meta)
        return value
    if is_a(value, "pandas.api.typing", "NAType"):
        return np.nan
    if isinstance(value, np.generic | str | bytes | bytearray | type):
        return value
    if is_a(value, "netCDF4", "Variable"):
        value = value[...]  # its __array__ drops the mask
    if _is_masked(value):
        return standard(_unmasked(value), name)
    if isinstance(value, range | memoryview) or any(hasattr(value, p) for p in _ARRAY_PROTOCOLS):
        return _from_other(value, name)
    return value


def parts(value: Any) -> tuple[Any, Any]:
    """The bare numbers of a value in a standard container, and its Pint unit or None."""
    data = value.data if is_labelled(value) else value
    return (data.magnitude, data.units) if is_quantity(data) else (data, None)


def rewrapped(like: Any, numbers: Any, unit: Any = None) -> Any:
    """The reverse of `parts`: numbers with this unit, and the labels of `like` if it has any."""
    data = numbers if unit is None else unit._REGISTRY.Quantity(numbers, unit)
    return like.copy(deep=False, data=data) if is_labelled(like) else data


def unit_text(unit: Any) -> str:
    """A Pint unit as Pint reads it back, whatever format its registry displays."""
    return format(unit, "D")


def _refuse_other_units(value: Any, name: str) -> None:
    """astropy says `unit`; unyt, netCDF4 and others say `units`."""
    if isinstance(value, type) or column_names(value) is not None:
        return
    unit = value.unit if hasattr(type(value), "unit") else getattr(value, "units", None)
    if is_quantity(value):
        raise TypeError(f"{name} is a dask array of quantities: put the array inside the quantity")
    if unit is not None:
        raise TypeError(f"{name} has units of a kind that beamcore cannot check: use Pint")


def _is_masked(value: object) -> bool:
    return is_a(value, "numpy.ma", "MaskedArray") or is_a(value, "astropy.utils.masked", "Masked")


def _unmasked(array: Any) -> Any:
    data = np.asarray(array.unmasked if hasattr(array, "unmasked") else np.ma.getdata(array))
    if data.dtype.kind in NUMERIC:
        return np.where(array.mask, np.nan, data)
    if not np.any(array.mask):
        return data
    if data.dtype.kind in "mM":
        return np.where(array.mask, np.array("NaT", data.dtype), data)
    return np.where(array.mask, np.nan, data.astype(object))


def _from_extension(array: Any, name: str) -> Any:
    if is_a(array, "pint_pandas", "PintArray"):
        return rewrapped(None, standard(array.data, name), array.units)
    if array.dtype.kind in "biuf" and array.isna().any():
        return array.to_numpy(dtype=float, na_value=np.nan)
    return standard(np.asarray(array), name)


def _from_other(value: Any, name: str) -> Any:
    array = np.asanyarray(value)  # what __array__ gives may itself have a mask or a unit
    if type(array) is not np.ndarray and type(array) is not type(value):
        return standard(array, name)
    if array.dtype.kind == "O" and hasattr(value, "null_count"):  # polars and Arrow give None
        array = np.where(np.equal(array, None), np.nan, array)  # type: ignore[call-overload]
    return standard(np.asarray(array), name)


def _is_number(item: object) -> bool:
    return isinstance(item, numbers.Number | np.bool_)


def _from_objects(array: np.ndarray[Any, Any], name: str) -> Any:
    """An array of objects that are all numbers or quantities is an array of numbers."""
    items = []
    for item in array.flat:
        items.append(item if isinstance(item, list | tuple) else standard(item, name))
        bare = parts(items[-1])[0]
        if not _is_number(bare) and getattr(bare, "shape", None) != ():
            return array
    return _stacked(items, name).reshape(array.shape)


def _from_items(items: Any, name: str) -> Any:
    """NumPy would strip units and masks from the items of a list, so look at each kind."""
    if set(map(type, items)) <= PLAIN_ITEMS:
        return _floats_if_vast(np.array(items), name)
    items = [standard(item, name) for item in items]
    if any(is_labelled(item) or is_lazy(parts(item)[0]) for item in items):
        raise TypeError(f"{name} is a list of labelled or lazy arrays: concatenate them")
    if all(_is_number(x) or is_quantity(x) or isinstance(x, np.ndarray) for x in items):
        return _stacked(items, name)
    if len(set(map(type, items))) == 1 and isinstance(items[0], str | np.generic):
        return np.array(items)
    return np.fromiter(items, object, len(items))


def _stacked(items: list[Any], name: str) -> Any:
    """Numbers, arrays and quantities as one array, in the first unit among them."""
    unit = next((item.units for item in items if is_quantity(item)), None)
    if unit is not None:
        items = [_in_unit(item, unit, name) for item in items]
    try:
        array = np.array(items)
    except ValueError:
        raise BeamError(f"{name} is ragged: its items differ in shape") from None
    return rewrapped(None, _floats_if_vast(array, name), unit)


def _in_unit(item: Any, unit: Any, name: str) -> Any:
    if not is_quantity(item):
        if unit.dimensionless:
            return unit._REGISTRY.Quantity(item).m_as(unit)
        if np.any(np.isfinite(item) & (item != 0)):  # 0, NaN and infinity suit any unit
            raise UnitError(f"{name} mixes bare numbers with quantities")
        return item
    if item.dimensionality != unit.dimensionality:
        raise UnitError(f"{name} mixes quantities in {unit} with quantities in {item.units}")
    return item.m_as(unit)


def _floats_if_vast(array: np.ndarray[Any, Any], name: str) -> np.ndarray[Any, Any]:
    """Python's long integers, fractions and decimals come out of `np.array` as objects."""
    if array.dtype.kind != "O" or not all(map(_is_number, array.flat)):
        return array
    try:
        return array.astype(complex if any(isinstance(x, complex) for x in array.flat) else float)
    except OverflowError:
        raise BeamError(f"{name} is too large for a float") from None
