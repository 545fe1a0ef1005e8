"""What the model's objects share: read-only attributes, a `repr`, and lists along the beam."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping, Set
from itertools import islice
from types import FunctionType
from typing import Any, ClassVar, Self, TypeVar, overload

import numpy as np

from beamcore._runtime.containers import column_names, standard
from beamcore._runtime.context import Context
from beamcore._runtime.convert import COPY_LIMIT, is_labelled, is_quantity
from beamcore._runtime.derived import Derived
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.errors import BeamError
from beamcore._runtime.foreign import batch_shape, pick
from beamcore._runtime.tracing import may_be_traced
from beamcore._runtime.traverse import Immutable
from beamcore._runtime.types import Held, Number, Result

C = TypeVar("C", bound=type)
MOST_ITEMS = 100_000
COINCIDENT = 8 * sys.float_info.epsilon  # positions this close, as a share of the length, are one


class Field:
    """A read-only attribute that shows the number held in the slot of the same name."""

    def __init__(self, unit: str) -> None:
        self.unit = unit

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, part: None, owner: type) -> Self: ...
    @overload
    def __get__(self, part: Immutable, owner: type) -> Result: ...
    def __get__(self, part: Immutable | None, owner: type) -> Any:
        if part is None:
            return self
        return exposed(getattr(part, f"_{self.name}"), part._context, self.unit)

    def __set__(self, part: Immutable, value: object) -> None:
        raise AttributeError(f"{self.name} is read-only: build a new {type(part).__name__}")


class Part(Immutable):
    """An object whose `repr` is the call that makes it."""

    __slots__ = ()
    _positional: ClassVar[tuple[str, ...]] = ()
    _keywords: ClassVar[tuple[str, ...]] = ()  # left out where None, zero or empty
    _named: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        shown = [self._brief(name) for name in self._positional]
        shown += [f"{name}={self._brief(name)}" for name in self._named]
        for name in self._keywords:
            held = getattr(self, f"_{name}")
            if held is not None and (type(held) not in (float, tuple) or held):
                shown.append(f"{name}={self._brief(name)}")
        return f"{type(self).__name__}({', '.join(shown)})"

    def _brief(self, name: str) -> str:
        """An attribute, without working out a large batch that is only held as arithmetic."""
        held = getattr(self, f"_{name}", None)
        items = held if type(held) is tuple else (held,)
        shapes = [batch_shape(item) for item in items[:8] if type(item) is Derived]
        largest = max(shapes, key=math.prod, default=())
        if math.prod(largest) <= COPY_LIMIT:
            return brief(getattr(self, name))
        if type(held) is tuple:
            return f"<{len(held)} arrays of shape {largest}>"
        return f"<array of shape {largest}>"


class Batch(Immutable):
    """An object that may stand for many samples."""

    __slots__ = ()
    __iter__: ClassVar[None] = None  # indexing alone would make one beam look like an empty list

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape to which its parameters broadcast."""
        return batch_shape(self)

    def __getitem__(self, index: Any) -> Self:
        return pick(self, index)  # type: ignore[no-any-return]


class Scalable(Batch, ABC):
    """An object that a number or an array multiplies."""

    __slots__ = ()
    # So that `array * thing` and `series * thing` come here.
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    @abstractmethod
    def _scaled(self, factor: Held, context: Context) -> Self: ...

    def __mul__(self, factor: Number) -> Self:
        context = Context()
        return self._scaled(context.finite(factor, "factor", ""), context)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> Self:
        context = Context()
        return self._scaled(context.inverse(divisor, "divisor"), context)

    def __neg__(self) -> Self:
        return self._scaled(-1.0, Context())


def under_its_own_name(kind: C) -> C:
    """Make Python's errors about arguments name this class, and not the private one above it."""
    for name, method in vars(kind.__mro__[1]).items():
        if isinstance(method, FunctionType) and name not in vars(kind):
            own = FunctionType(method.__code__, method.__globals__, closure=method.__closure__)
            own.__defaults__, own.__kwdefaults__ = method.__defaults__, method.__kwdefaults__
            own.__annotations__ = method.__annotations__
            own.__qualname__ = f"{kind.__name__}.{name}"
            setattr(kind, name, own)
    return kind


def brief(value: Any) -> str:
    """A value in a few characters."""
    if isinstance(value, tuple):
        more = [f"... {len(value) - 6} more"] if len(value) > 8 else []
        return f"[{', '.join([*map(brief, value[: 6 if more else 8]), *more])}]"
    if is_quantity(value):
        return f"{brief(value.magnitude)} {value.units:~}"
    if isinstance(value, np.generic):
        return repr(value.item())
    if isinstance(value, Immutable) or not hasattr(value, "shape"):
        return repr(value)
    if is_labelled(value):
        return f"<array over {', '.join(map(str, value.dims))}>"
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.size <= 4:
        return repr(value.tolist())
    return f"<array of shape {value.shape}>"


def listed(values: Any, name: str) -> list[Any]:
    """The items of a plural parameter."""
    if type(values) not in (list, tuple):
        if column_names(values) is not None:
            raise TypeError(
                f"{name} must be a list, not a table: write [table[c] for c in table.columns] if "
                "each column is one item, or table.to_numpy() if each row is"
            )
        if not may_be_traced(values):
            values = standard(values, name)
        if isinstance(values, str | bytes | Mapping | Set | Immutable) or not np.iterable(values):
            raise TypeError(f"{name} must be a list, not {type(values).__name__}")
        values = list(islice(values, MOST_ITEMS + 1))
    require_few(len(values), name)
    return list(values)


def require_few(count: int, name: str) -> None:
    """Refuse a description that is beyond the library's limit."""
    if count > MOST_ITEMS:
        raise BeamError(f"too many {name}: the limit is {MOST_ITEMS:,}")


def choice(value: Any, name: str, allowed: tuple[str, ...]) -> int:
    """Which of some words a parameter is."""
    if isinstance(value, str) and value in allowed:
        return allowed.index(value)
    kind = BeamError if isinstance(value, str) else TypeError
    raise kind(f"{name} must be one of {', '.join(map(repr, allowed))}: {name} = {value!r}")
