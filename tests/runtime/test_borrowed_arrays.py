"""An array that changes after it was given, or after it was returned, alters nothing in silence."""

import copy
import gc
import pickle
import weakref

import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import beamcore as bc

u = pint.get_application_registry()
LARGE = 5000


def changed(name):
    return pytest.raises(bc.BeamError, match=rf"given as {name}\b.*pass a copy")


@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("w", lambda v: bc.case(1, w=v, L=9)),
        ("L", lambda v: bc.case(1, w=1, L=v)),
        ("length", lambda v: bc.Beam.simple(v).load(bc.Uniform(1))),
        ("EI", lambda v: bc.Beam.fixed(9, v).load(bc.Uniform(1))),
        ("at", lambda v: bc.Beam.simple(9).load(bc.Point(1, at=v))),
        ("spans", lambda v: bc.Beam.continuous([3, v]).load(bc.Uniform(1))),
        ("values", lambda v: bc.Beam.fixed(9, bc.Stepped([v, 1], [3])).load(bc.Uniform(1))),
        ("h", lambda v: bc.Beam.fixed(9, 1, kGA=bc.sections.Rectangle(1, v).h).load()),
        ("factor", lambda v: v * bc.case(1, w=1, L=9)),
        ("w", lambda v: bc.patterned(bc.Beam.continuous([3, 4]), bc.Uniform(v))),
        ("axles", lambda v: bc.moving_load(bc.Beam.simple(9), bc.Vehicle([v], []))),
    ],
)
def test_any_parameter(name, build):
    values = np.full(LARGE, 4.0)
    built = build(values)
    values *= 0.5
    with changed(name):
        built.moment(1.0)
    assert values.flags.writeable


@pytest.mark.parametrize(
    "wrap",
    [
        lambda v: v[::-2],
        lambda v: v.reshape(4, -1).T,
        lambda v: pd.Series(v, copy=False),
        lambda v: xr.DataArray(v, dims="i"),
        lambda v: u.Quantity(v, ""),
        memoryview,
    ],
)
@pytest.mark.parametrize("dtype", [float, "f4", "i2", ">f8"])
def test_any_container_and_type(wrap, dtype):
    values = np.full(4 * LARGE, 4, dtype)
    r = bc.case(1, w=8, L=2) * wrap(values)
    assert_allclose(r.moment(1), 16)
    values += 1
    with changed("factor"):
        r.moment(1)


@pytest.mark.parametrize("part", [np.s_[0], np.s_[-1], np.s_[::2], np.s_[3::7], np.s_[900:1200]])
def test_a_change_to_a_part(part):
    w = np.ones(LARGE)
    r = bc.case(1, w=w, L=2)
    w[part] = 2
    with changed("w"):
        r.moment.max()


@pytest.mark.parametrize("wrap", [np.asarray, xr.DataArray])
@pytest.mark.parametrize(
    "read",
    [
        lambda r: r.reactions,
        lambda r: r.summary(),
        lambda r: r.beam.length,
        lambda r: r[3].moment(1),
        lambda r: r[:9].moment(1),
        lambda r: r.mirror().moment.zeros(),
        lambda r: r.moment(da.ones(1)),
        pickle.dumps,
        copy.deepcopy,
    ],
)
def test_any_way_to_read_it(read, wrap):
    L = np.full(LARGE, 4.0)
    r = bc.case(1, w=1, L=wrap(L))
    L += 1
    with changed("L"):
        read(r)


def test_an_old_use_is_told_from_a_new_one():
    beam, w = bc.Beam.simple(4), np.full(LARGE, 10.0)
    dead = beam.load(bc.Uniform(w))
    w *= 0.5
    live = beam.load(bc.Uniform(w))
    assert_allclose(live.moment(2), 10)
    for both in (dead + live, live + dead):
        with changed("w"):
            both.moment(2)
    w *= 2
    assert_allclose(dead.moment(2), 20)


def test_a_small_array_is_copied_and_nan_is_no_change():
    small, large = np.full(4096, 8.0), np.full(LARGE, np.nan)
    r = bc.case(1, w=small, L=2)
    small *= 2
    assert_allclose(r.moment(1), 4)
    assert np.isnan(bc.case(1, w=large, L=2).moment(1)).all()


def test_a_lazy_result_keeps_the_values_that_it_was_made_from():
    w, L = np.full(LARGE, 8.0), da.full(LARGE, 2.0)
    r = bc.case(1, w=w, L=L)
    L[:] = 3
    lazy = r.moment(1)
    w *= 2
    assert_allclose(lazy.compute(), 4)


def test_one_array_for_two_parameters_is_one_position():
    L = np.full(LARGE, 4.0)
    assert bc.Beam(L, supports=[bc.Pinned(0), bc.Pinned(L)]).spans.shape == (1, LARGE)


def test_an_array_is_let_go_with_its_object():
    w = np.ones(LARGE)
    alive = weakref.ref(w)
    bc.case(1, w=w, L=2).moment.max()
    del w
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("size", [3, LARGE])
@pytest.mark.parametrize("spans", [1, 2])
@pytest.mark.parametrize("wrap", [np.asarray, xr.DataArray])
def test_frequencies_are_the_callers_own(size, spans, wrap):
    modes = bc.modes(bc.Beam.continuous([wrap(np.full(size, np.pi))] * spans, 1, mass=1), 1)
    for _ in range(3):
        omega, hz = modes.omega, modes.hz
        assert_allclose(omega, 1)
        assert_allclose(hz, 1 / (2 * np.pi))
        omega *= 0
        hz *= 0


def test_a_summarys_arrays_are_the_callers_own():
    summary = bc.case(1, w=np.full(3, 8.0) * u("N/m"), L=2 * u.m).summary()
    for found in (summary.reactions, *summary.max_moment):
        found *= 0
    assert_allclose(summary.reactions.m_as("N"), 8)
    assert_allclose([part.magnitude for part in summary.max_moment], [[4] * 3, [1] * 3])


def test_an_attribute_that_is_made_writeable_is_not_the_objects_own():
    beam = bc.Beam.simple(np.full(10, 4.0))
    length = beam.length
    length.flags.writeable = True
    length *= 2
    assert beam.length.tolist() == [4] * 10
