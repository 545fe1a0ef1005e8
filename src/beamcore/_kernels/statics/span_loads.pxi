# needs: simd/rounding, statics/closed_forms
#
# What one load does at one station of one uniform span, in real units.


cdef inline num share(num distance, num inverse_length, num tol) noexcept nogil:
    """A distance from an end, as a share of the span; exactly zero where it coincides."""
    return moved(le(distance, tol), distance * inverse_length, 0.0)


cdef inline Actions concentrated_actions(
    int kind, num size, num behind, num ahead, num r, num tol
) noexcept nogil:
    cdef num a = share(behind, r, tol), b = share(ahead, r, tol)
    return point_actions(size, a, b) if kind == codes.POINT else couple_actions(size * r, a, b)


cdef inline mask has_passed(
    int quantity, num at, num x, num length, num tol, bint left
) noexcept nogil:
    """Whether the station lies beyond a concentrated load. Both ends are seen from inside."""
    if quantity == codes.DEFLECTION:
        return le(at, x)
    return le(at, where(le(x, tol), tol, x - tol) if left else x + tol) & lt(tol, length - at)


cdef inline num beside_load(int quantity, Actions load, mask passed, num t, num s) noexcept nogil:
    """The fixed-ended span under a load that lies wholly to one side of the station."""
    cdef num value = from_wall(
        quantity, where(passed, load.right_force, load.left_force),
        where(passed, load.right_moment, load.left_moment), where(passed, s, t),
    )
    if quantity == codes.MOMENT or quantity == codes.DEFLECTION:
        return value
    return where(passed, from_right(quantity, value), value)


cdef inline num pinned_sag(num u, num gap, num v) noexcept nogil:
    """`unit_sag` of a simple span, times 6 EI L."""
    return u * v * (gap * gap + 2.0 * (gap * (u + v) + u * v))


cdef inline num free_sag(num u, num gap) noexcept nogil:
    """That of a cantilever with u beside its wall, times 6 EI."""
    return u * u * (2.0 * u + 3.0 * gap)


cdef inline num unit_sag(int left, int right, num u, num gap, num v, num L, num EI) noexcept nogil:
    """The deflection at one point under a unit force at another, on a span with no guided end.

    The span is u, the gap between the two, and v. In those terms the handbooks' formulas have no
    differences, so they keep their digits wherever the two points lie.
    """
    if left == END_FIXED and right != END_FIXED:
        if right == END_FREE:
            return free_sag(u, gap) / (6.0 * EI)
        u, v = v, u
    elif left == END_FREE:
        return free_sag(v, gap) / (6.0 * EI)
    elif right == END_PINNED:
        return pinned_sag(u, gap, v) / (6.0 * EI * L)
    elif left == END_FIXED:
        return (u * v) * (u * v) * (3.0 * gap * L + 2.0 * (u * v)) / (6.0 * EI * L * (L * L))
    return u * v * v * (3.0 * gap * L * (L + u) + u * v * (3.0 * L + u)) / (12.0 * EI * L * (L * L))


cdef inline num with_ends_released(
    int left, int right, int quantity, Actions loads, num fixed, num t, num s, num L, num EI
) noexcept nogil:
    """The real span's value, from the one that it has with both ends `fixed`."""
    cdef num freed = released_span(quantity, left, right, loads, t, s)
    # A deflection needs no help to be zero at a support.
    cdef num value = fixed + freed if quantity == codes.DEFLECTION else cancel(fixed, freed)
    return value * span_scale(quantity, L, inverse_of(EI))


cdef inline num concentrated_value(
    int left, int right, int quantity, int kind, bint left_limit,
    num x, num size, num at, num L, num EI,
) noexcept nogil:
    cdef num r = inverse_of(L), tol = COINCIDENT * L
    cdef num t = share(x, r, tol), s = share(L - x, r, tol)
    cdef Actions load = concentrated_actions(kind, size, at, L - at, r, tol)
    cdef num fixed = beside_load(
        quantity, load, has_passed(quantity, at, x, L, tol, left_limit), t, s
    )
    return with_ends_released(left, right, quantity, load, fixed, t, s, L, EI)
