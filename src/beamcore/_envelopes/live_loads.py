"""The envelopes of loads that come and go."""

import numpy as np

from beamcore._envelopes.actions import Action, Crossing
from beamcore._envelopes.envelope import Envelope
from beamcore._envelopes.influence import require_beam
from beamcore._envelopes.vehicle import Vehicle
from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.diagram import take_range
from beamcore._model.loads import Load, Settlement
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Held, Number


def patterned(beam: Beam, *loads: Load) -> Envelope:
    """Each span carries its part of the loads, or does not. An overhang is a span.

    A load that stands on a support belongs to the span on its right.
    """
    require_beam(beam)
    whole = beam.load(*loads)
    if any(isinstance(load, Settlement) for load in loads):
        raise BeamError("a Settlement belongs to no span: add its response to the envelope")
    return Envelope._of(beam, Action(codes.PATTERN, whole), whole._context)


def lane_load(beam: Beam, w: Number) -> Envelope:
    """A load of `w` per length wherever it is adverse, on parts of spans too."""
    context = require_beam(beam)
    return Envelope._of(beam, Action(codes.LANE, None, context.finite(w, "w", "N/m")), context)


def moving_load(
    beam: Beam,
    vehicle: Vehicle,
    both_directions: bool = True,
    start: Number | None = None,
    end: Number | None = None,
) -> Envelope:
    """A vehicle at every position, off the beam included.

    It crosses from left to right with its first axle leading, and by default also back. With
    `start` or `end`, the whole of it stays between those stops, and never leaves the beam.

    >>> moving_load(Beam.simple(20.0), Vehicle([10, 1, 10], [5, 5])).moment.max()
    Extremum(value=59.0625, x=7.5)
    """
    context = require_beam(beam)
    if not isinstance(vehicle, Vehicle):
        raise TypeError(f"vehicle must be a Vehicle, not {type(vehicle).__name__}")
    if not isinstance(both_directions, bool | np.bool_):
        raise TypeError(f"both_directions must be True or False, not {both_directions!r}")
    context.merge(vehicle._context)
    for i, (_, _, back) in enumerate(vehicle._patches):  # further back, its position loses digits
        rule = "{0} must not exceed 1e6 (an endless load is `trailing`)"
        reach = combine(codes.DIVIDE, back, beam._length)
        name = f"patches[{i}] end / length"
        context.require(codes.WITHIN, reach, 0.0, 1e6, rule, name)
    stops = []
    if start is not None or end is not None:
        stops = take_range(start, end, beam._length, context)
        _require_room(vehicle, stops, beam._length, context)
    crossing = Crossing(vehicle, bool(both_directions), tuple(stops))
    return Envelope._of(beam, Action(codes.VEHICLE, crossing), context)


def _require_room(vehicle: Vehicle, stops: list[Held], length: Held, context: Context) -> None:
    if vehicle._trailing:
        raise BeamError("an endless trailing load cannot stay between stops: make it a patch")
    room = combine(codes.SUBTRACT, stops[1], stops[0])
    rule, names = "the vehicle must fit between the stops", ("its length", "end - start")
    context.require(codes.NOT_AFTER, vehicle._least_length(), room, length, rule, *names)
