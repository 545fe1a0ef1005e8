# needs: envelopes/cells, envelopes/stations
#
# What an interval can add to the search for an envelope's extreme: the scores at its ends, the most
# that it could hold, and where to split it.

cdef enum:
    # The row of an interval. Then come, for each mover, its scores at the start and at the end.
    HOPE = 0
    START = 1
    END = 2
    SPLIT = 3
    SCORES = 4
    # With more rows than FEW_ROWS the narrowest is split first, so that they cannot pile up.
    FEW_ROWS = 24
    MOST_ROWS = 96
    MOST_SPLITS = 1 << 27
    # After this many splits in one element, dearer covers are tried where a score looks level.
    MANY_SPLITS = 40

cdef struct Summit:
    num top
    num score  # of the leftmost that ties with the top
    num x
    num width  # of the element there
    num slack  # how far below the true extreme the top may be

cdef struct Search:
    Summit best
    Rates rates
    Cells* cells
    num floor  # the least size to which the slack is relative
    num hair
    Study* s
    num* row
    num* chosen  # one row, then its two halves
    num* first_rows  # two for each element
    Py_ssize_t room  # for elements
    Py_ssize_t element
    Py_ssize_t splits  # in that element
    Py_ssize_t patience  # the splits after which to try the dearer covers
    double precision
    int fields
    int sense
    bint jumps  # whether a vehicle's score can jump inside this element


cdef void open_search(Search* search, Study* s) noexcept nogil:
    search.s, search.sense, search.room = s, s.request.question.sense, 0
    search.fields = SCORES + 4 * s.movers
    search.precision = 2e-11 if s.movers else 1e-13
    search.row = reserve_nums(&s.f.arena, MOST_ROWS * search.fields)
    search.chosen = reserve_nums(&s.f.arena, 3 * search.fields)
    search.cells = <Cells*>reserve(&s.f.arena, sizeof(Cells) if s.movers else 0)
    if s.movers and not s.f.arena.failed:
        search.cells.room[0] = search.cells.room[1] = 0


cdef void begin_search(Search* search) noexcept nogil:
    """Once for each pack."""
    cdef Study* s = search.s
    cdef Py_ssize_t i
    want_senses(
        s, 2 if search.sense == codes.LARGEST else 1 if search.sense == codes.SMALLEST else 3
    )
    search.floor = s.whole.size * (0.01 if s.movers else 0.1)
    search.hair = 16.0 * s.beam.tol
    for i in range(s.movers):
        search.hair = greater(search.hair, 16.0 * s.mover[i].mover.convoy.tol)


cdef inline num objective(int sense, num down, num up) noexcept nogil:
    if sense == codes.LARGEST or sense == codes.SMALLEST:
        return up if sense == codes.LARGEST else down
    if sense == codes.LARGEST_MAGNITUDE:
        return greater(down, up)
    return lesser(lesser(down, up), 0.0)


cdef inline num whole_score(const Search* search, int field) noexcept nogil:
    cdef const num* cover = search.s.whole.cover
    return objective(search.sense, cover[field], cover[COVER + field])


cdef inline void note_score(Search* search, mask lanes, num score, num x, num width) noexcept nogil:
    cdef Summit* best = &search.best
    cdef num enough
    best.top = where(lanes, greater(primal(score), best.top), best.top)
    best.slack = search.precision * where(
        finite(best.top), greater(magnitude(best.top), search.floor), 0.0
    )
    enough = best.top - 2.0 * best.slack
    lanes = lanes & le(enough, score) & (lt(x, best.x) | lt(best.score, enough))
    best.score = where(lanes, score, best.score)
    best.x = where(lanes, x, best.x)
    best.width = where(lanes, width, best.width)


cdef inline mask is_open(const Summit* best, const num* row) noexcept nogil:
    """To the left of the best so far, a tie is worth looking for."""
    return lt(best.top + best.slack * where(lt(row[START], best.x), -2.0, 1.0), row[HOPE])


cdef void enter_element(Search* search, Py_ssize_t j) noexcept nogil:
    cdef Study* s = search.s
    cdef Mover* mover
    cdef Py_ssize_t i
    search.element, search.jumps, search.splits = j, False, 0
    search.patience = MANY_SPLITS
    if s.movers:
        find_rates(&search.rates, &s.beam, j)
    for i in range(s.movers):
        mover = s.mover[i].mover
        find_limits(&mover.limits, &search.rates, &mover.convoy)
        if search.rates.jumps and s.mover[i].part.vehicles:
            search.jumps |= has_open_end(&s.beam, &mover.convoy)
    for i in range(s.patterns):
        sum_far_spans(s.pattern[i].pattern, &s.beam, j)


cdef void score_movers(Search* search, num* scores, const num* x, bint passed) noexcept nogil:
    """Into every fourth place from `scores`, and the next."""
    cdef Study* s = search.s
    cdef InfluenceLine line
    cdef Py_ssize_t i
    if s.movers:
        line_at(&line, &s.beam, search.element, x)
        line.passed = every(passed)
    for i in range(s.movers):
        bound_mover(scores + 4 * i, s, s.mover[i], &line)


cdef void cover_if_level(Search* search, Branch* branch, int sense, Interval* part) noexcept nogil:
    """Try other covers where the ends differ by far less than the cover rises above them."""
    cdef Study* s = search.s
    cdef Cells* cells = search.cells
    cdef const Convoy* convoy = &branch.mover.convoy
    cdef num* cover = branch.cover + sense * COVER
    cdef num ends = primal(greater(cover[AT_START], cover[AT_END])), t
    cdef num rise = magnitude(cover[AT_END] - cover[AT_START])
    cdef num least = ends + 1e-14 * branch.size + 20.0 * rise
    cdef mask level = part.active & lt(least, top_of_parabola(cover + ABOVE, &t))
    cdef mask slow = every(search.splits > search.patience)
    cdef bint lane = branch.part.vehicles == 0
    cdef bint moment = s.request.question.quantity == codes.MOMENT
    slow = slow | (every(search.splits > 0) & le(rise, 1e-13 * branch.size))
    if any_of(level & (eq(ends, 0.0) | (slow & every(lane)))):
        cover_by_influence(
            cover, sense, convoy, &s.beam, part, lane, &search.rates.kink[0] if moment else NULL
        )
        level = level & lt(least, top_of_parabola(cover + ABOVE, &t))
    if not lane and any_of(level & slow):
        cells.top, cells.clear, cells.noise = ends, level, 1e-13 * branch.size
        bound_by_cells(cells, &s.road, convoy, &s.beam, part, sense)
        least = ends + 0.1 * (top_of_parabola(cover + ABOVE, &t) - ends)
        search.patience = MANY_SPLITS
        if not any_of(cells.clear & lt(cells.top, least)):
            search.patience += search.splits + search.splits // 4
        keep_lower(cover, cells.clear, cells.top, cells.top, 0.0)


cdef void cover_mover(
    Search* search, Branch* branch, const num* scores, Interval* part, bint whole
) noexcept nogil:
    cdef const Influence* beam = &search.s.beam
    cdef const Convoy* convoy = &branch.mover.convoy
    cdef num* cover
    cdef mask clear = every(True)
    cdef int sense
    if branch.part.vehicles and search.rates.smooth:
        clear = every(False)
    elif branch.part.vehicles:
        clear = ~find_corners(part, beam, convoy, search.jumps)
    for sense in range(2):
        if not branch.senses >> sense & 1:
            continue
        cover = branch.cover + sense * COVER
        cover[AT_START], cover[AT_END] = scores[sense], scores[2 + sense]
        cover_moving(cover, sense, convoy, &branch.mover.limits, &search.rates, &part.width, clear)
        if not whole:
            cover_if_level(search, branch, sense, part)


cdef void assess(Search* search, num* row, mask active, bint whole) noexcept nogil:
    """Given an interval's ends and its movers' scores, find its hope and where to split it.
    `whole` is whether it is the first in its element."""
    cdef Study* s = search.s
    cdef Branch* branch
    cdef Interval part
    cdef const num* scores = row + SCORES
    cdef const num* cover = s.whole.cover
    cdef num hope, down, t, other, start, end, width
    cdef mask broken
    cdef Py_ssize_t i
    part.start, part.end, part.width = row[START], row[END], row[END] - row[START]
    part.split, part.miss, part.hair = 0.0, INFINITY, search.hair
    part.active, part.element = active, search.element
    for i in range(s.request.parts):
        branch = s.branch + i
        if branch.pattern != NULL:
            cover_pattern(branch.cover, branch.pattern, &branch.case.curve, &s.beam, &part)
        elif branch.case != NULL:
            cover_curve(branch.cover, &branch.case.curve, &part, &s.beam, NULL)
        elif branch.mover != NULL:
            cover_mover(search, branch, scores, &part, whole)
            scores += 4
        else:
            combine(s, branch, COVER)
    start, end = whole_score(search, AT_START), whole_score(search, AT_END)
    width = primal(s.beam.joint[search.element + 1].x - s.beam.joint[search.element].x)
    note_score(search, active, start, part.start, width)
    note_score(search, active, end, part.end, width)
    hope = top_of_parabola(cover + ABOVE + COVER * (search.sense != codes.SMALLEST), &t)
    if s.whole.senses == 3:
        down = top_of_parabola(cover + ABOVE, &other)
        t = where(lt(hope, down), other, t) if search.sense == codes.LARGEST_MAGNITUDE else <num>0.5
        hope = objective(search.sense, down, hope)
    if search.sense != codes.SMALLEST_MAGNITUDE:
        start = greater(start, end)
    broken = finite(part.miss)
    row[HOPE] = where(
        active & lt(start + search.best.slack, hope) & (broken | lt(5.0 * part.hair, part.width)),
        primal(hope), -INFINITY,
    )
    t = lesser(greater(t, 0.0625), 0.9375)
    row[SPLIT] = where(broken, part.split, part.start + t * part.width)
