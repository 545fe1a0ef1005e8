# needs: statics/method
#
# Uniform beams on pins alone, by the three-moment equation. Each span is a simple one, whose
# closed forms are short. Beside a wall they would cancel, so the only wall here is a cantilever's.

cdef struct PinnedSpan:
    num length
    num inverse_length
    num left  # how far its loads turn each end of the simple span, times 6 EI and its length
    num right
    num carry  # in the elimination

cdef struct PinnedBeam:
    int spans
    PinnedSpan* span
    num* moment  # hogging, at each support


cdef bint open_pinned_beam(PinnedBeam* pinned, const Beam* beam, Arena* arena) noexcept nogil:
    pinned.spans = beam.supports - 1
    pinned.span = <PinnedSpan*>reserve(arena, pinned.spans * sizeof(PinnedSpan))
    pinned.moment = reserve_nums(arena, beam.supports)
    return not arena.failed


cdef inline num point_turn(num P, num near, num far, num length) noexcept nogil:
    """For the end that is `near` from the load."""
    return P * (near * far) * (length + far)


cdef inline num couple_turn(num M, num near, num far) noexcept nogil:
    """For the left end; the right end's has the other sign."""
    return M * (2.0 * far * (far - near) - near * near)


cdef inline num patch_turn(num W, num near, num width, num far, num length) noexcept nogil:
    """Of a total W that is `near` from that end and `far` from the other."""
    cdef num other = far + width
    return (0.25 * W) * (far + other) * (near * (length + other) + (near + width) * (length + far))


cdef inline mask find_support_moments(PinnedBeam pinned) noexcept nogil:
    """Those at the outer supports are given. Returns the lanes in which a span is so much shorter
    than the next that it acts as a wall."""
    cdef mask walled = every(False)
    cdef PinnedSpan* span
    cdef num pivot, carry = 0.0, h, following
    cdef int i
    for i in range(1, pinned.spans):
        span = pinned.span + i
        h, following = span[-1].length, span.length
        walled = walled | lt(1e3 * lesser(h, following), greater(h, following))
        pivot = inverse_of(2.0 * (h + following) - h * carry)
        pinned.moment[i] = pivot * (
            span[-1].right * span[-1].inverse_length + span.left * span.inverse_length
            - h * pinned.moment[i - 1]
        )
        span.carry = carry = following * pivot
    for i in range(pinned.spans - 1, 0, -1):
        pinned.moment[i] -= pinned.span[i].carry * pinned.moment[i + 1]
    return walled


cdef inline num end_turn(PinnedBeam pinned, int i, bint right) noexcept nogil:
    """How far an end of span `i` turns down into it, times 6 EI."""
    cdef const PinnedSpan* span = pinned.span + i
    return (span.right if right else span.left) * span.inverse_length - span.length * (
        2.0 * pinned.moment[i + right] + pinned.moment[i + 1 - right]
    )
