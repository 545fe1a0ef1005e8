"""A diagram's breakpoints, and what is built from them. Everything here takes plain arrays."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamcore._kernels import codes
from beamcore._model.parts import COINCIDENT
from beamcore._model.records import LoadedBeam
from beamcore._model.requests import Query, analyse
from beamcore._runtime.context import Context
from beamcore._runtime.errors import BeamError
from beamcore._runtime.machine import require_memory
from beamcore._runtime.types import Output

if TYPE_CHECKING:
    from scipy.interpolate import PPoly

Array: TypeAlias = NDArray[Any]


class Curve(NamedTuple):
    """A diagram as plain records."""

    loaded: LoadedBeam
    query: Query
    context: Context

    def run(self, task: int, *outputs: Output) -> Sequence[Array]:
        """The outputs of one task on it."""
        return analyse(self.loaded, [self.query], self.context, outputs, task)

    def values(self, x: Array, left: int) -> Array:
        """Its limits from one side."""
        queries, outputs = [self.query._replace(left=left)], (Output(""),)
        context = Context(self.context)
        stations = context.take(x, "x", "")
        return analyse(self.loaded, queries, context, outputs, codes.VALUES, stations)[0]


def _pieces(curve: Curve, with_coefficients: bool) -> tuple[Array, Array]:
    """Where each piece starts, then the length; and a row of coefficients for each of those."""

    def with_room(rows: int, terms: int) -> Sequence[Array]:
        outputs = Output("", "size", 2), Output("", "piece", rows), Output("", "term", rows * terms)
        return curve.run(codes.PIECES, *outputs)

    sizes = with_room(0, 0)[0].real.reshape(-1, 2)
    count, degree = map(int, np.fmax.reduce(sizes, initial=0))
    _, x, c = with_room(count + 1, (max(degree, 5) + 1) * with_coefficients)
    return x, c


def breakpoints(curve: Curve) -> Array:
    """In order along the last axis, from 0 to the length. Some may repeat."""
    x = _pieces(curve, False)[0]
    return x[..., _needed(np.diff(x.real) > 0)]


def _needed(differs: Array) -> Array:
    """The first column, and those that differ from the one before in any sample."""
    return np.concatenate([[True], differs.any(axis=tuple(range(differs.ndim - 1)))])


def _sign_changes(curve: Curve) -> Array:
    def with_room(room: int) -> Any:
        outputs = Output(""), Output("m", "zero", room)
        return curve.run(codes.ZEROS, *outputs)

    count, found = with_room(0)
    most = int(np.fmax.reduce(np.ravel(count.real), initial=0))
    return np.asarray(with_room(most)[1] if most else found)


def zeros(curve: Curve) -> tuple[Array]:
    """See `Diagram.zeros`."""
    found = _sign_changes(curve)
    return (found[..., :0] if curve.query.absolute else found,)


def sample(n: int, curve: Curve) -> tuple[Array, Array]:
    """See `Diagram.sample`."""
    return sample_across(n, breakpoints(curve), curve.values)


def sample_across(
    n: int, edges: Array, values_at: Callable[[Array, int], Array]
) -> tuple[Array, Array]:
    """Even stations and the edges, with `values_at(x, left)`, which may add axes in front."""
    length, inner = edges[..., -1:], edges[..., 1:-1]
    size = 48.0 * length.size * (n + 2 * inner.shape[-1])
    require_memory(size, f"sampling at n = {n:,} stations", "Ask for fewer.")
    x = np.concatenate([length * np.linspace(0, 1, n), inner, inner], axis=-1)
    x = np.sort(x.reshape(-1, x.shape[-1])).reshape(x.shape)  # NumPy sorts 32 axes at most
    stations = np.moveaxis(x, -1, 0)
    values, before = (np.moveaxis(values_at(stations, left), -x.ndim, -1) for left in (0, 1))
    same = np.diff(x.real) <= COINCIDENT * length.real
    values[..., :-1] = np.where(same, before[..., :-1], values[..., :-1])
    peak = np.abs(values.real).max(axis=(*range(values.ndim - x.ndim), -1), keepdims=True)
    step = np.abs(np.diff(values.real)) > 1e-12 * peak
    # Of stations that coincide, keep the last, and the left limit too if it differs.
    keep = _needed((~same | step)[..., ::-1])[::-1]
    return x[..., keep], values[..., keep]


def to_ppoly(curve: Curve) -> "PPoly[np.float64]":
    """See `Diagram.to_ppoly`."""
    from scipy.interpolate import PPoly

    x, c = _pieces(curve, True)
    terms = c.size // x.size
    if np.isnan(x).any():
        raise BeamError("this beam has a NaN or a bad value among its inputs, so it has no PPoly")
    wide = np.diff(x) > 0
    whole = PPoly(c.reshape(-1, terms)[:-1][wide].T[::-1], np.append(x[:-1][wide], x[-1]), False)
    if not curve.query.absolute:
        return whole
    x = np.union1d(whole.x, np.asarray(_sign_changes(curve)))
    sign = np.sign(whole(x[:-1] + np.diff(x) * np.array([[0.2], [0.5], [0.7]])).sum(axis=0))
    factorials = np.cumprod([1.0, *range(1, terms)])
    taylor = [sign * whole(x[:-1], k) / factorials[k] for k in reversed(range(terms))]
    return PPoly(np.array(taylor), x, False)
