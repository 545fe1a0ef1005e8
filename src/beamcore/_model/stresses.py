"""Stresses and strains: a diagram times a factor that the section gives."""

from collections.abc import Callable
from typing import Any, Protocol, Self, TypeVar

from beamcore._model.cross_section import CrossSection
from beamcore._model.layout import Layout
from beamcore._model.records import ProfileRecord
from beamcore._model.stepped import Stepped
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.types import Number


class Multipliable(Protocol):
    """A diagram, or an envelope's."""

    _absolute: bool
    _context: Context

    @property
    def _beam(self) -> Layout: ...
    def _times(self, factor: ProfileRecord, context: Context, name: str, unit: str) -> Self: ...


D = TypeVar("D", bound=Multipliable)


def _times(
    diagram: D, section: Any, factor: Callable[[CrossSection], Symbol], name: str, unit: str
) -> D:
    context, beam = Context(diagram._context), diagram._beam
    sections, at = (section,), None
    if isinstance(section, Stepped):
        joints = beam._joints_of(len(section._values), context) if section._at is None else None
        section = section._on(beam._length, joints, context, "section")
        sections, at = section._values, section._at
    if not isinstance(sections[0], CrossSection):
        kind = type(sections[0]).__name__
        raise TypeError(f"section must be one of beamcore.sections, or Stepped ones, not {kind}")
    values = [context.take(factor(each), "section", "") for each in sections]
    return diagram._times(ProfileRecord(values, list(at or ())), context, name, unit)


def bending_stress(moment: D, section: Any, z: Number | str | None) -> D:
    """M z / I, or |M| / Z."""

    def factor(each: CrossSection) -> Symbol:
        return 1 / each._modulus() if z is None else each._level(z) / each._second_moment()

    stress = _times(moment, section, factor, "bending stress", "Pa")
    stress._absolute = z is None
    return stress


def shear_stress(shear: D, section: Any, z: Number | str | None) -> D:
    """V Q / (I t)."""

    def factor(each: CrossSection) -> Symbol:
        flow = each._largest_shear_flow() if z is None else each._shear_flow(each._level(z))
        return flow / each._second_moment()

    return _times(shear, section, factor, "shear stress", "Pa")


def strain(curvature: D, section: Any, z: Number | str) -> D:
    """The curvature times z."""
    return _times(curvature, section, lambda each: each._level(z), "strain", "")
