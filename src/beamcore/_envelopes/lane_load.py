"""A uniform load on every stretch where it is adverse."""

from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from beamcore._envelopes.actions import VARIES, Action, Arrangement, Bounds, where_chosen
from beamcore._envelopes.influence import Effect
from beamcore._kernels import codes
from beamcore._model.loads import Uniform
from beamcore._model.records import LoadedBeam
from beamcore._runtime.context import Context
from beamcore._runtime.derived import combine
from beamcore._runtime.dispatch import evaluate, run
from beamcore._runtime.types import Held, Output, Task


class Areas(NamedTuple):
    """The request, as in _kernels/entries/envelopes.pxi."""

    line: LoadedBeam
    w: Held


class Lane(Action):
    """Its bounds are w times the influence line's negative and positive areas."""

    __slots__ = ("_w",)

    def __init__(self, w: Held, context: Context) -> None:
        self._w, self._context = w, context

    def bounds(self, effect: Effect) -> Bounds:
        """Over every way to load a part of the beam."""
        line = effect.line()
        task = Task("envelopes", codes.AREAS)
        return Bounds(*run(task, Areas(line._loaded, self._w), line._context, (Output(""),) * 2))

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The stretches between the influence line's zeros that make it worse."""
        line = effect.line()
        length, w = (evaluate(n, line._context, "") for n in (effect.beam._length, self._w))
        edges = [0.0, *np.fmin(np.moveaxis(line.zeros(), -1, 0), length), length]
        loads, stretches = [], []
        for start, end in pairwise(edges):
            sign = line.max(start, end).value + line.min(start, end).value
            adverse = sign * w * (1 if greatest else -1) > 0
            loads += where_chosen([Uniform(w, start, end)], adverse)
            if np.ndim(adverse) == 0 and adverse:
                stretches.append(f"from {start:.6g} to {end:.6g}{effect.suffix}")
        label = f"lane load {' and '.join(stretches)}" if stretches else "no lane load"
        return Arrangement(loads, f"lane load {VARIES}" if np.ndim(length) else label)

    def scaled(self, factor: Held, context: Context) -> Self:
        """With w multiplied."""
        return type(self)(combine(codes.MULTIPLY, self._w, factor), Context(self._context, context))
