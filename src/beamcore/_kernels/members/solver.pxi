# needs: members/drawing, members/roots
#
# The solver of members: beams with tapers, foundations, axial force or elastic hinges. It offers
# what statics/solver does. One sweep from each end gives the two sides of the start of every cell.


cdef bint open_plan(Plan* plan, Frame* f, const LoadedBeam* loaded) noexcept nogil:
    """Once for each chunk. Returns whether there was memory for it."""
    return read_plan(plan, f, loaded, False)


cdef void pass_cut(
    Side* side, const Plan* plan, int i, double direction, const num* slot
) noexcept nogil:
    """The step in the state whose deflected shape is the influence line of a quantity."""
    cdef num unit = where(eq(plan.nodes.event[i].tag, <double>CUT_NODE), direction, 0.0)
    cdef num of_T = 0.0, of_r = 1.0, N = 0.0  # the slope's shares of those two
    cdef Regime regime = Regime(0.0, 1.0)
    cdef Coefficients c
    cdef Window w = whole_segment(&plan.nodes, i)
    cdef int quantity = plan.cut.quantity
    describe(&c, plan, &regime, &w, slot)
    if c.N.degree >= 0:
        N = c.N.c[0]
    if c.shear.degree >= 0 and quantity != codes.ROTATION:
        of_T = inverse_or_zero(c.shear.c[0])
        of_r = c.kGA * of_T
    if quantity == codes.DEFLECTION:
        add_forces(side, -unit * plan.per_EI, 0.0)
    elif quantity == codes.MOMENT:
        add_movements(side, 0.0, -unit)
    elif quantity == codes.SHEAR:
        add_movements(side, unit * of_r, 0.0)
        add_forces(side, 0.0, unit * of_r * N)
    else:
        add_movements(side, unit * of_T * plan.per_EI, 0.0)
        add_forces(side, 0.0, -unit * of_r * plan.per_EI)


cdef void pass_node(
    Side* side, const Plan* plan, int i, double direction, const num* slot
) noexcept nogil:
    cdef const Event* node = plan.nodes.event + i
    cdef mask load = eq(node.tag, <double>LOAD_NODE)
    cdef num scale = -direction * plan.per_EI
    pass_support_springs(side, plan, node, direction, True)
    pass_hinge_spring(side, plan, node, direction, True)
    if any_of(load):
        add_forces(side, where(load, scale * node.a, 0.0), where(load, scale * node.b, 0.0))
    if any_of(eq(node.tag, <double>CUT_NODE)) and plan.cut != NULL and i < plan.segments:
        pass_cut(side, plan, i, direction, slot)


cdef inline bint starts_segment(const Plan* plan, Py_ssize_t j) noexcept nogil:
    return j == 0 or plan.cell[j - 1].segment != plan.cell[j].segment


cdef void sweep_right(Plan* plan, const num* slot) noexcept nogil:
    cdef Cell* cell
    cdef Side side
    cdef Py_ssize_t j
    set_free(&side)
    for j in range(plan.cells):
        cell = plan.cell + j
        if starts_segment(plan, j):
            pass_node(&side, plan, cell.segment, 1.0, slot)
        normalise_side(&side, True)
        cell.left = side
        carry(&side, cell.transfer, True)
        add_movements(&side, cell.loading[0], cell.loading[1])
        add_forces(&side, cell.loading[2], cell.loading[3])


cdef void sweep_left(Plan* plan, Frame* f) noexcept nogil:
    cdef const Event* node
    cdef Cell* cell
    cdef Side side
    cdef num back[16]
    cdef mask sound = every(True)
    cdef Py_ssize_t j
    set_free(&side)
    pass_node(&side, plan, plan.segments, -1.0, f.slot)
    for j in range(plan.cells - 1, -1, -1):
        cell = plan.cell + j
        add_movements(&side, -cell.loading[0], -cell.loading[1])
        add_forces(&side, -cell.loading[2], -cell.loading[3])
        reverse(back, cell.transfer)
        carry(&side, back, True)
        normalise_side(&side, True)
        sound = sound & lt(1e-290, magnitude(meet(cell.state, &cell.left, &side)))
        if starts_segment(plan, j):
            node = plan.nodes.event + cell.segment
            cell.state[0] = moved(le(0.0, node.tag) & eq(node.a, INFINITY), cell.state[0], node.c)
            pass_node(&side, plan, cell.segment, -1.0, f.slot)
    refuse(f, ~sound, codes.OUT_OF_RANGE, 0.0, 0.0, 0.0)


cdef void solve(Plan* plan, Frame* f) noexcept nogil:
    cdef Regime regime = Regime(0.0, 1.0)
    lay_out(plan, f)
    require_standing(plan, f)
    refuse_on_hinges(plan, f, LOAD_NODE, codes.COUPLE_ON_HINGE)
    require_unbuckled(plan, f, 0.0, 0.0)
    cut_cells(plan, f, &regime)
    if not f.arena.failed:
        sweep_right(plan, f.slot)
        sweep_left(plan, f)


cdef bint draw_diagram(
    Curve* curve, Plan* plan, Frame* f, int quantity, int factor
) noexcept nogil:
    """Write a solved beam's diagram, times the factor of that index unless it is -1."""
    cdef Regime regime = Regime(0.0, 1.0)
    return draw_cells(curve, plan, f, &regime, quantity, factor)


cdef inline bint is_continuous(const Plan* plan, int quantity) noexcept nogil:
    """Whether a diagram without a factor is known to have no jump."""
    return quantity == codes.DEFLECTION and plan.cut == NULL


cdef void find_reactions(const Plan* plan, const num* slot, num* reaction) noexcept nogil:
    """Fills in a force and a moment for each support: the steps in T and m across it."""
    cdef const Cell* cell
    cdef num step[2]
    cdef num past, arriving
    cdef int i = 0, k, supports = plan.beam.supports, others = plan.nodes.count - supports
    cdef Py_ssize_t j
    for k in range(2 * supports):
        reaction[k] = 0.0
    for j in range(plan.cells + 1):
        if j < plan.cells and not starts_segment(plan, j):
            continue
        for k in range(2):
            past = plan.cell[j].state[2 + k] if j < plan.cells else <num>0.0
            arriving = 0.0
            if j:
                cell = plan.cell + j - 1
                arriving = dot4(cell.transfer + 8 + 4 * k, cell.state)
                arriving = drowned(arriving + cell.loading[2 + k], magnitude(arriving))
            step[k] = drowned(past - arriving, magnitude(past)) / plan.per_EI
        scatter_add(
            reaction, step, 2, 2, plan.nodes.event[i].tag, max(0, i - others), min(i, supports - 1)
        )
        i += 1
    for i in range(supports):
        reaction[2 * i] = without_spring(reaction[2 * i], slot[plan.beam.support[i].k])
        reaction[2 * i + 1] = without_spring(reaction[2 * i + 1], slot[plan.beam.support[i].k_rot])
