"""A recorded function, and its calls and Jacobians."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, overload

import numpy as np

from beamcore._compile.linker import Linker
from beamcore._compile.parameters import Parameters, plain_arguments, stacked
from beamcore._compile.placeholders import traced_array
from beamcore._compile.recorder import Recorder, holds_placeholders
from beamcore._compile.recording import Recording
from beamcore._compile.replay import Replay
from beamcore._compile.results import Form, Leaf, assembler, filled, form_of, leaves_of, unfolded
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import compute, refuse_derivatives
from beamcore._runtime.executable import Caller, Executable, may_hide_an_error
from beamcore._runtime.settings import LENIENT
from beamcore._runtime.tracing import RECORDER
from beamcore._runtime.types import COMPLEX_STEP, Number, Output

_DESCRIPTION = ("__name__", "__qualname__", "__module__", "__doc__")


class Compiled(Caller):
    """What `compile` gives. Call it as the function was called."""

    def __init__(
        self, parameters: Parameters, recording: Recording, form: Form, description: dict[str, Any]
    ) -> None:
        self._parameters, self._recording, self._form = parameters, recording, form
        self._leaves = list(leaves_of(form))
        self._linker = Linker(recording, [leaf.nodes for leaf in self._leaves])
        self._executables: dict[tuple[int, ...], Executable] = {}
        self._executable, self._assemble = self._built(()), assembler(form)
        self._needs_names = parameters.positional < len(parameters.names)
        self._directions: dict[tuple[int, ...], tuple[Any, ...]] = {}
        self.__dict__.update(description, __signature__=parameters.signature)

    def __reduce__(self) -> tuple[Any, ...]:
        description = {name: vars(self)[name] for name in _DESCRIPTION}
        return Compiled, (self._parameters.bare(), self._recording, self._form, description)

    def __deepcopy__(self, memo: object) -> "Compiled":
        return self

    def __repr__(self) -> str:
        return f"<compiled function {vars(self)['__name__']}{self._parameters.bare().signature}>"

    def jacobian(
        self, /, *arguments: Number, wrt: str | Sequence[str] | None = None, **named: Number
    ) -> Any:
        """The derivatives of the result by the parameter `wrt`, which by default is the first.

        It has the result's structure. Its axes are the result's own, then the vector's, then the
        batch's. A list of names gives a dict by name.
        """
        values = self._parameters.bind(arguments, named)
        chosen = self._parameters.chosen(wrt)
        executable, directions = self._differentiating(chosen)
        found = executable.run(values, -1, directions)
        if found is None or may_hide_an_error(found):
            each = [self._jacobian_with_care(values, parameter) for parameter in chosen]
        else:
            each = [self._by_parameter(found, i, directions[i + 1]) for i in chosen]
        if wrt is None or isinstance(wrt, str):
            return each[0]
        return {self._parameters.names[i]: one for i, one in zip(chosen, each, strict=True)}

    def value_and_jacobian(
        self, /, *arguments: Number, wrt: str | Sequence[str] | None = None, **named: Number
    ) -> tuple[Any, Any]:
        """The result, and what `jacobian` gives."""
        return self(*arguments, **named), self.jacobian(*arguments, wrt=wrt, **named)

    def _built(self, dual: tuple[int, ...]) -> Executable:
        """With derivatives in these parameters."""
        if dual not in self._executables:
            bits = sum(1 << i for i in dual)
            for what, parameters in self._recording.real_only:
                if parameters & bits:
                    refuse_derivatives(what)
            outputs = tuple(leaf.output for leaf in self._leaves)
            self._executables[dual] = self._linker.executable(outputs, bits)
        return self._executables[dual]

    def _differentiating(self, chosen: tuple[int, ...]) -> tuple[Executable, tuple[Any, ...]]:
        """What to run for a Jacobian by these parameters, and its directions."""
        if chosen not in self._directions:
            first, count = [-1] * len(self._recording.items), 0
            for i in chosen:
                first[i], count = count, count + abs(self._recording.items[i])
            self._directions[chosen] = np.arange(float(count)), *first
        return self._built(chosen), self._directions[chosen]

    def _by_parameter(self, found: Sequence[Any], parameter: int, first: int) -> Any:
        items = self._recording.items[parameter]
        index = first if items < 0 else slice(first, first + items)
        parts = [
            unfolded(found[i][:, index], leaf.shape, ()) if leaf.shape else found[i][index]
            for i, leaf in enumerate(self._leaves)
        ]
        return filled(self._form, iter(parts))

    def _call_with_care(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> Any:
        """For keywords, defaults, other types of array, complex steps and faults."""
        values = self._parameters.bind(arguments, named)
        if RECORDER.get() is not None and holds_placeholders(values):
            return self._inlined(values)
        found = self._executable.run(values) if values is not arguments else None
        if found is not None and not may_hide_an_error(found):
            return self._assemble(found) if self._assemble else found
        context = Context()
        held = self._parameters.take(values, context)
        outputs = [leaf.output for leaf in self._leaves]
        results = compute(self._outputs, held, context, outputs)
        return filled(self._form, map(Leaf.value, self._leaves, results))

    def _outputs(self, *held: Any) -> tuple[Any, ...]:
        arguments, shape = plain_arguments(held, self._parameters)
        dual = tuple(i for i, given in enumerate(arguments) if np.iscomplexobj(given))
        found = self._built(dual).run(arguments)
        if found is None:
            return self._replayed(arguments, shape)
        if may_hide_an_error(found):
            self._check_scalars(arguments)
        return found

    def _replayed(self, arguments: Sequence[Any], shape: tuple[int, ...]) -> tuple[Any, ...]:
        replay = Replay(self._recording, arguments)
        kind = complex if any(map(np.iscomplexobj, arguments)) else float
        found = [stacked(list(map(replay.value, leaf.nodes)), shape, kind) for leaf in self._leaves]
        return tuple(a if leaf.shape else a[0] for leaf, a in zip(self._leaves, found, strict=True))

    def _check_scalars(self, arguments: Sequence[Any]) -> None:
        """Raise what a bad scalar raises, by a replay on a batch that has no samples."""
        if not LENIENT.get():
            Replay(self._recording, self._parameters.without_samples(arguments))

    def _jacobian_with_care(self, values: Sequence[Any], parameter: int) -> Any:
        context = Context()
        held = self._parameters.take(values, context)
        if context.dual:
            raise TypeError("jacobian adds the imaginary parts itself: its arguments must be real")
        items, name = self._recording.items[parameter], self._parameters.names[parameter]
        own = ((items,), [name]) if items >= 0 else ((), [])
        shapes = [leaf.shape + own[0] for leaf in self._leaves]
        outputs = [Output("", "item" if s else None, math.prod(s), bool(s)) for s in shapes]
        found = compute(partial(self._derivatives, parameter), held, context, outputs)
        names = [leaf.names() + own[1] for leaf in self._leaves]
        return filled(self._form, map(unfolded, found, shapes, names))

    def _derivatives(self, parameter: int, *held: Any) -> tuple[Any, ...]:
        """Each output has its items and the directions on one axis, if it has either."""
        arguments, shape = plain_arguments(held, self._parameters)
        items = self._recording.items[parameter]
        executable, directions = self._differentiating((parameter,))
        found = executable.run(arguments, -1, directions)
        if found is None:
            self._replayed(arguments, shape)  # for the error, in the user's own terms
            found = self._by_complex_steps(arguments, shape, parameter)
        elif may_hide_an_error(found):
            self._check_scalars(arguments)
        return tuple(
            output.reshape(len(leaf.nodes) * abs(items), *shape)
            if leaf.shape or items >= 0
            else output[0]
            for leaf, output in zip(self._leaves, found, strict=True)
        )

    def _by_complex_steps(
        self, arguments: list[Any], shape: tuple[int, ...], parameter: int
    ) -> tuple[Any, ...]:
        given, items = arguments[parameter], self._recording.items[parameter]
        steps: Any = (
            np.eye(items).reshape(items, items, *[1] * (given.ndim - 1)) if items >= 0 else [1]
        )
        each = []
        for step in steps:
            arguments = [
                *arguments[:parameter],
                given + 1j * COMPLEX_STEP * step,
                *arguments[parameter + 1 :],
            ]
            each.append(self._replayed(arguments, shape))
        return tuple(
            np.where(np.isnan(together), np.nan, together.imag / COMPLEX_STEP)
            for leaf, outputs in zip(self._leaves, zip(*each, strict=True), strict=True)
            for together in [np.stack(outputs, axis=bool(leaf.shape))]
        )

    def _inlined(self, values: Sequence[Any]) -> Any:
        """The result on the placeholders of a function that is being compiled."""
        recorder = RECORDER.get()
        assert isinstance(recorder, Recorder)
        replay = Replay(self._recording, self._parameters.traced(values, recorder), recorder)

        def result(leaf: Leaf) -> Any:
            items = np.array(list(map(replay.value, leaf.nodes)), dtype=object)
            array = traced_array(items.reshape(leaf.shape), recorder)
            array.axis, array.trailing = leaf.axis, leaf.trailing
            return (array != 0 if leaf.condition else array)[...]

        return filled(self._form, map(result, self._leaves))


@overload
def compile(function: Callable[..., Any], vectors: Mapping[str, int] | None = None) -> Compiled: ...
@overload
def compile(*, vectors: Mapping[str, int]) -> Callable[[Callable[..., Any]], Compiled]: ...
def compile(
    function: Callable[..., Any] | None = None, vectors: Mapping[str, int] | None = None
) -> Any:
    """`function`, run once on placeholders and recorded as one program for the kernels.

    Each parameter is a number or a batch. One named in `vectors` has that many items, on its first
    axis. Everything else that the function reads is a constant. What cannot be recorded, such as
    an `if` on a parameter, raises `TypeError`.

    >>> from beamcore import case
    >>> peak = compile(lambda L, w: case(1, w=w, L=L).moment.max().value)
    >>> peak(np.array([4.0, 6.0]), 2.0)
    array([4., 9.])
    >>> float(peak.jacobian(6.0, 2.0))  # w L / 4
    3.0
    """
    if function is None:
        return partial(compile, vectors=vectors)
    if not callable(function):
        raise TypeError(f"compile needs a function, not {type(function).__name__}")
    parameters = Parameters.of(inspect.signature(function), vectors or {})
    recording, form = _record(partial(parameters.call, function), parameters.items)
    source = function.func if isinstance(function, partial) else function
    description = {name: getattr(source, name, type(source).__name__) for name in _DESCRIPTION}
    return Compiled(parameters, recording, form, description)


def vectors_of(function: object) -> list[str]:
    """The parameters that are vectors, if it is a compiled function or a `partial` of one."""
    while isinstance(function, partial):
        function = function.func
    if not isinstance(function, Compiled):
        return []
    parameters = function._parameters
    return [name for name, n in zip(parameters.names, parameters.items, strict=True) if n >= 0]


def routine_of(function: Callable[..., Any], count: int) -> Executable:
    """That of a function of so many numbers, for a caller that deals with faults itself."""
    recording, form = _record(lambda numbers: function(*numbers), [-1] * count)
    leaves = list(leaves_of(form))
    linker = Linker(recording, [leaf.nodes for leaf in leaves])
    return linker.executable(tuple(leaf.output for leaf in leaves), 0)


def _record(function: Callable[[list[Any]], Any], items: list[int]) -> tuple[Recording, Form]:
    recorder = Recorder(items)
    outer, lenient = RECORDER.set(recorder), LENIENT.set(False)  # that setting belongs to each call
    try:
        form = form_of(function([recorder.argument(i) for i in range(len(items))]), recorder)
        recording = recorder.close()
    except Exception as error:
        if recorder.refusal is None or str(error) == str(recorder.refusal):
            raise
        raise recorder.refusal from error
    finally:
        LENIENT.reset(lenient)
        RECORDER.reset(outer)
        recorder.forget()
    if recorder.refusal is not None:
        raise recorder.refusal
    return recording, form
