"""Each kind of beam, load and result works in a compiled function, as it does in the plain one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import beamcore as bc

S = bc.sections


def hinged(L, t):
    supports = [bc.Fixed(0), bc.Spring(0.7 * L, 30 * t, t), bc.Pinned(L, k_rot=t)]
    beam = bc.Beam(L, 20 * t, supports=supports, hinges=[0.3 * L], kGA=50 / t)
    loads = bc.Couple(t, L / 2), bc.Linear(1, t, 0.1 * t), bc.Settlement(t / 50, 2), bc.Curvature(t)
    r = (beam.load(*loads) * t - beam.load(bc.Point(1, t)) / t).mirror()
    summary = r.summary()
    return summary.reaction_moments, summary.min_slope, r.rotation.max(t, L - 1), r.curvature(t)


def sections(L, t):
    shapes = [S.Rectangle(t, L), S.Circle(t), S.Tube(L, t), S.IShape(L, L, t / 9, t / 7)]
    r = bc.case(5, w=t, L=L, a=t, EI=3.0)
    stresses = [r.shear_stress(s).absmax().value + r.strain(s, "top")(t) for s in shapes]
    return stresses, [s.Z + s.A + s.Q(0.1 * t) for s in shapes], r.total_equivalent_load()


def influence(L, t):
    line = bc.influence_line(bc.Beam.continuous([L, 2 * L]), "moment", t)
    return line(L + t), line.min()


def envelopes(L, t):
    beam = bc.Beam.continuous([L, 7.0, L], 30.0)
    truck = bc.Vehicle([t, 2.0, 1.5], [t, bc.Between(1.0, 1 + t)], patches=[(t, 4.0, 5.0)])
    live = bc.patterned(beam, bc.Uniform(t)) + bc.lane_load(beam, 0.5 * t)
    e = bc.envelope([1.2 * beam.load(bc.Uniform(1.0)) + t * live, bc.moving_load(beam, truck)])
    stress = e.bending_stress(S.Rectangle(1.0, t)).max().value
    return e.moment.min(by_span=True).value, e.shear(t), e.reactions, stress


def moving_cases(L, t):
    return bc.case(45, P1=2 * t, P2=1.0, a=t, L=L).moment.max().value


def tapered(L, t):
    h = t * bc.Tapered([1.0, 0.5 * t]) + 0.1
    beam = bc.Beam.propped(L, section=S.Rectangle(0.5, h), E=900.0, G=400.0, density=t)
    r = beam.load(bc.SelfWeight(9.8), bc.Uniform(bc.Tapered([t, 0.0]) ** 2))
    return r.bending_stress().max(), r.deflection(t), r.reactions, bc.modes(beam, 2).hz


def column(L, t):
    joint = bc.Hinge(0.4 * L, k_rot=30 * t)
    beam = bc.Beam.simple(L, 50.0, foundation=t, axial=-t, hinges=[joint])
    r = beam.load(bc.Point(1.0, at=t))
    return bc.buckling(beam, 2).factor, r.foundation_pressure.max().value, r.moment(t)


def member_envelopes(L, t):
    beam = bc.Beam.continuous([L, 5.0], 30 * bc.Tapered([1.0, t]))
    return bc.moving_load(beam, bc.Vehicle([t, 1.0], [1.0])).moment.max().value


def vibration(L, t):
    mass, EI = bc.Stepped([t, 1.0], [t]), bc.Stepped([2.0, t], [t])
    beam = bc.Beam.cantilever(L, EI, mass=mass, masses=[bc.PointMass(t, L / 2, 0.1)])
    return bc.modes(beam, 10).omega


FUNCTIONS = [
    hinged,
    sections,
    influence,
    envelopes,
    moving_cases,
    tapered,
    column,
    member_envelopes,
    vibration,
]
POINTS = np.array([[6.0, 1.1], [5.0, 1.0], [7.5, 1.4], [6.5, 0.9], [8.0, 1.2]])


def flat(result):
    if isinstance(result, tuple | list):
        return np.concatenate([flat(item) for item in result])
    return np.ravel(result)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_values_and_derivatives(function):
    compiled = bc.compile(function)
    for L, t in POINTS[[0, 2]]:
        assert_allclose(flat(compiled(L, t)), flat(function(L, t)), rtol=1e-10, atol=1e-12)
        found = compiled.jacobian(L, t, wrt=["L", "t"])
        for name, (dL, dt) in zip(found, np.eye(2), strict=True):
            at = [flat(function(L + k * 1e-3 * dL, t + k * 1e-3 * dt)) for k in (-2, -1, 1, 2)]
            expected = (at[0] - 8 * at[1] + 8 * at[2] - at[3]) / 12e-3
            assert_allclose(flat(found[name]), expected, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_batch(function):
    found = bc.compile(function)(*POINTS.T)
    assert_allclose(flat(found), flat(function(*POINTS.T)), rtol=1e-10, atol=1e-12)


def test_a_mass_that_is_zero_in_one_call():
    @bc.compile
    def omega(mass, m):
        beam = bc.Beam.cantilever(2.0, 8.0, mass=mass, masses=[bc.PointMass(m, 2.0)])
        return bc.modes(beam, 1).omega[0]

    assert_allclose(omega(0.0, 3.0), 1.0, rtol=1e-10)  # √(3 EI / (m L³))
    with bc.config(invalid="nan"):
        assert_allclose(omega([0.0, 0.5], [3.0, 0.0]), [1.0, 1.875104068711961**2], rtol=1e-10)
    assert_allclose(omega.jacobian([0.0, 0.0], 3.0, wrt="m"), -1 / 6, rtol=1e-9)


def test_a_buckled_beam_raises_as_it_does_uncompiled():
    f = bc.compile(lambda N: bc.Beam.simple(np.pi, 1.0, axial=-N).load(bc.Uniform(1.0)).moment(1.0))
    with pytest.raises(bc.UnstableBeamError, match=r"buckling factor is 0\.5"):
        f(2.0)
