"""Sums and merges that are put together on first use, so that a long chain of them is linear."""

from abc import abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeAlias

from beamcore._model.parts import Scalable
from beamcore._runtime.context import Context


class Pending(NamedTuple):
    """How an object follows from others."""

    operands: "tuple[Deferred, ...]"
    recipe: Any
    own: Context  # what it adds to its operands' contexts
    outline: Context  # all of those together, but for their checks


# Each object that went into one, after its operands, with how it is made unless it is complete.
Steps: TypeAlias = "list[tuple[Any, Pending | None]]"


class Deferred(Scalable):
    """An object whose context, and the slot named by `_contents`, may be filled in late.

    Reading either fills in both, and forgets the operands. Copying and pickling read the context
    first, so they never meet a chain.
    """

    __slots__ = ("_pending",)
    _contents: ClassVar[str]
    _pending: Pending | None

    @classmethod
    def _deferred(cls, operands: "tuple[Deferred, ...]", recipe: Any, own: Context) -> Self:
        """Operands whose units do not agree are refused now."""
        outline = Context(own)
        for operand in operands:
            pending = operand._pending
            outline.merge(operand._context if pending is None else pending.outline)
        outline.checks = {}
        made = cls.__new__(cls)
        made._pending = Pending(operands, recipe, own, outline)
        return made

    @abstractmethod
    def _join(self, steps: Steps) -> Any:
        """The contents."""

    def _complete(self, pending: Pending) -> None:
        steps, context = _in_order(self, pending), Context(pending.outline)
        context.lenient = pending.outline.lenient
        for item, how in steps:
            context.merge(item._context if how is None else how.own)
        setattr(self, self._contents, self._join(steps))
        self._context = context
        self._pending = None

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name == "_context" or name == self._contents:
                pending = self._pending
                if pending is not None:
                    self._complete(pending)
            return object.__getattribute__(self, name)


def _in_order(whole: Deferred, pending: Pending) -> Steps:
    steps: Steps = []
    seen, path = {id(whole)}, [(whole, pending, iter(pending.operands))]
    while path:
        for operand in path[-1][2]:
            if id(operand) in seen:
                continue
            seen.add(id(operand))
            how = operand._pending if operand._contents == whole._contents else None
            if how is not None:
                path.append((operand, how, iter(how.operands)))
                break
            steps.append((operand, None))
        else:
            steps.append(path.pop()[:2])
    return steps
