"""Elastic buckling under a beam's axial force."""

from typing import Any

from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.parts import MOST_ITEMS, Batch, brief
from beamcore._model.placing import profile_record
from beamcore._model.records import MemberRecord
from beamcore._model.spectrum import ModeSearch, known_roots, search_member
from beamcore._reports.notebook import roots_html
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import require_real
from beamcore._runtime.errors import BeamError
from beamcore._runtime.kept import Kept
from beamcore._runtime.settings import whole_number
from beamcore._runtime.types import Held, Number, Output, Result


class Buckling:
    """What `buckling` gives: the lowest buckling loads of a beam, along the last axis."""

    __slots__ = ("_beam", "_count", "_factor")
    __iter__ = Batch.__iter__

    def __init__(self, beam: Beam, count: int) -> None:
        self._beam, self._count = beam, count
        self._factor = Kept(lambda: self._search(codes.FREQUENCIES, beam._context, ""), quick=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Buckling, (self._beam, self._count)

    def _search(
        self, code: int, context: Context, unit: str, order: int = 0, x: Held | None = None
    ) -> Result:
        beam = self._beam._record
        if not (beam.member and (beam.member[0].axial.values or beam.member[0].axial.terms)):
            member = beam.member[0] if beam.member else MemberRecord()  # its axial force is 0
            beam = beam._replace(member=[member._replace(axial=profile_record(self._beam._axial))])
        known = [] if x is None else known_roots(self._factor.shared())
        request = ModeSearch(beam, self._count, order, True, known)
        return search_member(code, request, context, Output(unit, "mode", self._count), x)

    @property
    def beam(self) -> Beam:
        """The beam that buckles."""
        return self._beam

    @property
    def factor(self) -> Result:
        """The multiples of `axial` at which it does, ascending; inf if nothing is compressed."""
        factor: Result = self._factor.copy()
        return factor

    def mode_shape(self, x: Number, derivative: int = 0) -> Result:
        """The shapes at x, or their first, second or third derivative. The largest deflection is 1.

        Where one jumps, at a hinge or a support, it is the limit from the right. A factor that
        is infinite, or at which the compression reaches kGA, has a shape of NaN.
        """
        order = whole_number(derivative, "derivative", least=0, most=3)
        context = Context(self._beam._context)
        stations = context.take(x, "x", "m")
        require_real(context, "a mode shape")
        return self._search(codes.SHAPES, context, f"1 / m**{order}", order, stations)

    def __getitem__(self, index: Any) -> "Buckling":
        return Buckling(self._beam[index], self._count)

    def _repr_html_(self) -> str:
        return roots_html(
            "Buckling", self._beam, self._count, lambda *a: Buckling(*a).factor, {"factor": 1.0}
        )

    def __repr__(self) -> str:
        return f"<Buckling of {self._beam!r}: factor = {brief(self._factor.shared())}>"


def buckling(beam: Beam, count: int = 1) -> Buckling:
    """The lowest `count` buckling loads of a beam that has `axial`, as multiples of it.

    >>> buckling(Beam.simple(2.0, EI=4.0, axial=-1.0)).factor  # π² EI / L²
    array([9.8696044])
    """
    if not isinstance(beam, Beam):
        raise TypeError(f"beam must be a Beam, not {type(beam).__name__}")
    count = whole_number(count, "count", least=1, most=MOST_ITEMS)
    if beam._axial is None:
        raise BeamError(
            "buckling needs the beam's axial force: build it with axial=..., which is negative in "
            "compression"
        )
    if beam._EI is None:
        raise BeamError("EI is needed for buckling: give it when the beam is built")
    return Buckling(beam._replace(_context=Context(beam._context)), count)
