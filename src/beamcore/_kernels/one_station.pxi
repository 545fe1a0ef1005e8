# The loop for one station on each beam. Its formulas are so short that it keeps no books for each
# pack: it works out a whole block, and then looks for bad samples if there may be any.

cdef struct Stations:
    int quantity
    bint left
    bint absolute


cdef void on_spans(
    char* out, const Plan* plan, const Spans* spans, const Stations* request
) noexcept nogil:
    """The two that are most asked for get loops of their own."""
    if request.quantity == codes.DEFLECTION:
        span_values(out, plan, spans[0], codes.DEFLECTION, False)
    elif request.quantity == codes.MOMENT:
        span_values(out, plan, spans[0], codes.MOMENT, request.left)
    else:
        span_values(out, plan, spans[0], request.quantity, request.left)


cdef void on_chains(
    char* out, const Plan* plan, const Chains* chains, const Stations* request
) noexcept nogil:
    if request.quantity == codes.DEFLECTION:
        chain_values(out, plan, chains[0], codes.DEFLECTION, False)
    else:
        chain_values(out, plan, chains[0], request.quantity, request.left)


cdef void rescale(char* out, const Frame* f, Column factor, bint absolute) noexcept nogil:
    cdef num value
    cdef Py_ssize_t k
    for k in range(f.packs):
        value = load_lanes(out + k * sizeof(num)) * pack_and_prefetch(factor, k)
        put_result(out, k, magnitude(value) if absolute else value)


cdef void weed_out(char* out, Frame* f, Column stations, const num* length) noexcept nogil:
    """Put NaN for bad samples and for stations off their beams, and record any fault."""
    cdef num x
    cdef mask ok
    cdef Py_ssize_t k
    for k in range(f.packs):
        f.sample = f.block_start + k * LANES
        fill_slots(&f.tape, f.slot, k)
        x = pack_of(stations, k)
        sort_out_failures(f)
        sort_out_stations(f, 0, &x, length, &ok)
        put_result(out, k, or_nan(ok, load_lanes(out + k * sizeof(num))))


cdef void one_station_each(Frame* f, Plan* plan, const Stations* request) noexcept nogil:
    cdef const Operand* output = f.job.output
    cdef const Column* column = f.tape.column
    cdef num* stations = reserve_nums(&f.arena, f.most_packs)
    cdef num* results = reserve_nums(&f.arena, f.most_packs)
    cdef int factor = plan.factor.value[0] if plan.factor.count else codes.ONE
    cdef Spans spans
    cdef Chains chains
    cdef Column x, length
    cdef char* out
    if plan.left_end < 0:
        reserve_chains(&chains, plan, f)
    else:
        spans.spot = <Spot*>reserve(&f.arena, f.most_packs * sizeof(Spot))
        spans.column, spans.left_end, spans.right_end = column, plan.left_end, plan.right_end
    while next_block(f):
        x, length = column_of(&f.block, f.job.x, stations), column[plan.beam.length]
        out = address(&f.block, output, 0) if in_place(&f.block, output) else <char*>results
        if plan.left_end < 0:
            chains.packs, chains.length, chains.x = f.packs, length, x
            on_chains(out, plan, &chains, request)
        else:
            spans.packs, spans.length, spans.x = f.packs, length, x
            on_spans(out, plan, &spans, request)
        if factor != codes.ONE or request.absolute:
            rescale(out, f, column[factor], request.absolute)
        if not (f.sure and all_pass(codes.ON_BEAM, x, x, length, f.packs)):
            weed_out(out, f, x, f.slot + plan.beam.length)
        if out == <char*>results:
            copy_out(&f.block, output, 0, results)
