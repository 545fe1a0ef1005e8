"""Compiles each family of kernels once for every instruction set. The rest is in pyproject.toml.

BEAMCORE_ONLY="*_avx2,statics_dual" builds only the kernel modules that match, for development.
BEAMCORE_SANITIZE=1 builds with bounds checks, AddressSanitizer and UBSan.
"""

import os
import runpy
import sys
import sysconfig
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = Path("src/beamcore/_kernels")
HEADERS = sorted(KERNELS.glob("*/*.h"))
SANITIZE = os.environ.get("BEAMCORE_SANITIZE") == "1"
ONLY = os.environ.get("BEAMCORE_ONLY", "*").split(",")
GENERATED = Path("build/sanitized" if SANITIZE else "build/generated")
MSVC = sys.platform == "win32"
LINUX = sys.platform == "linux"
JOBS = min(os.cpu_count() or 1, 8)
SOURCES = runpy.run_path("scripts/kernel_sources.py")


class Variant(NamedTuple):
    """One build of the kernels: `registers` of `bits` each work side by side."""

    kind: str  # as a family's `builds` line names it
    bits: int
    registers: int
    gcc: str = ""
    msvc: str = ""


def variants() -> dict[str, Variant]:
    """The builds that suit the target machine."""
    found = {"scalar": Variant("scalar", 64, 1), "dual": Variant("dual", 64, 1)}
    target = os.environ.get("ARCHFLAGS") or sysconfig.get_platform()
    if not any(name in target for name in ("x86_64", "amd64")) or "arm64" in target:
        return found | {"baseline": Variant("vector", 64, 4)}
    avx512 = "-mavx512f -mavx512dq -mavx512vl -mfma"
    return found | {
        "baseline": Variant("vector", 128, 2),
        "avx2": Variant("vector", 256, 2, gcc="-mavx2 -mfma", msvc="/arch:AVX2"),
        "avx512": Variant("vector", 512, 2, gcc=avx512, msvc="/arch:AVX512"),
    }


def extension(name: str, source: Path, variant: Variant | None = None) -> Extension:
    """A module with this project's compiler flags. Fast-math would lose NaN, so it stays off."""
    link = []
    macros: list[tuple[str, str | None]] = [("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION")]
    if MSVC:
        flags = ["/O2", "/std:c++17", "/fp:precise"]
    else:
        flags = ["-O2", "-g0", "-std=c++17", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"]
        flags += ["-Wno-psabi", "-Wno-ignored-attributes", "-Wno-unused-function"]
        flags += ["-Wno-uninitialized"]  # GCC's own intrinsics set it off
        if SANITIZE:
            link = ["-fsanitize=address,undefined"]
            flags += [*link, "-O1", "-g1", "-fno-sanitize-recover=all"]
            macros.append(("BC_SANITIZE", None))
    if variant:
        flags += (variant.msvc if MSVC else variant.gcc).split()
        macros += [
            ("BC_BITS", str(variant.bits)),
            ("BC_REGS", str(variant.registers)),
            ("BC_DUAL", str(int(variant.kind == "dual"))),
        ]
        if LINUX:
            flags += ["-fpeel-loops", "-fno-inline-functions-called-once"]
        if not MSVC and not SANITIZE:
            macros.append(("CYTHON_INLINE", "inline __attribute__((always_inline))"))
    return Extension(
        f"beamcore.{name}",
        [source.as_posix()],
        language="c++",
        include_dirs=[KERNELS.as_posix(), (KERNELS / "simd").as_posix(), numpy.get_include()],
        depends=[header.as_posix() for header in HEADERS] if variant else [],
        define_macros=macros,
        extra_compile_args=flags,
        extra_link_args=link,
    )


def generate(name: str, text: str) -> Path:
    """Write a file, unless that would only make it look new."""
    path = GENERATED / name
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return path


def translate(modules: list[Extension]) -> list[Extension]:
    """Cython to C++."""
    return cythonize(
        modules,
        nthreads=JOBS if LINUX else 0,
        build_dir=str(GENERATED / "c"),
        include_path=["src", str(KERNELS)],
        cache=os.environ.get("CYTHON_CACHE_DIR", False),
        compiler_directives={
            "language_level": 3,
            "cdivision": True,
            "boundscheck": SANITIZE,
            "initializedcheck": SANITIZE,
        },
    )


def family_source(family: str) -> Extension:
    """A family's files in order. It is translated once, and compiled for each variant."""
    text = "".join(f'include "{name}.pxi"\n' for name in SOURCES["sources"](family))
    return extension(f"_kernels.{family}_family", generate(f"{family}_family.pyx", text))


def kernel_extension(family: str, name: str, translated: str) -> Extension:
    """One variant of a translated family."""
    lines = [f"#define {macro}" for macro in SOURCES["header"](f"entries/{family}")["macros"]]
    lines.append(f"#define PyInit_{family}_family PyInit_{family}_{name}")
    lines.append(f'#include "{Path(translated).relative_to(GENERATED).as_posix()}"\n')
    source = generate(f"{family}_{name}.cpp", "\n".join(lines))
    module = extension(f"_kernels.{family}_{name}", source, variants()[name])
    module.depends.append(translated)
    return module


def chosen_variants(family: str) -> list[str]:
    """Those to build. Any other that is older than its sources is deleted, so it cannot be used."""
    kinds = SOURCES["header"](f"entries/{family}")["builds"]
    names = [name for name, variant in variants().items() if variant.kind in kinds]
    chosen = [name for name in names if any(fnmatch(f"{family}_{name}", p) for p in ONLY)]
    files = [KERNELS / f"{name}.pxi" for name in SOURCES["sources"](family)]
    files += [*HEADERS, KERNELS / "job.pxd", KERNELS / "codes.pxd"]
    changed = max(file.stat().st_mtime for file in files)
    for name in set(names) - set(chosen):
        for built in KERNELS.glob(f"{family}_{name}.*"):
            if built.stat().st_mtime < changed:
                built.unlink()
    return chosen


def modules() -> list[Extension]:
    """Every module to build, the slow ones first."""
    wanted = {f: names for f in SOURCES["families"]() if (names := chosen_variants(f))}
    others = [
        extension(".".join(source.with_suffix("").parts[2:]), source)
        for source in sorted(Path("src/beamcore").rglob("*.pyx"))
    ]
    done = {module.name: module for module in translate([*map(family_source, wanted), *others])}
    return [
        kernel_extension(family, name, done[f"beamcore._kernels.{family}_family"].sources[0])
        for family, names in wanted.items()
        for name in names
    ] + [done[module.name] for module in others]


if __name__ == "__main__":
    setup(ext_modules=modules(), options={"build_ext": {"parallel": JOBS}})
