"""Tables along a beam, and figures, are of one beam."""

from typing import TypeVar

from beamcore._runtime.dispatch import in_si, require_real
from beamcore._runtime.errors import BeamError
from beamcore._runtime.foreign import batch_shape, pick
from beamcore._runtime.tracing import require_values
from beamcore._runtime.traverse import Immutable, context_of

T = TypeVar("T", bound=Immutable)


def one_beam(thing: T, what: str, advice: str) -> T:
    """A copy that holds bare SI numbers. `advice` says how to pick one, with {} for an index."""
    require_values(context_of(thing), what)
    require_real(context_of(thing), what)
    shape = batch_shape(thing)
    if shape:
        how = advice.format(", ".join("0" * len(shape)))
        raise BeamError(f"{what} is of one beam, not a batch of shape {shape}. To pick one: {how}")
    picked = pick(thing, ())
    if context_of(picked).foreign:
        raise TypeError(f"{what} cannot take lazy arrays: compute the inputs first")
    plain: T = in_si(picked)
    return plain
