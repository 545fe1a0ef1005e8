"""The frequency equation of a beam of unit EI and mass, in as many digits as it takes."""

import mpmath as mp

RIGID = mp.mpf(10) ** 60


def determinant(s, joints):
    """Each joint is (x, k, k_rot, mass, inertia). The first and last are the ends."""
    state, here = mp.matrix([[1, 0], [0, 1], [0, 0], [0, 0]]), joints[0][0]
    for x, k, k_rot, mass, inertia in joints:
        u = s * (mp.mpf(x) - here)
        even, odd = (mp.cosh(u), mp.cos(u)), (mp.sinh(u), mp.sin(u))
        krylov = [sum(even), sum(odd), even[0] - even[1], odd[0] - odd[1]]
        bar = [[krylov[(j - i) % 4] * s ** (i - j) / 2 for j in range(4)] for i in range(4)]
        state, here = mp.matrix(bar) * state, x
        state[2, :] += (min(k_rot, RIGID) - inertia * s**4) * state[1, :]
        state[3, :] -= (min(k, RIGID) - mass * s**4) * state[0, :]
    return state[2, 0] * state[3, 1] - state[2, 1] * state[3, 0]


def omega_near(guess, joints):
    """The one frequency within 1e-6 of the guess."""
    with mp.workdps(250):
        low, high = mp.sqrt(guess) * (1 - 1e-6), mp.sqrt(guess) * (1 + 1e-6)
        at_low, at_high = determinant(low, joints), determinant(high, joints)
        assert at_low * at_high < 0
        for _ in range(4):
            low, high = high, high - at_high * (high - low) / (at_high - at_low)
            at_low, at_high = at_high, determinant(high, joints)
        return float(high**2)
