"""The numbers and arrays on which a function runs while it is recorded."""

import numbers
from collections.abc import Callable
from typing import Any, NoReturn, Protocol

import numpy as np

from beamcore._kernels import codes, routine
from beamcore._runtime.containers import is_quantity
from beamcore._runtime.traverse import Placeholder

_MOST_FACTORS = 16  # a whole power up to this is multiplied out
NO_UNITS = "a Pint quantity cannot be recorded: use bare numbers in one system of units"
_NO_BRANCH = (
    "a value that depends on the parameters cannot decide an if, and, or, max, min or sort: write "
    "np.where(condition, a, b), & and |, np.maximum(a, b) or np.max(np.stack(values))"
)
_NO_FLOAT = (
    "a value that depends on the parameters cannot become a float or an int: use NumPy's "
    "functions in place of math's, and collect values in a list or with np.stack"
)


class Tracer(Protocol):
    """What a placeholder needs of its recorder."""

    def operate(self, op: int, a: Any, b: Any = None, c: Any = None) -> "Traced": ...

    def refuse(self, reason: str) -> NoReturn: ...

    def ufunc(self, ufunc: np.ufunc, method: str, inputs: Any, options: Any) -> Any: ...

    def function(self, function: Any, arguments: Any, options: Any) -> Any: ...


def is_condition(value: object) -> bool:
    """Whether it is true or false, rather than a number."""
    return value.condition is value if type(value) is Traced else type(value) in (bool, np.bool_)


def _operator(ufunc: np.ufunc, reflected: bool = False) -> Callable[["Traced", Any], Any]:
    def apply(self: "Traced", other: Any) -> Any:
        inputs = (other, self) if reflected else (self, other)
        if type(other) in (Traced, float) or isinstance(other, numbers.Number | np.generic):
            return RULES[ufunc](self.tracer, *inputs)
        if isinstance(other, np.ndarray | list | tuple) or is_quantity(other):
            return self.tracer.ufunc(ufunc, "__call__", inputs, {})
        return NotImplemented  # a load, a response or a profile takes it as a factor

    return apply


def _refusal(reason: str) -> Callable[..., NoReturn]:
    def refuse(self: "Traced", *_: Any) -> NoReturn:
        self.tracer.refuse(reason)

    return refuse


def _method(function: Any) -> Callable[..., Any]:
    return lambda self, *arguments, **options: function(self, *arguments, **options)


class Traced(Placeholder):
    """One number of each sample. `condition` is the object itself if it is true or false."""

    __slots__ = ("condition", "tracer")
    __hash__ = __iter__ = None  # type: ignore[assignment]
    shape, ndim, size, dtype = (), 0, 1, np.dtype(object)

    def __init__(self, index: int, tracer: Tracer, condition: bool = False) -> None:
        self.index, self.tracer = index, tracer
        self.condition = self if condition else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Placeholder, (self.index,)

    def __deepcopy__(self, memo: object = None) -> "Traced":
        return self

    __copy__ = copy = __deepcopy__

    def __repr__(self) -> str:
        return "<placeholder>"

    def __format__(self, spec: str) -> str:
        return repr(self)

    def __getitem__(self, index: Any) -> Any:
        if any(part is not None and part is not ... for part in np.index_exp[index]):
            self.tracer.refuse(_NO_ITEMS)
        array = traced_array(self)
        array.trailing = np.index_exp[index][:1] == (...,)  # L[..., None] puts an axis last
        return array[index]

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return self.tracer.ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return self.tracer.function(function, arguments, options)

    __add__, __radd__ = _operator(np.add), _operator(np.add, True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, True)
    __pow__, __rpow__ = _operator(np.power), _operator(np.power, True)
    __and__ = __rand__ = _operator(np.bitwise_and)
    __or__ = __ror__ = _operator(np.bitwise_or)
    __lt__, __le__ = _operator(np.less), _operator(np.less_equal)
    __gt__, __ge__ = _operator(np.greater), _operator(np.greater_equal)
    __eq__, __ne__ = _operator(np.equal), _operator(np.not_equal)
    __neg__, __pos__, __abs__ = _method(np.negative), _method(np.positive), _method(np.absolute)
    __invert__ = _method(np.invert)
    # NumPy calls these on the items of an array of objects.
    sqrt, exp, log, sin, cos = map(_method, (np.sqrt, np.exp, np.log, np.sin, np.cos))
    sum, min, max, clip = map(_method, (np.sum, np.min, np.max, np.clip))

    __bool__ = _refusal(_NO_BRANCH)
    __float__ = __int__ = __complex__ = __round__ = __trunc__ = item = _refusal(_NO_FLOAT)
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refusal(
        "// and % cannot be recorded: work the value out first, and pass it as a parameter"
    )
    real = imag = property(
        _refusal("real and imag cannot be recorded: leave them out, and use the jacobian method")
    )


_NO_ITEMS = "a single number has no items: name the parameter in vectors, as in vectors={'h': 20}"


class TracedArray(np.ndarray[Any, np.dtype[np.object_]]):
    """Several numbers of each sample. Its items are `Traced`, or constants.

    `axis` names its first axis, unless `trailing`: then it names the last, which like the axis of
    modes follows those of the batch.
    """

    tracer: Tracer
    axis: str | None
    trailing: bool

    def __array_finalize__(self, source: Any) -> None:
        self.tracer = getattr(source, "tracer", None)  # type: ignore[assignment]
        self.axis = getattr(source, "axis", None)
        self.trailing = getattr(source, "trailing", False)

    def __getitem__(self, index: Any) -> Any:
        if any(isinstance(part, Traced | TracedArray) for part in np.index_exp[index]):
            self.tracer.refuse("an index or a mask must be constant: write np.where(mask, a, b)")
        found = super().__getitem__(index)
        return found.item() if isinstance(found, np.ndarray) and not found.ndim else found

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return self.tracer.ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return self.tracer.function(function, arguments, options)

    real = imag = Traced.real


def traced_array(items: Any, tracer: Tracer | None = None) -> TracedArray:
    """A view of some placeholders and constants as an array."""
    array = np.asarray(items, dtype=object).view(TracedArray)
    array.tracer = tracer or items.tracer
    return array


def _arithmetic(op: int) -> Callable[..., Traced]:
    def rule(tracer: Tracer, a: Any, b: Any = None) -> Traced:
        if op in (codes.ADD, codes.SUBTRACT) and is_condition(a) and is_condition(b):
            tracer.refuse(
                "Python and NumPy add conditions differently: write a | b, or 1.0 * a + b"
            )
        return tracer.operate(op, a, b)

    return rule


def _logic(op: int) -> Callable[..., Traced]:
    def rule(tracer: Tracer, a: Any, b: Any) -> Traced:
        if not (is_condition(a) and is_condition(b)):
            tracer.refuse("& and | join conditions: put each in brackets, as in (a < b) & (b < c)")
        return tracer.operate(op, a, b)

    return rule


def _negation(tracer: Tracer, a: Any) -> Traced:
    if not is_condition(a):
        tracer.refuse("~ negates a condition: put it in brackets, as in ~(a < b)")
    return tracer.operate(routine.EQUAL, a, 0.0)


def _truth(tracer: Tracer, a: Any) -> Any:
    return a if is_condition(a) else _negation(tracer, tracer.operate(routine.EQUAL, a, 0.0))


def _power(tracer: Tracer, base: Any, exponent: Any) -> Any:
    if not isinstance(exponent, numbers.Real):
        return tracer.operate(routine.POWER, base, exponent)
    if exponent == 0.5:
        return tracer.operate(codes.SQUARE_ROOT, base)
    count = abs(float(exponent))
    if not (1 <= count <= _MOST_FACTORS and count.is_integer()):
        return tracer.operate(routine.POWER, base, exponent)
    product = base = tracer.operate(codes.MULTIPLY, base, 1.0) if is_condition(base) else base
    for digit in f"{int(count):b}"[1:]:
        product = tracer.operate(codes.MULTIPLY, product, product)
        if digit == "1":
            product = tracer.operate(codes.MULTIPLY, product, base)
    return tracer.operate(codes.DIVIDE, 1.0, product) if exponent < 0 else product


def _times(factor: float) -> Callable[..., Traced]:
    return lambda tracer, a: tracer.operate(codes.MULTIPLY, a, factor)


# Each takes the tracer and single numbers, of which one at least is traced.
RULES: dict[np.ufunc, Callable[..., Any]] = {
    np.add: _arithmetic(codes.ADD),
    np.subtract: _arithmetic(codes.SUBTRACT),
    np.multiply: _arithmetic(codes.MULTIPLY),
    np.divide: _arithmetic(codes.DIVIDE),
    np.sqrt: _arithmetic(codes.SQUARE_ROOT),
    np.absolute: _arithmetic(routine.ABSOLUTE),
    np.fabs: _arithmetic(routine.ABSOLUTE),
    np.minimum: _arithmetic(routine.MINIMUM),
    np.maximum: _arithmetic(routine.MAXIMUM),
    np.exp: _arithmetic(routine.EXPONENTIAL),
    np.log: _arithmetic(routine.LOGARITHM),
    np.sin: _arithmetic(routine.SINE),
    np.cos: _arithmetic(routine.COSINE),
    np.less: _arithmetic(codes.BELOW),
    np.less_equal: _arithmetic(routine.AT_MOST),
    np.equal: _arithmetic(routine.EQUAL),
    np.greater: lambda tracer, a, b: tracer.operate(codes.BELOW, b, a),
    np.greater_equal: lambda tracer, a, b: tracer.operate(routine.AT_MOST, b, a),
    np.not_equal: lambda tracer, a, b: _negation(tracer, tracer.operate(routine.EQUAL, a, b)),
    np.isnan: lambda tracer, a: _negation(tracer, tracer.operate(routine.EQUAL, a, a)),
    np.power: _power,
    np.float_power: _power,
    np.square: lambda tracer, a: _power(tracer, a, 2),
    np.reciprocal: lambda tracer, a: _power(tracer, a, -1),
    np.negative: _times(-1.0),
    np.positive: _times(1.0),
    np.radians: _times(np.pi / 180),
    np.deg2rad: _times(np.pi / 180),
    np.degrees: _times(180 / np.pi),
    np.rad2deg: _times(180 / np.pi),
    np.bitwise_and: _logic(routine.MINIMUM),
    np.bitwise_or: _logic(routine.MAXIMUM),
    np.invert: _negation,
    np.logical_and: lambda t, a, b: t.operate(routine.MINIMUM, _truth(t, a), _truth(t, b)),
    np.logical_or: lambda t, a, b: t.operate(routine.MAXIMUM, _truth(t, a), _truth(t, b)),
    np.logical_not: lambda tracer, a: tracer.operate(routine.EQUAL, a, 0.0),
}
