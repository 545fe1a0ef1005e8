"""Putting profiles on a beam: their units, their limits, and where their values stand."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from beamcore._kernels import codes
from beamcore._model.dimensions import DIMENSIONS, unit_of
from beamcore._model.expressions import (
    NO_DEGREE,
    Limit,
    Term,
    distinct,
    expression_record,
    with_leaves,
)
from beamcore._model.parts import Part
from beamcore._model.profiles import Profile, as_profile, is_profile
from beamcore._model.records import ABSENT, LimitRecord, ProfileRecord
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.derived import combine
from beamcore._runtime.errors import BeamError, UnitError
from beamcore._runtime.traverse import detached
from beamcore._runtime.types import Held

T = TypeVar("T")


class Rule(NamedTuple):
    """What a parameter must be, as a number or all along the beam."""

    unit: str
    check: Callable[[Context, Any, str, str], Held]
    fault: int = 0  # for a profile that must not be negative
    strict: bool = False  # nor zero


def _length(context: Context, value: Any, name: str, unit: str) -> Held:
    held = context.take(value, name, unit)
    context.require_length(held, name)
    return held


def _mass(context: Context, value: Any, name: str, unit: str) -> Held:
    rule = "{0} must be finite and not negative, up to 1e100"
    return context.within(value, name, unit, 0.0, 1e100, rule)


RULES = {
    "EI": Rule("N*m**2", Context.positive, codes.EI_LIMIT, True),
    "kGA": Rule("N", Context.positive, codes.KGA_LIMIT, True),
    "mass": Rule("kg/m", _mass, codes.MASS_LIMIT),
    "rotary_inertia": Rule("kg*m", _mass, codes.ROTARY_LIMIT),
    "foundation": Rule("N/m**2", Context.nonnegative, codes.FOUNDATION_LIMIT),
    "axial": Rule("N", Context.finite),
    "E": Rule("N/m**2", Context.positive),
    "G": Rule("N/m**2", Context.positive),
    "density": Rule("kg/m**3", _mass),
    "dimension": Rule("m", _length, codes.DIMENSION_LIMIT, True),
    "w": Rule("N/m", Context.finite),
    "kappa": Rule("1/m", Context.finite),
}


def reflected(x: Held, length: Held) -> Any:
    """A position measured from the other end."""
    return combine(codes.SUBTRACT, length, x)


def take_varying(value: Any, name: str, rule: Rule, context: Context) -> Any:
    """The number or profile to hold for a parameter."""
    if type(value) is float or not is_profile(value):
        return rule.check(context, value, name, rule.unit)
    profile = as_profile(value, name)
    first = profile._terms[0]
    if isinstance(first.values[0], Part):
        raise TypeError(f"{name} must be Stepped numbers, not sections")
    if not any(profile._dimension):
        context.take(2.0, name, rule.unit)  # as any bare number would, this rules out quantities
    elif profile._dimension != DIMENSIONS[rule.unit]:
        unit = unit_of(profile._dimension)
        raise UnitError(f"{name} must be in units like {rule.unit}, not {unit}")
    context.merge(profile._context)
    check = rule.check if len(profile._terms) == 1 else Context.finite
    for term in profile._terms:
        for i, step in enumerate(term.values if term.op == codes.STEPS else ()):
            number = step if type(step) is float else Symbol(step, context)
            check(context, number, f"{name}.values[{i}]", "")
    return profile


def limits_of(value: Any, rule: Rule) -> tuple[Limit, ...]:
    """What only the kernels can check of a parameter."""
    if not isinstance(value, Profile):
        return ()
    last = value._terms[-1]
    if not rule.fault or last.op == codes.STEPS or last.degree == NO_DEGREE:
        return value._limits
    return *value._limits, Limit(value._terms, rule.strict, rule.fault)


def _moved(thing: T, change: Callable[[Term], Term], beam: Context) -> T:
    """With other positions, which may be of kinds that its own numbers are not."""

    def amend(part: Any) -> Any:
        flags, own = Context(), Context(part._context)
        flags.dual, flags.foreign = beam.dual, beam.foreign
        found = detached(part._replace(_context=flags))[0]._context
        own.dual, own.foreign = own.dual or found.dual, own.foreign or found.foreign
        return part._replace(_context=own)

    return (
        with_leaves(thing, change, amend)
        if beam.dual or beam.foreign
        else with_leaves(thing, change)
    )


def placed(
    thing: T, name: str, length: Held, joints: Callable[[int], list[Held] | None], context: Context
) -> T:
    """A profile or a section, checked against a beam, and with every position filled in.

    `joints` says where so many spans would meet, if the beam has spans.
    """

    def place(leaf: Term) -> Term:
        if leaf.at is None:
            return leaf._replace(at=_default_positions(leaf, name, length, joints))
        names = [f"{name}.at[{i}]" for i in range(len(leaf.at))]
        for x, own_name in zip(leaf.at, names, strict=True):
            context.on_beam(x, length, own_name)
        for positions, both in zip(pairwise(leaf.at), pairwise(names), strict=True):
            context.in_order(*positions, length, *both)
        return leaf

    return _moved(thing, place, context)


def _default_positions(
    leaf: Term, name: str, length: Held, joints: Callable[[int], list[Held] | None]
) -> tuple[Held, ...]:
    count, tapered = len(leaf.values), leaf.op == codes.RAMPS
    if tapered and count == 2:
        return 0.0, length
    inner = joints(count - tapered)
    if inner is None and count > 1:
        advice = "Tapered without at: list where its values are"
        advice = advice if tapered else "Stepped without at: list where its value changes"
        raise BeamError(f"{name} is {advice}")
    if inner is not None and count - tapered != len(inner) + 1:
        advice = f": a taper needs 2 or {len(inner) + 2}" if tapered else ""
        raise BeamError(f"{name} has {count} values for {len(inner) + 1} spans{advice}")
    return (0.0, *(inner or ()), length) if tapered else tuple(inner or ())


def take_property(
    value: Any, name: str, length: Held, joints: list[Held] | None, context: Context
) -> Any:
    """What a beam holds for one of its properties. Its spans meet at `joints`, if it has any."""
    if joints is not None and type(value) in (list, tuple) and len(value) == len(joints) + 1:
        raise BeamError(
            f"{name} is a list as long as spans, which is ambiguous: write "
            f"{name}=Stepped([...]) for one value on each span, or "
            f"{name}=np.array([...]) for a batch of beams"
        )
    held = take_varying(value, name, RULES[name], context)
    if isinstance(held, Profile):
        return placed(held, name, length, lambda _: joints, context)
    return held


def mirrored(thing: T, length: Held, context: Context) -> T:
    """A profile or a section that has been placed, seen from behind."""

    def turn(leaf: Term) -> Term:
        at = tuple(reflected(x, length) for x in reversed(leaf.at or ()))
        return leaf._replace(values=leaf.values[::-1], at=at)

    return _moved(thing, turn, context)


def profile_record(value: Held | Profile | None) -> ProfileRecord:
    """How the kernels are told of a property."""
    if value is None:
        return ABSENT
    if isinstance(value, Profile):
        return expression_record(value._terms)
    return ProfileRecord([value], [])


def limit_records(*limits: Limit) -> list[LimitRecord]:
    """The same for limits."""
    return [LimitRecord(expression_record(x.terms), x.strict, x.fault) for x in distinct(limits)]
