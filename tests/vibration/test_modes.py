"""The modes of general beams."""

from math import inf

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within, batch
from reference.finite_elements import Mesh
from reference.random_beams import seeds, vibrating_beams
from reference.spec import Spec

import beamcore as bc

ENDS = {"clamped": (inf, inf), "hinged": (inf, 0), "guided": (0, inf), "free": (0, 0)}
N = np.arange(1, 7)


def unit_beam(left, right, masses=(), general=False):
    supports = [bc.Spring(0, *left), bc.Spring(1, *right)]
    EI = bc.Stepped([1, 1, 1], [0.3, 0.55]) if general else 1
    return bc.Beam(1, EI, supports=supports, mass=1, masses=masses)


def roots(beam, count):
    return np.sqrt(bc.modes(beam, count).omega)


def gram_matrix(modes, edges, mass=1.0):
    t, weights = np.polynomial.legendre.leggauss(60)
    half = np.diff(edges)[:, None] / 2
    shapes = modes.mode_shape((edges[:-1, None] + half * (t + 1)).ravel())
    return mass * (shapes.T * (half * weights).ravel()) @ shapes


def test_the_reference_beam():
    beam = bc.Beam.continuous([6, 8, 5], 6e7, mass=78.5)
    assert_within(bc.modes(beam, 3).hz, [29.6486061, 50.2987071, 69.7558537], 5e-8, 1)


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("right", ENDS)
@pytest.mark.parametrize("left", ENDS)
def test_classical_ends(left, right, general):
    modes, n = bc.modes(unit_beam(ENDS[left], ENDS[right], general=general), 300), np.arange(1, 301)
    ends, xi = f"{left}-{right}", np.linspace(0, 1, 23)
    want = bc.frequency_roots(ends, n)
    np.testing.assert_allclose(modes.omega, want**2, rtol=1e-13)
    restraints = sum(ENDS[end][0] > 0 for end in (left, right)) + (
        ENDS[left][1] + ENDS[right][1] > 0
    )
    assert modes.rigid_body_count == max(2 - restraints, 0)
    scale = 2**0.5 if {left, right} <= {"hinged", "guided"} else 1
    for d in range(4):
        table = scale * bc.mode_shape(ends, n, xi[:, None], d)
        assert_within(modes.mode_shape(xi, d) / want**d, table / want**d, 1e-9)


@given(vibrating_beams)
def test_agrees_with_finite_elements(spec):
    mesh, modes = Mesh(spec), bc.modes(spec.beam(), 6)
    assert modes.rigid_body_count == mesh.rigid
    np.testing.assert_allclose(modes.omega, mesh.omega[:6], rtol=1e-7)
    np.testing.assert_allclose(bc.modes(spec.beam(batch), 6).omega[-1], modes.omega, rtol=1e-11)
    gaps = np.diff(mesh.omega[:7], prepend=0) / mesh.omega[:7]
    distinct = np.minimum(gaps[1:], gaps[:-1]) > 1e-2
    x = np.linspace(0.003, 0.997, 40) * spec.length
    for order in (0, 1):
        want = np.array([mesh.shape(one, order)[:6] for one in x])[:, distinct]
        got = modes.mode_shape(x, order)[:, distinct]
        scale = np.abs(want).max(initial=0)
        assert_within(got * np.sign((got * want).sum(axis=0)), want, 1e-5, scale)
    total = spec.mass[0][0] * spec.length
    assert_within(modes.effective_mass[distinct], mesh.effective_mass[:6][distinct], 1e-5, total)


@pytest.mark.parametrize("ratio", [0, 1e-12, 0.01, 1, 5, 1e4, 1e12])
def test_tip_mass_against_mpmath(ratio):
    def equation(x):
        return mp.sech(x) + mp.cos(x) + ratio * x * (mp.cos(x) * mp.tanh(x) - mp.sin(x))

    got = roots(bc.Beam.cantilever(1, 1, mass=1, masses=[bc.PointMass(batch(ratio), 1)]), 6)[0]
    with mp.workdps(50):
        brackets = [(max((n - 0.8) * mp.pi * (n > 1), 1e-4), (n - 0.4) * mp.pi) for n in N.tolist()]
        want = [
            mp.findroot(equation, ends, "bisect", maxsteps=99, verify=False) for ends in brackets
        ]
    np.testing.assert_allclose(got, np.array(want, float), rtol=1e-13)


@pytest.mark.parametrize("general", [False, True])
def test_limits_tend_to_the_classical_cases(general):
    def check(right, ends, masses=(), skip=0):
        got = roots(unit_beam(ENDS["clamped"], right, masses, general), 6 + skip)[skip:]
        np.testing.assert_allclose(got, bc.frequency_roots(ends, N), rtol=1e-7)

    check((1e12, 0), "clamped-hinged")
    check((1e12, 1e12), "clamped-clamped")
    check((1e-9, 1e12), "clamped-guided")
    check((1e-9, 1e-9), "clamped-free")
    check((0, 0), "clamped-hinged", [bc.PointMass(1e12, 1)], skip=1)
    check((0, 0), "clamped-clamped", [bc.PointMass(1e12, 1, 1e12)], skip=2)
    bouncing = bc.modes(unit_beam((1e-12, 0), (1e-12, 0), general=general), 2)
    np.testing.assert_allclose(bouncing.omega**2, [2e-12, 6e-12], rtol=1e-11)
    assert_within(bouncing.mode_shape([0, 1]), [[1, 3**0.5], [1, -(3**0.5)]], 1e-9)


def band_root(j, spans):
    """In a band of equal spans, each span shifts the phase by j pi over their number."""

    def phase(x):
        return (mp.cos(x) * mp.sinh(x) - mp.sin(x) * mp.cosh(x)) / (mp.sinh(x) - mp.sin(x))

    return mp.findroot(lambda x: phase(x) - mp.cos(j * mp.pi / spans), (3, 4.8), "anderson")


def test_no_root_is_skipped_in_tight_clusters():
    modes = bc.modes(bc.Beam.continuous([1] * 40, 1, mass=1), 81)
    want = [band_root(j, 40) for j in range(40, 0, -1)]
    np.testing.assert_allclose(modes.omega[:40], np.array(want, float) ** 2, rtol=1e-12)
    np.testing.assert_allclose(modes.omega[[40, 80]], (np.pi * np.array([2, 3])) ** 2, rtol=1e-12)
    assert_within(gram_matrix(modes, np.arange(41.0)), np.eye(81), 1e-10)


def test_shapes_stay_apart_at_the_edge_of_a_very_tight_band():
    modes, x = bc.modes(bc.Beam.continuous([1] * 500, 1, mass=1), 12), np.linspace(0, 500, 1234)
    with mp.workdps(30):
        want = [band_root(j, 500) for j in range(500, 488, -1)]
    np.testing.assert_allclose(modes.omega, np.array(want, float) ** 2, rtol=1e-13)
    assert_within(modes.mode_shape(x)[:, 0], np.sin(np.pi * x) / 250**0.5, 1e-8)
    assert_within(gram_matrix(modes, np.arange(501.0)), np.eye(12), 1e-10)


@pytest.mark.parametrize("difference", [0, 1e-15, 1e-13, 1e-10, 1e-7, 1e-4, 0.3])
def test_two_cantilevers_off_one_wall(difference):
    edges = np.array([0, 1, 2 + difference])
    modes = bc.modes(bc.Beam(edges[2], 1, supports=[bc.Fixed(1)], mass=1), 24)
    want = bc.frequency_roots("clamped-free", np.arange(1, 25)[:, None]) / np.diff(edges)
    np.testing.assert_allclose(modes.omega, np.sort(want.ravel())[:24] ** 2, rtol=1e-13)
    assert (np.diff(modes.omega) >= 0).all()
    assert_within(gram_matrix(modes, edges), np.eye(24), 1e-9)


def test_a_root_that_repeats_many_times():
    modes = bc.modes(bc.Beam(20, 1, supports=map(bc.Fixed, range(21)), mass=1), 40)
    want = bc.frequency_roots("clamped-clamped", [1, 2]).repeat(20) ** 2
    np.testing.assert_allclose(modes.omega, want, rtol=1e-13)
    assert_within(gram_matrix(modes, np.arange(21.0)), np.eye(40), 1e-9)


def test_a_central_hinge_gives_the_modes_of_both_halves():
    """Those of a clamped-free and a clamped-hinged half: symmetric and antisymmetric."""
    got = roots(bc.Beam.fixed(2, 1, mass=1, hinges=[1]), 60)
    want = [bc.frequency_roots(f"clamped-{end}", np.arange(1, 31)) for end in ("free", "hinged")]
    np.testing.assert_allclose(got, np.sort(want, axis=None), rtol=1e-13)


def test_rigid_modes_are_counted_for_each_sample():
    beam = bc.Beam(1, 1, supports=[bc.Spring(0, [0, 1, 1], [0, 0, 1])], mass=1, hinges=[0.4])
    assert bc.modes(beam, 1).rigid_body_count.tolist() == [3, 2, 1]


@given(seeds)
def test_layouts_on_a_grid_where_much_coincides(seed):
    rng = np.random.default_rng(seed)
    for _ in range(4):
        hinges = tuple(sorted({*rng.integers(1, 5, rng.integers(1, 4)).tolist()}))
        held = sorted({*rng.integers(0, 6, rng.integers(0, 4)).tolist()})
        springs = rng.choice([inf, 3, 0], (len(held), 2), p=[0.4, 0.3, 0.3]).tolist()
        pairs = zip(held, springs, strict=True)
        supports = tuple((x, k, 0 if x in hinges else k_rot) for x, (k, k_rot) in pairs)
        spec = Spec(5, supports, mass=((1,), ()), hinges=hinges)
        mesh = Mesh(spec)
        for wrap in (float, batch):
            modes = bc.modes(spec.beam(wrap), 4)
            assert np.all(modes.rigid_body_count == mesh.rigid)
            assert_within(modes.omega, mesh.omega[:4], 1e-8)


@pytest.mark.parametrize("short", [1e-3, 1e-5, 1e-7, 1e-9])
def test_a_very_short_link_does_not_pass_for_a_mode(short):
    flap = bc.modes(bc.Beam(1, 1, supports=[bc.Fixed(0.8)], hinges=[1 - short], mass=1), 2)
    assert_within(flap.mode_shape(0), 2 / 0.8**0.5, 1e-8)
    edges = np.array([0, 0.4, 0.4 + short, 1])
    for hinges in ([], [0.4]):
        linked = bc.Beam(1, 1, supports=map(bc.Pinned, edges), hinges=hinges, mass=1)
        assert_within(gram_matrix(bc.modes(linked, 6), edges), np.eye(6), 1e-8)


def test_a_shape_that_begins_part_way_along_starts_positive():
    beam = bc.Beam(8, 1, supports=[bc.Pinned(0), bc.Pinned(4), bc.Fixed(8)], hinges=[4, 6], mass=1)
    modes = bc.modes(beam, 8)
    at_rest = np.abs(modes.mode_shape(0, 1)) < 1e-9
    assert at_rest.sum() >= 3
    assert (modes.mode_shape(4, 1)[at_rest] > 0).all()


def test_units_of_length_stiffness_and_mass():
    spec = Spec(3e-4, ((0, inf, inf),), ((2e-9,), ()), mass=((5e-6,), ()))
    modes = bc.modes(spec.beam(), 1)
    assert_within(modes.omega, 1.8751040687119612**2 / 9e-8 * (2e-9 / 5e-6) ** 0.5, 1e-14)
    assert_within(modes.mode_shape(3e-4), 2 / (5e-6 * 3e-4) ** 0.5, 1e-12)


def test_shapes_broadcast_with_the_modes_last():
    L, x = np.array([2.0, 3.0, np.nan]), np.linspace(0, 2, 5)[:, None]
    got = bc.modes(bc.Beam.simple(L, 1, mass=4), 2).mode_shape(x)
    want = np.sin((x / L)[..., None] * np.pi * N[:2]) / np.sqrt(2 * L)[:, None]
    np.testing.assert_allclose(got, want, atol=1e-13)


@pytest.mark.parametrize(
    ("words", "options", "count"),
    [
        ("mass", {}, 1),
        ("count = 0", {"mass": 1}, 0),
        ("count = 2.5", {"mass": 1}, 2.5),
        ("100,000", {"mass": 1}, 100_001),
        (r"mass\[1\] = -1", {"mass": [1, -1]}, 1),
        ("ambiguous", {"mass": 1, "hinges": [0.5], "masses": [bc.PointMass(1, 0.5, 1)]}, 1),
        ("too far apart", {"mass": 1, "masses": [bc.PointMass(1e300, 0.5)]}, 1),
    ],
)
def test_bad_input(words, options, count):
    with pytest.raises(bc.BeamError, match=words):
        bc.modes(bc.Beam.fixed(1, 1, **options), count)
