"""Cross-sections, for stresses. Every dimension may be an array, or but for `Tee` a profile.

Each section has `A`, `I`, `Z`, `c_top`, `c_bottom`, `Q(z)`, `width(z)` and `shear_coefficient`,
with z measured down from the neutral axis. Corners are sharp: there are no fillets.

>>> float(Rectangle(b=2.0, h=3.0).I)  # b h^3 / 12
4.5
"""

from abc import abstractmethod
from math import pi
from typing import Any

from beamcore._kernels import codes
from beamcore._model.cross_section import CrossSection, margin_limit
from beamcore._model.layout import is_zero
from beamcore._model.parts import COINCIDENT, Field, under_its_own_name
from beamcore._model.placing import RULES, Rule
from beamcore._model.profiles import Property
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.types import Held, Number

__all__ = ["Box", "Channel", "Circle", "IShape", "Rectangle", "Section", "Tee", "Tube"]
_BORE = Rule("m", Context.nonnegative, codes.DIMENSION_LIMIT)


def _half_chord_squared(radius: Symbol, z: Symbol) -> Symbol:
    """radius² - z², or 0 beyond the radius."""
    return ((radius - z) * (radius + z)).at_least(0)


class _Shape(CrossSection):
    __slots__ = ()

    def _take(self, **dimensions: Property) -> list[Symbol]:
        self._begin()
        for name, value in dimensions.items():
            setattr(self, f"_{name}", self._take_one(value, name, RULES["dimension"]))
        return self._dimensions(*dimensions)

    def _dimensions(self, *names: str) -> list[Symbol]:
        return [self._symbol(getattr(self, f"_{name}")) for name in names]

    def _require_less(self, small: Symbol, large: Symbol, *names: str, equal: bool = False) -> None:
        op, words = (codes.NOT_AFTER, "not exceed") if equal else (codes.APART, "be less than")
        rule = f"{{0}} must {words} {{1}}"
        if self._varies:
            rule = rule.format(*names)
            self._limits += margin_limit(
                large - small, not equal, codes.WALL_LIMIT, rule, self._context
            )
        else:
            self._context.require(op, small.number, large.number, large.number, rule, *names)


class Rectangle(_Shape):
    """Solid, `b` wide and `h` deep. The shear coefficient is 5/6."""

    __slots__ = ("_b", "_h")
    _named = ("b", "h")
    b, h = Field("m"), Field("m")

    def __init__(self, b: Property, h: Property) -> None:
        self._take(b=b, h=h)

    def _area(self) -> Symbol:
        b, h = self._dimensions("b", "h")
        return b * h

    def _second_moment(self) -> Symbol:
        b, h = self._dimensions("b", "h")
        return b * h * h * h / 12

    def _fibres(self) -> tuple[Symbol, Symbol]:
        half = 0.5 * self._dimensions("h")[0]
        return half, half

    def _first_moment(self, z: Symbol) -> Symbol:
        return 0.5 * self._width(z) * _half_chord_squared(self._fibres()[0], z)

    def _width(self, z: Symbol) -> Symbol:
        return Symbol(self._dimensions("b")[0].number, z.context)

    def _shear_share(self) -> Symbol:
        return self._symbol(5 / 6)


class _Round(_Shape):
    __slots__ = ()

    @abstractmethod
    def _radii(self) -> tuple[Symbol, Symbol]:
        """Outer and inner."""

    def _area(self) -> Symbol:
        return pi * _half_chord_squared(*self._radii())

    def _second_moment(self) -> Symbol:
        outer, inner = self._radii()
        return 0.25 * self._area() * (outer * outer + inner * inner)

    def _fibres(self) -> tuple[Symbol, Symbol]:
        return self._radii()[0], self._radii()[0]

    def _half_chords(self, z: Symbol) -> list[Symbol]:
        return [_half_chord_squared(radius, z).sqrt() for radius in self._radii()]

    def _shear_flow(self, z: Symbol) -> Symbol:
        outer, inner = self._half_chords(z)
        return (outer * (outer + inner) + inner * inner) / 3

    def _first_moment(self, z: Symbol) -> Symbol:
        return self._shear_flow(z) * self._width(z)

    def _width(self, z: Symbol) -> Symbol:
        outer, inner = self._half_chords(z)
        return 2 * (outer - inner)

    def _shear_share(self) -> Symbol:
        outer, inner = self._radii()
        m2 = inner * inner / (outer * outer)
        return 6 / (7 + 20 * m2 / ((1 + m2) * (1 + m2)))


class Circle(_Round):
    """Solid, of diameter `d`. The shear coefficient is 6/7."""

    __slots__ = ("_d",)
    _named = ("d",)
    d = Field("m")

    def __init__(self, d: Property) -> None:
        self._take(d=d)

    def _radii(self) -> tuple[Symbol, Symbol]:
        return 0.5 * self._dimensions("d")[0], self._symbol(0.0)


class Tube(_Round):
    """A round tube with a wall of any thickness.

    With m = d_inner / d_outer the shear coefficient is 6 / (7 + 20 m² / (1 + m²)²), which runs
    from a circle's 6/7 to a thin tube's 1/2.
    """

    __slots__ = ("_d_inner", "_d_outer")
    _named = ("d_outer", "d_inner")
    d_outer, d_inner = Field("m"), Field("m")

    def __init__(self, d_outer: Property, d_inner: Property) -> None:
        (outer,) = self._take(d_outer=d_outer)
        self._d_inner = self._take_one(d_inner, "d_inner", _BORE)
        self._require_less(self._symbol(self._d_inner), outer, "d_inner", "d_outer")

    def _radii(self) -> tuple[Symbol, Symbol]:
        outer, inner = self._dimensions("d_outer", "d_inner")
        return 0.5 * outer, 0.5 * inner


class _Webbed(_Shape):
    """Upright webs of the full depth, with equal flanges unless a subclass says otherwise."""

    __slots__ = ("_b", "_h")
    b, h = Field("m"), Field("m")

    @abstractmethod
    def _plates(self) -> list[Symbol]:
        """b, h, the thickness of a flange, and that of all the webs together."""

    def _area(self) -> Symbol:
        b, h, flange, web = self._plates()
        return web * h + 2 * (b - web) * flange

    def _second_moment(self) -> Symbol:
        b, h, flange, web = self._plates()
        clear = h - 2 * flange
        return (web * h * h * h + 2 * (b - web) * flange * (h * (h + clear) + clear * clear)) / 12

    def _fibres(self) -> tuple[Symbol, Symbol]:
        half = 0.5 * self._plates()[1]
        return half, half

    def _first_moment(self, z: Symbol) -> Symbol:
        b, h, flange, web = self._plates()
        half = 0.5 * h
        in_flange = z.at_least(-z).at_least(half - flange)
        outstands = (b - web) * _half_chord_squared(half, in_flange)
        return 0.5 * (web * _half_chord_squared(half, z) + outstands)

    def _in_flange(self, z: Symbol) -> Symbol:
        _, h, flange, _ = self._plates()
        return ((0.5 + COINCIDENT) * h - flange).below(z.at_least(-z))

    def _width(self, z: Symbol) -> Symbol:
        b, _, _, web = self._plates()
        inside = self._in_flange(z)
        return inside * b + (1 - inside) * web

    def _shear_area(self) -> Symbol:
        _, h, _, web = self._plates()
        return web * h

    def _shear_share(self) -> Symbol:
        return self._shear_area() / self._area()


class Box(_Webbed):
    """A rectangular tube, `b` by `h` outside, with walls `t` thick.

    The shear coefficient is the webs' share of the area, 2 t h / A.
    """

    __slots__ = ("_t",)
    _named = ("b", "h", "t")
    t = Field("m")

    def __init__(self, b: Property, h: Property, t: Property) -> None:
        width, depth, wall = self._take(b=b, h=h, t=t)
        self._require_less(2 * wall, width, "2 * t", "b")
        self._require_less(2 * wall, depth, "2 * t", "h")

    def _plates(self) -> list[Symbol]:
        b, h, t = self._dimensions("b", "h", "t")
        return [b, h, t, 2 * t]


class _Rolled(_Webbed):
    __slots__ = ("_t_flange", "_t_web")
    _named = ("b", "h", "t_flange", "t_web")
    _flanges = 2
    t_flange, t_web = Field("m"), Field("m")

    def __init__(self, b: Property, h: Property, t_flange: Property, t_web: Property) -> None:
        width, depth, flange, web = self._take(b=b, h=h, t_flange=t_flange, t_web=t_web)
        name = "2 * t_flange" if self._flanges == 2 else "t_flange"
        self._require_less(self._flanges * flange, depth, name, "h")
        self._require_less(web, width, "t_web", "b", equal=True)

    def _plates(self) -> list[Symbol]:
        return self._dimensions(*self._named)


@under_its_own_name
class IShape(_Rolled):
    """Two equal flanges `b` wide, `h` deep overall. The shear coefficient is t_web h / A."""

    __slots__ = ()


@under_its_own_name
class Channel(_Rolled):
    """As `IShape`, with the web at one side. The loads are taken to pass the shear centre."""

    __slots__ = ()


@under_its_own_name
class Tee(_Rolled):
    """One flange `b` wide, on top; `h` deep overall. The shear coefficient is t_web h / A."""

    __slots__ = ()
    _flanges = 1

    def __init__(self, b: Number, h: Number, t_flange: Number, t_web: Number) -> None:
        super().__init__(b, h, t_flange, t_web)
        if self._varies:
            raise ParameterError(
                "a Tee's dimensions cannot be profiles: its neutral axis would move"
            )

    def _area(self) -> Symbol:
        b, h, flange, web = self._plates()
        return web * h + (b - web) * flange

    def _fibres(self) -> tuple[Symbol, Symbol]:
        b, h, flange, web = self._plates()
        top = 0.5 * (web * h * h + (b - web) * flange * flange) / self._area()
        return top, h - top

    def _second_moment(self) -> Symbol:
        b, h, flange, web = self._plates()
        stem, outstands, apart = web * h, (b - web) * flange, 0.5 * (h - flange)
        own = (stem * h * h + outstands * flange * flange) / 12
        return own + stem * outstands / (stem + outstands) * apart * apart

    def _junction(self) -> Symbol:
        return self._plates()[2] - self._fibres()[0]

    def _in_flange(self, z: Symbol) -> Symbol:
        return z.below(self._junction() - COINCIDENT * self._plates()[1])

    def _shear_flow(self, z: Symbol) -> Symbol:
        above, below = (_half_chord_squared(fibre, z) for fibre in self._fibres())
        inside = self._in_flange(z)
        return 0.5 * (inside * above + (1 - inside) * below)

    def _first_moment(self, z: Symbol) -> Symbol:
        return self._shear_flow(z) * self._width(z)

    def _largest_shear_flow(self) -> Symbol:
        """Where the neutral axis is in the flange, the top of the web may be worse."""
        at_axis = super()._largest_shear_flow()
        return at_axis.at_least(self._shear_flow(self._junction().at_least(0)))


class Section(CrossSection):
    """A section known by its catalogue values. `c_bottom` is `c_top` unless given.

    `Z` may be given in place of `c_top`: both fibres are then I / Z from the neutral axis.
    `Q_max` and `t_web`, both at the neutral axis, are needed for the shear stress.
    """

    __slots__ = ("_A", "_I", "_Q_max", "_c_bottom", "_c_top", "_shear_coefficient", "_t_web")
    _keywords = ("A", "I", "c_top", "c_bottom", "Q_max", "t_web", "shear_coefficient")
    Q_max, t_web = Field("m**3"), Field("m")

    def __init__(
        self,
        *,
        A: Property,
        I: Property,
        c_top: Property | None = None,
        c_bottom: Property | None = None,
        Q_max: Property | None = None,
        t_web: Property | None = None,
        shear_coefficient: Property | None = None,
        Z: Property | None = None,
    ) -> None:
        if (c_top is None) == (Z is None) or (Z is not None and c_bottom is not None):
            raise ParameterError("a Section needs either Z, or c_top and perhaps c_bottom")
        self._begin()

        def optional(value: Property | None, name: str, unit: str) -> Any:
            rule = Rule(unit, Context.positive, codes.DIMENSION_LIMIT, True)
            return None if value is None else self._take_one(value, name, rule)

        self._A = optional(A, "A", "m**2")
        self._I = optional(I, "I", "m**4")
        if Z is not None:
            c_top = self._symbol(self._I) / self._symbol(optional(Z, "Z", "m**3"))
            c_top = self._value(c_top, "m") if self._varies else c_top
        self._c_top = optional(c_top, "c_top", "m")
        self._c_bottom = self._c_top if c_bottom is None else optional(c_bottom, "c_bottom", "m")
        self._Q_max = optional(Q_max, "Q_max", "m**3")
        self._t_web = optional(t_web, "t_web", "m")
        self._shear_coefficient = optional(shear_coefficient, "shear_coefficient", "")

    def _given(self, number: Held, name: str, z: Symbol | None = None) -> Symbol:
        if number is None:
            raise BeamError(f"this Section lacks {name}: give it when the Section is built")
        if z is not None and not is_zero(z.number):
            raise BeamError(
                "a Section has no shape, so it knows Q and the width only at z = 0: "
                "use IShape or another shape for other levels"
            )
        return self._symbol(number)

    def _area(self) -> Symbol:
        return self._symbol(self._A)

    def _second_moment(self) -> Symbol:
        return self._symbol(self._I)

    def _fibres(self) -> tuple[Symbol, Symbol]:
        return self._symbol(self._c_top), self._symbol(self._c_bottom)

    def _first_moment(self, z: Symbol) -> Symbol:
        return self._given(
            self._Q_max, "Q_max" if self._t_web is not None else "Q_max and t_web", z
        )

    def _width(self, z: Symbol) -> Symbol:
        return self._given(self._t_web, "t_web", z)

    def _shear_share(self) -> Symbol:
        return self._given(self._shear_coefficient, "shear_coefficient")
