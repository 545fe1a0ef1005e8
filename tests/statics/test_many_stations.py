"""Whole diagrams: stations in order take a loop of their own."""

import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within, natural_scales
from reference.exact import Exact
from reference.methods import DIAGRAMS
from reference.random_beams import loaded_beam, seeds

import beamcore as bc


@pytest.mark.parametrize("spacing", ["even", "on the breaks", "part", "bunched"])
@given(seed=seeds)
def test_stations_in_order_give_what_each_gives_alone(spacing, seed):
    rng, spec = np.random.default_rng(seed), loaded_beam(seed)
    r, L, count = spec.response(float), spec.length, rng.integers(17, 80)
    breaks = [0, L, *(support[0] for support in spec.supports), *spec.hinges]
    breaks += [load[2] for load in spec.loads if load[0] in ("Point", "Couple")]
    x = {
        "even": np.linspace(0, L, count),
        "on the breaks": np.sort(rng.choice(breaks, count) * (1 + rng.choice([0, 2e-16], count))),
        "part": np.linspace(*np.sort(rng.uniform(0, L, 2)), count),
        "bunched": np.sort(np.r_[L * rng.random(count) ** 8, [L] * 20]),
    }[spacing]
    exact = Exact(spec) if spacing == "part" else None
    for name in DIAGRAMS:
        diagram = getattr(r, name)
        scale = max(diagram.absmax().value, 1e-3 * natural_scales(spec)[name])
        for side in ("left", "right"):
            assert_within(diagram(x, side), [diagram(at, side) for at in x], 1e-12, scale)
        if exact:
            assert_within(diagram(x), exact.values(name, x), 1e-11, scale)


@pytest.mark.parametrize("shared", [True, False])
def test_each_beam_of_a_batch_fills_its_own_row_and_no_more(shared):
    L, P, share = np.random.default_rng(0).uniform(0.5, 1, (3, 37, 1))
    x, a = np.linspace(0, 1, 43) * (0.5 if shared else L), (2 * share - 1) * L
    if not shared:
        x[5] = x[5, ::-1]
    P[9] = np.nan
    page = np.full((37, 45), -1.0)
    bc.Beam.simple(L).load(bc.Point(P, a)).moment(x, out=page[:, 1:-1])
    want = P * np.minimum(x, a) * (L - np.maximum(x, a)) / L
    np.testing.assert_allclose(page[:, 1:-1], want, rtol=0, atol=1e-15)
    assert (page[:, [0, -1]] == -1).all()


@pytest.mark.parametrize(("index", "x"), [(0, -1e-9), (99, 6.001)])
def test_a_station_in_order_but_off_the_beam_is_refused(index, x):
    stations = np.linspace(0, 6, 100)
    stations[index] = x
    with pytest.raises(bc.BeamError, match=rf"x\[{index}\]"):
        bc.Beam.simple(6).load(bc.Uniform(1)).moment(stations)
