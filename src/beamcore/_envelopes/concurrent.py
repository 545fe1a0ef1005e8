"""The shear that goes with each bound of the moment, and the moment with each of the shear."""

from typing import TYPE_CHECKING, Any

import numpy as np

from beamcore._envelopes.governing import Bound
from beamcore._model.diagram import Side
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import in_si, with_unit
from beamcore._runtime.types import Number, Result

if TYPE_CHECKING:
    from beamcore._envelopes.envelope import Envelope

_BOUNDS: tuple[Bound, ...] = ("min", "max")
_SIDES: tuple[Side, ...] = ("left", "right")


def concurrent_effects(envelope: "Envelope", x: Number, side: Side) -> dict[str, Result]:
    """`shear_at_moment_min`, `shear_at_moment_max`, `moment_at_shear_min`, `moment_at_shear_max`.

    Under an axle the shear has two sides, and the larger in magnitude is given. Where the shear's
    own bounds jump, as at a support, `side` picks it instead.
    """
    context = Context(envelope._context)
    held: Any = context.take(x, "x", "m")
    if context.registry is not None:
        envelope, held = in_si((envelope, held))
    before, after = (np.array(envelope.shear(held, each)) for each in _SIDES)
    jumps = (np.abs(after - before) > 1e-11 * np.abs(after).max(axis=0)).any(axis=0)
    effects = {}
    for bound in _BOUNDS:
        shear = envelope.moment.governing(held, bound, side).shear
        left, right = (shear(held, each) for each in _SIDES)
        larger = np.where(np.abs(left) >= (1 - 1e-12) * np.abs(right), left, right)
        value = np.where(jumps, left if side == "left" else right, larger)
        effects[f"shear_at_moment_{bound}"] = with_unit(value, "N", context)
    for bound in _BOUNDS:
        value = envelope.shear.governing(held, bound, side).moment(held, side)
        effects[f"moment_at_shear_{bound}"] = with_unit(value, "N*m", context)
    return effects
