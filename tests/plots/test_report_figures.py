"""Units, peaks and the sketch, as a calculation report needs them."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pint
import pytest
from reference.figures import words

import beamcore as bc
from beamcore import sections

pytestmark = pytest.mark.filterwarnings("error")
u = pint.get_application_registry()
KIPS = bc.case(7, P=12 * u.kip, L=20 * u.ft, EI=29_000 * u.ksi * 100 * u("in**4"))


def sketch_of(thing, **options):
    first = bc.plot(thing, **options).axes[0]
    return (*first.child_axes, first)[0]


def test_quantities_are_shown_in_the_units_given():
    sketch, shear, moment, deflection = bc.plot(KIPS, units={"deflection": "in"}).axes
    assert {"12 kip", "6 kip", "20 ft", "10 ft", "EI = 20,140 kip·ft²"} == set(words(sketch))
    assert words(moment) == ["60 kip·ft at x = 10 ft"]
    assert words(deflection) == ["1.192 in at x = 10 ft"]
    assert (shear.get_ylabel(), deflection.get_xlabel()) == ("shear (kip)", "x (ft)")
    assert moment.lines[0].get_xydata().max(axis=0) == pytest.approx([20, 60])


def test_units_convert_quantities_and_only_label_bare_numbers():
    assert words(bc.plot(KIPS.moment, units="kN-m").axes[0]) == ["81.35 kN·m at x = 3.048 m"]
    bare = bc.case(7, P=12, L=20).moment
    assert words(bc.plot(bare, units="N-mm").axes[0]) == ["60 N·mm at x = 10 mm"]


def test_the_units_of_other_diagrams():
    stress = KIPS.bending_stress(sections.Rectangle(6 * u.inch, 12 * u.inch))
    assert words(bc.plot(stress, units={"stress": "ksi"}).axes[0]) == ["5 ksi at x = 10 ft"]
    line = bc.influence_line(KIPS.beam, "moment", 10 * u.ft)
    assert words(bc.plot(line, units="kip-in").axes[0]) == ["60 kip·in/kip at x = 120 in"]
    floating = bc.Beam(4, 1, supports=[], foundation=5).load(bc.Uniform(3))
    assert words(bc.plot(floating.foundation_pressure, units="kN-m").axes[0]) == [
        "3 kN/m at x = 0 m"
    ]


def test_each_spans_peaks_are_labelled():
    """The handbook's coefficients for four equal spans, times w L² = 2,800."""
    moment = bc.Beam.continuous([10] * 4).load(bc.Uniform(28)).moment
    values = sorted(float(text.split()[0]) for text in words(bc.plot(moment).axes[0]))
    assert values == [-300, -300, -200, 101.8, 101.8, 216.1, 216.1]


def test_a_trivial_peak_is_not():
    beam = bc.Beam.overhang(10, 0.01)
    assert words(bc.plot(beam.load(bc.Uniform(8)).moment).axes[0]) == ["100 at x = 5"]
    assert not words(bc.plot(beam.load().moment).axes[0])


def test_the_moment_on_the_tension_side():
    for thing in (KIPS, bc.envelope([KIPS])):
        _, shear, moment, _ = bc.plot(thing, tension_side=True).axes
        assert (shear.yaxis_inverted(), moment.yaxis_inverted()) == (False, True)
        assert words(moment) == ["60 kip·ft at x = 10 ft"]


def test_the_sketch_names_what_holds_and_loads_the_beam():
    beam = bc.Beam(
        20,
        bc.Stepped([6e4, 3e4], [9]),
        supports=[bc.Fixed(0), bc.Spring(7, 5e3), bc.Pinned(17, k_rot=1e4)],
        hinges=[bc.Hinge(12, 2e3)],
        mass=0.08,
        masses=[bc.PointMass(2, 20)],
        foundation=bc.Stepped([0, 400], [15]),
        axial=-30,
    )
    r = beam.load(bc.Uniform(4, 0, 7), bc.Uniform(6, 0, 7), bc.Couple(9, 10), bc.Settlement(0.1, 0))
    shown = "\n".join(words(sketch_of(r, units="kN-m")))
    for text in (
        "k = 5,000 kN/m",
        "k_rot = 10,000 kN·m/rad",
        "k_rot = 2,000 kN·m/rad",
        "m = 2 t",
        "w = 10 kN/m",
        "M = 9 kN·m",
        "settles 0.1 m",
        "7 m\n10 m\n3 m",
        "EI = 30,000 to 60,000 kN·m²",
        "foundation = 0 to 400 kN/m²",
        "axial = -30 kN",
    ):
        assert text in shown


def test_a_taper_is_drawn_with_its_weight():
    section = sections.Rectangle(1, bc.Tapered([2, 1]))
    sketch = sketch_of(
        bc.Beam.cantilever(4, section=section, E=1, density=3).load(bc.SelfWeight(1))
    )
    assert {"w = 6", "w = 3", "18\n↺ 32"} <= set(words(sketch))
    x, y = sketch.collections[0].get_paths()[0].vertices.T
    assert np.ptp(y[x == 0]) == pytest.approx(2 * np.ptp(y[x == 4]))


def test_an_envelope_shows_its_reactions_bounds():
    wheel = bc.moving_load(bc.Beam.overhang(10, 2), bc.Vehicle([100], []))
    assert {"-20 to 100 kN", "0 to 120 kN"} <= set(words(sketch_of(wheel, units="kN-m")))


BEAM = bc.Beam.continuous([3, 5], 1, mass=1, axial=-0.01)
PLAIN = bc.Beam.continuous([3, 5])


@pytest.mark.parametrize(
    "make",
    [
        lambda: bc.influence_line(PLAIN, "reaction", support=1),
        lambda: bc.lane_load(PLAIN, 1).shear,
        lambda: bc.modes(BEAM, 10),
        lambda: bc.buckling(BEAM, 2),
    ],
)
def test_the_sketch_stands_above(make):
    figure = bc.plot(make())
    (curve,) = figure.axes
    (sketch,) = curve.child_axes
    assert figure.gca() is curve
    assert curve.get_position().y1 < sketch.get_position().y0 < sketch.get_position().y1 < 1
    assert sketch.get_xlim() == curve.get_xlim()
    assert {"3", "5"} <= set(words(sketch))
    _, own = plt.subplots()
    bc.plot(make(), own)
    assert len(own.lines) == len(curve.lines)


def test_buckled_shapes():
    ax = bc.plot(bc.buckling(bc.Beam.simple(np.pi, 6, axial=-2), 2)).axes[0]
    assert [text.get_text() for text in ax.get_yticklabels()] == [
        "mode 1\nfactor 3",
        "mode 2\nfactor 12",
    ]
    x, y = ax.lines[2].get_data()
    assert y / y.max() == pytest.approx(np.sin(x), abs=1e-4)


def test_a_sections_dimensions():
    ax = bc.plot(sections.IShape(*[150, 300, 10, 6] * u.mm)).axes[0]
    assert words(ax) == ["b = 150 mm", "h = 300 mm", "t_flange = 10 mm", "t_web = 6 mm"]
    assert "A = 4,680 mm²" in ax.get_title()


def test_a_users_text_stays_text():
    name = r"$1.2D + \nothing$"
    figure = bc.plot(bc.envelope({name: KIPS}).moment.governing(5 * u.ft, "max"))
    assert figure.axes[0].get_title() == name
    pickle.loads(pickle.dumps(figure)).canvas.draw()


def test_a_very_long_beam_keeps_its_extremes():
    r = bc.Beam.continuous([1] * 1000).load(*[bc.Point(8, x + 0.5) for x in range(1000)])
    assert {"1.366 at x = 0.5", "-1.268 at x = 1"} <= set(words(bc.plot(r).axes[2]))
