"""Where things stand on one beam of bare numbers, for tables and figures."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beamcore._model.layout import Layout, beam_record
from beamcore._model.parts import COINCIDENT
from beamcore._model.records import LoadRecord, edges_of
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
    """In order, once each: the spans' edges, where loads stand or change, and where else the
    shear or the slope can jump."""
    edges, record = span_edges(beam), beam_record(beam)
    held, profiles = list(record.hinges), [record.kGA, *(each.axial for each in record.member)]
    for load in loads:
        held += load.start, load.end
        profiles += load.shape
    others = floats([*held, *(x for profile in profiles for x in edges_of(profile))])
    places = np.union1d(edges, others[(others > 0) & (others < edges[-1])])
    group = np.cumsum(np.diff(places, prepend=-np.inf) > COINCIDENT * edges[-1])
    order = np.lexsort(
        (~np.isin(places, edges), group)
    )  # an edge stands for those it coincides with
    return places[order][np.unique(group, return_index=True)[1]]
