"""The response behind a bound: the kernels find each part's worst, and this follows the choices."""

from math import inf
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from beamcore._envelopes import arrangements
from beamcore._envelopes.actions import Action
from beamcore._envelopes.analysis import Description
from beamcore._envelopes.arrangements import VARIES, Arrangement, Place, is_uniform, times
from beamcore._envelopes.influence import reaction_line, station_line
from beamcore._envelopes.requests import Question
from beamcore._kernels import codes
from beamcore._model.beam import Beam, Response
from beamcore._model.loads import Load
from beamcore._model.parts import choice
from beamcore._model.pieces import Array
from beamcore._model.records import (
    ABSENT,
    BeamRecord,
    LoadRecord,
    ProfileRecord,
    SupportRecord,
    for_solver,
)
from beamcore._model.requests import Query, analyse
from beamcore._model.response import QUANTITIES
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import exposed, in_si
from beamcore._runtime.errors import BeamError
from beamcore._runtime.tracing import require_values
from beamcore._runtime.traverse import transform
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Output

Bound: TypeAlias = Literal["max", "min"]
# For each action and sense (0 for the least, 1 for the greatest): its multiple in each sample.
Shares: TypeAlias = dict[tuple[int, int], Any]
_NAMES = {quantity: name for name, (quantity, _) in QUANTITIES.items()}
_LONGEST_LABEL = 2000


@quick
class Subject(NamedTuple):
    """An envelope's contents."""

    beam: Beam
    actions: tuple[Action, ...]
    described: Description
    context: Context


def governing_response(subject: Subject, question: Question, bound: Bound) -> Response:
    """For a station, or for a support if the question has no position."""
    greatest, context = bool(choice(bound, "bound", ("min", "max"))), subject.context
    require_values(context, "governing", "ask the envelope for its bounds or extremes")
    if context.foreign:
        raise TypeError(
            "governing cannot take labelled or lazy arrays: pick one beam, as in envelope[0]"
        )
    if context.registry is not None:
        subject, question = in_si((subject, question))
    loads, label = _worst(subject, question, greatest, "" if context.registry is None else " m")
    whole = Context(subject.context, *(load._context for load in loads))
    response = Response._assembled(subject.beam, tuple(loads), whole)
    response._label = label

    def restore_units(copy: Context) -> None:
        copy.registry = context.registry
        copy.bare = context.bare

    return transform(response, lambda array: array, restore_units)


def _worst(subject: Subject, question: Question, greatest: bool, suffix: str) -> Arrangement:
    beam, actions, described, context = subject
    sizes = [_details(action, described) for action in actions]
    outputs = Output("", "score", 2 * len(actions), True), Output("", "detail", sum(sizes), True)
    unfactored = described._replace(bare=described.bare._replace(factors=[]))
    found, details = unfactored.answer(codes.GOVERNING, question, context, outputs)
    if np.isnan(found).all():
        return Arrangement([], "no arrangement: an input is NaN")
    scores = found.real.reshape(len(actions), 2, *found.shape[1:])
    upward = _whole_sense(subject, question, scores[-1], greatest)
    shares, winners = _follow_choices(actions, scores, upward, context)
    place = Place(context, beam._length, (*question.positions, None)[0], suffix)
    starts = np.cumsum([0, *sizes])
    loads: list[Load] = []
    labels: dict[tuple[int, int], str] = {}
    for i, sense in sorted(shares):
        if actions[i].operands:
            label = _combined_label(actions, i, sense, labels, winners.get((i, sense)))
        else:
            own = details[starts[i] : starts[i + 1]]
            arranged, label = _arranged(subject, question, i, sense, own, place)
            loads += times(arranged, shares[i, sense])
        labels[i, sense] = label if len(label) <= _LONGEST_LABEL else f"{label[:_LONGEST_LABEL]}…"
    whole = [labels[key] for key in labels if key[0] == len(actions) - 1]
    return Arrangement(loads, whole[0] if len(whole) == 1 else VARIES)


def _details(action: Action, described: Description) -> int:
    """How many numbers the kernels give to describe its worst arrangements."""
    if action.kind == codes.PATTERN:
        return len(described.edges) - 1
    return 7 if action.kind == codes.VEHICLE else 0


def _whole_sense(subject: Subject, question: Question, scores: Array, greatest: bool) -> Any:
    """Whether the bound comes from the greatest shear or moment, for one of a stress."""
    down, up = scores
    if question.absolute:
        if not greatest and np.any(np.minimum(down, up) > 1e-12 * np.maximum(down, up)):
            raise BeamError(
                "the least magnitude here is only a bound, since the moment takes both signs: "
                'ask for the stress at z = "top" or "bottom"'
            )
        return (up >= down) == greatest
    if not subject.described.bare.factors:
        return np.bool_(greatest)
    # Under a unit moment all along, the diagram is the factor itself.
    length, unit = subject.beam._length, ProfileRecord([1.0], [])
    bar = BeamRecord(length, [SupportRecord(length, inf, inf)], [], unit, ABSENT, ABSENT, [])
    loaded = for_solver(bar, [LoadRecord(codes.COUPLE, 1.0)], subject.described.bare.factors)
    query = Query(codes.VALUE, codes.MOMENT, 0, 0, question.left, 0, question.positions)
    return (analyse(loaded, [query], subject.context, (Output(""),))[0].real >= 0) == greatest


def _follow_choices(
    actions: tuple[Action, ...], scores: Array, upward: Any, context: Context
) -> tuple[Shares, Shares]:
    """The shares, and what each choice or multiple passes its share to: an operand, or a sense."""
    shares: Shares = {}
    winners: Shares = {}

    def give(i: int, sense: int, share: Any, chosen: Any = True) -> None:
        if np.any(chosen):
            shares[i, sense] = shares.get((i, sense), 0.0) + np.where(chosen, share, 0.0)

    give(len(actions) - 1, 0, 1.0, ~upward)
    give(len(actions) - 1, 1, 1.0, upward)
    for i, sense in ((i, sense) for i in reversed(range(len(actions))) for sense in (0, 1)):
        if (i, sense) not in shares:
            continue
        share, (kind, _, held, operands, _) = shares[i, sense], actions[i]
        if kind == codes.SUM:
            for k in operands:
                give(k, sense, share)
        elif kind == codes.MULTIPLE:
            factor = exposed(held, context, "")
            winners[i, sense] = turned = np.less(factor.real, 0)
            give(operands[0], sense, share * factor, ~turned)
            give(operands[0], 1 - sense, share * factor, turned)
        elif kind == codes.CHOICE:
            winners[i, sense] = winner = scores[list(operands), sense].argmax(axis=0)
            for k in np.unique(winner):
                give(operands[k], sense, share, winner == k)
    return shares, winners


def _combined_label(
    actions: tuple[Action, ...], i: int, sense: int, labels: dict[tuple[int, int], str], winner: Any
) -> str:
    action = actions[i]
    if action.kind == codes.SUM:
        return " + ".join(filter(None, (labels[k, sense] for k in action.operands)))
    if action.kind == codes.MULTIPLE:
        turned = bool(np.all(winner))
        return labels[action.operands[0], sense ^ turned] if is_uniform(winner) else VARIES
    first = int(winner.flat[0])
    if np.any(winner != first):
        return VARIES
    name, k = action.names[first], action.operands[first]
    inner = labels[k, sense]
    repeats = inner == name and actions[k].kind != codes.CHOICE
    return f"{name}: {inner}" if inner and not repeats else name


def _arranged(
    subject: Subject, question: Question, i: int, sense: int, details: Array, place: Place
) -> Arrangement:
    action, sign = subject.actions[i], 2 * sense - 1
    if action.kind == codes.STANDING:
        return Arrangement(list(action.subject._loads), action.subject._label or "")
    if action.kind == codes.PATTERN:
        return arrangements.loaded_spans(action.subject, details, sign)
    if action.kind == codes.VEHICLE:
        record, placing = subject.described.parts[i].vehicles[0], details[1 + 3 * sense :]
        return arrangements.placed_vehicle(action.subject, record, details[0], [*placing], place)
    if place.x is None:
        line = reaction_line(subject.beam, place.context, question.support)
    else:
        name = _NAMES[question.quantity]
        line = station_line(subject.beam, place.context, name, place.x, question.left)
    return arrangements.loaded_stretches(line, action.factor, place, sign)
