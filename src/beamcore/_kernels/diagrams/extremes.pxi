# needs: diagrams/piecewise, runtime/packs, simd/quartics
#
# Exact extremes of a piecewise polynomial.

cdef extern from *:
    """
    #define TIE (DEGREE == 5 ? 2e-13 : 2e-12)
    """
    const double TIE  # values this close, as a share of the diagram's peak, are equal

cdef struct Best:
    num score  # the largest so far of the value, its negative, or plus or minus its magnitude
    num x
    num top  # the score itself may trail this by a tie
    num tie
    num overflow  # NaN if anything overflowed


cdef inline Best no_best(num tie) noexcept nogil:
    return Best(-INFINITY, 0.0, -INFINITY, tie, 0.0 * tie)


cdef inline void consider(Best* best, mask lanes, num score, num x) noexcept nogil:
    """Candidates come from left to right, so the leftmost of ties stays."""
    cdef mask better = lanes & lt(best.score + best.tie, score)
    best.score = where(better, score, best.score)
    best.x = where(better, x, best.x)
    best.top = where(lanes, greater(score, best.top), best.top)


cdef inline num best_value(const Best* best, int sense) noexcept nogil:
    cdef num score = dual(best.top, tangent(best.score)) + best.overflow
    return score if sense == codes.LARGEST or sense == codes.LARGEST_MAGNITUDE else -score


cdef void search_nearest_zero(Best* best, const Curve* curve) noexcept nogil:
    cdef const Piece* piece
    cdef Roots turns
    cdef num c[TERMS]
    cdef num low, high, at_low, at_high
    cdef mask live, crosses
    cdef Py_ssize_t j
    cdef int k, degree = curve.degree
    best[0] = no_best(TIE * rough_peak(curve, degree))
    for j in range(curve.count):
        piece = curve.piece + j
        live = lt(0.0, piece.width)
        stretch(c, piece.c, degree, piece.width)
        turning_points(&turns, c, degree, live, 0)
        consider(best, live, -magnitude(c[0]), piece.x)
        low = 0.0
        at_low = c[0]
        for k in range(turns.count + 1):
            high = turns.at[k] if k < turns.count else <num>1.0
            at_high = horner(c, degree, high)
            crosses = live & (lt(at_low, 0.0) ^ lt(at_high, 0.0))
            if any_of(crosses):
                low = crossing(c, degree, crosses, low, high, at_low, at_high)
                consider(best, crosses, 0.0, piece.x + low * piece.width)
            consider(best, live, -magnitude(at_high), piece.x + high * piece.width)
            low = high
            at_low = at_high
        best.overflow = where(live, best.overflow + 0.0 * primal(at_low), best.overflow)


cdef inline num score_of(num value, int sense) noexcept nogil:
    if sense == codes.LARGEST_MAGNITUDE:
        return magnitude(value)
    return value if sense == codes.LARGEST else -value


cdef inline void hull(num* low, num* high, const num* c, int degree) noexcept nogil:
    """Bounds on 0..1, less the two end values: the Bernstein coefficients of each half."""
    cdef num b[6]
    cdef double weight = 1.0
    cdef int i, k
    for k in range(degree + 1):
        b[k] = c[k] * weight
        weight *= (k + 1.0) / max(degree - k, 1)
    for i in range(degree):
        for k in range(degree, i, -1):
            b[k] += b[k - 1]
    low[0] = INFINITY
    high[0] = -INFINITY
    for i in range(degree - 1, 0, -1):
        for k in range(i + 1):
            b[k] = 0.5 * (b[k] + b[k + 1])
        low[0] = lesser(low[0], lesser(b[0], b[i]))
        high[0] = greater(high[0], greater(b[0], b[i]))


cdef inline void series_hull(num* low, num* high, const num* c, int degree) noexcept nogil:
    """Looser bounds for a high degree: those of the first terms, widened by all the others."""
    cdef num end = horner(c, 5, 1.0), rest = size_of(c + 6, degree - 6)
    hull(low, high, c, 5)
    low[0] = lesser(low[0], lesser(c[0], end)) - rest
    high[0] = greater(high[0], greater(c[0], end)) + rest


cdef inline num survey(Best* best, const Curve* curve, int degree, int sense) noexcept nogil:
    """Score each piece's ends and any vertex, and say how much more it might hold. Returns the
    diagram's rough peak."""
    cdef const Piece* piece
    cdef Candidates* p
    cdef num c[TERMS]
    cdef num peak = 0.0, top = -INFINITY, overflow = 0.0, end, t, low, high
    cdef mask live
    cdef Py_ssize_t j
    for j in range(curve.count):
        piece, p = curve.piece + j, curve.candidates + j
        live = lt(0.0, piece.width)
        end = horner(piece.c, degree, piece.width)
        overflow = where(live, overflow + 0.0 * primal(end), overflow)
        peak = where(live, greater(peak, greater(magnitude(piece.c[0]), magnitude(end))), peak)
        p.start = where(live, score_of(piece.c[0], sense), -INFINITY)
        p.end = where(live, score_of(end, sense), -INFINITY)
        end = greater(p.start, p.end)
        top = greater(top, end)
        if degree == 2:
            t = -0.5 * piece.c[1] * inverse_of(piece.c[2])
            live = lt(NOISE * piece.width, t) & lt(t, (1.0 - NOISE) * piece.width)
            end = piece.c[0] + 0.5 * piece.c[1] * t
            peak = where(live, greater(peak, magnitude(end)), peak)
            p.inner = where(live, score_of(end, sense), -INFINITY)
            p.inner_x = piece.x + t
            top = greater(top, p.inner)
        elif degree > 2:
            stretch(c, piece.c, degree, piece.width)
            if DEGREE > 5 and degree > 5:
                series_hull(&low, &high, c, degree)
            else:
                hull(&low, &high, c, degree)
            low, high = primal(low), primal(high)
            peak = where(live, greater(peak, greater(high, -low)), peak)
            p.inner = -INFINITY
            p.inner_x = 0.0
            p.bound[0] = p.bound[1] = -INFINITY
            if sense != codes.SMALLEST:
                p.bound[0] = where(live & lt(end, high), high, -INFINITY)
            if sense != codes.LARGEST:
                p.bound[1] = where(live & lt(end, -low), -low, -INFINITY)
    best.top = primal(top)
    best.overflow = overflow
    return primal(peak)


cdef inline void take_highest(
    num* score, num* t, const Roots* turns, const num* c, int degree, mask lanes, num tie
) noexcept nogil:
    cdef num value
    cdef mask better
    cdef int k
    for k in range(turns.count):
        value = horner(c, degree, turns.at[k])
        better = lanes & turns.found[k] & lt(score[0] + tie, value)
        score[0] = where(better, value, score[0])
        t[0] = where(better, turns.at[k], t[0])


cdef inline void find_inner_peak(
    Best* best, const Curve* curve, int degree, num index, num sign, mask lanes,
    Py_ssize_t low, Py_ssize_t high,
) noexcept nogil:
    """Find the highest turning point of `sign` times each lane's own piece."""
    cdef num piece[PIECE_NUMS]  # as in Piece: x, width and the coefficients
    cdef Roots turns
    cdef Candidates* p
    cdef num c[TERMS]
    cdef num score = -INFINITY, t = 0.0, x
    cdef mask better, done
    cdef Py_ssize_t j
    cdef int k
    gather_piece(piece, curve, degree, index, low, high)
    stretch(c, piece + 2, degree, piece[1])
    for k in range(degree + 1):
        c[k] *= sign
    if DEGREE == 5 and degree == 4:
        done = find_lone_peak(&turns, c, lanes)
        take_highest(&score, &t, &turns, c, 4, done, best.tie)
        lanes = lanes & ~done
    if any_of(lanes):
        turning_points(&turns, c, degree, lanes, -1)
        take_highest(&score, &t, &turns, c, degree, lanes, best.tie)
    x = piece[0] + t * piece[1]
    best.top = greater(best.top, score)
    index = where(finite(score), index, -1.0)
    for j in range(low, high + 1):
        p = curve.candidates + j
        better = lt(p.inner + best.tie, score) | (le(p.inner - best.tie, score) & lt(x, p.inner_x))
        better = better & eq(index, <double>j)
        p.inner = where(better, score, p.inner)
        p.inner_x = where(better, x, p.inner_x)


cdef inline void find_inner_peaks(Best* best, const Curve* curve, int degree) noexcept nogil:
    """Lanes first take their own most promising pieces, whose peaks rule out most of the others.
    Should many be left, as with equal spans, they are then taken in order."""
    cdef num bound, index, sign, choice = -1.0, previous
    cdef num* candidate
    cdef mask lanes
    cdef Py_ssize_t turn, j, low = 0, high = curve.count - 1
    cdef int k
    for turn in range(-4, 2 * curve.count):
        bound = best.top - best.tie
        previous = choice
        choice = -1.0
        if turn >= 0:
            low = high = turn // 2
        for j in range(low, high + 1):
            for k in range(2):
                candidate = curve.candidates[j].bound + k
                candidate[0] = where(eq(previous, j + 0.25 * k), -INFINITY, candidate[0])
                choice = where(lt(bound, candidate[0]), j + 0.25 * k, choice)
                bound = greater(candidate[0], bound)
        lanes = le(0.0, choice)
        if any_of(lanes):
            index = nearest(greater(choice, <double>low))
            sign = where(eq(choice, index), 1.0, -1.0)
            find_inner_peak(best, curve, degree, index, sign, lanes, low, high)
        elif turn < 0:
            return


cdef inline void search_peaks(Best* best, const Curve* curve, int degree, int sense) noexcept nogil:
    cdef const Candidates* p
    cdef const Piece* piece
    cdef num enough, score = 0.0, x = 0.0
    cdef Py_ssize_t j
    best.tie = TIE * survey(best, curve, degree, sense)
    best.overflow += 0.0 * best.tie
    if degree > 2:
        find_inner_peaks(best, curve, degree)
    enough = best.top - best.tie
    for j in range(curve.count - 1, -1, -1):  # from the right, so that the leftmost of ties stays
        piece, p = curve.piece + j, curve.candidates + j
        prefer(&score, &x, le(enough, p.end), p.end, piece.x + piece.width)
        if degree > 1:
            prefer(&score, &x, le(enough, p.inner), p.inner, p.inner_x)
        prefer(&score, &x, le(enough, p.start), p.start, piece.x)
    best.score = score
    best.x = x


cdef inline void prefer(num* score, num* x, mask lanes, num new_score, num new_x) noexcept nogil:
    x[0] = where(lanes, new_x, x[0])
    if DUAL:
        score[0] = where(lanes, new_score, score[0])


cdef void search(Best* best, const Curve* curve, int sense) noexcept nogil:
    if sense == codes.SMALLEST_MAGNITUDE:
        search_nearest_zero(best, curve)
    elif DEGREE > 5:
        search_peaks(best, curve, curve.degree, sense)
    elif curve.degree == 0:
        search_peaks(best, curve, 0, sense)
    elif curve.degree == 1:
        search_peaks(best, curve, 1, sense)
    elif curve.degree == 2:
        search_peaks(best, curve, 2, sense)
    elif curve.degree == 3:
        search_peaks(best, curve, 3, sense)
    elif curve.degree == 4:
        search_peaks(best, curve, 4, sense)
    else:
        search_peaks(best, curve, 5, sense)


cdef void narrow(Curve* curve, num start, num end) noexcept nogil:
    """Cut the pieces down to a range. It sees the limits inside it; one of no length sees both."""
    cdef Piece* piece
    cdef num low, width, reach = where(lt(end - start, 4.0 * curve.tol), -curve.tol, curve.tol)
    cdef num sliver = 1e-6 * curve.tol
    cdef Py_ssize_t j
    for j in range(curve.count):
        piece = curve.piece + j
        low = greater(start, piece.x)
        width = lesser(end, piece.x + piece.width) - low
        shift(piece.c, curve.degree, low - piece.x)
        piece.x = low
        piece.width = where(
            lt(0.0, piece.width) & le(reach, width), moved(lt(width, sliver), width, sliver), 0.0
        )


cdef inline num cleaned_value(const Best* best, int sense) noexcept nogil:
    """Rounding alone does not lift a zero off the axis."""
    cdef num value = best_value(best, sense)
    return moved(le(magnitude(value), 0.02 * best.tie), value, 0.0)


cdef inline void emit_best(
    Frame* f, int output, Py_ssize_t item, const Best* best, int sense
) noexcept nogil:
    emit(f, output, item, cleaned_value(best, sense))
    emit(f, output + 1, item, best.x + best.overflow)
