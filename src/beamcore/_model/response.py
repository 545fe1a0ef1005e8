"""A beam under load. Superposition joins lists of loads; nothing is solved until asked for."""

from collections.abc import Iterable, Sequence
from operator import attrgetter, methodcaller
from typing import TYPE_CHECKING, Any, Self

from beamcore._kernels import codes
from beamcore._model import stresses
from beamcore._model.cross_section import CrossSection, is_prismatic
from beamcore._model.deferred import Deferred, Steps
from beamcore._model.diagram import Diagram, Side
from beamcore._model.equality import common_beam
from beamcore._model.landmarks import landmarks, span_edges
from beamcore._model.layout import Layout, is_zero, present
from beamcore._model.loads import Couple, Curvature, Load, Settlement, Shaped
from beamcore._model.parts import brief, require_few
from beamcore._model.placing import limit_records
from beamcore._model.profiles import Stepped
from beamcore._model.records import LoadedBeam, ProfileRecord, for_solver
from beamcore._model.requests import Query, analyse
from beamcore._model.summary import Summary, findings_of
from beamcore._model.supports import Guided
from beamcore._model.unbuilt import Unbuilt, fill_slots
from beamcore._model.weight import SelfWeight
from beamcore._reports.notebook import loaded_html
from beamcore._reports.stations import Source, station_table
from beamcore._reports.units import UnitChoice
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.errors import BeamError
from beamcore._runtime.traverse import detached
from beamcore._runtime.types import Held, Number, Output, Result

if TYPE_CHECKING:
    import pandas as pd

QUANTITIES = {
    "shear": (codes.SHEAR, "N"),
    "moment": (codes.MOMENT, "N*m"),
    "slope": (codes.SLOPE, "radian"),
    "deflection": (codes.DEFLECTION, "m"),
    "rotation": (codes.ROTATION, "radian"),
    "curvature": (codes.CURVATURE, "1/m"),
}
_FEW_LOADS = 64  # a sum of more is put together only when it is used
_SHAPE = attrgetter("shape")
_REACTIONS = [Query(codes.REACTIONS), Query(codes.REACTION_MOMENTS)]
_EXTREMES = [
    Query(codes.EXTREME, quantity, sense=sense)
    for quantity, _ in QUANTITIES.values()
    for sense in (codes.LARGEST, codes.SMALLEST)
]


def require_stiffness(beam: Layout, name: str, loads: Iterable[Load] = ()) -> None:
    """Refuse what a beam without EI cannot give."""
    if name not in ("shear", "moment", "reaction"):
        raise BeamError(f"EI is needed for the {name}: give it when the beam is built")
    imposed = any(isinstance(load, Settlement | Curvature) for load in loads)
    if not beam._is_determinate() and (
        imposed or beam._kGA is not None or not beam._is_rigidly_held()
    ):
        raise BeamError(
            "EI is needed: with a foundation or an axial force, or in an indeterminate beam with "
            "springs, kGA, a settlement or an imposed curvature, the forces depend on it"
        )
    _require_one_section(beam, beam._section)


def _require_one_section(beam: Layout, section: Any) -> None:
    """Of a beam without EI."""
    if section is not None and not is_prismatic(section) and not beam._is_determinate():
        raise BeamError("EI is needed: steps and tapers in an indeterminate beam change its forces")


def _placed(beam: Layout, load: Load) -> list[Load]:
    """A load as it stands on this beam."""
    if isinstance(load, SelfWeight):
        return load._on(beam)
    if isinstance(load, Shaped) and load._profile():
        return [load._placed(beam._length, beam._joints, beam._context)]
    return [load]


class ResponseBase(Deferred):
    """All of `Response` but its `beam`, whose class needs this module."""

    __slots__ = ("_beam", "_described", "_label", "_loads", "_unbuilt")
    _not_copied = ("_unbuilt",)
    _contents = "_loads"
    _beam: Layout
    _described: LoadedBeam | None
    _label: str | None
    _loads: tuple[Load, ...]
    _unbuilt: Unbuilt | None

    def __init__(self) -> None:
        raise TypeError("a Response comes from Beam.load or beamcore.case")

    @classmethod
    def _of(cls, beam: Layout, loads: Sequence[Load]) -> Self:
        require_few(len(loads), "loads")
        context = Context(beam._context)
        length, supports, varying = beam._length, len(beam._supports), False
        for load in loads:
            if Load not in type(load).__mro__:  # isinstance is slow on an abstract class
                advice = ": unpack it with *" if isinstance(load, list | tuple) else ""
                raise TypeError(f"a load was expected, not {type(load).__name__}{advice}")
            varying = varying or type(load) is SelfWeight or load._profile() is not None
        if varying:
            loads = [each for load in loads for each in _placed(beam, load)]
        for load in loads:
            context.merge(load._context)
            load._check(length, supports, context)
            if type(load) is Settlement:
                _require_able_to_settle(beam, load)
        response = cls._assembled(beam, tuple(loads), context)
        if not beam._sound and not beam._context.checks and not context.lenient:
            if beam._EI is None and present(beam._axial):  # buckling would be judged by an EI of 1
                require_stiffness(beam, "moment")
            beam._require_stable()
        if beam._hinges and not context.checks and any(isinstance(x, Couple) for x in loads):
            analyse(response._record, [], context, ())
        return response

    @classmethod
    def _assembled(cls, beam: Layout, loads: tuple[Load, ...], context: Context) -> Self:
        response = cls.__new__(cls)
        response._beam, response._loads, response._context = beam, loads, context
        response._label = response._described = response._pending = response._unbuilt = None
        return response

    @classmethod
    def _of_unbuilt(cls, unbuilt: Unbuilt) -> Self:
        response = cls.__new__(cls)
        response._unbuilt = unbuilt
        return response

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            fill_slots(self, name, methodcaller("built"))
            return super().__getattr__(name)

    @property
    def _record(self) -> LoadedBeam:
        """Made only when needed, to keep long sums quick."""
        described = self._described
        if described is None:
            beam = self._beam._record
            length, supports = beam.length, len(beam.supports)
            loads = [load._record(length, supports) for load in self._loads]
            described = LoadedBeam(beam, loads, [])
            if any(map(_SHAPE, loads)):
                profiles = filter(None, (load._profile() for load in self._loads))
                limits = limit_records(*(x for profile in profiles for x in profile._limits))
                described = for_solver(beam, loads, [], limits)
            self._described = described
        return described

    @property
    def loads(self) -> tuple[Load, ...]:
        """The loads, each with its `end` filled in."""
        length, context = self._beam._length, self._beam._context
        return tuple(detached(load._filled_in(length, context))[0] for load in self._loads)

    @property
    def label(self) -> str | None:
        """For a response that an envelope's `governing` gave: which arrangement it is."""
        return self._label

    def _diagram(self, name: str) -> Diagram:
        unbuilt = self._unbuilt
        if unbuilt and (unbuilt.has_stiffness or name in ("shear", "moment")):
            return Diagram._of_unbuilt(unbuilt, name)
        beam, (quantity, unit) = self._beam, QUANTITIES[name]
        if beam._EI is None:
            require_stiffness(beam, name, self._loads)
        loaded = self._described or self._record
        return Diagram._of(beam, loaded, self._context, name, quantity, unit)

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

    @property
    def foundation_pressure(self) -> Diagram:
        """The foundation's upward force per length."""
        return stresses.foundation_pressure(self._beam, lambda: self.deflection)

    def _reaction_outputs(self) -> tuple[Output, Output]:
        if self._beam._EI is None:
            require_stiffness(self._beam, "reaction", self._loads)
        count = len(self._beam._supports)
        return Output("N", "support", count, True), Output("N*m", "support", count, True)

    def _reactions(self, which: int) -> Result:
        found = self._unbuilt and self._unbuilt.ask((ResponseBase._reactions, which))
        if found:
            return found[0]  # type: ignore[no-any-return]
        outputs = (self._reaction_outputs()[which],)
        return analyse(self._record, [_REACTIONS[which]], self._context, outputs)[0]

    @property
    def reactions(self) -> Result:
        """The upward force of each support, along the first axis."""
        return self._reactions(0)

    @property
    def reaction_moments(self) -> Result:
        """The anticlockwise moment of each support, along the first axis."""
        return self._reactions(1)

    def bending_stress(
        self, section: CrossSection | Stepped | None = None, z: Number | str | None = None
    ) -> Diagram:
        """M z / I at z below the neutral axis, or at "top" or "bottom"; tension is positive.

        Without z it is the magnitude |M| / Z. `section` may be `Stepped`, and is by default
        the beam's own.
        """
        return stresses.bending_stress(self._forces_for(section, "moment"), section, z)

    def shear_stress(
        self, section: CrossSection | Stepped | None = None, z: Number | str | None = None
    ) -> Diagram:
        """V Q / (I t) at z; by default at the level where it is largest."""
        return stresses.shear_stress(self._forces_for(section, "shear"), section, z)

    def strain(
        self, section: CrossSection | Stepped | None = None, z: Number | str | None = None
    ) -> Diagram:
        """The curvature times z, which must be given."""
        if z is None:
            raise TypeError('strain needs z: a level, "top" or "bottom"')
        return stresses.strain(self.curvature, section, z)

    def _forces_for(self, section: CrossSection | Stepped | None, name: str) -> Diagram:
        if self._beam._EI is None and isinstance(section, CrossSection | Stepped):
            _require_one_section(self._beam, section)
        return self._diagram(name)

    def total_equivalent_load(self, span: Number | None = None) -> Result:
        """The uniform load, in total, that gives a simple span the same peak: 8 max|M| / span.

        By default `span` is the longest between two supports, or else the beam's length.
        """
        context = Context(self._context)
        if span is None:
            gaps = [combine(codes.SUBTRACT, right, left) for left, right in self._beam._gaps()]
            while len(gaps) > 1:
                pairs = zip(gaps[::2], [*gaps[1::2], 0.0], strict=False)
                gaps = [combine(codes.GREATER, *pair) for pair in pairs]
            span = gaps[0] if gaps else self._beam._length
        else:
            span = context.length(span, "span")
        factor = ProfileRecord([combine(codes.DIVIDE, 8.0, span)], [])
        return self.moment._times(factor, context, "equivalent load", "N").absmax().value

    def mirror(self) -> Self:
        """The same beam and loads seen from behind."""
        beam = self._beam
        seen = beam._length, len(beam._supports), beam._context
        loads = tuple(load._mirrored(*seen) for load in self._loads)
        return self._assembled(beam._mirrored(), loads, self._context)

    def summary(self) -> Summary:
        """The reactions, and both extremes of each diagram, from one pass."""
        names = list(QUANTITIES)[: 2 if self._beam._EI is None else 4]
        units = [QUANTITIES[name][1] for name in names]
        extremes = [Output(u) for unit in units for u in (unit, "m", unit, "m")]
        outputs = (*self._reaction_outputs(), *extremes)
        queries = _REACTIONS + _EXTREMES[: 2 * len(names)]
        return Summary(analyse(self._record, queries, self._context, outputs), self._context)

    def table(
        self, x: Number | None = None, divisions: int = 10, units: UnitChoice = None
    ) -> "pd.DataFrame":
        """The diagrams of one beam at `x`, or else at even `divisions` of each span and every load.

        A jump has two rows, the left one first. `units` is "kN-m", "N-m", "N-mm", "kip-ft",
        "kip-in", or a dict by column. Quantities are converted, by default to the units of the
        length and the first load. Bare numbers are only labelled. See `attrs["units"]`.

        >>> from beamcore import case
        >>> case(7, P=10.0, L=6.0).table(divisions=2)
           span    x   side  shear  moment
        0     1  0.0  right    5.0     0.0
        1     1  3.0   left    5.0    15.0
        2     1  3.0  right   -5.0    15.0
        3     1  6.0   left   -5.0     0.0
        """
        return station_table(self, ResponseBase._table_source, x, divisions, units)

    def _table_source(self) -> Source:
        diagrams = {
            n: self._diagram(n) for n in list(QUANTITIES)[: 2 if self._beam._EI is None else 4]
        }

        def columns(x: Any, side: Side) -> dict[str, Any]:
            return {name: diagram(x, side) for name, diagram in diagrams.items()}

        return Source(span_edges(self._beam), landmarks(self._beam, self._record.loads), columns)

    def _repr_html_(self) -> str:
        return loaded_html(self, lambda one: findings_of(one.summary()))

    def __add__(self, other: "ResponseBase") -> Self:
        if not isinstance(other, ResponseBase):
            return self if is_nought(other) else NotImplemented
        count = self._load_count() + other._load_count()
        require_few(count, "loads")
        if count <= _FEW_LOADS:
            context = Context(self._context, other._context)
            beam = common_beam(self._beam, other._beam, context)
            return self._assembled(beam, self._loads + other._loads, context)
        context = Context()
        beam = common_beam(self._beam, other._beam, context)
        total = self._deferred((self, other), count, context)
        total._beam, total._label, total._described = beam, None, None
        return total

    def _load_count(self) -> int:
        pending = self._pending
        return len(self._loads) if pending is None else pending.recipe

    def _join(self, steps: Steps) -> tuple[Load, ...]:
        how = {id(item): pending for item, pending in steps}
        loads: list[Load] = []
        waiting = [steps[-1][0]]
        while waiting:
            item = waiting.pop()
            if pending := how[id(item)]:
                waiting += reversed(pending.operands)
            else:
                loads += item._loads
        return tuple(loads)

    def __radd__(self, other: int) -> Self:
        return self if is_nought(other) else NotImplemented

    def __sub__(self, other: "ResponseBase") -> Self:
        return self + -other if isinstance(other, ResponseBase) else NotImplemented

    def _scaled(self, factor: Held, context: Context) -> Self:
        loads = tuple(load._scaled(factor, context) for load in self._loads)
        return self._assembled(self._beam, loads, Context(self._context, context))

    def __repr__(self) -> str:
        label = f", label={self._label!r}" if self._label else ""
        return f"Response({self._beam!r}, loads={brief(self._loads)}{label})"


def loaded_record(response: ResponseBase) -> LoadedBeam:
    """Its numbers, for the layers above. They are valid in the response's context."""
    return response._record


def is_nought(value: object) -> bool:
    """Whether it is the zero with which `sum` starts."""
    return isinstance(value, int | float) and value == 0


def _require_able_to_settle(beam: Layout, load: Settlement) -> None:
    support = beam._supports[load._support]
    if isinstance(support, Guided) and is_zero(support._k):
        raise BeamError(f"support = {load._support} is Guided with no spring, so it cannot settle")
