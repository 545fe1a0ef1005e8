"""Design vehicles, as nominal axle loads for one lane or track.

`units` is "kip-ft", "kN-m" or "N-m", and has no default. The figures were checked against
published summaries and other programs' output, not against the standards themselves: see
docs/envelopes.md, and confirm them in the edition that governs your work.
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from beamcore._envelopes.vehicle import Between, Vehicle
from beamcore._model.parts import choice
from beamcore._runtime.types import Number

__all__ = ["cooper_e80", "hl93_tandem", "hl93_truck", "hs20", "lm1_tandem", "lm71"]

Units: TypeAlias = Literal["kip-ft", "kN-m", "N-m"]
_IN_NEWTONS_AND_METRES = {"kip-ft": (4448.2216152605, 0.3048), "kN-m": (1e3, 1), "N-m": (1, 1)}


def _vehicle(
    units: Units,
    defined_in: Units,
    axles: Sequence[float],
    spacings: Sequence[float],
    rear_spacing: Number | Between | None = None,
    trailing: tuple[float, float] | None = None,
) -> Vehicle:
    choice(units, "units", tuple(_IN_NEWTONS_AND_METRES))
    pairs = zip(_IN_NEWTONS_AND_METRES[defined_in], _IN_NEWTONS_AND_METRES[units], strict=True)
    force, length = (have / want for have, want in pairs)
    gaps: list[Number | Between] = [gap * length for gap in spacings]
    if rear_spacing is not None:
        gaps[-1] = rear_spacing
    behind = trailing and (trailing[0] * force / length, trailing[1] * length)
    return Vehicle([P * force for P in axles], gaps, behind)


def hs20(units: Units, rear_spacing: Number | Between | None = None) -> Vehicle:
    """The AASHTO HS20-44 truck: 8, 32 and 32 kip, 14 ft apart.

    The standard lets the rear spacing vary from 14 to 30 ft. Give it in `units`, or as
    `Between(14, 30)` for the worst; by default it is the shortest. Left out: impact, the
    alternative lane loading, and all load and distribution factors.
    """
    return _vehicle(units, "kip-ft", [8, 32, 32], [14, 14], rear_spacing)


def hl93_truck(units: Units, rear_spacing: Number | Between | None = None) -> Vehicle:
    """The AASHTO HL-93 design truck: 8, 32 and 32 kip, 14 ft apart.

    In metric units it has the metric edition's rounded figures: 35, 145 and 145 kN, 4.3 m apart.
    The rear spacing varies from 14 to 30 ft (4.3 to 9 m). Give it in `units`, or as a `Between`
    for the worst; by default it is the shortest. Left out: the dynamic allowance, the lane load,
    the two-truck case for hogging, and all load, presence and distribution factors.
    """
    if units == "kip-ft":
        return hs20(units, rear_spacing)
    return _vehicle(units, "kN-m", [35, 145, 145], [4.3, 4.3], rear_spacing)


def hl93_tandem(units: Units) -> Vehicle:
    """The AASHTO HL-93 design tandem: two axles of 25 kip, 4 ft apart.

    In metric units it has the metric edition's rounded figures: 110 kN, 1.2 m apart. Left out:
    the dynamic allowance, the lane load, and all load, presence and distribution factors.
    """
    if units == "kip-ft":
        return _vehicle(units, units, [25, 25], [4])
    return _vehicle(units, "kN-m", [110, 110], [1.2])


def cooper_e80(units: Units) -> Vehicle:
    """The AREMA Cooper E80 train: two locomotives, 18 axles, then 8 kip/ft from 5 ft behind.

    The loads are for a track; halve them for a rail. Left out: impact, the alternate four-axle
    load, and all load factors.
    """
    axles, spacings = [40, 80, 80, 80, 80, 52, 52, 52, 52], [8, 5, 5, 5, 9, 5, 6, 5]
    return _vehicle(units, "kip-ft", axles * 2, [*spacings, 8, *spacings], trailing=(8, 5))


def lm1_tandem(units: Units) -> Vehicle:
    """The tandem of EN 1991-2 Load Model 1 in lane 1: two axles of 300 kN, 1.2 m apart.

    Left out: the lane's uniform load, the lighter tandems of other lanes, and the adjustment and
    partial factors. No impact factor is applied.
    """
    return _vehicle(units, "kN-m", [300, 300], [1.2])


def lm71(units: Units) -> Vehicle:
    """The axles of EN 1991-2 Load Model 71: four of 250 kN, 1.6 m apart.

    Left out: the uniform load of 80 kN/m on either side of them, and the classification, dynamic
    (impact) and partial factors.
    """
    return _vehicle(units, "kN-m", [250] * 4, [1.6] * 3)
