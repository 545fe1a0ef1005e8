"""Sign changes far below a diagram's peak are found, and rounding is not taken for one."""

from fractions import Fraction as F
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference.compare import batch

import beamcore as bc


def support_moments(spans, EI, P):
    """By the three-moment equation, exactly, under a load P[i] in the middle of each span."""
    f = [F(L) / F(stiffness) for L, stiffness in zip(spans, EI, strict=True)]
    terms = [F(3, 8) * F(load) * F(L) * each for load, L, each in zip(P, spans, f, strict=True)]
    links = [(F(0), F(0))]  # M[i] = free - carry * M[i + 1]
    for i in range(1, len(spans)):
        free, carry = links[-1]
        pivot = 2 * (f[i - 1] + f[i]) - f[i - 1] * carry
        links.append(((-terms[i - 1] - terms[i] - f[i - 1] * free) / pivot, f[i] / pivot))
    moments = [F(0)]
    for free, carry in reversed(links):
        moments.append(free - carry * moments[-1])
    return moments[::-1]


def exact_zeros(spans, EI, P):
    """Those of the moment, and of the shear."""
    points, x = [(F(0), F(0))], F(0)
    for L, load, (a, b) in zip(spans, P, pairwise(support_moments(spans, EI, P)), strict=True):
        points += [(x + F(L) / 2, (a + b) / 2 + F(load) * F(L) / 4), (x + F(L), b)]
        x += F(L)
    lines = list(pairwise(points))
    moment = [x + (y - x) * a / (a - b) for (x, a), (y, b) in lines if a * b < 0]
    shears = [(x, b - a) for (x, a), (_, b) in lines]
    shear = [x for (_, a), (x, b) in pairwise(shears) if a * b < 0]
    return np.array(moment, float), np.array(shear, float)


def loaded(spans, EI, P, wrap):
    beam = bc.Beam.continuous(spans, wrap(1.0) if len(set(EI)) == 1 else bc.Stepped(map(wrap, EI)))
    middles = np.cumsum(spans) - np.array(spans) / 2
    return beam.load(*[bc.Point(load, x) for load, x in zip(P, middles, strict=True) if load])


@pytest.mark.parametrize("wrap", [float, batch])
@pytest.mark.parametrize("where", [[0], [-1], [40], [0, -1]], ids=str)
@pytest.mark.parametrize("layout", ["equal", "uneven", "stepped"])
def test_a_diagram_that_dies_away_over_many_spans(layout, where, wrap):
    random, count = np.random.default_rng(1), 300 if layout == "equal" else 90
    spans = [4.0] * count if layout == "equal" else random.integers(1, 13, count).tolist()
    EI = random.integers(1, 5, count).tolist() if layout == "stepped" else [1] * count
    P = np.zeros(count)
    P[where] = 8
    r = loaded(spans, EI, P, wrap)
    for diagram, want in zip((r.moment, r.shear), exact_zeros(spans, EI, P), strict=True):
        found = diagram.zeros()
        assert found.shape[-1] == len(want) >= count - 4
        assert_allclose(found, np.broadcast_to(want, found.shape), 1e-11)


def test_the_deflection_changes_sign_at_every_support():
    r = bc.Beam.continuous([3] * 60, 7).load(bc.Uniform(2, 0, 3))
    assert_allclose(r.deflection.zeros(), 3 * np.arange(1, 60), 1e-12)
    assert len(r.slope.zeros()) == 60


def test_their_derivatives():
    r = bc.Beam.continuous([3 + 1e-30j] * 60).load(bc.Point(2, 1.5 + 0.5e-30j))
    found = r.moment.zeros()
    assert len(found) == 59
    assert_allclose(found.imag * 1e30, found.real / 3, 1e-6)


@pytest.mark.parametrize("EI", [1.0, bc.Stepped([1, 3], [50])])
def test_what_is_left_of_loads_that_cancel_has_no_zeros(EI):
    """Each pair leaves the first span's far end unturned, but for rounding."""
    a, b, L = np.linspace(0.3, 1.2, 40), 2.3, 3.1
    other = -a * (L**2 - a**2) / (b * (L**2 - b**2))
    r = bc.Beam.continuous([L] * 40, EI).load(bc.Point(1, a), bc.Point(other, b))
    for diagram in (r.moment, r.shear, r.slope, r.deflection):
        assert not np.any(diagram.zeros() > L * (1 + 1e-6))


def test_nor_has_the_tail_of_a_load_that_fades():
    x = np.linspace(0, 10, 201)
    w = np.exp(-(x**2))
    r = bc.Beam.cantilever(10).load(*map(bc.Linear, w[:-1], w[1:], x[:-1], x[1:]))
    assert r.shear.zeros().size == r.moment.zeros().size == 0


def test_a_beam_on_a_foundation():
    """Hetényi's long beam, with β = 1: the moment is -exp(-x) sin(x)."""
    beam = bc.Beam(300, 1, supports=[], foundation=4)
    assert_allclose(beam.load(bc.Point(1, 0)).moment.zeros()[:90], np.pi * np.arange(1, 91), 1e-10)
    # An even load bends nothing, and leaves only its rounding.
    found = beam.load(bc.Point(1, 0), bc.Uniform(1.1)).moment.zeros()
    assert len(found) >= 7
    assert_allclose(found, np.pi * np.arange(1, len(found) + 1), atol=0.05)


def test_settlements_that_only_tilt_the_beam_add_no_zeros():
    beam, wheel = bc.Beam.continuous([3.1] * 80, 1), bc.Point(1, 1)
    want = beam.load(wheel).moment.zeros()
    found = beam.load(wheel, *(bc.Settlement(0.0013 * i, i) for i in range(81))).moment.zeros()
    assert len(found) >= 20
    assert_allclose(found, want[: len(found)], atol=0.05)


def test_loads_of_nothing_hide_no_zeros():
    loads = [bc.Uniform(2 * (i == 0), 3 * i, 3 * i + 3) for i in range(60)]
    assert len(bc.Beam.continuous([3] * 60).load(*loads).moment.zeros()) == 59


def test_a_root_beside_a_turning_point_is_not_taken_for_it():
    """End moments M leave a hump that barely crosses zero, at 5 ± sqrt(25 - 2 M)."""
    M = np.linspace(12.4985, 12.49999, 1000)
    r = bc.Beam.simple(10).load(bc.Uniform(1), bc.Couple(-M, 0), bc.Couple(M, 10))
    want = 5 + np.sqrt(25 - 2 * M)[:, None] * [-1, 1]
    assert_allclose(r.moment.zeros(), want, rtol=1e-11)
