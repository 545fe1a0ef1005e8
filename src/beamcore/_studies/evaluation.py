"""Calling the user's function on one block, and saying where it fails."""

import math
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from beamcore._runtime.containers import NUMERIC, is_labelled, parts, rewrapped, standard, unit_text
from beamcore._runtime.errors import BeamError
from beamcore._runtime.labels import labels_of, require_same_order
from beamcore._runtime.traverse import common_shape
from beamcore._studies.grid import Grid

Outputs = dict[str, np.ndarray[Any, Any]]


class Evaluator:
    """The function with its constants. It holds none of the grid's arrays, so it travels light."""

    def __init__(self, function: Callable[..., Any], grid: Grid) -> None:
        if not callable(function):
            raise TypeError(
                f"the function to sweep must be callable, not {type(function).__name__}"
            )
        self.function, self.constants, self.dims = function, grid.constants, grid.dims
        self.columns = [(c.name, c.broadcasts, c.unit) for c in grid.columns]
        self.units: dict[str, str | None] = {}  # of the outputs, once they have been seen
        self.scalars_checked = False

    def __call__(self, arrays: Sequence[Any]) -> Outputs:
        """Every output, in the block's shape."""
        outputs, shape = self._outputs(arrays), common_shape(array.shape for array in arrays)
        scalars = [name for name, array in outputs.items() if array.ndim < len(shape)]
        if scalars and math.prod(shape) > 1 and not self.scalars_checked:
            self.scalars_checked = True
            self._check_scalars(scalars, outputs, arrays)
        return {n: a if a.shape == shape else np.broadcast_to(a, shape) for n, a in outputs.items()}

    def _check_scalars(self, names: list[str], outputs: Outputs, arrays: Sequence[Any]) -> None:
        """One number for a whole block is a constant, or else a sum or a max that ran over it."""
        ends = [
            self._outputs([array[(end,) * array.ndim] for array in arrays])
            for end in (slice(1), slice(-1, None))
        ]
        for name in names:
            if not all(np.allclose(end[name], outputs[name], 1e-9, 0, True) for end in ends):
                warnings.warn(
                    f"the output {name} is one number for a whole block, yet depends on the "
                    "points in it: does a sum or a max lack an axis?",
                    stacklevel=5,
                )

    def _outputs(self, arrays: Sequence[Any]) -> Outputs:
        try:
            result = self._call(arrays)
        except Exception as error:
            raise self._located(error, arrays) from error.__cause__
        if hasattr(result, "_asdict"):
            result = result._asdict()
        elif not isinstance(result, Mapping):
            result = {"value": result}
        if not result or (self.units and result.keys() != self.units.keys()):
            raise BeamError(f"the function must always give the same outputs, not {list(result)}")
        shape = common_shape(array.shape for array in arrays)
        return {name: self._checked(name, value, shape) for name, value in result.items()}

    def _call(self, arrays: Sequence[Any]) -> Any:
        arguments = dict(self.constants)
        for (name, broadcasts, unit), array in zip(self.columns, arrays, strict=True):
            if not broadcasts:
                value = array.item()
                if array.dtype.kind in "mM" and not hasattr(value, "resolution"):
                    value = array.flat[0]  # Python's dates hold neither nanoseconds nor NaT
            else:  # a copy, and in floats, because integers overflow silently
                value = array.astype(float if array.dtype.kind in "iuf" else array.dtype)
            arguments[name] = rewrapped(None, value, unit)
        return self.function(**arguments)

    def _in_order(self, name: str, output: Any) -> Any:
        """An output is placed by position, so labels that the function gave it must agree."""
        if is_labelled(output) and set(output.dims) == set(self.dims):
            return output.transpose(*self.dims)
        for each in labels_of(output, f"the output {name}"):
            rows = sys.modules["pandas"].RangeIndex(len(each.labels))
            require_same_order(each, each._replace(labels=rows, name="the points"))
        return output

    def _checked(self, name: str, given: Any, shape: tuple[int, ...]) -> np.ndarray[Any, Any]:
        given = self._in_order(name, given)
        value, unit = parts(
            given if isinstance(given, tuple) else standard(given, f"the output {name}")
        )
        text = None if unit is None else unit_text(unit)
        first = self.units.setdefault(name, text)
        if (first is None) != (text is None):
            raise BeamError(f"the output {name} has a unit at some points, and none at others")
        if text != first:
            value = rewrapped(None, value, unit).m_as(first)
        if isinstance(value, tuple) or np.asarray(value).dtype.kind not in NUMERIC:
            raise TypeError(
                f"the output {name} must be numbers, not {type(given).__name__}: return a dict "
                "of arrays, and of an Extremum its .value"
            )
        array = np.asarray(value)
        sizes = zip(array.shape, shape, strict=False)
        if array.ndim not in (0, len(shape)) or any(n not in (1, size) for n, size in sizes):
            raise BeamError(
                f"the output {name} has shape {array.shape} for a block of shape {shape}: give one "
                "number for each point, such as reactions[0] or hz[..., 0]"
            )
        return array

    def _failure(self, arrays: Sequence[Any]) -> Exception | None:
        try:
            self._call(arrays)
        except Exception as error:
            return error
        return None

    def _located(self, error: Exception, arrays: Sequence[Any]) -> Exception:
        """Halve the block for as long as one half fails in the same way."""
        for axis, size in enumerate(common_shape(array.shape for array in arrays)):
            while size > 1:
                for half in (slice(size // 2), slice(size // 2, size)):
                    index = (slice(None),) * axis + (half,)
                    part = [array[index] if array.shape[axis] > 1 else array for array in arrays]
                    failure = self._failure(part)
                    if failure is not None and type(failure) is type(error):
                        error, arrays, size = failure, part, len(range(size)[half])
                        break
                else:
                    break
        values = [
            f"{name} = {array.flat[0]}" + f" to {array.flat[-1]}" * (array.size > 1)
            for (name, _, _), array in zip(self.columns, arrays, strict=True)
            if array.size
        ]
        values += [f"{name} = {v!s}" for name, v in self.constants.items() if np.isscalar(v)]
        place = f"in the sweep at {', '.join(values)}"
        if len(error.args) <= 1 and all(isinstance(text, str) for text in error.args):
            error.args = (" ".join([*error.args, f"({place})"]),)
        else:
            error.add_note(place)
        return error
