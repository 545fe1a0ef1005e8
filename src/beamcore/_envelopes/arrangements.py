"""The loads that a pattern, a lane or a vehicle has in its worst arrangement, and their words.

Everything here takes plain arrays. Their imaginary parts, if any, are derivatives.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from beamcore._envelopes.actions import Crossing
from beamcore._envelopes.patterns import by_span
from beamcore._envelopes.requests import VehicleRecord
from beamcore._model.beam import Response
from beamcore._model.diagram import Diagram
from beamcore._model.layout import is_zero
from beamcore._model.loads import Load, Point, Uniform
from beamcore._model.pieces import Array
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import evaluate, exposed
from beamcore._runtime.types import Held

VARIES = "differs between samples"


class Arrangement(NamedTuple):
    """Loads, and the words for them."""

    loads: list[Load]
    label: str


class Place(NamedTuple):
    """Where a bound is wanted."""

    context: Context
    length: Any
    x: Any  # None for a reaction
    suffix: str  # for positions in labels: " m" where the caller gave quantities


def times(loads: Iterable[Load], factor: Any) -> list[Load]:
    """The loads multiplied, or none if the factor is zero in every sample."""
    if np.all(factor == 1):
        return list(loads)
    context = Context()
    held = context.finite(factor, "factor", "")
    return [load._scaled(held, context) for load in loads] if np.any(factor) else []


def is_uniform(chosen: Any) -> bool:
    """Whether a choice is the same in every sample."""
    return bool(np.all(chosen) or not np.any(chosen))


def loaded_spans(whole: Response, effects: Array, sign: int) -> Arrangement:
    """The spans that make it worse, given each one's effect."""
    loads, loaded, uniform = [], [], True
    for number, (part, effect) in enumerate(zip(by_span(whole), effects, strict=True), 1):
        adverse = sign * effect.real > 0
        loads += times(part, adverse)
        loaded += [str(number)] if np.all(adverse) else []
        uniform &= is_uniform(adverse)
    label = f"span{'s' * (len(loaded) > 1)} {', '.join(loaded)}" if loaded else "no span"
    return Arrangement(loads, f"{label} loaded" if uniform else f"pattern {VARIES}")


def loaded_stretches(line: Diagram, w: Held, place: Place, sign: int) -> Arrangement:
    """The stretches between the influence line's zeros that make it worse."""
    length, load = (evaluate(n, place.context, "") for n in (place.length, w))
    zeros = np.moveaxis(line.zeros(), -1, 0)
    edges = np.array([0 * length, *np.where(zeros.real < length.real, zeros, length), length])
    lean = line.max(edges[:-1], edges[1:]).value + line.min(edges[:-1], edges[1:]).value
    loads, stretches = [], []
    for (start, end), adverse in zip(
        pairwise(edges), sign * lean.real * load.real > 0, strict=True
    ):
        loads += times([Uniform(load, start, end)], adverse)
        if np.ndim(adverse) == 0 and adverse:
            stretches.append(f"from {start.real:.6g} to {end.real:.6g}{place.suffix}")
    label = f"lane load {' and '.join(stretches)}" if stretches else "no lane load"
    return Arrangement(loads, f"lane load {VARIES}" if np.ndim(length) else label)


def placed_vehicle(
    crossing: Crossing, record: VehicleRecord, tol: Any, placing: Sequence[Any], place: Place
) -> Arrangement:
    """The loads that are on the beam, given the heading and where the front and the rear are."""
    leftward, front, rear = placing[0].real > 0, placing[1], placing[2]
    heading, near = np.where(leftward, -1, 1), 1.5 * tol.real
    length, x = (exposed(n, place.context, "") for n in (place.length, place.x))

    def on_beam(at: Any) -> Any:
        return np.where(at.real < 0, 0, np.where(at.real > length.real, length, at))

    places = [
        (rear if item.rear else front) - heading * exposed(item.behind, place.context, "")
        for item in record.items
    ]
    vehicle, loads = crossing.vehicle, []
    for P, at in zip(vehicle.axles, places, strict=False):
        inside = on_beam(at)
        if x is not None:  # the kernels count an axle this close to the station as on it
            inside = np.where(np.abs((at - x).real) <= near, x, inside)
        loads += times([Point(P, inside)], ~(np.abs((at - inside).real) > near))
    edges = [on_beam(at) for at in places[len(vehicle._axles) :]]
    spread = [w for w, _, _ in vehicle.patches]
    if not is_zero(record.endless):
        edges.append(np.where(leftward, length, 0.0))
        spread.append(exposed(record.endless, place.context, ""))
    for w, ahead, behind in zip(spread, edges[::2], edges[1::2], strict=True):
        start, end = np.where(leftward, ahead, behind), np.where(leftward, behind, ahead)
        loads += times([Uniform(w, start, end)], ~(end.real <= start.real))
    if np.ndim(front):
        return Arrangement(loads, f"vehicle position {VARIES}")
    first = "first axle" if vehicle._axles else "front"
    shown = 0.0 if abs(front.real) < 1e-11 * length.real else front.real
    label = f"{first} at x = {shown:.6g}{place.suffix}, heading {'left' if leftward else 'right'}"
    if not is_zero(record.play):
        i = next(i for i, item in enumerate(record.items) if item.rear)
        label += f", gap {abs((places[i - 1] - places[i]).real):.6g}{place.suffix}"
    return Arrangement(loads, label if loads else "vehicle off the beam")
