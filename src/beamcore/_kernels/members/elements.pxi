# needs: envelopes/joints, members/solver
#
# A member's cells as the unloaded elements that envelopes need. It offers what
# envelopes/prismatic_elements does, whose states are a deflection, a rotation, M and T.


cdef Py_ssize_t divide_into_elements(Plan* plan, Frame* f) noexcept nogil:
    """For a plan with no loads. Refuses what `solve` refuses, and returns the count."""
    cdef Regime regime = Regime(0.0, 1.0)
    lay_out(plan, f)
    require_standing(plan, f)
    require_unbuckled(plan, f, 0.0, 0.0)
    cut_cells(plan, f, &regime)
    return plan.cells


cdef void read_joint(Joint* joint, const Plan* plan, Py_ssize_t i) noexcept nogil:
    """The one at the start of an element, or after the last."""
    cdef const Event* node = plan.nodes.event + plan.segments
    cdef mask hinge
    if i < plan.cells:
        if not starts_segment(plan, i):
            joint.x, joint.support, joint.kinked = plan.cell[i].x, -1.0, every(False)
            joint.k = joint.k_rot = joint.give = 0.0
            return
        node = plan.nodes.event + plan.cell[i].segment
    hinge = eq(node.tag, <double>HINGE)
    joint.x, joint.k, joint.k_rot = node.x, where(hinge, 0.0, node.a), node.b
    joint.give = where(hinge, where(eq(node.a, 0.0), INFINITY, 1.0 / node.a), 0.0)
    joint.support = greater(node.tag, -1.0)
    joint.kinked = hinge | every(has(plan, SHEARING))


cdef inline num typical_flexibility(const Plan* plan) noexcept nogil:
    return plan.per_EI


cdef inline void to_cell_state(num* into, const num* state, const Plan* plan) noexcept nogil:
    into[0], into[1] = state[0], state[1]
    into[2], into[3] = state[3] * plan.per_EI, -state[2] * plan.per_EI


cdef void carry_state(num* state, const Plan* plan, Py_ssize_t j, double direction) noexcept nogil:
    """Across an element: to the right for a direction of 1, to the left for -1."""
    cdef const num* transfer = plan.cell[j].transfer
    cdef num back[16]
    cdef num given[4]
    if direction < 0.0:
        reverse(back, transfer)
        transfer = back
    to_cell_state(given, state, plan)
    state[0], state[1] = dot4(transfer, given), dot4(transfer + 4, given)
    state[2] = -dot4(transfer + 12, given) / plan.per_EI
    state[3] = dot4(transfer + 8, given) / plan.per_EI


cdef num vertical_force(
    const Plan* plan, Py_ssize_t j, const num* found, const num* slot
) noexcept nogil:
    """At the end of an element, given the deflection, rotation, moment and shear there."""
    cdef Regime regime = Regime(0.0, 1.0)
    cdef Coefficients c
    cdef num N, slope = found[1]
    if not has(plan, AXIAL):
        return found[3]
    describe_cell(&c, plan, plan.cell + j, &regime, slot)
    N = horner(c.N.c, c.N.degree, 1.0)
    if c.shear.degree >= 0:
        slope += found[3] * plan.per_EI * inverse_or_zero(
            horner(c.shear.c, c.shear.degree, 1.0) - N
        )
    return found[3] + N * slope / plan.per_EI


cdef int unloaded_diagram(
    num* c, Plan* plan, Frame* f, Py_ssize_t j, const num* state, int quantity, int factor
) noexcept nogil:
    """A quantity on an element, from the state at its start. Returns the degree."""
    cdef Regime regime = Regime(0.0, 1.0)
    cdef Piece piece
    cdef num given[4]
    cdef int k
    to_cell_state(given, state, plan)
    draw_cell(&piece, plan, plan.cell + j, given, &regime, quantity, factor, f.slot)
    for k in range(TERMS):
        c[k] = piece.c[k]
    return DEGREE


cdef inline bint is_chain(const Plan* plan) noexcept nogil:
    """Patterns on members have no shortcut, so the next two are never called."""
    return False


cdef inline Py_ssize_t count_spans(const Plan* plan) noexcept nogil:
    return 0


cdef inline void find_far_lines(
    FarLines* far, const Plan* plan, int quantity, const num* slot
) noexcept nogil:
    pass
