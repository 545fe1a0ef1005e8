"""Which source files make up each family of kernels, and in what order.

A .pxi file names the files that it uses in its first lines, as `# needs: simd/lanes, runtime/tape`,
and may also use whatever those need. A need without a folder, such as `solver`, is an interface:
each family's file in entries/ says which file provides it, as `# solver: statics/solver`.

Run this to check that no file uses a name which its needs do not provide. `--fix FILE ...`
rewrites the needs of those files.
"""

import re
import sys
import textwrap
from functools import cache
from pathlib import Path

KERNELS = Path(__file__).parent.parent / "src/beamcore/_kernels"
SETTINGS = ("needs", "builds", "macros")


def _text(name: str) -> str:
    return (KERNELS / f"{name}.pxi").read_text(encoding="utf-8")


def families() -> list[str]:
    """The name of each family's entry file."""
    return sorted(path.stem for path in KERNELS.glob("entries/*.pxi"))


@cache
def header(name: str) -> dict[str, list[str]]:
    """The `# key: value, value` lines with which a file starts."""
    found: dict[str, list[str]] = {key: [] for key in SETTINGS}
    for line in _text(name).splitlines():
        if not (match := re.fullmatch(r"# ([a-z_]+): (.*)", line)):
            break
        found.setdefault(match[1], []).extend(match[2].replace(",", " ").split())
    return found


def _provider(need: str, family: str) -> str:
    if "/" in need:
        return need
    if need not in header(f"entries/{family}"):
        sys.exit(f"entries/{family}.pxi does not say which file provides {need}")
    return header(f"entries/{family}")[need][0]


@cache
def sources(family: str, name: str = "", users: tuple[str, ...] = ()) -> tuple[str, ...]:
    """A file, by default the family's entry, after everything that it needs."""
    name = name or f"entries/{family}"
    if name in users:
        sys.exit(f"these files need one another: {', '.join(users[users.index(name) :])}")
    needs = (_provider(need, family) for need in header(name)["needs"])
    before = (each for need in needs for each in sources(family, need, (*users, name)))
    return (*dict.fromkeys(before), name)


@cache
def _code(name: str) -> str:
    return re.sub(r'""".*?"""|"[^"\n]*"|#[^\n]*', "", _text(name), flags=re.DOTALL)


@cache
def _defined(name: str) -> set[str]:
    code = _code(name)
    names = re.findall(r"(?m)^c(?:type)?def (?!extern|enum:)[^(\n=\[]*?(\w+) *(?:[(:\[=]|$)", code)
    for block in re.findall(r"(?m)^cdef (?:extern|enum).*:\n((?:(?: .*)?\n)*)", code):
        names += re.findall(r"(?m)^ +[^(\n=]*?(\w+) *(?:[(=]|$)", block)
    for imported in re.findall(r"(?m)^(?:from \S+ )?cimport (\([^)]*\)|.*)", code):
        names += [item.split()[-1] for item in imported.strip("()").split(",") if item.strip()]
    return set(names)


@cache
def _used(name: str) -> set[str]:
    """Functions, types and constants from other files. Variables are told apart by their form."""
    pattern = r"(?<![.\w])(\w+(?=\()|[A-Z]\w+|\w+_t\b|num\b|mask\b|codes\b)"
    return set(re.findall(pattern, _code(name))) - _defined(name)


def _all_files() -> list[str]:
    return sorted(f"{path.parent.name}/{path.stem}" for path in KERNELS.glob("*/*.pxi"))


def problems() -> list[str]:
    """Every name that a file uses only because some other file happens to come first."""
    found = []
    for family in families():
        known = set().union(*map(_defined, sources(family)))
        for name in sources(family):
            provided = set().union(*map(_defined, sources(family, name)))
            if missing := (_used(name) & known) - provided:
                found.append(f"{name}.pxi does not say where it gets {', '.join(sorted(missing))}")
    built = {name for family in families() for name in sources(family)}
    found += [f"no family needs {name}.pxi" for name in _all_files() if name not in built]
    return list(dict.fromkeys(found))


def fix(name: str) -> None:
    """Add a need for each name that the file's present needs do not provide."""
    family = next((f for f in families() if name in sources(f)), "statics")
    needs, folder = list(header(name)["needs"]), name.split("/")[0]

    def closure(need: str) -> tuple[str, ...]:
        return sources(family, _provider(need, family))

    for word in sorted(_used(name)):
        if not any(word in _defined(each) for need in needs for each in closure(need)):
            owners = [f for f in _all_files() if word in _defined(f) and "entries/" not in f]
            owners = [f for f in owners if name not in closure(f)]
            needs += sorted(owners, key=lambda f: (not f.startswith(folder), len(closure(f))))[:1]
    needs = [n for n in needs if not any(n in closure(other) for other in needs if other != n)]
    lines = [f"# needs: {line}\n" for line in textwrap.wrap(", ".join(sorted(needs)), 90)]
    rest = re.sub(r"(?m)^# needs: .*\n", "", _text(name))
    gap = "#\n" if lines and not re.match(r"#(\n| [a-z_]+: )", rest) else ""
    (KERNELS / f"{name}.pxi").write_text("".join(lines) + gap + rest, encoding="utf-8")
    header.cache_clear()
    sources.cache_clear()


if __name__ == "__main__":
    for argument in sys.argv[2:] if sys.argv[1:2] == ["--fix"] else ():
        fix("/".join(Path(argument).with_suffix("").parts[-2:]))
    sys.exit("\n".join(problems()) or None)
