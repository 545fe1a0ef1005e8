# needs: diagrams/extremes, statics/blocks, statics/reactions, statics/unit_values
#
# A batch of fixed proportions: every result is the unit beam's, scaled.
#
# Under one group of loads an extreme is a constant too. Under several, their diagrams are summed
# and searched.

cdef struct Answer:
    # One item of one output; an extreme fills the next output as well.
    const Query* query
    Py_ssize_t result  # its index among the items of all the outputs
    Py_ssize_t item
    Py_ssize_t items
    Scaling scaling
    num value  # by lane: a reaction, a lone group's extreme, or each group's rough peak
    num x
    Slot place[2]  # x is a multiple of these, as given and reversed
    Curve curve  # each lane holds a group's
    Curve total
    UnitDiagram table

cdef struct Answers:
    UnitBeam unit
    Screen screen
    Answer* answer
    Py_ssize_t count
    num* reaction


cdef bint copy_curve(Curve* copy, const Curve* curve, Arena* arena) noexcept nogil:
    cdef Py_ssize_t j
    copy[0] = curve[0]
    copy.room = 0
    for j in range(curve.count if resize_curve(copy, curve.count, arena) else 0):
        copy.piece[j] = curve.piece[j]
    return not arena.failed


cdef void name_place(Answer* answer, const Proportions* p, const Job* job, int n) noexcept nogil:
    """A peak at a position that was given as an array is reported as that very number."""
    cdef int i, s
    answer.place[n] = p.scale
    for i in range(job.inputs):
        s = job.input[i].slot
        if p.role[s] & POSITION and fabs(p.of[s].c - lane(answer.x, n)) <= DBL_EPSILON * p.length:
            answer.place[n] = s
            set_lane(&answer.x, n, 1.0, 0.0)
            return


cdef bint prepare_extreme(Answer* answer, UnitBeam* unit, Curve* curve) noexcept nogil:
    cdef const Query* query = answer.query
    cdef Frame* f = &unit.frame
    cdef Best best
    if query.positions or unit.groups > 1:
        if not copy_curve(&answer.curve, curve, &f.arena):
            return False
        curve = &answer.curve
    if query.positions:
        narrow(
            curve, clamped(f.slot[query.position[answer.item]], curve.length, curve.tol),
            clamped(f.slot[query.position[answer.item + 1]], curve.length, curve.tol),
        )
    if unit.groups > 1:
        answer.value = rough_peak(curve, curve.degree)
        return copy_curve(&answer.total, curve, &f.arena)
    search(&best, curve, query.sense)
    answer.value, answer.x = cleaned_value(&best, query.sense), best.x
    name_place(answer, &unit.proportions, f.job, AS_GIVEN)
    name_place(answer, &unit.proportions, f.job, REVERSED)
    return True


cdef bint prepare_answer(Answer* answer, Answers* answers, Plan* plan, Curve* curve) noexcept nogil:
    """`curve` holds the query's diagram, if it has one. Returns whether the method will do."""
    cdef const Query* query = answer.query
    cdef UnitBeam* unit = &answers.unit
    cdef Py_ssize_t quantity = query.quantity
    cdef Slot factor = codes.ONE
    cdef bint continuous, moments = query.kind == codes.REACTION_MOMENTS
    cdef int g, degree = 0
    answer.value = 0.0
    if is_reaction(query):
        quantity = codes.MOMENT if moments else codes.SHEAR
        answer.value = answers.reaction[2 * answer.item + moments]
    elif query.factor >= 0:
        factor = unit.proportions.of[plan.factor[query.factor].value[0]].base
    if query.kind == codes.EXTREME and not prepare_extreme(answer, unit, curve):
        return False
    if query.kind == codes.VALUE:
        degree, continuous = curve.degree, query.factor < 0 and is_continuous(plan, quantity)
        close_curve(curve, plan, quantity)
        answer.table.absolute = query.absolute
        if not tabulate(
            &answer.table, curve, unit.groups, query.left and not continuous, continuous,
            &unit.frame.arena,
        ):
            return False
    for g in range(unit.groups):
        answers.screen.needed[unit.group[g].size] = True
    answers.screen.needed[factor] = True
    return find_scaling(&answer.scaling, unit, quantity, factor, degree) and all_of(
        finite(answer.value)
    )


cdef bint prepare_answers(Answers* answers, Plan* plan, const Analysis* analysis) noexcept nogil:
    cdef Frame* f = &answers.unit.frame
    cdef Answer* answer = answers.answer
    cdef const Query* query
    cdef const Query* drawn = NULL
    cdef bint reacted = False
    cdef Curve curve
    cdef Py_ssize_t i, item, items, result = 0
    curve.room = 0
    for i in range(analysis.queries):
        query = analysis.query + i
        if is_reaction(query):
            if not reacted:
                find_reactions(plan, f.slot, answers.reaction)
            reacted = True
        elif drawn == NULL or drawn.quantity != query.quantity or drawn.factor != query.factor:
            drawn = query
            if not draw_diagram(&curve, plan, f, query.quantity, query.factor):
                return False
        items = items_of(query, &plan.beam)
        for item in range(items):
            answer.query, answer.result = query, result + item
            answer.item, answer.items = item, items
            if not prepare_answer(answer, answers, plan, &curve):
                return False
            answer += 1
        result += items * (1 + (query.kind == codes.EXTREME))
    return True


cdef bint open_answers(
    Answers* answers, Frame* f, Plan* plan, const Analysis* analysis
) noexcept nogil:
    """Returns whether the batch has fixed proportions, and all that is asked follows from them."""
    cdef bint ready
    cdef Py_ssize_t i
    if not has_fixed_proportions(&answers.unit, f, analysis):
        return False
    answers.count = 0
    for i in range(analysis.queries):
        answers.count += items_of(analysis.query + i, &plan.beam)
    if answers.count == 0 or answers.count * plan.pieces > 4096:  # each may copy the diagram
        return False
    answers.answer = <Answer*>reserve(&f.arena, answers.count * sizeof(Answer))
    answers.reaction = reserve_nums(&f.arena, 2 * plan.beam.supports)
    if not open_screen(&answers.screen, f, &answers.unit.proportions):
        return False
    need_moderate(&answers.screen, answers.unit.stiffness)
    ready = solve_unit_beam(&answers.unit, plan, f) and prepare_answers(answers, plan, analysis)
    f.arena = answers.unit.frame.arena
    if not ready:
        return False
    need_stations(&answers.screen, analysis)
    reduce_checks(&answers.screen, f.job)
    if answers.count == 1 and answers.unit.groups == 1 and not is_reaction(analysis.query):
        take_limits(
            &answers.screen, answers.unit.proportions.scale, answers.unit.stiffness,
            answers.unit.group[0].size,
        )
    return True


cdef void scale_reactions(char* out, const Block* block, const Answer* answer) noexcept nogil:
    cdef const Column* column = block.column
    cdef const Weight* weight = &answer.scaling.weight[0]
    cdef Scaler scaler = scaler_of(&answer.scaling, block)
    cdef num scale, shared, total, size, part
    cdef Py_ssize_t k, packs = block.packs
    cdef int g, groups = answer.scaling.groups
    for k in range(packs):
        scale = pack_and_prefetch(scaler.scale, k)
        shared = shared_part(scaler, scale, k)
        total = weighted(
            lane(answer.value, 0) * shared, scaler.first, scaler.size, scaler, scale, k
        )
        if groups > 1:
            size = magnitude(total)
            for g in range(1, groups):
                part = lane(answer.value, g) * shared
                part = weighted(part, weight[g], column[weight[g].size], scaler, scale, k)
                total, size = total + part, size + magnitude(part)
            total = without_noise(total, size)
        put_result(out, k, total)


cdef bint scale_extremes(
    char* values, char* places, const Block* block, const Answer* answer
) noexcept nogil:
    cdef const Column* column = block.column
    cdef Column given = column[answer.place[AS_GIVEN]], reverse = column[answer.place[REVERSED]]
    cdef Scaler scaler = scaler_of(&answer.scaling, block)
    cdef num peak = lane(answer.value, AS_GIVEN), reversed_peak = -lane(answer.value, REVERSED)
    cdef num scale, size, value, x
    cdef mask negative, ok = every(True)
    cdef Py_ssize_t k, packs = block.packs
    for k in range(packs):
        scale = pack_and_prefetch(scaler.scale, k)
        ok = keeps_limits(scaler, ok, scale, k)
        size = weighted(shared_part(scaler, scale, k), scaler.first, scaler.size, scaler, scale, k)
        negative = lt(size, 0.0)
        value = size * where(negative, reversed_peak, peak)
        x = where(
            negative, lane(answer.x, REVERSED) * pack_of(reverse, k),
            lane(answer.x, AS_GIVEN) * pack_and_prefetch(given, k),
        )
        x = where(eq(size, 0.0), lane(answer.x, UNLOADED) * scale, x)
        put_extreme(values, places, k, value, x)
    return all_of(ok)


cdef inline void sum_diagrams(
    Answer* answer, const num* size, int groups, int degree
) noexcept nogil:
    cdef const Piece* piece
    cdef num c[6]
    cdef Py_ssize_t j
    cdef int g, k
    for j in range(answer.curve.count):
        piece = answer.curve.piece + j
        for k in range(degree + 1):
            c[k] = size[0] * lane(piece.c[k], 0)
        for g in range(1, groups):
            for k in range(degree + 1):
                c[k] += size[g] * lane(piece.c[k], g)
        for k in range(degree + 1):
            answer.total.piece[j].c[k] = c[k]


cdef void search_sums(char* values, char* places, Block* block, Answer* answer) noexcept nogil:
    """It will not do where the groups cancel so nearly that digits would be lost."""
    cdef const Weight* weight = &answer.scaling.weight[0]
    cdef Scaler scaler = scaler_of(&answer.scaling, block)
    cdef num size[MOST_GROUPS]
    cdef num scale, shared, parts
    cdef Best best
    cdef Py_ssize_t k
    cdef int g, groups = answer.scaling.groups, degree = answer.curve.degree
    cdef int sense = answer.query.sense
    for k in range(block.packs):
        scale, parts = pack_and_prefetch(scaler.scale, k), 0.0
        shared = shared_part(scaler, scale, k)
        for g in range(groups):
            size[g] = weighted(shared, weight[g], block.column[weight[g].size], scaler, scale, k)
            parts += magnitude(size[g]) * lane(answer.value, g)
        if degree == 2:
            sum_diagrams(answer, size, groups, 2)
        elif degree == 4:
            sum_diagrams(answer, size, groups, 4)
        else:
            sum_diagrams(answer, size, groups, degree)
        search(&best, &answer.total, sense)
        decline(block, k, lt(best.tie, 1e-3 * TIE * parts))
        put_extreme(values, places, k, cleaned_value(&best, sense), best.x * scale)


cdef bint answer_by_proportion(void* state, Block* block) noexcept nogil:
    cdef Answers* answers = <Answers*>state
    cdef bint sure = True
    cdef Answer* answer
    cdef char** out
    cdef Py_ssize_t i
    for i in range(answers.count):
        answer = answers.answer + i
        out = block.out + answer.result
        if is_reaction(answer.query):
            scale_reactions(out[0], block, answer)
        elif answer.query.kind == codes.VALUE:
            sure &= unit_values(
                out[0], block, &answer.table, &answer.scaling, stations_of(block, answer.query)
            )
        elif answer.scaling.groups == 1:
            sure &= scale_extremes(out[0], out[answer.items], block, answer)
        else:
            search_sums(out[0], out[answer.items], block, answer)
    return sure


cdef bint by_proportion(Frame* f, Plan* plan, const Analysis* analysis) noexcept nogil:
    cdef Answers answers
    return open_answers(&answers, f, plan, analysis) and answer_blocks(
        f, analysis, &answers.screen, answer_by_proportion, &answers
    )
