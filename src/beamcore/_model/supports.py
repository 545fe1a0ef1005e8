"""What holds a beam, its hinges, and the masses that it carries."""

from math import inf
from typing import Self

from beamcore._model.parts import Field, Part
from beamcore._runtime.context import Context
from beamcore._runtime.types import Held, Number


class Support(Part):
    """The base of the supports. Each is a pair of springs, each of which may be absent or rigid."""

    __slots__ = ("_at", "_k", "_k_rot")
    _positional = ("at",)
    _plain = (0.0, 0.0)
    at = Field("m")

    def _take(self, at: Number, k: Number, k_rot: Number) -> None:
        self._context = context = Context()
        self._at = context.position(at, "at")
        self._k = context.stiffness(k, "k", "N/m")
        self._k_rot = context.stiffness(k_rot, "k_rot", "N*m")

    @classmethod
    def _placed(cls, at: Held, context: Context) -> Self:
        """One without springs, at a position that needs no check."""
        support = cls.__new__(cls)
        support._context, support._at = context, at
        support._k, support._k_rot = cls._plain
        return support


class Pinned(Support):
    """Holds the deflection. `k_rot`, a moment per radian, partly restrains the rotation."""

    __slots__ = ()
    _keywords = ("k_rot",)
    _plain = (inf, 0.0)
    k_rot = Field("N*m")

    def __init__(self, at: Number, k_rot: Number = 0) -> None:
        self._take(at, inf, k_rot)


class Fixed(Support):
    """Holds the deflection and the rotation."""

    __slots__ = ()
    _plain = (inf, inf)

    def __init__(self, at: Number) -> None:
        self._take(at, inf, inf)


class Guided(Support):
    """Holds the rotation. `k`, a force per length, partly restrains the deflection."""

    __slots__ = ()
    _keywords = ("k",)
    _plain = (0.0, inf)
    k = Field("N/m")

    def __init__(self, at: Number, k: Number = 0) -> None:
        self._take(at, k, inf)


class Spring(Support):
    """A vertical spring `k` and a rotational one `k_rot`. An infinite spring is rigid."""

    __slots__ = ()
    _named = ("k",)
    _keywords = ("k_rot",)
    k = Field("N/m")
    k_rot = Field("N*m")

    def __init__(self, at: Number, k: Number, k_rot: Number = 0) -> None:
        self._take(at, k, k_rot)


class Hinge(Part):
    """A joint whose two sides are tied by a rotational spring `k_rot`, a moment per radian."""

    __slots__ = ("_at", "_k_rot")
    _positional = ("at",)
    _keywords = ("k_rot",)
    at = Field("m")
    k_rot = Field("N*m")

    def __init__(self, at: Number, k_rot: Number = 0) -> None:
        self._context = context = Context()
        self._at = context.position(at, "at")
        self._k_rot = context.stiffness(k_rot, "k_rot", "N*m")


class PointMass(Part):
    """A mass with a rotary `inertia`. It counts in vibration, and in `SelfWeight`."""

    __slots__ = ("_at", "_inertia", "_m")
    _positional = ("m",)
    _named = ("at",)
    _keywords = ("inertia",)
    m = Field("kg")
    at = Field("m")
    inertia = Field("kg*m**2")

    def __init__(self, m: Number, at: Number, inertia: Number = 0) -> None:
        self._context = context = Context()
        self._m = context.nonnegative(m, "m", "kg")
        self._at = context.position(at, "at")
        self._inertia = context.nonnegative(inertia, "inertia", "kg*m**2")
