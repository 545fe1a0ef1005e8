# needs: simd/polynomial
#
# The peak of a quartic, which is the deflection of most pieces, without bracketing its roots first.


cdef inline num guess_peak(const num* c) noexcept nogil:
    """The best of four points. The outer two are judged by the tangents at the ends, since a hump
    that lies close to an end shows only there."""
    cdef num a = c[0] + 0.125 * c[1], b = horner(c, 4, 0.375), d = horner(c, 4, 0.625)
    cdef num e = (c[0] + 0.875 * c[1]) + (0.75 * c[2] + 0.625 * c[3]) + 0.5 * c[4]
    a, e = where(lt(0.0, c[1]), a, -INFINITY), where(lt(horner(c, 4, 1.0), e), e, -INFINITY)
    return where(
        lt(greater(a, b), greater(d, e)), where(lt(d, e), 0.875, 0.625),
        where(lt(a, b), 0.375, 0.125),
    )


cdef inline mask find_lone_peak(Roots* roots, const num* c, mask lanes) noexcept nogil:
    """Take Halley steps from a guess, and then prove that 0..1 has no other maximum as high.
    Returns the lanes in which that worked."""
    cdef num d[4]
    cdef num t = primal(guess_peak(c)), value, slope, bend, step, margin
    cdef mask active = lanes, done, another
    cdef int turn
    differentiate(d, c, 4)
    normalise(d, 3)
    for turn in range(7):
        value = (t * t) * (d[3] * t + d[2]) + (d[1] * t + d[0])
        bend = 3.0 * d[3] * t + d[2]
        slope = (bend + d[2]) * t + d[1]
        step = value * slope * inverse_of(slope * slope - value * bend)
        t = where(active, t - step, t)
        if turn >= 2:  # as in `refine`
            done = le(magnitude(step), -2e-6 * slope) & le(magnitude(value), 4e-6 * slope * slope)
            active = active & ~done
            if not any_of(active):
                break
    # Divided by its root, d is a quadratic. Another maximum would lie beyond that one's vertex,
    # and be as high as this one at a ratio of 4.5.
    bend = 3.0 * d[3] * t + d[2]
    slope = (bend + d[2]) * t + d[1]
    another = lt(2.0 * d[3] * t, bend) & lt(bend, 2.0 * d[3] * (t - 1.0))
    another = another & le(4.499 * slope * d[3], bend * bend)
    margin = -slope * lesser(t, 1.0 - t)
    done = lanes & ~active & ~another & lt(slope, -1e-3) & lt(-NOISE, margin)
    roots.count = 0
    add_root(roots, done & lt(NOISE, margin), with_root_rate(d, 3, t))
    return done
