"""A beam's spans, and the extremes of a diagram in each of them or over a range."""

from itertools import pairwise

import dask.array as da
import numpy as np
import pint
import pytest
import xarray as xr
from hypothesis import given
from numpy.testing import assert_allclose
from reference.compare import DIAGRAMS, assert_within, batch, natural_scales
from reference.exact import Exact
from reference.random_beams import loaded_beams, seeds

import beamcore as bc


def test_overhangs_are_spans():
    beam = bc.Beam(10, supports=[bc.Pinned(1), bc.Spring(4, 1.0), bc.Pinned(8)])
    assert beam.spans.tolist() == [1, 3, 4, 2]
    assert bc.Beam.cantilever(3).spans.tolist() == [3]


def test_spans_line_up_with_extremes_by_span():
    beam = bc.Beam.continuous([4, np.array([5.0, 6, 7])], EI=np.array([[1.0], [2.0]]))
    assert beam.spans.shape == beam.load().deflection.absmax(by_span=True).value.shape
    assert beam.spans[:, 0].tolist() == [[4, 4, 4], [5, 6, 7]]


def test_spans_keep_their_units():
    units = pint.get_application_registry()
    spans = bc.Beam.continuous([400 * units.cm, 5 * units.m]).spans
    assert spans.m_as("m").tolist() == [4, 5]


def exact_extremes(exact, name, start, end):
    """The least, the greatest and the largest magnitude, from the limits inside the range."""
    x, values = exact.candidates(name).T
    inside = list(values[(start < x) & (x < end)])
    inside += [exact.value(name, start, "right"), exact.value(name, end, "left")]
    return min(inside), max(inside), max(np.abs(inside))


def assert_extremes(diagram, found, wants, start, end, scale):
    for (value, x), want, size in zip(found, wants, (np.positive, np.positive, abs), strict=True):
        assert_within(value, want, 1e-12, scale)
        assert np.all((start <= x) & (x <= end))
        limits = np.array([size(diagram(x, side)) for side in ("left", "right")])
        assert_within(np.abs(limits - value).min(axis=0), 0, 1e-11, scale)


@given(loaded_beams)
def test_the_extremes_of_each_span(spec):
    exact, natural = Exact(spec), natural_scales(spec)
    edges = sorted({0, spec.length, *(x for x, _, _ in spec.supports)})
    r = spec.response()
    assert_allclose(r.beam.spans, np.diff(edges), 1e-14)
    for response in (r, r * batch(1.0)):
        for name in DIAGRAMS:
            d, scale = getattr(response, name), exact.peak(name) or natural[name]
            found = d.min(by_span=True), d.max(by_span=True), d.absmax(by_span=True)
            for i, (start, end) in enumerate(pairwise(edges)):
                own = [(value[i], x[i]) for value, x in found]
                assert_extremes(d, own, exact_extremes(exact, name, start, end), start, end, scale)


@given(loaded_beams, seeds)
def test_the_extremes_over_a_range(spec, seed):
    exact, natural, random = Exact(spec), natural_scales(spec), np.random.default_rng(seed)
    places = [*map(float, exact.x), *random.uniform(0, spec.length, 2)]
    start, end = np.sort(random.choice(places, 2, replace=False))
    for wrap in (float, batch):
        r, edges = spec.response(wrap), (wrap(start), wrap(end))
        for name in DIAGRAMS:
            d, scale = getattr(r, name), exact.peak(name) or natural[name]
            found = d.min(*edges), d.max(*edges), d.absmax(*edges)
            assert_extremes(d, found, exact_extremes(exact, name, start, end), start, end, scale)


def test_ranges_broadcast_and_either_edge_may_be_left_out():
    moment = bc.case(1, w=2, L=10).moment  # x (10 - x)
    assert moment.max(end=np.array([1, 2, 7])).value.tolist() == [9, 16, 25]
    assert moment.max(start=8) == (16, 8)
    assert moment.min(3, 3) == (21, 3)


def test_the_stress_in_each_span_of_a_stepped_section():
    sections = bc.Stepped([bc.sections.Rectangle(6, 1), bc.sections.Rectangle(6, 2)])
    beam = bc.Beam.continuous([4, 2], ends=("pinned", "free"))
    stress = beam.load(bc.Point(3, 6)).bending_stress(sections)
    assert_allclose(stress.max(by_span=True), [[6, 1.5], [4, 4]])
    assert_allclose(stress.min(by_span=True), [[0, 0], [0, 6]], atol=1e-14)


def test_a_span_of_no_length_in_a_batch():
    beam = bc.Beam.overhang(4, np.array([0.0, 2.0]))
    assert beam.spans.tolist() == [[4, 4], [0, 2]]
    assert_within(beam.load(bc.Uniform(2)).moment.min(by_span=True).value, [[0, -4]] * 2, 1e-12)


def test_extremes_by_span_keep_labels_laziness_and_derivatives():
    def hogging(L):
        return bc.Beam.continuous([L, L]).load(bc.Uniform(8)).moment.min(by_span=True).value

    found = hogging(xr.DataArray(da.from_array(np.array([2.0, 3.0]), 1), dims="L"))
    assert found.dims == ("span", "L")
    assert_allclose(found.compute(), [[-4, -9]] * 2)
    assert_allclose(hogging(3 + 1e-30j).imag * 1e30, [-6, -6], 1e-6)


def test_bad_ranges():
    moment = bc.case(1, w=2, L=10).moment
    with pytest.raises(bc.BeamError, match="end must lie on the beam"):
        moment.max(0, 11)
    with pytest.raises(bc.BeamError, match="start"):
        moment.max(6, 5)
    with pytest.raises(bc.BeamError, match="leave out start and end"):
        moment.max(1, by_span=True)
