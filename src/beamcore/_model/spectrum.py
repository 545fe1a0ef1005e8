"""Requests for frequencies, buckling loads and their shapes, and the choice of their kernels."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from beamcore._kernels import codes
from beamcore._model.records import BeamRecord, most_nodes
from beamcore._runtime.context import Context
from beamcore._runtime.convert import is_quantity
from beamcore._runtime.derived import Derived
from beamcore._runtime.dispatch import compute, exposed, run
from beamcore._runtime.tracing import may_be_traced, recorder_of
from beamcore._runtime.types import Held, Output, Result, Task

_MOST_KNOWN = 200  # each root that goes into a request is an input of its own
_LEAST_MASS = 1e-100  # that the solver of prismatic beams takes


class Vibration(NamedTuple):
    """The request for frequencies or shapes, as in _kernels/vibration/oscillator.pxi."""

    beam: BeamRecord
    modes: int = 0
    derivative: int = 0
    omega: list[Held] = []  # noqa: RUF012  # the lowest frequencies, where they are known


class ModeSearch(NamedTuple):
    """The same for a member, or for buckling, as in _kernels/entries/member_modes.pxi."""

    beam: BeamRecord
    modes: int = 0
    derivative: int = 0
    buckling: int = 0
    roots: list[Held] = []  # noqa: RUF012


def known_roots(roots: Any) -> list[Held]:
    """The lowest ones where they are a plain array, to spare finding them again for the shapes."""
    roots = roots.magnitude if is_quantity(roots) else roots
    if type(roots) is not np.ndarray:
        return []
    first = roots[..., :_MOST_KNOWN]
    return list(first.tolist() if first.ndim == 1 else np.moveaxis(first, -1, 0))


def search_member(
    code: int, request: ModeSearch, context: Context, output: Output, x: Held | None = None
) -> Result:
    """One task of the kernels for members."""
    effort = 100.0 * (most_nodes(request.beam) + len(request.beam.masses))
    if code == codes.FREQUENCIES:
        task = Task("member_modes", code, per_station=effort, by_item=True)
    else:
        modes = request.modes
        task = Task("member_modes", code, 1.0, 5.0 * effort * modes, 10.0 * modes * (x is not None))
    return run(task, request, context, (output,), x)[0]


def _joints(beam: BeamRecord) -> int:
    return most_nodes(beam) + len(beam.masses) + len(beam.mass.at)


def is_quick(beam: BeamRecord) -> bool:
    """Whether finding its frequencies takes about as long as copying them."""
    return _joints(beam) <= 4 and not _needs_members(beam)


def _needs_members(beam: BeamRecord) -> bool:
    return bool(beam.member or beam.kGA.values or beam.rotary_inertia.values)


def _classical_task(code: int, request: Vibration) -> Task:
    joints = _joints(request.beam)
    if code == codes.FREQUENCIES:
        return Task("vibration", code, 0.3, per_station=20.0 * joints, by_item=True)
    if code == codes.RIGID_MODES:
        return Task("vibration", code)
    per_station = 8.0 * request.modes if code == codes.SHAPES else 0.0
    return Task("shapes", code, per_sample=40.0 * request.modes * joints, per_station=per_station)


def _may_be_massless(mass: Held, context: Context) -> bool:
    if isinstance(mass, Derived):
        mass = exposed(mass, context, "")
    recorder = recorder_of(context)
    if recorder and may_be_traced(mass):
        recorder.deny(np.less(mass, _LEAST_MASS))
        return False
    if isinstance(mass, np.ndarray):
        return bool(np.any(mass.real < _LEAST_MASS))
    return isinstance(mass, float | complex) and mass.real < _LEAST_MASS


def _vibrate(
    code: int, output: Output, request: Vibration, context: Context, x: Held | None
) -> Sequence[Result]:
    beam = request.beam
    if _needs_members(beam) or any(_may_be_massless(mass, context) for mass in beam.mass.values):
        search = ModeSearch(beam, request.modes, request.derivative, False, request.omega)
        return (search_member(code, search, context, output, x),)
    return run(_classical_task(code, request), request, context, (output,), x)


def _in_order(
    code: int, output: Output, request: Vibration, context: Context, x: Held | None
) -> tuple[Result]:
    (result,) = _vibrate(code, output, request, context, x)
    if code == codes.FREQUENCIES and request.modes > 8 and type(result) is np.ndarray:
        # They may have been found in parts, and a repeated root an ulp apart.
        np.maximum.accumulate(result.real, axis=-1, out=result.real)
    return (result,)


def vibrate(
    code: int, request: Vibration, context: Context, output: Output, x: Held | None = None
) -> Result:
    """One task of vibration. Plain beams with mass all along have kernels of their own."""
    return compute(partial(_in_order, code, output), (request, context, x), context, (output,))[0]
