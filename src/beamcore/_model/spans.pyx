"""A continuous beam's spans, checked and summed. In Python this is a tenth of one beam's time."""

cimport beamcore._kernels.codes as codes
from beamcore._runtime.context cimport Context
from beamcore._runtime.derived cimport running_totals

from beamcore._runtime.errors import BeamError

cdef list NAMES = [f"spans[{i}]" for i in range(32)]


def edges_of_spans(list spans, bint left_free, bint right_free, Context context):
    """0, and where each span ends. An overhang may be 0."""
    cdef Py_ssize_t i, count = len(spans), first = 0, stop = 1
    cdef list held = [], edges
    cdef list names = NAMES if count <= len(NAMES) else [f"spans[{i}]" for i in range(count)]
    if not count:
        raise BeamError("spans is empty: a beam needs at least one")
    if count > 1:
        first, stop = left_free, count - right_free
    for i in range(count):
        if first <= i < stop:
            held.append(context.length(spans[i], names[i]))
        else:
            held.append(context.nonnegative(spans[i], names[i], "m"))
    edges = running_totals(held)
    context.require_length(edges[-1], "the sum of spans")
    rule = "a span must be longer than the rounding of the beam's length"
    for i in range(first, stop):
        context.require(codes.APART, 0.0, held[i], edges[-1], rule, None, names[i], "length")
    return edges
