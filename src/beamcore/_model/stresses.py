"""Stresses and strains: a diagram times a factor that the section or the foundation gives."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Protocol, Self, TypeVar

from beamcore._model.cross_section import CrossSection, along, is_prismatic, sections_of
from beamcore._model.expressions import Limit, expression_record
from beamcore._model.layout import Layout
from beamcore._model.placing import limit_records, placed, profile_record
from beamcore._model.records import LimitRecord, ProfileRecord
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.types import Number


class Multipliable(Protocol):
    """A diagram, or an envelope's."""

    _absolute: bool
    _context: Context

    @property
    def _beam(self) -> Layout: ...
    def _times(
        self,
        factor: ProfileRecord,
        context: Context,
        name: str,
        unit: str,
        limits: Sequence[LimitRecord] = (),
    ) -> Self: ...


D = TypeVar("D", bound=Multipliable)


def section_factor(
    beam: Layout, section: Any, formula: Callable[[CrossSection], Symbol], context: Context
) -> tuple[ProfileRecord, list[LimitRecord]]:
    """A formula of a section, by default the beam's own, and the limits that go with it."""
    if section is None:
        section = beam._section
        if section is None:
            raise ParameterError("a section is needed: give it here, or when the beam is built")
    elif not is_prismatic(section):
        sections_of(section)
        context.merge(section._context)
        joints = partial(beam._joints_of, context=context)
        section = placed(section, "section", beam._length, joints, context)
    limits: list[Limit] = []
    terms = along(section, formula, context, limits)
    return expression_record(terms), limit_records(*limits)


def _times(
    diagram: D, section: Any, factor: Callable[[CrossSection], Symbol], name: str, unit: str
) -> D:
    context = Context(diagram._context)
    record, limits = section_factor(diagram._beam, section, factor, context)
    return diagram._times(record, context, name, unit, limits)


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


def foundation_pressure(beam: Layout, deflection: Callable[[], D]) -> D:
    """The foundation's stiffness times the deflection."""
    if beam._foundation is None:
        raise BeamError("foundation_pressure needs a foundation: give it when the beam is built")
    diagram, stiffness = deflection(), profile_record(beam._foundation)
    return diagram._times(stiffness, diagram._context, "foundation pressure", "N/m")
