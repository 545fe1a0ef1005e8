"""The beam, and the usual ways to hold one."""

from collections.abc import Iterable, Sequence
from typing import Any, Self, TypedDict, Unpack

from beamcore._kernels import codes
from beamcore._model import equality
from beamcore._model.layout import Layout
from beamcore._model.loads import Load
from beamcore._model.parts import Field, Part, choice, listed, require_few
from beamcore._model.response import Response
from beamcore._model.supports import Fixed, Guided, Pinned, PointMass, Support
from beamcore._runtime.derived import combine, running_totals
from beamcore._runtime.door import exposed
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.output import Number, Result
from beamcore._runtime.terms import Terms

_END_NAMES = ("pinned", "fixed", "guided", "free")
_END_KINDS: tuple[type[Support] | None, ...] = (Pinned, Fixed, Guided, None)


class Options(TypedDict, total=False):
    """The keywords that every constructor passes on."""

    hinges: Iterable[Number]
    kGA: Number
    mass: Number
    masses: Iterable[PointMass]


class Beam(Layout, Part):
    """A straight beam, or a batch of them where its numbers are arrays.

    `supports` are listed from left to right; an end without one is free. `EI` may be left out
    where only forces are wanted and they do not depend on it. `kGA` adds shear deformation.
    `mass`, per length, and `masses` count in vibration alone. `EI`, `kGA` and `mass` may each be
    `Stepped`.

    >>> beam = Beam(6.0, 2e7, supports=[Fixed(0), Pinned(4.0)])
    >>> beam
    Beam(6.0, EI=20000000.0, supports=[Fixed(0.0), Pinned(4.0)])
    """

    __slots__ = ()
    _positional = ("length",)
    _keywords = ("EI", "supports", "hinges", "kGA", "mass", "masses")
    length = Field("m")
    EI = Field("N*m**2")
    kGA = Field("N")
    mass = Field("kg/m")

    def __init__(
        self,
        length: Number,
        EI: Number = None,
        *,
        supports: Iterable[Support],
        hinges: Iterable[Number] = (),
        kGA: Number = None,
        mass: Number = None,
        masses: Iterable[PointMass] = (),
    ) -> None:
        self._terms = Terms()
        self._length = self._terms.length(length, "length")
        self._take_supports(supports)
        self._take_rest(None, EI, hinges, kGA, mass, masses)

    @classmethod
    def _held(cls, length: Any, supports: list[Support], terms: Terms) -> Self:
        """The start of a beam whose supports need no check."""
        beam = cls.__new__(cls)
        beam._terms, beam._length, beam._supports = Terms(terms), length, tuple(supports)
        return beam

    @classmethod
    def _single_span(
        cls, kinds: tuple[type[Support], ...], length: Number, EI: Number, options: Options
    ) -> Self:
        terms = Terms()
        length = terms.length(length, "length")
        ends = [kinds[0]._placed(0.0, Terms())] + [k._placed(length, terms) for k in kinds[1:]]
        ends[0]._terms.registry = terms.registry
        beam = cls._held(length, ends, terms)
        beam._take_rest(None, EI, **options)
        return beam

    @classmethod
    def simple(cls, length: Number, EI: Number = None, **options: Unpack[Options]) -> Self:
        """Pinned at both ends."""
        return cls._single_span((Pinned, Pinned), length, EI, options)

    @classmethod
    def cantilever(cls, length: Number, EI: Number = None, **options: Unpack[Options]) -> Self:
        """Fixed at x = 0, free at the far end."""
        return cls._single_span((Fixed,), length, EI, options)

    @classmethod
    def propped(cls, length: Number, EI: Number = None, **options: Unpack[Options]) -> Self:
        """Pinned at x = 0, fixed at the far end."""
        return cls._single_span((Pinned, Fixed), length, EI, options)

    @classmethod
    def fixed(cls, length: Number, EI: Number = None, **options: Unpack[Options]) -> Self:
        """Fixed at both ends."""
        return cls._single_span((Fixed, Fixed), length, EI, options)

    @classmethod
    def overhang(
        cls, span: Number, overhang: Number, EI: Number = None, **options: Unpack[Options]
    ) -> Self:
        """Pinned at 0 and at `span`, and running on for `overhang`."""
        terms = Terms()
        span = terms.length(span, "span")
        length = combine(codes.ADD, span, terms.nonnegative(overhang, "overhang", "m"))
        terms.require_length(length, "span + overhang")
        rule = "span is too short beside the overhang"
        terms.require(codes.APART, 0.0, span, length, rule, None, "span", "length")
        beam = cls._held(length, [Pinned._placed(x, terms) for x in (0.0, span)], terms)
        beam._take_rest(None, EI, **options)
        return beam

    @classmethod
    def continuous(
        cls,
        spans: Iterable[Number],
        EI: Number = None,
        ends: Sequence[str] = ("pinned", "pinned"),
        **options: Unpack[Options],
    ) -> Self:
        """Pinned between the `spans`. Each end is "pinned", "fixed", "guided" or "free".

        A span with a free end is an overhang, and may be 0. `Stepped(values)` gives `EI`, `kGA`
        or `mass` one value for each span.
        """
        if not isinstance(ends, tuple | list) or len(ends) != 2:
            raise ParameterError(f'ends must be a pair, as ("fixed", "pinned"): ends = {ends!r}')
        left = _END_KINDS[choice(ends[0], "ends", _END_NAMES)]
        right = _END_KINDS[choice(ends[1], "ends", _END_NAMES)]
        terms = Terms()
        edges = _edges(listed(spans, "spans"), left is None, right is None, terms)
        joints = edges[1:-1]
        supports: list[Support] = [left._placed(0.0, terms)] if left else []
        supports += [Pinned._placed(x, terms) for x in joints]
        if right:
            supports.append(right._placed(edges[-1], terms))
        require_few(len(supports), "supports")
        beam = cls._held(edges[-1], supports, terms)
        beam._take_rest(joints, EI, **options)
        return beam

    @property
    def supports(self) -> tuple[Support, ...]:
        """From left to right."""
        return self._supports

    @property
    def hinges(self) -> tuple[Result, ...]:
        """Their positions."""
        return tuple(exposed(x, self._terms, "m") for x in self._hinges)

    @property
    def masses(self) -> tuple[PointMass, ...]:
        """The point masses."""
        return self._masses

    def load(self, *loads: Load) -> Response:
        """The response to all of `loads` together."""
        return Response._of(self, loads)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Beam):
            return NotImplemented
        alike = (self._terms.registry is None) == (other._terms.registry is None)
        return alike and equality.difference(self, other) is None

    def __hash__(self) -> int:
        return hash(equality.structure(self))


def _edges(spans: list[Number], left_free: bool, right_free: bool, terms: Terms) -> list[Any]:
    """0, and where each span ends."""
    if not spans:
        raise BeamError("spans is empty: a beam needs at least one")
    names = [f"spans[{i}]" for i in range(len(spans))]
    held = range(left_free, len(spans) - right_free) if len(spans) > 1 else range(1)
    for i, name in enumerate(names):
        span = spans[i]
        spans[i] = terms.length(span, name) if i in held else terms.nonnegative(span, name, "m")
    edges = running_totals(spans)
    terms.require_length(edges[-1], "the sum of spans")
    rule = "a span must be longer than the rounding of the beam's length"
    for i in held:
        terms.require(codes.APART, 0.0, spans[i], edges[-1], rule, None, names[i], "length")
    return edges
