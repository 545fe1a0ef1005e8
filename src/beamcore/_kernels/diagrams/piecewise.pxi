# needs: runtime/arena, simd/polynomial, simd/rounding
#
# A diagram as a piecewise polynomial.

cdef struct Piece:
    num x
    num width
    num c[TERMS]  # in powers of the distance from x

cdef struct Candidates:
    # A piece's candidates for an extreme.
    num start
    num end
    num inner
    num inner_x
    num bound[2]  # the most that an unexplored maximum, or minimum, could score

cdef struct Curve:
    num length
    num tol
    Piece* piece  # one more than `count`: the last holds the value at the far end
    Candidates* candidates
    Py_ssize_t count
    Py_ssize_t room  # for pieces
    int degree

cdef enum:
    PIECE_NUMS = TERMS + 2


cdef bint resize_curve(Curve* curve, Py_ssize_t count, Arena* arena) noexcept nogil:
    """Make room for `count` pieces, forgetting the present ones. Returns whether there is."""
    if count > curve.room:
        curve.room = max(count, 2 * curve.room)
        curve.piece = <Piece*>reserve(arena, (curve.room + 1) * sizeof(Piece))
        curve.candidates = <Candidates*>reserve(arena, curve.room * sizeof(Candidates))
    curve.count = count
    return not arena.failed


cdef inline void gather_piece(
    num* into, const Curve* curve, int degree, num index, Py_ssize_t low, Py_ssize_t high
) noexcept nogil:
    """Each lane's own piece: x, width and the coefficients. Every index lies in low..high."""
    if DEGREE == 5:
        gather(into, &curve.piece.x, degree + 3, PIECE_NUMS, index, low, high)
    elif LANES > 1 and high - low < 4:
        select_row(into, &curve.piece.x, degree + 3, PIECE_NUMS, index, low, high)
    else:
        pick_rows(into, &curve.piece.x, degree + 3, PIECE_NUMS, index)


cdef inline void carry_to_end(Curve* curve) noexcept nogil:
    """Carry the last piece of any width to the far end."""
    cdef Piece* end = curve.piece + curve.count
    cdef const Piece* piece = end
    cdef num slope[DEGREE]
    cdef num value
    cdef mask waiting = every(True)
    cdef int k, degree = curve.degree
    end.x = curve.length
    end.width = 0.0
    for k in range(TERMS):
        end.c[k] = 0.0
    while piece != curve.piece and any_of(waiting):
        piece -= 1
        value = piece.c[0]
        if degree:
            value = cancel(value, piece.width * horner(piece.c + 1, degree - 1, piece.width))
        end.c[0] = where(waiting, value, end.c[0])
        if DUAL and degree:
            differentiate(slope, piece.c, degree)
            end.c[1] = where(waiting, horner(slope, degree - 1, piece.width), end.c[1])
            end.x = where(waiting, piece.x + piece.width, end.x)
        waiting = waiting & eq(piece.width, 0.0)


cdef inline num rough_peak(const Curve* curve, int degree) noexcept nogil:
    cdef num peak = 0.0, size
    cdef const Piece* piece
    cdef Py_ssize_t j
    for j in range(curve.count):
        piece = curve.piece + j
        size = magnitude(horner(piece.c, degree, 0.4 * piece.width))
        size = greater(size, magnitude(horner(piece.c, degree, piece.width)))
        size = greater(size, magnitude(piece.c[0]))
        peak = where(lt(0.0, piece.width), greater(peak, size), peak)
    return primal(peak)
