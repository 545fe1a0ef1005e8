"""Objects that hold numbers, and one way to visit or replace all that they hold."""

import math
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from beamcore._kernels import codes
from beamcore._runtime.borrow import require_unchanged
from beamcore._runtime.containers import is_labelled, is_lazy, outranks_pint
from beamcore._runtime.context import Check, Context
from beamcore._runtime.derived import Derived
from beamcore._runtime.errors import BeamError

T = TypeVar("T")
R = TypeVar("R", bound="Immutable")


class Immutable:
    """An immutable object whose numbers are in private slots, beside their context."""

    __slots__ = ("_context",)
    _slots: ClassVar[tuple[str, ...]]  # of the class and its bases
    _not_copied: ClassVar[tuple[str, ...]] = ()
    _context: Context

    def __init_subclass__(cls) -> None:
        names = (name for base in cls.__mro__[::-1] for name in vars(base).get("__slots__", ()))
        cls._slots = tuple(name for name in names if name not in cls._not_copied)
        if hasattr(cls, "__rmul__"):
            outranks_pint(cls)

    def __reduce__(self) -> tuple[Any, ...]:
        values = [getattr(self, name) for name in self._slots]
        for value in values:  # a copy would hide the change
            for number in value if type(value) is tuple else (value,):
                require_unchanged(number)
        return _rebuild, (type(self), values)

    def _replace(self, **changes: Any) -> Self:
        kind = type(self)
        return _rebuild(kind, [changes.get(name, getattr(self, name)) for name in kind._slots])


def _rebuild(kind: type[R], values: Iterable[Any]) -> R:
    made = object.__new__(kind)
    for name, value in zip(kind._slots, values, strict=True):
        setattr(made, name, value)
    return made


def context_of(thing: Immutable) -> Context:
    """Its context, which must be copied before anything is added to it."""
    return thing._context


class Placeholder:
    """Stands for an array while a computation travels without it."""

    def __init__(self, index: int) -> None:
        self.index = index


def _is_array(item: object) -> bool:
    return isinstance(item, np.ndarray | Placeholder) or is_labelled(item) or is_lazy(item)


_ATOMS = {float, int, bool, complex, str, type(None)}


def transform(
    subject: T, change: Callable[[Any], Any], amend: Callable[[Context], None] | None = None
) -> T:
    """A copy with `change` applied to each array, and `amend` to each copy of a context.

    What was one object stays one object.
    """
    done: dict[int, Any] = {}

    def visit(item: Any) -> Any:
        if type(item) in _ATOMS:
            return item
        if id(item) not in done:
            done[id(item)] = copy(item)
        return done[id(item)]

    def copy(item: Any) -> Any:
        if type(item) is list:
            return list(map(visit, item))
        if isinstance(item, tuple):
            return tuple.__new__(type(item), map(visit, item))
        if isinstance(item, Immutable):
            return _rebuild(type(item), [visit(getattr(item, n)) for n in item._slots])
        if isinstance(item, Derived):
            return Derived(item.op, visit(item.a), visit(item.b))
        if isinstance(item, Check):
            return Check(
                item.op, visit(item.a), visit(item.b), visit(item.c), item.rule, item.names
            )
        if isinstance(item, Context):
            context = Context(item)
            context.lenient = item.lenient
            context.checks = dict.fromkeys(map(visit, item.checks))
            if amend:
                amend(context)
            return context
        return change(item) if _is_array(item) else item

    return visit(subject)  # type: ignore[no-any-return]


def _contents(subject: object) -> dict[int, Any]:
    """Everything that an object holds, by identity."""
    found: dict[int, Any] = {}
    waiting = [subject]
    while waiting:
        item: Any = waiting.pop()
        if id(item) in found:
            continue
        found[id(item)] = item
        if type(item) in _ATOMS:
            continue
        if isinstance(item, list | tuple):
            waiting += item[::-1]
        elif isinstance(item, Immutable):
            waiting += [getattr(item, name) for name in item._slots[::-1]]
        elif isinstance(item, Derived):
            waiting += item.b, item.a
        elif isinstance(item, Check):
            waiting += item.c, item.b, item.a
        elif isinstance(item, Context):
            waiting += reversed(item.checks)
    return found


def _arrays_among(items: Iterable[Any]) -> list[Any]:
    return [item for item in items if type(item) not in _ATOMS and _is_array(item)]


def arrays_in(subject: object) -> list[Any]:
    """Every array that an object holds, once each."""
    return _arrays_among(_contents(subject).values())


def detached(*parts: R) -> tuple[R, ...]:
    """Parts of a beam in the context of their own numbers alone, so that they can go on another.

    Otherwise they would take along the batch shape and the bad samples of the beam that they were
    on. Parts that hold nothing else are returned as they are.
    """
    held = dict.fromkeys(part._context for part in parts)
    if not any(context.checks or context.dual or context.foreign for context in held):
        return parts
    own = _contents([getattr(p, name) for p in parts for name in p._slots if name != "_context"])
    arrays = _arrays_among(own.values())
    checks = {
        check: None
        for context in held
        for check in context.checks
        if check.op == codes.WITHIN and id(check.a) in own and not arrays_in((check.b, check.c))
    }
    dual = complex in map(type, own.values()) or any(map(np.iscomplexobj, arrays))
    foreign = any(type(array) is not np.ndarray for array in arrays)
    context = Context(*held)
    if (len(checks), dual, foreign) == (len(context.checks), context.dual, context.foreign):
        return parts
    context.checks, context.dual, context.foreign = checks, dual, foreign
    context.labels = context.labels if arrays else ()
    context.lenient = any(each.lenient for each in held)
    return tuple(part._replace(_context=context) for part in parts)


def common_shape(shapes: Iterable[tuple[int, ...]]) -> tuple[int, ...]:
    """NumPy's broadcasting rule, for any number of axes."""
    shapes = list(dict.fromkeys(shapes))
    ndim = max(map(len, shapes), default=0)
    columns = zip(*[(1,) * (ndim - len(shape)) + shape for shape in shapes], strict=True)
    # dask gives NaN for a length that it does not know yet.
    sizes: list[set[Any]] = [{n if n == n else math.nan for n in axis} - {1} for axis in columns]
    if any(len(found - {math.nan}) > 1 for found in sizes):
        raise BeamError(f"the arrays do not broadcast: shapes {', '.join(map(str, shapes))}")
    return tuple(max(found - {math.nan} or found, default=1) for found in sizes)
