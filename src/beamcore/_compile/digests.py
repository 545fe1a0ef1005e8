"""Tells equal requests apart from others, in time that is linear in what is new in them."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from beamcore._compile.placeholders import Traced
from beamcore._runtime.context import Check, Context
from beamcore._runtime.derived import Derived


class Digest(NamedTuple):
    """Equal things have the same `key`."""

    key: int
    parameters: int = 0  # one bit for each on which it depends
    solves: int = 0  # in the longest chain of them that leads to it
    has_arrays: bool = False
    may_be_nan: bool = False


class Digests:
    """`origins` has the parameters and the solves of each node."""

    def __init__(self, origins: list[tuple[int, int]]) -> None:
        self.size = 0  # of all that was new
        self._origins = origins
        self._by_value: dict[Hashable, Digest] = {}
        self._by_identity: dict[int, Digest] = {}
        self._contexts: dict[Hashable, tuple[Context, Digest]] = {}
        self._kept: list[object] = []  # so that no other object takes an identity

    def of(self, item: Any) -> Digest:
        """Of a number, a record, a list or a check."""
        found = self._by_identity.get(id(item))
        if found is None:
            found = self._by_identity[id(item)] = self._digest(item)
            self._kept.append(item)
        return found

    def of_context(self, context: Context) -> tuple[Context, Digest]:
        """A copy as it is now, which equal ones share; and the digest of its set of checks."""
        key = context.lenient, *context.checks
        if key not in self._contexts:
            digest = self._joined(frozenset, map(self.of, context.checks))
            self._contexts[key] = Context(context), digest
        return self._contexts[key]

    def of_all(self, parts: Iterable[Digest]) -> Digest:
        """In order."""
        return self._joined(tuple, parts)

    def _digest(self, item: Any) -> Digest:
        if type(item) is Traced:
            return self._leaf(("node", item.index), *self._origins[item.index], False, True)
        if isinstance(item, list | tuple):
            return self.of_all(map(self.of, item))
        if type(item) is Derived:
            return self.of_all(map(self.of, ("step", item.op, item.a, item.b)))
        if type(item) is Check:
            return self.of_all(map(self.of, ("check", item.op, item.a, item.b, item.c)))
        if isinstance(item, np.ndarray):
            inner = self.of_all(self.of(each) for each in item.flat if type(each) is Traced)
            return self._leaf(("array", id(item)), inner.parameters, inner.solves, True, True)
        if hasattr(item, "shape") and not isinstance(item, np.generic):
            return self._leaf(("array", id(item)), 0, 0, True, True)  # labelled or lazy
        return self._leaf(("value", repr(item)), 0, 0, False, item != item)

    def _leaf(self, value: Hashable, *fields: Any) -> Digest:
        return self._by_value.setdefault(value, Digest(len(self._by_value), *fields))

    def _joined(self, kind: type, parts: Iterable[Digest]) -> Digest:
        keys, parameters, solves, arrays, nans = zip(Digest(-1), *parts, strict=True)
        value = kind(keys)
        if value in self._by_value:
            return self._by_value[value]
        self.size += len(keys) if kind is tuple else 1
        union = 0
        for each in set(parameters):
            union |= each
        return self._leaf(value, union, max(solves), any(arrays), any(nans))
