"""A case never changes its structure, so each question about it is compiled once.

For a few samples that is several times quicker than building its beam. Whatever a routine does not
answer, such as a bad value, is left to the response itself.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from beamcore._compile.compiled import routine_of
from beamcore._model.beam import Response
from beamcore._runtime.convert import COPY_LIMIT
from beamcore._runtime.dispatch import evaluate
from beamcore._runtime.errors import BeamError
from beamcore._runtime.executable import Executable, may_hide_an_error
from beamcore._runtime.settings import LENIENT
from beamcore._runtime.tracing import RECORDER
from beamcore._runtime.traverse import context_of

_FLOAT = np.dtype(float)


class Template:
    """One case, with one choice of parameters in one order."""

    def __init__(self, build: Callable[..., Any], names: tuple[str, ...]) -> None:
        self._build, self._names = build, names
        self.has_stiffness = "EI" in names
        self.routines: dict[tuple[Any, ...], Executable] = {}

    def build(self, numbers: Iterable[Any]) -> Any:
        """The case as its declaration makes it."""
        return self._build(dict(zip(self._names, numbers, strict=True)))

    def compile(self, question: tuple[Any, ...], more: int) -> Executable | None:
        """The routine for a question that takes `more` numbers; None if no numbers would do."""
        (function, *options), count = question, len(self._names)

        def answer(*numbers: Any) -> Any:
            return function(self.build(numbers[:count]), *options, *numbers[count:])

        try:
            return self.routines.setdefault(question, routine_of(answer, count + more))
        except BeamError:
            return None

    def response(self, given: Iterable[Any]) -> Response | None:
        """One that is not built yet, if the numbers are few, plain and not known to be bad."""
        if LENIENT.get() or RECORDER.get() is not None:
            return None
        numbers, scalars = [], False
        for number in given:
            if type(number) is np.ndarray:
                if number.dtype is not _FLOAT or number.size > COPY_LIMIT or not number.ndim:
                    return None
                numbers.append(number.copy())
            elif type(number) in (float, int, np.float64):
                numbers.append(number)
                scalars = True
            else:
                return None
        case = _Case(self, numbers)
        if (_checked,) not in self.routines and not self.compile((_checked,), 0):
            return None
        if scalars:  # a bad one is refused at once
            checked = case.ask((_checked,))
            if checked is None or may_hide_an_error(checked):
                return None
        return Response._of_unbuilt(case)


def _checked(response: Response) -> Any:
    return evaluate(0.0, context_of(response), "")


class _Case:
    __slots__ = ("_built", "_numbers", "_template", "has_stiffness")

    def __init__(self, template: Template, numbers: list[Any]) -> None:
        self._template, self._numbers, self.has_stiffness = (
            template,
            numbers,
            template.has_stiffness,
        )
        self._built: list[Response] = []

    def built(self) -> Response:
        if not self._built:  # should two threads build it, both take the first
            outer = RECORDER.set(None), LENIENT.set(False)
            try:
                self._built.append(self._template.build(self._numbers))
            finally:
                RECORDER.reset(outer[0])
                LENIENT.reset(outer[1])
        return self._built[0]

    def ask(self, question: tuple[Any, ...], *numbers: Any) -> tuple[Any, ...] | None:
        template = self._template
        routine = template.routines.get(question) or template.compile(question, len(numbers))
        return None if routine is None else routine.run((*self._numbers, *numbers), COPY_LIMIT)
