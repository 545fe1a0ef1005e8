"""Tapers, foundations and buckling, against the ways of doing without them."""

import numpy as np
import pytest
from workloads import uniform

import beamcore as bc


def in_steps(h0, h1, power):
    cuts = np.linspace(0, 1, 101)
    return bc.Stepped([(h0 + (h1 - h0) * t) ** power for t in cuts[1:] - 0.005], cuts[1:-1])


def test_tapered_deflection(race):
    h0, h1 = uniform(0.3, 0.9, 2, 20_000)
    steps = in_steps(h0, h1, 3)

    def sag(EI):
        return bc.Beam.propped(1, EI).load(bc.Uniform(1)).deflection.max()

    rival = {"100 steps": lambda: sag(steps)}
    race(lambda: sag(bc.Tapered([h0, h1]) ** 3), rival, count=h0.size, unit="beam", rounds=5)


def test_tapered_frequencies(race):
    h0, h1 = uniform(0.3, 0.9, 2, 2000)
    depth, steps = bc.Tapered([h0, h1]), (in_steps(h0, h1, 3), in_steps(h0, h1, 1))

    def omega(EI, mass):
        return bc.modes(bc.Beam.cantilever(1, EI, mass=mass), 3).omega

    rival = {"100 steps": lambda: omega(*steps)}
    race(lambda: omega(depth**3, depth), rival, count=h0.size, unit="beam", rounds=3)


def test_ground_beam(race):
    k = uniform(20, 2000, 10_000)
    springs = [bc.Spring(i / 200, k / (400 if i in (0, 200) else 200)) for i in range(201)]

    def peak(**held):
        return bc.Beam(1, 1, **held).load(bc.Point(1, 0.4)).moment.max()

    rival = {"201 springs": lambda: peak(supports=springs)}
    race(lambda: peak(supports=[], foundation=k), rival, count=k.size, unit="beam", rounds=5)


def test_buckling(race):
    spans = uniform(4, 9, 3, 50_000)
    race(
        lambda: bc.buckling(bc.Beam.continuous(spans, 1, axial=-1)).factor,
        {"first frequency": lambda: bc.modes(bc.Beam.continuous(spans, 1, mass=1), 1).omega},
        count=50_000,
        unit="beam",
        rounds=5,
    )


@pytest.mark.parametrize("length", [1000, 10_000])
def test_a_long_rail(race, length):
    def peak(L):
        return bc.Beam(L, 1, supports=[], foundation=4).load(bc.Point(1, L / 2)).moment.max()

    rival = {"a tenth as long": lambda: peak(length / 10)}
    race(lambda: peak(length), rival, count=length, unit="radian", rounds=5)
