"""Derivatives where positions coincide, against one-sided differences of the reference solvers.

Every position of a random beam lies on a coarse grid, so that all kinds of thing meet, and one or
all of them then move.
"""

from fractions import Fraction
from itertools import pairwise
from math import inf

import mpmath as mp
import numpy as np
import pytest
from reference.compare import natural_scales
from reference.exact import Exact, MechanismError, horner
from reference.finite_elements import Mesh
from reference.frequency_equation import RIGID
from reference.spec import Spec, value_at

import beamcore as bc

LENGTH = 8
STEP = Fraction(1, 2**40)
NAMES = ("shear", "moment", "slope", "deflection")


def random_layout(rng):
    """A function from positions to a beam, and those positions. The last is a station."""
    places = [LENGTH]

    def place(choices=(0, 2, 4, 6, 8)):
        places.append(int(rng.choice(choices)))
        return len(places) - 1

    kinds = [(inf, 0), (inf, 0), (inf, inf), (0, inf), (0.5, 0), (inf, 2.0)]
    held = sorted(rng.choice([0, 2, 4, 6, 8], rng.integers(1, 4), replace=False))
    supports = [(place([x]), *kinds[rng.integers(len(kinds))]) for x in held]
    hinges = [place((2, 4, 6)) for _ in range(rng.random() < 0.4)]
    steps = [place() for _ in range(rng.random() < 0.6)]
    point, couple, mass = place(), place(), place()
    start = place((0, 2, 4))
    end = place([x for x in (4, 6, 8) if x >= places[start]])
    spread = ("Uniform", "Curvature")[rng.random() < 0.3]
    with_couple = rng.random() < 0.4
    place()

    def build(p):
        loads = [("Point", 3, p[point]), (spread, 1, p[start], p[end])]
        return Spec(
            p[0],
            tuple((p[i], k, k_rot) for i, k, k_rot in supports),
            ((20, 10)[: 1 + len(steps)], tuple(p[i] for i in steps)),
            mass=((1,), ()),
            hinges=tuple(p[i] for i in hinges),
            masses=((2, p[mass], 0),),
            loads=(*loads, *[("Couple", 2, p[couple])] * with_couple),
        )

    return build, np.array(places)


def directions(rng, count):
    return np.vstack([np.eye(count, dtype=int), rng.integers(-2, 3, (2, count))])


def is_valid(build, p, loaded=True):
    """Whether beamcore takes it, which settles on which side a derivative is wanted."""
    try:
        spec = build([float(x) for x in p])
        spec.response().moment(float(p[-1])) if loaded else spec.beam().load()
    except bc.BeamError:
        return False
    return True


def exact_results(build, p):
    exact = Exact(build(p))
    i = min(sum(edge <= p[-1] for edge in exact.x), len(exact.x) - 1) - 1
    return [horner(exact.pieces[i][name], p[-1] - exact.x[i]) for name in NAMES]


def one_sided(build, places, direction, results, here, loaded):
    """For each result, the forward difference if it is valid and has no jump, else the backward."""
    found = np.full(len(here), np.nan)
    for h in (-STEP, STEP):
        moved = [int(x) + h * int(d) for x, d in zip(places, direction, strict=True)]
        if is_valid(build, moved, loaded):
            try:
                there = results(build, moved)
            except MechanismError:
                continue
            slopes = np.array([float((b - a) / h) for a, b in zip(here, there, strict=True)])
            found = np.where(np.abs(slopes) < 1e6, slopes, found)
    return found


def stable_layout(rng):
    while True:
        build, places = random_layout(rng)
        if is_valid(build, places):
            return build, places


# A support, a couple, an edge and the station all leave one point, each at its own speed.
FOURFOLD = pytest.param(18, marks=pytest.mark.xfail(strict=False, reason="a limit in the manual"))


@pytest.mark.parametrize("seed", [*range(18), FOURFOLD])
def test_statics(seed):
    rng = np.random.default_rng(seed)
    build, places = stable_layout(rng)
    here = exact_results(build, [Fraction(int(x)) for x in places])
    scales = np.array([natural_scales(build(places))[name] for name in NAMES])
    steps = directions(rng, len(places))
    together = list((places + 1e-20j * steps).T)
    response = build(together).response(lambda number: number)
    batch = np.array([getattr(response, name)(together[-1]).imag * 1e20 for name in NAMES]).T
    for direction, in_batch in zip(steps, batch, strict=True):
        want = one_sided(build, places, direction, exact_results, here, loaded=True)
        p = (places + 1e-20j * direction).tolist()
        response = build(p).response(lambda number: number)
        alone = np.array([getattr(response, name)(p[-1]).imag * 1e20 for name in NAMES])
        for found in (alone, in_batch):
            wrong = ~(np.abs(found - want) < 1e-6 * (scales + np.abs(want))) & ~np.isnan(want)
            assert not wrong.any(), (build(places), places, direction, found, want)


def determinant(spec, omega):
    """Two solutions shot from the left end, as deflection, slope, EI y'' and EI y'''."""
    places = {0, spec.length, *spec.hinges, *spec.EI[1], *(s[0] for s in spec.supports)}
    places = sorted(places | {mass[1] for mass in spec.masses})
    state = mp.matrix([[1, 0], [0, 1], [0, 0], [0, 0]])
    for x, end in pairwise([*places, None]):
        for _, k, k_rot in (s for s in spec.supports if s[0] == x):
            state[2, :] += min(k_rot, RIGID) * state[1, :]
            state[3, :] -= min(k, RIGID) * state[0, :]
        state[3, :] += sum(m for m, at, _ in spec.masses if at == x) * omega**2 * state[0, :]
        if x in spec.hinges:
            state[:, 0] = state[:, 0] * state[2, 1] - state[:, 1] * state[2, 0]
            state[:, 1] = mp.matrix([0, 1, 0, 0])
        if end is not None:
            EI = value_at(spec.EI, x)
            s = mp.root(omega**2 / EI, 4)
            u = s * (end - x).numerator / (end - x).denominator
            even, odd = (mp.cosh(u), mp.cos(u)), (mp.sinh(u), mp.sin(u))
            krylov = [sum(even), sum(odd), even[0] - even[1], odd[0] - odd[1]]
            scale = [1, s, EI * s**2, EI * s**3]
            bar = [
                [krylov[(j - i) % 4] * scale[i] / scale[j] / 2 for j in range(4)] for i in range(4)
            ]
            state = mp.matrix(bar) * state
    return state[2, 0] * state[3, 1] - state[2, 1] * state[3, 0]


def root_near(spec, guess):
    low, high = mp.mpf(guess) * (1 - 1e-9), mp.mpf(guess) * (1 + 1e-9)
    at_low, at_high = determinant(spec, low), determinant(spec, high)
    if at_low * at_high > 0:
        return mp.inf
    for _ in range(2):
        low, high = high, high - at_high * (high - low) / (at_high - at_low)
        at_low, at_high = at_high, determinant(spec, high)
    return high


@pytest.mark.parametrize("seed", range(8))
def test_frequencies(seed):
    rng = np.random.default_rng(seed)
    build, places = stable_layout(rng)
    guesses = Mesh(build(places.tolist())).omega[:2]

    def results(build, p):
        return [root_near(build([Fraction(x) for x in p]), guess) for guess in guesses]

    steps = directions(rng, len(places))
    beam = build(list((places + 1e-20j * steps).T)).beam(lambda number: number)
    batch = bc.modes(beam, 2).omega.imag * 1e20
    with mp.workdps(300):
        here = results(build, places.tolist())
        for direction, in_batch in zip(steps, batch, strict=True):
            want = one_sided(build, places, direction, results, here, loaded=False)
            beam = build((places + 1e-20j * direction).tolist()).beam(lambda number: number)
            for found in (bc.modes(beam, 2).omega.imag * 1e20, in_batch):
                wrong = ~(np.abs(found - want) < 1e-6 * (guesses + np.abs(want))) & ~np.isnan(want)
                assert not wrong.any(), (build(places), places, direction, found, want)


def test_a_step_at_a_wall_follows_rayleighs_quotient():
    def omega(a):
        return bc.modes(bc.Beam.cantilever(8.5, bc.Stepped([20, 10], [a]), mass=1), 3).omega

    np.testing.assert_allclose(omega(1e-30j).imag * 1e30, omega(0.0) / 8.5, 1e-6)


def test_the_moment_at_a_hinge_stays_zero_as_a_pin_passes():
    supports = [bc.Pinned(0), bc.Pinned(4 + 1e-30j), bc.Pinned(8)]
    moment = bc.Beam(8, 10, supports=supports, hinges=[4]).load(bc.Uniform(1)).moment(4)
    assert abs(moment.imag) < 1e-36
