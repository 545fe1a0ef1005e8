"""The threads that share a large call. They start on first use, and afresh after a fork."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

from beamcore._kernels.cpu import current_core

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor


@cache
def _executor() -> "ThreadPoolExecutor":
    from concurrent.futures import ThreadPoolExecutor

    # It adds a thread only when none is idle, so the limit costs nothing.
    return ThreadPoolExecutor(max(os.cpu_count() or 1, 32), thread_name_prefix="beamcore")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_executor.cache_clear)


def _help(work: Callable[[], None], taken: set[int]) -> None:
    """Work on a core that no other thread of this call has `taken`.

    In a virtual machine Linux often wakes a thread on its waker's core though others are idle, and
    leaves it there for many milliseconds. The thread is only nudged away, and never stays pinned.
    """
    if sys.platform == "linux" and current_core() in taken:
        with suppress(OSError):
            allowed = os.sched_getaffinity(0)
            if free := allowed - taken:
                os.sched_setaffinity(0, free)
                os.sched_setaffinity(0, allowed)
    taken.add(current_core())
    work()


def share(
    work: Callable[..., None], cancel: Callable[[], None], threads: int, join_in: bool
) -> None:
    """Run `work` on `threads` threads, each taking chunks until none is left.

    Only the caller's thread hears Ctrl-C, and only between chunks. So on long work it does not
    join in, but waits.
    """
    helpers = []
    taken = {current_core()} if join_in else set()
    try:
        try:
            for _ in range(threads - join_in):
                helpers.append(_executor().submit(_help, work, taken))
        except RuntimeError:  # no more threads, or the interpreter is shutting down
            join_in = True
        if join_in:
            work(listens=True)
        for helper in helpers:
            while not (join_in and helper.cancel()) and not helper.done():
                try:
                    helper.result(timeout=0.1)
                except TimeoutError:
                    continue
    except BaseException:
        cancel()
        for helper in helpers:
            if not helper.cancel():
                helper.result()
        raise
