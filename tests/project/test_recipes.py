"""The recipes give what hand formulas give."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

PAGE = (Path(__file__).parents[2] / "docs/recipes.md").read_text(encoding="utf-8")
FLOOR, SPAN_TABLE = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)


def three_spans(L, w):
    """The moment, and EI times the deflection, at many stations of each span."""
    matrix = [[2 * (L[0] + L[1]), L[1]], [L[1], 2 * (L[1] + L[2])]]
    terms = w * L**3 / 4
    ends = np.r_[0, np.linalg.solve(matrix, -(terms[:-1] + terms[1:])), 0]
    t, a, b = np.linspace(0, 1, 1001)[:, None], ends[:-1], ends[1:]
    moment = a * (1 - t) + b * t + w * L**2 * t * (1 - t) / 2
    bending = (a * (2 - t) + b * (1 + t)) / 6 + w * L**2 * (1 + t - t * t) / 24
    return moment, L**2 * t * (1 - t) * bending


def shares(row, section):
    L, dead = np.array([row.L1, row.L2, row.L3]), row.dead + 9.81 * 7.85 * section.A
    patterns = [row.live * np.array(on) for on in product((0, 1), repeat=3)]
    loads = [np.full(3, 1.4 * dead), *(1.2 * dead + 1.6 * live for live in patterns)]
    moment = max(np.abs(three_spans(L, w)[0]).max() for w in loads)
    sag = max((np.abs(three_spans(L, live)[1]) / (L / 360)).max() for live in patterns)
    return moment / section.Z / 320e3, sag / (210e6 * section.I)


def test_each_floor_beam_gets_the_lightest_section_that_passes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(FLOOR, names := {})
    catalogue, found = names["catalogue"], pd.read_csv("floor.csv", index_col=0)
    assert len(FLOOR.splitlines()) < 40
    assert found.section.count() == 500
    for row in found[::20].itertuples():
        i = catalogue.index.get_loc(row.section)
        assert_allclose(shares(row, catalogue.iloc[i]), [row.stress, row.sag], atol=6e-4)
        assert max(row.stress, row.sag) <= 1 < max(shares(row, catalogue.iloc[i - 1]))


def test_the_span_table():
    exec(SPAN_TABLE, names := {})
    h, w = names["depths"][:, None], names["loads"]
    by_stress = np.sqrt(8 * 10e3 * 0.05 * h**2 / 6 / w)
    by_sag = np.cbrt(384 * 11e6 * 0.05 * h**3 / 12 / (5 * 360 * w))
    assert_allclose(names["found"].x, np.minimum(by_stress, by_sag), 1e-12)
