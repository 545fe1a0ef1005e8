# needs: beam/requests, statics/method, statics/station_continuous
#
# The loop for one station on each beam. Its formulas are so short that it keeps no books for each
# pack: it works out a whole block, and then looks for bad samples if there may be any.


cdef void on_spans(
    char* out, const Plan* plan, const SpanBlock* spans, const Query* request
) noexcept nogil:
    """The two that are most asked for get loops of their own."""
    if request.quantity == codes.DEFLECTION:
        span_values(out, plan, spans[0], codes.DEFLECTION, False)
    elif request.quantity == codes.MOMENT:
        span_values(out, plan, spans[0], codes.MOMENT, request.left)
    else:
        span_values(out, plan, spans[0], request.quantity, request.left)


cdef void on_continuous(
    char* out, const Plan* plan, const ContinuousBlock* beams, const Query* request
) noexcept nogil:
    if request.quantity == codes.DEFLECTION:
        continuous_values(out, plan, beams[0], codes.DEFLECTION, False)
    else:
        continuous_values(out, plan, beams[0], request.quantity, request.left)


cdef void rescale(char* out, const Frame* f, Column factor, bint absolute) noexcept nogil:
    cdef num value
    cdef Py_ssize_t k
    for k in range(f.packs):
        value = load_lanes(out + k * sizeof(num)) * pack_and_prefetch(factor, k)
        put_result(out, k, magnitude(value) if absolute else value)


cdef void mark_bad_samples(char* out, Frame* f, Column stations, const num* length) noexcept nogil:
    """Put NaN for bad samples and for stations off their beams, and record any fault."""
    cdef num x
    cdef mask ok
    cdef Py_ssize_t k
    for k in range(f.packs):
        f.sample = f.block_start + k * LANES
        fill_slots(&f.tape, f.slot, k)
        x = pack_of(stations, k)
        find_bad_samples(f)
        find_bad_stations(f, 0, &x, length, &ok)
        put_result(out, k, or_nan(ok, load_lanes(out + k * sizeof(num))))


cdef void one_station_each(Frame* f, Plan* plan, const Query* request, int method) noexcept nogil:
    cdef const Operand* output = f.job.output
    cdef const Column* column = f.tape.column
    cdef num* stations = reserve_nums(&f.arena, f.most_packs)
    cdef num* results = reserve_nums(&f.arena, f.most_packs)
    cdef int factor = plan.factor[request.factor].value[0] if request.factor >= 0 else codes.ONE
    cdef SpanBlock spans
    cdef ContinuousBlock beams
    cdef Column x, length
    cdef char* out
    if method == codes.CONTINUOUS_STATION:
        reserve_continuous(&beams, plan, f)
    else:
        spans.station = <Station*>reserve(&f.arena, f.most_packs * sizeof(Station))
        spans.column = column
        spans.left_end, spans.right_end = end_kind(&plan.beam, False), end_kind(&plan.beam, True)
    while next_block(f):
        x, length = column_of(&f.block, f.job.x, stations), column[plan.beam.length]
        out = address(&f.block, output, 0) if in_place(&f.block, output) else <char*>results
        if method == codes.CONTINUOUS_STATION:
            beams.packs, beams.length, beams.x = f.packs, length, x
            on_continuous(out, plan, &beams, request)
        else:
            spans.packs, spans.length, spans.x = f.packs, length, x
            on_spans(out, plan, &spans, request)
        if factor != codes.ONE or request.absolute:
            rescale(out, f, column[factor], request.absolute)
        if not (f.sure and all_pass(codes.ON_BEAM, x, x, length, f.packs)):
            mark_bad_samples(out, f, x, f.slot + plan.beam.length)
        if out == <char*>results:
            copy_out(&f.block, output, 0, results)
