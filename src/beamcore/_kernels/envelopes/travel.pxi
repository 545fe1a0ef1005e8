# needs: diagrams/extremes, solver
#
# A train of loads crossing an influence line, with no stepping.
#
# Between two moments at which some axle crosses a breakpoint of the line, the effect is one
# polynomial in the train's position. Each crossing changes that polynomial by a known jump.

cdef struct Travel:
    LoadedBeam line
    Py_ssize_t both_ways
    Py_ssize_t with_positions
    Py_ssize_t sign
    Py_ssize_t axles
    Py_ssize_t weights
    const Slot* weight
    Py_ssize_t gaps
    const Slot* gap

cdef struct Train:
    num tol
    num* offset  # behind the first load, then infinity
    num* weight
    Py_ssize_t count
    Py_ssize_t trailing  # which entry is the edge of a uniform load, or -1
    bint trailing_ahead  # that load lies ahead of its edge

cdef struct Line:
    # Row i holds what applies after i breakpoints: its origin, the influence, and its integral.
    num* row
    num* edge  # the breakpoints, then infinity
    num* jump  # of the influence's four coefficients at each breakpoint
    Py_ssize_t count
    num scale
    num length
    num size[5]  # the most that a crossing adds to each coefficient, per unit of force

cdef struct TrainEffect:
    num c[5]  # about the train's present position
    num churn  # the force that has crossed breakpoints since it was last rebuilt
    num travelled

cdef struct Merge:
    # The sums few[i] + many[j] in increasing order, with one place in `many` for each of `few`.
    const num* few
    const num* many
    Py_ssize_t few_count
    Py_ssize_t many_count
    num* place
    num* due

cdef enum:
    ROW_NUMS = 11  # origin, five coefficients, then the integral's five


cdef void read_train(Train* train, const Travel* t, const num* slot, bint backward) noexcept nogil:
    cdef Py_ssize_t j, axles = t.axles, last = train.count - 1, place
    cdef const Slot* weight = t.weight
    cdef const Slot* gap = t.gap
    cdef num behind = 0.0, error = 0.0, step, total
    for j in range(train.count):
        place = last - j if backward else j
        if j:
            step = slot[gap[place if backward else place - 1]] - error  # Kahan's summation
            total = behind + step
            error = (total - behind) - step
            behind = total
        train.offset[j] = behind
        train.weight[j] = slot[weight[place]]
    train.offset[train.count] = INFINITY
    train.trailing = -1 if train.count == axles else 0 if backward else last
    train.trailing_ahead = backward


cdef void read_line(Line* line, const Curve* curve, const Plan* plan, num tol) noexcept nogil:
    """The ends and a shear line's jump move a hair outward, so that an axle standing exactly on
    one has a stretch of travel of its own."""
    cdef Py_ssize_t i, n = curve.count
    cdef const Piece* piece
    cdef num* row = line.row
    cdef num area = 0.0, nudge = 3.0 * tol, edge, cut = 0.0
    cdef const Event* node
    cdef mask passed = every(False), here
    cdef int k
    line.length = curve.length
    line.scale = rough_peak(curve, 3)
    for k in range(ROW_NUMS):
        row[k] = 0.0
    for i in range(n + 1):
        piece = curve.piece + i
        row += ROW_NUMS
        row[0] = piece.x
        for k in range(5):
            row[1 + k] = where(lt(0.0, piece.width), piece.c[k], 0.0) if k < 4 else <num>0.0
        if i < n:
            row[1] = piece.c[0]
        integrate(row + 6, row + 1, 3, area, 1.0)
        area = horner(row + 6, 4, piece.width)
        line.edge[i] = piece.x
    if plan.cut != NULL and plan.cut.quantity == codes.SHEAR:
        for i in range(1, n):
            node = plan.nodes.event + i
            cut = where(
                eq(node.tag, <double>CUT_NODE),
                node.x + where(lt(node.x, node.key), nudge, -nudge), cut,
            )
        for i in range(1, n):
            here = eq(plan.nodes.event[i].tag, <double>CUT_NODE)
            passed = passed | here
            edge = where(passed, greater(line.edge[i], cut), lesser(line.edge[i], cut))
            line.edge[i] = where(here, cut, edge)
    line.edge[0] = -nudge
    line.edge[n] = curve.length + nudge
    line.edge[n + 1] = INFINITY
    tabulate_jumps(line)


cdef void tabulate_jumps(Line* line) noexcept nogil:
    cdef num c[4]
    cdef const num* row
    cdef Py_ssize_t i
    cdef int side, k
    for k in range(5):
        line.size[k] = 0.0
    for i in range(line.count):
        for side in range(2):
            row = line.row + (i + side) * ROW_NUMS
            for k in range(4):
                c[k] = row[1 + k]
            shift(c, 3, line.edge[i] - row[0])
            for k in range(4):
                line.jump[4 * i + k] = c[k] - line.jump[4 * i + k] if side else c[k]
                line.size[k] = greater(line.size[k], magnitude(c[k]))
    line.size[4] = line.size[3] / line.length  # a uniform load adds one degree


cdef void begin_merge(Merge* merge, const Line* line, const Train* train) noexcept nogil:
    cdef Py_ssize_t i
    if train.count <= line.count:
        merge.few, merge.few_count = train.offset, train.count
        merge.many, merge.many_count = line.edge, line.count
    else:
        merge.few, merge.few_count = line.edge, line.count
        merge.many, merge.many_count = train.offset, train.count
    for i in range(merge.few_count):
        merge.place[i] = 0.0
        merge.due[i] = merge.few[i] + merge.many[0]


cdef inline num next_crossing(Merge* merge, num* few, num* many) noexcept nogil:
    """Take the earliest sum that is left; `few` and `many` receive its two indices."""
    cdef num due = INFINITY, index = 0.0, place = 0.0, base = 0.0, following
    cdef mask first
    cdef Py_ssize_t i
    for i in range(merge.few_count):
        first = lt(merge.due[i], due)
        due = where(first, merge.due[i], due)
        index = where(first, <double>i, index)
        place = where(first, merge.place[i], place)
        base = where(first, merge.few[i], base)
    few[0] = index
    many[0] = place
    gather(&following, merge.many, 1, 1, place + 1.0, 1, merge.many_count)
    for i in range(merge.few_count):
        first = eq(index, <double>i)
        merge.place[i] = where(first, place + 1.0, merge.place[i])
        merge.due[i] = where(first, base + following, merge.due[i])
    return due


cdef inline void load_polynomial(
    num* c, const Line* line, const Train* train, num row, mask uniform, num x
) noexcept nogil:
    """The effect of a unit load at x by the given row, about x."""
    cdef num found[6]
    cdef num integral[5]
    cdef int k
    gather(found, line.row, 5, ROW_NUMS, row, 0, line.count)
    for k in range(4):
        c[k] = found[1 + k]
    c[4] = 0.0
    if train.trailing < 0 or not any_of(uniform):
        shift(c, 3, x - found[0])
        return
    gather(integral, line.row + 6, 5, ROW_NUMS, row, 0, line.count)
    if train.trailing_ahead:
        for k in range(5):
            integral[k] = -integral[k]
        integral[0] += line.row[line.count * ROW_NUMS + 6]
    for k in range(5):
        c[k] = where(uniform, integral[k], c[k])
    shift(c, 4, x - found[0])


cdef void rebuild(
    TrainEffect* effect, const Line* line, const Train* train, const num* passed, num position
) noexcept nogil:
    """Sum afresh over the loads that are on the beam in any lane."""
    cdef num c[5]
    cdef Py_ssize_t j
    cdef int k
    effect.travelled = effect.churn = 0.0
    for k in range(5):
        effect.c[k] = 0.0
    for j in range(train.count):
        if j == train.trailing or any_of(lt(0.0, passed[j]) & lt(passed[j], <double>line.count)):
            load_polynomial(
                c, line, train, passed[j], every(j == train.trailing), position - train.offset[j]
            )
            for k in range(5):
                effect.c[k] += train.weight[j] * c[k]


cdef inline void cross(
    TrainEffect* effect, const Line* line, const Train* train, num load, num edge, num position
) noexcept nogil:
    cdef num jump[5]
    cdef num old[5]
    cdef num new[5]
    cdef num weight
    cdef mask uniform = eq(load, <double>train.trailing)
    cdef int k
    gather(&weight, train.weight, 1, 1, load, 0, train.count - 1)
    gather(jump, line.jump, 4, 4, edge, 0, line.count - 1)
    jump[4] = 0.0
    if train.trailing >= 0 and any_of(uniform):
        position -= train.offset[train.trailing]
        load_polynomial(old, line, train, edge, uniform, position)
        load_polynomial(new, line, train, edge + 1.0, uniform, position)
        for k in range(5):
            jump[k] = where(uniform, new[k] - old[k], jump[k])
    for k in range(5):
        effect.c[k] += weight * jump[k]
    effect.churn += magnitude(weight) * where(uniform, line.length, 1.0)


cdef inline void search_stretch(
    Best* bounds, const TrainEffect* effect, int degree, mask live, num position, num width,
    num margin,
    bint with_positions,
) noexcept nogil:
    """Update the best minimum and maximum. Their x is the train's position, kept `margin` inside
    the stretch of travel that gave it."""
    cdef Roots turns
    cdef num c[5]
    cdef num t, value
    cdef int k
    stretch(c, effect.c, degree, width)
    turning_points(&turns, c, degree, live, 0)
    for k in range(turns.count + 2):
        t = <num>0.0 if k == 0 else <num>1.0 if k > turns.count else turns.at[k - 1]
        value = horner(c, degree, t)
        if with_positions:
            t = position + lesser(greater(t * width, margin), width - margin)
            consider(bounds, live, -value, t)
            consider(bounds + 1, live, value, t)
        else:
            bounds[0].score = where(live, greater(-value, bounds[0].score), bounds[0].score)
            bounds[1].score = where(live, greater(value, bounds[1].score), bounds[1].score)
    bounds.overflow = where(live, bounds.overflow + 0.0 * value, bounds.overflow)


cdef void travel(
    Frame* f, Best* bounds, const Line* line, const Train* train, Merge* merge, num* passed,
    bint with_positions,
) noexcept nogil:
    cdef TrainEffect effect
    cdef num position, due, load = 0.0, edge = 0.0, width, total = 0.0, one = 1.0, margin, rounding
    cdef mask live
    cdef Py_ssize_t event, j
    cdef bint by_load = train.count <= line.count
    for j in range(train.count):
        passed[j] = 0.0
        total = greater(
            total, magnitude(train.weight[j]) * (line.length if j == train.trailing else one)
        )
    begin_merge(merge, line, train)
    position = line.edge[0] - 1e-9 * line.length
    rebuild(&effect, line, train, passed, position)
    for event in range(train.count * line.count + 1):
        if cancelled(f.job):
            return
        if event == train.count * line.count:
            due = position + 1e-9 * line.length
        elif by_load:
            due = next_crossing(merge, &load, &edge)
        else:
            due = next_crossing(merge, &edge, &load)
        width = due - position
        live = f.ok & lt(train.tol, width)
        effect.travelled += width
        if any_of(live):
            # Rounding in the running polynomial grows with what has passed through it.
            rounding = effect.churn * horner(line.size, 4, effect.travelled)
            if any_of(live & lt(4e3 * total * line.scale, rounding)):
                rebuild(&effect, line, train, passed, position)
                effect.travelled = width
            margin = lesser(1e-12 * line.length + train.tol, 0.5 * width)
            if train.trailing < 0:
                search_stretch(bounds, &effect, 3, live, position, width, margin, with_positions)
            else:
                search_stretch(bounds, &effect, 4, live, position, width, margin, with_positions)
        if event < train.count * line.count:
            shift(effect.c, 4, width)
            position = due
            scatter_add(passed, &one, 1, 1, load, 0, train.count - 1)
            cross(&effect, line, train, load, edge, position)


cdef void run_travel(Frame* f, Plan* plan) noexcept nogil:
    """Gives the least and greatest effect and, if asked, where the first axle stands for each and
    whether the train then runs leftward."""
    cdef const Travel* code = <const Travel*>f.job.request
    cdef bint both_ways = code.both_ways, with_positions = code.with_positions
    cdef Curve curve
    cdef Train train
    cdef Line line
    cdef Merge merge
    cdef Best bounds[2]
    cdef num forward[2]
    cdef mask backward
    cdef num* passed
    cdef int k
    curve.room = 0
    train.count = code.weights
    train.offset = reserve_nums(&f.arena, train.count + 1)
    train.weight = reserve_nums(&f.arena, train.count)
    passed = reserve_nums(&f.arena, train.count)
    line.count = plan.pieces + 1
    line.row = reserve_nums(&f.arena, (line.count + 1) * ROW_NUMS)
    line.edge = reserve_nums(&f.arena, line.count + 1)
    line.jump = reserve_nums(&f.arena, 4 * line.count)
    merge.place = reserve_nums(&f.arena, min(train.count, line.count))
    merge.due = reserve_nums(&f.arena, min(train.count, line.count))
    while next_pack(f):
        solve(plan, f)
        if not draw_diagram(&curve, plan, f, codes.DEFLECTION, -1):
            return
        close_curve(&curve, plan, codes.DEFLECTION)
        read_train(&train, code, f.slot, False)
        train.tol = curve.tol + COINCIDENT * train.offset[train.count - 1]
        read_line(&line, &curve, plan, train.tol)
        for k in range(2):
            bounds[k] = no_best(0.0)
        travel(f, bounds, &line, &train, &merge, passed, with_positions)
        for k in range(2):
            forward[k] = bounds[k].score
        if both_ways:
            read_train(&train, code, f.slot, True)
            travel(f, bounds, &line, &train, &merge, passed, with_positions)
        for k in range(2):
            emit(f, k, 0, (bounds[k].score if k else -bounds[k].score) + bounds.overflow)
            if with_positions:
                backward = lt(forward[k], bounds[k].score)
                emit(f, 2 + k, 0, bounds[k].x - where(backward, train.offset[train.count - 1], 0.0))
                emit(f, 4 + k, 0, where(backward, 1.0, 0.0))
