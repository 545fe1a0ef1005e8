"""What the stresses need to know of a section. The shapes are in `beamcore.sections`."""

from abc import ABC, abstractmethod

from beamcore._kernels import codes
from beamcore._model.parts import COINCIDENT, Part, choice
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.dispatch import evaluate
from beamcore._runtime.types import Held, Number, Result


class CrossSection(Part, ABC):
    """A section bent about its horizontal axis. z is measured down from the neutral axis.

    Each property is a formula on symbols, so that a stress needs no array of its own.
    """

    __slots__ = ()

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
        low, high = (-top - slack).number, (bottom + slack).number
        context.require(codes.WITHIN, z, low, high, "z must lie from -c_top to c_bottom", "z")
        return Symbol(z, context)

    @property
    def A(self) -> Result:
        """The area."""
        return _value(self._area(), "m**2")

    @property
    def I(self) -> Result:  # noqa: E743
        """The second moment of area about the neutral axis."""
        return _value(self._second_moment(), "m**4")

    @property
    def Z(self) -> Result:
        """The elastic section modulus: I over the distance to the farther fibre."""
        return _value(self._modulus(), "m**3")

    @property
    def c_top(self) -> Result:
        """The distance from the neutral axis to the top."""
        return _value(self._fibres()[0], "m")

    @property
    def c_bottom(self) -> Result:
        """The distance from the neutral axis to the bottom."""
        return _value(self._fibres()[1], "m")

    @property
    def shear_coefficient(self) -> Result:
        """The k of kGA."""
        return _value(self._shear_share(), "")

    def Q(self, z: Number | str) -> Result:
        """The first moment, about the neutral axis, of the area beyond z."""
        return _value(self._first_moment(self._level(z)), "m**3")

    def width(self, z: Number | str) -> Result:
        """The width of material at z. Where a web meets a flange it is the web's."""
        return _value(self._width(self._level(z)), "m")


def _value(formula: Symbol, unit: str) -> Result:
    return evaluate(formula.number, formula.context, unit)
