"""Each method of statics, forced in turn, against the exact solver."""

import pytest
from reference.compare import assert_exact, batch
from reference.random_beams import loaded_beam

from beamcore._kernels import codes
from beamcore._runtime.settings import METHODS


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        ("SINGLE_SPAN_STATION", "span"),
        ("CONTINUOUS_STATION", "chain"),
        ("SLOPE_DEFLECTION", "chain"),
        ("ELASTIC_CENTRES", "span"),
        ("ELASTIC_CENTRES", "chain"),
    ],
)
def test_a_method_on_its_own_is_exact(method, kind):
    outer = METHODS.set(getattr(codes, method))
    try:
        for seed in range(6):
            assert_exact(loaded_beam(seed, kind), batch)
    finally:
        METHODS.reset(outer)
