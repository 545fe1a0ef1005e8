"""The one type for combinations, patterns, lane loads and moving loads."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Literal, Self

import numpy as np

from beamcore._envelopes import peaks
from beamcore._envelopes.actions import Action, Bounds, Either, Standing, Together
from beamcore._envelopes.influence import Effect
from beamcore._model.beam import Beam, Response
from beamcore._model.diagram import POSITION, Extremum, Side, takes_left
from beamcore._model.equality import common_beam
from beamcore._model.parts import Batch, Scalable, choice, listed
from beamcore._model.response import QUANTITIES, is_nought, require_stiffness
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import compute, evaluate, in_si, require_real
from beamcore._runtime.errors import BeamError
from beamcore._runtime.traverse import transform
from beamcore._runtime.types import Held, Number, Output


class Envelope(Scalable):
    """Bounds over a set of arrangements of load on one beam.

    It adds to a response or to another envelope, as an independent action, and scales.
    """

    __slots__ = ("_action", "_beam")
    _action: Action
    _beam: Beam

    def __init__(self) -> None:
        raise TypeError("an Envelope comes from envelope, patterned, lane_load or moving_load")

    @classmethod
    def _of(cls, beam: Beam, action: Action, context: Context) -> Self:
        require_real(context, "an envelope")
        made = cls.__new__(cls)
        made._beam, made._action, made._context = beam, action, context
        return made

    @property
    def beam(self) -> Beam:
        """The beam that carries the loads."""
        return self._beam

    @property
    def shear(self) -> "EnvelopeDiagram":
        """The bounds of the shear."""
        return EnvelopeDiagram(self, "shear")

    @property
    def moment(self) -> "EnvelopeDiagram":
        """The bounds of the bending moment."""
        return EnvelopeDiagram(self, "moment")

    @property
    def deflection(self) -> "EnvelopeDiagram":
        """The bounds of the deflection."""
        return EnvelopeDiagram(self, "deflection")

    @property
    def reactions(self) -> Bounds:
        """The least and greatest upward force of each support, along the first axis."""
        outputs = [Output("N", "support", len(self._beam._supports), True)] * 2
        return Bounds(*compute(_reactions, (self,), self._context, outputs))

    def __add__(self, other: "Envelope | Response") -> Self:
        if not isinstance(other, Envelope | Response):
            return self if is_nought(other) else NotImplemented
        beam, actions, context = _gathered([self, other])
        return self._of(beam, Together(actions), context)

    def __radd__(self, other: Response | int) -> Self:
        return self + other  # type: ignore[operator]

    def __sub__(self, other: "Envelope | Response") -> Self:
        return self + -other if isinstance(other, Envelope | Response) else NotImplemented

    def __rsub__(self, other: Response) -> Self:
        return -self + other if isinstance(other, Response) else NotImplemented

    def _scaled(self, factor: Held, context: Context) -> Self:
        return self._of(
            self._beam, self._action.scaled(factor, context), Context(self._context, context)
        )

    def __repr__(self) -> str:
        return f"<Envelope on {self._beam!r}>"


class EnvelopeDiagram(Batch):
    """One quantity's bounds along the beam. Call it for their values."""

    __slots__ = ("_envelope", "_name")

    def __init__(self, envelope: Envelope, name: str) -> None:
        if envelope._beam._EI is None:
            require_stiffness(envelope._beam, name)
        self._context, self._envelope, self._name = envelope._context, envelope, name

    def _output(self) -> Output:
        return Output(QUANTITIES[self._name][1])

    def _station(self, x: Number, side: Side) -> tuple[Any, Context]:
        takes_left(side)
        context = Context(self._context)
        x = context.take(x, "x", "m")
        require_real(context, "an envelope")
        return x, context

    def __call__(self, x: Number, side: Side = "right") -> Bounds:
        """The least and greatest value at `x`, exact over every arrangement."""
        x, context = self._station(x, side)
        function = partial(_bounds, self._name, side)
        return Bounds(
            *compute(function, (self._envelope, context, x), context, [self._output()] * 2)
        )

    def _extreme(self, sense: str) -> Extremum:
        function, outputs = partial(_extreme, self._name, sense), (self._output(), POSITION)
        return Extremum(*compute(function, (self._envelope,), self._context, outputs))

    def max(self) -> Extremum:
        """The greatest value anywhere on the beam."""
        return self._extreme("max")

    def min(self) -> Extremum:
        """The least value anywhere on the beam."""
        return self._extreme("min")

    def absmax(self) -> Extremum:
        """The greatest magnitude anywhere on the beam."""
        return self._extreme("absmax")

    def governing(self, x: Number, bound: Literal["max", "min"], side: Side = "right") -> Response:
        """The response that reaches a bound at `x`. Its `label` says which arrangement it is."""
        greatest = bool(choice(bound, "bound", ("min", "max")))
        x, context = self._station(x, side)
        if context.foreign:
            raise TypeError(
                "governing cannot take labelled or lazy arrays: pick one beam, as in envelope[0]"
            )
        envelope, plain = in_si((self._envelope, context))
        suffix = "" if context.registry is None else " m"
        effect = Effect(envelope._beam, plain, self._name, x, side, suffix)
        loads, label = envelope._action.governing(effect, greatest)
        whole = Context(plain, *(load._context for load in loads))
        whole.on_beam(x, envelope._beam._length, "x")
        if np.isnan(evaluate(0.0, whole, "")).all():
            label = "no arrangement: an input is NaN"
        response = Response._assembled(envelope._beam, tuple(loads), whole)
        response._label = label

        def restore_units(copy: Context) -> None:
            copy.registry = context.registry
            copy.bare = context.bare

        return transform(response, lambda array: array, restore_units)

    def __repr__(self) -> str:
        return f"<Envelope of {self._name} on {self._envelope._beam!r}>"


def _bounds(name: str, side: Side, envelope: Envelope, context: Context, x: Held) -> Bounds:
    return envelope._action.bounds(Effect(envelope._beam, context, name, x, side))


def _reactions(envelope: Envelope) -> tuple[Any, ...]:
    beam = envelope._beam
    effects = (Effect(beam, envelope._context, "reaction", i) for i in range(len(beam._supports)))
    return tuple(map(np.array, zip(*map(envelope._action.bounds, effects), strict=True)))


def _extreme(name: str, sense: str, envelope: Envelope) -> Extremum:
    find = partial(
        peaks.extreme, envelope._action, envelope._beam, Context(envelope._context), name
    )
    if sense != "absmax":
        return find(sense == "max")
    low = find(False)
    return peaks.best_of([find(True), Extremum(0 - low.value, low.x)], True)


def _gathered(items: list[Envelope | Response]) -> tuple[Beam, list[Action], Context]:
    context, actions = Context(), []
    for item in items:
        if not isinstance(item, Envelope | Response):
            raise TypeError(f"an envelope is of responses or envelopes, not {type(item).__name__}")
        context.merge(item._context)
        actions.append(item._action if isinstance(item, Envelope) else Standing(item))
    beam = items[0]._beam
    for item in items[1:]:
        beam = common_beam(beam, item._beam, context)
    return beam, actions, context


def envelope(
    combinations: Mapping[str, Response | Envelope] | Iterable[Response | Envelope],
) -> Envelope:
    """The bounds over alternatives, each a response or an envelope: by name, or in a list."""
    if isinstance(combinations, Mapping):
        names, items = list(map(str, combinations)), list(combinations.values())
    else:
        items = listed(combinations, "combinations")
        names = [f"combination {i}" for i in range(len(items))]
    if not items:
        raise BeamError("the envelope is empty: it needs at least one response")
    beam, actions, context = _gathered(items)
    return Envelope._of(beam, Either(actions, names), context)
