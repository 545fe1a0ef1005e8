# needs: statics/closed_forms, statics/plan
#
# The choice among the methods of statics. It follows the beam's structure, never its numbers.

cdef enum:
    MOST_PAIRS = 100  # of a load and a segment, beyond which sorting the loads is quicker


cdef inline bint is_switch(Slot stiffness) noexcept nogil:
    return stiffness == codes.ZERO or stiffness == codes.RIGID


cdef int end_kind(const Beam* beam, bint right) noexcept nogil:
    """How an end is held, or -1 if by a spring."""
    cdef const Support* support
    if not (right_held(beam) if right else left_held(beam)):
        return END_FREE
    support = beam.support + (beam.supports - 1 if right else 0)
    if not is_switch(support.k) or not is_switch(support.k_rot):
        return -1
    return (support.k == codes.RIGID) * END_PINNED + (support.k_rot == codes.RIGID) * END_GUIDED


cdef bint is_single_span(const Plan* plan) noexcept nogil:
    """Whether it is one uniform span that the closed forms cover."""
    cdef int left = end_kind(&plan.beam, False), right = end_kind(&plan.beam, True)
    return (
        plan.plain and plan.nodes.count == 2 and min(left, right) >= 0 and can_release(left, right)
    )


cdef bint is_on_rigid_supports(const Plan* plan) noexcept nogil:
    """Whether it is uniform, stable, and held by rigid pins or walls alone."""
    cdef const Beam* beam = &plan.beam
    cdef int i
    for i in range(beam.supports):
        if beam.support[i].k != codes.RIGID or not is_switch(beam.support[i].k_rot):
            return False
    return plan.plain and (
        beam.supports > 1 or (beam.supports == 1 and beam.support.k_rot == codes.RIGID)
    )


cdef int choose_method(const Plan* plan, const Job* job, bint one_station) noexcept nogil:
    """The quickest that suits the beam. `one_station` is for one value on each beam."""
    cdef bint rigid = is_on_rigid_supports(plan)
    if one_station and job.methods & codes.SINGLE_SPAN_STATION and is_single_span(plan):
        return codes.SINGLE_SPAN_STATION
    if one_station and job.methods & codes.CONTINUOUS_STATION and rigid and plan.aligned:
        if plan.loads <= MOST_PAIRS // plan.segments:
            return codes.CONTINUOUS_STATION
    if rigid and job.methods & codes.SLOPE_DEFLECTION:
        return codes.SLOPE_DEFLECTION
    return codes.ELASTIC_CENTRES
