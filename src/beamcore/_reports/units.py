"""The units in which a table or figure shows each quantity."""

import math
import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, Self, TypeAlias

from beamcore._runtime.context import Context
from beamcore._runtime.errors import BeamError, UnitError
from beamcore._runtime.given import GivenUnit

# What may be given for `units`.
UnitChoice: TypeAlias = str | Mapping[str, Any] | None

_SYSTEMS = {name: tuple(name.split("-")) for name in ("kN-m", "N-m", "N-mm", "kip-ft", "kip-in")}
# The powers of force and of length in each quantity.
_POWERS = {
    "x": (0, 1),
    "shear": (1, 0),
    "moment": (1, 1),
    "slope": (0, 0),
    "deflection": (0, 1),
    "rotation": (0, 0),
    "curvature": (0, -1),
    "stress": (1, -2),
    "strain": (0, 0),
    "reaction": (1, 0),
    "reaction_moment": (1, 1),
    "load": (1, -1),
}
_FOLLOWS = {"reaction": "shear", "reaction_moment": "moment", "rotation": "slope"}
_BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s"}
_FORCES = ("N", "kN", "MN", "lbf", "kip", "kgf", "tf")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


class Unit(NamedTuple):
    """A name that Pint can read, or none, and what held numbers are divided by to be in it."""

    name: str = ""
    size: float = 1.0

    @property
    def symbol(self) -> str:
        """As it is printed: kN·m²."""
        raised = re.sub(r"\s*\*\*\s*(-?\d+)", lambda power: power[1].translate(_RAISED), self.name)
        return raised.replace(" * ", "·").replace("*", "·").replace(" / ", "/")

    def heading(self, title: str) -> str:
        """The title of a column or axis that is in this unit."""
        return f"{title} ({self.symbol})" if self.name else title

    def after(self, number: str) -> str:
        """A number that is in this unit."""
        return f"{number} {self.symbol}".rstrip()

    def to_the(self, power: int) -> "Unit":
        """A power of this."""
        return _product((self, power))

    def per(self, other: "Unit") -> "Unit":
        """This over another."""
        name = f"{self.name}/{_grouped(other.name)}" if self.name and other.name else ""
        return Unit(name, self.size / other.size)


class Given(NamedTuple):
    """What a result remembers of the units of its inputs. Bare numbers have no registry."""

    registry: Any = None
    length: GivenUnit | None = None
    load: GivenUnit | None = None

    @classmethod
    def of(cls, context: Context) -> Self:
        """Those of an object's numbers."""
        return cls(context.registry, context.length_unit, context.load_unit)


class Units:
    """A choice of units, applied to SI numbers if quantities were given, and else only named.

    A dict may name quantities, and the `columns` of the table that is being made.
    """

    def __init__(self, choice: UnitChoice, given: Given, columns: Collection[str] = ()) -> None:
        self._registry = given.registry
        self._force = self._length = Unit()
        self._named: dict[str, Any] = {}
        self._as_given: dict[tuple[int, int], Unit] = {}
        if isinstance(choice, str):
            if choice not in _SYSTEMS:
                systems = ", ".join(map(repr, _SYSTEMS))
                raise BeamError(f"units must be a dict, or one of {systems}: units = {choice!r}")
            self._force, self._length = map(self._unit, _SYSTEMS[choice])
            return
        if not isinstance(choice, Mapping | None):
            raise TypeError(f"units must be a string or a dict, not {type(choice).__name__}")
        self._named = dict(choice or {})
        for key in self._named:
            if key not in _POWERS and key not in columns:
                raise BeamError(
                    f"units names {key!r}, which is no column, nor any of {', '.join(_POWERS)}"
                )
        if self._registry is not None:
            self._follow(given)
        for quantity in self._named.keys() & _POWERS.keys():
            self.of(quantity)  # refuse a wrong one even where it is not shown

    def of(self, quantity: str, column: str = "") -> Unit:
        """The unit of a quantity, or of one column that holds it."""
        for key in (column, quantity, _FOLLOWS.get(quantity)):
            if key in self._named:
                return self._chosen(key, _POWERS[quantity])
        if quantity in ("slope", "rotation"):
            return Unit("rad" if self._length.name else "")
        if quantity == "load" and self._named.keys() & {"shear", "x"}:
            return self.of("shear").per(self.of("x"))
        return self.derived(*_POWERS[quantity])

    def derived(self, force: int, length: int) -> Unit:
        """A product of powers of the units of force and length."""
        if (force, length) in self._as_given:
            return self._as_given[force, length]
        return _product((self._force, force), (self._length, length))

    def like(self, quantity: Any) -> Unit:
        """The unit for a Pint quantity: a product of forces, masses and lengths."""
        mass, length, time = (quantity.dimensionality.get(base, 0) for base in _BASES)
        if time:
            return self.derived(mass, length - mass)
        return _product((self.mass, mass), (self._length, length))

    @property
    def mass(self) -> Unit:
        """For bare numbers, the one that is consistent with the force, the length and seconds."""
        force, length = self._force.name, self._length.name
        if self._registry is not None:
            return self._unit("lb" if force in ("lbf", "kip") else "kg")
        if not force:
            return Unit()
        metric = {("N", "m"): "kg", ("kN", "m"): "t", ("N", "mm"): "t"}
        return Unit(metric.get((force, length), f"{force}*s**2/{length}"))

    @property
    def inertia(self) -> Unit:
        """That of a point mass."""
        return _product((self.mass, 1), (self._length, 2))

    def _unit(self, name: str) -> Unit:
        if self._registry is None:
            return Unit(name)
        one = self._registry.Quantity(1.0, name)
        si = "*".join(f"{_BASES[base]}**{power}" for base, power in one.dimensionality.items())
        return Unit(name, float(one.m_as(si)))

    def _chosen(self, key: str, powers: tuple[int, int]) -> Unit:
        unit = self._named[key]
        if not isinstance(unit, str):
            if not hasattr(unit, "dimensionality") or hasattr(unit, "magnitude"):
                raise TypeError(f"units[{key!r}] must be a unit's name, not {type(unit).__name__}")
            unit = f"{unit:~C}"
        if self._registry is None:
            return Unit(unit)
        si = _product((Unit("N"), powers[0]), (Unit("m"), powers[1])).name
        try:
            fits = self._registry.Unit(unit).is_compatible_with(si)
        except Exception as problem:  # Pint's parser raises many kinds
            raise UnitError(f"units[{key!r}] = {unit!r} is not a unit that Pint knows") from problem
        if not fits:
            raise UnitError(f"units[{key!r}] must be a unit like {si or 'rad'}, not {unit!r}")
        return self._unit(unit)

    def _from_powers(self, given: GivenUnit) -> Unit:
        unit = _product(*((Unit(self._registry.get_symbol(name)), n) for name, n in given))
        return self._unit(unit.name)

    def _is_like(self, unit: Unit, si: str) -> bool:
        return bool(self._registry.Unit(unit.name).is_compatible_with(si))

    def _follow(self, given: Given) -> None:
        """Take the units of the inputs."""
        self._length = self._from_powers(given.length or (("meter", 1),))
        self._force = self._unit("lbf" if self._length.name in ("ft", "in") else "N")
        if given.load is None:
            return
        load = self._from_powers(given.load)
        power = next(n for n in (0, -1, 1) if self._is_like(load, f"N*m**{n}"))
        factors = [self._from_powers(((name, 1),)) for name, n in given.load if n == 1]
        force = next((factor for factor in factors if self._is_like(factor, "N")), None)
        if force is not None:
            self._force, self._as_given = force, {(1, power): load}
            return
        # No factor is a force, as in kPa·m. Find the force that it implies: here kN.
        known = [self._unit(name) for name in _FORCES]
        for length in (self._length.size, 1.0, 0.3048, 0.0254):
            for force in known:
                if math.isclose(force.size * length**power, load.size):
                    self._force = force
                    return


def _grouped(name: str) -> str:
    return f"({name})" if re.search(r"[*/· ]", name) else name


def _product(*powers: tuple[Unit, float]) -> Unit:
    """It has no name unless each factor has one."""
    powers = tuple((unit, n) for unit, n in powers if n)
    size = math.prod(unit.size**n for unit, n in powers)
    if not powers or not all(unit.name for unit, _ in powers):
        return Unit("", size)
    terms = [
        (u.name if n == 1 else _grouped(u.name) + (f"**{abs(n):g}" if n != -1 else ""), n)
        for u, n in powers
    ]
    above = "*".join(term for term, n in terms if n > 0) or "1"
    return Unit("/".join([above, *(term for term, n in terms if n < 0)]), size)
