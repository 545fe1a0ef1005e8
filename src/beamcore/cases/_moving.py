"""AISC Table 3-23: loads that cross a simple span in either direction."""

from beamcore._envelopes.envelope import Envelope
from beamcore._envelopes.live_loads import moving_load
from beamcore._envelopes.vehicle import Vehicle
from beamcore._model.beam import Beam
from beamcore._model.stepped import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import distance, entry


@entry("aisc-43")
def simple_moving_point(*, P: Number, L: Number, EI: Property | None = None) -> Envelope:
    """Simple beam, one moving load.

    The largest reaction is P, and the largest moment P L/4.
    """
    return moving_load(Beam.simple(L, EI), Vehicle([P], []))


@entry("aisc-44")
def simple_two_equal_moving_points(
    *, P: Number, a: Number, L: Number, EI: Property | None = None
) -> Envelope:
    """Simple beam, two equal moving loads.

    The loads are a apart. The largest moment is P (L - a/2)²/(2L) while a < 0.586 L, else P L/4.
    """
    return moving_load(Beam.simple(L, EI), Vehicle([P, P], [distance(a, "a")]))


@entry("aisc-45")
def simple_two_moving_points(
    *, P1: Number, P2: Number, a: Number, L: Number, EI: Property | None = None
) -> Envelope:
    """Simple beam, two unequal moving loads.

    The loads are a apart. Where P1 ≥ P2 and a ≤ L the largest reaction is P1 + P2 (L - a)/L.
    """
    return moving_load(Beam.simple(L, EI), Vehicle([P1, P2], [distance(a, "a")]))
