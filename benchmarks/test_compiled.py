"""Compiled functions, small calls and derivatives."""

import numpy as np
import pytest
import rivals
import workloads
from numpy.testing import assert_allclose

import beamcore as bc

ONE_BEAM = 6.0, 8.0, 5.0, 6e7, 10e3, 50e3, 2.3, 80e3, 9.7


def cantilever(h):
    at = np.linspace(0, 6, len(h) + 1)[1:-1]
    section = bc.Stepped([bc.sections.Rectangle(0.1, depth) for depth in h], at)
    r = bc.Beam.cantilever(6.0, section=section, E=2e11).load(bc.Point(5e3, at=6.0))
    return [r.deflection.max().value, r.bending_stress().max().value]


def cantilever_by_hand(h):
    arms = np.linspace(6, 0, h.shape[-1] + 1)
    sag = np.sum(5e3 * -np.diff(arms**3) / 3 / (2e11 * 0.1 * h**3 / 12), axis=-1)
    return sag, np.max(5e3 * arms[:-1] / (0.1 * h**2 / 6), axis=-1)


def test_a_case_on_100_samples(race):
    x, P, a, L, EI = inputs = workloads.formula_inputs(100)

    def numpy():
        u, v = np.minimum(x, a), L - np.maximum(x, a)
        return P * u * v * (L * L - u * u - v * v) / (6 * EI * L)

    assert_allclose(workloads.formula(*inputs), numpy(), rtol=1e-9)
    race(lambda: workloads.formula(*inputs), {"NumPy": numpy}, calls=300)


def test_compiled_peaks(race):
    n, compiled = 500_000, bc.compile(workloads.peaks)
    inputs = workloads.peak_inputs(n)
    others = {
        "Numba": lambda: rivals.three_span_peaks_numba(*inputs, np.empty(n), np.empty(n)),
        "uncompiled": lambda: workloads.peaks(*inputs),
    }
    assert_allclose(compiled(*inputs), others["Numba"](), rtol=1e-9)
    race(lambda: compiled(*inputs), others, count=n, unit="beam")


def test_compiled_peaks_of_one_beam(race):
    compiled = bc.compile(workloads.peaks)
    others = {
        "Numba": lambda: rivals.three_span_peaks_one(*ONE_BEAM),
        "uncompiled": lambda: workloads.peaks(*ONE_BEAM),
    }
    assert_allclose(compiled(*ONE_BEAM), others["Numba"](), rtol=1e-11)
    race(lambda: compiled(*ONE_BEAM), others, calls=1000)


def test_a_jacobian_by_20_depths(race):
    h, steps = np.linspace(0.3, 0.2, 20), 1e-30j * np.eye(20)
    compiled = bc.compile(cantilever, vectors={"h": 20})

    def numpy():
        return np.imag(cantilever_by_hand(h + steps)) * 1e30

    assert_allclose(compiled.jacobian(h), numpy(), rtol=1e-9, atol=1e-6)
    race(lambda: compiled.jacobian(h), {"its formula in NumPy": numpy}, calls=100)


def test_a_batch_with_one_derivative(race):
    L = workloads.uniform(4, 9, 200_000)

    def sag(L):
        beam = bc.Beam.continuous([L, 8.0, L], 6e4)
        return beam.load(bc.Uniform(3.0), bc.Point(5.0, at=2.0)).deflection.absmax().value

    race(lambda: bc.sensitivities(sag, {"L": L}, check=False), {"the value alone": lambda: sag(L)})


@pytest.mark.parametrize("steps", [100, 1000])
def test_compiling(race, steps):
    def compiling(count):
        return lambda: bc.compile(cantilever, vectors={"h": count})

    race(compiling(steps), {"a tenth of the steps": compiling(steps // 10)}, rounds=3)
