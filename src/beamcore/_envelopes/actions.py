"""The tree inside an envelope: sets of arrangements, and their sums and unions.

Scaling multiplies the loads, so a negative factor needs no special care. Except in `scaled`,
every number here is plain: the door has already dealt with units and labels.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import product
from math import prod
from typing import Any, NamedTuple, Self

import numpy as np

from beamcore._envelopes.influence import Effect
from beamcore._model.beam import Beam, Response
from beamcore._model.diagram import Extremum
from beamcore._model.loads import Load
from beamcore._runtime.context import Context
from beamcore._runtime.traverse import Immutable
from beamcore._runtime.types import Held, Result

VARIES = "differs between samples"
_FEW = 64  # arrangements that are worth listing one by one


class Bounds(NamedTuple):
    """The least and the greatest value."""

    min: Result
    max: Result


class Arrangement(NamedTuple):
    """Loads, and the words for them."""

    loads: list[Load]
    label: str


class Action(Immutable, ABC):
    """A set of arrangements of load."""

    __slots__ = ()

    @abstractmethod
    def bounds(self, effect: Effect) -> Bounds:
        """Over all the arrangements."""

    @abstractmethod
    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The arrangement behind a bound."""

    @abstractmethod
    def scaled(self, factor: Held, context: Context) -> Self:
        """With every load multiplied."""

    def responses(self) -> Iterator[Response]:
        """The loads that stand still, whose edges are corners of the envelope."""
        return iter(())

    def arrangements(self) -> list[tuple[Load, ...]] | None:
        """All of them, if they are few."""
        return None

    def peak(self, beam: Beam, context: Context, name: str, greatest: bool) -> Extremum | None:
        """The extreme over the whole beam, where a closed form gives it."""
        return None


def where_chosen(loads: Iterable[Load], chosen: Any) -> list[Load]:
    """The loads, switched off in the samples that are not chosen."""
    if np.all(chosen):
        return list(loads)
    context = Context()
    factor = context.finite(chosen, "chosen", "")
    return [load._scaled(factor, context) for load in loads] if np.any(chosen) else []


def is_uniform(chosen: Any) -> bool:
    """Whether a choice is the same in every sample."""
    return bool(np.all(chosen) or not np.any(chosen))


class Standing(Action):
    """Loads that are always there."""

    __slots__ = ("_response",)

    def __init__(self, response: Response) -> None:
        self._context, self._response = response._context, response

    def bounds(self, effect: Effect) -> Bounds:
        """Both are its value."""
        value = effect.of(self._response)
        return Bounds(value, value.copy())

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """Its own loads."""
        return Arrangement(list(self._response._loads), self._response._label or "")

    def scaled(self, factor: Held, context: Context) -> Self:
        """With every load multiplied."""
        return type(self)(self._response._scaled(factor, context))

    def responses(self) -> Iterator[Response]:
        """Its own."""
        yield self._response

    def arrangements(self) -> list[tuple[Load, ...]]:
        """The one."""
        return [self._response._loads]


class Group(Action):
    """Several actions."""

    __slots__ = ("_parts",)

    def __init__(self, parts: Sequence[Action]) -> None:
        self._context, self._parts = Context(), tuple(parts)

    def scaled(self, factor: Held, context: Context) -> Self:
        """With every load multiplied."""
        return self._replace(_parts=tuple(part.scaled(factor, context) for part in self._parts))

    def responses(self) -> Iterator[Response]:
        """Those of every part."""
        for part in self._parts:
            yield from part.responses()

    def _listed(self) -> list[list[tuple[Load, ...]]] | None:
        lists = [part.arrangements() for part in self._parts]
        return [found for found in lists if found is not None] if None not in lists else None


class Together(Group):
    """Independent actions, each arranged as it likes."""

    __slots__ = ()

    def __init__(self, parts: Sequence[Action]) -> None:
        super().__init__([p for a in parts for p in (a._parts if type(a) is Together else [a])])

    def bounds(self, effect: Effect) -> Bounds:
        """The sums of theirs."""
        each = (part.bounds(effect) for part in self._parts)
        return reduce(lambda a, b: Bounds(a.min + b.min, a.max + b.max), each)

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The worst of each."""
        each = [part.governing(effect, greatest) for part in self._parts]
        loads = [load for found in each for load in found.loads]
        return Arrangement(loads, " + ".join(found.label for found in each if found.label))

    def arrangements(self) -> list[tuple[Load, ...]] | None:
        """Every way to take one from each."""
        lists = self._listed()
        if lists is None or prod(map(len, lists)) > _FEW:
            return None
        return [sum(choice, ()) for choice in product(*lists)]


class Either(Group):
    """Named alternatives."""

    __slots__ = ("_names",)
    _names: tuple[str, ...]

    def __init__(self, parts: Sequence[Action], names: Sequence[str]) -> None:
        named: list[tuple[Action, str]] = []
        for part, name in zip(parts, names, strict=True):
            if isinstance(part, Either):  # flattened, so that merging in a loop stays shallow
                named += zip(part._parts, [f"{name}: {n}" for n in part._names], strict=True)
            else:
                named.append((part, name))
        super().__init__([part for part, _ in named])
        self._names = tuple(name for _, name in named)

    def bounds(self, effect: Effect) -> Bounds:
        """The widest of theirs."""
        each = (part.bounds(effect) for part in self._parts)
        return reduce(lambda a, b: Bounds(np.minimum(a.min, b.min), np.maximum(a.max, b.max)), each)

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The worst; of equals, the first."""
        values = np.array([part.bounds(effect)[greatest] for part in self._parts])
        winner = values.argmax(axis=0) if greatest else values.argmin(axis=0)
        loads, label = [], VARIES
        for i in np.unique(winner):
            found = self._parts[i].governing(effect, greatest)
            loads += where_chosen(found.loads, winner == i)
            if np.all(winner == i):
                label = self._names[i]
                label += f": {found.label}" if found.label and found.label != label else ""
        return Arrangement(loads, label)

    def arrangements(self) -> list[tuple[Load, ...]] | None:
        """Those of every part."""
        lists = self._listed()
        return None if lists is None else [loads for found in lists for loads in found]
