"""Finds the build of a family of kernels that suits a job, among those that exist."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Literal

from beamcore._kernels import cpu
from beamcore._runtime.machine import INSTRUCTION_SET


@cache
def kernel_module(family: str, kind: Literal["scalar", "vector", "dual"]) -> ModuleType:
    """The build of that kind, or else the nearest that gives the same results."""
    sets = cpu.supported()
    vectors = sets[sets.index(INSTRUCTION_SET) :: -1]
    choices = {"scalar": ("scalar", *vectors), "vector": (*vectors, "scalar"), "dual": ("dual",)}
    names = [f"beamcore._kernels.{family}_{variant}" for variant in choices[kind]]
    for name in names:
        if find_spec(name):
            return import_module(name)
    raise ImportError(f"{names[0]} was not built: build beamcore again, in full")
