# needs: beam/requests, statics/closed_forms, statics/plan
#
# The choice among the methods of statics. It follows the structure of the beam and the request.

cdef enum:
    MOST_PAIRS = 100  # of a load and a segment, beyond which sorting the loads is quicker
    FEWEST_SAMPLES = 64  # in a chunk, for it to be worth studying the tape
    MOST_RANGES = 5
    STATION_METHODS = codes.PINNED_STATION | codes.SINGLE_SPAN_STATION | codes.CONTINUOUS_STATION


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


cdef bint is_on_rigid_supports(const Plan* plan, bint springs) noexcept nogil:
    """Whether it is uniform, stable, and held by rigid pins or walls alone, or by pins with
    rotational `springs` too."""
    cdef const Beam* beam = &plan.beam
    cdef int i
    for i in range(beam.supports):
        if beam.support[i].k != codes.RIGID or not (springs or is_switch(beam.support[i].k_rot)):
            return False
    return plan.plain and (
        beam.supports > 1 or (beam.supports == 1 and beam.support.k_rot == codes.RIGID)
    )


cdef bint surely_stands(const Beam* beam, const num* slot) noexcept nogil:
    """Whether it has no hinge, and its outer supports both hold it up in every lane."""
    return beam.hinges == 0 and beam.supports > 1 and all_of(
        lt(0.0, lesser(slot[beam.support[0].k], slot[beam.support[beam.supports - 1].k]))
    )


cdef bint is_on_pins(const Plan* plan) noexcept nogil:
    """Whether it is a uniform beam on rigid pins alone, or a cantilever, with no linear load."""
    cdef int i
    for i in range(plan.beam.supports if plan.beam.supports > 1 else 0):
        if plan.beam.support[i].k_rot != codes.ZERO:
            return False
    return is_on_rigid_supports(plan, False) and plan.degree < 2


cdef bint has_one_load(const Plan* plan) noexcept nogil:
    """Whether it is one span, with no guided end, under one point load."""
    cdef int left = end_kind(&plan.beam, False), right = end_kind(&plan.beam, True)
    return (
        plan.loads == 1 and plan.load.kind == codes.POINT and is_single_span(plan)
        and left != END_GUIDED and right != END_GUIDED
        and plan.beam.supports == (left != END_FREE) + (right != END_FREE)
    )


cdef int methods_for_query(const Query* query) noexcept nogil:
    if query.kind == codes.REACTIONS or query.kind == codes.REACTION_MOMENTS:
        return codes.ONE_LOAD | codes.IN_ORDER
    if query.quantity > codes.DEFLECTION:
        return 0
    if query.kind == codes.EXTREME:
        if query.positions or query.sense == codes.SMALLEST_MAGNITUDE:
            return codes.IN_ORDER if query.positions <= MOST_RANGES + 1 else 0
        return codes.ONE_LOAD | codes.IN_ORDER
    if query.quantity == codes.DEFLECTION and query.factor < 0 and not query.absolute:
        return codes.ONE_LOAD | STATION_METHODS
    return codes.ONE_LOAD | STATION_METHODS & ~codes.PINNED_STATION


cdef int methods_for_beam(const Plan* plan) noexcept nogil:
    cdef int methods = codes.ONE_LOAD if has_one_load(plan) else 0
    cdef Py_ssize_t pairs = <Py_ssize_t>plan.loads * plan.segments
    if is_on_pins(plan) and pairs <= MOST_PAIRS:
        if not plan.couples:
            methods |= codes.PINNED_STATION
        if plan.loads <= 8 and plan.segments <= 12:
            methods |= codes.IN_ORDER
    if is_single_span(plan):
        methods |= codes.SINGLE_SPAN_STATION
    if is_on_rigid_supports(plan, False) and plan.aligned and pairs <= MOST_PAIRS:
        methods |= codes.CONTINUOUS_STATION
    return methods


cdef int choose_shortcuts(
    const Plan* plan, const Frame* f, const Analysis* analysis
) noexcept nogil:
    """One bit for each method that suits the job and needs no general solve of each pack."""
    cdef const Job* job = f.job
    cdef Py_ssize_t i, samples = f.chunk.stop - f.chunk.start
    cdef int methods
    if job.task != codes.RESULTS and job.task != codes.VALUES:
        return 0
    if job.task == codes.VALUES and job.output.items > 1:
        methods = 0
        if not job.output.packed:  # its stations lie side by side, and are taken so
            return 0
    else:
        methods = methods_for_beam(plan)
    for i in range(analysis.queries):
        methods &= methods_for_query(analysis.query + i)
    if analysis.queries != 1:
        methods &= ~STATION_METHODS if analysis.queries else 0
    if samples < FEWEST_SAMPLES:
        methods &= codes.ONE_LOAD | STATION_METHODS
    elif samples >= 4 * FEWEST_SAMPLES or not methods & (codes.ONE_LOAD | STATION_METHODS):
        methods |= codes.FIXED_PROPORTIONS
    return methods & job.methods


cdef inline int choose_solver(const Plan* plan, const Job* job) noexcept nogil:
    if is_on_rigid_supports(plan, True) and job.methods & codes.SLOPE_DEFLECTION:
        return codes.SLOPE_DEFLECTION
    return codes.ELASTIC_CENTRES


cdef inline bint may_try_stiff_springs(const Plan* plan, const Job* job) noexcept nogil:
    """A couple that goes straight into a wall would leave its rounding in the shear."""
    cdef bint allowed = job.methods & codes.SLOPE_DEFLECTION and not DUAL
    return allowed and plan.plain and plan.beam.supports > 1 and not plan.couples
