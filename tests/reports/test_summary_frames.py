"""A summary as a DataFrame."""

import pickle

import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

import beamcore as bc

u = pint.get_application_registry()


def test_one_beam():
    frame = bc.case(12, w=8, L=4).summary().to_dataframe()
    assert len(frame) == 1
    assert frame.iloc[0].to_dict() == pytest.approx(
        {"reaction_0": 12, "reaction_1": 20, "reaction_moment_0": 0, "reaction_moment_1": -16}
        | {"max_shear": 12, "max_shear_x": 0, "min_shear": -20, "min_shear_x": 4}
        | {"max_moment": 9, "max_moment_x": 1.5, "min_moment": -16, "min_moment_x": 4}
    )


@pytest.mark.parametrize("wrap", [np.asarray, da.from_array])
def test_a_batch_is_indexed_by_position(wrap):
    summary = bc.case(1, w=wrap(np.array([[1.0], [2.0]])), L=[4, 6, np.nan], EI=1).summary()
    frame = summary.to_dataframe()
    assert list(frame.index) == list(np.ndindex(2, 3))
    assert frame.max_deflection[1, 1] == pytest.approx(5 * 2 * 6**4 / 384)
    assert frame.loc[0, 2].isna().all()
    assert bc.case(1, w=wrap(np.ones(3))[:0], L=4).summary().to_dataframe().empty


@pytest.mark.parametrize("lazy", [False, True])
def test_coordinates_are_kept(lazy):
    L = xr.DataArray([4, 6], {"mark": ["B1", "B2"], "floor": ("mark", [1, 2])}, "mark")
    w = xr.DataArray([1.0, 2.0, 3.0], dims="load")
    r = bc.case(1, w=w.chunk(2) if lazy else w, L=L)
    frame = r.summary().to_dataframe().reorder_levels(["mark", "load"])
    assert frame.max_moment["B2", 1] == pytest.approx(9)
    assert frame.reaction_1["B1", 2] == pytest.approx(6)
    assert frame.floor["B2", 0] == 2


def test_a_stacked_dimension_and_a_single_label():
    index = pd.MultiIndex.from_tuples([(1, "a"), (2, "b")], names=["floor", "mark"])
    L = xr.DataArray([4, 6], xr.Coordinates.from_pandas_multiindex(index, "beam"), "beam")
    frame = bc.case(1, w=2, L=L).summary().to_dataframe()
    assert frame.index.equals(index)
    assert "floor" not in frame
    L = xr.DataArray([4, 6], {"mark": ["B1", "B2"]})
    assert list(bc.case(1, w=2, L=L[1]).summary().to_dataframe().mark) == ["B2"]


def test_units():
    L = xr.DataArray([20, 30] * u.ft, dims="L")
    summary = bc.case(7, P=12 * u.kip, L=L, EI=1e4 * u("kip*ft**2")).summary()
    frame = pickle.loads(pickle.dumps(summary)).to_dataframe({"max_deflection": "in"})
    assert list(frame.max_moment) == pytest.approx([60, 90])
    assert list(frame.max_moment_x) == pytest.approx([10, 15])
    assert frame.max_deflection[0] == pytest.approx(12 * 12 * 20**3 / 48e4)
    assert frame.attrs["units"].keys() == set(frame)
    assert frame.attrs["units"]["min_deflection"] == "ft"
    assert summary.to_dataframe("kN-m").reaction_0[0] == pytest.approx(6 * 4.4482216152605)


def test_changing_the_table_leaves_the_summary_alone():
    summary = bc.case(1, w=2, L=[4, 6]).summary()
    frame = summary.to_dataframe()
    frame.iloc[:, :] = 0
    assert list(summary.max_moment.value) == [4, 9]


def test_the_index_of_a_series_labels_the_rows():
    L = pd.Series([4.0, 6.0], pd.Index(["B1", "B2"], name="mark"))
    frame = bc.case(1, w=8, L=L).summary().to_dataframe()
    assert frame["max_moment"].to_dict() == {"B1": 16, "B2": 36}
    assert frame.index.name == "mark"
    crossed = bc.case(1, w=np.array([[8], [16]]), L=L).summary().to_dataframe()
    assert crossed.loc[(1, "B1"), "max_moment"] == 32
