"""Members against the textbooks' closed forms, and against the plain beam as they tend to it."""

from math import cos, cosh, factorial, log, pi, sin, sinh, sqrt, tan, tanh

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference.compare import DIAGRAMS, assert_within, batch

import beamcore as bc

each_width = pytest.mark.parametrize("wrap", [float, batch])
L, EI = 5.0, 3e6
EULER = pi**2 * EI / L**2
X = np.linspace(0, L, 11)[:, None]


def assert_close(got, want, tolerance=1e-12):
    assert_within(np.divide(got, want), 1, tolerance)


def root(f, guess):
    return float(mpmath.findroot(f, guess))


TAN_ROOTS = [root(lambda u: mpmath.tan(u) - u, guess) / pi for guess in (4.49, 7.72, 10.9)]


@each_width
@pytest.mark.parametrize(
    ("kind", "half_waves"),
    [
        ("simple", [1, 2, 3]),
        ("cantilever", [0.5, 1.5, 2.5]),
        ("propped", TAN_ROOTS),
        ("fixed", [2, 2 * TAN_ROOTS[0], 4]),
    ],
)
def test_eulers_four_columns(kind, half_waves, wrap):
    column = getattr(bc.Beam, kind)(wrap(L), EI, axial=-1e3)
    assert_close(1e3 * bc.buckling(column, 3).factor, EULER * np.square(half_waves))


@each_width
def test_buckled_shapes_and_their_derivatives(wrap):
    b = bc.buckling(bc.Beam.simple(wrap(L), EI, axial=-1), 3)
    k = np.arange(1, 4) * pi / L
    for order in range(4):
        want = np.sin(k * X[..., None] + order * pi / 2)
        assert_within(b.mode_shape(X, order) / k**order, want, 1e-11)


def test_repeated_buckling_loads_are_all_found_and_have_different_shapes():
    beam = bc.Beam(2 * L, EI, supports=[bc.Fixed(L)], axial=-EULER)
    b = bc.buckling(beam, 4)
    assert_close(b.factor, [0.25, 0.25, 2.25, 2.25])
    assert abs(np.linalg.det(b.mode_shape([0, 2 * L])[:, :2])) > 0.9


@each_width
def test_greenhills_column_under_its_own_weight(wrap):
    zero = root(lambda u: mpmath.besselj(-mpmath.mpf(1) / 3, u), 1.87)
    column = bc.Beam.cantilever(L, EI, axial=bc.Tapered([wrap(-L), 0]))
    assert_close(bc.buckling(column).factor, 2.25 * zero**2 * EI / L**3)


def test_engessers_column():
    factor = bc.buckling(bc.Beam.simple(L, EI, kGA=4e6, axial=-1), 30).factor
    loads = EULER * np.arange(1, 31) ** 2
    assert_close(factor, loads / (1 + loads / 4e6))


@pytest.mark.parametrize("stiffness", [0.5, 4.0, 36.0, 1e6])
def test_a_column_on_a_foundation_buckles_in_its_weakest_waves(stiffness):
    column = bc.Beam.simple(L, EI, axial=-EULER, foundation=stiffness * EI * (pi / L) ** 4)
    n = np.arange(1, 100)
    assert_close(bc.buckling(column, 4).factor, np.sort(n**2 + stiffness / n**2)[:4])


@each_width
def test_a_column_whose_diameter_tapers(wrap):
    column = bc.Beam.simple(L, EI * bc.Tapered([1, wrap(7.0)]) ** 4, axial=-EULER)
    assert_close(bc.buckling(column, 3).factor, 49 * np.array([1, 4, 9]))


def test_nothing_compressed_never_buckles():
    factor = bc.buckling(bc.Beam.simple(L, EI, axial=np.array([1.0, 0.0, -EULER])), 2).factor
    assert_allclose(factor, [[np.inf] * 2, [np.inf] * 2, [1, 4]], rtol=1e-12)
    assert bc.buckling(bc.Beam.simple(L, EI, axial=0)).factor == np.inf


@each_width
@pytest.mark.parametrize("share", [0.1, 0.6, 0.99])
def test_the_amplified_moment_of_a_beam_column(share, wrap):
    u = pi / 2 * sqrt(share)
    beam = bc.Beam.simple(L, EI, axial=wrap(-share * EULER))
    spread, point = beam.load(bc.Uniform(2)), beam.load(bc.Point(3, L / 2))
    assert_close(spread.moment.max().value, L**2 / 2 * (1 / cos(u) - 1) / u**2)
    assert_close(point.moment.max().value, 3 * L / 4 * tan(u) / u)
    assert_close(point.deflection.max().value, 3 * L**3 / (16 * EI) * (tan(u) - u) / u**3)
    assert_close(point.reactions, 1.5)
    assert_close(point.shear(0), 1.5 / cos(u))


@pytest.mark.parametrize("u", [1.0, 30.0, 2000.0])
def test_a_tie_carries_its_load_as_a_string_does(u):
    r = bc.Beam.simple(L, EI, axial=4 * u**2 * EI / L**2).load(bc.Point(3, L / 2))
    assert_close(r.moment.max().value, 3 * L / 4 * tanh(u) / u, 1e-11)
    assert_close(r.deflection.max().value, 3 * L**3 / (16 * EI) * (u - tanh(u)) / u**3, 1e-11)


@each_width
@pytest.mark.parametrize("u", [0.3, 2.0, 9.0, 300.0])
def test_hetenyis_finite_beam(u, wrap):
    beta, P = u / L, 7.0
    k, below = 4 * EI * beta**4, sinh(u) + sin(u)
    r = bc.Beam(L, EI, supports=[], foundation=wrap(k)).load(bc.Point(P, L / 2))
    middle = P * beta / (2 * k) * (cosh(u) + cos(u) + 2) / below
    assert_close(r.deflection.max().value, middle)
    assert_close(r.foundation_pressure(L / 2), k * middle)
    assert_close(r.deflection(0), 2 * P * beta / k * cosh(u / 2) * cos(u / 2) / below, 1e-10)
    assert_close(r.moment.max().value, P / (4 * beta) * (cosh(u) - cos(u)) / below)
    assert r.reactions.shape[0] == 0


def test_a_long_rail_changes_sign_every_half_wave():
    zeros = bc.Beam(400, 1, supports=[], foundation=4).load(bc.Point(1, 200)).moment.zeros()
    right = zeros[zeros > 200][:8] - 200
    assert_allclose(right, pi / 4 + pi * np.arange(8), rtol=1e-10)


def test_a_linear_load_on_a_free_ground_beam_bends_nothing():
    r = bc.Beam(L, EI, supports=[], foundation=3e7).load(bc.Linear(2, 9))
    assert_close(r.foundation_pressure(X), 2 + 7 * X / L)
    assert_within(r.moment.absmax().value, 0, 1e-14, 9 * L**2)
    assert r.moment.zeros().size == 0


@each_width
def test_a_simply_supported_timoshenko_beam(wrap):
    kGA, mass, rotary = 2e7, 40.0, 1.5
    beam = bc.Beam.simple(wrap(L), EI, kGA=kGA, mass=mass, rotary_inertia=rotary)
    squares = [kGA / rotary]  # the sections turn, and nothing deflects
    for k in np.arange(1, 40) * pi / L:
        middle = mass * (EI * k**2 + kGA) + rotary * kGA * k**2
        squares += list(np.roots([mass * rotary, -middle, kGA * EI * k**4]))
    assert_close(bc.modes(beam, 25).omega, np.sqrt(np.sort(squares)[:25]))


@each_width
@pytest.mark.parametrize("share", [-0.9, 50.0])
def test_frequencies_under_axial_force_on_a_foundation(share, wrap):
    beam = bc.Beam.simple(L, EI, mass=9, axial=wrap(share * EULER), foundation=1e5)
    n = np.arange(1, 6)
    k, m = n * pi / L, bc.modes(beam, 5)
    assert_close(m.omega, np.sqrt((EI * k**4 + share * EULER * k**2 + 1e5) / 9))
    assert_within(m.mode_shape(X), sqrt(2 / (9 * L)) * np.sin(k * X[..., None]), 1e-11)
    assert_within(m.participation, sqrt(18 * L) * (n % 2) * 2 / (n * pi), 1e-11)


def test_a_free_ground_beam_bounces_and_rocks_at_one_frequency():
    m = bc.modes(bc.Beam(L, EI, supports=[], mass=9, foundation=3600), 3)
    free = root(lambda u: mpmath.cos(u) * mpmath.cosh(u) - 1, 4.73) / L
    assert_close(m.omega, [20, 20, sqrt(400 + EI * free**4 / 9)])
    assert m.rigid_body_count == 0
    assert_close(m.effective_mass[:2].sum(), 9 * L, 1e-10)


def test_a_hanging_rod_swings():
    """So stiff that it is a pendulum."""
    rod = bc.Beam(L, 1e16, supports=[bc.Pinned(0)], mass=1, axial=bc.Tapered([9.81 * L, 0]))
    assert_close(bc.modes(rod, 1).omega, sqrt(1.5 * 9.81 / L), 1e-11)


@pytest.mark.parametrize("options", [{}, {"foundation": 1e-20}])
def test_participation_is_signed_as_the_shape_is(options):
    m = bc.modes(bc.Beam.continuous([3, 5, 2], EI, mass=9, **options), 6)
    t, weights = np.polynomial.legendre.leggauss(40)
    want = sum(
        9 * half * weights @ m.mode_shape(middle + half * t)
        for middle, half in ((1.5, 1.5), (5.5, 2.5), (9, 1))
    )
    assert want.min() < 0 < want.max()
    assert_within(m.participation, want, 1e-11)
    assert_within(m.effective_mass, want**2, 1e-11)


@each_width
def test_point_masses_on_a_massless_beam(wrap):
    masses = [bc.PointMass(4, L / 3), bc.PointMass(4, 2 * L / 3)]
    m = bc.modes(bc.Beam.simple(L, EI, mass=wrap(0), masses=masses), 2)
    assert_close(m.omega, np.sqrt(np.array([486 / 15, 486]) * EI / (4 * L**3)))
    assert_within(m.mode_shape(L / 3), 1 / sqrt(8), 1e-12)
    assert_within(m.effective_mass, [8, 0], 1e-12)


def test_a_massless_overhang_changes_no_frequency():
    beam = bc.Beam.overhang(L, 2, EI, mass=bc.Stepped([9, 0], at=[L]))
    assert_close(bc.modes(beam, 3).omega, (np.arange(1, 4) * pi / L) ** 2 * sqrt(EI / 9))


@each_width
def test_a_tapered_cantilever(wrap):
    """The depth falls to a third, so the stress peaks where it is twice the tip's."""
    section = bc.sections.Rectangle(0.2, bc.Tapered([wrap(0.9), 0.3]))
    r = bc.Beam.cantilever(L, section=section, E=3e10).load(bc.Point(7, L))
    tip = 3e10 * 0.2 * 0.3**3 / 12
    assert_close(r.deflection(L), 7 * L**3 / (8 * tip) * (log(3) - 8 / 9))
    stress, x = r.bending_stress().max()
    assert_close(stress, 7 * L / 2 * 6 / (0.2 * 0.6**2))
    assert_close(x, L / 2, 1e-10)
    assert_close(r.shear_stress().max().value, 1.5 * 7 / (0.2 * 0.3))


@each_width
@pytest.mark.parametrize("k_rot", [0.0, 1e-3, 2e6, 1e15, np.inf])
def test_a_semi_rigid_joint(k_rot, wrap):
    r = bc.Beam.fixed(L, EI, hinges=[bc.Hinge(L / 2, wrap(k_rot))]).load(bc.Uniform(2))
    want = k_rot and L**2 / 12 / (1 + EI / (k_rot * L))
    assert_within(r.moment(L / 2), want, 1e-13, L**2)


@pytest.mark.parametrize("power", [1, 2, 5, 12])
def test_a_load_and_a_curvature_that_are_powers_of_x(power):
    shape, beam = bc.Tapered([0, 1]) ** power, bc.Beam.cantilever(L, EI)
    assert_close(beam.load(bc.Uniform(shape)).moment(0), -(L**2) / (power + 2))
    tip = beam.load(bc.Curvature(shape)).deflection(L)
    assert_close(tip, -(L**2) * factorial(power) / factorial(power + 2))


def test_self_weight():
    masses = [bc.PointMass(5, 4)]
    for mass, total, moment in (
        (3, 15, 37.5),
        (bc.Stepped([3, 1], at=[2]), 9, 16.5),
        (bc.Tapered([6, 0]), 15, 25),
        (0, 0, 0),
    ):
        r = bc.Beam.cantilever(L, mass=mass, masses=masses).load(bc.SelfWeight(9.81))
        assert_close(r.reactions, 9.81 * (total + 5))
        assert_close((2 * r).mirror().moment(L), -2 * 9.81 * (moment + 20))


VANISHING = {
    "taper": {"EI": EI * bc.Tapered([1, 1 + 1e-13]) ** 3},
    "foundation": {"foundation": 1e-9},
    "tension": {"axial": 1e-8},
    "compression": {"axial": -1e-8},
    "shear": {"kGA": 1e20, "rotary_inertia": 1e-15},
    "joint": {"hinges": [bc.Hinge(7, 1e-8)]},
    "mass": {"mass": bc.Tapered([9, 9 + 1e-12])},
}


@each_width
@pytest.mark.parametrize("feature", VANISHING)
def test_a_vanishing_feature_leaves_the_plain_beam(feature, wrap):
    plain = {"EI": EI, "mass": 9, "hinges": [7], "masses": [bc.PointMass(20, 2, 3)]}
    supports = [bc.Fixed(0), bc.Pinned(wrap(5)), bc.Spring(9, 1e6, 1e5)]
    loads = bc.Point(3, 8), bc.Couple(2, 1), bc.Linear(1, 2, 3, 10), bc.Settlement(1e-6, 1)
    beams = [bc.Beam(10, supports=supports, **o) for o in (plain | VANISHING[feature], plain)]
    got, want = (beam.load(*loads, bc.Curvature(1e-7, 2, 6)) for beam in beams)
    for name in DIAGRAMS:
        assert_within(getattr(got, name)(2 * X), getattr(want, name)(2 * X), 1e-11)
    assert_within(got.reactions, want.reactions, 1e-11)
    assert_within(got.moment.zeros(), want.moment.zeros(), 1e-11)
    got, want = (bc.modes(beam, 5) for beam in beams)
    assert_close(got.omega, want.omega, 1e-11)
    assert_within(got.mode_shape(2 * X), want.mode_shape(2 * X), 1e-10)
    assert_within(got.participation, want.participation, 1e-10)


def test_the_ground_pressure_under_a_wheel_on_a_long_rail():
    """Hetenyi: P beta / 2 under the wheel, and exp(-pi) of that upward. Here beta is 1."""
    rail = bc.Beam(60, 1, supports=[], foundation=4)
    pressure = bc.moving_load(rail, bc.Vehicle([10], [])).foundation_pressure
    np.testing.assert_allclose(pressure(30), [-5 * np.exp(-np.pi), 5], rtol=1e-10)
    np.testing.assert_allclose(pressure.max(), [20, 0], rtol=1e-10)  # 2 P beta at a free end
