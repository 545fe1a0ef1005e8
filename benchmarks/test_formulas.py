"""The handbooks' formulas beside the speed of memory, NumPy and the general solver."""

import numpy as np
import pytest
import rivals
import workloads
from workloads import uniform

import beamcore as bc
from beamcore._kernels import codes
from beamcore._runtime.settings import METHODS

N = 1_000_000
SECTION = bc.sections.Rectangle(0.1, 0.3)


def by_general_solver(run):
    def general():
        outer = METHODS.set(codes.SLOPE_DEFLECTION)
        try:
            return run()
        finally:
            METHODS.reset(outer)

    return general


def worked_example_1(L, w, P, EI):
    return bc.case(19, w=w, L=L, EI=EI) + bc.case(21, P=P, b=0.75 * L, L=L, EI=EI)


def worked_example_2(L, w, P, EI):
    a = L / 2
    tip = bc.case(26, P=P, a=a, L=L, EI=EI)
    return tip + tip.beam.load(bc.Uniform(w, 0, a))


BEAMS = {
    "case 1": lambda L, w, P, EI: bc.case(1, w=w, L=L, EI=EI),
    "case 1 by hand": lambda L, w, P, EI: bc.Beam.simple(L, EI).load(bc.Uniform(w)),
    "case 39": lambda L, w, P, EI: bc.case(39, w=w, L=L, EI=EI),
    "worked example 1": worked_example_1,
    "worked example 2": worked_example_2,
}
RESULTS = {
    "shear": lambda r, x: r.shear(x),
    "moment": lambda r, x: r.moment(x),
    "slope": lambda r, x: r.slope(x),
    "deflection": lambda r, x: r.deflection(x),
    "peak stress": lambda r, x: r.bending_stress(SECTION).max(),
    "peak deflection": lambda r, x: r.deflection.absmax(),
    "reactions": lambda r, x: r.reactions,
    "summary": lambda r, x: r.summary(),
}


@pytest.mark.parametrize("result", RESULTS)
@pytest.mark.parametrize("beam", BEAMS)
def test_fixed_proportions(race, beam, result):
    L, *others = uniform(2, 12, 4, N)
    x, r = L * uniform(0, 1, N), BEAMS[beam](L, *others)

    def ours():
        return RESULTS[result](1 * r if result in ("reactions", "summary") else r, x)

    race(ours, {"the general solver": by_general_solver(ours)}, count=N, unit="beam", rounds=3)


@pytest.mark.parametrize("result", ["moment", "deflection"])
@pytest.mark.parametrize("name", workloads.CASES)
def test_peak_of_each_case(race, name, result):
    params, _, arrays = workloads.case_inputs(name, 3 * N)

    def ours():
        return getattr(bc.case(name, **params), result).absmax()

    stream = {"adding five arrays": lambda: rivals.stream(*arrays, np.empty(3 * N))}
    race(ours, stream, count=3 * N, unit="beam", rounds=3)


def test_one_line_of_numpy_for_a_peak_moment(race):
    L, w = uniform(2, 12, 2, 3 * N)
    race(lambda: bc.case(1, w=w, L=L).moment.max(), {"NumPy": lambda: w * L * L / 8})


def test_one_line_of_numpy_for_a_frequency(race):
    L, EI, mass = uniform(2, 12, 3, 3 * N)
    race(
        lambda: bc.modes(bc.Beam.cantilever(L, EI, mass=mass), 1).omega,
        {"NumPy": lambda: 1.8751040687119612**2 / (L * L) * np.sqrt(EI / mass)},
    )


@pytest.mark.parametrize("count", [100, N])
def test_a_ufunc(race, count):
    inputs, ufunc = workloads.formula_inputs(count), bc.formulas.simple_point_deflection
    numpy = {"NumPy": lambda: workloads.formula_in_numpy(*inputs)}
    race(lambda: ufunc(*inputs), numpy, count=count, unit="sample", calls=1 + 30_000 // count)
