# needs: beam/nodes, members/series, runtime/arena
#
# A profile as an expression, and its series on a cell.
#
# The straight lines at its leaves are restricted to the cell before they are multiplied. Expanded
# over the whole beam, a steep taper would cancel.

cdef struct Operation:
    Series value
    Term term
    num* line  # of a leaf that varies: its value and gradient at the start of each segment

cdef struct Expression:
    Operation* operation  # the last is the result
    int count  # 0 if the profile is absent
    bint sloped  # whether it can vary within a segment

cdef struct Window:
    # The stretch of a segment on which series are wanted, and what they have to say about it.
    num offset  # from the start of the segment
    num width
    num tol
    num room
    num kink  # the first t at which a choice between two formulas changes
    int segment


cdef void read_profile(Expression* e, const Profile* profile, Arena* arena) noexcept nogil:
    cdef int k
    e.count = profile.terms if profile.terms else profile.values > 0
    e.operation = <Operation*>reserve(arena, e.count * sizeof(Operation))
    e.sloped = False
    if arena.failed:
        e.count = 0
    elif profile.terms:
        for k in range(e.count):
            e.operation[k].term = profile.term[k]
            e.sloped |= profile.term[k].op == codes.RAMPS
    elif e.count:
        e.operation.term = Term(
            codes.STEPS, 0, 0, profile.values, profile.value, profile.steps, profile.at
        )


cdef inline num edge_order(
    Slot at, const Beam* beam, const Nodes* nodes, const num* slot
) noexcept nogil:
    """The key of the node at which something starts or stops."""
    if at == codes.ZERO:
        return -INFINITY
    return <num>INFINITY if at == beam.length else clamped(slot[at], nodes.length, nodes.tol)


cdef void tabulate_leaf(
    Operation* leaf, const Beam* beam, const Nodes* nodes, const num* slot, mask lanes
) noexcept nogil:
    cdef const Term* term = &leaf.term
    cdef num value = slot[term.value[0]], gradient = 0.0, origin = 0.0, width
    cdef mask passed
    cdef Py_ssize_t i, j, behind = 0  # the positions that every lane has passed
    for i in range(nodes.count - 1):
        for j in range(behind, term.steps):
            passed = lanes & ~before(nodes.event[i].key, edge_order(term.at[j], beam, nodes, slot))
            if not any_of(passed):
                break
            behind += j == behind and all_of(passed | ~lanes)
            value = where(passed, slot[term.value[j + (term.op == codes.STEPS)]], value)
            if term.op == codes.RAMPS:
                origin = where(passed, slot[term.at[j]], origin)
                gradient = where(passed, 0.0, gradient)
                if j + 1 < term.steps:
                    width = slot[term.at[j + 1]] - origin
                    passed = passed & lt(nodes.tol, width)
                    gradient = where(passed, (slot[term.value[j + 1]] - value) / width, gradient)
        leaf.line[2 * i] = value + gradient * (nodes.event[i].x - origin)
        leaf.line[2 * i + 1] = gradient


cdef void choose(Series* into, const Series* a, const Series* b, int op, Window* w) noexcept nogil:
    """The lesser, the greater, or whether a is below b: as it is up to their first crossing."""
    cdef num crossing
    cdef mask below
    cdef int k
    set_multiple(into, a, 1.0)
    add_multiple(into, b, -1.0)
    crossing = first_crossing(into, 4.0 * w.tol * inverse_or_zero(w.width))
    w.kink = where(lt(crossing, w.kink), crossing, w.kink)
    below = lt(horner(into.c, into.degree, 0.47 * crossing), 0.0)
    if op == codes.BELOW:
        set_constant(into, where(below, 1.0, 0.0))
        return
    for k in range(into.degree + 1):
        into.c[k] = where(
            below ^ every(op == codes.GREATER),
            a.c[k] if k <= a.degree else <num>0.0, b.c[k] if k <= b.degree else <num>0.0,
        )


cdef const Series* expand(const Expression* e, Window* w, const num* slot) noexcept nogil:
    """The series of a profile that is present. It is good until the next call."""
    cdef Series inverse
    cdef Operation* each = NULL
    cdef Series* value
    cdef const Series* a
    cdef const Series* b
    cdef int k, op
    for k in range(e.count):
        each = e.operation + k
        op, value = each.term.op, &each.value
        a, b = &e.operation[each.term.a].value, &e.operation[each.term.b].value
        if op == codes.STEPS:
            set_constant(
                value, each.line[2 * w.segment] if each.term.steps else slot[each.term.value[0]]
            )
        elif op == codes.RAMPS:
            value.c[0] = each.line[2 * w.segment] + each.line[2 * w.segment + 1] * w.offset
            value.c[1] = each.line[2 * w.segment + 1] * w.width
            value.degree = 1
        elif op == codes.MULTIPLY:
            multiply(value, a, b)
        elif op == codes.ADD or op == codes.SUBTRACT:
            set_multiple(value, a, 1.0)
            add_multiple(value, b, 1.0 if op == codes.ADD else -1.0)
        elif op == codes.DIVIDE:
            invert(&inverse, b, &w.room)
            multiply(value, a, &inverse)
        elif op == codes.SQUARE_ROOT:
            take_root(value, a, &w.room)
        else:
            choose(value, a, b, op, w)
    return &each.value


cdef inline Window window_on(const Nodes* nodes, int segment, num x, num width) noexcept nogil:
    return Window(x - nodes.event[segment].x, width, nodes.tol, 8.0, 1.0, segment)


cdef inline Window whole_segment(const Nodes* nodes, int segment) noexcept nogil:
    cdef num x = nodes.event[segment].x
    return window_on(nodes, segment, x, nodes.event[segment + 1].x - x)


cdef inline num drift_of(const Series* p, const Window* w) noexcept nogil:
    """How far the rounding of positions may move its values."""
    if p.degree < 1:
        return 0.0
    return primal(w.tol * inverse_or_zero(w.width) * size_of(p.c + 1, p.degree - 1)) * p.degree


cdef num noise_of(const Expression* e, const Nodes* nodes, const num* slot) noexcept nogil:
    """How far below zero rounding may take it. Its terms may cancel, so the whole beam counts."""
    cdef const Series* p
    cdef Window w
    cdef num peak = 0.0
    cdef int i
    for i in range(nodes.count - 1):
        w = whole_segment(nodes, i)
        p = expand(e, &w, slot)
        peak = where(lt(0.0, w.width), greater(peak, size_of(p.c, p.degree)), peak)
    return primal(4e-15 * peak)
