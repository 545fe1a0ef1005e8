"""Every bad value gets an error that names it, or NaN for its own sample."""

import re

import numpy as np
import pytest
from reference.compare import assert_within

import beamcore as bc

NAN, INF = np.nan, np.inf
SIMPLE = bc.Beam.simple(6, 1)
RESPONSE = SIMPLE.load(bc.Uniform(1))
W = bc.Uniform(1)


def on(*supports, **options):
    return bc.Beam(6, 1, supports=supports, **options).load(W)


# For each parameter: a good value, bad ones, and a response that uses it.
PARAMETERS = [
    ("length", 6, [0, -1, INF], lambda v: bc.Beam.fixed(v, 1).load(W)),
    ("EI", 2, [0, -1, INF], lambda v: bc.Beam.simple(6, v).load(W)),
    ("kGA", 2, [0, INF], lambda v: bc.Beam.simple(6, 1, kGA=v).load(W)),
    ("mass", 2, [-1, INF], lambda v: bc.Beam.simple(6, 1, mass=v).load(W)),
    ("spans[1]", 2, [0, -1, INF], lambda v: bc.Beam.continuous([3, v, 3], 1).load(W)),
    ("overhang", 2, [-1, INF], lambda v: bc.Beam.overhang(6, v, 1).load(W)),
    ("values[1]", 2, [0, INF], lambda v: bc.Beam.simple(6, bc.Stepped([1, v], [2])).load(W)),
    ("EI.at[1]", 3, [1, 7], lambda v: bc.Beam.simple(6, bc.Stepped([1, 2, 3], [2, v])).load(W)),
    ("k", 2, [-1], lambda v: on(bc.Fixed(0), bc.Spring(6, v))),
    ("k_rot", 2, [-1], lambda v: on(bc.Fixed(0), bc.Pinned(6, v))),
    ("supports[1].at", 4, [1, 2, 7], lambda v: on(bc.Pinned(2), bc.Pinned(v))),
    ("hinges[0]", 3, [0, 6, 7], lambda v: on(bc.Fixed(0), bc.Fixed(6), hinges=[v])),
    ("m", 2, [-1, INF], lambda v: on(bc.Fixed(0), masses=[bc.PointMass(v, 1)])),
    ("inertia", 2, [-1], lambda v: on(bc.Fixed(0), masses=[bc.PointMass(1, 1, v)])),
    ("P", 2, [INF, -INF], lambda v: SIMPLE.load(bc.Point(v, 1))),
    ("at", 2, [-0.5, 7.5, INF], lambda v: SIMPLE.load(bc.Couple(1, v))),
    ("start", 2, [-1, 5], lambda v: SIMPLE.load(bc.Uniform(1, v, 4))),
    ("end", 4, [1, 7], lambda v: SIMPLE.load(bc.Linear(1, 2, 2, v))),
    ("delta", 2, [INF], lambda v: SIMPLE.load(W, bc.Settlement(v, 0))),
    ("kappa", 2, [INF], lambda v: SIMPLE.load(W, bc.Curvature(v))),
    ("factor", 2, [INF], lambda v: RESPONSE * v),
    ("L", 6, [0, -2], lambda v: bc.case(2, W=1, L=v, EI=1)),
    ("b", 2, [-1, 7], lambda v: bc.case(8, P=1, b=v, L=6, EI=1)),
    ("a", 2, [-1, INF], lambda v: bc.case(26, P=1, a=v, L=6, EI=1)),
]
BAD = [(name, good, bad, build) for name, good, values, build in PARAMETERS for bad in values]
each_bad_value = pytest.mark.parametrize(("name", "good", "bad", "build"), BAD)


def results(r):
    found = (
        r.deflection(1),
        r.shear(np.ones((20, *r.shape)))[0],
        r.reactions[0],
        r.reaction_moments[0],
    )
    return np.array(
        [*found, *r.moment.absmax(), *r.summary().min_slope, r.shear.sample(3)[1][..., 0]]
    )


@each_bad_value
def test_a_bad_scalar_is_refused_at_once(name, good, bad, build):
    with pytest.raises(bc.BeamError, match=re.escape(f"{name} = {float(bad)}")):
        build(bad)


@each_bad_value
@pytest.mark.parametrize("size", [5, 70_000])
def test_the_first_bad_index_is_named(name, good, bad, build, size):
    values = np.full(size, float(good))
    values[[size // 2, -1]] = bad
    with pytest.raises(bc.BeamError, match=re.escape(f"{name}[{size // 2}] = {float(bad)}")):
        build(values).moment.max()


@each_bad_value
def test_a_bad_sample_alone_is_nan_when_asked(name, good, bad, build):
    with bc.config(invalid="nan"):
        several, one = build(np.array([good, bad, good])), build(bad)
    got = results(several)
    assert np.isnan(got[:, 1]).all()
    assert np.isnan(results(one)).all()
    assert_within(got[:, ::2].T, results(build(good)), 1e-13)


@pytest.mark.parametrize(("good", "build"), [(row[1], row[3]) for row in PARAMETERS])
def test_nan_and_masked_inputs_give_nan_without_raising(good, build):
    assert np.isnan(results(build(NAN))).all()
    for values in (np.array([good, NAN, good]), np.ma.array([good, -99, good], mask=[0, 1, 0])):
        got = results(build(values))
        assert np.isnan(got[:, 1]).all()
        assert_within(got[:, ::2].T, results(build(good)), 1e-13)


def test_a_masked_array_is_nan_where_masked():
    w = np.ma.array([2, -99], mask=[0, 1])
    np.testing.assert_allclose(SIMPLE.load(bc.Uniform(w)).moment(3), [9, NAN])
    np.testing.assert_allclose(RESPONSE.moment(w), [4, NAN])


def test_the_index_is_the_parameters_own():
    at = np.array([1.0, 2.0, 7.5])
    with pytest.raises(bc.BeamError, match=re.escape("at[2] = 7.5, length[1, 0] = 6.0")):
        bc.Beam.simple([[8.0], [6.0]]).load(bc.Point(1, at)).moment.max()


@pytest.mark.parametrize("shape", [(3,), (100,), (40, 50), (300_000,)])
def test_a_station_off_the_beam(shape):
    x = np.ones(shape)
    x.flat[[-2, -1]] = 6.5
    index = [*(n - 1 for n in shape[:-1]), shape[-1] - 2]
    with pytest.raises(bc.BeamError, match=re.escape(f"x{index} = 6.5, length = 6.0")):
        RESPONSE.moment(x)
    with bc.config(invalid="nan"):
        np.testing.assert_allclose(RESPONSE.moment(x), np.where(x > 6, NAN, 2.5))


@pytest.mark.parametrize(
    ("words", "build"),
    [
        ("free to move and rotate", lambda: on()),
        ("free to rotate", lambda: on(bc.Pinned(3))),
        ("free to move vertically", lambda: on(bc.Guided(0), bc.Guided(6))),
        ("x = 4.0 to x = 6.0 is free to rotate", lambda: on(bc.Fixed(0), hinges=[4])),
        ("free to rotate", lambda: on(bc.Pinned(0), bc.Pinned(6), hinges=[3])),
        (r"index \[1\]", lambda: on(bc.Pinned(0), bc.Spring(6, [1, 0, 1])).reactions),
        ("free to rotate", lambda: bc.lane_load(bc.Beam(6, supports=[bc.Pinned(0)]), 1)),
    ],
)
def test_a_mechanism_says_what_is_free(words, build):
    with pytest.raises(bc.UnstableBeamError, match=words):
        build()


def test_a_mechanism_is_nan_when_asked():
    with bc.config(invalid="nan"):
        r = on(bc.Pinned(0), bc.Spring(6, [1e-30, 0]))
    np.testing.assert_allclose(r.moment(3), [4.5, NAN])


@pytest.mark.parametrize(
    ("words", "ask"),
    [
        ("couple.*hinge.*ambiguous", lambda: bc.Beam.fixed(6, hinges=[2]).load(bc.Couple(1, 2))),
        ("ambiguous", lambda: on(bc.Pinned(0), bc.Fixed(3), bc.Pinned(6), hinges=[3])),
        ("two hinges", lambda: bc.Beam.fixed(6, hinges=[2, 2])),
        ("Stepped.*np.array", lambda: bc.Beam.continuous([1, 2], [3, 4])),
        ("Stepped without at", lambda: bc.Beam.simple(6, bc.Stepped([1, 2]))),
        ("3 values for 2 spans", lambda: bc.Beam.continuous([1, 2], bc.Stepped([1, 2, 3]))),
        ("need 1 positions", lambda: bc.Stepped([1, 2], [1, 2])),
        ("empty", lambda: bc.Beam.continuous([])),
        ("100,000", lambda: bc.Beam.continuous([1.0] * 100_001)),
        ("100,000", lambda: SIMPLE.load(*[W] * 100_001)),
        ("'guided'", lambda: bc.Beam.continuous([1], ends=("fixed", "roller"))),
        ("2 supports", lambda: SIMPLE.load(bc.Settlement(1, 2))),
        ("cannot settle", lambda: on(bc.Guided(0), bc.Fixed(6)).beam.load(bc.Settlement(1, 0))),
        ("side", lambda: RESPONSE.shear(1, side="up")),
        ("start = 4.0, end = 2.0", lambda: RESPONSE.shear.max(4, 2)),
        ("pick one", lambda: (RESPONSE * [1, 2]).shear.to_ppoly()),
        ("broadcast", lambda: bc.case(1, w=[1, 2], L=[1, 2, 3]).reactions),
        ("must not be zero", lambda: RESPONSE / 0),
        ("no case 46", lambda: bc.case(46)),
        (r"a \+ b must equal L", lambda: bc.case(8, P=1, a=1, b=2, L=4)),
        ("all but one of a, b", lambda: bc.case(8, P=1, L=4)),
        (r"a \+ b must not exceed L", lambda: bc.case(10, P=1, a=3, b=2, L=4)),
        (r"2 \* a", lambda: bc.case(9, P=1, a=3, L=4)),
        ("invalid", lambda: bc.config(invalid="ignore")),
        ("threads", lambda: bc.config(threads=0)),
    ],
)
def test_a_bad_request_says_why(words, ask):
    with pytest.raises(bc.BeamError, match=words):
        ask()


@pytest.mark.parametrize(
    "ask",
    [
        lambda: bc.Beam.simple("6"),
        lambda: bc.Beam.simple(None),
        lambda: bc.Beam.simple(np.array(["6"])),
        lambda: bc.Beam.simple(np.timedelta64(6, "s")),
        lambda: bc.Beam.simple(6, supports=[]),
        lambda: bc.Beam(6, supports=[0, 6]),
        lambda: bc.Beam(6, supports=bc.Fixed(0)),
        lambda: bc.Beam.continuous(6),
        lambda: bc.Point([1, None], 1),
        lambda: SIMPLE.load([W]),
        lambda: RESPONSE + 1,
        lambda: RESPONSE * RESPONSE,
        lambda: list(RESPONSE),
        lambda: RESPONSE.bending_stress(3),
        lambda: bc.Settlement(1, [0]),
        lambda: bc.case(1, w=1, l=3),
        lambda: bc.case(1, L=3),
        lambda: bc.case(1.5),
    ],
)
def test_a_wrong_type_is_a_type_error(ask):
    with pytest.raises(TypeError):
        ask()


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: bc.Beam.simple(6, I=1), "Beam.* 'I'"),
        (lambda: bc.Beam.continuous([6], I=1), "Beam.* 'I'"),
        (lambda: bc.sections.IShape(1, 2), "IShape.*t_flange"),
        (lambda: bc.Beam.simple(6).load().table(step=1), r"Response\.table.* 'step'"),
    ],
)
def test_a_wrong_argument_is_blamed_on_what_the_user_typed(call, named):
    with pytest.raises(TypeError, match=f"^{named}"):
        call()


def test_the_refusal_of_too_many_modes_gives_their_axis():
    with pytest.raises(MemoryError, match=r"\(100000000, 100000\)"):
        bc.modes(bc.Beam.simple(np.broadcast_to(1.0, 10**8), 1, mass=1), 10**5)
