"""How many threads the whole process may use: by its environment, and by threadpoolctl."""

import os
import sys
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from typing import Any

from beamcore._runtime import machine
from beamcore._runtime.errors import BeamError
from beamcore._runtime.on_import import on_import
from beamcore._version import __version__

_OPENMP = "OMP_NUM_THREADS"
_imposed: int | None = None  # by threadpoolctl
_users_openmp: str | None = None  # as last seen before dask wrote over it


def for_process() -> int:
    """The most threads for a call that has no setting of its own."""
    return _by_environment() if _imposed is None else min(_imposed, machine.cores())


def within_limit(threads: int) -> int:
    """So many, or as many as threadpoolctl allows."""
    return min(threads, _imposed or threads)


def _by_environment() -> int:
    cores = machine.cores()
    own = os.environ.get("BEAMCORE_THREADS", "").strip()
    if own and not (own.isdecimal() and int(own)):
        raise BeamError(f"BEAMCORE_THREADS must be a positive whole number, not {own!r}")
    limit = own or _openmp_setting().split(",")[0].strip()
    return min(cores, int(limit) or cores) if limit.isdecimal() else cores


def _openmp_setting() -> str:
    """OMP_NUM_THREADS as the user left it."""
    global _users_openmp
    if not _dask_wrote_environment():
        _users_openmp = os.environ.get(_OPENMP, "")
    elif _users_openmp is None:
        _users_openmp = _at_start(_OPENMP)
    return _users_openmp


def _dask_wrote_environment() -> bool:
    """To pass variables to its workers, a local cluster sets them in its parent, for good."""
    if "distributed.nanny" not in sys.modules or sys.modules["multiprocessing"].parent_process():
        return False
    written = sys.modules["dask"].config.get("distributed.nanny.pre-spawn-environ", None) or {}
    return written.get(_OPENMP) is not None and all(
        os.environ.get(name) == str(value) for name, value in written.items() if value is not None
    )


def _at_start(name: str) -> str:
    """A variable as the process was started with it, where the system tells that."""
    with suppress(OSError), open("/proc/self/environ", "rb") as file:
        pairs = (os.fsdecode(entry).partition("=") for entry in file.read().split(b"\0"))
        return next((value for key, _, value in pairs if key == name), "")
    return ""


def _register(threadpoolctl: Any) -> None:
    if not hasattr(threadpoolctl, "register"):  # before version 3.2
        return

    class Controller(threadpoolctl.LibController):  # type: ignore[misc]
        """threadpoolctl finds a pool by a loaded library: here the one that shares out the work."""

        user_api = internal_api = "beamcore"
        filename_prefixes = tuple(f"schedule{suffix}".lower() for suffix in EXTENSION_SUFFIXES)
        check_symbols = ("PyInit_schedule",)

        def get_num_threads(self) -> int:
            return for_process()

        def set_num_threads(self, num_threads: int) -> None:
            global _imposed
            # A limit is lifted by setting the number that was there before.
            _imposed = None if num_threads == _by_environment() else max(num_threads, 1)

        def get_version(self) -> str:
            return __version__

        def set_additional_attributes(self) -> None:
            pass

    threadpoolctl.register(Controller)


_openmp_setting()
on_import("threadpoolctl", _register)
