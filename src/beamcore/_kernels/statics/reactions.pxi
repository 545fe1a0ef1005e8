# needs: statics/plan
#
# Support reactions: the step in shear and moment across each node.


cdef void find_reactions(const Plan* plan, const num* slot, num* reaction) noexcept nogil:
    """Fills in a force and a moment for each support."""
    cdef const Segment* segment
    cdef const Support* support = plan.beam.support
    cdef num across[2]
    cdef num shear = 0.0, moment = 0.0  # just left of the node
    cdef int i, supports = plan.beam.supports, others = plan.nodes.count - supports
    for i in range(2 * supports):
        reaction[i] = 0.0
    for i in range(plan.nodes.count):
        across[0] = -shear
        across[1] = moment
        if i < plan.segments:
            segment = plan.segment + i
            across[0] = cancel(across[0], cancel(segment.shear, segment.left_force))
            across[1] = cancel(across[1], -segment.moment)
            shear = cancel(segment.shear, -segment.right_force)
            moment = cancel(
                segment.moment + segment.left_moment,
                segment.shear * (segment.end - segment.x) - segment.right_moment,
            )
        scatter_add(
            reaction, across, 2, 2,
            <num>(i - 1 + left_held(&plan.beam)) if plan.bare_nodes else plan.nodes.event[i].tag,
            max(0, i - others), min(i, supports - 1),
        )
    for i in range(supports):
        reaction[2 * i] = without_spring(reaction[2 * i], slot[support[i].k])
        reaction[2 * i + 1] = without_spring(reaction[2 * i + 1], slot[support[i].k_rot])
