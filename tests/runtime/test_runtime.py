"""Layouts in memory, instruction sets, threads, forks and interrupts."""

import asyncio
import gc
import multiprocessing
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within
from reference.entries import all_results
from reference.random_beams import loaded_beams

import beamcore as bc
from beamcore._runtime.kernels import INSTRUCTION_SET, instruction_sets
from beamcore._runtime.machine import cores
from beamcore._runtime.pool import share
from beamcore._runtime.tuples import quick

ROOT = Path(__file__).parents[2]
RNG = np.random.default_rng(0)
LAYOUTS = {
    "reversed": lambda a: a[::-1].copy()[::-1],
    "strided": lambda a: np.repeat(a, 3, axis=-1)[..., ::3],
    "transposed": np.asfortranarray,
    "big-endian": lambda a: a.astype(">f8"),
    "unaligned": lambda a: np.frombuffer(b"x" + a.tobytes(), offset=1).reshape(a.shape),
    "list": np.ndarray.tolist,
    **{code: lambda a, code=code: a.astype(code) for code in "efgbBhHiIqQ"},
    "big-endian integers": lambda a: a.astype(">i2"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("shape", [(5,), (5003,), (71, 67), (1500, 3)])
def test_any_dtype_and_strides(layout, shape):
    w, L, x = RNG.integers((1, 50, 0), (100, 100, 50), (*shape, 3)).T.astype(float).copy()
    change = LAYOUTS[layout]
    got = bc.case(1, w=change(w), L=change(L)).moment(change(x))
    assert got.dtype == np.float64
    assert_within(got, w * x * (L - x) / 2, 1e-14)
    assert_within(bc.case(1, w=2, L=100).moment(change(x)), x * (100 - x), 1e-14)


@pytest.mark.parametrize(
    ("beams", "stations"),
    [
        ((50, 1), (300,)),
        ((50,), (300, 1)),
        ((2, 1), (17,)),
        ((3000, 1), (3,)),
        ((7, 1, 5), (1, 40, 1)),
        ((7, 1, 1), (6, 33)),
        ((7, 1), (7, 40)),
        ((), (200_001,)),
        ((3, 1), (200_001,)),
        ((0, 1), (4,)),
        ((4, 1), (0,)),
    ],
)
def test_stations_broadcast_with_beams(beams, stations):
    a, x = RNG.uniform(0, 6, beams), RNG.uniform(0, 6, stations)
    got = bc.case(8, P=6, a=a, L=6).moment(x)
    np.testing.assert_allclose(
        got, np.minimum(a, x) * (6 - np.maximum(a, x)), 0, 1e-13, strict=True
    )


@given(loaded_beams)
def test_scalar_batched_strided_and_threaded_calls_agree(spec):
    def results(r):
        return np.array([r.deflection(spec.length / 3), r.moment.absmax().value, r.reactions[0]])

    one = results(spec.response())
    strided = spec.response(lambda value: np.full((4500, 2), value)[:, 0])
    with bc.config(threads=3):
        threaded = results(strided)
    with bc.config(threads=1):
        np.testing.assert_array_equal(results(strided), threaded)
    scales = strided[0].deflection.absmax().value, one[1], np.abs(strided[0].reactions).max()
    for got, want, scale in zip(threaded, one, scales, strict=True):
        assert_within(got, want, 1e-12, scale)


def test_results_do_not_depend_on_the_thread_count():
    results = []
    for threads in (1, 2, 5):
        with bc.config(threads=threads):
            results.append(all_results())
    assert (results[0] == results[1:]).all()


def test_out():
    r, x = bc.case(1, w=2, L=6), np.linspace(0, 6, 10_001)
    want, out = x * (6 - x), np.zeros((x.size, 2))
    column = out[:, 1]
    assert r.moment(x, out=column) is column
    assert_within(out.T, [0 * want, want], 1e-14)
    for shift in (slice(None), slice(None, None, -1)):
        overlapping = x.copy()
        assert_within(r.moment(overlapping, out=overlapping[shift]), want, 1e-14)
    for bad in (np.empty(3), np.empty((2, x.size)), np.broadcast_to(x, x.shape)):
        with pytest.raises(bc.BeamError, match="out"):
            r.moment(x, out=bad)
    for bad in (np.empty(x.size, "f4"), [0.0] * x.size):
        with pytest.raises(TypeError, match="out"):
            r.moment(x, out=bad)


@pytest.mark.parametrize("name", [name for name in instruction_sets() if name != INSTRUCTION_SET])
def test_the_other_instruction_sets(name, python):
    files = ["tests/catalogue/test_handbook.py", "tests/envelopes/test_envelopes.py"]
    files += [f"tests/vibration/test_{topic}.py" for topic in ("vibration_table", "modes")]
    files += [f"tests/statics/test_{topic}.py" for topic in ("random_beams", "hard_beams")]
    files += [f"tests/statics/test_{topic}.py" for topic in ("shortcuts", "methods")]
    code = f"""
        import sys, pytest, beamcore
        beamcore.show_config()
        sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "-k", "not float", *{files}]))
    """
    output = python(code, ROOT, BEAMCORE_ISA=name, BEAMCORE_EXAMPLES="6")
    assert f"instruction set: {name}" in output


@pytest.mark.parametrize(
    ("environment", "threads"),
    [
        ({}, cores()),
        ({"OMP_NUM_THREADS": "1,4"}, 1),
        ({"BEAMCORE_THREADS": "1"}, 1),
        ({"BEAMCORE_THREADS": "999", "OMP_NUM_THREADS": "1"}, cores()),
    ],
)
def test_the_environment_limits_threads(environment, threads, monkeypatch, capsys):
    for name in ("BEAMCORE_THREADS", "OMP_NUM_THREADS"):
        monkeypatch.setenv(name, environment.get(name, ""))
    bc.show_config()
    assert f"threads: {threads}\n" in capsys.readouterr().out


def test_an_unknown_instruction_set_is_refused(python):
    code = "try:\n import beamcore\nexcept ValueError as error:\n print(error)"
    assert "baseline" in python(code, BEAMCORE_ISA="altivec")


def test_a_setting_holds_for_its_own_thread_or_task():
    def is_lenient():
        try:
            return bool(bc.Beam.simple(-1))
        except bc.BeamError:
            return False

    async def task(invalid):
        with bc.config(invalid=invalid):
            await asyncio.sleep(0)
            return is_lenient()

    async def both():
        return await asyncio.gather(task("nan"), task("raise"))

    assert asyncio.run(both()) == [True, False]
    with ThreadPoolExecutor(1) as pool:
        assert not pool.submit(is_lenient).result()
        with bc.config(invalid="nan"), bc.config(threads=1):
            assert is_lenient()
            assert not pool.submit(is_lenient).result()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes(method):
    want = all_results()  # which also starts the threads that a fork must not wait for
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert (pool.apply_async(all_results).get(120) == want).all()


ENDLESS = {
    "many beams": "bc.Beam.continuous([np.ones(10**7)] * 500).load(bc.Uniform(1)).moment.max()",
    "many modes": "bc.modes(bc.Beam.continuous([1] * 20000, 1, mass=1), 100_000)",
    "one long train": "bc.moving_load(bc.Beam.continuous([1] * 5000), "
    "bc.Vehicle([1] * 5000, [0.3] * 4999)).shear.max(by_span=True)",
    "a free gap": "bc.moving_load(bc.Beam.continuous([1] * 1000), bc.Vehicle([1] * 500, "
    "[0.3] * 498 + [bc.Between(1, 9)], patches=[(1, 0, 2)])).moment.max(by_span=True)",
    "many members": "bc.Beam.continuous([np.ones(10**7)] * 100, 1, foundation=1)"
    ".load(bc.Uniform(1)).moment.max()",
    "a train on a member": "bc.moving_load(bc.Beam.continuous([1] * 3000, 1, foundation=1), "
    "bc.Vehicle([1] * 3000, [0.3] * 2999)).shear.max(by_span=True)",
    "modes of a member": "bc.modes(bc.Beam.continuous([1] * 5000, 1, mass=1, axial=1), 10_000)",
    "buckling": "bc.buckling(bc.Beam.continuous([1] * 5000, 1, axial=-1), 10_000)",
    "a compiled batch": "bc.compile(lambda L: bc.Beam.continuous([L] * 500).load(bc.Uniform(1))"
    ".moment.max().value).jacobian(np.ones(10**7))",
    "one compiled beam": "bc.compile(lambda EI: bc.modes(bc.Beam.continuous([1] * 20000, EI, "
    "mass=1), 10_000).omega[0])(1.0)",
}


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs POSIX timers")
@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_stops_a_call_that_would_take_minutes(name, python):
    """It comes once a thread of the library has worked for a while, so always within a kernel."""
    code = f"""
        import signal, numpy as np, beamcore as bc
        from beamcore._runtime import pool

        def help_until_interrupted(*arguments, help=pool._help):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            help(*arguments)

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for threads in (1, 2):
            with bc.config(threads=threads):
                try:
                    pool._help, help = help_until_interrupted, pool._help
                    {ENDLESS[name]}
                except KeyboardInterrupt:
                    pool._help = help
                    print(bc.case(1, w=np.full(10**6, 2.0), L=6).moment(3).sum())
    """
    assert python(code).split() == ["9000000.0"] * 2


def test_a_broadcast_too_large_for_memory():
    side = np.ones(2_000_000)
    r = bc.case(1, w=side[:, None, None], L=side[:, None])
    for ask in (
        lambda: r.moment(side),
        r.summary,
        r.moment.zeros,
        lambda: r[0, 0].shear.sample(10**12),
    ):
        with pytest.raises(MemoryError):
            ask()


def test_small_calls_leave_no_objects_behind():
    def call():
        with pytest.raises(bc.BeamError):
            bc.case(1, w=1, L=[1, -1]).moment.max()
        return bc.case(8, P=1, a=[1, 2], L=3, EI=4).deflection.max()

    counts = []
    for _ in range(3):
        for _ in range(2000):
            call()
        gc.collect()
        counts.append(sys.getallocatedblocks())
    assert counts[2] - counts[1] < 200


def test_a_record_that_is_made_in_c_hashes_like_any_tuple():
    @quick
    class Pair(NamedTuple):
        first: int
        second: int = 2

    assert hash(Pair(1)) == hash(Pair(first=1)) == hash((1, 2))


def test_import_loads_nothing_heavy(python):
    loaded = python("import sys, beamcore; print(*{name.split('.')[0] for name in sys.modules})")
    heavy = {"scipy", "xarray", "pandas", "dask", "pint", "matplotlib", "tqdm", "concurrent"}
    assert "numpy" in loaded.split()
    assert not heavy & set(loaded.split())


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="only Linux moves helpers")
def test_a_helper_that_is_steered_off_a_core_is_not_left_pinned():
    class Job:
        def work(self, listens=False):
            if not listens:
                seen.put(os.sched_getaffinity(0))

        def wait(self):
            assert seen.get(timeout=60) == os.sched_getaffinity(0)

        cancel = work

    seen = SimpleQueue()
    for _ in range(3):
        share(Job(), 2, True)


def test_calls_in_a_row_share_their_helpers_and_hold_no_result(python):
    code = """
        import threading, weakref, numpy as np, beamcore as bc
        r = bc.case(8, P=np.ones(10**6), a=1, L=3)
        with bc.config(threads=3):
            kept = [weakref.ref(r.moment(1))() is not None for _ in range(200)]
        print(threading.active_count(), any(kept))
    """
    assert python(code).split() == ["3", "False"]


def test_a_large_call_works_while_python_shuts_down(python):
    code = """
        import atexit, os, numpy as np, beamcore as bc
        r = bc.case(1, w=np.full(10**7, 2.0), L=6)

        class Late:
            def __del__(self, r=r, write=os.write):
                write(1, b"%d " % r.moment(3)[-1])

        Late()
        atexit.register(Late)
        late = Late()
    """
    assert python(code).split() == ["9"] * 3


def test_threads_that_are_only_greenlets_are_done_without(python):
    """As gevent leaves them: on the thread that started them, and running only when it yields."""
    code = """
        import threading
        threading.Thread.start = lambda self: None
        threading.Thread.native_id = threading.get_native_id()
        import numpy as np, beamcore as bc
        beams = bc.Beam.continuous([np.full(2 * 10**6, 4.0)] * 40)
        print(round(beams.load(bc.Uniform(1)).moment(80)[-1] * 12, 6))
    """
    assert float(python(code)) == -16
