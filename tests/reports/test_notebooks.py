"""What `_repr_html_` shows, and what it leaves uncomputed."""

import math
import tracemalloc
from xml.etree import ElementTree

import dask
import dask.array as da
import numpy as np
import pint
import pytest
import xarray as xr

import beamcore as bc

u = pint.get_application_registry()
MARKUP = "<b onclick='x'>D & L</b>"


def parsed(thing):
    return ElementTree.fromstring(thing._repr_html_())


def cells(thing):
    return [[cell.text or "" for cell in row] for row in parsed(thing).iter("tr")]


def text(thing):
    return " ".join(parsed(thing).itertext())


def test_a_response_in_the_units_given():
    r = bc.case(7, P=12 * u.kip, L=20 * u.ft, EI=1e4 * u("kip*ft**2"))
    for row in (["EI", "10,000 kip·ft²"], ["0", "Point", "P = 12 kip, at = 10 ft"]):
        assert row in cells(r)
    for thing in (r, r.summary()):
        assert ["moment (kip·ft)", "60", "10", "0", "0"] in cells(thing)
        assert ["1", "6"] in cells(thing)


def test_a_beam():
    supports = [bc.Fixed(0), bc.Spring(4, 50)]
    beam = bc.Beam(6, 7, supports=supports, hinges=[2], mass=3, masses=[bc.PointMass(9, 5)])
    assert cells(beam)[:4] == [["length", "6"], ["EI", "7"], ["mass", "3"], ["hinges", "2"]]
    assert ["1", "Spring", "at = 4, k = 50"] in cells(beam)
    assert ["0", "PointMass", "m = 9, at = 5"] in cells(beam)


def test_a_long_beam_shows_a_few_supports():
    r = bc.Beam.continuous([1] * 500).load(bc.Uniform(1))
    assert len(cells(r)) < 30
    assert "493 more" in text(r)


def test_a_batch_shows_its_shape_and_first_beams():
    r = bc.case(1, w=8, L=np.arange(1.0, 13).reshape(4, 3))
    for thing in (r, r.summary(), r.beam):
        assert "(4, 3)" in text(thing)
        assert cells(thing)[-1] == ["…", "7 more"]
    assert cells(r)[5] == ["[1, 1]", "5", "20", "-20", "25", "0"]
    assert "(0,)" in text(bc.case(1, w=8, L=np.ones(0)))


def test_a_huge_batch_is_not_solved():
    spans = np.linspace(4, 5, 100_000)
    beam = bc.Beam.continuous([spans[:, None], spans, 4], bc.Stepped([1, 2, 3]), hinges=[1])
    r = beam.load(bc.Uniform(1))
    tracemalloc.start()
    shown = [text(beam), text(r), repr(beam), repr(r), repr(r.moment)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert all("(100000, 100000)" in each for each in shown)
    assert peak < 2e6


@pytest.mark.parametrize("wrap", [lambda array: array, lambda array: xr.DataArray(array, dims="i")])
def test_a_lazy_batch_is_not_computed(wrap):
    beam = bc.Beam.continuous([wrap(da.ones(10**9, chunks=10**8)), 4], 1, mass=1)
    r = beam.load(bc.Uniform(1))
    with dask.config.set(scheduler=pytest.fail):
        for thing in (beam, r, r.summary(), bc.modes(beam, 2)):
            assert "Lazy" in text(thing)
            assert "(1000000000,)" in text(thing)
            assert repr(thing)


def test_a_bad_beam_shows_its_error():
    rows = cells(bc.Beam.simple(6).load(bc.Point(4, at=[7.5, 3])))
    assert "must lie on the beam" in rows[1][1]
    assert rows[2] == ["[1]", "6", "2", "-2", "6", "0"]
    assert "EI is needed" in text(bc.Beam.fixed(6).load(bc.Settlement(1, 0)))
    assert "broadcast" in text(bc.case(1, w=[1, 2], L=[1, 2, 3]))


def test_a_users_text_stays_text():
    named = bc.envelope({MARKUP: bc.case(1, w=1, L=2)}).moment.governing(1, "max")
    assert MARKUP in text(named)
    assert MARKUP in text(bc.case(1, w=1, L=xr.DataArray([1, 2], dims=MARKUP)))


def test_modes():
    beam = bc.Beam.simple(math.pi, EI=[1, 4], mass=1)
    assert cells(bc.modes(beam[0], 2))[1:] == [["1", "0.1592", "1"], ["2", "0.6366", "4"]]
    assert cells(bc.modes(beam, 2))[2] == ["[1]", "0.3183", "1.273"]


def test_coefficient_tables():
    assert cells(bc.tables.load_equivalents(2, "simple"))[1][1] == "0.25"
    assert cells(bc.tables.cantilevered([2, math.inf]))[2][3] == "0.0625"
    assert ["1", "-0.125", "1.25"] in cells(bc.tables.continuous(2))
    assert ["1", "-0.125", "1.25"] in cells(bc.tables.continuous(2, [math.inf, 2]))


def test_an_envelope():
    beam = bc.Beam.simple(10)
    wheel = bc.moving_load(beam, bc.Vehicle([100], []))
    e = bc.envelope({MARKUP: wheel, "wind": beam.load(bc.Uniform(-1))})
    for row in (["combination", MARKUP], ["vehicles", "1"], ["0", "-5", "100"]):
        assert row in cells(e)
    assert ["moment", "250", "5", "-12.5", "5"] in cells(e)
    assert cells(wheel * [1, 2])[2] == ["[1]", "10", "200", "-200", "500", "0"]


def test_a_large_or_lazy_envelope_is_not_solved():
    train = bc.Vehicle([1] * 2000, [1] * 1999)
    assert "not been solved" in text(bc.moving_load(bc.Beam.continuous([5] * 500), train))
    with dask.config.set(scheduler=pytest.fail):
        assert "Lazy" in text(bc.lane_load(bc.Beam.simple(da.ones(10**9)), 1))


def test_a_member_and_its_buckling():
    section = bc.sections.Rectangle(100 * u.mm, bc.Tapered([300, 200] * u.mm))
    joint = bc.Hinge(2000 * u.mm, 5 * u("N*mm"))
    beam = bc.Beam.fixed(4000 * u.mm, section=section, E=11 * u.GPa, hinges=[joint])
    depth = "Tapered(values = [300 mm, 200 mm], at = [0 mm, 4,000 mm])"
    assert ["section", f"Rectangle(b = 100 mm, h = {depth})"] in cells(beam)
    assert ["E", "11,000 N/mm²"] in cells(beam)
    assert ["EI", "varies along the beam"] in cells(beam)
    assert ["hinges", "Hinge(at = 2,000 mm, k_rot = 5 N·mm)"] in cells(beam)
    catalogue = bc.Beam.simple(1, section=bc.sections.Section(A=1, I=6, Z=3), E=1)
    assert ["section", "Section(A = 1, I = 6, c_top = 2, c_bottom = 2)"] in cells(catalogue)
    column = bc.Beam.simple(math.pi, 6, axial=-2)
    assert cells(bc.buckling(column, 2))[1:] == [["1", "3"], ["2", "12"]]


def test_the_modes_of_a_large_batch_are_not_found_again():
    modes = bc.modes(bc.Beam.simple(np.full(200_000, math.pi), 1, mass=1), 3)
    modes.omega[:] = 0
    tracemalloc.start()
    shown, rows = repr(modes), cells(modes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "(200000, 3)" in shown
    assert rows[1] == ["[0]", "0.1592", "0.6366", "1.432"]
    assert peak < 1e6
