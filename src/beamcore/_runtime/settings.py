"""What the caller and the environment ask for: threads, and what becomes of bad samples."""

import operator
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Literal

import numpy as np

from beamcore._runtime import thread_limits
from beamcore._runtime.containers import parts, standard
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.kernels import INSTRUCTION_SET
from beamcore._version import __version__

THREADS: ContextVar[int | None] = ContextVar("beamcore.threads", default=None)
LENIENT: ContextVar[bool] = ContextVar("beamcore.lenient", default=False)
# One bit for each method of statics that may be chosen. Tests clear some, to force the others.
METHODS: ContextVar[int] = ContextVar("beamcore.methods", default=-1)


def config(
    *, threads: int | None = None, invalid: Literal["raise", "nan"] | None = None
) -> AbstractContextManager[None]:
    """Change settings inside a `with` block, for the current thread or task.

    `threads` is the most that a call may use. With `invalid="nan"` a bad sample gives NaN and
    the rest are computed; an object built under that setting keeps it.
    """
    if threads is not None:
        threads = whole_number(threads, "threads", least=1)
    if invalid not in (None, "raise", "nan"):
        raise ParameterError(f'invalid must be "raise" or "nan": invalid = {invalid!r}')
    return _applied(threads, invalid)


@contextmanager
def _applied(threads: int | None, invalid: str | None) -> Iterator[None]:
    outer_threads = THREADS.set(threads or THREADS.get())
    outer_lenient = LENIENT.set(invalid == "nan" if invalid else LENIENT.get())
    try:
        yield
    finally:
        LENIENT.reset(outer_lenient)
        THREADS.reset(outer_threads)


def whole_number(value: object, name: str, least: int, most: int | None = None) -> int:
    """A count or an index, which cannot be an array."""
    if type(value) is not int:
        value, unit = parts(standard(value, name))
        if unit is not None:
            raise TypeError(f"{name} must be a whole number, not a quantity")
        value = value[()] if isinstance(value, np.ndarray) else value
    if isinstance(value, float):
        if not value.is_integer():
            raise BeamError(f"{name} must be a whole number: {name} = {value}")
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or getattr(value, "shape", None):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    number = operator.index(value)
    if number < least:
        raise BeamError(f"{name} must be at least {least}: {name} = {number}")
    if most is not None and number > most:
        raise BeamError(f"{name} must be at most {most:,}: {name} = {number}")
    return number


def thread_count() -> int:
    """The most threads that a call may use now."""
    asked = THREADS.get()
    return thread_limits.within_limit(asked) if asked else thread_limits.for_process()


def show_config() -> None:
    """Print the instruction set, threads and settings in use."""
    print(f"beamcore {__version__}, NumPy {np.__version__}")
    print(f"instruction set: {INSTRUCTION_SET}")
    print(f"threads: {thread_count()}")
    print(f"invalid: {'nan' if LENIENT.get() else 'raise'}")
