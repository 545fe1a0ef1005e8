"""The lightest glulam floor beam over three spans that meets a stress and a deflection limit.

The floor is 18 m long. Its two inner supports and the beam's depth are free to choose, and a
concentrated live load may stand anywhere. Units are N and m.
"""

import time

import numpy as np

import beamcore as bc

LENGTH, WIDTH, E, DENSITY = 18.0, 0.14, 11.5e9, 450.0
FLOOR, LIVE, MACHINE = 3e3, 5e3, 15e3  # N/m, N/m and N
ALLOWED_STRESS = 16e6


@bc.compile
def utilisation(left, right, depth, position):
    """Stress and deflection as shares of their limits. It is written for one design."""
    section = bc.sections.Rectangle(WIDTH, depth)
    middle = LENGTH - left - right
    beam = bc.Beam.continuous([left, middle, right], EI=E * section.I)
    dead = beam.load(bc.Uniform(FLOOR + 9.81 * DENSITY * section.A))
    live = beam.load(bc.Uniform(LIVE), bc.Point(MACHINE, at=position))
    stress = (1.2 * dead + 1.6 * live).bending_stress(section).max().value
    sags = (dead + live).deflection.absmax(by_span=True).value
    return {"stress": stress / ALLOWED_STRESS, "sag": np.max(sags / (beam.spans / 360))}


def main():
    """Run the study and print the best design."""
    grid = {
        "left": np.linspace(4.5, 7.0, 26),
        "right": np.linspace(4.5, 7.0, 26),
        "depth": np.linspace(0.3, 0.69, 40),
        "position": np.linspace(0, LENGTH, 64),
    }
    bc.sweep(utilisation, {name: values[:1] for name, values in grid.items()})  # loads xarray
    start = time.perf_counter()
    worst = bc.sweep(utilisation, grid, reduce="max", over="position")
    seconds = time.perf_counter() - start

    governing = np.maximum(worst.stress, worst.sag)
    depth = worst.depth.where((governing <= 1).any(["left", "right"])).min()
    lightest = worst.sel(depth=depth)
    best = lightest.isel(governing.sel(depth=depth).argmin(...))
    beams = np.prod([len(values) for values in grid.values()])
    print(f"{beams:,} three-span beams, four exact peaks each, in {seconds:.2f} s")
    print(f"lightest design: {WIDTH * 1e3:.0f} x {best.depth * 1e3:.0f} mm, ", end="")
    print(f"{DENSITY * WIDTH * best.depth * LENGTH:.0f} kg")
    print(f"  spans {best.left:.1f} + {LENGTH - best.left - best.right:.1f} + {best.right:.1f} m")
    print(f"  stress {best.stress:.0%} of its limit, load at {best.stress_at_position:.2f} m")
    print(f"  deflection {best.sag:.0%} of span/360, load at {best.sag_at_position:.2f} m")
    bc.show_config()


if __name__ == "__main__":
    main()
