"""Every formula that docs/cases.md prints agrees with the library."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import beamcore as bc

PAGE = (Path(__file__).parents[2] / "docs/cases.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## ([\w-]+)\.(.*?)(?=^## |\Z)", PAGE, re.DOTALL | re.MULTILINE))
LINE = re.compile(
    r"^- (Max |Min )?(\w+): (.*?)(?: at x ([=≈]) (.*?))?(?:, if (.*))?$", re.MULTILINE
)
NAME = r"(?:EI|[A-Za-z]\d?)\b"
SIGNS = str.maketrans({"²": "**2", "³": "**3", "⁴": "**4", "≤": "<=", "≥": ">="})


def evaluate(formula, names):
    """As it is printed, with products left implicit."""
    text = re.sub(r"√(\d+)", r"√(\1)", formula).translate(SIGNS)
    text = re.sub(r"(?<=[\d)])(?=[√a-zA-Z])", " ", text)
    text = re.sub(rf"(\b{NAME}|[\d)]) (?={NAME}|[\d(√]|max|min)", r"\1*", text)
    return eval(text.replace("√", "sqrt"), {"sqrt": np.emath.sqrt}, names)


def reactions(formula, names):
    """Either (3, 5) w L/8, or a list in which each may use those before it."""
    if shared := re.fullmatch(r"\(([-\d, ]+)\) (.*)", formula):
        parts = [f"{n} {shared[2]}" for n in shared[1].split(", ")]
    else:
        parts = re.split(r", (?![^(]*\))", formula)
    for i, part in enumerate(parts):
        names[f"R{i + 1}"] = evaluate(part, names)
    return [names[f"R{i + 1}"] for i in range(len(parts))]


def random_parameters(entry, rng):
    L = rng.uniform(2, 9)
    values = {name: rng.uniform(1, 30) for name in entry.parameters} | {"L": L}
    lengths = [name for name in "abc" if name in values]
    if entry.id == "aisc-28":
        lengths.remove("c")
    gap = len(lengths) == 1 or entry.id in ("aisc-10", "aisc-11")
    reach = {"aisc-9": 0.5, "aisc-24": 2, "aisc-44": 1.5, "aisc-45": 1.5}.get(entry.id, 1)
    shares = rng.dirichlet(np.ones(len(lengths) + gap))
    return values | dict(zip(lengths, reach * L * shares, strict=False))


def check(line, loaded, names):
    """Whether the line applies to these parameters. If so, it must be right."""
    sense, quantity, formula, equals, place, condition = line
    if quantity.lower() == "reactions":
        found = loaded.reactions.max if sense else loaded.reactions
        assert reactions(formula, names) == pytest.approx(list(found), rel=1e-10, abs=1e-10), line
        return True
    if place:
        names["x"] = evaluate(place, names)
    if condition and not evaluate(condition, names):
        return False
    diagram = getattr(loaded, quantity.lower())
    if sense:
        value, x = getattr(diagram, sense.strip().lower())()
        error = names["L"] * (1e-7 if equals == "=" else 5e-4)  # or half the last digit printed
        assert not place or x == pytest.approx(names["x"], abs=error), line
    else:
        value = diagram(names["x"])
    for text, error in zip(formula.split("≈"), (1e-9, 2.5e-3), strict=False):
        assert not text or evaluate(text.strip(), names) == pytest.approx(value, rel=error), line
    return True


@pytest.mark.parametrize("entry", bc.cases.catalog(), ids=lambda entry: entry.id)
def test_the_printed_formulas(entry):
    lines, rng, used = LINE.findall(SECTIONS[entry.id]), np.random.default_rng(1), Counter()
    assert len(lines) == SECTIONS[entry.id].count("\n- ")
    assert {"reactions", "moment"} <= {line[1].lower() for line in lines}
    for _ in range(40):
        names = random_parameters(entry, rng)
        loaded = bc.case(entry.id, **names)
        used.update(line for line in lines if check(line, loaded, names))
    assert set(used) == set(lines)
