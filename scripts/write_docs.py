"""Writes docs/cases.md and the manual's pictures from the code. Run it with `make docs`."""

import inspect
from itertools import pairwise
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import beamcore as bc
from beamcore._plots.labels import label, place_labels
from beamcore._plots.sketch import Sketch, draw_chain
from beamcore._plots.style import GREY
from beamcore._reports.text import short
from beamcore._reports.units import Given, Units

DOCS = Path(__file__).resolve().parent.parent / "docs"
# All different, so that a number in a sketch can be replaced by its name.
VALUES = {"L": 10, "a": 2.6, "b": 3.9, "c": 3.5, "P": 11, "P1": 12, "P2": 13, "W": 14}
VALUES |= {"w": 15, "w0": 16, "w1": 17, "w2": 9, "M": 19, "M1": 21, "M2": 22}
INTRODUCTION = """# The handbook cases

`bc.case(id, **params)` builds a case, and so does its function in `bc.cases`. The ids "aisc-1" to
"aisc-45" are those of AISC Table 3-23, and may be given as bare integers. "deflection-1" to
"deflection-10" are the usual table of beam deflections.

Parameters are keywords, and may be arrays. Where lengths add up to L, leave out any one of them.
`EI` is needed only for slopes and deflections.

The formulas are for positive loads and a constant `EI`, with the library's [signs](conventions.md)
and the [misprints](misprints.md) corrected. The reactions are R1, R2 and so on from the left. Where
a peak is reached twice, x is the leftmost place. A peak that has no short closed form is left out:
`r.deflection.max()` finds it all the same.

The copies consulted had no figures. Compare a marked case's sketch with your edition:

| Mark | Meaning |
|---|---|
| † | its geometry was deduced from its printed formulas |
| ‡ | the copy lacked its formulas too, so it was derived afresh |

This page is generated from the code by `make docs`, and the tests check every formula on it.
"""
DERIVED_AFRESH = {f"aisc-{n}" for n in (15, 16, 17, 32, 33, *range(37, 43))}


def catalogue_page() -> str:
    """The text of docs/cases.md."""
    parts = [INTRODUCTION]
    for entry in bc.cases.catalog():
        text, results = inspect.getdoc(getattr(bc.cases, entry.name)).split("\n\n")[1:3]
        mark = "‡" if entry.id in DERIVED_AFRESH else "†"
        parts.append(
            f"## {entry.id}. {entry.title}\n\n![{entry.title}](images/cases/{entry.id}.png)\n\n"
            f"`bc.cases.{entry.name}({', '.join(entry.parameters)})`\n\n{text} {mark}\n\n"
            + "".join(f"- {line}\n" for line in results.splitlines())
        )
    return "\n".join(parts)


def draw_case(entry, path: Path) -> None:
    """A sketch with the parameters' names on it."""
    function = getattr(bc.cases, entry.name)
    values = {name: VALUES[name] for name in entry.parameters if name != "EI"}
    if "b" in inspect.unwrap(function).__kwdefaults__:  # then it is what is left of the span
        values["b"] = values["L"] - values["a"] - values.get("c", 0) * (entry.id != "aisc-28")
    shown = function(**values)
    moves = isinstance(shown, bc.Envelope)
    response = shown.moment.governing(4.0, "max") if moves else shown
    figure, ax = plt.subplots(figsize=(4.2, 1.25))
    figure.subplots_adjust(0.02, 0, 0.98, 1)
    lines = Sketch(response.beam, Units(None, Given()), response.loads).draw_loaded_beam(ax)
    ax.set_ylim(-44, 50)
    names = {short(value): name for name, value in values.items()}
    names[short(2 * VALUES["W"] / VALUES["L"])] = "2W/L"
    for text in ax.texts:
        text.wordings = [names.get(text.get_text().split(" = ")[-1], "")]
        text.set_text(text.wordings[0])
    edges = np.unique(response.shear.sample(2)[0])
    for start, end in pairwise(edges):
        for name in set("abc") & set(values):
            if np.isclose(end - start, values[name]):
                draw_chain(ax, [start, end], [name], -26)
    for i in range(int(response.beam.length / values["L"])):
        draw_chain(ax, np.array([i, i + 1]) * values["L"], ["L"], -39)
    if moves:
        label(ax, "← moving →", 8.5, 6, True, GREY)
    place_labels(ax, lines)
    figure.savefig(path, dpi=90, metadata={"Software": None})
    plt.close(figure)


def draw_pictures() -> None:
    """Those of the README and the other pages."""
    beam = bc.Beam.continuous([6, 8, 5], EI=6e4, mass=0.0785)
    bridge = bc.Beam.continuous([30, 40, 30], EI=1e7)
    truck = bc.moving_load(bridge, bc.vehicles.hl93_truck("kN-m"))
    depth = 1.0 + 0.8 * bc.Tapered([0, 1, 0], at=[20, 30, 40]) ** 2
    section = bc.sections.Rectangle(1.2, depth)
    girder = bc.Beam.continuous([30, 30], section=section, E=35e6, density=2.5, axial=-5000)
    things = {
        "haunches": girder.load(bc.SelfWeight(9.81), bc.Point(300, at=12)),
        "response": 1.2 * beam.load(bc.Uniform(10)) + 1.6 * beam.load(bc.Point(50, at=2.3)),
        "envelope": bridge.load(bc.Uniform(20)) + 1.33 * truck + bc.lane_load(bridge, 9.3),
        "modes": bc.modes(beam, 3),
    }
    for name, thing in things.items():
        figure = bc.plot(thing, units="kN-m", tension_side=name == "haunches")
        figure.savefig(DOCS / f"images/{name}.png", dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    (DOCS / "images/cases").mkdir(parents=True, exist_ok=True)
    (DOCS / "cases.md").write_text(catalogue_page(), encoding="utf-8")
    for case in bc.cases.catalog():
        draw_case(case, DOCS / f"images/cases/{case.id}.png")
    draw_pictures()
