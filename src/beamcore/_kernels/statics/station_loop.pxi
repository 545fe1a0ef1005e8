# needs: statics/blocks, statics/method, statics/station_continuous
#
# One station on each beam, under any loads. The quantities that are most asked for get loops of
# their own.

cdef struct StationMethod:
    const Plan* plan
    const Analysis* analysis
    bint single
    SpanBlock spans
    ContinuousBlock beams


cdef bint on_spans(
    char* out, const Plan* plan, const SpanBlock* spans, const Query* query
) noexcept nogil:
    if query.quantity == codes.DEFLECTION:
        return span_values(out, plan, spans[0], codes.DEFLECTION, False)
    if query.quantity == codes.MOMENT:
        return span_values(out, plan, spans[0], codes.MOMENT, query.left)
    return span_values(out, plan, spans[0], query.quantity, query.left)


cdef bint on_continuous(
    char* out, const Plan* plan, const ContinuousBlock* beams, const Query* query
) noexcept nogil:
    if query.quantity == codes.DEFLECTION:
        return continuous_values(out, plan, beams[0], codes.DEFLECTION, False)
    return continuous_values(out, plan, beams[0], query.quantity, query.left)


cdef void rescale(char* out, Py_ssize_t packs, Column factor, bint absolute) noexcept nogil:
    cdef num value
    cdef Py_ssize_t k
    for k in range(packs):
        value = load_lanes(out + k * sizeof(num)) * pack_and_prefetch(factor, k)
        put_result(out, k, magnitude(value) if absolute else value)


cdef bint answer_station(void* state, Block* block) noexcept nogil:
    cdef StationMethod* method = <StationMethod*>state
    cdef SpanBlock* spans = &method.spans
    cdef ContinuousBlock* beams = &method.beams
    cdef const Query* query = method.analysis.query
    cdef Column x = stations_of(block, query), length = block.column[method.plan.beam.length]
    cdef Slot factor = factor_of(&method.analysis.loaded, query)
    cdef bint sure
    if method.single:
        spans.packs, spans.length, spans.x = block.packs, length, x
        sure = on_spans(block.out[0], method.plan, spans, query)
    else:
        beams.packs, beams.length, beams.x = block.packs, length, x
        sure = on_continuous(block.out[0], method.plan, beams, query)
    if factor != codes.ONE or query.absolute:
        rescale(block.out[0], block.packs, block.column[factor], query.absolute)
    return sure


cdef bint one_station_each(
    Frame* f, const Plan* plan, const Analysis* analysis, Screen* screen, bint single
) noexcept nogil:
    cdef StationMethod method
    cdef SpanBlock* spans = &method.spans
    method.plan, method.analysis, method.single = plan, analysis, single
    if single:
        spans.station = <Station*>reserve(&f.arena, f.most_packs * sizeof(Station))
        spans.column = f.tape.column
        spans.left_end, spans.right_end = end_kind(&plan.beam, False), end_kind(&plan.beam, True)
    else:
        reserve_continuous(&method.beams, plan, f)
    return answer_blocks(f, analysis, screen, answer_station, &method)
