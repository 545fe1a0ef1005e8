"""A train of axles."""

from collections.abc import Iterable
from typing import Any, Self

from beamcore._kernels import codes
from beamcore._model.parts import Batch, Part, listed
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Held, Number, Result


class Vehicle(Batch, Part):
    """Axle loads from front to back, and the `spacings` between them, which are one fewer.

    `trailing=(w, gap)` adds an endless uniform load that starts `gap` behind the last axle.
    """

    __slots__ = ("_axles", "_spacings", "_trailing")
    _positional = ("axles", "spacings")
    _keywords = ("trailing",)

    def __init__(
        self,
        axles: Iterable[Number],
        spacings: Iterable[Number],
        trailing: tuple[Number, Number] | None = None,
    ) -> None:
        self._context = context = Context()
        loads, gaps = listed(axles, "axles"), listed(spacings, "spacings")
        if not loads:
            raise BeamError("axles is empty: a vehicle needs at least one")
        if len(gaps) != len(loads) - 1:
            raise BeamError(f"{len(loads)} axles need {len(loads) - 1} spacings, not {len(gaps)}")
        self._axles = tuple(context.finite(P, f"axles[{i}]", "N") for i, P in enumerate(loads))
        self._spacings = tuple(
            context.nonnegative(gap, f"spacings[{i}]", "m") for i, gap in enumerate(gaps)
        )
        self._trailing: tuple[Any, ...] = ()
        if trailing is not None:
            pair = listed(trailing, "trailing")
            if len(pair) != 2:
                raise BeamError(f"trailing must be a pair (w, gap), not {len(pair)} values")
            self._trailing = (
                context.finite(pair[0], "trailing w", "N/m"),
                context.nonnegative(pair[1], "trailing gap", "m"),
            )

    @property
    def axles(self) -> tuple[Result, ...]:
        """The loads, from front to back."""
        return tuple(exposed(P, self._context, "N") for P in self._axles)

    @property
    def spacings(self) -> tuple[Result, ...]:
        """The distance from each axle to the next."""
        return tuple(exposed(gap, self._context, "m") for gap in self._spacings)

    @property
    def trailing(self) -> tuple[Result, Result] | None:
        """`(w, gap)`, or None."""
        if not self._trailing:
            return None
        w, gap = self._trailing
        return exposed(w, self._context, "N/m"), exposed(gap, self._context, "m")

    def _gaps(self, length: Held) -> list[Any]:
        """Any gap longer than the beam acts alike, and a vast one would swamp the positions."""
        longest = combine(codes.MULTIPLY, length, 1000.0)
        return [combine(codes.LESSER, gap, longest) for gap in self._spacings + self._trailing[1:]]

    def _describe(self, length: Held) -> tuple[int, list[Held], list[Held]]:
        return len(self._axles), [*self._axles, *self._trailing[:1]], self._gaps(length)

    def _scaled(self, factor: Held, context: Context) -> Self:
        loads = [combine(codes.MULTIPLY, P, factor) for P in self._axles + self._trailing[:1]]
        count = len(self._axles)
        return self._replace(
            _axles=tuple(loads[:count]),
            _trailing=(*loads[count:], *self._trailing[1:]),
            _context=Context(self._context, context),
        )
