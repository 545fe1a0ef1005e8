"""AISC Table 3-23: loads that cross a simple span in either direction."""

from beamcore._envelopes.envelope import Envelope
from beamcore._envelopes.live_loads import moving_load
from beamcore._envelopes.vehicle import Vehicle
from beamcore._model.beam import Beam
from beamcore._model.profiles import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import distance, entry


@entry("aisc-43")
def simple_moving_point(*, P: Number, L: Number, EI: Property | None = None) -> Envelope:
    """Simple beam, one moving load.

    P crosses the span.

    Max reactions: P, P
    Max moment: P L/4 at x = L/2
    Max deflection: P L³/(48 EI) at x = L/2
    """
    return moving_load(Beam.simple(L, EI), Vehicle([P], []))


@entry("aisc-44")
def simple_two_equal_moving_points(
    *, P: Number, a: Number, L: Number, EI: Property | None = None
) -> Envelope:
    """Simple beam, two equal moving loads.

    The loads are a apart.

    Max reactions: P + P max(L - a, 0)/L, R1
    Max moment: P (L - a/2)²/(2L) at x = L/2 - a/4, if a ≤ (2 - √2) L
    Max moment: P L/4 at x = L/2, if a ≥ (2 - √2) L
    Max deflection: P (L - a) (3L² - (L - a)²)/(48 EI) at x = L/2, if a ≤ L/2
    """
    return moving_load(Beam.simple(L, EI), Vehicle([P, P], [distance(a, "a")]))


@entry("aisc-45")
def simple_two_moving_points(
    *, P1: Number, P2: Number, a: Number, L: Number, EI: Property | None = None
) -> Envelope:
    """Simple beam, two unequal moving loads.

    The loads are a apart.

    Max reactions: max(P1, P2) + min(P1, P2) max(L - a, 0)/L, R1
    Max moment: max(P1 L/4, (P1 L + P2 (L - a))²/(4L (P1 + P2))), if P1 ≥ P2 and a ≤ L
    """
    return moving_load(Beam.simple(L, EI), Vehicle([P1, P2], [distance(a, "a")]))
