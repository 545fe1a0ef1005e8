"""The form of what a function returns, and how the outputs of its routine take that form."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from beamcore._compile import numpy_rules
from beamcore._compile.placeholders import NO_UNITS, Traced, is_condition
from beamcore._compile.recorder import Recorder
from beamcore._runtime.containers import is_labelled, is_quantity
from beamcore._runtime.types import Output


class Leaf(NamedTuple):
    """A number or an array in the result. It is one output, with its items on the first axis."""

    nodes: list[int]
    shape: tuple[int, ...]
    axis: str | None
    trailing: bool
    condition: bool

    @property
    def output(self) -> Output:
        """For the runtime."""
        return Output("", "item" if self.shape else None, len(self.nodes), bool(self.shape))

    @property
    def is_plain(self) -> bool:
        """Whether its output is already what the user gets."""
        return len(self.shape) < 2 and not self.trailing and not self.condition

    def names(self) -> list[str]:
        """Of its own axes."""
        names = ["item"] * len(self.shape)
        if self.axis and names:
            names[-1 if self.trailing else 0] = self.axis
        return names

    def value(self, output: Any) -> Any:
        """What the user gets."""
        found = unfolded(output, self.shape, self.names())
        if self.trailing:
            own = len(self.shape) - 1
            order = [*range(own), *range(own + 1, found.ndim), own]
            found = found.transpose(
                *([found.dims[i] for i in order] if is_labelled(found) else order)
            )
        return found != 0 if self.condition else found


class Branch(NamedTuple):
    """A tuple or a dict in the result."""

    kind: type
    keys: list[Any] | None
    items: list["Leaf | Branch"]


Form = Leaf | Branch


def form_of(result: Any, recorder: Recorder) -> Form:
    """Of what the function returned."""
    if isinstance(result, Mapping):
        return Branch(dict, list(result), [form_of(item, recorder) for item in result.values()])
    if isinstance(result, tuple):
        return Branch(type(result), None, [form_of(item, recorder) for item in result])
    if is_quantity(result):
        recorder.refuse(NO_UNITS)
    for item in result if isinstance(result, list) else [result]:
        if not isinstance(item, Traced | np.ndarray | np.generic | float | int | list | tuple):
            recorder.refuse(
                "the result must be a number, or a list, tuple or dict of them, "
                f"not {type(item).__name__}"
            )
    items = numpy_rules.objects(recorder, result)
    array = numpy_rules.like(recorder, items, [result])
    return Leaf(
        [recorder.traced(item).index for item in items.flat],
        items.shape,
        getattr(array, "axis", None),
        getattr(array, "trailing", False),
        bool(items.size) and all(map(is_condition, items.flat)),
    )


def leaves_of(form: Form) -> Iterator[Leaf]:
    """In the order of the outputs."""
    if isinstance(form, Leaf):
        yield form
    else:
        for item in form.items:
            yield from leaves_of(item)


def filled(form: Form, values: Iterator[Any]) -> Any:
    """The form with the next value in the place of each leaf."""
    if isinstance(form, Leaf):
        return next(values)
    items = [filled(item, values) for item in form.items]
    if form.keys is not None:
        return dict(zip(form.keys, items, strict=True))
    return getattr(form.kind, "_make", tuple)(items)


def assembler(form: Form) -> Callable[[tuple[Any, ...]], Any] | None:
    """The quickest way from the outputs to the result; None if their tuple is the result."""
    leaves = list(leaves_of(form))
    if not all(leaf.is_plain for leaf in leaves):
        return lambda outputs: filled(form, map(Leaf.value, leaves, outputs))
    if isinstance(form, Leaf):
        return itemgetter(0)
    keys, flat = form.keys, all(isinstance(item, Leaf) for item in form.items)
    if flat and keys is not None:
        return lambda outputs: dict(zip(keys, outputs, strict=True))
    return None if flat and form.kind is tuple else lambda outputs: filled(form, iter(outputs))


def unfolded(array: Any, shape: tuple[int, ...], names: Sequence[str]) -> Any:
    """With these axes in the place of its first. If there are none, it has no such axis."""
    if not shape:
        return array
    if not is_labelled(array):
        return array.reshape(shape + array.shape[1:]) if len(shape) > 1 else array
    dims = list(array.dims[1:])
    for i, name in enumerate(names):
        while name in dims:
            name += "_"
        dims.insert(i, name)
    assert math.prod(shape) == array.shape[0]
    return type(array)(unfolded(array.data, shape, names), array.coords, dims)
