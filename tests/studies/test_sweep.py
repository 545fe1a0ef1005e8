"""Sweeps, against closed forms evaluated by NumPy."""

import os
import time
from pathlib import Path

import cloudpickle
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from distributed import Client, LocalCluster
from scipy.stats import qmc

import beamcore as bc
from beamcore._runtime.settings import thread_count
from beamcore._studies import grid

GRID = {"L": np.linspace(4, 9, 11), "P": [3, 1, 2], "a": np.linspace(0, 0.9, 10)}
L, P, A = (xr.DataArray(values, {name: values}) for name, values in GRID.items())
MOMENT = L * P * A * (1 - A)
each_block_size = pytest.mark.parametrize("points", [7, 45, 2**20], indirect=True)
eager_and_lazy = pytest.mark.parametrize("lazy", [False, True])


@pytest.fixture
def points(request, monkeypatch):
    monkeypatch.setattr(grid, "BLOCK_POINTS", request.param)


def design(L, P, a):
    return {"M": bc.case(8, P=P, a=a * L, L=L).moment.max().value, "heavy": P > 1}


@each_block_size
@eager_and_lazy
def test_a_grid(points, lazy):
    found = bc.sweep(design, GRID, lazy=lazy)
    assert (found.M.chunks is not None) == lazy
    xr.testing.assert_allclose(found.M, MOMENT, rtol=1e-13)
    assert found.heavy.dtype == bool
    assert (found.heavy == (P > 1)).all()


@each_block_size
@eager_and_lazy
@pytest.mark.parametrize("kind", ["max", "min", "mean"])
@pytest.mark.parametrize("over", ["a", ["P", "L"], None])
def test_a_reduction(points, lazy, kind, over):
    found = bc.sweep(design, GRID, reduce=kind, over=over, lazy=lazy).compute()
    xr.testing.assert_allclose(found.M, getattr(MOMENT, kind)(over), rtol=1e-13)
    reduced = set(GRID) - set(found.dims)
    assert len(found) == (2 if kind == "mean" else 2 + 2 * len(reduced))
    if kind != "mean":
        there = MOMENT.sel({dim: found[f"M_at_{dim}"] for dim in reduced})
        np.testing.assert_allclose(there.transpose(*found.M.dims), found.M, rtol=1e-13)
        assert "L" not in reduced or (found.heavy_at_L == 4).all()  # the first of ties


@each_block_size
@eager_and_lazy
@pytest.mark.parametrize("kind", ["max", "min", "mean"])
def test_nan_is_not_dropped(points, lazy, kind):
    def risky(L, a):
        return {"M": bc.case(8, P=1, a=a, L=L).moment.max().value}

    with bc.config(invalid="nan"):
        params = {"L": [4, 9], "a": [1, 5, *np.linspace(1, 2, 20)]}
        found = bc.sweep(risky, params, reduce=kind, over="a", lazy=lazy)
    assert all(values.isnull().values.tolist() == [True, False] for values in found.values())


@eager_and_lazy
def test_a_table_of_samples(lazy):
    draws = qmc.scale(qmc.Sobol(2, seed=1).random(64), [4, 1], [9, 3])
    table = pd.DataFrame(draws, columns=["L", "P"], index=np.arange(64) + 100)
    want = draws.prod(axis=1) / 4
    for samples in (table, dict(zip("LP", draws.T, strict=True))):
        found = bc.sweep(design, {"a": 0.5}, samples=samples, lazy=lazy)
        assert found.M.dims == found.L.dims == ("sample",)
        np.testing.assert_allclose(found.M, want, rtol=1e-13)
    worst = bc.sweep(design, {"a": [0.1, 0.5]}, samples=table, reduce="max", lazy=lazy)
    assert (worst.M_at_sample, worst.M_at_a) == (100 + want.argmax(), 0.5)


def test_the_function_is_called_on_blocks_not_points():
    calls = []

    def record(x, y):
        calls.append((x.shape, y.shape))
        x += 1  # its own copy
        return x * y

    x = np.arange(3000.0)
    found = bc.sweep(record, {"x": x, "y": range(1000)}, reduce="max")
    assert calls == [((1000, 1), (1, 1000))] * 3
    assert (found.value, found.value_at_x, x[0]) == (3000 * 999, 2999, 0)


def test_words_units_and_constants():
    u = pint.get_application_registry()

    def held(end, L, w):
        return bc.Beam.continuous([L], ends=("fixed", end)).load(bc.Uniform(w)).moment.min()

    found = bc.sweep(held, {"end": ["free", "fixed"], "L": [100, 200] * u.cm, "w": 12 * u("N/m")})
    np.testing.assert_allclose(found.value, [[-6, -24], [-1, -4]])
    assert (u.Unit(found.value.units), found.L.units) == (u.Unit("N*m"), "centimeter")
    assert bc.sweep(design, {"L": 4, "P": 1, "a": 0.5}).M == 1
    assert bc.sweep(design, {"L": [], "P": 1, "a": 0.5}).M.shape == (0,)


@eager_and_lazy
def test_values_that_are_not_floats(lazy):
    def peak(ends, h):
        return bc.Beam.continuous([h**3], ends=ends).load(bc.Uniform(1)).reactions[0]

    params = {"ends": [("fixed", "fixed"), ("fixed", "free")], "h": np.array([1, 2000], "i4")}
    found = bc.sweep(peak, params, reduce="max", lazy=lazy).compute()
    assert found.value == pytest.approx(8e9)
    assert (found.value_at_ends.item(), found.value_at_h) == (("fixed", "free"), 2000)


def test_a_sum_over_the_whole_block_is_reported():
    with pytest.warns(UserWarning, match="lack an axis"):
        bc.sweep(lambda L: bc.case(7, P=1, L=L).reactions.sum(), {"L": [1, 2, 3]})


def test_an_error_says_at_which_values():
    with pytest.raises(bc.BeamError, match=r"must lie on the beam.*L = 4\.0, a = 1\.25, P = 2"):
        bc.sweep(design, {"L": GRID["L"], "P": 2, "a": [0.5, 1, 1.25, 0.2]})
    with pytest.raises(KeyError, match="x = 7"):
        bc.sweep(lambda x: {}[7] if (x == 7).any() else x, {"x": range(100)})


def test_a_result_too_large_is_refused_before_any_work():
    with pytest.raises(MemoryError, match=r"reduce=.*lazy=True"):
        bc.sweep(pytest.fail, dict.fromkeys("abc", np.arange(100_000)))


@pytest.mark.parametrize(
    ("words", "function", "options"),
    [
        ("over needs reduce", design, {"over": "a"}),
        ("over must name", design, {"reduce": "max", "over": "b"}),
        ("reduce must be", design, {"reduce": "sum"}),
        ("both a parameter", design, {"samples": {"a": [1]}}),
        ("one length", design, {"samples": {"b": [1], "c": [1, 2]}}),
        ("one number for each", lambda L, P, a: bc.case(1, w=P, L=L).reactions, {}),
        ("name of a parameter", lambda L, P, a: {"L": L}, {}),
    ],
)
def test_bad_input(words, function, options):
    with pytest.raises(bc.BeamError, match=words):
        bc.sweep(function, GRID, **options)


@pytest.mark.parametrize(("progress", "shown"), [(True, True), (False, False), (None, False)])
def test_progress(progress, shown, capsys):
    bc.sweep(design, GRID, progress=progress)
    assert ("100%" in capsys.readouterr().err) == shown


@pytest.mark.parametrize("points", [30], indirect=True)
def test_a_cluster_that_loses_a_worker_writes_it_all_to_zarr(points, tmp_path):
    lost = str(tmp_path / "lost")

    def fragile(L, P, a):
        if (L == 6.5).any() and not Path(lost).exists():
            Path(lost).touch()
            os._exit(1)
        time.sleep(0.02)
        moment = bc.case(8, P=P, a=a * L, L=L).moment.max().value
        return {"M": moment, "threads": thread_count(), "process": os.getpid()}

    lazy = bc.sweep(fragile, GRID, lazy=True)
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster):
        lazy.to_zarr(tmp_path / "sweep.zarr", consolidated=False)
        peaks = bc.case(1, w=8, L=L.chunk(4)).moment.max().value.compute()
    stored = xr.open_zarr(tmp_path / "sweep.zarr", consolidated=False).load()
    assert Path(lost).exists()
    xr.testing.assert_allclose(stored.M, MOMENT, rtol=1e-13)
    xr.testing.assert_allclose(peaks, L**2)
    assert (stored.threads == 1).all()
    assert (stored.process != os.getpid()).all()


def test_nothing_pickled_names_an_instruction_set():
    lazy = bc.sweep(design, GRID, lazy=True), bc.case(1, w=1, L=L.chunk()).moment.max()
    pickled = cloudpickle.dumps((lazy, bc.modes(bc.Beam.simple(L, 1, mass=1), 1)))
    assert not any(name in pickled for name in (b"avx", b"baseline", b"_kernels"))
