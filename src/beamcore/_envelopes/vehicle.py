"""A train of axles, and of uniform loads that travel with them."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any

from beamcore._envelopes.requests import AxleRecord, VehicleRecord
from beamcore._kernels import codes
from beamcore._model.layout import is_zero
from beamcore._model.parts import Batch, Field, Part, listed
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine, running_totals
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Held, Number, Result

_ENDLESS = float("inf")
_NO_PATCHES = ()


class Between(Part):
    """One of a vehicle's spacings that takes its worst value from `low` to `high`.

    `high` may be infinite.

    >>> Vehicle([35, 145, 145], [4.3, Between(4.3, 9)])
    Vehicle([35.0, 145.0, 145.0], [4.3, Between(4.3, 9.0)])
    """

    __slots__ = ("_high", "_low")
    _positional = ("low", "high")
    low = Field("m")
    high = Field("m")

    def __init__(self, low: Number, high: Number) -> None:
        self._context = context = Context()
        self._low = context.nonnegative(low, "low", "m")
        self._high = context.take(high, "high", "m")
        rule = "{0} must not be less than {1}"
        context.require(codes.WITHIN, self._high, self._low, _ENDLESS, rule, "high", "low")


class Vehicle(Batch, Part):
    """Axle loads from front to back, and the `spacings` between them, which are one fewer.

    One spacing may be a `Between`. `trailing=(w, gap)` adds an endless uniform load that starts
    `gap` behind the last axle. Each of `patches` is `(w, start, end)`: a uniform load between two
    distances behind the first axle. With patches, `axles` may be empty.
    """

    __slots__ = ("_axles", "_patches", "_spacings", "_trailing")
    _positional = ("axles", "spacings")
    _keywords = ("trailing", "patches")

    def __init__(
        self,
        axles: Iterable[Number],
        spacings: Iterable[Number | Between],
        trailing: tuple[Number, Number] | None = None,
        patches: Iterable[tuple[Number, Number, Number]] = _NO_PATCHES,
    ) -> None:
        self._context = context = Context()
        loads, gaps = listed(axles, "axles"), listed(spacings, "spacings")
        self._patches = () if patches is _NO_PATCHES else _take_patches(patches, context)
        if not loads and not self._patches:
            raise BeamError("axles is empty: a vehicle needs at least one, or a patch")
        wanted = max(len(loads) - 1, 0)
        if len(gaps) != wanted:
            raise BeamError(f"{len(loads)} axles need {wanted} spacings, not {len(gaps)}")
        self._axles = tuple([context.finite(P, f"axles[{i}]", "N") for i, P in enumerate(loads)])
        self._spacings = _take_spacings(gaps, context)
        self._trailing: tuple[Any, ...] = ()
        if trailing is not None:
            pair = listed(trailing, "trailing")
            if len(pair) != 2:
                raise BeamError(f"trailing must be a pair (w, gap), not {len(pair)} values")
            self._trailing = (
                context.finite(pair[0], "trailing w", "N/m"),
                context.nonnegative(pair[1], "trailing gap", "m"),
            )

    def _shown(self, numbers: Sequence[Any], *units: str) -> tuple[Any, ...]:
        return tuple(exposed(n, self._context, u) for n, u in zip(numbers, units, strict=True))

    @property
    def axles(self) -> tuple[Result, ...]:
        """The loads, from front to back."""
        return tuple(exposed(P, self._context, "N") for P in self._axles)

    @property
    def spacings(self) -> tuple[Result | Between, ...]:
        """The distance from each axle to the next."""
        return tuple(exposed(gap, self._context, "m") for gap in self._spacings)

    @property
    def trailing(self) -> tuple[Result, Result] | None:
        """`(w, gap)`, or None."""
        return self._shown(self._trailing, "N/m", "m") if self._trailing else None

    @property
    def patches(self) -> tuple[tuple[Result, Result, Result], ...]:
        """Each as `(w, start, end)`."""
        return tuple(self._shown(patch, "N/m", "m", "m") for patch in self._patches)

    def _least_gaps(self) -> list[Held]:
        return [gap._low if isinstance(gap, Between) else gap for gap in self._spacings]

    def _least_length(self) -> Held:
        """From its first load to its last, with no trailing load."""
        edges = [x for _, *ends in self._patches for x in ends]
        if self._axles:
            edges += 0.0, running_totals(self._least_gaps())[-1]
        first, last = (_outermost(op, edges) for op in (codes.LESSER, codes.GREATER))
        return combine(codes.SUBTRACT, last, first)

    def _record(self, length: Held, both_ways: bool, stops: Sequence[Held]) -> VehicleRecord:
        """Any gap longer than the beam and the patches acts alike, and a vast one would swamp the
        positions, so it is cut short."""
        reach = length
        if self._patches:
            back = _outermost(codes.GREATER, [end for _, _, end in self._patches])
            reach = combine(codes.ADD, back, length)
        longest = combine(codes.MULTIPLY, reach, 1000.0)
        gaps = [*self._least_gaps(), *self._trailing[1:]]
        behind = running_totals([combine(codes.LESSER, gap, longest) for gap in gaps])
        items: list[AxleRecord] = []
        play: Held = 0.0
        rear = False
        for P, distance, gap in zip(self._axles, behind, (None, *self._spacings), strict=False):
            if isinstance(gap, Between):
                play, rear = combine(codes.SUBTRACT, gap._high, gap._low), True
                play = combine(codes.LESSER, play, combine(codes.MULTIPLY, reach, 2.0))
            items.append(AxleRecord(distance, P, 0.0, rear))
        for w, start, end in self._patches:
            items.append(AxleRecord(start, 0.0, w, False))
            items.append(AxleRecord(end, 0.0, combine(codes.SUBTRACT, 0.0, w), False))
        endless = self._trailing[0] if self._trailing else 0.0
        if not is_zero(endless):
            items.append(AxleRecord(behind[-1], 0.0, endless, rear))
        edges = len(items) > len(self._axles)
        return VehicleRecord(items, edges, endless, play, both_ways, list(stops))


def _outermost(op: int, numbers: list[Held]) -> Held:
    """The least or the greatest, by pairs, so that many make no long chain."""
    while len(numbers) > 1:
        pairs = (numbers[i : i + 2] for i in range(0, len(numbers), 2))
        numbers = [reduce(lambda a, b: combine(op, a, b), pair) for pair in pairs]
    return numbers[0]


def _take_spacings(gaps: list[Any], context: Context) -> tuple[Held | Between, ...]:
    held: list[Held | Between] = []
    variable = None
    for i, gap in enumerate(gaps):
        if not isinstance(gap, Between):
            held.append(context.nonnegative(gap, f"spacings[{i}]", "m"))
        elif variable is None:
            context.merge(gap._context)
            held.append(gap)
            variable = i
        else:
            raise BeamError(
                f"only one spacing may be a Between, but spacings[{variable}] and "
                f"spacings[{i}] both are: give the other as an array of values to try"
            )
    return tuple(held)


def _take_patches(patches: Any, context: Context) -> tuple[tuple[Held, Held, Held], ...]:
    given = enumerate(listed(patches, "patches"))
    return tuple(_take_patch(patch, f"patches[{i}]", context) for i, patch in given)


def _take_patch(patch: Any, name: str, context: Context) -> tuple[Held, Held, Held]:
    if isinstance(patch, int | float):
        raise TypeError(f"patches must be a list of (w, start, end), but {name} = {patch}")
    values = listed(patch, name)
    if len(values) != 3:
        raise BeamError(f"{name} must be (w, start, end), not {len(values)} values")
    w = context.finite(values[0], f"{name} w", "N/m")
    start = context.nonnegative(values[1], f"{name} start", "m")
    end = context.nonnegative(values[2], f"{name} end", "m")
    rule = "{0} must not be less than its start"
    context.require(codes.WITHIN, end, start, _ENDLESS, rule, f"{name} end", "start")
    return w, start, end
