"""One sample that is bad, or merely unlike the rest, in a batch that takes a shortcut."""

import numpy as np
import pytest
from reference.methods import only

import beamcore as bc
from beamcore._runtime import convert

COUNT = 601
ODD = (0, 54, 300, COUNT - 1)  # ratios are taken from a few samples, of which 54 is one


def case(number, **names):
    return lambda g: bc.case(number, L=g["L"], EI=g["EI"], **{k: g[v] for k, v in names.items()})


# Each with the share of L at which `a` stands, or None if that varies.
BATCHES = {
    "one group": (case(12, w="P"), 0.3),
    "an observed ratio": (case(14, P="P", a="a"), 0.3),
    "two groups": (case(6, w1="P", w2="Q", a="a", c="a"), 0.3),
    "one load": (case(17, P="P", a="a"), None),
    "on pins": (case(31, P="P", a="a"), None),
    "a couple": (case(36, M="P", a="a"), None),
}
RESULTS = {
    "deflection": lambda r, x: r.deflection(x),
    "shear": lambda r, x: r.shear(x),
    "peak": lambda r, x: np.array(r.moment.absmax()),
    "sag": lambda r, x: np.array(r.deflection.max()),
    "reactions": lambda r, x: r.reactions,
}
BAD = {
    "L": [0, -1, 1e31, np.inf],
    "EI": [0, -1, np.inf],
    "P": [np.inf, -np.inf],
    "a": [-1e-9, 99],
    "x": [-1e-9, 99],
}


@pytest.fixture(autouse=True)
def _as_for_large_batches(monkeypatch):
    monkeypatch.setattr(convert, "COPY_LIMIT", 0)


def numbers(share):
    rng = np.random.default_rng(0)
    L, EI, P, Q = rng.uniform(2, 9, (4, COUNT))
    a, x = rng.random((2, COUNT)) * L
    return {"L": L, "EI": EI, "P": P, "Q": Q, "a": a if share is None else share * L, "x": x}


def outcome(make, ask, given):
    try:
        return ask(make(given), given["x"])
    except bc.BeamError as error:
        return str(error)


def assert_same_outcome(make, ask, given):
    with only():
        want = outcome(make, ask, given)
    got = outcome(make, ask, given)
    if isinstance(want, str):
        assert got == want
    else:
        np.testing.assert_allclose(got, want, rtol=1e-8, atol=0)
    return got


def changed(given, name, index, value):
    column = given[name].copy()
    column[index] = value
    return given | {name: column}


@pytest.mark.parametrize("result", RESULTS)
@pytest.mark.parametrize("batch", BATCHES)
def test_a_bad_sample_is_reported_as_by_the_general_solver_and_spoils_no_other(batch, result):
    (make, share), ask = BATCHES[batch], RESULTS[result]
    good = numbers(share)
    clean, refused = outcome(make, ask, good), 0
    for name, values in BAD.items():
        for index, value in zip(np.resize(ODD, 5), [np.nan, *values], strict=False):
            given = changed(good, name, index, value)
            raised = assert_same_outcome(make, ask, given)
            with bc.config(invalid="nan"):
                got = assert_same_outcome(make, ask, given)
            if isinstance(raised, str):
                refused += 1
                assert f"[{index}]" in raised
                assert np.isnan(got[..., index]).all()
            others = np.delete(got, index, -1), np.delete(clean, index, -1)
            np.testing.assert_allclose(*others, rtol=1e-11 if index == 54 else 0, atol=0)
    assert refused >= 9


@pytest.mark.parametrize("result", RESULTS)
@pytest.mark.parametrize("batch", BATCHES)
def test_a_good_sample_that_is_unlike_the_rest_is_right(batch, result):
    (make, share), ask = BATCHES[batch], RESULTS[result]
    good = numbers(share)
    for index in ODD:
        L = good["L"][index]
        for given in (
            changed(good, "a", index, 0.1 * L),
            changed(good, "a", index, good["a"][index] * (1 + 1e-6)),
            changed(good, "x", index, L * (1 + 4e-16)),
            changed(good, "EI", index, 1e-90),
            changed(changed(good, "EI", index, 1e95), "P", index, 1e290),
        ):
            assert np.isfinite(assert_same_outcome(make, ask, given)).all()


@pytest.mark.parametrize("name", ["L", "EI", "P"])
@pytest.mark.parametrize("batch", BATCHES)
def test_a_scalar_nan_spoils_every_sample(batch, name):
    make, share = BATCHES[batch]
    for ask in RESULTS.values():
        assert np.isnan(outcome(make, ask, numbers(share) | {name: np.nan})).all()


def test_loads_that_nearly_cancel_keep_their_digits():
    L, w = np.random.default_rng(0).uniform(2, 9, (2, COUNT))
    uplift = -w * (1 - 1e-9)
    peak = bc.Beam.simple(L).load(bc.Uniform(w), bc.Uniform(uplift)).moment.max()
    np.testing.assert_allclose(peak.value, (w + uplift) * L**2 / 8, rtol=1e-13)
    np.testing.assert_allclose(peak.x, L / 2, rtol=1e-13)


def vibrating(g):
    return bc.Beam(g["L"], g["EI"], supports=[bc.Fixed(0), bc.Pinned(g["a"])], mass=g["P"])


@pytest.mark.parametrize("count", [1, 3])
def test_frequencies_of_fixed_proportions_with_an_odd_sample(count):
    def ask(beam, x):
        return bc.modes(beam, count).omega

    good = numbers(0.3)
    with only():
        general = outcome(vibrating, ask, good)
    assert not np.array_equal(assert_same_outcome(vibrating, ask, good), general)
    for name, value in ("a", 1.0), ("a", 99), ("EI", 1e95), ("EI", -1), ("P", -1), ("L", np.nan):
        for invalid in "raise", "nan":
            with bc.config(invalid=invalid):
                assert_same_outcome(vibrating, ask, changed(good, name, 300, value))
