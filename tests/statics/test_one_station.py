"""One station on each beam of a batch, which has kernels of its own and goes a block at a time."""

from math import inf

import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within, natural_scales, stations
from reference.exact import Exact
from reference.random_beams import is_stable, loaded_beam, seeds
from reference.spec import Spec

import beamcore as bc

DIAGRAMS = ("shear", "moment", "slope", "deflection")


def overhanging_chain(seed):
    """Rigid supports anywhere, under distributed loads that start and stop at supports or ends."""
    rng = np.random.default_rng(seed)
    length = rng.uniform(2, 20)
    grid = length * np.arange(9) / 8
    while True:
        places = np.sort(rng.choice(grid, rng.integers(1, 6), replace=False)).tolist()
        supports = tuple((x, inf, inf if rng.random() < 0.2 else 0) for x in places)
        if is_stable(spec := Spec(length, supports, ((10 ** rng.uniform(0, 7),), ()))):
            break
    loads = []
    for _ in range(rng.integers(1, 5)):
        size, other = rng.uniform(-3, 10, 2)
        at = float(rng.choice(grid) if rng.random() < 0.6 else rng.uniform(0, length))
        stretch = np.sort(rng.choice([0, *places, length], 2)).tolist()
        options = [("Point", size, at), ("Couple", size, at), ("Uniform", size, *stretch)]
        loads.append([*options, ("Linear", size, other, *stretch)][rng.integers(4)])
    return spec.with_loads(*loads)


def one_beam_for_each(spec, count, shared):
    """With `shared`, equal positions are one array, and so are known to coincide."""
    arrays = {0: 0.0} if shared else {}

    def wrap(value):
        if value == inf or (value == 0 and not shared):
            return float(value)
        array = np.full(count, float(value))
        return arrays.setdefault(value, array) if shared else array

    return spec.response(wrap)


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize("make", [overhanging_chain, lambda seed: loaded_beam(seed, "span")])
@given(seed=seeds)
def test_agrees_with_the_exact_solver(make, shared, seed):
    spec = make(seed)
    exact, natural = Exact(spec), natural_scales(spec)
    x = np.resize(stations(exact), 4200 if shared else 150)  # large arrays are not copied
    response = one_beam_for_each(spec, x.size, shared)
    for name in DIAGRAMS:
        for side in ("left", "right"):
            want = np.resize(exact.values(name, stations(exact), side), x.size)
            got = getattr(response, name)(x, side)
            assert_within(got, want, 1e-12, exact.peak(name) or natural[name])
    held = np.isin(x, [at for at, k, _ in spec.supports if k])
    assert not response.deflection(x)[held].any()


@given(seeds)
def test_the_moment_is_exactly_zero_at_a_pinned_or_free_end(seed):
    spec = overhanging_chain(seed)
    exact = Exact(spec)
    for end in (0.0, spec.length):
        if exact.values("moment", [end])[0] == 0 and ("Couple" not in str(spec.loads)):
            assert not one_beam_for_each(spec, 4200, True).moment(end).any()


SHAPES = [
    (1000,),
    (2, 500),
    (333, 3),
    (7, 19),
    (70, 2, 2),
    (5, 3, 17),
    (3, 128),
    (2, 3, 2, 3, 2, 5),
]


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@given(seed=seeds)
def test_any_mixture_of_layouts_across_blocks(shape, seed):
    rng = np.random.default_rng(seed)

    def laid_out(low, high, broadcast=True):
        own = [1 if broadcast and rng.random() < 0.3 else n for n in shape]
        order, steps = rng.permutation(len(own)), rng.choice([1, 1, 1, 2, -1], len(own))
        order = order if rng.random() < 0.3 else np.arange(len(own))
        room = [abs(step) * n + rng.integers(2) for step, n in zip(steps, own, strict=True)]
        array = rng.uniform(low, high, [room[axis] for axis in order])
        array = array.astype(rng.choice(["f8", "f8", "f4", ">f8", "i4"]) if broadcast else float)
        view = array.transpose(np.argsort(order))[tuple(slice(None, None, s) for s in steps)]
        return view[tuple(map(slice, own))]

    given = [laid_out(*limits) for limits in ((6, 9), (1, 9), (1, 6), (1, 9), (1, 6))]
    r = bc.Beam.simple(given[0], given[3]).load(bc.Point(given[1], given[2]))
    L, P, a, EI, x = np.broadcast_arrays(*(array.astype(float) for array in given))
    u, v = np.minimum(x, a), L - np.maximum(x, a)
    out = laid_out(0, 1, broadcast=False)[tuple(map(slice, L.shape))]
    want = P * u * v * (L * L - u * u - v * v) / (6 * EI * L)
    np.testing.assert_allclose(r.deflection(given[4]), want, rtol=1e-12)
    np.testing.assert_allclose(r.deflection(given[4], out=out), want, rtol=1e-12)
    peak = np.broadcast_to(r.moment.max().value, L.shape)
    np.testing.assert_allclose(peak, P * a * (L - a) / L, rtol=1e-12)


@pytest.mark.parametrize("spans", [1, 3])
@pytest.mark.parametrize("bad", [0, 127, 128, 700, 999])
def test_a_bad_sample_spoils_itself_alone(spans, bad):
    def moment(EI, x):
        return bc.Beam.continuous([4.0] * spans, EI).load(bc.Uniform(5)).moment(x)

    spoiled = np.arange(1000) == bad
    want = np.where(spoiled, np.nan, 10 if spans == 1 else 6)  # 0.125 and 0.075 w L²
    for name, EI, x in (("EI", 1 - 2.0 * spoiled, 2.0), ("x", np.ones(1000), 2 + 20.0 * spoiled)):
        with pytest.raises(bc.BeamError, match=rf"{name}\[{bad}\]"):
            moment(EI, x)
        with bc.config(invalid="nan"):
            np.testing.assert_allclose(moment(EI, x), want, rtol=1e-14)
