"""The memory of dropped results is used again, and nothing else shows it."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import beamcore as bc

N = 1_000_000
linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems keep no spares")


def midspan_moments(w, n=N):
    return bc.case(1, w=np.full(n, w), L=4.0).moment(2.0)


@linux
def test_a_dropped_result_serves_the_next_and_a_view_keeps_it():
    first = midspan_moments(1.0)
    address, view = first.ctypes.data, first[::2]
    del first
    second = midspan_moments(2.0)
    assert not np.may_share_memory(second, view)
    assert (view == 2).all()
    del view
    between = np.ones(N)  # would take it if it had been freed
    third = midspan_moments(3.0)
    assert third.ctypes.data == address != between.ctypes.data
    assert (second == 4).all()
    assert (third == 6).all()


def test_no_old_number_shows_in_place_of_a_bad_sample():
    midspan_moments(1.0)
    assert np.isnan(midspan_moments(np.nan)).all()


def test_a_large_result_is_an_ordinary_array():
    result = midspan_moments(1.0)
    assert result.base is None
    for size in (N + 5, 3):
        result.resize(size, refcheck=False)
        assert (result[:N] == 2).all()
        assert not result[N:].any()


def test_threads_never_get_the_same_memory():
    def all_right(w):
        return all((midspan_moments(w, N + i % 2) == 2 * w).all() for i in (0, 0, 1, 1, 0))

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(all_right, np.arange(12.0)))


@linux
def test_little_is_kept_and_a_result_of_another_size_frees_it(python):
    code = """
        import os, numpy as np, beamcore as bc

        def megabytes():
            pages = int(open("/proc/self/statm").read().split()[1])
            return pages * os.sysconf("SC_PAGE_SIZE") >> 20

        def results(n, count):
            return [bc.case(1, w=np.broadcast_to(1.0, n), L=4).moment(2) for _ in range(count)]

        results(10**5, 1)
        start = megabytes()
        results(5 * 10**6, 12)
        kept = megabytes() - start
        results(10**6, 1)
        print(kept, megabytes() - start)
    """
    kept, left = map(int, python(code, ASAN_OPTIONS="detect_leaks=0:quarantine_size_mb=1").split())
    assert kept < 330
    assert left < 100
