"""Envelopes whose values follow from hand calculation."""

import pickle
from math import inf

import numpy as np
import pytest
from reference.compare import assert_within

import beamcore as bc

SPAN = bc.Beam.simple(10, 2)
WHEEL = bc.Vehicle([100], [])


def test_a_narrow_peak():
    """Axles at 10.025 (off the tip), 9.975, 6.975 and 6.925 give 2 at x = 6.95."""
    train = bc.Vehicle([-1, 1, 1, -1], [0.05, 3, 0.05])
    assert_within(bc.moving_load(bc.Beam.cantilever(10, 1), train).shear.max().value, 2, 1e-12)


def test_a_merged_envelope_is_no_lower_than_its_parts():
    beam = bc.Beam.simple(20, 1)
    level = beam.load(bc.Point(100, 1), bc.Point(100, 19))
    peak = 45 * (10 - 0.5 * 20 * 5.9 / 45) ** 2 / 20
    truck = bc.moving_load(beam, bc.Vehicle([25, 20], [5.9])) * (100.02 / peak)
    assert_within(bc.envelope([level, truck]).moment.max().value, 100.02, 1e-10)


def test_a_simple_span_never_lifts_under_a_truck():
    truck = bc.moving_load(bc.Beam.simple(78, 1e4), bc.vehicles.hl93_truck("kN-m"))
    assert truck.deflection.min() == (0, 0)


def test_level_stretches():
    """The slope is the same all along an overhang that the vehicle has not reached."""
    beam, patch = bc.Beam.overhang(8, 4, 1), bc.Vehicle([], [], patches=[(3, 0, 8)])
    for envelope in (bc.moving_load(beam, patch), bc.lane_load(beam, 3)):
        assert_within(envelope.slope.min(9, 12), (-3 * 8**3 / 24, 9), 1e-11)
        assert envelope.moment.max(by_span=True).value[1] == 0
    for w in (3, -3):
        lane = bc.lane_load(bc.Beam.cantilever(10, 1), w).moment
        assert_within([lane.min().value, lane.max().value], sorted([0, -50 * w]), 1e-12)
    couple = bc.moving_load(bc.Beam.cantilever(10, 1), bc.Vehicle([-5, 5], [2]), start=0, end=10)
    assert_within(couple.moment.absmax().value, 10, 1e-11)


def test_a_patch():
    tracked = bc.moving_load(
        bc.Beam.simple(20), bc.Vehicle([], [], patches=[(700 / 4.57, 0, 4.57)])
    )
    assert_within(tracked.moment.max(), (3100.125, 10), 1e-10)
    assert_within(tracked.shear.max(), (620.025, 0), 1e-12)


def test_two_trucks_over_a_pier():
    beam = bc.Beam.continuous([150, 150])
    pair = bc.Vehicle([8, 32, 32] * 2, [14, 14, bc.Between(50, inf), 14, 14])
    design = 0.9 * (1.33 * bc.moving_load(beam, pair) + bc.lane_load(beam, 0.64))
    assert_within(design.moment.min(), (-4064.698829, 150), 1e-6, 1)
    worst = design.moment.governing(150, "min")
    places = sorted(load.at for load in worst.loads if isinstance(load, bc.Point))
    assert_within(np.diff(places), [14, 14, 99.80, 14, 14], 0.005, 1)


def test_end_stops():
    crane = bc.moving_load(SPAN, bc.Vehicle([60, 60], [2]), start=0.5, end=9.5)
    assert_within(crane.reactions, [[18, 18], [102, 102]], 1e-13)
    assert_within(crane.moment(5), (90, 240), 1e-13)
    wedged = bc.moving_load(SPAN, bc.Vehicle([60, 30], [4]), False, start=6)
    assert_within(wedged.reactions, [[12, 78], [12, 78]], 1e-13)


@pytest.mark.parametrize("cantilever", [False, True])
def test_a_vehicle_that_only_just_fits_stands_still(cantilever):
    L, gap = np.random.default_rng(0).uniform([[10], [1]], [[30], [9]], (2, 200))
    beam = bc.Beam.cantilever(L, 1) if cantilever else bc.Beam.continuous([L / 2, L / 2], 1)
    for start in (0, L - gap, L / 2 - gap / 2):
        e = bc.moving_load(beam, bc.Vehicle([6, 3], [gap]), False, start, start + gap)
        r = beam.load(bc.Point(3, start), bc.Point(6, start + gap))
        assert_within(e.reactions, r.reactions, 1e-12)
        assert_within(e.moment(start), r.moment(start), 1e-12, 100)
        assert_within(e.moment.absmax().value, r.moment.absmax().value, 1e-10)
        assert_within(e.deflection.max().value, r.deflection.max().value, 1e-10)


def test_the_shear_that_goes_with_the_greatest_moment_has_two_sides():
    for beam in (SPAN, bc.Beam.simple(np.full(5, 10.0))):
        worst = bc.moving_load(beam, WHEEL).moment.governing(3, "max")
        assert_within(worst.shear(3, "left"), 70, 1e-14)
        assert_within(worst.shear(3, "right"), -30, 1e-14)


@pytest.mark.parametrize("name", ["moment", "slope", "deflection"])
def test_the_axle_stays_on_the_tip(name):
    diagram = getattr(bc.moving_load(bc.Beam.cantilever(10, 1), WHEEL), name)
    (axle,) = diagram.governing(5, "min" if name == "moment" else "max").loads
    assert axle.at in (0, 10)


def test_stresses_samples_and_summary():
    wheel, section = bc.moving_load(SPAN, WHEEL), bc.sections.Rectangle(1, 2)
    assert_within(wheel.bending_stress(section).max(), (250 * 1.5, 5), 1e-10)
    assert_within(wheel.bending_stress(section, "top")(5), (-375, 0), 1e-13)
    assert_within(wheel.shear_stress(section).absmax().value, 75, 1e-12)
    x, bounds = (wheel + SPAN.load(bc.Point(10, 4))).shear.sample(3)
    assert_within(x, [0, 4, 4, 5, 10], 1e-15)
    assert_within(bounds, [[6, -34, -44, -54, -104], [106, 66, 56, 46, -4]], 1e-13)
    summary = wheel.summary()
    assert_within(summary.reactions, [[0, 0], [100, 100]], 1e-13)
    assert_within(summary.max_deflection, (100 * 10**3 / 96, 5), 1e-10)


def test_a_wheel_on_a_long_foundation():
    """Hetényi's infinite beam, whose waves have died out 25 radians from the ends."""
    wheel = bc.moving_load(bc.Beam(60, 1, supports=[], foundation=4), WHEEL, start=25, end=35)
    assert_within(wheel.moment.max().value, 25, 1e-10)
    assert_within(wheel.moment.min().value, -25 * np.exp(-np.pi / 2), 1e-10)
    assert_within(wheel.deflection(30), (-12.5 * np.exp(-np.pi), 12.5), 1e-10)
    assert wheel.reactions.max.shape == (0,)


def test_a_wheel_on_a_beam_column():
    wheel = bc.moving_load(bc.Beam.simple(10, 100, axial=-4), WHEEL)
    assert_within(wheel.moment.max(), (100 * np.tan(1) / 0.4, 5), 1e-9)


def test_patterned_self_weight_and_the_stress_in_a_tapered_section():
    section = bc.sections.Rectangle(1, bc.Tapered([1, 2]))
    beam = bc.Beam.continuous([4, 6], section=section, E=5, density=2, masses=[bc.PointMass(3, 7)])
    w = 20 * bc.Tapered([1, 2])
    spans = beam.load(bc.Uniform(w, 0, 4)), beam.load(bc.Uniform(w, 4), bc.Point(30, 7))
    every = [r.bending_stress(z="bottom") for r in (*spans, spans[0] + spans[1])]
    stress = bc.patterned(beam, bc.SelfWeight(10)).bending_stress(z="bottom")
    for bound, pick in (("max", max), ("min", min)):
        value, x = getattr(stress, bound)()
        assert_within(value, pick(getattr(each, bound)().value for each in every), 1e-10)
        assert_within(stress.governing(x, bound).bending_stress(z="bottom")(x), value, 1e-10)


def test_choices_within_choices():
    """A wheel of 4, 8 or 12 at one of three places, and one of 0 or -20 at another."""
    places = [bc.envelope([SPAN.load(bc.Point(P, at)) for P in (4, 8, 12)]) for at in (2, 5, 7)]
    e = 2 * bc.envelope(places) - bc.envelope([SPAN.load(), SPAN.load(bc.Point(20, 8))])
    assert_within(e.moment.max(), (60, 5), 1e-13)
    assert_within(e.moment.min(), (-32 + 8 * 2 * 2 / 10, 8), 1e-13)
    assert_within((e - e).moment.max(), (24 * 2.1 + 20 * 1.4 - 8 * 0.6, 7), 1e-13)


def test_deep_nesting():
    r = bc.Beam.simple(4, 1).load(bc.Uniform(1))
    e = bc.envelope([r])
    for _ in range(3000):
        e = bc.envelope([e + r, r])
    assert_within(pickle.loads(pickle.dumps(e)).moment(2), (2, 6002), 1e-13)
    assert_within(e.moment.max(), (6002, 2), 1e-12)
    assert_within(e.moment.governing(2, "max").moment(2), 6002, 1e-13)


def test_shared_parts_are_counted_once():
    e = bc.envelope([SPAN.load(), SPAN.load(bc.Uniform(8))])
    for _ in range(60):
        e = e + e
    assert_within(e.moment.max(), (100 * 2.0**60, 5), 1e-12)


def test_too_many_parts():
    r = SPAN.load(bc.Uniform(1))
    with pytest.raises(bc.BeamError, match="too many distinct parts"):
        bc.envelope({str(i): r for i in range(100_001)})


def test_a_long_sum_of_responses():
    total = sum(SPAN.load(bc.Point(1, 5)) for _ in range(5000))
    assert len(total.loads) == 5000
    assert_within(total.moment(5), 12500, 1e-13)


@pytest.mark.parametrize(
    ("words", "ask"),
    [
        ("only one spacing", lambda: bc.Vehicle([1] * 3, [bc.Between(1, 2), bc.Between(1, 2)])),
        ("high must not be less than low", lambda: bc.Between(2, 1)),
        ("low = -1", lambda: bc.Between(-1, 1)),
        (r"patches\[0\] end", lambda: bc.Vehicle([], [], patches=[(1, 3, 2)])),
        (r"\(w, start, end\)", lambda: bc.Vehicle([], [], patches=[(1, 3)])),
        ("fit between", lambda: bc.moving_load(SPAN, bc.Vehicle([1, 1], [5]), start=6)),
        ("end = 11", lambda: bc.moving_load(SPAN, WHEEL, end=11)),
        ("endless", lambda: bc.moving_load(SPAN, bc.Vehicle([1], [], (1, 1)), start=0)),
        ("by_span", lambda: bc.lane_load(SPAN, 1).moment.max(1, by_span=True)),
        ("support", lambda: bc.lane_load(SPAN, 1).governing_reaction(2, "max")),
        ("buckl", lambda: bc.lane_load(bc.Beam.simple(1, 1, axial=-10), 1).moment(0.5)),
    ],
)
def test_bad_input(words, ask):
    with pytest.raises(bc.BeamError, match=words):
        ask()
