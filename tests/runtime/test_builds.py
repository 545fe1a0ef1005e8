"""The choice among the kernels that were built, and what the build does with a user's settings."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import beamcore as bc
from beamcore._kernels import cpu

ROOT = Path(__file__).parents[2]


def test_only_kernels_that_were_built_are_chosen(python, tmp_path):
    """As on an Intel Mac with a universal2 build, which has no AVX2 modules."""
    wider = [f"*_{name}.*" for name in ("avx2", "avx512", "neon")]
    ignored = shutil.ignore_patterns("*.pxi", *wider)
    shutil.copytree(Path(bc.__file__).parent, tmp_path / "beamcore", ignore=ignored)
    code = """
        import numpy as np, beamcore as bc
        bc.show_config()
        found = bc.Beam.simple(np.full(100, 6.0)).load(bc.Uniform(2 + 1e-30j)).moment.max().value
        np.testing.assert_allclose([found.real, 1e30 * found.imag], [[9] * 100, [4.5] * 100])
        np.testing.assert_allclose(bc.case(1, w=2, L=np.full(5000, 6.0)).moment(3), 9)
    """
    assert "instruction set: baseline" in python(code, tmp_path, BEAMCORE_ISA="")
    for name in cpu.supported()[1:]:
        code = "try:\n import beamcore\nexcept ValueError as error:\n print(error)"
        assert "this build has baseline" in python(code, tmp_path, BEAMCORE_ISA=name)


@pytest.fixture
def setup(monkeypatch):
    """The names in setup.py, which must build nothing when a child process imports it."""
    pytest.importorskip("Cython")
    monkeypatch.chdir(ROOT)
    return runpy.run_path("setup.py", run_name="__mp_main__")


@pytest.mark.parametrize(
    ("flags", "best"),
    [
        ("-arch x86_64", {"avx2", "avx512", "dual_avx2", "dual_avx512"}),
        ("-arch arm64", {"neon", "dual_neon"}),
        ("-arch arm64 -arch x86_64", {"neon", "dual_neon"}),
    ],
)
def test_the_variants_suit_the_target(setup, monkeypatch, flags, best):
    monkeypatch.setenv("ARCHFLAGS", flags)
    assert set(setup["variants"]()) == {"scalar", "dual", "baseline", *best}


@pytest.mark.parametrize(("cores", "memory", "jobs"), [(3, 64e9, 3), (64, 2.5e9, 2), (8, 5e8, 1)])
def test_the_jobs_keep_to_a_containers_limits(setup, monkeypatch, cores, memory, jobs):
    monkeypatch.delenv("BEAMCORE_JOBS", raising=False)
    setup["MACHINE"].update(cores=lambda: cores, memory=lambda: memory)
    assert setup["jobs"]() == jobs


@pytest.mark.skipif(sys.platform == "win32", reason="the flags are GCC's and Clang's")
def test_fast_math_is_dropped_from_the_users_flags(setup, monkeypatch):
    from distutils.ccompiler import new_compiler
    from distutils.sysconfig import customize_compiler

    from setuptools import Distribution

    for name in ("CFLAGS", "CXXFLAGS", "LDFLAGS"):
        monkeypatch.setenv(name, "-Ofast -ffast-math -pipe")
    build = setup["Build"](Distribution())
    build.compiler, build.extensions = new_compiler(), []
    customize_compiler(build.compiler)
    build.build_extensions()
    for command in (build.compiler.compiler_so_cxx, build.compiler.linker_so_cxx):
        assert {"-Ofast", "-ffast-math", "-pipe"} & set(command) == {"-pipe"}


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a compiler")
def test_fast_math_that_reaches_the_compiler_is_refused():
    header = ROOT / "src/beamcore/_kernels/simd/registers.h"
    command = ["c++", "-E", "-ffast-math", "-DBC_BITS=64", "-x", "c++", header, "-o", os.devnull]
    done = subprocess.run(command, capture_output=True, text=True, env={"PATH": os.environ["PATH"]})
    assert done.returncode
    assert "take fast-math out" in done.stderr
