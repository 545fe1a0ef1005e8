"""Numbers and results as short plain text."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from beamcore._runtime.convert import is_labelled, is_quantity


def short(value: Any) -> str:
    """Four digits, without an exponent where that is easier to read."""
    if np.iscomplexobj(value):
        return f"{value:.4g}"
    rounded = float(f"{value:.4g}") + 0.0
    return f"{rounded:,.0f}" if 1e3 <= abs(rounded) < 1e9 else f"{rounded:.4g}"


def magnitude(result: Any) -> NDArray[Any]:
    """A result without its labels and its unit, which is SI. A lazy one stays lazy."""
    data = result.data if is_labelled(result) else result
    return data.magnitude if is_quantity(data) else data  # type: ignore[no-any-return]
