"""A beam's own weight, which becomes ordinary loads once the beam is known."""

from itertools import pairwise
from typing import Any, NoReturn

from beamcore._model.dimensions import BARE, DIMENSIONS
from beamcore._model.layout import Layout, present
from beamcore._model.loads import Load, Point, Uniform
from beamcore._model.parts import Field
from beamcore._model.profiles import Profile, Stepped, scaled
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import BeamError
from beamcore._runtime.types import Number


class SelfWeight(Load):
    """`g` times the beam's `mass`, and times each of its point masses.

    A response lists it among its `loads` as the `Uniform` and `Point` loads that it comes to.
    """

    __slots__ = ("_g",)
    _positional = ("g",)
    _magnitudes = ("_g",)
    g = Field("m/s**2")

    def __init__(self, g: Number) -> None:
        self._context = Context()
        self._g = self._context.finite(g, "g", "m/s**2")

    def _needs_a_beam(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("SelfWeight must be put on a beam by Beam.load")

    _check = _record = _mirrored = _needs_a_beam

    def _on(self, beam: Layout) -> list[Load]:
        mass, context = beam._mass, Context(beam._context, self._context)
        if mass is None:
            raise BeamError(
                "SelfWeight needs the beam's mass: build it with mass=..., which may be 0, "
                "or with section and density"
            )

        def held(number: Any) -> Symbol:
            return Symbol(number, context)

        g, loads = held(self._g), list[Load]()
        if isinstance(mass, Stepped):  # as plain loads, which keep a beam on the quicker solver
            edges = pairwise(map(held, (0.0, *(mass._at or ()), beam._length)))
            loads += [Uniform(g * held(m), *x) for m, x in zip(mass._values, edges, strict=True)]
        elif isinstance(mass, Profile):
            w = scaled(mass, self._g, self._context)
            w._dimension = BARE if context.registry is None else DIMENSIONS["N/m"]
            loads.append(Uniform(w))
        elif present(mass) or not beam._masses:
            loads.append(Uniform(g * held(mass)))
        return loads + [Point(g * held(each._m), held(each._at)) for each in beam._masses]
