# cython: cdivision=True
# The kernels' closed forms on plain doubles, for beamcore.formulas.

from libc.math cimport INFINITY, NAN, fabs

cimport beamcore._kernels.codes as codes

# What simd/lanes.pxi and simd/rounding.pxi give the kernels, without their C++.

ctypedef double num
ctypedef bint mask

cdef extern from *:
    const double COINCIDENT "(8 * 2.220446049250313e-16)"


cdef inline mask lt(num a, num b) noexcept nogil:
    return a < b


cdef inline mask le(num a, num b) noexcept nogil:
    return a <= b


cdef inline mask finite(num a) noexcept nogil:
    return fabs(a) < INFINITY


cdef inline mask on_beam(num x, num length) noexcept nogil:
    return -COINCIDENT * length <= x and x - length <= COINCIDENT * length


cdef inline num where(mask m, num a, num b) noexcept nogil:
    return a if m else b


cdef inline num moved(mask m, num a, num value) noexcept nogil:
    return value if m else a


cdef inline num lesser(num a, num b) noexcept nogil:
    return a if a < b else b


cdef inline num greater(num a, num b) noexcept nogil:
    return a if a > b else b


cdef inline num inverse_of(num a) noexcept nogil:
    return 1.0 / a


cdef inline num dual(num value, num rate) noexcept nogil:
    return value


cdef inline num cancel(num a, num b) noexcept nogil:
    return 0.0 if fabs(a + b) <= 2.0 * COINCIDENT * fabs(a) < INFINITY else a + b


include "statics/closed_forms.pxi"
include "statics/span_loads.pxi"
include "statics/span_formulas.pxi"
