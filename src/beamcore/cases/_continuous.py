"""AISC Table 3-23: equal spans of L, continuous over pins."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Point, Uniform
from beamcore._model.profiles import Property
from beamcore._runtime.context import Symbol
from beamcore._runtime.types import Number
from beamcore.cases._registry import entry, symbol, tied


def _loaded_spans(
    w: Number, L: Number, EI: Property | None, count: int, *runs: tuple[int, int]
) -> Response:
    """w between each pair of supports in `runs`."""
    L = symbol(L)
    beam = Beam.continuous([L] * count, EI)
    at = [Symbol(support._at, L.context) for support in beam.supports]
    return beam.load(*(Uniform(w, at[first], at[last]) for first, last in runs))


@entry("aisc-29")
def two_spans_uniform_on_one(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Two equal spans, uniform load on one.

    w on the left span.

    Reactions: (7, 10, -1) w L/16
    Max moment: 49 w L²/512 at x = 7L/16
    Min moment: -w L²/16 at x = L
    Max deflection: ≈ 0.00915 w L⁴/EI at x ≈ 0.472 L
    Min deflection: R3 L³/(9√3 EI) at x = (2 - 1/√3) L
    """
    return Beam.continuous([L] * 2, EI).load(Uniform(w, 0, L))


@entry("aisc-30")
def two_spans_point_at_centre_of_one(
    *, P: Number, L: Number, EI: Property | None = None
) -> Response:
    """Two equal spans, point load at the centre of one.

    P at x = L/2.

    Reactions: (13, 22, -3) P/32
    Max moment: 13 P L/64 at x = L/2
    Min moment: -3 P L/32 at x = L
    Max deflection: P L³ √(3/13)/(32 EI) at x = L √(3/13)
    Min deflection: R3 L³/(9√3 EI) at x = (2 - 1/√3) L
    """
    L = symbol(L)
    return Beam.continuous([L] * 2, EI).load(Point(P, 0.5 * L))


@entry("aisc-31")
def two_spans_point(
    *,
    P: Number,
    a: Number | None = None,
    b: Number | None = None,
    L: Number | None = None,
    EI: Property | None = None,
) -> Response:
    """Two equal spans, point load anywhere.

    P at x = a in the left span; a + b = L.

    Reactions: P b (4L² - a (L + a))/(4L³), P a (2L² + b (L + a))/(2L³), P - R1 - R2
    Max moment: R1 a at x = a
    Min moment: -P a b (L + a)/(4L²) at x = L
    Max deflection: R1 x³/(3 EI) at x = √(P a b (7L - 5a)/(12 L R1)), if x ≤ a
    Min deflection: R3 L³/(9√3 EI) at x = (2 - 1/√3) L
    Deflection: P a² b² (8L² - (L + a)²)/(24 EI L³) at x = a
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.continuous([L] * 2, EI).load(Point(P, a))


@entry("aisc-37")
def three_spans_one_end_unloaded(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Three equal spans, one end span unloaded.

    w on the first two spans.

    Reactions: (23, 72, 27, -2) w L/60
    Max moment: 529 w L²/7200 at x = 23L/60
    Min moment: -7 w L²/60 at x = L
    Max deflection: ≈ 0.0059 w L⁴/EI at x ≈ 0.430 L
    """
    return _loaded_spans(w, L, EI, 3, (0, 2))


@entry("aisc-38")
def three_spans_ends_loaded(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Three equal spans, end spans loaded.

    w on the first and third spans.

    Reactions: (9, 11, 11, 9) w L/20
    Max moment: 81 w L²/800 at x = 9L/20
    Min moment: -w L²/20 at x = L
    Max deflection: ≈ 0.00992 w L⁴/EI at x ≈ 0.479 L
    Min deflection: -w L⁴/(160 EI) at x = 3L/2
    """
    return _loaded_spans(w, L, EI, 3, (0, 1), (2, 3))


@entry("aisc-39")
def three_spans_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Three equal spans, all loaded.

    w on every span.

    Reactions: (4, 11, 11, 4) w L/10
    Max moment: 2 w L²/25 at x = 2L/5
    Min moment: -w L²/10 at x = L
    Max deflection: ≈ 0.00688 w L⁴/EI at x ≈ 0.446 L
    """
    return Beam.continuous([L] * 3, EI).load(Uniform(w))


@entry("aisc-40")
def four_spans_third_unloaded(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Four equal spans, third span unloaded.

    w on all but the third span.

    Reactions: (85, 274, 80, 134, 99) w L/224
    Max moment: R5²/(2w) ≈ 0.0977 w L² at x = 4L - R5/w
    Min moment: -27 w L²/224 at x = L
    Max deflection: ≈ 0.00942 w L⁴/EI at x ≈ 3.525 L
    """
    return _loaded_spans(w, L, EI, 4, (0, 2), (3, 4))


@entry("aisc-41")
def four_spans_first_and_third_loaded(
    *, w: Number, L: Number, EI: Property | None = None
) -> Response:
    """Four equal spans, first and third loaded.

    w on the first and third spans.

    Reactions: (25, 32, 26, 32, -3) w L/56
    Max moment: R1²/(2w) ≈ 0.0996 w L² at x = 25L/56
    Min moment: -3 w L²/56 at x = L
    Max deflection: ≈ 0.0097 w L⁴/EI at x ≈ 0.477 L
    """
    return _loaded_spans(w, L, EI, 4, (0, 1), (2, 3))


@entry("aisc-42")
def four_spans_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Four equal spans, all loaded.

    w on every span.

    Reactions: (11, 32, 26, 32, 11) w L/28
    Max moment: 121 w L²/1568 at x = 11L/28
    Min moment: -3 w L²/28 at x = L
    Max deflection: ≈ 0.00646 w L⁴/EI at x ≈ 0.440 L
    """
    return Beam.continuous([L] * 4, EI).load(Uniform(w))
