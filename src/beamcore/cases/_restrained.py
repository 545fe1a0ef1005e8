"""AISC Table 3-23: single spans with a wall at x = L."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Linear, Point, Uniform
from beamcore._model.stepped import Property
from beamcore._model.supports import Fixed, Guided
from beamcore._runtime.types import Number
from beamcore.cases._registry import entry, symbol, tied


@entry("aisc-12")
def propped_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Propped cantilever, uniform load.

    Pinned at x = 0. R1 = 3 w L/8, and M = -w L²/8 at the wall.
    """
    return Beam.propped(L, EI).load(Uniform(w))


@entry("aisc-13")
def propped_point_at_centre(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Propped cantilever, point load at the centre.

    Pinned at x = 0. R1 = 5 P/16, and M = -3 P L/16 at the wall.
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

    P at a from the pin at x = 0; a + b = L. M = -P a b (a + L)/(2L²) at the wall.
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.propped(L, EI).load(Point(P, a))


@entry("aisc-15")
def fixed_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Both ends fixed, uniform load.

    M = -w L²/12 at the walls; y = w L⁴/(384 EI) at midspan.
    """
    return Beam.fixed(L, EI).load(Uniform(w))


@entry("aisc-16")
def fixed_point_at_centre(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Both ends fixed, point load at the centre.

    M = -P L/8 at the walls; y = P L³/(192 EI) under the load.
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

    P at x = a; a + b = L. M = -P a b²/L² at the left wall and -P a² b/L² at the right.
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.fixed(L, EI).load(Point(P, a))


@entry("aisc-18")
def right_cantilever_increasing_to_wall(
    *, W: Number, L: Number, EI: Property | None = None
) -> Response:
    """Cantilever fixed on the right, load increasing to the wall.

    A total W, rising from nothing at the tip. M = -W L/3 at the wall; y = W L³/(15 EI) at x = 0.
    """
    W, L = symbol(W), symbol(L)
    return Beam(L, EI, supports=[Fixed(L)]).load(Linear(0, 2 * W / L))


@entry("aisc-19")
def right_cantilever_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever fixed on the right, uniform load.

    M = -w L²/2 at the wall; y = w L⁴/(8 EI) at x = 0.

    >>> right_cantilever_uniform(w=2.0, L=3.0).moment.min()
    Extremum(value=-9.0, x=3.0)
    """
    return Beam(L, EI, supports=[Fixed(L)]).load(Uniform(w))


@entry("aisc-20")
def guided_fixed_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Guided and fixed, uniform load.

    M = -w L²/3 at the wall; y = w L⁴/(24 EI) at the guide, x = 0.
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

    P at a from the tip and b from the wall; a + b = L. y = P b² (3L - b)/(6 EI) at x = 0.
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam(L, EI, supports=[Fixed(L)]).load(Point(P, a))


@entry("aisc-22")
def right_cantilever_point_at_tip(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Cantilever fixed on the right, point load at the tip.

    M = -P L at the wall; y = P L³/(3 EI) at x = 0.
    """
    return Beam(L, EI, supports=[Fixed(L)]).load(Point(P, 0))


@entry("aisc-23")
def guided_fixed_point(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Guided and fixed, point load at the guided end.

    M = P L/2 and y = P L³/(12 EI) at the guide, x = 0; M = -P L/2 at the wall.
    """
    return Beam(L, EI, supports=[Guided(0), Fixed(L)]).load(Point(P, 0))
