"""Each request has the same fields in Python as in the kernels, word for word."""

import importlib
import pkgutil
import re
import typing
from pathlib import Path

import pytest

import beamcore as bc

KERNELS = Path(__file__).parents[2] / "src/beamcore/_kernels"
STRUCTS = {
    name: re.findall(r"(?m)^    (?:const )?(\w+\*?) (\w+)", body)
    for path in KERNELS.glob("*/*.pxi")
    for name, body in re.findall(r"(?m)^cdef struct (\w+):\n((?:    .*\n)+)", path.read_text())
}


def records():
    """Named tuples that say they mirror a kernel's struct, or whose module does."""
    for found in pkgutil.walk_packages(bc.__path__, "beamcore."):
        if found.name.startswith(("beamcore._model.", "beamcore._envelopes.")):
            module = importlib.import_module(found.name)
            for thing in vars(module).values():
                own = hasattr(thing, "_fields") and thing.__module__ == found.name
                if own and isinstance(thing, type) and ".pxi" in f"{module.__doc__}{thing.__doc__}":
                    yield thing


def struct_name(kind):
    if kind in (int, bool):
        return "Py_ssize_t"
    return kind.__name__.removesuffix("Record") if hasattr(kind, "_fields") else "Slot"


@pytest.mark.parametrize("record", list(records()), ids=lambda record: record.__name__)
def test_a_record_matches_its_struct(record):
    fields = list(STRUCTS[struct_name(record)])
    for name, kind in typing.get_type_hints(record).items():
        if typing.get_origin(kind) is list:
            assert fields.pop(0)[0] == "Py_ssize_t", name
            assert fields.pop(0)[0] == struct_name(typing.get_args(kind)[0]) + "*", name
        else:
            assert fields.pop(0) == (struct_name(kind), name)
    assert fields == []
