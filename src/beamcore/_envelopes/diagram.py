"""One quantity's bounds along a beam: their values and extremes."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Self

from beamcore._envelopes import sampling
from beamcore._envelopes.analysis import axles_on_a_simple_span
from beamcore._envelopes.governing import Bound, Subject, governing_response
from beamcore._envelopes.requests import Question
from beamcore._kernels import codes
from beamcore._model.beam import Beam, Response
from beamcore._model.diagram import Bounds, Extremum, Searchable, Side, search_ranges, takes_left
from beamcore._model.parts import under_its_own_name
from beamcore._model.records import LimitRecord, ProfileRecord
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import compute
from beamcore._runtime.settings import whole_number
from beamcore._runtime.tracing import require_values
from beamcore._runtime.types import Number, Output, Result


@under_its_own_name
class EnvelopeDiagram(Searchable):
    """One quantity's bounds along the beam. Call it for their values."""

    __slots__ = ("_name", "_quantity", "_subject", "_unit")
    _name: str
    _quantity: int
    _subject: Subject
    _unit: str

    def __init__(self) -> None:
        raise TypeError("an EnvelopeDiagram comes from an Envelope")

    @classmethod
    def _of(cls, subject: Subject, name: str, quantity: int, unit: str) -> Self:
        diagram = cls.__new__(cls)
        diagram._subject, diagram._context, diagram._absolute = subject, subject.context, False
        diagram._name, diagram._quantity, diagram._unit = name, quantity, unit
        return diagram

    @property
    def _beam(self) -> Beam:
        return self._subject.beam

    def _times(
        self,
        factor: ProfileRecord,
        context: Context,
        name: str,
        unit: str,
        limits: Sequence[LimitRecord] = (),
    ) -> Self:
        """This, which has no factor yet, times a profile."""
        described = self._subject.described.times(factor, limits)
        subject = self._subject._replace(described=described, context=context)
        return self._of(subject, name, self._quantity, unit)

    def _question(self, left: int = 0) -> Question:
        return Question(self._quantity, self._absolute, 0, left)

    def __call__(self, x: Number, side: Side = "right") -> Bounds:
        """The least and greatest value at `x`, exact over every arrangement."""
        question, context = self._question(takes_left(side)), Context(self._context)
        stations, outputs = context.take(x, "x", "m"), (Output(self._unit),) * 2
        return Bounds(
            *self._subject.described.answer(codes.BOUNDS, question, context, outputs, stations)
        )

    def _extreme(
        self, sense: int, start: Number | None, end: Number | None, by_span: bool
    ) -> Extremum:
        edges, context, outputs = search_ranges(
            self._beam, start, end, by_span, self._unit, self._context
        )
        code, described = codes.PEAKS, self._subject.described
        if self._quantity == codes.MOMENT and start is None and end is None:
            simple = axles_on_a_simple_span(described)
            code, described = (codes.SIMPLE_SPAN_PEAK, simple) if simple else (code, described)
        question = Question(self._quantity, 0, sense, positions=edges or [0.0, self._beam._length])
        return Extremum(*described.answer(code, question, context, outputs))

    def sample(self, n: int = 101) -> tuple[Result, Bounds]:
        """`(x, bounds)` along a last axis: `n` even stations, and every support and standing load.

        A jump appears as two stations at one x, the left limit first.
        """
        require_values(self._context, "sample", "call the diagram on np.linspace(0, L, n)")
        n = whole_number(n, "n", least=2)
        size = n + 2 * sampling.most_breakpoints(self._subject.described)
        units = "m", self._unit, self._unit
        outputs = [Output(unit, "station", size, repeats=True) for unit in units]
        held: tuple[Any, ...] = self._subject.described, self._question(), self._context
        x, *bounds = compute(partial(sampling.sample, n), held, self._context, outputs)
        return x, Bounds(*bounds)

    def governing(self, x: Number, bound: Bound, side: Side = "right") -> Response:
        """The response that reaches a bound at `x`. Its `label` says which arrangement it is.

        An axle stands exactly on `x` unless the bound is only the limit at a jump, so the `side`
        of that response's shear picks the concurrent one.
        """
        question, context = self._question(takes_left(side)), Context(self._context)
        station = context.take(x, "x", "m")
        context.on_beam(station, self._beam._length, "x")
        subject = self._subject._replace(context=context)
        return governing_response(subject, question._replace(positions=[station]), bound)

    def __repr__(self) -> str:
        return f"<Envelope of {self._name} on {self._beam!r}>"
