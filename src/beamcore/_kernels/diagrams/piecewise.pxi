# needs: runtime/arena, simd/polynomial
#
# A diagram as a piecewise polynomial.

cdef struct Piece:
    num x
    num width
    num c[6]  # in powers of the distance from x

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
    PIECE_NUMS = 8


cdef bint resize_curve(Curve* curve, Py_ssize_t count, Arena* arena) noexcept nogil:
    """Make room for `count` pieces, forgetting the present ones. Returns whether there is."""
    if count > curve.room:
        curve.room = max(count, 2 * curve.room)
        curve.piece = <Piece*>reserve(arena, (curve.room + 1) * sizeof(Piece))
        curve.candidates = <Candidates*>reserve(arena, curve.room * sizeof(Candidates))
    curve.count = count
    return not arena.failed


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
