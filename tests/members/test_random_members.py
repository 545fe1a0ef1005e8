"""Seeded random members, and those that once went wrong, against a high-precision solver."""

import os

import mpmath
import numpy as np
import pytest
from reference import member_solver, members
from reference.compare import assert_within, batch

import beamcore as bc

SEEDS = range(int(os.environ.get("BEAMCORE_EXAMPLES", "25")) // 5)


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(50):
        yield


def stations(exact):
    cuts = np.array(exact.cuts, float)
    return np.concatenate([cuts, cuts[:-1] + 0.37 * np.diff(cuts)])


def assert_is_root(found, index, count_below):
    """Every value in `found` is within 1e-11 of the root of that index."""
    low, high = mpmath.mpf(np.max(found)), mpmath.mpf(np.min(found))
    assert count_below(low * (1 - 1e-11)) <= index < count_below(high * (1 + 1e-11))


@pytest.mark.parametrize("seed", SEEDS)
def test_statics(seed):
    model = members.random_model(seed)
    exact = member_solver.Beam(model)
    shape, x = exact.solve(), stations(exact)
    responses = [members.response(model, wrap) for wrap in (float, batch)]
    for name in ("shear", "moment", "slope", "rotation", "deflection"):
        high, low = (float(e["value"]) for e in shape.extrema(name).values())
        for side in ("left", "right"):
            want = np.array([shape.value(name, at, side) for at in x], float)
            for diagram in (getattr(r, name) for r in responses):
                assert_within(diagram(x[:, None], side).T, want, 1e-12, max(high, -low))
                assert_within(diagram.max().value, high, 1e-11, max(high, -low))
                assert_within(diagram.min().value, low, 1e-11, max(high, -low))
    for r in responses:
        assert_within(r.reactions.T, [float(each["force"]) for each in shape.reactions], 1e-11)


@pytest.mark.parametrize("seed", SEEDS)
def test_roots(seed):
    model, index = members.random_model(seed), seed % 3
    exact, beams = member_solver.Beam(model), [members.beam(model, w) for w in (float, batch)]
    omega = np.vstack([bc.modes(beam, 3).omega for beam in beams])[:, index]
    assert_is_root(omega, index, lambda w: exact.count(w * w, 1))
    x, mode = stations(exact), exact.mode(mpmath.mpf(omega[0]))
    want = np.array([mode.value("deflection", at) for at in x], float)
    got = bc.modes(beams[1], 3).mode_shape(x[:, None])[:, -1, index]
    assert_within(got * (want @ got) / (got @ got), want, 1e-10)
    if "axial" in model:
        factor = np.vstack([bc.buckling(beam, 3).factor for beam in beams])[:, index]
        if np.isfinite(factor).any():
            assert_is_root(factor, index, lambda multiple: exact.count(0, multiple))
        else:
            assert exact.buckling(1) == []


def test_a_short_strut_on_a_long_tie():
    """The determinant grows by many powers of ten from one trial to the next.

    The tie is as good as endless, so it holds the strut like a spring of √(N EI).
    """
    tension = np.geomspace(1, 100, 300)
    beam = bc.Beam.cantilever(300, 1, axial=bc.Stepped([tension, -1], at=[299]))
    assert_within(np.sqrt(bc.buckling(beam).factor[:, 0]), np.arctan(np.sqrt(tension)), 1e-12)


def test_modes_beside_a_tiny_loose_link():
    """The determinant is nearly zero at every low frequency. The link itself changes little."""
    link, EI = np.geomspace(1e-6, 1e-4, 200), bc.Tapered([1, 0.3]) ** 4
    want = bc.modes(bc.Beam(1, EI, supports=[bc.Guided(0.33)], mass=1), 2).omega
    got = bc.modes(bc.Beam(1, EI, supports=[bc.Guided(0.33)], mass=1, hinges=[link]), 2).omega
    assert_within(got / want, 1, 1e-3)


def test_a_taper_may_end_at_exactly_zero():
    rng = np.random.default_rng(0)
    L, k = rng.uniform(1, 9, (2, 500))
    fading, near = bc.Tapered([k, 0]), L * (1 - 10 ** rng.uniform(-9, -1, 500))
    beam = bc.Beam(L, 1, supports=[bc.Fixed(0), bc.Pinned(near)], axial=fading, foundation=fading)
    assert np.isinf(bc.buckling(beam).factor).all()
    assert_within(beam.load(bc.Point(1, near)).reactions[1], 1, 1e-12)


@pytest.mark.parametrize("L", [1e-9, 1e-3, 1e9])
@pytest.mark.parametrize("gap", [3e-15, 1e-13])
def test_a_sliver_between_two_loads(L, gap):
    beam = bc.Beam.simple(L, 1e12 * bc.Tapered([1, 2]) ** 3)
    peak = beam.load(bc.Point(1, 0.5 * L), bc.Point(1, (0.5 + gap) * L)).moment.max().value
    assert_within(peak, L / 2, 1e-12)


def test_no_factor_exceeds_that_of_shear():
    """On so stiff a foundation every wave needs more than kGA, and the shortest need least."""
    beam = bc.Beam.simple(1, 1, kGA=10, foundation=1e3, axial=-4 + 1e-30j)
    assert_within(bc.buckling(beam, 2).factor.real, 2.5, 1e-14)
    assert_within(bc.buckling(beam, 2).factor.imag * 1e30, 10 / 16, 1e-14)
    steep = bc.Beam.simple(1, 1e3, kGA=bc.Tapered([1, 3], [0, 1e-4]), axial=-1)
    assert_within(bc.buckling(steep, 2).factor, 1, 1e-14)
    assert np.isnan(bc.buckling(steep).mode_shape(0.5)).all()
    with pytest.raises(bc.UnstableBeamError, match=r"factor is 0\.5,"):
        bc.Beam.simple(1, 1, kGA=10, foundation=1e3, axial=-20).load()


def test_a_limp_massless_tail_follows_the_mode():
    """Nothing loads its hinge, so it runs straight on."""
    mass, hinge = bc.Stepped([2, 0], at=[1]), bc.Hinge(1.5, np.geomspace(1e-12, 1, 13))
    got = bc.modes(bc.Beam.overhang(1, 2, 1, mass=mass, hinges=[hinge]), 4).mode_shape(3)
    k = np.arange(1, 5) * np.pi
    assert_within(got, 2 * k * np.cos(k), 1e-11)
