"""How many cores and how much memory a process may use, on mock files and beside other pools."""

import math

import numpy as np
import pytest
import threadpoolctl

import beamcore as bc
from beamcore._runtime import machine
from beamcore._runtime.settings import thread_count

GIB = 2**30
V2 = "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"


def v1(top):
    return (
        f"31 24 0:27 {top} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
        f"32 24 0:28 {top} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
        "33 24 0:29 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
    )


SYSTEMS = {
    "a container, version 2": (
        V2,
        "0::/",
        {"cpu.max": "150000 100000", "memory.max": GIB},
        (1.5, GIB),
    ),
    "systemd, with the limits on the slice": (
        V2,
        "0::/user.slice/run.scope",
        {
            "user.slice/cpu.max": "200000 100000",
            "user.slice/memory.max": 2 * GIB,
            "user.slice/run.scope/cpu.max": "400000 100000",
            "user.slice/run.scope/memory.max": "max",
            "other.slice/memory.max": 1,
        },
        (2, 2 * GIB),
    ),
    "a container, version 1": (
        v1("/docker/abc"),
        "4:cpu,cpuacct:/docker/abc\n3:memory:/docker/abc\n0::/",
        {
            "cpu,cpuacct/cpu.cfs_quota_us": 50000,
            "cpu,cpuacct/cpu.cfs_period_us": 100000,
            "memory/memory.limit_in_bytes": GIB,
        },
        (0.5, GIB),
    ),
    "Slurm, version 1": (
        v1("/"),
        "4:cpu,cpuacct:/\n3:memory:/slurm/job_7/step_0",
        {
            "cpu,cpuacct/cpu.cfs_quota_us": -1,
            "cpu,cpuacct/cpu.cfs_period_us": 100000,
            "memory/slurm/job_7/memory.limit_in_bytes": 3 * GIB,
            "memory/slurm/job_7/step_0/memory.limit_in_bytes": 9223372036854771712,
        },
        (math.inf, 3 * GIB),
    ),
    "no list of mounts": ("", "0::/a", {"a/cpu.max": "300000 100000"}, (3, math.inf)),
    "no limit": (V2, "0::/", {"cpu.max": "max 100000"}, (math.inf, math.inf)),
    "garbage": ("?", "?", {"cpu.max": "1 0", "memory.max": "lots"}, (math.inf, math.inf)),
}


@pytest.mark.parametrize(("mounts", "groups", "files", "want"), SYSTEMS.values(), ids=SYSTEMS)
def test_control_groups(tmp_path, mounts, groups, files, want):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/mountinfo": mounts, "proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert machine.limits(tmp_path) == want


def test_the_limits_decide_the_threads_and_what_is_refused(monkeypatch):
    monkeypatch.setattr(machine, "limits", lambda: machine.Limits(0.5, GIB))
    assert thread_count() == 1
    with pytest.raises(MemoryError, match=r"shape \(5000, 100000\).* 1\.0 GiB"):
        bc.modes(bc.Beam.simple(np.ones(5000), 1, mass=1), 100_000)


@pytest.fixture
def eight_cores(monkeypatch):
    monkeypatch.setattr(machine, "cores", lambda: 8)
    monkeypatch.delenv("BEAMCORE_THREADS", raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)


@pytest.mark.usefixtures("eight_cores")
def test_threadpoolctl_sees_and_limits_the_pool(monkeypatch):
    (pool,) = (each for each in threadpoolctl.threadpool_info() if each["user_api"] == "beamcore")
    assert (pool["num_threads"], pool["version"]) == (8, bc.__version__)
    with threadpoolctl.threadpool_limits(3):
        with threadpoolctl.threadpool_limits(2, user_api="beamcore"), bc.config(threads=5):
            assert thread_count() == 2
        assert thread_count() == 3
    with threadpoolctl.threadpool_limits(1, user_api="blas"):
        assert thread_count() == 8
    monkeypatch.setenv("BEAMCORE_THREADS", "4")
    assert thread_count() == 4


@pytest.mark.parametrize(
    ("before", "after", "asked", "want"),
    [
        ("import beamcore", "", "", 8),
        ("", "import beamcore", "", 8),
        ("import beamcore", "", "3", 3),
    ],
)
def test_a_dask_cluster_leaves_its_parents_threads_alone(python, before, after, asked, want):
    code = f"""
        {before}
        import distributed
        distributed.LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None).close()
        {after}
        import os, threadpoolctl
        beamcore._runtime.machine.cores = lambda: 8
        beamcore.show_config()
        os.environ["OMP_NUM_THREADS"] = "2"
        pools = threadpoolctl.threadpool_info()
        print([pool["num_threads"] for pool in pools if pool["user_api"] == "beamcore"])
    """
    printed = python(code, OMP_NUM_THREADS=asked, BEAMCORE_THREADS="")
    assert f"threads: {want}\n" in printed
    assert printed.endswith("[2]\n")
