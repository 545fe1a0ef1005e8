"""Lets Numba's compiled functions call the formulas on scalars."""

from collections.abc import Callable
from typing import Any

from beamcore._formulas.ufuncs import UFUNCS
from beamcore._runtime.ufuncs import SCALAR_ADDRESS

_SYMBOL = "beamcore_span_formula"


def _implementation(number: int, arguments: tuple[str, ...]) -> Callable[..., Any]:
    """What Numba asks, with the types of a call's arguments, for the code to compile."""
    from numba import types

    call: Any = types.ExternalFunction(_SYMBOL, types.float64(types.intc, *[types.float64] * 5))
    length, last = arguments.index("L"), len(arguments) - 1
    second, has_stiffness = length - 1, last > length

    def compiled(*given: Any) -> Any:
        EI = float(given[last]) if has_stiffness else 1.0
        x, first, L = float(given[0]), float(given[1]), float(given[length])
        return call(number, x, first, float(given[second]), L, EI)

    def choose(*given: Any) -> Any:
        real = all(isinstance(kind, types.Float | types.Integer) for kind in given)
        return compiled if real and len(given) == len(arguments) else None

    return choose


def register(numba: object) -> None:
    """The function is linked by name, so code that Numba has cached stays valid."""
    from llvmlite.binding import add_symbol  # type: ignore[import-untyped]
    from numba.extending import overload

    add_symbol(_SYMBOL, SCALAR_ADDRESS)
    for number, (formula, ufunc) in enumerate(UFUNCS.items()):
        overload(ufunc)(_implementation(number, formula.arguments))
