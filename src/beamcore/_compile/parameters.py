"""The parameters of a compiled function, and the arguments that are given for them."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from inspect import Parameter, Signature
from typing import Any, NamedTuple

import numpy as np

from beamcore._compile import numpy_rules
from beamcore._compile.recorder import Recorder
from beamcore._compile.recording import MOST_STEPS
from beamcore._runtime.containers import column_names, is_labelled, is_lazy, is_quantity, standard
from beamcore._runtime.context import Context
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.settings import whole_number
from beamcore._runtime.traverse import common_shape


class Parameters(NamedTuple):
    """`items` has the length of each vector, and -1 for each other parameter."""

    signature: Signature
    names: list[str]
    items: list[int]
    positional: int  # how many may be given by position
    nameless: int  # and how many only so
    defaults: dict[str, Any]

    @classmethod
    def of(cls, signature: Signature, vectors: Mapping[str, int]) -> "Parameters":
        """Those of a function, checked."""
        each, names = list(signature.parameters.values()), list(signature.parameters)
        if not isinstance(vectors, Mapping):
            raise TypeError("vectors must be a dict of lengths by name, as in vectors={'h': 20}")
        for name in vectors.keys() - names:
            raise ParameterError(
                f"vectors names {name!r}, but the function's parameters are {', '.join(names)}"
            )
        for one in each:
            if one.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
                raise TypeError(f"compile cannot tell how many numbers {one} holds: name each one")
        items = [
            whole_number(vectors[n], f"vectors[{n!r}]", 1, MOST_STEPS) if n in vectors else -1
            for n in names
        ]
        kinds = [one.kind for one in each]
        parameters = cls(
            signature,
            names,
            items,
            len(kinds) - kinds.count(Parameter.KEYWORD_ONLY),
            kinds.count(Parameter.POSITIONAL_ONLY),
            {},
        )
        for one, count in zip(each, items, strict=True):
            if one.default is not Parameter.empty:
                parameters.defaults[one.name] = _default(one, count)
        return parameters

    def bare(self) -> "Parameters":
        """Without annotations, which may not pickle."""
        each = [
            one.replace(annotation=Parameter.empty) for one in self.signature.parameters.values()
        ]
        return self._replace(signature=Signature(each))

    def call(self, function: Callable[..., Any], values: Sequence[Any]) -> Any:
        """With a value for each parameter."""
        named = dict(zip(self.names[self.positional :], values[self.positional :], strict=True))
        return function(*values[: self.positional], **named)

    def bind(self, arguments: tuple[Any, ...], named: Mapping[str, Any]) -> Sequence[Any]:
        """A value for each parameter, in order."""
        count = len(arguments)
        if count == len(self.names) == self.positional and not named:
            return arguments
        rest, known = self.names[count:], {**self.defaults, **named}
        by_name = self.names[max(count, self.nameless) :]
        if count > self.positional or named.keys() - by_name or rest - known.keys():
            self.signature.bind(*arguments, **named)  # which raises Python's own error
        return (*arguments, *(known[name] for name in rest))

    def chosen(self, wrt: str | Sequence[str] | None) -> tuple[int, ...]:
        """The indices of the parameters to differentiate by."""
        if wrt is None and self.names:
            return (0,)
        names: list[Any] = list(wrt) if isinstance(wrt, list | tuple) else [wrt]
        if not names or any(name not in self.names for name in names):
            raise ParameterError(
                f"wrt must be a name, or a list of some, of {', '.join(self.names)}: wrt = {wrt!r}"
            )
        return tuple(dict.fromkeys(map(self.names.index, names)))

    def take(self, values: Sequence[Any], context: Context) -> tuple[Any, ...]:
        """The numbers to hold. A vector is one array, or else a list of its items."""
        given = zip(values, self.names, self.items, strict=True)
        held = [_taken(value, name, items, context) for value, name, items in given]
        for i, items in enumerate(self.items if context.foreign else ()):
            if items >= 0:  # its first axis is none of the batch's
                held[i] = [context.take(item, self.names[i], "") for item in held[i]]
        return tuple(held)

    def traced(self, values: Sequence[Any], recorder: Recorder) -> list[Any]:
        """The arguments of a call inside a function that is being compiled."""
        arrays = [numpy_rules.objects(recorder, value) for value in values]
        for array, name, items in zip(arrays, self.names, self.items, strict=True):
            if array.shape != ((items,) if items >= 0 else ()):
                recorder.refuse(
                    f"another compiled function takes one sample at a time, but {name} has shape "
                    f"{array.shape}: call it in a loop"
                )
        return [array if array.ndim else array.item() for array in arrays]

    def without_samples(self, arguments: Sequence[Any]) -> list[Any]:
        """The scalars as they are, and empty arrays in the places of the others."""
        return [
            np.empty((items, 0) if items >= 0 else 0) if np.ndim(given) > (items >= 0) else given
            for given, items in zip(arguments, self.items, strict=True)
        ]


def _default(parameter: Parameter, items: int) -> Any:
    try:
        _taken(parameter.default, parameter.name, items, Context())
    except TypeError as problem:
        raise TypeError(
            f"each parameter of a compiled function is a number, but the default of "
            f"{parameter.name} is not: fix it in a lambda, and compile that"
        ) from problem
    return deepcopy(parameter.default)


def _taken(value: Any, name: str, items: int, context: Context) -> Any:
    apart = items >= 0 and isinstance(value, list | tuple) and set(map(type, value)) != {float}
    given = value  # with its labels, if it comes from pandas
    if items >= 0 and not apart and column_names(value) is not None:
        raise TypeError(
            f"{name} must be an array, not a table: write table.to_numpy().T if each column is "
            "one item, or table.to_numpy() if each row is"
        )
    if not apart:
        value = standard(value, name)
    if is_quantity(value.data if is_labelled(value) else value):
        raise TypeError(f"a compiled function takes no Pint quantity: give {name} as a bare number")
    if items < 0:
        return context.take(given, name, "")
    shape = (len(value),) if apart else np.shape(value)
    if shape[:1] != (items,):
        raise BeamError(f"{name} must have {items} items on its first axis, but has shape {shape}")
    if is_labelled(value):
        value = [value.isel({value.dims[0]: i}, drop=True) for i in range(items)]
    elif not (apart or is_lazy(value)):
        return context.take(value, name, "")
    return [_taken(value[i], f"{name}[{i}]", -1, context) for i in range(items)]


def stacked(items: Sequence[Any], shape: tuple[int, ...], kind: type) -> np.ndarray[Any, Any]:
    """Along a first axis, each broadcast to `shape`."""
    array: np.ndarray[Any, Any] = np.empty((len(items), *shape), kind)
    for i, item in enumerate(items):
        array[i] = item
    return array


def plain_arguments(
    held: Sequence[Any], parameters: Parameters
) -> tuple[list[Any], tuple[int, ...]]:
    """Numbers and arrays as the routine reads them, and the shape of their batch."""
    arguments, shapes = [], {}
    for given, name, items in zip(held, parameters.names, parameters.items, strict=True):
        if type(given) is list:
            kind = complex if any(map(np.iscomplexobj, given)) else float
            given = stacked(given, common_shape(map(np.shape, given)), kind)
        arguments.append(np.asarray(given) if type(given) is complex else given)
        shapes[name] = np.shape(given)[items >= 0 :]
    try:
        return arguments, common_shape(shapes.values())
    except BeamError:
        shown = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items() if shape)
        raise BeamError(f"the arrays do not broadcast together: {shown}") from None
