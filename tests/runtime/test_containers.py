"""Units, masks and labels survive every way in, or else the value is refused."""

import pickle
import warnings

import astropy.table
import astropy.units
import dask.array as da
import netCDF4
import numpy as np
import pandas as pd
import pint
import pint_pandas
import polars
import pytest
import unyt
import xarray as xr
from astropy.utils.masked import Masked
from numpy.testing import assert_allclose

import beamcore as bc

u = pint.get_application_registry()
SIMPLE = bc.Beam.simple(2)


def peak(L, w=8):
    return bc.case(1, w=w, L=L).moment.max().value


# Each gives 4 times its two values.
WAYS_IN = {
    "a parameter": lambda v: peak(2, v) * 8,
    "in a list": lambda v: peak(2, [v])[0] * 8,
    "a factor": lambda v: (bc.case(1, w=8, L=2) * v).moment(1),
    "a plural parameter": lambda v: 4 * np.array(bc.Vehicle(v, [1]).axles),
    "a sweep's axis": lambda v: bc.sweep(lambda w: 4 * w, {"w": v}).value,
    "a sweep's column": lambda v: bc.sweep(lambda w: 4 * w, samples={"w": v}).value,
    "a sweep's output": lambda v: 4 * bc.sweep(lambda i: v, {"i": [0, 1]}).value,
    "sensitivities": lambda v: bc.sensitivities(lambda w: 2 * w * w, {"w": v})[1]["w"],
}
each_way_in = pytest.mark.parametrize("way", WAYS_IN.values(), ids=WAYS_IN)
MASKED = np.ma.array([3.0, 99.0], mask=[False, True])
WITH_A_GAP = {
    "NumPy": MASKED,
    "integers": MASKED.astype(int),
    "a list": [3, np.ma.masked],
    "dask": da.from_array(MASKED, 1),
    "astropy": Masked(MASKED.data, MASKED.mask),
    "an astropy column": astropy.table.MaskedColumn(MASKED),
    "pandas": pd.Series([3, None], dtype="Int64"),
    "objects": pd.Series([3, pd.NA], dtype=object),
    "polars": polars.Series([3, None]),
}
WITH_OTHER_UNITS = {
    "unyt": [3, 4] * unyt.mm,
    "a list of unyt": [3 * unyt.mm, 4 * unyt.m],
    "astropy": [3, 4] * astropy.units.mm,
    "a list of astropy": [3 * astropy.units.mm, 4 * astropy.units.m],
    "an astropy column": astropy.table.Column([3, 4], unit="mm"),
    "unyt in xarray": xr.DataArray([0, 0]).copy(data=[3, 4] * unyt.mm),
    "unyt in dask": da.from_array([3, 4] * unyt.mm, asarray=False),
    "unyt in pandas": pd.Series([3 * unyt.mm, 4 * unyt.m], dtype=object),
}
IN_PERCENT = {
    "an array": [300, 400] * u.percent,
    "a list": [300 * u.percent, 4 * u.dimensionless],
    "objects": pd.Series([300 * u.percent, 400 * u.percent], dtype=object),
    "pint-pandas": pd.Series(pint_pandas.PintArray([300.0, 400.0], "percent")),
    "xarray": xr.DataArray([300, 400] * u.percent),
    "dask": u.Quantity(da.from_array(np.array([300, 400])), "percent"),
}


@each_way_in
@pytest.mark.parametrize("kind", WITH_A_GAP)
def test_what_is_masked_is_nan(way, kind):
    if kind == "dask" and way is WAYS_IN["in a list"]:
        with pytest.raises(TypeError, match="concatenate"):
            way(WITH_A_GAP[kind])
    else:
        assert_allclose(way(WITH_A_GAP[kind]), [12, np.nan])


@each_way_in
def test_a_netcdf_variable(way):
    with netCDF4.Dataset("memory.nc", "w", diskless=True) as file:
        file.createDimension("i", 2)
        values = file.createVariable("w", "f8", ("i",), fill_value=-999.0)
        values[0] = 3
        assert_allclose(way(values), [12, np.nan])
        values.units = "kN/m"
        with pytest.raises(TypeError, match="use Pint"):
            way(values)


@each_way_in
@pytest.mark.parametrize("kind", WITH_OTHER_UNITS)
def test_other_libraries_units_are_refused(way, kind):
    with pytest.raises(TypeError, match="use Pint"):
        way(WITH_OTHER_UNITS[kind])


@pytest.mark.parametrize("kind", IN_PERCENT)
def test_a_pint_unit_in_any_container(kind):
    values = IN_PERCENT[kind]
    assert_allclose((bc.case(1, w=8, L=2) * values).moment(1), [12, 16])
    found = bc.sweep(lambda f: (bc.case(1, w=8, L=2) * f).moment(1), {"f": values})
    assert_allclose(found.value, [12, 16])
    assert found.f.units == "percent"
    with pytest.raises(bc.BeamError, match="units like"):
        bc.Vehicle(values, [1])


SCALABLE = {
    "response": (SIMPLE.load(bc.Uniform(8)), lambda r: r.moment(1)),
    "envelope": (bc.envelope([SIMPLE.load(bc.Uniform(8))]), lambda e: e.moment(1).max),
    "vehicle's envelope": (bc.moving_load(SIMPLE, bc.Vehicle([8], [])), lambda e: e.moment(1).max),
}


@pytest.mark.parametrize(("thing", "read"), SCALABLE.values(), ids=SCALABLE)
def test_either_side_of_an_operator(thing, read):
    half = (3 * u.m) / (6000 * u.mm)
    for scaled in (half * thing, thing * half, thing / (1 / half), 50 * (u.percent * thing)):
        assert_allclose(read(scaled), 2)
    for kind in ("an array", "pint-pandas", "dask"):
        assert_allclose(read(IN_PERCENT[kind] * thing), [12, 16])
    for kind in ("NumPy", "dask", "astropy", "pandas"):
        assert_allclose(read(WITH_A_GAP[kind] * thing), [12, np.nan])
    with pytest.raises(bc.BeamError, match="dimensionless"):
        2 * u.m * thing
    for other in (2 * unyt.mm, 2 * astropy.units.mm):
        with pytest.raises(TypeError):
            other * thing


def test_pint_may_be_imported_after_the_object_is_made(python):
    code = """
        import beamcore as bc
        r = bc.case(1, w=8, L=2)
        import pint
        print((pint.Quantity(50, "percent") * r).moment(1))
    """
    assert float(python(code)) == 2


@pytest.mark.parametrize("table", [pd.DataFrame([[1.0, 2], [3, 4]]), polars.DataFrame({"a": [1]})])
@pytest.mark.parametrize(
    "build",
    [
        lambda t: bc.Vehicle(t, [1]),
        lambda t: bc.Vehicle([1, 1, 1], t),
        lambda t: bc.Beam.continuous(t),
        lambda t: bc.Beam.fixed(9, hinges=t),
        lambda t: bc.Stepped(t),
        lambda t: bc.Stepped([1, 2, 3], t),
    ],
)
def test_a_table_is_no_list(build, table):
    with pytest.raises(TypeError, match=r"not a table: write .*to_numpy"):
        build(table)


AB, BA = pd.Series({"a": 2.0, "b": 4.0}), pd.Series({"b": 1.0, "a": 2.0})


@pytest.mark.parametrize(
    "pair",
    [
        peak,
        lambda a, b: peak(a.rename({"a": 0, "b": 1}), b.rename({"a": 0, "b": 1})),
        lambda a, b: peak(a, [b, b]),
        lambda a, b: peak(a, pd.DataFrame([b, b])),
        lambda a, b: peak(xr.DataArray(a), b),
        lambda a, b: bc.Beam.simple(a).load(bc.Uniform(b)),
        lambda a, b: bc.Beam.continuous([a, b]),
        lambda a, b: bc.case(1, w=1, L=a).moment(b),
        lambda a, b: b * bc.case(1, w=1, L=a),
        lambda a, b: SIMPLE.load(bc.Uniform(a)) + SIMPLE.load(bc.Uniform(b)),
        lambda a, b: pickle.loads(pickle.dumps(bc.Beam.simple(a))).load(bc.Uniform(b)),
        lambda a, b: bc.Beam.simple(a)[::-1].load(bc.Uniform(b[::-1])),
        lambda a, b: bc.case(1, w=1, L=a).bending_stress(bc.sections.Rectangle(1, b)),
        lambda a, b: bc.sweep(peak, samples={"L": a, "w": b}),
        lambda a, b: bc.sweep(peak, samples={"L": xr.DataArray(a), "w": xr.DataArray(b)}),
        lambda a, b: bc.sensitivities(peak, {"L": a, "w": b}),
    ],
)
def test_series_are_paired_only_in_one_order(pair):
    with pytest.raises(bc.BeamError, match="same labels in different orders"):
        pair(AB, BA)
    with warnings.catch_warnings(action="error"):
        pair(AB, BA.reindex(AB.index))


def test_series_with_other_labels_are_paired_with_a_warning():
    with pytest.warns(UserWarning, match="paired by position") as caught:
        assert_allclose(peak(AB, pd.Series([2.0, 1.0])), [1, 2])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_labelled_batch_and_all_its_results_share_one_order_of_axes():
    at, factor = xr.DataArray([1.0, 2.0, 3.0], dims="a"), xr.DataArray([1.0, 100.0], dims="f")
    EI, x = xr.DataArray(np.ones(4), dims="e"), xr.DataArray([0.5], dims="x")
    r = bc.Beam.simple(4, EI).load(bc.Point(8, at=at)) * factor
    want = (8 * at * (4 - at) / 4 * factor * EI).transpose(*r.moment.max().value.dims)
    for thing in (r, r.moment, r.mirror(), bc.envelope([r])):
        assert thing.shape == want.shape
    for found in (r.reactions[0], r.moment(1), r.moment(x)[..., 0], r.summary().max_moment.x):
        assert found.dims == want.dims
    assert bc.envelope([r]).moment.max().value.dims == want.dims
    assert_allclose(r[1, 0, 1].moment.max().value, want[1, 0, 1])


def test_dask_arrays_of_unknown_length():
    x = da.from_array(np.array([4.0, -1, 6, -1, -1, 2]), 2)
    L = x[x > 0]
    r = bc.case(1, w=2 * L, L=L)
    assert_allclose(r.moment.max().value.compute(), [16, 54, 2])
    assert_allclose(r.reactions.compute(), [[16, 36, 4]] * 2)
    assert_allclose(r.shear(np.array([[0], [1]])).compute(), [[16, 36, 4], [8, 24, 0]])
    assert_allclose(r.shear.zeros().compute()[:, 0], [2, 3, 1])
    assert_allclose(bc.sweep(peak, {"L": L}).value, [16, 36, 4])
    assert_allclose(bc.sensitivities(peak, {"L": L})[1]["L"].compute(), [8, 12, 4])
    with pytest.raises(bc.BeamError, match="compute_chunk_sizes"):
        peak(L, x[x < 5]).compute()
    with pytest.raises(bc.BeamError, match="compute_chunk_sizes"):
        peak(L, np.ones(3))


def test_series_along_the_beam_are_paired_only_in_one_order():
    for build in (lambda b: bc.Beam.continuous(AB, bc.Stepped(b)), lambda b: bc.Tapered(b, AB)):
        with pytest.raises(bc.BeamError, match="same labels in different orders"):
            build(BA)
        with warnings.catch_warnings(action="error"):
            build(BA.reindex(AB.index))
            build(pd.Series([1.0, 2.0]))
    r = bc.Beam.continuous(AB).load(bc.Uniform(np.array([8, 16])))
    assert r[::-1].summary().to_dataframe().index.tolist() == [0, 1]


def test_a_column_of_pint_pandas_in_a_profile():
    depth = pd.Series(pint_pandas.PintArray([300.0, 400.0], "mm"))
    for profile in (bc.Tapered([depth, 1 * u.m]), depth * bc.Tapered([1, 2])):
        assert_allclose(profile.values[0].m_as("m"), [0.3, 0.4])


def test_a_series_names_combinations():
    combinations = pd.Series({"light": SIMPLE.load(), "heavy": SIMPLE.load(bc.Uniform(1))})
    assert bc.envelope(combinations).moment.governing(1, "max").label == "heavy"


@pytest.mark.parametrize("count", [2 * unyt.m, 2 * u.m, np.ma.array(2, mask=True)], ids=repr)
def test_a_count_has_no_unit_or_mask(count):
    with pytest.raises((TypeError, bc.BeamError), match="count"):
        bc.modes(bc.Beam.simple(1, 1, mass=1), count)


@pytest.mark.parametrize("constant", [2 * unyt.mm, [1, 2] * astropy.units.mm], ids=repr)
def test_a_compiled_function_does_not_strip_the_unit_of_a_constant(constant):
    for function in (lambda L: peak(L) * constant, lambda L: constant * peak(L)):
        with pytest.raises(TypeError):
            bc.compile(function)
