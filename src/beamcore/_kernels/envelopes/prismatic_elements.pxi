# needs: envelopes/joints, statics/solver
#
# A prismatic beam as unloaded elements between joints. Files that need `elements` use the
# functions below. A state is a deflection, a rotation, a moment and a vertical force.


cdef Py_ssize_t divide_into_elements(Plan* plan, Frame* f) noexcept nogil:
    """For a plan with no loads. Refuses what `solve` refuses, and returns the count."""
    if plan.rigid:
        place_nodes(plan, f.slot)
        describe_segments(plan, f.slot)
    else:
        solve(plan, f)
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


cdef inline num vertical_force(const Plan* plan, Py_ssize_t j, const num* found) noexcept nogil:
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
