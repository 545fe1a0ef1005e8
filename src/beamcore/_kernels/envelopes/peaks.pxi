# needs: envelopes/parabolas
#
# An envelope's extreme over a range, by branch and bound.
#
# Every interval has a proved cover. One whose cover cannot beat the best score so far is dropped,
# and the most promising of the others is split, at a breakpoint or else under the cover's top.
# The lanes of a pack search one element at a time, each in intervals of its own.


cdef void split_row(Search* search, num* halves, const num* row, mask active) noexcept nogil:
    cdef num* right = halves + search.fields
    cdef int k
    halves[START], halves[END] = row[START], row[SPLIT]
    right[START], right[END] = row[SPLIT], row[END]
    score_movers(search, right + SCORES, row + SPLIT, True)
    for k in range(SCORES, search.fields, 4):
        halves[k], halves[k + 1] = row[k], row[k + 1]
        halves[k + 2], halves[k + 3] = right[k], right[k + 1]
        right[k + 2], right[k + 3] = row[k + 2], row[k + 3]
    if search.jumps:
        score_movers(search, halves + SCORES + 2, row + SPLIT, False)
    assess(search, halves, active, False)
    assess(search, right, active, False)


cdef void survey_element(
    Search* search, num* halves, Py_ssize_t j, const num* start, const num* end
) noexcept nogil:
    """Split it once, so that there is a good score to beat before any is searched to the end."""
    cdef const Influence* beam = &search.s.beam
    cdef num* row = search.chosen
    cdef num low = greater(beam.joint[j].x, start[0]), high = lesser(beam.joint[j + 1].x, end[0])
    cdef mask active = beam.good & lt(beam.tol, high - low)
    cdef int k
    for k in range(2 * search.fields):
        halves[k] = -INFINITY
    if not any_of(active):
        return
    enter_element(search, j)
    row[START], row[END] = where(active, low, beam.joint[j].x), where(active, high, beam.joint[j].x)
    score_movers(search, row + SCORES, row + START, True)
    score_movers(search, row + SCORES + 2, row + END, False)
    assess(search, row, active, True)
    active = is_open(&search.best, row)
    if any_of(active):
        split_row(search, halves, row, active)


cdef mask take_best_row(Search* search, Py_ssize_t* rows) noexcept nogil:
    """Move each lane's most promising interval to `chosen`, and forget the hopeless ones."""
    cdef num* row
    cdef num best = -INFINITY, index = 0.0, key
    cdef mask live, better
    cdef Py_ssize_t i, used = 0
    for i in range(rows[0]):
        row = search.row + i * search.fields
        live = is_open(&search.best, row)
        row[HOPE] = where(live, row[HOPE], -INFINITY)
        key = row[HOPE] if rows[0] <= FEW_ROWS else row[START] - row[END]
        better = live & lt(best, key)
        best, index = where(better, key, best), where(better, <double>i, index)
        if any_of(live):
            used = i + 1
    rows[0] = used
    if used:
        gather_row(search.chosen, search.row, search.fields, search.fields, index, used)
    for i in range(used):
        row = search.row + i * search.fields
        row[HOPE] = where(eq(index, <double>i), -INFINITY, row[HOPE])
    return finite(best)


cdef bint keep_row(Search* search, Py_ssize_t* rows, const num* new) noexcept nogil:
    """Put an interval in each lane's first free row, if it is open. Returns whether it fits."""
    cdef mask here, waiting = is_open(&search.best, new)
    cdef num* row = search.row
    cdef Py_ssize_t i = 0
    cdef int k
    while any_of(waiting):
        if i == MOST_ROWS:
            return False
        if i == rows[0]:
            rows[0] += 1
            for k in range(search.fields):
                row[k] = new[k]
            row[HOPE] = where(waiting, new[HOPE], -INFINITY)
            break
        here = waiting & ~finite(row[HOPE])
        for k in range(search.fields if any_of(here) else 0):
            row[k] = where(here, new[k], row[k])
        waiting = waiting & ~here
        row += search.fields
        i += 1
    return True


cdef void search_element(Search* search, const num* halves, Py_ssize_t j) noexcept nogil:
    cdef num* fresh = search.chosen + search.fields
    cdef mask active = every(True)
    cdef Py_ssize_t turn, rows = 0
    for turn in range(MOST_SPLITS):
        if not keep_row(search, &rows, halves):
            break
        if not keep_row(search, &rows, halves + search.fields):
            break
        active = take_best_row(search, &rows)
        if not any_of(active) or must_stop(search.s.f):
            return
        if j != search.element:
            enter_element(search, j)
        split_row(search, fresh, search.chosen, active)
        halves = fresh
        search.splits += 1
    refuse(search.s.f, active, codes.NOT_CONVERGED, 0.0, 0.0, 0.0)


cdef num score_station(Search* search, num x, bint left, mask lanes) noexcept nogil:
    bound_station(search.s, &x, left, lanes)
    return whole_score(search, AT_START)


cdef void polish(Search* search, const num* start, const num* end) noexcept nogil:
    """A smooth peak's value is settled long before its position, so take one Newton step, on
    differences. It stands only if the score there is what the parabola foretold."""
    cdef Summit* best = &search.best
    cdef num step = 3e-5 * best.width, x = best.x
    cdef num noise = 2e-15 * search.s.whole.size, below, above, bend, move, score
    cdef mask lanes = search.s.beam.good & lt(start[0], x - step) & lt(x + step, end[0])
    if not any_of(lanes):
        return
    x = where(lanes, x, start[0])
    below = score_station(search, x - step, False, lanes) - best.score
    above = score_station(search, x + step, False, lanes) - best.score
    bend = -(below + above)
    move = 0.5 * (above - below) / bend
    lanes = lanes & lt(20.0 * noise, bend) & lt(bend, 1e-5 * search.s.whole.size)
    x = x + move * step
    lanes = lanes & lt(magnitude(move), 30.0) & lt(start[0], x) & lt(x, end[0])
    if not any_of(lanes):
        return
    score = score_station(search, where(lanes, x, start[0]), False, lanes)
    lanes = lanes & le(best.top - 10.0 * noise, score + 2.0 * best.slack) & le(
        magnitude(score - best.score - 0.5 * bend * move * move),
        10.0 * noise + 1e-3 * bend * move * move,
    )
    best.x = where(lanes, moved(lt(magnitude(move), 1e-4), x, best.x), best.x)
    best.score = where(lanes, score, best.score)
    best.top = where(lanes, greater(primal(score), best.top), best.top)


cdef Py_ssize_t elements_before(const Influence* beam, const num* x, bint surely) noexcept nogil:
    """How many start before x in every good lane, or else in any."""
    cdef Py_ssize_t low = 0, high = beam.count, middle
    cdef mask passed
    while low < high:
        middle = (low + high) // 2
        passed = lt(beam.joint[middle].x, x[0])
        if not any_of(beam.good & ~passed) if surely else any_of(beam.good & passed):
            low = middle + 1
        else:
            high = middle
    return low


cdef void branch_and_bound(
    Search* search, Py_ssize_t first, Py_ssize_t count, const num* start, const num* end
) noexcept nogil:
    cdef Study* s = search.s
    cdef Py_ssize_t j
    if count > search.room:
        search.room = max(count, 2 * search.room)
        search.first_rows = reserve_nums(&s.f.arena, 2 * search.room * search.fields)
    for j in range(count):
        if must_stop(s.f):
            return
        survey_element(search, search.first_rows + 2 * j * search.fields, first + j, start, end)
    for j in range(count):
        search_element(search, search.first_rows + 2 * j * search.fields, first + j)
    if DUAL or s.movers or s.degree > 2:
        polish(search, start, end)


cdef void search_range(
    Search* search, Parabolas* parabolas, const num* start, const num* end
) noexcept nogil:
    """A range sees the limits inside it; one of no length sees both. `parabolas` may be NULL."""
    cdef Study* s = search.s
    cdef Py_ssize_t first = max(elements_before(&s.beam, start, True) - 1, 0)
    cdef Py_ssize_t count = elements_before(&s.beam, end, False) - first
    cdef mask empty
    cdef int left
    search.best = Summit(-INFINITY, -INFINITY, INFINITY, 0.0, 0.0)
    if parabolas == NULL:
        branch_and_bound(search, first, count, start, end)
    else:
        try_alternatives(search, parabolas, first, count, start, end)
    empty = s.beam.good & (~finite(search.best.top) | lt(end[0] - start[0], 4.0 * s.beam.tol))
    for left in range(2 * (any_of(empty) and not must_stop(s.f) and leave_chain(s))):
        note_score(search, empty, score_station(search, start[0], left, empty), start[0], 0.0)
