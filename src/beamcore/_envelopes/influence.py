"""Influence lines. Each is the deflected shape of a unit cut or settlement (Müller-Breslau)."""

from typing import Any, NamedTuple

from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.diagram import Diagram, Side, takes_left
from beamcore._model.layout import NO_FACTOR
from beamcore._model.loads import support_index
from beamcore._model.parts import choice
from beamcore._model.response import QUANTITIES, Response, require_stiffness
from beamcore._runtime.errors import ParameterError
from beamcore._runtime.output import Number, Result
from beamcore._runtime.terms import Symbol, Terms


class Effect(NamedTuple):
    """One quantity at a station, or one support's reaction."""

    beam: Beam
    terms: Terms
    name: str
    where: Any  # x, or the support's index
    side: Side = "right"
    suffix: str = ""  # for positions in labels: " m" where the caller gave quantities

    def of(self, response: Response) -> Result:
        """Its value in a response, whose numbers are among those of `terms`."""
        response = response._replace(_terms=self.terms, _described=response._code)
        if self.name == "reaction":
            return response.reactions[self.where]
        return response._diagram(self.name)(Symbol(self.where, self.terms), self.side)

    def line(self) -> Diagram:
        """Its value under a unit load, as that load's position varies."""
        if self.beam._EI is None:
            require_stiffness(self.beam, self.name)
        terms = Terms(self.terms)
        if self.name == "reaction":
            unit, cause = "N", (codes.SETTLEMENT, 1.0, self.where, 0, 0)
        else:
            quantity, unit = QUANTITIES[self.name]
            terms.on_beam(self.where, self.beam._length, "x")
            cause = (codes.CUT, quantity, takes_left(self.side), self.where, 0)
        code, name = [*self.beam._code, 1, *cause, NO_FACTOR], f"influence on the {self.name}"
        return Diagram._of(self.beam, code, terms, name, codes.DEFLECTION, f"{unit}/N")


def require_beam(beam: object) -> Terms:
    """The terms of a beam that can be loaded."""
    if not isinstance(beam, Beam):
        raise TypeError(f"beam must be a Beam, not {type(beam).__name__}")
    return beam.load()._terms


def influence_line(
    beam: Beam,
    quantity: str,
    at: Number = None,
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
    terms = require_beam(beam)
    choice(quantity, "quantity", ("shear", "moment", "slope", "deflection", "reaction"))
    takes_left(side)
    if quantity == "reaction":
        if support is None or at is not None:
            raise ParameterError("the influence line of a reaction needs support, and no at")
        return Effect(beam, terms, quantity, support_index(support, len(beam._supports))).line()
    if at is None or support is not None:
        raise ParameterError(f"the influence line of the {quantity} needs at, and no support")
    at = terms.position(at, "at")
    terms.on_beam(at, beam._length, "at")
    return Effect(beam, terms, quantity, at, side).line()
