# needs: statics/slope_deflection, statics/station_single_span
#
# One station on each of a block of uniform beams on rigid supports, in one sweep with no sorting.
#
# Only the two slopes beside the station are wanted, so they are carried along in terms of the
# latest unknown. Every load is tried on every segment, which suits the few.

cdef struct Sweep:
    Station station  # on the station's own segment
    num own  # that segment's index
    num length
    num w0  # its distributed load, at each end
    num w1
    Link link
    Link slope  # at its right support, or an overhang's only one, by the latest support's
    Balance balance
    Actions loads  # the concentrated ones on the latest segment

cdef struct ContinuousBlock:
    Sweep* sweep
    Column* node  # the position of each
    num* outer  # room for the two outer supports
    const Load** cover  # the distributed loads on the latest segment
    int covers
    Py_ssize_t packs
    const Column* column
    Column length
    Column x


cdef void reserve_continuous(ContinuousBlock* beams, const Plan* plan, Frame* f) noexcept nogil:
    beams.sweep = <Sweep*>reserve(&f.arena, f.most_packs * sizeof(Sweep))
    beams.node = <Column*>reserve(&f.arena, plan.nodes.count * sizeof(Column))
    beams.outer = reserve_nums(&f.arena, 2 * f.most_packs)
    beams.cover = <const Load**>reserve(&f.arena, plan.loads * sizeof(Load*))
    beams.column = f.tape.column


cdef Column clamped_column(num* into, Column x, Column length, Py_ssize_t packs) noexcept nogil:
    cdef num L
    cdef Py_ssize_t k
    for k in range(packs):
        L = pack_of(length, k)
        into[k] = clamped(pack_and_prefetch(x, k), L, COINCIDENT * L)
    return Column(<const char*>into, sizeof(num))


cdef void list_nodes(const ContinuousBlock* c, const Plan* plan) noexcept nogil:
    cdef const Beam* beam = &plan.beam
    cdef Column* support = c.node + 1 - left_held(beam)
    cdef int i, last = beam.supports - 1
    c.node[0] = c.column[<int>codes.ZERO]
    c.node[plan.segments] = c.length
    for i in range(beam.supports):
        support[i] = c.column[beam.support[i].at]
    if not left_held(beam):
        support[0] = clamped_column(c.outer, support[0], c.length, c.packs)
    if not right_held(beam):
        support[last] = clamped_column(c.outer + c.packs, support[last], c.length, c.packs)


cdef inline num inside_beam(num probe, num length, num tol) noexcept nogil:
    """So that nothing belongs to an overhang of no length."""
    return lesser(probe, length - 0.5 * tol)


cdef inline bint find_own_segments(ContinuousBlock c, int segments, bint left) noexcept nogil:
    """Returns whether the stations are on their beams."""
    cdef Sweep* sweep
    cdef num L, x, tol, probe, own, start, end, node, r
    cdef mask beyond, ok = every(True)
    cdef Py_ssize_t k
    cdef int i
    for k in range(c.packs):
        sweep, L, x = c.sweep + k, pack_and_prefetch(c.length, k), pack_and_prefetch(c.x, k)
        ok, tol = ok & surely_on_beam(x, L), COINCIDENT * L
        probe = inside_beam(probe_for(x, L, tol, left), L, tol)
        own, start, end = 0.0, 0.0, L
        for i in range(1, segments):
            node = pack_of(c.node[i], k)
            beyond = le(node, probe)
            own += where(beyond, 1.0, 0.0)
            start = greater(start, where(beyond, node, 0.0))
            end = where(beyond, end, lesser(node, end))
        r = inverse_of(end - start)
        sweep.station = Station(r, share(x - start, r, tol), share(end - x, r, tol), 0.0, 0.0)
        sweep.own, sweep.length = own, end - start
        sweep.w0 = sweep.w1 = 0.0
        sweep.link = sweep.slope = Link(0.0, 0.0)
        sweep.balance = Balance(0.0, 0.0)
    return all_of(ok)


cdef inline void add_if_on_segment(
    ContinuousBlock c, int quantity, bint left, const Load* load, int i, bint first
) noexcept nogil:
    """A concentrated load on a support belongs to the segment on its right."""
    cdef Column sizes = c.column[load.first], places = c.column[load.start]
    cdef Column starts = c.node[i], ends = c.node[i + 1]
    cdef Sweep* sweep
    cdef Actions actions
    cdef num L, at, tol, start, end, probe, fixed
    cdef mask here
    cdef Py_ssize_t k
    for k in range(c.packs):
        sweep, L, at = c.sweep + k, pack_of(c.length, k), pack_and_prefetch(places, k)
        tol, start, end = COINCIDENT * L, pack_of(starts, k), pack_of(ends, k)
        probe = inside_beam(at + tol, L, tol)
        here = le(start, probe) & lt(probe, end)
        if not any_of(here):
            if first:
                sweep.loads = Actions(0.0, 0.0, 0.0, 0.0)
            continue
        actions = concentrated_actions(
            load.kind, where(here, pack_and_prefetch(sizes, k), 0.0), at - start, end - at,
            where(here, inverse_of(end - start), 0.0), tol,
        )
        sweep.loads = actions if first else both(sweep.loads, actions)
        fixed = beside_load(
            quantity, actions, has_passed(quantity, at, pack_of(c.x, k), L, tol, left),
            sweep.station.t, sweep.station.s,
        )
        sweep.station.fixed += where(eq(sweep.own, <double>i), fixed, 0.0)


cdef inline Actions segment_actions(
    ContinuousBlock c, Py_ssize_t k, num start, num end, mask own, int degree, bint concentrated
) noexcept nogil:
    """Of all the loads on the latest segment. Notes the distributed ones where it is `own`."""
    cdef Sweep* sweep = c.sweep + k
    cdef const Load* load
    cdef Actions actions
    cdef num w0 = 0.0, w1 = 0.0, w, origin, gradient
    cdef int i
    for i in range(c.covers):
        load = c.cover[i]
        w = pack_and_prefetch(c.column[load.first], k)
        if degree == 2:
            origin = pack_of(c.column[load.start], k)
            gradient = pack_and_prefetch(c.column[load.second], k) - w
            gradient *= inverse_or_zero(pack_of(c.column[load.end], k) - origin)
            w1 += w + gradient * (end - origin)
            w += gradient * (start - origin)
        w0 += w
    w0 *= end - start
    sweep.w0 = where(own, w0, sweep.w0)
    if degree == 2:
        w1 *= end - start
        sweep.w1 = where(own, w1, sweep.w1)
        actions = full_actions(w0, w1)
    else:
        actions = uniform_actions(w0)
    return both(actions, sweep.loads) if concentrated else actions


cdef inline void sweep_span(
    ContinuousBlock c, const Support* left, int i, int degree, bint concentrated
) noexcept nogil:
    cdef Column starts = c.node[i], ends = c.node[i + 1]
    cdef Sweep* sweep
    cdef Actions loads
    cdef Link link
    cdef num start, end, h
    cdef mask own
    cdef Py_ssize_t k
    for k in range(c.packs):
        sweep, start, end = c.sweep + k, pack_of(starts, k), pack_and_prefetch(ends, k)
        own, h = eq(sweep.own, <double>i), end - start
        loads = segment_actions(c, k, start, end, own, degree, concentrated)
        link = pass_span(
            &sweep.balance, left, inverse_of(h), loads.left_moment * h, loads.right_moment * h
        )
        sweep.link.free = where(own, link.free, sweep.link.free)
        sweep.link.carry = where(own, link.carry, sweep.link.carry)
        sweep.slope.free -= sweep.slope.carry * link.free
        sweep.slope.carry = where(own, -1.0, -sweep.slope.carry * link.carry)


cdef inline void sweep_overhang(
    ContinuousBlock c, int quantity, int i, int degree, bint concentrated
) noexcept nogil:
    cdef Sweep* sweep
    cdef Actions loads
    cdef num start, end, freed
    cdef mask own
    cdef Py_ssize_t k
    for k in range(c.packs):
        sweep, start, end = c.sweep + k, pack_of(c.node[i], k), pack_of(c.node[i + 1], k)
        own = eq(sweep.own, <double>i)
        loads = segment_actions(c, k, start, end, own, degree, concentrated)
        if i == 0:
            freed = released_span(
                quantity, END_FREE, END_FIXED, loads, sweep.station.t, sweep.station.s
            )
            sweep.balance.moment = (end - start) * root_moment(
                loads.left_force, loads.left_moment, loads.right_moment
            )
        else:
            freed = released_span(
                quantity, END_FIXED, END_FREE, loads, sweep.station.t, sweep.station.s
            )
            sweep.balance.moment -= (end - start) * root_moment(
                loads.right_force, loads.right_moment, loads.left_moment
            )
        sweep.station.freed += where(own, freed, 0.0)
        sweep.slope.carry = where(own, -1.0, sweep.slope.carry)


cdef inline num tilted(int quantity, num arm) noexcept nogil:
    """An overhang turned by a unit slope at its support, `arm` to the right of that."""
    return arm if quantity == codes.DEFLECTION else <num>(quantity == codes.SLOPE)


cdef inline void finish_sweep(
    char* out, ContinuousBlock c, const Plan* plan, int quantity
) noexcept nogil:
    cdef const Beam* beam = &plan.beam
    cdef const Support* last = beam.support + beam.supports - 1
    cdef Column EI = c.column[beam.EI.value[0]]
    cdef const Sweep* sweep
    cdef num slope, t, s, per_slope, left, right, fixed, value
    cdef mask overhang
    cdef Py_ssize_t k
    for k in range(c.packs):
        sweep = c.sweep + k
        t, s, per_slope = sweep.station.t, sweep.station.s, sweep.station.r * sweep.station.r
        slope = sweep.slope.free - sweep.slope.carry * last_slope(sweep.balance, last)
        left = (sweep.link.free - sweep.link.carry * slope) * per_slope * turned_end(quantity, t, s)
        slope *= per_slope
        right = -slope * from_right(quantity, turned_end(quantity, s, t))
        if not left_held(beam):
            overhang = eq(sweep.own, 0.0)
            left = where(overhang, sweep.station.freed, left)
            right = where(overhang, slope * tilted(quantity, -s), right)
        if not right_held(beam):
            overhang = eq(sweep.own, plan.segments - 1.0)
            left = where(overhang, sweep.station.freed, left)
            right = where(overhang, slope * tilted(quantity, t), right)
        fixed = sweep.station.fixed
        if plan.degree:
            fixed += fixed_span_full(
                quantity, sweep.w0, sweep.w1 if plan.degree == 2 else sweep.w0, t, s
            )
        value = without_noise(
            fixed + left + right, magnitude(fixed) + magnitude(left) + magnitude(right)
        )
        value *= span_scale(quantity, sweep.length, inverse_of(pack_and_prefetch(EI, k)))
        put_result(out, k, value)


cdef inline bint continuous_values(
    char* out, const Plan* plan, ContinuousBlock c, int quantity, bint left
) noexcept nogil:
    cdef const Load* load
    cdef int i, j, span
    cdef bint concentrated, sure
    left = left and quantity <= codes.MOMENT
    list_nodes(&c, plan)
    sure = find_own_segments(c, plan.segments, left)
    for i in range(plan.segments):
        c.covers, concentrated = 0, False
        for j in range(plan.loads):
            load = plan.load + j
            if load.kind != codes.DISTRIBUTED:
                add_if_on_segment(c, quantity, left, load, i, not concentrated)
                concentrated = True
            elif plan.node_of[load.start] <= i < plan.node_of[load.end]:
                c.cover[c.covers] = load
                c.covers += 1
        span = i - 1 + left_held(&plan.beam)
        if not 0 <= span < plan.beam.supports - 1:
            sweep_overhang(c, quantity, i, plan.degree, concentrated)
        elif plan.degree == 2:
            sweep_span(c, plan.beam.support + span, i, 2, concentrated)
        else:
            sweep_span(c, plan.beam.support + span, i, 1, concentrated)
    finish_sweep(out, c, plan, quantity)
    return sure
