"""Properties that vary along the beam, and their arithmetic."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from beamcore._kernels import codes
from beamcore._model.dimensions import BARE, Dimension, dimension_of, unit_of
from beamcore._model.expressions import (
    Expression,
    Limit,
    Term,
    constant,
    distinct,
    is_constant,
    operate,
)
from beamcore._model.parts import Part, brief, listed
from beamcore._runtime.containers import is_a
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.convert import is_quantity
from beamcore._runtime.derived import Derived, combine
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.errors import BeamError, UnitError
from beamcore._runtime.labels import Labels, labels_along, paired
from beamcore._runtime.settings import whole_number
from beamcore._runtime.types import Held, Number, Result

MOST_DEGREE = 12
_SIGNS = {codes.ADD: "+", codes.SUBTRACT: "-", codes.MULTIPLY: "*", codes.DIVIDE: "/"}
_CALLS = {codes.SQUARE_ROOT: "sqrt", codes.LESSER: "min", codes.GREATER: "max", codes.BELOW: "less"}


class Profile(Part):
    """Something that varies along the beam: `Tapered`, `Stepped`, or arithmetic on them.

    Profiles, numbers and arrays combine by `+`, `-`, `*` and whole powers, up to degree 12, and
    divide by numbers and arrays.
    """

    __slots__ = ("_dimension", "_limits", "_terms")
    _dimension: Dimension
    _limits: tuple[Limit, ...]  # of the sections that it was made from
    _terms: Expression
    _is_profile = True
    # So that `array * profile` and `series * profile` come here.
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    def __init__(self) -> None:
        raise TypeError("a Profile comes from Tapered, Stepped, or arithmetic on them")

    def _apply(self, op: int, other: "Property", reflected: bool = False) -> "Profile":
        operand = as_profile(other, "a profile's operand")
        left, right = (operand, self) if reflected else (self, operand)
        if any(isinstance(each._terms[0].values[0], Part) for each in (left, right)):
            raise TypeError("Stepped sections have no arithmetic: give them to a beam as section")
        context = Context(left._context, right._context)
        if op == codes.DIVIDE:
            context.inverse(Symbol(right._terms[0].values[0], context), "divisor")
        limits = distinct(left._limits + right._limits)
        terms = operate(op, left._terms, right._terms)
        result: Profile = made(terms, context, _dimension(op, left, right), limits)
        return result

    def __add__(self, other: "Property") -> "Profile":
        return self._apply(codes.ADD, other)

    def __radd__(self, other: Number) -> "Profile":
        return self._apply(codes.ADD, other, True)

    def __sub__(self, other: "Property") -> "Profile":
        return self._apply(codes.SUBTRACT, other)

    def __rsub__(self, other: Number) -> "Profile":
        return self._apply(codes.SUBTRACT, other, True)

    def __mul__(self, other: "Property") -> "Profile":
        return self._apply(codes.MULTIPLY, other)

    def __rmul__(self, other: Number) -> "Profile":
        return self._apply(codes.MULTIPLY, other, True)

    def __truediv__(self, other: Number) -> "Profile":
        if isinstance(other, Profile):
            return self.__rtruediv__(1)
        return self._apply(codes.DIVIDE, other)

    def __rtruediv__(self, other: Number) -> "Profile":
        raise TypeError("nothing can be divided by a profile: the result would be no polynomial")

    def __neg__(self) -> "Profile":
        return self * -1.0

    def __pos__(self) -> "Profile":
        return self

    def __pow__(self, exponent: int) -> "Profile":
        power = whole_number(exponent, "the power of a profile", least=0)
        _require_low_degree(power * self._terms[-1].degree)
        if power < 2:
            return self if power else made(constant(1.0), self._context, BARE, self._limits)
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def __repr__(self) -> str:
        shown: list[str] = []
        for term in self._terms:
            if term.values:
                leaf = made((term,), self._context)
                text = brief(leaf.values[0]) if is_constant((term,)) else Part.__repr__(leaf)
            elif term.op in _SIGNS:
                text = f"({shown[term.a]} {_SIGNS[term.op]} {shown[term.b]})"
            else:
                text = f"{_CALLS[term.op]}({shown[term.a]}, {shown[term.b]})"
            shown.append(text if len(text) < 400 else "...")
        return "<a long profile>" if "..." in shown else shown[-1]


class _Leaf(Profile):
    __slots__ = ()
    _positional = ("values",)
    _keywords = ("at",)
    __repr__ = Part.__repr__

    def _take(self, op: int, items: list[Any], labels: Labels, at: Iterable[Number] | None) -> None:
        self._context = context = Context()
        context.labels = paired(labels, labels_along(at, "at"))
        self._dimension, self._limits = dimension_of(items, "values"), ()
        if op == codes.RAMPS or not all(hasattr(item, "_second_moment") for item in items):
            unit = unit_of(self._dimension)
            # Steps are checked by whatever takes them, which knows their limits.
            take = context.finite if op == codes.RAMPS else context.take
            items = [take(item, f"values[{i}]", unit) for i, item in enumerate(items)]
        positions = None
        if at is not None:
            positions = tuple(
                context.position(x, f"at[{i}]") for i, x in enumerate(listed(at, "at"))
            )
        self._terms = (Term(op, int(op == codes.RAMPS), values=tuple(items), at=positions),)

    @property
    def _values(self) -> tuple[Any, ...]:
        return self._terms[0].values

    @property
    def _at(self) -> tuple[Held, ...] | None:
        return self._terms[0].at

    @property
    def values(self) -> tuple[Any, ...]:
        """From left to right."""
        unit = unit_of(self._dimension)
        return tuple(exposed(value, self._context, unit) for value in self._values)

    @property
    def at(self) -> tuple[Result, ...] | None:
        """The positions."""
        if self._at is None:
            return None
        return tuple(exposed(x, self._context, "m") for x in self._at)


class Stepped(_Leaf):
    """`values` from left to right, changing at the positions `at`, which are one fewer.

    The values are numbers or sections. Without `at` there is one for each span of a
    `Beam.continuous`.
    """

    __slots__ = ()

    def __init__(self, values: Iterable[Any], at: Iterable[Number] | None = None) -> None:
        items = listed(values, "values")
        if not items:
            raise BeamError("values is empty: Stepped needs at least one")
        self._take(codes.STEPS, items, labels_along(values, "values"), at)
        if self._at is not None and len(self._at) != len(items) - 1:
            raise BeamError(
                f"at lists the changes, so {len(items)} values need {len(items) - 1} "
                f"positions, not {len(self._at)}"
            )


class Tapered(_Leaf):
    """Straight between `values` at the positions `at`, and constant beyond the first and last.

    Without `at`, two values are for the beam's ends. In `Beam.continuous` there may also be one
    for each end of a span.

    >>> 2 * Tapered([0.6, 0.3]) + 1
    Tapered([2.2, 1.6])
    """

    __slots__ = ()

    def __init__(self, values: Iterable[Number], at: Iterable[Number] | None = None) -> None:
        items = listed(values, "values")
        if len(items) < 2:
            raise BeamError(f"Tapered needs at least two values, not {len(items)}")
        self._take(codes.RAMPS, items, labels_along(values, "values"), at)
        if self._at is not None and len(self._at) != len(items):
            raise BeamError(
                f"at has a position for each value, so {len(items)} values need {len(items)} "
                f"positions, not {len(self._at)}"
            )


# What may be given for a property of the beam.
Property: TypeAlias = Number | Profile


def _require_low_degree(degree: int) -> None:
    if degree > MOST_DEGREE:
        raise BeamError(f"a profile may be of degree {MOST_DEGREE} at most, not {degree}")


def _dimension(op: int, left: Profile, right: Profile) -> Dimension:
    a, b = left._dimension, right._dimension
    if op in (codes.MULTIPLY, codes.DIVIDE):
        return tuple(x + y if op == codes.MULTIPLY else x - y for x, y in zip(a, b, strict=True))
    for zero, dimension in ((left, b), (right, a)):  # as `sum` starts with
        if a == b or (is_constant(zero._terms) and _is_zero(zero._terms[0].values[0])):
            return dimension
    names = [unit_of(dimension) or "bare numbers" for dimension in (a, b)]
    raise UnitError(f"a profile's terms must have one dimension: they are in {' and '.join(names)}")


def _is_zero(number: Held) -> bool:
    return type(number) is float and number == 0


def made(
    terms: Expression, context: Context, dimension: Dimension = BARE, limits: tuple[Limit, ...] = ()
) -> Any:
    """The simplest kind of profile that has these terms."""
    _require_low_degree(terms[-1].degree)
    kind = Profile if len(terms) > 1 else Stepped if terms[0].op == codes.STEPS else Tapered
    profile = kind.__new__(kind)
    profile._terms, profile._context = terms, context
    profile._dimension, profile._limits = dimension, limits
    return profile


def is_profile(value: object) -> bool:
    """Whether it is one, perhaps inside a Pint quantity."""
    return isinstance(value, Profile) or (
        is_quantity(value) and isinstance(getattr(value, "magnitude", None), Profile)
    )


def as_profile(value: Any, name: str) -> Profile:
    """A profile as it is, or a number as a constant one."""
    if isinstance(value, Profile):
        return value
    if is_a(value, "pint", "Unit"):
        value = 1.0 * value
    if is_profile(value):
        return value.magnitude * value._REGISTRY.Quantity(1.0, value.units)  # type: ignore[no-any-return]
    context, dimension = Context(), dimension_of(value, name)
    number = context.finite(value, name, unit_of(dimension))
    return made(constant(number), context, dimension)  # type: ignore[no-any-return]


def terms_of(value: Held | Profile) -> Expression:
    """Those of something that an object holds."""
    return value._terms if isinstance(value, Profile) else constant(value)


def resolved(formula: Any, limits: list[Limit]) -> Expression:
    """A formula on symbols, some of which stand for profiles. Their limits go into `limits`."""
    done: dict[int, Expression] = {}

    def is_number(item: Any) -> bool:
        return is_constant(done[id(item)]) and done[id(item)][0].values[0] is item

    def visit(item: Any) -> Expression:
        if id(item) not in done:
            done[id(item)] = terms_of(item)
            if isinstance(item, Profile):
                limits.extend(item._limits)
            elif isinstance(item, Derived):
                a, b = visit(item.a), visit(item.b)
                if not (is_number(item.a) and is_number(item.b)):
                    done[id(item)] = operate(item.op, a, b)
        return done[id(item)]

    return visit(formula)


def scaled(value: Held | Profile, factor: Held, context: Context) -> Any:
    """Something that an object holds, times a pure number."""
    if not isinstance(value, Profile):
        return combine(codes.MULTIPLY, value, factor)
    terms = operate(codes.MULTIPLY, value._terms, constant(factor))
    return made(terms, Context(value._context, context), value._dimension, value._limits)
