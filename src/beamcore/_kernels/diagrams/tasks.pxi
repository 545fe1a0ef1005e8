# needs: diagrams/values, diagrams/zeros, shortcut, solver
#
# The tasks on a loaded beam, whichever solver it has. Each is a loop over packs of samples.

cdef struct Workspace:
    Curve curve
    Curve part  # of that curve, between two positions
    num* reaction
    const Query* drawn  # whose diagram the curve holds, if any
    bint closed  # whether the curve has its value at the far end
    bint reacted  # whether the reactions have been found


cdef bint draw(Workspace* w, Plan* plan, Frame* f, const Query* query, bint closed) noexcept nogil:
    """Have the query's diagram in `w.curve`. Returns whether there was memory for it."""
    if w.drawn == NULL or w.drawn.quantity != query.quantity or w.drawn.factor != query.factor:
        if not draw_diagram(&w.curve, plan, f, query.quantity, query.factor):
            return False
        w.drawn, w.closed = query, False
    if closed and not w.closed:
        close_curve(&w.curve, plan, query.quantity)
        w.closed = True
    return True


cdef void emit_ranges(Frame* f, int output, Workspace* w, const Query* query) noexcept nogil:
    """The extreme between each position and the next. Each looks only at the pieces near it."""
    cdef const Curve* curve = &w.curve
    cdef const Piece* piece = curve.piece
    cdef num start, end = clamped(f.slot[query.position[0]], curve.length, curve.tol)
    cdef num reach = 8.0 * curve.tol
    cdef Best best
    cdef Py_ssize_t i, j, low = 0, high = 1
    w.part.length, w.part.tol, w.part.degree = curve.length, curve.tol, curve.degree
    for i in range(query.positions - 1):
        start, end = end, clamped(f.slot[query.position[i + 1]], curve.length, curve.tol)
        while high < curve.count and any_of(f.ok & le(piece[high].x, end + reach)):
            high += 1
        while low + 1 < high and not any_of(f.ok & le(start - reach, piece[low + 1].x)):
            low += 1
        if not resize_curve(&w.part, high - low, &f.arena):
            return
        for j in range(low, high):
            w.part.piece[j - low] = piece[j]
        note_station(f, &w.part, start)
        note_station(f, &w.part, end)
        note_parting(f, end - start, curve.length)
        narrow(&w.part, start, end)
        search(&best, &w.part, query.sense)
        emit_best(f, output, i, &best, query.sense)


cdef void emit_reactions(
    Frame* f, int output, Workspace* w, Plan* plan, bint moments
) noexcept nogil:
    cdef Py_ssize_t i
    if not w.reacted:
        find_reactions(plan, f.slot, w.reaction)
        w.reacted = True
    for i in range(plan.beam.supports):
        emit(f, output, i, w.reaction[2 * i + moments])


cdef inline bint takes_left(const Plan* plan, const Query* query) noexcept nogil:
    """Where there is no jump the right limit serves, which is exact at the start of a piece."""
    return query.left and not (query.factor < 0 and is_continuous(plan, query.quantity))


cdef void emit_value(
    Frame* f, int output, const Curve* curve, const Query* query, bint left
) noexcept nogil:
    cdef num x = f.slot[query.position[0]], value = value_across(curve, x, left)
    cdef mask ok
    if not left:
        note_station(f, curve, x)
    find_bad_stations(f, 0, &x, &curve.length, &ok)
    emit(f, output, 0, or_nan(ok, magnitude(value) if query.absolute else value))


cdef void answer_queries(
    Frame* f, Workspace* w, Plan* plan, const Analysis* analysis
) noexcept nogil:
    """An extreme has two outputs, its value and its position. Any other query has one."""
    cdef const Query* query
    cdef Best best
    cdef int i, output = 0
    for i in range(analysis.queries):
        query = analysis.query + i
        if query.kind == codes.REACTIONS or query.kind == codes.REACTION_MOMENTS:
            emit_reactions(f, output, w, plan, query.kind == codes.REACTION_MOMENTS)
        elif not draw(w, plan, f, query, query.kind == codes.VALUE):
            return
        elif query.kind == codes.VALUE:
            emit_value(f, output, &w.curve, query, takes_left(plan, query))
        elif query.positions:
            emit_ranges(f, output, w, query)
        else:
            search(&best, &w.curve, query.sense)
            emit_best(f, output, 0, &best, query.sense)
        output += 1 + (query.kind == codes.EXTREME)


cdef void emit_zeros(
    Frame* f, const Curve* curve, const LoadedBeam* loaded, num* found
) noexcept nogil:
    """Gives the count, and as many of the zeros as the second output has room for."""
    cdef Py_ssize_t k, room = f.job.output[1].items
    cdef num count = find_zeros(curve, loaded, f.slot, found, room)
    emit(f, 0, 0, count)
    for k in range(room):
        emit(f, 1, k, or_nan(lt(<double>k, count), found[k]))


cdef void emit_pieces(Frame* f, const Curve* curve) noexcept nogil:
    """Gives the number of pieces and their degree; each one's start; and its coefficients, as far
    as the outputs have room. Spare room is filled with the far end's."""
    cdef Py_ssize_t j, k, room = f.job.output[1].items
    cdef const Piece* piece
    cdef Py_ssize_t terms = f.job.output[2].items // max(room, 1)
    emit(f, 0, 0, <double>curve.count)
    emit(f, 0, 1, <double>curve.degree)
    for j in range(room):
        piece = curve.piece + min(j, curve.count)
        emit(f, 1, j, piece.x)
        for k in range(terms):
            emit(f, 2, terms * j + k, piece.c[k] if k <= curve.degree else <num>0.0)


cdef void run_analysis(Frame* f) noexcept nogil:
    cdef const Analysis* analysis = <const Analysis*>f.job.request
    cdef int task = f.job.task
    cdef Plan plan
    cdef Workspace w
    cdef Query query
    cdef num* found = reserve_nums(&f.arena, f.job.output[1].items if task == codes.ZEROS else 0)
    w.curve.room = w.part.room = 0
    w.reaction = reserve_nums(&f.arena, 2 * analysis.loaded.beam.supports)
    if not open_plan(&plan, f, &analysis.loaded) or took_shortcut(f, &plan, analysis):
        return
    if task != codes.RESULTS:
        query = analysis.query[0]
        query.left = takes_left(&plan, &query)
    while next_pack(f):
        solve(&plan, f)
        w.drawn = NULL
        w.reacted = False
        if task == codes.RESULTS:
            answer_queries(f, &w, &plan, analysis)
        elif not draw(&w, &plan, f, &query, True):
            return
        elif task == codes.VALUES:
            curve_values(f, &w.curve, &query)
        elif task == codes.ZEROS:
            emit_zeros(f, &w.curve, &analysis.loaded, found)
        else:
            emit_pieces(f, &w.curve)
