"""The envelopes of loads that come and go."""

import numpy as np

from beamcore._envelopes.crossing import Crossing
from beamcore._envelopes.envelope import Envelope
from beamcore._envelopes.influence import require_beam
from beamcore._envelopes.lane_load import Lane
from beamcore._envelopes.patterns import Pattern
from beamcore._envelopes.vehicle import Vehicle
from beamcore._model.beam import Beam
from beamcore._model.loads import Load
from beamcore._runtime.types import Number


def patterned(beam: Beam, *loads: Load) -> Envelope:
    """Each span carries its part of the loads, or does not. An overhang is a span.

    A load that stands on a support belongs to the span on its right.
    """
    require_beam(beam)
    whole = beam.load(*loads)
    return Envelope._of(beam, Pattern(whole), whole._context)


def lane_load(beam: Beam, w: Number) -> Envelope:
    """A load of `w` per length wherever it is adverse, on parts of spans too."""
    context = require_beam(beam)
    return Envelope._of(beam, Lane(context.finite(w, "w", "N/m"), context), context)


def moving_load(beam: Beam, vehicle: Vehicle, both_directions: bool = True) -> Envelope:
    """A vehicle at every position, off the beam included.

    It crosses from left to right with its first axle leading, and by default also back.

    >>> moving_load(Beam.simple(20.0), Vehicle([10, 1, 10], [5, 5])).moment.max()
    Extremum(value=59.0625, x=7.5)
    """
    context = require_beam(beam)
    if not isinstance(vehicle, Vehicle):
        raise TypeError(f"vehicle must be a Vehicle, not {type(vehicle).__name__}")
    if not isinstance(both_directions, bool | np.bool_):
        raise TypeError(f"both_directions must be True or False, not {both_directions!r}")
    context.merge(vehicle._context)
    return Envelope._of(beam, Crossing(vehicle, bool(both_directions)), context)
