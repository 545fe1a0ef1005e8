"""Finds the build of a family of kernels that suits a job, among those that exist."""

import os
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from beamcore import _kernels
from beamcore._kernels import cpu
from beamcore._runtime.errors import BeamError

_BUILT = frozenset(module.name for module in iter_modules(_kernels.__path__))


def instruction_sets() -> list[str]:
    """Those that this processor runs and that were built, slowest first."""
    built = {name.rpartition("_")[2] for name in _BUILT} | {"baseline"}
    return [name for name in cpu.supported() if name in built]


def _choose_instruction_set() -> str:
    usable = instruction_sets()
    asked = os.environ.get("BEAMCORE_ISA", "").strip().lower() or usable[-1]
    if asked not in usable:
        limit = "this build has" if asked in cpu.supported() else "this machine runs"
        raise BeamError(f"BEAMCORE_ISA is {asked!r}, but {limit} {', '.join(usable)}")
    return asked


INSTRUCTION_SET = _choose_instruction_set()


@cache
def kernel_module(family: str, wide: bool, dual: bool) -> ModuleType:
    """A build with many lanes or with one, or else the nearest that gives the same results."""
    sets = cpu.supported()
    vectors = sets[sets.index(INSTRUCTION_SET) :: -1]
    many, one = ([f"dual_{name}" for name in vectors], "dual") if dual else (vectors, "scalar")
    choices = (*many, one) if wide else (one, *many)
    names = [f"{family}_{variant}" for variant in choices]
    for name in names:
        if name in _BUILT:
            return import_module(f"beamcore._kernels.{name}")
    raise ImportError(f"the kernel {names[0]} was not built: build beamcore again, in full")
