"""Complex steps through envelopes, against central differences and closed forms."""

import numpy as np
import pytest
from reference.compare import assert_within

import beamcore as bc

# A span, a spring, EI, a load, a gap, a stop, a station and a factor.
POINT = np.array([11.0, 0.7, 3.0, 5.0, 2.3, 1.4, 7.1, 1.3])


def results(kind, layout, span, k, EI, load, gap, stop, x, factor):
    middle = bc.Spring(span, k) if layout == "spring" else bc.Pinned(span)
    beam = bc.Beam(
        span + 12,
        EI * bc.Tapered([1, 2]) if layout == "tapered" else EI,
        supports=[bc.Pinned(0), middle, bc.Pinned(span + 9)],
    )
    dead = beam.load(bc.Uniform(k))
    live = {
        "pattern": lambda: bc.patterned(beam, bc.Uniform(load), bc.Point(3, 2 * gap)),
        "lane": lambda: bc.lane_load(beam, load),
        "axles": lambda: bc.moving_load(beam, bc.Vehicle([load, 4, 2], [gap, 1.7])),
        "gap": lambda: bc.moving_load(beam, bc.Vehicle([load, 4], [bc.Between(gap, 6 * gap)])),
        "patch": lambda: bc.moving_load(
            beam, bc.Vehicle([4], [], patches=[(load, 1, 1 + gap)]), start=stop, end=span + 11
        ),
    }[kind]()
    e = bc.envelope([1.1 * dead, dead + factor * live])
    found = [*e.reactions]
    for diagram in (e.shear, e.moment, e.deflection):
        found += diagram(x), diagram.max(), diagram.min(), diagram.max(stop, x).value
    found.append(e.moment.governing(x, "max").shear(x, "left"))
    return [np.array(each) for each in found]


@pytest.mark.parametrize("layout", ["rigid", "spring", "tapered"])
@pytest.mark.parametrize("kind", ["pattern", "lane", "axles", "gap", "patch"])
def test_against_differences(kind, layout):
    direction, step = np.random.default_rng(1).uniform(0.3, 1, len(POINT)), 1e-4
    rates = results(kind, layout, *(POINT + 1j * direction))
    ahead, behind = (results(kind, layout, *(POINT + h * direction)) for h in (step, -step))
    for rate, after, before in zip(rates, ahead, behind, strict=True):
        assert_within(rate.real, (after + before) / 2, 1e-6)
        assert_within(rate.imag, (after - before) / (2 * step), 1e-5, np.abs(after).max())


def test_two_axles_on_simple_spans():
    """The moment is P (L - a/2)² / (2 L), at L/2 - a/4."""
    L, a = np.linspace(10, 20, 9), 2.0
    e = bc.moving_load(bc.Beam.simple(L), bc.Vehicle([3, 3], [a + 1j]))
    for envelope in (e, e + e.beam.load()):
        value, x = envelope.moment.max()
        assert_within(value.imag, -3 * (L - a / 2) / (2 * L), 1e-8)
        assert_within(x.imag, -0.25, 1e-5)


def on_a_pin_at(a):
    return bc.Beam(10, supports=[bc.Pinned(a), bc.Pinned(10)])


def on_a_joint(k):
    return bc.Beam.continuous([5, 5], 1, hinges=[bc.Hinge(5, k)])


def on_a_spring(k_rot):
    return bc.Beam(10, 1, supports=[bc.Pinned(0, k_rot), bc.Pinned(10)])


def either_load(beam):
    return bc.envelope([beam.load(bc.Uniform(1)), beam.load(bc.Uniform(2))])


SIMPLE, AXLES = bc.Beam.simple(10, 1), bc.Vehicle([1, 2], [3])
# A slack spring takes its stiffness times the simple span's movement: w L^3 / (24 EI) at an end.
FROM_ZERO = {
    "pin, lane": (0.5, lambda a: bc.lane_load(on_a_pin_at(a), 1).reactions.max[0]),
    "pin, axles": (-0.03, lambda a: bc.moving_load(on_a_pin_at(a), AXLES).shear.max().value),
    "overhang": (1, lambda a: bc.lane_load(bc.Beam.overhang(10, a), 1).reactions.max[1]),
    "joint, pattern": (-25 / 12, lambda k: bc.patterned(on_a_joint(k), bc.Uniform(1)).moment(2)[1]),
    "joint, lane": (-25 / 12, lambda k: bc.lane_load(on_a_joint(k), 1).moment(2).max),
    "joint, choice": (-125 / 6, lambda k: either_load(on_a_joint(k)).moment(5).min),
    "spring, lane": (125 / 3, lambda k: bc.lane_load(on_a_spring(k), 1).reaction_moments.max[0]),
    "spring, choice": (250 / 3, lambda k: either_load(on_a_spring(k)).reaction_moments.max[0]),
    "station, lane": (5, lambda x: bc.lane_load(SIMPLE, 1).moment(x).max),
    "station, axles": (2.7, lambda x: bc.moving_load(SIMPLE, AXLES).moment(x).max),
    "station, choice": (10, lambda x: either_load(SIMPLE).moment(x).max),
    "far end": (250 / 3, lambda x: either_load(SIMPLE).deflection(10 - x, "left").max),
    "beyond the far end": (-10, lambda x: either_load(SIMPLE).moment(10 + x).max),
}


@pytest.mark.parametrize("name", FROM_ZERO)
def test_where_a_parameter_starts_from_zero(name):
    want, function = FROM_ZERO[name]
    assert_within(function(1j).imag, want, 1e-6)
    assert_within(bc.compile(function).jacobian(np.zeros(9)), want, 1e-6)
