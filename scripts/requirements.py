"""Prints what an extra requires, so that pip can add that without building beamcore again."""

import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]


def requirements(extra: str) -> Iterator[str]:
    """Those of the extras that it includes, too."""
    for item in PROJECT["optional-dependencies"][extra]:
        if item.startswith("beamcore["):
            for inner in item.removeprefix("beamcore[").removesuffix("]").split(","):
                yield from requirements(inner)
        else:
            yield item


if __name__ == "__main__":
    print("\n".join(dict.fromkeys(requirements(sys.argv[1]))))
