"""An envelope's extreme over the whole beam.

The bounds are exact at any station, but between corners they are not polynomials. So the beam is
cut into cells, and every cell that might hold something higher is cut again, until none might.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from beamcore._envelopes.actions import Action
from beamcore._envelopes.influence import Effect
from beamcore._model import pieces
from beamcore._model.beam import Beam, Response
from beamcore._model.diagram import Diagram, Extremum, Side
from beamcore._model.records import most_pieces
from beamcore._runtime.context import Context
from beamcore._runtime.foreign import batch_shape, pick

Array: TypeAlias = Any

_CELLS = 48  # at first, between two corners
_SPLIT = 8
_ROUNDS = 12  # enough to close in on a kink or a jump to 1e-12 of a span
_SETTLED, _TIE = 1e-12, 3e-11  # as shares of the largest magnitude
_MOST_POINTS = 300_000  # in one call, which bounds the memory


def best_of(found: list[Extremum], greatest: bool) -> Extremum:
    """The extreme of several; of ties, the leftmost."""
    values, x = np.array([e.value for e in found]), np.array([e.x for e in found])
    best = values.max(axis=0) if greatest else values.min(axis=0)
    ties = np.abs(values - best) <= _TIE * np.abs(best)
    return Extremum(best, np.where(ties, x, np.inf).min(axis=0) + 0 * best)


def extreme(action: Action, beam: Beam, context: Context, name: str, greatest: bool) -> Extremum:
    """The greatest of the upper bound, or the least of the lower."""
    listed = action.arrangements()
    if listed is not None:
        diagrams = [Response._assembled(beam, loads, context)._diagram(name) for loads in listed]
        return best_of([d.max() if greatest else d.min() for d in diagrams], greatest)
    found = action.peak(beam, context, name, greatest)
    if found is not None:
        return found
    subject = action, beam, context
    shape = batch_shape(subject)
    if not shape:
        return Extremum(*(result[0] for result in _search(*subject, name, greatest)))
    value, x = np.empty((2, math.prod(shape)))
    outline = corners(action, beam, context)
    outline.shear.max()  # raises any error now, with its index in the whole batch
    step = max(_MOST_POINTS // (_CELLS * (most_pieces(outline._record) + 8)), 1)
    for start in range(0, value.size, step):
        part = np.arange(start, min(start + step, value.size))
        some_action, some_beams, some_terms = pick(subject, np.unravel_index(part, shape))
        value[part], x[part] = _search(some_action, some_beams, some_terms, name, greatest)
    return Extremum(value.reshape(shape), x.reshape(shape))


def corners(action: Action, beam: Beam, context: Context) -> Response:
    """A response whose breakpoints are all those of the envelope that stand still."""
    loads = tuple(load for response in action.responses() for load in response._loads)
    return Response._assembled(beam, loads, context)


def _search(
    action: Action, beam: Beam, context: Context, name: str, greatest: bool
) -> tuple[Array, Array]:
    """Arrays have the samples on their last axis."""
    sign = 1 if greatest else -1

    def score(x: Array, side: Side = "right") -> Array:
        return sign * action.bounds(Effect(beam, context, name, x, side))[greatest]

    outline: Diagram = corners(action, beam, context)._diagram(name)
    edges = np.atleast_2d(pieces.breakpoints(outline._curve())).T
    if len(edges) < 2:  # every sample is NaN
        return edges[0], edges[0]
    x = _divided(edges[:-1], edges[1:], _CELLS)
    values = np.concatenate([score(x[:-1]), score(x[-1:], "left")])
    value, at = _refined(score, x, values)
    return sign * value + 0.0, at


def _divided(left: Array, right: Array, cells: int) -> Array:
    x = left + (right - left) * np.linspace(0, 1, cells + 1)[:, None, None]
    x[-1] = right
    return x


def _refined(score: Callable[[Array], Array], x: Array, values: Array) -> tuple[Array, Array]:
    """`x` and `values` run along the first axis through each stretch on the second."""
    samples, length = x.shape[-1], x[-1, -1]
    most = 40 + 6 * x.shape[1]
    scale = np.abs(values).max(axis=(0, 1))
    seen = [(x.reshape(-1, samples), values.reshape(-1, samples))]
    best = values.max(axis=(0, 1))
    for done in range(_ROUNDS):
        # No cell is thought to hide more than twice the steepest rise in it or next to it.
        rise = np.pad(np.abs(np.diff(values, axis=0)), [(1, 1), (0, 0), (0, 0)])
        reach = np.maximum(np.maximum(rise[:-2], rise[2:]), rise[1:-1])
        hope = (np.maximum(values[:-1], values[1:]) + 2 * reach).reshape(-1, samples)
        hope[(x[1:] <= x[:-1]).reshape(-1, samples)] = -np.inf
        # At first the cells are wide, so look into 16, 4 and then 1 more than that rule asks for.
        count = int((hope > best + _SETTLED * scale).sum(axis=0).max())
        count = min(count + (16 >> 2 * done), most, len(hope))
        if not count:
            break
        chosen = np.argpartition(-hope, count - 1, axis=0)[:count]
        left, right, first, last = (
            np.take_along_axis(ends.reshape(-1, samples), chosen, axis=0)
            for ends in (x[:-1], x[1:], values[:-1], values[1:])
        )
        x = _divided(left, right, _SPLIT)
        values = np.concatenate([first[None], score(x[1:-1]), last[None]])
        seen.append((x[1:-1].reshape(-1, samples), values[1:-1].reshape(-1, samples)))
        best = np.maximum(best, values.max(axis=(0, 1)))
    x, values = (np.concatenate(found) for found in zip(*seen, strict=True))
    # Take the leftmost of the peaks that tie, and then the top of that peak.
    leftmost = np.where(values >= best - _TIE * scale, x, np.inf).min(axis=0)
    values = np.where(np.abs(x - leftmost) <= 3e-5 * length, values, -np.inf)
    top = values >= values.max(axis=0) - 1e-14 * scale
    return best, np.where(top, x, np.inf).min(axis=0) + 0 * best
