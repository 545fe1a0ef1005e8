"""How objects behave: algebra, equality, indexing, copying and printing."""

import copy
import pickle

import numpy as np
import pytest
from reference.compare import assert_within

import beamcore as bc

L = np.array([4.0, 6.0, 8.0])
BEAM = bc.Beam(
    L,
    bc.Stepped([2.0, 3.0], [L / 4]),
    supports=[bc.Fixed(0), bc.Spring(2, 5.0), bc.Pinned(L, k_rot=2)],
    hinges=[1.5],
    mass=2.0,
    masses=[bc.PointMass(3, 1.0, 0.1)],
)
LOADS = [
    bc.Point(L, 1),
    bc.Couple(2, 3),
    bc.Uniform(2),
    bc.Linear(1, 2, 1, 3),
    bc.Settlement(0.1, -1),
    bc.Curvature(0.01, 1),
]
RESPONSE = BEAM.load(*LOADS)
TRUCK = bc.Vehicle([1, L], [2], trailing=(1, 2))
THINGS = [BEAM, BEAM.EI, *BEAM.supports, *BEAM.masses, *LOADS, RESPONSE, RESPONSE.moment, TRUCK]
THINGS += [RESPONSE.summary(), bc.sections.Tee(L, 5, 1, 1), bc.modes(BEAM, 2)]
THINGS += [bc.moving_load(BEAM, TRUCK), bc.sections.Section(A=1, I=2, c_top=3)]


@pytest.mark.parametrize("thing", THINGS, ids=lambda thing: type(thing).__name__)
def test_objects_pickle_print_and_have_no_setters(thing):
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert repr(pickle.loads(pickle.dumps(thing, protocol))) == repr(thing)
    assert repr(copy.deepcopy(thing)) == repr(thing)
    assert "0x" not in repr(thing)
    for name in [name for name in dir(thing) if not name.startswith("_")] + ["new"]:
        with pytest.raises(AttributeError):
            setattr(thing, name, 1)


def test_a_pickled_response_gives_the_same_numbers():
    assert (pickle.loads(pickle.dumps(RESPONSE)).reactions == RESPONSE.reactions).all()


def test_scalars_in_give_scalars_out():
    r = bc.case(1, w=2, L=np.array(6), EI=np.float32(3))
    assert r.shape == ()
    results = r.moment(3), *r.moment.max(), r.total_equivalent_load(), r.reactions[0]
    assert all(isinstance(value, float) for value in results)


def test_small_arrays_are_copied_and_large_ones_are_never_changed():
    small, large = np.full(4096, 2.0), np.full(4097, 2.0)
    responses = [bc.case(1, w=w, L=6) for w in (small, large)]
    small[:] = 0
    for response in responses:
        assert_within((2 * response).moment(3), 18, 1e-15)
        with pytest.raises(ValueError, match="read-only"):
            response.loads[0].w[0] = 1
    assert large.flags.writeable
    assert (large == 2).all()


@pytest.mark.parametrize(
    "index",
    [1, (1, 2), (..., 0), (slice(None, None, -1), None), [0, 0, 1], np.array([True, False])],
)
def test_indexing_picks_from_the_batch(index):
    w = np.array([[1.0], [5.0]])
    picked = (w * bc.Beam.continuous([L, L]).load(bc.Uniform(1)))[index]
    want = (-w * L**2 / 8)[index]
    assert picked.shape == want.shape
    assert_within(picked.moment.min().value, want, 1e-14)


def test_a_beam_has_only_its_own_shape():
    r = bc.case(8, P=np.ones((2, 1)), a=1, L=L)
    assert (r.shape, r.beam.shape, r.reactions.shape) == ((2, 3), (3,), (2, 2, 3))
    assert r.beam[2].length == 8
    with pytest.raises(IndexError):
        r.beam[3]


def test_equal_beams_add_over_the_batch_of_both():
    first = bc.Beam.continuous([0.1, 0.2], 1).load(bc.Uniform(1))
    supports = [bc.Pinned(0), bc.Pinned(np.full(2, 0.1)), bc.Pinned(0.3)]
    second = bc.Beam(0.3, 1, supports=supports).load(bc.Uniform(2))
    assert first.beam == second.beam
    assert hash(first.beam) == hash(second.beam)
    assert_within((first + second).reactions.sum(axis=0), [0.9, 0.9], 1e-14)


def test_nan_matches_nan():
    beams = [bc.Beam.simple([6, np.nan], 1) for _ in range(2)]
    total = beams[0].load(bc.Uniform(1)) + beams[1].load(bc.Uniform(1))
    np.testing.assert_allclose(total.moment(3), [9, np.nan])


@pytest.mark.parametrize(
    "other",
    [
        bc.Beam.simple(6 + 1e-12, 1),
        bc.Beam.simple(6, 1 + 1e-12),
        bc.Beam.simple(6),
        bc.Beam.simple([6, 7], 1),
        bc.Beam.simple([6, np.nan], 1),
        bc.Beam.simple(6, 1, kGA=3),
        bc.Beam.propped(6, 1),
        bc.Beam(6, 1, supports=[bc.Pinned(0), bc.Pinned(6, k_rot=1e-30)]),
    ],
    ids=repr,
)
def test_different_beams_do_not_add(other):
    first, second = bc.Beam.simple(6, 1).load(), other.load()
    for combine in (lambda: first + second, lambda: second - first):
        with pytest.raises(bc.BeamError, match="equal beams"):
            combine()


def test_a_rigid_spring_is_not_equal_to_a_stiff_one():
    beams = [bc.Beam(1, 1, supports=[bc.Pinned(0, k_rot=k)]) for k in (np.inf, 1e300, 5.0)]
    assert all((a == b) == (a is b) for a in beams for b in beams)


def test_loads_have_their_end_filled_in():
    (load,) = bc.Beam.simple(6).load(bc.Uniform(2)).loads
    assert (load.w, load.start, load.end) == (2, 0, 6)
    assert_within(bc.Beam.cantilever(10).load(load).reactions, [12], 1e-15)


def test_forces_need_no_EI_unless_they_depend_on_it():
    assert_within(bc.Beam.fixed(6).load(bc.Uniform(1)).moment(0), -3, 1e-15)
    sprung = bc.Beam(6, supports=[bc.Spring(0, 3), bc.Pinned(6)]).load(bc.Uniform(1))
    assert_within(sprung.summary().max_moment.value, 4.5, 1e-15)
    for ask in (
        lambda: sprung.deflection,
        lambda: sprung.summary().max_slope,
        lambda: bc.Beam.fixed(6).load(bc.Settlement(1, 0)).reactions,
        lambda: bc.Beam.fixed(6).load(bc.Curvature(1)).moment,
        lambda: bc.Beam.propped(6, kGA=1).load(bc.Uniform(1)).shear,
        lambda: bc.Beam(6, supports=[bc.Fixed(0), bc.Spring(6, 1)]).load().moment,
    ):
        with pytest.raises(bc.BeamError, match="EI is needed"):
            ask()


def test_continuous_ends_and_steps():
    ends = bc.Beam.continuous([2, 5, 3], bc.Stepped([1, 2, 3]), ends=("free", "guided"))
    supports = [bc.Pinned(2), bc.Pinned(7), bc.Guided(10)]
    assert ends == bc.Beam(10, bc.Stepped([1, 2, 3], at=[2, 7]), supports=supports)
    for beam in (bc.Beam.continuous([0, 6], ends=("free", "pinned")), bc.Beam.overhang(6, [0, 0])):
        assert_within(beam.load(bc.Uniform(2)).moment(3), 9, 1e-15)


def test_summary_prints_as_a_table():
    rows = [row.split() for row in str(bc.case(1, w=2, L=6, EI=1).summary()).splitlines()]
    assert ["1", "6", "0"] in rows
    assert ["moment", "9", "3", "0", "0"] in rows


def test_zeros_are_padded_with_nan():
    zeros = bc.case(32, w=1, L=1, M1=[0, 1 / 8, 1 / 12], M2=[0, 0, 1 / 12]).moment.zeros()
    inflection = (1 - 3**-0.5) / 2
    want = [[np.nan, np.nan], [0.25, np.nan], [inflection, 1 - inflection]]
    np.testing.assert_allclose(zeros, want, rtol=1e-14)


def test_a_batch_is_sampled_on_a_last_axis():
    x, shear = bc.case(8, P=4, a=[1, 2], L=4).shear.sample(2)
    assert x.tolist() == [[0, 1, 1, 4], [0, 2, 2, 4]]
    assert_within(shear, [[3, 3, -1, -1], [2, 2, -2, -2]], 1e-15)


@pytest.mark.parametrize("EI", [np.array([1.0, np.nan, -1.0]), np.nan, 2 + 1j])
def test_parts_taken_off_a_beam_bring_nothing_else_of_it(EI):
    old = bc.Beam.simple(
        4, bc.Stepped([1, 2], [1]), kGA=EI, mass=1, masses=[bc.PointMass(1, at=1)]
    ).load(bc.Uniform(2), bc.Point(4, at=1))
    seen = old.mirror()
    new = bc.Beam(4, seen.beam.EI, supports=seen.beam.supports, masses=seen.beam.masses)
    for loads in (old.loads, seen.loads):
        moment = new.load(*loads).moment(2)
        assert isinstance(moment, float)
        assert moment == pytest.approx(2 * 4**2 / 8 + 4 * 1 / 2, rel=1e-14)


def test_a_load_taken_off_a_beam_keeps_its_own_numbers_and_their_checks():
    loads = bc.Beam.simple(L).load(bc.Uniform(2)).loads
    assert_within(bc.Beam.cantilever(10).load(*loads).reactions[0], 2 * L, 1e-14)
    loads = bc.Beam.simple(L).load(bc.Uniform([1, np.inf, 1])).loads
    with pytest.raises(bc.BeamError, match="w must be finite"):
        bc.Beam.simple(10).load(*loads).moment(1)
    loads = bc.Beam.simple(4).load(bc.Point(1, at=L)).mirror().mirror().loads
    assert_within(bc.Beam.cantilever(10).load(*loads).reaction_moments[0], L, 1e-14)


def test_changing_the_frequencies_in_place_leaves_the_modes_alone():
    modes = bc.modes(bc.Beam.simple(np.pi, EI=1, mass=1), 2)
    omega = modes.omega
    omega /= 2 * np.pi
    assert_within(modes.omega, [1, 4], 1e-14)


def test_a_choice_of_the_wrong_type_is_a_type_error():
    with pytest.raises(TypeError, match="ends must be a pair"):
        bc.Beam.continuous([1, 2], ends=None)
    with pytest.raises(TypeError, match="invalid must be"):
        bc.config(invalid=3)


def test_a_beam_and_a_response_hold_the_very_parts_that_they_were_given():
    supports, masses = (bc.Spring(0, k=L), bc.Pinned(L)), (bc.PointMass(L, at=1),)
    EI, loads = bc.Stepped([L, 2], [1]), (bc.Point(L, at=1),)
    beam = bc.Beam(L, EI, supports=supports, masses=masses)
    assert (beam.supports, beam.masses, beam.EI) == (supports, masses, EI)
    assert beam.load(*loads).loads == loads


def test_some_supports_of_a_batch_make_one_beam():
    supports = bc.Beam.continuous([4, L]).supports[:2]
    assert bc.Beam(4, supports=supports).shape == ()
