"""An envelope's table: its bounds, and the effects that go with them."""

from itertools import pairwise, product

import numpy as np
import pint
import pytest
from numpy.testing import assert_allclose
from reference.exact import Exact
from reference.spec import Spec, pins

import beamcore as bc

u = pint.get_application_registry()
BOUNDS = [f"{name}_{b}" for name in ("shear", "moment", "deflection") for b in ("min", "max")]
CONCURRENT = ["shear_at_moment_min", "shear_at_moment_max"]
CONCURRENT += ["moment_at_shear_min", "moment_at_shear_max"]


def test_a_wheel_on_a_simple_span():
    frame = bc.moving_load(bc.Beam.simple(10, 1), bc.Vehicle([100], [])).table([1, 3, 8])
    assert list(frame) == ["span", "x", "side", *BOUNDS, *CONCURRENT]
    assert_allclose(frame.moment_max, [90, 210, 160])
    assert_allclose(frame.shear_max, [90, 70, 20])
    assert_allclose(frame.shear_min, [-10, -30, -80])
    assert_allclose(frame.shear_at_moment_max, [90, 70, -80])  # the larger of its two sides
    assert_allclose(frame.moment_at_shear_max, [90, 210, 160])
    assert_allclose(frame.moment_at_shear_min, [90, 210, 160])


def test_patterns_against_every_arrangement():
    edges = [0, 5, 12, 16]
    spec, dead = Spec(16, pins(*edges)), [("Uniform", 2, 0, 16), ("Point", 9, 7.25)]
    live = [("Uniform", 5, a, b) for a, b in pairwise(edges)]
    cases = [
        Exact(spec.with_loads(*dead, *(x for x, on in zip(live, switches, strict=True) if on)))
        for switches in product((0, 1), repeat=3)
    ]
    standing = spec.with_loads(*dead).response()
    frame = (standing + bc.patterned(standing.beam, bc.Uniform(5))).table(divisions=3)
    assert frame.x[frame.x.duplicated()].tolist() == [5, 7.25, 12]
    for row in frame.itertuples():
        V, M, y = (
            np.array([case.value(name, row.x, row.side) for case in cases])
            for name in ("shear", "moment", "deflection")
        )
        want = [pick(values) for values in (V, M, y) for pick in (np.min, np.max)]
        assert_allclose([getattr(row, name) for name in BOUNDS], want, 1e-11, 1e-10)
        if 0 < row.x < 16:
            want = V[M.argmin()], V[M.argmax()], M[V.argmin()], M[V.argmax()]
            assert_allclose([getattr(row, name) for name in CONCURRENT], want, 1e-11, 1e-10)


def test_a_lane_load():
    frame = bc.lane_load(bc.Beam.simple(10), 2).table([4])
    assert "deflection_max" not in frame
    want = [-1.6, 3.6, 0, 24, 0, 2, 9.6, 14.4]
    assert_allclose(frame[BOUNDS[:4] + CONCURRENT].iloc[0], want, atol=1e-12)


def test_units():
    e = bc.moving_load(bc.Beam.simple(20 * u.ft), bc.Vehicle([12 * u.kip], []))
    frame = e.table([5] * u.ft, units={"moment_at_shear_max": "kip*in"})
    assert_allclose(frame[["x", "moment_max", *CONCURRENT[1::2]]].iloc[0], [5, 45, 9, 540])
    units = frame.attrs["units"]
    assert (units["shear_at_moment_max"], units["moment_at_shear_min"]) == ("kip", "kip*ft")


def test_a_batch_is_refused_and_one_of_it_is_not():
    e = bc.lane_load(bc.Beam.simple([4, 6]), 8)
    with pytest.raises(bc.BeamError, match="pick one"):
        e.table()
    assert e[1].table().moment_max.max() == pytest.approx(36)
