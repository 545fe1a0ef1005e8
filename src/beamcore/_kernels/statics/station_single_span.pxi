# needs: beam/blocks, statics/plan, statics/span_loads
#
# One station on each of many single spans: the closed forms summed load by load, with no sorting.
#
# Each load has a short loop of its own through the block. The processor overlaps the turns of such
# a loop, as it cannot those of a long one.

cdef struct Station:
    # Where the station lies on its span, and what the loads so far give there.
    num r  # 1/L
    num t
    num s
    num fixed  # with both ends fixed
    num freed  # by releasing them

cdef struct SpanBlock:
    # A block of them.
    Station* station
    Py_ssize_t packs
    const Column* column
    Column length
    Column x
    int left_end
    int right_end


cdef inline void add_load(
    Station* station, int quantity, SpanBlock spans, Actions actions, num fixed
) noexcept nogil:
    cdef num freed = released_span(
        quantity, spans.left_end, spans.right_end, actions, station.t, station.s
    )
    if quantity == codes.DEFLECTION:  # which needs no help to be zero at a support
        station.fixed += fixed + freed
    else:
        station.fixed += fixed
        station.freed += freed


cdef inline bint place_stations(SpanBlock spans, int quantity) noexcept nogil:
    """Returns whether they are on their beams."""
    cdef mask ok = every(True)
    cdef num L, x, r, tol
    cdef Py_ssize_t k
    for k in range(spans.packs):
        L, x = pack_and_prefetch(spans.length, k), pack_and_prefetch(spans.x, k)
        ok = ok & surely_on_beam(x, L)
        r, tol = inverse_of(L), COINCIDENT * L
        spans.station[k].r = r
        spans.station[k].t = share(x, r, tol)
        spans.station[k].s = share(L - x, r, tol)
        spans.station[k].fixed = 0.0
        if quantity != codes.DEFLECTION:
            spans.station[k].freed = 0.0
    return all_of(ok)


cdef inline void add_concentrated(
    SpanBlock spans, int quantity, bint left, const Load* load, int kind
) noexcept nogil:
    cdef Column sizes = spans.column[load.first], places = spans.column[load.start]
    cdef Station* station
    cdef Actions actions
    cdef num L, at, tol
    cdef mask passed
    cdef Py_ssize_t k
    for k in range(spans.packs):
        station, L, at = spans.station + k, pack_of(spans.length, k), pack_and_prefetch(places, k)
        tol = COINCIDENT * L
        actions = concentrated_actions(
            kind, pack_and_prefetch(sizes, k), at, L - at, station.r, tol
        )
        passed = has_passed(quantity, at, pack_of(spans.x, k), L, tol, left)
        add_load(
            station, quantity, spans, actions,
            beside_load(quantity, actions, passed, station.t, station.s)
        )


cdef inline void add_full_length(SpanBlock spans, int quantity, const Load* load) noexcept nogil:
    cdef Column first = spans.column[load.first], second = spans.column[load.second]
    cdef Station* station
    cdef num L, w0, w1
    cdef Py_ssize_t k
    for k in range(spans.packs):
        station, L = spans.station + k, pack_of(spans.length, k)
        w0, w1 = pack_and_prefetch(first, k) * L, pack_and_prefetch(second, k) * L
        add_load(
            station, quantity, spans, full_actions(w0, w1),
            fixed_span_full(quantity, w0, w1, station.t, station.s),
        )


cdef inline Actions part_actions(
    num w0, num w1, num start, num end, num L, num r, bint linear
) noexcept nogil:
    return patch_actions(
        0.5 * (w0 + w1) if linear else w0, w1 - w0, start * r, (L - end) * r, (end - start) * r,
        linear,
    )


cdef inline void add_partial(
    SpanBlock spans, int quantity, const Load* load, bint linear
) noexcept nogil:
    """The load is cut in two at the station."""
    cdef Column first = spans.column[load.first], second = spans.column[load.second]
    cdef Column starts = spans.column[load.start], ends = spans.column[load.end]
    cdef Station* station
    cdef Actions behind, ahead
    cdef num L, r, tol, start, end, cut, w0, w1, w
    cdef Py_ssize_t k
    for k in range(spans.packs):
        station, L = spans.station + k, pack_of(spans.length, k)
        r, tol = station.r, COINCIDENT * L
        start = clamped(pack_and_prefetch(starts, k), L, tol)
        end = snapped(clamped(pack_and_prefetch(ends, k), L, tol), start, tol)
        cut = lesser(greater(clamped(pack_of(spans.x, k), L, tol), start), end)
        w = w0 = w1 = pack_and_prefetch(first, k) * L
        if linear:
            w1 = pack_and_prefetch(second, k) * L
            w += (w1 - w0) * (cut - start) * inverse_or_zero(end - start)
        behind = part_actions(w0, w, start, cut, L, r, linear)
        ahead = part_actions(w, w1, cut, end, L, r, linear)
        w = from_wall(quantity, behind.right_force, behind.right_moment, station.s)
        add_load(
            station, quantity, spans, both(behind, ahead),
            from_right(quantity, w)
            + from_wall(quantity, ahead.left_force, ahead.left_moment, station.t),
        )


cdef inline bint span_values(
    char* out, const Plan* plan, SpanBlock spans, int quantity, bint left
) noexcept nogil:
    cdef Column EI = spans.column[plan.beam.EI.value[0]]
    cdef const Load* load
    cdef num value, flexibility
    cdef Py_ssize_t i, k
    cdef bint sure = place_stations(spans, quantity)
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.POINT:
            add_concentrated(spans, quantity, left, load, codes.POINT)
        elif load.kind == codes.COUPLE:
            add_concentrated(spans, quantity, left, load, codes.COUPLE)
        elif is_full_length(plan, load):
            add_full_length(spans, quantity, load)
        elif load.first == load.second:
            add_partial(spans, quantity, load, False)
        else:
            add_partial(spans, quantity, load, True)
    for k in range(spans.packs):
        value, flexibility = spans.station[k].fixed, inverse_of(pack_and_prefetch(EI, k))
        if quantity != codes.DEFLECTION:
            value = cancel(value, spans.station[k].freed)
        put_result(out, k, value * span_scale(quantity, pack_of(spans.length, k), flexibility))
    return sure
