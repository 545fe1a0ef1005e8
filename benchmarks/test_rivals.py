"""beamcore beside its fastest rivals. Its times include building the beam and checking input."""

from itertools import compress, pairwise, product

import numpy as np
import pycba
import pytest
import rivals
import workloads
from workloads import uniform

import beamcore as bc


def assert_agree(ours, rival, tolerance):
    for got, want in zip(ours(), rival(), strict=True):
        np.testing.assert_allclose(got, want, rtol=0, atol=tolerance * np.abs(want).max())


def keeping(function):
    """With every result kept, each call needs fresh memory."""
    results = []
    return lambda: results.append(function())


@pytest.mark.parametrize("results", ["dropped", "kept"])
def test_one_formula(race, results):
    n = 8_000_000
    inputs = workloads.formula_inputs(n)

    def ours():
        return [workloads.formula(*inputs)]

    def numba():
        return [rivals.point_deflection_numba(*inputs, np.empty(n))]

    def numpy():
        return workloads.formula_in_numpy(*inputs)

    assert_agree(ours, numba, 1e-12)
    if results == "kept":
        race(keeping(ours), {"Numba": keeping(numba)}, count=n, unit="sample", rounds=7)
    else:
        race(ours, {"NumPy": numpy, "Numba": numba}, count=n, unit="sample")


@pytest.mark.parametrize("name", workloads.CASES)
def test_each_case(race, name):
    n = 3_000_000
    params, x, arrays = workloads.case_inputs(name, n)
    stream = {"adding five arrays": lambda: rivals.stream(*arrays, np.empty(n))}
    race(lambda: bc.case(name, **params).deflection(x), stream, count=n, unit="sample", rounds=5)


@pytest.mark.parametrize("results", ["dropped", "kept"])
def test_diagrams(race, results):
    n, L = 40_000, 10.0
    x, columns = np.linspace(0, L, 201), uniform(0.1, 9.9, 6, n)

    def ours():
        w, P1, a1, P2, a2, EI = columns[:, :, None]
        loads = bc.Uniform(w), bc.Point(P1, at=a1), bc.Point(P2, at=a2)
        return [bc.Beam.fixed(L, EI).load(*loads).deflection(x)]

    def numba():
        return [rivals.fixed_diagrams_numba(x, *columns[:5], L, columns[5], np.empty((n, 201)))]

    assert_agree(ours, numba, 1e-12)
    if results == "kept":
        ours, numba = keeping(ours), keeping(numba)
    race(ours, {"Numba": numba}, count=n * 201, unit="station", rounds=7)


def test_exact_peaks(race):
    n = 500_000
    inputs = workloads.peak_inputs(n)

    def numba():
        return rivals.three_span_peaks_numba(*inputs, np.empty(n), np.empty(n))

    assert_agree(lambda: workloads.peaks(*inputs), numba, 1e-11)
    race(lambda: workloads.peaks(*inputs), {"Numba": numba}, count=n, unit="beam")


def test_frequency_roots(race):
    ratio = uniform(0.01, 5, 500_000)

    def ours():
        return [workloads.tip_mass_frequencies(ratio)]

    def numba():
        return [rivals.tip_mass_roots_numba(ratio, np.empty((ratio.size, 3))) ** 2]

    assert_agree(ours, numba, 1e-10)
    race(ours, {"Numba": numba}, count=3 * ratio.size, unit="root")


def test_truck_envelope(race):
    spans, axles, spacings = [30.0, 40.0, 30.0], [35.0, 145.0, 145.0], [4.3, 4.3]
    x = (np.arange(300) + 0.5) / 3

    def ours():
        e = bc.moving_load(bc.Beam.continuous(spans, 1.0), bc.Vehicle(axles, spacings), False)
        return *e.moment(x), *e.shear(x)

    def stepped():
        return rivals.three_span_envelope_numpy(spans, axles, spacings, x, 0.1)

    assert_agree(ours, stepped, 1e-2)  # the rival's steps miss the peaks
    race(ours, {"stepped NumPy": stepped}, calls=10)


def test_patterned_floors(race):
    *spans, dead, live = uniform(4, 9, 5, 20_000)

    def ours():
        beam = bc.Beam.continuous(spans)
        both = beam.load(bc.Uniform(dead)) + bc.patterned(beam, bc.Uniform(live))
        return [both.moment.max().value]

    def each_pattern():
        beam, edges = bc.Beam.continuous(spans), [0, spans[0], spans[0] + spans[1], None]
        loads = [bc.Uniform(live, *ends) for ends in pairwise(edges)]
        chosen = (compress(loads, on) for on in product((0, 1), repeat=3))
        return [np.max([beam.load(bc.Uniform(dead), *c).moment.max().value for c in chosen], 0)]

    assert_agree(ours, each_pattern, 1e-9)
    race(ours, {"all eight patterns": each_pattern}, count=dead.size, unit="beam", rounds=7)


def test_bridges(race):
    spans = uniform(20, 45, 3, 2000)

    def ours():
        beam = bc.Beam.continuous(spans)
        live = 1.33 * bc.moving_load(beam, bc.vehicles.hl93_truck("kN-m")) + bc.lane_load(beam, 9.3)
        return [(beam.load(bc.Uniform(20)) + live).moment.max().value]

    def stepped():
        return [rivals.bridge_peaks_numba(*spans, 20.0, 9.3, np.empty(2000))]

    assert_agree(ours, stepped, 1e-2)  # the rival's steps miss the peaks
    race(ours, {"stepped Numba": stepped}, count=2000, unit="bridge", rounds=7)


def test_one_beam(race):
    def ours():
        return workloads.peaks(6.0, 8.0, 5.0, 6e7, 10e3, 50e3, 2.3, 80e3, 9.7)

    def rival():
        beam = pycba.BeamAnalysis(L=[6, 8, 5], EI=6e7, supports=["pin"] * 4)
        for span in (1, 2, 3):
            beam.add_udl(span, 10e3)
        beam.add_pl(1, 50e3, 2.3)
        beam.add_pl(2, 80e3, 3.7)
        beam.analyze()
        results = beam.beam_results.results
        return np.abs(results.M).max(), np.abs(results.D).max()

    assert_agree(ours, rival, 1e-3)  # the rival samples
    race(ours, {"PyCBA": rival}, calls=100)
