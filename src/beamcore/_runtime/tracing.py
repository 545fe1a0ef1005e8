"""Where the runtime reports to `compile`, while that runs a function on placeholders."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NoReturn, Protocol

import numpy as np

from beamcore._runtime.types import Held, Output, Task

if TYPE_CHECKING:
    from beamcore._runtime.context import Check, Context


class Listener(Protocol):
    """The recorder in _compile/recorder.py, which explains each method."""

    def take(self, value: Any) -> Held | None: ...

    def note_check(self, check: "Check", implied: bool) -> None: ...

    def note_real_only(self, context: "Context", what: str) -> None: ...

    def deny(self, condition: Any) -> None: ...

    def refuse(self, reason: str) -> NoReturn: ...

    def compute(
        self,
        function: Callable[..., Any],
        subject: tuple[Any, ...],
        context: "Context",
        outputs: Sequence[Output],
    ) -> Sequence[Any]: ...

    def launch(
        self, task: Task, request: Any, context: "Context", outputs: tuple[Output, ...], x: Any
    ) -> tuple[Any, ...]: ...


RECORDER: ContextVar[Listener | None] = ContextVar("beamcore.recorder", default=None)


def recorder_of(context: "Context") -> Listener | None:
    """The recorder, if the context may hold its placeholders. They count as foreign arrays."""
    return RECORDER.get() if context.foreign else None


def may_be_traced(value: object) -> bool:
    """Whether it is a placeholder, or an array that may hold some."""
    return RECORDER.get() is not None and getattr(value, "dtype", None) == np.dtype(object)


def require_values(context: "Context", what: str, instead: str = "do that outside it") -> None:
    """Refuse placeholders, where the form of a result depends on its numbers."""
    recorder = recorder_of(context)
    if recorder:
        recorder.refuse(f"{what} cannot be recorded: {instead}")
