"""From whatever a caller passes to the numbers that objects hold.

A held number is a float, a complex, an array, a `Derived`, or a labelled or lazy array.
"""

import numbers
from typing import Any

import numpy as np

from beamcore._runtime.borrow import borrowed
from beamcore._runtime.containers import NUMERIC, parts, rewrapped, standard
from beamcore._runtime.containers import is_labelled as is_labelled
from beamcore._runtime.containers import is_lazy as is_lazy
from beamcore._runtime.containers import is_quantity as is_quantity
from beamcore._runtime.errors import BeamError, UnitError

COPY_LIMIT = 4096
_FLOAT = np.dtype(float)


def convert(value: Any, name: str, unit: str) -> tuple[Any, Any]:
    """The number to hold, in `unit` if it came with one, and then also its Pint registry."""
    if type(value) is np.ndarray and value.dtype.kind != "O":
        return held_array(value, name), None
    if type(value) is np.float64:
        return float(value), None
    value = standard(value, name)
    number, given = parts(value)
    number = held_number(number, name)
    if given is None:
        return rewrapped(value, number), None
    return rewrapped(value, _in_unit(number, given, unit, name)), given._REGISTRY if unit else None


def held_number(number: Any, name: str) -> Any:
    """What is held for a number or an array that has no unit and no labels."""
    if isinstance(number, np.ndarray | np.generic):
        return held_array(np.asarray(number), name)
    if is_lazy(number):
        _require_numeric(number, name)
        return number.copy()  # of the graph, which assigning to an item would replace
    if not isinstance(number, numbers.Number):
        raise TypeError(f"{name} must be a number or an array, not {type(number).__name__}")
    try:
        return complex(number) if isinstance(number, complex) else float(number)  # type: ignore[arg-type]
    except OverflowError:
        raise BeamError(f"{name} is too large for a float") from None


def held_array(array: np.ndarray[Any, Any], name: str = "") -> Any:
    """A scalar, a copy of a small array, or a large one on loan."""
    dtype = array.dtype
    if dtype is _FLOAT and array.ndim:
        return array.copy() if array.size <= COPY_LIMIT else borrowed(array, name)
    _require_numeric(array, name)
    wanted = complex if dtype.kind == "c" else float
    if array.ndim == 0:
        return wanted(array)
    # The kernels read every other real type where it lies.
    unreadable = dtype != wanted if wanted is complex else dtype.char in "eg"
    if array.size <= COPY_LIMIT or unreadable:
        with np.errstate(over="ignore"):
            return array.astype(wanted, order="C")
    return borrowed(array, name)


def _in_unit(number: Any, given: Any, unit: str, name: str) -> Any:
    quantity = given._REGISTRY.Quantity
    if given.dimensionality != given._REGISTRY.Unit(unit).dimensionality:
        wanted = f"in units like {unit}" if unit else "dimensionless"
        raise UnitError(f"{name} must be {wanted}, but it is in {given}")
    if not quantity(1.0, given)._is_multiplicative:
        raise UnitError(f"{name} is in {given}, which is not a linear unit: convert it")
    factor = float(quantity(1.0, given).m_as(unit))
    if factor == 1:
        return number
    return number * np.float64(factor) if hasattr(number, "dtype") else number * factor


def _require_numeric(array: Any, name: str) -> None:
    if array.dtype.kind in NUMERIC:
        return
    kind = array.dtype
    if kind == "O" and not is_lazy(array):
        odd = (item for item in array.flat if not isinstance(item, numbers.Number | np.ndarray))
        kind = type(next(odd, array)).__name__
    raise TypeError(f"{name} must hold numbers, not {kind}")
