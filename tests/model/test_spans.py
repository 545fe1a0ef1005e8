"""The lengths of a beam's spans."""

import numpy as np
import pint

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
