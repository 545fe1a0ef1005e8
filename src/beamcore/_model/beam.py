"""The beam, the usual ways to hold one, and its response to loads."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Self, TypedDict, Unpack

from beamcore._kernels import codes
from beamcore._model import equality
from beamcore._model.cross_section import CrossSection
from beamcore._model.layout import RARER, Layout
from beamcore._model.loads import Load
from beamcore._model.material import MATERIAL, given_by
from beamcore._model.parts import (
    Field,
    Part,
    brief,
    choice,
    listed,
    require_few,
    under_its_own_name,
)
from beamcore._model.profiles import Property, Stepped
from beamcore._model.response import ResponseBase
from beamcore._model.spans import edges_of_spans
from beamcore._model.supports import Fixed, Guided, Hinge, Pinned, PointMass, Support
from beamcore._reports.notebook import beam_html
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.dispatch import evaluate_each, exposed
from beamcore._runtime.errors import ParameterError
from beamcore._runtime.labels import labels_along
from beamcore._runtime.types import Held, Number, Result

_END_NAMES = ("pinned", "fixed", "guided", "free")
_PINNED_ENDS = ("pinned", "pinned")
_END_KINDS: tuple[type[Support] | None, ...] = (Pinned, Fixed, Guided, None)


class Options(TypedDict, total=False):
    """The keywords that every constructor passes on."""

    hinges: Iterable[Number | Hinge]
    kGA: Property | None
    mass: Property | None
    masses: Iterable[PointMass]
    foundation: Property | None
    axial: Property | None
    rotary_inertia: Property | None
    section: CrossSection | Stepped | None
    E: Property | None
    G: Property | None
    density: Property | None


class Beam(Layout, Part):
    """A straight beam, or a batch of them where its numbers are arrays.

    `supports` are listed from left to right; an end without one is free. `EI` may be left out
    where only forces are wanted and they do not depend on it. `kGA` adds shear deformation.
    `mass` and `rotary_inertia`, per length, and `masses` count in vibration and `SelfWeight`.
    `foundation` is a force per length per deflection, and `axial` a force, positive in tension.
    Each of these may be `Stepped`, `Tapered`, or arithmetic on them. A `section` with `E`, `G` and
    `density` gives `EI`, `kGA`, `mass` and `rotary_inertia`.

    >>> beam = Beam(6.0, 2e7, supports=[Fixed(0), Pinned(4.0)])
    >>> beam
    Beam(6.0, EI=20000000.0, supports=[Fixed(0.0), Pinned(4.0)])
    """

    __slots__ = ()
    length = Field("m")
    EI = Field("N*m**2")
    kGA = Field("N")
    mass = Field("kg/m")
    foundation = Field("N/m**2")
    axial = Field("N")
    rotary_inertia = Field("kg*m")
    E = Field("N/m**2")
    G = Field("N/m**2")
    density = Field("kg/m**3")

    def __init__(
        self,
        length: Number,
        EI: Property | None = None,
        *,
        supports: Iterable[Support],
        hinges: Iterable[Number | Hinge] = (),
        kGA: Property | None = None,
        mass: Property | None = None,
        masses: Iterable[PointMass] = (),
        foundation: Property | None = None,
        axial: Property | None = None,
        rotary_inertia: Property | None = None,
        section: CrossSection | Stepped | None = None,
        E: Property | None = None,
        G: Property | None = None,
        density: Property | None = None,
    ) -> None:
        self._context = Context()
        self._length = self._context.length(length, "length")
        self._take_supports(supports)
        rarer = {}
        if not rotary_inertia is foundation is axial is section is E is G is density is None:
            values = rotary_inertia, foundation, axial, section, E, G, density
            rarer = dict(zip(RARER, values, strict=True))
        self._take_rest(None, EI, hinges, kGA, mass, masses, **rarer)

    @classmethod
    def _held(cls, length: Held, supports: list[Support], context: Context) -> Self:
        """The start of a beam whose supports need no check."""
        beam = cls.__new__(cls)
        beam._context, beam._length, beam._supports = Context(context), length, tuple(supports)
        return beam

    @classmethod
    def _single_span(
        cls, kinds: tuple[type[Support], ...], length: Number, EI: Property | None, options: Options
    ) -> Self:
        context = Context()
        length = context.length(length, "length")
        ends = [kinds[0]._placed(0.0, Context())] + [k._placed(length, context) for k in kinds[1:]]
        ends[0]._context.registry = context.registry
        beam = cls._held(length, ends, context)
        beam._take_rest(None, EI, **options)
        return beam

    @classmethod
    def simple(cls, length: Number, EI: Property | None = None, **options: Unpack[Options]) -> Self:
        """Pinned at both ends."""
        return cls._single_span((Pinned, Pinned), length, EI, options)

    @classmethod
    def cantilever(
        cls, length: Number, EI: Property | None = None, **options: Unpack[Options]
    ) -> Self:
        """Fixed at x = 0, free at the far end."""
        return cls._single_span((Fixed,), length, EI, options)

    @classmethod
    def propped(
        cls, length: Number, EI: Property | None = None, **options: Unpack[Options]
    ) -> Self:
        """Pinned at x = 0, fixed at the far end."""
        return cls._single_span((Pinned, Fixed), length, EI, options)

    @classmethod
    def fixed(cls, length: Number, EI: Property | None = None, **options: Unpack[Options]) -> Self:
        """Fixed at both ends."""
        return cls._single_span((Fixed, Fixed), length, EI, options)

    @classmethod
    def overhang(
        cls, span: Number, overhang: Number, EI: Property | None = None, **options: Unpack[Options]
    ) -> Self:
        """Pinned at 0 and at `span`, and running on for `overhang`."""
        context = Context()
        span = context.length(span, "span")
        length = combine(codes.ADD, span, context.nonnegative(overhang, "overhang", "m"))
        context.require_length(length, "span + overhang")
        rule = "span is too short beside the overhang"
        context.require(codes.APART, 0.0, span, length, rule, None, "span", "length")
        beam = cls._held(length, [Pinned._placed(x, context) for x in (0.0, span)], context)
        beam._take_rest(None, EI, **options)
        return beam

    @classmethod
    def continuous(
        cls,
        spans: Iterable[Number],
        EI: Property | None = None,
        ends: Sequence[str] = _PINNED_ENDS,
        **options: Unpack[Options],
    ) -> Self:
        """Pinned between the `spans`. Each end is "pinned", "fixed", "guided" or "free".

        A span with a free end is an overhang, and may be 0. `Stepped(values)` has one value for
        each span, and `Tapered(values)` may have one for each end of a span.
        """
        left, right = (Pinned, Pinned) if ends is _PINNED_ENDS else _kinds_of(ends)
        context = Context()
        if type(spans) is not list:
            context.labels = labels_along(spans, "spans")
        edges = edges_of_spans(listed(spans, "spans"), left is None, right is None, context)
        joints = edges[1:-1]
        supports: list[Support] = [left._placed(0.0, context)] if left else []
        for x in joints:
            supports.append(Pinned._placed(x, context))
        if right:
            supports.append(right._placed(edges[-1], context))
        require_few(len(supports), "supports")
        beam = cls._held(edges[-1], supports, context)
        beam._take_rest(joints, EI, **options)
        return beam

    @property
    def supports(self) -> tuple[Support, ...]:
        """From left to right."""
        return self._supports

    @property
    def spans(self) -> Result:
        """The lengths between the ends and the supports, along the first axis."""
        edges = pairwise(self._span_edges())
        lengths = [combine(codes.SUBTRACT, right, left) for left, right in edges]
        return evaluate_each(lengths, self._context, "m", "span")

    @property
    def hinges(self) -> tuple[Result, ...]:
        """Their positions."""
        return tuple(exposed(x, self._context, "m") for x in self._hinges)

    @property
    def masses(self) -> tuple[PointMass, ...]:
        """The point masses."""
        return self._masses

    @property
    def section(self) -> CrossSection | Stepped | None:
        """The section, if it was given one."""
        return self._section  # type: ignore[no-any-return]

    def load(self, *loads: Load) -> "Response":
        """The response to all of `loads` together."""
        return Response._of(self, loads)

    def _repr_html_(self) -> str:
        return beam_html(self)

    def __repr__(self) -> str:
        implied = given_by({name: getattr(self, f"_{name}") for name in MATERIAL})
        shown = [self._brief("length")]
        for name in ("EI", "supports", "hinges", "kGA", "mass", "masses", *RARER):
            held = getattr(self, f"_{name}")
            if name == "hinges" and self._hinge_springs:
                shown.append(f"hinges={brief(self._hinge_parts())}")
            elif name not in implied and held is not None and (type(held) is not tuple or held):
                shown.append(f"{name}={self._brief(name)}")
        return f"Beam({', '.join(shown)})"

    def _hinge_parts(self) -> tuple[Hinge, ...]:
        blank, pairs = Hinge(0), zip(self._hinges, self._hinge_springs, strict=True)
        return tuple(blank._replace(_at=x, _k_rot=k, _context=self._context) for x, k in pairs)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Beam):
            return NotImplemented
        alike = (self._context.registry is None) == (other._context.registry is None)
        return alike and equality.difference(self, other) is None

    def __hash__(self) -> int:
        return hash(equality.structure(self))


@under_its_own_name
class Response(ResponseBase):
    """What `Beam.load` gives. Responses of equal beams add, subtract and scale."""

    __slots__ = ()
    _beam: Beam

    @property
    def beam(self) -> Beam:
        """The beam that carries the loads."""
        return self._beam


def _kinds_of(ends: Sequence[str]) -> list[Any]:
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise ParameterError(f'ends must be a pair, as ("fixed", "pinned"): ends = {ends!r}')
    return [_END_KINDS[choice(end, "ends", _END_NAMES)] for end in ends]
