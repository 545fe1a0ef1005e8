"""The coefficient tables against their printed entries, and against beams solved in full."""

import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from reference.compare import assert_within
from reference.exact import Exact
from reference.spec import Spec, pins

import beamcore as bc

TABLES = json.loads((Path(__file__).parent.parent / "data/tables.json").read_text())
MISPRINTS = {"inf propped g", "3 simple e", "4 simple e", "5 propped e", "inf f"}


def assert_cell(key, got, printed, exact):
    assert got == pytest.approx(float(Fraction(exact)), abs=5e-9 if "." in exact else 1e-14)
    rounds_to_the_print = abs(got - float(printed)) <= 0.0005 + 1e-12
    assert rounds_to_the_print == (key not in MISPRINTS)


@pytest.mark.parametrize("key", TABLES["load_equivalents"])
def test_printed_load_equivalent(key):
    n, ends, name = key.split()
    got = getattr(bc.tables.load_equivalents(float(n), ends), name)
    assert_cell(key, got, *TABLES["load_equivalents"][key])


@pytest.mark.parametrize("key", TABLES["cantilevered"])
def test_printed_cantilevered_entry(key):
    n, name = key.split()
    assert_cell(key, getattr(bc.tables.cantilevered(float(n)), name), *TABLES["cantilevered"][key])


@pytest.mark.parametrize("count", TABLES["continuous"])
def test_printed_continuous_row(count):
    want, got = TABLES["continuous"][count], bc.tables.continuous(int(count))
    assert_within(got.support_moments * want["q"], [0, *want["support_moments"], 0], 1e-14)
    assert_within(got.shears.ravel() * want["q"], want["shears"], 1e-14)
    assert_within(got.reactions * want["q"], want["reactions"], 1e-14)
    assert_within(got.span_moments, want["span_moments"], 5e-6, 1)


def spaced_loads(n, spans=1, on_supports=False):
    if n == math.inf:
        return (("Uniform", 1, 0, spans),)
    inside = [("Point", 1, Fraction(i, n)) for i in range(n * spans) if i % n]
    ends = [("Point", 0.5, x) for i in range(spans) for x in (i, i + 1)]
    return (*inside, *ends * on_supports)


@pytest.mark.parametrize("n", [6, 7, 12, 31])
@pytest.mark.parametrize("walls", [0, 1, 2])
def test_load_equivalents_beyond_the_print(n, walls):
    supports = (0, math.inf, math.inf if walls == 2 else 0), (1, math.inf, math.inf if walls else 0)
    exact = Exact(Spec(1, supports, loads=spaced_loads(n)))
    got = bc.tables.load_equivalents([n, 2], ("simple", "propped", "fixed")[walls])
    low, high = exact.extremes("moment")
    want = high, -low, exact.peak("deflection"), exact.reactions[-1]
    have = np.array([got.a, got.b, got.e, got.d if walls else got.c])[:, 0]
    np.testing.assert_allclose(have, want, rtol=1e-13)


def test_very_many_loads_tend_to_a_uniform_one():
    many, uniform = (bc.tables.load_equivalents(n, "propped") for n in (10**9, math.inf))
    np.testing.assert_allclose(np.divide(many[:6], 1e9), uniform[:6], rtol=1e-8)


@pytest.mark.parametrize(("count", "n"), [(1, 3), (2, 2), (3, 5), (9, 3), (12, math.inf)])
def test_continuous_beyond_the_print(count, n):
    exact = Exact(Spec(count, pins(*range(count + 1)), loads=spaced_loads(n, count)))
    got, (x, moments) = bc.tables.continuous(count, n), exact.candidates("moment").T
    assert_within(got.reactions, exact.reactions, 1e-14)
    assert_within(got.support_moments, exact.values("moment", range(count + 1)), 1e-14)
    peaks = [moments[(i <= x) & (x <= i + 1)].max() for i in range(count)]
    assert_within(got.span_moments, peaks, 1e-14)


SYSTEMS = TABLES["systems"] | {
    "8": ["A F G H H H H D C", "M1" + " M3" * 6, "M1 M5 M3 M3 M3 M3 M3 M2"],
    "9 II": ["A F G H H H H G F A", "M1" + " M3" * 6 + " M1", "M1 M5 M3 M3 M3 M3 M3 M5 M1"],
}


@pytest.mark.parametrize("n", [math.inf, 2, 3, 4, 5, 8, 23])
@pytest.mark.parametrize("system", SYSTEMS)
def test_hinged_system_solved_as_a_beam(system, n):
    count, table = int(system[0]), bc.tables.cantilevered(n)
    beam = bc.tables.cantilevered_beam(count, 1, n, layout=2 if "II" in system else 1)
    r = beam.load(*Spec(count, (), loads=spaced_loads(n, count, True)).built_loads())
    edges = np.arange(count + 1)
    solved = r.reactions, -r.moment(edges[1:-1]), r.moment.max(edges[:-1], edges[1:]).value
    for got, names in zip(solved, SYSTEMS[system], strict=True):
        assert_within(got, [getattr(table, name) for name in names.split()], 1e-12)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: bc.tables.cantilevered(1),
        lambda: bc.tables.cantilevered([2, 2.5]),
        lambda: bc.tables.load_equivalents(2, "pinned"),
        lambda: bc.tables.continuous(0),
        lambda: bc.tables.cantilevered_beam(1, 1),
        lambda: bc.tables.cantilevered_beam(4, 1, layout=2),
    ],
)
def test_bad_input(ask):
    with pytest.raises(bc.BeamError):
        ask()
