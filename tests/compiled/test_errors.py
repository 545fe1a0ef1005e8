"""A compiled function raises what the plain one raises, or else `compile` refuses it."""

import contextlib
import math

import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import beamcore as bc

units = pint.get_application_registry()


def design(L, a, k, depth, x):
    section = bc.sections.Rectangle(0.1, depth)
    beam = bc.Beam(L, 2e5 * section.I, supports=[bc.Pinned(0), bc.Spring(L, k)])
    r = beam.load(bc.Point(3.0, at=a))
    return r.moment(x), r.deflection.max().value, r.reactions[0], r.shear.max(0.0, x).value


GOOD = {"L": 6.0, "a": 2.0, "k": 50.0, "depth": 0.3, "x": 1.0}
BAD = [("L", -1.0), ("L", np.inf), ("a", 7.0), ("k", -1.0), ("k", 0.0), ("depth", 0.0), ("x", 9.0)]
compiled = bc.compile(design)


def error_of(function, arguments):
    with pytest.raises(bc.BeamError) as caught:
        function(**arguments)
    return type(caught.value), str(caught.value)


@pytest.mark.parametrize(("name", "value"), BAD)
@pytest.mark.parametrize("size", [0, 3, 50_000])
def test_a_bad_value_raises_the_same_error(name, value, size):
    arguments = GOOD | {name: np.append(np.full(size, GOOD[name]), value) if size else value}
    expected = error_of(design, arguments)
    assert error_of(compiled, arguments) == error_of(compiled.jacobian, arguments) == expected


@pytest.mark.parametrize("other", [np.nan, np.array([np.nan]), np.empty(0)])
def test_a_bad_scalar_is_refused_beside_a_nan_or_an_empty_batch(other):
    arguments = GOOD | {"k": -1.0, "L": other}
    assert error_of(compiled, arguments) == error_of(design, arguments)


def test_a_part_that_is_not_used_is_still_checked():
    def function(L, w):
        bc.Beam.simple(L)
        return 2 * w

    f, arguments = bc.compile(function), {"L": -1.0, "w": 1.0}
    assert error_of(f, arguments) == error_of(function, arguments)
    assert_array_equal(f([-1.0, 1.0], 1.0), [2.0, 2.0])  # an array is checked only when it is used
    assert_array_equal(f.jacobian([-1.0, 1.0], 1.0, wrt="w"), [2.0, 2.0])


@pytest.mark.parametrize(("name", "value"), [*BAD, ("x", np.nan), ("depth", np.nan)])
def test_lenient_calls_give_nan_for_the_same_results(name, value):
    arguments = GOOD | {name: np.append(np.full(9, GOOD[name]), value)}
    with bc.config(invalid="nan"):
        expected = np.broadcast_arrays(*design(**arguments))
        assert_allclose(compiled(**arguments), expected, rtol=1e-13)
        assert_array_equal(np.isnan(compiled.jacobian(**arguments)), np.isnan(expected))


def test_the_setting_is_that_of_the_call_and_not_of_compile():
    with bc.config(invalid="nan"):
        f = bc.compile(design)
    assert error_of(f, GOOD | {"a": 7.0}) == error_of(design, GOOD | {"a": 7.0})


def test_a_setting_inside_the_function_holds():
    @bc.compile
    def f(L):
        with bc.config(invalid="nan"):
            return bc.case(1, w=2.0, L=L).moment.max().value

    assert_array_equal([f(-1.0), f(4.0)], [np.nan, 4.0])


def test_only_responses_of_equal_beams_add():
    f = bc.compile(lambda L, M: (bc.case(1, w=2.0, L=L) + bc.case(7, P=1.0, L=M)).moment(2.0))
    assert f(4.0, 4.0) == 5.0
    with pytest.raises(bc.BeamError, match="only responses of equal beams"):
        f(4.0, 5.0)


def swallowed(L):
    with contextlib.suppress(TypeError):
        return float(L)
    return 0.0


def into_floats(L):
    array = np.zeros(2)
    array[0] = L
    return array


def added_in_place(L):
    array = np.zeros(2)
    array += L
    return array


def response(L):
    return bc.case(29, w=1.0, L=L, EI=1.0)


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda L: L if L > 2 else 2.0, "np.where"),
        (lambda L: max(L, 2.0), "np.maximum"),
        (lambda L: np.max([L, 2.0]), "np.stack"),
        (lambda L: math.sqrt(L), "NumPy's functions"),
        (lambda L: np.array([L], float), "np.stack"),
        (swallowed, "cannot become a float"),
        (into_floats, "in a list"),
        (added_in_place, "a = a \\+ b"),
        (lambda L: L[0], "vectors"),
        (lambda L: L % 2, "pass it as a parameter"),
        (lambda L: L.real, "jacobian"),
        (lambda L: 1j * L, "real number"),
        (lambda L: (L > 1) + (L > 2), "1.0 \\* a"),
        (lambda L: np.floor(L), "floor cannot be recorded"),
        (lambda L: np.interp(L, [0, 1], [0, 1]), "interp cannot be recorded"),
        (lambda L: np.sort(response(L).reactions), "sort cannot be recorded"),
        (lambda L: response(L).reactions.argmax(), "np.where"),
        (lambda L: response(L).reactions[response(L).reactions > 0], "must be constant"),
        (lambda L: [response(L).reactions, L], "np.hstack"),
        (lambda L: response(L).moment.zeros(), "values or extremes"),
        (lambda L: response(L).moment.sample(), "linspace"),
        (lambda L: response(L).moment.to_ppoly(), "to_ppoly"),
        (lambda L: response(L).table(), "outside"),
        (lambda L: bc.plot(response(L)), "a plot"),
        (lambda L: bc.envelope([response(L)]).moment.governing(1.0, "max"), "governing"),
        (lambda L: L * units.m, "bare numbers"),
        (lambda L: bc.Beam.simple(L, units.Quantity(1.0, "N*m**2")), "bare numbers"),
        (lambda L: bc.case(1, w=xr.DataArray([1.0]), L=L).reactions, "NumPy array"),
        (response, "not Response"),
        (lambda L: None, "not NoneType"),
        (lambda *L: L, "name each one"),
        (lambda L, side="left": L, "default of side"),
    ],
)
def test_what_cannot_be_recorded_is_refused_with_advice(function, advice):
    with pytest.raises(TypeError, match=advice):
        bc.compile(function)


def test_a_quantity_is_refused_as_an_argument():
    with pytest.raises(TypeError, match="give L as a bare number"):
        compiled(**GOOD | {"L": 6 * units.m})


def test_a_placeholder_is_of_no_use_afterwards():
    kept = []
    bc.compile(lambda L: kept.append(L) or L)
    with pytest.raises(TypeError, match="valid only in the call of compile"):
        kept[0] + 1.0
    with pytest.raises(TypeError, match="valid only in the call of compile"):
        bc.compile(lambda w: w * kept[0])
    with pytest.raises(TypeError):
        bc.Beam.simple(kept[0])


@pytest.mark.parametrize("vectors", [{"g": 2}, {"h": 0}, {"h": 2.5}, {"h": 10**9}])
def test_bad_vectors_are_refused(vectors):
    with pytest.raises(bc.BeamError, match="vectors"):
        bc.compile(lambda h: h, vectors=vectors)


def endless(x):
    while True:
        x = x * x


@pytest.mark.parametrize(
    "function",
    [endless, lambda L: L * np.ones(10**7), lambda L: response(L).moment(np.zeros(10**6))],
)
def test_a_million_steps_are_too_many(function):
    with pytest.raises(bc.BeamError, match="more than 1,000,000 steps"):
        bc.compile(function)


def test_a_long_chain_needs_no_recursion():
    def chain(x):
        for _ in range(20_000):
            x = x + 1.0
        return bc.case(1, w=8.0, L=x).moment.max().value

    f = bc.compile(chain)
    assert (f(-19_998.0), f.jacobian(-19_998.0)) == (4.0, 4.0)
    with pytest.raises(bc.BeamError, match=r"L = -1\.0"):
        f(-20_001.0)


def test_a_section_gives_nan_where_the_plain_one_does():
    def function(b, h):
        section = bc.sections.Box(b, h, 0.1)
        return section.I, section.c_top, bc.Beam.continuous([b, h]).spans[0]

    b, h = np.array([1.0, np.nan, 1.0, 0.1, 1.0]), np.array([2.0, 2.0, np.nan, 2.0, -1.0])
    with bc.config(invalid="nan"):
        assert_array_equal(bc.compile(function)(b, h), function(b, h))
    assert_array_equal(bc.compile(function)(b[:3], h[:3]), function(b[:3], h[:3]))
