"""A beam and its loads as plain records, field for field as in _kernels/beam/records.pxi.

The layers above the model read these, and the kernels receive them.
"""

from typing import NamedTuple

from beamcore._runtime.types import Held


class ProfileRecord(NamedTuple):
    """A property along the beam: its values, and where they change. It has none if absent."""

    values: list[Held]
    at: list[Held]


class SupportRecord(NamedTuple):
    """A pair of springs, each of which is 0 if absent and infinite if rigid."""

    at: Held
    k: Held
    k_rot: Held


class PointMassRecord(NamedTuple):
    """A mass and its rotary inertia."""

    at: Held
    m: Held
    inertia: Held


class BeamRecord(NamedTuple):
    """A beam. One that was given no EI has an EI of 1."""

    length: Held
    supports: list[SupportRecord]
    hinges: list[Held]
    EI: ProfileRecord
    kGA: ProfileRecord
    mass: ProfileRecord
    masses: list[PointMassRecord]


class LoadRecord(NamedTuple):
    """A load of any kind. One that acts at a point acts at `start`."""

    kind: int
    first: Held = 0.0  # its size, or its intensity at the start
    second: Held = 0.0  # its intensity at the end
    start: Held = 0.0
    end: Held = 0.0
    support: int = 0  # which one settles
    quantity: int = 0  # whose influence line a cut gives
    left: int = 0  # whether that is the limit from the left


class LoadedBeam(NamedTuple):
    """A beam, its loads, and the factors by which queries may multiply its diagrams."""

    beam: BeamRecord
    loads: list[LoadRecord]
    factors: list[ProfileRecord]


ABSENT = ProfileRecord([], [])


def solver_family(beam: BeamRecord) -> str:
    """The family of kernels that solves this beam under loads that stand still."""
    return "statics"


def most_nodes(beam: BeamRecord) -> int:
    """No fewer than the points at which the beam's supports or stiffness change."""
    steps = len(beam.EI.at) + len(beam.kGA.at)
    return 2 + len(beam.supports) + len(beam.hinges) + steps


def most_pieces(loaded: LoadedBeam) -> int:
    """No fewer than the pieces of any of its diagrams."""
    steps = sum(len(factor.at) for factor in loaded.factors)
    return most_nodes(loaded.beam) + 2 * len(loaded.loads) + steps
