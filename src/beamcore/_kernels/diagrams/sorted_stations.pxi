# needs: diagrams/piecewise, runtime/packs
#
# A diagram's values at many stations that lie side by side and in order.
#
# Each piece's stations are counted first, for all the beams of a pack, so that no branch waits for
# a value. The counts are kept in the curve's `candidates`: `end` is where the next piece takes
# over, and `inner` is how many stations lie before that.


cdef inline num offset(num x, num start, num tol) noexcept nogil:
    return dual(where(lt(tol, x - start), x - start, 0.0), tangent(x - start))


cdef inline double station_at(const char* stations, Py_ssize_t i) noexcept nogil:
    cdef double x
    memcpy(&x, stations + 8 * i, 8)
    return x


cdef bint are_sorted(const char* stations, Py_ssize_t count) noexcept nogil:
    """For more than a pack of them."""
    cdef const char* p = stations + 8 * (count - 1 - LANES)
    cdef mask rising = le(load_lanes(p), load_lanes(p + 8))
    while stations < p and all_of(rising):
        prefetch_lanes(stations)
        rising = le(load_lanes(stations), load_lanes(stations + 8))
        stations += 8 * LANES
    return all_of(rising)


cdef inline Py_ssize_t stations_before(
    const char* stations, Py_ssize_t count, double x, double guess
) noexcept nogil:
    """How many of the sorted stations lie before x. Evenly spaced ones bear out the guess."""
    cdef Py_ssize_t low = 0, half
    if 0.0 < guess < count - 1:
        low = <Py_ssize_t>guess
        if station_at(stations, low) < x <= station_at(stations, low + 1):
            return low + 1
        low = 0
    while count > 1:
        half = count // 2
        low += half * (station_at(stations, low + half - 1) < x)
        count -= half
    return low + (station_at(stations, low) < x)


cdef inline void place_edges(const Curve* curve, bint left) noexcept nogil:
    """Both ends are seen from inside."""
    cdef num x, tol = curve.tol
    cdef Py_ssize_t j
    for j in range(curve.count):
        x = curve.piece[j + 1].x
        curve.candidates[j].end = x - where(
            every(left) & lt(tol, x) & lt(x, curve.length - tol), -tol, tol
        )


cdef inline bint count_stations(
    const Curve* curve, int n, const char* stations, Py_ssize_t count
) noexcept nogil:
    """For the beam in lane `n`. Returns whether the sorted stations lie on it."""
    cdef double first = station_at(stations, 0), last = station_at(stations, count - 1)
    cdef double density = (count - 1) / (last - first), edge
    cdef Py_ssize_t j, before
    for j in range(curve.count):
        edge, before = lane(curve.candidates[j].end, n), count
        if edge <= first:
            before = 0
        elif edge <= last:
            before = stations_before(stations, count, edge, (edge - first) * density)
        set_lane(&curve.candidates[j].inner, n, <double>before, 0.0)
    return 0.0 <= first and last - lane(curve.length, n) <= lane(curve.tol, n)


cdef inline void sorted_values(
    char* out, const char* stations, Py_ssize_t count, const Curve* curve, int n, int degree
) noexcept nogil:
    """A piece's last pack runs on into the next piece, which overwrites it. The last pack of all is
    kept aside, so that nothing is written past the end."""
    cdef Py_ssize_t i = 0, j, stop, tail = count - LANES
    cdef num c[TERMS]
    cdef num start, x, tol = lane(curve.tol, n), value = 0.0
    cdef num tail_x = load_lanes(stations + 8 * tail), edge = -INFINITY
    cdef int k
    for j in range(curve.count):
        start, stop = lane(curve.piece[j].x, n), <Py_ssize_t>lane(curve.candidates[j].inner, n)
        for k in range(degree + 1):
            c[k] = lane(curve.piece[j].c[k], n)
        while i < min(stop, tail):
            x = offset(load_lanes(stations + 8 * i), start, tol)
            prefetch_lanes(out + 8 * i)
            store_lanes(out + 8 * i, horner(c, degree, x))
            i += LANES
        if stop > tail:
            value = where(le(edge, tail_x), horner(c, degree, offset(tail_x, start, tol)), value)
        i, edge = stop, lane(curve.candidates[j].end, n)
        if stop == count:
            break
    x = lane(curve.piece[curve.count].c[0], n)
    while i < tail:
        store_lanes(out + 8 * i, x)
        i += LANES
    store_lanes(out + 8 * tail, where(le(edge, tail_x), x, value))
