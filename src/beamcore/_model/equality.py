"""Whether two beams are the same beam."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from beamcore._kernels import codes
from beamcore._model.cross_section import CrossSection
from beamcore._model.layout import PROPERTIES, Layout
from beamcore._model.parts import COINCIDENT
from beamcore._model.profiles import Profile
from beamcore._runtime.context import Context
from beamcore._runtime.derived import Derived
from beamcore._runtime.dispatch import exposed
from beamcore._runtime.errors import BeamError
from beamcore._runtime.traverse import common_shape

_VARYING = (*PROPERTIES, "section")


def _slots_of(section: CrossSection) -> list[tuple[str, Any]]:
    names = (name for name in section._slots if name not in CrossSection._slots)
    return [(name, getattr(section, name)) for name in names]


def _form(value: Any) -> Any:
    """Of a number, a profile or a section."""
    if isinstance(value, Profile):
        return tuple((t.op, t.a, t.b, *map(_form, t.values)) for t in value._terms)
    if isinstance(value, CrossSection):
        return type(value).__name__, *(_form(item) for _, item in _slots_of(value))
    return value is not None


def _numbers_of(name: str, value: Any) -> Iterator[tuple[str, Any, bool]]:
    if isinstance(value, Profile):
        for term in value._terms:
            for item in term.values:
                yield from _numbers_of(name, item)
            yield from ((f"{name}.at", x, True) for x in term.at or ())
    elif isinstance(value, CrossSection):
        for _, item in _slots_of(value):
            yield from _numbers_of(name, item)
    elif value is not None:
        yield name, value, False


def structure(beam: Layout) -> tuple[Any, ...]:
    """What two equal beams share, whatever their numbers."""
    return (
        tuple(type(support).__name__ for support in beam._supports),
        (len(beam._hinges), len(beam._hinge_springs)),
        len(beam._masses),
        *(_form(getattr(beam, f"_{name}")) for name in _VARYING),
    )


def _numbers(beam: Layout) -> Iterator[tuple[str, Any, bool]]:
    """Each number's name and value, and whether it is a position."""
    yield "length", beam._length, True
    for i, support in enumerate(beam._supports):
        yield f"supports[{i}].at", support._at, True
        yield f"supports[{i}].k", support._k, False
        yield f"supports[{i}].k_rot", support._k_rot, False
    for i, hinge in enumerate(beam._hinges):
        yield f"hinges[{i}]", hinge, True
    for i, mass in enumerate(beam._masses):
        yield f"masses[{i}].at", mass._at, True
        yield f"masses[{i}].m", mass._m, False
        yield f"masses[{i}].inertia", mass._inertia, False
    for i, k in enumerate(beam._hinge_springs):
        yield f"hinges[{i}].k_rot", k, False
    for name in _VARYING:
        yield from _numbers_of(name, getattr(beam, f"_{name}"))


def _identical(a: Any, b: Any) -> bool:
    if a is b or type(a) is not type(b):
        return a is b
    if isinstance(a, Derived):
        return a.op == b.op and _identical(a.a, b.a) and _identical(a.b, b.b)
    if isinstance(a, np.ndarray):
        return bool(a.__array_interface__ == b.__array_interface__)
    return isinstance(a, float | complex) and a == b


def _agree(a: Any, b: Any, scale: Any) -> bool:
    if type(a) is type(b) is type(scale) is float:
        return abs(a - b) <= COINCIDENT * min(abs(scale), 1e308) or (a != a and b != b)
    try:
        common_shape(map(np.shape, (a, b, scale)))
    except BeamError:
        return False
    kind = complex if np.iscomplexobj(a) or np.iscomplexobj(b) else float
    flags: Any = ["external_loop", "buffered", "zerosize_ok"]
    blocks = np.nditer([a, b, np.real(scale)], flags, op_dtypes=[kind, kind, float])
    with np.errstate(all="ignore"):
        for p, q, size in blocks:
            close = np.abs(p.real - q.real) <= COINCIDENT * np.minimum(np.abs(size), 1e308)
            if kind is complex:
                close &= np.isclose(p.imag, q.imag, rtol=1e-12, atol=0)
            if not (close | (p == q) | (np.isnan(p) & np.isnan(q))).all():
                return False
    return True


def difference(first: Layout, second: Layout, later: Context | None = None) -> str | None:
    """The name of something in which two beams differ, or None.

    Labelled and lazy numbers are not read: their agreement is added to the checks of `later`.
    """
    if first is second:
        return None
    names = "supports", "hinges", "masses", *_VARYING
    for name, a, b in zip(names, structure(first), structure(second), strict=True):
        if a != b:
            return name
    context = Context()
    context.dual = first._context.dual or second._context.dual
    context.foreign = first._context.foreign or second._context.foreign
    for (name, a, is_position), (_, b, _) in zip(_numbers(first), _numbers(second), strict=True):
        if _identical(a, b):
            continue
        scale = first._length if is_position else a
        if context.foreign and later is not None and not type(a) is type(b) is float:
            rule = "only responses of equal beams can be combined"
            later.require(codes.AGREE, a, b, scale, rule, name, f"the other's {name}")
            continue
        values = [exposed(number, context, "") for number in (a, b, scale)]
        if context.foreign:
            values = _unlabelled(values)
        if not _agree(*values):
            return name
    return None


def _unlabelled(values: list[Any]) -> list[Any]:
    """Plain arrays whose axes are in one order."""
    zero = sum(0 * (value != value) for value in values)
    return [np.asarray(zero + value) for value in values]


def common_beam(first: Any, second: Layout, context: Context) -> Any:
    """The beam of a sum: the first, over the batch of both."""
    if first is second:
        return first
    both = Context(first._context, second._context)
    unlike = difference(first, second, both)
    if unlike:
        raise BeamError(f"only responses of equal beams can be combined: these differ in {unlike}")
    context.merge(both)
    return first._replace(_context=both)
