"""The closed forms for one uniform span as NumPy ufuncs, named `<span>_<load>_<quantity>`.

Spans are simple, cantilever (fixed at x = 0), propped (pinned at x = 0) and fixed. Loads are point
(P, a), couple (M, a), uniform (w) and linear (w0, w1). The arguments are x, the load's own, L, and
for slope and deflection EI. A bad value gives NaN.

>>> float(simple_uniform_moment(3.0, 2.0, 6.0))  # w L^2 / 8
9.0
"""

from beamcore._formulas import jit as _jit
from beamcore._formulas.ufuncs import UFUNCS as _UFUNCS
from beamcore._runtime.on_import import on_import as _on_import

__all__ = [formula.name for formula in _UFUNCS]
globals().update(zip(__all__, _UFUNCS.values(), strict=True))

_on_import("numba", _jit.register)
