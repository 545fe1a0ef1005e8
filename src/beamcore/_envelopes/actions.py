"""What an envelope is made of: a list of actions, each a load or a combination of earlier ones."""

from collections import Counter
from typing import Any, NamedTuple

from beamcore._envelopes.vehicle import Vehicle
from beamcore._kernels import codes
from beamcore._model.beam import Response
from beamcore._model.deferred import Steps
from beamcore._model.parts import MOST_ITEMS
from beamcore._runtime.errors import BeamError
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held

_KINDS = {codes.PATTERN: "patterns", codes.LANE: "lane loads", codes.VEHICLE: "vehicles"}


@quick
class Crossing(NamedTuple):
    """A vehicle on its way from left to right, and perhaps back again."""

    vehicle: Vehicle
    both_ways: bool
    stops: tuple[Held, ...]  # two, or none


@quick
class Action(NamedTuple):
    """A set of arrangements of load."""

    kind: int
    subject: Any = None  # the Response that stands or is patterned, or a Crossing
    factor: Held = 0.0  # of a multiple, or a lane's load
    operands: tuple[int, ...] = ()  # by their places in the list
    names: tuple[str, ...] = ()  # of the operands of a choice


def require_few_parts(count: int) -> None:
    """Refuse an envelope that is beyond the library's limit."""
    if count > MOST_ITEMS:
        raise BeamError(f"the envelope has too many distinct parts: the limit is {MOST_ITEMS:,}")


def joined(steps: Steps) -> tuple[Action, ...]:
    """One list, in which whatever several envelopes share appears once. The last is the whole."""
    actions: list[Action] = []
    known: dict[tuple[Any, ...], int] = {}
    places: dict[int, int] = {}

    def place(action: Action, operands: tuple[int, ...]) -> int:
        factor = action.factor if type(action.factor) is float else (id(action.factor),)
        key = action.kind, id(action.subject), factor, operands, action.names
        index = known.setdefault(key, len(actions))
        if index == len(actions):
            actions.append(Action(action.kind, action.subject, action.factor, operands, key[-1]))
        return index

    for item, pending in steps:
        if pending is not None:
            index = place(pending.recipe, tuple([places[id(each)] for each in pending.operands]))
        elif isinstance(item, Response):
            index = place(Action(codes.STANDING, item), ())
        else:
            own: list[int] = []
            for action in item._actions:
                own.append(place(action, tuple([own[k] for k in action.operands])))
            index = own[-1]
        places[id(item)] = index
    loads = sum(not action.operands for action in actions)
    require_few_parts(max(loads, len(actions) - loads))
    return tuple(actions)


def in_words(actions: tuple[Action, ...]) -> list[tuple[str, str]]:
    """The names of the combinations, and how many actions there are of each other kind."""
    names = dict.fromkeys(name for action in actions for name in action.names)
    counts = Counter(action.kind for action in actions)
    rows = [("combination", name) for name in names]
    return [(kind, f"{counts[code]:,}") for code, kind in _KINDS.items() if counts[code]] + rows
