"""An outside Cython module that uses the closed forms."""

import json
from itertools import product
from math import inf, isnan

from reference.compare import assert_within
from reference.exact import Exact
from reference.spec import Spec

SPANS = {
    "simple": ((0, inf, 0), (6, inf, 0)),
    "cantilever": ((0, inf, inf),),
    "propped": ((0, inf, 0), (6, inf, inf)),
    "fixed": ((0, inf, inf), (6, inf, inf)),
}
LOADS = {
    "point": ("5, 2", ("Point", 5, 2)),
    "couple": ("5, 2", ("Couple", 5, 2)),
    "uniform": ("5", ("Uniform", 5, 0, 6)),
    "linear": ("5, 2", ("Linear", 5, 2, 0, 6)),
}
QUANTITIES = {"shear": "", "moment": "", "slope": ", 7", "deflection": ", 7"}
STATIONS = [0, 1.25, 2, 4.5, 6]


def test_every_formula_compiles_without_the_gil_and_is_exact(python, tmp_path):
    names = list(product(SPANS, LOADS, QUANTITIES))
    source = ["cimport beamcore.formulas as forms", "def table(double x):"]
    source += [f"    cdef double found[{len(names)}]", "    with nogil:"]
    source += [
        f"        found[{i}] = forms.{span}_{load}_{name}(x, {LOADS[load][0]}, 6{QUANTITIES[name]})"
        for i, (span, load, name) in enumerate(names)
    ]
    (tmp_path / "outside.pyx").write_text("\n".join([*source, "    return found\n"]))
    build = "from Cython.Build.Cythonize import main; main(['-i', 'outside.pyx'])"
    python(build, tmp_path, CFLAGS="-O0")
    use = f"import json, outside; print(json.dumps([outside.table(x) for x in {[*STATIONS, 7]}]))"
    *rows, off_the_beam = json.loads(python(use, tmp_path))
    for got, (span, load, name) in zip(zip(*rows, strict=True), names, strict=True):
        exact = Exact(Spec(6, SPANS[span], ((7,), ()), loads=(LOADS[load][1],)))
        assert_within(got, exact.values(name, STATIONS), 1e-13, exact.peak(name) or 1)
    assert all(map(isnan, off_the_beam))
