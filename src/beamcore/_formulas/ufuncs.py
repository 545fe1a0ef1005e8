"""The ufuncs themselves."""

from contextlib import suppress

import numpy as np

from beamcore._formulas.table import Formula, formulas
from beamcore._runtime.ufuncs import make_ufunc


def _made(number: int, formula: Formula) -> np.ufunc:
    ufunc = make_ufunc(number, len(formula.arguments), formula.name, formula.doc)
    with suppress(AttributeError):  # before NumPy 2.2, pickle searches for the module
        ufunc.__module__ = "beamcore.formulas"
    return ufunc


UFUNCS = {formula: _made(number, formula) for number, formula in enumerate(formulas())}
