"""Every snippet, docstring example and example program runs."""

import doctest
import importlib
import pkgutil
import re
import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import beamcore as bc

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [found.name for found in pkgutil.walk_packages(bc.__path__, "beamcore.")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    """A page's blocks share one namespace; those with prompts must print what they show."""
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for kind, code in re.findall(r"```(python|pycon)\n(.*?)```", text, re.DOTALL):
        if kind == "python":
            exec(code, names)
            continue
        examples = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
        assert not doctest.DocTestRunner().run(examples, clear_globs=False).failed
        names = examples.globs
    plt.close("all")
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link


def test_docstrings():
    modules = [importlib.import_module(name) for name in MODULES if "._kernels" not in name]
    results = [doctest.testmod(module) for module in [bc, *modules]]
    assert sum(result.attempted for result in results) >= 15
    assert not any(result.failed for result in results)


def test_the_catalogue_page_is_current():
    page = runpy.run_path(str(ROOT / "scripts/write_docs.py"))["catalogue_page"]()
    assert (ROOT / "docs/cases.md").read_text(encoding="utf-8") == page


def test_the_floor_study(capsys):
    runpy.run_path(str(ROOT / "examples/floor_beams.py"), run_name="__main__")
    output = capsys.readouterr().out
    assert int(output.split()[0].replace(",", "")) >= 1_000_000
    shares = [int(share) for share in re.findall(r"(\d+)%", output)]
    assert 90 <= max(shares) <= 100


def test_the_bridge_study(capsys):
    """Long spans hog most under the pair of trucks, which are tried here in steps."""
    path = ROOT / "examples/bridges.py"
    example = runpy.run_path(str(path), run_name="__main__")
    assert int(capsys.readouterr().out.split()[0].replace(",", "")) > 3000
    assert len(path.read_text().splitlines()) < 50
    beam, at = bc.Beam.continuous([150, 180, 150]), np.arange(0, 452, 0.25)
    heading_right, heading_left = (
        -beam.load(*map(bc.Point, axles, (at, at + 14, at + 28))).moment(150)
        for axles in ((32, 32, 8), (8, 32, 32))
    )
    trucks = max(one[at < 130].max() + one[at > 130].max() for one in (heading_right, heading_left))
    lane = -beam.load(bc.Uniform(0.64, 0, 330)).moment(150)
    _, hogging, _ = example["live_load_effects"](150, 180)
    assert hogging == pytest.approx(0.9 * (1.33 * trucks + lane), rel=1e-5)


def test_the_stepped_beam_meets_its_limits_with_one_binding(capsys):
    example = runpy.run_path(str(ROOT / "examples/stepped_beam.py"), run_name="__main__")
    assert "success" in capsys.readouterr().out
    depths, arms = example["optimise"]([]).x / 10, 2.0 - np.linspace(0, 2, 21)
    stress = 10e3 * arms[:-1] / (0.04 * depths**2 / 6)
    sag = np.sum(10e3 * -np.diff(arms**3) / 3 / (210e9 * 0.04 * depths**3 / 12))
    assert len(depths) == 20
    assert max(stress.max() / 160e6, sag / 0.016) == pytest.approx(1, abs=1e-6)


def test_nothing_says_to_install_beamcore_by_name():
    """It is on no index, so pip would fetch someone else's package."""
    for path in (*PAGES, ROOT / "Makefile", *(ROOT / "src").rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        assert not re.search(r"(pip install|\$\(PIP\))[^\n]*[ \"']beamcore\b", text), path
