"""Batches that are solved in order carry the derivatives that the exact solver has."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference.exact import Exact, horner
from reference.methods import SAMPLES, only
from reference.spec import Spec, pins

import beamcore as bc

POINT = {"a": 1.5, "b": 6.0, "c": 11.0, "L": 12.5, "at": 4.0, "end": 8.0, "P": 3.0, "w": 2.0}


def loads(at, end, P, w):
    return ("Point", P, at), ("Uniform", w, 0.5, end), ("Couple", P, 9.5)


def results(a, b, c, L, at, end, P, w):
    beam = bc.Beam(L, 1 / w, supports=map(bc.Pinned, (a, b, c)))
    r = beam.load(*(getattr(bc, kind)(*numbers) for kind, *numbers in loads(at, end, P, w)))
    spans = r.moment.max(by_span=True).value
    return np.array([*r.reactions, *r.deflection.max(), r.shear.min(2.0, at).value, *spans])


def derivatives(point, name):
    return results(**point | {name: point[name] + 1e-30j}).imag * 1e30


@pytest.mark.parametrize("name", POINT)
def test_the_first_reaction_against_exact_differences(name):
    def reaction(step):
        a, b, c, L, *rest = (Fraction(v) + step * (k == name) for k, v in POINT.items())
        pieces = Exact(Spec(L, pins(a, b, c), loads=loads(*rest))).pieces
        return pieces[2]["shear"][0] - horner(pieces[1]["shear"], a - Fraction(1, 2))

    step = Fraction(1, 10**20)
    expected = float((reaction(step) - reaction(-step)) / (2 * step))
    with only("IN_ORDER"):
        found = derivatives({k: np.full(SAMPLES, v) for k, v in POINT.items()}, name)
    assert_allclose(found[0], expected, rtol=1e-12, atol=1e-14)


@pytest.mark.parametrize("name", POINT)
@pytest.mark.parametrize(
    "odd", [{}, {"at": 6.0, "b": 6.0}, {"at": 9.0}, {"c": 12.5, "L": 12.5}, {"P": np.nan}]
)
def test_as_the_general_solver_with_one_odd_sample(name, odd):
    spread = np.random.default_rng(0).uniform(0.97, 1.03, (len(POINT), SAMPLES))
    point = {k: v * row for (k, v), row in zip(POINT.items(), spread, strict=True)}
    for k, v in odd.items():
        point[k][173] = v
    with only():
        general = derivatives(point, name)
    with only("IN_ORDER"):
        found = derivatives(point, name)
    assert_allclose(found, general, rtol=1e-9, atol=1e-11)
    assert name == "L" or not np.array_equal(found, general)  # so the method was taken
