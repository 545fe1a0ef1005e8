"""One quantity along a beam: its values, extremes and zeros."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np

from beamcore._kernels import codes
from beamcore._model import pieces
from beamcore._model.layout import Layout
from beamcore._model.parts import Batch, choice, under_its_own_name
from beamcore._model.records import LimitRecord, LoadedBeam, ProfileRecord, for_solver, most_pieces
from beamcore._model.requests import Query, analyse
from beamcore._model.unbuilt import Unbuilt, fill_slots
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import compute, require_real
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.settings import whole_number
from beamcore._runtime.tracing import require_values
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held, Number, Output, Result

if TYPE_CHECKING:
    from scipy.interpolate import PPoly

Side: TypeAlias = Literal["right", "left"]
POSITION = Output("m")


@quick
class Extremum(NamedTuple):
    """An extreme value, and the leftmost position at which it is reached."""

    value: Result
    x: Result

    def __repr__(self) -> str:
        value, x = (float(f"{v:.6g}") if isinstance(v, float) else v for v in self)
        return f"Extremum(value={value!r}, x={x!r})"


@quick
class Bounds(NamedTuple):
    """The least and the greatest value."""

    min: Result
    max: Result


def takes_left(side: Side) -> int:
    """1 for the left limit at a jump, 0 for the right."""
    return choice(side, "side", ("right", "left"))


def take_range(
    start: Number | None, end: Number | None, length: Held, context: Context
) -> list[Held]:
    """The edges of a stretch of the beam, checked."""
    first = 0.0 if start is None else context.position(start, "start")
    last = length if end is None else context.position(end, "end")
    context.on_beam(first, length, "start")
    context.on_beam(last, length, "end")
    context.in_order(first, last, length, "start", "end")
    return [first, last]


def search_ranges(
    beam: Layout, start: Number | None, end: Number | None, by_span: bool, unit: str, held: Context
) -> tuple[list[Held], Context, tuple[Output, Output]]:
    """Where an extreme is wanted, which is everywhere if there are no edges, and its outputs."""
    if by_span:
        if start is not None or end is not None:
            raise ParameterError("by_span covers whole spans: leave out start and end")
        edges = beam._span_edges()
        spans = len(edges) - 1
        return edges, held, (Output(unit, "span", spans, True), Output("m", "span", spans, True))
    if start is None and end is None:
        return [], held, (Output(unit), POSITION)
    context = Context(held)
    return take_range(start, end, beam._length, context), context, (Output(unit), POSITION)


@cache
def _everywhere(
    quantity: int, factor: int, sense: int, unit: str
) -> tuple[Query, tuple[Output, Output]]:
    """An extreme over the whole beam."""
    return Query(codes.EXTREME, quantity, factor, sense), (Output(unit), POSITION)


class Searchable(Batch, ABC):
    """A quantity along the beam, whose extremes can be found."""

    __slots__ = ("_absolute",)
    _absolute: bool  # it is the magnitude of the quantity

    @abstractmethod
    def _extreme(
        self, sense: int, start: Number | None, end: Number | None, by_span: bool
    ) -> Extremum: ...

    def max(
        self, start: Number | None = None, end: Number | None = None, by_span: bool = False
    ) -> Extremum:
        """The greatest value: over the beam, from `start` to `end`, or in each span."""
        sense = codes.LARGEST_MAGNITUDE if self._absolute else codes.LARGEST
        return self._extreme(sense, start, end, by_span)

    def min(
        self, start: Number | None = None, end: Number | None = None, by_span: bool = False
    ) -> Extremum:
        """The least value: over the beam, from `start` to `end`, or in each span."""
        sense = codes.SMALLEST_MAGNITUDE if self._absolute else codes.SMALLEST
        return self._extreme(sense, start, end, by_span)

    def absmax(
        self, start: Number | None = None, end: Number | None = None, by_span: bool = False
    ) -> Extremum:
        """The greatest magnitude, without its sign: over the beam, a range, or each span."""
        return self._extreme(codes.LARGEST_MAGNITUDE, start, end, by_span)


@under_its_own_name
class Diagram(Searchable):
    """A piecewise polynomial along the beam. Call it for its values."""

    __slots__ = ("_beam", "_loaded", "_name", "_quantity", "_unbuilt", "_unit")
    _not_copied = ("_unbuilt",)
    _beam: Layout
    _loaded: LoadedBeam
    _name: str
    _quantity: int
    _unbuilt: Unbuilt | None
    _unit: str

    def __init__(self) -> None:
        raise TypeError("a Diagram comes from a Response or from beamcore.influence_line")

    @classmethod
    def _of(
        cls, beam: Layout, loaded: LoadedBeam, context: Context, name: str, quantity: int, unit: str
    ) -> Self:
        """The diagram is multiplied by the factor of `loaded`, if it has one."""
        diagram = cls.__new__(cls)
        diagram._beam, diagram._loaded, diagram._context = beam, loaded, context
        diagram._name, diagram._quantity, diagram._unit = name, quantity, unit
        diagram._absolute, diagram._unbuilt = False, None
        return diagram

    @classmethod
    def _of_unbuilt(cls, unbuilt: Unbuilt, name: str) -> Self:
        diagram = cls.__new__(cls)
        diagram._unbuilt, diagram._name, diagram._absolute = unbuilt, name, False
        return diagram

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            fill_slots(self, name, lambda unbuilt: unbuilt.built()._diagram(self._name))
            return object.__getattribute__(self, name)

    def _times(
        self,
        factor: ProfileRecord,
        context: Context,
        name: str,
        unit: str,
        limits: Sequence[LimitRecord] = (),
    ) -> Self:
        """This, which has no factor yet, times a profile."""
        loaded = for_solver(self._loaded.beam, self._loaded.loads, [factor], limits)
        return self._of(self._beam, loaded, context, name, self._quantity, unit)

    def _query(self, left: int = 0) -> Query:
        factor = len(self._loaded.factors) - 1
        return Query(codes.VALUE, self._quantity, factor, 0, left, self._absolute)

    def _curve(self) -> pieces.Curve:
        return pieces.Curve(self._loaded, self._query(), self._context)

    def __call__(self, x: Number, side: Side = "right", out: Any = None) -> Result:
        """The values at `x`. At a jump `side` picks the limit; the ends are seen from inside."""
        if self._unbuilt and out is None and type(side) is str:
            found = self._unbuilt.ask((_value, self._name, side), x)
            if found:
                return found[0]
        context = Context(self._context)
        stations = context.take(x, "x", "m")
        queries, outputs = [self._query(takes_left(side))], (Output(self._unit),)
        return analyse(self._loaded, queries, context, outputs, codes.VALUES, stations, out)[0]

    def _extreme(
        self, sense: int, start: Number | None, end: Number | None, by_span: bool
    ) -> Extremum:
        whole = start is None and end is None and not by_span
        if whole and self._unbuilt:
            found = self._unbuilt.ask((_extreme, self._name, sense))
            if found:
                return Extremum(*found)
        loaded, context = self._loaded, self._context
        query, outputs = _everywhere(self._quantity, len(loaded.factors) - 1, sense, self._unit)
        if not whole:
            edges, context, outputs = search_ranges(
                self._beam, start, end, by_span, self._unit, context
            )
            query = Query(*query[:-1], edges)
        return Extremum(*analyse(loaded, [query], context, outputs))

    def zeros(self) -> Result:
        """Where the sign changes inside the beam, along a last axis padded with NaN.

        A jump across zero counts. Where the sign changes across a stretch of zeros, the stretch's
        left end is given.
        """
        require_values(self._context, "zeros", "ask for values or extremes, whose count is fixed")
        output = Output("m", "zero", 6 * most_pieces(self._loaded))
        return compute(pieces.zeros, (self._curve(),), self._context, (output,))[0]

    def sample(self, n: int = 101) -> tuple[Result, Result]:
        """`(x, values)` along a last axis: `n` even stations, and every load and support.

        A jump appears as two stations at one x, the left limit first.
        """
        require_values(self._context, "sample", "call the diagram on np.linspace(0, L, n)")
        n = whole_number(n, "n", least=2)
        size = n + 2 * most_pieces(self._loaded)
        outputs = [Output(unit, "station", size, repeats=True) for unit in ("m", self._unit)]
        x, values = compute(partial(pieces.sample, n), (self._curve(),), self._context, outputs)
        return x, values

    def to_ppoly(self) -> "PPoly[np.float64]":
        """The same piecewise polynomial for SciPy, which gives NaN off the beam."""
        require_values(self._context, "to_ppoly", "call the diagram itself")
        require_real(self._context, "a PPoly")
        if self._context.registry is not None:
            raise TypeError("a PPoly cannot hold units: build the beam from bare numbers")
        if self.shape:
            raise BeamError(
                f"to_ppoly needs one beam, and this is a batch of shape {self.shape}: "
                "pick one, as in response[0]"
            )
        return pieces.to_ppoly(self._curve())

    def __repr__(self) -> str:
        return f"<Diagram of {self._name} on {self._beam!r}>"


def _value(response: Any, name: str, side: Side, x: Number) -> Any:
    return response._diagram(name)(x, side)


def _extreme(response: Any, name: str, sense: int) -> Any:
    return response._diagram(name)._extreme(sense, None, None, False)


class DiagramRecord(NamedTuple):
    """What a diagram is of, and its SI unit."""

    beam: Layout
    loaded: LoadedBeam
    name: str
    unit: str


def diagram_record(diagram: Diagram) -> DiagramRecord:
    """For the layers above."""
    return DiagramRecord(diagram._beam, diagram._loaded, diagram._name, diagram._unit)
