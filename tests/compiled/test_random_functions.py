"""Random functions, compiled, against the plain ones and against precise differences."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference.functions import Library, Reference, precise_jacobian, random_function

import beamcore as bc

seeds = st.integers(0, 2**32 - 1)
TIGHT = {"rtol": 1e-10, "atol": 1e-11}


def each_plain(function, points):
    return np.array([function(point[:3], *point[3:]) for point in points.T], float).T


@given(seeds)
def test_values_are_those_of_the_plain_function(seed):
    function = random_function(seed, Library)
    compiled = bc.compile(function, vectors={"h": 3})
    points = np.random.default_rng(seed).uniform(-2, 2, (5, 11))
    points[:, :3] = 0.0, 1.0, points[0, 2]  # values that must not be taken for structure
    expected = each_plain(function, points)
    assert_allclose(compiled(points[:3], *points[3:]), expected, **TIGHT)
    for point, values in zip(points.T[:4], expected.T, strict=False):
        assert_allclose(compiled(point[:3], *point[3:].tolist()), values, **TIGHT)


@settings(max_examples=max(settings().max_examples // 5, 1))
@given(seeds)
def test_jacobians_are_those_of_the_references(seed):
    compiled = bc.compile(random_function(seed, Library), vectors={"h": 3})
    point = np.random.default_rng(seed).uniform(-2, 2, 5)
    expected = precise_jacobian(random_function(seed, Reference), point)
    found = compiled.jacobian(point[:3], *point[3:], wrt=["h", "a", "b"])
    assert_allclose(np.column_stack(list(found.values())), expected, rtol=1e-8, atol=1e-8)


@given(seeds)
def test_batches_and_complex_steps_give_the_derivatives_of_one_sample(seed):
    compiled = bc.compile(random_function(seed, Library), vectors={"h": 3})
    points = np.random.default_rng(seed).uniform(-2, 2, (5, 7))
    h, a, b = points[:3], points[3], points[4]
    one_by_one = np.stack([compiled.jacobian(p[:3], *p[3:]) for p in points.T], axis=-1)
    assert_allclose(compiled.jacobian(h, a, b), one_by_one, **TIGHT)
    stepped = compiled(h + 1e-30j * np.eye(3)[1][:, None], a, b)
    assert_allclose(stepped.imag * 1e30, one_by_one[:, 1], **TIGHT)
    assert_allclose(stepped.real, compiled(h, a, b), **TIGHT)


@given(seeds)
def test_a_nan_spoils_only_what_it_spoils_in_the_plain_function(seed):
    function = random_function(seed, Library)
    compiled = bc.compile(function, vectors={"h": 3})
    points = np.random.default_rng(seed).uniform(-2, 2, (5, 9))
    points[range(5), range(5)] = np.nan
    assert_allclose(compiled(points[:3], *points[3:]), each_plain(function, points), **TIGHT)


@pytest.mark.parametrize("seed", range(3))
def test_a_compiled_function_inside_another(seed):
    function = random_function(seed, Library)
    inner = bc.compile(function, vectors={"h": 3})
    outer = bc.compile(lambda t: 2 * inner([t, 0.5, t * t], 1 - t, 0.25))
    expected = 2 * np.array(function(np.array([0.7, 0.5, 0.7 * 0.7]), 1 - 0.7, 0.25))
    assert_allclose(outer(0.7), expected, **TIGHT)


def test_threads_and_blocks_do_not_change_a_large_batch():
    function = random_function(5, Library)
    compiled = bc.compile(function, vectors={"h": 3})
    points = np.random.default_rng(0).uniform(-2, 2, (5, 20_003))
    found = compiled(points[:3], *points[3:])
    with bc.config(threads=1):
        assert np.array_equal(compiled(points[:3], *points[3:]), found)
    assert_allclose(found[:, ::1000], each_plain(function, points[:, ::1000]), **TIGHT)
