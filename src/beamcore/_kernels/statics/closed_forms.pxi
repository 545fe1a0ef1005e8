# needs: simd/lanes
#
# Closed forms for one uniform span, over whatever `num` is.
#
# A load is first carried by the span with both ends fixed; the ends are then released. That order
# keeps every factor small where the answer is small, so a load beside a wall loses no digits.
# Everything here is for unit length and unit EI: t = x/L, and s = 1 - t is computed as (L - x)/L.

cimport beamcore._kernels.codes as codes

cdef struct Actions:
    # The reactions of the fixed ends: upward forces, and hogging moments divided by L.
    num left_force
    num left_moment
    num right_force
    num right_moment

cdef enum:
    # How an end is held: one bit for its deflection, one for its slope.
    END_FREE = 0
    END_PINNED = 1
    END_GUIDED = 2
    END_FIXED = 3


cdef inline Actions both(Actions p, Actions q) noexcept nogil:
    return Actions(
        p.left_force + q.left_force, p.left_moment + q.left_moment,
        p.right_force + q.right_force, p.right_moment + q.right_moment,
    )


cdef inline Actions point_actions(num P, num a, num b) noexcept nogil:
    """P at a from the left end and b from the right."""
    cdef num left = P * b * b, right = P * a * a
    return Actions(left * (b + 3.0 * a), left * a, right * (a + 3.0 * b), right * b)


cdef inline Actions couple_actions(num M, num a, num b) noexcept nogil:
    cdef num force = 6.0 * M * a * b
    return Actions(-force, M * b * (b - 2.0 * a), force, M * a * (2.0 * b - a))


cdef inline Actions uniform_actions(num w) noexcept nogil:
    return Actions(0.5 * w, w * (1.0 / 12.0), 0.5 * w, w * (1.0 / 12.0))


cdef inline Actions full_actions(num w0, num w1) noexcept nogil:
    """A linear load over the whole span."""
    return Actions(
        0.35 * w0 + 0.15 * w1, 0.05 * w0 + w1 * (1.0 / 30.0),
        0.15 * w0 + 0.35 * w1, 0.05 * w1 + w0 * (1.0 / 30.0),
    )


cdef inline Actions patch_actions(
    num mean, num rise, num a, num b, num width, bint linear
) noexcept nogil:
    """A load that starts a from the left end and stops b from the right. It has no `rise` unless
    it is `linear`.

    The actions are the load's integrals of a cubic in the two distances, built up a factor at a
    time from its moments about its own middle. Unlike a difference of antiderivatives, that keeps
    its digits however narrow the load.
    """
    cdef num spread = (width * width) * (1.0 / 12.0), m0 = mean * width, m2 = m0 * spread, m1, m3
    cdef num a0, a1, a2, b0, b1, b2, left, right
    a += 0.5 * width
    b += 0.5 * width
    if linear:
        m1 = rise * spread
        m3 = 1.8 * spread * m1
        a0, a1, a2 = a * m0 + m1, a * m1 + m2, a * m2 + m3
        b0, b1, b2 = b * m0 - m1, b * m1 - m2, b * m2 - m3
    else:
        a0, a1, a2 = a * m0, m2, a * m2
        b0, b1, b2 = b * m0, -m2, b * m2
    a0, a1 = a * a0 + a1, a * a1 + a2
    b0, b1 = b * b0 - b1, b * b1 - b2
    left, right = a * b0 + b1, b * a0 - a1
    return Actions((b * b0 - b1) + 3.0 * left, left, (a * a0 + a1) + 3.0 * right, right)


cdef inline num from_wall(int quantity, num force, num moment, num t) noexcept nogil:
    """Between a wall with these reactions and the first load, t from the wall."""
    if quantity == codes.SHEAR:
        return force
    if quantity == codes.MOMENT:
        return force * t - moment
    if quantity == codes.SLOPE:
        return t * (moment - 0.5 * force * t)
    return (t * t) * (0.5 * moment - force * t * (1.0 / 6.0))


cdef inline num fixed_span_full(int quantity, num w0, num w1, num t, num s) noexcept nogil:
    """The fixed-ended span under a linear load from end to end."""
    cdef num mean = 0.5 * (w0 + w1), rise = w1 - w0, ts = t * s, u = t - s
    if quantity == codes.SHEAR:
        return rise * (0.5 * ts - 0.1) - 0.5 * mean * u
    if quantity == codes.MOMENT:
        return (mean * (6.0 * ts - 1.0) + rise * u * (ts - 0.1)) * (1.0 / 12.0)
    if quantity == codes.SLOPE:
        return ts * (rise * (0.5 * ts - 0.1) - mean * u) * (1.0 / 12.0)
    return ts * ts * (mean + 0.1 * rise * u) * (1.0 / 24.0)


cdef inline bint can_release(int left, int right) noexcept nogil:
    return left == END_FIXED or right == END_FIXED or (left == END_PINNED and right == END_PINNED)


cdef inline num turned_end(int quantity, num t, num s) noexcept nogil:
    """The fixed-ended span bent by a unit slope of one end, t from that end."""
    if quantity == codes.SHEAR:
        return -6.0
    if quantity == codes.MOMENT:
        return 4.0 * s - 2.0 * t
    if quantity == codes.SLOPE:
        return s * (s - 2.0 * t)
    return (t * s) * s


cdef inline num dropped_end(int quantity, num t, num s) noexcept nogil:
    """Likewise, by a unit deflection."""
    if quantity == codes.SHEAR:
        return -12.0
    if quantity == codes.MOMENT:
        return 6.0 * (s - t)
    if quantity == codes.SLOPE:
        return -6.0 * t * s
    return s * s * (1.0 + 2.0 * t)


cdef inline num from_right(int quantity, num value) noexcept nogil:
    """Seen from the right end, shear and slope change sign."""
    return -value if quantity == codes.SHEAR or quantity == codes.SLOPE else value


cdef inline num freed_end(int quantity, num force, num moment, num t, num s) noexcept nogil:
    """The cantilever whose tip sheds these reactions, t from that tip."""
    if quantity == codes.SHEAR or quantity == codes.MOMENT:
        return -from_wall(quantity, force, moment, t)
    if quantity == codes.SLOPE:
        return s * (moment - force * (t + 0.5 * s))
    return (s * s) * (force * (1.0 / 3.0 + t * (1.0 / 6.0)) - 0.5 * moment)


cdef inline num released_end(
    int quantity, int end, num force, num moment, num t, num s
) noexcept nogil:
    """What releasing one end, which has these reactions, adds t from that end."""
    if end == END_PINNED:
        return 0.25 * moment * turned_end(quantity, t, s)
    if end == END_GUIDED:
        return force * (1.0 / 12.0) * dropped_end(quantity, t, s)
    return freed_end(quantity, force, moment, t, s)


cdef inline num released_span(
    int quantity, int left, int right, Actions loads, num t, num s
) noexcept nogil:
    """What releasing its ends adds to the fixed-ended span."""
    if left == END_FIXED:
        if right == END_FIXED:
            return 0.0
        return from_right(
            quantity, released_end(quantity, right, loads.right_force, loads.right_moment, s, t)
        )
    if right == END_FIXED:
        return released_end(quantity, left, loads.left_force, loads.left_moment, t, s)
    return (1.0 / 6.0) * (
        (2.0 * loads.left_moment + loads.right_moment) * turned_end(quantity, t, s)
        + (2.0 * loads.right_moment + loads.left_moment)
        * from_right(quantity, turned_end(quantity, s, t))
    )


cdef inline num span_scale(int quantity, num L, num flexibility) noexcept nogil:
    """What turns a result for unit length and unit EI into the real one. Flexibility is 1/EI."""
    if quantity == codes.SHEAR:
        return 1.0
    if quantity == codes.MOMENT:
        return L
    if quantity == codes.SLOPE:
        return L * L * flexibility
    return L * L * L * flexibility
