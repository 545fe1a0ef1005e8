"""Two frequencies that cross: a symmetric and an antisymmetric one, each known from half a beam."""

from math import inf

import numpy as np
import pytest
from reference.compare import assert_within, batch
from reference.frequency_equation import omega_near
from scipy.optimize import brentq

import beamcore as bc

# The joints of the left half as (x, k, k_rot, mass, inertia), given what is tuned; its range; and
# which symmetric and antisymmetric modes cross.
FAMILIES = {
    "one bar": (lambda p: [(0, p, 0.1057, 0.382, 0.1933)], (5, 30), (0, 0)),
    "bounce and pitch": (lambda p: [(0, 0, 0, 0, 0), (p, 3.0, 0, 0, 0)], (0.1, 0.4), (0, 0)),
    "soft springs": (lambda p: [(0, 0, 0, 0, 0), (p, 1e-9, 0, 0, 0)], (0.1, 0.4), (0, 0)),
    "pinned ends": (lambda p: [(0, inf, 0, 0, 0), (0.2, p, 0, 0.3, 0.01)], (500, 700), (1, 1)),
    "clamped ends": (lambda p: [(0, inf, inf, 0, 0), (0.2, p, 0, 3, 0.01)], (1e4, 12589), (1, 1)),
    "stiff middle": (
        lambda p: [(0, inf, inf, 0, 0), (0.448365, p, 0, 0.14937, 1.05726e-4)],
        (57e3, 59e3),
        (2, 2),
    ),
}


def beam_of(joints, wrap=float):
    supports = [bc.Spring(x, wrap(k), k_rot) for x, k, k_rot, _, _ in joints if k or k_rot]
    masses = [bc.PointMass(m, x, inertia) for x, _, _, m, inertia in joints if m]
    return bc.Beam(joints[-1][0], 1, supports=supports, mass=1, masses=masses)


def halves(left):
    return [*left, (0.5, 0, inf, 0, 0)], [*left, (0.5, inf, 0, 0, 0)]


def rough_pair(left, which):
    return [bc.modes(beam_of(h), 3).omega[n] for h, n in zip(halves(left), which, strict=True)]


@pytest.mark.parametrize("detuning", [0, 1e-13, 1e-10, -1e-8, 1e-7, 1e-6, -1e-5, 1e-4, 1e-2])
@pytest.mark.parametrize("family", FAMILIES)
def test_crossing_frequencies_keep_their_digits(family, detuning):
    left_of, ends, which = FAMILIES[family]
    tuned = brentq(lambda p: np.subtract(*rough_pair(left_of(p), which)), *ends, xtol=1e-16)
    left = left_of(tuned * (1 + detuning))
    want = sorted(map(omega_near, rough_pair(left, which), halves(left)))
    whole = left + [(1 - x, *rest) for x, *rest in reversed(left)]
    for wrap in (batch, float):
        modes = bc.modes(beam_of(whole, wrap), sum(which) + 2)
        assert_within(modes.omega[..., -2:], want, 1e-12)

    t, weights = np.polynomial.legendre.leggauss(40)
    x, _, _, masses, inertias = np.array(whole).T
    half = np.diff(x)[:, None] / 2
    shapes = modes.mode_shape((x[:-1, None] + half * (t + 1)).ravel())
    gram = (shapes.T * (half * weights).ravel()) @ shapes
    gram += (modes.mode_shape(x).T * masses) @ modes.mode_shape(x)
    gram += (modes.mode_shape(x, 1).T * inertias) @ modes.mode_shape(x, 1)
    assert_within(gram, np.eye(len(gram)), 1e-9)
