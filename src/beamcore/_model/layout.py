"""A beam's numbers, checked and described for the kernels. `Beam` adds the public face."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Any, Self

from beamcore._kernels import codes
from beamcore._model.loads import reflected
from beamcore._model.parts import COINCIDENT, Batch, listed
from beamcore._model.records import BeamRecord, LoadedBeam, PointMassRecord, SupportRecord
from beamcore._model.requests import analyse
from beamcore._model.stepped import Stepped, profile, take_property
from beamcore._model.supports import PointMass, Support
from beamcore._runtime.context import Context
from beamcore._runtime.errors import UnstableBeamError
from beamcore._runtime.traverse import detached
from beamcore._runtime.types import Held, Number

_INSIDE = "a hinge must lie strictly inside the beam"


def is_zero(number: Held) -> bool:
    """Whether a held number is known to be zero in every sample."""
    return type(number) is float and number == 0


def _may_hold(k: Held) -> bool:
    return not is_zero(k)


def _holds(k: Held) -> bool:
    return type(k) is float and k > 0


class Layout(Batch):
    """The length, supports, hinges, stiffness and mass of a beam."""

    __slots__ = (
        "_EI",
        "_hinges",
        "_joints",
        "_kGA",
        "_length",
        "_mass",
        "_masses",
        "_record",
        "_sound",
        "_supports",
    )
    _length: Held
    _supports: tuple[Support, ...]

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
        hinges: Iterable[Number] = (),
        kGA: Any = None,
        mass: Any = None,
        masses: Iterable[PointMass] = (),
    ) -> None:
        context, length = self._context, self._length
        self._joints = joints  # where the spans of a continuous beam meet
        self._EI = None if EI is None else take_property(EI, "EI", length, joints, context)
        self._kGA = None if kGA is None else take_property(kGA, "kGA", length, joints, context)
        self._mass = None if mass is None else take_property(mass, "mass", length, joints, context)
        self._hinges: tuple[Any, ...] = ()
        self._masses: tuple[PointMass, ...] = ()
        if type(hinges) is not tuple or hinges:
            self._take_hinges(listed(hinges, "hinges"))
        if type(masses) is not tuple or masses:
            self._take_masses(listed(masses, "masses"))
        self._describe()
        self._sound = self._is_sound()

    def _take_hinges(self, hinges: list[Number]) -> None:
        context, length = self._context, self._length
        held = []
        for i, hinge in enumerate(hinges):
            name = f"hinges[{i}]"
            held.append(context.position(hinge, name))
            context.require(codes.APART, 0.0, held[i], length, _INSIDE, None, name, "length")
            context.require(codes.APART, held[i], length, length, _INSIDE, name, "length")
        self._hinges = tuple(sorted(held) if all(type(x) is float for x in held) else held)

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
            profile(1.0 if self._EI is None else self._EI),
            profile(self._kGA),
            profile(self._mass),
            [PointMassRecord(each._at, each._m, each._inertia) for each in self._masses],
        )

    def _is_sound(self) -> bool:
        """Whether it is known already not to be a mechanism."""
        if self._hinges:
            if not self._context.checks:
                with suppress(UnstableBeamError):  # it may still vibrate
                    self._require_stable()
                    return not self._context.lenient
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
        return restraints <= 2 + len(self._hinges)

    def _is_rigidly_held(self) -> bool:
        springs = (k for support in self._supports for k in (support._k, support._k_rot))
        return all(type(k) is float and k in (0, float("inf")) for k in springs)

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

        def turned(value: Any) -> Any:
            return mirrored_steps(value, self._length, self._context)

        beam = self._replace(
            _supports=tuple(map(moved, self._supports[::-1])),
            _masses=tuple(map(moved, self._masses[::-1])),
            _hinges=tuple(reflected(x, self._length) for x in self._hinges[::-1]),
            _joints=self._joints and [reflected(x, self._length) for x in self._joints[::-1]],
            _EI=turned(self._EI),
            _kGA=turned(self._kGA),
            _mass=turned(self._mass),
        )
        beam._describe()
        return beam


def beam_record(beam: Layout) -> BeamRecord:
    """Its numbers, for the layers above. They are valid in the beam's context."""
    return beam._record


def mirrored_steps(value: Any, length: Held, context: Context) -> Any:
    """A property seen from behind."""
    if not isinstance(value, Stepped):
        return value
    at = tuple(reflected(x, length) for x in reversed(value._at or ()))
    return value._replace(_values=value._values[::-1], _at=at, _context=context)
