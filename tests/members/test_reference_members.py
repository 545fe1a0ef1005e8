"""Stored values of a 40-digit solver, on ordinary and hard members."""

import json
from pathlib import Path

import numpy as np
import pytest
from reference import members
from reference.compare import assert_within, batch

import beamcore as bc

CASES = json.loads((Path(__file__).parents[1] / "data/members.json").read_text())["cases"]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
each_width = pytest.mark.parametrize("wrap", [float, batch])


def tolerance(case):
    """A hundred times less than is promised."""
    return 1e-10 if case["hard"] else 1e-12


def expected(case, *quantities):
    return [entry for entry in case["expected"] if entry["quantity"] in quantities]


@each_width
@pytest.mark.parametrize("case", [c for c in CASES if c["peaks"]], ids=lambda case: case["id"])
def test_statics(case, wrap):
    r, peaks = members.response(case["model"], wrap), case["peaks"]
    for name in peaks.keys() - {"vertical"}:
        diagram = getattr(r, name)
        for e in expected(case, name):
            got = diagram(e["x"], e.get("side", "right"))
            assert_within(got, e["value"], tolerance(case), peaks[name])
        for e in expected(case, f"max_{name}", f"min_{name}"):
            value, x = getattr(diagram, e["quantity"][:3])()
            assert_within(value, e["value"], tolerance(case), peaks[name])
            limits = np.array([diagram(x, side) for side in ("left", "right")])
            assert_within(np.abs(limits - value).min(axis=0), 0, tolerance(case), peaks[name])
    forces, couples = (
        [e["value"] for e in expected(case, name)] for name in ("reaction", "reaction_couple")
    )
    if forces:
        assert_within(r.reactions.T, forces, tolerance(case), peaks["shear"])
    if couples:
        assert_within(-r.reaction_moments.T, couples, tolerance(case), peaks["moment"])


@each_width
@each_case
def test_roots_and_shapes(case, wrap):
    beam = members.beam(case["model"], wrap)
    for roots, shapes in (("omega", "mode_shape"), ("buckling_factor", "buckled_shape")):
        want = [e["value"] for e in expected(case, roots)]
        if not want:
            continue
        found = (bc.modes if roots == "omega" else bc.buckling)(beam, len(want))
        got = found.omega if roots == "omega" else found.factor
        assert_within(got / want, 1, tolerance(case))
        for mode in {e["mode"] for e in expected(case, shapes)}:
            entries = [e for e in expected(case, shapes) if e["mode"] == mode]
            x, shape = (np.array([e[key] for e in entries], float) for key in ("x", "value"))
            got = found.mode_shape(x[:, None])[..., mode - 1].T
            if roots == "omega":  # the stored shapes are not scaled by their mass
                got = got * (shape @ shape) / np.abs(got @ shape)[:, None]
            assert_within(got, shape, 10 * tolerance(case), 1)
