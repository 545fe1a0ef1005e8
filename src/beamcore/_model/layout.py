"""A beam's numbers, checked and described for the kernels. `Beam` adds the public face."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from operator import itemgetter
from typing import Any, Self

from beamcore._kernels import codes
from beamcore._model.cross_section import sections_of
from beamcore._model.material import MATERIAL, derive
from beamcore._model.parts import COINCIDENT, Batch, listed
from beamcore._model.placing import (
    RULES,
    limit_records,
    limits_of,
    mirrored,
    placed,
    profile_record,
    reflected,
    take_property,
)
from beamcore._model.profiles import Profile
from beamcore._model.records import (
    ABSENT,
    BeamRecord,
    LoadedBeam,
    MemberRecord,
    PointMassRecord,
    SupportRecord,
)
from beamcore._model.requests import analyse
from beamcore._model.supports import Hinge, PointMass, Support
from beamcore._runtime.context import Context
from beamcore._runtime.errors import UnstableBeamError
from beamcore._runtime.traverse import detached
from beamcore._runtime.types import Held, Number

PROPERTIES = ("EI", "kGA", "mass", "rotary_inertia", "foundation", "axial")
RARER = (*PROPERTIES[3:], "section", *MATERIAL)
_INSIDE = "a hinge must lie strictly inside the beam"


def is_zero(number: Held) -> bool:
    """Whether a held number is known to be zero in every sample."""
    return type(number) is float and number == 0


def _may_hold(k: Held) -> bool:
    return not is_zero(k)


def present(value: Held | Profile | None) -> bool:
    """Whether a property was given, and is not plainly zero."""
    return value is not None and not (type(value) is float and value == 0)


def _holds(k: Held) -> bool:
    return type(k) is float and k > 0


class Layout(Batch):
    """The length, supports, hinges, stiffness and mass of a beam."""

    __slots__ = (
        "_E",
        "_EI",
        "_G",
        "_axial",
        "_density",
        "_foundation",
        "_hinge_springs",
        "_hinges",
        "_joints",
        "_kGA",
        "_length",
        "_mass",
        "_masses",
        "_record",
        "_rotary_inertia",
        "_section",
        "_sound",
        "_supports",
    )
    _length: Held
    _supports: tuple[Support, ...]
    _foundation: Any
    _axial: Any
    _rotary_inertia: Any
    _section: Any
    _E: Any
    _G: Any
    _density: Any

    def _take_supports(self, supports: Iterable[Support]) -> None:
        context, length = self._context, self._length
        supports = listed(supports, "supports")
        for i, support in enumerate(supports):
            if not isinstance(support, Support):
                raise TypeError(
                    f"supports[{i}] must be Pinned, Fixed, Guided or Spring, "
                    f"not {type(support).__name__}"
                )
        self._supports = detached(*supports)
        previous = None
        for i, support in enumerate(self._supports):
            if previous is None or support._context is not previous._context:
                context.merge(support._context)
            name = f"supports[{i}].at"
            context.on_beam(support._at, length, name)
            if previous is not None:
                rule = "supports must be listed from left to right, no two at one position"
                names = f"supports[{i - 1}].at", name
                context.require(codes.APART, previous._at, support._at, length, rule, *names)
            previous = support

    def _take_rest(
        self,
        joints: list[Held] | None,
        EI: Any,
        hinges: Iterable[Number | Hinge] = (),
        kGA: Any = None,
        mass: Any = None,
        masses: Iterable[PointMass] = (),
        **rarer: Any,
    ) -> None:
        context, length = self._context, self._length
        self._joints = joints  # where the spans of a continuous beam meet
        self._foundation = self._axial = self._rotary_inertia = None
        self._section = self._E = self._G = self._density = None
        if rarer:
            EI, kGA, mass = self._take_rarer({"EI": EI, "kGA": kGA, "mass": mass}, rarer)
        self._EI = None if EI is None else take_property(EI, "EI", length, joints, context)
        self._kGA = None if kGA is None else take_property(kGA, "kGA", length, joints, context)
        self._mass = None if mass is None else take_property(mass, "mass", length, joints, context)
        self._hinges: tuple[Any, ...] = ()
        self._hinge_springs: tuple[Held, ...] = ()  # none, if all are free
        self._masses: tuple[PointMass, ...] = ()
        if type(hinges) is not tuple or hinges:
            self._take_hinges(listed(hinges, "hinges"))
        if type(masses) is not tuple or masses:
            self._take_masses(listed(masses, "masses"))
        self._describe()
        self._sound = self._is_sound()

    def _take_rarer(self, given: dict[str, Any], rarer: dict[str, Any]) -> tuple[Any, Any, Any]:
        """Returns what is to be taken for EI, kGA and mass."""
        context, length, joints = self._context, self._length, self._joints
        given |= {name: rarer.pop(name, None) for name in RARER}
        for name in rarer:
            raise TypeError(f"Beam got an unexpected keyword argument {name!r}")
        if given["section"] is not None:
            for section in (given["section"], *sections_of(given["section"])):
                context.merge(section._context)
            self._section = placed(given["section"], "section", length, lambda _: joints, context)
        derive(given, self._section, length, joints, context)
        self._E, self._G, self._density = (given[name] for name in MATERIAL)
        self._foundation, self._axial, self._rotary_inertia = (
            None
            if given[name] is None
            else take_property(given[name], name, length, joints, context)
            for name in ("foundation", "axial", "rotary_inertia")
        )
        return given["EI"], given["kGA"], given["mass"]

    def _take_hinges(self, hinges: list[Any]) -> None:
        context, length = self._context, self._length
        held: list[tuple[Any, Held]] = []
        for i, hinge in enumerate(hinges):
            name = f"hinges[{i}]"
            if isinstance(hinge, Hinge):
                context.merge(hinge._context)
                held.append((hinge._at, hinge._k_rot))
            else:
                held.append((context.position(hinge, name), 0.0))
            context.require(codes.APART, 0.0, held[i][0], length, _INSIDE, None, name, "length")
            context.require(codes.APART, held[i][0], length, length, _INSIDE, name, "length")
        if all(type(x) is float for x, _ in held):
            held.sort(key=itemgetter(0))
        self._hinges = tuple(x for x, _ in held)
        if any(_may_hold(k) for _, k in held):
            self._hinge_springs = tuple(k for _, k in held)

    def _take_masses(self, masses: list[PointMass]) -> None:
        for i, mass in enumerate(masses):
            if not isinstance(mass, PointMass):
                raise TypeError(f"masses[{i}] must be a PointMass, not {type(mass).__name__}")
        self._masses = detached(*masses)
        for i, mass in enumerate(self._masses):
            self._context.merge(mass._context)
            self._context.on_beam(mass._at, self._length, f"masses[{i}].at")

    def _describe(self) -> None:
        self._record = BeamRecord(
            self._length,
            [SupportRecord(each._at, each._k, each._k_rot) for each in self._supports],
            list(self._hinges),
            profile_record(1.0 if self._EI is None else self._EI),
            ABSENT if self._kGA is None else profile_record(self._kGA),
            ABSENT if self._mass is None else profile_record(self._mass),
            [PointMassRecord(x._at, x._m, x._inertia) for x in self._masses]
            if self._masses
            else [],
        )
        plain = self._foundation is self._axial is self._rotary_inertia is self._section is None
        if (
            not plain
            or self._hinge_springs
            or (
                isinstance(self._EI, Profile)
                or isinstance(self._kGA, Profile)
                or isinstance(self._mass, Profile)
            )
        ):
            self._describe_member()

    def _describe_member(self) -> None:
        """Only a beam that needs the member solver gets it, for it is the slower one."""
        record = self._record
        foundation, axial, rotary = (
            profile_record(value if present(value) else None)
            for value in (self._foundation, self._axial, self._rotary_inertia)
        )
        limits = [x for s in sections_of(self._section) for x in s._limits] if self._section else []
        limits += [
            x for name in PROPERTIES for x in limits_of(getattr(self, f"_{name}"), RULES[name])
        ]
        member = MemberRecord(foundation, axial, list(self._hinge_springs), limit_records(*limits))
        varies = record.EI.terms or record.kGA.terms or record.mass.terms or rotary.terms
        needed = varies or limits or self._is_coupled() or self._hinge_springs
        self._record = record._replace(rotary_inertia=rotary, member=[member] if needed else [])

    def _is_coupled(self) -> bool:
        """Whether its deflection loads it."""
        return present(self._foundation) or present(self._axial)

    def _is_sound(self) -> bool:
        """Whether it is known already not to be a mechanism, nor to buckle."""
        member = self._record.member
        if self._hinges or (member and member[0].limits):
            if not self._context.checks:
                with suppress(UnstableBeamError):  # it may still vibrate
                    self._require_stable()
                    return not self._context.lenient
            return False
        if member and present(self._axial):
            return False
        held = locked = False
        for support in self._supports:
            vertical = _holds(support._k)
            locked = locked or (held and vertical) or _holds(support._k_rot)
            held = held or vertical
            if held and locked:
                return True
        return False

    def _require_stable(self) -> None:
        analyse(LoadedBeam(self._record, [], []), [], self._context, ())

    def _is_determinate(self) -> bool:
        restraints = sum(_may_hold(s._k) + _may_hold(s._k_rot) for s in self._supports)
        restraints += sum(map(_may_hold, self._hinge_springs))
        return restraints <= 2 + len(self._hinges) and not self._is_coupled()

    def _is_rigidly_held(self) -> bool:
        springs = [k for support in self._supports for k in (support._k, support._k_rot)]
        rigid = (
            type(k) is float and k in (0, float("inf")) for k in (*springs, *self._hinge_springs)
        )
        return all(rigid) and not self._is_coupled()

    def _span_edges(self) -> list[Any]:
        """The ends, and the supports between them."""
        length = self._length
        tol = COINCIDENT * length if type(length) is float else 0.0
        inner = [support._at for support in self._supports if support._at is not length]
        if inner and type(inner[0]) is float and inner[0] <= tol:
            del inner[0]
        if inner and type(inner[-1]) is type(length) is float and length - inner[-1] <= tol:
            del inner[-1]
        return [0.0, *inner, length]

    def _joints_of(self, spans: int, context: Context) -> list[Any]:
        """Where the spans meet. A span that has no width may be among those counted, or not."""
        joints = self._span_edges()[1:-1]
        if self._joints is not None:
            return self._joints if spans == len(self._joints) + 1 else joints
        last, length = joints[-1] if joints else None, self._length
        may_end = not type(last) is type(length) is float  # with arrays only the kernels can tell
        if spans == len(joints) and last is self._supports[-1]._at and may_end:
            rule = "section has no value for the overhang, so {0} must equal {1}"
            context.require(codes.AGREE, last, length, length, rule, "supports[-1].at", "length")
            return joints[:-1]
        return joints

    def _gaps(self) -> list[tuple[Any, Any]]:
        return list(pairwise(support._at for support in self._supports))

    def _mirrored(self) -> Self:
        def moved(part: Any) -> Any:
            return part._replace(_at=reflected(part._at, self._length), _context=self._context)

        names = [f"_{name}" for name in (*PROPERTIES[:3], *RARER)]
        turned = mirrored(tuple(getattr(self, name) for name in names), self._length, self._context)
        beam = self._replace(
            _supports=tuple(map(moved, self._supports[::-1])),
            _masses=tuple(map(moved, self._masses[::-1])),
            _hinges=tuple(reflected(x, self._length) for x in self._hinges[::-1]),
            _joints=self._joints and [reflected(x, self._length) for x in self._joints[::-1]],
            _hinge_springs=self._hinge_springs[::-1],
            **dict(zip(names, turned, strict=True)),
        )
        beam._describe()
        return beam


def beam_record(beam: Layout) -> BeamRecord:
    """Its numbers, for the layers above. They are valid in the beam's context."""
    return beam._record
