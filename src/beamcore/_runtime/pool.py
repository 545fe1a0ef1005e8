"""The threads that share a large call. They start on first use, and afresh after a fork.

An executor's futures would add about 0.1 ms to each call, so a helper only has a queue.
"""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread, get_native_id
from typing import Protocol

from beamcore._kernels.cpu import current_core


class Shared(Protocol):
    """A job in chunks."""

    def work(self, listens: bool = False) -> None:
        """Take chunks until none is left."""

    def wait(self) -> None:
        """Return once none is left and no thread is at work."""

    def cancel(self) -> None:
        """Leave no more chunks, and end those that have begun."""


class _Cores:
    """Keeps the threads of one call apart.

    In a virtual machine Linux often wakes a thread on a busy core though others are idle, and
    leaves it there for many milliseconds. A helper is only steered away, and never stays pinned.
    """

    def __init__(self, join_in: bool) -> None:
        self.allowed = os.sched_getaffinity(0) if sys.platform == "linux" else set()
        self.taken = {current_core()} if join_in else set()

    def steer(self, thread: int) -> None:
        """Off the cores that are taken."""
        self._confine(thread, self.allowed - self.taken)

    def settle(self) -> None:
        """For a helper that has just woken."""
        if current_core() in self.taken:
            self.steer(0)
        self.taken.add(current_core())
        self._confine(0, self.allowed)

    @staticmethod
    def _confine(thread: int, cores: set[int]) -> None:
        if sys.platform == "linux" and cores:
            with suppress(OSError):
                os.sched_setaffinity(thread, cores)


def _help(work: Callable[[], None], cores: _Cores) -> None:
    cores.settle()
    work()


class _Helper(Thread):
    def __init__(self) -> None:
        super().__init__(name="beamcore", daemon=True)
        self._inbox: SimpleQueue[tuple[Callable[[], None], _Cores]] = SimpleQueue()
        self.start()

    def run(self) -> None:
        while True:
            work, cores = self._inbox.get()
            _help(work, cores)
            del work  # a job that was cancelled still holds its arrays

    def give(self, job: Shared, cores: _Cores) -> None:
        if self.native_id is None or self.native_id == get_native_id():
            raise RuntimeError("this is no thread of its own, as under gevent")
        cores.steer(self.native_id)
        self._inbox.put((job.work, cores))


_idle: list[_Helper] = []  # those that no call is using

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _free_helper() -> _Helper:
    if sys.is_finalizing():
        raise RuntimeError("other threads no longer run")
    try:
        return _idle.pop()
    except IndexError:
        return _Helper()


def share(job: Shared, threads: int, join_in: bool) -> None:
    """Do the job on so many threads.

    Only the caller's thread hears Ctrl-C, and only between chunks. So on long work it does not
    join in, but waits.
    """
    helpers: list[_Helper] = []
    cores = _Cores(join_in)
    try:
        try:
            while len(helpers) + join_in < threads:
                helpers.append(_free_helper())
                helpers[-1].give(job, cores)
        except RuntimeError:  # no thread is to be had
            join_in = True
        if join_in:
            job.work(True)
        job.wait()
    except BaseException:
        job.cancel()
        job.wait()
        raise
    finally:
        _idle.extend(helpers)
