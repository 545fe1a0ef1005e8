"""Finds cases by id, and turns their parameters into symbols on which they can be declared."""

import operator
from collections.abc import Callable
from functools import reduce, wraps
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar, overload

from beamcore._envelopes.envelope import Envelope
from beamcore._kernels import codes
from beamcore._model.beam import Response
from beamcore._model.profiles import Property
from beamcore._runtime.context import Context, Symbol
from beamcore._runtime.errors import BeamError, ParameterError
from beamcore._runtime.types import Number
from beamcore.cases._templates import Template

F = TypeVar("F", bound=Callable[..., Any])

_Moving: TypeAlias = Literal[43, 44, 45, "aisc-43", "aisc-44", "aisc-45"]
_LOAD_UNITS = {"w": "N/m", "W": "N", "P": "N", "M": "N*m"}


class Entry(NamedTuple):
    """One case of the catalogue."""

    id: str
    name: str
    title: str
    parameters: tuple[str, ...]


_CASES: dict[str, tuple[Entry, Callable[..., Any]]] = {}


def _taken(name: str, value: Number) -> Symbol:
    context = Context()
    if name == "L":
        return Symbol(context.length(value, name), context)
    if name[0] in _LOAD_UNITS:
        return Symbol(context.finite(value, name, _LOAD_UNITS[name[0]]), context)
    return Symbol(context.position(value, name), context)


def entry(case_id: str) -> Callable[[F], F]:
    """Enter a function in the catalogue. The first line of its docstring is its title."""

    def register(declare: F) -> F:
        code, optional = declare.__code__, declare.__kwdefaults__ or {}
        names = code.co_varnames[: code.co_kwonlyargcount]

        templates: dict[tuple[str, ...], Template] = {}
        moves = declare.__annotations__["return"] is Envelope

        def build(given: dict[str, Any], positional: tuple[Any, ...] = ()) -> Any:
            unknown = [f"has no parameter {name}" for name in given if name not in names]
            missing = [f"needs {n}" for n in names if n not in optional and given.get(n) is None]
            if positional or unknown or missing:
                problem = [*unknown, *missing][0] if not positional else "takes only keywords"
                raise ParameterError(f"{case_id} {problem}; its parameters are {', '.join(names)}")
            for name, value in given.items():
                if name != "EI" and value is not None:
                    given[name] = _taken(name, value)
            return declare(**given)

        @wraps(declare)
        def make(*positional: Any, **given: Number) -> Any:
            if positional or moves:
                return build(given, positional)
            chosen = tuple(given)
            template = templates.get(chosen) or Template(build, chosen)
            response = template.response(given.values())
            if response is None:
                return build(given)
            templates[chosen] = template
            return response

        title = (declare.__doc__ or "").partition("\n")[0].rstrip(".")
        _CASES[case_id] = Entry(case_id, declare.__name__, title, names), make
        return make  # type: ignore[return-value]

    return register


@overload
def case(id: _Moving, **params: Property | None) -> Envelope: ...  # type: ignore[overload-overlap]
@overload
def case(id: str | int, **params: Property | None) -> Response: ...
def case(id: str | int, **params: Property | None) -> Any:
    """A handbook case: "aisc-1" to "aisc-45" (or 1 to 45), or "deflection-1" to "deflection-10".

    Cases 43 to 45 give an `Envelope`, the rest a `Response`. `cases.catalog()` lists them all.

    >>> case(7, P=10.0, L=6.0).moment.max()  # P L / 4
    Extremum(value=15.0, x=3.0)
    """
    if isinstance(id, bool) or not (isinstance(id, str) or hasattr(id, "__index__")):
        raise TypeError(f"id must be a string or an integer, not {type(id).__name__}")
    found = _CASES.get(id if isinstance(id, str) else f"aisc-{operator.index(id)}")
    if found is None:
        raise BeamError(
            f'there is no case {id!r}: the ids are "aisc-1" to "aisc-45" (or 1 to 45) and '
            '"deflection-1" to "deflection-10"'
        )
    return found[1](**params)


def catalog() -> list[Entry]:
    """The id, name, title and parameters of every case, in the handbooks' order."""
    entries = [found for found, _ in _CASES.values()]
    return sorted(entries, key=lambda found: (found.id[0], int(found.id.split("-")[1])))


def symbol(parameter: Number) -> Symbol:
    """A parameter as its declaration receives it. This tells the type checker so."""
    assert isinstance(parameter, Symbol)
    return parameter


def within(L: Number, **given: Number) -> list[Symbol]:
    """Lengths that lie end to end in a span, carrying the check that they fit."""
    L, lengths = symbol(L), {name: symbol(length) for name, length in given.items()}
    context = Context(L.context, *(length.context for length in lengths.values()))
    for name, length in lengths.items():
        context.on_beam(length.number, L.number, name, "L")
    if len(lengths) > 1:
        total = reduce(operator.add, lengths.values()).number
        names = " + ".join(lengths), "L"
        context.require(
            codes.NOT_AFTER, total, L.number, L.number, "{0} must not exceed {1}", *names
        )
    return [Symbol(length.number, context) for length in lengths.values()]


def tied(L: Number | None, **parts: Number | None) -> list[Symbol]:
    """L and the parts that add up to it, any one of which may be left out."""
    L = None if L is None else symbol(L)
    given = {name: symbol(part) for name, part in parts.items() if part is not None}
    formula = " + ".join(parts)
    if len(given) + (L is not None) < len(parts):
        raise ParameterError(f"give all but one of {', '.join(parts)} and L, where {formula} = L")
    total = reduce(operator.add, given.values())
    if L is None:
        L = Symbol(total.number, Context(total.context))
        L.context.require_length(L.number, formula)
    elif len(given) == len(parts):
        L_context = Context(L.context, total.context)
        rule = "{0} must equal {1}"
        L_context.require(codes.AGREE, total.number, L.number, L.number, rule, formula, "L")
        given = {name: Symbol(part.number, L_context) for name, part in given.items()}
    checked = dict(zip(given, within(L, **given), strict=True))
    rest = Symbol((L - total).number, next(iter(checked.values())).context)
    return [L, *(checked.get(name, rest) for name in parts)]


def distance(length: Number, name: str) -> Symbol:
    """A length that need not fit in the span."""
    context = Context()
    return Symbol(context.nonnegative(length, name, "m"), context)
