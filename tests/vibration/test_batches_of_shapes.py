"""Mode shapes and effective masses where neighbouring samples are unlike one another."""

import numpy as np
import pytest
import xarray as xr
from reference.compare import assert_within
from reference.finite_elements import Mesh
from reference.spec import Spec

import beamcore as bc

INF = np.inf


def sines(L, x, count, mass=1.0):
    n, L = np.arange(1, count + 1), np.asarray(L)[..., None]
    return np.sin(n * np.pi * np.asarray(x)[..., None] / L) * np.sqrt(2 / (mass * L))


def test_each_sample_has_its_own_layout():
    """The hinge, the spring, the step and the mass come in another order in each."""
    rng = np.random.default_rng(7)
    places = np.array([rng.permutation([0.2, 0.45, 0.6, 0.85]) for _ in range(11)])
    k, m = 10 ** rng.uniform(0, 4, 11), rng.uniform(0, 2, 11)
    hinge, spring, step, point = places.T
    beam = bc.Beam(
        1,
        bc.Stepped([1, 3], [step]),
        supports=[bc.Fixed(0), bc.Spring(spring, k), bc.Pinned(1)],
        hinges=[hinge],
        mass=1,
        masses=[bc.PointMass(m, point, 0.01)],
    )
    modes, x = bc.modes(beam, 5), np.linspace(0.013, 0.993, 21)
    shapes, masses = modes.mode_shape(x[:, None]), modes.effective_mass
    for i in range(11):
        spec = Spec(
            1,
            ((0, INF, INF), (spring[i], k[i], 0), (1, INF, 0)),
            ((1, 3), (step[i],)),
            hinges=(hinge[i],),
            mass=((1,), ()),
            masses=((m[i], point[i], 0.01),),
        )
        mesh, got = Mesh(spec), shapes[:, i]
        want = np.array([mesh.shape(one, 0)[:5] for one in x])
        assert_within(got * np.sign((got * want).sum(axis=0)), want, 1e-5)
        assert_within(masses[i], mesh.effective_mass[:5], 1e-5, 1)
        assert_within(modes[i].mode_shape(x), got, 1e-10)


def test_repeated_roots_in_some_samples_only():
    right = 1 + np.array([0, 0.3, 1e-13, 0, 1e-7, 0.01, 1e-4, 1e-15, 0.5, 1e-10])
    modes = bc.modes(bc.Beam(1 + right, 1, supports=[bc.Fixed(1)], mass=1), 10)
    t, weights = np.polynomial.legendre.leggauss(40)
    t, weights = (t[:, None] + 1) / 2, weights[:, None] / 2
    shapes = modes.mode_shape(np.concatenate([t + 0 * right, 1 + t * right]))
    weights = np.concatenate([weights + 0 * right, weights * right])
    assert_within(np.einsum("xs,xsi,xsj->sij", weights, shapes, shapes), np.eye(10), 1e-9)
    moved = np.einsum("xs,xsi->si", weights, shapes)
    assert_within(modes.effective_mass, moved**2, 1e-9)


def test_stations_in_any_order_on_many_spans():
    rng = np.random.default_rng(3)
    span, x = rng.uniform(1, 2, 9), rng.uniform(0, 30, (50, 9))
    got = bc.modes(bc.Beam.continuous([span] * 30, 1, mass=1), 1).mode_shape(x)
    assert_within(got, sines(span, x, 1) / 30**0.5, 1e-10)


@pytest.mark.parametrize("factor", [1 / (2 * np.pi), 4, 1 + 1e-9, 0, -1, np.inf, np.nan])
def test_changing_the_lent_frequencies_leaves_the_shapes_alone(factor):
    """Four times a frequency of these beams is that of another mode."""
    L = np.linspace(1, 2, 2000)
    modes = bc.modes(bc.Beam.simple(L, 1, mass=1), 3)
    modes.omega[::3] *= factor
    assert_within(modes.mode_shape(0.37), sines(L, 0.37, 3), 1e-12)
    assert_within(modes.effective_mass, 8 * L[:, None] / np.pi**2 * [1, 0, 1 / 9], 1e-12)


def test_labelled_stations_on_one_plain_beam():
    x = xr.DataArray([0.2, 0.9, 1.5], dims="x")
    got = bc.modes(bc.Beam.simple(2, 1, mass=3), 2).mode_shape(x)
    assert got.dims == ("x", "mode")
    assert_within(got.values, sines(2.0, x.values, 2, mass=3), 1e-13)


def test_lazy_stations_on_a_batch():
    dask = pytest.importorskip("dask.array")
    L, x = np.linspace(1, 2, 10), np.linspace(0, 1, 10)
    got = bc.modes(bc.Beam.simple(L, 1, mass=1), 2).mode_shape(dask.from_array(x, 4))
    assert_within(got.compute(), sines(L, x, 2), 1e-13)


@pytest.mark.parametrize("length", [1.0, np.ones((5, 1))])
def test_a_station_off_the_beam_is_named(length):
    x = np.linspace(0, 1, 40)
    x[13], x[21] = np.nan, 1.5
    with pytest.raises(bc.BeamError, match=r"21\] = 1.5"):
        bc.modes(bc.Beam.simple(length, 1, mass=1), 2).mode_shape(x)
