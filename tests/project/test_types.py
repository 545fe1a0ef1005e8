"""A user's program under strict mypy: the right lines pass, and each wrong one is caught."""

import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import beamcore as bc


def sag(beam: bc.Beam, loads: list[bc.Load]) -> float:
    return float(beam.load(*loads).deflection.absmax().value)


supports: list[bc.Support] = [bc.Fixed(0), bc.Spring(4.0, k=np.ones(3))]
beam = bc.Beam(6, bc.Stepped([1.0, 2.0], [3.0]), supports=supports, mass=[1.0, 2.0, 3.0])
response = 1.2 * beam.load(bc.Uniform(2)) + beam.load(bc.Point(1, at=np.float32(2)))
assert_type(response.moment(np.linspace(0, 6)), NDArray[np.float64])
assert_type(response.summary(), bc.Summary)
assert_type(response.beam, bc.Beam)
assert_type(bc.modes(beam, 2), bc.Modes)
assert_type(bc.case(1, w=1, L=6), bc.Response)
assert_type(bc.case(43, P=1, L=6).moment, bc.EnvelopeDiagram)
assert_type(bc.cases.simple_uniform(w=1, L=[4, 5]), bc.Response)
bc.Beam.simple("6")  # wrong
bc.Point(1.0, at=None)  # wrong
beam.load(2.0)  # wrong
response.moment(3.0, side="up")  # wrong
response.bending_stress(0.5)  # wrong
name: str = response.moment.max().value  # wrong
bc.cases.simple_uniform(w=1, span=6)  # wrong
"""


def test_mypy_checks_a_users_numbers(tmp_path):
    pytest.importorskip("mypy")
    path = tmp_path / "program.py"
    path.write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", str(path)]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    flagged = {int(line.split(":")[1]) for line in done.stdout.splitlines() if ": error:" in line}
    wrong = {i for i, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert flagged == wrong, done.stdout + done.stderr
