"""What is refused, and that the error says why and where."""

import numpy as np
import pytest

import beamcore as bc
from beamcore import Beam, Stepped, Tapered
from beamcore.sections import Box, Rectangle, Section, Tee, Tube

W, BAR = bc.Uniform(1), Rectangle(0.1, 0.2)
ONE_MASS = [bc.PointMass(1, 2)]


def sag(EI=1.0, **options):
    return Beam.simple(4, EI, **options).load(W).deflection.max().value


def stress(section, z=None):
    return Beam.simple(4).load(W).bending_stress(section, z).max()


BAD = [
    ("EI must be positive.*reaches 0 at x = 3 ", lambda: sag(Tapered([3, -1]))),
    ("EI must be positive.*x = 4", lambda: sag(Tapered([3, 0]))),
    ("EI must be positive.*x = (4|3.99)", lambda: sag(Tapered([3, 0]) ** 3)),
    ("EI must be positive.*x = (0|[0-9.]+e-)", lambda: sag(Tapered([0, 3]) ** 3)),
    ("EI must be positive.*x = (1|0.99)", lambda: sag(Tapered([-1, 3]) ** 2)),
    ("EI must be positive.*x = (1|0.99)", lambda: sag(Tapered([-1, 3]) ** 4)),
    (r"EI must be positive.*index \[1\]", lambda: sag(Tapered([1, np.array([1, -1])]))),
    ("EI must be positive", lambda: bc.modes(Beam.simple(4, Tapered([1, 0]) ** 3, mass=1), 1)),
    ("EI must be positive", lambda: bc.buckling(Beam.simple(4, Tapered([1, 0]) ** 4, axial=-1))),
    ("kGA must be positive", lambda: sag(kGA=Tapered([1, 0]) ** 3)),
    ("foundation = -1", lambda: sag(foundation=-1)),
    ("foundation must not be negative.*x = 2", lambda: sag(foundation=Tapered([1, -1]))),
    (r"foundation.values\[1\] = -1", lambda: sag(foundation=Stepped([1, -1], [2]))),
    ("foundation = inf", lambda: sag(foundation=np.inf)),
    ("axial = inf", lambda: sag(axial=np.inf)),
    ("mass must not be negative", lambda: sag(mass=Tapered([1, -1]))),
    ("rotary_inertia = -1", lambda: sag(rotary_inertia=-1)),
    ("k_rot = -1", lambda: bc.Hinge(1, -1)),
    ("100,000 cells", lambda: sag(foundation=1e24)),
    ("100,000 cells", lambda: sag(axial=1e14)),
    ("100,000 cells", lambda: sag(Tapered([1, 2]), foundation=1e24)),
    ("100,000 cells", lambda: bc.modes(Beam.simple(4, 1, mass=1, foundation=1e24), 1)),
    ("needs the beam's axial", lambda: bc.buckling(Beam.simple(4, 1))),
    ("EI is needed", lambda: bc.buckling(Beam.simple(4, axial=-1))),
    ("EI is needed", lambda: Beam.simple(4, foundation=1).load(W).moment),
    ("EI is needed", lambda: Beam.simple(4, axial=1).load(W).reactions),
    ("EI is needed", lambda: Beam.simple(6, axial=-600).load(W).moment),
    ("EI is needed", lambda: bc.lane_load(Beam.simple(6, axial=-600), 1).moment),
    ("needs a foundation", lambda: bc.lane_load(Beam.simple(4, 1), 1).foundation_pressure),
    ("EI is needed", lambda: Beam.fixed(4, hinges=[bc.Hinge(1, 2)]).load(W).moment),
    ("count = 0", lambda: bc.buckling(Beam.simple(4, 1, axial=-1), 0)),
    ("needs the beam's mass", lambda: Beam.simple(4, 1).load(bc.SelfWeight(9.81))),
    ("needs a foundation", lambda: Beam.simple(4, 1).load(W).foundation_pressure),
    ("only 1 elastic mode", lambda: bc.modes(Beam.simple(4, 1, mass=0, masses=ONE_MASS), 2)),
    ("only 0 elastic mode", lambda: bc.modes(Beam.simple(4, 1, mass=0), 1)),
    ("degree 12 at most, not 13", lambda: Tapered([1, 2]) ** 6 * Tapered([1, 3]) ** 7),
    ("power of a profile", lambda: Tapered([1, 2]) ** 0.5),
    ("power of a profile", lambda: Tapered([1, 2]) ** -1),
    ("divisor", lambda: Tapered([1, 2]) / 0),
    ("at least two values", lambda: Tapered([1])),
    ("need 2 positions, not 1", lambda: Tapered([1, 2], [1])),
    ("Tapered without at", lambda: sag(Tapered([1, 2, 3]))),
    ("4 values for 2 spans", lambda: Beam.continuous([1, 1], Tapered([1, 2, 3, 4]))),
    (r"EI.at\[1\]", lambda: sag(Tapered([1, 2], [1, 5]))),
    (r"EI.at\[1\]", lambda: sag(Tapered([1, 2], [3, 2]))),
    ("EI is given twice", lambda: sag(section=BAR, E=1)),
    ("mass is given twice", lambda: sag(section=BAR, density=1, mass=1)),
    ("kGA is given twice", lambda: sag(section=BAR, G=1, kGA=1)),
    ("rotary_inertia is given twice", lambda: sag(section=BAR, G=1, density=1, rotary_inertia=1)),
    ("E needs a section", lambda: Beam.simple(4, E=1)),
    ("a section is needed", lambda: stress(None)),
    ("Tee's dimensions", lambda: Tee(1, Tapered([1, 2]), 0.1, 0.1)),
    ("dimension of a section.*x = 2", lambda: stress(Rectangle(1, Tapered([1, -1])))),
    ("dimension of a section", lambda: sag(Rectangle(1, Tapered([-1, -2])).I ** 2)),
    ("walls.*x = 2", lambda: stress(Tube(Tapered([3, 1]), 2))),
    ("walls", lambda: sag(Box(1, Tapered([1, 0.1]), 0.1).I)),
    ("outer fibres", lambda: stress(Rectangle(1, Tapered([2, 1])), z=0.8)),
    ("either Z, or c_top", lambda: Section(A=1, I=1)),
    ("either Z, or c_top", lambda: Section(A=1, I=1, Z=1, c_top=1)),
    ("Z = 0", lambda: Section(A=1, I=1, Z=0)),
]


@pytest.mark.parametrize(("words", "call"), BAD)
def test_bad_input(words, call):
    with pytest.raises(bc.BeamError, match=words):
        call()


def test_nothing_is_divided_by_a_profile():
    for numerator in (1, np.ones(2), Tapered([1, 2])):
        with pytest.raises(TypeError, match="divided by a profile"):
            numerator / Tapered([1, 2])


@pytest.mark.parametrize(("overload", "factor"), [(1, "1,"), (1.25, "0.8,"), (5, "0.2,")])
def test_a_buckled_beam_gives_its_factor(overload, factor):
    beam = Beam.simple(np.pi, 1, axial=-overload, mass=1)
    for use in (beam.load, lambda: bc.modes(beam, 1), lambda: bc.influence_line(beam, "moment", 1)):
        with pytest.raises(bc.UnstableBeamError, match=f"buckling factor is {factor}"):
            use()


def test_compression_beyond_kga_has_buckled():
    with pytest.raises(bc.UnstableBeamError, match=r"factor is 0\.25,"):
        Beam.simple(np.pi, 1, kGA=1, axial=-2).load()


@pytest.mark.parametrize(
    "options",
    [
        {"supports": [bc.Pinned(0)], "axial": 1e3},
        {"supports": [], "foundation": 0},
        {"supports": [], "foundation": np.array([1.0, 0.0])},
        {"supports": [], "foundation": Stepped([1, 0], [2]), "hinges": [2]},
        {"supports": [bc.Fixed(0)], "hinges": [bc.Hinge(2, np.array([1.0, 0.0]))]},
    ],
)
def test_a_mechanism_stays_one(options):
    with pytest.raises(bc.UnstableBeamError, match="mechanism"):
        Beam(4, 1, **options).load(W).moment.max()


@pytest.mark.parametrize(
    ("build", "good", "bad"),
    [
        (lambda v: {"EI": Tapered([1, v]) ** 3}, 2, 0),
        (lambda v: {"EI": Tapered([1, v]) ** 3}, 2, -1),
        (lambda v: {"EI": Tapered([1, 2], [1, v])}, 2, 9),
        (lambda v: {"EI": 1, "foundation": v}, 2, -1),
        (lambda v: {"EI": 1, "foundation": v}, 2, 1e30),
        (lambda v: {"EI": 1, "axial": v}, -0.1, -9),
        (lambda v: {"EI": 1, "kGA": Tapered([1, 2]), "axial": v}, -0.1, -9),
    ],
)
def test_a_bad_or_nan_sample_spoils_no_other(build, good, bad):
    def results(v):
        beam = Beam.simple(4, mass=1, **build(v))
        m = bc.modes(beam, 2)
        return np.array([beam.load(W).moment.max().value, m.omega[..., 1], m.mode_shape(1)[..., 0]])

    want = results(good)
    with bc.config(invalid="nan"):
        got = results(np.array([good, bad, np.nan, good] * 5))
    assert np.isnan(got[:, 1::4]).all()
    assert np.isnan(got[:, 2::4]).all()
    np.testing.assert_allclose(got[:, ::4].T, [want] * 5, rtol=1e-12)
