"""Pins the public names and signatures. New names may be added, and optional last parameters."""

import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import beamcore as bc

PINNED = Path(__file__).parent.parent / "data/public_interface.txt"
OPERATORS = {"__add__", "__radd__", "__sub__", "__rsub__", "__mul__", "__rmul__", "__truediv__"}
OPERATORS |= {"__neg__", "__getitem__", "__call__"}


def signature(function):
    found = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in found.parameters.values()]
    return str(found.replace(parameters=parameters, return_annotation=found.empty))


def describe(name, thing):
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from describe(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing) and issubclass(thing, Exception):
        yield f"{name}({thing.__base__.__name__})"
    elif inspect.isclass(thing) and issubclass(thing, tuple):
        yield f"{name}[{', '.join(thing._fields)}]"
    elif inspect.isclass(thing):
        yield f"{name}{signature(thing)}" if name.startswith("bc.") else name
        for member in dir(thing):
            if member in OPERATORS or not member.startswith("_"):
                yield from describe(f"{name}.{member}", getattr(thing, member))
    elif isinstance(thing, np.ufunc):
        yield f"{name}[{thing.nin}]"
    else:
        yield f"{name}{signature(thing) if callable(thing) else ''}"


def interface():
    beam = bc.Beam.simple(1, 1, mass=1)
    results = beam.load().summary(), bc.modes(beam, 1), bc.lane_load(beam, 1).moment
    results += bc.tables.load_equivalents(2, "simple"), bc.tables.cantilevered(2)
    results += bc.tables.continuous(2), bc.cases.catalog()[0]
    lines = list(describe("bc", bc))
    for result in results:
        lines += describe(type(result).__name__, type(result))
    return lines


def keeps(now, pinned):
    """Whether every call that the pinned line allows still means the same."""
    for required in re.findall(r"(?<=[( ])\w+(?=[,)])", pinned):
        now = re.sub(rf"(?<=[( ]){required}=None", required, now)
    if now == pinned or not pinned.endswith(")") or not now.startswith(pinned[:-1]):
        return now == pinned
    added = now[len(pinned) - 1 : -1]
    if not (added.startswith(", ") or pinned.endswith("()")):
        return False
    parameters = re.sub(r"\([^()]*\)", "", added).removeprefix(", ").split(", ")
    return all("=" in parameter or parameter.startswith("*") for parameter in parameters)


def name_of(line):
    return re.match(r"[\w.]+", line)[0]


def test_everything_that_was_released_is_still_there():
    now = {name_of(line): line for line in interface()}
    pinned = PINNED.read_text().splitlines()
    assert [line for line in pinned if not keeps(now.get(name_of(line), ""), line)] == []


@pytest.mark.parametrize(
    ("now", "allowed"),
    [
        ("f(a, b=1)", True),
        ("f(a, b=1, c=(1, 2))", True),
        ("f(a, b=1, *, c=None)", True),
        ("f(a, b=1, *, c)", False),
        ("f(a=None, b=1)", True),
        ("f(a, b=10)", False),
        ("f(a, c=0, b=1)", False),
        ("f(a)", False),
        ("", False),
    ],
)
def test_only_optional_parameters_at_the_end_may_be_added(now, allowed):
    assert keeps(now, "f(a, b=1)") == allowed


def test_nothing_else_is_public():
    assert {name for name in dir(bc) if not name.startswith("_")} == set(bc.__all__)
