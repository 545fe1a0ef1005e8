"""The lightest steel cantilever of 20 steps under stress, deflection and frequency limits.

The design function is compiled, and SciPy takes its exact Jacobian. Units are N and m, except that
the optimiser works in decimetres, where the depths are near one.
"""

import time

import numpy as np
from scipy.optimize import minimize

import beamcore as bc

STEPS, LENGTH, WIDTH, E, DENSITY = 20, 2.0, 0.04, 210e9, 7850.0
EDGES = np.linspace(0, LENGTH, STEPS + 1)
TIP_LOAD, TIP_MASS = 10e3, 60.0
ALLOWED_STRESS, ALLOWED_SAG, LEAST_HZ = 160e6, 0.016, 16.0
KG_PER_DECIMETRE = DENSITY * WIDTH * np.diff(EDGES) / 10


@bc.compile(vectors={"decimetres": STEPS})
def margins(decimetres):
    """Positive where a limit is met. Each step has its own stress limit, so none has a kink."""
    sections = [bc.sections.Rectangle(WIDTH, depth) for depth in decimetres / 10]
    beam = bc.Beam.cantilever(
        LENGTH,
        section=bc.Stepped(sections, at=EDGES[1:-1]),
        E=E,
        density=DENSITY,
        masses=[bc.PointMass(TIP_MASS, at=LENGTH)],
    )
    response = beam.load(bc.Point(TIP_LOAD, at=LENGTH))
    stress = response.bending_stress()(EDGES[:-1])  # each step's greatest is at its start
    sag, hz = response.deflection.max().value, bc.modes(beam, 1).hz[0]
    return [*(1 - stress / ALLOWED_STRESS), 1 - sag / ALLOWED_SAG, hz / LEAST_HZ - 1]


def timed(function, seconds):
    """The function, which also adds the time of each call to a list."""

    def call(decimetres):
        start = time.perf_counter()
        result = function(decimetres)
        seconds.append(time.perf_counter() - start)
        return result

    return call


def optimise(seconds):
    """SciPy's result. The time of each call of `margins` is added to `seconds`."""
    limits = {"fun": timed(margins, seconds), "jac": timed(margins.jacobian, seconds)}
    return minimize(
        lambda decimetres: KG_PER_DECIMETRE @ decimetres / 10,
        x0=np.full(STEPS, 2.0),
        jac=lambda _: KG_PER_DECIMETRE / 10,
        method="SLSQP",
        bounds=[(0.3, 3.0)] * STEPS,
        constraints={"type": "ineq", **limits},
        tol=1e-9,
    )


def main():
    """Optimise, and print the result."""
    seconds = []
    best = optimise(seconds)
    *stress, sag, hz = margins(best.x).round(3) + 0
    print(best.message)
    print(f"{len(seconds)} evaluations and Jacobians in {sum(seconds):.3f} s")
    print(f"{KG_PER_DECIMETRE @ best.x:.1f} kg, with depths of {np.round(100 * best.x)} mm")
    print(f"least margins: stress {min(stress)}, deflection {sag}, frequency {hz}")


if __name__ == "__main__":
    main()
