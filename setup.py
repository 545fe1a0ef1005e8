"""Compiles each family of kernels once for every instruction set. The rest is in pyproject.toml.

BEAMCORE_ONLY="*_avx2,statics_dual" builds only the kernel modules that match, for development.
BEAMCORE_JOBS=1 sets how many compilers run at once.
BEAMCORE_SANITIZE=1 builds with bounds checks, AddressSanitizer and UBSan.
"""

import copy
import os
import runpy
import sys
import sysconfig
from concurrent.futures import Future, ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# isort: split
from distutils.command.build_ext import build_ext as plain_build_ext  # setuptools provides it

KERNELS = Path("src/beamcore/_kernels")
HEADERS = sorted(KERNELS.glob("*/*.h"))
SANITIZE = os.environ.get("BEAMCORE_SANITIZE") == "1"
ONLY = os.environ.get("BEAMCORE_ONLY", "*").split(",")
GENERATED = Path("build/sanitized" if SANITIZE else "build/generated")
MSVC = sys.platform == "win32"
LINUX = sys.platform == "linux"
SOURCES = runpy.run_path("scripts/kernel_sources.py")
MACHINE = runpy.run_path("src/beamcore/_runtime/machine.py")
# These would lose NaN or reorder sums, and at link time make the whole process drop denormals.
FAST_MATH = {
    *("-Ofast", "-ffast-math", "-funsafe-math-optimizations", "-ffinite-math-only"),
    *("-fassociative-math", "-freciprocal-math", "-fno-signed-zeros", "-mdaz-ftz"),
    *("-fno-honor-nans", "-fno-honor-infinities", "-fapprox-func", "-ffp-model=fast"),
}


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
    arm = any(name in target for name in ("aarch64", "arm64", "universal2"))
    intel = any(name in target for name in ("x86_64", "amd64", "universal2"))
    if arm:  # where both share each module, as in universal2, 128 bits are NEON or SSE2
        return found | {
            "baseline": Variant("vector", 128 if intel else 64, 2),
            "neon": Variant("vector", 128, 4),
            "dual_neon": Variant("dual", 128, 2),
        }
    if not intel:
        return found | {"baseline": Variant("vector", 64, 4)}
    avx512 = "-mavx512f -mavx512dq -mavx512vl -mfma"
    return found | {
        "baseline": Variant("vector", 128, 2),
        "avx2": Variant("vector", 256, 2, gcc="-mavx2 -mfma", msvc="/arch:AVX2"),
        "dual_avx2": Variant("dual", 256, 1, gcc="-mavx2 -mfma", msvc="/arch:AVX2"),
        "avx512": Variant("vector", 512, 2, gcc=avx512, msvc="/arch:AVX512"),
        "dual_avx512": Variant("widest_dual", 512, 1, gcc=avx512, msvc="/arch:AVX512"),
    }


def extension(name: str, source: Path, variant: Variant | None = None) -> Extension:
    """A module with this project's compiler flags."""
    link = []
    macros: list[tuple[str, str | None]] = [("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION")]
    macros.append(("NPY_TARGET_VERSION", "NPY_2_0_API_VERSION"))
    if MSVC:
        flags = ["/O2", "/std:c++17", "/fp:precise"]
    else:
        flags = ["-O2", "-g0", "-std=c++17", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"]
        flags += ["-ffp-contract=fast"]  # Clang would not fuse across inlined operators
        flags += ["-Wno-ignored-optimization-argument"]  # Clang, of GCC's flags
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
            ("BC_DUAL", str(int(variant.kind.endswith("dual")))),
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


def translate(source: Path, name: str) -> str:
    """Cython to C++, if the source has changed. Gives the path of the result."""
    (module,) = cythonize(
        extension(name, source),
        build_dir=str(GENERATED / "c"),
        include_path=["src", str(KERNELS)],
        cache=os.environ.get("CYTHON_CACHE_DIR", False),
        compiler_directives={
            "language_level": 3,
            "cdivision": True,
            "freethreading_compatible": True,
            "boundscheck": SANITIZE,
            "initializedcheck": SANITIZE,
        },
    )
    return module.sources[0]


def translate_source(source: Path) -> str:
    """A module's own file, or a family's entry after all that it needs."""
    if source.suffix == ".pyx":
        return translate(source, module_name(source))
    family = source.stem
    text = "".join(f'include "{name}.pxi"\n' for name in SOURCES["sources"](family))
    return translate(generate(f"{family}_family.pyx", text), f"_kernels.{family}_family")


def variant_source(family: str, module: str, translated: str) -> Path:
    """A family is translated once. Each variant includes that, under its own name."""
    lines = [f"#define {macro}" for macro in SOURCES["header"](f"entries/{family}")["macros"]]
    lines.append(f"#define PyInit_{family}_family PyInit_{module}")
    lines.append(f'#include "{Path(translated).relative_to(GENERATED).as_posix()}"\n')
    return generate(f"{module}.cpp", "\n".join(lines))


def jobs() -> int:
    """One for each core of the machine or its container, and for each GB of its memory."""
    asked = int(os.environ.get("BEAMCORE_JOBS") or 0)
    return asked or max(1, int(min(MACHINE["cores"](), MACHINE["memory"]() // 1e9)))


class Build(build_ext):
    """Translates on one thread while the others compile what is ready, and drops fast-math."""

    def build_extensions(self) -> None:
        """Build every module, in order."""
        for name in getattr(self.compiler, "executables", ()):
            if command := getattr(self.compiler, name, None):
                self.compiler.set_executable(name, [w for w in command if w not in FAST_MATH])
        if MSVC and not self.compiler.initialized:
            self.compiler.initialize()  # before the threads would each do so
        translated = {module.sources[0]: Future[str]() for module in self.extensions}

        def translate_all() -> None:  # Cython cannot run on several threads
            for source, result in translated.items():
                try:
                    result.set_result(translate_source(Path(source)))
                except Exception as error:
                    result.set_exception(error)

        def build(module: Extension) -> None:
            source = Path(module.sources[0])
            module = copy.copy(module)
            module.sources = [cpp := translated[module.sources[0]].result()]
            if source.suffix == ".pxi":
                name = module.name.rpartition(".")[2]
                module.sources = [variant_source(source.stem, name, cpp).as_posix()]
                module.depends = [*module.depends, cpp]
            plain_build_ext.build_extension(self, module)  # ours would call Cython on this thread

        with ThreadPoolExecutor(self.parallel or jobs()) as pool:
            pool.submit(translate_all)
            list(pool.map(build, self.extensions))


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


def module_name(source: Path) -> str:
    """That of a .pyx file, within the package."""
    return ".".join(source.with_suffix("").parts[2:])


def family_size(family: str) -> int:
    """A guide to how long it takes to compile."""
    return sum((KERNELS / f"{name}.pxi").stat().st_size for name in SOURCES["sources"](family))


def modules() -> list[Extension]:
    """Every module to build, the slow ones first, so that no core waits at the end."""
    kernels = [
        extension(f"_kernels.{family}_{name}", KERNELS / f"entries/{family}.pxi", variants()[name])
        for family in sorted(SOURCES["families"](), key=family_size, reverse=True)
        for name in chosen_variants(family)
    ]
    others = sorted(Path("src/beamcore").rglob("*.pyx"), key=lambda file: -file.stat().st_size)
    return kernels + [extension(module_name(source), source) for source in others]


if __name__ == "__main__":
    setup(ext_modules=modules(), cmdclass={"build_ext": Build})
