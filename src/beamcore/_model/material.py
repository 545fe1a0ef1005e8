"""A beam's stiffness and mass from its section and its material."""

from collections.abc import Callable
from typing import Any

from beamcore._kernels import codes
from beamcore._model.cross_section import CrossSection, along, with_unit_of
from beamcore._model.expressions import Limit, is_constant, operate
from beamcore._model.placing import RULES, limits_of, take_property
from beamcore._model.profiles import terms_of
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import ParameterError
from beamcore._runtime.types import Held

MATERIAL = ("E", "G", "density")
# Each property is the first of some parameters, all of which it needs, times a formula.
_SOURCES: dict[str, tuple[tuple[str, ...], Callable[[CrossSection], Symbol]]] = {
    "EI": (("E",), lambda section: section._second_moment()),
    "kGA": (("G",), lambda section: section._shear_area()),
    "mass": (("density",), lambda section: section._area()),
    "rotary_inertia": (("density", "G"), lambda section: section._second_moment()),
}


def given_by(material: dict[str, Any]) -> list[str]:
    """The properties that follow from those of `MATERIAL` that are not None."""
    return [
        name
        for name, (needs, _) in _SOURCES.items()
        if all(material[each] is not None for each in needs)
    ]


def derive(
    given: dict[str, Any], section: Any, length: Held, joints: list[Held] | None, context: Context
) -> None:
    """Take the material in `given`, and fill in the properties that it and the section decide."""
    own = Context()
    for name in MATERIAL:
        if given[name] is not None:
            if section is None:
                raise ParameterError(f"{name} needs a section: give the beam one")
            given[name] = take_property(given[name], name, length, joints, own)
    context.merge(own)
    for name in given_by(given):
        needs, formula = _SOURCES[name]
        if given[name] is not None:
            raise ParameterError(
                f"{name} is given twice: as {name}, and by section with {' and '.join(needs)}"
            )
        modulus, both = given[needs[0]], Context(own, section._context)
        limits: list[Limit] = list(limits_of(modulus, RULES[needs[0]]))
        terms = operate(codes.MULTIPLY, terms_of(modulus), along(section, formula, both, limits))
        if is_constant(terms) and not limits:
            given[name] = Symbol(terms[0].values[0], both)
        else:
            given[name] = with_unit_of(terms, both, RULES[name].unit, limits)
