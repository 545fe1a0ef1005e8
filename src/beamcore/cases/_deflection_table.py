"""The deflection table: cantilevers fixed at x = 0, and simple beams."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Couple, Linear, Point, Uniform
from beamcore._model.profiles import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import entry, symbol, within
from beamcore.cases._simple import simple_point, simple_point_at_centre, simple_uniform


@entry("deflection-1")
def cantilever_point_at_tip(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, point load at the tip.

    P at x = L.

    Reactions: P
    Min moment: -P L at x = 0
    Max deflection: P L³/(3 EI) at x = L
    Slope: P L²/(2 EI) at x = L
    """
    return Beam.cantilever(L, EI).load(Point(P, L))


@entry("deflection-2")
def cantilever_point(*, P: Number, a: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, point load anywhere.

    P at a from the wall.

    Reactions: P
    Min moment: -P a at x = 0
    Max deflection: P a² (3L - a)/(6 EI) at x = L
    Slope: P a²/(2 EI) at x = L
    """
    (a,) = within(L, a=a)
    return Beam.cantilever(L, EI).load(Point(P, a))


@entry("deflection-3")
def cantilever_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, uniform load.

    w over the span.

    Reactions: w L
    Min moment: -w L²/2 at x = 0
    Max deflection: w L⁴/(8 EI) at x = L
    Slope: w L³/(6 EI) at x = L
    """
    return Beam.cantilever(L, EI).load(Uniform(w))


@entry("deflection-4")
def cantilever_triangular(*, w0: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, triangular load.

    w0 at the wall, nothing at the tip.

    Reactions: w0 L/2
    Min moment: -w0 L²/6 at x = 0
    Max deflection: w0 L⁴/(30 EI) at x = L
    Slope: w0 L³/(24 EI) at x = L
    """
    return Beam.cantilever(L, EI).load(Linear(w0, 0))


@entry("deflection-5")
def cantilever_couple_at_tip(*, M: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, couple at the tip.

    M is clockwise. The moment is constant.

    Reactions: 0
    Min moment: -M at x = 0
    Max deflection: M L²/(2 EI) at x = L
    Slope: M L/EI at x = L
    """
    return Beam.cantilever(L, EI).load(Couple(M, L))


@entry("deflection-6")
def simple_point_at_midspan(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, point load at the centre.

    The same as aisc-7.

    Reactions: P/2, P/2
    Max moment: P L/4 at x = L/2
    Max deflection: P L³/(48 EI) at x = L/2
    Slope: P L²/(16 EI) at x = 0
    """
    return simple_point_at_centre(P=P, L=L, EI=EI)


@entry("deflection-7")
def simple_point_anywhere(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Simple beam, point load anywhere.

    The same as aisc-8: P at x = a; a + b = L.

    Reactions: P b/L, P a/L
    Max moment: P a b/L at x = a
    Max deflection: P b x³/(3 EI L) at x = √((L² - b²)/3), if a ≥ b
    Max deflection: P a (L - x)³/(3 EI L) at x = L - √((L² - a²)/3), if a ≤ b
    Slope: P b (L² - b²)/(6 EI L) at x = 0
    """
    return simple_point(P=P, a=a, b=b, L=L, EI=EI)


@entry("deflection-8")
def simple_uniform_over_span(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, uniform load.

    The same as aisc-1.

    Reactions: w L/2, w L/2
    Max moment: w L²/8 at x = L/2
    Max deflection: 5 w L⁴/(384 EI) at x = L/2
    Slope: w L³/(24 EI) at x = 0
    """
    return simple_uniform(w=w, L=L, EI=EI)


@entry("deflection-9")
def simple_couple_at_right_end(*, M: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, couple at the right end.

    M is anticlockwise, so the beam sags.

    Reactions: M/L, -M/L
    Max moment: M at x = L
    Max deflection: M L²/(9√3 EI) at x = L/√3
    """
    M = symbol(M)
    return Beam.simple(L, EI).load(Couple(-M, L))


@entry("deflection-10")
def simple_triangular(*, w0: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, triangular load.

    Nothing at x = 0, rising to w0 at x = L.

    Reactions: w0 L/6, w0 L/3
    Max moment: w0 L²/(9√3) at x = L/√3
    Max deflection: ≈ 0.00652 w0 L⁴/EI at x = L √(1 - √(8/15))
    Deflection: 5 w0 L⁴/(768 EI) at x = L/2
    """
    return Beam.simple(L, EI).load(Linear(0, w0))
