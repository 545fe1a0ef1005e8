# needs: simd/lanes
#
# What counts as one position, and what counts as zero, in spite of rounding.

cdef extern from *:
    """
    #define COINCIDENT (8 * 2.220446049250313e-16)
    """
    const double COINCIDENT  # positions this close, as a share of the length, are one point


cdef inline mask on_beam(num x, num length) noexcept nogil:
    cdef num tol = COINCIDENT * length
    return le(-tol, x) & le(x - length, tol)


cdef inline mask surely_on_beam(num x, num length) noexcept nogil:
    return le(0.0, x) & le(x, length)


cdef inline num clamped(num x, num length, num tol) noexcept nogil:
    """A position that coincides with an end is that end."""
    return moved(le(length - x, tol), moved(le(x, tol), x, 0.0), length)


cdef inline num snapped(num x, num previous, num tol) noexcept nogil:
    return moved(le(x - previous, tol), x, previous)


cdef inline num probe_for(num x, num length, num tol, bint left) noexcept nogil:
    """What stands at or before the probe counts as passed. Both ends are seen from inside."""
    if left:
        return where(le(x, tol), tol, x - tol)
    return where(le(length - x, tol), x - tol, x + tol)


cdef inline num without_noise(num total, num size) noexcept nogil:
    """A sum of terms of this size, made exactly zero where rounding is all that is left of it."""
    return moved(le(magnitude(total), 2.0 * COINCIDENT * size) & lt(size, INFINITY), total, 0.0)


cdef inline num cancel(num a, num b) noexcept nogil:
    return without_noise(a + b, magnitude(a))
