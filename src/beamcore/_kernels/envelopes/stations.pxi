# needs: envelopes/parts
#
# An envelope's bounds at a station, and those of a reaction.


cdef inline num beyond_noise(num score, num noise) noexcept nogil:
    """Rounding alone does not lift a zero off the axis."""
    return moved(le(magnitude(score), noise), score, 0.0)


cdef void bound_mover(
    num* score, Study* s, Branch* branch, const InfluenceLine* line
) noexcept nogil:
    cdef Mover* mover = branch.mover
    cdef Tally tally
    cdef num w = s.f.slot[branch.part.factor], scale = line.unit * mover.convoy.heaviest, total
    cdef mask upward = before(w, 0.0)
    cdef int sense
    if branch.part.vehicles:
        total = mover.total / mover.convoy.heaviest
        cross_line(&s.road, &mover.convoy, &s.beam, line, &total)
        for sense in range(2):
            score[sense] = scale * beyond_noise(s.road.worst[sense].score, 3e-14)
        return
    clear_tally(&tally)
    tally_side(&tally, &s.beam, line, LEFT, False)
    tally_side(&tally, &s.beam, line, RIGHT, False)
    for sense in range(2):
        score[sense] = beyond_noise(
            where(upward, -w * tally.area[1 - sense], w * tally.area[sense]), 2e-15 * scale
        )


cdef inline void set_scores(Branch* branch, const num* score, mask lanes) noexcept nogil:
    branch.cover[0] = where(lanes, score[DOWN], branch.cover[0])
    branch.cover[COVER] = where(lanes, score[UP], branch.cover[COVER])


cdef void keep_placings(Mover* mover, const Road* road, mask lanes) noexcept nogil:
    cdef Placing* worst
    cdef int sense
    for sense in range(2):
        worst = mover.worst + sense
        worst.leftward = where(lanes, road.worst[sense].leftward, worst.leftward)
        worst.front = where(lanes, road.worst[sense].front, worst.front)
        worst.rear = where(lanes, road.worst[sense].rear, worst.rear)


cdef void bound_live_loads(Study* s, const InfluenceLine* line, mask lanes) noexcept nogil:
    """Patterns, lane loads and vehicles, in the lanes whose influence line this is."""
    cdef Branch* branch
    cdef num score[2]
    cdef Py_ssize_t i
    cdef int sense
    for i in range(s.patterns):
        branch = s.pattern[i]
        bound_pattern(score, branch.pattern, &s.beam, line, &branch.case.total)
        for sense in range(2):
            score[sense] = beyond_noise(score[sense], 1e-14 * branch.size)
        set_scores(branch, score, lanes)
        if s.tracing:
            add_span_effects(
                branch.span_effect, s.request.spans, branch.pattern, &s.beam, line,
                &branch.case.total, lanes,
            )
    for i in range(s.movers):
        branch = s.mover[i]
        bound_mover(score, s, branch, line)
        set_scores(branch, score, lanes)
        if s.tracing and branch.part.vehicles:
            keep_placings(branch.mover, &s.road, lanes)


cdef inline void set_total(Study* s, Branch* branch, num total) noexcept nogil:
    cdef Py_ssize_t i
    branch.case.total = branch.cover[COVER] = total
    branch.cover[0] = -total
    for i in range(s.request.spans if s.tracing and branch.pattern != NULL else 0):
        branch.span_effect[i] = 0.0


cdef void combine_scores(Study* s) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(s.request.parts):
        if s.branch[i].part.operands:
            combine(s, s.branch + i, 1)


cdef void bound_station(Study* s, const num* station, bint left, mask lanes) noexcept nogil:
    """Leaves each part's scores at the start of its cover. Lanes whose stations are in one element
    share their work."""
    cdef const Influence* beam = &s.beam
    cdef Branch* branch
    cdef InfluenceLine line
    cdef num x = clamped(station[0], beam.length, beam.tol)
    cdef num probe = probe_for(x, beam.length, beam.tol, left)
    cdef mask here, waiting = lanes & beam.good & every(s.movers + s.patterns > 0)
    cdef Py_ssize_t i, j
    cdef int quantity = s.request.question.quantity
    for i in range(s.request.parts):
        branch = s.branch + i
        if branch.case != NULL:
            set_total(s, branch, value_across(&branch.case.curve, x, left and (
                s.request.bare.factors or not is_continuous(&branch.case.plan, quantity)
            )))
    waiting = waiting & finite(probe)
    line.passed = lt(x, probe)
    while any_of(waiting) and not must_stop(s.f):
        j = element_at(beam, first_of(waiting), lane(probe, first_of(waiting)))
        here = waiting
        if j > 0:
            here = here & le(beam.joint[j].x, probe)
        if j < beam.count - 1:
            here = here & ~le(beam.joint[j + 1].x, probe)
        line_at(&line, beam, j, &x)
        bound_live_loads(s, &line, here)
        waiting = waiting & ~here
    combine_scores(s)


cdef void note_breakpoints(Study* s, const num* x) noexcept nogil:
    """A derivative is one-sided where the station stands on one, and they move apart. At an
    end the arrangements may all tie, and part only as it leaves."""
    cdef Py_ssize_t i
    if not DUAL:
        return
    note_parting(s.f, x[0], s.beam.length)
    note_parting(s.f, s.beam.length - x[0], s.beam.length)
    if s.request.question.left:
        return
    for i in range(1, s.beam.count):
        note_parting(s.f, x[0] - s.beam.joint[i].x, s.beam.length)
    for i in range(s.request.parts):
        if s.branch[i].case != NULL:
            note_station(s.f, &s.branch[i].case.curve, x[0])


cdef void locate_supports(num* joint_of, const Study* s) noexcept nogil:
    cdef Py_ssize_t i, supports = s.request.bare.beam.supports
    cdef num index
    for i in range(supports):
        joint_of[i] = 0.0
    for i in range(s.beam.count + 1 if s.movers + s.patterns else 0):
        index = <double>i
        scatter_add(joint_of, &index, 1, 1, s.beam.joint[i].support, 0, supports - 1)


cdef void bound_reaction(Study* s, Py_ssize_t support, const num* joint_of) noexcept nogil:
    """As `bound_station`, for a support's force or moment."""
    cdef Branch* branch
    cdef InfluenceLine line
    cdef bint moment = s.request.question.quantity == codes.MOMENT
    cdef mask here, waiting = s.beam.good & every(s.movers + s.patterns > 0)
    cdef Py_ssize_t i
    cdef double joint
    for i in range(s.request.parts):
        branch = s.branch + i
        if branch.case != NULL:
            set_total(s, branch, branch.case.reaction[2 * support + moment])
    while any_of(waiting) and not must_stop(s.f):
        joint = lane(joint_of[support], first_of(waiting))
        here = waiting & eq(joint_of[support], joint)
        line_of_joint(&line, &s.beam, &s.bare, <Py_ssize_t>joint, moment)
        line.unit = greater(line.unit, s.span if moment else <num>1.0)
        bound_live_loads(s, &line, here)
        waiting = waiting & ~here
    combine_scores(s)
