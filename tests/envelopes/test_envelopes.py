"""Envelopes against stepping, enumeration and the handbook's formulas.

The responses used as truth here are themselves held against the exact solver elsewhere.
"""

from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within, natural_scales
from reference.exact import Exact
from reference.random_beams import loaded_beams, seeds

import beamcore as bc

NAMES = ("shear", "moment", "deflection")
BRIDGE = bc.Beam.continuous([30, 40, 30], 1e7)
TRUCK = bc.Vehicle([35, 145, 145], [4.3, 4.3])


def random_vehicle(rng, length):
    count = rng.integers(1, 6)
    gaps = np.where(rng.random(count) < 0.5, rng.integers(0, 5, count) / 8, rng.random(count) / 2)
    trailing = (rng.uniform(-1, 5) / length, gaps[0] * length) if rng.random() < 0.3 else None
    return bc.Vehicle(rng.uniform(-3, 10, count), gaps[1:] * length, trailing)


def stepped(beam, vehicle, heading):
    """The response at many positions, along the first of two axes."""
    length = beam.length
    behind = np.cumsum([0, *vehicle.spacings, vehicle.trailing[1] if vehicle.trailing else 0])
    travelled = np.arange(-1, 128 * (1 + behind[-1] / length) + 2)[:, None] * length / 128
    places = [(travelled - d) if heading > 0 else length - (travelled - d) for d in behind]
    loads = [
        bc.Point(P * ((at >= 0) & (at <= length)), np.clip(at, 0, length))
        for P, at in zip(vehicle.axles, places, strict=False)
    ]
    if vehicle.trailing:
        edge = np.clip(places[-1], 0, length)
        loads.append(bc.Uniform(vehicle.trailing[0], *((0, edge) if heading > 0 else (edge,))))
    return beam.load(*loads)


def some_stations(spec, rng):
    fixed = {0, spec.length, *spec.hinges, *(support[0] for support in spec.supports)}
    return np.array([*fixed, 0.375 * spec.length, *rng.uniform(0, spec.length, 2)])


def assert_reached(envelope, name, x, side, scale):
    diagram = getattr(envelope, name)
    for bound, want in zip(("min", "max"), diagram(x, side), strict=True):
        assert_within(getattr(diagram.governing(x, bound, side), name)(x, side), want, 1e-9, scale)
        one = diagram.governing(x[-1], bound, side)
        assert_within(getattr(one, name)(x[-1], side), want[-1], 1e-9, scale)


@given(loaded_beams, seeds)
def test_no_position_exceeds_a_bound_and_one_reaches_it(spec, seed):
    rng, beam, both = np.random.default_rng(seed), spec.beam(), seed % 2 == 0
    vehicle, x = random_vehicle(rng, spec.length), some_stations(spec, rng)
    envelope = bc.moving_load(beam, vehicle, both)
    trials = [stepped(beam, vehicle, heading) for heading in (1, -1)[: 1 + both]]
    for name, side in product(NAMES, ("left", "right")):
        values = np.concatenate([getattr(r, name)(x, side) for r in trials])
        low, high = getattr(envelope, name)(x, side)
        scale = max(getattr(r, name).absmax().value.max() for r in trials)
        assert (values <= high + 1e-11 * scale).all()
        assert (values >= low - 1e-11 * scale).all()
        assert_reached(envelope, name, x, side, scale)
    reactions = np.concatenate([r.reactions[..., 0] for r in trials], axis=1)
    low, high = envelope.reactions
    assert (reactions.max(axis=1) <= high + 1e-11 * np.abs(reactions).max()).all()
    assert (reactions.min(axis=1) >= low - 1e-11 * np.abs(reactions).max()).all()


@given(loaded_beams, seeds)
def test_the_extreme_over_the_beam(spec, seed):
    rng, beam = np.random.default_rng(seed), spec.beam()
    envelope = bc.moving_load(beam, random_vehicle(rng, spec.length), seed % 2 == 0)
    if seed % 3:
        envelope = envelope + 0.1 * spec.response() + bc.lane_load(beam, rng.uniform(0, 1))
    x = np.linspace(0, spec.length, 4001)
    for diagram in (getattr(envelope, name) for name in NAMES):
        dense = np.array([diagram(x, side) for side in ("left", "right")])
        scale = np.abs(dense).max()
        for sign, (value, at) in ((-1, diagram.min()), (1, diagram.max())):
            around = np.clip(at + np.linspace(-1e-4, 1e-4, 201) * spec.length, 0, spec.length)
            assert sign * value >= (sign * dense).max() - 1e-9 * scale
            assert sign * value >= (sign * np.array(diagram(around))).max() - 1e-9 * scale
            there = [sign * diagram(at, side)[sign > 0] for side in ("left", "right")]
            assert_within(max(there), sign * value, 1e-9, scale)


@given(loaded_beams, seeds)
def test_patterns_equal_the_best_of_all_enumerated(spec, seed):
    rng, beam = np.random.default_rng(seed), spec.beam()
    edges = sorted({0, spec.length, *(support[0] for support in spec.supports)})
    at, start, end = rng.choice([*edges, 0.3 * spec.length]), 0.1 * spec.length, 0.8 * spec.length
    envelope = bc.patterned(beam, bc.Uniform(2), bc.Point(5, at), bc.Linear(start, end, start, end))
    on = np.array(list(product((0, 1), repeat=len(edges) - 1))).T[..., None]
    loads = []
    for switch, (a, b) in zip(on, pairwise(edges), strict=True):
        first, last = np.clip((a, b), start, end)
        loads += [
            bc.Uniform(2 * switch, a, b),
            bc.Linear(first * switch, last * switch, first, last),
        ]
        loads += [bc.Point(5 * switch, at)] * bool(a <= at < b or at == b == spec.length)
    every, x = beam.load(*loads), some_stations(spec, rng)
    for name in NAMES:
        diagram, bounds = getattr(every, name), getattr(envelope, name)
        scale = diagram.absmax().value.max()
        for side in ("left", "right"):
            values = diagram(x, side)
            assert_within(bounds(x, side), (values.min(axis=0), values.max(axis=0)), 1e-11, scale)
            assert_reached(envelope, name, x, side, scale)
        assert_within(bounds.max().value, diagram.max().value.max(), 1e-9, scale)
        assert_within(bounds.min().value, diagram.min().value.min(), 1e-9, scale)
    assert_within(envelope.reactions.max, every.reactions.max(axis=(1, 2)), 1e-11)


@given(loaded_beams, seeds)
def test_a_lane_load_is_on_every_adverse_strip(spec, seed):
    rng, beam, w = np.random.default_rng(seed), spec.beam(), 3 - 5 * (seed % 2)
    envelope, x = bc.lane_load(beam, w), some_stations(spec, rng)
    edges = np.unique([*np.linspace(0, spec.length, 2001), *x])[:, None]
    strips = beam.load(bc.Uniform(w, edges[:-1], edges[1:]))
    for name in NAMES:
        values = getattr(strips, name)(x)
        want = np.minimum(values, 0).sum(axis=0), np.maximum(values, 0).sum(axis=0)
        scale = getattr(strips, name).absmax().value.sum()
        assert_within(getattr(envelope, name)(x), want, 1e-5, scale)
        assert_reached(envelope, name, x, "right", scale)


@given(loaded_beams, seeds)
def test_influence_lines_against_the_exact_solver(spec, seed):
    rng, beam = np.random.default_rng(seed), spec.beam()
    x = some_stations(spec, rng)
    for position in rng.uniform(0, spec.length, 2):
        unit = spec.with_loads(("Point", 1, position))
        exact, natural = Exact(unit), natural_scales(unit)
        for name, side in product((*NAMES, "slope"), ("left", "right")):
            got = bc.influence_line(beam, name, x, side=side)(position)
            assert_within(got, exact.values(name, x, side), 1e-12, exact.peak(name) + natural[name])
        lines = [bc.influence_line(beam, "reaction", support=i) for i in range(len(spec.supports))]
        assert_within([line(position) for line in lines], exact.reactions, 1e-12)


def test_the_reference_crossing():
    e = bc.moving_load(BRIDGE, TRUCK, both_directions=False)
    got = [found.value for d in (e.moment, e.shear) for found in (d.max(), d.min())]
    assert_within(got, [1808.7884, -1137.4692, 307.6026, -288.1855], 5e-5, 1)


@pytest.mark.parametrize(
    ("axles", "spacings", "moment", "x"),
    [
        ([10, 1, 10], [5, 5], 59.0625, 7.5),  # not under the load nearest the resultant
        ([12, 10, 10], [8, 2], 104.25625, 20 - 11.1875),  # not under the heaviest
        ([10, 10], [13], 50, 10),  # one load is off the span, though both fit
        ([10, 10], [0], 100, 10),
        ([10, 10], [500], 50, 10),
    ],
)
def test_where_the_general_rule_fails(axles, spacings, moment, x):
    e = bc.moving_load(bc.Beam.simple(20), bc.Vehicle(axles, spacings))
    assert_within(e.moment.max(), (moment, x), 1e-13)
    assert_within((e + e.beam.load()).moment.max().value, moment, 1e-11)
    assert_within((e + e.beam.load()).moment.max().x, x, 1e-6)


@given(seeds)
def test_the_simple_spans_closed_form_agrees_with_the_search(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 7)
    axles = rng.uniform(-5 * (seed % 3 > 0), 10, (count, 20))
    gaps = rng.integers(0, 9, (count - 1, 20)) * rng.choice([1, 0.731])
    e = bc.moving_load(
        bc.Beam.simple(rng.integers(2, 20, 20)), bc.Vehicle(axles, gaps), seed % 2 > 0
    )
    for name, sense in product(("moment", "shear"), ("max", "min")):
        found, searched = (getattr(getattr(v, name), sense)() for v in (e, e + e.beam.load()))
        assert_within(found.value, searched.value, 1e-9, 100)
        there = getattr(getattr(e, name)(found.x), sense)
        assert_within(there, found.value, 1e-9, 100)


def test_cases_43_to_45():
    L, a = 20.0, np.array([0, 3, 11, 12, 19, 25.0])
    assert_within(bc.case(43, P=8, L=L).moment.max(), (40, 10), 1e-14)
    assert_within(bc.case(43, P=8, L=L).reactions, [[0, 0], [8, 8]], 1e-13)
    equal = bc.case(44, P=8, a=a, L=L)
    moment = np.where(a < (2 - 2**0.5) * L, 8 * (L - a / 2) ** 2 / (2 * L), 40)
    assert_within(equal.moment.max().value, moment, 1e-14)
    assert_within(equal.shear.max().value, 8 * np.maximum(2 - a / L, 1), 1e-13)
    unequal = bc.case("aisc-45", P1=8, P2=5, a=a, L=L)
    x = np.where(a < L * 13 / 5 * (1 - (8 / 13) ** 0.5), (L - 5 * a / 13) / 2, np.nan)
    assert_within(unequal.moment.max().value, np.fmax(13 * x**2 / L, 40), 1e-14)
    assert_within(unequal.moment.max().x, np.fmin(x, 10), 1e-14)
    assert_within(unequal.reactions.max, 8 + 5 * np.maximum(1 - a / L, 0), 1e-13)


def test_a_long_train_against_stepping():
    train, x = bc.Vehicle([100, 120] * 250, ([1.5625, 7.8125] * 250)[:-1]), np.array([12.5, 30, 50])
    values = stepped(BRIDGE, train, 1).moment(x)
    low, high = bc.moving_load(BRIDGE, train, False).moment(x)
    assert_within(high[::2], values.max(axis=0)[::2], 1e-11)  # an axle steps onto these stations
    assert_within(low, values.min(axis=0), 2e-3)
    assert (low <= values.min(axis=0)).all()


def test_a_hundred_spans_are_patterned():
    """With alternate spans loaded, those far from the ends sag by w L²/8 - w L²/24."""
    e = bc.patterned(bc.Beam.continuous([6] * 100), bc.Uniform(2))
    assert_within(e.moment(303).max, 2 * 36 / 12, 1e-12)
    assert_within(e.moment.max().value, (3**0.5 + 9) ** 2 / 1152 * 2 * 36, 1e-9)


def test_envelopes_add_scale_and_merge():
    dead, x = BRIDGE.load(bc.Uniform(8)), np.linspace(0, 100, 21)
    parts = (
        bc.patterned(BRIDGE, bc.Uniform(3)),
        bc.moving_load(BRIDGE, TRUCK),
        bc.lane_load(BRIDGE, 9),
    )
    pattern, truck, lane = (np.array(part.moment(x)) for part in parts)
    total = dead + parts[0] + 1.33 * parts[1] + parts[2]
    want = dead.moment(x) + pattern + 1.33 * truck + lane
    assert_within(total.moment(x), want, 1e-13)
    assert_within(
        (dead - sum(parts) / 2).moment(x),
        dead.moment(x) - (pattern + truck + lane)[::-1] / 2,
        1e-13,
    )
    merged = bc.envelope({"service": total, "heavy": 3 * dead})
    both = np.vstack([want, 3 * dead.moment(x)])
    assert_within(merged.moment(x), (both.min(axis=0), both.max(axis=0)), 1e-13)
    assert_reached(merged, "moment", x, "right", np.abs(both).max())
    assert merged.moment.governing(30, "min").label.startswith("service: spans 1, 2 loaded + first")
    assert merged.moment.governing(30, "max").label.startswith("service: span 3 loaded")


def test_governing_is_nan_where_the_station_is():
    dead, x = BRIDGE.load(bc.Uniform(1)), np.array([20, np.nan])
    kinds = bc.moving_load(BRIDGE, TRUCK), bc.patterned(BRIDGE, bc.Uniform(1))
    for e in (*kinds, bc.lane_load(BRIDGE, 1), bc.envelope([dead, 2 * dead])):
        assert np.isnan(e.moment.governing(x, "max").moment(20)).tolist() == [False, True]
        assert "NaN" in e.moment.governing(np.nan, "max").label


def test_merging_in_a_loop():
    e = bc.envelope([bc.case(1, w=0, L=4)])
    for w in range(1200):
        e = bc.envelope([e, bc.case(1, w=w, L=4)])
    assert_within(e.moment(2), (0, 2 * 1199), 1e-14)


def test_combinations():
    dead, live = bc.case(1, w=10, L=8, EI=1), bc.case(7, P=np.array([1.0, 50.0]), L=8, EI=1)
    e = bc.envelope({"1.4D": 1.4 * dead, "1.2D+1.6L": 1.2 * dead + 1.6 * live})
    assert_within(e.moment.max().value, [112, 96 + 160], 1e-14)
    assert_within(e.shear.absmax().x, 0, 0)
    assert [e[i].moment.governing(4, "max").label for i in (0, 1)] == ["1.4D", "1.2D+1.6L"]
    assert bc.envelope([dead, 2 * dead]).moment.governing(4, "max").label == "combination 1"


def test_a_batch_of_beams_and_vehicles_matches_each_alone():
    spans, rear = np.array([[20.0], [np.nan], [35.0]]), np.array([4.3, 9])
    beam = bc.Beam.continuous([spans, 25], 1)
    e = bc.moving_load(beam, bc.vehicles.hl93_truck("kN-m", rear)) + bc.patterned(
        beam, bc.Uniform(9)
    )
    found = e.moment.absmax()
    assert np.isnan(found).all(axis=0).tolist() == [[False] * 2, [True] * 2, [False] * 2]
    for index in [(0, 1), (2, 0)]:
        assert_within(e[index].moment.absmax(), np.array(found)[:, *index], 1e-10)


@pytest.mark.parametrize(
    ("name", "units", "total", "length"),
    [
        ("hs20", "kip-ft", 72, 28),
        ("hl93_truck", "kip-ft", 72, 28),
        ("hl93_truck", "N-m", 325e3, 8.6),
        ("hl93_tandem", "kip-ft", 50, 4),
        ("hl93_tandem", "kN-m", 220, 1.2),
        ("cooper_e80", "kip-ft", 1136, 104),
        ("cooper_e80", "kN-m", 1136 * 4.4482216152605, 104 * 0.3048),
        ("lm1_tandem", "kN-m", 600, 1.2),
        ("lm71", "kN-m", 1000, 4.8),
    ],
)
def test_design_vehicles(name, units, total, length):
    vehicle = getattr(bc.vehicles, name)(units)
    assert (sum(vehicle.axles), sum(vehicle.spacings)) == pytest.approx((total, length), rel=1e-14)


def test_the_cooper_trains_trailing_load_converts():
    assert bc.vehicles.cooper_e80("kN-m").trailing == pytest.approx((116.75122, 1.524))


@pytest.mark.parametrize(
    ("words", "ask"),
    [
        (r"spacings\[0\] = -1", lambda: bc.Vehicle([1, 2], [-1])),
        ("need 1 spacings", lambda: bc.Vehicle([1, 2], [1, 1])),
        ("empty", lambda: bc.Vehicle([], [])),
        ("gap = -1", lambda: bc.Vehicle([1], [], trailing=(1, -1))),
        ("empty", lambda: bc.envelope({})),
        ("equal beams", lambda: bc.envelope([BRIDGE.load(), bc.case(1, w=1, L=2)])),
        ("equal beams", lambda: bc.lane_load(BRIDGE, 1) + bc.case(43, P=1, L=2)),
        (r"x\[1\] = 101", lambda: bc.moving_load(BRIDGE, TRUCK).moment([1, 101])),
        ("at = 101", lambda: bc.influence_line(BRIDGE, "moment", 101)),
        ("needs support", lambda: bc.influence_line(BRIDGE, "reaction", at=1)),
        ("Settlement", lambda: bc.patterned(BRIDGE, bc.Settlement(1, 0))),
        ("EI is needed", lambda: bc.case(43, P=1, L=2).deflection),
        ("'kip-ft'", lambda: bc.vehicles.hs20("lb-in")),
        ("bound", lambda: bc.lane_load(BRIDGE, 1).shear.governing(1, "worst")),
    ],
)
def test_bad_input(words, ask):
    with pytest.raises(bc.BeamError, match=words):
        ask()


@pytest.mark.parametrize("L", [6.0, np.array([6.0, 6.0])])
def test_a_load_on_the_last_support_belongs_to_the_last_span_that_has_width(L):
    for beam in (bc.Beam(L, supports=[bc.Pinned(0), bc.Pinned(L)]), bc.Beam.overhang(6, L - 6)):
        bounds = bc.patterned(beam, bc.Uniform(2), bc.Couple(6, at=L)).moment(3)
        np.testing.assert_allclose(bounds.min, 0, atol=1e-14)
        np.testing.assert_allclose(bounds.max, 2 * 6**2 / 8 - 6 / 2, rtol=1e-14)


def test_an_influence_line_of_a_reaction_refuses_an_unknown_side():
    with pytest.raises(bc.BeamError, match="side must be one of"):
        bc.influence_line(BRIDGE, "reaction", support=1, side="up")
