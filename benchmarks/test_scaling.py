"""How the time grows with size, layout and threads. Each rival here is beamcore itself."""

from functools import partial

import numpy as np
import pytest
import workloads
from workloads import on_one_thread, uniform

import beamcore as bc


@pytest.mark.parametrize("power", range(9))
def test_samples(race, power):
    n = 10**power
    x, P, a, L, EI = workloads.formula_inputs(min(n, 10**7))
    P = P[None] if power < 8 else P[:10, None]  # the largest is a broadcast, to spare memory
    ours = partial(workloads.formula, x, P, a, L, EI)
    calls = max(1, min(300, 10**6 // n))
    race(ours, {"one thread": on_one_thread(ours)}, count=n, unit="sample", calls=calls, rounds=5)


@pytest.mark.parametrize(
    "layout", ["strided", "reversed", "float32", "columns", "grid", "short rows"]
)
def test_memory_layout(race, layout):
    n = 2_000_000
    x, P, a, L, _ = packed = workloads.formula_inputs(n)
    inputs = {
        "strided": lambda: [np.repeat(array, 2)[::2] for array in packed],
        "reversed": lambda: [array[::-1] for array in packed],
        "float32": lambda: [array.astype("f4") for array in packed],
        "columns": lambda: np.column_stack(packed).T,
        "grid": lambda: (x[:1000] / 6, P[:2000, None], a[:1000] / 6, L[:2000, None], 3.0),
        "short rows": lambda: (x[:4] / 6, P[: n // 4, None], a[:4] / 6, L[: n // 4, None], 3.0),
    }[layout]()
    rival = {"packed": partial(workloads.formula, *packed)}
    race(partial(workloads.formula, *inputs), rival, count=n, unit="sample", rounds=7)


@pytest.mark.parametrize("work", ["peaks", "roots"])
def test_threads(race, work):
    if work == "peaks":
        ours = partial(workloads.peaks, *workloads.peak_inputs(500_000))
    else:
        ours = partial(workloads.tip_mass_frequencies, uniform(0.01, 5, 500_000))
    race(ours, {"one thread": on_one_thread(ours)}, rounds=9)


def laid_out(layout, n=200_000):
    """The peaks of a kind of beam, and the number of pieces in its diagrams."""
    spans, (w, P, a, b) = list(uniform(4, 9, 5, n)), uniform(0, 1, 4, n)
    count = 5 if layout == "five spans" else 3
    ends = ("fixed", "fixed") if layout in ("fixed ends", "hinges") else ("pinned", "pinned")
    hinges = [spans[0] + 1, spans[0] + spans[1] - 1] if layout == "hinges" else []
    beam = bc.Beam.continuous(spans[:count], 5.0, ends, hinges=hinges)
    length = beam.length
    if layout in ("springs", "soft springs"):
        k = (10 + P) * (1 if layout == "springs" else 1e-4)
        springs = [bc.Spring(support.at, k) for support in beam.supports]
        beam = bc.Beam(length, 5.0, supports=springs)
    if layout == "rotational springs":
        springs = [bc.Spring(support.at, np.inf, 10 + P) for support in beam.supports]
        beam = bc.Beam(length, 5.0, supports=springs)
    loads = [bc.Uniform(w), bc.Point(40 * P, a * length), bc.Point(20, b * length)]
    if layout == "trapezoids":
        loads.append(bc.Linear(w, P, a * length / 2, (1 + b) * length / 2))
    r = beam.load(*loads)
    pieces = count + 2 + len(hinges) + 2 * (layout == "trapezoids")
    return lambda: (r.moment.absmax(), r.deflection.absmax()), n * pieces


@pytest.mark.parametrize(
    "layout",
    [
        "three spans",
        "five spans",
        "fixed ends",
        "trapezoids",
        "springs",
        "soft springs",
        "rotational springs",
        "hinges",
    ],
)
def test_layouts(race, layout):
    ours, pieces = laid_out(layout)
    race(ours, {"three spans": laid_out("three spans")[0]}, count=pieces, unit="piece", rounds=7)


def test_ten_thousand_spans(race):
    def solve(count):
        loads = [bc.Point(10.0, 5.0 * i + 2) for i in range(count)]
        r = bc.Beam.continuous([5.0] * count, 1e4).load(*loads)
        return r.moment.absmax(), r.deflection.absmax()

    race(lambda: solve(10_000), {"1,000 spans": lambda: solve(1000)}, rounds=7)


@pytest.mark.parametrize("ends", ["pinned", "rotary inertia", "springs", "ratios to 1e12"])
def test_modes_of_one_span(race, ends):
    ratio, spread = uniform(0.01, 5, 200_000), 10 ** uniform(-1, 4, 4, 200_000)
    springs = [bc.Spring(0, *spread[:2]), bc.Spring(1, *spread[2:])]
    tips = {"rotary inertia": (ratio, 1, spread[0] / 1e4), "ratios to 1e12": (spread[0] ** 3, 1)}
    if ends in tips:
        beam = bc.Beam.cantilever(1, 1, mass=1, masses=[bc.PointMass(*tips[ends])])
    elif ends == "springs":
        beam = bc.Beam(1, 1, supports=springs, mass=1)
    else:
        beam = bc.Beam.simple(ratio, 1, mass=1)
    rival = {"tip mass": partial(workloads.tip_mass_frequencies, ratio)}
    race(partial(bc.modes, beam, 3), rival, rounds=7)


def test_modes_of_100_000_three_span_beams(race):
    spans = list(uniform(4, 9, 3, 100_000))
    ours = partial(bc.modes, bc.Beam.continuous(spans, 6e7, mass=78.5), 3)
    race(ours, {"one span": partial(workloads.tip_mass_frequencies, spans[0])}, rounds=5)


@pytest.mark.parametrize("spans", [1, 3])
@pytest.mark.parametrize("result", ["effective masses", "shapes at 11 stations"])
def test_shapes_of_50_000_beams(race, spans, result):
    beam = bc.Beam.continuous(list(uniform(4, 9, spans, 50_000)), 6e7, mass=78.5)
    modes, x = bc.modes(beam, 3), np.linspace(0, 4, 11)[:, None]
    ours = partial(modes.mode_shape, x) if "shapes" in result else lambda: modes.effective_mass
    race(ours, {"frequencies": partial(bc.modes, beam, 3)}, rounds=5)


def test_a_truck_on_a_million_spans(race):
    beam = bc.Beam.simple(uniform(5, 50, 1_000_000))
    truck, axle = bc.vehicles.hl93_truck("kN-m"), bc.Vehicle([1], [])
    ours, rival = (bc.moving_load(beam, vehicle).moment.max for vehicle in (truck, axle))
    race(ours, {"one axle": rival}, rounds=5)


def test_a_500_axle_train(race):
    beam, x = bc.Beam.continuous([30, 40, 30]), np.linspace(0, 100, 300)
    trains = (bc.Vehicle(uniform(100, 200, n), uniform(1.5, 9, n - 1)) for n in (500, 50))
    long, short = (partial(bc.moving_load(beam, train).moment, x) for train in trains)
    race(long, {"50 axles": short}, rounds=7)


def test_a_sweep(race):
    def design(L, h, a):
        section = bc.sections.Rectangle(0.1, h)
        r = bc.Beam.simple(L, 11e9 * section.I).load(bc.Uniform(2e3), bc.Point(5e3, at=a * L))
        return {"sag": r.deflection.max().value, "stress": r.bending_stress(section).max().value}

    grid = {"L": uniform(3, 9, 200), "h": uniform(0.2, 0.6, 100), "a": uniform(0, 1, 200)}
    direct = partial(design, *np.ix_(*grid.values()))
    race(partial(bc.sweep, design, grid), {"a direct call": direct}, rounds=5)
