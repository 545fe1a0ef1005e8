"""The types of parameters and results, and of what the runtime is asked to do."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamcore._runtime.derived import Derived
from beamcore._runtime.tuples import quick


class SupportsArray(Protocol):
    """An array of any library: NumPy, pandas, xarray, dask or Pint."""

    def __array__(self) -> Any: ...


_Item: TypeAlias = complex | SupportsFloat | SupportsArray
# A parameter: one number, or a batch of them.
Number: TypeAlias = (
    _Item | Sequence[_Item] | Sequence[Sequence[_Item]] | Sequence[Sequence[Sequence[_Item]]]
)
# A result. One beam gives a NumPy float; labelled, lazy or Pint parameters give their own kind.
Result: TypeAlias = NDArray[np.float64]
# A number as objects hold it: in SI if it had a unit, and perhaps still to be worked out.
Held: TypeAlias = float | complex | SupportsArray | Derived
# The kernels take any imaginary part as infinitesimal; the user's own arithmetic needs a tiny one.
COMPLEX_STEP = 2.0**-130


@quick
class Output(NamedTuple):
    """One result: its SI unit, and the name, size and place of an axis of its own.

    Where the size depends on the numbers, `size` is its upper bound. A lazy result is padded to
    that bound, with NaN or else by repeating its last entry.
    """

    unit: str
    axis: str | None = None
    size: int = 1
    first: bool = False
    repeats: bool = False


@quick
class Task(NamedTuple):
    """A job for one family of kernels, and a guess at its cost in nanoseconds.

    The cost only sets the size of chunks, and whether threads are worth waking.
    """

    family: str
    code: int
    per_number: float = 1.0  # for each sample and each number in the request
    per_sample: float = 0.0
    per_station: float = 0.0
    by_item: bool = False  # the items of the first output can be found apart, like stations
