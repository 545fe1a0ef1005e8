"""A handbook case of few samples answers common questions without being built at all.

Its response and its diagrams hold only an `Unbuilt`, and fill their other slots when one is read.
"""

from collections.abc import Callable
from typing import Any, Protocol

from beamcore._runtime.traverse import Immutable


class Unbuilt(Protocol):
    """The numbers of one case, which cases/_templates.py knows how to use."""

    has_stiffness: bool

    def built(self) -> Any:
        """The response, which is the same object each time."""

    def ask(self, question: tuple[Any, ...], *numbers: Any) -> tuple[Any, ...] | None:
        """`question[0](response, *question[1:], *numbers)`; None if only the response can tell."""


def fill_slots(item: Any, name: str, source: Callable[[Unbuilt], Immutable]) -> None:
    """For `__getattr__`. A copy has no `_unbuilt`, since its numbers may be others."""
    if name == "_unbuilt":
        item._unbuilt = None
    elif name in item._slots and item._unbuilt is not None:
        built = source(item._unbuilt)
        for slot in item._slots:
            setattr(item, slot, getattr(built, slot))
