# needs: beam/requests, diagrams/sorted_stations
#
# A diagram's values at stations: across beams where each has few, along x where it has many.


cdef inline num curve_probe(num x, num length, num tol, bint left) noexcept nogil:
    """The piece that holds x is the last one to start at or before the probe."""
    if left:
        return where(le(x, tol) | le(length - x, tol), x + tol, x - tol)
    return x + tol


cdef inline Py_ssize_t piece_of(
    const Curve* curve, int n, double probe, Py_ssize_t hint
) noexcept nogil:
    cdef Py_ssize_t low = 0, high = curve.count, middle
    if lane(curve.piece[hint].x, n) <= probe:
        low = hint
        if hint == high or probe < lane(curve.piece[hint + 1].x, n):
            return hint
    while low < high:
        middle = (low + high + 1) // 2
        if lane(curve.piece[middle].x, n) <= probe:
            low = middle
        else:
            high = middle - 1
    return low


cdef num value_across(const Curve* curve, num x, bint left) noexcept nogil:
    cdef num probe = curve_probe(x, curve.length, curve.tol, left), index = 0.0, value
    cdef num piece[PIECE_NUMS]
    cdef Py_ssize_t j
    cdef int n
    if LANES > 1 and curve.count < SELECT_LIMIT:
        value = horner(curve.piece.c, curve.degree, offset(x, curve.piece.x, curve.tol))
        for j in range(1, curve.count + 1):
            if any_of(le(curve.piece[j].x, probe)):
                value = where(
                    le(curve.piece[j].x, probe),
                    horner(curve.piece[j].c, curve.degree, offset(x, curve.piece[j].x, curve.tol)),
                    value,
                )
        return value
    for n in range(LANES):
        set_lane(&index, n, piece_of(curve, n, lane(probe, n), 0), 0.0)
    pick_rows(piece, &curve.piece.x, curve.degree + 3, PIECE_NUMS, index)
    return horner(piece + 2, curve.degree, offset(x, piece[0], curve.tol))


cdef inline num lane_horner(const num* c, int degree, int n, num t) noexcept nogil:
    cdef num value = lane(c[degree], n)
    cdef int k
    for k in range(degree - 1, -1, -1):
        value = value * t + lane(c[k], n)
    return value


cdef inline Py_ssize_t values_in_order(
    char* out, const char* stations, Py_ssize_t i, Py_ssize_t last,
    const Curve* curve, bint left, int n, int degree, Py_ssize_t first_piece,
) noexcept nogil:
    """Go on from station `i` while each pack is on the beam and lies in the next few pieces."""
    cdef const Piece* piece = curve.piece + first_piece
    cdef const Piece* end = curve.piece + curve.count
    cdef const Piece* limit
    cdef num length = lane(curve.length, n), tol = lane(curve.tol, n), x, probe, value
    cdef mask beyond
    while i < last:
        i = min(i, last - LANES)  # the final pack overlaps the one before
        x = load_lanes(stations + 8 * i)
        if not all_of(surely_on_beam(x, length)):
            break
        probe = curve_probe(x, length, tol, left)
        if not all_of(le(lane(piece.x, n), probe)):
            piece = curve.piece
        value = lane_horner(piece.c, degree, n, offset(x, lane(piece.x, n), tol))
        limit = piece + min(SELECT_LIMIT, end - piece)
        while piece != end:
            beyond = le(lane(piece[1].x, n), probe)
            if not any_of(beyond):
                break
            if piece == limit:
                return i
            piece += 1
            value = where(
                beyond, lane_horner(piece.c, degree, n, offset(x, lane(piece.x, n), tol)), value
            )
        prefetch_lanes(out + 8 * i)
        store_lanes(out + 8 * i, value)
        i += LANES
    return i


cdef mask stays_finite(const Curve* curve) noexcept nogil:
    cdef num size = 0.0, bound
    cdef const Piece* piece
    cdef Py_ssize_t j
    cdef int k
    for j in range(curve.count + 1):
        piece = curve.piece + j
        bound = 0.0
        for k in range(curve.degree, -1, -1):
            bound = bound * piece.width + magnitude(piece.c[k])
        size += bound
    return finite(2.0 * size)


cdef void values_along(
    Frame* f, const Curve* curve, const Query* request, int n, bint good, int degree
) noexcept nogil:
    """Every station of the beam in lane `n`."""
    cdef const Operand* source = f.job.x
    cdef const Operand* target = f.job.output
    cdef const char* x_data = lane_address(&f.at, source, n)
    cdef char* out = lane_address(&f.at, target, n)
    cdef bint packed_in = is_double(source) and source.step == 8
    cdef bint packed_out = target.step == 8
    cdef num length = lane(curve.length, n), tol = lane(curve.tol, n), x, probe, value, held
    cdef const Piece* piece
    cdef mask ok, waiting, here
    cdef Py_ssize_t i = f.chunk.first, last = f.chunk.last, j = 0
    cdef int count = <int>min(LANES, last - i)
    cdef bint quick = packed_in and packed_out and good and count == LANES and not request.absolute
    while i < last:
        if quick:
            i = values_in_order(out, x_data, i, last, curve, request.left, n, degree, j)
            if i >= last:
                break
        i = min(i, last - count)
        if packed_in and count == LANES:
            x = load_lanes(x_data + 8 * i)
        else:
            read_run(&held, 0, count, source, x_data + i * source.step, source.step)
            pad(&held, count)
            x = held
        ok = on_beam(x, length) & every(good)
        if not all_of(ok) and good and any_of(~ok & eq(x, x)):
            held = x
            here = ~ok & eq(x, x)
            record(
                f, n, i + first_of(here), codes.OFF_BEAM,
                lane(held, first_of(here)), 0.0, lane(curve.length, n),
            )
        probe = curve_probe(x, length, tol, request.left)
        value = 0.0
        waiting = ok
        while True:
            piece = curve.piece + j
            here = waiting & le(lane(piece.x, n), probe)
            if j < curve.count:
                here = here & lt(probe, lane(piece[1].x, n))
            value = where(
                here, lane_horner(piece.c, degree, n, offset(x, lane(piece.x, n), tol)), value
            )
            waiting = waiting & ~here
            if not any_of(waiting):
                break
            held = probe
            j = piece_of(curve, n, lane(held, first_of(waiting)), min(j + 1, curve.count))
        value = or_nan(ok, magnitude(value) if request.absolute else value)
        if packed_out and count == LANES:
            prefetch_lanes(out + 8 * i)
            store_lanes(out + 8 * i, value)
        else:
            held = value
            write_run(&held, 0, count, target, out + i * target.step, target.step)
        i += count


cdef void values_of_each_beam(Frame* f, const Curve* curve, const Query* request) noexcept nogil:
    cdef const Operand* source = f.job.x
    cdef Py_ssize_t first = f.chunk.first, count = f.chunk.last - first
    cdef const char* stations[LANES]
    cdef const char* in_order = NULL
    cdef const char* row
    cdef char* out
    cdef num good = where(f.ok & stays_finite(curve), 1.0, 0.0)
    cdef bint packed = is_double(source) and source.step == 8 and f.job.output.step == 8
    cdef int n
    packed = packed and count > LANES and not request.absolute
    place_edges(curve, request.left)
    for n in range(f.at.count):
        row = lane_address(&f.at, source, n) + 8 * first
        stations[n] = NULL
        if packed and lane(good, n) > 0.0 and (row == in_order or are_sorted(row, count)):
            in_order = row
            if count_stations(curve, n, row, count):
                stations[n] = row
    for n in range(f.at.count):
        out = lane_address(&f.at, f.job.output, n) + 8 * first
        if stations[n] == NULL:
            values_along(f, curve, request, n, lane(good, n) > 0.0, curve.degree)
        elif DEGREE == 5 and curve.degree == 4:
            sorted_values(out, stations[n], count, curve, n, 4)
        else:
            sorted_values(out, stations[n], count, curve, n, curve.degree)


cdef inline void note_station(Frame* f, const Curve* curve, num x) noexcept nogil:
    """Its derivative is one-sided if it stands on a breakpoint, and they move apart."""
    cdef Py_ssize_t j
    for j in range(1, curve.count if DUAL else 0):
        note_parting(f, x - curve.piece[j].x, curve.length)


cdef void curve_values(Frame* f, const Curve* curve, const Query* request) noexcept nogil:
    cdef const Operand* target = f.job.output
    cdef Py_ssize_t i, stations = target.items
    cdef num x
    cdef mask ok
    cdef bint along = f.at.count < LANES // 2 or (stations >= LANES and not target.packed)
    if along and stations > 1 and not DUAL:
        values_of_each_beam(f, curve, request)
        return
    for i in range(f.chunk.first, f.chunk.last):
        x = read_station(f, i, &curve.length, &ok)
        if not request.left:
            note_station(f, curve, x)
        x = value_across(curve, x, request.left)
        emit(f, 0, i, or_nan(ok, magnitude(x) if request.absolute else x))
