"""Complex-step derivatives against analytic ones, and against the exact solver's differences."""

from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from hypothesis import given
from reference.compare import assert_within, natural_scales
from reference.exact import Exact, horner
from reference.random_beams import seeds, vibrating_beams
from reference.spec import Spec
from scipy.optimize import minimize

import beamcore as bc


def assert_partials(function, point, want):
    value, partials = bc.sensitivities(function, point)
    np.testing.assert_array_equal(value, function(**point))
    for name, derivative in want.items():
        np.testing.assert_allclose(
            partials[name], derivative, rtol=1e-10, atol=1e-13 * (not np.all(derivative))
        )


def test_a_peak_that_moves_with_its_load():
    P, a, L = 5.0, np.array([1.0, 3.0, 4.5]), 6.0
    want = {
        "P": (a * (L - a) / L, 0 * a),
        "a": (P * (L - 2 * a) / L, 1 + 0 * a),
        "L": (P * a**2 / L**2, 0 * a),
    }
    assert_partials(lambda **p: bc.case(8, **p).moment.max(), {"P": P, "a": a, "L": L}, want)


def test_a_smooth_peak_and_its_position():
    w, L, EI = 2.0, 7.0, 300.0
    y, x = (39 + 55 * 33**0.5) * w * L**4 / (65536 * EI), L * (1 + 33**0.5) / 16
    want = {"w": (y / w, 0), "L": (4 * y / L, x / L), "EI": (-y / EI, 0)}
    assert_partials(lambda **p: bc.case(12, **p).deflection.max(), {"w": w, "L": L, "EI": EI}, want)


def test_a_peak_at_a_tip_that_moves():
    def tip(a):
        r = bc.case(26, P=3, a=a, L=5, EI=2)
        return *r.deflection.max(), r.deflection(5 + a)

    assert_partials(tip, {"a": 2.0}, {"a": (16, 1, 16)})


def pins(a):
    return bc.Beam(6, 1, supports=[bc.Pinned(a), bc.Pinned(6)])


def stepped(at):
    return bc.Beam.simple(6, bc.Stepped([1, 2], [at]))


def wall(length):
    return bc.Beam.cantilever(length, 1)


@pytest.mark.parametrize(
    ("function", "a", "want"),
    [
        (lambda a: wall(6).load(bc.Point(1, a)).deflection.max().value, 6, 18),
        (lambda a: bc.case(21, P=1, b=a, L=6, EI=1).deflection.max().value, 6, 18),
        (lambda a: wall(6).load(bc.Uniform(1, 0, a)).deflection.max().value, 6, 72),
        (lambda a: wall(a).load(bc.Point(1, 6)).deflection.max().value, 6, 18),
        (lambda a: wall(6).load(bc.Linear(1, 3, 2, a)).reactions, 2, [2]),
        (lambda a: bc.case(24, w=1, a=a, L=6).reactions, 0, [0, 1]),
        (lambda a: bc.case(26, P=1, a=a, L=6).moment.min().value, 0, -1),
        (lambda a: pins(a).load(bc.Uniform(1)).reactions, 0, [0.5, -0.5]),
        (lambda a: pins(0).load(bc.Point(1, a)).moment.max().value, 6, -1),
        (lambda a: pins(0).load(bc.Point(9, a), bc.Uniform(1, 0, 2)).moment.max().value, 2, 8 / 3),
        (lambda a: stepped(2).load(bc.Point(1, a)).moment.max().value, 2, 1 / 3),
        (lambda a: stepped(a).load(bc.Point(1, 2)).moment.max().value + a, 2, 1),
        (lambda a: bc.case(9, P=1, a=a, L=8).moment.max().value, 4, 1),
        (lambda a: pins(0).load(bc.Point(1, a)).moment([0, 3, 6]), 0, [0, 0.5, 0]),
    ],
)
@pytest.mark.parametrize("step", [1e-30, -1.5e-8])
def test_coincident_positions_give_the_derivative_on_the_valid_side(function, a, want, step):
    found = function(a + 1j * step)
    assert_within(found.real, function(a), 1e-14)
    assert_within(found.imag / step, want, 1e-7)
    several = function(np.array([a + 1j * step] * 2)[..., None])
    assert_within(np.ravel(several[..., 1, :].imag) / step, want, 1e-7)


def test_a_station_and_a_zero():
    r = bc.case(1, w=2, L=6, EI=1)
    assert_partials(lambda x: r.moment(x), {"x": np.array([0, 1, 6.0])}, {"x": [6, 4, -6]})
    assert_partials(lambda L: bc.case(12, w=2, L=L).moment.zeros(), {"L": 8}, {"L": [0.75]})


def test_stresses_with_respect_to_the_section():
    def stresses(b, h):
        r, section = bc.case(1, w=2, L=6), bc.sections.Rectangle(b, h)
        return r.bending_stress(section).max().value, r.shear_stress(section).absmax().value

    b, h = 0.1, 0.3
    sigma, tau = 54 / (b * h * h), 9 / (b * h)
    want = {"b": (-sigma / b, -tau / b), "h": (-2 * sigma / h, -tau / h)}
    assert_partials(stresses, {"b": b, "h": h}, want)


@pytest.mark.parametrize("step", [1e-200, 1.5e-8, 3.0])
def test_the_imaginary_part_is_infinitesimal_whatever_its_size(step):
    tube = bc.sections.Tube(0.02 + 1j * step, 0.01)
    assert_within(tube.I.real, np.pi * 15e-8 / 64, 1e-14)
    assert_within(tube.I.imag / step, np.pi * 8e-6 / 16, 1e-14)
    sag = bc.case(1, w=384, L=1, EI=1e-8 + 1j * step).deflection.max().value
    assert_within([sag.real, sag.imag / step / 1e8], [5e8, -5e8], 1e-14)


def complicated(p):
    supports = (
        (p[0], inf, 4 * p[1]),
        (3 + p[2], 2 * p[3], 0),
        (7 + p[4], inf, 0),
        (9 + p[5], inf, inf),
    )
    loads = [("Point", p[6], 4 + p[7]), ("Couple", p[8], 8 + p[9]), ("Settlement", p[10], 1)]
    loads += [("Linear", p[11], 3 * p[12], 1 + p[13], 5 + p[14]), ("Uniform", 1, 0, 10 + p[15])]
    loads += [("Curvature", p[16], 2 + p[17], 6 + p[18])]
    EI, kGA = ((9 * p[19], 5 * p[20]), (2 + p[21],)), ((40 * p[22],), ())
    return Spec(10 + p[15], supports, EI, kGA, hinges=(6 + p[23],), loads=tuple(loads))


def chain(p):
    supports = (0, inf, inf), (3 + p[0], inf, 0), (7 + p[1], inf, 0), (10 + p[2], inf, 0)
    loads = (
        ("Point", p[3], 4 + p[4]),
        ("Linear", p[5], p[6], 1 + p[7], 7 + p[1]),
        ("Uniform", 1, 0, 5),
    )
    return Spec(10 + p[2], supports, ((p[8],), ()), loads=loads)


@pytest.mark.parametrize("family", [complicated, chain])
@given(seed=seeds)
def test_any_direction_against_exact_differences(family, seed):
    rng = np.random.default_rng(seed)
    point, direction = (
        rng.integers(10, 90, 24) / 128 + np.arange(24) / 4096,
        rng.integers(-9, 9, 24),
    )
    response = family((point + 1j * direction).tolist()).response(lambda number: number)
    step = Fraction(1, 2**24)  # exact, so its error is of the order of its square
    up, down = (
        Exact(family([*map(Fraction, point + float(h) * direction)])) for h in (step, -step)
    )
    for name in ("shear", "moment", "slope", "deflection"):
        for x in (0.05, 3.9, 7.95):
            sides = [
                horner(e.pieces[i][name], Fraction(x) - e.x[i])
                for e in (up, down)
                for i in [sum(edge <= x for edge in e.x) - 1]
            ]
            want = float((sides[0] - sides[1]) / (2 * step))
            assert_within(getattr(response, name)(x).imag, want, 1e-10, abs(want) + up.peak(name))
        want = (up.extremes(name)[1] - down.extremes(name)[1]) / float(2 * step)
        assert_within(
            getattr(response, name).max().value.imag, want, 1e-7, abs(want) + up.peak(name)
        )
    want = (up.reactions - down.reactions) / float(2 * step)
    assert_within(response.reactions.imag, want, 1e-7, natural_scales(family(point))["shear"])


def test_a_spring_of_no_stiffness_has_a_derivative():
    def sag(k):
        beam = bc.Beam(3, 9, supports=[bc.Fixed(0), bc.Spring(3, k)])
        return beam.load(bc.Point(2, 3)).deflection(3)  # 2 / (1 + k)

    k = np.array([0, 1e-12, 1, 1e12])
    assert_partials(sag, {"k": k}, {"k": -2 / (1 + k) ** 2})


def test_frequencies():
    def omega(L, EI, mass):
        return bc.modes(bc.Beam.continuous([L, L], EI, mass=mass), 3).omega

    want = np.array([np.pi, 3.9266023120479187782, 2 * np.pi]) ** 2 / 25 * (7 / 3) ** 0.5
    partials = {"L": -2 * want / 5, "EI": want / 14, "mass": -want / 6}
    assert_partials(omega, {"L": 5, "EI": 7, "mass": 3}, partials)


@given(vibrating_beams)
def test_a_small_mass_lowers_a_frequency_by_its_share_of_the_energy(spec):
    modes, x = bc.modes(spec.beam(), 4), 0.4321 * spec.length
    weighed = replace(spec, masses=(*spec.masses, (1j, x, 0))).beam(lambda number: number)
    gaps = np.diff(modes.omega, prepend=0) / modes.omega
    distinct = np.minimum(gaps[1:], gaps[:-1]) > 1e-3
    want = (-(modes.mode_shape(x) ** 2) / 2)[:3][distinct]
    got = (bc.modes(weighed, 3).omega.imag / modes.omega[:3])[distinct]
    assert_within(got, want, 1e-10, 1 / (spec.mass[0][0] * spec.length))


def test_where_two_supports_make_the_peak_moment_least():
    def margins(v):
        beam = bc.Beam(1, supports=[bc.Pinned(v[0]), bc.Pinned(1 - v[1])])
        moment = beam.load(bc.Uniform(100)).moment
        return np.array([v[2] - moment.max().value, v[2] + moment(v[0]), v[2] + moment(1 - v[1])])

    best = minimize(
        lambda v: v[2],
        [0.1, 0.15, 9],
        jac="cs",
        method="SLSQP",
        bounds=[(0.05, 0.24)] * 2 + [(0, 20)],
        constraints={"type": "ineq", "fun": margins},
        tol=1e-12,
    )
    assert_within(best.x[:2], (2**0.5 - 1) / 2, 1e-8)


@pytest.mark.parametrize("lose", [abs, lambda value: float(value.real)])
def test_a_lost_derivative_is_reported(lose):
    def design(L):
        return {"moment": lose(bc.case(19, w=2, L=L).moment.min().value)}

    with pytest.warns(UserWarning, match="with respect to L"):
        bc.sensitivities(design, {"L": 3})
    assert bc.sensitivities(design, {"L": 3}, check=False)[1] == {"L": {"moment": 0}}


@pytest.mark.parametrize(
    "ask",
    [
        lambda beam: bc.modes(beam, 1).mode_shape(1),
        lambda beam: bc.modes(beam, 1).effective_mass,
        lambda beam: beam.load().moment.to_ppoly(),
        lambda beam: bc.plot(beam),
        lambda beam: bc.frequency_roots("free-free", beam.length),
        lambda beam: bc.tables.cantilevered(beam.length),
    ],
)
def test_what_cannot_carry_derivatives_says_so(ask):
    with pytest.raises(TypeError):
        ask(bc.Beam.simple(6 + 1j, 1, mass=1))


def test_a_result_that_merges_the_samples_of_a_parameter_warns():
    def reaction(spans):
        return bc.Beam.continuous(list(spans)).load(bc.Uniform(1)).reactions[0]

    with pytest.warns(UserWarning, match="its derivative is the sum"):
        bc.sensitivities(reaction, {"spans": np.array([4.0, 5.0])})
    _, partials = bc.sensitivities(lambda L, w: (L * w, 2 * w), {"L": np.ones(3), "w": 2.0})
    assert_within(partials["L"][0], [2, 2, 2], 1e-14)


def test_a_lost_derivative_is_reported_though_the_samples_are_merged():
    with pytest.warns(UserWarning, match="derivative") as caught:
        bc.sensitivities(lambda L: (L + abs(L)).sum(), {"L": np.array([4.0, 5.0])})
    assert any("disagrees" in str(warning.message) for warning in caught)
