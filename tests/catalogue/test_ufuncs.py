"""The closed forms as ufuncs: in NumPy, in other libraries' arrays, and in Numba."""

import pickle
import re
from itertools import product
from math import inf
from pathlib import Path

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from reference.compare import assert_within, natural_scales
from reference.exact import Exact
from reference.spec import Spec

import beamcore as bc
from beamcore import formulas
from beamcore._runtime.kernels import instruction_sets

L, EI = 6.0, 7.0
SPANS = {
    "simple": ((0, inf, 0), (L, inf, 0)),
    "cantilever": ((0, inf, inf),),
    "propped": ((0, inf, 0), (L, inf, inf)),
    "fixed": ((0, inf, inf), (L, inf, inf)),
}
PLACES = [0, 1e-9, 2, 4.5, L - 1e-7, L]
LOADS = {
    "point": [({"P": P, "a": a}, ("Point", P, a)) for P, a in product((5, -3), PLACES)],
    "couple": [({"M": 5, "a": a}, ("Couple", 5, a)) for a in PLACES],
    "uniform": [({"w": w}, ("Uniform", w, 0, L)) for w in (5, -2, 0)],
    "linear": [({"w0": a, "w1": b}, ("Linear", a, b, 0, L)) for a, b in ((5, 2), (0, 3), (4, -4))],
}
QUANTITIES = ("shear", "moment", "slope", "deflection")
NAMES = ["_".join(parts) for parts in product(SPANS, LOADS, QUANTITIES)]
X = np.array([0, 1e-12, 1.25, 2, 3, 4.5, 5.5, L - 1e-11, L])


def arguments(name, x, load=None):
    _, kind, quantity = name.split("_")
    load = load or LOADS[kind][2][0]
    return [x, *load.values(), L, *[EI] * (quantity in QUANTITIES[2:])]


def test_they_are_those_of_the_pxd_and_the_stubs():
    folder = Path(bc.__file__).parent
    declared = re.findall(r"double (\w+)\(([^)]*)\)", (folder / "formulas.pxd").read_text())
    stubs = re.findall(r"(?m)^(\w+): np.ufunc", (folder / "formulas.pyi").read_text())
    assert formulas.__all__ == stubs == [name for name, _ in declared] == NAMES
    for name, parameters in declared:
        ufunc, names = getattr(formulas, name), re.findall(r"double (\w+)", parameters)
        assert type(ufunc) is np.ufunc
        assert (ufunc.__name__, ufunc.nin) == (name, len(names))
        assert f"({', '.join(names)})" in ufunc.__doc__
        assert pickle.loads(pickle.dumps(ufunc)) is ufunc


@pytest.mark.parametrize(("span", "kind"), list(product(SPANS, LOADS)))
def test_each_is_exact(span, kind):
    for numbers, load in LOADS[kind]:
        spec = Spec(L, SPANS[span], ((EI,), ()), loads=(load,))
        exact = Exact(spec)
        for quantity in QUANTITIES:
            name = f"{span}_{kind}_{quantity}"
            got = getattr(formulas, name)(*arguments(name, X, numbers))
            scale = exact.peak(quantity) or natural_scales(spec)[quantity]
            assert_within(got, exact.values(quantity, X), 1e-13, scale)


def by_docstring(doc, known):
    """Works out the equations as they are printed."""
    for line in reversed(re.findall(r"(?m)^    (.*)", doc)):
        symbol, text = line.split(" = ")
        text = re.sub(r"<x - a>\^(\d)", r"((x>=a)*(x-a)^\1)", text)
        value = eval(re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text).replace("^", "**"), known)
        known[symbol] = value
    return value / EI if symbol.startswith("EI") else value


@pytest.mark.parametrize("name", NAMES)
def test_the_equation_in_the_docstring_is_the_function(name):
    ufunc, x = getattr(formulas, name), X[2:7]
    load = LOADS[name.split("_")[1]][0 if "uniform" in name or "linear" in name else 2][0]
    want = by_docstring(ufunc.__doc__, {"x": x, "L": L, **load})
    np.testing.assert_allclose(ufunc(*arguments(name, x, load)), want, rtol=0, atol=1e-12)


@pytest.mark.parametrize("name", NAMES)
def test_a_bad_value_gives_nan_for_its_sample_alone(name):
    ufunc, good = getattr(formulas, name), arguments(name, 1.25)
    names = re.search(r"arguments are \((.*)\)", ufunc.__doc__)[1].split(", ")
    for i, parameter in enumerate(names):
        bad = {"x": [-0.1, 6.1], "a": [-0.1, 6.1], "L": [0, -6], "EI": [0, -7]}.get(parameter, [])
        for value in (*bad, np.nan, inf, -inf):
            column = np.full(19, float(good[i]))
            column[5] = value
            with np.errstate(all="raise"):
                got = ufunc(*good[:i], column, *good[i + 1 :])
            assert np.isnan(got[5]), (parameter, value)
            assert (np.delete(got, 5) == ufunc(*good)).all()


@pytest.mark.parametrize("count", [0, 1, 7, 8, 100, 257, 1031])
def test_every_layout_gives_the_same_values(count):
    x, P = np.random.default_rng(0).uniform(0, L, (2, count))
    want = np.where(x <= 2, P * 4 * x, P * 2 * (L - x)) / L
    moment, table = formulas.simple_point_moment, np.stack([x, P, x], axis=1)
    got = moment(x, P, 2, L)
    np.testing.assert_allclose(got, want, rtol=0, atol=1e-14)
    for other in (
        moment(table[:, 0], table[:, 1], 2, L, out=table[:, 2]),
        moment(x[::-1], P[::-1], 2, L)[::-1],
        moment(x.astype(">f8"), P, np.int8(2), np.float32(L)),
        moment(x[:, None], P[:, None], [2, 3], L)[:, 0],
        moment(x, copy := P.copy(), 2, L, out=copy),
    ):
        np.testing.assert_array_equal(other, got)
    masked = moment(x, P, 2, L, out=np.full(count, -1.0), where=x > 3)
    np.testing.assert_array_equal(masked, np.where(x > 3, got, -1))


@pytest.mark.parametrize("count", [1, 37])
def test_complex_steps_give_derivatives(count):
    length = np.linspace(4, 9, count)
    sag = formulas.cantilever_uniform_deflection(length + 1e-30j, 2, length + 1e-30j, EI)
    np.testing.assert_allclose(sag.real, 2 * length**4 / (8 * EI), rtol=1e-14)
    np.testing.assert_allclose(sag.imag * 1e30, length**3 / EI, rtol=1e-14)


@pytest.mark.parametrize("name", NAMES)
def test_complex_steps_follow_each_argument(name):
    ufunc, given = getattr(formulas, name), np.array(arguments(name, 1.25), float)
    step = np.eye(given.size)
    want = (ufunc(*(given + 1e-5 * step).T) - ufunc(*(given - 1e-5 * step).T)) / 2e-5
    np.testing.assert_allclose(ufunc(*(given + 1e-30j * step).T).imag * 1e30, want, atol=1e-7)


def test_pandas_xarray_and_dask_keep_their_arrays():
    moment, spans = formulas.simple_uniform_moment, np.array([4.0, 6.0])
    series = pd.Series(spans, index=["a", "b"])
    assert moment(series / 2, 2, series).to_dict() == pytest.approx({"a": 4, "b": 9})
    length, w = xr.DataArray(spans, dims="L"), xr.DataArray([1, 2, 3], dims="w")
    xr.testing.assert_allclose(moment(length / 2, w, length), length**2 * w / 8)
    lazy = moment(da.from_array(spans / 2, chunks=1), 2, spans)
    assert isinstance(lazy, da.Array)
    np.testing.assert_allclose(lazy.compute(), [4, 9])


@pytest.mark.parametrize("isa", instruction_sets())
def test_every_instruction_set_agrees(isa, python):
    pytest.importorskip(f"beamcore._kernels.ufuncs_{isa}")
    calls = ", ".join(f"f.{name}(*{arguments(name, X.tolist())}).tolist()" for name in NAMES)
    got = eval(python(f"import beamcore.formulas as f; print([{calls}])", BEAMCORE_ISA=isa))
    want = [getattr(formulas, name)(*arguments(name, X)) for name in NAMES]
    np.testing.assert_allclose(got, want, rtol=0, atol=1e-12)


def test_they_load_on_first_use_and_without_numba(python):
    python("""
        import sys, beamcore as bc
        assert "beamcore.formulas" not in sys.modules
        assert bc.formulas.simple_uniform_shear(0, 2, 6) == 6
        assert "numba" not in sys.modules
    """)


def test_numba_calls_each_on_scalars():
    numba = pytest.importorskip("numba")
    calls = ", ".join(f"f.{name}(x, *{tuple(arguments(name, 0)[1:])})" for name in NAMES)
    table = numba.njit(eval(f"lambda x: ({calls})", {"f": formulas}))
    for x in (*X, 6.5):
        want = [getattr(formulas, name)(*arguments(name, x)) for name in NAMES]
        np.testing.assert_allclose(table(x), want, rtol=0, atol=1e-12)


@pytest.mark.parametrize("first", ["numba", "beamcore.formulas"])
def test_numba_caches_and_threads_them_in_either_order_of_imports(first, python, tmp_path):
    pytest.importorskip("numba")
    (tmp_path / "user.py").write_text(
        f"import {first}, numba, numpy as np\n"
        "from beamcore.formulas import simple_uniform_moment\n"
        "@numba.njit(cache=True, parallel=True)\n"
        "def total(x):\n"
        "    found = 0.0\n"
        "    for i in numba.prange(x.size):\n"
        "        found += simple_uniform_moment(x[i], 2, 6)\n"
        "    return found\n"
        "print(round(total(np.arange(7.0)), 9), sum(total.stats.cache_hits.values()))\n"
    )
    assert [python("import user", tmp_path) for _ in range(2)] == ["35.0 0\n", "35.0 1\n"]
