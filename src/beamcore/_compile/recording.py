"""What a function did while it ran on placeholders. It all pickles."""

from typing import Any, NamedTuple

from beamcore._kernels import routine
from beamcore._runtime.context import Check, Context
from beamcore._runtime.foreign import Computation
from beamcore._runtime.types import Held, Output, Task

MOST_STEPS = 1_000_000

# A number is the index of its node, which holds an operation and three integers. For arithmetic
# these are earlier nodes. A constant has its index; an argument its parameter and item; and a
# result its call, and its place among all the items of that call's outputs.
Node = tuple[int, int, int, int]


def operands(node: Node) -> tuple[int, ...]:
    """The nodes that a node reads."""
    return node[1:] if node[0] < routine.CONSTANT else ()


class Call(NamedTuple):
    """One task for the kernels, on placeholders for single numbers."""

    task: Task
    request: Any
    context: Context
    outputs: tuple[Output, ...]
    x: Held | None
    first_result: int  # its results are this node and the next ones
    parameters: int  # one bit for each on which it depends
    solve: tuple[int, ...] | None  # equal for calls that can share a solve
    conditions: int  # equal for those among them that give NaN for the same samples


class Computed(NamedTuple):
    """An event: the library computed results. Each has its own axis, if any, first."""

    function: Computation
    subject: tuple[Any, ...]
    context: Context
    outputs: tuple[Output, ...]
    results: list[Any]  # arrays of nodes


class Checked(NamedTuple):
    """An event: a check that would have been made at once on scalars."""

    check: Check
    implied: bool  # by a later one, which has other words


class RealOnly(NamedTuple):
    """Something that cannot carry derivatives, and the parameters on which it depends."""

    what: str
    parameters: int


class Recording(NamedTuple):
    """The nodes and calls make the routine. The events, in order, serve to replay it."""

    items: list[int]  # of each parameter; -1 unless it is a vector
    nodes: list[Node]
    constants: list[float]
    calls: list[Call]
    events: list[Computed | Checked]
    real_only: list[RealOnly]
    denied: list[int]  # conditions under which other kernels would have been chosen
