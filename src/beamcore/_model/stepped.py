"""A property that changes in steps along the beam."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from beamcore._model.cross_section import CrossSection
from beamcore._model.parts import Part, listed
from beamcore._model.records import ABSENT, ProfileRecord
from beamcore._runtime.context import Context
from beamcore._runtime.convert import is_labelled, is_quantity
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.errors import BeamError, UnitError
from beamcore._runtime.traverse import detached
from beamcore._runtime.types import Held, Number, Result

UNITS = {"EI": "N*m**2", "kGA": "N", "mass": "kg/m"}
_SUBJECT = "each value of a Stepped EI, kGA or mass"


class Stepped(Part):
    """`values` from left to right, changing at the positions `at`, which are one fewer.

    The values are of `EI`, `kGA` or `mass`, or are sections. Without `at` there is one for each
    span of a `Beam.continuous`.
    """

    __slots__ = ("_at", "_unit", "_values")
    _positional = ("values",)
    _keywords = ("at",)

    def __init__(self, values: Iterable[Any], at: Iterable[Number] | None = None) -> None:
        self._context = context = Context()
        items = listed(values, "values")
        if not items:
            raise BeamError("values is empty: Stepped needs at least one")
        self._unit = _unit_of(items)
        if all(isinstance(item, CrossSection) for item in items):
            self._values = tuple(items)
        else:
            self._values = tuple(
                context.positive(item, f"values[{i}]", self._unit, _SUBJECT)
                for i, item in enumerate(items)
            )
        self._at = None
        if at is not None:
            self._at = tuple(
                context.position(x, f"at[{i}]") for i, x in enumerate(listed(at, "at"))
            )
            if len(self._at) != len(items) - 1:
                raise BeamError(
                    f"at lists the changes, so {len(items)} values need {len(items) - 1} "
                    f"positions, not {len(self._at)}"
                )

    @property
    def values(self) -> tuple[Any, ...]:
        """From left to right."""
        return tuple(exposed(value, self._context, self._unit) for value in self._values)

    @property
    def at(self) -> tuple[Result, ...] | None:
        """Where the value changes."""
        if self._at is None:
            return None
        return tuple(exposed(x, self._context, "m") for x in self._at)

    def _on(
        self, length: Held, joints: list[Held] | None, context: Context, name: str
    ) -> "Stepped":
        """This, checked against a beam whose spans meet at `joints`."""
        context.merge(self._context)
        count = len(self._values)
        if self._at is None:
            if joints is None and count > 1:
                raise BeamError(f"{name} is Stepped without at: list where its value changes")
            if joints is not None and count != len(joints) + 1:
                raise BeamError(f"{name} has {count} values for {len(joints) + 1} spans")
            own = Context(self._context)
            own.foreign, own.dual = context.foreign, context.dual
            return self._replace(_at=tuple(joints or ()), _context=own)
        for i, x in enumerate(self._at):
            context.on_beam(x, length, f"{name}.at[{i}]")
            if i:
                names = f"{name}.at[{i - 1}]", f"{name}.at[{i}]"
                context.in_order(self._at[i - 1], x, length, *names)
        return self


# What may be given for a property of the beam.
Property: TypeAlias = Number | Stepped


def _unit_of(items: list[Any]) -> str:
    """Which property the quantities among the items belong to; "" for bare numbers."""
    for item in items:
        item = item.data if is_labelled(item) else item
        if is_quantity(item):
            for unit in UNITS.values():
                if item.is_compatible_with(unit):
                    return unit
            raise UnitError(f"values is in {item.units}, which suits none of EI, kGA and mass")
    return ""


def take_property(
    value: Any, name: str, length: Held, joints: list[Held] | None, context: Context
) -> Any:
    """What a beam holds for `EI`, `kGA` or `mass`."""
    if not isinstance(value, Stepped):
        if joints is not None and type(value) in (list, tuple) and len(value) == len(joints) + 1:
            raise BeamError(
                f"{name} is a list as long as spans, which is ambiguous: write "
                f"{name}=Stepped([...]) for one value on each span, or "
                f"{name}=np.array([...]) for a batch of beams"
            )
        return context.positive(value, name, UNITS[name])
    if isinstance(value._values[0], CrossSection):
        raise TypeError(f"{name} must be Stepped numbers, not sections")
    if not value._unit:
        context.take(2.0, name, UNITS[name])  # as any bare number would, this rules out quantities
    elif value._unit != UNITS[name]:
        raise UnitError(f"{name} must be in units like {UNITS[name]}, not {value._unit}")
    return detached(value)[0]._on(length, joints, context, name)


def profile(value: Held | Stepped | None) -> ProfileRecord:
    """How the kernels are told of a property."""
    if value is None:
        return ABSENT
    if isinstance(value, Stepped):
        return ProfileRecord(list(value._values), list(value._at or ()))
    return ProfileRecord([value], [])
