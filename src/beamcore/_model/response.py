"""A beam under load. Superposition joins lists of loads; nothing is solved until asked for."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Self

from beamcore._kernels import codes
from beamcore._model import stresses
from beamcore._model.diagram import Diagram
from beamcore._model.equality import common_beam
from beamcore._model.layout import NO_FACTOR, is_zero
from beamcore._model.loads import Couple, Curvature, Load, Settlement
from beamcore._model.parts import Scalable, brief, require_few
from beamcore._model.stepped import Stepped
from beamcore._model.summary import Summary
from beamcore._model.supports import Guided
from beamcore._runtime.derived import combine
from beamcore._runtime.door import run
from beamcore._runtime.errors import BeamError
from beamcore._runtime.output import Number, Output, Result
from beamcore._runtime.record import detached
from beamcore._runtime.terms import Terms

if TYPE_CHECKING:
    from beamcore._model.beam import Beam

QUANTITIES = {
    "shear": (codes.SHEAR, "N"),
    "moment": (codes.MOMENT, "N*m"),
    "slope": (codes.SLOPE, "radian"),
    "deflection": (codes.DEFLECTION, "m"),
    "rotation": (codes.ROTATION, "radian"),
    "curvature": (codes.CURVATURE, "1/m"),
}


def require_stiffness(beam: "Beam", name: str, loads: Iterable[Load] = ()) -> None:
    """Refuse what a beam without EI cannot give."""
    if name not in ("shear", "moment", "reaction"):
        raise BeamError(f"EI is needed for the {name}: give it when the beam is built")
    imposed = any(isinstance(load, Settlement | Curvature) for load in loads)
    if not beam._is_determinate() and (
        imposed or beam._kGA is not None or not beam._is_rigidly_held()
    ):
        raise BeamError(
            "EI is needed: in an indeterminate beam with springs, kGA, a settlement or an "
            "imposed curvature, the forces depend on it"
        )


class Response(Scalable):
    """What `Beam.load` gives. Responses of equal beams add, subtract and scale."""

    __slots__ = ("_beam", "_described", "_label", "_loads")
    _beam: "Beam"
    _described: list[Any] | None
    _label: str | None
    _loads: tuple[Load, ...]

    def __init__(self) -> None:
        raise TypeError("a Response comes from Beam.load or beamcore.case")

    @classmethod
    def _of(cls, beam: "Beam", loads: Sequence[Load]) -> Self:
        require_few(len(loads), "loads")
        terms = Terms(beam._terms)
        length, supports = beam._length, len(beam._supports)
        for load in loads:
            if not isinstance(load, Load):
                advice = ": unpack it with *" if isinstance(load, list | tuple) else ""
                raise TypeError(f"a load was expected, not {type(load).__name__}{advice}")
            terms.include_terms(load._terms)
            load._check(length, supports, terms)
            if type(load) is Settlement:
                _require_able_to_settle(beam, load)
        response = cls._assembled(beam, tuple(loads), terms)
        if not beam._sound and not beam._terms.checks and not terms.lenient:
            beam._require_stable()
        if beam._hinges and not terms.checks and any(isinstance(x, Couple) for x in loads):
            run(codes.STABILITY, [*response._code, NO_FACTOR], terms, ())
        return response

    @classmethod
    def _assembled(cls, beam: "Beam", loads: tuple[Load, ...], terms: Terms) -> Self:
        response = cls.__new__(cls)
        response._beam, response._loads, response._terms = beam, loads, terms
        response._label = response._described = None
        return response

    @property
    def _code(self) -> list[Any]:
        """The description of the beam and loads. It waits until needed, to keep long sums quick."""
        if self._described is None:
            beam = self._beam
            code = [*beam._code, len(self._loads)]
            for load in self._loads:
                code += load._describe(beam._length)
                if isinstance(load, Settlement):
                    code[-3] %= len(beam._supports)
            self._described = code
        return self._described

    @property
    def beam(self) -> "Beam":
        """The beam that carries the loads."""
        return self._beam

    @property
    def loads(self) -> tuple[Load, ...]:
        """The loads, each with its `end` filled in."""
        length, terms = self._beam._length, self._beam._terms
        return tuple(detached(load._filled_in(length, terms))[0] for load in self._loads)

    @property
    def label(self) -> str | None:
        """For a response that an envelope's `governing` gave: which arrangement it is."""
        return self._label

    def _require(self, name: str) -> None:
        if self._beam._EI is None:
            require_stiffness(self._beam, name, self._loads)

    def _diagram(self, name: str) -> Diagram:
        self._require(name)
        return Diagram._of(
            self._beam, [*self._code, NO_FACTOR], self._terms, name, *QUANTITIES[name]
        )

    @property
    def shear(self) -> Diagram:
        """V = dM/dx."""
        return self._diagram("shear")

    @property
    def moment(self) -> Diagram:
        """The bending moment; sagging is positive."""
        return self._diagram("moment")

    @property
    def slope(self) -> Diagram:
        """The derivative of the deflection."""
        return self._diagram("slope")

    @property
    def deflection(self) -> Diagram:
        """Positive downward."""
        return self._diagram("deflection")

    @property
    def rotation(self) -> Diagram:
        """The rotation of the section, which is the slope where there is no `kGA`."""
        return self._diagram("rotation")

    @property
    def curvature(self) -> Diagram:
        """M/EI, plus any that is imposed."""
        return self._diagram("curvature")

    def _reaction_outputs(self) -> tuple[Output, Output]:
        self._require("reaction")
        count = len(self._beam._supports)
        return Output("N", "support", count, True), Output("N*m", "support", count, True)

    def _reactions(self, which: int) -> Result:
        outputs = (self._reaction_outputs()[which],)
        return run(codes.REACTIONS, [*self._code, NO_FACTOR, which], self._terms, outputs)[0]

    @property
    def reactions(self) -> Result:
        """The upward force of each support, along the first axis."""
        return self._reactions(0)

    @property
    def reaction_moments(self) -> Result:
        """The anticlockwise moment of each support, along the first axis."""
        return self._reactions(1)

    def bending_stress(self, section: Any, z: Number | str | None = None) -> Diagram:
        """M z / I at z below the neutral axis, or at "top" or "bottom"; tension is positive.

        Without z it is the magnitude |M| / Z. `section` may be `Stepped`.
        """
        return stresses.bending_stress(self._forces_for(section, "moment"), section, z)

    def shear_stress(self, section: Any, z: Number | str | None = None) -> Diagram:
        """V Q / (I t) at z; by default at the level where it is largest."""
        return stresses.shear_stress(self._forces_for(section, "shear"), section, z)

    def strain(self, section: Any, z: Number | str) -> Diagram:
        """The curvature times z."""
        return stresses.strain(self.curvature, section, z)

    def _forces_for(self, section: Any, name: str) -> Diagram:
        beam = self._beam
        if isinstance(section, Stepped) and beam._EI is None and not beam._is_determinate():
            raise BeamError("EI is needed: steps in an indeterminate beam change its forces")
        return self._diagram(name)

    def total_equivalent_load(self, span: Number = None) -> Result:
        """The uniform load, in total, that gives a simple span the same peak: 8 max|M| / span.

        By default `span` is the longest between two supports, or else the beam's length.
        """
        terms = Terms(self._terms)
        if span is None:
            gaps = [combine(codes.SUBTRACT, right, left) for left, right in self._beam._gaps()]
            while len(gaps) > 1:
                pairs = zip(gaps[::2], [*gaps[1::2], 0.0], strict=False)
                gaps = [combine(codes.GREATER, *pair) for pair in pairs]
            span = gaps[0] if gaps else self._beam._length
        else:
            span = terms.length(span, "span")
        factor = [1, combine(codes.DIVIDE, 8.0, span)]
        return self.moment._times(factor, terms, "equivalent load", "N").absmax().value

    def mirror(self) -> Self:
        """The same beam and loads seen from behind."""
        beam = self._beam
        seen = beam._length, len(beam._supports), beam._terms
        loads = tuple(load._mirrored(*seen) for load in self._loads)
        return self._assembled(beam._mirrored(), loads, self._terms)

    def summary(self) -> Summary:
        """The reactions, and both extremes of each diagram, from one pass."""
        names = list(QUANTITIES)[: 2 if self._beam._EI is None else 4]
        units = [QUANTITIES[name][1] for name in names]
        extremes = [Output(u) for unit in units for u in (unit, "m", unit, "m")]
        outputs = (*self._reaction_outputs(), *extremes)
        code = [*self._code, NO_FACTOR, len(names)]
        return Summary(run(codes.SUMMARY, code, self._terms, outputs, effort=4.0 * len(code)))

    def __add__(self, other: "Response") -> Self:
        if not isinstance(other, Response):
            return self if is_nought(other) else NotImplemented
        require_few(len(self._loads) + len(other._loads), "loads")
        terms = Terms(self._terms, other._terms)
        beam = common_beam(self._beam, other._beam, terms)
        return self._assembled(beam, self._loads + other._loads, terms)

    def __radd__(self, other: int) -> Self:
        return self if is_nought(other) else NotImplemented

    def __sub__(self, other: "Response") -> Self:
        return self + -other if isinstance(other, Response) else NotImplemented

    def _scaled(self, factor: Any, terms: Terms) -> Self:
        loads = tuple(load._scaled(factor, terms) for load in self._loads)
        return self._assembled(self._beam, loads, Terms(self._terms, terms))

    def __repr__(self) -> str:
        label = f", label={self._label!r}" if self._label else ""
        return f"Response({self._beam!r}, loads={brief(self._loads)}{label})"


def is_nought(value: object) -> bool:
    """Whether it is the zero with which `sum` starts."""
    return isinstance(value, int | float) and value == 0


def _require_able_to_settle(beam: "Beam", load: Settlement) -> None:
    support = beam._supports[load._support]
    if isinstance(support, Guided) and is_zero(support._k):
        raise BeamError(f"support = {load._support} is Guided with no spring, so it cannot settle")
