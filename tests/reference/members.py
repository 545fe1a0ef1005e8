"""The models of member_solver.py as beamcore's beams, and random ones."""

from itertools import pairwise
from math import inf

import numpy as np

import beamcore as bc

PROPERTIES = {name: name for name in ("EI", "kGA", "mass", "foundation", "axial")} | {
    "rotary": "rotary_inertia"
}
HOLDS = {"pin": (inf, 0), "fixed": (inf, inf), "guided": (0, inf), "free": (0, 0)}


def profile(pieces, length, wrap=float):
    if not isinstance(pieces, list):
        return wrap(pieces)
    total = 0
    for piece in pieces:
        ends = [wrap(piece["x0"]), wrap(piece["x1"])]
        t, value = bc.Tapered([0, 1], ends), wrap(piece["poly"][-1])
        for coefficient in piece["poly"][-2::-1]:
            value = value * t + wrap(coefficient)
        value = piece.get("scale", 1) * value ** piece.get("power", 1)
        whole = (piece["x0"], piece["x1"]) == (0, length)
        total = total + (value if whole else value * bc.Stepped([0, 1, 0], ends))
    return total


def beam(model, wrap=float):
    """`wrap` is applied to the numbers, for example to make a batch of each."""
    supports = []
    for s in model["supports"]:
        springs = map(max, HOLDS[s["kind"]], (s.get("k", 0), s.get("k_rot", 0)))
        supports.append(
            bc.Spring(wrap(s["x"]), *(k if k in (0, inf) else wrap(k) for k in springs))
        )
    hinges = [wrap(x) for x in model.get("hinges", ())]
    if "joints" in model:
        hinges = [bc.Hinge(x, wrap(k)) for x, k in zip(hinges, model["joints"], strict=True)]
    masses = [(m["m"], m["x"], m.get("inertia", 0)) for m in model.get("masses", ())]
    return bc.Beam(
        wrap(model["length"]),
        supports=supports,
        hinges=hinges,
        masses=[bc.PointMass(*map(wrap, numbers)) for numbers in masses],
        **{
            name: profile(model[key], model["length"], wrap)
            for key, name in PROPERTIES.items()
            if key in model
        },
    )


def response(model, wrap=float):
    forms = {
        "point": (bc.Point, "P", "x"),
        "couple": (bc.Couple, "M", "x"),
        "distributed": (bc.Linear, "w0", "w1", "x0", "x1"),
        "curvature": (bc.Curvature, "kappa", "x0", "x1"),
    }
    loads = [
        forms[load["kind"]][0](*(wrap(load[key]) for key in forms[load["kind"]][1:]))
        for load in model["loads"]
    ]
    for i, support in enumerate(model["supports"]):
        if "settlement" in support:
            loads.append(bc.Settlement(wrap(support["settlement"]), i))
    return beam(model, wrap).load(*loads)


def random_model(seed):
    """A stable member with some of everything, on a grid that makes positions coincide."""
    rng = np.random.default_rng(seed)
    L, EI = (float(2.0 ** rng.integers(*span)) for span in ((-3, 8), (-10, 30)))

    def positions(count, low=0):
        return sorted((L / 16 * rng.choice(range(low, 17 - low), count, replace=False)).tolist())

    def varying(scale, power=1, gaps=False):
        if rng.random() < 0.3:
            return scale
        pieces = []
        for x0, x1 in pairwise([0, *positions(rng.integers(3), 1), L]):
            a, b, c = 2.0 ** rng.uniform(-1, 1, 3)
            poly = [[a], [a, b - a], [a, 2 * (b - a), a - 2 * b + c]][rng.integers(3)]
            if not (gaps and pieces and rng.random() < 0.4):
                pieces.append({"x0": x0, "x1": x1, "poly": poly, "power": power, "scale": scale})
        return pieces

    model = {"length": L, "EI": varying(EI, int(rng.integers(1, 5))), "mass": varying(3.0, 1, True)}
    kinds = ["pin", "fixed", "guided", "free"]
    supports = [{"x": x, "kind": kinds[rng.integers(4)]} for x in positions(rng.integers(2, 5))]
    for support in supports:
        support["k"] = EI / L**3 * 10 ** rng.uniform(1, 3)
        if rng.random() < 0.3:
            support["k_rot"] = EI / L * 10 ** rng.uniform(-1, 2)
        if rng.random() < 0.2:
            support["settlement"] = 1e-3 * L**3 / EI
    model["supports"] = supports
    if rng.random() < 0.5:
        model["foundation"] = varying(EI / L**4 * 10 ** rng.uniform(0, 4), 1, True)
    if rng.random() < 0.4:
        model["kGA"] = varying(EI / L**2 * 10 ** rng.uniform(1.5, 4))
    if rng.random() < 0.3:
        model["rotary"] = varying(3.0 * L**2 * 10 ** rng.uniform(-4, -2), 1, True)
    if rng.random() < 0.6:
        model["axial"] = varying(EI / L**2 * rng.choice([-0.02, -0.02, 3, 100]), 1, True)
    free = [x for x in positions(2, 1) if all(x != s["x"] for s in supports)]
    if free and rng.random() < 0.4:
        model["hinges"], model["joints"] = free, [EI / L * 10 ** rng.uniform(0, 2) for _ in free]
    off = [x for x in positions(3) if x not in model.get("hinges", ())]
    model["masses"] = [{"x": x, "m": L, "inertia": 0.01 * L**3} for x in off[: rng.integers(3)]]
    patch, heated = positions(2), positions(2)
    model["loads"] = [
        {"kind": "point", "P": rng.normal(), "x": positions(1)[0]},
        {"kind": "couple", "M": 0.2 * L * rng.normal(), "x": off[-1]},
        {
            "kind": "distributed",
            "w0": 3 / L,
            "w1": rng.normal() / L,
            "x0": patch[0],
            "x1": patch[1],
        },
        {"kind": "curvature", "kappa": 0.05 * L / EI, "x0": heated[0], "x1": heated[1]},
    ]
    return model
