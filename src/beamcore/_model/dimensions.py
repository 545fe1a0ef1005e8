"""The dimension of a profile, as its powers of metres, kilograms and seconds."""

from typing import Any, TypeAlias

from beamcore._runtime.containers import PLAIN_ITEMS, parts, standard
from beamcore._runtime.errors import UnitError

Dimension: TypeAlias = tuple[float, ...]
BARE: Dimension = (0, 0, 0)
DIMENSIONS: dict[str, Dimension] = {
    "": BARE,
    "1/m": (-1, 0, 0),
    "m": (1, 0, 0),
    "m**2": (2, 0, 0),
    "m**3": (3, 0, 0),
    "m**4": (4, 0, 0),
    "kg/m": (-1, 1, 0),
    "kg*m": (1, 1, 0),
    "kg/m**3": (-3, 1, 0),
    "N": (1, 1, -2),
    "N/m": (0, 1, -2),
    "N/m**2": (-1, 1, -2),
    "N*m**2": (3, 1, -2),
}
_UNITS = {dimension: unit for unit, dimension in DIMENSIONS.items()}
_BASES = {"[length]": "m", "[mass]": "kg", "[time]": "s"}


def unit_of(dimension: Dimension) -> str:
    """Its SI unit."""
    if dimension in _UNITS:
        return _UNITS[dimension]
    return "*".join(f"{u}**{n}" for u, n in zip(_BASES.values(), dimension, strict=True) if n)


def dimension_of(value: Any, name: str) -> Dimension:
    """That of a quantity, or of the first among some items."""
    if type(value) in (list, tuple):
        return next((found for item in value if any(found := dimension_of(item, name))), BARE)
    unit = None if type(value) in PLAIN_ITEMS else parts(standard(value, name))[1]
    if unit is None:
        return BARE
    powers = dict(unit.dimensionality)
    if not powers.keys() <= _BASES.keys():
        raise UnitError(f"{name} is in {unit}, but a profile knows only length, mass and time")
    return tuple(powers.get(base, 0) for base in _BASES)
