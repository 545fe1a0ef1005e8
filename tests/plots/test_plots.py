"""What the pictures hold."""

import matplotlib.pyplot as plt
import numpy as np
import pint
import pytest
from hypothesis import given, settings
from matplotlib.text import Annotation
from reference.figures import words
from reference.random_beams import loaded_beams

import beamcore as bc
from beamcore import sections

BEAM = bc.Beam.continuous([6, 8], 6e7, mass=80)
RESPONSE = BEAM.load(bc.Uniform(1e4), bc.Point(5e4, 2))
ENVELOPE = RESPONSE + bc.moving_load(BEAM, bc.vehicles.hs20("N-m"))


def test_a_response():
    sketch, shear, moment, deflection = bc.plot(bc.case(8, P=12, a=1, L=4, EI=1)).axes
    assert words(sketch) == ["12", "9", "3", "1", "3", "4", "EI = 1"]
    assert words(moment) == ["9 at x = 1"]
    assert [ax.yaxis_inverted() for ax in (shear, moment, deflection)] == [False, False, True]
    assert len({ax.get_xlim() for ax in (sketch, shear, moment, deflection)}) == 1
    x, y = shear.lines[0].get_data()
    assert y[x == 1] == pytest.approx([9, -3])


@settings(max_examples=6)
@given(loaded_beams)
def test_labels_do_not_cover_each_other(spec):
    for ax in bc.plot(spec.response()).axes:
        shown = [t for t in ax.texts if isinstance(t, Annotation) and t.get_text() in words(ax)]
        boxes = [text.get_window_extent().padded(-1) for text in shown if text.get_visible()]
        assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_an_envelope_is_a_band_between_its_bounds():
    (ax,) = bc.plot(ENVELOPE.moment).axes
    low, high = (line.get_ydata() for line in ax.lines[:2])
    want = ENVELOPE.moment.min().value, ENVELOPE.moment.max().value
    assert (low.min(), high.max()) == pytest.approx(want)
    assert len(bc.plot(ENVELOPE).axes) == 4


def test_modes_are_labelled_with_their_frequencies():
    (ax,) = bc.plot(bc.modes(bc.Beam.simple(1, 4 / np.pi**2, mass=1), 2)).axes
    assert [text.get_text() for text in ax.get_yticklabels()] == ["mode 1\n1 Hz", "mode 2\n4 Hz"]


@pytest.mark.parametrize(
    "section",
    [
        sections.Rectangle(1, 2),
        sections.Circle(1),
        sections.Tube(2, 1),
        sections.Box(1, 2, 0.1),
        sections.IShape(1, 2, 0.2, 0.1),
        sections.Channel(1, 2, 0.2, 0.1),
        sections.Tee(1, 2, 0.2, 0.1),
    ],
    ids=repr,
)
def test_a_sections_outline_encloses_its_area(section):
    loops = bc.plot(section).axes[0].patches[0].get_path().to_polygons()
    area = sum(x[:-1] @ z[1:] - x[1:] @ z[:-1] for x, z in map(np.transpose, loops)) / 2
    assert abs(area) == pytest.approx(section.A, rel=1e-3)


@pytest.mark.parametrize("count", [1, 3, 4])
def test_the_callers_axes_are_used(count):
    figure, axes = plt.subplots(count)
    assert bc.plot(RESPONSE, axes) is figure
    assert plt.get_fignums() == [figure.number]
    assert (axes.child_axes if count == 1 else axes)[-1].get_ylabel() == "deflection"


def test_other_things():
    u = pint.get_application_registry()
    forces = bc.plot(bc.case(1, w=2 * u("kN/m"), L=6 * u.m)).axes
    assert [ax.get_ylabel() for ax in forces[1:]] == ["shear (kN)", "moment (kN·m)"]
    assert "unit load" in bc.plot(bc.influence_line(BEAM, "shear", 2)).axes[0].get_xlabel()
    assert bc.plot(BEAM).axes[0].lines
    assert "I = 2" in bc.plot(sections.Section(A=1, I=2, c_top=3)).axes[0].get_title()


def test_what_cannot_be_drawn():
    with pytest.raises(bc.BeamError, match=r"thing\[0, 0\]"):
        bc.plot(RESPONSE * np.ones((2, 2)))
    with pytest.raises(bc.BeamError, match="NaN"):
        bc.plot(RESPONSE * np.nan)
    with pytest.raises(bc.BeamError, match="4 panels"):
        bc.plot(RESPONSE, plt.subplots(2)[1])
    with pytest.raises(TypeError):
        bc.plot([1, 2])
    with pytest.raises(bc.BeamError, match="varies along the beam"):
        bc.plot(sections.Rectangle(1, bc.Tapered([1, 2])))
    with pytest.raises(bc.BeamError, match="nothing is compressed"):
        bc.plot(bc.buckling(bc.Beam.simple(1, 1, axial=1)))
    with pytest.raises(bc.BeamError, match="one of 'kN-m'"):
        bc.plot(RESPONSE, units="metric")
