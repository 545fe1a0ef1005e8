# needs: beam/records
#
# An envelope and what is asked of it, field for field as in _envelopes/requests.py.

cdef struct Axle:
    # An axle, or an edge of a uniform load that travels with the axles.
    Slot behind
    Slot P
    Slot w  # what the load per length gains here, from front to back
    Py_ssize_t rear  # whether it is behind the variable gap

cdef struct Vehicle:
    Py_ssize_t items
    const Axle* item
    Py_ssize_t patches  # whether any item is an edge
    Slot endless  # the load per length behind the last item
    Slot play  # how much longer than its least the variable gap may be
    Py_ssize_t both_ways
    Py_ssize_t stops
    const Slot* stop

cdef struct Part:
    Py_ssize_t kind
    Slot factor  # of a scaling, or a lane's load
    Py_ssize_t operands
    const Py_ssize_t* operand  # earlier parts
    Py_ssize_t loads
    const Load* load
    Py_ssize_t vehicles
    const Vehicle* vehicle

cdef struct Question:
    Py_ssize_t quantity
    Py_ssize_t absolute
    Py_ssize_t sense
    Py_ssize_t left
    Py_ssize_t support
    Py_ssize_t positions  # the edges of some ranges in order, or a governing station
    const Slot* position

cdef struct EnvelopeRequest:
    LoadedBeam bare  # no loads, and at most one factor
    Py_ssize_t overhang  # whether the spans are counted from one before the first support
    Py_ssize_t spans
    Py_ssize_t parts  # the last is the whole
    const Part* part
    Question question
