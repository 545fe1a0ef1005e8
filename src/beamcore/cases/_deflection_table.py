"""The deflection table: cantilevers fixed at x = 0, and simple beams."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Couple, Linear, Point, Uniform
from beamcore._model.stepped import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import entry, symbol, within
from beamcore.cases._simple import simple_point, simple_point_at_centre, simple_uniform


@entry("deflection-1")
def cantilever_point_at_tip(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, point load at the tip.

    At the tip the slope is P L²/(2 EI) and y = P L³/(3 EI).
    """
    return Beam.cantilever(L, EI).load(Point(P, L))


@entry("deflection-2")
def cantilever_point(*, P: Number, a: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, point load anywhere.

    P at a from the wall. At the tip the slope is P a²/(2 EI) and y = P a² (3L - a)/(6 EI).
    """
    (a,) = within(L, a=a)
    return Beam.cantilever(L, EI).load(Point(P, a))


@entry("deflection-3")
def cantilever_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, uniform load.

    At the tip the slope is w L³/(6 EI) and y = w L⁴/(8 EI).
    """
    return Beam.cantilever(L, EI).load(Uniform(w))


@entry("deflection-4")
def cantilever_triangular(*, w0: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, triangular load.

    w0 at the wall, nothing at the tip, where the slope is w0 L³/(24 EI) and y = w0 L⁴/(30 EI).
    """
    return Beam.cantilever(L, EI).load(Linear(w0, 0))


@entry("deflection-5")
def cantilever_couple_at_tip(*, M: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever, couple at the tip.

    M is clockwise. At the tip the slope is M L/EI and y = M L²/(2 EI).
    """
    return Beam.cantilever(L, EI).load(Couple(M, L))


@entry("deflection-6")
def simple_point_at_midspan(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, point load at the centre.

    The same as aisc-7. The slope at x = 0 is P L²/(16 EI).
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

    The same as aisc-8: P at x = a; a + b = L. The slope at x = 0 is P b (L² - b²)/(6 EI L).
    """
    return simple_point(P=P, a=a, b=b, L=L, EI=EI)


@entry("deflection-8")
def simple_uniform_over_span(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, uniform load.

    The same as aisc-1. The slope at x = 0 is w L³/(24 EI).
    """
    return simple_uniform(w=w, L=L, EI=EI)


@entry("deflection-9")
def simple_couple_at_right_end(*, M: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, couple at the right end.

    M is anticlockwise, so the beam sags. y = M L²/(9√3 EI) at x = L/√3.
    """
    M = symbol(M)
    return Beam.simple(L, EI).load(Couple(-M, L))


@entry("deflection-10")
def simple_triangular(*, w0: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, triangular load.

    Nothing at x = 0, rising to w0 at x = L. y = 5 w0 L⁴/(768 EI) at midspan.
    """
    return Beam.simple(L, EI).load(Linear(0, w0))
