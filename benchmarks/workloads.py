"""Seeded inputs, and the calls that several benchmarks share."""

import json
from pathlib import Path

import numpy as np

import beamcore as bc

HANDBOOK = json.loads((Path(__file__).parents[1] / "tests/data/handbook_cases.json").read_text())
CASES = {entry["case"]: entry for entry in HANDBOOK["cases"]}


def uniform(low, high, *shape):
    return np.random.default_rng(shape).uniform(low, high, shape)


def formula_inputs(n):
    L, P, EI = uniform(2, 12, 3, n)
    a, x = uniform(0, 1, 2, n) * L
    return x, P, a, L, EI


def formula(x, P, a, L, EI):
    return bc.case(8, P=P, a=a, L=L, EI=EI).deflection(x)


def formula_in_numpy(x, P, a, L, EI):
    u, v = np.minimum(x, a), L - np.maximum(x, a)
    return P * u * v * (L * L - u * u - v * v) / (6 * EI * L)


def case_inputs(name, n):
    """An array for each parameter; a station on each beam; and five arrays for a rival to add."""
    entry, arrays = CASES[name], uniform(0.5, 1, 5, n)
    params = {"L" if k == "l" else k: v * arrays[0] for k, v in entry["params"].items()}
    if name not in ("aisc-10", "aisc-11"):
        params.pop("b", None)  # implied by the other lengths
    return params, entry["model"]["length"] * arrays[0] * arrays[1], arrays


def peak_inputs(n):
    L1, L2, L3, EI, w = uniform(4, 9, 5, n)
    P1, P2, a1, a2 = uniform(0, 1, 4, n)
    return L1, L2, L3, EI, w, 5 + 45 * P1, a1 * (L1 + L2 + L3), 5 + 45 * P2, a2 * (L1 + L2 + L3)


def peaks(L1, L2, L3, EI, w, P1, a1, P2, a2):
    beam = bc.Beam.continuous([L1, L2, L3], EI)
    r = beam.load(bc.Uniform(w), bc.Point(P1, at=a1), bc.Point(P2, at=a2))
    return r.moment.absmax().value, r.deflection.absmax().value


def tip_mass_frequencies(ratio):
    beam = bc.Beam.cantilever(1.0, 1.0, mass=1.0, masses=[bc.PointMass(ratio, at=1.0)])
    return bc.modes(beam, 3).omega


def on_one_thread(run):
    def alone():
        with bc.config(threads=1):
            return run()

    return alone
