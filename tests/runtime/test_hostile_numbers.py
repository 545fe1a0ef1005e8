"""Every entry, fed awkward numbers and arrays: a right answer, a NaN, or a clear error."""

import warnings
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import beamcore as bc

AWKWARD = [np.nan, np.inf, -np.inf, 0.0, -0.0, 5e-324, 1e-310, 1e-300, -1e-300, 1e300, -1e300]
AWKWARD += [1e-29, 1e29, 1e-150, 1e150, -1.0, 0.5, 1.0, 2.0, 3.0]
ROOT = F("3.9266023120479187782")


def read_only(value):
    array = np.full(5000, value)
    array.flags.writeable = False
    return array


FORMS = [
    float,
    np.array,
    read_only,
    lambda value: np.full(0, value),
    lambda value: np.full(9001, value)[::-2],
    lambda value: np.full((1,) * 31 + (2,), value),
]


def simple(L, EI=None, **options):
    return bc.Beam.simple(L, EI, **options)


def on_springs(k, L):
    return bc.Beam(L, 1, supports=[bc.Spring(0, k), bc.Spring(L, k)])


def hinged(k_rot, L):
    return bc.Beam(L, 1, supports=[bc.Fixed(0)], hinges=[bc.Hinge(L / 2, k_rot)])


def floating(k):
    return bc.Beam(1, 1, supports=[], foundation=k)


def block(h, **material):
    return bc.Beam.cantilever(1, section=bc.sections.Rectangle(12, h), **material)


def crossing(L, *vehicle, patches=(), **stops):
    return bc.moving_load(simple(L), bc.Vehicle(*vehicle, patches=patches), **stops)


def patterned(w, L):
    return bc.patterned(simple(L, 1), bc.Uniform(w))


def quietly(ufunc, *numbers):
    """A ufunc's overflow is NumPy's to report, and gives infinity."""
    with np.errstate(all="ignore"):
        found = ufunc(*numbers)
    return np.where(np.isinf(found), np.nan, found)


PEAK = bc.compile(lambda w, L: bc.case(1, w=w, L=L).moment.absmax().value)
END_SHEAR = bc.compile(lambda w, L: simple(L).load(bc.Uniform(w)).reactions[0])

# A call of two numbers, and its exact value for those that it accepts.
ENTRIES = {
    "values": (lambda w, L: bc.case(1, w=w, L=L).shear(0), lambda w, L: w * L / 2),
    "station": (lambda x, L: bc.case(22, P=1, L=L).shear(x), lambda x, L: F(-1)),
    "extreme": (
        lambda w, EI: bc.case(15, w=w, L=1, EI=EI).deflection.absmax().value,
        lambda w, EI: abs(w) / (384 * EI),
    ),
    "long extreme": (
        lambda P, L: bc.case(26, P=P, a=L, L=L, EI=1).deflection.absmax().value,
        lambda P, L: abs(P) * 2 * L**3 / 3,
    ),
    "one load": (
        lambda P, a: bc.case("deflection-2", P=P, a=a, L=3, EI=1).deflection.absmax().value,
        lambda P, a: abs(P) * a**2 * (9 - a) / 6 if a > 1e-20 else F(0),
    ),
    "reactions": (lambda w, L: bc.case(39, w=w, L=L).reactions[0], lambda w, L: 2 * w * L / 5),
    "summary": (
        lambda M, L: bc.case("deflection-5", M=M, L=L).summary().max_moment.value,
        lambda M, L: -M,
    ),
    "scaling": (lambda a, b: (bc.case(22, P=a, L=1) * b).reactions[0], lambda a, b: a * b),
    "springs": (
        lambda k, L: on_springs(k, L).load(bc.Point(1, 0)).deflection(0),
        lambda k, L: 1 / k,
    ),
    "settlement": (
        lambda d, EI: bc.Beam.fixed(1, EI).load(bc.Settlement(d, 1)).reactions[0],
        lambda d, EI: 12 * EI * d,
    ),
    "heat": (
        lambda kappa, EI: simple(1, EI).load(bc.Curvature(kappa)).deflection(0.5),
        lambda kappa, EI: kappa / 8,
    ),
    "steps": (
        lambda a, b: simple(2, bc.Stepped([a, b], [1])).load(bc.Point(12, 1)).deflection(1),
        lambda a, b: 1 / a + 1 / b,
    ),
    "shear": (
        lambda kGA, EI: bc.Beam.cantilever(1, EI, kGA=kGA).load(bc.Point(1, 1)).deflection(1),
        lambda kGA, EI: 1 / kGA + 1 / (3 * EI),
    ),
    "section": (lambda b, h: bc.sections.Rectangle(b, h).I, lambda b, h: b * h**3 / 12),
    "stress": (
        lambda P, h: bc.case(22, P=P, L=1).bending_stress(bc.sections.Rectangle(6, h)).max().value,
        lambda P, h: abs(P) / h**2,
    ),
    "zeros": (
        lambda w, L: np.fmin.reduce(bc.case(12, w=w, L=L).moment.zeros(), -1, initial=np.nan),
        lambda w, L: 3 * L / 4,
    ),
    "sample": (
        lambda P, L: bc.case(22, P=P, L=L).shear.sample(2)[1][..., 0],
        lambda P, L: -P,
    ),
    "modes": (
        lambda EI, mass: bc.modes(bc.Beam.propped(1, EI, mass=mass), 1).omega[..., 0],
        lambda EI, mass: ROOT**2 * F(float(EI) ** 0.5) / F(float(mass) ** 0.5),
    ),
    "shapes": (
        lambda L, mass: bc.modes(bc.Beam.cantilever(L, 1, mass=mass), 1).mode_shape(L)[..., 0],
        lambda L, mass: 2 / F(float(L) ** 0.5) / F(float(mass) ** 0.5),
    ),
    "roots": (lambda n, _: bc.frequency_roots("hinged-hinged", n), lambda n, _: n * F(np.pi)),
    "table shape": (lambda n, _: bc.mode_shape("free-free", n, 0), lambda n, _: F(2)),
    "table": (lambda n, _: bc.tables.cantilevered(n).H, lambda n, _: n),
    "axle": (lambda P, L: bc.case(43, P=P, L=L).moment.absmax().value, lambda P, L: abs(P) * L / 4),
    "train": (
        lambda gap, L: bc.case(44, P=1, a=gap, L=L).shear(0).max,
        lambda gap, L: max(2 - gap / L, F(1)),
    ),
    "lane": (lambda w, L: sum(bc.lane_load(simple(L), w).shear(0)), lambda w, L: w * L / 2),
    "pattern": (
        lambda w, L: sum(bc.patterned(simple(L), bc.Uniform(w)).reactions)[0],
        lambda w, L: w * L / 2,
    ),
    "influence": (
        lambda L, EI: bc.influence_line(simple(L, EI), "shear", at=0).max().value,
        lambda L, EI: F(1),
    ),
    "ufunc": (
        lambda w, L: quietly(bc.formulas.simple_uniform_shear, 0, w, L),
        lambda w, L: w * L / 2,
    ),
    "compiled": (PEAK, lambda w, L: abs(w) * L**2 / 8),
    "jacobian": (END_SHEAR.jacobian, lambda w, L: L / 2),
    "spans": (lambda a, b: bc.Beam.continuous([a, b]).spans[0], lambda a, b: a),
    "by span": (
        lambda w, L: simple(L).load(bc.Uniform(w)).shear.absmax(by_span=True).value,
        lambda w, L: abs(w) * L / 2,
    ),
    "taper": (
        lambda a, L: (
            bc.Beam.cantilever(L, bc.Tapered([2, 1]) ** 2 * a).load(bc.Couple(1, L)).slope(L)
        ),
        lambda a, L: L / (2 * a),
    ),
    "tapered load": (
        lambda a, L: simple(L).load(bc.Uniform(bc.Tapered([0, 1]) ** 2 * a)).reactions[0],
        lambda a, L: a * L / 12,
    ),
    "foundation": (
        lambda k, w: floating(k).load(bc.Uniform(w)).deflection(0.3),
        lambda k, w: w / k,
    ),
    "pressure": (
        lambda k, w: floating(k).load(bc.Uniform(w)).foundation_pressure(0.3),
        lambda k, w: w,
    ),
    "pressure's bounds": (
        lambda k, w: sum(bc.patterned(floating(k), bc.Uniform(w)).foundation_pressure(0.3)),
        lambda k, w: w,
    ),
    "axial": (
        lambda N, w: simple(1, 1, axial=N).load(bc.Uniform(w)).reactions[0],
        lambda N, w: w / 2,
    ),
    "buckling": (
        lambda EI, P: bc.buckling(simple(1, EI, axial=-abs(P))).factor[..., 0],
        lambda EI, P: F(np.pi) ** 2 * EI / abs(P),
    ),
    "buckled shape": (
        lambda L, EI: bc.buckling(simple(L, EI, axial=-1)).mode_shape(L / 2)[..., 0],
        lambda L, EI: F(1),
    ),
    "rotary inertia": (
        lambda m, J: bc.modes(simple(1, 1, mass=m, rotary_inertia=J), 1).omega[..., 0],
        lambda m, J: F(np.pi**2 / float(m + J * F(np.pi) ** 2) ** 0.5),
    ),
    "massless": (
        lambda EI, m: bc.modes(simple(1, EI, mass=0, masses=[bc.PointMass(m, 0.5)]), 1).omega,
        lambda EI, m: F(float(48 * EI) ** 0.5) / F(float(m) ** 0.5),
    ),
    "participation": (
        lambda L, mass: bc.modes(simple(L, 1, mass=mass), 1).participation[..., 0],
        lambda L, mass: F(float(8 * L) ** 0.5) * F(float(mass) ** 0.5) / F(np.pi),
    ),
    "joint": (
        lambda k, L: hinged(k, L).load(bc.Point(1, L)).deflection(L),
        lambda k, L: L**3 / 3 + L**2 / (4 * k),
    ),
    "material": (
        lambda E, h: block(h, E=E).load(bc.Point(3, 1)).deflection(1),
        lambda E, h: 1 / (E * h**3),
    ),
    "self-weight": (
        lambda g, density: block(1, E=1, density=density).load(bc.SelfWeight(g)).reactions[0],
        lambda g, density: 12 * g * density,
    ),
    "section modulus": (lambda I, Z: bc.sections.Section(A=1, I=I, Z=Z).c_top, lambda I, Z: I / Z),
    "free gap": (
        lambda low, L: crossing(L, [1, 1], [bc.Between(low, np.inf)]).shear(0).max,
        lambda low, L: max(2 - low / L, F(1)),
    ),
    "patch": (
        lambda c, L: crossing(L, [], [], patches=[(1, 0, np.maximum(c, L))]).shear(0).max,
        lambda c, L: L / 2,
    ),
    "end stop": (
        lambda start, L: crossing(L, [1], [], start=start).reactions.max[0] + 1,
        lambda start, L: 2 - max(start, 0) / L,
    ),
    "envelope's summary": (
        lambda w, L: sum(patterned(w, L).summary().reactions)[0],
        lambda w, L: w * L / 2,
    ),
    "envelope's slope": (
        lambda w, L: patterned(w, L).slope.absmax(by_span=True).value,
        lambda w, L: abs(w) * L**3 / 24,
    ),
    "envelope's sample": (
        lambda w, L: sum(patterned(w, L).shear.sample(2)[1])[..., 0],
        lambda w, L: w * L / 2,
    ),
}


def check(entry, first, second):
    call, exact = ENTRIES[entry]
    try:
        with warnings.catch_warnings(action="error"):
            got = np.ravel(call(first, second))
    except bc.BeamError as error:
        assert len(str(error)) > 10  # noqa: PT017
        return
    numbers = [np.ravel(value)[:1].sum() for value in (first, second)]
    # A load at the very bottom of a double's range underflows on the way, as the manual says.
    underflow = 1e-200 if any(0 < abs(n) < 1e-290 for n in numbers) else 1e-300
    for value in {*got[:1], *got[-1:]}:
        if entry == "buckling" and value == np.inf:  # no compression, or too little for a double
            assert abs(F(numbers[1])) * 10**307 < F(numbers[0])
        elif not np.isnan(value):
            # An infinite spring is rigid, and an infinite n is a uniform load.
            limits = {"springs": F(10) ** 400, "joint": F(10) ** 400, "table": F(1)}
            want = exact(*(F(n) if np.isfinite(n) else limits.get(entry) for n in numbers))
            assert abs(F(value) - want) <= abs(want) / 10**9 + F(underflow), (numbers, value)


@pytest.mark.parametrize("entry", ENTRIES)
def test_every_pair_of_awkward_numbers(entry):
    for first in AWKWARD:
        for second in AWKWARD:
            check(entry, first, second)
            check(entry, np.full(3, first), second)


@pytest.mark.parametrize("entry", ENTRIES)
@settings(max_examples=25)
@given(
    st.sampled_from(FORMS),
    *[st.sampled_from(AWKWARD) | st.sampled_from([1.0, 2.0])] * 2,
    st.sampled_from(["raise", "nan"]),
)
def test_awkward_arrays(entry, form, first, second, invalid):
    with bc.config(invalid=invalid):
        check(entry, form(first), form(second))
