# needs: envelopes/joints, statics/solver
#
# A prismatic beam as unloaded elements between joints. Files that need `elements` use the
# functions below. A state is a deflection, a rotation, a moment and a vertical force.


cdef Py_ssize_t divide_into_elements(Plan* plan, Frame* f) noexcept nogil:
    """For a plan with no loads. Refuses what `solve` refuses, and returns the count."""
    if not plan.rigid:
        solve(plan, f)
    if plan.rigid or plan.bare_nodes:
        place_nodes(plan, f.slot)
        describe_segments(plan, f.slot)
    return plan.segments


cdef inline void read_joint(Joint* joint, const Plan* plan, Py_ssize_t i) noexcept nogil:
    """The one at the start of an element, or after the last."""
    cdef const Event* node = plan.nodes.event + i
    joint.x, joint.k, joint.k_rot = node.x, node.a, node.b
    joint.give = where(eq(node.tag, <double>HINGE), INFINITY, 0.0)
    joint.support = greater(node.tag, -1.0)
    joint.kinked = lt(0.0, joint.give) | every(plan.beam.kGA.values > 0)


cdef inline num typical_flexibility(const Plan* plan) noexcept nogil:
    return plan.segment.flexibility


cdef inline void carry_state(
    num* state, const Plan* plan, Py_ssize_t j, double direction
) noexcept nogil:
    """Across an element: to the right for a direction of 1, to the left for -1."""
    cdef const Segment* segment = plan.segment + j
    cdef num h = direction * (plan.nodes.event[j + 1].x - plan.nodes.event[j].x)
    cdef num turn = h * segment.flexibility, rise = h * state[3]
    state[0] += h * (state[1] - turn * (0.5 * state[2] + (1.0 / 6.0) * rise))
    state[0] += rise * segment.shear_flexibility
    state[1] -= turn * (state[2] + 0.5 * rise)
    state[2] += rise


cdef inline num vertical_force(
    const Plan* plan, Py_ssize_t j, const num* found, const num* slot
) noexcept nogil:
    """At the end of an element, given the deflection, rotation, moment and shear there."""
    return found[3]


cdef int unloaded_diagram(
    num* c, Plan* plan, Frame* f, Py_ssize_t j, const num* state, int quantity, int factor
) noexcept nogil:
    """A quantity on an element, from the state at its start. Returns the degree, which is the same
    for every element. Those with a factor are asked for in order, from the first."""
    cdef const Segment* segment = plan.segment + j
    cdef int k, degree = degree_of(plan, quantity)
    if quantity == codes.SHEAR:
        c[0] = state[3]
    elif quantity == codes.MOMENT:
        c[0], c[1] = state[2], state[3]
    else:
        c[0] = state[1] + state[3] * segment.shear_flexibility
        c[1] = -state[2] * segment.flexibility
        c[2] = -0.5 * state[3] * segment.flexibility
    if quantity == codes.DEFLECTION:
        c[3], c[2], c[1], c[0] = (1.0 / 3.0) * c[2], 0.5 * c[1], c[0], state[0]
    if factor >= 0:
        if j == 0:
            follow(&plan.segment.factor, plan, 2 + factor, f.slot)
        for k in range(degree + 1):
            c[k] *= segment.factor
    return degree


cdef inline bint is_chain(const Plan* plan) noexcept nogil:
    """Whether `find_far_lines` serves it. A couple on a support would belong to the wrong span."""
    return plan.rigid and not plan.couples and not (plan.factors and plan.factor.steps)


cdef inline Py_ssize_t count_spans(const Plan* plan) noexcept nogil:
    return plan.segments


cdef void sweep_chain(FarLines* far, const Plan* plan, int which) noexcept nogil:
    """Leaves in each span's lines, for now, its stiffness with all that lies beyond it on this
    side, its carry-over factor, and the moments of each sign that those spans put on a clamp."""
    cdef const Beam* beam = &plan.beam
    cdef const Segment* segment
    cdef const Support* support
    cdef Balance balance = Balance(0.0, 0.0)
    cdef num up = 0.0, down = 0.0, outer, inner, carry, held
    cdef int step, j, overhang = not left_held(beam)
    for step in range(plan.segments):
        j = plan.segments - 1 - step if which else step
        segment = plan.segment + j
        outer = segment.right_moment if which else segment.left_moment
        inner = segment.left_moment if which else segment.right_moment
        far[j].line[which][0][1], far[j].line[which][1][1] = down, up
        balance.moment = carry = 0.0
        if overhang <= j < overhang + beam.supports - 1:
            support = beam.support + j - overhang + which
            carry = pass_span(&balance, support, segment.inverse_length, outer, inner).carry
        elif step == 0:
            held = segment.right_force if which else segment.left_force
            balance.moment = root_moment(held * (segment.end - segment.x), outer, inner)
        far[j].line[which][0][0], far[j].line[which][1][0] = balance.stiffness, carry
        held = greater(balance.moment, 0.0) - carry * down
        down = lesser(balance.moment, 0.0) - carry * up
        up = held


cdef void find_far_lines(
    FarLines* far, const Plan* plan, int quantity, const num* slot
) noexcept nogil:
    """For a solved chain: the shear or the moment in each span from the loads on the others.

    A moment m on a clamp turns the support by m over the stiffness of both its sides, and the far
    end of the span by the carry-over factor times that.
    """
    cdef const Beam* beam = &plan.beam
    cdef num unit[2][2]
    cdef num stiffness[2]
    cdef num previous = 0.0, r, turn, moment
    cdef num factor = slot[plan.factor.value[0]] if plan.factors else <num>1.0
    cdef int j, which, sense, overhang = not left_held(beam)
    sweep_chain(far, plan, 0)
    sweep_chain(far, plan, 1)
    for j in range(plan.segments):
        r = plan.segment[j].inverse_length
        stiffness[0] = previous
        stiffness[1] = far[j + 1].line[1][0][0] if j + 1 < plan.segments else <num>0.0
        previous = far[j].line[0][0][0]
        for which in range(2):
            unit[which][0] = unit[which][1] = 0.0
            if not overhang <= j < overhang + beam.supports - 1:
                continue
            if beam.support[j - overhang + which].k_rot != codes.RIGID:
                turn = factor * inverse_of(stiffness[which] + far[j].line[1 - which][0][0])
                moment = turn * far[j].line[1 - which][0][0]
                turn *= 6.0 * r * (1.0 - far[j].line[1 - which][1][0])
                unit[which][0] = moment - turn if which else moment
                unit[which][1] = turn * r if which else -turn * r
            if quantity == codes.SHEAR:
                unit[which][0], unit[which][1] = unit[which][1], 0.0
        for which in range(2):
            for sense in range(2):
                moment = far[j].line[which][sense][1]
                far[j].line[which][sense][0] = moment * unit[which][0]
                far[j].line[which][sense][1] = moment * unit[which][1]
