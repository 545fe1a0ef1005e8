"""What a notebook shows of each object. Of a batch, only the beams shown are solved."""

import inspect
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from beamcore._reports.markup import MOST_ROWS, card, note, table
from beamcore._reports.summaries import Findings
from beamcore._reports.text import magnitude, short
from beamcore._reports.units import Given, Units
from beamcore._runtime.convert import is_labelled, is_lazy, is_quantity
from beamcore._runtime.errors import BeamError
from beamcore._runtime.traverse import Immutable, arrays_in, context_of

Row: TypeAlias = dict[str, str]
Index: TypeAlias = tuple[int, ...]
_BEAMS_SHOWN = 5
_PROPERTIES = ("E", "G", "density", "EI", "kGA", "mass", "rotary_inertia", "foundation", "axial")
_LAZY = note("Lazy: nothing has been computed.")


def _cell(value: Any, units: Units) -> str:
    """A parameter of one beam."""
    if isinstance(value, tuple):
        more = f", … {len(value) - MOST_ROWS:,} more" if len(value) > MOST_ROWS else ""
        return ", ".join(_cell(item, units) for item in value[:MOST_ROWS]) + more
    if isinstance(value, Immutable):
        if hasattr(value, "_is_profile") and not hasattr(value, "values"):
            return "varies along the beam"
        return f"{type(value).__name__}({_arguments(value, units)})"
    if not is_quantity(value):
        return short(value)
    unit = units.like(value)
    return unit.after(short(value.magnitude / unit.size))


def _arguments(part: Any, units: Units) -> str:
    """Those that would make it, but for any that are left at nothing."""
    shown = []
    for name, parameter in inspect.signature(type(part)).parameters.items():
        if parameter.default is None and getattr(part, f"_{name}", None) is None:
            continue
        value = getattr(part, name)
        if parameter.default is inspect.Parameter.empty or magnitude(value) != 0:
            text = _cell(value, units)
            shown.append(f"{name} = [{text}]" if isinstance(value, tuple) else f"{name} = {text}")
    return ", ".join(shown)


def _parts_table(title: str, parts: Sequence[Any], units: Units) -> str:
    """Supports, masses or loads."""
    rows = ([str(i), type(part).__name__, _arguments(part, units)] for i, part in enumerate(parts))
    return table([title, "", ""], rows, len(parts)) if parts else ""


def _beam_row(beam: Any, units: Units) -> Row:
    values = {name: getattr(beam, name) for name in ("length", "section", *_PROPERTIES)}
    values["hinges"] = beam._hinge_parts() if beam._hinge_springs else beam.hinges or None
    return {name: _cell(value, units) for name, value in values.items() if value is not None}


def _beam_tables(beam: Any, units: Units) -> list[str]:
    return [
        table(["", ""], _beam_row(beam, units).items()),
        _parts_table("support", beam.supports, units),
        _parts_table("mass", beam.masses, units),
    ]


def _first_indices(shape: tuple[int, ...]) -> Iterator[Index]:
    for flat in range(min(math.prod(shape), _BEAMS_SHOWN)):
        yield tuple(flat // math.prod(shape[i + 1 :]) % n for i, n in enumerate(shape))


def _batch_table(shape: tuple[int, ...], row_at: Callable[[Index], Row]) -> str:
    """A row for each of the first few beams. One that is bad shows its error."""
    head: list[str] = [""]
    rows = []
    for index in _first_indices(shape):
        try:
            row = row_at(index)
            head = head if len(head) > 1 else list(row)
            cells = [row.get(name, "") for name in head]
        except BeamError as problem:
            cells = [str(problem)]
        rows.append([str(list(index)), *cells])
    return table(["beam", *head], rows, math.prod(shape))


def _batch_remark(shape: tuple[int, ...], arrays: Sequence[Any]) -> str:
    dims = dict.fromkeys(str(dim) for array in arrays if is_labelled(array) for dim in array.dims)
    over = f" over {', '.join(dims)}" if dims else ""
    return f"batch of shape {shape}{over}" if shape else ""


def _shown(
    title: str,
    thing: Any,
    tables: Callable[[Any, Units], list[str]],
    row: Callable[[Any, Units], Row],
    name: str = "",
) -> str:
    """The `tables` of one beam, or a `row` for each of a few. A bad value is shown, not raised."""
    remark, arrays = name, arrays_in(thing)
    units = Units(None, Given.of(context_of(thing)))
    try:
        shape = thing.shape
        remark = f"{name} {_batch_remark(shape, arrays)}".strip()
        if any(is_lazy(magnitude(array)) for array in arrays):
            return card(title, remark, _LAZY)
        if shape:
            return card(title, remark, _batch_table(shape, lambda index: row(thing[index], units)))
        return card(title, remark, *tables(thing[()] if arrays else thing, units))
    except BeamError as problem:
        return card(title, remark, note(str(problem)))


def beam_html(beam: Any) -> str:
    """Its properties, supports and masses."""

    def row(one: Any, units: Units) -> Row:
        places = tuple(support.at for support in one.supports)
        return _beam_row(one, units) | {"supports at": _cell(places, units)}

    return _shown("Beam", beam, _beam_tables, row)


def _extremes_row(findings: Findings, units: Units, index: Index = ()) -> Row:
    row = {}
    for name, (high, _, low, _) in findings.extremes.items():
        if name != "slope":
            unit = units.of(name)
            for sense, values in (("max", high), ("min", low)):
                value = np.asarray(magnitude(values))[index]
                row[unit.heading(f"{sense} {name}")] = short(value / unit.size)
    return row


def _summary_tables(findings: Findings, units: Units) -> list[str]:
    findings = findings.computed()
    columns = {}
    for (quantity, bound), values in findings.reactions.items():
        if quantity == "reaction" or np.any(values):
            unit = units.of(quantity)
            columns[unit.heading(f"{bound} {quantity.replace('_', ' ')}".strip())] = (
                values / unit.size
            )
    count = len(next(iter(columns.values())))
    supports = ([str(i), *(short(values[i]) for values in columns.values())] for i in range(count))
    extremes, x = [], units.of("x")
    for name, row in findings.extremes.items():
        unit = units.of(name)
        cells = [short(value / each.size) for value, each in zip(row, (unit, x) * 2, strict=True)]
        extremes.append([unit.heading(name), *cells])
    return [
        table(["support", *columns], supports, count) if count else "",
        table(["", "max", x.heading("at x"), "min", x.heading("at x")], extremes),
    ]


def summary_html(findings: Findings) -> str:
    """The reactions and extremes, or for a batch the extremes of its first few beams."""
    example, units = magnitude(findings.example), Units(None, findings.given)
    shape = np.shape(example)
    remark = _batch_remark(shape, [findings.example])
    if is_lazy(example):
        return card("Summary", remark, _LAZY)
    if not shape:
        return card("Summary", remark, *_summary_tables(findings, units))
    return card("Summary", remark, _batch_table(shape, lambda i: _extremes_row(findings, units, i)))


def loaded_html(
    thing: Any, findings_of: Callable[[Any], Findings] | None, parts: Sequence[Sequence[str]] = ()
) -> str:
    """A response or an envelope. Without `findings_of` it is too large to solve unasked."""

    def tables(one: Any, units: Units) -> list[str]:
        given = _beam_tables(one.beam, units)
        given.append(_parts_table("load", getattr(one, "loads", ()), units))
        given.append(table(["", ""], parts, len(parts)) if parts else "")
        if findings_of is None:
            return [*given, note("It is large, so it has not been solved: call summary().")]
        try:
            return [*given, *_summary_tables(findings_of(one), units)]
        except BeamError as problem:
            return [*given, note(str(problem))]

    def row(one: Any, units: Units) -> Row:
        length = {"length": _cell(one.beam.length, units)}
        return length if findings_of is None else length | _extremes_row(findings_of(one), units)

    return _shown(type(thing).__name__, thing, tables, row, getattr(thing, "label", None) or "")


def roots_html(
    title: str,
    beam: Any,
    count: int,
    roots_of: Callable[[Any, int], Any],
    columns: Mapping[str, float],
) -> str:
    """Frequencies or buckling factors. Each column is them times a number.

    `roots_of` finds the lowest few of one beam.
    """
    name, factor = next(iter(columns.items()))

    def lowest(one: Any) -> Any:
        return enumerate(magnitude(roots_of(one, min(count, MOST_ROWS))), 1)

    def tables(one: Any, _: Units) -> list[str]:
        rows = ([str(i), *(short(root * k) for k in columns.values())] for i, root in lowest(one))
        return [table(["mode", *columns], rows, count)]

    def row(one: Any, _: Units) -> Row:
        return {f"{name} {i}": short(root * factor) for i, root in lowest(one)}

    return _shown(title, beam, tables, row, f"{count:,} in all" if count > MOST_ROWS else "")


def coefficients_html(title: str, found: Any) -> str:
    """A named tuple of coefficients, each with the shape of n."""
    shape = np.shape(found[0])

    def row(index: Index) -> Row:
        return {name: short(np.asarray(value)[index]) for name, value in found._asdict().items()}

    if shape:
        return card(title, _batch_remark(shape, []), _batch_table(shape, row))
    return card(title, "", table(["", *row(())], [["", *row(()).values()]]))


def continuous_html(found: Any) -> str:
    """The coefficients of a continuous beam. For an array of n, those of its first entry."""
    shape = found.reactions.shape[1:]
    remark = _batch_remark(shape, [])
    if 0 in shape:
        return card("Continuous beam", remark)
    first = (..., *[0] * len(shape))
    moments, peaks, shears, reactions = (values[first] for values in found)
    supports = ([str(i), short(moments[i]), short(value)] for i, value in enumerate(reactions))
    spans = ([str(i + 1), short(peak), *map(short, shears[i])] for i, peak in enumerate(peaks))
    return card(
        "Continuous beam",
        remark and f"{remark}, of which the first:",
        table(["support", "moment", "reaction"], supports, len(reactions)),
        table(["span", "moment", "left shear", "right shear"], spans, len(peaks)),
    )
