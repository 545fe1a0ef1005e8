"""AISC Table 3-23: beams pinned at x = 0 and x = L, with an overhang on the right."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Point, Uniform
from beamcore._model.stepped import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import distance, entry, symbol, tied


@entry("aisc-24")
def overhang_uniform(*, w: Number, a: Number, L: Number, EI: Property | None = None) -> Response:
    """Overhang, uniform load throughout.

    The overhang is a. R1 = w (L² - a²)/(2L), and M = -w a²/2 at x = L.
    """
    return Beam.overhang(L, distance(a, "a"), EI).load(Uniform(w))


@entry("aisc-25")
def overhang_uniform_on_overhang(
    *, w: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Overhang, uniform load on the overhang.

    The overhang is a. M = -w a²/2 at x = L; y = w a³ (4L + 3a)/(24 EI) at the tip.
    """
    return Beam.overhang(L, distance(a, "a"), EI).load(Uniform(w, L))


@entry("aisc-26")
def overhang_point_at_tip(
    *, P: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Overhang, point load at the tip.

    The overhang is a. M = -P a at x = L; y = P a² (L + a)/(3 EI) at the tip.
    """
    a, L = symbol(a), symbol(L)
    return Beam.overhang(L, distance(a, "a"), EI).load(Point(P, L + a))


@entry("aisc-27")
def overhang_uniform_on_span(
    *, w: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Overhang, uniform load between the supports.

    The overhang is a. M = w L²/8 at x = L/2; y = -w L³ a/(24 EI) at the tip.
    """
    return Beam.overhang(L, distance(a, "a"), EI).load(Uniform(w, 0, L))


@entry("aisc-28")
def overhang_point_on_span(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    c: Number,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Overhang, point load between the supports.

    P at x = a; a + b = L; the overhang is c. y = -P a b c (L + a)/(6 EI L) at the tip.
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.overhang(L, distance(c, "c"), EI).load(Point(P, a))
