# needs: statics/span_loads
#
# The functions behind beamcore.formulas. They cannot raise, so a bad value gives NaN.

cdef enum:
    # A formula's number is 16 times its span, plus 4 times its load, plus its quantity. The spans
    # are simple, cantilever, propped and fixed; the loads are these.
    POINT_FORMULA
    COUPLE_FORMULA
    UNIFORM_FORMULA
    LINEAR_FORMULA


cdef inline num if_valid(num value, num x, num at, num L, num EI) noexcept nogil:
    cdef mask valid = lt(0.0, L) & finite(L) & lt(0.0, EI) & finite(EI) & finite(value)
    return where(valid & on_beam(x, L) & on_beam(at, L), value, dual(NAN, NAN))


cdef inline num point(
    int left, int right, int quantity, num x, num P, num a, num L, num EI
) noexcept nogil:
    cdef num r = inverse_of(L), tol = COINCIDENT * L, value
    cdef num first = lesser(x, a), second = greater(a, x)
    if quantity == codes.DEFLECTION:
        value = P * (L * L * L) * unit_sag(
            left, right, share(first, r, tol), (second - first) * r, share(L - second, r, tol),
            1.0, EI,
        )
    else:
        value = concentrated_value(left, right, quantity, codes.POINT, False, x, P, a, L, EI)
    return if_valid(value, x, a, L, EI)


cdef inline num couple(
    int left, int right, int quantity, num x, num M, num a, num L, num EI
) noexcept nogil:
    cdef num value = concentrated_value(left, right, quantity, codes.COUPLE, False, x, M, a, L, EI)
    return if_valid(value, x, a, L, EI)


cdef inline num linear(
    int left, int right, int quantity, num x, num w0, num w1, num L, num EI
) noexcept nogil:
    cdef num r = inverse_of(L), tol = COINCIDENT * L
    cdef num t = share(x, r, tol), s = share(L - x, r, tol)
    cdef num value = with_ends_released(
        left, right, quantity, full_actions(w0 * L, w1 * L),
        fixed_span_full(quantity, w0 * L, w1 * L, t, s), t, s, L, EI,
    )
    return if_valid(value, x, x, L, EI)


cdef inline num span_formula(
    int span, int load, int quantity, num x, num first, num second, num L, num EI
) noexcept nogil:
    """A uniform load has its `first` number as its `second` too."""
    cdef int left = END_FIXED if span & 1 else END_PINNED
    cdef int right = END_FIXED if span & 2 else END_FREE if span else END_PINNED
    if load == POINT_FORMULA:
        return point(left, right, quantity, x, first, second, L, EI)
    if load == COUPLE_FORMULA:
        return couple(left, right, quantity, x, first, second, L, EI)
    return linear(left, right, quantity, x, first, second, L, EI)
