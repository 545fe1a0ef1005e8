# needs: envelopes/influence
#
# The areas under an influence line, which give a lane load's bounds, and the line's own extremes.


cdef void tally_beyond(
    Tally* tally, const Influence* beam, int which, Py_ssize_t j, num* mix, const num* unit,
    bint peaks,
) noexcept nogil:
    """Add what a mixture of element j's shapes gives further out. Overwrites the mixture."""
    cdef const Flank* side = beam.element[j].side + which
    cdef num c[TERMS]
    cdef mask flipped
    cdef int sense
    while is_element(beam, j + outward(which)):
        if side.summed and not peaks:
            flipped = lt(mix[0], 0.0)
            for sense in range(2):
                tally.area[sense] += magnitude(mix[0]) * where(
                    flipped, side.area[1 - sense], side.area[sense]
                )
            return
        if has_died_out(beam, side, mix, unit[0]):
            return
        go_onward(mix, side)
        j += outward(which)
        side = beam.element[j].side + which
        mix_polynomials(c, side.shape[0], side.shape[1], mix, beam.degree)
        add_to_tally(tally, c, beam.degree, &beam.element[j].width, peaks)


cdef void add_to_tally(
    Tally* tally, num* c, int degree, const num* width, bint peaks
) noexcept nogil:
    stretch(c, c, degree, width[0])
    if peaks:
        add_peaks(tally, c, degree)
    else:
        add_areas(tally, c, degree, width)


cdef inline void clear_tally(Tally* tally) noexcept nogil:
    tally.area[DOWN] = tally.area[UP] = tally.peak[DOWN] = tally.peak[UP] = 0.0


cdef void sum_areas_beyond_supports(Influence* beam) noexcept nogil:
    """Past a rigid support every line has one shape, so its areas are found once."""
    cdef Tally tally
    cdef Flank* side
    cdef num mix[2]
    cdef num unit = 1e-3
    cdef Py_ssize_t step, j
    cdef int which
    for which in range(2):
        for step in range(beam.count):
            j = beam.count - 1 - step if which == RIGHT else step
            side = beam.element[j].side + which
            if side.held:
                clear_tally(&tally)
                mix[0], mix[1] = 1.0, 0.0
                tally_beyond(&tally, beam, which, j, mix, &unit, False)
                side.area[DOWN], side.area[UP], side.summed = tally.area[DOWN], tally.area[UP], True


cdef void tally_side(
    Tally* tally, const Influence* beam, const InfluenceLine* line, int which, bint peaks
) noexcept nogil:
    """Add the areas, or else the extremes, of one side of a line."""
    cdef num c[TERMS]
    cdef num mix[2]
    cdef num width
    cdef Py_ssize_t j = line.element[which]
    if is_element(beam, j):
        mix[0], mix[1] = line.mix[which][0], line.mix[which][1]
        draw_part(c, &width, beam, line, which, j, mix)
        add_to_tally(tally, c, beam.degree, &width, peaks)
        tally_beyond(tally, beam, which, j, mix, &line.unit, peaks)


cdef void bound_influence(
    Tally* most, const Influence* beam, Py_ssize_t j, const num* start, const num* width,
    bint peaks, int sides,
) noexcept nogil:
    """Bounds on the areas, or else the extremes, of the line of any station on part of an element.
    Each line is a mean of those that the gains' Bernstein coefficients give. `sides` has a bit
    for each side on which loads within that part are counted."""
    cdef const Element* element = beam.element + j
    cdef InfluenceLine line
    cdef Tally tally
    cdef num b[2][2][TERMS]
    cdef num offset = start[0] - element.x
    cdef int which, i, k
    clear_tally(most)
    line.element[LEFT] = line.element[RIGHT] = j
    line.unit = element.unit
    for which in range(2):
        for i in range(2):
            restrict_to(b[which][i], element.side[which].gain[i], beam.gain_degree, &offset, width)
            to_bernstein(b[which][i], beam.gain_degree)
    for k in range(beam.gain_degree + 1):
        clear_tally(&tally)
        for which in range(2):
            line.offset = offset + width[0] if (sides >> which & 1) != which else offset
            line.mix[which][0], line.mix[which][1] = b[which][0][k], b[which][1][k]
            tally_side(&tally, beam, &line, which, peaks)
        for i in range(2):
            most.area[i] = greater(most.area[i], primal(tally.area[i]))
            most.peak[i] = greater(most.peak[i], primal(tally.peak[i]))
