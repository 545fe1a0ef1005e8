# A diagram's values at stations: across beams where each has few, along x where it has many.


cdef inline num curve_probe(num x, num length, num tol, bint left) noexcept nogil:
    """The arc that holds x is the last one to start at or before the probe."""
    if left:
        return where(le(x, tol) | le(length - x, tol), x + tol, x - tol)
    return x + tol


cdef inline num offset(num x, num start, num tol) noexcept nogil:
    return dual(where(lt(tol, x - start), x - start, 0.0), tangent(x - start))


cdef inline Py_ssize_t arc_of(
    const Curve* curve, int n, double probe, Py_ssize_t hint
) noexcept nogil:
    cdef Py_ssize_t low = 0, high = curve.count, middle
    if lane(curve.arc[hint].x, n) <= probe:
        low = hint
        if hint == high or probe < lane(curve.arc[hint + 1].x, n):
            return hint
    while low < high:
        middle = (low + high + 1) // 2
        if lane(curve.arc[middle].x, n) <= probe:
            low = middle
        else:
            high = middle - 1
    return low


cdef num value_across(const Curve* curve, num x, bint left) noexcept nogil:
    cdef num probe = curve_probe(x, curve.length, curve.tol, left), index = 0.0, value
    cdef num arc[8]
    cdef Py_ssize_t j
    cdef int n
    if LANES > 1 and curve.count < SELECT_LIMIT:
        value = horner(curve.arc.c, curve.degree, offset(x, curve.arc.x, curve.tol))
        for j in range(1, curve.count + 1):
            if any_of(le(curve.arc[j].x, probe)):
                value = where(
                    le(curve.arc[j].x, probe),
                    horner(curve.arc[j].c, curve.degree, offset(x, curve.arc[j].x, curve.tol)),
                    value,
                )
        return value
    for n in range(LANES):
        set_lane(&index, n, arc_of(curve, n, lane(probe, n), 0), 0.0)
    pick_rows(arc, &curve.arc.x, curve.degree + 3, ARC_NUMS, index)
    return horner(arc + 2, curve.degree, offset(x, arc[0], curve.tol))


cdef inline num lane_horner(const num* c, int degree, int n, num t) noexcept nogil:
    cdef num value = lane(c[degree], n)
    cdef int k
    for k in range(degree - 1, -1, -1):
        value = value * t + lane(c[k], n)
    return value


cdef inline Py_ssize_t values_inside(
    char* out, const char* stations, Py_ssize_t i, Py_ssize_t last,
    const Arc* arc, int n, int degree, num tol,
) noexcept nogil:
    """Go on from station `i` for as long as whole packs lie clear inside one arc."""
    cdef num start = lane(arc.x, n), low = start + 2.0 * tol, x
    cdef num high = start + lane(arc.width, n) - 2.0 * tol
    while i + LANES <= last:
        x = load_lanes(stations + 8 * i)
        if not all_of(lt(low, x) & lt(x, high)):
            break
        prefetch_lanes(out + 8 * i)
        store_lanes(out + 8 * i, lane_horner(arc.c, degree, n, x - start))
        i += LANES
    return i


cdef inline Py_ssize_t values_in_order(
    char* out, const char* stations, Py_ssize_t i, Py_ssize_t last,
    const Curve* curve, bint left, int n, int degree, Py_ssize_t first_arc,
) noexcept nogil:
    """Go on from station `i` while each pack is on the beam and lies in the next few arcs."""
    cdef const Arc* arc = curve.arc + first_arc
    cdef const Arc* end = curve.arc + curve.count
    cdef const Arc* limit
    cdef num length = lane(curve.length, n), tol = lane(curve.tol, n), x, probe, value
    cdef mask beyond
    while i < last:
        i = min(i, last - LANES)  # the final pack overlaps the one before
        x = load_lanes(stations + 8 * i)
        if not all_of(surely_on_beam(x, length)):
            break
        probe = curve_probe(x, length, tol, left)
        if not all_of(le(lane(arc.x, n), probe)):
            arc = curve.arc
        value = lane_horner(arc.c, degree, n, offset(x, lane(arc.x, n), tol))
        limit = arc + min(SELECT_LIMIT, end - arc)
        while arc != end:
            beyond = le(lane(arc[1].x, n), probe)
            if not any_of(beyond):
                break
            if arc == limit:
                return i
            arc += 1
            value = where(
                beyond, lane_horner(arc.c, degree, n, offset(x, lane(arc.x, n), tol)), value
            )
        prefetch_lanes(out + 8 * i)
        store_lanes(out + 8 * i, value)
        i = values_inside(out, stations, i + LANES, last, arc, n, degree, tol)
    return i


cdef mask stays_finite(const Curve* curve) noexcept nogil:
    cdef num size = 0.0, bound
    cdef const Arc* arc
    cdef Py_ssize_t j
    cdef int k
    for j in range(curve.count + 1):
        arc = curve.arc + j
        bound = 0.0
        for k in range(curve.degree, -1, -1):
            bound = bound * arc.width + magnitude(arc.c[k])
        size += bound
    return finite(2.0 * size)


cdef inline void values_along(
    Frame* f, const Curve* curve, const Stations* request, int n, bint good, int degree
) noexcept nogil:
    """Every station of the beam in lane `n`."""
    cdef const Operand* source = f.job.x
    cdef const Operand* target = f.job.output
    cdef const char* x_data = lane_address(&f.at, source, n)
    cdef char* out = lane_address(&f.at, target, n)
    cdef bint packed_in = is_double(source) and source.step == 8
    cdef bint packed_out = target.step == 8
    cdef num length = lane(curve.length, n), tol = lane(curve.tol, n), x, probe, value, held
    cdef const Arc* arc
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
            arc = curve.arc + j
            here = waiting & le(lane(arc.x, n), probe)
            if j < curve.count:
                here = here & lt(probe, lane(arc[1].x, n))
            value = where(
                here, lane_horner(arc.c, degree, n, offset(x, lane(arc.x, n), tol)), value
            )
            waiting = waiting & ~here
            if not any_of(waiting):
                break
            held = probe
            j = arc_of(curve, n, lane(held, first_of(waiting)), min(j + 1, curve.count))
        value = or_nan(ok, magnitude(value) if request.absolute else value)
        if packed_out and count == LANES:
            prefetch_lanes(out + 8 * i)
            store_lanes(out + 8 * i, value)
        else:
            held = value
            write_run(&held, 0, count, target, out + i * target.step, target.step)
        i += count


cdef void curve_values(Frame* f, const Curve* curve, const Stations* request) noexcept nogil:
    cdef const Operand* target = f.job.output
    cdef Py_ssize_t i, stations = target.items
    cdef num x, good
    cdef mask ok
    cdef int n
    cdef bint along = f.at.count < LANES // 2 or (stations >= LANES and not target.packed)
    if along and stations > 1 and not DUAL:
        good = where(f.ok & stays_finite(curve), 1.0, 0.0)
        for n in range(f.at.count):
            if curve.degree == 4:
                values_along(f, curve, request, n, lane(good, n) > 0.0, 4)
            else:
                values_along(f, curve, request, n, lane(good, n) > 0.0, curve.degree)
        return
    for i in range(f.chunk.first, f.chunk.last):
        x = read_station(f, i, &curve.length, &ok)
        x = value_across(curve, x, request.left)
        emit(f, 0, i, or_nan(ok, magnitude(x) if request.absolute else x))


cdef void run_values(Frame* f, Plan* plan, Curve* curve) noexcept nogil:
    cdef Stations request = Stations(plan.request[0], plan.request[1], plan.request[2])
    cdef bint direct = not DUAL and f.job.output.items == 1 and request.quantity <= codes.DEFLECTION
    if request.quantity == codes.DEFLECTION and plan.cut == NULL:
        request.left = False  # it is continuous, and exact at the start of an arc
    if direct and (plan.left_end >= 0 or suits_one_station(plan)):
        one_station_each(f, plan, &request)
    else:
        while next_pack(f):
            solve(plan, f)
            trace(curve, plan, request.quantity)
            curve_values(f, curve, &request)
