"""Random beams against the exact solver, and against the laws that every solution obeys."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import random_beams
from reference.compare import DIAGRAMS, assert_exact, assert_within, batch, natural_scales, stations
from reference.exact import Exact
from reference.random_beams import loaded_beam, loaded_beams, seeds

import beamcore as bc

wraps = st.sampled_from([float, batch])


@pytest.mark.parametrize("kind", ["span", "chain", "any"])
@given(seed=seeds, wrap=wraps)
def test_agrees_with_the_exact_solver(kind, seed, wrap):
    assert_exact(loaded_beam(seed, kind), wrap)


@given(seeds)
def test_lanes_with_different_layouts_do_not_disturb_each_other(seed):
    rng = np.random.default_rng(seed)
    size, length = 37, 8.0

    def anywhere(low=0, high=8):
        grid = rng.integers(low, high + 1, size)
        return np.where(rng.random(size) < 0.5, grid, rng.uniform(low, high, size))

    stretch, heated = np.sort([[anywhere(), anywhere()] for _ in range(2)], axis=1)
    numbers = [anywhere(0, 2), anywhere(3, 5), anywhere(6, 8), anywhere(), anywhere(), *stretch]
    numbers += [*heated, rng.uniform(2.1, 5.9, size), rng.choice([0, 0.5, inf], size)]

    def spec_of(a, b, c, step, at, start, end, hot, cold, hinge, k):
        supports = (a, inf, inf), (b, k, 0), (c, inf, 0)
        loads = ("Point", 3, at), ("Linear", 1, 4, start, end), ("Curvature", 2, hot, cold)
        EI = (2.0, 1.0), (step,)
        return random_beams.Spec(length, supports, EI, hinges=(hinge,), loads=loads)

    a, b, c, *_, hinge, k = numbers
    spec = spec_of(*numbers)
    supports = [bc.Fixed(a), bc.Spring(b, k), bc.Pinned(c)]
    beam = bc.Beam(length, bc.Stepped(*spec.EI), supports=supports, hinges=[hinge])
    response = beam.load(*spec.built_loads(np.asarray))
    summary, x = response.summary(), np.arange(17) / 2
    deflections = response.deflection(x[:, None])
    for i in rng.choice(size, 4):
        exact = Exact(spec_of(*(float(number[i]) for number in numbers)))
        assert_within(summary.reactions[:, i], exact.reactions, 1e-12, 10)
        assert_within(deflections[:, i], exact.values("deflection", x), 1e-12, 100)
        got = summary.min_moment.value[i], summary.max_moment.value[i]
        assert_within(got, exact.extremes("moment"), 1e-12, 10)


@given(loaded_beams)
def test_equilibrium(spec):
    force = moment = 0.0
    for kind, *args in spec.loads:
        if kind == "Point":
            force, moment = force + args[0], moment + args[0] * args[1]
        elif kind == "Couple":
            moment += args[0]
        elif kind in ("Uniform", "Linear"):
            w0, w1, a, b = args[0], *args[-3:]
            force += (w0 + w1) * (b - a) / 2
            moment += (b - a) * (w0 * (2 * a + b) + w1 * (a + 2 * b)) / 6
    r, x = spec.response(), [support[0] for support in spec.supports]
    scale = natural_scales(spec)["shear"] + np.abs(r.reactions).max()
    assert_within(r.reactions.sum(), force, 1e-12, scale)
    assert_within(r.reactions @ x + r.reaction_moments.sum(), moment, 1e-12, scale * spec.length)


@given(loaded_beams)
def test_reciprocity(spec):
    x = np.linspace(0, spec.length, 13)
    flexibility = spec.beam().load(bc.Point(1, x[:, None])).deflection(x)
    assert_within(flexibility, flexibility.T, 1e-12)


@given(loaded_beams, wraps)
def test_mirror_symmetry(spec, wrap):
    exact, mirrored = Exact(spec), spec.response(wrap).mirror()
    x, natural = stations(exact), natural_scales(spec)
    for name in DIAGRAMS:
        sign = -1 if name in ("shear", "slope", "rotation") else 1
        got = sign * getattr(mirrored, name)(spec.length - x[:, None], "left").T
        assert_within(got, exact.values(name, x), 1e-12, exact.peak(name) or natural[name])
    assert mirrored.mirror().beam == spec.beam(wrap)


@given(loaded_beams)
def test_superposition(spec):
    parts = [spec.with_loads(load).response() for load in spec.loads]
    total, exact = sum(3 * part - part / 0.5 for part in parts), Exact(spec)
    x, scale = stations(exact), natural_scales(spec)["moment"] + exact.peak("moment")
    assert_within(total.moment(x), exact.values("moment", x), 1e-12, scale)


@given(loaded_beams)
def test_deflection_is_exactly_zero_at_rigid_supports(spec):
    spec = spec.with_loads(*(load for load in spec.loads if load[0] != "Settlement"))
    for wrap in (float, batch):
        for x in (x for x, k, _ in spec.supports if k == inf):
            for side in ("left", "right"):
                assert not spec.response(wrap).deflection(x, side).any()
                assert not spec.response(wrap).deflection(np.full((20, 1), x), side).any()


@given(seeds, wraps)
def test_only_mechanisms_are_refused(seed, wrap):
    spec = random_beams.layout(np.random.default_rng(seed), "any")
    spec = replace(spec, supports=spec.supports[: 1 + seed % 4]).with_loads(("Point", 1, 0))
    if random_beams.is_stable(spec):
        assert np.isfinite(spec.response(wrap).reactions).all()
    else:
        with pytest.raises(bc.UnstableBeamError, match="free to"):
            spec.response(wrap).moment.max()


@given(loaded_beams, wraps)
def test_loads_on_hinges_supports_and_tips(spec, wrap):
    places = {0, spec.length, *spec.hinges, *(support[0] for support in spec.supports)}
    points = [("Point", 1.0 + i, x) for i, x in enumerate(sorted(places))]
    couples = [("Couple", 2.0, x) for x in sorted(places - set(spec.hinges))]
    assert_exact(spec.with_loads(*points), wrap)
    assert_exact(spec.with_loads(*points, *couples), wrap)


@given(loaded_beams, seeds, wraps)
def test_positions_a_few_ulps_apart_coincide(spec, seed, wrap):
    rng, exact = np.random.default_rng(seed), Exact(spec)

    def nudged(value):
        is_position = value in exact.x[1:]
        return wrap(value + is_position * rng.uniform(-3e-16, 3e-16) * spec.length)

    response, x, natural = spec.response(nudged), stations(exact), natural_scales(spec)
    for name in DIAGRAMS:
        diagram, scale = getattr(response, name), max(exact.peak(name), natural[name])
        for side in ("left", "right"):
            assert_within(diagram(x[:, None], side).T, exact.values(name, x, side), 1e-12, scale)
        got = np.transpose([diagram.min().value, diagram.max().value])
        assert_within(got, exact.extremes(name), 1e-12, scale)


@given(loaded_beams, wraps)
def test_an_extreme_is_the_leftmost_of_its_ties(spec, wrap):
    exact, response = Exact(spec), spec.response(wrap)
    for name in ("shear", "moment", "slope"):
        x, values = exact.candidates(name).T
        for sign, found in (
            (1, getattr(response, name).max()),
            (-1, getattr(response, name).min()),
        ):
            ties = sign * values >= (sign * values).max() - 1e-14 * np.abs(values).max()
            if values.any():
                assert np.all(found.x <= x[ties][0] + 1e-4 * spec.length)


@given(loaded_beams, seeds)
def test_extremes_over_a_range(spec, seed):
    start, end = np.sort(np.random.default_rng(seed).uniform(0, spec.length, 2))
    exact, response = Exact(spec), spec.response()
    for name in ("moment", "deflection"):
        x, values = exact.candidates(name).T
        inside = [*values[(start < x) & (x < end)], *exact.values(name, [start, end])]
        diagram, scale = getattr(response, name), exact.peak(name) or natural_scales(spec)[name]
        got = diagram.min(start, end).value, diagram.max(start, end).value
        assert_within(got, (min(inside), max(inside)), 1e-12, scale)


@given(loaded_beams, wraps)
def test_zeros(spec, wrap):
    exact, response = Exact(spec), spec.response(wrap)
    for name in ("shear", "moment", "slope", "deflection"):
        x, values = exact.candidates(name).T
        clear = np.abs(values) > 1e-12 * np.abs(values).max()
        x, signs = x[clear], np.sign(values[clear])
        changes = np.flatnonzero(np.diff(signs))
        zeros = np.atleast_2d(getattr(response, name).zeros())[-1]
        assert len(zeros) == len(changes)
        for zero, i in zip(zeros, changes, strict=True):
            assert x[i] - 1e-12 * spec.length <= zero <= x[i + 1] + 1e-12 * spec.length
            if np.abs(np.array(exact.x, float) - zero).min() > 1e-12 * spec.length:
                assert_within(exact.value(name, zero), 0, 1e-11, exact.peak(name))


@given(loaded_beams)
def test_sample_and_ppoly(spec):
    exact, response = Exact(spec), spec.response()
    for name in ("shear", "moment", "deflection"):
        diagram, scale = getattr(response, name), exact.peak(name) or natural_scales(spec)[name]
        x, values = diagram.sample(11)
        sides = ["left" if repeats else "right" for repeats in [*(np.diff(x) < 1e-13), False]]
        nearest = [min(exact.x, key=lambda edge, one=one: abs(edge - one)) for one in x]
        x = np.where(np.abs(x - np.array(nearest, float)) < 1e-13, nearest, x)
        assert_within(values, list(map(exact.value, [name] * len(x), x, sides)), 1e-12, scale)
        for edge in exact.x:
            jump = abs(exact.value(name, edge) - exact.value(name, edge, "left"))
            assert jump < 1e-9 * scale or np.count_nonzero(x == edge) == 2
        x = stations(exact)
        assert_within(diagram.to_ppoly()(x), exact.values(name, x), 1e-12, scale)
