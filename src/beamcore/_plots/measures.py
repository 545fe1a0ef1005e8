"""A beam's numbers as a figure shows them. What comes in is one beam, in SI or in bare numbers."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamcore._model.beam import Beam
from beamcore._model.loads import Couple
from beamcore._model.placing import profile_record
from beamcore._model.records import ProfileRecord
from beamcore._reports.text import short
from beamcore._reports.units import Unit
from beamcore._runtime.context import Context

Array: TypeAlias = NDArray[Any]
STATIONS = 401


class Trace(NamedTuple):
    """Something along the beam. A jump is two values at one x."""

    x: Array
    values: Array

    @property
    def varies(self) -> bool:
        """Whether it does so by more than rounding."""
        return bool(np.ptp(self.values) > 1e-9 * np.abs(self.values).max())


def trace_of(value: Any, length: float) -> Trace:
    """A held number, a profile or the record of one, which the kernels evaluate."""
    record = value if isinstance(value, ProfileRecord) else profile_record(value)
    one = Beam.cantilever(length).load(Couple(-1, length)).moment
    varies = record.at or record.terms
    return Trace(
        *map(np.asarray, one._times(record, Context(), "", "").sample(STATIONS if varies else 2))
    )


def shown(value: Any, unit: Unit) -> str:
    """A number with its unit."""
    return unit.after(short(value / unit.size))


def shown_range(low: Any, high: Any, unit: Unit) -> str:
    """Two numbers with their unit, or one if they look alike."""
    first, last = short(low / unit.size), short(high / unit.size)
    return unit.after(first if first == last else f"{first} to {last}")


def without_rounding(values: Any, size: float | None = None) -> Array:
    """With 0 for what is nothing beside `size`, by default the largest of them."""
    sizes = np.abs(values)
    return np.where(sizes > 1e-9 * (sizes.max(initial=0) if size is None else size), values, 0.0)
