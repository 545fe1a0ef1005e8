"""Members with the rest of the library: batches, derivatives, influence lines, units, stresses."""

import pickle

import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from reference.compare import DIAGRAMS, assert_within

import beamcore as bc
from beamcore import Beam, Stepped, Tapered
from beamcore.sections import Box, Channel, Circle, IShape, Rectangle, Section, Tube

U = pint.UnitRegistry()
X = np.linspace(0, 8, 17)
NUMBERS = {
    **{"L": 8.0, "h": 2.0, "knee": 3.0, "k": 0.7, "edge": 5.5, "N": -0.05, "kGA": 30.0},
    **{
        "pin": 5.0,
        "hinge": 6.5,
        "k_rot": 2.0,
        "mass": 1.5,
        "J": 0.02,
        "m": 2.0,
        "a": 2.2,
        "w": 3.0,
    },
}


def member(**changes):
    """One with every feature."""
    n = NUMBERS | changes
    beam = Beam(
        n["L"],
        Tapered([n["h"], 1], [0, n["knee"]]) ** 3,
        supports=[bc.Fixed(0), bc.Pinned(n["pin"])],
        hinges=[bc.Hinge(n["hinge"], n["k_rot"])],
        kGA=n["kGA"] * Tapered([2, 1]),
        foundation=Stepped([0, n["k"]], [n["edge"]]),
        axial=Tapered([2, 1]) * n["N"],
        mass=Tapered([n["mass"], 1]),
        rotary_inertia=n["J"],
        masses=[bc.PointMass(n["m"], 7.2, 0.1)],
    )
    shaped = bc.Uniform(Tapered([n["w"], 1]) ** 2, 1, 7), bc.Curvature(Tapered([0.1, -0.2]))
    return beam.load(bc.Point(4, n["a"]), bc.Settlement(0.1, 1), bc.SelfWeight(2), *shaped)


def results(**changes):
    r = member(**changes)
    modes, buckling = bc.modes(r.beam, 3), bc.buckling(r.beam, 2)
    found = [getattr(r, name)(4.1) for name in DIAGRAMS]
    found += [*r.deflection.max(), *r.moment.max(), r.foundation_pressure.absmax().value]
    found += [r.reactions[1], r.reaction_moments[0], r.moment.zeros()[..., 0]]
    return np.array(np.broadcast_arrays(*found, *modes.omega.T, *buckling.factor.T))


def test_each_beam_of_a_batch_is_solved_as_if_alone():
    rng = np.random.default_rng(1)
    batch = {name: value * rng.uniform(0.8, 1.08, 21) for name, value in NUMBERS.items()}
    batch |= {
        "L": 8 + rng.random(21),
        "k": 10 ** rng.uniform(-2, 4, 21),
        "h": rng.uniform(1, 9, 21),
    }
    together, r = results(**batch), member(**batch)
    shapes = [f(r.beam, 3).mode_shape(X[:, None]) for f in (bc.modes, bc.buckling)]
    for i in range(21):
        alone = {name: values[i] for name, values in batch.items()}
        assert_allclose(together[:, i], results(**alone), rtol=1e-10)
        assert_within(r[i].moment(X), member(**alone).moment(X), 1e-12)
        for f, shape in zip((bc.modes, bc.buckling), shapes, strict=True):
            assert_within(shape[:, i], f(r.beam[i], 3).mode_shape(X), 1e-10)


@pytest.mark.parametrize("width", [(), (5,)])
@pytest.mark.parametrize("name", NUMBERS)
def test_derivatives(name, width):
    value = NUMBERS[name]
    near = results(**{name: value * (1 + 2e-4 * np.array([-2, -1, 1, 2]))})
    want = near @ [1, -8, 8, -1] / (12 * 2e-4)
    got = results(**{name: np.full(width, value * (1 + 1e-30j))})
    assert_within((got.imag.T * 1e30 - want) / near[:, 0], 0, 1e-7, 1)


@pytest.mark.parametrize(
    ("build", "rate"),
    [
        (lambda v: {"foundation": v}, lambda k: -1 / k**8),
        (lambda v: {"axial": v}, lambda k: -1 / k**6),
    ],
)
def test_derivatives_where_a_feature_begins(build, rate):
    k = np.arange(1, 400, 2.0)
    want = np.sum(4 / (np.pi * k) * np.sin(k * np.pi / 2) * rate(k))
    sag = Beam.simple(np.pi, 1, **build(1e-30j)).load(bc.Uniform(1)).deflection(np.pi / 2)
    assert_allclose(sag.imag * 1e30, want, rtol=1e-12)


def test_the_derivative_of_a_free_hinge_by_its_stiffness():
    r = Beam.fixed(4, 3, hinges=[bc.Hinge(2, 1e-30j)]).load(bc.Uniform(1))
    assert_allclose(r.moment(2).imag * 1e30, 4**3 / 24 / 3, rtol=1e-12)


def test_sensitivities_of_a_buckling_load():
    def factor(L, d):
        return bc.buckling(Beam.simple(L, Tapered([1, d]) ** 4, axial=-1)).factor[..., 0]

    _, found = bc.sensitivities(factor, {"L": np.pi, "d": 3.0})
    assert_allclose([found["L"], found["d"]], [-18 / np.pi, 6], rtol=1e-10)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("at", [0, 3, 4.1, 5, 5.5, 6.5, 8])
@pytest.mark.parametrize("axial", [Tapered([-0.1, 3]), Stepped([-0.1, 2, 5], [4.1, 5])])
@pytest.mark.parametrize("kGA", [None, Stepped([9, 30], [3])])
def test_influence_lines_are_the_effects_of_a_unit_load(at, side, axial, kGA):
    supports, hinges = [bc.Fixed(0), bc.Spring(5, 9, 1)], [bc.Hinge(6.5, 2)]
    EI = Tapered([2, 1], [0, 3]) ** 3
    beam = Beam(8, EI, supports=supports, hinges=hinges, kGA=kGA, axial=axial, foundation=0.3)
    places = np.linspace(0.05, 7.95, 12)
    r = beam.load(bc.Point(1, places))
    for name in DIAGRAMS[:4]:
        line = bc.influence_line(beam, name, at, side=side)
        assert_within(line(places), getattr(r, name)(at, side), 1e-12, 1)
    assert_within(bc.influence_line(beam, "reaction", support=1)(places), r.reactions[1], 1e-12)


def test_mirroring_superposing_and_pickling():
    r = member()
    turned, copy = r.mirror(), pickle.loads(pickle.dumps(r))
    assert_within(turned.moment(8 - X, "left"), r.moment(X), 1e-12)
    assert_within(turned.deflection(8 - X), r.deflection(X), 1e-12)
    assert_allclose(bc.modes(turned.beam, 3).omega, bc.modes(r.beam, 3).omega, rtol=1e-12)
    assert copy.beam == r.beam == turned.mirror().beam != member(k_rot=3).beam
    assert_within((3 * r - copy / 2).slope(X), 2.5 * r.slope(X), 1e-12)
    assert_within(sum(r.beam.load(load) for load in r.loads).shear(X), r.shear(X), 1e-12)
    b = bc.buckling(r.beam, 2)
    assert_allclose(pickle.loads(pickle.dumps(b)).factor, b.factor)
    with pytest.raises(bc.BeamError, match="differ in foundation"):
        r + member(k=3)


def test_samples_polynomials_and_spans():
    r = member()
    x, values = r.moment.sample(2001)
    assert_within(r.moment.to_ppoly()(x[:-1]), values[:-1], 1e-12)
    peaks = r.moment.max(by_span=True).value
    for peak, inside in zip(peaks, (x <= 5, x >= 5), strict=True):
        assert -1e-12 < peak - values[inside].max() < 1e-4
    assert len(r.moment.zeros()) == np.count_nonzero(np.diff(values[:-1] > 0))
    support = r.reactions.sum() + r.foundation_pressure.to_ppoly().integrate(0, 8)
    spread = np.polynomial.Polynomial([3, -0.25]) ** 2
    assert_allclose(support, 4 + 2 * (10 + 2) + spread.integ(lbnd=1)(7), rtol=1e-12)


def test_a_repr_rebuilds_the_beam():
    names = vars(bc) | vars(bc.sections)
    steps = Stepped([Rectangle(1, 2), Circle(Tapered([1, 2]))])
    for beam in (member().beam, Beam.continuous([3, 4], section=steps, E=2, G=1, density=3)):
        copy = eval(repr(beam), names)
        assert_allclose(bc.modes(copy, 2).omega, bc.modes(beam, 2).omega, rtol=1e-12)


def pile(unit):
    """`unit` is applied to each number, in SI, and the unit to give it in."""
    diameter = unit(1, "mm") * Tapered([0.6, 0.4])
    beam = Beam(
        unit(12, "ft"),
        section=Circle(diameter),
        E=unit(3e10, "GPa"),
        G=unit(1e10, "ksi"),
        density=unit(2400, "g/cm**3"),
        supports=[],
        hinges=[bc.Hinge(unit(5, "in"), unit(1e8, "kip*ft"))],
        foundation=Tapered([unit(0, "MPa"), unit(4e7, "kN/m**2")]),
        axial=unit(-1e6, "kip"),
    )
    spread = bc.Uniform(Tapered([1, 0]) ** 2 * unit(3e3, "kN/m"))
    r = beam.load(
        bc.Point(unit(1e5, "kN"), unit(0, "m")), spread, bc.SelfWeight(unit(9, "ft/s**2"))
    )
    modes, buckling, x = bc.modes(beam, 2), bc.buckling(beam), unit(2, "ft")
    return {
        "m": r.mirror().deflection(x),
        "N/m": r.foundation_pressure.max().value,
        "Pa": r.bending_stress().max().value,
        "rad/s": modes.omega,
        "kg**0.5": modes.participation,
        "kg": modes.effective_mass,
        "": buckling.factor,
        "1/m": buckling.mode_shape(x, 1),
    }


def test_a_profile_takes_a_unit_on_either_side():
    mm = pint.get_application_registry().mm
    for depth in (Tapered([400, 600]) * mm, mm * Tapered([400, 600])):
        area = bc.sections.Rectangle(100 * mm, depth).A
        assert [each.m_as("m**2") for each in area.values] == pytest.approx([0.04, 0.06])


def test_units():
    def quantity(value, unit):
        return U.Quantity(value, U.Quantity(1, unit).to_base_units().units).to(unit)

    want = pile(lambda value, _: value)
    for unit, got in pile(quantity).items():
        assert_allclose(got.m_as(unit), want[unit], rtol=1e-10)
    with pytest.raises(bc.BeamError, match="EI must be in units"):
        Beam.simple(3 * U.m, Tapered([1 * U.m, 2 * U.m]))
    with pytest.raises(bc.BeamError, match="one dimension"):
        Tapered([1 * U.m, 2 * U.m]) + 1
    with pytest.raises(bc.BeamError):
        Beam.simple(3 * U.m, Tapered([1, 2]))


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("name", ["L", "h", "knee", "k", "N", "k_rot", "mass", "w"])
def test_labelled_and_lazy_arrays(name, lazy):
    values = NUMBERS[name] * np.array([1, 1.01, 1.02])
    labelled = xr.DataArray(values, dims="trial")
    got, want = (member(**{name: v}) for v in (labelled.chunk(2) if lazy else labelled, values))
    for result in (
        lambda r: r.mirror().moment.max().value,
        lambda r: bc.buckling(r.beam, 2).factor,
        lambda r: bc.modes(r.beam, 2).participation,
    ):
        assert isinstance(result(got), xr.DataArray) or name == "w"
        assert_allclose(result(got), result(want), rtol=1e-11)


SECTIONS = {
    "rectangle": lambda a, b: Rectangle(a, b),
    "circle": lambda a, b: Circle(a + b),
    "tube": lambda a, b: Tube(a + b, a),
    "box": lambda a, b: Box(a, b, 0.1 * a),
    "I": lambda a, b: IShape(a, b, 0.12 * a, 0.05 * b),
    "channel": lambda a, b: Channel(a, b, 0.1, 0.05),
    "catalogue": lambda a, b: Section(
        A=a, I=b**3, c_top=a, c_bottom=b, Q_max=b * b, t_web=a, shear_coefficient=0.3 * a
    ),
    "modulus": lambda a, b: Section(A=a, I=b**3, Z=b * b, Q_max=b, t_web=a, shear_coefficient=0.8),
}


@pytest.mark.parametrize("kind", SECTIONS)
def test_a_tapered_section_is_the_plain_one_at_each_station(kind):
    x = np.linspace(0, 8, 4001)
    a, b = 2 - x / 8, 1 + 1.5 * (x / 8) ** 2
    plain = SECTIONS[kind](a, b)
    section = SECTIONS[kind](Tapered([2, 1]), 1 + 1.5 * Tapered([0, 1]) ** 2)
    r = Beam.propped(8, section=section, E=7, G=3, density=2).load(bc.Uniform(1), bc.SelfWeight(3))
    M, V = r.moment(x), r.shear(x)
    assert_within(r.curvature(x), M / (7 * plain.I), 1e-11)
    assert_within(r.slope(x) - r.rotation(x), V / (3 * plain.shear_coefficient * plain.A), 1e-11)
    assert_within(-r.shear.to_ppoly()(x, 1), 1 + 6 * plain.A, 1e-10)
    stresses = [
        (r.bending_stress(), abs(M) / plain.Z),
        (r.bending_stress(z="top"), -M * plain.c_top / plain.I),
        (r.bending_stress(z=0.3), M * 0.3 / plain.I),
        (r.strain(z="bottom"), M * plain.c_bottom / (7 * plain.I)),
    ]
    levels = [0] if isinstance(section, Section) else [0, 0.1, -0.4]
    stresses += [
        (r.shear_stress(z=z or None), V * plain.Q(z) / (plain.I * plain.width(z))) for z in levels
    ]
    for diagram, want in stresses:
        assert_within(diagram(x), want, 1e-10)
        assert -1e-10 < (diagram.max().value - want.max()) / np.abs(want).max() < 1e-3


def test_a_section_by_its_modulus():
    section = Section(A=1, I=np.array([6.0, 8.0]), Z=2)
    assert_allclose([section.c_top, section.c_bottom, section.Z], [[3, 4], [3, 4], [2, 2]])
    assert_allclose(bc.case(1, w=1, L=4).bending_stress(section).max().value, [1, 1])
    listed = Section(A=1 * U.cm**2, I=6 * U.cm**4, Z=2 * U.cm**3)
    assert_allclose(listed.c_top.m_as("cm"), 3)


def test_a_material_gives_only_what_it_can():
    section = Rectangle(0.2, 0.6)
    beam = Beam.simple(5, section=section, E=30.0, density=2.0)
    assert_allclose([beam.EI, beam.mass], [0.108, 0.24])
    assert beam.kGA is beam.rotary_inertia is None
    beam = Beam.simple(5, section=section, E=30.0, G=12.0, density=2.0)
    assert_allclose([beam.kGA, beam.rotary_inertia], [1.2, 0.0072])


def test_a_taper_may_have_a_value_at_each_support():
    beams = [Beam.continuous([3, 5], Tapered([1, 4, 2], at)) for at in (None, [0, 3, 8])]
    assert beams[0] == beams[1]
    r = Beam.simple(8, Tapered([1, 4], [2, 5])).load(bc.Couple(1, 0))
    assert_within(r.curvature(X) * np.interp(X, [2, 5], [1, 4]), 1 - X / 8, 1e-13)
