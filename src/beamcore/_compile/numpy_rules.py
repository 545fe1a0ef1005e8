"""NumPy's functions on arrays of placeholders, item by item."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from beamcore._compile.placeholders import (
    NO_UNITS,
    RULES,
    Traced,
    TracedArray,
    Tracer,
    is_condition,
    traced_array,
)
from beamcore._kernels import routine
from beamcore._runtime.containers import is_labelled, is_lazy, is_quantity, standard

# NumPy's own code for these only moves items, or calls ufuncs.
_AS_THEY_ARE = frozenset(
    getattr(np, name)
    for name in (
        "all", "amax", "amin", "any", "append", "atleast_1d", "atleast_2d", "broadcast_arrays",
        "broadcast_to", "column_stack", "concatenate", "copy", "copyto", "cumprod", "cumsum",
        "diff", "dot", "empty_like", "expand_dims", "flip", "full_like", "hstack", "iscomplexobj",
        "max", "mean", "min", "moveaxis", "ndim", "ones_like", "outer", "prod", "ptp", "ravel",
        "repeat", "reshape", "roll", "shape", "size", "split", "squeeze", "stack", "sum", "take",
        "tile", "transpose", "vstack", "zeros_like",
    )
)  # fmt: skip
_ADVICE = (
    "write it with + - * / **, abs, comparisons, and NumPy's sqrt, exp, log, sin, cos, minimum, "
    "maximum, clip, where, sum, min, max, cumsum, diff, stack and concatenate"
)


def objects(tracer: Tracer, value: Any) -> np.ndarray[Any, Any]:
    """Anything as a plain array of placeholders and Python's numbers."""
    if is_quantity(value):
        tracer.refuse(NO_UNITS)
    if np.ma.isMaskedArray(value):
        tracer.refuse("a constant must be a number or a NumPy array: fill its mask with np.nan")
    if isinstance(value, np.ndarray) and value.dtype != object:
        value = standard(value, "a constant")
    if is_labelled(value) or is_lazy(value):
        tracer.refuse("a constant must be a number or a NumPy array: convert it with np.asarray")
    if isinstance(value, list | tuple):
        items = [objects(tracer, item) for item in value]
        if len({item.shape for item in items}) > 1:
            tracer.refuse("the items of a list differ in shape: join them with np.hstack")
        return np.array([item.tolist() for item in items], dtype=object)
    return np.asarray(value).astype(object, copy=False)


def _arrays_among(values: Any) -> Iterator[TracedArray]:
    for value in values:
        if isinstance(value, list | tuple):
            yield from _arrays_among(value)
        elif isinstance(value, TracedArray) and value.ndim:
            yield value


def like(tracer: Tracer, found: Any, sources: Any) -> Any:
    """A result as the user gets it, with the axis that the arrays among `sources` agree on."""
    if isinstance(found, list | tuple):
        return type(found)(like(tracer, item, sources) for item in found)
    if not isinstance(found, np.ndarray) or found.dtype != object:
        return found
    if not found.ndim:
        return found.item()
    array, arrays = traced_array(found, tracer), list(_arrays_among(sources))
    if len({(each.axis, each.trailing) for each in arrays}) == 1:
        source = arrays[0]
        if array.ndim >= source.ndim or not source.trailing or found.shape[-1] == source.shape[-1]:
            array.trailing = source.trailing
            array.axis = source.axis if source.trailing or array.ndim == source.ndim else None
    return array


def _on_items(tracer: Tracer, ufunc: np.ufunc, *items: Any) -> Any:
    if Traced in map(type, items):
        return RULES[ufunc](tracer, *items)
    return ufunc(*items).item()


def apply_ufunc(tracer: Tracer, ufunc: np.ufunc, method: str, inputs: Any, options: Any) -> Any:
    """What `__array_ufunc__` gives."""
    (out,) = options.pop("out", (None,))
    dtype, where = options.pop("dtype", None), options.pop("where", True)
    is_logic = ufunc in (np.logical_and, np.logical_or)
    if where is not True or (
        dtype is not None and np.dtype(dtype).char not in "dO" and not is_logic
    ):
        tracer.refuse("the where and dtype of NumPy's functions cannot be recorded: leave them out")
    if out is not None and out.dtype != object:
        tracer.refuse("an array of floats cannot hold placeholders: write a = a + b for a += b")
    arrays = [objects(tracer, value) for value in inputs]
    if ufunc is np.matmul and method == "__call__":
        found = np.matmul(*arrays)
    elif ufunc.__name__ == "clip" and method == "__call__":
        found = _clip(tracer, *inputs)
    elif ufunc in RULES and method in ("__call__", "reduce", "accumulate", "outer"):
        if method in ("reduce", "accumulate"):
            arrays = [_counted(ufunc, arrays[0])]
        reorders: Any = {} if ufunc.nin == 1 else {"identity": None}
        each = np.frompyfunc(partial(_on_items, tracer, ufunc), ufunc.nin, 1, **reorders)
        if method == "reduce" and not arrays[0].size:
            arrays, each = [np.empty(arrays[0].shape)], ufunc
        found = getattr(each, method)(*arrays, **options)
    else:
        name = ufunc.__name__ + ("" if method == "__call__" else f".{method}")
        tracer.refuse(f"{name} cannot be recorded: {_ADVICE}")
    if out is None:
        return like(tracer, found, inputs)
    out[...] = found
    return out


def _counted(ufunc: np.ufunc, array: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """A sum or a product counts conditions as 1 and 0, and logic does the opposite."""
    change: Callable[[Any], Any]
    if ufunc in (np.add, np.multiply):
        change = lambda item: 1.0 * item if is_condition(item) else item  # noqa: E731
    elif ufunc in (np.logical_and, np.logical_or):
        change = lambda item: item if is_condition(item) else item != 0  # noqa: E731
    else:
        return array
    return np.asarray(np.frompyfunc(change, 1, 1)(array), dtype=object)


def _where(tracer: Tracer, *arguments: Any) -> Any:
    if len(arguments) != 3:
        tracer.refuse("np.where needs a condition and both values")

    def select(condition: Any, a: Any, b: Any) -> Any:
        if type(condition) is Traced:
            return tracer.operate(routine.SELECT, condition, a, b)
        chosen = a if condition else b
        return (
            1.0 * chosen if is_condition(chosen) > is_condition(b if condition else a) else chosen
        )

    return np.frompyfunc(select, 3, 1)(*(objects(tracer, value) for value in arguments))


def _clip(tracer: Tracer, a: Any, a_min: Any = None, a_max: Any = None, **limits: Any) -> Any:
    if limits.keys() - {"min", "max"}:
        tracer.refuse("np.clip can be recorded only with a value and its limits")
    low, high = limits.get("min", a_min), limits.get("max", a_max)
    a = a if low is None else np.maximum(a, low)
    return a if high is None else np.minimum(a, high)


def _linspace(tracer: Tracer, start: Any, stop: Any, num: int = 50, endpoint: bool = True) -> Any:
    """In NumPy's own order of operations, so that a station meets a load where it does there."""
    counts = np.arange(num, dtype=float).reshape(-1, *[1] * max(np.ndim(start), np.ndim(stop)))
    spaced = objects(tracer, counts * ((stop - start) / max(num - endpoint, 1)) + start)
    spaced[:1] = objects(tracer, start)
    if endpoint and num > 1:
        spaced[-1:] = objects(tracer, stop)
    return spaced


_OWN: dict[Any, Callable[..., Any]] = {np.where: _where, np.clip: _clip, np.linspace: _linspace}


def apply_function(tracer: Tracer, function: Any, arguments: Any, options: Any) -> Any:
    """What `__array_function__` gives."""
    if function in _OWN:
        return like(tracer, _OWN[function](tracer, *arguments, **options), arguments)
    if function not in _AS_THEY_ARE:
        tracer.refuse(f"{function.__name__} cannot be recorded: {_ADVICE}")
    given = tuple(traced_array(each) if type(each) is Traced else each for each in arguments)
    found = np.empty(0).__array_function__(function, (np.ndarray,), given, options)
    if function is np.shape:
        return found
    found = like(tracer, found, arguments)
    if function in (np.stack, np.expand_dims):
        found.trailing |= -1 in (*arguments[1:2], options.get("axis"))
    return found
