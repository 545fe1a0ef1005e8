# needs: elements, envelopes/bernstein, envelopes/joints, simd/rounding
#
# The effect at any station of a unit load at any position, set up in time linear in the beam.
#
# Left of the load the beam takes a mixture of the two unloaded solutions that suit the supports on
# the left, and likewise on the right. So with the station x and the load at p in one element,
#
#     effect = gain[0](x) shape[0](p) + gain[1](x) shape[1](p),
#
# with one set of four polynomials for a load on the left and another for a load on the right. A
# 2 by 2 matrix at each joint continues the two shapes into the next element outward.

cdef enum:
    LEFT = 0
    RIGHT = 1

cdef struct Flank:
    # What concerns loads on one side of a station in an element.
    num state[2][4]  # at the element's start; the shapes are their deflections
    num reply[2][4]  # likewise; the gains are their diagrams
    num onward[2][2]
    num shape[2][TERMS]
    num gain[2][TERMS]
    num size[3][2]  # bounds on the shapes and on their first two derivatives
    num beyond[3]  # a quadratic form that bounds a mixture's square in all further elements
    num area[2]  # of the first shape in all further elements
    bint held  # the second shape does not go on
    bint summed  # whether `area` is known

cdef struct Element:
    num x
    num width
    num unit  # about the largest effect of a unit load on a station here
    Flank side[2]

cdef struct Influence:
    num length
    num tol
    mask good  # the lanes that are worth any work
    Element* element
    Joint* joint
    Py_ssize_t count
    Py_ssize_t room
    int degree  # of the shapes
    int gain_degree
    bint shaped  # whether there are shapes, or only gains

cdef struct InfluenceLine:
    # The left shapes of one element up to `offset`, and the right shapes of the same one from
    # there. For a support they are those of the two elements beside it, which may be off the beam.
    num mix[2][2]
    num offset
    num unit
    mask passed  # whether a load on the station counts as left of it
    Py_ssize_t element[2]


cdef inline int outward(int side) noexcept nogil:
    return 2 * side - 1


cdef inline bint is_element(const Influence* beam, Py_ssize_t j) noexcept nogil:
    return 0 <= j < beam.count


cdef inline num dot(const num* p, const num* q) noexcept nogil:
    return p[0] * q[0] + p[1] * q[1]


cdef inline void go_onward(num* mix, const Flank* side) noexcept nogil:
    """The same mixture of shapes, in the next element outward."""
    cdef num first = mix[0] * side.onward[0][0] + mix[1] * side.onward[1][0]
    mix[1] = mix[0] * side.onward[0][1] + mix[1] * side.onward[1][1]
    mix[0] = first


cdef inline void mix_polynomials(
    num* c, const num* first, const num* second, const num* mix, int degree
) noexcept nogil:
    cdef int k
    for k in range(degree + 1):
        c[k] = mix[0] * first[k] + mix[1] * second[k]


cdef num largest_beyond(const Flank* side, const num* mix) noexcept nogil:
    """No less than a mixture's magnitude in all the elements further out."""
    cdef num size = greater(size_of(mix, 1), 1e-300), scale = inverse_of(size)
    cdef num p = mix[0] * scale, q = mix[1] * scale
    cdef num squares = p * p * side.beyond[0] + q * q * side.beyond[2]
    return primal(size * square_root((1.0 + 1e-14) * squares + 2.0 * p * q * side.beyond[1]))


cdef inline bint has_died_out(
    const Influence* beam, const Flank* side, const num* mix, num unit
) noexcept nogil:
    return not any_of(beam.good & lt(1e-15 * unit, largest_beyond(side, mix)))


cdef void sweep_side(Influence* beam, const Plan* plan, const num* unit, int which) noexcept nogil:
    cdef num column[2][COLUMN]
    cdef num inverse[4]
    cdef Flank* side
    cdef double direction = -outward(which)
    cdef Py_ssize_t step, j
    cdef int i, k
    for k in range(4):
        inverse[k] = 1.0 / unit[k] if k else unit[0]
        column[0][k], column[1][k] = <double>(k == 0), <double>(k == 1)
    for step in range(beam.count):
        j = beam.count - 1 - step if which == RIGHT else step
        side = beam.element[j].side + which
        side.held = cross_joint(column[0], column[1], beam.joint + j + which, unit, direction)
        side.summed = False
        for i in range(2):
            side.onward[i][0], side.onward[i][1] = column[i][4], column[i][5]
            for k in range(4):
                column[i][k] = side.state[i][k] = column[i][k] * unit[k]
            carry_state(column[i], plan, j, direction)
            for k in range(4):
                if which == RIGHT:
                    side.state[i][k] = column[i][k]
                column[i][k] *= inverse[k]


cdef void find_replies(Element* element, const num* compliance) noexcept nogil:
    """The solutions that differ by a unit force where the load stands."""
    cdef Flank* left = element.side
    cdef Flank* right = element.side + 1
    cdef num work[2][2]
    cdef num scale
    cdef int i, k
    for i in range(2):
        for k in range(2):
            work[i][k] = reciprocal_work(left.state[i], right.state[k]) * compliance[0]
    scale = compliance[0] / (work[0][1] * work[1][0] - work[0][0] * work[1][1])
    for k in range(4):
        left.reply[0][k] = scale * (right.state[0][k] * work[1][1] - right.state[1][k] * work[1][0])
        left.reply[1][k] = scale * (right.state[1][k] * work[0][0] - right.state[0][k] * work[0][1])
        right.reply[0][k] = scale * (left.state[0][k] * work[1][1] - left.state[1][k] * work[0][1])
        right.reply[1][k] = scale * (left.state[1][k] * work[0][0] - left.state[0][k] * work[1][0])


cdef void draw_shapes(Influence* beam, Plan* plan, Frame* f, int which) noexcept nogil:
    cdef num form[3]
    cdef num row[2]
    cdef Element* element
    cdef Flank* side
    cdef Py_ssize_t step, j
    cdef int i, order
    form[0] = form[1] = form[2] = 0.0
    for step in range(beam.count):
        j = beam.count - 1 - step if which == RIGHT else step
        element = beam.element + j
        side = element.side + which
        for i in range(2):
            beam.degree = unloaded_diagram(
                side.shape[i], plan, f, j, side.state[i], codes.DEFLECTION, -1
            )
            for order in range(3):
                side.size[order][i] = largest_on(side.shape[i], beam.degree, &element.width, order)
            row[0] = side.onward[i][0] * form[0] + side.onward[i][1] * form[1]
            row[1] = side.onward[i][0] * form[1] + side.onward[i][1] * form[2]
            side.beyond[2 * i] = magnitude(row[0] * side.onward[i][0] + row[1] * side.onward[i][1])
        side.beyond[1] = row[0] * side.onward[0][0] + row[1] * side.onward[0][1]
        form[0] = side.beyond[0] + 2.0 * side.size[0][0] * side.size[0][0]
        form[1] = side.beyond[1]
        form[2] = side.beyond[2] + 2.0 * side.size[0][1] * side.size[0][1]


cdef void draw_gains(
    Influence* beam, Plan* plan, Frame* f, int quantity, int factor
) noexcept nogil:
    cdef Element* element
    cdef Flank* side
    cdef num total, size
    cdef Py_ssize_t j
    cdef int which, i
    for j in range(beam.count):
        element = beam.element + j
        element.unit = 0.0
        for which in range(2):
            side = element.side + which
            total = 0.0
            for i in range(2):
                beam.gain_degree = unloaded_diagram(
                    side.gain[i], plan, f, j, side.reply[i], quantity, factor
                )
                if beam.shaped:
                    size = greater(side.size[0][i], 0.5 * square_root(side.beyond[2 * i]))
                    total += size * largest_on(side.gain[i], beam.gain_degree, &element.width, 0)
            element.unit = greater(element.unit, primal(total)) + 0.0 * primal(total)


cdef bint size_up(Influence* beam, Frame* f, Py_ssize_t count, Slot length) noexcept nogil:
    """Returns whether there was memory for this many elements."""
    if count > beam.room:
        beam.room = max(count, 2 * beam.room)
        beam.element = <Element*>reserve(&f.arena, beam.room * sizeof(Element))
        beam.joint = <Joint*>reserve(&f.arena, (beam.room + 1) * sizeof(Joint))
    beam.count, beam.good, beam.length = count, f.ok, f.slot[length]
    beam.tol = COINCIDENT * primal(beam.length)
    return not f.arena.failed


cdef bint find_influence(Influence* beam, Plan* plan, Frame* f, bint shaped) noexcept nogil:
    """All but the gains, for a plan with no loads. Returns whether there was memory for it."""
    cdef num unit[4]
    cdef num compliance
    cdef Py_ssize_t j, count = divide_into_elements(plan, f)
    cdef int which
    if not size_up(beam, f, count, plan.beam.length):
        return False
    beam.shaped = shaped
    for j in range(count + 1):
        read_joint(beam.joint + j, plan, j)
    for j in range(count):
        beam.element[j].x = beam.joint[j].x
        beam.element[j].width = beam.joint[j + 1].x - beam.joint[j].x
        note_parting(f, beam.element[j].width, beam.length)
    unit[0] = 1.0
    unit[1] = <double>count / primal(beam.length)
    unit[2] = unit[1] * unit[1] / primal(typical_flexibility(plan))
    unit[3] = unit[2] * unit[1]
    compliance = 1.0 / unit[3]
    for which in range(2):
        sweep_side(beam, plan, unit, which)
        if shaped:
            draw_shapes(beam, plan, f, which)
    for j in range(count):
        find_replies(beam.element + j, &compliance)
    return True


cdef void take_as_one_element(Influence* beam, Frame* f, Slot length) noexcept nogil:
    """Enough for loads that all stand still: an element with nothing but its ends."""
    if size_up(beam, f, 1, length):
        beam.joint[0].x, beam.joint[1].x = 0.0, beam.length


cdef Py_ssize_t element_at(const Influence* beam, int n, double probe) noexcept nogil:
    """The last that starts at or before the probe, in lane `n`."""
    cdef Py_ssize_t low = 0, high = beam.count - 1, middle
    while low < high:
        middle = (low + high + 1) // 2
        if lane(beam.element[middle].x, n) <= probe:
            low = middle
        else:
            high = middle - 1
    return low


cdef void line_at(
    InfluenceLine* line, const Influence* beam, Py_ssize_t j, const num* x
) noexcept nogil:
    """For a station in an element. The caller says on which side a load on it counts."""
    cdef const Element* element = beam.element + j
    cdef num offset = x[0] - element.x
    cdef int which, i
    offset = moved(~lt(beam.tol, offset), offset, 0.0)
    line.offset = moved(le(element.width - offset, beam.tol), offset, element.width)
    line.unit = element.unit
    for which in range(2):
        line.element[which] = j
        for i in range(2):
            line.mix[which][i] = horner(element.side[which].gain[i], beam.gain_degree, line.offset)


cdef void line_of_joint(
    InfluenceLine* line, const Influence* beam, const Plan* plan, Py_ssize_t joint, bint moment
) noexcept nogil:
    """For the reaction at a joint: the step in the force or the moment across it."""
    cdef num found[2][2][2]  # by the element, the side of the load, and the shape
    cdef num state[4]
    cdef const Flank* side
    cdef double sign = -1.0 if moment else 1.0
    cdef Py_ssize_t j
    cdef int place, which, i, k
    line.offset, line.passed, line.unit = 0.0, every(False), 0.0
    for place in range(2):
        j = line.element[place] = joint - 1 + place
        for which in range(2):
            found[place][which][0] = found[place][which][1] = 0.0
            for i in range(2 * is_element(beam, j)):
                side = beam.element[j].side + which
                for k in range(4):
                    state[k] = side.reply[i][k]
                if place == LEFT:
                    carry_state(state, plan, j, 1.0)
                found[place][which][i] = sign * outward(place) * state[3 - moment]
                line.unit = greater(line.unit, magnitude(primal(state[3 - moment])))
    for which in range(2):
        if is_element(beam, line.element[1 - which]):
            go_onward(found[1 - which][which], beam.element[line.element[1 - which]].side + which)
        for i in range(2):
            line.mix[which][i] = found[LEFT][which][i] + found[RIGHT][which][i]


cdef inline bint at_station(const InfluenceLine* line) noexcept nogil:
    return line.element[LEFT] == line.element[RIGHT]


cdef void draw_part(
    num* c, num* width, const Influence* beam, const InfluenceLine* line, int which, Py_ssize_t j,
    const num* mix,
) noexcept nogil:
    """A line's polynomial on its part of an element, in powers of the distance into that part."""
    cdef const Flank* side = beam.element[j].side + which
    mix_polynomials(c, side.shape[0], side.shape[1], mix, beam.degree)
    width[0] = beam.element[j].width
    if j != line.element[1 - which]:
        return
    if which == LEFT:
        width[0] = line.offset
    else:
        width[0] -= line.offset
        shift(c, beam.degree, line.offset)
