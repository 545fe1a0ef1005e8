# needs: diagrams/values, envelopes/influence, solver
#
# Loads that each span carries or does not.
#
# The beam is solved once with every span loaded. Outside a span its load acts through two numbers,
# which the states at its supports give. What the other spans leave of the whole is a span's own.

cdef struct Bay:
    # For each element. Where a span ends with it, `load` holds the two numbers of that span, for
    # stations to the right, and of the next span, for stations to the left. Otherwise zeros.
    num load[2][2]
    num further[2][2]  # by side and sense: the sum over the spans beyond a rigid support
    num span
    bint closes

cdef struct FarSpan:
    # The effect of a far span, or of several of one sign: this mixture of one side's gains.
    num mix[2]
    int side

cdef struct Pattern:
    num others[TERMS]  # the sum of the terms
    Bay* bay
    FarSpan* term
    Py_ssize_t terms
    Py_ssize_t room
    Py_ssize_t listed[2]  # the elements that the terms are for


cdef void number_spans(Bay* bay, const Influence* beam, Py_ssize_t overhang) noexcept nogil:
    """An element of no width is in the span of the next that has some, or else of the last."""
    cdef num count = overhang - 1.0, span = 0.0
    cdef Py_ssize_t j
    for j in range(beam.count):
        count = where(le(0.0, beam.joint[j].support), count + 1.0, count)
        bay[j].span = span = where(lt(0.0, beam.element[j].width), count, span)
    for j in range(beam.count - 1, -1, -1):
        bay[j].span = where(lt(0.0, beam.element[j].width), bay[j].span, span)
        bay[j].closes = any_of(~eq(bay[j].span, span))
        span = bay[j].span


cdef void read_state(Bay* bay, const Influence* beam, const Curve* curve, int k) noexcept nogil:
    """Leave in `load` one item of the state just left of each support, which is without the loads
    on it. With no curve, that is zero."""
    cdef Py_ssize_t j
    for j in range(beam.count):
        if bay[j].closes:
            bay[j].load[k // 2][k % 2] = (
                <num>0.0 if curve == NULL else value_across(curve, beam.joint[j + 1].x, k > 0)
            )


cdef void project_state(
    Bay* bay, const Influence* beam, const Plan* bare, Py_ssize_t j, const num* slot
) noexcept nogil:
    """From the state at an element's end, the two numbers of all the loads on each side."""
    cdef num state[4]
    cdef num basis[4]
    cdef int which, i, k
    for k in range(4):
        state[k] = bay.load[k // 2][k % 2]
    state[3] = vertical_force(bare, j, state, slot)
    for which in range(2):
        for i in range(2):
            for k in range(4):
                basis[k] = beam.element[j].side[which].state[i][k]
            carry_state(basis, bare, j, 1.0)
            bay.load[which][i] = <double>outward(which) * reciprocal_work(basis, state)


cdef void separate_spans(Pattern* pattern, const Influence* beam, int which) noexcept nogil:
    """Take from each total the spans further out, and sum those beyond each rigid support."""
    cdef const Flank* side
    cdef Bay* bay
    cdef num far[2]
    cdef num total[2]
    cdef mask closes
    cdef Py_ssize_t step, j, t
    cdef int i
    total[0] = total[1] = 0.0
    for step in range(beam.count):
        j = beam.count - 1 - step if which == RIGHT else step
        side, bay = beam.element[j].side + which, pattern.bay + j
        closes = ~eq(bay.span, bay[1].span) if bay.closes else every(False)
        for i in range(2):
            far[i] = side.onward[i][0] * total[0] + side.onward[i][1] * total[1]
        for i in range(2):
            total[i] = where(closes, bay.load[which][i], far[i])
            bay.load[which][i] = total[i] - far[i]
        if side.held:
            pattern.terms = 0
            list_beyond(pattern, beam, which, j, False)
            far[DOWN] = far[UP] = 0.0
            for t in range(pattern.terms):
                far[DOWN] += greater(-pattern.term[t].mix[0], 0.0)
                far[UP] += greater(pattern.term[t].mix[0], 0.0)
            bay.further[which][DOWN], bay.further[which][UP] = far[DOWN], far[UP]


cdef bint lay_out_pattern(
    Pattern* pattern, const Influence* beam, Py_ssize_t overhang, Arena* arena
) noexcept nogil:
    """Returns whether there was memory for it."""
    if beam.count > pattern.room:
        pattern.room = beam.room
        pattern.bay = <Bay*>reserve(arena, pattern.room * sizeof(Bay))
        pattern.term = <FarSpan*>reserve(arena, (pattern.room + 6) * sizeof(FarSpan))
    if not arena.failed:
        number_spans(pattern.bay, beam, overhang)
    return not arena.failed


cdef void separate_pattern(
    Pattern* pattern, const Influence* beam, const Plan* bare, const num* slot
) noexcept nogil:
    """Once its states have been read."""
    cdef Py_ssize_t j
    for j in range(beam.count):
        if pattern.bay[j].closes:
            project_state(pattern.bay + j, beam, bare, j, slot)
    separate_spans(pattern, beam, LEFT)
    separate_spans(pattern, beam, RIGHT)
    pattern.listed[LEFT] = -2


cdef inline void add_term(Pattern* pattern, int which, num first, num second) noexcept nogil:
    cdef FarSpan* term = pattern.term + pattern.terms
    term.mix[0], term.mix[1], term.side = first, second, which
    pattern.terms += acts(first) or acts(second)


cdef void list_beyond(
    Pattern* pattern, const Influence* beam, int which, Py_ssize_t j, bint summed
) noexcept nogil:
    """The spans further out than an element. `summed` is whether its own `further` is known."""
    cdef const Flank* side
    cdef const num* load
    cdef num mix[2][2]
    cdef int i
    mix[0][0] = mix[1][1] = 1.0
    mix[0][1] = mix[1][0] = 0.0
    while is_element(beam, j + outward(which)):
        side = beam.element[j].side + which
        if side.held and summed:
            load = pattern.bay[j].further[which]
            add_term(pattern, which, mix[0][0] * load[UP], mix[1][0] * load[UP])
            add_term(pattern, which, -mix[0][0] * load[DOWN], -mix[1][0] * load[DOWN])
            return
        if beam.shaped and has_died_out(beam, side, mix[0], 1e-3):
            if has_died_out(beam, side, mix[1], 1e-3):
                return
        summed = True
        j += outward(which)
        for i in range(2):
            go_onward(mix[i], side)
        if pattern.bay[j].closes:
            load = pattern.bay[j].load[which]
            add_term(pattern, which, dot(mix[0], load), dot(mix[1], load))


cdef inline bint is_far(const Influence* beam, const Py_ssize_t* element, int which) noexcept nogil:
    """Whether the load that a line's own element holds for one side is of another span."""
    return is_element(beam, element[which]) and (which == RIGHT or element[LEFT] < element[RIGHT])


cdef void list_terms(
    Pattern* pattern, const Influence* beam, const Py_ssize_t* element
) noexcept nogil:
    """For the two elements of an influence line."""
    cdef const Bay* bay
    cdef int which
    if pattern.listed[LEFT] == element[LEFT] and pattern.listed[RIGHT] == element[RIGHT]:
        return
    pattern.terms = 0
    for which in range(2):
        pattern.listed[which] = element[which]
        if is_far(beam, element, which):
            bay = pattern.bay + element[which]
            add_term(pattern, which, bay.load[which][0], bay.load[which][1])
        if is_element(beam, element[which]):
            list_beyond(pattern, beam, which, element[which], True)


cdef void sum_far_spans(Pattern* pattern, const Influence* beam, Py_ssize_t j) noexcept nogil:
    """Make ready for bounds on parts of an element."""
    cdef const FarSpan* term
    cdef const Flank* side
    cdef Py_ssize_t element[2]
    cdef Py_ssize_t t
    cdef int k
    element[LEFT] = element[RIGHT] = j
    list_terms(pattern, beam, element)
    for k in range(beam.gain_degree + 1):
        pattern.others[k] = 0.0
    for t in range(pattern.terms):
        term = pattern.term + t
        side = beam.element[j].side + term.side
        for k in range(beam.gain_degree + 1):
            pattern.others[k] += term.mix[0] * side.gain[0][k] + term.mix[1] * side.gain[1][k]


cdef void bound_pattern(
    num* score, Pattern* pattern, const Influence* beam, const InfluenceLine* line, const num* total
) noexcept nogil:
    """`total` is the effect with every span loaded."""
    cdef num own = total[0], effect
    cdef Py_ssize_t t
    list_terms(pattern, beam, line.element)
    score[DOWN] = score[UP] = 0.0
    for t in range(pattern.terms + 1):
        effect = own
        if t < pattern.terms:
            effect = dot(pattern.term[t].mix, line.mix[pattern.term[t].side])
            own -= effect
        score[DOWN] += adverse(-effect)
        score[UP] += adverse(effect)


cdef inline num adverse(num effect) noexcept nogil:
    """An effect of zero counts if it is growing."""
    return where(before(effect, 0.0), 0.0, effect) if DUAL else greater(effect, 0.0)


cdef void add_span_effects(
    num* effect, Py_ssize_t spans, const Pattern* pattern, const Influence* beam,
    const InfluenceLine* line, const num* total, mask lanes,
) noexcept nogil:
    """Add each span's effect to its own entry."""
    cdef const Bay* bay
    cdef num mix[2]
    cdef num own = where(lanes, total[0], 0.0), one
    cdef Py_ssize_t j
    cdef int which
    for which in range(2):
        j = line.element[which]
        mix[0], mix[1] = line.mix[which][0], line.mix[which][1]
        while is_element(beam, j):
            bay = pattern.bay + j
            if bay.closes and (j != line.element[which] or is_far(beam, line.element, which)):
                one = where(lanes, dot(mix, bay.load[which]), 0.0)
                own -= one
                scatter_add(effect, &one, 1, 1, bay[which].span, 0, spans - 1)
            go_onward(mix, beam.element[j].side + which)
            j += outward(which)
    bay = pattern.bay + min(line.element[RIGHT], beam.count - 1)
    scatter_add(effect, &own, 1, 1, bay.span, 0, spans - 1)
