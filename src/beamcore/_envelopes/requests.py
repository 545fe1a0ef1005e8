"""An envelope and a question about it, field for field as in _kernels/envelopes/requests.pxi."""

from typing import NamedTuple

from beamcore._model.records import LoadedBeam, LoadRecord
from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held


@quick
class AxleRecord(NamedTuple):
    """An axle, or an edge of a uniform load that travels with the axles."""

    behind: Held
    P: Held
    w: Held  # what the load per length gains here, from front to back
    rear: int  # whether it is behind the variable gap


@quick
class VehicleRecord(NamedTuple):
    """The axles from front to back, each patch's two edges, then that of a trailing load."""

    items: list[AxleRecord]
    patches: int  # whether any item is an edge
    endless: Held  # the load per length behind the last item
    play: Held  # how much longer than its least the variable gap may be
    both_ways: int
    stops: list[Held]


@quick
class PartRecord(NamedTuple):
    """One action."""

    kind: int
    factor: Held
    operands: list[int]
    loads: list[LoadRecord]
    vehicles: list[VehicleRecord]  # one at most


@quick
class Question(NamedTuple):
    """For a support, the shear stands for its force and the moment for its moment."""

    quantity: int
    absolute: int = 0
    sense: int = 0  # of an extreme
    left: int = 0
    support: int = 0  # whose governing arrangement is wanted
    positions: list[Held] = []  # noqa: RUF012  # the edges of ranges, or a governing station


@quick
class EnvelopeRequest(NamedTuple):
    """The last part is the whole envelope."""

    bare: LoadedBeam  # no loads, and at most one factor
    overhang: int  # whether the spans are counted from one before the first support
    spans: int
    parts: list[PartRecord]
    question: Question
