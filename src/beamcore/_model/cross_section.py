"""What the stresses need to know of a section. The shapes are in `beamcore.sections`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from math import inf, ulp
from typing import Any

from beamcore._kernels import codes
from beamcore._model.dimensions import BARE, DIMENSIONS
from beamcore._model.expressions import (
    Expression,
    Limit,
    by_stretches,
    constant,
    distinct,
)
from beamcore._model.parts import COINCIDENT, Part, choice
from beamcore._model.placing import Rule, limits_of, take_varying
from beamcore._model.profiles import Profile, Stepped, made, resolved
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.dispatch import evaluate
from beamcore._runtime.types import Held, Number


class CrossSection(Part, ABC):
    """A section bent about its horizontal axis. z is measured down from the neutral axis.

    Each property is a formula on symbols, so that a stress needs no array of its own. Where a
    dimension is a profile, so are the properties.
    """

    __slots__ = ("_limits", "_varies")
    _limits: tuple[Limit, ...]

    def _begin(self) -> None:
        self._context, self._limits, self._varies = Context(), (), False

    def _take_one(self, value: Any, name: str, rule: Rule) -> Any:
        held = take_varying(value, name, rule, self._context)
        if isinstance(held, Profile):
            self._varies = True
            self._limits += limits_of(held, rule)
        return held

    def _shear_area(self) -> Symbol:
        return self._shear_share() * self._area()

    @abstractmethod
    def _area(self) -> Symbol: ...

    @abstractmethod
    def _second_moment(self) -> Symbol: ...

    @abstractmethod
    def _fibres(self) -> tuple[Symbol, Symbol]:
        """The distances to the top and the bottom."""

    @abstractmethod
    def _first_moment(self, z: Symbol) -> Symbol: ...

    @abstractmethod
    def _width(self, z: Symbol) -> Symbol: ...

    @abstractmethod
    def _shear_share(self) -> Symbol:
        """The shear coefficient."""

    def _shear_flow(self, z: Symbol) -> Symbol:
        """Q/t."""
        return self._first_moment(z) / self._width(z)

    def _largest_shear_flow(self) -> Symbol:
        return self._shear_flow(self._symbol(0.0))

    def _modulus(self) -> Symbol:
        top, bottom = self._fibres()
        return self._second_moment() / top.at_least(bottom)

    def _symbol(self, number: Held) -> Symbol:
        return Symbol(number, self._context)

    def _level(self, z: Number | str) -> Symbol:
        top, bottom = self._fibres()
        if isinstance(z, str):
            return bottom if choice(z, "z", ("top", "bottom")) else -top
        context = Context(self._context)
        z = context.take(z, "z", "m")
        slack = COINCIDENT * (top + bottom)
        rule = "z must lie from -c_top to c_bottom"
        if not self._varies:
            low, high = (-top - slack).number, (bottom + slack).number
            context.require(codes.WITHIN, z, low, high, rule, "z")
            return Symbol(z, context)
        level = Symbol(z, context)
        margins = top + slack + level, bottom + slack - level
        limits = [
            x for m in margins for x in margin_limit(m, False, codes.LEVEL_LIMIT, rule, context)
        ]
        return Symbol(made(constant(z), context, BARE, tuple(limits)), context)

    def _value(self, formula: Symbol, unit: str) -> Any:
        if not self._varies:
            return evaluate(formula.number, formula.context, unit)
        limits = list(self._limits)
        terms = resolved(formula.number, limits)
        return with_unit_of(terms, formula.context, unit, limits)

    @property
    def A(self) -> Any:
        """The area."""
        return self._value(self._area(), "m**2")

    @property
    def I(self) -> Any:  # noqa: E743
        """The second moment of area about the neutral axis."""
        return self._value(self._second_moment(), "m**4")

    @property
    def Z(self) -> Any:
        """The elastic section modulus: I over the distance to the farther fibre."""
        return self._value(self._modulus(), "m**3")

    @property
    def c_top(self) -> Any:
        """The distance from the neutral axis to the top."""
        return self._value(self._fibres()[0], "m")

    @property
    def c_bottom(self) -> Any:
        """The distance from the neutral axis to the bottom."""
        return self._value(self._fibres()[1], "m")

    @property
    def shear_coefficient(self) -> Any:
        """The k of kGA."""
        return self._value(self._shear_share(), "")

    def Q(self, z: Number | str) -> Any:
        """The first moment, about the neutral axis, of the area beyond z."""
        return self._value(self._first_moment(self._level(z)), "m**3")

    def width(self, z: Number | str) -> Any:
        """The width of material at z. Where a web meets a flange it is the web's."""
        return self._value(self._width(self._level(z)), "m")


def margin_limit(
    margin: Symbol, strict: bool, fault: int, rule: str, context: Context
) -> tuple[Limit, ...]:
    """Require a formula of a section that varies to be positive: in `context` if it only steps."""
    terms = resolved(margin.number, [])
    if terms[-1].op != codes.STEPS:
        return (Limit(terms, strict, fault),)
    for value in terms[0].values:
        context.require(codes.WITHIN, value, ulp(0) * strict, inf, rule, "the margin")
    return ()


def with_unit_of(terms: Expression, context: Context, unit: str, limits: list[Limit]) -> Any:
    """The profile of some terms that are in SI if `context` has quantities."""
    dimension = BARE if context.registry is None else DIMENSIONS[unit]
    return made(terms, context, dimension, distinct(limits))


def sections_of(section: Any) -> tuple[CrossSection, ...]:
    """One section, or those that a `Stepped` lists."""
    sections = section._values if isinstance(section, Stepped) else (section,)
    if not isinstance(sections[0], CrossSection):
        kind = type(sections[0]).__name__
        raise TypeError(f"section must be one of beamcore.sections, or Stepped ones, not {kind}")
    return sections


def is_prismatic(section: Any) -> bool:
    """Whether it is one section, with no profile among its dimensions."""
    return isinstance(section, CrossSection) and not section._varies


def along(
    section: Any, formula: Callable[[CrossSection], Symbol], context: Context, limits: list[Limit]
) -> Expression:
    """A formula of a section or of `Stepped` ones. What it requires goes into the last two."""
    parts = []
    for each in sections_of(section):
        number = context.take(formula(each), "section", "")
        limits.extend(each._limits)
        parts.append(resolved(number, limits) if each._varies else constant(number))
    return by_stretches(parts, section._at) if isinstance(section, Stepped) else parts[0]
