"""What needs a process of its own: instruction sets, peak memory and the time to import."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from beamcore._kernels import cpu

PRELUDE = """
import json, timeit, numpy as np, beamcore as bc, workloads
def megabytes():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
"""
MEMORY = {
    "peaks of 5 million beams": """
inputs = np.full((9, 5_000_000), 2.0)
before = megabytes()
r = bc.Beam.continuous(inputs[:3], inputs[3]).load(bc.Uniform(inputs[4]), bc.Point(*inputs[5:7]))
found = (1.2 * r + r).deflection.max()
print(json.dumps({"MB beyond inputs and outputs": megabytes() - before - 80}))
""",
    "a compiled function of 5 million beams": """
def design(L, h):
    section = bc.sections.Rectangle(0.1, h / 20)
    r = bc.Beam.continuous([L, 2 * L], section=section, E=1e7).load(bc.Uniform(1 + h))
    return np.maximum(r.bending_stress().max().value / 16e3, r.deflection.max().value / (L / 360))
compiled, inputs = bc.compile(design), np.full((2, 5_000_000), 4.0)
before = megabytes()
found = compiled(*inputs)
print(json.dumps({"MB beyond inputs and outputs": megabytes() - before - 40}))
""",
    "a billion points, reduced": """
def design(L, P, a):
    return {"sag": bc.case(8, P=P, a=a * L, L=L, EI=1e4).deflection(L / 2)}
values = np.linspace(0.001, 1, 1000)
bc.sweep(design, {"L": 9 * values, "P": values, "a": values}, reduce="max", over=["a"])
print(json.dumps({"MB in all": megabytes()}))
""",
    "a million small calls": """
def calls(count):
    for _ in range(count):
        bc.case(8, P=1.0, a=2.0, L=3.0, EI=4.0).deflection.max()
calls(10_000)
before = megabytes()
calls(1_000_000)
print(json.dumps({"MB gained": megabytes() - before}))
""",
}


def measure(code, **environment):
    command, here = [sys.executable, "-c", code], Path(__file__).parent
    return json.loads(subprocess.check_output(command, cwd=here, env=os.environ | environment))


@pytest.fixture
def record(benchmark):
    def run(function):
        benchmark.extra_info["figures"] = benchmark.pedantic(function, rounds=1)

    return run


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak resident size")
@pytest.mark.parametrize("work", MEMORY)
def test_peak_memory(record, work):
    record(lambda: measure(PRELUDE + MEMORY[work]))


@pytest.mark.parametrize(
    ("inputs", "call"),
    [
        ("workloads.formula_inputs(8_000_000)", "formula"),
        ("workloads.peak_inputs(500_000)", "peaks"),
        ("[workloads.uniform(0.01, 5, 500_000)]", "tip_mass_frequencies"),
    ],
    ids=["formula", "peaks", "roots"],
)
def test_instruction_sets(record, inputs, call):
    code = f"{PRELUDE}inputs = {inputs}\n"
    code += f"print(min(timeit.repeat(lambda: workloads.{call}(*inputs), number=1, repeat=9)))"

    def gains():
        times = {name: measure(code, BEAMCORE_ISA=name) for name in cpu.supported()}
        return {f"x baseline with {name}": times["baseline"] / times[name] for name in [*times][1:]}

    record(gains)


def test_import(record):
    code = "import time, numpy; t = time.perf_counter(); import beamcore"
    code += "; print(1e3 * (time.perf_counter() - t))"
    cached = {"PYTHONDONTWRITEBYTECODE": ""}  # as in an installed package
    record(lambda: {"ms beyond NumPy": min(measure(code, **cached) for _ in range(9))})
