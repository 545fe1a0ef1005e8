"""Many callers at once. On a free-threaded Python they run with the GIL off."""

import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from reference.entries import ENTRIES, SPANS, result

import beamcore as bc

THREADS = 8
FREE = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


def at_once(call):
    """What `call(i)` gives on each of several threads that set off together."""
    start = Barrier(THREADS)

    def run(i):
        start.wait()
        return call(i)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)  # with the GIL, so that they still interleave
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            return list(pool.map(run, range(THREADS)))
    finally:
        sys.setswitchinterval(interval)


def check_every_entry():
    batches = [SPANS + i % 2 for i in range(THREADS)]
    for name in ENTRIES:
        found = at_once(lambda i, name=name: result(name, batches[i]))
        alone = [result(name, spans) for spans in batches[:2]]
        assert np.isfinite(alone[0]).all(), name
        for i, got in enumerate(found):
            assert_array_equal(got, alone[i % 2], name)


def check_shared_objects():
    """Each of these fills in part of itself when it is first read."""
    for L in np.linspace(4, 9, 40).tolist():
        spans = np.full(5000, L)
        case = bc.case(1, w=2.0, L=L, EI=1.0)
        total = sum(bc.Beam.simple(L).load(bc.Uniform(1)) for _ in range(20))
        modes = bc.modes(bc.Beam.simple(spans, 1, mass=1), 1)
        peak = bc.compile(lambda L, w: bc.case(1, w=w, L=L).moment.max().value)

        def read(i, L=L, spans=spans, case=case, total=total, modes=modes, peak=peak):
            omega = modes.omega
            omega *= 2  # it is the caller's own
            return [
                case.moment(L / 2),
                case.beam.length,
                total.reactions[0],
                omega[i, 0],
                peak(L, i) + peak.jacobian(L, 2.0, wrt="Lw"[i % 2]),
                bc.Beam(spans, 1, supports=[bc.Fixed(spans)]).load(bc.Point(i, 0)).moment(L)[i],
            ]

        for i, got in enumerate(at_once(read)):
            compiled = i * L**2 / 8 + (L**2 / 8 if i % 2 else L / 2)
            assert_allclose(got, [L**2 / 4, L, 10 * L, 2 * (np.pi / L) ** 2, compiled, -i * L])


def check_small_calls():
    peak = bc.compile(lambda L, w: bc.case(1, w=w, L=L).moment.max().value)
    lengths = np.linspace(4, 9, 1500)

    def calls(i):
        return [(peak(L, i), bc.case(22, P=i, L=L).moment(L)) for L in lengths.tolist()]

    for i, got in enumerate(at_once(calls)):
        assert_allclose(got, np.transpose([i * lengths**2 / 8, -i * lengths]))


def check_faults():
    """The library's own threads all find faults, and each caller must hear of its first."""

    def fail(i):
        spans = np.full(200_000, 6.0)
        spans[1000 * i + 7 :: 501] = -1
        for _ in range(10):
            with bc.config(threads=4), pytest.raises(bc.BeamError, match=rf"\[{1000 * i + 7}\]"):
                bc.Beam.continuous([spans, 8, 5], 1).load(bc.Uniform(1)).deflection.max()

    at_once(fail)


@pytest.mark.parametrize("check", ["every_entry", "shared_objects", "small_calls", "faults"])
def test_many_threads_at_once(check, python):
    """In a new process, so that the threads also meet in all that is loaded on first use."""
    code = f"""
        import sys
        sys.path[:0] = [{str(Path(__file__).parent)!r}, {str(Path(__file__).parents[1])!r}]
        import test_threads
        test_threads.check_{check}()
        print(getattr(sys, "_is_gil_enabled", lambda: True)())
    """
    assert python(code).strip() == str(not FREE)
