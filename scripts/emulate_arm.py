"""Builds for 64-bit ARM, checks that the NEON kernels are vector code, and runs tests under QEMU.

    python scripts/emulate_arm.py [pytest argument ...]

It needs Debian on x86-64. It installs the cross-compiler and QEMU if they are missing, and keeps
ARM's Python and the build in build/arm. Emulation shows that results are right, not how fast.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLACE = ROOT / "build/arm"
SYSTEM, PACKAGES, BUILT = PLACE / "system", PLACE / "packages", PLACE / "lib"
TOOLS = {"aarch64-linux-gnu-g++": "g++-aarch64-linux-gnu", "qemu-aarch64": "qemu-user"}
REQUIREMENTS = (
    *("numpy", "scipy", "xarray", "tqdm"),
    *("pytest", "pytest-xdist", "hypothesis", "mpmath", "matplotlib"),
)
TESTS = (
    *("tests/catalogue/test_handbook.py", "tests/statics", "tests/vibration", "tests/envelopes"),
    *("tests/members/test_closed_forms.py", "tests/members/test_reference_members.py"),
    *("tests/compiled/test_random_functions.py", "tests/studies/test_derivatives.py"),
    *("tests/runtime/test_hostile_numbers.py", "tests/runtime/test_threads.py"),
)
ARITHMETIC = re.compile(r"\tf(?:add|sub|n?mul|div|sqrt|ml[as]|n?madd|n?msub)\t([vd])")
# The rest steps through lanes one by one, or works on what all of them share.
LEAST_VECTOR_SHARE = 0.9
# These have a few instructions for each operator, and leave exp, log and the like to the C library.
MOSTLY_CALLS = ("routines_neon", "routines_dual_neon")


def run(*command: str | Path, **environment: str) -> None:
    """Run a command in the checkout, and stop if it fails."""
    if subprocess.run(command, cwd=ROOT, env=os.environ | environment).returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}")


def install_tools() -> None:
    """The cross-compiler and the emulator."""
    if missing := [package for tool, package in TOOLS.items() if not shutil.which(tool)]:
        apt = ["sudo", "apt-get"] if os.geteuid() else ["apt-get"]
        run(*apt, "update")
        run(*apt, "install", "--yes", "--no-install-recommends", *missing)


def unpack_python() -> str:
    """Unpack Debian's Python for ARM, leaving this system's own packages alone. Gives its name."""
    if not SYSTEM.exists():
        state = PLACE / "apt"
        for folder in ("lists", "archives"):
            (state / folder / "partial").mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        options = ["APT::Architecture=arm64", "APT::Architectures=arm64"]
        options += [f"Dir::State={state}", f"Dir::Cache={state}"]
        options += [f"Dir::State::status={state}/status", "Debug::NoLocking=true"]
        apt = ["apt-get", "-qq", *(f"-o{option}" for option in options)]
        run(*apt, "update")
        wanted = ("python3", "libpython3-dev", "libstdc++6")
        run(*apt, "install", "--download-only", "--no-install-recommends", *wanted)
        for package in state.glob("archives/*.deb"):
            run("dpkg", "--extract", package, state / "unpacked")
        (state / "unpacked").rename(SYSTEM)
    return (SYSTEM / "usr/bin/python3").resolve().name


def install_packages(python: str) -> None:
    """ARM's wheels of what the tests need."""
    if not PACKAGES.exists():
        run(
            *(sys.executable, "-m", "pip", "install", "--quiet", "--only-binary=:all:"),
            *(f"--target={PACKAGES}", f"--python-version={python.removeprefix('python')}"),
            *(f"--platform=manylinux{tag}_aarch64" for tag in ("2014", "_2_27", "_2_28")),
            *REQUIREMENTS,
        )


def build(python: str) -> None:
    """Cross-compile against the headers of ARM's Python."""
    tag = python.removeprefix("python").replace(".", "")
    run(
        *(sys.executable, "setup.py", "--quiet", "build", "--build-base", PLACE),
        *("--build-lib", BUILT),
        _PYTHON_HOST_PLATFORM="linux-aarch64",
        SETUPTOOLS_EXT_SUFFIX=f".cpython-{tag}-aarch64-linux-gnu.so",
        CC="aarch64-linux-gnu-gcc",
        CXX="aarch64-linux-gnu-g++",
        LDCXXSHARED="aarch64-linux-gnu-g++ -shared",
        CPPFLAGS=f"-I{SYSTEM}/usr/include/{python} -idirafter {SYSTEM}/usr/include",
    )


def check_vector_code() -> None:
    """Count the arithmetic on whole registers, and that on single numbers."""
    for module in sorted(BUILT.rglob("*_neon.*.so")):
        command = ["aarch64-linux-gnu-objdump", "--disassemble", module]
        code = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        operands = ARITHMETIC.findall(code)
        share, name = operands.count("v") / len(operands), module.name.partition(".")[0]
        print(f"{name}: {share:.1%} of {len(operands):,} arithmetic instructions are on vectors")
        fused = "\tfmla\tv" in code
        if not share or (name not in MOSTLY_CALLS and (share < LEAST_VECTOR_SHARE or not fused)):
            sys.exit(f"{name} has too much scalar code, or no fused multiply-add")


def interpreter(python: str) -> Path:
    """A script that passes for the interpreter, also when a test starts another."""
    script = PLACE / "python"
    script.write_text(
        f'#!/bin/sh\nPYTHONHOME="{SYSTEM}/usr" exec qemu-aarch64 -cpu neoverse-n1 -L "{SYSTEM}" '
        f'-0 "{script}" "{SYSTEM}/usr/bin/{python}" "$@"\n'
    )
    script.chmod(0o755)
    return script


def main(arguments: list[str]) -> None:
    """Each step is skipped, or quick, if it has been done before."""
    install_tools()
    python = unpack_python()
    install_packages(python)
    build(python)
    check_vector_code()
    check = "import beamcore._runtime.kernels as k; assert k.INSTRUCTION_SET == 'neon'"
    environment = {"PYTHONPATH": f"{BUILT}:{PACKAGES}", "BEAMCORE_ISA": ""}
    environment["PYTHONDONTWRITEBYTECODE"] = ""  # compiling is slow under emulation
    environment["BEAMCORE_EXAMPLES"] = os.environ.get("BEAMCORE_EXAMPLES", "5")
    run(interpreter(python), "-c", check, **environment)
    arguments = arguments or ["-n", "auto", "--dist", "worksteal", *TESTS]
    run(interpreter(python), "-m", "pytest", "-q", *arguments, **environment)


if __name__ == "__main__":
    main(sys.argv[1:])
