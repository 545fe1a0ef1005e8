# needs: members/transfer
#
# One trial of a frequency or a buckling load: the determinant, and how many roots lie below.
#
# The count is that of Wittrick and Williams: the negative pivots of the stiffness matrix, whose
# cells are too short to have roots of their own. Their signs follow from the minors of the left
# side, so the matrix is never formed.

cdef struct Trial:
    Side side
    num exponent  # the determinant is side.det times two to this
    num count  # infinite where it could not be found
    num cuts
    mask negative  # the sign of side.one, which a rigid support makes zero
    mask endless


cdef inline num as_ratio(num k, num* per) noexcept nogil:
    """A stiffness as the result over `per`, with neither above 1."""
    cdef mask stiff = lt(1.0, k)
    if all_of(eq(k, INFINITY) | ~stiff):
        per[0] = where(stiff, 0.0, 1.0)
    else:
        per[0] = where(stiff, where(eq(k, INFINITY), 0.0, inverse_of(k)), 1.0)
    return where(stiff, 1.0, k)


cdef inline void pass_support_springs(
    Side* side, const Plan* plan, const Event* node, double direction, bint loaded
) noexcept nogil:
    """Going left, the side's stiffness is negative."""
    cdef mask support = le(0.0, node.tag)
    cdef num k, per
    if not any_of(support):
        return
    k = as_ratio(where(support, node.a * plan.per_EI, 0.0), &per)
    add_spring(side, direction * k, per, node.c, loaded)
    if DUAL or any_of(support & lt(0.0, node.b)):
        k = as_ratio(where(support, node.b * plan.per_EI, 0.0), &per)
        add_rotational_spring(side, direction * k, per, loaded)


cdef inline mask pass_hinge_spring(
    Side* side, const Plan* plan, const Event* node, double direction, bint loaded
) noexcept nogil:
    """Returns the lanes that have a hinge here."""
    cdef mask hinge = eq(node.tag, <double>HINGE)
    cdef num k, per
    if any_of(hinge):
        k = as_ratio(where(hinge, node.a * plan.per_EI, INFINITY), &per)
        add_hinge(side, k, direction * per, loaded)
    return hinge


cdef void count_node(Trial* t, const Plan* plan, int i, num omega2, num reach) noexcept nogil:
    """`reach` is a length near the node."""
    cdef const Event* node = plan.nodes.event + i
    cdef Side* side = &t.side
    cdef mask flipped
    cdef num inertia
    if i:
        mend(side, reach)
    pass_support_springs(side, plan, node, 1.0, False)
    if plan.beam.hinges:
        flipped = pass_hinge_spring(side, plan, node, 1.0, False)
        flipped = flipped & (lt(where(eq(side.one, 0.0), side.kyy, side.one), 0.0) ^ t.negative)
        t.count += where(flipped, 1.0, 0.0)
        t.negative = t.negative ^ flipped
    if plan.vibrates and plan.beam.masses:
        inertia = where(eq(node.tag, <double>MASS_NODE), -omega2 * plan.per_EI, 0.0)
        add_spring(side, where(eq(inertia, 0.0), 0.0, inertia * node.a), 1.0, 0.0, False)
        add_rotational_spring(side, where(eq(inertia, 0.0), 0.0, inertia * node.b), 1.0, False)


cdef inline void count_pivots(Trial* t, num det, num trace, mask lanes) noexcept nogil:
    """Those of a 2 by 2 block. Its determinant and trace come multiplied by side.one."""
    cdef mask flipped = lanes & (lt(det, 0.0) ^ t.negative)
    cdef mask both = lanes & lt(where(t.negative, -trace, trace), 0.0)
    t.count += where(flipped, 1.0, where(both, 2.0, 0.0))
    t.negative = t.negative ^ flipped


cdef void count_cells(Trial* t, const num* P, num h, num cells) noexcept nogil:
    """Pass each lane's own number of equal cells."""
    cdef num square = h * h, flexible = P[2] * P[7] - P[3] * P[6], trace
    cdef num own = square * (P[7] * P[0] - P[3] * P[4]) + (P[2] * P[5] - P[6] * P[1])
    cdef num* field = &t.side.one
    cdef Side side
    cdef mask going = every(True)
    cdef int k
    while any_of(going):
        side = t.side
        trace = flexible * (side.kyy * square + side.krr) + side.one * own
        carry(&side, P, False)
        t.exponent += where(going, normalise_side(&side, False), 0.0)
        count_pivots(t, side.one, trace, going & lt(0.0, h))
        for k in range(5):
            field[k] = where(going, (&side.one)[k], field[k])
        cells -= 1.0
        going = lt(0.5, cells)


cdef num count_uniform_segment(
    Trial* t, Walk* walk, const Plan* plan, const Regime* regime, int i, const num* slot
) noexcept nogil:
    """Its cells can be equal, and twice as long as those that have to hold a diagram."""
    cdef Window w = whole_segment(&plan.nodes, i)
    cdef Coefficients c
    cdef num P[16]
    cdef num cells, h
    describe(&c, plan, regime, &w, slot)
    if c.shear.degree >= 0:
        walk.sheared = walk.sheared | (walk.going & le(c.shear.c[0], 0.0) & lt(0.0, w.width))
    cells = square_root(wave_number_squared(&c, bound_of(&c.net, 1.0), 1.0)) * primal(w.width)
    cells = where(walk.going & ~walk.sheared & lt(0.0, w.width), cells, 0.0)
    cells = nearest(cells * (0.5 / WAVE) + 0.501)
    walk.cuts += 2.0 * (cells - 1.0)
    walk.endless = walk.endless | ~le(walk.cuts, <double>MOST_CELLS)
    cells = where(walk.endless, 1.0, cells)
    h = w.width / cells
    constant_transfer(P, &c, h)
    count_cells(t, P, h, cells)
    return h


cdef void try_regime(
    Trial* t, const Plan* plan, Frame* f, const Regime* regime, mask lanes
) noexcept nogil:
    cdef Coefficients c
    cdef Walk walk
    cdef num P[16]
    cdef num reach = 0.0, trace
    cdef int i
    set_free(&t.side)
    t.exponent = t.count = 0.0
    t.negative = every(False)
    begin_walk(&walk)
    for i in range(plan.segments):
        count_node(t, plan, i, regime.omega2, reach)
        enter_segment(&walk, plan, i, lanes & f.ok)
        if plan.uniform:
            reach = greater(reach, primal(count_uniform_segment(t, &walk, plan, regime, i, f.slot)))
            continue
        while True:
            cut_cell(&walk, &c, plan, f, regime, i)
            varying_transfer(P, &c, walk.width)
            count_cells(t, P, walk.width, 1.0)
            reach = greater(reach, primal(walk.width))
            if not any_of(walk.going):
                break
    count_node(t, plan, plan.segments, regime.omega2, reach)
    trace = t.side.kyy * reach * reach + t.side.krr
    count_pivots(t, t.side.det, trace, every(True))
    t.count = where(walk.sheared | walk.endless, INFINITY, t.count)
    t.cuts, t.endless = walk.cuts, walk.endless
