"""Free vibration of any beam."""

import math
from typing import Any

import numpy as np

from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.parts import MOST_ITEMS, Batch, brief
from beamcore._model.spectrum import Vibration, is_quick, known_roots, vibrate
from beamcore._reports.notebook import roots_html
from beamcore._runtime.context import Context
from beamcore._runtime.convert import COPY_LIMIT, is_labelled, is_lazy, is_quantity
from beamcore._runtime.dispatch import require_real
from beamcore._runtime.errors import BeamError
from beamcore._runtime.kept import Kept
from beamcore._runtime.settings import whole_number
from beamcore._runtime.types import Number, Output, Result


class Modes:
    """What `modes` gives: the lowest elastic modes of a beam, along the last axis."""

    __slots__ = ("_beam", "_count", "_omega")
    __iter__ = Batch.__iter__

    def __init__(self, beam: Beam, count: int) -> None:
        self._beam, self._count = beam, count
        request, output = Vibration(beam._record, count), self._output("rad/s")
        self._omega = Kept(
            lambda: vibrate(codes.FREQUENCIES, request, beam._context, output),
            quick=is_quick(beam._record),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Modes, (self._beam, self._count)

    def _output(self, unit: str) -> Output:
        return Output(unit, "mode", self._count)

    def _shape_request(self, derivative: int = 0) -> Vibration:
        known = known_roots(self._omega.shared())
        return Vibration(self._beam._record, self._count, derivative, known)

    @property
    def beam(self) -> Beam:
        """The beam that vibrates."""
        return self._beam

    @property
    def omega(self) -> Result:
        """The circular frequencies, ascending."""
        omega: Result = self._omega.copy()
        return omega

    @property
    def hz(self) -> Result:
        """The frequencies in cycles per unit time."""
        registry = self._beam._context.registry
        cycles: Result = self._omega.shared() / math.tau
        return cycles if registry is None else cycles * registry.Quantity(1.0, "Hz*s/rad")

    @property
    def effective_mass(self) -> Result:
        """The mass that each mode moves when the supports shake vertically together."""
        root = self.participation
        return root * root

    @property
    def participation(self) -> Result:
        """The integral of the mass times each shape. Its square is the effective mass."""
        context = self._beam._context
        require_real(context, "a participation or an effective mass")
        return vibrate(codes.PARTICIPATION, self._shape_request(), context, self._output("kg**0.5"))

    @property
    def rigid_body_count(self) -> Result:
        """How many modes of zero frequency were left out. It holds floats only if NaN is there."""
        beam = self._beam
        count: Any = vibrate(codes.RIGID_MODES, Vibration(beam._record), beam._context, Output(""))
        data = count.data if is_labelled(count) else count
        data = (data.magnitude if is_quantity(data) else data).real
        if not is_lazy(data) and not np.isnan(data).any():
            data = data.astype(int)
        whole: Result = count.copy(data=data) if is_labelled(count) else data
        return whole

    def mode_shape(self, x: Number, derivative: int = 0) -> Result:
        """The mass-normalised shapes at x, or their first, second or third derivative.

        Where one jumps, at a hinge or a support, it is the limit from the right.
        """
        order = whole_number(derivative, "derivative", least=0, most=3)
        context = Context(self._beam._context)
        stations = context.take(x, "x", "m")
        require_real(context, "a mode shape")
        output = self._output(f"kg**-0.5 / m**{order}")
        return vibrate(codes.SHAPES, self._shape_request(order), context, output, stations)

    def __getitem__(self, index: Any) -> "Modes":
        return Modes(self._beam[index], self._count)

    def _repr_html_(self) -> str:
        columns = {"hz": 1 / math.tau, "omega": 1.0}
        return roots_html("Modes", self._beam, self._count, lambda *a: Modes(*a).omega, columns)

    def __repr__(self) -> str:
        shape = (*self._beam.shape, self._count)
        hz = brief(self.hz) if math.prod(shape) <= COPY_LIMIT else f"<array of shape {shape}>"
        return f"<{self._count} Modes of {self._beam!r}: hz = {hz}>"


def modes(beam: Beam, count: int) -> Modes:
    """The lowest `count` elastic modes of a beam that has `mass`. It may be a mechanism.

    >>> modes(Beam.simple(math.pi, EI=1.0, mass=1.0), 3).omega  # (n π / L)² √(EI / mass)
    array([1., 4., 9.])
    """
    if not isinstance(beam, Beam):
        raise TypeError(f"beam must be a Beam, not {type(beam).__name__}")
    count = whole_number(count, "count", least=1, most=MOST_ITEMS)
    if beam._mass is None:
        raise BeamError(
            "modes needs the beam's mass per length: build it with mass=..., which may be 0"
        )
    if beam._EI is None:
        raise BeamError("EI is needed for the modes: give it when the beam is built")
    return Modes(beam._replace(_context=Context(beam._context)), count)
