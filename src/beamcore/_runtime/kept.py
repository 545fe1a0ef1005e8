"""Results that an object keeps. The caller may change what it is given without altering them."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from beamcore._runtime.containers import is_labelled, is_lazy, is_quantity
from beamcore._runtime.convert import COPY_LIMIT

T = TypeVar("T")


def own_copy(result: T) -> T:
    """A result that shares no memory with this one."""
    value: Any = result
    if isinstance(value, float):
        return result
    if isinstance(value, np.ndarray) or is_labelled(value) or is_lazy(value):
        result = value.copy()
    elif isinstance(value, tuple):
        kind: Any = type(value)
        result = tuple.__new__(kind, map(own_copy, value))
    elif is_quantity(value):
        result = type(value)(own_copy(value.magnitude), value.units)
    return result


class Kept:
    """A result that is found at once.

    Where a copy would cost about as much as finding it again (`quick`), the first caller gets a
    large array itself. If it is needed after that, it is found once more and kept for good.
    """

    __slots__ = ("_find", "_result", "_spare")

    def __init__(self, find: Callable[[], Any], quick: bool) -> None:
        self._find, self._result = find, find()
        large = quick and type(self._result) is np.ndarray and self._result.size > COPY_LIMIT
        self._spare = []
        if large:
            self._spare, self._result = [self._result], None

    def _lent(self) -> Any:
        """The spare array, or None. It goes in one step, so that two threads cannot both get it."""
        try:
            return self._spare.pop()
        except IndexError:
            return None

    def shared(self) -> Any:
        """The result, for the library to read."""
        if self._result is None:
            spare = self._lent()
            self._result = self._find() if spare is None else spare
        return self._result

    def copy(self) -> Any:
        """The result, for the caller to keep."""
        spare = self._lent()
        return own_copy(self.shared()) if spare is None else spare
