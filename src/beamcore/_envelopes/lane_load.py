"""A uniform load on every stretch where it is adverse."""

from itertools import pairwise
from typing import Any, Self

import numpy as np

from beamcore._envelopes.actions import VARIES, Action, Arrangement, Bounds, where_chosen
from beamcore._envelopes.influence import Effect
from beamcore._kernels import codes
from beamcore._model.loads import Uniform
from beamcore._runtime.derived import combine
from beamcore._runtime.door import evaluate, run
from beamcore._runtime.output import Output
from beamcore._runtime.terms import Terms


class Lane(Action):
    """Its bounds are w times the influence line's negative and positive areas."""

    __slots__ = ("_w",)

    def __init__(self, w: Any, terms: Terms) -> None:
        self._w, self._terms = w, terms

    def bounds(self, effect: Effect) -> Bounds:
        """Over every way to load a part of the beam."""
        line = effect.line()
        return Bounds(*run(codes.AREAS, [*line._code, self._w], line._terms, (Output(""),) * 2))

    def governing(self, effect: Effect, greatest: bool) -> Arrangement:
        """The stretches between the influence line's zeros that make it worse."""
        line = effect.line()
        length, w = (evaluate(n, line._terms, "") for n in (effect.beam._length, self._w))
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

    def scaled(self, factor: Any, terms: Terms) -> Self:
        """With w multiplied."""
        return type(self)(combine(codes.MULTIPLY, self._w, factor), Terms(self._terms, terms))
