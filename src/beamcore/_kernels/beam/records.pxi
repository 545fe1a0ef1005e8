# A beam and its loads, field for field as in _model/records.py.

cimport beamcore._kernels.codes as codes
from beamcore._kernels.job cimport Slot

cdef struct Term:
    Py_ssize_t op
    Py_ssize_t a
    Py_ssize_t b
    Py_ssize_t values
    const Slot* value
    Py_ssize_t steps
    const Slot* at

cdef struct Profile:
    Py_ssize_t values
    const Slot* value
    Py_ssize_t steps
    const Slot* at
    Py_ssize_t terms
    const Term* term

cdef struct Limit:
    Profile profile
    Py_ssize_t strict
    Py_ssize_t fault

cdef struct Member:
    Profile foundation
    Profile axial
    Py_ssize_t joints
    const Slot* joint
    Py_ssize_t limits
    const Limit* limit

cdef struct Support:
    Slot at
    Slot k
    Slot k_rot

cdef struct PointMass:
    Slot at
    Slot m
    Slot inertia

cdef struct Beam:
    Slot length
    Py_ssize_t supports
    const Support* support
    Py_ssize_t hinges
    const Slot* hinge
    Profile EI
    Profile kGA
    Profile mass
    Py_ssize_t masses
    const PointMass* point_mass
    Profile rotary_inertia
    Py_ssize_t members
    const Member* member

cdef struct Load:
    Py_ssize_t kind
    Slot first
    Slot second
    Slot start
    Slot end
    Py_ssize_t support
    Py_ssize_t quantity
    Py_ssize_t left
    Py_ssize_t shapes
    const Profile* shape

cdef struct LoadedBeam:
    Beam beam
    Py_ssize_t loads
    const Load* load
    Py_ssize_t factors
    const Profile* factor


cdef inline bint left_held(const Beam* beam) noexcept nogil:
    """Whether the first support is known to stand at x = 0."""
    return beam.supports > 0 and beam.support[0].at == codes.ZERO


cdef inline bint right_held(const Beam* beam) noexcept nogil:
    return beam.supports > 0 and beam.support[beam.supports - 1].at == beam.length
