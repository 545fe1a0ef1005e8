"""A vehicle at every position on its way across the beam."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple, Self

import numpy as np

from beamcore._envelopes.actions import VARIES, Action, Arrangement, Bounds, where_chosen
from beamcore._envelopes.influence import Effect
from beamcore._envelopes.vehicle import Vehicle
from beamcore._kernels import codes
from beamcore._model.beam import Beam
from beamcore._model.diagram import Extremum
from beamcore._model.layout import beam_record, is_zero
from beamcore._model.loads import Point, Uniform
from beamcore._model.parts import COINCIDENT
from beamcore._model.records import LoadedBeam, most_nodes
from beamcore._runtime.context import Context
from beamcore._runtime.derived import running_totals
from beamcore._runtime.dispatch import evaluate, exposed, run
from beamcore._runtime.types import Held, Output, Task

_BARE = Output("")


class Travel(NamedTuple):
    """The request, as in _kernels/envelopes/travel.pxi."""

    line: LoadedBeam
    both_ways: int
    with_positions: int
    sign: int
    axles: int
    weights: list[Held]
    gaps: list[Held]


class Crossing(Action):
    """Left to right with the first axle leading, and perhaps back again."""

    __slots__ = ("_both_ways", "_vehicle")

    def __init__(self, vehicle: Vehicle, both_ways: bool) -> None:
        self._context, self._vehicle, self._both_ways = vehicle._context, vehicle, both_ways

    def _travel(self, effect: Effect, with_positions: bool) -> Sequence[Any]:
        line, train = effect.line(), self._vehicle._describe(effect.beam._length)
        request = Travel(line._loaded, self._both_ways, with_positions, 1, *train)
        crossings = (
            len(self._vehicle._axles) * most_nodes(line._loaded.beam) * (1 + self._both_ways)
        )
        outputs = (_BARE,) * (6 if with_positions else 2)
        task = Task("envelopes", codes.TRAVEL, per_sample=20.0 * crossings)
        return run(task, request, line._context, outputs)

    def bounds(self, effect: Effect) -> Bounds:
        """Exact over every position, off the beam included."""
        return Bounds(*self._travel(effect, False))

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The axles that are on the beam at the worst position."""
        vehicle, context = self._vehicle, effect.context
        front, leftward = self._travel(effect, True)[2 + greatest :: 2]
        length, x = (exposed(n, context, "") for n in (effect.beam._length, effect.where))
        gaps = running_totals(vehicle._gaps(effect.beam._length))
        places = [front + (2 * leftward - 1) * exposed(gap, context, "") for gap in gaps]
        # The kernel counts an axle this close to an end, or to the station, as standing on it.
        near = 3 * COINCIDENT * (length + np.abs(places[-1] - front))
        loads = []
        for P, place in zip(vehicle.axles, places, strict=False):
            at = np.clip(np.where(np.abs(place - x) <= near, x, place), 0, length)
            loads += where_chosen([Point(P, at)], ~(np.abs(place - at) > near))
        if vehicle.trailing:
            edge = np.clip(places[-1], 0, length)
            start, end = leftward * edge, np.where(leftward, length, edge)
            loads += where_chosen([Uniform(vehicle.trailing[0], start, end)], ~(end <= start))
        if np.ndim(front):
            return Arrangement(loads, f"vehicle position {VARIES}")
        heading = "left" if leftward else "right"
        label = f"first axle at x = {front:.6g}{effect.suffix}, heading {heading}"
        return Arrangement(loads, label if loads else "vehicle off the beam")

    def scaled(self, factor: Held, context: Context) -> Self:
        """With every load multiplied."""
        return type(self)(self._vehicle._scaled(factor, context), self._both_ways)

    def peak(self, beam: Beam, context: Context, name: str, greatest: bool) -> Extremum | None:
        """On a simple span the moment peaks under an axle, and the shear at an end."""
        vehicle = self._vehicle
        if not _is_simple_span(beam) or vehicle._trailing:
            return None
        if name == "moment":
            sign, count = 1 if greatest else -1, len(vehicle._axles)
            train = vehicle._describe(beam._length)
            request = Travel(
                LoadedBeam(beam_record(beam), [], []), self._both_ways, 0, sign, *train
            )
            task = Task("envelopes", codes.SIMPLE_SPAN_PEAK, per_sample=5.0 * count * count)
            return Extremum(*run(task, request, context, (_BARE,) * 2))
        if name == "shear" and not any(np.any(P <= 0) for P in vehicle.axles):
            end = 0.0 if greatest else beam._length
            value = self.bounds(Effect(beam, context, name, end))[greatest]
            return Extremum(value, evaluate(end, context, ""))
        return None


def _is_simple_span(beam: Beam) -> bool:
    supports = beam._supports
    pins = all(type(s._k) is float and s._k == inf and is_zero(s._k_rot) for s in supports)
    return pins and len(supports) == len(beam._span_edges()) == 2 and not beam._hinges
