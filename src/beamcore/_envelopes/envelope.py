"""The one type for combinations, patterns, lane loads and moving loads."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Self

from beamcore._envelopes.actions import Action, in_words, joined, require_few_parts
from beamcore._envelopes.analysis import Description, describe
from beamcore._envelopes.concurrent import concurrent_effects
from beamcore._envelopes.diagram import EnvelopeDiagram
from beamcore._envelopes.governing import Bound, Subject, governing_response
from beamcore._envelopes.requests import Question
from beamcore._kernels import codes
from beamcore._model import stresses
from beamcore._model.beam import Beam, Response
from beamcore._model.cross_section import CrossSection
from beamcore._model.deferred import Deferred, Steps
from beamcore._model.diagram import Bounds, Side
from beamcore._model.equality import common_beam
from beamcore._model.landmarks import landmarks, span_edges
from beamcore._model.loads import support_index
from beamcore._model.parts import listed
from beamcore._model.profiles import Stepped
from beamcore._model.response import QUANTITIES, is_nought, require_stiffness
from beamcore._model.summary import Summary, findings_of
from beamcore._reports.notebook import loaded_html
from beamcore._reports.stations import Source, station_table
from beamcore._reports.units import UnitChoice
from beamcore._runtime.containers import is_a
from beamcore._runtime.context import Context
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Held, Number, Output

if TYPE_CHECKING:
    import pandas as pd

_LONGEST_DISPLAY = 1e8  # nanoseconds, for the extremes of one diagram of one beam


class Envelope(Deferred):
    """Bounds over a set of arrangements of load on one beam.

    It adds to a response or to another envelope, as an independent action, and scales.
    """

    __slots__ = ("_actions", "_beam", "_depth", "_described")
    _contents = "_actions"
    _actions: tuple[Action, ...]
    _beam: Beam
    _depth: int  # of its nesting
    _described: Description | None

    def __init__(self) -> None:
        raise TypeError("an Envelope comes from envelope, patterned, lane_load or moving_load")

    @classmethod
    def _of(cls, beam: Beam, action: Action, context: Context) -> Self:
        made = cls.__new__(cls)
        made._beam, made._actions, made._context = beam, (action,), context
        made._depth, made._described, made._pending = 0, None, None
        return made

    @classmethod
    def _combining(cls, items: Sequence[Any], action: Action, context: Context) -> Self:
        depth = 1
        for item in items:
            if isinstance(item, Envelope):
                depth = max(depth, item._depth + 1)
            elif not isinstance(item, Response):
                kind = type(item).__name__
                raise TypeError(f"an envelope is of responses or envelopes, not {kind}")
        require_few_parts(depth)
        beam = items[0]._beam
        for item in items[1:]:
            beam = common_beam(beam, item._beam, context)
        made = cls._deferred(tuple(items), action, context)
        made._beam, made._depth, made._described = beam, depth, None
        return made

    def _join(self, steps: Steps) -> tuple[Action, ...]:
        return joined(steps)

    def _description(self, name: str) -> Description:
        """For a quantity that the beam can give."""
        if self._beam._EI is None:
            standing = (a.subject for a in self._actions if isinstance(a.subject, Response))
            require_stiffness(self._beam, name, (x for each in standing for x in each._loads))
        if self._described is None:
            self._described = describe(self._beam, self._actions)
        return self._described

    def _diagram(self, name: str) -> EnvelopeDiagram:
        subject = Subject(self._beam, self._actions, self._description(name), self._context)
        return EnvelopeDiagram._of(subject, name, *QUANTITIES[name])

    @property
    def beam(self) -> Beam:
        """The beam that carries the loads."""
        return self._beam

    @property
    def shear(self) -> EnvelopeDiagram:
        """The bounds of the shear."""
        return self._diagram("shear")

    @property
    def moment(self) -> EnvelopeDiagram:
        """The bounds of the bending moment."""
        return self._diagram("moment")

    @property
    def slope(self) -> EnvelopeDiagram:
        """The bounds of the slope."""
        return self._diagram("slope")

    @property
    def deflection(self) -> EnvelopeDiagram:
        """The bounds of the deflection."""
        return self._diagram("deflection")

    @property
    def foundation_pressure(self) -> EnvelopeDiagram:
        """The bounds of the foundation's upward force per length."""
        return stresses.foundation_pressure(self._beam, lambda: self.deflection)

    def bending_stress(
        self, section: CrossSection | Stepped | None = None, z: Number | str | None = None
    ) -> EnvelopeDiagram:
        """The bounds of M z / I, or without z of the magnitude |M| / Z; see `Response`.

        The least magnitude is 0 wherever the moment's bounds differ in sign.
        """
        return stresses.bending_stress(self._forces_for(section, "moment"), section, z)

    def shear_stress(
        self, section: CrossSection | Stepped | None = None, z: Number | str | None = None
    ) -> EnvelopeDiagram:
        """The bounds of V Q / (I t) at z; by default at the level where it is largest."""
        return stresses.shear_stress(self._forces_for(section, "shear"), section, z)

    def _forces_for(self, section: Any, name: str) -> EnvelopeDiagram:
        self._beam.load()._forces_for(section, name)
        return self._diagram(name)

    def _reactions(self, quantity: int, unit: str) -> Bounds:
        described = self._description("reaction")
        outputs = (Output(unit, "support", len(self._beam._supports), True),) * 2
        return Bounds(
            *described.answer(codes.REACTION_BOUNDS, Question(quantity), self._context, outputs)
        )

    @property
    def reactions(self) -> Bounds:
        """The least and greatest upward force of each support, along the first axis."""
        return self._reactions(codes.SHEAR, "N")

    @property
    def reaction_moments(self) -> Bounds:
        """The least and greatest anticlockwise moment of each support, along the first axis."""
        return self._reactions(codes.MOMENT, "N*m")

    def governing_reaction(self, support: int, bound: Bound) -> Response:
        """The response behind a bound, "max" or "min", of one support's upward force."""
        question = Question(codes.SHEAR, support=support_index(support, len(self._beam._supports)))
        subject = Subject(self._beam, self._actions, self._description("reaction"), self._context)
        return governing_response(subject, question, bound)

    def summary(self) -> Summary:
        """The bounds of the reactions, and both extremes of each diagram."""
        results: list[Any] = [self.reactions, self.reaction_moments]
        for name in list(QUANTITIES)[: 2 if self._beam._EI is None else 4]:
            diagram = self._diagram(name)
            results += *diagram.max(), *diagram.min()
        return Summary(results, self._context)

    def table(
        self, x: Number | None = None, divisions: int = 10, units: UnitChoice = None
    ) -> "pd.DataFrame":
        """The bounds for one beam, and the effects that go with them; see `Response.table`.

        Under an axle the concurrent shear has two sides, and the larger in magnitude is given.
        """
        return station_table(self, Envelope._table_source, x, divisions, units)

    def _table_source(self) -> Source:
        names = ("shear", "moment", "deflection")[: 2 if self._beam._EI is None else 3]

        def columns(x: Any, side: Side) -> dict[str, Any]:
            return {
                f"{name}_{bound}": values
                for name in names
                for bound, values in self._diagram(name)(x, side)._asdict().items()
            }

        loads = [load for part in self._description("moment").parts for load in part.loads]
        marks = landmarks(self._beam, loads)
        return Source(span_edges(self._beam), marks, columns, partial(concurrent_effects, self))

    def _repr_html_(self) -> str:
        is_small = describe(self._beam, self._actions).cost_of(codes.PEAKS) < _LONGEST_DISPLAY
        solve = (lambda one: findings_of(one.summary())) if is_small else None
        return loaded_html(self, solve, in_words(self._actions))

    def __add__(self, other: "Envelope | Response") -> Self:
        if not isinstance(other, Envelope | Response):
            return self if is_nought(other) else NotImplemented
        return self._combining((self, other), _SUM, Context())

    def __radd__(self, other: Response | int) -> Self:
        return self + other  # type: ignore[operator]

    def __sub__(self, other: "Envelope | Response") -> Self:
        return self + -other if isinstance(other, Envelope | Response) else NotImplemented

    def __rsub__(self, other: Response) -> Self:
        return -self + other if isinstance(other, Response) else NotImplemented

    def _scaled(self, factor: Held, context: Context) -> Self:
        return self._combining((self,), Action(codes.MULTIPLE, None, factor), context)

    def __repr__(self) -> str:
        return f"<Envelope on {self._beam!r}>"


_SUM = Action(codes.SUM)


def envelope(
    combinations: Mapping[str, Response | Envelope] | Iterable[Response | Envelope],
) -> Envelope:
    """The bounds over alternatives, each a response or an envelope: by name, or in a list."""
    if isinstance(combinations, Mapping) or is_a(combinations, "pandas", "Series"):
        named: Any = combinations
        require_few_parts(len(named))
        names, items = tuple(map(str, named.keys())), [item for _, item in named.items()]
    else:
        items = listed(combinations, "combinations")
        names = tuple(f"combination {i}" for i in range(len(items)))
    if not items:
        raise BeamError("the envelope is empty: it needs at least one response")
    return Envelope._combining(items, Action(codes.CHOICE, names=names), Context())
