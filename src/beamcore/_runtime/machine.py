"""What this machine offers: cores and memory. setup.py runs this too, so it imports no beamcore."""

import math
import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple


class Limits(NamedTuple):
    """What a container, systemd or Slurm allows this process. No limit is infinite."""

    cores: float
    memory: float


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="surrogateescape")
    except OSError:
        return ""


def _numbers(*paths: Path) -> list[int]:
    """Those in some files; none if one says "max" or -1, which is no limit."""
    words = " ".join(map(_read, paths)).split()
    return [*map(int, words)] if all(word.isdecimal() and int(word) for word in words) else []


def _mounts(root: Path, controller: str) -> list[tuple[str, str]]:
    """Which group of a hierarchy is mounted, and where. Version 2's has the controller ""."""
    found = []
    for line in _read(root / "proc/self/mountinfo").splitlines():
        place, _, system = (part.split() for part in line.partition(" - "))
        if len(place) < 5 or len(system) < 3:
            continue
        if controller in {"cgroup2": [""], "cgroup": system[2].split(",")}.get(system[0], []):
            top, point = (
                re.sub(r"\\([0-7]{3})", lambda m: chr(int(m[1], 8)), p) for p in place[3:5]
            )
            found.append((top, point))
    return found or [("/", f"/sys/fs/cgroup/{controller}")]


def _groups(root: Path, controller: str) -> Iterator[Path]:
    """The folders of this process's control group and of those above it, whose limits all hold."""
    own = PurePosixPath("/")
    for line in _read(root / "proc/self/cgroup").splitlines():
        fields = line.split(":", 2)
        if len(fields) == 3 and controller in fields[1].split(","):
            own = PurePosixPath(fields[2])
    for top, point in _mounts(root, controller):
        inside = own.is_relative_to(top) and ".." not in own.parts
        below = own.relative_to(top) if inside else PurePosixPath()
        for group in (below, *below.parents):
            yield root / point.lstrip("/") / group


@cache
def limits(root: Path = Path("/")) -> Limits:
    """Those of Linux's control groups, of either version, in the file system at `root`."""
    unified = list(_groups(root, ""))
    quotas = [_numbers(group / "cpu.max") for group in unified]
    quotas += [
        _numbers(group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us")
        for group in _groups(root, "cpu")
    ]
    files = [group / "memory.max" for group in unified]
    files += [group / "memory.limit_in_bytes" for group in _groups(root, "memory")]
    return Limits(
        min((quota[0] / quota[1] for quota in quotas if len(quota) == 2), default=math.inf),
        min((size for file in files for size in _numbers(file)), default=math.inf),
    )


if hasattr(os, "register_at_fork"):  # a job's launcher may put the child in another group
    os.register_at_fork(after_in_child=limits.cache_clear)


def cores() -> int:
    """The cores available to this process."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    return math.ceil(min(count, limits().cores))


def memory() -> float:
    """The bytes of memory that this process could have at most."""
    try:
        physical: float = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError):
        physical = 2.0**46  # Windows, which itself refuses what it cannot provide
    return min(physical, limits().memory)


def require_memory(size: float, what: str, advice: str) -> None:
    """Refuse at once what the system might promise and then fail to provide."""
    if size > 2**26 and size > memory():
        raise MemoryError(
            f"{what} needs {size / 2**30:,.1f} GiB, and this machine has "
            f"{memory() / 2**30:,.1f} GiB. {advice}"
        )
