"""A beam and its loads as plain records, field for field as in _kernels/beam/records.pxi.

The layers above the model read these, and the kernels receive them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from beamcore._runtime.tuples import quick
from beamcore._runtime.types import Held


class TermRecord(NamedTuple):
    """One operation on the earlier terms `a` and `b`, or a leaf: steps, or straight lines."""

    op: int
    a: int
    b: int
    values: list[Held]
    at: list[Held]


@quick
class ProfileRecord(NamedTuple):
    """A property along the beam. It has nothing at all if absent.

    One that only steps has its values, and where they change. Any other has the terms of an
    expression instead, of which the last is the result.
    """

    values: list[Held]
    at: list[Held]
    terms: list[TermRecord] = []  # noqa: RUF012


ABSENT = ProfileRecord([], [])


class LimitRecord(NamedTuple):
    """A profile that must nowhere be negative, nor zero if `strict`."""

    profile: ProfileRecord
    strict: int
    fault: int


class MemberRecord(NamedTuple):
    """What only the member solver knows of a beam."""

    foundation: ProfileRecord = ABSENT
    axial: ProfileRecord = ABSENT
    joints: list[Held] = []  # noqa: RUF012  # the stiffness of each hinge, or none if all are free
    limits: list[LimitRecord] = []  # noqa: RUF012


@quick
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


@quick
class BeamRecord(NamedTuple):
    """A beam. One that was given no EI has an EI of 1."""

    length: Held
    supports: list[SupportRecord]
    hinges: list[Held]
    EI: ProfileRecord
    kGA: ProfileRecord
    mass: ProfileRecord
    masses: list[PointMassRecord]
    rotary_inertia: ProfileRecord = ABSENT
    member: list[MemberRecord] = []  # noqa: RUF012  # one, if it needs the member solver


@quick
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
    shape: list[ProfileRecord] = []  # noqa: RUF012  # one, if a profile multiplies `first`


@quick
class LoadedBeam(NamedTuple):
    """A beam, its loads, and the factors by which queries may multiply its diagrams."""

    beam: BeamRecord
    loads: list[LoadRecord]
    factors: list[ProfileRecord]


def solver_family(beam: BeamRecord) -> str:
    """The family of kernels that solves this beam under loads that stand still."""
    return "members" if beam.member else "statics"


def for_solver(
    beam: BeamRecord,
    loads: list[LoadRecord],
    factors: list[ProfileRecord],
    limits: Sequence[LimitRecord] = (),
) -> LoadedBeam:
    """A prismatic beam too needs the member solver, if a load or a factor varies along it.

    `limits` are those of the sections that such loads and factors were made from.
    """
    if limits or any(f.terms for f in factors) or any(load.shape for load in loads):
        member = beam.member[0] if beam.member else MemberRecord()
        beam = beam._replace(member=[member._replace(limits=[*member.limits, *limits])])
    return LoadedBeam(beam, loads, factors)


def edges_of(profile: ProfileRecord) -> list[Held]:
    """Where it may have a step or a kink, in no order."""
    return [*profile.at, *(x for term in profile.terms for x in term.at)]


def most_nodes(beam: BeamRecord) -> int:
    """No fewer than the points at which the beam's supports or stiffness change."""
    count, profiles = 2 + len(beam.supports) + len(beam.hinges), [beam.EI, beam.kGA]
    for member in beam.member:
        profiles += member.foundation, member.axial
    for profile in profiles:
        count += len(edges_of(profile) if profile.terms else profile.at)
    return count


def most_pieces(loaded: LoadedBeam) -> int:
    """No fewer than the pieces of any of its diagrams. For a member, whose cells depend on its
    numbers, it is only a generous guess."""
    profiles = [*loaded.factors, *(p for load in loaded.loads for p in load.shape)]
    pieces = most_nodes(loaded.beam) + 2 * len(loaded.loads)
    pieces += sum(len(edges_of(profile)) for profile in profiles)
    return 8 * pieces + 64 if loaded.beam.member else pieces
