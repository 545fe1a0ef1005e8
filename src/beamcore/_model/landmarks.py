"""Where things stand on one beam of bare numbers, for tables and figures."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beamcore._model.layout import Layout, beam_record
from beamcore._model.parts import COINCIDENT
from beamcore._model.records import LoadRecord
from beamcore._runtime.context import Context
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.types import Held


def floats(numbers: Iterable[Held]) -> NDArray[np.float64]:
    """The values of held numbers. One beam picked from a batch may still hold arithmetic."""
    context = Context()
    return np.array([exposed(number, context, "") for number in numbers], float)


def span_edges(beam: Layout) -> NDArray[np.float64]:
    """The ends, and the supports between them."""
    return floats(beam._span_edges())


def landmarks(beam: Layout, loads: Iterable[LoadRecord]) -> NDArray[Any]:
    """In order, once each: the spans' edges, the hinges, and where loads stand, start and end."""
    edges = span_edges(beam)
    others = floats(
        [*beam_record(beam).hinges, *(x for load in loads for x in (load.start, load.end))]
    )
    places = np.union1d(edges, others[(others > 0) & (others < edges[-1])])
    group = np.cumsum(np.diff(places, prepend=-np.inf) > COINCIDENT * edges[-1])
    order = np.lexsort(
        (~np.isin(places, edges), group)
    )  # an edge stands for those it coincides with
    return places[order][np.unique(group, return_index=True)[1]]
