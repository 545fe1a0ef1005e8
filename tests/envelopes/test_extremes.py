"""No station and no arrangement exceeds an envelope's extreme, and `governing` reaches it."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from reference import members
from reference.compare import assert_within
from reference.random_beams import loaded_beams, loads, seeds
from reference.spec import Spec
from reference.vehicles import random_trip

import beamcore as bc

NAMES = ("shear", "moment", "slope", "deflection")
SIDES = ("left", "right")


@dataclass(frozen=True)
class MemberSpec(Spec):
    model: dict | None = None

    def beam(self, wrap=float):
        return members.beam(self.model, wrap)


def random_member(seed):
    model = members.random_model(seed)
    EI = model["EI"][0]["scale"] if isinstance(model["EI"], list) else model["EI"]
    supports = tuple((support["x"], 1, 0) for support in model["supports"])
    hinges = tuple(model.get("hinges", ()))
    return MemberSpec(model["length"], supports, ((EI,), ()), hinges=hinges, model=model)


def places(spec):
    return sorted({0, spec.length, *spec.hinges, *(support[0] for support in spec.supports)})


def span_edges(spec):
    return sorted({0, spec.length, *(support[0] for support in spec.supports)})


def every_pattern(beam, edges, w):
    on = np.array(list(product((0, 1), repeat=len(edges) - 1))).T[..., None]
    spans = zip(on, pairwise(edges), strict=True)
    return beam.load(*(bc.Uniform(w * switch, *ends) for switch, ends in spans))


def random_envelope(spec, beam, rng, depth, wrap=float):
    """An envelope, and a function of a name and stations that gives the least and the greatest
    values among some of its arrangements."""

    def among(response):
        def reached(name, x):
            values = getattr(response, name)(x).reshape(-1, len(x))
            return np.array([values.min(axis=0), values.max(axis=0)])

        return reached

    kind, plain = rng.integers(0, 5) if depth == 0 else rng.integers(5, 8), spec.beam()
    if kind == 0:
        loaded = spec.with_loads(*loads(rng, spec, imposed=False))
        return bc.envelope([0.2 * beam.load(*loaded.built_loads(wrap))]), among(
            0.2 * loaded.response()
        )
    if kind == 1:
        w = rng.uniform(-10, 30) / spec.length
        every = every_pattern(plain, span_edges(spec), w)
        return bc.patterned(beam, bc.Uniform(wrap(w))), among(every)
    if kind == 2:
        w, ends = rng.uniform(-10, 30) / spec.length, np.sort(rng.random((2, 200, 1)), axis=0)
        return bc.lane_load(beam, wrap(w)), among(plain.load(bc.Uniform(w, *ends * spec.length)))
    if kind < 5:
        trip = random_trip(rng, spec.length)
        return trip.envelope(beam, wrap), among(trip.trials(plain, places(spec), rng, 300))
    (a, of_a), (b, of_b) = (
        random_envelope(spec, beam, rng, rng.integers(depth), wrap) for _ in range(2)
    )
    factor = rng.uniform(-1, 2)

    def combined(name, x):
        first, second = of_a(name, x), np.sort(factor * of_b(name, x), axis=0)
        if kind == 5:
            return first + second
        second = second + first * (kind == 7)
        return np.array([np.minimum(first[0], second[0]), np.maximum(first[1], second[1])])

    if kind == 5:
        return a + factor * b, combined
    return bc.envelope([a, factor * b + a if kind == 7 else factor * b]), combined


def assert_extremes(envelope, name, length, scale, start=None, end=None):
    diagram, ends = getattr(envelope, name), (start or 0, end or length)
    x = np.linspace(*ends, 601)
    dense = np.concatenate([diagram(x[1:], "left"), diagram(x[:-1], "right")], axis=1)
    found = diagram.min(start, end), diagram.max(start, end)
    for sign, bound, (value, at) in zip((-1, 1), ("min", "max"), found, strict=True):
        assert ends[0] <= at <= ends[1]
        around = at + np.outer([-1, 1], np.geomspace(1e-9, 1e-2, 30)).ravel() * length
        around = around[(around > ends[0]) & (around < ends[1])]
        assert sign * value >= (sign * dense).max() - 1e-10 * scale
        assert sign * value >= (sign * np.array(diagram(around))).max() - 1e-10 * scale
        worst = [getattr(diagram.governing(at, bound, side), name)(at, side) for side in SIDES]
        assert_within(np.abs(np.array(worst) - value).min(), 0, 1e-9, scale)
    assert_within(diagram.absmax(start, end).value, max(-found[0][0], found[1][0]), 1e-10, scale)
    return found


def scale_of(diagram, name, spec):
    """Its peak, unless that is no more than rounding."""
    L, EI = spec.length, max(spec.EI[0])
    natural = {"shear": 1, "moment": L, "slope": L**2 / EI, "deflection": L**3 / EI}[name]
    return max(np.abs(diagram(np.linspace(0, L, 101))).max(), 1e-3 * natural)


def check_a_vehicle_with_a_variable_gap_patches_and_stops(spec, seed):
    rng, beam = np.random.default_rng(seed), spec.beam()
    trip = random_trip(rng, spec.length)
    x = np.array([*places(spec), 0.375 * spec.length, *rng.uniform(0, spec.length, 2)])
    envelope, trials = trip.envelope(beam), trip.trials(beam, x, rng, 3000)
    for name in NAMES:
        diagram = getattr(envelope, name)
        scale, tried = scale_of(diagram, name, spec), getattr(trials, name)
        for side in SIDES:
            values, bounds = tried(x, side), diagram(x, side)
            assert (values >= bounds.min - 1e-10 * scale).all()
            assert (values <= bounds.max + 1e-10 * scale).all()
            for bound, want in zip(("min", "max"), bounds, strict=True):
                worst = diagram.governing(x, bound, side)
                assert_within(getattr(worst, name)(x, side), want, 1e-9, scale)
        low, high = assert_extremes(envelope, name, spec.length, scale)
        assert tried.min().value.min() >= low.value - 1e-10 * scale
        assert tried.max().value.max() <= high.value + 1e-10 * scale
    for name, scale in (("reactions", 10), ("reaction_moments", 10 * spec.length)):
        (low, high), values = getattr(envelope, name), getattr(trials, name)[..., 0]
        assert (values.min(axis=1) >= low - 1e-10 * scale).all()
        assert (values.max(axis=1) <= high + 1e-10 * scale).all()


def check_nested_sums_and_merges(spec, seed):
    rng = np.random.default_rng(seed)
    envelope, reached = random_envelope(spec, spec.beam(), rng, rng.integers(4))
    x = np.linspace(0, spec.length, 65)
    for name in NAMES:
        diagram = getattr(envelope, name)
        scale, (least, greatest) = scale_of(diagram, name, spec), reached(name, x)
        assert (least >= diagram(x).min - 1e-10 * scale).all()
        assert (greatest <= diagram(x).max + 1e-10 * scale).all()
        low, high = assert_extremes(envelope, name, spec.length, scale)
        assert least.min() >= low.value - 1e-10 * scale
        assert greatest.max() <= high.value + 1e-10 * scale
    reactions = envelope.reactions
    for i, bound in product(range(len(spec.supports)), ("min", "max")):
        worst = envelope.governing_reaction(i, bound)
        assert_within(worst.reactions[i], getattr(reactions, bound)[i], 1e-9, 100)


def check_ranges_and_spans(spec, seed):
    rng = np.random.default_rng(seed)
    envelope, _ = random_envelope(spec, spec.beam(), rng, rng.integers(3))
    name, edges = NAMES[rng.integers(4)], span_edges(spec)
    diagram = getattr(envelope, name)
    scale = scale_of(diagram, name, spec)
    assert_extremes(envelope, name, spec.length, scale, *np.sort(rng.random(2)) * spec.length)
    each = [assert_extremes(envelope, name, spec.length, scale, *ends) for ends in pairwise(edges)]
    low, high = np.array(each)[..., 0].T
    assert_within(diagram.min(by_span=True).value, low, 1e-10, scale)
    assert_within(diagram.max(by_span=True).value, high, 1e-10, scale)
    assert_within(diagram.absmax(by_span=True).value, np.maximum(-low, high), 1e-10, scale)


def check_a_batch_agrees_with_one_beam(spec, seed):
    one, many = (
        random_envelope(spec, spec.beam(wrap), np.random.default_rng(seed), seed % 3, wrap)[0]
        for wrap in (float, lambda value: np.full(3, value))
    )
    x = np.linspace(0, spec.length, 19)[:, None]
    for name in NAMES:
        alone, together = getattr(one, name), getattr(many, name)
        scale = scale_of(alone, name, spec)
        assert_within(together(x), alone(x), 1e-10, scale)
        assert_within(together.max().value, alone.max().value, 1e-10, scale)
        least = together.min(by_span=True).value.min(axis=0)
        assert_within(least, alone.min().value, 1e-10, scale)
    assert_within(np.array(many.reactions)[..., -1], one.reactions, 1e-10, 100)


@given(seeds)
def test_patterns_on_rigid_supports_against_every_arrangement(seed):
    """These have a closed form. Each of the batch has its own spans, loads and factors."""
    rng, size = np.random.default_rng(seed), (1, 21)[seed % 4 > 0]
    edges = np.cumsum([np.zeros(size), *rng.uniform(1, 9, (rng.integers(1, 5), size))], axis=0)
    edges, length = [0, *edges[1:]], edges[-1]
    first = int(rng.integers(2)) if len(edges) > 2 else 0
    held = edges[first : len(edges) - (len(edges) > 3 and rng.integers(2))]
    supports = [(bc.Pinned, bc.Fixed)[int(rng.random() < 0.2)](x) for x in held]
    EI = bc.Stepped([1, 3], [0.4 * length]) if seed % 5 == 0 else 1
    beam = bc.Beam(edges[-1], EI, supports=supports)
    w, P, dead, factor = rng.uniform(-1, 3, (4, size))
    at = rng.random(size) * length
    on = np.array(list(product((0, 1), repeat=2 * len(edges) - 2))).T[..., None]
    uniform, point = [], []
    for i, (a, b) in enumerate(pairwise(edges)):
        uniform.append(bc.Uniform(w * on[2 * i], a, b))
        point.append(bc.Point(P * on[2 * i + 1] * ((a <= at) & (at < b)), at))

    def combinations(spread, concentrated):
        standing = beam.load(bc.Uniform(dead), bc.Point(1, 0.3 * length))
        return [1.4 * standing, standing + factor * spread - concentrated, spread]

    patterns = bc.patterned(beam, bc.Uniform(w)), bc.patterned(beam, bc.Point(P, at))
    envelope = bc.envelope(combinations(*patterns))
    every, section = combinations(beam.load(*uniform), beam.load(*point)), bc.sections.Circle(2)
    ranges = {}, {"start": 0.2 * length, "end": 0.7 * length}
    for diagram, sense, where in product(
        (lambda r: r.shear, lambda r: r.moment, lambda r: r.bending_stress(section, "top")),
        ("max", "min", "absmax"),
        ranges,
    ):
        values = [getattr(diagram(r), sense)(**where).value.reshape(-1, size) for r in every]
        want = (np.min if sense == "min" else np.max)(np.concatenate(values), axis=0)
        value, x = getattr(diagram(envelope), sense)(**where)
        assert_within(value, want, 1e-12, 100)
        there = np.concatenate([diagram(envelope)(x, side) for side in SIDES])
        there = np.abs(there) if sense == "absmax" else there
        assert_within(np.abs(there - value).min(axis=0), 0, 1e-12, 100)
    assert_within(envelope.moment.max(at, at).value, envelope.moment(at).max, 1e-12, 100)


each_check = pytest.mark.parametrize(
    "check",
    [
        check_a_vehicle_with_a_variable_gap_patches_and_stops,
        check_nested_sums_and_merges,
        check_ranges_and_spans,
        check_a_batch_agrees_with_one_beam,
    ],
)


@each_check
@given(loaded_beams, seeds)
def test_prismatic_beams(check, spec, seed):
    check(spec, seed)


@each_check
@settings(max_examples=max(settings().max_examples // 8, 1))
@given(seeds.map(random_member), seeds)
def test_members(check, spec, seed):
    check(spec, seed)
