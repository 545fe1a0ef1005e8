# needs: beam/blocks, statics/unit_beam
#
# Values at one station on each beam, from the unit beam's diagram.
#
# A piece is held as a sum of u^i v^(degree - i), where u and v are the distances to its two ends.
# So a value keeps its digits beside a support on either side, and nothing is divided by the length.

cdef struct UnitDiagram:
    # Positions are multiples of the scale.
    int pieces
    int degree
    int groups
    bint absolute
    double tol
    double reach  # a station up to here is surely on the beam
    double* edge  # one more than the pieces
    double* begins  # where each piece takes over from the one before
    double* term  # for each group, and in that for each piece

cdef enum:
    MOST_UNIT_PIECES = 16
    UNIT_TERMS = 6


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
    cdef double* term
    cdef Py_ssize_t j
    cdef int g, k, n = 0
    table.edge = <double*>reserve(arena, (MOST_UNIT_PIECES + 1) * sizeof(double))
    table.begins = <double*>reserve(arena, MOST_UNIT_PIECES * sizeof(double))
    table.term = <double*>reserve(arena, groups * MOST_UNIT_PIECES * UNIT_TERMS * sizeof(double))
    table.degree, table.groups, table.tol = curve.degree, groups, COINCIDENT * length
    table.reach = length + 0.5 * table.tol
    for j in range(curve.count):
        piece = curve.piece + j
        if lane(piece.width, 0) == 0.0:
            continue
        if arena.failed or n == MOST_UNIT_PIECES or not lane(piece.width, 0) > 1e-9 * length:
            return False
        table.edge[n] = lane(piece.x, 0)
        table.begins[n] = table.edge[n] + (table.tol if left else -table.tol)
        for g in range(groups):
            term = table.term + (g * MOST_UNIT_PIECES + n) * UNIT_TERMS
            two_sided(term, piece, g, curve.degree)
            if continuous and lane(next_live(curve, j).c[0], g) == 0.0:
                term[curve.degree] = 0.0
            for k in range(curve.degree + 1):
                total += 0.0 * term[k]
        n += 1
    table.pieces = n
    table.edge[n] = length
    for j in range(n, 4):
        table.begins[j], table.edge[j + 1] = INFINITY, length
        for k in range(UNIT_TERMS):
            table.term[j * UNIT_TERMS + k] = 0.0
    return total == 0.0


cdef inline const Piece* next_live(const Curve* curve, Py_ssize_t j) noexcept nogil:
    """The next piece of any width, or else the far end."""
    j += 1
    while j < curve.count and lane(curve.piece[j].width, 0) == 0.0:
        j += 1
    return curve.piece + j


cdef inline num own(const double* row, int stride, const mask* beyond, int pieces) noexcept nogil:
    """The entry of each lane's own piece."""
    cdef num value = row[0]
    cdef int j
    for j in range(1, pieces):
        value = where(beyond[j], row[j * stride], value)
    return value


cdef inline num unit_value(
    const double* term, const mask* beyond, int pieces, int degree, num u, num v
) noexcept nogil:
    cdef num value = own(term + degree, UNIT_TERMS, beyond, pieces), power = v
    cdef int k
    for k in range(degree - 1, -1, -1):
        value = value * u + own(term + k, UNIT_TERMS, beyond, pieces) * power
        power *= v
    return value


cdef inline bint unit_values_loop(
    char* out, const Block* block, UnitDiagram table, const Scaling* scaling, Column scales,
    Column x, int pieces, int degree, bint lone,
) noexcept nogil:
    cdef const Column* column = block.column
    cdef Bounds bounds = block.bounds
    cdef Scaling first = scaling[0]
    cdef mask beyond[MOST_UNIT_PIECES]
    cdef mask ok = every(True)
    cdef num scale, at, u, v, tol, value, part, size
    cdef Py_ssize_t k, packs = block.packs
    cdef int j, g
    for k in range(packs):
        scale, at = pack_of(scales, k), pack_and_prefetch(x, k)
        ok = ok & within_bounds(bounds, k) & surely_on_beam(at, table.reach * scale)
        for j in range(1, pieces):
            beyond[j] = le(table.begins[j] * scale, at)
        u = at - own(table.edge, 1, beyond, pieces) * scale if pieces > 1 else at
        v, tol = own(table.edge + 1, 1, beyond, pieces) * scale - at, table.tol * scale
        u, v = where(lt(tol, u), u, 0.0), where(lt(tol, v), v, 0.0)
        value = scaled(
            unit_value(table.term, beyond, pieces, degree, u, v), first, scale, column, k
        )
        if not lone:
            size = magnitude(value)
            for g in range(1, table.groups):
                part = unit_value(
                    table.term + g * MOST_UNIT_PIECES * UNIT_TERMS, beyond, pieces, degree, u, v
                )
                part = scaled(part, scaling[g], scale, column, k)
                value, size = value + part, size + magnitude(part)
            value = without_noise(value, size)
        put_result(out, k, magnitude(value) if table.absolute else value)
    return all_of(ok)


cdef inline bint unit_values_of_degree(
    char* out, const Block* block, const UnitDiagram* table, const Scaling* scaling, Column scales,
    Column x, int degree,
) noexcept nogil:
    cdef bint lone = table.groups == 1
    if table.pieces == 1:
        return unit_values_loop(out, block, table[0], scaling, scales, x, 1, degree, lone)
    if table.pieces == 2:
        return unit_values_loop(out, block, table[0], scaling, scales, x, 2, degree, lone)
    if table.pieces <= 4 and lone:  # the spare pieces begin at infinity
        return unit_values_loop(out, block, table[0], scaling, scales, x, 4, degree, True)
    return unit_values_loop(out, block, table[0], scaling, scales, x, table.pieces, degree, lone)


cdef bint unit_values(
    char* out, const Block* block, const UnitDiagram* table, const Scaling* scaling, Column scales,
    Column x,
) noexcept nogil:
    """Fill a block. Returns whether its samples are within bounds and its stations on the beam."""
    if table.degree == 2:
        return unit_values_of_degree(out, block, table, scaling, scales, x, 2)
    if table.degree == 3:
        return unit_values_of_degree(out, block, table, scaling, scales, x, 3)
    if table.degree == 4:
        return unit_values_of_degree(out, block, table, scaling, scales, x, 4)
    if table.degree == 5:
        return unit_values_of_degree(out, block, table, scaling, scales, x, 5)
    return unit_values_of_degree(out, block, table, scaling, scales, x, table.degree)
