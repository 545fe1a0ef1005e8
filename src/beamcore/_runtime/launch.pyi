from typing import Any

from beamcore._runtime.context import Context
from beamcore._runtime.types import Held, Output, Task

def launch(
    task: Task,
    request: tuple[Any, ...],
    context: Context,
    outputs: tuple[Output, ...],
    x: Held | None = None,
    out: Any = None,
) -> tuple[Any, ...]: ...
