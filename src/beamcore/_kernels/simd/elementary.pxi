# needs: simd/lanes
#
# Sine, cosine and exponential as polynomials, because a call to libm cannot be vectorised.

from libc.math cimport M_LOG2E, M_PI

cdef struct Turn:
    num sin
    num cos
    num half_turns  # the angle over pi, rounded down
    mask odd  # whether that is


cdef inline mask is_odd(num whole) noexcept nogil:
    return ~eq(nearest(0.5 * whole), 0.5 * whole)


cdef inline Turn turn_of(num angle) noexcept nogil:
    """Exact to rounding up to a million half turns; beyond, to the rounding of the angle."""
    cdef Turn turn
    cdef num k = nearest(angle * (1.0 / M_PI))
    # Half the angle that is left. The first part of pi/2 has 33 bits, so its product is exact.
    cdef num t = (0.5 * angle - k * 1.5707963267341256) - k * 6.077100506506192e-11, u = t * t
    # Taylor's series, grouped so that few steps wait for one another.
    cdef num v = u * u, w = v * v
    cdef num s = t + t * u * (
        (-1.0 / 6 + u * (1.0 / 120)) + v * (-1.0 / 5040 + u * (1.0 / 362880))
        + w * (-1.0 / 39916800 + u * (1.0 / 6227020800.0) + v * (-1.0 / 1307674368000.0))
    )
    cdef num c = (1.0 - 0.5 * u) + v * (
        (1.0 / 24 + u * (-1.0 / 720)) + v * (1.0 / 40320 + u * (-1.0 / 3628800))
        + w * (1.0 / 479001600 + u * (-1.0 / 87178291200.0) + v * (1.0 / 20922789888000.0))
    )
    cdef mask odd = is_odd(k), short = lt(t, 0.0)
    cdef num two = where(odd, -2.0, 2.0), twice = two * s
    turn.sin = twice * c
    turn.cos = 0.5 * two - twice * s
    turn.half_turns = where(short, k - 1.0, k)
    turn.odd = odd ^ short
    return turn


cdef inline num decay(num x) noexcept nogil:
    """exp(-x) for x >= 0. It levels off far below rounding, short of the slow denormals."""
    cdef num k, t, u, even, odd
    x = lesser(x, 100.0)
    k = nearest(x * -M_LOG2E)
    t = (k * -0.6931471803691238 - x) - k * 1.9082149292705877e-10
    u = t * t
    even = 0.5 + u * (1.0 / 24 + u * (1.0 / 720 + u * (1.0 / 40320 + u * (
        1.0 / 3628800 + u * (1.0 / 479001600)))))
    odd = 1.0 / 6 + u * (1.0 / 120 + u * (1.0 / 5040 + u * (1.0 / 362880 + u * (
        1.0 / 39916800 + u * (1.0 / 6227020800.0)))))
    return (1.0 + (t + u * (even + t * odd))) * two_to_the(k)
