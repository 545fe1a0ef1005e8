"""How a compiled function takes its arguments and gives its results."""

import copy
import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize

import beamcore as bc


@bc.compile
def simple(L, w=2.0, *, EI=5.0):
    """The peaks of a simple span."""
    r = bc.Beam.simple(L, EI).load(bc.Uniform(w))
    return r.moment.max().value, r.deflection.max().value


def peaks(L, w=2.0, EI=5.0):
    return w * L**2 / 8, 5 * w * L**4 / (384 * EI)


@bc.compile(vectors={"spans": 2})
def reactions(spans, w):
    return bc.Beam.continuous(spans).load(bc.Uniform(w)).reactions


def two_span_reactions(a, b, w):
    hogging = w * (a**3 + b**3) / (8 * (a + b))
    ends = w * a / 2 - hogging / a, w * b / 2 - hogging / b
    return np.array([ends[0], w * (a + b) - sum(ends), ends[1]])


def test_names_defaults_and_docstring_are_kept():
    assert (simple.__name__, simple.__doc__) == ("simple", "The peaks of a simple span.")
    assert str(inspect.signature(simple)) == "(L, w=2.0, *, EI=5.0)"
    assert_allclose(simple(4), peaks(4.0))
    assert_allclose(simple(EI=7.0, L=4.0), peaks(4.0, EI=7.0))
    assert type(simple(4.0)[0]) is np.float64


@pytest.mark.parametrize(
    ("arguments", "named"),
    [((), {}), ((4.0, 2.0, 5.0), {}), ((4.0,), {"L": 1.0}), ((4.0,), {"P": 1.0})],
)
def test_wrong_arguments_are_refused(arguments, named):
    with pytest.raises(TypeError, match="argument"):
        simple(*arguments, **named)
    with pytest.raises(TypeError, match="argument"):
        simple.jacobian(*arguments, **named)


@pytest.mark.parametrize(
    "wrap",
    [
        list,
        pd.Series,
        lambda a: a.astype(np.float32),
        lambda a: a.astype(np.float16),
        lambda a: a.astype(">i2"),
        lambda a: np.repeat(a, 3)[::3],
        np.ma.array,
    ],
)
def test_any_array_is_a_batch(wrap):
    L = np.arange(1.0, 24.0)
    assert_allclose(simple(wrap(L), 2.0), peaks(L))


def test_batches_broadcast_and_may_be_empty():
    L, w = np.linspace(3, 9, 5)[:, None], np.linspace(1, 2, 7)
    assert_allclose(simple(L, w), peaks(L, w))
    assert simple(np.empty((0, 1)), w)[0].shape == (0, 7)
    assert reactions.jacobian(np.empty((2, 0)), 1.0).shape == (3, 2, 0)
    with pytest.raises(bc.BeamError, match=r"L has shape \(3,\), w has shape \(7,\)"):
        simple(np.ones(3), w)


def test_a_vector_has_its_items_on_the_first_axis():
    a, b = np.linspace(3, 9, 5), np.linspace(4, 5, 5)
    assert_allclose(reactions([3.0, 4.0], 2.0), two_span_reactions(3.0, 4.0, 2.0))
    assert_allclose(reactions(np.array([a, b]), 2.0), two_span_reactions(a, b, 2.0))
    assert_allclose(reactions([a, 4], b), two_span_reactions(a, 4.0, b))
    for wrong in ([1.0, 2.0, 3.0], np.ones((5, 2)), 3.0):
        with pytest.raises(bc.BeamError, match="spans must have 2 items on its first axis"):
            reactions(wrong, 2.0)


def test_results_keep_their_form():
    def function(L):
        r = bc.case(1, w=2.0, L=L)
        return {"peak": r.moment.max(), "list": [L, 1.0, 2 * L], "ok": L < 5, "rows": [[L], [3]]}

    L = np.array([4.0, 6.0])
    found = bc.compile(function)(L)
    assert type(found["peak"]) is bc.Extremum
    assert_allclose(found["peak"], [L**2 / 4, L / 2])
    assert_array_equal(found["list"], [L, [1, 1], 2 * L])
    assert_array_equal(found["ok"], [True, False], strict=True)
    assert_array_equal(found["rows"], [[L], [[3, 3]]])


def test_modes_stay_on_the_last_axis_of_a_value_and_come_first_in_a_jacobian():
    f = bc.compile(lambda L: bc.modes(bc.Beam.simple(L, 1.0, mass=1.0), 12).omega)
    L, roots = np.array([2.0, 3.0]), (np.pi * np.arange(1, 13)) ** 2
    assert_allclose(f(L), roots / L[:, None] ** 2, rtol=1e-12)
    assert_allclose(f.jacobian(L), -2 * roots[:, None] / L**3, rtol=1e-10)


def test_mode_shapes_at_several_stations():
    def shapes(L):
        return bc.modes(bc.Beam.simple(L, 1.0, mass=2.0), 2).mode_shape(L * np.array([0.25, 0.4]))

    f, L = bc.compile(shapes), np.linspace(2, 3, 5)
    expected = np.sin(np.pi * np.outer([0.25, 0.4], [1, 2]))[:, None] / np.sqrt(L)[:, None]
    assert_allclose(f(L), expected, rtol=1e-11)
    with pytest.raises(TypeError, match="a mode shape cannot carry derivatives"):
        f.jacobian(2.0)


def test_arrays_inside_give_an_axis_of_the_results_own():
    def function(L):
        along = bc.case(1, w=2.0, L=L).moment(np.linspace(0, L, 5))
        return along, bc.case(1, w=np.array([1.0, 2.0, 3.0]), L=L).reactions

    L = np.array([4.0, 6.0, 8.0])
    along, forces = bc.compile(function)(L)
    x = np.linspace(0, L, 5)
    assert_allclose(along, x * (L - x), atol=1e-13)
    assert_allclose(forces, [np.outer([1, 2, 3], L / 2)] * 2)


def test_a_result_feeds_a_later_beam_and_a_later_station():
    def function(L, a):
        r = bc.case(8, P=6.0, a=a, L=L)
        girder = bc.case(7, P=r.reactions[1], L=10.0)
        return girder.moment.max().value, r.shear(r.moment.max().x, side="left")

    assert_allclose(bc.compile(function)(6.0, 2.0), [2.0 * 10 / 4, 4.0])


@pytest.mark.parametrize("size", [2, 5000])
def test_constants_are_copied(size):
    w = np.ones(size)
    beam = bc.Beam.simple(np.full(size, 4.0))
    f = bc.compile(lambda k: np.max(beam.load(bc.Uniform(k * w)).moment.max().value))
    w *= 3
    assert f(1.0) == 2.0
    with pytest.raises(bc.BeamError, match="w must be finite"):
        f(np.inf)


def test_later_calls_run_none_of_the_function():
    calls = []
    f = bc.compile(lambda L: calls.append(L) or bc.case(1, w=1.0, L=L).reactions)
    f(2.0), f.jacobian(2.0), f([1j * 1e-20 + 2])
    with pytest.raises(bc.BeamError):
        f(-2.0)
    assert len(calls) == 1


class TestJacobian:
    def test_axes_are_the_results_then_the_vectors_then_the_batchs(self):
        spans = np.random.default_rng(0).uniform(3, 9, (2, 4, 5))
        steps = 1e-30j * np.eye(2)[:, :, None, None]
        expected = two_span_reactions(*(spans[:, None] + steps), 2.0).imag * 1e30
        assert_allclose(reactions.jacobian(spans, 2.0), expected, rtol=1e-10)
        assert reactions.jacobian([3.0, 4.0], 2.0).shape == (3, 2)
        by_w = reactions.jacobian([3.0, 4.0], 2.0, wrt="w")
        assert_allclose(by_w, two_span_reactions(3.0, 4.0, 1.0))

    def test_a_list_of_names_gives_a_dict_of_results(self):
        value, found = simple.value_and_jacobian(4.0, wrt=["EI", "L"])
        moment, sag = peaks(4.0)
        assert_allclose(value, (moment, sag))
        assert list(found) == ["EI", "L"]
        assert_allclose(found["EI"], (0.0, -sag / 5), atol=1e-15)
        assert_allclose(found["L"], (moment / 2, sag))

    def test_an_unknown_name_or_a_complex_argument_is_refused(self):
        with pytest.raises(bc.BeamError, match="wrt must be a name"):
            simple.jacobian(4.0, wrt="P")
        with pytest.raises(TypeError, match="must be real"):
            simple.jacobian(4.0 + 1e-20j)

    def test_a_branch_that_is_not_taken_adds_nothing(self):
        f = bc.compile(lambda a: np.where(a > 0, np.sqrt(a), 3 * a) + np.sqrt(np.maximum(a, 0.0)))
        assert_array_equal(f.jacobian(np.array([-1.0, 4.0])), [3.0, 0.5])

    def test_it_goes_straight_into_an_optimiser(self):
        @bc.compile(vectors={"x": 1})
        def worst(x):
            beam = bc.Beam(1.0, supports=[bc.Pinned(x[0]), bc.Pinned(1 - x[0])])
            moment = beam.load(bc.Uniform(1.0)).moment
            return 1e4 * (moment(0.5) + moment(x[0])) ** 2

        found = minimize(worst.value_and_jacobian, [0.1], jac=True, bounds=[(0.05, 0.4)])
        assert_allclose(found.x, (2**0.5 - 1) / 2, rtol=1e-5)


class TestOtherArrays:
    L = xr.DataArray([4.0, 6.0], {"L": [4.0, 6.0]})
    w = xr.DataArray([1.0, 2.0, 3.0], dims="w")

    def test_labels(self):
        for found, expected in zip(simple(self.L, self.w), peaks(self.L, self.w), strict=True):
            xr.testing.assert_allclose(found, expected.transpose("L", "w"))
        xr.testing.assert_allclose(simple.jacobian(self.L, self.w)[0], self.L * self.w / 4)

    def test_a_vector_with_labels_or_beside_them(self):
        spans = xr.DataArray([[3.0, 5.0], [4.0, 4.0]], {"case": ["a", "b"]}, ("span", "case"))
        found = reactions(spans, self.w)
        assert found.dims == ("support", "case", "w")
        assert_allclose(found.sel(case="b"), two_span_reactions(5.0, 4.0, self.w.values))
        assert_allclose(reactions(np.array([5.0, 4.0]), self.w), found.sel(case="b"))
        slopes = reactions.jacobian(spans, self.w)
        assert slopes.dims == ("support", "spans", "case", "w")
        assert_allclose(slopes[..., 0, 1], reactions.jacobian([3.0, 4.0], 2.0))

    def test_dask_stays_lazy(self):
        spans = np.random.default_rng(0).uniform(3, 9, (2, 10))
        lazy = da.from_array(spans, (1, 4))
        found, slopes = reactions.value_and_jacobian(lazy, 2.0)
        assert type(found) is type(slopes) is da.Array
        assert_allclose(found, two_span_reactions(*spans, 2.0))
        assert_allclose(slopes, reactions.jacobian(spans, 2.0))

    def test_series_in_different_orders_are_refused(self):
        with pytest.raises(bc.BeamError):
            simple(pd.Series([4.0, 6.0], ["a", "b"]), pd.Series([1.0, 2.0], ["b", "a"]))


def test_it_pickles_by_value():
    f = pickle.loads(pickle.dumps(bc.compile(lambda L, w=2: bc.case(1, w=w, L=L).moment.max())))
    assert f(4.0) == copy.deepcopy(f)(4.0) == (4.0, 2.0)
    assert f.jacobian(4.0) == (2.0, 0.5)
    with pytest.raises(bc.BeamError, match=r"L\[1\] = -1.0"):
        f([1.0, -1.0])


def test_threads_may_share_it():
    lengths = [np.linspace(1, 2 + i, 1 + 97 * i) for i in range(64)]
    with ThreadPoolExecutor(8) as pool:
        for L, found in zip(lengths, pool.map(simple.value_and_jacobian, lengths), strict=True):
            assert_allclose(found[0], peaks(L))
            assert_allclose(found[1][0], L / 2)


def test_sweep_and_sensitivities_take_it():
    f = bc.compile(lambda L, w: {"peak": bc.case(1, w=w, L=L).moment.max().value})
    swept = bc.sweep(f, {"L": [4.0, 6.0], "w": [1.0, 2.0]})
    assert_allclose(swept["peak"], [[2.0, 4.0], [4.5, 9.0]])
    _, partials = bc.sensitivities(f, {"L": np.array([4.0, 6.0]), "w": 2.0})
    assert_allclose(partials["L"]["peak"], [2.0, 3.0])
    assert_allclose(partials["w"]["peak"], [2.0, 4.5])


@pytest.mark.parametrize("lazy", [False, True])
def test_a_sweep_holds_a_vector_constant(lazy):
    f = bc.compile(lambda h, L: {"a": L * h[0] + h[1]}, vectors={"h": 2})
    for function in (f, partial(f)):
        swept = bc.sweep(function, {"h": np.array([1, 2]), "L": [3.0, 4.0]}, lazy=lazy)
        assert swept.a.dims == ("L",)
        assert_allclose(swept.a, [5, 6])
    with pytest.raises(bc.BeamError, match=r"h is a vector.*samples"):
        bc.sweep(f, {"L": 3.0}, samples={"h": [1.0, 2.0]})
    with pytest.raises(bc.BeamError, match=r"h is a vector.*one list"):
        bc.sweep(f, {"h": np.eye(2), "L": [3.0, 4.0]})


def test_a_table_is_not_taken_for_a_vector():
    with pytest.raises(TypeError, match="h must be an array, not a table"):
        bc.compile(lambda h: h[0], vectors={"h": 2})(pd.DataFrame(np.eye(2)))


@pytest.mark.parametrize("rows", [(), (3, 1)])
@pytest.mark.parametrize("stations", [5, 203, 5001])
def test_beams_that_are_the_same_along_a_row_of_the_batch(rows, stations):
    @bc.compile
    def f(L, share):
        beam = bc.Beam.simple(L, 1.0, mass=2.0)
        r, modes = beam.load(bc.Uniform(2.0)), bc.modes(beam, 2)
        other = beam.load(bc.Uniform(4.0))
        peaks = other.moment.max().value, other.reactions[1]
        return r.moment(share * L), *peaks, modes.omega[1], modes.mode_shape(share * L)[1]

    L = np.linspace(4, 5, np.prod(rows, dtype=int)).reshape(rows)
    share = np.linspace(0, 1, stations)
    shape = np.sin(2 * np.pi * share) / np.sqrt(L)
    expected = L**2 * share * (1 - share), L**2 / 2, 2 * L, (2 * np.pi / L) ** 2 / 2**0.5, shape
    assert_allclose(f(L, share), np.broadcast_arrays(*expected), rtol=1e-11, atol=1e-12)


def test_a_nan_station_among_many_spoils_only_its_own_value():
    f = bc.compile(lambda x: bc.case(1, w=2.0, L=x[0]).moment(x), vectors={"x": 50})
    x = np.linspace(4, 0, 50)
    x[7] = np.nan
    assert_allclose(f(x), x * (4 - x), atol=1e-14)
    assert_allclose(np.diag(f.jacobian(x))[1:], (4 - 2 * x)[1:], atol=1e-7)


@pytest.mark.parametrize(
    "function",
    [
        lambda L: bc.case(1, w=2.0, L=L[..., None]).moment(L[..., None] * [0.1, 0.5]),
        lambda L: bc.case(1, w=np.array([1.0, 2.0, 3.0]), L=np.expand_dims(L, -1)).reactions,
        lambda L: np.stack([L, 2 * L], axis=-1),
        lambda L: np.stack([L, 2 * L]),
    ],
)
def test_an_axis_that_the_function_puts_last_stays_last(function):
    L = np.array([4.0, 6.0])
    assert_allclose(bc.compile(function)(L), function(L), strict=True)


@pytest.mark.parametrize(
    "places",
    [
        lambda a, b: (a + b, [0, a, b + a]),
        lambda a, b: (sum([a, b]), np.cumsum([0, a, b])),
        lambda a, b: (a + b, np.linspace(0, a + b, 3)),
    ],
)
def test_a_support_at_the_end_leaves_no_span_beyond_it(places):
    def spans(a, b):
        length, supports = places(a, b)
        return bc.Beam(length, supports=map(bc.Pinned, supports)).spans

    assert_array_equal(bc.compile(spans)(3.0, 3.0), [3.0, 3.0])


def test_a_function_may_have_no_parameters_or_no_results():
    assert bc.compile(lambda: bc.case(1, w=2.0, L=4.0).moment(2.0))() == 4.0
    assert bc.compile(lambda L: [bc.case(1, w=2.0, L=L).reactions][1:])(4.0).shape == (0,)
