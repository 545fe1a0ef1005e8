"""Where an envelope's bounds can jump, and samples that show it. All arrays here are plain."""

from itertools import permutations

import numpy as np

from beamcore._envelopes.analysis import Description
from beamcore._envelopes.requests import Question, VehicleRecord
from beamcore._kernels import codes
from beamcore._model import pieces
from beamcore._model.layout import is_zero
from beamcore._model.pieces import Array
from beamcore._model.records import LoadedBeam, most_pieces
from beamcore._model.requests import Query
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.dispatch import evaluate_each
from beamcore._runtime.types import Held, Output

_MOST_AXLES = 100  # a longer train makes more jumps than a sample can usefully show


def _standing(described: Description) -> LoadedBeam:
    loads = [load for part in described.parts for load in part.loads]
    return described.bare._replace(loads=loads)


def _places(vehicle: VehicleRecord, length: Held) -> list[Held]:
    """Where one axle can stand while it or another is on a stop, or about to drop off an end."""
    axles = [item for item in vehicle.items if not is_zero(item.P)][:_MOST_AXLES]
    apart: list[Held] = [0.0] if vehicle.stops else []
    for a, b in permutations(axles, 2):
        apart.append(combine(codes.SUBTRACT, a.behind, b.behind))
        if a.rear != b.rear:
            apart.append(combine(codes.ADD if a.rear else codes.SUBTRACT, apart[-1], vehicle.play))
    if vehicle.stops:  # the edge of a patch may be what touches the stop
        edges = [item for item in vehicle.items if is_zero(item.P)]
        for a, b in ((a, b) for a in axles for b in edges):
            gap = combine(codes.SUBTRACT, a.behind, b.behind)
            for each in (gap, combine(codes.ADD, gap, vehicle.play)) if a.rear else (gap,):
                apart += each, combine(codes.SUBTRACT, 0.0, each)
    return [combine(codes.ADD, end, gap) for end in vehicle.stops or (0.0, length) for gap in apart]


def _vehicle_places(described: Description) -> list[Held]:
    length = described.bare.beam.length
    return [x for part in described.parts for each in part.vehicles for x in _places(each, length)]


def most_breakpoints(described: Description) -> int:
    """No fewer than `breakpoints` gives."""
    return most_pieces(_standing(described)) + len(_vehicle_places(described))


def _bounds(
    described: Description, question: Question, context: Context, x: Array, left: int
) -> Array:
    context, outputs = Context(context), (Output(""),) * 2
    stations, question = context.take(x, "x", ""), question._replace(left=left)
    return np.array(described.answer(codes.BOUNDS, question, context, outputs, stations))


def breakpoints(described: Description, question: Question, context: Context) -> Array:
    """Supports, standing loads and the jumps that vehicles make, in order along the last axis."""
    loaded = _standing(described)
    query = Query(codes.VALUE, codes.SHEAR, len(loaded.factors) - 1)
    edges = pieces.breakpoints(pieces.Curve(loaded, query, context))
    places = _vehicle_places(described) if question.quantity in (codes.SHEAR, codes.SLOPE) else []
    if not places:
        return edges
    x, length = evaluate_each(places, context, "", "place"), edges[..., -1]
    x = np.where((x.real > 0) & (x.real < length.real), x, 0 * length)
    x = np.unique(x) if x.ndim == 1 else x
    right, left = (_bounds(described, question, context, x, side).real for side in (0, 1))
    jumps = np.abs(right - left) > 1e-11 * np.abs(right).max(axis=(0, 1))
    x = x[jumps.any(axis=(0, *range(2, jumps.ndim)))]
    return np.sort(np.concatenate([edges, np.moveaxis(x, 0, -1)], axis=-1))


def sample(
    n: int, described: Description, question: Question, context: Context
) -> tuple[Array, Array, Array]:
    """See `EnvelopeDiagram.sample`."""
    edges = breakpoints(described, question, context)
    x, (low, high) = pieces.sample_across(
        n, edges, lambda x, left: _bounds(described, question, context, x, left)
    )
    return x, low, high
