"""Describes an envelope to the kernels, and runs their tasks."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from beamcore._envelopes.actions import Action
from beamcore._envelopes.requests import EnvelopeRequest, PartRecord, Question
from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.layout import beam_record, is_zero
from beamcore._model.records import LimitRecord, LoadedBeam, ProfileRecord, for_solver, most_nodes
from beamcore._model.response import loaded_record
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.dispatch import run
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held, Output, Result, Task

_STATIONS_FOR_A_PEAK = 6  # in each element
_MEMBER_SLOWDOWN = 100.0  # several cells for each element, and polynomials of degree 20


@quick
class Description(NamedTuple):
    """An envelope as plain records, and a guess at its costs in nanoseconds."""

    bare: LoadedBeam
    overhang: int
    edges: list[Held]  # of the spans
    parts: list[PartRecord]
    per_sample: float
    per_station: float

    def times(self, factor: ProfileRecord, limits: Sequence[LimitRecord] = ()) -> "Description":
        """With its diagrams multiplied by a profile."""
        return self._replace(bare=for_solver(self.bare.beam, [], [factor], limits))

    def cost_of(self, code: int) -> float:
        """That of a task on one sample, apart from any stations that it is given."""
        stations = 0 if code == codes.BOUNDS else 1
        if code == codes.PEAKS:
            stations = _STATIONS_FOR_A_PEAK * most_nodes(self.bare.beam)
        elif code == codes.REACTION_BOUNDS:
            stations = len(self.bare.beam.supports)
        return (self.per_sample + stations * self.per_station) * self._slowdown

    @property
    def _slowdown(self) -> float:
        return _MEMBER_SLOWDOWN if self.bare.beam.member else 1.0

    def answer(
        self,
        code: int,
        question: Question,
        context: Context,
        outputs: tuple[Output, ...],
        x: Held | None = None,
    ) -> Sequence[Result]:
        """Run one task."""
        family = "member_envelopes" if self.bare.beam.member else "envelopes"
        per_station = 0.0 if x is None else self.per_station * self._slowdown
        task = Task(family, code, 1.0, self.cost_of(code), per_station)
        request = EnvelopeRequest(
            self.bare, self.overhang, len(self.edges) - 1, self.parts, question
        )
        return run(task, request, context, outputs, x)


def describe(beam: Beam, actions: Sequence[Action]) -> Description:
    """The numbers are valid in the envelope's context."""
    record, edges = beam_record(beam), beam._span_edges()
    nodes, parts = most_nodes(record), []
    limits: dict[int, LimitRecord] = {}
    per_sample, per_station = 8.0 * nodes, 0.0
    for kind, subject, factor, operands, _ in actions:
        part = PartRecord(kind, factor, list(operands), [], [])
        if kind == codes.VEHICLE:
            vehicle = subject.vehicle._record(record.length, subject.both_ways, subject.stops)
            part.vehicles.append(vehicle)
            trips = (1 + vehicle.both_ways) * (1 if is_zero(vehicle.play) else 6)
            per_station += 6.0 * trips * len(vehicle.items) * min(nodes, 12)
        elif subject is not None:
            loaded = loaded_record(subject)
            part.loads.extend(loaded.loads)
            if any(load.shape for load in loaded.loads):  # its section may have limits of its own
                limits |= {id(limit): limit for limit in loaded.beam.member[0].limits}
            per_sample += (12.0 if kind == codes.PATTERN else 6.0) * nodes
        per_station += 60.0 if kind == codes.LANE else 2.0
        parts.append(part)
    first = record.supports[0].at if record.supports else record.length
    overhang = first is edges[1] or not record.supports
    loads = [load for part in parts for load in part.loads]
    bare = LoadedBeam(for_solver(record, loads, [], list(limits.values())).beam, [], [])
    return Description(bare, overhang, edges, parts, per_sample, per_station)


def axles_on_a_simple_span(whole: Description) -> Description | None:
    """The same envelope as one part, if the peak of its moment has a closed form."""
    beam, (first, *others) = whole.bare.beam, whole.parts
    if not first.vehicles or any(part.kind != codes.MULTIPLE for part in others):
        return None
    vehicle = first.vehicles[0]
    pinned = all(type(s.k) is float and s.k == inf and is_zero(s.k_rot) for s in beam.supports)
    simple = pinned and len(beam.supports) == len(whole.edges) == 2 and not beam.hinges
    plain = is_zero(vehicle.play) and not (vehicle.patches or vehicle.stops)
    if not (simple and plain) or beam.member or whole.bare.factors or len(others) > 8:
        return None
    axles = vehicle.items
    for part in others:
        axles = [axle._replace(P=combine(codes.MULTIPLY, axle.P, part.factor)) for axle in axles]
    scaled = first._replace(vehicles=[vehicle._replace(items=axles)])
    return whole._replace(parts=[scaled], per_sample=5.0 * len(axles) ** 2, per_station=0.0)
