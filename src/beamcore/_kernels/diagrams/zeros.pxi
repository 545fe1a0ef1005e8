# needs: diagrams/extremes
#
# Sign changes and signed areas of a piecewise polynomial.

cdef struct Crossings:
    num count
    num sign  # of the last value clear of the noise, or 0 before the first
    num pending  # where the diagram last reached zero
    mask reached


cdef void note_value(
    Crossings* seen, num* found, Py_ssize_t room, mask live, num value, num noise, num x
) noexcept nogil:
    """Pass a point at which the diagram has `value`; `x` is where it last met or crossed zero."""
    cdef num sign = where(lt(noise, value), 1.0, where(lt(value, -noise), -1.0, 0.0))
    cdef mask clear = live & ~eq(sign, 0.0), changed = clear & opposite(sign, seen.sign)
    seen.pending = where(live & ~seen.reached, x, seen.pending)
    seen.reached = (seen.reached | live) & ~clear
    if any_of(changed):
        scatter_add(found, &seen.pending, 1, 1, where(changed, seen.count, -1.0), 0, room - 1)
        seen.count = where(changed, seen.count + 1.0, seen.count)
    seen.sign = where(clear, sign, seen.sign)


cdef num find_zeros(const Curve* curve, num* found, Py_ssize_t room) noexcept nogil:
    """Where the sign changes across a stretch of zeros, the stretch's left end is taken."""
    cdef Crossings seen
    cdef const Piece* piece
    cdef Roots turns
    cdef num c[TERMS]
    cdef num noise = TIE * rough_peak(curve, curve.degree), low, high, at_low, at_high, t
    cdef mask live, crosses
    cdef Py_ssize_t j
    cdef int k, degree = curve.degree
    seen.count = seen.sign = seen.pending = 0.0
    seen.reached = every(False)
    for j in range(room):
        found[j] = 0.0
    for j in range(curve.count):
        piece = curve.piece + j
        live = lt(0.0, piece.width)
        stretch(c, piece.c, degree, piece.width)
        turning_points(&turns, c, degree, live, 0)
        note_value(&seen, found, room, live, c[0], noise, piece.x)
        low = 0.0
        at_low = c[0]
        for k in range(turns.count + 1):
            t = high = turns.at[k] if k < turns.count else <num>1.0
            at_high = horner(c, degree, high)
            crosses = live & (lt(at_low, 0.0) ^ lt(at_high, 0.0)) & lt(noise, magnitude(at_high))
            if any_of(crosses):
                t = where(crosses, crossing(c, degree, crosses, low, high, at_low, at_high), t)
            note_value(&seen, found, room, live, at_high, noise, piece.x + t * piece.width)
            low = high
            at_low = at_high
    return seen.count
