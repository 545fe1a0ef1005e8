# needs: envelopes/influence
#
# The part of an influence line that a vehicle must cross, laid out piece by piece.

cdef enum:
    # A row is the origin of a piece's polynomial, the line's area up to there, and the polynomial.
    TRACK_ROW = TERMS + 2

cdef struct Track:
    # Row i applies after i edges. The line is divided by its unit, and is zero outside.
    num size[TERMS + 1]  # the most that a crossing adds to each coefficient, per unit of force
    num limit[2]  # the loads must stay between these, where the line goes on beyond them
    num further  # the most that the line reaches where a vehicle is not wholly between the limits
    num* row
    num* edge  # then infinity
    num* nudge  # how far each edge has been moved
    num* jump  # in the polynomial at each edge
    num* store
    Py_ssize_t edges
    Py_ssize_t room
    int degree
    bint whole


cdef bint resize_track(Track* track, Py_ssize_t elements, Arena* arena) noexcept nogil:
    if elements + 3 > track.room:
        track.room = max(elements + 3, 2 * track.room)
        track.store = reserve_nums(arena, track.room * TRACK_ROW)
        track.edge = reserve_nums(arena, track.room)
        track.nudge = reserve_nums(arena, track.room)
        track.jump = reserve_nums(arena, track.room * TERMS)
    return not arena.failed


cdef Py_ssize_t lay_side(
    Track* track, const Influence* beam, const InfluenceLine* line, int which, Py_ssize_t radius,
    const num* length,
) noexcept nogil:
    """Lay `radius` elements beyond the line's own, and this length more. Returns the last."""
    cdef Py_ssize_t j = line.element[which], step = outward(which), laid = 0
    cdef const Flank* side
    cdef num* row
    cdef num mix[2]
    cdef num scale = 1.0 / greater(line.unit, 1e-300), inner = 0.0, further = 0.0, rest
    track.limit[which] = step * INFINITY
    if not is_element(beam, j):
        return j - step
    mix[0], mix[1] = scale * line.mix[which][0], scale * line.mix[which][1]
    while True:
        side = beam.element[j].side + which
        row = track.store + (j + 1 + which * at_station(line)) * TRACK_ROW
        draw_part(row + 2, row + 1, beam, line, which, j, mix)
        row[0] = beam.element[j].x + line.offset if which and not laid else beam.element[j].x
        if not is_element(beam, j + step):
            return j
        if laid >= radius:
            rest = largest_beyond(side, mix)
            if not any_of(beam.good & lt(1e-15, rest)):
                return j
            if laid == radius:
                inner, further = beam.joint[j + which].x, rest
            elif not any_of(beam.good & lt(magnitude(beam.joint[j + which].x - inner), length[0])):
                track.limit[which] = beam.joint[j + which].x
                track.further, track.whole = greater(track.further, further), False
                return j
        go_onward(mix, side)
        j += step
        laid += 1


cdef inline void take_differences(
    Track* track, const num* tol, Py_ssize_t cut, mask passed, int degree
) noexcept nogil:
    """Where the line jumps, the edge moves a hair, so that a load that stands exactly on an end or
    on the station has a stretch of travel of its own. Rows come with widths in place of areas."""
    cdef num c[TERMS + 1]
    cdef num* row = track.row
    cdef num* jump
    cdef num area = 0.0, width, hair = 3.0 * tol[0], station
    cdef Py_ssize_t i, last = track.edges - 1
    cdef int k
    for i in range(track.edges):
        width = row[1]
        row[1] = area
        integrate(c, row + 2, degree, area, 1.0)
        area = horner(c, degree + 1, width)
        track.edge[i], track.nudge[i] = row[TRACK_ROW], 0.0
        if i == 0 or i == last or i == cut:
            track.nudge[i] = where(
                lt(1e-13, magnitude(row[TRACK_ROW + 2] - horner(row + 2, degree, width))),
                where(passed if i == cut else every(i == last), hair, -hair), 0.0,
            )
        row += TRACK_ROW
    row[1] = area
    station = track.edge[cut] + track.nudge[cut]
    for k in range(degree + 1):
        track.size[k] = 0.0
    for i in range(track.edges):
        width = track.edge[i] + track.nudge[i]
        width = lesser(station, width) if i < cut else greater(station, width)
        track.nudge[i], track.edge[i] = primal(width - track.edge[i]), moved(
            every(True), track.edge[i], width
        )
        row, jump = track.row + i * TRACK_ROW, track.jump + i * (degree + 1)
        for k in range(degree + 1):
            c[k], jump[k] = row[2 + k], row[TRACK_ROW + 2 + k]
        shift(c, degree, track.edge[i] - row[0])
        shift(jump, degree, track.edge[i] - row[TRACK_ROW])
        for k in range(degree + 1):
            jump[k] -= c[k]
            track.size[k] = greater(track.size[k], magnitude(c[k]))
    track.edge[track.edges] = INFINITY


cdef void lay_track(
    Track* track, const Influence* beam, const InfluenceLine* line, Py_ssize_t radius,
    const num* length, const num* tol,
) noexcept nogil:
    """For a vehicle of this length, whose positions within `tol` are one."""
    cdef Py_ssize_t first, last, cut
    cdef num* row
    cdef int which, k
    track.further, track.whole, track.degree = 0.0, True, beam.degree
    first = lay_side(track, beam, line, LEFT, radius, length)
    last = lay_side(track, beam, line, RIGHT, radius, length)
    track.edges = last - first + 2 + at_station(line)
    track.row = track.store + first * TRACK_ROW
    for which in range(2):
        row = track.row + which * track.edges * TRACK_ROW
        row[0] = beam.joint[last + 1 if which else first].x
        for k in range(1, beam.degree + 3):
            row[k] = 0.0
    cut = line.element[LEFT] - first + 1
    if beam.degree == 3:
        take_differences(track, tol, cut, line.passed | every(cut == track.edges - 1), 3)
    else:
        take_differences(track, tol, cut, line.passed | every(cut == track.edges - 1), beam.degree)
    track.size[beam.degree + 1] = track.size[beam.degree] * (<double>beam.count / beam.length)
