"""One uniform span with springs and masses at its ends, by its own path and by the general one."""

from math import inf

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from reference.compare import batch
from reference.frequency_equation import determinant
from reference.random_beams import seeds

import beamcore as bc

# Each end as (k, k_rot, mass, inertia).
HARD = {
    "three roots in which trials fall in line": (
        (3359131830164.699, 3272707.992501164, 272220914088.57025, 264247.7292499125),
        (69475552074.53798, 4.237727080283081e-05, 5630234015.439488, 3.421661085289348e-06),
    ),
    "four roots within a millionth": (
        (18711258807.76508, 1065232027.5076629, 73354794.37022108, 4176088.6927591763),
        (184925879612902.6, 9287837182.160404, 724975268211.6309, 36411538.4183369),
    ),
    "all but free": ((1.852e-12, 0, 2.14e-6, 9.152e-3), (1.852e-12, 0, 2.14e-6, 9.152e-3)),
    "softer still": ((1e-16, 1e-16, 100, 0), (0, 0, 1e-8, 1e-4)),
    "the first guess is exact": ((inf, 0, 0, 0), (inf, 0, 0, 0)),
}


def bar(left, right, general):
    ends = {0: left, 1: right}
    supports = [bc.Spring(at, k, k_rot) for at, (k, k_rot, _, _) in ends.items()]
    masses = [bc.PointMass(m, at, inertia) for at, (_, _, m, inertia) in ends.items()]
    if general:
        masses.append(bc.PointMass(0, 0.37))
    return bc.Beam(1, 1, supports=supports, mass=1, masses=masses)


@pytest.mark.parametrize("wrap", [float, batch])
@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("name", HARD)
def test_the_exact_determinant_changes_sign_at_each_root(name, general, wrap):
    left, right = HARD[name]
    omega = bc.modes(bar([wrap(one) for one in left], right, general), 5).omega.reshape(-1, 5)[-1]
    with mp.workdps(250):
        trials = [mp.sqrt(one) * (1 + side) for one in omega for side in (-1e-12, 1e-12)]
        signs = [int(mp.sign(determinant(s, [(0, *left), (1, *right)]))) for s in trials]
    assert trials == sorted(trials)
    assert signs == [signs[0] * sign for sign in (1, -1, -1, 1, 1, -1, -1, 1, 1, -1)]


@pytest.mark.parametrize("kind", ["any", "symmetric", "tuned"])
@given(seeds)
def test_the_fast_and_general_paths_agree(kind, seed):
    rng, shape = np.random.default_rng(seed), (2, 4, 2000)
    ends = np.where(rng.random(shape) < 0.3, 0, 10 ** rng.uniform(-12, 12, shape))
    detuning = 1 + rng.choice([-1, 1], shape) * 10 ** rng.uniform(-14, -1, shape)
    if kind == "symmetric":
        ends[1] = ends[0] * detuning[0]
    if kind == "tuned":  # each mass on its spring has nearly the same frequency
        ends[:, :2] = ends[:, 2:] * detuning[:, :2] * 10 ** rng.uniform(-4, 4, shape[-1])
    fast, general = (bc.modes(bar(*ends, general), 7) for general in (False, True))
    np.testing.assert_allclose(fast.omega, general.omega, rtol=1e-11)


@pytest.mark.parametrize("general", [False, True])
def test_springs_too_soft_for_doubles_are_refused(general):
    def bounce_and_pitch(k):
        return bc.modes(bar((k, 0, 0, 0), (k, 0, 0, 0), general), 2).omega

    np.testing.assert_allclose(bounce_and_pitch(1e-140) ** 2, [2e-140, 6e-140], rtol=1e-12)
    with pytest.raises(ValueError, match="too far apart in size"):
        bounce_and_pitch(1e-200)
