"""Free vibration of a uniform beam with classical ends (Flügge, Table 61.1)."""

from typing import NamedTuple

from beamcore._kernels import codes
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import require_real, run
from beamcore._runtime.errors import BeamError
from beamcore._runtime.settings import whole_number
from beamcore._runtime.types import Held, Number, Output, Result, Task

_SYNONYMS = {"fixed": "clamped", "pinned": "hinged"}
# The fields of `Classical`: quarters, start, phase and rigid modes.
_TABLE: dict[tuple[str, ...], tuple[int, int, int, int]] = {
    ("clamped", "clamped"): (2, -1, 0, 0),
    ("clamped", "hinged"): (1, -1, 0, 0),
    ("clamped", "free"): (-2, -1, 0, 0),
    ("clamped", "guided"): (-1, -1, 0, 0),
    ("hinged", "hinged"): (0, 0, 0, 0),
    ("hinged", "guided"): (-2, 0, 0, 0),
    ("guided", "guided"): (0, 0, 1, 1),
    ("free", "free"): (2, 1, 0, 2),
    ("free", "hinged"): (1, 1, 0, 1),
    ("free", "guided"): (-1, 1, 0, 1),
}


class Classical(NamedTuple):
    """The request for a root or a shape, as in _kernels/vibration/classical.pxi."""

    quarters: int
    start: int
    phase: int
    rigid_modes: int
    mirrored: int
    derivative: int
    n: Held
    xi: Held


def _describe(ends: str) -> tuple[int, int, int, int, int]:
    if not isinstance(ends, str):
        raise TypeError(f'ends must be a string such as "clamped-free", not {type(ends).__name__}')
    pair = tuple(_SYNONYMS.get(end, end) for end in ends.split("-"))
    for mirrored, key in enumerate((pair, pair[::-1])):
        if key in _TABLE:
            return *_TABLE[key], mirrored
    raise BeamError(
        f"unknown ends {ends!r}: join two of clamped (or fixed), hinged (or pinned), guided and "
        f"free. In either order, the known ones are {', '.join(map('-'.join, _TABLE))}"
    )


def _mode_number(n: Number, most: float, context: Context) -> Held:
    number = context.within(n, "n", "", 1.0, most, f"n must be a whole number from 1 to {most:g}")
    require_real(context, "a mode number")
    return number


def frequency_roots(ends: str, n: Number) -> Result:
    """The root λ of elastic mode n = 1, 2, ...; then ω = (λ/L)² √(EI/mass).

    >>> round(float(frequency_roots("clamped-free", 1)), 6)
    1.875104
    """
    context = Context()
    request = Classical(*_describe(ends), 0, _mode_number(n, 2e15, context), 0.0)
    return run(Task("vibration", codes.TABLE_ROOTS), request, context, (Output(""),))[0]


def mode_shape(ends: str, n: Number, xi: Number, derivative: int = 0) -> Result:
    """The shape of elastic mode n at xi = x/L, or its first, second or third derivative by xi.

    The mean square over the span is 1, or 1/2 where the shape is a plain sine or cosine. The
    error grows as n times the rounding of xi, so n is limited to 1e8.

    >>> round(float(mode_shape("clamped-free", 1, 1.0)), 12)
    2.0
    """
    context = Context()
    order = whole_number(derivative, "derivative", least=0, most=3)
    number = _mode_number(n, 1e8, context)
    share = context.take(xi, "xi", "")
    context.require(codes.ON_BEAM, share, 0.0, 1.0, "xi must lie from 0 to 1", "xi")
    request = Classical(*_describe(ends), order, number, share)
    return run(
        Task("vibration", codes.TABLE_SHAPE, per_sample=4.0), request, context, (Output(""),)
    )[0]
