# needs: beam/blocks, statics/unit_scaling
#
# Values at one station on each beam, from the unit beam's diagram.
#
# A piece is held as a sum of u^i v^(degree - i), where u and v are the distances to its two ends.
# So a value keeps its digits beside a support on either side, and nothing is divided by the length.

from libc.string cimport memset

cdef enum:
    MOST_UNIT_PIECES = 16

cdef struct Row:
    double of[MOST_UNIT_PIECES]  # each piece

cdef struct UnitDiagram:
    # Positions are multiples of the scale.
    int pieces
    int degree
    bint absolute
    double tol
    double reach  # a station up to here is surely on the beam
    Row* edge  # the starts, the ends, and where each piece takes over from the one before
    Row* term  # degree + 1 for each group

cdef struct OwnPiece:
    # That of each lane.
    mask beyond[MOST_UNIT_PIECES]
    choice among_four


cdef void two_sided(double* term, const Piece* piece, int g, int degree) noexcept nogil:
    """Terms that only rounding keeps from zero are made zero."""
    cdef double width = lane(piece.width, 0), power = 1.0, size = 0.0
    cdef int i, k
    for k in range(degree + 1):
        term[k] = lane(piece.c[k], g) * power
        size += fabs(term[k])
        power *= width
    for k in range(degree, 0, -1):  # c t^i becomes c t^i (t + s)^(degree - i)
        for i in range(k):
            term[k] += term[i] * choose(degree - i, k - i)
        if fabs(term[k]) <= 2.0 * COINCIDENT * size * choose(degree, k):
            term[k] = 0.0
    for k in range(degree + 1):
        term[k] *= width / power


cdef inline double choose(int n, int k) noexcept nogil:
    cdef double ways = 1.0
    cdef int i
    for i in range(k):
        ways = ways * (n - i) / (i + 1)
    return ways


cdef bint tabulate(
    UnitDiagram* table, const Curve* curve, int groups, bint left, bint continuous, Arena* arena
) noexcept nogil:
    """From a closed curve. Returns whether its pieces are wide enough to be held in this form."""
    cdef const Piece* piece
    cdef double length = lane(curve.length, 0), total = 0.0
    cdef double term[TERMS]
    cdef Py_ssize_t j
    cdef int g, k, n = 0, terms = curve.degree + 1
    cdef Row* edge = <Row*>reserve(arena, (3 + groups * terms) * sizeof(Row))
    if arena.failed:
        return False
    memset(edge, 0, (3 + groups * terms) * sizeof(Row))
    table.edge, table.term = edge, edge + 3
    table.degree, table.tol = curve.degree, COINCIDENT * length
    table.reach = length + 0.5 * table.tol
    for j in range(curve.count):
        piece = curve.piece + j
        if lane(piece.width, 0) == 0.0:
            continue
        if n == MOST_UNIT_PIECES or not lane(piece.width, 0) > 1e-9 * length:
            return False
        edge[0].of[n], edge[1].of[n] = lane(piece.x, 0), lane(next_live(curve, j).x, 0)
        edge[2].of[n] = edge[0].of[n] + (table.tol if left else -table.tol)
        for g in range(groups):
            two_sided(term, piece, g, curve.degree)
            if continuous and lane(next_live(curve, j).c[0], g) == 0.0:
                term[curve.degree] = 0.0
            for k in range(terms):
                table.term[g * terms + k].of[n] = term[k]
                total += 0.0 * term[k]
        n += 1
    table.pieces = n
    for j in range(n, 4):
        edge[2].of[j] = INFINITY
    return total == 0.0


cdef inline const Piece* next_live(const Curve* curve, Py_ssize_t j) noexcept nogil:
    """The next piece of any width, or else the far end."""
    j += 1
    while j < curve.count and lane(curve.piece[j].width, 0) == 0.0:
        j += 1
    return curve.piece + j


cdef inline void find_own_piece(
    OwnPiece* piece, const Row* begins, num scale, num x, int pieces
) noexcept nogil:
    cdef int j
    for j in range(1, pieces):
        piece.beyond[j] = le(begins.of[j] * scale, x)
    if pieces == 4:
        piece.among_four = choose_among(piece.beyond[1], piece.beyond[2], piece.beyond[3])


cdef inline num own(const Row* row, const OwnPiece* piece, int pieces) noexcept nogil:
    cdef num value = row.of[0]
    cdef int j
    if pieces == 4:
        return chosen(row.of, piece.among_four)
    for j in range(1, pieces):
        value = where(piece.beyond[j], row.of[j], value)
    return value


cdef inline num unit_value(
    const Row* term, const OwnPiece* piece, int pieces, int degree, num u, num v
) noexcept nogil:
    cdef num value = own(term + degree, piece, pieces), power = v
    cdef int k
    for k in range(degree - 1, -1, -1):
        value = value * u + own(term + k, piece, pieces) * power
        if k:
            power *= v
    return value


cdef inline bint fill_unit_values(
    char* out, const Block* block, UnitDiagram table, const Scaling* scaling, Column x, int pieces,
    int degree, int groups,
) noexcept nogil:
    cdef const Column* column = block.column
    cdef const Weight* weight = &scaling.weight[0]
    cdef Scaler scaler = scaler_of(scaling, block)
    cdef OwnPiece piece
    cdef mask ok = every(True)
    cdef num scale, shared, at, u, v, tol, value, part, size
    cdef Py_ssize_t k, packs = block.packs
    cdef int g
    for k in range(packs):
        scale, at = pack_and_prefetch(scaler.scale, k), pack_and_prefetch(x, k)
        ok = keeps_limits(scaler, ok & surely_on_beam(at, table.reach * scale), scale, k)
        shared = shared_part(scaler, scale, k)
        find_own_piece(&piece, table.edge + 2, scale, at, pieces)
        u = at - own(table.edge, &piece, pieces) * scale if pieces > 1 else at
        v, tol = own(table.edge + 1, &piece, pieces) * scale - at, table.tol * scale
        u, v = where(lt(tol, u), u, 0.0), where(lt(tol, v), v, 0.0)
        value = unit_value(table.term, &piece, pieces, degree, u, v) * shared
        value = weighted(value, scaler.first, scaler.size, scaler, scale, k)
        if groups > 1:
            size = magnitude(value)
            for g in range(1, groups):
                part = unit_value(table.term + g * (degree + 1), &piece, pieces, degree, u, v)
                part = weighted(part * shared, weight[g], column[weight[g].size], scaler, scale, k)
                value, size = value + part, size + magnitude(part)
            value = without_noise(value, size)
        put_result(out, k, magnitude(value) if table.absolute else value)
    return all_of(ok)


cdef inline bint unit_values_of_pieces(
    char* out, const Block* block, const UnitDiagram* table, const Scaling* scaling, Column x,
    int pieces,
) noexcept nogil:
    if scaling.groups > 1:
        return fill_unit_values(
            out, block, table[0], scaling, x, pieces, table.degree, scaling.groups
        )
    if table.degree == 3:
        return fill_unit_values(out, block, table[0], scaling, x, pieces, 3, 1)
    if table.degree == 4:
        return fill_unit_values(out, block, table[0], scaling, x, pieces, 4, 1)
    return fill_unit_values(out, block, table[0], scaling, x, pieces, table.degree, 1)


cdef bint unit_values(
    char* out, const Block* block, const UnitDiagram* table, const Scaling* scaling, Column x
) noexcept nogil:
    """Fill a block. Returns what a `BlockMethod` does. The commonest numbers of pieces and
    degrees have loops of their own."""
    if table.pieces == 1:
        return unit_values_of_pieces(out, block, table, scaling, x, 1)
    if table.pieces == 2:
        return unit_values_of_pieces(out, block, table, scaling, x, 2)
    if table.pieces <= 4:  # the spare pieces begin at infinity
        return unit_values_of_pieces(out, block, table, scaling, x, 4)
    return fill_unit_values(
        out, block, table[0], scaling, x, table.pieces, table.degree, scaling.groups
    )
