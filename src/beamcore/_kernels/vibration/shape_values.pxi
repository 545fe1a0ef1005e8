# needs: runtime/packs, vibration/normal_modes
#
# Mode shapes at stations. A few modes at a time share the search for each station's bar.

cdef enum:
    MODES_AT_ONCE = 4

cdef struct BarShape:
    # The derivative that was asked for, along one bar, in the caller's units.
    num amplitude[4]
    num unit
    num ratio
    num long  # 1 or 0

cdef enum:
    BAR_SHAPE_NUMS = 7


cdef void tabulate(BarShape* table, const Shapes* shapes, const Oscillator* body) noexcept nogil:
    cdef num per_length = 1.0 / body.nodes.length, per_mass = 1.0 / square_root(body.total_mass)
    cdef const Wave* wave
    cdef num scale
    cdef num a[4]
    cdef Py_ssize_t i
    cdef int j
    for i in range(body.bars):
        wave, scale = shapes.wave + i, per_mass
        for j in range(4):
            a[j] = shapes.amplitude[4 * i + j]
        for _ in range(body.request.derivative):
            differentiate_shape(a, a, wave)
            scale *= wave.unit * per_length
        for j in range(4):
            table[i].amplitude[j] = scale * a[j]
        table[i].unit, table[i].ratio = wave.unit, wave.ratio
        table[i].long = where(wave.long, 1.0, 0.0)


cdef inline Py_ssize_t bar_in_lane(const Oscillator* body, int n, double probe) noexcept nogil:
    cdef Py_ssize_t low = 0, high = body.bars - 1, middle
    while low < high:
        middle = (low + high + 1) // 2
        if lane(body.nodes.event[middle].x, n) <= probe:
            low = middle
        else:
            high = middle - 1
    return low


cdef inline num bar_at(
    const Oscillator* body, num x, Py_ssize_t* low, Py_ssize_t* high
) noexcept nogil:
    """The bar just right of x, or just left of the far end, and the range of those indices."""
    cdef num probe = lesser(x + body.nodes.tol, body.nodes.length - body.nodes.tol), index = 0.0
    cdef mask beyond
    cdef Py_ssize_t i
    cdef int n
    low[0] = high[0] = 0
    if body.bars <= SELECT_LIMIT:
        for i in range(1, body.bars):
            beyond = le(body.nodes.event[i].x, probe)
            if not any_of(beyond):
                break
            index = where(beyond, <double>i, index)
            low[0], high[0] = i if all_of(beyond) else low[0], i
        return index
    low[0] = body.bars
    for n in range(LANES):
        i = bar_in_lane(body, n, lane(probe, n))
        set_lane(&index, n, i, 0.0)
        low[0], high[0] = min(low[0], i), max(high[0], i)
    return index


cdef inline num stations_of_one_beam(
    Frame* f, Py_ssize_t station, int count, num length, mask* ok
) noexcept nogil:
    """As `read_station`, but with consecutive stations in the lanes."""
    cdef const Operand* source = f.job.x
    cdef const char* data = address(&f.at, source, 0) + station * source.step
    cdef mask off
    cdef num x
    cdef int n
    read_run(&x, 0, count, source, data, source.step)
    pad(&x, count)
    ok[0] = f.ok & on_beam(x, length)
    off = f.ok & ~ok[0] & eq(x, x)
    if any_of(off):
        n = first_of(off)
        record(f, 0, station + n, codes.OFF_BEAM, lane(x, n), 0.0, lane(length, 0))
    return x


cdef void emit_shapes(
    Frame* f, const BarShape* table, const Oscillator* body, int first, int modes
) noexcept nogil:
    """Write `modes` modes from `first`. A beam that is alone in its pack fills every lane."""
    cdef const Operand* target = f.job.output
    cdef bint alone = f.at.count == 1
    cdef char* out[LANES]
    cdef BarShape shape
    cdef num row[4]
    cdef num per_length = 1.0 / body.nodes.length, x, index, start, length, value
    cdef Py_ssize_t station = f.chunk.first, low, high
    cdef int mode, n, count = f.at.count
    cdef mask ok
    for n in range(LANES if alone else count):
        out[n] = lane_address(&f.at, target, 0 if alone else n) + 8 * <Py_ssize_t>first
    while station < f.chunk.last:
        if alone:
            count = <int>min(LANES, f.chunk.last - station)
            x = stations_of_one_beam(f, station, count, body.nodes.length, &ok)
        else:
            x = read_station(f, station, &body.nodes.length, &ok)
        index = bar_at(body, x, &low, &high)
        gather(&start, &body.nodes.event.x, 1, EVENT_NUMS, index, low, high)
        gather(&length, &body.bar.length, 1, BAR_NUMS, index, low, high)
        x = lesser(greater((x - start) * per_length, 0.0), length)
        for mode in range(modes):
            gather(
                shape.amplitude, table[mode * <Py_ssize_t>body.bars].amplitude, BAR_SHAPE_NUMS,
                BAR_SHAPE_NUMS, index, low, high,
            )
            basis(row, lt(0.0, shape.long), shape.ratio, shape.unit * x, shape.unit * (length - x))
            value = or_nan(ok, dot(row, shape.amplitude))
            for n in range(count):
                (<double*>(out[n] + (station + alone * n) * target.step))[mode] = lane(value, n)
        station += count if alone else 1
