"""Exact derivatives of a design function, by the complex step."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamcore._runtime.containers import is_labelled, is_lazy, parts, rewrapped, standard
from beamcore._runtime.convert import held_number
from beamcore._runtime.kept import own_copy
from beamcore._runtime.labels import Labels, labels_of, paired, warn
from beamcore._runtime.settings import config
from beamcore._runtime.types import COMPLEX_STEP

Array: TypeAlias = NDArray[Any]

_CHECKED_SAMPLES = 16
_WEIGHTS = 64


def sensitivities(
    fn: Callable[..., Any], params: Mapping[str, Any], *, check: bool = True
) -> tuple[Any, dict[str, Any]]:
    """`fn(**params)`, and its derivative with respect to each parameter, by name.

    `fn` may return an array, or a dict or tuple of them; each derivative has the same form. Where
    a parameter is an array, each sample is differentiated with respect to its own value.

    `abs`, `float` and the like lose a derivative. So with `check` a few samples are compared with
    finite differences, and a mismatch gives a `UserWarning`. So does a result that depends on
    several values of one array, which is then a design vector and not a batch.
    """
    if not isinstance(params, Mapping):
        raise TypeError(f"params must be a dict of values by name, not {type(params).__name__}")
    known: Labels = ()
    for name, given in params.items():
        known = paired(known, labels_of(given, name))
    point = _Point(fn, {name: _real(given, name) for name, given in params.items()})
    value, partials = point.evaluate(), {}
    for name, x in point.values.items():
        partials[name] = _derivative(point.evaluate(name, 1j * COMPLEX_STEP), parts(x)[1])
    if check:
        _check(point.computed(), value, partials)
    return value, partials


class _Point:
    """A function, and the values of its parameters."""

    def __init__(self, fn: Callable[..., Any], values: dict[str, Any]) -> None:
        self.fn, self.values = fn, values

    def evaluate(self, moved: str | None = None, step: Any = 0.0) -> Any:
        """With one parameter moved by a step in its own unit. The function gets copies."""
        arguments = {name: own_copy(x) for name, x in self.values.items() if name != moved}
        if moved is not None:
            x = self.values[moved]
            numbers, unit = parts(x)
            arguments[moved] = rewrapped(x, numbers + np.asarray(step)[()], unit)
        return self.fn(**{name: arguments[name] for name in self.values})

    def computed(self) -> "_Point":
        """The same, with no lazy arrays."""
        values = dict(self.values)
        for name, x in values.items():
            numbers, unit = parts(x)
            if is_lazy(numbers):
                values[name] = rewrapped(x, numbers.compute(), unit)
        return _Point(self.fn, values)


def _real(given: Any, name: str) -> Any:
    value = standard(given, name)
    number, unit = parts(value)
    number = held_number(number, name)
    if np.iscomplexobj(number):
        raise TypeError(f"{name} must be real: sensitivities adds the imaginary part itself")
    number = number if isinstance(number, float) else number.astype(float, copy=False)
    return rewrapped(value, number, unit)


def _derivative(result: Any, by_unit: Any) -> Any:
    if isinstance(result, Mapping):
        return {name: _derivative(item, by_unit) for name, item in result.items()}
    if isinstance(result, tuple | list):
        return getattr(result, "_make", type(result))(_derivative(item, by_unit) for item in result)
    if not hasattr(result, "imag"):
        raise TypeError(f"the function must return numbers, not {type(result).__name__}")
    result = standard(result, "the result")
    numbers, unit = parts(result)
    rate = numbers.imag / COMPLEX_STEP
    if is_lazy(numbers) or np.any(numbers != numbers):
        rate = np.where(np.isnan(numbers), np.nan, rate)[()]
    if by_unit is not None:
        unit = (
            _difference(by_unit) ** -1 if unit is None else _difference(unit) / _difference(by_unit)
        )
    elif unit is not None:
        unit = _difference(unit)
    derivative = rewrapped(result, rate, unit)
    if is_labelled(derivative):
        derivative.attrs = {}  # they describe the value
    return derivative


def _difference(unit: Any) -> Any:
    """That of a difference, which for degrees Celsius is another."""
    one = rewrapped(None, 1.0, unit)
    return (one - one).units


def _leaves(result: Any) -> Iterator[Any]:
    if not isinstance(result, Mapping | tuple | list):
        yield result
        return
    for item in result.values() if isinstance(result, Mapping) else result:
        yield from _leaves(item)


def _bare(result: Any) -> list[Array]:
    """Every array in a result, without its unit and labels."""
    return [np.asarray(parts(standard(leaf, "the result"))[0]) for leaf in _leaves(result)]


def _check(point: _Point, value: Any, partials: dict[str, Any]) -> None:
    here = [1.0 * leaf.real for leaf in _bare(value)]
    for name, x in point.values.items():
        rates, size = _bare(partials[name]), np.abs(parts(x)[0])
        step = 1e-6 * (size + (size == 0))
        merges = size.size > 1 and _merges_samples(point, name, here, rates)
        if merges:
            warn(
                f"{name} is taken for a batch, but a result depends on several of its values, as "
                "on a design vector. So its derivative is the sum of those by each value: for a "
                "gradient or a Jacobian, make each its own parameter, or use "
                f"compile(fn, vectors={{{name!r}: {len(size)}}}).jacobian"
            )
        dims = {getattr(each, "dims", None) for each in (x, *_leaves(value))}
        if merges or len(dims) > 1 or any(leaf.shape != size.shape for leaf in here):
            step = np.fmax.reduce(step, None, initial=0)  # results may not line up with samples
        if not _agrees(point, name, step, here, rates):
            warn(
                f"the derivative with respect to {name} disagrees with a finite difference: the "
                "function may lose it in abs, float or another step that is not analytic"
            )


def _merges_samples(point: _Point, name: str, here: list[Array], rates: list[Array]) -> bool:
    """Whether some result depends on several values of an array, which were all stepped together.

    Each value is stepped again, by a weight of its own. In a batch, however its results are laid
    out, every derivative is then the first one times one of the weights.
    """
    x = parts(point.values[name])[0]
    if any(rate.size < x.size and np.any(np.abs(rate) > 0) for rate in rates):
        return True
    uneven = np.sort(np.random.default_rng(0).uniform(1, 2, min(x.size, _WEIGHTS)))
    # A result that is only rounding error follows powers of two, and no other weights.
    exact = 8.0 ** np.arange(min(x.size, 12))
    return all(_strays(point, name, here, rates, weights) for weights in (uneven, exact))


def _strays(
    point: _Point, name: str, here: list[Array], rates: list[Array], weights: Array
) -> bool:
    """Whether some derivative fails to follow one of the weights, which ascend."""
    x = parts(point.values[name])[0]
    each = weights if x.size == weights.size else np.random.default_rng(0).choice(weights, x.size)
    again = _bare(
        _derivative(point.evaluate(name, 1j * COMPLEX_STEP * each.reshape(x.shape)), None)
    )
    size = np.fmax.reduce(np.abs(x), None) or 1.0
    for value, rate, weighted in zip(here, rates, again, strict=True):
        with np.errstate(all="ignore"):
            nearest = weights[np.searchsorted((weights[1:] + weights[:-1]) / 2, weighted / rate)]
            scale = np.fmax.reduce(np.abs(rate) + np.abs(value) / size, None, initial=0)
            slack = 1e-5 * np.abs(weighted) + 1e-7 * scale * nearest
            if np.any(np.abs(weighted - nearest * rate) > slack):
                return True
    return False


def _few(arrays: Iterable[Array]) -> Array:
    """The same few samples of each array."""
    flat = map(np.ravel, arrays)
    return np.concatenate([each[:: max(each.size // _CHECKED_SAMPLES, 1)] for each in flat])


def _agrees(point: _Point, name: str, step: Any, here: list[Array], rates: list[Array]) -> bool:
    """Whether each derivative lies between the differences on its two sides, as at a kink."""
    slopes = []
    for signed in (step, -step):
        try:
            with config(invalid="nan"):  # the step may leave the beam
                there = _bare(point.evaluate(name, signed))
        except (ValueError, ArithmeticError):
            continue
        slopes.append(_few((b.real - a) / signed for a, b in zip(here, there, strict=True)))
    if not slopes:
        return True
    exact, low, high = _few(rates), np.fmin.reduce(slopes), np.fmax.reduce(slopes)
    slack = 1e-3 * np.abs(exact) + 1e-11 * np.abs(_few(leaf / step for leaf in here))
    return not np.any((exact < low - slack) | (exact > high + slack))
