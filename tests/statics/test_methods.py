"""Each method of statics, forced in turn, against the exact solver."""

from math import inf

import numpy as np
import pytest
from reference.compare import assert_exact, batch
from reference.exact import Exact
from reference.methods import only
from reference.random_beams import loaded_beam
from reference.spec import Spec

import beamcore as bc
from beamcore._kernels import codes
from beamcore._runtime.settings import METHODS


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        ("SINGLE_SPAN_STATION", "span"),
        ("CONTINUOUS_STATION", "chain"),
        ("SLOPE_DEFLECTION", "chain"),
        ("ELASTIC_CENTRES", "span"),
        ("ELASTIC_CENTRES", "chain"),
    ],
)
def test_a_method_on_its_own_is_exact(method, kind):
    outer = METHODS.set(getattr(codes, method))
    try:
        for seed in range(6):
            assert_exact(loaded_beam(seed, kind), batch)
    finally:
        METHODS.reset(outer)


@pytest.mark.parametrize("method", ["SLOPE_DEFLECTION", "ELASTIC_CENTRES"])
@pytest.mark.parametrize("places", [(0, 9), (0, 4, 9), (1, 3, 8)])
def test_rotational_springs_on_rigid_supports_are_exact(method, places):
    rng = np.random.default_rng(0)
    loads = ("Uniform", 2.0, 0.5, 9.0), ("Point", -5.0, 2.5), ("Couple", 3.0, 6.0)
    for _ in range(4):
        springs = rng.choice([0, 1e-9, 0.3, 7, 1e12, inf], len(places))
        supports = tuple((x, inf, float(k)) for x, k in zip(places, springs, strict=True))
        with only(method):
            assert_exact(Spec(9.0, supports, ((5.0,), ()), loads=loads), batch)


def beam_on_springs(seed):
    """Springs on both sides of the limit of the slope-deflection equations, and uneven spans."""
    rng = np.random.default_rng(seed)
    spans = np.round(10 ** rng.uniform(-(seed % 4), 0, rng.integers(1, 6)) * 2**12) / 2**9
    left, right = rng.choice([0, 0, 0.5, 3], 2)
    places = (left + np.cumsum([0, *spans])).tolist()
    length, least = places[-1] + right, 6 / spans.min() ** 3
    supports = tuple(
        (x, least * rng.choice([1, 1.3, 4, 50, 1e6, 1e18, inf]), rng.choice([0, 0, 0, 0.1, 9, inf]))
        for x in places
    )
    loads = [
        ("Point", -5.0, rng.uniform(0, length)),
        ("Point", 1e4, rng.choice(places)),
        ("Point", 3.0, rng.choice([0, length])),
        ("Uniform", 2.0, 0.0, length),
        ("Linear", 1.0, -2.0, *sorted(rng.uniform(0, length, 2))),
    ]
    chosen = rng.choice(5, rng.integers(1, 4), replace=False)
    return Spec(length, supports, ((3.5,), ()), loads=tuple(loads[i] for i in chosen))


@pytest.mark.parametrize("seed", range(40))
def test_beams_on_stiff_springs_are_exact(seed):
    assert_exact(beam_on_springs(seed), batch if seed % 3 else float)


@pytest.mark.parametrize("wrap", [float, batch])
def test_a_beam_that_only_sinks_on_its_springs_has_no_moment(wrap):
    supports = (0, 7.0, 0), (8.3, 7.0, 0)
    r = Spec(8.3, supports, loads=(("Point", 2.0, 0), ("Point", 5.0, 8.3))).response(wrap)
    assert not np.any(r.moment.absmax().value)
    np.testing.assert_allclose(r.deflection(4.15), 0.5, rtol=1e-14)


@pytest.mark.parametrize("method", ["SLOPE_DEFLECTION", "ELASTIC_CENTRES"])
@pytest.mark.parametrize("at", [1, 4, 9])
@pytest.mark.parametrize("k", [1e6, 1e17])
def test_what_little_a_stiff_spring_leaves_of_the_load_on_it_is_exact(method, at, k):
    supports = tuple((x, k if x == at else 3.0, 0) for x in (1, 4, 6.5, 9))
    with only(method):
        assert_exact(Spec(9.0, supports, ((3.5,), ()), loads=(("Point", 1e4, at),)), batch)


def test_the_ends_of_a_symmetric_beam_on_springs_tie():
    """Whatever the springs, the ends turn by w L^3 / (24 EI)."""
    for k in np.geomspace(0.1, 1000, 300):
        beam = bc.Beam(6, 1000, supports=[bc.Spring(0, k), bc.Spring(6, k)])
        assert beam.load(bc.Uniform(3)).slope.absmax() == pytest.approx((0.027, 0), abs=2e-14)


def test_a_couple_on_a_wall_leaves_a_beam_on_springs_alone():
    supports = (0, inf, inf), (5, 1e3, 0), (10, 1e3, 0)
    spec = Spec(10, supports, ((1e3,), ()), loads=(("Couple", 1e12, 0), ("Point", 1, 7.3)))
    np.testing.assert_allclose(spec.response().reactions, Exact(spec).reactions, rtol=1e-12)


def test_a_peak_beside_a_guided_end_is_not_taken_for_the_point_of_inflection():
    loads = ("Point", 18.583, 10), ("Linear", 0, 1, 0, 10)
    assert_exact(Spec(10, ((0, inf, 0), (10, 100, inf)), ((1e3,), ()), loads=loads), batch)


@pytest.mark.parametrize("imbalance", [0, 1e-14, 1e-9, 1e-3, -1e-14, -1e-9, -1e-3])
def test_of_two_humps_on_one_piece_the_higher_or_else_the_left_is_found(imbalance):
    """End moments M lift a span by t (1 - t) (M/2 - (1 + t (1 - t)) / 24), under a unit load."""
    M = np.linspace(0.086, 0.12, 40)
    r = bc.Beam.simple(1, 1).load(
        bc.Uniform(1), bc.Couple(-M, 0), bc.Couple(M * (1 + imbalance), 1)
    )
    peak, product = r.deflection.min(), 6 * M - 0.5
    left = 0.5 - np.sqrt(0.25 - product)
    slack = 1e-11 + 1e3 * abs(imbalance)
    np.testing.assert_allclose(peak.value, -(product**2) / 24, rtol=slack)
    np.testing.assert_allclose(peak.x, 1 - left if imbalance > 1e-12 else left, atol=slack / 20)


def test_a_triple_zero_is_found_where_it_is():
    """Under a triangular load, the moment dies away as the cube of the distance to the tip."""
    L, w = np.random.default_rng(0).uniform(2, 12, (2, 200_000))
    with only():
        least = bc.case("deflection-4", w0=w, L=L).bending_stress(bc.sections.Circle(1)).min()
    np.testing.assert_allclose(least.x, L, rtol=2e-4)
