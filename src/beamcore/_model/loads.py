"""What acts on a beam. Downward and clockwise are positive."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Self

from beamcore._kernels import codes
from beamcore._model.parts import Field, Part
from beamcore._model.placing import RULES, mirrored, placed, profile_record, reflected, take_varying
from beamcore._model.profiles import Profile, Property, scaled
from beamcore._model.records import LoadRecord
from beamcore._runtime.context import Context
from beamcore._runtime.errors import BeamError
from beamcore._runtime.settings import whole_number
from beamcore._runtime.types import Held, Number


class Load(Part, ABC):
    """The base of everything that `Beam.load` accepts. It is for annotations, not subclassing."""

    __slots__ = ()
    _magnitudes: ClassVar[tuple[str, ...]]

    @abstractmethod
    def _check(self, length: Held, supports: int, context: Context) -> None:
        """Require that it fits a beam."""

    @abstractmethod
    def _record(self, length: Held, supports: int) -> LoadRecord:
        """Its numbers, on a beam of this length with so many supports."""

    @abstractmethod
    def _mirrored(self, length: Held, supports: int, context: Context) -> Self: ...

    def _profile(self) -> Profile | None:
        """Its intensity, if that is one."""
        return None

    def _filled_in(self, length: Held, context: Context) -> Self:
        """This, with nothing left that depends on the beam."""
        return self

    def _scaled(self, factor: Held, context: Context) -> Self:
        changes = {name: scaled(getattr(self, name), factor, context) for name in self._magnitudes}
        return self._replace(_context=Context(self._context, context), **changes)


class Concentrated(Load):
    """A load at one position."""

    __slots__ = ("_at",)
    _at: Held
    _named = ("at",)
    at = Field("m")

    def _check(self, length: Held, supports: int, context: Context) -> None:
        context.on_beam(self._at, length, "at")

    def _mirrored(self, length: Held, supports: int, context: Context) -> Self:
        return self._replace(
            _at=reflected(self._at, length), _context=Context(self._context, context)
        )


class Point(Concentrated):
    """A force `P`, positive downward."""

    __slots__ = ("_P",)
    _positional = ("P",)
    _magnitudes = ("_P",)
    P = Field("N")

    def __init__(self, P: Number, at: Number) -> None:
        self._context = context = Context()
        self._P = context.finite(P, "P", "N")
        self._at = context.position(at, "at")

    def _record(self, length: Held, supports: int) -> LoadRecord:
        return LoadRecord(codes.POINT, self._P, 0.0, self._at)


class Couple(Concentrated):
    """A couple `M`, positive clockwise."""

    __slots__ = ("_M",)
    _positional = ("M",)
    _magnitudes = ("_M",)
    M = Field("N*m")

    def __init__(self, M: Number, at: Number) -> None:
        self._context = context = Context()
        self._M = context.finite(M, "M", "N*m")
        self._at = context.position(at, "at")

    def _record(self, length: Held, supports: int) -> LoadRecord:
        return LoadRecord(codes.COUPLE, self._M, 0.0, self._at)

    def _mirrored(self, length: Held, supports: int, context: Context) -> Self:
        return super()._mirrored(length, supports, context)._scaled(-1.0, context)


class Spread(Load):
    """A load over a stretch, which runs to the far end if `end` is None."""

    __slots__ = ("_end", "_start")
    _keywords = ("start", "end")
    start = Field("m")
    end = Field("m")

    def _take_stretch(self, start: Number, end: Number | None) -> None:
        context = self._context
        self._start = start = context.position(start, "start")
        self._end = end = None if end is None else context.position(end, "end")
        if type(start) is type(end) is float and start > end:
            # No beam is known yet, so allow the rounding of a very long one.
            context.in_order(start, end, max(1e6, 1e3 * start), "start", "end")

    def _check(self, length: Held, supports: int, context: Context) -> None:
        context.on_beam(self._start, length, "start")
        if self._end is not None:
            context.on_beam(self._end, length, "end")
            context.in_order(self._start, self._end, length, "start", "end")

    def _stretch(self, length: Held) -> tuple[Any, Any]:
        return self._start, length if self._end is None else self._end

    def _filled_in(self, length: Held, context: Context) -> Self:
        if self._end is not None:
            return self
        return self._replace(_end=length, _context=Context(self._context, context))

    def _mirrored(self, length: Held, supports: int, context: Context) -> Self:
        end, start = (reflected(x, length) for x in self._stretch(length))
        return self._replace(_start=start, _end=end, _context=Context(self._context, context))


class Shaped(Spread):
    """A load over a stretch whose one intensity may be a profile along the beam."""

    __slots__ = ()
    _kind: ClassVar[int]

    def _profile(self) -> Profile | None:
        size = getattr(self, self._magnitudes[0])
        return size if isinstance(size, Profile) else None

    def _with_profile(self, profile: Profile | None, context: Context) -> Self:
        return self._replace(
            **{self._magnitudes[0]: profile}, _context=Context(self._context, context)
        )

    def _placed(self, length: Held, joints: list[Held] | None, context: Context) -> Self:
        """With the positions of its profile filled in. `context` is the beam's."""
        own = Context(context)
        name = self._magnitudes[0].removeprefix("_")
        return self._with_profile(placed(self._profile(), name, length, lambda _: joints, own), own)

    def _record(self, length: Held, supports: int) -> LoadRecord:
        size, (start, end) = getattr(self, self._magnitudes[0]), self._stretch(length)
        if isinstance(size, Profile):
            return LoadRecord(self._kind, 1.0, 1.0, start, end, shape=[profile_record(size)])
        return LoadRecord(self._kind, size, size, start, end)

    def _mirrored(self, length: Held, supports: int, context: Context) -> Self:
        turned, profile = super()._mirrored(length, supports, context), self._profile()
        return (
            turned._with_profile(mirrored(profile, length, context), context) if profile else turned
        )


class Uniform(Shaped):
    """A load of `w` per length, from `start` to `end`. `w` may be a profile."""

    __slots__ = ("_w",)
    _kind = codes.DISTRIBUTED
    _positional = ("w",)
    _magnitudes = ("_w",)
    w = Field("N/m")

    def __init__(self, w: Property, start: Number = 0, end: Number | None = None) -> None:
        self._context = Context()
        self._w = take_varying(w, "w", RULES["w"], self._context)
        self._take_stretch(start, end)


class Linear(Spread):
    """A load per length that varies from `w0` at `start` to `w1` at `end`."""

    __slots__ = ("_w0", "_w1")
    _positional = ("w0", "w1")
    _magnitudes = ("_w0", "_w1")
    w0 = Field("N/m")
    w1 = Field("N/m")

    def __init__(
        self, w0: Number, w1: Number, start: Number = 0, end: Number | None = None
    ) -> None:
        self._context = Context()
        self._w0 = self._context.finite(w0, "w0", "N/m")
        self._w1 = self._context.finite(w1, "w1", "N/m")
        self._take_stretch(start, end)

    def _record(self, length: Held, supports: int) -> LoadRecord:
        return LoadRecord(codes.DISTRIBUTED, self._w0, self._w1, *self._stretch(length))

    def _mirrored(self, length: Held, supports: int, context: Context) -> Self:
        return super()._mirrored(length, supports, context)._replace(_w0=self._w1, _w1=self._w0)


class Curvature(Shaped):
    """A curvature `kappa` imposed from `start` to `end`, as by heat; sagging is positive."""

    __slots__ = ("_kappa",)
    _kind = codes.IMPOSED_CURVATURE
    _positional = ("kappa",)
    _magnitudes = ("_kappa",)
    kappa = Field("1/m")

    def __init__(self, kappa: Property, start: Number = 0, end: Number | None = None) -> None:
        self._context = Context()
        self._kappa = take_varying(kappa, "kappa", RULES["kappa"], self._context)
        self._take_stretch(start, end)


def support_index(support: Any, count: int) -> int:
    """An index into `count` supports; a negative one counts from the right."""
    index = whole_number(support, "support", least=-(2**62))
    if not -count <= index < count:
        raise BeamError(f"support must index the beam's {count} supports: support = {index}")
    return index % count


class Settlement(Load):
    """A downward movement `delta` of the support of that index, or of its spring's base."""

    __slots__ = ("_delta", "_support")
    _positional = ("delta",)
    _named = ("support",)
    _magnitudes = ("_delta",)
    delta = Field("m")

    def __init__(self, delta: Number, support: int) -> None:
        self._context = Context()
        self._delta = self._context.finite(delta, "delta", "m")
        self._support = whole_number(support, "support", least=-(2**62))

    @property
    def support(self) -> int:
        """The index into the beam's `supports`."""
        return self._support

    def _check(self, length: Held, supports: int, context: Context) -> None:
        support_index(self._support, supports)

    def _record(self, length: Held, supports: int) -> LoadRecord:
        return LoadRecord(codes.SETTLEMENT, self._delta, support=self._support % supports)

    def _mirrored(self, length: Held, supports: int, context: Context) -> Self:
        return self._replace(_support=supports - 1 - self._support % supports)
