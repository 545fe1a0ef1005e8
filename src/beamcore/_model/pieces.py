"""A diagram's breakpoints, and what is built from them. Everything here takes plain arrays."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamcore._kernels import codes
from beamcore._model.parts import COINCIDENT
from beamcore._runtime.door import run
from beamcore._runtime.errors import BeamError
from beamcore._runtime.machine import require_memory
from beamcore._runtime.output import Output

if TYPE_CHECKING:
    from scipy.interpolate import PPoly

    from beamcore._model.diagram import Diagram

Array: TypeAlias = NDArray[Any]
_TERMS = 6  # of a polynomial


def most_pieces(diagram: "Diagram") -> int:
    """No fewer than the pieces that the kernels make of it."""
    code, start = diagram._code, len(diagram._beam._code)
    loads = code[start]
    steps = code[start + 1 + 5 * loads]
    return int(diagram._beam._most_nodes() + 2 * loads + steps)


def _pieces(diagram: "Diagram", terms_wanted: int) -> tuple[Array, Array]:
    count = most_pieces(diagram) + 1
    outputs = Output("m", "piece", count), Output("", "term", terms_wanted * count)
    x, c = run(codes.PIECES, [*diagram._code, diagram._quantity], diagram._terms, outputs)
    return x, c


def breakpoints(diagram: "Diagram") -> Array:
    """In order along the last axis, from 0 to the length. Some may repeat."""
    x = _pieces(diagram, 0)[0]
    return x[..., _needed(np.diff(x.real) > 0)]


def _needed(differs: Array) -> Array:
    """The first column, and those that differ from the one before in any sample."""
    return np.concatenate([[True], differs.any(axis=tuple(range(differs.ndim - 1)))])


def _sign_changes(diagram: "Diagram") -> Array:
    def with_room(room: int) -> Any:
        outputs = Output(""), Output("m", "zero", room)
        return run(codes.ZEROS, [*diagram._code, diagram._quantity], diagram._terms, outputs)

    count, found = with_room(0)
    most = int(np.fmax.reduce(np.ravel(count.real), initial=0))
    return np.asarray(with_room(most)[1] if most else found)


def zeros(diagram: "Diagram") -> tuple[Array]:
    """See `Diagram.zeros`."""
    found = _sign_changes(diagram)
    return (found[..., :0] if diagram._absolute else found,)


def sample(n: int, diagram: "Diagram") -> tuple[Array, Array]:
    """See `Diagram.sample`."""
    edges = breakpoints(diagram)
    length, inner = edges[..., -1:], edges[..., 1:-1]
    size = 48.0 * length.size * (n + 2 * inner.shape[-1])
    require_memory(size, f"sampling at n = {n:,} stations", "Ask for fewer.")
    x = np.concatenate([length * np.linspace(0, 1, n), inner, inner], axis=-1)
    x = np.sort(x.reshape(-1, x.shape[-1])).reshape(x.shape)  # NumPy sorts 32 axes at most
    stations = np.moveaxis(x, -1, 0)
    values, before = (np.moveaxis(diagram(stations, side), 0, -1) for side in ("right", "left"))
    same = np.diff(x.real) <= COINCIDENT * length.real
    values[..., :-1] = np.where(same, before[..., :-1], values[..., :-1])
    step = np.abs(np.diff(values.real)) > 1e-12 * np.abs(values.real).max(axis=-1, keepdims=True)
    # Of stations that coincide, keep the last, and the left limit too if it differs.
    keep = _needed((~same | step)[..., ::-1])[::-1]
    return x[..., keep], values[..., keep]


def to_ppoly(diagram: "Diagram") -> "PPoly[np.float64]":
    """See `Diagram.to_ppoly`."""
    from scipy.interpolate import PPoly

    x, c = map(np.asarray, _pieces(diagram, _TERMS))
    if np.isnan(x).any():
        raise BeamError("this beam has a NaN or a bad value among its inputs, so it has no PPoly")
    wide = np.diff(x) > 0
    whole = PPoly(c.reshape(-1, _TERMS)[:-1][wide].T[::-1], np.append(x[:-1][wide], x[-1]), False)
    if not diagram._absolute:
        return whole
    x = np.union1d(whole.x, np.asarray(_sign_changes(diagram)))
    sign = np.sign(whole(x[:-1] + np.diff(x) * np.array([[0.2], [0.5], [0.7]])).sum(axis=0))
    factorials = np.cumprod([1, *range(1, _TERMS)])
    terms = [sign * whole(x[:-1], k) / factorials[k] for k in reversed(range(_TERMS))]
    return PPoly(np.array(terms), x, False)
