"""The unit in which a quantity was given, which tables and figures use by default."""

from typing import Any, TypeAlias

from beamcore._runtime.convert import is_labelled, is_quantity

# Pint's names and their powers. Unlike a Pint unit, this pickles without its registry.
GivenUnit: TypeAlias = tuple[tuple[str, float], ...]
_LOAD_UNITS = ("N", "N/m", "N*m")
_STIFFNESSES = ("k", "k_rot", "kGA", "axial")


def given_unit(value: Any) -> GivenUnit | None:
    """That of a quantity, or of the first one in a list."""
    if isinstance(value, list | tuple):
        return next(filter(None, map(given_unit, value)), None)
    if is_labelled(value):
        value = value.data
    elif hasattr(getattr(value, "dtype", None), "units"):  # a column of pint-pandas
        value = 1.0 * value.dtype.units
    return tuple(value.unit_items()) if is_quantity(value) else None


def is_load(name: str, unit: str) -> bool:
    """Whether a parameter of this name and SI unit is the size of a load."""
    if name.startswith("values"):  # of a profile, which is a load only if it is one per length
        return unit == "N/m"
    return unit in _LOAD_UNITS and name.rpartition(".")[2] not in _STIFFNESSES
