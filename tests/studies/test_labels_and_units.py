"""What sweeps and sensitivities make of tables, labels and units."""

import warnings

import astropy.table
import numpy as np
import pandas as pd
import pint
import pint_pandas
import polars
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import beamcore as bc

eager_and_lazy = pytest.mark.parametrize("lazy", [False, True])


def peak(L, w=8):
    return bc.case(1, w=w, L=L).moment.max().value


@eager_and_lazy
@pytest.mark.parametrize(
    "index",
    [
        pd.Index([2**60 + 1, 2**60 + 3]),
        pd.Index([7, 9]),
        pd.Index(["a", "b"]),
        pd.to_datetime(["2020-01-01", "2021-01-01 00:00:00.000000001"], format="ISO8601"),
        pd.date_range("2020", periods=2, tz="UTC"),
        pd.to_timedelta([1, 2], "ns"),
    ],
)
def test_a_reduction_keeps_labels_exactly(index, lazy):
    table = pd.DataFrame({"L": [4.0, 6.0]}, index)
    for w in ([8], [8, np.nan]):
        found = bc.sweep(peak, {"w": w}, samples=table, reduce="max", over="sample", lazy=lazy)
        places = found.value_at_sample.to_series()
        assert places.tolist()[0] == index.tolist()[1]
        assert places.isna().tolist() == [False, True][: len(w)]


def test_dates_reach_the_function_as_dates():
    days = np.array(["2020-01-01", "2020-01-03"], "M8[ns]")
    found = bc.sweep(lambda day: (day - days[0]) / np.timedelta64(1, "D"), {"day": days})
    assert found.value.values.tolist() == [0, 2]


MULTI = pd.MultiIndex.from_tuples([("roof", 1), ("loft", 2)], names=["floor", None])
COLUMNS = {"L": [4.0, 6.0], "name": ["B1", "B2"]}
TABLES = {
    "MultiIndex": pd.DataFrame(COLUMNS, MULTI),
    "categories": pd.DataFrame(COLUMNS).astype({"name": "category", "L": "Float64"}),
    "polars": polars.DataFrame(COLUMNS),
    "astropy": astropy.table.Table(COLUMNS),
    "xarray": xr.Dataset({name: ("beam", values) for name, values in COLUMNS.items()}),
}


@eager_and_lazy
@pytest.mark.parametrize("reduce", [None, "max"])
@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.filterwarnings("ignore:.*(Zarr V3 spec|dask array with dtype=object)")
def test_a_sweep_of_any_table_can_be_stored(kind, reduce, lazy, tmp_path):
    found = bc.sweep(lambda L, name: peak(L), samples=TABLES[kind], reduce=reduce, lazy=lazy)
    found.to_zarr(tmp_path / "a.zarr", consolidated=False)
    found.to_netcdf(tmp_path / "a.nc")
    zarr = xr.open_zarr(tmp_path / "a.zarr", consolidated=False).load()
    for stored in (zarr, xr.load_dataset(tmp_path / "a.nc")):
        assert_allclose(stored.value, 36 if reduce else [16, 36])
        if not reduce:
            assert stored["name"].values.tolist() == COLUMNS["name"]
        if kind == "MultiIndex" and reduce:
            assert (stored.value_at_floor, stored.value_at_sample_level_1) == ("loft", 2)
        elif kind == "MultiIndex":
            assert stored.floor.values.tolist() == ["roof", "loft"]


def test_the_labels_of_columns_and_axes_are_kept():
    L = pd.Series({"a": 4.0, "b": 6.0})
    assert bc.sweep(peak, samples={"L": L}).value.sel(sample="b") == pytest.approx(36)
    assert bc.sweep(peak, {"L": L}, reduce="max").value_at_L_label == "b"
    labelled = xr.DataArray(L.values, {"beam": L.index}, attrs={"units": "ft"})
    found = bc.sweep(peak, {"L": labelled})
    assert (found.beam.values.tolist(), found.L.units) == (["a", "b"], "ft")
    with pytest.raises(bc.BeamError, match="different dimensions"):
        bc.sweep(peak, samples={"L": labelled, "w": labelled.rename(beam="load")})


def test_a_column_of_pint_pandas_is_swept_at_once():
    u, calls = pint.get_application_registry(), []
    table = pd.DataFrame({"L": pint_pandas.PintArray([4000.0, 6000.0], "mm")})
    found = bc.sweep(lambda L: calls.append(L) or peak(L, 8 * u("N/m")), samples=table)
    assert_allclose(found.value, [16, 36])
    assert (len(calls), found.L.units) == (1, "millimeter")


@eager_and_lazy
@pytest.mark.parametrize("style", ["~L", "Lx", "~H", "~P", "cf"])
def test_any_display_format(style, lazy):
    u = pint.UnitRegistry(force_ndarray_like=True)
    u.formatter.default_format = style.replace("cf", ".1f~C")
    found = bc.sweep(peak, {"L": [4, 6] * u.m, "w": 8 * u("N/m")}, lazy=lazy)
    assert_allclose(found.value, [16, 36])
    assert (found.value.units, found.w.units, found.w) == ("meter * newton", "newton / meter", 8)


def test_after_importing_pint_xarray(python):
    code = """
        import beamcore as bc, pint_xarray, xarray as xr
        u = pint_xarray.unit_registry
        def peak(L, w):
            return bc.case(1, w=w, L=L).moment.max().value
        found = bc.sweep(peak, {"L": [4, 6] * u.m, "w": 8 * u("kN/m")}).pint.quantify()
        assert found.value.data.m_as("kN*m").round(9).tolist() == [16, 36]
        L = xr.DataArray([4.0, 6], {"i": ("i", [1, 2], {"units": "s"})}).pint.quantify("m")
        for found in peak(L, 8 * u("N/m")), bc.sweep(peak, {"L": L, "w": 8 * u("N/m")}).value:
            assert found.pint.dequantify().values.round(9).tolist() == [16, 36]
        partials = bc.sensitivities(peak, {"L": L, "w": 8 * u("N/m")})[1]
        print(partials["L"].data.m_as("N").round(9).tolist())
    """
    assert python(code) == "[8.0, 12.0]\n"


def test_sensitivities_keep_units_and_labels():
    u = pint.UnitRegistry()
    L = xr.DataArray([4000.0, 6000.0] * u.mm, {"beam": ["a", "b"]})
    w = xr.DataArray([8.0, 16.0] * u("kN/m"), dims="load")
    with warnings.catch_warnings(action="error"):
        partials = bc.sensitivities(peak, {"L": L, "w": w})[1]
    assert_allclose(partials["L"].sel(beam="b").data.m_as("kN"), [12, 24])
    assert_allclose(partials["w"].isel(load=0).data.m_as("m**2"), [2, 4.5])
    warm = bc.sensitivities(lambda T: T.m_as("degF"), {"T": u.Quantity(20.0, "degC")})[1]["T"]
    assert warm.m_as("1/K") == pytest.approx(1.8)


def deflections(x):
    beam = bc.Beam.cantilever(3, bc.Stepped(list(x), at=[1, 2]))
    return beam.load(bc.Point(1, 3)).deflection(np.array([1.0, 2.0, 3.0]))


@pytest.mark.parametrize(
    ("function", "x"),
    [
        (deflections, [2, 2, 2]),
        (deflections, [3, 2, 1]),
        (deflections, np.full((3, 3), 2)),
        (lambda x: bc.Beam.continuous(list(x)).load(bc.Uniform(1)).reactions, [4, 4]),
        (lambda x: x[0] - x[1], [1, 1]),
        (lambda x: x / x.sum(), np.ones(1000)),
        (lambda x: {"own": x * x, "shared": x + np.roll(x, 1)}, np.ones(5000)),
    ],
)
def test_a_design_vector_is_not_taken_for_a_batch_in_silence(function, x):
    with pytest.warns(UserWarning, match="design vector.*its own parameter") as caught:
        bc.sensitivities(function, {"x": x})
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("size", [2, 3, 500])
def test_a_batch_is_not_taken_for_a_design_vector(size):
    def design(L, a):
        beam = bc.Beam.continuous([L, L], 2.0, mass=1.0)
        r = beam.load(bc.Uniform(1), bc.Point(3, a))
        return r.reactions, r.moment.max(), r.moment(L), bc.modes(beam, 3).hz

    def only_rounding(L):
        return bc.Beam.continuous([L, L], 2.0).load(bc.Uniform(1)).slope(L)

    L = np.linspace(4, 9, size)
    with warnings.catch_warnings(action="error"):
        bc.sensitivities(design, {"L": L, "a": np.ones(size)})
        warnings.filterwarnings("ignore", ".*disagrees with a finite difference")
        bc.sensitivities(only_rounding, {"L": L})


def test_sensitivities_of_a_function_that_changes_its_arguments():
    def in_millimetres(L, w):
        L *= 1000
        return L * w

    L = np.array([1.0, 2.0])
    assert_allclose(bc.sensitivities(in_millimetres, {"L": L, "w": 3.0})[1]["w"], [1000, 2000])
    assert L.tolist() == [1, 2]


def test_the_labels_of_an_output_are_respected():
    def turned(L, w):
        return xr.DataArray(L + 10 * w, dims=["L", "w"]).T

    assert_allclose(bc.sweep(turned, {"L": [1, 2], "w": [1, 2]}).value, [[11, 21], [12, 22]])
    with pytest.raises(bc.BeamError, match="different orders"):
        bc.sweep(lambda L: pd.Series(L).sort_values(), {"L": [2, 1]})
