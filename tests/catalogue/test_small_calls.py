"""A case of few samples answers without being built, and nobody can tell."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import beamcore as bc


def test_the_numbers_are_those_at_the_time_of_the_call():
    w, L = np.array([1.0, 2.0]), np.array([4.0, 6.0])
    r = bc.case(1, w=w, L=L)
    moment = r.moment
    w *= 3
    L += 1
    assert_allclose(moment.max(), [[2.0, 9.0], [2.0, 3.0]])
    assert_allclose(r.summary().max_moment.value, [2.0, 9.0])
    r.reactions[:] = 0
    assert_allclose(r.reactions, [[2.0, 6.0]] * 2)


def test_copies_and_picks_have_their_own_numbers():
    def new():
        return bc.case(1, w=np.array([1.0, 2.0]), L=4.0)

    assert new()[1].moment(2.0) == new().moment[1](2.0) == 4.0
    assert_array_equal(pickle.loads(pickle.dumps(new())).moment(2.0), [2.0, 4.0])
    assert_array_equal(pickle.loads(pickle.dumps(new().moment))(2.0), [2.0, 4.0])
    assert_array_equal((-new() + 3 * new()).moment(2.0), [4.0, 8.0])
    assert_allclose(sum(new() for _ in range(100)).moment(2.0), [200.0, 400.0])
    assert (type(new()), type(new().shear), new().shape) == (bc.Response, bc.Diagram, (2,))
    assert not hasattr(new(), "torsion")


@pytest.mark.parametrize("P", [1.0, np.nan, np.ones(3), np.full(3, np.nan), np.empty(0)])
def test_a_bad_scalar_is_refused_at_once(P):
    with pytest.raises(bc.BeamError, match=r"a = 7\.0, L = 6\.0"):
        bc.case(8, P=P, a=7, L=6)


def test_a_bad_sample_is_refused_when_a_result_is_asked_for():
    r = bc.case(8, P=1.0, a=np.array([1.0, 7.0]), L=6.0)
    with pytest.raises(bc.BeamError, match=r"a\[1\] = 7\.0"):
        r.moment.max()
    with bc.config(invalid="nan"):
        assert_allclose(r.reactions[1], [1 / 6, np.nan])
        assert r.shape == (2,)
    with pytest.raises(bc.BeamError, match=r"a\[1\] = 7\.0"):
        r.summary()


def test_other_errors_are_unchanged():
    r = bc.case(1, w=1.0, L=4.0)
    with pytest.raises(bc.BeamError, match="EI is needed"):
        _ = r.deflection
    with pytest.raises(bc.BeamError, match="x must lie on the beam"):
        r.moment(5.0)
    with pytest.raises(bc.BeamError, match="side must be"):
        r.shear(1.0, "up")


def test_a_case_that_was_made_outside_serves_in_a_compiled_function():
    r = bc.case(1, w=2.0, L=4.0)
    assert bc.compile(lambda x, k: (k * r).moment(x) + r.moment(x))(1.0, 2.0) == 9.0


def test_threads_may_build_it_together():
    responses = [bc.case(1, w=float(w), L=4.0) for w in range(200)]
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(
            lambda r: r.summary().max_moment.value, [r for r in responses for _ in range(4)]
        )
    assert_allclose(list(found), 2.0 * np.repeat(range(200), 4))
