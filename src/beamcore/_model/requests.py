"""What is asked of a loaded beam, field for field as in _kernels/beam/requests.pxi."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from beamcore._kernels import codes
from beamcore._model.records import LoadedBeam, solver_family
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import run
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held, Output, Result, Task

NO_FACTOR = -1


@quick
class Query(NamedTuple):
    """One result. An extreme has two outputs, its value and its position; the rest have one."""

    kind: int
    quantity: int = 0
    factor: int = NO_FACTOR  # which of the loaded beam's factors multiplies the diagram
    sense: int = 0  # of an extreme
    left: int = 0  # whether a value is the limit from the left
    absolute: int = 0  # whether a value loses its sign
    # For an extreme, none for the whole beam, or else the edges of some ranges in order.
    # For a value, its station, unless the task has stations of its own.
    positions: list[Held] = []  # noqa: RUF012


@quick
class Analysis(NamedTuple):
    """Queries that share one solve. With none, the beam is only checked."""

    loaded: LoadedBeam
    queries: list[Query]


@cache
def task_for(family: str, code: int, queries: int) -> Task:
    """With a guess at the cost of so many queries."""
    if family == "members":  # each number brings a segment, and that several cells
        return Task(
            family, code, 20.0 + 10.0 * min(queries, 8), 150.0, 3.0 * (code == codes.VALUES)
        )
    if code == codes.VALUES:
        return Task(family, code, per_number=0.3, per_station=0.8)
    return Task(family, code, per_number=0.5 + 0.5 * max(queries, 1))


def analyse(
    loaded: LoadedBeam,
    queries: list[Query],
    context: Context,
    outputs: tuple[Output, ...],
    code: int = codes.RESULTS,
    x: Held | None = None,
    out: Any = None,
) -> Sequence[Result]:
    """Run a task of statics. Any but `RESULTS` works on the diagram of one query."""
    task = task_for(solver_family(loaded.beam), code, min(len(queries), 32))
    return run(task, Analysis(loaded, queries), context, outputs, x, out)
