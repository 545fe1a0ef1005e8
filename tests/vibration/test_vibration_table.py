"""The classical table against mpmath."""

import mpmath as mp
import numpy as np
import pytest
from reference.compare import assert_within

import beamcore as bc

EQUATIONS = {
    "I": (lambda x: mp.cos(x) - mp.sech(x), 0.5),
    "II": (lambda x: mp.sin(x) - mp.cos(x) * mp.tanh(x), 0.25),
    "III": (lambda x: mp.cos(x) + mp.sech(x), -0.5),
    "IV": (lambda x: mp.sin(x) + mp.cos(x) * mp.tanh(x), -0.25),
    "sin": (mp.sin, 0),
    "cos": (mp.cos, -0.5),
}
TABLE = {
    "clamped-clamped": "I",
    "clamped-hinged": "II",
    "clamped-free": "III",
    "clamped-guided": "IV",
    "hinged-hinged": "sin",
    "hinged-guided": "cos",
    "guided-guided": "sin",
    "free-free": "I",
    "free-hinged": "II",
    "free-guided": "IV",
}
ZERO_DERIVATIVES = {"clamped": (0, 1), "hinged": (0, 2), "guided": (1, 3), "free": (2, 3)}
ALL_ENDS = [f"{left}-{right}" for left in ZERO_DERIVATIVES for right in ZERO_DERIVATIVES]


def exact_root(ends, n):
    equation, offset = EQUATIONS[TABLE.get(ends) or TABLE["-".join(ends.split("-")[::-1])]]
    start = (n + mp.mpf(offset)) * mp.pi
    return mp.findroot(equation, (start, start + mp.mpf("0.01")))


def printed_shape(ends, root, xi, derivative):
    """The table's own form, which needs as many digits as the root has units."""
    (left, right), u = ends.split("-"), root * xi

    def function(k, u):  # J, F, G and H: each is the derivative of the one before
        hyperbolic = mp.sinh(u) if k % 2 else mp.cosh(u)
        return hyperbolic - mp.cos(u + k * mp.pi / 2)

    if left in ("hinged", "guided"):
        return root**derivative * mp.sin(u + (derivative + (left == "guided")) * mp.pi / 2)
    k, held = 2 * (left == "free"), ZERO_DERIVATIVES[right][0]
    ratio = function(k + held, root) / function(k + held + 3, root)
    return root**derivative * (
        function(k + derivative, u) - ratio * function(k + derivative + 3, u)
    )


@pytest.mark.parametrize("ends", ALL_ENDS)
def test_roots_are_within_two_ulps(ends):
    numbers = [*range(1, 21), 100, 1000, 123_456, 10**9 + 1, 10**15]
    with mp.workdps(60):
        for n, in_batch in zip(numbers, bc.frequency_roots(ends, numbers), strict=True):
            for got in (in_batch, bc.frequency_roots(ends, n)):
                assert abs(mp.mpf(got) - exact_root(ends, n)) <= 2 * np.spacing(got)


@pytest.mark.parametrize("ends", TABLE)
@pytest.mark.parametrize("n", [1, 2, 3, 13, 226, 1000])
def test_shapes_are_the_tables(ends, n):
    xi = np.array([0, 1e-4, 0.123, 0.5, 0.87, 0.9999, 1])
    with mp.workdps(30 + 2 * n):
        root = exact_root(ends, n)
        for d in range(4):
            want = [float(printed_shape(ends, root, mp.mpf(x), d)) for x in xi]
            assert_within(bc.mode_shape(ends, n, xi, d), want, 3e-15 * n + 3e-15, float(root) ** d)


@pytest.mark.parametrize("ends", ALL_ENDS)
def test_boundary_conditions_and_sign(ends):
    n = np.array([1, 2, 3, 4, 12, 13, 999, 1000])
    roots = bc.frequency_roots(ends, n)
    for xi, end in enumerate(ends.split("-")):
        state = [bc.mode_shape(ends, n, xi, d) / roots**d for d in range(4)]
        assert_within([state[d] for d in ZERO_DERIVATIVES[end]], 0, 3e-12, 1)
        if xi == 0:
            assert (state[min({0, 1, 2} - set(ZERO_DERIVATIVES[end]))] > 0.5).all()


def test_synonyms():
    assert bc.frequency_roots("fixed-pinned", 1) == pytest.approx(3.9266023120479187782, abs=1e-15)


@pytest.mark.parametrize(
    ("words", "ask"),
    [
        ("n = 0", lambda: bc.frequency_roots("clamped-free", 0)),
        ("n = 1.5", lambda: bc.frequency_roots("clamped-free", 1.5)),
        (r"n = 2.5.*\[1\]", lambda: bc.mode_shape("clamped-free", [1, 2.5, 3], 0.5)),
        ("clamped-clamped, clamped-hinged", lambda: bc.frequency_roots("cantilever", 1)),
        ("xi = 1.5", lambda: bc.mode_shape("clamped-free", 1, 1.5)),
        ("derivative = 4", lambda: bc.mode_shape("clamped-free", 1, 0.5, 4)),
    ],
)
def test_bad_input(words, ask):
    with pytest.raises(bc.BeamError, match=words):
        ask()
