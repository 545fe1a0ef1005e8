"""Shows that an sdist, a wheel built from it, and a git URL each install and run the main job.

    python scripts/check_install.py [python ...]

Name the oldest and the newest interpreter that you have; by default this one is used. With the
first, the wheel is also run on the lowest versions of the dependencies that pyproject.toml allows.
It checks the last commit, in clean environments outside the checkout, and compiles three times
for each interpreter.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTRAS = ("plot", "pint", "dask")
TESTS_OF_EXTRAS = (
    "tests/plots",
    "tests/runtime/test_foreign_arrays.py",
    "tests/studies/test_sweep.py",
)
SHIPPED = """
import pathlib, beamcore
package = pathlib.Path(beamcore.__file__).parent
assert "site-packages" in package.parts, package
for name in "py.typed formulas.pxd _kernels/statics/closed_forms.pxi _runtime/context.pyi".split():
    assert (package / name).exists(), name
"""


def run(*command: str | Path, cwd: Path) -> None:
    """Run a command, and show its output only if it fails."""
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")


def environment(python: str, place: Path, *requirements: str | Path) -> Path:
    """The interpreter of a new environment that holds the requirements."""
    run(python, "-m", "venv", place, cwd=place.parent)
    inside = place / ("Scripts/python" if sys.platform == "win32" else "bin/python")
    run(inside, "-m", "pip", "install", "--no-cache-dir", *requirements, cwd=place)
    return inside


def lowest_dependencies() -> list[str]:
    """Each dependency, the extras' too, held to the release that its lower bound names."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [name for extra in EXTRAS for name in project["optional-dependencies"][extra]]
    return [requirement.replace(">=", "==") for requirement in project["dependencies"] + extras]


def main(pythons: list[str]) -> None:
    """Try every way with every interpreter."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run("git", "clone", ROOT, "source", cwd=scratch)
        builder = environment(pythons[0], scratch / "builder", "build")
        run(builder, "-m", "build", "--sdist", "--outdir", ".", "source", cwd=scratch)
        (sdist,) = scratch.glob("*.tar.gz")
        for i, python in enumerate(pythons):
            wheels = scratch / f"wheels-{i}"
            maker = environment(python, scratch / f"maker-{i}", "pip")
            run(maker, "-m", "pip", "wheel", "--no-deps", "-w", wheels, sdist, cwd=scratch)
            (wheel,) = wheels.glob("*.whl")
            ways = {"wheel": [wheel], "sdist": [sdist], "git": [f"git+{ROOT.as_uri()}"]}
            if i == 0:
                ways = {"lowest": [wheel, *lowest_dependencies(), "pytest", "hypothesis"], **ways}
            for way, requirements in ways.items():
                inside = environment(python, scratch / f"{way}-{i}", *requirements)
                run(inside, "-c", SHIPPED, cwd=scratch)
                run(inside, scratch / "source/examples/floor_beams.py", cwd=scratch)
                if way == "lowest":
                    run(inside, "-m", "pytest", *TESTS_OF_EXTRAS, cwd=scratch / "source")
                print(f"{python}: {way}: installed, and ran the main job", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [sys.executable])
