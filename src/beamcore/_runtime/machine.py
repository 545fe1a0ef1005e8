"""What this machine offers: cores and memory. setup.py runs this too, so it imports no beamcore."""

import math
import os
from functools import cache


@cache
def _container_limit(name: str) -> list[int]:
    """The numbers in one of Linux's control-group files; none where there is no limit."""
    try:
        with open(f"/sys/fs/cgroup/{name}") as file:
            return [int(word) for word in file.read().split()]
    except (OSError, ValueError):
        return []


def cores() -> int:
    """The cores available to this process."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    quota = _container_limit("cpu.max")
    return min(count, math.ceil(quota[0] / quota[1])) if len(quota) == 2 else count


def memory() -> float:
    """The bytes of memory that this process could have at most."""
    try:
        physical: float = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError):
        physical = 2.0**46  # Windows, which itself refuses what it cannot provide
    return min([physical, *_container_limit("memory.max")])


def require_memory(size: float, what: str, advice: str) -> None:
    """Refuse at once what the system might promise and then fail to provide."""
    if size > 2**26 and size > memory():
        raise MemoryError(
            f"{what} needs {size / 2**30:,.1f} GiB, and this machine has "
            f"{memory() / 2**30:,.1f} GiB. {advice}"
        )
