# needs: beam/mechanisms, members/plan, runtime/one_sided
#
# From a member to its nodes, and what is known of each segment before any cell is cut.


cdef void place_nodes(Plan* plan, const num* slot) noexcept nogil:
    cdef Nodes* nodes = &plan.nodes
    cdef const Beam* beam = &plan.beam
    cdef const Load* load
    cdef Event* node
    cdef int i, supports_only
    begin_nodes(nodes, beam, slot)
    supports_only = nodes.filled - beam.hinges
    for i in range(beam.member.joints if beam.members else 0):
        nodes.event[supports_only + i].a = slot[beam.member.joint[i]]
    for i in range(plan.edges):
        add_node(nodes, slot[plan.edge[i]], PLAIN)
    for i in range(beam.masses if plan.vibrates else 0):
        node = add_node(nodes, slot[beam.point_mass[i].at], MASS_NODE)
        node.a = slot[beam.point_mass[i].m]
        node.b = slot[beam.point_mass[i].inertia]
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.SETTLEMENT:
            node = support_node(nodes, beam, load.support)
            node.c += slot[load.first]
        elif load.kind == codes.POINT:
            add_node(nodes, slot[load.start], LOAD_NODE).a = slot[load.first]
        elif load.kind == codes.COUPLE:
            add_node(nodes, slot[load.start], LOAD_NODE).b = slot[load.first]
        elif load.kind == codes.CUT:
            node = add_node(nodes, slot[load.start], CUT_NODE)
            node.key = probe_for(node.x, nodes.length, nodes.tol, load.left)
    finish_nodes(nodes, nodes.filled == supports_only)
    nodes.event.key = -INFINITY


cdef inline Patch patch_of(const Plan* plan, const Load* load, const num* slot) noexcept nogil:
    return Patch(
        edge_order(load.start, &plan.beam, &plan.nodes, slot),
        edge_order(load.end, &plan.beam, &plan.nodes, slot),
        slot[load.start], slot[load.first], 0.0,
    )


cdef void spread_kind(Plan* plan, const num* slot, int kind) noexcept nogil:
    """Sum the loads of this kind that have no shape, in each node's `w` and `dw`."""
    cdef const Load* load
    cdef Patch patch
    cdef num width
    cdef int i
    clear_tree(plan.tree, plan.segments)
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind != kind or load.shapes:
            continue
        patch = patch_of(plan, load, slot)
        if kind == codes.DISTRIBUTED and load.first != load.second:
            width = slot[load.end] - patch.x
            patch.dw = where(le(width, plan.nodes.tol), 0.0, (slot[load.second] - patch.w) / width)
        spread(plan.nodes.event, plan.tree, 1, 0, plan.segments, &patch, every(True))
    settle_tree(plan.nodes.event, plan.tree, 1, 0, plan.segments, 0.0, 0.0)


cdef void refuse_touching(
    const Plan* plan, Frame* f, const Expression* e, int segment, mask lanes, int fault
) noexcept nogil:
    """A power of a thin depth is all noise when expanded over a whole segment. So walk along it in
    steps on which its inverse converges. They shrink to nothing only where it reaches zero."""
    cdef const Series* p
    cdef Series inverse
    cdef Window w
    cdef num x = primal(plan.nodes.event[segment].x), end = primal(plan.nodes.event[segment + 1].x)
    cdef num step = end - x
    while any_of(lanes):
        w = window_on(&plan.nodes, segment, x, step)
        p = expand(e, &w, f.slot)
        invert(&inverse, p, &w.room)
        step = primal(step * growth_of(w.room))
        refuse(f, lanes & ~(lt(0.0, p.c[0]) & lt(100.0 * w.tol, step)), fault, x, 0.0, x)
        x += step
        lanes = lanes & f.ok & lt(x, end)


cdef void check_limit(Plan* plan, Frame* f, const Expression* e, const Limit* limit) noexcept nogil:
    cdef const Series* p
    cdef Window w
    cdef num least, t, noise, x, lost = 0.0
    cdef mask bad
    cdef int i
    if not limit.strict:
        lost = noise_of(e, &plan.nodes, f.slot)
    for i in range(plan.segments):
        w = whole_segment(&plan.nodes, i)
        p = expand(e, &w, f.slot)
        least = least_of(p, &t)
        noise = 2e-15 * size_of(p.c, p.degree)
        if not limit.strict:
            noise = lost + drift_of(p, &w)
        bad = le(least, noise) if limit.strict and p.degree < 3 else lt(least, -noise)
        bad = bad & lt(0.0, w.width) & f.ok
        if any_of(bad):
            x = plan.nodes.event[i].x
            reject(
                f, bad, limit.fault,
                x + w.width * where(le(p.c[0], noise), 0.0, lesser(first_crossing(p, 0.0), t)),
                where(le(magnitude(least), noise), 0.0, least), x + t * w.width,
            )
        if limit.strict and p.degree >= 3:
            bad = le(least, 10.0 * noise) & lt(1e4 * w.tol, w.width) & f.ok
            refuse_touching(plan, f, e, i, bad, limit.fault)


cdef void refuse_on_hinges(Plan* plan, Frame* f, int tag, int fault) noexcept nogil:
    """A couple or a rotary inertia must act on one side of a hinge or the other."""
    cdef const Event* node
    cdef num hinge = -1.0, turning = -2.0
    cdef int i
    for i in range(plan.nodes.count if plan.beam.hinges else 0):
        node = plan.nodes.event + i
        hinge = where(eq(node.tag, <double>HINGE), node.x, hinge)
        turning = where(eq(node.tag, <double>tag) & ~eq(node.b, 0.0), node.x, turning)
        refuse(f, eq(hinge, turning), fault, hinge, 0.0, 0.0)


cdef num first_stiffness(const Plan* plan, const num* slot) noexcept nogil:
    """The EI at the start of the first segment that has any width."""
    cdef Window w
    cdef num EI = 0.0
    cdef mask waiting = every(True)
    cdef int i
    for i in range(plan.segments):
        w = whole_segment(&plan.nodes, i)
        EI = where(waiting, expand(plan.expression + BENDING, &w, slot).c[0], EI)
        waiting = waiting & eq(w.width, 0.0)
        if not any_of(waiting):
            break
    return greater(primal(EI), 1e-300)


cdef void lay_out(Plan* plan, Frame* f) noexcept nogil:
    """Once for each pack."""
    cdef Nodes* nodes = &plan.nodes
    cdef Operation* each
    cdef int i, j
    place_nodes(plan, f.slot)
    for i in range(plan.segments if DUAL else 0):
        note_parting(f, nodes.event[i + 1].x - nodes.event[i].x, nodes.length)
    for i in range(plan.expressions):
        for j in range(plan.expression[i].count):
            each = plan.expression[i].operation + j
            if each.term.steps:
                tabulate_leaf(each, &plan.beam, nodes, f.slot, f.ok)
    for i in range(plan.limits):
        check_limit(plan, f, shape_of(plan, plan.shapes + i), plan.beam.member.limit + i)
    if plan.curvatures:
        spread_kind(plan, f.slot, codes.IMPOSED_CURVATURE)
        for i in range(plan.segments):
            plan.curvature[i] = nodes.event[i].w
            nodes.event[i].w = 0.0
    if plan.load_degree >= 0:
        spread_kind(plan, f.slot, codes.DISTRIBUTED)
    plan.per_EI = two_to_the(-lesser(exponent_of(first_stiffness(plan, f.slot)), 1000.0))
    # A diagram is kept in powers of x up to the twentieth.
    refuse(
        f, lt(nodes.length, 1e-9) | lt(1e9, nodes.length), codes.MEMBER_LENGTH, nodes.length,
        0.0, 0.0,
    )
    for i in range(2 * nodes.count):
        plan.grip[i] = every(False)
    nodes.grip = plan.grip


cdef mask add_grip(Plan* plan, const num* slot, int which, bint vertical) noexcept nogil:
    """Let a property hold the beam against turning, and perhaps against moving, wherever it is not
    zero. Returns the lanes in which that is anywhere."""
    cdef const Series* p
    cdef Window w
    cdef mask here, anywhere = every(False)
    cdef int i
    for i in range(plan.segments if has(plan, which) else 0):
        w = whole_segment(&plan.nodes, i)
        p = expand(plan.expression + which, &w, slot)
        here = lt(0.0, w.width) & lt(0.0, size_of(p.c, p.degree))
        plan.grip[2 * i] = plan.grip[2 * i] | (here & every(vertical))
        plan.grip[2 * i + 1] = plan.grip[2 * i + 1] | here
        anywhere = anywhere | here
    return anywhere


cdef void require_standing(Plan* plan, Frame* f) noexcept nogil:
    """A foundation holds a beam. Tension does not."""
    add_grip(plan, f.slot, FOUNDATION, True)
    count_freedoms(f, &plan.nodes, &plan.beam, True)
