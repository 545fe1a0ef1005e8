# needs: statics/closed_forms, statics/plan
#
# Uniform beams on rigid supports: the slope-deflection equations, one unknown at each support.
# A support may have a rotational spring. The matrix is tridiagonal and diagonally dominant, so it
# needs no pivoting.

cdef struct Balance:
    # What everything to the left of a support does to it. Slopes are all times EI.
    num stiffness
    num moment

cdef struct Link:
    # The slope at a span's left support is free - carry * that at its right.
    num free
    num carry


cdef void place_supports(Plan* plan, const num* slot) noexcept nogil:
    """The supports are known to be in order and apart."""
    cdef Nodes* nodes = &plan.nodes
    cdef const Beam* beam = &plan.beam
    cdef Event* node = nodes.event + 1 - left_held(beam)
    cdef Event* last = node + beam.supports - 1
    cdef int i
    nodes.length = slot[beam.length]
    nodes.tol = COINCIDENT * primal(nodes.length)
    nodes.event.x = 0.0
    nodes.event[nodes.count - 1].x = nodes.length
    for i in range(beam.supports):
        node[i].x = slot[beam.support[i].at]
    if not (left_held(beam) and right_held(beam)):
        node.x = clamped(node.x, nodes.length, nodes.tol)
        last.x = clamped(last.x, nodes.length, nodes.tol)


cdef inline num set_plain_section(Plan* plan, const num* slot) noexcept nogil:
    """The first segment's serves for all. Returns its flexibility."""
    plan.segment.flexibility = inverse_of(slot[plan.beam.EI.value[0]])
    plan.segment.shear_flexibility = plan.segment.curvature = 0.0
    return plan.segment.flexibility


cdef inline void free_left_end(Segment* segment, num slope, num flexibility) noexcept nogil:
    """An overhang is a cantilever, turned by the slope at its support."""
    cdef num h = segment.end - segment.x
    cdef num force = segment.left_force * h
    cdef num turn = freed_end(codes.SLOPE, force, segment.left_moment, 0.0, 1.0)
    cdef num drop = freed_end(codes.DEFLECTION, force, segment.left_moment, 0.0, 1.0)
    segment.shear = -segment.left_force
    segment.moment = 0.0
    segment.rotation = (slope + h * turn) * flexibility
    segment.deflection = h * (h * drop - slope) * flexibility


cdef inline Link pass_span(
    Balance* balance, const Support* left, num r, num left_moment, num right_moment
) noexcept nogil:
    """Eliminate the slope at the `left` support of a span of length 1/r."""
    cdef Link link = Link(0.0, 0.0)
    cdef num pivot
    if left.k_rot != codes.RIGID:
        pivot = inverse_of(balance.stiffness + 4.0 * r)
        link = Link((balance.moment + left_moment) * pivot, 2.0 * r * pivot)
    balance[0] = Balance(r * (4.0 - 2.0 * link.carry), -right_moment - 2.0 * r * link.free)
    return link


cdef inline num last_slope(Balance balance, const Support* last) noexcept nogil:
    return <num>0.0 if last.k_rot == codes.RIGID else balance.moment * inverse_of(balance.stiffness)


cdef inline num root_moment(num tip_force, num tip_moment, num fixed_moment) noexcept nogil:
    """Sagging, at an overhang's support. The force is times the length."""
    return cancel(tip_moment - tip_force, -fixed_moment)


cdef inline num left_root_moment(const Segment* overhang) noexcept nogil:
    return root_moment(
        overhang.left_force * (overhang.end - overhang.x), overhang.left_moment,
        overhang.right_moment,
    )


cdef inline void free_right_end(Segment* overhang) noexcept nogil:
    """Set the forces at its root."""
    overhang.shear = overhang.right_force
    overhang.moment = root_moment(
        overhang.right_force * (overhang.end - overhang.x), overhang.right_moment,
        overhang.left_moment,
    )


cdef inline void add_spring(
    Balance* balance, const Support* support, const num* slot, num flexibility
) noexcept nogil:
    if not is_switch(support.k_rot):
        balance.stiffness += lesser(slot[support.k_rot] * flexibility, 1e150)


cdef inline num unless_locked(num slope, const Support* support, const num* slot) noexcept nogil:
    return slope if is_switch(support.k_rot) else where(finite(slot[support.k_rot]), slope, 0.0)


cdef void solve_by_slope_deflection(Plan* plan, const num* slot) noexcept nogil:
    cdef const Support* support = plan.beam.support
    cdef Segment* span = plan.segment + 1 - left_held(&plan.beam)
    cdef Segment* segment = plan.segment
    cdef Link* link = <Link*>plan.scratch
    cdef Balance balance = Balance(0.0, 0.0)
    cdef num flexibility = set_plain_section(plan, slot), r, left, right, first_moment
    cdef int i, last = plan.beam.supports - 1
    if not left_held(&plan.beam):
        balance.moment = left_root_moment(segment)
    first_moment = balance.moment
    for i in range(last):
        segment = span + i
        add_spring(&balance, support + i, slot, flexibility)
        link[i] = pass_span(
            &balance, support + i, segment.inverse_length, segment.left_moment, segment.right_moment
        )
    segment = span + last
    plan.end_held = every(True)
    if not right_held(&plan.beam):
        free_right_end(segment)
        segment.deflection = 0.0
        balance.moment -= segment.moment
        plan.end_held = eq(segment.inverse_length, 0.0)
    add_spring(&balance, support + last, slot, flexibility)
    right = unless_locked(last_slope(balance, support + last), support + last, slot)
    if not right_held(&plan.beam):
        segment.rotation = right * flexibility
    for i in range(last - 1, -1, -1):
        segment = span + i
        r = segment.inverse_length
        left = unless_locked(link[i].free - link[i].carry * right, support + i, slot)
        segment.shear = -6.0 * r * r * (left + right)
        segment.moment = cancel(r * (4.0 * left + 2.0 * right), -segment.left_moment)
        segment.rotation = left * flexibility
        segment.deflection = 0.0
        right = left
    if support[0].k_rot == codes.ZERO:
        span.moment = first_moment
    elif support[0].k_rot != codes.RIGID:
        span.moment = moved(eq(slot[support[0].k_rot], 0.0), span.moment, first_moment)
    if not left_held(&plan.beam):
        free_left_end(plan.segment, right, flexibility)
    plan.end_deflection = 0.0
