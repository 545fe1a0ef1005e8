"""AISC Table 3-23: single spans with a wall at x = L."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Linear, Point, Uniform
from beamcore._model.profiles import Property
from beamcore._model.supports import Fixed, Guided
from beamcore._runtime.types import Number
from beamcore.cases._registry import entry, symbol, tied


@entry("aisc-12")
def propped_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Propped cantilever, uniform load.

    Pinned at x = 0.

    Reactions: 3 w L/8, 5 w L/8
    Max moment: 9 w L²/128 at x = 3L/8
    Min moment: -w L²/8 at x = L
    Max deflection: (39 + 55√33) w L⁴/(65536 EI) ≈ w L⁴/(185 EI) at x = (1 + √33) L/16
    """
    return Beam.propped(L, EI).load(Uniform(w))


@entry("aisc-13")
def propped_point_at_centre(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Propped cantilever, point load at the centre.

    Pinned at x = 0.

    Reactions: 5 P/16, 11 P/16
    Max moment: 5 P L/32 at x = L/2
    Min moment: -3 P L/16 at x = L
    Max deflection: P L³/(48√5 EI) at x = L/√5
    """
    L = symbol(L)
    return Beam.propped(L, EI).load(Point(P, 0.5 * L))


@entry("aisc-14")
def propped_point(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Propped cantilever, point load anywhere.

    P at a from the pin at x = 0; a + b = L.

    Reactions: P b² (a + 2L)/(2L³), P a (3L² - a²)/(2L³)
    Max moment: R1 a at x = a
    Min moment: -P a b (a + L)/(2L²) at x = L
    Max deflection: P a (L² - a²)³/(3 EI (3L² - a²)²) at x = L (L² + a²)/(3L² - a²), if x ≥ a
    Max deflection: P a b² x/(6 EI L) at x = L √(a/(2L + a)), if x ≤ a
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.propped(L, EI).load(Point(P, a))


@entry("aisc-15")
def fixed_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Both ends fixed, uniform load.

    w over the span.

    Reactions: w L/2, w L/2
    Max moment: w L²/24 at x = L/2
    Min moment: -w L²/12 at x = 0
    Max deflection: w L⁴/(384 EI) at x = L/2
    """
    return Beam.fixed(L, EI).load(Uniform(w))


@entry("aisc-16")
def fixed_point_at_centre(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Both ends fixed, point load at the centre.

    P at x = L/2.

    Reactions: P/2, P/2
    Max moment: P L/8 at x = L/2
    Min moment: -P L/8 at x = 0
    Max deflection: P L³/(192 EI) at x = L/2
    """
    L = symbol(L)
    return Beam.fixed(L, EI).load(Point(P, 0.5 * L))


@entry("aisc-17")
def fixed_point(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Both ends fixed, point load anywhere.

    P at x = a; a + b = L. The wall moments are -P a b²/L² on the left and -P a² b/L² on the right.

    Reactions: P b² (3a + b)/L³, P a² (a + 3b)/L³
    Max moment: 2 P a² b²/L³ at x = a
    Min moment: -P a b²/L² at x = 0, if a ≤ b
    Min moment: -P a² b/L² at x = L, if a ≥ b
    Max deflection: 2 P a³ b²/(3 EI (3a + b)²) at x = 2 a L/(3a + b), if a ≥ b
    Max deflection: 2 P a² b³/(3 EI (a + 3b)²) at x = L²/(a + 3b), if a ≤ b
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.fixed(L, EI).load(Point(P, a))


@entry("aisc-18")
def right_cantilever_increasing_to_wall(
    *, W: Number, L: Number, EI: Property | None = None
) -> Response:
    """Cantilever fixed on the right, load increasing to the wall.

    A total W, rising from nothing at the tip.

    Reactions: W
    Min moment: -W L/3 at x = L
    Max deflection: W L³/(15 EI) at x = 0
    """
    W, L = symbol(W), symbol(L)
    return Beam(L, EI, supports=[Fixed(L)]).load(Linear(0, 2 * W / L))


@entry("aisc-19")
def right_cantilever_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever fixed on the right, uniform load.

    w over the span.

    Reactions: w L
    Min moment: -w L²/2 at x = L
    Max deflection: w L⁴/(8 EI) at x = 0

    >>> right_cantilever_uniform(w=2.0, L=3.0).moment.min()
    Extremum(value=-9.0, x=3.0)
    """
    return Beam(L, EI, supports=[Fixed(L)]).load(Uniform(w))


@entry("aisc-20")
def guided_fixed_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Guided and fixed, uniform load.

    The guide is at x = 0.

    Reactions: 0, w L
    Max moment: w L²/6 at x = 0
    Min moment: -w L²/3 at x = L
    Max deflection: w L⁴/(24 EI) at x = 0
    """
    return Beam(L, EI, supports=[Guided(0), Fixed(L)]).load(Uniform(w))


@entry("aisc-21")
def right_cantilever_point(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Cantilever fixed on the right, point load anywhere.

    P at a from the tip and b from the wall; a + b = L.

    Reactions: P
    Min moment: -P b at x = L
    Max deflection: P b² (3L - b)/(6 EI) at x = 0
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam(L, EI, supports=[Fixed(L)]).load(Point(P, a))


@entry("aisc-22")
def right_cantilever_point_at_tip(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever fixed on the right, point load at the tip.

    P at x = 0.

    Reactions: P
    Min moment: -P L at x = L
    Max deflection: P L³/(3 EI) at x = 0
    """
    return Beam(L, EI, supports=[Fixed(L)]).load(Point(P, 0))


@entry("aisc-23")
def guided_fixed_point(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Guided and fixed, point load at the guided end.

    The guide is at x = 0.

    Reactions: 0, P
    Max moment: P L/2 at x = 0
    Min moment: -P L/2 at x = L
    Max deflection: P L³/(12 EI) at x = 0
    """
    return Beam(L, EI, supports=[Guided(0), Fixed(L)]).load(Point(P, 0))
