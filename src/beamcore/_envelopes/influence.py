"""Influence lines. Each is the deflected shape of a unit cut or settlement (Müller-Breslau)."""

from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.diagram import Diagram, Side, takes_left
from beamcore._model.layout import beam_record
from beamcore._model.loads import support_index
from beamcore._model.parts import choice
from beamcore._model.records import LoadedBeam, LoadRecord
from beamcore._model.response import QUANTITIES, require_stiffness
from beamcore._runtime.context import Context
from beamcore._runtime.errors import ParameterError
from beamcore._runtime.types import Held, Number


def reaction_line(beam: Beam, context: Context, support: int) -> Diagram:
    """A support's upward force, as the position of a unit load varies."""
    cause = LoadRecord(codes.SETTLEMENT, 1.0, support=support)
    return _deflected(beam, context, cause, "reaction", "N")


def station_line(beam: Beam, context: Context, name: str, x: Held, left: int) -> Diagram:
    """A quantity at a station on the beam, as the position of a unit load varies."""
    quantity, unit = QUANTITIES[name]
    cause = LoadRecord(codes.CUT, start=x, quantity=quantity, left=left)
    return _deflected(beam, context, cause, name, unit)


def _deflected(beam: Beam, context: Context, cause: LoadRecord, name: str, unit: str) -> Diagram:
    if beam._EI is None:
        require_stiffness(beam, name)
    loaded, title = LoadedBeam(beam_record(beam), [cause], []), f"influence on the {name}"
    return Diagram._of(beam, loaded, context, title, codes.DEFLECTION, f"{unit}/N")


def require_beam(beam: object) -> Context:
    """The context of a beam that can be loaded."""
    if not isinstance(beam, Beam):
        raise TypeError(f"beam must be a Beam, not {type(beam).__name__}")
    return beam.load()._context


def influence_line(
    beam: Beam,
    quantity: str,
    at: Number | None = None,
    *,
    support: int | None = None,
    side: Side = "right",
) -> Diagram:
    """A quantity at one place, as a `Diagram` over the position of a unit downward load.

    "shear", "moment", "slope" and "deflection" need `at`; "reaction" needs `support`. Where the
    quantity jumps at `at`, as shear does at a support, `side` picks the limit.

    >>> influence_line(Beam.simple(8.0), "moment", at=2.0).max()  # a b / L
    Extremum(value=1.5, x=2.0)
    """
    context = require_beam(beam)
    choice(quantity, "quantity", ("shear", "moment", "slope", "deflection", "reaction"))
    left = takes_left(side)
    if quantity == "reaction":
        if support is None or at is not None:
            raise ParameterError("the influence line of a reaction needs support, and no at")
        return reaction_line(beam, context, support_index(support, len(beam._supports)))
    if at is None or support is not None:
        raise ParameterError(f"the influence line of the {quantity} needs at, and no support")
    at = context.position(at, "at")
    context.on_beam(at, beam._length, "at")
    return station_line(beam, context, quantity, at, left)
