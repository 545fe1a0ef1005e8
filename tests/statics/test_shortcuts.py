"""The methods that skip the general solve, against the general solver and the exact one."""

import json
from dataclasses import replace
from math import inf
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within, natural_scales
from reference.exact import Exact
from reference.methods import DIAGRAMS, SAMPLES, assert_as_general, only
from reference.random_beams import loaded_beam, seeds
from reference.spec import Spec, pins

import beamcore as bc
from beamcore._runtime import convert

HANDBOOK = json.loads((Path(__file__).parents[1] / "data/handbook_cases.json").read_text())
CASES = {entry["case"]: entry for entry in HANDBOOK["cases"]}
ON_PINS = ("PINNED_STATION", "IN_ORDER")
EVERY = ("FIXED_PROPORTIONS", "ONE_LOAD", "SINGLE_SPAN_STATION", "CONTINUOUS_STATION", *ON_PINS)
SPANS = {
    "simple": lambda L: pins(0, L),
    "cantilever": lambda L: ((0, inf, inf),),
    "right cantilever": lambda L: ((L, inf, inf),),
    "propped": lambda L: ((0, inf, 0), (L, inf, inf)),
    "propped on the right": lambda L: ((0, inf, inf), (L, inf, 0)),
    "fixed": lambda L: ((0, inf, inf), (L, inf, inf)),
}


@pytest.fixture(autouse=True, scope="module")
def _as_for_large_batches():
    """Small arrays are copied, which hides from the kernels that two positions are one."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(convert, "COPY_LIMIT", 0)
        yield


def sizes(rng):
    """Loads of either sign, and some of none."""
    return rng.uniform(-5, 10, SAMPLES) * (rng.random(SAMPLES) > 0.1)


def stations(rng, length, *places):
    """Rows of them: one anywhere, and one on the ends and these places."""
    special = np.array(np.broadcast_arrays(np.zeros(SAMPLES), length, *places))
    chosen = special[rng.integers(len(special), size=SAMPLES), np.arange(SAMPLES)]
    return np.array([rng.random(SAMPLES) * length, chosen])


def same(value):
    return value


def sample_of(spec, i):
    """One beam of a spec that holds arrays."""

    def pick(item):
        if isinstance(item, tuple):
            return tuple(map(pick, item))
        return float(item[i]) if isinstance(item, np.ndarray) else item

    return Spec(*pick(tuple(vars(spec).values())))


def assert_samples_exact(spec, r, x, samples):
    got = {name: (getattr(r, name)(x[1]), getattr(r, name).absmax().value) for name in DIAGRAMS}
    for i in samples:
        one = sample_of(spec, i)
        exact = Exact(one)
        for name, (values, peaks) in got.items():
            scale = exact.peak(name) or natural_scales(one)[name]
            assert_within(values[i], exact.values(name, [x[1, i]]), 1e-12, scale)
            assert_within(peaks[i], exact.peak(name), 1e-12, scale)


def scaled_spec(spec, rng, vary_lengths, groups):
    """The batch of one beam at many scales. Its loads are multiples of a few arrays."""
    scale = 2.0 ** rng.integers(-3, 4, SAMPLES) if vary_lengths else 1.0
    stiffness = rng.uniform(1, 9, SAMPLES) if spec.kGA is None and not spec.EI[1] else 1.0
    arrays = [sizes(rng) for _ in range(groups)]
    if any(0 < k < inf for support in spec.supports for k in support[1:]) or spec.kGA:
        scale = stiffness = 1.0

    def load(i, kind, size, *rest):
        size = arrays[i % groups]
        if kind == "Settlement":  # equal ones would move the beam whole, and leave only rounding
            return kind, sizes(rng) if i >= groups else size, *rest
        if kind == "Linear":
            return kind, size, 0.0, *(x * scale for x in rest[1:])
        return kind, size, *(x * scale for x in rest)

    return replace(
        spec,
        length=spec.length * scale,
        supports=tuple((x * scale, *springs) for x, *springs in spec.supports),
        EI=(tuple(EI * stiffness for EI in spec.EI[0]), tuple(x * scale for x in spec.EI[1])),
        hinges=tuple(x * scale for x in spec.hinges),
        loads=tuple(load(i, *each) for i, each in enumerate(spec.loads)),
    )


@pytest.mark.parametrize("vary_lengths", [False, True])
@given(seed=seeds)
def test_any_beam_of_fixed_proportions(vary_lengths, seed):
    rng = np.random.default_rng(seed)
    spec = scaled_spec(loaded_beam(seed), rng, vary_lengths, rng.choice([1, 1, 2, 3]))
    r = spec.response(same)
    x = stations(rng, spec.length, *(s[0] for s in spec.supports), *spec.hinges)
    assert_as_general(r, x, "FIXED_PROPORTIONS")
    assert_samples_exact(spec, r, x, [1])


def case_batch(name, rng, free):
    """With `free`, each distance varies on its own."""
    scale, entry = rng.uniform(0.5, 2, SAMPLES), CASES[name]
    params = {"L" if k == "l" else k: v for k, v in entry["params"].items()}
    if name not in ("aisc-10", "aisc-11"):
        params.pop("b", None)  # implied by the other lengths
    for key in params:
        if key[0] in "wWPM":
            params[key] = sizes(rng)
        else:
            params[key] *= scale * (rng.uniform(0, 1, SAMPLES) if free and key != "L" else 1)
    return bc.case(name, **params), [params[key] for key in ("a", "L") if key in params]


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("name", CASES)
def test_every_case_takes_a_shortcut_to_the_same_results(name, free):
    rng = np.random.default_rng(0)
    r, places = case_batch(name, rng, free)
    own = assert_as_general(r, stations(rng, r.beam.length, *places), *EVERY)
    assert {("deflection", "right"), ("deflection", "absmax")} <= own


HAIRS = np.array([0, 0, 1e-17, 4e-16, 1e-13, 1e-9, 1e-3])


@pytest.mark.parametrize("span", SPANS)
def test_one_load_on_and_a_hair_from_the_supports(span):
    rng = np.random.default_rng(0)
    L = rng.uniform(2, 20, SAMPLES)
    shares = np.r_[HAIRS, 1 - HAIRS, 0.5, 2**0.5 - 1, rng.random(SAMPLES - 2 * HAIRS.size - 2)]
    load = ("Point", sizes(rng), shares * L)
    spec = Spec(L, SPANS[span](L), ((rng.uniform(1, 9, SAMPLES),), ()), loads=(load,))
    r, x = spec.response(same), stations(rng, L, load[2])
    with only("ONE_LOAD"):
        assert_samples_exact(spec, r, x, [0, 4, 5, 6, 7, 11, 12, 13, 14, 15, 16])
    load[2][[4, 5, 11, 12]] = 1.0  # with so close a load, the general solver loses the ties
    own = assert_as_general(spec.response(same), x, "ONE_LOAD")
    assert {("deflection", "left"), ("slope", "absmax")} <= own


def beam_on_pins(rng):
    """Its positions keep their order, but often meet."""
    count = rng.integers(4, 9)
    held = np.sort(rng.choice(count + 1, rng.integers(1, 5), replace=False))
    gaps = rng.uniform(0.3, 3, (count, SAMPLES))
    meet = rng.random(gaps.shape) < 0.1
    meet[np.unique([0, *np.minimum(held, count - 1)])] = False
    places = [0.0, *np.cumsum(np.where(meet, 0, gaps), axis=0)]
    supports = tuple((places[i], inf, inf if held.size == 1 else 0) for i in held)
    loads = []
    for _ in range(rng.integers(1, 5)):
        kind = rng.choice(["Point", "Uniform", "Uniform", "Point", "Couple"])
        at = np.sort(rng.choice(count + 1, 1 + (kind == "Uniform"), replace=False))
        loads.append((str(kind), sizes(rng), *(places[i] for i in at)))
    return Spec(
        places[-1], supports, ((rng.uniform(1, 9, SAMPLES),), ()), loads=tuple(loads)
    ), places


@given(seeds)
def test_any_beam_on_pins(seed):
    rng = np.random.default_rng(seed)
    spec, places = beam_on_pins(rng)
    r, x = spec.response(same), stations(rng, spec.length, *places)
    assert_as_general(r, x, *ON_PINS)
    assert_samples_exact(spec, r, x, [0, SAMPLES - 1])
    for at, _, _ in spec.supports:
        assert not r.deflection(at * (1 + 2e-16)).any()
