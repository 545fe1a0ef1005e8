"""Pint, xarray, dask and pandas inputs, with the real libraries."""

import pickle

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from reference.compare import assert_within

import beamcore as bc

u = pint.get_application_registry()
SPANS, LOADS = np.array([4.0, 6.0, 8.0]), np.array([1.0, 3.0])


def everything(L, w, unit=lambda value, unit: value):
    """Each kind of result: its value, its SI unit, and any axis of its own."""
    EI = bc.Stepped([unit(5, "N*m**2"), unit(7, "N*m**2")])
    beam = bc.Beam.continuous([L, unit(5, "m")], EI, mass=unit(2, "kg/m"))
    r = beam.load(bc.Uniform(w)) + 2 * beam.load(bc.Point(unit(3, "N"), L / 2))
    section, x = bc.sections.Tee(L / 20, *(unit(v, "m") for v in (0.5, 0.1, 0.05))), unit(1, "m")
    truck = bc.Vehicle([unit(2, "N"), w * L], [x])
    e = r + bc.moving_load(beam, truck) + bc.patterned(beam, bc.Uniform(w)) + bc.lane_load(beam, w)
    modes = bc.modes(beam, 2)
    return [
        (r.deflection(x), "m", None),
        (r.mirror().slope(x), "", None),
        (r.moment.absmax(0, L).value, "N*m", None),
        (r.summary().min_deflection.x, "m", None),
        (r.total_equivalent_load(), "N", None),
        (r.bending_stress(section).max().value, "Pa", None),
        (r.strain(section, "top")(x), "", None),
        (r.reactions, "N", "support"),
        (r.moment.zeros(), "m", "zero"),
        (r.shear.sample(4)[1], "N", "station"),
        (bc.case(38, w=w, L=L).reaction_moments, "N*m", "support"),
        (bc.case(4, w=w, a=x, c=x, L=L).moment.max().value, "N*m", None),
        (bc.tables.cantilevered_beam(3, L).load(bc.Uniform(w)).reactions, "N", "support"),
        (section.I, "m**4", None),
        (beam.length, "m", None),
        (r.loads[0].end, "m", None),
        (modes.omega, "rad/s", "mode"),
        (modes.hz, "Hz", "mode"),
        (modes.effective_mass, "kg", "mode"),
        (modes.mode_shape(x, 1), "kg**-0.5/m", "mode"),
        (e.moment(x).max, "N*m", None),
        (e.shear.absmax().value, "N", None),
        (e.reactions.min, "N", "support"),
        (bc.influence_line(beam, "moment", x).max().value, "m", None),
    ]


PLAIN = [value for value, _, _ in everything(SPANS[:, None], LOADS)]


def assert_same(got, want, axis):
    """A lazy result is padded along an axis whose size depends on the numbers."""
    got = np.asarray(got)
    got = got[..., : want.shape[-1]] if axis in ("zero", "station") else got
    np.testing.assert_allclose(got.squeeze(), want.squeeze(), rtol=1e-9, atol=1e-12)


def refuse_to_compute(*_, **__):
    raise AssertionError("a lazy array was computed")


def test_quantities_come_back_as_quantities():
    found = everything(SPANS[:, None] * 100 * u.cm, LOADS / 1000 * u("kN/m"), u.Quantity)
    for (got, unit, axis), want in zip(found, PLAIN, strict=True):
        assert_same(got.m_as(unit), want, axis)


@pytest.mark.parametrize("lazy", [False, True])
def test_labelled_arrays_broadcast_by_name(lazy):
    L = xr.DataArray(SPANS, {"L": SPANS}, name="span", attrs={"units": "m"})
    w = xr.DataArray(LOADS, {"w": ["light", "heavy"]})
    with dask.config.set(scheduler=refuse_to_compute):
        found = everything(L.chunk(2) if lazy else L, w)
    for (got, _, axis), want in zip(found, PLAIN, strict=True):
        assert (got.attrs, got.name, got.chunks is not None) == ({}, None, lazy)
        assert list(got.L) == list(SPANS)
        assert axis is None or got.dims[0 if axis == "support" else -1] == axis
        order = ["support", "L", "w", ...]
        assert_same(got.transpose(*order, missing_dims="ignore"), want, axis)


def test_dask_arrays_stay_lazy():
    with dask.config.set(scheduler=refuse_to_compute):
        found = everything(da.from_array(SPANS[:, None], 2), da.from_array(LOADS, 1))
    for (got, _, axis), want in zip(found, PLAIN, strict=True):
        assert isinstance(got, da.Array)
        assert got.compute().shape == got.shape
        assert_same(got, want, axis)


def test_worked_example_1_in_mixed_units():
    common = {"L": 3 * u.m, "EI": 70_000 * u.MPa * 45e6 * u.mm**4}
    r = bc.case(19, w=2 * u("kN/m"), **common) + bc.case(21, P=10 * u.kN, b=225 * u.cm, **common)
    for response in (r, pickle.loads(pickle.dumps(r))):
        assert_within(response.deflection.max().value.m_as("mm"), 549 / 22.4, 1e-13)
    assert "N" in str(r.summary())


def test_governing_keeps_units():
    e = bc.case(44, P=8 * u.kN, a=3 * u.m, L=20 * u.m)
    assert_within(e.shear.governing(0 * u.m, "max").reactions[0].m_as("kN"), 8 * 1.85, 1e-11)


def test_quantities_inside_labelled_arrays_and_lists():
    L = xr.DataArray(SPANS * 1000 * u.mm, dims="L")
    moment = bc.case(1, w=8 * u("kN/m"), L=L).moment.max().value
    assert_within(moment.data.m_as("kN*m"), SPANS**2, 1e-14)
    assert_within(bc.Beam.simple([1 * u.m, 50 * u.cm]).length.m_as("m"), [1, 0.5], 0)


@pytest.mark.parametrize(
    ("words", "ask"),
    [
        ("w must be in units like N/m", lambda: bc.Uniform(2 * u.kN)),
        ("L is a bare number", lambda: bc.case(1, w=2 * u("kN/m"), L=6)),
        ("at is a bare number", lambda: bc.Point(2 * u.kN, at=3)),
        ("EI is a bare number", lambda: bc.Beam.simple(2 * u.m, bc.Stepped([1, 2], [1 * u.m]))),
        ("EI must be in units", lambda: bc.Beam.simple(2 * u.m, bc.Stepped([1 * u.N]))),
        ("length is a bare", lambda: bc.Beam.simple(6).load(bc.Uniform(2 * u("kN/m")))),
        ("x is a bare", lambda: bc.case(1, w=2 * u("kN/m"), L=6 * u.m).moment(3)),
        ("d is a bare", lambda: bc.Beam.simple(6 * u.m).load().shear_stress(bc.sections.Circle(1))),
        ("factor must be dimensionless", lambda: bc.case(1, w=1, L=1) * (2 * u.m)),
        ("mixes bare", lambda: bc.Beam.simple([1 * u.m, 2])),
        ("PPoly", lambda: bc.Beam.simple(6 * u.m).load().shear.to_ppoly()),
    ],
)
def test_units_are_never_guessed_or_stripped(words, ask):
    with pytest.raises(TypeError, match=words):
        ask()


def test_labelled_arrays_must_agree():
    L = xr.DataArray(SPANS, {"i": [0, 1, 2]})
    with pytest.raises(bc.BeamError, match="do not agree"):
        bc.case(1, w=L.assign_coords(i=[1, 2, 3]), L=L).moment.max()
    with pytest.raises(bc.BeamError, match="no dimension names"):
        bc.case(1, w=1, L=L).moment(LOADS)
    with pytest.raises(bc.BeamError, match="equal beams"):
        (bc.case(1, w=1, L=L) + bc.case(1, w=1, L=L + 1)).moment.max()
    assert bc.Beam.simple(L) == bc.Beam.simple(L + 0) != bc.Beam.simple(L + 1)


def test_labelled_stations_and_indexing():
    r = bc.case(1, w=8, L=xr.DataArray(SPANS, dims="L"))
    assert r.moment(xr.DataArray([1.0, 2.0], dims="x")).dims == ("L", "x")
    assert r.shape == (3,)
    assert r[1].moment.max() == r[{"L": 1}].moment.max() == pytest.approx((36, 3))


def test_a_lazy_result_keeps_the_setting_that_it_was_made_under():
    L = da.from_array(np.array([4.0, -1.0]), 1)
    with bc.config(invalid="nan"):
        lenient = bc.case(1, w=8, L=L).moment.max().value
    np.testing.assert_allclose(lenient, [16, np.nan])
    with pytest.raises(bc.BeamError, match="L"):
        bc.case(1, w=8, L=L).moment.max().value.compute()


def test_derivatives_pass_through_units_and_labels():
    def peak(w, L):
        return bc.case(1, w=w, L=L).moment.max().value

    partials = bc.sensitivities(peak, {"w": 8 * u("kN/m"), "L": 300 * u.cm})[1]
    assert_within(partials["L"].m_as("kN"), 6, 1e-14)
    partials = bc.sensitivities(peak, {"w": 8, "L": xr.DataArray(SPANS, dims="L")})[1]
    assert_within(partials["L"].transpose("L"), 2 * SPANS, 1e-14)


def test_pandas_columns():
    table = pd.DataFrame({"L": pd.array([4, None], "Int64"), "w": [8.0, 8.0]})
    np.testing.assert_allclose(bc.case(1, **table).moment.max().value, [16, np.nan])
    assert_within((pd.Series([1, 2]) * bc.case(1, w=8, L=4)).moment(2), [16, 32], 1e-14)


def test_a_lazy_array_keeps_its_mask():
    w = da.ma.masked_less(da.from_array(np.array([8, -999]), 1), 0)
    r = bc.case(1, w=w, L=4)
    np.testing.assert_allclose(r.moment(2), [16, np.nan])
    assert np.isnan(r[1].moment(2).compute())


def test_a_labelled_or_lazy_attribute_cannot_change_its_beam():
    beam = bc.Beam.simple(xr.DataArray(SPANS, dims="L"))
    with pytest.raises(ValueError, match="Assignment destination"):
        beam.length[0] = 100
    beam.length.data = 2 * SPANS
    assert_within(beam.load(bc.Uniform(2)).reactions[0], SPANS, 1e-14)
    beam = bc.Beam.simple(da.from_array(SPANS))
    beam.length[0] = 100
    assert_within(beam.load(bc.Uniform(2)).reactions[0].compute(), SPANS, 1e-14)


def test_a_load_taken_off_a_labelled_beam_is_plain():
    loads = bc.Beam.simple(4, EI=xr.DataArray(SPANS, dims="EI")).load(bc.Uniform(2)).loads
    assert isinstance(bc.Beam.simple(4).load(*loads).moment(2), float)


def test_a_label_gives_the_unit_of_its_positions():
    beam, x = bc.Beam.simple(4000 * u.mm), 1000 * u.mm
    axle = bc.moving_load(beam, bc.Vehicle([1 * u.kN], []), both_directions=False)
    assert axle.moment.governing(x, "max").label == "first axle at x = 1 m, heading right"
    lane = bc.lane_load(beam, 1 * u("kN/m"))
    assert lane.moment.governing(x, "max").label == "lane load from 0 to 4 m"
