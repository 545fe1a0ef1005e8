# needs: envelopes/corners, envelopes/lane_loads, envelopes/patterns, envelopes/rates
#
# For each kind of load, a parabola that is proved to lie above its score on an interval.
#
# A cover is five numbers for each sense: the scores just inside the interval's two ends, and the
# parabola's three Bernstein coefficients. The sum of covers, or their maximum number by number,
# covers the sum or the maximum of the scores.

cdef enum:
    AT_START = 0
    AT_END = 1
    ABOVE = 2  # the parabola
    COVER = 5


cdef inline void set_parabola(num* cover, num start, num end, num swell) noexcept nogil:
    """The chord, plus a bulge times t (1 - t)."""
    cover[ABOVE], cover[ABOVE + 1], cover[ABOVE + 2] = start, 0.5 * (start + end + swell), end


cdef inline num top_of_parabola(const num* b, num* t) noexcept nogil:
    """`t` receives where it is, or a half if that is an end."""
    cdef num rise = b[1] - b[0], fall = b[1] - b[2]
    cdef mask inside = lt(0.0, lesser(rise, fall))
    t[0] = where(inside, rise * inverse_of(rise + fall), 0.5)
    return where(inside, b[0] + rise * t[0], greater(b[0], b[2]))


cdef inline void cover_polynomial(num* cover, const num* c, int degree) noexcept nogil:
    """`c` is on 0..1."""
    cdef num reach[2]
    cdef num end = c[0]
    cdef int k
    for k in range(1, degree + 1):
        end += c[k]
    bulge(reach, c, degree)
    cover[AT_START], cover[AT_END] = -c[0], -end
    set_parabola(cover, -c[0], -end, reach[DOWN])
    cover[COVER + AT_START], cover[COVER + AT_END] = c[0], end
    set_parabola(cover + COVER, c[0], end, reach[UP])


cdef void join_covers(
    num* cover, const num* following, mask first, mask later
) noexcept nogil:
    """Extend by the next piece. Over several pieces the parabola is level."""
    cdef num top, t
    cdef int sense, k
    for sense in range(2):
        if any_of(later):
            top = top_of_parabola(cover + ABOVE, &t)
            top = greater(top, top_of_parabola(following + ABOVE, &t))
            cover[AT_END] = where(later, following[AT_END], cover[AT_END])
            for k in range(ABOVE, COVER):
                cover[k] = where(later, top, cover[k])
        for k in range(COVER):
            cover[k] = where(first, following[k], cover[k])
        cover += COVER
        following += COVER


cdef Py_ssize_t first_piece_in(const Curve* curve, const Interval* part) noexcept nogil:
    cdef Py_ssize_t low = 0, high = curve.count - 1, middle
    while low < high:
        middle = (low + high + 1) // 2
        if any_of(part.active & lt(part.start + curve.tol, curve.piece[middle].x)):
            high = middle - 1
        else:
            low = middle
    return low


cdef void cover_curve(
    num* cover, const Curve* curve, Interval* part, const Influence* beam, const num* less
) noexcept nogil:
    """`less` is NULL, or a polynomial on the interval's element to take away."""
    cdef const Piece* piece = curve.piece + first_piece_in(curve, part)
    cdef num own[2 * COVER]
    cdef num c[TERMS]
    cdef num other[TERMS]
    cdef num start, width, offset, least = lesser(curve.tol, 0.4 * part.width)
    cdef mask seen = every(False), live, waiting = part.active
    cdef int k, degree = curve.degree if less == NULL else max(curve.degree, beam.gain_degree)
    while any_of(waiting) and piece != curve.piece + curve.count:
        start = greater(piece.x, part.start)
        width = lesser(piece.x + piece.width, part.end) - start
        live = waiting & lt(least, width)
        if any_of(live):
            offset = start - piece.x
            restrict_to(c, piece.c, curve.degree, &offset, &width)
            if less != NULL:
                offset = start - beam.element[part.element].x
                restrict_to(other, less, beam.gain_degree, &offset, &width)
                for k in range(curve.degree + 1, degree + 1):
                    c[k] = 0.0
                for k in range(beam.gain_degree + 1):
                    c[k] -= other[k]
            if any_of(seen):
                cover_polynomial(own, c, degree)
                join_covers(cover, own, live & ~seen, live & seen)
                offer_split(part, live & seen, piece.x)
            else:
                cover_polynomial(cover, c, degree)
            seen = seen | live
        piece += 1
        waiting = waiting & lt(piece.x, part.end - least)


cdef inline void cover_terms(
    num* cover, const Pattern* pattern, const Influence* beam, const Interval* part, int degree
) noexcept nogil:
    cdef const Element* element = beam.element + part.element
    cdef const FarSpan* term
    cdef num gain[2][2][TERMS]
    cdef num own[2 * COVER]
    cdef num c[TERMS]
    cdef num offset = part.start - element.x
    cdef Py_ssize_t t
    cdef int which, i, k
    for which in range(2):
        for i in range(2):
            for k in range(degree + 1):
                c[k] = element.side[which].gain[i][k]
            shift(c, degree, offset)
            stretch(gain[which][i], c, degree, part.width)
    for t in range(pattern.terms):
        term = pattern.term + t
        mix_polynomials(c, gain[term.side][0], gain[term.side][1], term.mix, degree)
        cover_polynomial(own, c, degree)
        for k in range(2 * COVER):
            cover[k] += adverse(own[k])


cdef void cover_pattern(
    num* cover, const Pattern* pattern, const Curve* total, const Influence* beam, Interval* part
) noexcept nogil:
    cdef int k
    cover_curve(cover, total, part, beam, pattern.others)
    for k in range(2 * COVER):
        cover[k] = adverse(cover[k])
    if beam.gain_degree == 1:
        cover_terms(cover, pattern, beam, part, 1)
    else:
        cover_terms(cover, pattern, beam, part, beam.gain_degree)


cdef inline num on_width(
    const Convoy* convoy, const num* step, int sense, num width
) noexcept nogil:
    """The most that the loads on a stretch of this width can add up to, at a step for each unit."""
    cdef const Weight* weight
    cdef num total = 0.0
    cdef int sign
    for sign in range(2):
        weight = convoy.weight + sign
        total += step[sense if sign == UP else 1 - sense] * (
            lesser(weight.axles, weight.lump + weight.density * width)
            + lesser(weight.spread, weight.intensity * width)
        )
    return total


cdef inline void keep_lower(num* cover, mask allowed, num start, num end, num swell) noexcept nogil:
    """Take another parabola where it is lower on average."""
    cdef num other[COVER]
    cdef int k
    set_parabola(other, start, end, swell)
    allowed = allowed & lt(
        start + other[ABOVE + 1] + end, cover[ABOVE] + cover[ABOVE + 1] + cover[ABOVE + 2]
    )
    for k in range(ABOVE, COVER):
        cover[k] = where(allowed, other[k], cover[k])


cdef void cover_moving(
    num* cover, int sense, const Convoy* convoy, const Limits* limits, const Rates* rates,
    const num* width, mask clear,
) noexcept nogil:
    """Given the two ends of one sense's cover, find its parabola.

    Take the worst arrangement for any station inside. Held still, its effect at the ends is no more
    than the scores there, and its derivatives and steps are bounded. That alone closes slowly on
    a peak under an axle. But where the interval is `clear` of corners, the arrangement can be
    carried along to both ends so that no axle passes the station or a kink.
    """
    cdef num h = primal(width[0]), start = cover[AT_START], end = cover[AT_END]
    cdef num up = 0.0, down = 0.0, bend = 0.5 * h * limits.bend[1 - sense]
    if rates.jumps:
        up = on_width(convoy, rates.jump, sense, h)
        down = on_width(convoy, rates.jump, 1 - sense, h)
    if not rates.smooth:
        bend += on_width(convoy, rates.kink, 1 - sense, h)
    set_parabola(cover, start + up + down, end + up + down, h * bend)
    keep_lower(cover, clear, start, end, 0.5 * h * h * limits.carried_bend[1 - sense])
    if rates.jumps:
        keep_lower(cover, every(True), start + up, start + up + h * limits.gradient[sense], 0.0)
        keep_lower(cover, every(True), end + down + h * limits.gradient[1 - sense], end + down, 0.0)


cdef void cover_by_influence(
    num* cover, int sense, const Convoy* convoy, const Influence* beam, const Interval* part,
    bint lane, const num* kink,
) noexcept nogil:
    """A level cover. It is close for a lane load whose score is level, and for a vehicle whose
    score is zero because the influence has one sign.

    `kink` is NULL, or bounds that of a moment. In a sense in which it is concave, the effect is the
    lesser of those of a load on either side, so each alone is a bound.
    """
    cdef const Weight* weight
    cdef Tally tally
    cdef num most[2]
    cdef num total
    cdef int sign, own, sides
    most[DOWN] = most[UP] = INFINITY
    for sides in range(3 if kink == NULL else 1, 4):
        bound_influence(&tally, beam, part.element, &part.start, &part.width, not lane, sides)
        for sign in range(2):
            weight = convoy.weight + sign
            own = sense if sign == UP else 1 - sense
            total = weight.intensity * tally.area[own]
            total += (weight.axles + weight.spread) * tally.peak[own]
            if sides < 3:
                total = where(eq(kink[own], 0.0) & lt(0.0, kink[1 - own]), total, INFINITY)
            most[sign] = lesser(most[sign], total)
    total = most[DOWN] + most[UP]
    keep_lower(cover, every(True), total, total, 0.0)
