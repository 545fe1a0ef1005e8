"""The handbooks' cases and worked examples, against exact reference values."""

import json
from pathlib import Path

import numpy as np
import pytest
from reference.compare import assert_within, batch
from reference.exact import Exact
from reference.spec import from_json

import beamcore as bc

DATA = Path(__file__).parent.parent / "data"
ENTRIES = json.loads((DATA / "handbook_cases.json").read_text())["cases"]
TRICKY = json.loads((DATA / "tricky_beams.json").read_text())["cases"]
QUANTITIES = ("shear", "moment", "slope", "deflection")
each_entry = pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["case"])
each_kernel = pytest.mark.parametrize("wrap", [float, batch])


def params_of(entry, wrap=float):
    return {"L" if name == "l" else name: wrap(value) for name, value in entry["params"].items()}


def test_every_case_has_two_entries_and_a_named_function():
    catalog = bc.cases.catalog()
    assert len(ENTRIES) == 104
    assert len({found.name for found in catalog}) == len(catalog) == 55
    moving = {"aisc-43", "aisc-44", "aisc-45"}
    assert {found.id for found in catalog} == {entry["case"] for entry in ENTRIES} | moving
    assert sorted(bc.cases.__all__) == sorted(["catalog", *(found.name for found in catalog)])


@each_entry
@each_kernel
def test_entry(entry, wrap):
    response = bc.case(entry["case"], **params_of(entry, wrap))
    length = entry["model"]["length"]
    x = [station["x"] for station in entry["stations"]]
    for name in QUANTITIES:
        diagram, want = getattr(response, name), [station[name] for station in entry["stations"]]
        assert_within(diagram(np.reshape(x, (-1, 1))).T, want, 1e-12)
        assert_within(np.transpose([diagram(one) for one in x]), want, 1e-12)
    for name, extremes in entry["extrema"].items():
        peak = max(abs(found["value"]) for found in extremes.values())
        for sense, want in extremes.items():
            value, at = getattr(getattr(response, name), sense)()
            assert_within(value, want["value"], 1e-12, peak)
            assert_within(at, want["x"], 1e-11, length)
    assert_within(response.reactions.T, [r["force"] for r in entry["reactions"]], 1e-12)
    moments = [r.get("moment", 0) * (1 if r["x"] else -1) for r in entry["reactions"]]
    assert_within(response.reaction_moments.T, moments, 1e-12)


@each_entry
def test_the_exact_solver_reproduces_the_entry(entry):
    exact = Exact(from_json(entry["model"]))
    for station in entry["stations"]:
        assert [exact.value(name, station["x"]) for name in QUANTITIES] == [
            station[name] for name in QUANTITIES
        ]


@each_entry
def test_any_sufficient_lengths_will_do(entry):
    params = params_of(entry)
    (found,) = (found for found in bc.cases.catalog() if found.id == entry["case"])
    function = getattr(bc.cases, found.name)
    optional = set(function.__wrapped__.__kwdefaults__) - {"EI"}
    want = [station["deflection"] for station in entry["stations"]]
    for left_out in [None, *optional]:
        response = function(**{name: v for name, v in params.items() if name != left_out})
        assert_within(response.deflection([s["x"] for s in entry["stations"]]), want, 1e-12)


@each_kernel
def test_worked_example_1(wrap):
    common = {"L": wrap(3), "EI": 3150}
    r = bc.case(19, w=2, **common) + bc.case(21, P=10, b=2.25, **common)
    assert_within(r.deflection.max().value, 549 / 22400, 1e-13)
    assert_within(r.deflection.max().x, 0, 0)
    assert_within(r.moment(3), -31.5, 1e-13)
    assert_within(r.shear(0.75, "left"), -1.5, 1e-13)
    assert_within(r.shear(0.75), -11.5, 1e-13)


@each_kernel
def test_worked_example_2(wrap):
    EI = wrap(2987000 / 144)
    tip = bc.case(26, P=10, a=10, L=20, EI=EI)
    r = (tip + tip.beam.load(*bc.case(5, w=2, a=10, L=20).loads)).mirror()
    assert_within(r.reactions.T, [20, 10], 1e-13)
    assert_within(12 * r.deflection.min().value, -0.482089, 1e-6)
    assert_within(r.deflection.min().x, 15, 1e-12)
    assert_within(12 * r.deflection.max(10, 30).value, 0.050621, 1e-5)
    assert_within(r.moment.max().x, 25, 1e-13)


@pytest.mark.parametrize(
    ("case", "params", "want"),
    [
        (1, {"w": 3}, 3 * 6),
        (7, {"P": 5}, 2 * 5),
        (19, {"w": 3}, 4 * 3 * 6),
        (20, {"w": 3}, 8 * 3 * 6 / 3),
        (27, {"w": 3, "a": 9}, 3 * 6),
        (29, {"w": 3}, 49 * 3 * 6 / 64),
        (36, {"M": 7, "a": 2}, 8 * 7 * 4 / 36),
    ],
)
def test_total_equivalent_load(case, params, want):
    response = bc.case(case, L=6, **params)
    assert response.total_equivalent_load() == pytest.approx(want, rel=1e-13)
    assert response.total_equivalent_load(12) == pytest.approx(want / 2, rel=1e-13)


@pytest.mark.parametrize("entry", TRICKY, ids=lambda entry: entry["what"])
@each_kernel
def test_tricky_beam(entry, wrap):
    spec = from_json(entry["model"])
    if entry.get("expect_error"):
        with pytest.raises(bc.UnstableBeamError):
            spec.response(wrap).moment.max()
        return
    response = spec.response(wrap)
    for want in entry["expected"]:
        sense, _, name = want["quantity"].rpartition("_")
        if name == "reaction":
            got = response.reactions[[s[0] for s in spec.supports].index(want["x"])]
        elif sense:
            got = getattr(getattr(response, name), sense if name == "moment" else "absmax")().value
        else:
            got = getattr(response, name)(want["x"], want.get("side", "right"))
        np.testing.assert_allclose(got, want["value"], want["rtol"], want.get("atol", 0))
