"""The words for what a kernel refuses."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from beamcore._kernels import codes
from beamcore._runtime.context import Check
from beamcore._runtime.errors import BeamError, UnstableBeamError
from beamcore._runtime.traverse import arrays_in, common_shape

_MECHANISMS = {
    codes.FREE_BODY: "nothing holds it from x = {0} to x = {1}, so it is free to move and rotate",
    codes.FREE_TO_ROTATE: "the part from x = {0} to x = {1} is free to rotate",
    codes.FREE_TO_SLIDE: "the part from x = {0} to x = {1} is free to move vertically",
}
_OTHERS = {
    codes.HINGE_ON_RESTRAINT: "a hinge on a support that resists rotation is ambiguous, because "
    "either side could be the one held: hinges has x = {0}",
    codes.HINGE_ON_HINGE: "two hinges coincide: hinges has x = {0} twice",
    codes.COUPLE_ON_HINGE: "a couple exactly on a hinge is ambiguous: at = {0}; "
    "move it to the side that it acts on",
    codes.OUT_OF_RANGE: "the stiffnesses, masses or loads are too far apart in size to solve",
    codes.NOT_CONVERGED: "the search for a frequency or buckling load did not converge",
    codes.BAD_MODE_NUMBER: "n must be a whole number: n = {0}",
    codes.INERTIA_ON_HINGE: "a rotary inertia exactly on a hinge is ambiguous: at = {0}; "
    "move it to the side that it turns with",
    codes.TOO_MANY_CELLS: "the beam would need more than 100,000 cells: it is too long beside the "
    "waves that its foundation, axial force or frequency gives it",
    codes.TOO_FEW_MODES: "with point masses alone the beam has only {0:.0f} elastic mode(s): "
    "count = {1:.0f}",
    codes.MASSLESS_MECHANISM: "a part of the beam can move freely without moving any mass, so it "
    "has no modes: hold it, or give it mass",
    codes.MEMBER_LENGTH: "with a taper, foundation, axial force or elastic hinge, the length must "
    "be from 1e-9 to 1e9: length = {0}",
}
# What a profile must be along the whole beam.
_LIMITS = {
    codes.EI_LIMIT: "EI must be positive",
    codes.KGA_LIMIT: "kGA must be positive",
    codes.MASS_LIMIT: "mass must not be negative",
    codes.ROTARY_LIMIT: "rotary_inertia must not be negative",
    codes.FOUNDATION_LIMIT: "foundation must not be negative",
    codes.DIMENSION_LIMIT: "each dimension of a section must be positive",
    codes.WALL_LIMIT: "the room that a section leaves for its walls must be positive",
    codes.LEVEL_LIMIT: "the distance from z to the section's outer fibres must not be negative",
}


def locate(shape: tuple[int, ...], station_axis: int, sample: int, station: int) -> list[int]:
    """The index in the whole batch of a sample and station."""
    index = [station] * len(shape)
    for axis in reversed(range(len(shape))):
        if axis != station_axis:
            sample, index[axis] = divmod(sample, shape[axis])
    return index


def _place(subject: object, index: list[int]) -> str:
    """The same index in the arrays of one parameter."""
    shape = common_shape(array.shape for array in arrays_in(subject))
    own = zip(index[len(index) - len(shape) :], shape, strict=True)
    return str([i if size > 1 else 0 for i, size in own]) if shape else ""


def error(
    code: int,
    values: Sequence[float],
    checks: list[Check],
    index: list[int],
    inputs: list[Any],
    x: Any,
) -> BeamError:
    """The exception for a fault at `index`."""
    if code >= 0:
        check = checks[code]
        return check.error(values, [_place(n, index) for n in (check.a, check.b, check.c)])
    if code == codes.OFF_BEAM:
        return BeamError(
            f"x must lie on the beam: x{_place(x, index)} = {values[0]}, length = {values[2]}"
        )
    place = _place(inputs, index)
    where = f" (at index {place})" if place else ""
    if code in _MECHANISMS:
        motion = _MECHANISMS[code].format(*values)
        return UnstableBeamError(f"the beam is a mechanism{where}: {motion}")
    if code == codes.BUCKLED:
        return UnstableBeamError(
            f"the beam buckles{where}: its first buckling factor is {values[0]:.10g}, "
            "and must exceed 1"
        )
    if code in _LIMITS:
        x, least, worst = (f"{value:.9g}" for value in values)
        start = f"reaches 0 at x = {x} and " if x != worst else ""
        return BeamError(
            f"{_LIMITS[code]} along the whole beam, but it {start}is {least} at x = {worst}{where}"
        )
    return BeamError(_OTHERS[code].format(*values) + where)


def mismatch(arrays: list[Any], checks: list[Check]) -> BeamError:
    """The exception for arrays that do not broadcast."""
    names = {id(check.a): check.names[0] for check in reversed(checks)}
    shapes = dict.fromkeys(f"{names.get(id(a)) or 'x'} has shape {np.shape(a)}" for a in arrays)
    return BeamError(f"the arrays do not broadcast together: {', '.join(shapes)}")


def bad_out(out: np.ndarray[Any, Any], shape: tuple[int, ...]) -> BeamError:
    """The exception for an `out` that cannot take the result."""
    if out.shape != shape:
        return BeamError(f"out must have the result's shape {shape}, not {out.shape}")
    return BeamError("out is read-only")
