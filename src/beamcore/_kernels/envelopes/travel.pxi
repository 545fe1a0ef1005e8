# needs: envelopes/tracks, envelopes/trains, runtime/frame
#
# A rigid train crossing an influence line, with no stepping.
#
# Between two moments at which some load crosses an edge of the line, the effect is one polynomial
# in the train's position. Each crossing changes that polynomial by a known jump.

cdef struct Summits:
    # The local maxima of a score as the train moves on: rows of a score and a position. A lane
    # that has none in a row has a score of minus infinity there.
    num score  # the last one seen
    num at
    mask rising
    num* row
    Py_ssize_t count
    Py_ssize_t room

cdef struct Journey:
    num score[2]  # the best so far, by sense
    num at[2]  # where the train then stands, if it is `traced`
    num low  # the positions that are allowed, if it is `limited`
    num high
    num tol
    num span
    mask good
    Summits* summits  # for each sense, or NULL
    Frame* f
    num* passed  # for each item, the edges that it has crossed
    Merge merge
    bint patches
    bint limited
    bint traced

cdef struct TrainEffect:
    num c[TERMS + 1]  # about the train's present position
    num gone  # the loads per length of the items before `first`, which have left the line
    Py_ssize_t first


cdef void sum_afresh(
    TrainEffect* effect, const Journey* trip, const Track* track, const Train* train,
    const num* position,
) noexcept nogil:
    cdef num row[TRACK_ROW]
    cdef num c[TERMS + 1]
    cdef Py_ssize_t i = effect.first
    cdef int k, degree = track.degree
    while i < train.count and all_of(eq(trip.passed[i], <double>track.edges)):
        effect.gone += train.load[2 * i + 1]
        i += 1
    effect.first = i
    for k in range(degree + 2):
        effect.c[k] = 0.0
    effect.c[0] = effect.gone * track.row[track.edges * TRACK_ROW + 1]
    while i < train.count and any_of(lt(0.0, trip.passed[i])):
        gather_row(
            row, track.row, degree + 3, TRACK_ROW, lesser(trip.passed[i], <double>track.edges),
            track.edges + 1,
        )
        integrate(c, row + 2, degree, row[1] * train.load[2 * i + 1], train.load[2 * i + 1])
        for k in range(degree + 1):
            c[k] += train.load[2 * i] * row[2 + k]
        shift(c, degree + trip.patches, position[0] - train.offset[i] - row[0])
        for k in range(degree + 2):
            effect.c[k] += c[k]
        i += 1


cdef void keep_summit(Summits* summits, mask found, Arena* arena) noexcept nogil:
    cdef num* old = summits.row
    cdef Py_ssize_t k
    if summits.count == summits.room:
        summits.room = max(2 * summits.room, 32)
        summits.row = reserve_nums(arena, 2 * summits.room)
        if arena.failed:
            summits.count = summits.room = 0
            return
        for k in range(2 * summits.count):
            summits.row[k] = old[k]
    summits.row[2 * summits.count] = where(found, summits.score, -INFINITY)
    summits.row[2 * summits.count + 1] = summits.at
    summits.count += 1


cdef void visit(
    Journey* trip, mask live, const num* value, const num* at, bint start
) noexcept nogil:
    """Positions come in order, and the effect is monotonic from each to the next."""
    cdef Summits* summits
    cdef num score, allowed = lesser(greater(at[0], trip.low), trip.high)
    cdef mask better, fresh
    cdef int sense
    for sense in range(2):
        score = value[0] if sense == UP else -value[0]
        better = live & lt(trip.score[sense] + 1e-14, score)
        trip.score[sense] = where(better, score, trip.score[sense])
        trip.at[sense] = where(better, allowed, trip.at[sense])
        if trip.summits == NULL:
            continue
        summits = trip.summits + sense
        fresh = live & lt(1e-14, magnitude(score - summits.score)) if start else live
        better = fresh & summits.rising & lt(score, summits.score)
        if any_of(better):
            keep_summit(summits, better, &trip.f.arena)
        summits.rising = (fresh & le(summits.score, score)) | (~fresh & summits.rising)
        summits.score = where(fresh, score, summits.score)
        summits.at = where(fresh, allowed, summits.at)


cdef void search_travel(
    Journey* trip, const num* effect, int degree, mask live, const num* ends, const num* nudges
) noexcept nogil:
    """One stretch of travel, from ends[0] to ends[1]. An end that is only the limit at a jump is
    traced as a position just inside the stretch."""
    cdef Roots turns
    cdef num c[TERMS + 1]
    cdef num slope[TERMS]
    cdef num low = ends[0], high = ends[1], width, margin, value, at, early, late
    cdef mask promising = live
    cdef int k
    if trip.limited:  # with leeway, so that a vehicle that only just fits has a stretch
        low = greater(low, trip.low - 2.0 * trip.tol)
        high = lesser(high, trip.high + 2.0 * trip.tol)
        live = promising = live & lt(trip.tol, high - low)
        if not any_of(live):
            return
    width = high - low
    at = low - ends[0]
    restrict_to(c, effect, degree, &at, &width)
    if trip.summits == NULL:
        promising = live & may_improve(trip, c, degree)
    turns.count = 0
    if any_of(promising):
        differentiate(slope, c, degree)
        find_roots(&turns, slope, degree - 1, promising, 0)
    early = where(eq(low, ends[0]), nudges[0], 0.0)
    late = where(eq(high, ends[1]), nudges[1], 0.0)
    margin = lesser(1e-12 * trip.span + 4.0 * trip.tol, 0.5 * primal(width))
    at = low + where(lt(trip.tol, early), margin, -early)
    visit(trip, live, c, &at, True)
    for k in range(turns.count):
        at = with_root_rate(slope, degree - 1, turns.at[k])
        value = horner(c, degree, primal(at))
        at = lesser(greater(low + at * width, low + margin), high - margin)
        visit(trip, promising & turns.found[k], &value, &at, False)
    value = horner(c, degree, 1.0)
    at = high - where(lt(late, -trip.tol), margin, late)
    visit(trip, live, &value, &at, False)


cdef mask may_improve(const Journey* trip, const num* c, int degree) noexcept nogil:
    cdef num b[TERMS + 1]
    cdef num reach[2]
    cdef int k
    for k in range(degree + 1):
        b[k] = c[k]
    to_bernstein(b, degree)
    reach[DOWN] = reach[UP] = -INFINITY
    for k in range(1, degree):
        widen(reach, b[k])
    return (
        lt(greater(trip.score[UP], greater(b[0], b[degree])), reach[UP])
        | lt(greater(trip.score[DOWN], -lesser(b[0], b[degree])), reach[DOWN])
    )


cdef inline void search_cubic(num* score, const num* c, mask live, num width) noexcept nogil:
    """Turning points are sought only if the inner Bernstein coefficients could win. Any position
    in the stretch may be tried, so they need only be clamped to it."""
    cdef num end = horner(c, 3, width), third = (1.0 / 3.0) * width, root, q
    cdef num first = c[0] + third * c[1], second = first + third * (c[1] + width * c[2])
    cdef num high = greater(greater(end, c[0]), score[UP])
    cdef num low = lesser(lesser(end, c[0]), -score[DOWN])
    if any_of(live & (lt(high, greater(first, second)) | lt(lesser(first, second), low))):
        root = square_root(greater(primal(c[2] * c[2] - 3.0 * c[1] * c[3]), 0.0))
        q = -(c[2] + where(lt(c[2], 0.0), -root, root))
        first = horner(c, 3, lesser(greater(primal(c[1] / q), 0.0), width))
        second = horner(c, 3, lesser(greater(primal(q / (3.0 * c[3])), 0.0), width))
        high, low = greater(greater(first, second), high), lesser(lesser(first, second), low)
    score[UP], score[DOWN] = where(live, high, score[UP]), where(live, -low, score[DOWN])


cdef void count_crossings(Journey* trip, num coming) noexcept nogil:
    """A short train's places in the merge count its crossings, and the one that is coming."""
    cdef Py_ssize_t i
    for i in range(trip.merge.few_count):
        trip.passed[i] = trip.merge.place[i] - where(eq(coming, <double>i), 1.0, 0.0)


cdef inline void follow_train(
    Journey* trip, const Track* track, const Train* train, int degree, bint plain
) noexcept nogil:
    """`plain` is for axles alone on a cubic line, with no limits and no positions wanted."""
    cdef TrainEffect effect
    cdef num c[TERMS + 1]
    cdef num jump[TERMS]
    cdef num load[2]
    cdef num ends[2]
    cdef num nudges[2]
    cdef num item = 0.0, edge = 0.0, one = 1.0, width, churn = 0.0, travelled = 0.0
    cdef mask live
    cdef Py_ssize_t i, events = train.count * track.edges
    cdef int k, top = degree if plain else degree + trip.patches
    cdef bint short = is_short(train, track.edges)
    for i in range(0 if short else train.count):
        trip.passed[i] = 0.0
    begin_merge(&trip.merge, track.edge, track.edges, train)
    effect.first, effect.gone = 0, train.endless
    for k in range(top + 1):
        c[k] = 0.0
    c[0] = train.endless * track.row[track.edges * TRACK_ROW + 1]
    ends[1] = track.edge[0] + train.offset[0] - 1e-3 * trip.span
    nudges[1] = 0.0
    if plain:
        widen(trip.score, 0.0)
    elif trip.limited:
        ends[1] = where(finite(trip.low), lesser(trip.low - trip.span, ends[1]), ends[1])
    for i in range(events + (not plain)):
        if i & 1023 == 1023 and cancelled(trip.f.job):
            return
        ends[0], nudges[0] = ends[1], nudges[1]
        if i == events:
            ends[1] = greater(where(finite(trip.high), trip.high, ends[0]), ends[0])
            ends[1], nudges[1] = ends[1] + 1e-3 * trip.span, 0.0
        else:
            ends[1] = next_load(&trip.merge, train, track.edges, &item, &edge)
        if not plain and i < events:
            gather(nudges + 1, track.nudge, 1, 1, edge, 0, track.edges - 1)
        width = ends[1] - ends[0]
        live = trip.good & lt(trip.tol, width)
        travelled = travelled + width if i else travelled
        if any_of(live) and (i or not plain):
            # Rounding in the running polynomial grows with what has passed through it.
            if any_of(live & lt(300.0, churn * horner(track.size, top, travelled))):
                if short:
                    count_crossings(trip, item if i < events else <num>-1.0)
                sum_afresh(&effect, trip, track, train, ends)
                churn, travelled = 0.0, width
                for k in range(top + 1):
                    c[k] = effect.c[k]
            if plain:
                search_cubic(trip.score, c, live, width)
            else:
                search_travel(trip, c, top, live, ends, nudges)
        if i == events:
            break
        shift(c, top, width)
        if not short:
            scatter_add(trip.passed, &one, 1, 1, item, 0, train.count - 1)
        gather(load, train.load, 1 if plain else 2, 2, item, 0, train.count - 1)
        gather_row(jump, track.jump, degree + 1, degree + 1, edge, track.edges)
        churn += magnitude(load[0])
        for k in range(degree + 1):
            c[k] += load[0] * jump[k]
        if top > degree:
            churn += magnitude(load[1]) * trip.span
            for k in range(degree + 1):
                c[k + 1] += load[1] * jump[k] * (1.0 / (k + 1.0))


cdef void travel(Journey* trip, const Track* track, const Train* train) noexcept nogil:
    """Raises the journey's scores."""
    if track.degree == 3 and not (
        trip.patches or trip.limited or trip.traced or trip.summits != NULL
    ):
        follow_train(trip, track, train, 3, True)
    else:
        follow_train(trip, track, train, track.degree, False)
