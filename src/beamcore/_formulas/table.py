"""The name, arguments and equation of each formula, in the order of their numbers."""

import re
from itertools import product
from typing import NamedTuple

_SPANS = {
    "simple": "a simple span",
    "cantilever": "a cantilever fixed at x = 0",
    "propped": "a span pinned at x = 0 and fixed at x = L",
    "fixed": "a span fixed at both ends",
}
_QUANTITIES = {"shear": "V", "moment": "M(x)", "slope": "EI y'", "deflection": "EI y"}

# Each diagram is what the left end contributes, and then what the load does.
_END_TERMS = ("R", "M0 + R x", "S0 - M0 x - R x^2/2", "S0 x - M0 x^2/2 - R x^3/6")


class _Load(NamedTuple):
    arguments: tuple[str, ...]
    words: str
    terms: tuple[str, str, str, str]  # for each quantity
    left_ends: tuple[str, str, str, str]  # for each span


_LOADS = {
    "point": _Load(
        ("P", "a"),
        "a downward force P at x = a",
        ("- P <x - a>^0", "- P <x - a>^1", "+ P <x - a>^2/2", "+ P <x - a>^3/6"),
        (
            "R = P b/L; S0 = P a b (L + b)/(6 L)",
            "R = P; M0 = -P a",
            "R = P b^2 (2 L + a)/(2 L^3); S0 = P a b^2/(4 L)",
            "R = P b^2 (3 a + b)/L^3; M0 = -P a b^2/L^2",
        ),
    ),
    "couple": _Load(
        ("M", "a"),
        "a clockwise couple M at x = a",
        ("", "+ M <x - a>^0", "- M <x - a>^1", "- M <x - a>^2/2"),
        (
            "R = -M/L; S0 = M (3 b^2 - L^2)/(6 L)",
            "R = 0; M0 = -M",
            "R = -3 M b (L + a)/(2 L^3); S0 = M b (b - 2 a)/(4 L)",
            "R = -6 M a b/L^3; M0 = M b (2 a - b)/L^2",
        ),
    ),
    "uniform": _Load(
        ("w",),
        "a downward load of w per length",
        ("- w x", "- w x^2/2", "+ w x^3/6", "+ w x^4/24"),
        (
            "R = w L/2; S0 = w L^3/24",
            "R = w L; M0 = -w L^2/2",
            "R = 3 w L/8; S0 = w L^3/48",
            "R = w L/2; M0 = -w L^2/12",
        ),
    ),
    "linear": _Load(
        ("w0", "w1"),
        "a downward load per length that runs from w0 at x = 0 to w1 at x = L",
        (
            "- w0 x - (w1 - w0) x^2/(2 L)",
            "- w0 x^2/2 - (w1 - w0) x^3/(6 L)",
            "+ w0 x^3/6 + (w1 - w0) x^4/(24 L)",
            "+ w0 x^4/24 + (w1 - w0) x^5/(120 L)",
        ),
        (
            "R = (2 w0 + w1) L/6; S0 = (8 w0 + 7 w1) L^3/360",
            "R = (w0 + w1) L/2; M0 = -(w0 + 2 w1) L^2/6",
            "R = (11 w0 + 4 w1) L/40; S0 = (3 w0 + 2 w1) L^3/240",
            "R = (7 w0 + 3 w1) L/20; M0 = -(3 w0 + 2 w1) L^2/60",
        ),
    ),
}

_NOTES = """\
Sagging moments and downward deflections are positive. At a jump the value is the one on the
right, and at either end the one inside the span. A position off the span, an L or EI that is not
positive and finite, or an overflow gives NaN."""


class Formula(NamedTuple):
    """One function of `beamcore.formulas`."""

    name: str
    arguments: tuple[str, ...]
    doc: str


def _equations(span: int, load: _Load, quantity: int, symbol: str) -> list[str]:
    """The diagram, and then the constants that it uses."""
    end, known = _END_TERMS[quantity], load.left_ends[span].split("; ")
    for absent in {"M0", "S0"} - {line[:2] for line in known}:
        end = re.sub(rf"{absent}[^+-]*", "", end).replace("- -", "-").removeprefix("+ ")
    end = re.sub("^- ", "-", end)
    known = [line for line in known if line.split()[0] in end]
    if any(" b" in line for line in known):
        known.append("b = L - a")
    return [f"{symbol} = {end} {load.terms[quantity]}".rstrip(), *known]


def formulas() -> list[Formula]:
    """All 64."""
    found = []
    for (i, span), name, (j, quantity) in product(
        enumerate(_SPANS), _LOADS, enumerate(_QUANTITIES)
    ):
        load = _LOADS[name]
        arguments = ("x", *load.arguments, "L", "EI")[: None if j > 1 else -1]
        lines = _equations(i, load, j, _QUANTITIES[quantity])
        brackets = "<x - a>^n is (x - a)^n from x = a on, and 0 before.\n" * ("<" in lines[0])
        doc = (
            f"The {quantity} at x of {_SPANS[span]},\nunder {load.words}.\n\n"
            f"The arguments are ({', '.join(arguments)}).\n\n"
            + "".join(f"    {line}\n" for line in lines)
            + f"\n{brackets}{_NOTES}"
        )
        found.append(Formula(f"{span}_{name}_{quantity}", arguments, doc))
    return found
