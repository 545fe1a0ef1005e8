"""AISC Table 3-23: beams pinned at x = 0 and x = L, with an overhang on the right."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Point, Uniform
from beamcore._model.profiles import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import distance, entry, symbol, tied


@entry("aisc-24")
def overhang_uniform(*, w: Number, a: Number, L: Number, EI: Property | None = None) -> Response:
    """Overhang, uniform load throughout.

    The overhang is a.

    Reactions: w (L² - a²)/(2L), w (L + a)²/(2L)
    Max moment: R1²/(2w) at x = R1/w, if a ≤ L
    Min moment: -w a²/2 at x = L
    Deflection: w L² (5L² - 12a²)/(384 EI) at x = L/2
    Deflection: w a (3a³ + 4 a² L - L³)/(24 EI) at x = L + a
    """
    return Beam.overhang(L, distance(a, "a"), EI).load(Uniform(w))


@entry("aisc-25")
def overhang_uniform_on_overhang(
    *, w: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Overhang, uniform load on the overhang.

    The overhang is a.

    Reactions: -w a²/(2L), w a (2L + a)/(2L)
    Min moment: -w a²/2 at x = L
    Max deflection: w a³ (4L + 3a)/(24 EI) at x = L + a
    Min deflection: -w a² L²/(18√3 EI) at x = L/√3
    """
    return Beam.overhang(L, distance(a, "a"), EI).load(Uniform(w, L))


@entry("aisc-26")
def overhang_point_at_tip(
    *, P: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Overhang, point load at the tip.

    The overhang is a.

    Reactions: -P a/L, P (L + a)/L
    Min moment: -P a at x = L
    Max deflection: P a² (L + a)/(3 EI) at x = L + a
    Min deflection: -P a L²/(9√3 EI) at x = L/√3
    """
    a, L = symbol(a), symbol(L)
    return Beam.overhang(L, distance(a, "a"), EI).load(Point(P, L + a))


@entry("aisc-27")
def overhang_uniform_on_span(
    *, w: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Overhang, uniform load between the supports.

    The overhang is a.

    Reactions: w L/2, w L/2
    Max moment: w L²/8 at x = L/2
    Max deflection: 5 w L⁴/(384 EI) at x = L/2
    Min deflection: -w L³ a/(24 EI) at x = L + a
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

    P at x = a; a + b = L; the overhang is c.

    Reactions: P b/L, P a/L
    Max moment: P a b/L at x = a
    Max deflection: P b x³/(3 EI L) at x = √((L² - b²)/3), if a ≥ b
    Max deflection: P a (L - x)³/(3 EI L) at x = L - √((L² - a²)/3), if a ≤ b
    Min deflection: -P a b c (L + a)/(6 EI L) at x = L + c
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.overhang(L, distance(c, "c"), EI).load(Point(P, a))
