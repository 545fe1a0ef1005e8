# needs: envelopes/intervals
#
# Extremes in closed form, for combinations and patterns whose diagrams are parabolas.
#
# On rigid supports, all the spans to one side of a station give multiples of one straight line. So
# the worst pattern is one of eight: the station's own span is loaded or not, and on each side the
# spans of one sign are, or those of the other.

cdef enum:
    MOST_TERMS = 40  # parts in one alternative, each counted as often as it is used
    MOST_PATTERNS = 2
    FEW_ALTERNATIVES = 64  # more than these must also be fewer than the parts

cdef struct Factors:
    # On one case: the sums of its positive and of its negative multiples.
    num up
    num down

cdef struct Parabolas:
    # An alternative is a sum of multiples of cases, with every choice made.
    num c[MOST_TERMS + MOST_PATTERNS][3]  # on the present piece; of a pattern, the own span's
    Factors factors[MOST_TERMS + MOST_PATTERNS]
    FarLines far[MOST_PATTERNS]  # for the present element
    FarLines* chain  # by pattern and span, if the study is `chained`
    const Case* case[MOST_TERMS + MOST_PATTERNS]  # of the present alternative, after all patterns
    Py_ssize_t* alternatives  # how many each part has
    int cases


cdef bint count_alternatives(Py_ssize_t* count, Py_ssize_t* terms, const Study* s) noexcept nogil:
    """Returns whether they are few enough, and short enough, to be tried one by one."""
    cdef const Part* part
    cdef Py_ssize_t i, k, other
    for i in range(s.request.parts):
        part = s.request.part + i
        count[i], terms[i] = part.kind != codes.CHOICE, 1
        for k in range(part.operands):
            other = part.operand[k]
            if part.kind == codes.CHOICE:
                count[i], terms[i] = count[i] + count[other], max(terms[i], terms[other] + 1)
            else:
                count[i], terms[i] = count[i] * count[other], terms[i] + terms[other]
            if terms[i] > MOST_TERMS or count[i] > max(FEW_ALTERNATIVES, s.request.parts):
                return False
    return True


cdef Parabolas* open_parabolas(Study* s) noexcept nogil:
    """NULL if the envelope's structure rules the method out."""
    cdef Parabolas* p
    cdef Py_ssize_t* count
    cdef Py_ssize_t i, parts = s.request.parts
    if s.movers or s.patterns > MOST_PATTERNS or (s.patterns and not s.rigid) or DEGREE > 5:
        return NULL
    count = <Py_ssize_t*>reserve(&s.f.arena, 2 * parts * sizeof(Py_ssize_t))
    p = <Parabolas*>reserve(&s.f.arena, sizeof(Parabolas))
    if s.f.arena.failed or s.request.question.sense == codes.SMALLEST_MAGNITUDE:
        return NULL
    if not count_alternatives(count, count + parts, s):
        return NULL
    p.alternatives = count
    s.chained = s.patterns > 0 and s.request.question.quantity in (codes.SHEAR, codes.MOMENT)
    for i in range(s.patterns):
        p.case[i] = s.pattern[i].case
        s.chained &= is_chain(&p.case[i].plan)
    if s.chained:
        i = s.patterns * count_spans(&s.bare)
        p.chain = <FarLines*>reserve(&s.f.arena, i * sizeof(FarLines))
    return p


cdef void collect_cases(
    Parabolas* p, const Study* s, Py_ssize_t i, Py_ssize_t alternative, const num* factor
) noexcept nogil:
    """Add a multiple of one of a part's alternatives."""
    cdef const Part* part = s.request.part + i
    cdef num product = factor[0]
    cdef Py_ssize_t k = 0, count
    if part.kind == codes.CHOICE:
        if p.alternatives[i] == part.operands:
            k, alternative = alternative, 0
        while alternative >= p.alternatives[part.operand[k]]:
            alternative -= p.alternatives[part.operand[k]]
            k += 1
        collect_cases(p, s, part.operand[k], alternative, factor)
    elif part.operands:
        if part.kind == codes.MULTIPLE:
            product *= s.f.slot[part.factor]
        for k in range(part.operands):
            count = p.alternatives[part.operand[k]]
            collect_cases(p, s, part.operand[k], alternative % count, &product)
            alternative //= count
    else:
        while k < p.cases and p.case[k] != s.branch[i].case:
            k += 1
        if k == p.cases:
            p.case[k] = s.branch[i].case
            p.factors[k].up = p.factors[k].down = 0.0
            p.cases += 1
        p.factors[k].up += adverse(product)
        p.factors[k].down -= adverse(-product)


cdef bint leave_chain(Study* s) noexcept nogil:
    """Give up the shortcut. Returns whether there was memory for that."""
    cdef bint chained = s.chained
    s.chained = False
    return not chained or prepare(s)


cdef bint begin_parabolas(Parabolas* p, Study* s) noexcept nogil:
    """Once for each pack. Returns whether its diagrams are parabolas."""
    cdef Py_ssize_t i, spans = count_spans(&s.bare)
    if s.degree > 2 or (s.patterns and not s.chained and s.beam.gain_degree > 1):
        leave_chain(s)
        return False
    if s.chained and size_up(&s.beam, s.f, spans, s.request.bare.beam.length):
        s.beam.good = s.f.ok & finite(s.whole.size)
        for i in range(spans + 1):
            read_joint(s.beam.joint + i, &p.case[0].plan, i)
        for i in range(s.patterns):
            find_far_lines(
                p.chain + i * spans, &p.case[i].plan, s.request.question.quantity, s.f.slot
            )
    return True


cdef void group_far_spans(Parabolas* p, Study* s, Py_ssize_t j) noexcept nogil:
    cdef const FarSpan* term
    cdef const Flank* side
    cdef Pattern* pattern
    cdef Py_ssize_t element[2]
    cdef num along[2][2]  # by side, a multiple of every mixture so far
    cdef num* far
    cdef num value
    cdef mask same
    cdef Py_ssize_t i, t
    cdef int k
    element[LEFT] = element[RIGHT] = j
    along[0][0] = along[0][1] = along[1][0] = along[1][1] = 0.0
    for i in range(s.patterns):
        pattern = s.pattern[i].pattern
        list_terms(pattern, &s.beam, element)
        far = p.far[i].line[0][0]
        for k in range(8):
            far[k] = 0.0
        for t in range(pattern.terms):
            term = pattern.term + t
            side = s.beam.element[j].side + term.side
            same = le(0.0, dot(along[term.side], term.mix))
            for k in range(2):
                along[term.side][k] += where(same, term.mix[k], -term.mix[k])
            for k in range(s.beam.gain_degree + 1):
                value = term.mix[0] * side.gain[0][k] + term.mix[1] * side.gain[1][k]
                p.far[i].line[term.side][UP][k] += where(same, value, 0.0)
                p.far[i].line[term.side][DOWN][k] += where(same, 0.0, value)


cdef inline void copy_parabola(num* c, const Curve* curve, Py_ssize_t j) noexcept nogil:
    cdef int k
    for k in range(3):
        c[k] = curve.piece[j].c[k] if k <= curve.degree else <num>0.0


cdef inline void read_parabola(num* c, const Curve* curve, Interval* part) noexcept nogil:
    """The piece at the interval's start, about that start. The interval ends where it does."""
    cdef const Piece* piece = curve.piece + first_piece_in(curve, part)
    cdef num origin = piece.x, probe = part.start + curve.tol
    cdef mask reached
    cdef int k
    copy_parabola(c, curve, piece - curve.piece)
    while piece + 1 != curve.piece + curve.count:
        piece += 1
        reached = part.active & le(piece.x, probe)
        part.end = where(~reached & lt(piece.x, part.end), piece.x, part.end)
        if not any_of(reached):
            break
        origin = where(reached, piece.x, origin)
        for k in range(curve.degree + 1):
            c[k] = where(reached, piece.c[k], c[k])
    shift(c, 2, part.start - origin)


cdef inline void try_lines(
    Search* search, const Interval* part, const num* c, const num* lines, int count
) noexcept nogil:
    """The parabola plus each of up to four lines. One that opens upward peaks at an end."""
    cdef num tie = search.precision * search.floor, score = -INFINITY, at = INFINITY, enough
    cdef num reach = where(lt(c[2], 0.0), -0.5 * inverse_of(c[2]), 0.0), slope
    cdef num t[4]
    cdef num value[4]
    cdef mask better, open = le(0.0, c[2])
    cdef bint some_open = any_of(open)
    cdef int i
    for i in range(count):
        slope = c[1] + lines[2 * i + 1]
        t[i] = lesser(greater(slope * reach, 0.0), part.width)
        if some_open:
            better = open & lt(tie, (slope + c[2] * part.width) * part.width)
            t[i] = where(better, part.width, t[i])
        value[i] = c[0] + lines[2 * i] + t[i] * (slope + t[i] * c[2])
        score = greater(value[i], score)
    enough = score - tie
    for i in range(count):  # the leftmost of ties
        if DUAL:
            score = where(le(enough, value[i]) & lt(t[i], at), value[i], score)
        at = lesser(where(le(enough, value[i]), t[i], INFINITY), at)
    at = where(le(part.width - at, search.s.beam.tol), part.end, part.start + at)
    note_score(search, part.active, score, at, 0.0)


cdef inline void try_patterns(
    Search* search, const Parabolas* p, const Interval* part, double sign, int patterns
) noexcept nogil:
    """For one sense."""
    cdef num standing[3]
    cdef num c[3]
    cdef num far[2][2][2]
    cdef num lines[4][2]
    cdef num factor
    cdef int i, k, which, sense, loaded, count = 0
    standing[0] = standing[1] = standing[2] = 0.0
    for i in range(patterns, p.cases):
        factor = sign * (p.factors[i].up + p.factors[i].down)
        for k in range(3):
            standing[k] += factor * p.c[i][k]
    if patterns == 0:
        lines[0][0] = lines[0][1] = 0.0
        try_lines(search, part, standing, lines[0], 1)
        return
    for which in range(2):
        for sense in range(2):
            for k in range(2):
                factor = 0.0
                for i in range(patterns):
                    factor += p.factors[i].up * p.far[i].line[which][sense][k]
                    factor += p.factors[i].down * p.far[i].line[which][1 - sense][k]
                far[which][sense][k] = sign * factor
    for i in range(1 + (search.element > 0)):
        for sense in range(1 + (search.element + 1 < search.s.beam.count)):
            for k in range(2):
                lines[count][k] = far[LEFT][i][k] + far[RIGHT][sense][k]
            count += 1
    for loaded in range(1 << patterns):
        for k in range(3):
            c[k] = standing[k]
        for i in range(patterns):
            factor = sign * (p.factors[i].up if loaded >> i & 1 else p.factors[i].down)
            for k in range(3):
                c[k] += factor * p.c[i][k]
        try_lines(search, part, c, lines[0], count)


cdef void solve_element(
    Search* search, Parabolas* p, Py_ssize_t j, const num* start, const num* end
) noexcept nogil:
    """Note the extreme of each piece of an element that lies in the range."""
    cdef Study* s = search.s
    cdef Interval part
    cdef num* line
    cdef num high = lesser(s.beam.joint[j + 1].x, end[0]), origin = s.beam.joint[j].x
    cdef int i, k, sense
    search.element, part.start = j, greater(origin, start[0])
    part.active = s.beam.good & lt(s.beam.tol, high - part.start)
    if s.chained:
        for i in range(s.patterns):
            p.far[i] = p.chain[i * s.beam.count + j]
    elif s.patterns and any_of(part.active):
        group_far_spans(p, s, j)
    while any_of(part.active) and not must_stop(s.f):
        part.end = high
        for i in range(p.cases):
            if s.chained and p.case[i].curve.count == s.beam.count:  # its pieces are the spans
                copy_parabola(p.c[i], &p.case[i].curve, j)
                shift(p.c[i], 2, part.start - s.beam.joint[j].x)
            else:
                read_parabola(p.c[i], &p.case[i].curve, &part)
        part.width = part.end - part.start
        for i in range(s.patterns):
            for k in range(4):
                line = p.far[i].line[k // 2][k % 2]
                shift(line, 1, part.start - origin)
                p.c[i][0] -= line[0]
                p.c[i][1] -= line[1]
        for sense in range(2):
            if not s.whole.senses >> sense & 1:
                continue
            if s.patterns == 1:  # the usual case gets loops of known length
                try_patterns(search, p, &part, 2.0 * sense - 1.0, 1)
            else:
                try_patterns(search, p, &part, 2.0 * sense - 1.0, <int>s.patterns)
        origin, part.start = part.start, part.end
        part.active = part.active & lt(s.beam.tol, high - part.start)


cdef void try_alternatives(
    Search* search, Parabolas* p, Py_ssize_t first, Py_ssize_t count, const num* start,
    const num* end,
) noexcept nogil:
    """The extreme of alternatives is the extreme of their extremes."""
    cdef Study* s = search.s
    cdef num one = 1.0
    cdef Py_ssize_t alternative, j, whole = s.request.parts - 1
    for alternative in range(p.alternatives[whole]):
        p.cases = <int>s.patterns
        for j in range(s.patterns):
            p.factors[j].up = p.factors[j].down = 0.0
        collect_cases(p, s, whole, alternative, &one)
        for j in range(first, first + count):
            solve_element(search, p, j, start, end)
