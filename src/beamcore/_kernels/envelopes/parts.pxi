# needs: envelopes/covers, envelopes/vehicles, solver
#
# An envelope as a list of parts, each a kind of load or a sum, choice or multiple of earlier ones.
# A part that several others share is worked out once.

cdef struct Case:
    # Loads that stand still.
    Plan plan
    Curve curve
    num total  # their effect on the present station or reaction
    num* reaction

cdef struct Mover:
    # A lane load or a vehicle. For a lane load the convoy has only its weights.
    Convoy convoy
    Limits limits
    Placing worst[2]
    num total  # load on the beam, at most

cdef struct Branch:
    num cover[2 * COVER]  # for one station, only the first of each sense
    num size  # about its largest effect
    const Part* part
    Case* case
    Pattern* pattern
    Mover* mover
    num* span_effect
    int senses  # a bit for each that matters

cdef struct Study:
    Influence beam
    Plan bare
    Curve spare
    Road road
    num span  # a typical one
    Frame* f
    const EnvelopeRequest* request
    Branch* branch
    Branch* whole
    Branch** mover
    Branch** pattern
    Py_ssize_t movers
    Py_ssize_t patterns
    Event* row
    int degree  # the highest of the standing loads' diagrams
    bint rigid  # whether no support moves up or down
    bint chained  # whether patterns take their shortcut, and `beam` has only its joints
    bint reacting  # whether reactions are asked for, and not diagrams
    bint tracing  # whether the governing arrangement is


cdef void open_branch(Branch* branch, Study* s, const Part* part) noexcept nogil:
    cdef Arena* arena = &s.f.arena
    cdef LoadedBeam loaded = s.request.bare
    branch.part = part
    branch.case = NULL
    branch.pattern = NULL
    branch.mover = NULL
    if part.kind == codes.STANDING or part.kind == codes.PATTERN:
        branch.case = <Case*>reserve(arena, sizeof(Case))
        if arena.failed:
            return
        loaded.loads, loaded.load = part.loads, part.load
        open_plan(&branch.case.plan, s.f, &loaded)
        branch.case.curve.room = 0
        branch.case.reaction = reserve_nums(arena, 2 * loaded.beam.supports * s.reacting)
    if part.kind == codes.PATTERN:
        branch.pattern = <Pattern*>reserve(arena, sizeof(Pattern))
        branch.span_effect = reserve_nums(arena, s.request.spans * s.tracing)
        if not arena.failed:
            branch.pattern.room = 0
            s.pattern[s.patterns] = branch
            s.patterns += 1
    elif part.kind == codes.LANE or part.kind == codes.VEHICLE:
        branch.mover = <Mover*>reserve(arena, sizeof(Mover))
        if not arena.failed and part.vehicles:
            open_convoy(&branch.mover.convoy, part.vehicle, arena)
        s.mover[s.movers] = branch
        s.movers += 1


cdef bint open_study(Study* s, Frame* f, bint reacting, bint tracing) noexcept nogil:
    """Once for each chunk. Returns whether there was memory for it."""
    cdef const EnvelopeRequest* request = <const EnvelopeRequest*>f.job.request
    cdef Py_ssize_t i, items = 0
    s.f, s.request, s.reacting, s.tracing = f, request, reacting, tracing
    s.rigid, s.chained, f.one_beam = True, False, True
    for i in range(request.bare.beam.supports):
        s.rigid &= request.bare.beam.support[i].k == codes.RIGID
    s.movers = s.patterns = s.beam.room = s.spare.room = 0
    s.branch = <Branch*>reserve(&f.arena, request.parts * sizeof(Branch))
    s.mover = <Branch**>reserve(&f.arena, request.parts * sizeof(Branch*))
    s.pattern = <Branch**>reserve(&f.arena, request.parts * sizeof(Branch*))
    s.whole = s.branch + request.parts - 1
    for i in range(request.parts):
        if f.arena.failed:
            return False
        open_branch(s.branch + i, s, request.part + i)
        if request.part[i].vehicles:
            items = max(items, request.part[i].vehicle.items)
    open_road(&s.road, f, items)
    s.road.trip.traced = tracing
    s.row = <Event*>reserve(&f.arena, items * sizeof(Event))
    return not f.arena.failed and open_plan(&s.bare, f, &request.bare)


cdef bint read_pattern(Branch* branch, Study* s) noexcept nogil:
    """Across a rigid support, diagrams depend on only the rotation and the moment there."""
    cdef Case* case = branch.case
    cdef const Curve* curve
    cdef int k, quantity
    if not lay_out_pattern(branch.pattern, &s.beam, s.request.overhang, &s.f.arena):
        return False
    for k in range(4):
        quantity = (
            codes.DEFLECTION if k == 0 else codes.ROTATION if k == 1
            else codes.MOMENT if k == 2 else codes.SHEAR
        )
        curve = &s.spare
        if k % 3 == 0 and s.rigid and not s.reacting:
            curve = NULL
        elif quantity == s.request.question.quantity and not (s.reacting or s.request.bare.factors):
            curve = &case.curve
        elif draw_diagram(&s.spare, &case.plan, s.f, quantity, -1):
            close_curve(&s.spare, &case.plan, quantity)
        else:
            return False
        read_state(branch.pattern.bay, &s.beam, curve, k)
    separate_pattern(branch.pattern, &s.beam, &s.bare, s.f.slot)
    return True


cdef void note_slack_springs(const Plan* plan, Frame* f) noexcept nogil:
    """The arrangements all tie in the force of a spring of no stiffness, and part as it gains some.
    That is like positions that part, so each stiffness is given as a length."""
    cdef const Beam* beam = &plan.beam
    cdef num L = primal(f.slot[beam.length]), scale = primal(typical_flexibility(plan)) * L * L
    cdef Py_ssize_t i
    for i in range(beam.supports):
        note_parting(f, f.slot[beam.support[i].k] * (scale * L * L), L)
        note_parting(f, f.slot[beam.support[i].k_rot] * scale, L)
    for i in range(beam.member.joints if beam.members else 0):
        note_parting(f, f.slot[beam.member.joint[i]] * scale, L)


cdef bint solve_case(Branch* branch, Study* s) noexcept nogil:
    cdef Case* case = branch.case
    cdef int quantity = s.request.question.quantity, factors = s.request.bare.factors
    cdef Py_ssize_t i
    solve(&case.plan, s.f)
    if s.f.arena.failed:
        return False
    if DUAL:
        note_slack_springs(&case.plan, s.f)
    if s.reacting:
        find_reactions(&case.plan, s.f.slot, case.reaction)
        branch.size = 0.0
        for i in range(case.plan.beam.supports):
            branch.size = greater(
                branch.size, magnitude(primal(case.reaction[2 * i + (quantity == codes.MOMENT)]))
            )
    elif draw_diagram(&case.curve, &case.plan, s.f, quantity, factors - 1):
        close_curve(&case.curve, &case.plan, codes.MOMENT if factors else quantity)
        branch.size = rough_peak(&case.curve, case.curve.degree)
        branch.size = where(stays_finite(&case.curve), branch.size, NAN)
        s.degree = max(s.degree, case.curve.degree)
    return not s.f.arena.failed and (branch.pattern == NULL or s.chained or read_pattern(branch, s))


cdef void read_mover(Branch* branch, Study* s, const num* unit) noexcept nogil:
    cdef Mover* mover = branch.mover
    cdef Convoy* convoy = &mover.convoy
    cdef num w
    cdef int sign
    if branch.part.vehicles:
        read_convoy(convoy, s.f.slot, &s.beam.length, &s.span, s.row)
    else:
        w = s.f.slot[branch.part.factor]
        convoy.heaviest, convoy.edges = primal(magnitude(w) * s.span), 0.0
        convoy.tol = s.beam.tol
        for sign in range(2):
            w = -w
            convoy.weight[sign] = Weight(
                0.0, 0.0, 0.0, greater(w, 0.0) * s.beam.length, greater(w, 0.0)
            )
    mover.total = 0.0
    for sign in range(2):
        mover.total += convoy.weight[sign].axles + convoy.weight[sign].spread
    branch.size = convoy.heaviest * unit[0] + 0.0 * primal(mover.total * unit[0])


cdef bint read_beam(Study* s) noexcept nogil:
    """Long beams have shapes in any case, to tell where far spans cease to matter."""
    cdef const EnvelopeRequest* request = s.request
    cdef bint shaped = s.movers > 0 or (s.patterns > 0 and request.spans > 16)
    if not find_influence(&s.beam, &s.bare, s.f, shaped):
        return False
    if DUAL:
        note_slack_springs(&s.bare, s.f)
    if not s.reacting:
        draw_gains(&s.beam, &s.bare, s.f, request.question.quantity, request.bare.factors - 1)
    s.span = s.road.trip.span = primal(s.beam.length) / <double>max(request.spans, 1)
    return s.movers == 0 or resize_track(&s.road.track, s.beam.count, &s.f.arena)


cdef bint prepare(Study* s) noexcept nogil:
    """Once for each pack of beams. Returns whether there was memory for it."""
    cdef Branch* branch
    cdef const Part* part
    cdef num unit = 0.0, size
    cdef bint lanes = False
    cdef Py_ssize_t i, k
    if s.movers or (s.patterns and not s.chained):
        if not read_beam(s):
            return False
    else:
        take_as_one_element(&s.beam, s.f, s.request.bare.beam.length)
    for i in range(s.beam.count if s.movers and not s.reacting else 0):
        size = where(lt(0.0, s.beam.element[i].width), s.beam.element[i].unit, 0.0)
        unit = greater(unit, size) + 0.0 * (unit + size)
    s.degree = 0
    for i in range(s.request.parts):
        branch, part = s.branch + i, s.request.part + i
        if branch.case != NULL:
            if must_stop(s.f) or not solve_case(branch, s):
                return False
        elif branch.mover != NULL:
            read_mover(branch, s, &unit)
            lanes |= part.kind == codes.LANE
        else:
            branch.size = 0.0
            for k in range(part.operands):
                size = s.branch[part.operand[k]].size
                if part.kind == codes.CHOICE:
                    branch.size = greater(branch.size, size) + 0.0 * (branch.size + size)
                else:
                    branch.size += size
            if part.kind == codes.MULTIPLE:
                branch.size *= magnitude(primal(s.f.slot[part.factor]))
    if not s.f.arena.failed:
        s.beam.good = s.f.ok & finite(s.whole.size)
        if lanes:
            sum_areas_beyond_supports(&s.beam)
    return not s.f.arena.failed


cdef inline void combine(Study* s, Branch* branch, int fields) noexcept nogil:
    """Work out the first `fields` of each sense for a sum, a choice or a multiple."""
    cdef const Part* part = branch.part
    cdef const num* other = s.branch[part.operand[0]].cover
    cdef num* cover = branch.cover
    cdef num factor
    cdef mask negative
    cdef Py_ssize_t i
    cdef int sense, k
    for sense in range(2):
        if not branch.senses >> sense & 1:
            continue
        cover = branch.cover + sense * COVER
        other = s.branch[part.operand[0]].cover + sense * COVER
        if part.kind == codes.MULTIPLE:
            factor = s.f.slot[part.factor]
            negative = before(factor, 0.0)
            factor = where(negative, -factor, factor)
            for k in range(fields):
                cover[k] = factor * where(negative, other[k + (1 - 2 * sense) * COVER], other[k])
            continue
        for k in range(fields):
            cover[k] = other[k]
        for i in range(1, part.operands):
            other = s.branch[part.operand[i]].cover + sense * COVER
            for k in range(fields):
                if part.kind == codes.SUM:
                    cover[k] += other[k]
                else:
                    cover[k] = greater(other[k], cover[k])


cdef void want_senses(Study* s, int senses) noexcept nogil:
    """Pass down to each part which of its senses matter."""
    cdef Branch* branch
    cdef mask negative
    cdef Py_ssize_t i, k
    for i in range(s.request.parts):
        s.branch[i].senses = 0
    s.whole.senses = senses
    for i in range(s.request.parts - 1, -1, -1):
        branch = s.branch + i
        senses = branch.senses
        if branch.part.kind == codes.MULTIPLE and senses != 3:
            negative = before(s.f.slot[branch.part.factor], 0.0)
            senses = 3 - senses if all_of(negative) else 3 if any_of(negative) else senses
        for k in range(branch.part.operands):
            s.branch[branch.part.operand[k]].senses |= senses
