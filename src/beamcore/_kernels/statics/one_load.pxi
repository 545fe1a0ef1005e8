# needs: diagrams/extremes, statics/blocks, statics/method, statics/span_loads
#
# One point load on one span: each value, reaction and extreme by its closed form.

cdef struct LoneLoad:
    # A block of them.
    Column L
    Column EI
    Column P
    Column at
    Column factor
    Column place
    const Limits* limits
    bint factored
    int left
    int right
    Py_ssize_t packs

cdef struct SpanEnd:
    # Under a unit load, for unit length and EI, as seen from that end.
    num distance  # to the load
    num force
    num moment  # hogging
    num slope

cdef struct Peaks:
    # The only places where a diagram can be extreme, from left to right.
    num x[4]
    num value[4]
    mask live[4]


cdef inline num lone_size(LoneLoad span, Py_ssize_t k) noexcept nogil:
    cdef num P = pack_and_prefetch(span.P, k)
    return P * pack_and_prefetch(span.factor, k) if span.factored else P


cdef inline bint lone_values(
    char* out, LoneLoad span, Column stations, const Query* query, int left, int right, int quantity
) noexcept nogil:
    cdef bint left_limit = query.left, absolute = query.absolute
    cdef mask ok = every(True)
    cdef num L, x, at, EI, tol, u, v, second, value
    cdef Py_ssize_t k
    for k in range(span.packs):
        L, x = pack_and_prefetch(span.L, k), pack_and_prefetch(stations, k)
        at, EI = pack_and_prefetch(span.at, k), pack_and_prefetch(span.EI, k)
        ok = ok & surely_on_beam(x, L)
        if span.limits.tested:
            ok = ok & within_limits(span.limits, L, EI, pack_of(span.P, k), span.place, k)
        if quantity == codes.DEFLECTION:
            u, second, tol = lesser(x, at), greater(at, x), COINCIDENT * L
            v = L - second
            value = unit_sag(
                left, right, where(lt(tol, u), u, 0.0), second - u, where(lt(tol, v), v, 0.0), L, EI
            )
        else:
            value = concentrated_value(
                left, right, quantity, codes.POINT, left_limit, x, 1.0, at, L, EI
            )
        value *= lone_size(span, k)
        put_result(out, k, magnitude(value) if absolute else value)
    return all_of(ok)


cdef inline SpanEnd span_end(int near, int far, num a, num b) noexcept nogil:
    """The load is `a` from the `near` end."""
    cdef Actions load = point_actions(1.0, a, b)
    cdef SpanEnd end = SpanEnd(a, 0.0, 0.0, 0.0)
    if near != END_FREE:
        end.force = load.left_force + released_span(codes.SHEAR, near, far, load, 0.0, 1.0)
    if near == END_FIXED:
        end.moment = load.left_moment - released_span(codes.MOMENT, near, far, load, 0.0, 1.0)
    else:
        end.slope = released_span(codes.SLOPE, near, far, load, 0.0, 1.0)
    return end


cdef inline void add_peak(Peaks* peaks, int i, num x, num value) noexcept nogil:
    peaks.x[i], peaks.value[i], peaks.live[i] = x, value, every(True)


cdef inline void add_deepest(
    Peaks* peaks, int left, int right, SpanEnd A, SpanEnd B, num L
) noexcept nogil:
    """Where the slope is zero, between the load and one of two ends that are both held."""
    cdef mask on_left = lt(A.slope + A.distance * (A.moment - 0.5 * A.force * A.distance), 0.0)
    cdef num near = where(on_left, A.distance, B.distance)
    cdef num far = where(on_left, B.distance, A.distance)
    cdef num reach = 2.0 * where(on_left, A.slope + A.moment, B.slope + B.moment)
    reach *= inverse_or_zero(where(on_left, A.force, B.force))
    if left == END_PINNED or right == END_PINNED:
        reach = where(
            (on_left & every(left == END_PINNED)) | (~on_left & every(right == END_PINNED)),
            square_root(reach), reach,
        )
    add_peak(
        peaks, 1, where(on_left, reach, 1.0 - reach) * L,
        unit_sag(
            left, right, where(on_left, reach, far), near - reach, where(on_left, far, reach),
            1.0, 1.0,
        ),
    )


cdef inline int list_peaks(
    Peaks* peaks, int left, int right, int quantity, num a, num b, num at, num L
) noexcept nogil:
    """Of a unit load, for unit length and EI. Returns how many there are."""
    cdef SpanEnd A = span_end(left, right, a, b), B = span_end(right, left, b, a)
    cdef num reach
    if quantity == codes.SHEAR:
        add_peak(peaks, 0, 0.0, A.force)
        add_peak(peaks, 1, at, -B.force)
        peaks.live[0], peaks.live[1] = lt(0.0, a), lt(0.0, b)
        return 2
    if quantity == codes.MOMENT:
        add_peak(peaks, 0, 0.0, -A.moment)
        add_peak(peaks, 1, at, A.force * a - A.moment)
        add_peak(peaks, 2, L, -B.moment)
        return 3
    if quantity == codes.SLOPE:  # it turns where the moment from a wall has run out
        add_peak(peaks, 0, 0.0, A.slope)
        reach = A.moment * inverse_or_zero(A.force) if left == END_FIXED else <num>0.0
        add_peak(peaks, 1, reach * L, A.slope + 0.5 * A.moment * reach)
        reach = B.moment * inverse_or_zero(B.force) if right == END_FIXED else <num>0.0
        add_peak(peaks, 2, L - reach * L, -B.slope - 0.5 * B.moment * reach)
        add_peak(peaks, 3, L, -B.slope)
        return 4
    add_peak(
        peaks, 0, 0.0, unit_sag(left, right, 0.0, a, b, 1.0, 1.0) if left == END_FREE else <num>0.0
    )
    if left == END_FREE or right == END_FREE:
        add_peak(peaks, 1, L, unit_sag(left, right, a, b, 0.0, 1.0, 1.0))
    else:
        add_deepest(peaks, left, right, A, B, L)
    return 2


cdef inline void lone_extremes(
    char** out, LoneLoad span, int sense, int left, int right, int quantity
) noexcept nogil:
    cdef num L, at, r, tol, size, sign, peak, value
    cdef Peaks peaks
    cdef Best best
    cdef Py_ssize_t k
    cdef int i, count
    for k in range(span.packs):
        L, size = pack_and_prefetch(span.L, k), lone_size(span, k)
        r, tol = inverse_of(L), COINCIDENT * L
        at = clamped(pack_and_prefetch(span.at, k), L, tol)
        count = list_peaks(&peaks, left, right, quantity, at * r, (L - at) * r, at, L)
        peak = 0.0
        for i in range(count):
            peak = greater(where(peaks.live[i], magnitude(peaks.value[i]), 0.0), peak)
        best, sign = no_best(TIE * peak), where(lt(size, 0.0), -1.0, where(lt(0.0, size), 1.0, 0.0))
        for i in range(count):
            consider(&best, peaks.live[i], score_of(sign * peaks.value[i], sense), peaks.x[i])
        value = span_scale(quantity, L, inverse_of(pack_and_prefetch(span.EI, k)))
        value *= cleaned_value(&best, sense)
        put_extreme(out[0], out[1], k, value * magnitude(size), best.x)


cdef inline void lone_reactions(char** out, LoneLoad span, bint moments) noexcept nogil:
    cdef num L, at, r, a, b, P
    cdef SpanEnd A, B
    cdef Py_ssize_t k
    for k in range(span.packs):
        L, at = pack_and_prefetch(span.L, k), pack_and_prefetch(span.at, k)
        r, at, P = inverse_of(L), clamped(at, L, COINCIDENT * L), pack_and_prefetch(span.P, k)
        a, b = at * r, (L - at) * r
        A, B = span_end(span.left, span.right, a, b), span_end(span.right, span.left, b, a)
        if span.left != END_FREE:
            put_result(out[0], k, P * (A.moment * L if moments else A.force))
        if span.right != END_FREE:
            put_result(out[span.left != END_FREE], k, P * (-B.moment * L if moments else B.force))


cdef inline bint lone_query(
    char** out, LoneLoad span, const Block* block, const Query* query, int quantity
) noexcept nogil:
    """The simple span's moment and deflection, which are most asked for, get loops of their own."""
    cdef bint simple = span.left == END_PINNED and span.right == END_PINNED
    cdef Column x
    simple &= quantity == codes.MOMENT or quantity == codes.DEFLECTION
    if query.kind == codes.EXTREME:
        if simple:
            lone_extremes(out, span, query.sense, END_PINNED, END_PINNED, quantity)
        else:
            lone_extremes(out, span, query.sense, span.left, span.right, quantity)
        return True
    x = stations_of(block, query)
    if simple:
        return lone_values(out[0], span, x, query, END_PINNED, END_PINNED, quantity)
    return lone_values(out[0], span, x, query, span.left, span.right, quantity)


cdef bint answer_one_load(void* state, Block* block) noexcept nogil:
    cdef const Analysis* analysis = <const Analysis*>state
    cdef const Beam* beam = &analysis.loaded.beam
    cdef const Load* load = analysis.loaded.load
    cdef const Column* column = block.column
    cdef const Limits* limits = &block.screen.limits
    cdef const Query* query
    cdef char** out = block.out
    cdef bint sure = True
    cdef LoneLoad span
    cdef Slot factor
    cdef Py_ssize_t i
    for i in range(analysis.queries):
        query = analysis.query + i
        factor = codes.ONE if is_reaction(query) else factor_of(&analysis.loaded, query)
        span = LoneLoad(
            column[beam.length], column[beam.EI.value[0]], column[load.first], column[load.start],
            column[factor], column[limits.place.slot], limits, factor != codes.ONE,
            end_kind(beam, False), end_kind(beam, True), block.packs,
        )
        if is_reaction(query):
            lone_reactions(out, span, query.kind == codes.REACTION_MOMENTS)
        elif query.quantity == codes.SHEAR:
            sure &= lone_query(out, span, block, query, codes.SHEAR)
        elif query.quantity == codes.MOMENT:
            sure &= lone_query(out, span, block, query, codes.MOMENT)
        elif query.quantity == codes.DEFLECTION:
            sure &= lone_query(out, span, block, query, codes.DEFLECTION)
        else:
            sure &= lone_query(out, span, block, query, codes.SLOPE)
        out += items_of(query, beam) * (1 + (query.kind == codes.EXTREME))
    return sure


cdef bint by_one_load(Frame* f, const Analysis* analysis, Screen* screen) noexcept nogil:
    cdef const LoadedBeam* loaded = &analysis.loaded
    if analysis.queries == 1 and analysis.query.kind == codes.VALUE:
        take_limits(screen, loaded.beam.length, loaded.beam.EI.value[0], loaded.load.first)
    return answer_blocks(f, analysis, screen, answer_one_load, <void*>analysis)
