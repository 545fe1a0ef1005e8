"""The rows of `table`, and its units."""

import pickle

import dask.array as da
import numpy as np
import pint
import pytest
import xarray as xr
from hypothesis import given, settings
from reference.compare import assert_within, natural_scales
from reference.exact import Exact
from reference.random_beams import loaded_beams

import beamcore as bc

u = pint.get_application_registry()
KIPS = bc.case(7, P=12 * u.kip, L=20 * u.ft, EI=29_000 * u.ksi * 100 * u("in**4"))
SAG = 12 * 240**3 / (48 * 29_000 * 100)  # inches


def rows(frame, *columns):
    return list(frame[list(columns)].itertuples(index=False, name=None))


def test_two_spans():
    frame = bc.Beam.continuous([4, 4]).load(bc.Uniform(8)).table(divisions=2)
    assert list(frame) == ["span", "x", "side", "shear", "moment"]
    assert rows(frame, "span", "x", "side") == [
        (1, 0, "right"),
        (1, 2, "right"),
        (1, 4, "left"),
        (2, 4, "right"),
        (2, 6, "right"),
        (2, 8, "left"),
    ]
    assert list(frame.shear) == pytest.approx([12, -4, -20, 20, 4, -12])
    assert list(frame.moment) == pytest.approx([0, 8, -16, -16, 8, 0])
    assert frame.attrs["units"] == {}


@settings(max_examples=12)
@given(loaded_beams)
def test_random_beams_against_the_exact_solver(spec):
    frame, exact, scales = spec.response().table(divisions=3), Exact(spec), natural_scales(spec)
    assert frame.x.is_monotonic_increasing
    for name in ("shear", "moment", "slope", "deflection"):
        want = [exact.value(name, x, side) for x, side in rows(frame, "x", "side")]
        scale = max(exact.peak(name), scales[name])
        assert_within(frame[name], want, 1e-11, scale)
        for x in {x for x, _ in exact.candidates(name)} - {0, spec.length}:
            if abs(exact.value(name, x, "left") - exact.value(name, x)) > 1e-7 * scale:
                assert list(frame.side[frame.x == float(x)]) == ["left", "right"]


def test_only_a_jump_has_two_rows():
    beam = bc.Beam(6, 1, supports=[bc.Fixed(0), bc.Pinned(6)], hinges=[2.5])
    frame = beam.load(bc.Uniform(1, 0.7, 1.1), bc.Couple(3, 4.2), bc.Point(0, 5)).table(divisions=1)
    assert list(frame.x) == [0, 0.7, 1.1, 2.5, 2.5, 4.2, 4.2, 5, 6]


def test_positions_that_coincide_are_one_station():
    beam = bc.Beam(0.6, supports=[bc.Pinned(0), bc.Pinned(0.3)])
    frame = beam.load(bc.Point(1, 0.1 + 0.2), bc.Point(1, 0.15 + 0.3)).table(divisions=2)
    assert list(frame.x) == pytest.approx([0, 0.15, 0.3, 0.3, 0.45, 0.45, 0.6])
    assert list(frame.span) == [1, 1, 1, 2, 2, 2, 2]


def test_given_stations_keep_their_order():
    r, x = bc.case(8, P=12, a=1, L=4), np.array([4, 1, 0.5, 0.5])
    want = [(4, "left", -3), (1, "left", 9), (1, "right", -3), *[(0.5, "right", 9)] * 2]
    assert rows(r.table(x), "x", "side", "shear") == want
    assert len(r.table(2)) == 1
    assert r.table([]).empty
    assert r.table([1, np.nan]).isna().sum(axis=1).tolist() == [0, 0, 4]


def test_one_beam_of_a_batch():
    spans = xr.DataArray([3.0, 4.0], dims="option")
    picked = bc.Beam.continuous([spans, spans]).load(bc.Point(1, spans / 2))[1]
    assert picked.table().equals(bc.Beam.continuous([4, 4]).load(bc.Point(1, 2)).table())


def test_quantities_return_in_the_units_that_they_came_in():
    for r in (KIPS, pickle.loads(pickle.dumps(KIPS)), (2 * KIPS - KIPS).mirror()):
        frame = r.table(divisions=4)
        assert list(frame.x) == [0, 5, 10, 10, 15, 20]
        assert list(frame.iloc[2, 3:]) == pytest.approx([6, 60, 0, SAG / 12])
        assert list(frame.attrs["units"].values()) == ["ft", "kip", "kip*ft", "rad", "ft"]


@pytest.mark.parametrize(
    ("load", "length", "shear", "moment"),
    [
        (bc.Uniform(2 * u("kN/m")), 6000 * u.mm, "kN", "kN*mm"),
        (bc.Uniform(2 * u.kPa * (3 * u.m)), 6 * u.m, "kN", "kN*m"),
        (bc.Uniform(40 * u("lbf/ft**2") * (3 * u.ft)), 20 * u.ft, "lbf", "lbf*ft"),
        (bc.Uniform(80 * u("kg/m") * (9.81 * u("m/s**2"))), 6 * u.m, "N", "N*m"),
        (bc.Couple(2 * u("kip*in"), 0), 20 * u.ft, "kip", "kip*in"),
        (bc.Settlement(5 * u.mm, 0), 6 * u.m, "N", "N*m"),
    ],
)
def test_the_first_load_decides_and_no_stiffness_does(load, length, shear, moment):
    supports = [bc.Spring(0, 3 * u("MN/m"), 4 * u("MN*m")), bc.Pinned(length.to("inch"))]
    beam = bc.Beam(length, 5 * u("MN*m**2"), supports=supports, kGA=90 * u.MN)
    r = beam.load(load) + beam.load(bc.Settlement(1 * u.cm, 1))
    frame = r.table([1 * u.m])
    assert (frame.attrs["units"]["shear"], frame.attrs["units"]["moment"]) == (shear, moment)
    assert frame.moment[0] == pytest.approx(r.moment(1 * u.m).m_as(moment))


@pytest.mark.parametrize("system", ["kN-m", "N-m", "N-mm", "kip-ft", "kip-in"])
def test_a_system_of_units(system):
    force, length = system.split("-")
    frame = KIPS.table(10 * u.ft, units=system)
    want = {"x": 10 * u.ft, "shear": 6 * u.kip, "moment": 60 * u("kip*ft")}
    want["deflection"] = SAG * u.inch
    for name, unit in zip(want, (length, force, f"{force}*{length}", length), strict=True):
        assert frame.attrs["units"][name] == unit
        assert frame[name][0] == pytest.approx(want[name].m_as(unit))


def test_units_by_column():
    frame = KIPS.table([0, 10] * u.ft, units={"deflection": u.inch, "slope": "deg"})
    assert frame.deflection[1] == pytest.approx(SAG)
    assert frame.slope[0] == pytest.approx(np.degrees(3 * SAG / 240))
    assert frame.moment[1] == pytest.approx(60)


def test_a_registry_whose_base_units_are_not_si():
    v = pint.UnitRegistry(system="imperial")
    assert bc.case(7, P=12 * v.kip, L=20 * v.ft).table().moment.max() == pytest.approx(60)


def test_bare_numbers_are_only_labelled():
    r = bc.case(7, P=12, L=20, EI=1)
    assert r.table(units="kip-ft").equals(r.table())
    assert r.table(units="kip-ft").attrs["units"]["moment"] == "kip*ft"
    assert r.table(units={"deflection": "mm"}).equals(r.table())
    assert r.table(units={"deflection": "mm"}).attrs["units"] == {"deflection": "mm"}


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"units": "SI"}, bc.BeamError, "'kN-m'"),
        ({"units": 3}, TypeError, "string or a dict"),
        ({"units": {"deflexion": "mm"}}, bc.BeamError, "deflexion"),
        ({"units": {"moment": "kN"}}, bc.BeamError, r"moment.*like N\*m"),
        ({"units": {"moment": "kNm*"}}, bc.BeamError, "Pint knows"),
        ({"units": {"x": 2 * u.m}}, TypeError, "unit's name"),
        ({"divisions": 0}, bc.BeamError, "divisions"),
        ({"divisions": 10**13}, MemoryError, "divisions"),
        ({"x": 21 * u.ft}, bc.BeamError, "on the beam"),
        ({"x": [1, 2]}, bc.BeamError, "bare number"),
        ({"x": np.ones((2, 2)) * u.m}, bc.BeamError, "list of stations"),
    ],
)
def test_bad_arguments(arguments, error, words):
    with pytest.raises(error, match=words):
        KIPS.table(**arguments)


def test_what_has_no_table():
    with pytest.raises(bc.BeamError, match=r"thing\[0\].table\(\)"):
        bc.case(1, w=[1, 2], L=3).table()
    with pytest.raises(TypeError, match="lazy"):
        bc.case(1, w=da.ones(()), L=3).table()
    with pytest.raises(TypeError, match="complex"):
        bc.case(1, w=1 + 1e-30j, L=3).table()
    with pytest.raises(bc.BeamError, match="NaN"):
        bc.case(1, w=1, L=np.nan).table()
    assert bc.case(1, w=np.nan, L=3).table().moment.isna().all()


def test_pandas_is_imported_on_first_use(python):
    code = """
        import sys, beamcore as bc
        r = bc.case(1, w=1, L=2)
        r._repr_html_()
        print("pandas" in sys.modules)
        r.table(units="kN-m")
        print("pandas" in sys.modules, "pint" in sys.modules)
    """
    assert python(code).split() == ["False", "True", "False"]


def test_steps_that_make_a_jump_or_change_a_load_are_stations():
    beam = bc.Beam.simple(4, 1, kGA=bc.Stepped([1, 2], [1.3]))
    frame = beam.load(bc.Uniform(bc.Stepped([1, 2], [2.7]))).table(divisions=1)
    assert list(frame.x) == [0, 1.3, 1.3, 2.7, 4]
