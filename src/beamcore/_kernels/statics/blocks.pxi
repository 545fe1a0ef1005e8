# needs: beam/blocks, beam/requests
#
# Answering an analysis a block at a time.


cdef inline bint is_reaction(const Query* query) noexcept nogil:
    return query.kind == codes.REACTIONS or query.kind == codes.REACTION_MOMENTS


cdef inline Py_ssize_t items_of(const Query* query, const Beam* beam) noexcept nogil:
    """In each of the query's outputs."""
    if is_reaction(query):
        return beam.supports
    return max(query.positions - 1, 1) if query.kind == codes.EXTREME else 1


cdef inline Column stations_of(const Block* block, const Query* query) noexcept nogil:
    return block.x[0] if block.x else block.column[query.position[0]]


cdef inline Slot factor_of(const LoadedBeam* loaded, const Query* query) noexcept nogil:
    """For a factor that has no steps."""
    return loaded.factor[query.factor].value[0] if query.factor >= 0 else codes.ONE


cdef inline void put_extreme(
    char* values, char* places, Py_ssize_t k, num value, num x
) noexcept nogil:
    """An overflow has no position either."""
    cdef num overflow = 0.0 * primal(value) + 0.0
    put_pack(values, k, value + overflow)
    put_pack(places, k, x + overflow)


cdef void need_stations(Screen* screen, const Analysis* analysis) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(analysis.queries):
        if analysis.query[i].kind == codes.VALUE and analysis.query[i].positions:
            screen.needed[analysis.query[i].position[0]] = True


cdef bint screen_plain_beam(
    Screen* screen, Proportions* p, Frame* f, const Analysis* analysis
) noexcept nogil:
    """For methods that read the numbers of a uniform beam on rigid supports."""
    cdef const LoadedBeam* loaded = &analysis.loaded
    cdef const Load* load
    cdef char* needed
    cdef Py_ssize_t i, j
    if not (find_known_proportions(p, f, loaded.beam.length) and open_screen(screen, f, p)):
        return False
    needed = screen.needed
    needed[loaded.beam.length] = True
    need_moderate(screen, loaded.beam.EI.value[0])
    for i in range(loaded.beam.supports):
        needed[loaded.beam.support[i].at] = True
    for i in range(loaded.loads):
        load = loaded.load + i
        needed[load.first] = needed[load.start] = True
        if load.kind == codes.DISTRIBUTED:
            needed[load.second] = needed[load.end] = True
    for i in range(loaded.factors):
        needed[loaded.factor[i].value[0]] = True
    for i in range(analysis.queries):
        for j in range(analysis.query[i].positions):
            needed[analysis.query[i].position[j]] = True
    reduce_checks(screen, f.job)
    return True


cdef void blank_pack(Frame* f, const Analysis* analysis) noexcept nogil:
    """Put NaN for bad samples and for stations off their beams."""
    cdef const num* length = f.slot + analysis.loaded.beam.length
    cdef const Query* query
    cdef mask ok
    cdef Py_ssize_t i, item
    cdef int _, output = 0
    if f.job.task == codes.VALUES:
        for item in range(f.chunk.first, f.chunk.last):
            read_station(f, item, length, &ok)
            blank(f, 0, item, ok)
        return
    for i in range(analysis.queries):
        query, ok = analysis.query + i, f.ok
        if query.kind == codes.VALUE:
            find_bad_stations(f, 0, f.slot + query.position[0], length, &ok)
        for _ in range(1 + (query.kind == codes.EXTREME)):
            for item in range(f.job.output[output].items):
                blank(f, output, item, ok)
            output += 1


cdef bint fill_stations(
    Block* block, Frame* f, BlockMethod method, void* state, num* spare
) noexcept nogil:
    cdef Operand x = f.job.x[0]
    cdef Column stations
    cdef bint sure = True
    cdef Py_ssize_t item
    block.x = &stations
    for item in range(f.chunk.first, f.chunk.last):
        x.data = f.job.x.data + item * x.step
        stations = column_of(&f.block, &x, spare)
        point_result(block, f, 0, f.job.output, item)
        if f.arena.failed:
            break
        sure &= method(state, block)
        deliver_result(block, f, 0, f.job.output, item)
    block.x = NULL
    return sure


cdef bint fill_results(
    Block* block, Frame* f, BlockMethod method, void* state, int outputs
) noexcept nogil:
    cdef const Operand* output
    cdef bint sure = True
    cdef Py_ssize_t item, result
    cdef int i, delivering
    for delivering in range(2):
        if delivering:
            if f.arena.failed:
                break
            sure = method(state, block)
        result = 0
        for i in range(outputs):
            output = f.job.output + i
            for item in range(output.items):
                if delivering:
                    deliver_result(block, f, result + item, output, item)
                else:
                    point_result(block, f, result + item, output, item)
            result += output.items
    return sure


cdef bint answer_blocks(
    Frame* f, const Analysis* analysis, Screen* screen, BlockMethod method, void* state
) noexcept nogil:
    """Returns whether the method did all of the chunk. If not, the frame stands before the rest.
    With no screen the whole tape is run."""
    cdef num* stations = reserve_nums(&f.arena, f.most_packs)
    cdef Py_ssize_t k, results = 0
    cdef int i, count, outputs = 0
    cdef bint sure
    cdef Block block
    for i in range(analysis.queries):
        count = 1 + (analysis.query[i].kind == codes.EXTREME)
        outputs += count
        results += count * items_of(analysis.query + i, &analysis.loaded.beam)
    open_block(&block, f, screen, results)
    while next_screened_block(f, screen) if screen else next_block(f):
        block.packs, block.declines = f.packs, False
        if f.job.task == codes.VALUES:
            sure = fill_stations(&block, f, method, state, stations)
        else:
            sure = fill_results(&block, f, method, state, outputs)
        sure = sure and f.sure and not block.declines and passes_screen(&block)
        for k in range(0 if sure or f.arena.failed else f.packs):
            if not check_pack(f, &block, k):
                return False
            blank_pack(f, analysis)
    return True
