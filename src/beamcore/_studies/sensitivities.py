"""Exact derivatives of a design function, by the complex step."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from beamcore._runtime.convert import convert, is_labelled, is_quantity
from beamcore._runtime.settings import config

# The kernels take any imaginary part as infinitesimal; the user's own arithmetic needs a tiny one.
_STEP = 2.0**-130
_CHECKED_SAMPLES = 16


def sensitivities(
    fn: Callable[..., Any], params: Mapping[str, Any], *, check: bool = True
) -> tuple[Any, dict[str, Any]]:
    """`fn(**params)`, and its derivative with respect to each parameter, by name.

    `fn` may return an array, or a dict or tuple of them; each derivative has the same form. Where
    a parameter is an array, each sample is differentiated with respect to its own value.

    `abs`, `float` and the like lose a derivative. So with `check` a few samples are compared with
    finite differences, and a mismatch gives a `UserWarning`. So does a result that merges samples.
    """
    if not isinstance(params, Mapping):
        raise TypeError(f"params must be a dict of values by name, not {type(params).__name__}")
    point = {name: _real(value, name) for name, value in params.items()}
    value, partials = fn(**point), {}
    for name, x in point.items():
        unit = x.units if is_quantity(x) else 1
        stepped = fn(**{**point, name: x + np.complex128(1j * _STEP) * unit})
        partials[name] = _derivative(stepped, _STEP * unit)
        if check and _is_summed(x, partials[name]):
            warnings.warn(
                f"{name} is an array, but a result has fewer values, so its derivative is the sum "
                f"of those by each value of {name}: for a gradient, make each its own parameter",
                stacklevel=2,
            )
        if check and not _agrees(fn, point, name, value, partials[name]):
            warnings.warn(
                f"the derivative with respect to {name} disagrees with a finite difference: the "
                "function may lose it in abs, float or another step that is not analytic",
                stacklevel=2,
            )
    return value, partials


def _real(value: Any, name: str) -> Any:
    if is_quantity(value):
        return type(value)(_real(value.magnitude, name), value.units)
    number = convert(value, name, "")[0]
    if np.iscomplexobj(number):
        raise TypeError(f"{name} must be real: sensitivities adds the imaginary part itself")
    return number if isinstance(number, float) else number.astype(float, copy=False)


def _derivative(result: Any, step: Any) -> Any:
    if isinstance(result, Mapping):
        return {name: _derivative(item, step) for name, item in result.items()}
    if isinstance(result, tuple | list):
        return getattr(result, "_make", type(result))(_derivative(item, step) for item in result)
    if not hasattr(result, "imag"):
        raise TypeError(f"the function must return numbers, not {type(result).__name__}")
    return result.imag / step


def _leaves(result: Any) -> Iterator[Any]:
    if not isinstance(result, Mapping | tuple | list):
        yield result
        return
    for item in result.values() if isinstance(result, Mapping) else result:
        yield from _leaves(item)


def _is_summed(x: Any, partial: Any) -> bool:
    """Whether some result depends on several samples of `x`, which were all stepped together."""
    return any(np.size(leaf) < np.size(x) and bool(np.any(leaf != 0)) for leaf in _leaves(partial))


def _few(arrays: Iterable[Any]) -> np.ndarray[Any, Any]:
    """The same few samples of each array."""
    found = []
    for array in arrays:
        data = array.data if is_labelled(array) else array
        flat = np.ravel(np.asarray(data.magnitude if is_quantity(data) else data, float))
        found.append(flat[:: max(flat.size // _CHECKED_SAMPLES, 1)])
    return np.concatenate(found)


def _agrees(
    fn: Callable[..., Any], point: dict[str, Any], name: str, value: Any, partial: Any
) -> bool:
    """Whether each derivative lies between the differences on its two sides, as at a kink."""
    x = point[name]
    size, unit = (abs(x.magnitude), x.units) if is_quantity(x) else (abs(x), 1)
    step, here = 1e-6 * (size + (size == 0)) * unit, list(_leaves(value))
    if np.ndim(step) and any(np.shape(leaf) != np.shape(step) for leaf in here):
        step = step.max()  # the results may not line up with the samples, so take one step for all
    slopes = []
    for signed in (step, -step):
        try:
            with config(invalid="nan"):  # the step may leave the beam
                there = _leaves(fn(**{**point, name: x + signed}))
        except (ValueError, ArithmeticError):
            continue
        slopes.append(_few((1.0 * b - a) / signed for a, b in zip(here, there, strict=True)))
    if not slopes:
        return True
    exact, low, high = _few(_leaves(partial)), np.fmin.reduce(slopes), np.fmax.reduce(slopes)
    slack = 1e-3 * np.abs(exact) + 1e-11 * np.abs(_few(leaf / step for leaf in here))
    return not np.any((exact < low - slack) | (exact > high + slack))
