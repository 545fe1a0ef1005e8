"""AISC Table 3-23: simple beams, pinned at x = 0 and x = L."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Couple, Linear, Point, Uniform
from beamcore._model.profiles import Property
from beamcore._runtime.types import Number
from beamcore.cases._registry import entry, symbol, tied, within


@entry("aisc-1")
def simple_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, uniform load.

    w over the span.

    Reactions: w L/2, w L/2
    Max moment: w L²/8 at x = L/2
    Max deflection: 5 w L⁴/(384 EI) at x = L/2

    >>> float(simple_uniform(w=2.0, L=6.0).moment(3.0))
    9.0
    """
    return Beam.simple(L, EI).load(Uniform(w))


@entry("aisc-2")
def simple_increasing_to_end(*, W: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, load increasing to one end.

    A total W, rising from nothing at x = 0.

    Reactions: W/3, 2 W/3
    Max moment: 2 W L/(9√3) at x = L/√3
    Max deflection: ≈ 0.01304 W L³/EI at x = L √(1 - √(8/15))
    """
    W, L = symbol(W), symbol(L)
    return Beam.simple(L, EI).load(Linear(0, 2 * W / L))


@entry("aisc-3")
def simple_increasing_to_centre(*, W: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, load increasing to the centre.

    A total W, rising from nothing at both ends.

    Reactions: W/2, W/2
    Max moment: W L/6 at x = L/2
    Max deflection: W L³/(60 EI) at x = L/2
    """
    W, L = symbol(W), symbol(L)
    peak, middle = 2 * W / L, 0.5 * L
    return Beam.simple(L, EI).load(Linear(0, peak, 0, middle), Linear(peak, 0, middle))


@entry("aisc-4")
def simple_partial_uniform(
    *,
    w: Number,
    a: Number | None = None,
    b: Number | None = None,
    c: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Simple beam, partial uniform load.

    A bare length a, then w over b, then a bare length c; a + b + c = L.

    Reactions: w b (2c + b)/(2L), w b (2a + b)/(2L)
    Max moment: R1 (a + R1/(2w)) at x = a + R1/w
    """
    L, a, b, _ = tied(L, a=a, b=b, c=c)
    return Beam.simple(L, EI).load(Uniform(w, a, a + b))


@entry("aisc-5")
def simple_partial_uniform_at_end(
    *, w: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Simple beam, partial uniform load at one end.

    w from x = 0 to x = a.

    Reactions: w a (2L - a)/(2L), w a²/(2L)
    Max moment: R1²/(2w) at x = R1/w
    Max deflection: w a² (L - x)³/(6 EI L) at x = L - √((2L² - a²)/6), if x ≥ a
    """
    (a,) = within(L, a=a)
    return Beam.simple(L, EI).load(Uniform(w, 0, a))


@entry("aisc-6")
def simple_partial_uniform_at_both_ends(
    *,
    w1: Number,
    w2: Number,
    a: Number | None = None,
    b: Number | None = None,
    c: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Simple beam, partial uniform load at each end.

    w1 over the first length a, a gap b, then w2 over the last length c; a + b + c = L.

    Reactions: (w1 a (2L - a) + w2 c²)/(2L), (w2 c (2L - c) + w1 a²)/(2L)
    Max moment: R1²/(2 w1) at x = R1/w1, if R1 ≤ w1 a
    Max moment: R2²/(2 w2) at x = L - R2/w2, if R1 ≥ w1 a
    """
    L, a, _, c = tied(L, a=a, b=b, c=c)
    return Beam.simple(L, EI).load(Uniform(w1, 0, a), Uniform(w2, L - c))


@entry("aisc-7")
def simple_point_at_centre(*, P: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, point load at the centre.

    P at x = L/2.

    Reactions: P/2, P/2
    Max moment: P L/4 at x = L/2
    Max deflection: P L³/(48 EI) at x = L/2
    """
    L = symbol(L)
    return Beam.simple(L, EI).load(Point(P, 0.5 * L))


@entry("aisc-8")
def simple_point(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Simple beam, point load anywhere.

    P at x = a; a + b = L.

    Reactions: P b/L, P a/L
    Max moment: P a b/L at x = a
    Max deflection: P b x³/(3 EI L) at x = √((L² - b²)/3), if a ≥ b
    Max deflection: P a (L - x)³/(3 EI L) at x = L - √((L² - a²)/3), if a ≤ b
    Deflection: P a² b²/(3 EI L) at x = a

    >>> simple_point(P=10.0, a=1.0, b=3.0).moment.max()
    Extremum(value=7.5, x=1.0)
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.simple(L, EI).load(Point(P, a))


@entry("aisc-9")
def simple_two_symmetric_points(
    *, P: Number, a: Number, L: Number, EI: Property | None = None
) -> Response:
    """Simple beam, two equal symmetric point loads.

    P at a from each end; a ≤ L/2. The moment is constant between them.

    Reactions: P, P
    Max moment: P a at x = a
    Max deflection: P a (3L² - 4a²)/(24 EI) at x = L/2
    """
    a, L = symbol(a), symbol(L)
    a = 0.5 * within(L, **{"2 * a": 2 * a})[0]
    return Beam.simple(L, EI).load(Point(P, a), Point(P, L - a))


@entry("aisc-10")
def simple_two_equal_points(
    *, P: Number, a: Number, b: Number, L: Number, EI: Property | None = None
) -> Response:
    """Simple beam, two equal unsymmetric point loads.

    P at a from the left end and at b from the right; a + b ≤ L.

    Reactions: P (L - a + b)/L, P (L + a - b)/L
    Max moment: R1 a at x = a, if a ≥ b
    Max moment: R2 b at x = L - b, if a ≤ b
    """
    L = symbol(L)
    a, b = within(L, a=a, b=b)
    return Beam.simple(L, EI).load(Point(P, a), Point(P, L - b))


@entry("aisc-11")
def simple_two_points(
    *, P1: Number, P2: Number, a: Number, b: Number, L: Number, EI: Property | None = None
) -> Response:
    """Simple beam, two unequal point loads.

    P1 at a from the left end, P2 at b from the right; a + b ≤ L.

    Reactions: (P1 (L - a) + P2 b)/L, (P1 a + P2 (L - b))/L
    Max moment: R1 a at x = a, if R1 ≤ P1
    Max moment: R2 b at x = L - b, if R1 ≥ P1
    """
    L = symbol(L)
    a, b = within(L, a=a, b=b)
    return Beam.simple(L, EI).load(Point(P1, a), Point(P2, L - b))


@entry("aisc-32")
def simple_uniform_end_moments(
    *, w: Number, M1: Number, M2: Number, L: Number, EI: Property | None = None
) -> Response:
    """Simple beam, uniform load and end moments.

    M1 at the left and M2 at the right are positive when hogging.

    Reactions: w L/2 + (M1 - M2)/L, w L/2 - (M1 - M2)/L
    Max moment: R1²/(2w) - M1 at x = R1/w, if 0 ≤ x ≤ L
    Min moment: -M1 at x = 0, if M1 ≥ M2
    Min moment: -M2 at x = L, if M1 ≤ M2
    Deflection: L² (5 w L² - 24 (M1 + M2))/(384 EI) at x = L/2
    """
    M1 = symbol(M1)
    return Beam.simple(L, EI).load(Uniform(w), Couple(-M1, 0), Couple(M2, L))


@entry("aisc-33")
def simple_point_end_moments(
    *, P: Number, M1: Number, M2: Number, L: Number, EI: Property | None = None
) -> Response:
    """Simple beam, central point load and end moments.

    M1 at the left and M2 at the right are positive when hogging.

    Reactions: P/2 + (M1 - M2)/L, P/2 - (M1 - M2)/L
    Max moment: P L/4 - (M1 + M2)/2 at x = L/2, if 0 ≤ R1 ≤ P
    Min moment: -M1 at x = 0, if M1 ≥ M2
    Min moment: -M2 at x = L, if M1 ≤ M2
    Deflection: L² (P L - 3 (M1 + M2))/(48 EI) at x = L/2
    """
    M1, L = symbol(M1), symbol(L)
    return Beam.simple(L, EI).load(Point(P, 0.5 * L), Couple(-M1, 0), Couple(M2, L))


@entry("aisc-34")
def simple_increasing_from_centre(*, W: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, load increasing from the centre.

    A total W, rising from nothing at midspan.

    Reactions: W/2, W/2
    Max moment: W L/12 at x = L/2
    Max deflection: 3 W L³/(320 EI) at x = L/2
    """
    W, L = symbol(W), symbol(L)
    peak, middle = 2 * W / L, 0.5 * L
    return Beam.simple(L, EI).load(Linear(peak, 0, 0, middle), Linear(0, peak, middle))


@entry("aisc-35")
def simple_couple_at_left_end(*, M: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, couple at the left end.

    M is clockwise, so the beam sags.

    Reactions: -M/L, M/L
    Max moment: M at x = 0
    Max deflection: M L²/(9√3 EI) at x = L (1 - 1/√3)
    """
    return Beam.simple(L, EI).load(Couple(M, 0))


@entry("aisc-36")
def simple_couple(*, M: Number, a: Number, L: Number, EI: Property | None = None) -> Response:
    """Simple beam, couple anywhere.

    A clockwise M at x = a, where the moment jumps from its least to its greatest.

    Reactions: -M/L, M/L
    Max moment: M (L - a)/L at x = a
    Min moment: -M a/L at x = a
    Max deflection: M (L - x)³/(3 EI L) at x = L - √(L²/3 - a²), if a ≤ L/√3
    Min deflection: -M x³/(3 EI L) at x = √(L²/3 - (L - a)²), if L - a ≤ L/√3
    """
    (a,) = within(L, a=a)
    return Beam.simple(L, EI).load(Couple(M, a))
