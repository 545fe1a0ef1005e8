# needs: statics/in_order_results
#
# Beams that are solved in order, with their derivatives. These go a pack at a time.


cdef bint positions_part(Frame* f, const OrderedBeam* beam) noexcept nogil:
    """Whether some coincide but move apart, which needs the general solver's repeats."""
    cdef const Analysis* analysis = beam.analysis
    cdef const Query* query
    cdef num L = f.slot[analysis.loaded.beam.length], x
    cdef Py_ssize_t i, j, n
    for j in range(beam.count):
        x = f.slot[beam.stretch[j + 1].at] if j + 1 < beam.count else L
        note_parting(f, x - f.slot[beam.stretch[j].at], L)
    for i in range(analysis.queries):
        query = analysis.query + i
        for n in range(query.positions):
            x = f.slot[query.position[n]]
            note_parting(f, x - (f.slot[query.position[n - 1]] if n else <num>0.0), L)
            for j in range(1, beam.count):
                note_parting(f, x - f.slot[beam.stretch[j].at], L)
    return any_of(f.ok & lt(0.0, f.parting))


cdef bint rates_by_order(Frame* f, const Plan* plan, const Analysis* analysis) noexcept nogil:
    """Returns whether it did all of the chunk. If not, the frame stands before the rest."""
    cdef OrderedBeam beam
    cdef Block pack
    cdef Py_ssize_t i, item, count = 0
    cdef int output, outputs = 0
    for i in range(analysis.queries):
        outputs += 1 + (analysis.query[i].kind == codes.EXTREME)
    for output in range(outputs):
        count += f.job.output[output].items
    cdef num* found = reserve_nums(&f.arena, count)
    cdef char** out = <char**>reserve(&f.arena, count * sizeof(char*))
    if not open_ordered_beam(&beam, f, plan, analysis):
        return True
    for i in range(count):
        out[i] = <char*>(found + i)
    pack.column, pack.packs = f.tape.column, 1
    while next_pack(f):
        if beam.count == 0:
            find_order(&beam, &pack)
        if any_of(f.ok & solve_in_order(&beam, pack.column, 0)) or positions_part(f, &beam):
            f.sample, f.row_stop, f.parting = f.sample - LANES, 0, 0.0
            return False
        put_answers(out, &beam, pack.column, 0)
        i = 0
        for output in range(outputs):
            for item in range(f.job.output[output].items):
                emit(f, output, item, found[i])
                i += 1
    return True
