"""Which side spans suit a three-span bridge under the whole of HL-93? Units are kip and ft."""

import time
from math import inf

import numpy as np

import beamcore as bc

IMPACT, LANE = 1.33, 0.64
TRUCK = bc.vehicles.hl93_truck("kip-ft", rear_spacing=bc.Between(14, 30))
TANDEM = bc.vehicles.hl93_tandem("kip-ft")
TWO_TRUCKS = bc.Vehicle([8, 32, 32] * 2, [14, 14, bc.Between(50, inf), 14, 14])


def live_load_effects(side, main):
    """The greatest sagging and hogging moments and pier reaction, for one lane."""
    bridge = bc.Beam.continuous([side, main, side])
    lane = bc.lane_load(bridge, LANE)
    vehicles = {"truck": bc.moving_load(bridge, TRUCK), "tandem": bc.moving_load(bridge, TANDEM)}
    one = IMPACT * bc.envelope(vehicles) + lane
    # The pair of trucks counts only for hogging over the piers, and for their reactions.
    piers = bc.envelope([one, 0.9 * (IMPACT * bc.moving_load(bridge, TWO_TRUCKS) + lane)])
    return one.moment.max().value, -piers.moment(side).min, piers.reactions.max[1]


def main():
    """Run the study and print the best proportion for a few lengths."""
    lengths, ratios = np.linspace(150, 600, 46)[:, None], np.linspace(0.5, 1.2, 71)
    middle = lengths / (1 + 2 * ratios)
    start = time.perf_counter()
    sagging, hogging, reaction = live_load_effects(ratios * middle, middle)
    print(f"{middle.size:,} bridges in {time.perf_counter() - start:.2f} s")
    print("length  side/main  sagging  hogging  pier reaction")
    best = np.maximum(sagging, hogging).argmin(axis=1)
    for i, j in list(enumerate(best))[::9]:
        effects = f"{sagging[i, j]:8.0f} {hogging[i, j]:8.0f} {reaction[i, j]:14.1f}"
        print(f"{lengths[i, 0]:6.0f} {ratios[j]:10.2f} {effects}")


if __name__ == "__main__":
    main()
