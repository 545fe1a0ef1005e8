"""Influence lines. Each is the deflected shape of a unit cut or settlement (Müller-Breslau)."""

from typing import Any, NamedTuple

from beamcore._kernels import codes
from beamcore._model.beam import Beam, Response
from beamcore._model.diagram import Diagram, Side, takes_left
from beamcore._model.layout import beam_record
from beamcore._model.loads import support_index
from beamcore._model.parts import choice
from beamcore._model.records import LoadedBeam, LoadRecord
from beamcore._model.response import QUANTITIES, require_stiffness
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import ParameterError
from beamcore._runtime.types import Number, Result


class Effect(NamedTuple):
    """One quantity at a station, or one support's reaction."""

    beam: Beam
    context: Context
    name: str
    where: Any  # x, or the support's index
    side: Side = "right"
    suffix: str = ""  # for positions in labels: " m" where the caller gave quantities

    def of(self, response: Response) -> Result:
        """Its value in a response, whose numbers are among those of `context`."""
        response = response._replace(_context=self.context, _described=response._record)
        if self.name == "reaction":
            return response.reactions[int(self.where), ...][()]
        return response._diagram(self.name)(Symbol(self.where, self.context), self.side)

    def line(self) -> Diagram:
        """Its value under a unit load, as that load's position varies."""
        if self.beam._EI is None:
            require_stiffness(self.beam, self.name)
        context = Context(self.context)
        if self.name == "reaction":
            unit, cause = "N", LoadRecord(codes.SETTLEMENT, 1.0, support=self.where)
        else:
            quantity, unit = QUANTITIES[self.name]
            context.on_beam(self.where, self.beam._length, "x")
            cause = LoadRecord(
                codes.CUT, start=self.where, quantity=quantity, left=takes_left(self.side)
            )
        loaded, name = (
            LoadedBeam(beam_record(self.beam), [cause], []),
            f"influence on the {self.name}",
        )
        return Diagram._of(self.beam, loaded, context, name, codes.DEFLECTION, f"{unit}/N")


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
    takes_left(side)
    if quantity == "reaction":
        if support is None or at is not None:
            raise ParameterError("the influence line of a reaction needs support, and no at")
        return Effect(beam, context, quantity, support_index(support, len(beam._supports))).line()
    if at is None or support is not None:
        raise ParameterError(f"the influence line of the {quantity} needs at, and no support")
    at = context.position(at, "at")
    context.on_beam(at, beam._length, "at")
    return Effect(beam, context, quantity, at, side).line()
