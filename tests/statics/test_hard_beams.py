"""Beams on which floating point loses digits, if it is given the chance."""

from fractions import Fraction
from itertools import pairwise
from math import inf

import numpy as np
import pytest
from reference.compare import assert_exact, assert_within, batch
from reference.spec import Spec, pins

import beamcore as bc

WALLS = ((0, inf, inf), (1, inf, inf))
LAYOUTS = {
    "simple": Spec(1, pins(0, 1)),
    "walls": Spec(1, WALLS),
    "cantilever": Spec(1, WALLS[:1]),
    "cantilever on the right": Spec(1, WALLS[1:]),
    "short span": Spec(1, pins(0, 0.5, 0.50005, 1)),
    "short end spans": Spec(1, pins(0, 1e-4, 1 - 1e-4, 1)),
    "long overhangs": Spec(1, pins(0.5, 0.50005)),
    "tiny overhangs": Spec(1, pins(1e-9, 1 - 1e-9)),
    "short step": Spec(1, WALLS, EI=((1, 1e-3, 1e3), (0.4, 0.4 + 1e-9))),
    "hinge beside a pin": Spec(1, (*pins(0, 0.6), WALLS[1]), hinges=(0.6 + 1e-7,)),
    "hinges together": Spec(1, WALLS, hinges=(0.5, 0.5 + 1e-5)),
    "stiff springs": Spec(1, ((0, 1e14, 1e14), (0.5, 1e18, 0), (1, 1e12, 0))),
    "soft springs": Spec(1, ((0, 1e-9, 0), (0.45, 3e-9, 1e-9), (1, 1e-9, 0))),
    "all shear": Spec(1, (*pins(0, 0.25), WALLS[1]), kGA=((1e-4,), ())),
}
LOADS = {
    "uniform": [("Uniform", 1, 0, 1)],
    "narrow patch": [("Linear", 1e9, 3e9, 0.3, 0.3 + 1e-9)],
    "narrow and wide": [("Uniform", 1e9, 0.2, 0.2 + 1e-9), ("Linear", 1, 2, 0.1, 0.9)],
    "beside the left end": [("Point", 1, 1e-3)],
    "beside the right end": [("Point", 1, 1 - 1e-3)],
    "patch beside the right end": [("Linear", 1, 0, 1 - 1e-3, 1)],
    "close together": [("Point", 1, 0.7), ("Point", 2, 0.7 + 1e-12), ("Couple", 1, 0.7 - 1e-12)],
}


@pytest.mark.parametrize("wrap", [float, batch])
@pytest.mark.parametrize("loads", LOADS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_hard_beam(layout, loads, wrap):
    assert_exact(LAYOUTS[layout].with_loads(*LOADS[loads]), wrap, 1e-9)


@pytest.mark.parametrize("length", [1e-6, 1e6])
@pytest.mark.parametrize("EI", [1e-20, 1e25])
def test_extreme_scales(length, EI):
    supports = (0, inf, inf), (0.4 * length, 50 * EI / length**3, 0), (0.9 * length, inf, 0)
    loads = ("Point", 2, length), ("Linear", 1 / length, 3 / length, 0, 0.7 * length)
    assert_exact(Spec(length, supports, ((EI,), ()), hinges=(0.6 * length,), loads=loads), batch)
    assert_exact(Spec(length, pins(0, length / 3, length), ((EI,), ()), loads=loads), batch)


@pytest.mark.parametrize("count", [1000, 10_000])
@pytest.mark.parametrize("general", [False, True])
def test_many_spans(count, general):
    """Far from the ends each span acts as if fixed; an end's effect dies by √3 - 2 a span."""
    EI = bc.Stepped([2.0] * count) if general else 2.0
    beam = bc.Beam.continuous([0.1] * count, EI)
    at = np.array([support.at for support in beam.supports])
    assert beam.length == float(Fraction(0.1) * count)
    r = beam.load(*(bc.Uniform(3, *ends) for ends in pairwise(at)))
    decay = (3**0.5 - 2) ** np.arange(count + 1)
    assert_within(r.moment(at), -3 * 0.01 / 12 * (1 - decay - decay[::-1]), 1e-9)
    assert_within(r.deflection(at[count // 2] + 0.05), 3 * 0.1**4 / (384 * 2), 1e-9)
    assert_within(r.moment.min().value, -3 * 0.01 / 12 * (3 - 3**0.5), 1e-9)
    assert not r.deflection(at).any()


def test_many_overlapping_loads():
    rng = np.random.default_rng(0)
    loads = [("Linear", *rng.uniform(0, 5, 2), *np.sort(rng.uniform(0, 8, 2))) for _ in range(30)]
    assert_exact(Spec(8, pins(0, 3, 7), loads=tuple(loads)), batch)


def test_spans_that_are_arrays_are_summed_without_drift():
    beam = bc.Beam.continuous([np.array([0.1, 0.7, 1.1])] * 1000, 1.0)
    r = beam.load(bc.Point(5, at=np.array([70.0, 490.0, 770.0])))
    assert not r.moment.absmax().value.any()
    assert (r.reactions[700] == 5).all()


def test_a_sum_that_rounds_is_on_the_support():
    r = bc.Beam(1, 1, supports=[bc.Pinned(0), bc.Pinned(0.3)]).load(bc.Point(5, 0.1 + 0.2))
    assert r.reactions.tolist() == [0, 5]
    assert r.shear.absmax().value == 0
    assert bc.Beam.simple(0.3, 1).load(bc.Uniform(1, 0, 0.1 + 0.2)).deflection(0.1 + 0.2) == 0


def test_shear_deformation_of_a_simple_span():
    bending, both = (bc.Beam.simple(8, 5, kGA=kGA).load(bc.Point(3, 2)) for kGA in (None, 7))
    assert_within(both.deflection(2) - bending.deflection(2), 3 * 2 * 6 / (7 * 8), 1e-13)
