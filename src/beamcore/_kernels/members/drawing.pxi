# needs: diagrams/piecewise, members/transfer
#
# A member's diagram, from the state at the start of each cell.


cdef void pick_quantity(
    Series* into, Solution* s, const Coefficients* c, int quantity
) noexcept nogil:
    cdef const num* series = &s.y[0]
    cdef int k
    into.degree = DEGREE
    if quantity == codes.SHEAR or quantity == codes.MOMENT:
        series = &s.m[0] if quantity == codes.MOMENT else &s.Q[0]
    elif quantity == codes.CURVATURE:
        series = &s.bend[0]
    elif quantity != codes.DEFLECTION:
        series = &s.slope[0] if quantity == codes.SLOPE else &s.r[0]
    for k in range(TERMS):
        into.c[k] = series[k]
    for k in range(c.kappa.degree + 1 if quantity == codes.CURVATURE else 0):
        into.c[k] -= c.kappa.c[k]


cdef inline void write_piece(
    Piece* piece, const Cell* cell, const Series* p, num scale
) noexcept nogil:
    cdef num per_width = inverse_or_zero(cell.width), noise
    cdef int k
    piece.x, piece.width = cell.x, cell.width
    for k in range(TERMS):
        piece.c[k] = p.c[k] * scale + 0.0  # not -0
        scale *= per_width
    if all_of(finite(scale)):
        return
    # The high powers of a sliver overflow, and count for nothing.
    noise = 1e-17 * size_of(p.c, DEGREE)
    for k in range(TERMS):
        piece.c[k] = where(finite(piece.c[k]) | lt(noise, magnitude(p.c[k])), piece.c[k], 0.0)


cdef void draw_cell(
    Piece* piece, Plan* plan, const Cell* cell, const num* state, const Regime* regime,
    int quantity, int factor, const num* slot,
) noexcept nogil:
    """From this state at its start."""
    cdef Coefficients c
    cdef Solution s
    cdef Series plain, product
    cdef Window w
    cdef num scale = -1.0 if quantity == codes.MOMENT or quantity == codes.CURVATURE else 1.0
    if quantity == codes.SHEAR or quantity == codes.MOMENT:
        scale /= plan.per_EI
    describe_cell(&c, plan, cell, regime, slot)
    solve_cell(&s, &c, cell.width, state)
    pick_quantity(&plain, &s, &c, quantity)
    if factor >= 0:
        w = window_on(&plan.nodes, cell.segment, cell.x, cell.width)
        multiply(&product, &plain, expand(plan.expression + PROPERTIES + factor, &w, slot))
    write_piece(piece, cell, &product if factor >= 0 else &plain, scale)


cdef bint draw_cells(
    Curve* curve, Plan* plan, Frame* f, const Regime* regime, int quantity, int factor
) noexcept nogil:
    """Returns whether there was memory for it."""
    cdef const Cell* cell
    cdef Py_ssize_t j
    if not resize_curve(curve, plan.cells, &f.arena):
        return False
    curve.length, curve.tol, curve.degree = plan.nodes.length, plan.nodes.tol, DEGREE
    for j in range(plan.cells):
        cell = plan.cell + j
        draw_cell(curve.piece + j, plan, cell, cell.state, regime, quantity, factor, f.slot)
    return True


cdef void close_curve(Curve* curve, const Plan* plan, int quantity) noexcept nogil:
    """Give the curve its value at the far end."""
    cdef const Event* node = plan.nodes.event + plan.segments
    cdef num* end = curve.piece[curve.count].c
    cdef mask there = every(quantity == codes.DEFLECTION and plan.cut == NULL and not plan.factors)
    carry_to_end(curve)
    while any_of(there) and node != plan.nodes.event:
        end[0] = moved(there & le(0.0, node.tag) & eq(node.a, INFINITY), end[0], node.c)
        node -= 1
        there = there & eq(node.x, plan.nodes.length)
