# needs: envelopes/peaks
#
# The tasks on an envelope, whichever solver its beam has. Each is a loop over packs of samples.


cdef inline void read_bounds(num* bounds, const Study* s, mask lanes) noexcept nogil:
    """A magnitude is bounded by zero from below wherever the bounds differ in sign."""
    cdef num down = s.whole.cover[0], up = s.whole.cover[COVER]
    if s.request.question.absolute:
        down, up = lesser(lesser(down, up), 0.0), greater(down, up)
    bounds[DOWN], bounds[UP] = or_nan(lanes, 0.0 - down), or_nan(lanes, up + 0.0)


cdef void emit_bounds(Study* s, Py_ssize_t item, mask lanes) noexcept nogil:
    cdef num bounds[2]
    read_bounds(bounds, s, lanes & s.beam.good)
    emit(s.f, 0, item, bounds[DOWN])
    emit(s.f, 1, item, bounds[UP])


cdef void emit_arrangements(Study* s) noexcept nogil:
    """The first output is every part's two scores. The second is, in the order of the parts, each
    pattern's effects span by span, and each vehicle's tolerance and two worst placings."""
    cdef const Branch* branch
    cdef const Placing* worst
    cdef mask good = s.beam.good
    cdef Py_ssize_t i, k, n = 0
    for i in range(s.request.parts):
        branch = s.branch + i
        for k in range(2):
            emit(s.f, 0, 2 * i + k, or_nan(good, branch.cover[k * COVER]))
        for k in range(s.request.spans if branch.pattern != NULL else 0):
            emit(s.f, 1, n, or_nan(good, beyond_noise(branch.span_effect[k], 1e-14 * branch.size)))
            n += 1
        if branch.part.vehicles:
            emit(s.f, 1, n, or_nan(good, branch.mover.convoy.tol))
            for k in range(2):
                worst = branch.mover.worst + k
                emit(s.f, 1, n + 3 * k + 1, or_nan(good, worst.leftward))
                emit(s.f, 1, n + 3 * k + 2, or_nan(good, worst.front))
                emit(s.f, 1, n + 3 * k + 3, or_nan(good, worst.rear))
            n += 7


cdef void bound_along(Study* s) noexcept nogil:
    """Every lane holds the same beam, and takes a station of its own."""
    cdef Frame* f = s.f
    cdef const Operand* source = f.job.x
    cdef const Operand* target
    cdef num bounds[2]
    cdef num x = 0.0
    cdef mask on, off
    cdef Py_ssize_t i = f.chunk.first
    cdef int k, count
    while i < f.chunk.last and not must_stop(f):
        count = <int>min(LANES, f.chunk.last - i)
        read_run(&x, 0, count, source, address(&f.at, source, 0) + i * source.step, source.step)
        pad(&x, count)
        on = f.ok & on_beam(x, s.beam.length)
        off = f.ok & ~on & eq(x, x)
        if any_of(off):
            k = first_of(off)
            record(f, 0, i + k, codes.OFF_BEAM, lane(x, k), 0.0, lane(s.beam.length, 0))
        bound_station(s, &x, s.request.question.left, on)
        read_bounds(bounds, s, on & s.beam.good)
        for k in range(2):
            target = f.job.output + k
            write_run(
                bounds + k, 0, count, target, address(&f.at, target, 0) + i * target.step,
                target.step,
            )
        i += count


cdef void run_stations(Study* s) noexcept nogil:
    cdef Frame* f = s.f
    cdef num x
    cdef mask on
    cdef Py_ssize_t i
    while next_pack(f) and prepare(s):
        want_senses(s, 3)
        if LANES > 1 and not DUAL and f.at.count == 1:
            bound_along(s)
            continue
        for i in range(f.chunk.first, f.chunk.last):
            x = read_station(f, i, &s.beam.length, &on)
            note_breakpoints(s, &x)
            bound_station(s, &x, s.request.question.left, on)
            emit_bounds(s, i, on)


cdef void run_governing(Study* s) noexcept nogil:
    cdef const Question* question = &s.request.question
    while next_pack(s.f) and prepare(s):
        want_senses(s, 3)
        bound_station(s, s.f.slot + question.position[0], question.left, s.f.ok)
        emit_arrangements(s)


cdef void run_reactions(Study* s) noexcept nogil:
    cdef Py_ssize_t i, supports = s.request.bare.beam.supports
    cdef num* joint_of = reserve_nums(&s.f.arena, supports)
    while next_pack(s.f) and prepare(s):
        want_senses(s, 3)
        locate_supports(joint_of, s)
        if s.tracing:
            bound_reaction(s, s.request.question.support, joint_of)
            emit_arrangements(s)
        for i in range(0 if s.tracing else supports):
            bound_reaction(s, i, joint_of)
            emit_bounds(s, i, s.f.ok)


cdef void run_peaks(Study* s) noexcept nogil:
    cdef const Question* question = &s.request.question
    cdef Search search
    cdef num start, end, value
    cdef Parabolas* parabolas = open_parabolas(s)
    cdef Py_ssize_t i
    open_search(&search, s)
    while next_pack(s.f) and prepare(s):
        begin_search(&search)
        if parabolas != NULL and not begin_parabolas(parabolas, s):
            parabolas = NULL
        for i in range(question.positions - 1):
            if must_stop(s.f):
                return
            start = clamped(s.f.slot[question.position[i]], s.beam.length, s.beam.tol)
            end = clamped(s.f.slot[question.position[i + 1]], s.beam.length, s.beam.tol)
            search_range(&search, parabolas, &start, &end)
            value = beyond_noise(
                dual(search.best.top, tangent(search.best.score)), 4e-15 * s.whole.size
            )
            if question.sense == codes.SMALLEST or question.sense == codes.SMALLEST_MAGNITUDE:
                value = 0.0 - value
            emit(s.f, 0, i, or_nan(s.beam.good, value))
            emit(s.f, 1, i, or_nan(s.beam.good & finite(value), search.best.x))


cdef void run_envelope(Frame* f) noexcept nogil:
    cdef const Question* question = &(<const EnvelopeRequest*>f.job.request).question
    cdef Study* s = <Study*>reserve(&f.arena, sizeof(Study))
    cdef int task = f.job.task
    cdef bint reacting = task != codes.BOUNDS and question.positions == 0
    if f.arena.failed or not open_study(s, f, reacting, task == codes.GOVERNING):
        return
    if s.reacting:
        run_reactions(s)
    elif task == codes.PEAKS:
        run_peaks(s)
    elif task == codes.GOVERNING:
        run_governing(s)
    else:
        run_stations(s)
