"""Sections against numerical integration of their widths, and the stresses that they give."""

import numpy as np
import pytest
from reference.compare import assert_within
from scipy.integrate import quad

import beamcore as bc
from beamcore import sections


def chord(diameter, y):
    return 2 * np.sqrt(max(diameter**2 / 4 - y**2, 0))


# A section, its depth, the depths at which its outline has corners, and its width at a depth.
SHAPES = [
    (sections.Rectangle(2, 3), 3, [], lambda d: 2),
    (sections.Circle(3), 3, [], lambda d: chord(3, d - 1.5)),
    (sections.Tube(3, 2), 3, [0.5, 2.5], lambda d: chord(3, d - 1.5) - chord(2, d - 1.5)),
    (sections.Box(2, 3, 0.25), 3, [0.25, 2.75], lambda d: 0.5 if 0.25 <= d <= 2.75 else 2),
    (sections.IShape(2, 3, 0.4, 0.1), 3, [0.4, 2.6], lambda d: 0.1 if 0.4 <= d <= 2.6 else 2),
    (sections.Channel(1, 3, 0.4, 0.2), 3, [0.4, 2.6], lambda d: 0.2 if 0.4 <= d <= 2.6 else 1),
    (sections.Tee(2, 3, 0.2, 0.3), 3, [0.2], lambda d: 0.3 if d >= 0.2 else 2),
    (sections.Tee(9, 3, 1.0, 0.1), 3, [1.0], lambda d: 0.1 if d >= 1.0 else 9),
    (sections.Tee(1, 3, 2.6, 0.5), 3, [2.6], lambda d: 0.5 if d >= 2.6 else 1),
]
LOADED = bc.case(8, P=8, a=1, L=4, EI=5)  # V = 6 then -2; M = 6 under the load


@pytest.mark.parametrize(("section", "depth", "corners", "width"), SHAPES)
def test_shape(section, depth, corners, width):
    def moment(power, about, start=0):
        inside = [corner for corner in corners if corner > start]
        return quad(
            lambda d: width(d) * (d - about) ** power, start, depth, points=inside, epsabs=1e-12
        )[0]

    area = moment(0, 0)
    top = moment(1, 0) / area
    I, far = moment(2, top), max(top, depth - top)
    got = section.A, section.c_top, section.c_bottom, section.I, section.Z
    np.testing.assert_allclose(got, (area, top, depth - top, I, I / far), rtol=1e-9)
    depths = np.array([0.01, 0.3, 0.7, 1.9, 2.7, 2.99, top, *corners])
    Q, t = np.array([(moment(1, top, d), width(d)) for d in depths]).T
    assert_within(section.Q(depths - top), Q, 1e-8)
    assert_within(section.width(depths - section.c_top), t, 1e-6)
    assert_within(LOADED.shear_stress(section, depths - section.c_top)(0), 6 * Q / (I * t), 1e-6)
    assert_within(LOADED.shear_stress(section).absmax().value, (6 * Q / (I * t)).max(), 1e-8)
    assert LOADED.shear_stress(section, "top")(0) == LOADED.shear_stress(section, "bottom")(0) == 0
    assert_within(LOADED.bending_stress(section).max().value, 6 * far / I, 1e-9)
    assert_within(LOADED.bending_stress(section, "top").min().value, -6 * top / I, 1e-9)
    assert_within(LOADED.strain(section, "bottom")(1), 6 / 5 * (depth - top), 1e-9)
    assert 0 < section.shear_coefficient < 1


@pytest.mark.parametrize(
    ("section", "ratio"),
    [
        (sections.Rectangle(2, 3), 3 / 2),
        (sections.Circle(2), 4 / 3),
        (sections.Tube(1, 1 - 1e-7), 2),
    ],
)
def test_peak_shear_stress_over_the_mean(section, ratio):
    assert_within(LOADED.shear_stress(section).max().value * section.A / 6, ratio, 1e-13)


def test_a_stepped_section_peaks_at_its_step():
    steps = bc.Stepped([sections.Rectangle(6, 2), sections.Rectangle(6, [1.0, 2.0])], at=[1])
    r = bc.Beam.cantilever(4).load(bc.Point(1, 4))
    value, x = r.bending_stress(steps).max()
    assert_within(value, [3 / 1, 4 / 4], 1e-14)
    assert x.tolist() == [1, 0]
    assert_within(r.bending_stress(steps, "top")(1, "left"), 3 / 4, 1e-14)


def test_one_section_for_each_span():
    beam = bc.Beam.continuous([4, 4], bc.Stepped([8, 1]))
    steps = bc.Stepped([sections.Rectangle(6, 2), sections.Rectangle(6, 1)])
    stress = beam.load(bc.Uniform(1)).bending_stress(steps)
    assert_within([stress(4, "left"), stress(4)], [2 / 4, 2 / 1], 1e-14)


def test_the_magnitude_of_the_stress_is_a_diagram_too():
    stress = bc.case(15, w=12, L=1).bending_stress(sections.Rectangle(6, 1))
    x = np.linspace(0, 1, 41)
    want = np.abs(6 * x - 1 - 6 * x * x)
    assert_within(stress(x), want, 1e-14)
    assert_within(stress.to_ppoly()(x), want, 1e-14)
    assert_within(stress.min(), (0, (1 - 3**-0.5) / 2), 1e-14)
    assert_within(stress.min(0.4, 0.7), (0.26, 0.7), 1e-14)
    assert stress.zeros().size == 0


def test_strain_includes_imposed_curvature_and_stress_does_not():
    r, section = bc.Beam.simple(4, 1).load(bc.Curvature(0.01)), sections.Rectangle(1, 2)
    assert_within(r.strain(section, "top")(1), -0.01, 1e-15)
    assert r.bending_stress(section).max().value == 0


def test_a_catalogue_section_says_what_it_lacks():
    bare = sections.Section(A=2, I=3, c_top=1, c_bottom=2)
    assert_within(LOADED.bending_stress(bare).max().value, 6 * 2 / 3, 1e-15)
    full = sections.Section(A=2, I=3, c_top=1, Q_max=4, t_web=0.5)
    assert_within(LOADED.shear_stress(full)(0), 6 * 4 / 1.5, 1e-15)
    for words, ask in [
        ("Q_max and t_web", lambda: LOADED.shear_stress(bare)),
        ("shear_coefficient", lambda: bare.shear_coefficient),
        ("only at z = 0", lambda: full.Q(0.5)),
    ]:
        with pytest.raises(bc.BeamError, match=words):
            ask()


@pytest.mark.parametrize(
    ("words", "ask"),
    [
        ("h = -1", lambda: sections.Rectangle(1, -1)),
        ("d_inner", lambda: sections.Tube(1, 1)),
        (r"d_inner\[1\]", lambda: sections.Tube(1, [0.5, 2]).I),
        (r"2 \* t", lambda: sections.Box(1, 3, 0.6)),
        ("t_flange", lambda: sections.IShape(1, 2, 1.1, 0.1)),
        ("t_web", lambda: sections.Tee(1, 2, 0.1, 1.1)),
        ("I = 0", lambda: sections.Section(A=1, I=0, c_top=1)),
        ("z = 2", lambda: LOADED.bending_stress(sections.Circle(3), 2)),
        ("'top'", lambda: LOADED.strain(sections.Circle(3), "middle")),
    ],
)
def test_impossible_dimensions(words, ask):
    with pytest.raises(bc.BeamError, match=words):
        ask()


def test_a_section_for_each_span_may_count_a_span_of_no_width_or_not():
    thin, thick = sections.Rectangle(6, 1), sections.Rectangle(6, 2)  # Z = 1 and 4
    r = bc.Beam.continuous([0, 4, 2], ends=("free", "free")).load(bc.Point(3, at=6))
    for values in ([thin, thick], [thick, thin, thick]):
        assert_within(r.bending_stress(bc.Stepped(values))([2, 5]), [3, 3 / 4], 1e-14)
        mirrored = r.mirror().bending_stress(bc.Stepped(values[::-1]))
        assert_within(mirrored([4, 1]), [3, 3 / 4], 1e-14)

    def stress(last):
        beam = bc.Beam(np.array([4.0, 8.0]), supports=[bc.Pinned(0), bc.Pinned(last)])
        return beam.load(bc.Uniform(2)).bending_stress(bc.Stepped([thick])).max().value

    assert_within(stress(np.array([4.0, 8.0])), [1, 4], 1e-14)
    with pytest.raises(bc.BeamError, match="no value for the overhang"):
        stress(np.array([4.0, 7.0]))


def test_a_catalogue_section_shows_all_that_it_was_given():
    section = sections.Section(A=1, I=2, c_top=3, shear_coefficient=0.5)
    assert repr(section) == "Section(A=1.0, I=2.0, c_top=3.0, c_bottom=3.0, shear_coefficient=0.5)"
