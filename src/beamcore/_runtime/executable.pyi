from collections.abc import Callable, Sequence
from typing import Any

from beamcore._runtime.context import Context
from beamcore._runtime.traverse import Placeholder
from beamcore._runtime.types import Output, Task

class Subjob:
    task: Task
    outputs: tuple[Output, ...]
    inputs: list[Placeholder]
    has_x: bool
    def __init__(
        self,
        task: Task,
        request: tuple[Any, ...],
        context: Context,
        outputs: tuple[Output, ...],
        has_x: bool,
    ) -> None: ...

class Executable:
    def __init__(
        self,
        steps: Sequence[Sequence[int]],
        constants: Sequence[float],
        stages: Sequence[tuple[Subjob, int, Sequence[int], bool]],
        registers: int,
        items: Sequence[int],
        outputs: tuple[Output, ...],
        dual: bool,
    ) -> None: ...
    def run(
        self, arguments: Sequence[Any], most: int = ..., directions: tuple[Any, ...] | None = ...
    ) -> tuple[Any, ...] | None: ...

def may_hide_an_error(results: tuple[Any, ...]) -> bool: ...

class Caller:
    _executable: Executable
    _assemble: Callable[[tuple[Any, ...]], Any] | None
    _needs_names: bool
    def __call__(self, /, *arguments: Any, **named: Any) -> Any: ...
