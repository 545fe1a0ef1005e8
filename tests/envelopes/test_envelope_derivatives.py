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
