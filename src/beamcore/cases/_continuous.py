"""AISC Table 3-23: equal spans of L, continuous over pins."""

from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Point, Uniform
from beamcore._model.stepped import Property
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

    w on the left span. R1 = 7 w L/16, and M = -w L²/16 over the middle support.
    """
    return Beam.continuous([L] * 2, EI).load(Uniform(w, 0, L))


@entry("aisc-30")
def two_spans_point_at_centre_of_one(
    *, P: Number, L: Number, EI: Property | None = None
) -> Response:
    """Two equal spans, point load at the centre of one.

    P at x = L/2. R1 = 13 P/32, and M = -3 P L/32 over the middle support.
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

    P at x = a in the left span; a + b = L. M = -P a b (L + a)/(4L²) over the middle support.
    """
    L, a, _ = tied(L, a=a, b=b)
    return Beam.continuous([L] * 2, EI).load(Point(P, a))


@entry("aisc-37")
def three_spans_one_end_unloaded(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Three equal spans, one end span unloaded.

    w on the first two spans. The reactions are (23, 72, 27, -2) w L/60.
    """
    return _loaded_spans(w, L, EI, 3, (0, 2))


@entry("aisc-38")
def three_spans_ends_loaded(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Three equal spans, end spans loaded.

    w on the first and third spans. The reactions are (9, 11, 11, 9) w L/20.
    """
    return _loaded_spans(w, L, EI, 3, (0, 1), (2, 3))


@entry("aisc-39")
def three_spans_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Three equal spans, all loaded.

    The reactions are (4, 11, 11, 4) w L/10.
    """
    return Beam.continuous([L] * 3, EI).load(Uniform(w))


@entry("aisc-40")
def four_spans_third_unloaded(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Four equal spans, third span unloaded.

    The reactions are (85, 274, 80, 134, 99) w L/224.
    """
    return _loaded_spans(w, L, EI, 4, (0, 2), (3, 4))


@entry("aisc-41")
def four_spans_first_and_third_loaded(
    *, w: Number, L: Number, EI: Property | None = None
) -> Response:
    """Four equal spans, first and third loaded.

    The reactions are (25, 32, 26, 32, -3) w L/56.
    """
    return _loaded_spans(w, L, EI, 4, (0, 1), (2, 3))


@entry("aisc-42")
def four_spans_uniform(*, w: Number, L: Number, EI: Property | None = None) -> Response:
    """Four equal spans, all loaded.

    The reactions are (11, 32, 26, 32, 11) w L/28.
    """
    return Beam.continuous([L] * 4, EI).load(Uniform(w))
