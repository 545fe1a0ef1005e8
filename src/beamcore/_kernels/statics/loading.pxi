# needs: runtime/one_sided, statics/closed_forms, statics/plan
#
# From a loaded beam to segments and pieces, and what each segment's loads do with its ends fixed.


cdef void place_nodes(Plan* plan, const num* slot) noexcept nogil:
    cdef Nodes* nodes = &plan.nodes
    cdef const Load* load
    cdef Event* node
    cdef int i, supports_only
    begin_nodes(nodes, &plan.beam, slot)
    supports_only = nodes.filled - plan.beam.hinges
    for i in range(2 + plan.factors):
        if nodes_followed(plan, i) == i:
            add_steps(nodes, profile_of(plan, i), i, slot)
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.SETTLEMENT:
            node = support_node(nodes, &plan.beam, load.support)
            node.c += slot[load.first]
        elif load.kind == codes.IMPOSED_CURVATURE:
            add_node(nodes, slot[load.start], PLAIN)
            add_node(nodes, slot[load.end], PLAIN)
        elif load.kind == codes.CUT:
            node = add_node(nodes, slot[load.start], CUT_NODE)
            node.key = probe_for(node.x, nodes.length, nodes.tol, load.left)
    finish_nodes(nodes, nodes.filled == supports_only)


cdef inline void follow(num* into, const Plan* plan, int which, const num* slot) noexcept nogil:
    """Set a field of each segment to the value of a profile there."""
    follow_profile(
        into, SEGMENT_NUMS, &plan.nodes, profile_of(plan, which), nodes_followed(plan, which), slot
    )


cdef void impose_curvatures(Plan* plan, const num* slot) noexcept nogil:
    cdef Nodes* nodes = &plan.nodes
    cdef const Load* load
    cdef Patch patch
    cdef int i
    clear_tree(plan.tree, plan.segments)
    patch.x = patch.dw = 0.0
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.IMPOSED_CURVATURE:
            patch.first = clamped(slot[load.start], nodes.length, nodes.tol)
            patch.last = clamped(slot[load.end], nodes.length, nodes.tol)
            patch.w = slot[load.first]
            spread(nodes.event, plan.tree, 1, 0, plan.segments, &patch, every(True))
    settle_tree(nodes.event, plan.tree, 1, 0, plan.segments, 0.0, 0.0)


cdef void describe_segments(Plan* plan, const num* slot) noexcept nogil:
    cdef const Nodes* nodes = &plan.nodes
    cdef Segment* segment = plan.segment
    cdef num hinge = -1.0
    cdef int i
    follow(&segment.flexibility, plan, 0, slot)
    if plan.beam.kGA.values:
        follow(&segment.shear_flexibility, plan, 1, slot)
    if plan.curvatures:
        impose_curvatures(plan, slot)
    for i in range(plan.segments):
        segment = plan.segment + i
        if i == 0 or plan.beam.EI.values > 1:
            segment.flexibility = 1.0 / segment.flexibility
        else:
            segment.flexibility = plan.segment.flexibility
        if plan.beam.kGA.values:
            segment.shear_flexibility = 1.0 / segment.shear_flexibility
        else:
            segment.shear_flexibility = 0.0
        segment.curvature = nodes.event[i].w
        hinge = where(eq(nodes.event[i].tag, <double>HINGE), nodes.event[i].x, hinge)
        segment.hinge = hinge


cdef inline num node_key(num x, num length, num tol) noexcept nogil:
    """Nodes come before the loads that coincide with them, except at the far end."""
    return where(le(length - x, tol), length + tol, x - tol)


cdef inline Event* add_event(
    const Plan* plan, Event* event, num key, num x, double is_node, num force, num couple
) noexcept nogil:
    """Fields that nothing will read are left alone, to spare the cache."""
    event.key = key
    event.tag = is_node
    event.a = force
    event.x = x
    if plan.couples:
        event.b = couple
    return event + 1


cdef inline num edge_key(const Plan* plan, const num* slot, int at) noexcept nogil:
    cdef num x = clamped(slot[at], plan.nodes.length, plan.nodes.tol)
    if needs_event(plan, at):
        return x
    if at == codes.ZERO:
        return -INFINITY
    # Just short of the node's key, which a coincident node may have nudged.
    return <num>INFINITY if at == plan.beam.length else primal(x - 2.5 * plan.nodes.tol)


cdef void list_events(Plan* plan, const num* slot) noexcept nogil:
    cdef const Load* load
    cdef Event* event = plan.event
    cdef Segment* segment
    cdef num L = plan.nodes.length, tol = plan.nodes.tol, x
    cdef int i, k, at
    for i in range(plan.segments):
        segment = plan.segment + i
        segment.x = x = plan.nodes.event[i].x
        segment.end = plan.nodes.event[i + 1].x
        segment.inverse_length = inverse_or_zero(segment.end - x)
        segment.left_force = segment.left_moment = segment.right_force = segment.right_moment = 0.0
        if not plan.bare_nodes:
            segment.couples = 0.0
        event = add_event(plan, event, node_key(x, L, tol), x, 1.0, 0.0, 0.0)
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.POINT:
            x = clamped(slot[load.start], L, tol)
            event = add_event(plan, event, x, x, 0.0, slot[load.first], 0.0)
        elif load.kind == codes.COUPLE:
            x = clamped(slot[load.start], L, tol)
            event = add_event(plan, event, x, x, 0.0, 0.0, slot[load.first])
        elif load.kind == codes.DISTRIBUTED:
            for k in range(2):
                at = load.end if k else load.start
                if needs_event(plan, at):
                    x = clamped(slot[at], L, tol)
                    event = add_event(plan, event, x, x, 0.0, 0.0, 0.0)
    event.key = L
    event.tag = 1.0
    if plan.pieces == plan.segments:
        return
    if plan.couples or plan.degree == 2:
        sort_events(plan.event + 1, plan.pieces - 1, 4 + plan.couples)
    else:
        sort_events(plan.event + 1, plan.pieces - 1, 3)  # a load's key is its x too


cdef inline Py_ssize_t first_segment(const Plan* plan, Py_ssize_t strip) noexcept nogil:
    """The range of segments in which a strip can lie."""
    return max(0, strip - (plan.pieces - plan.segments))


cdef inline Py_ssize_t last_segment(const Plan* plan, Py_ssize_t strip) noexcept nogil:
    return min(strip, plan.segments - 1)


cdef void spread_loads(Plan* plan, const num* slot) noexcept nogil:
    cdef const Load* load
    cdef Patch patch
    cdef num width, everywhere = 0.0
    cdef bint patches = False
    cdef int i
    for i in range(plan.loads):
        load = plan.load + i
        if is_everywhere(plan, load):
            everywhere += slot[load.first]
        else:
            patches |= load.kind == codes.DISTRIBUTED
    for i in range(plan.pieces):
        plan.event[i].w = everywhere
        if patches:
            plan.event[i].dw = 0.0
    if not patches:
        return
    clear_tree(plan.tree, plan.pieces)
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind != codes.DISTRIBUTED or is_everywhere(plan, load):
            continue
        patch.first = edge_key(plan, slot, load.start)
        patch.last = edge_key(plan, slot, load.end)
        patch.x = slot[load.start]
        patch.w = slot[load.first]
        patch.dw = 0.0
        if load.first != load.second:
            width = slot[load.end] - patch.x
            patch.dw = where(le(width, plan.nodes.tol), 0.0, (slot[load.second] - patch.w) / width)
        spread(plan.event, plan.tree, 1, 0, plan.pieces, &patch, every(True))
    if tree_size(plan.pieces):
        settle_tree(plan.event, plan.tree, 1, 0, plan.pieces, 0.0, 0.0)


cdef inline bint is_everywhere(const Plan* plan, const Load* load) noexcept nogil:
    return is_full_length(plan, load) and load.first == load.second


cdef inline void add_actions(
    Plan* plan, Actions actions, num length, num index, Py_ssize_t low, Py_ssize_t high
) noexcept nogil:
    """Add to each lane's own segment, which is `length` long."""
    cdef num sums[4]
    sums[0] = actions.left_force
    sums[1] = actions.left_moment * length
    sums[2] = actions.right_force
    sums[3] = actions.right_moment * length
    scatter_add(&plan.segment.left_force, sums, 4, SEGMENT_NUMS, index, low, high)


cdef void note_couple(Plan* plan, Frame* f, Py_ssize_t j) noexcept nogil:
    cdef const Event* event = plan.event + j
    cdef Py_ssize_t low = first_segment(plan, j), high = last_segment(plan, j)
    cdef num hinge, index = plan.strip[j].segment
    gather(&hinge, &plan.segment.hinge, 1, SEGMENT_NUMS, index, low, high)
    refuse(f, eq(event.x, hinge) & ~eq(event.b, 0.0), codes.COUPLE_ON_HINGE, hinge, 0.0, 0.0)
    scatter_add(&plan.segment.couples, &event.b, 1, SEGMENT_NUMS, index, low, high)


cdef inline void fix_ends(Plan* plan, Frame* f, int degree) noexcept nogil:
    """Sum each segment's fixed-end actions, and find the shear that goes with them.

    That shear is the left reactions of the loads ahead less the right reactions of those behind,
    so no load is ever added and then taken away again.
    """
    cdef Event* event
    cdef Strip* strip
    cdef Actions total, own
    cdef num bounds[3]
    cdef num index = -1.0, x = plan.event.x, behind = 0.0, ahead = 0.0
    cdef num following, length, r, a, b, width, w, rise
    cdef Py_ssize_t j, low, high
    for j in range(plan.pieces):
        event, strip = plan.event + j, plan.strip + j
        low, high = first_segment(plan, j), last_segment(plan, j)
        index += event.tag
        gather(bounds, &plan.segment.x, 3, SEGMENT_NUMS, index, low, high)
        length, r = bounds[1] - bounds[0], bounds[2]
        following = snapped(event[1].key, x, plan.nodes.tol)
        following = where(lt(0.0, event[1].tag), bounds[1], following)
        width = following - x
        note_parting(f, width, plan.nodes.length)
        event.x = x
        strip.segment = index
        strip.width = width
        a = (x - bounds[0]) * r
        b = (bounds[1] - x) * r
        total = point_actions(event.a, a, b)
        if plan.couples:
            total = both(total, couple_actions(event.b * r, a, b))
            if not plan.bare_nodes:
                note_couple(plan, f, j)
        behind = where(lt(0.0, event.tag), 0.0, behind) + total.right_force
        if degree:
            w, rise = event.w * length, 0.0
            if degree == 2:
                rise = event.dw * width * length
                w += 0.5 * rise
            own = patch_actions(w, rise, a, (bounds[1] - following) * r, width * r, degree == 2)
            strip.shear = own.left_force - behind
            behind += own.right_force
            total = both(total, own)
        else:
            strip.shear = -behind
        strip.ahead = total.left_force
        add_actions(plan, total, length, index, low, high)
        x = following
    for j in range(plan.pieces - 1, -1, -1):
        strip = plan.strip + j
        strip.shear += ahead
        ahead = where(lt(0.0, plan.event[j].tag), 0.0, ahead + strip.ahead)
