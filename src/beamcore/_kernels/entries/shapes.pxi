# needs: runtime/packs, vibration/frequency_roots, vibration/resonance
# builds: scalar
#
# The kernel that finds mode shapes.

from libc.math cimport sqrt
from libc.stdlib cimport realloc

cdef struct Shapes:
    Wave* wave
    double* rows
    double* amplitude  # of the present mode
    double* weighted  # the mass matrix times those amplitudes
    double participation
    double* cluster  # the modes just below, whose frequencies are nearly equal: amplitudes, then s
    Py_ssize_t clustered
    Py_ssize_t room
    Py_ssize_t size  # of one mode's amplitudes


cdef void weigh(Shapes* shapes, const Oscillator* body, double s) noexcept nogil:
    """Fill in `participation`, and `weighted` for the amplitudes of a mode whose root is `s`."""
    cdef const Wave* wave
    cdef Wave other
    cdef double row[4]
    cdef double weight, x
    cdef Py_ssize_t i, bar
    cdef int d, j
    shapes.participation = 0.0
    for i in range(body.bars + 1):
        bar = min(i, body.bars - 1)
        wave, other = shapes.wave + bar, wave_of(body.bar + bar, s)
        if i == bar:
            shapes.participation += weigh_bar(
                shapes.weighted + 4 * i, &other, wave, shapes.amplitude + 4 * i
            )
        x = 0.0 if i == bar else wave.length
        for d in range(2):
            weight = lane(body.joint[i].inertia if d else body.joint[i].m, 0)
            if weight:
                weight *= wave.unit * other.unit if d else 1.0
                weight *= value_at(wave, shapes.amplitude + 4 * bar, x, d)
                shapes.participation += 0.0 if d else weight
                basis(row, &other, x, d)
                for j in range(4):
                    shapes.weighted[4 * bar + j] += weight * row[j]


cdef double overlap(const Shapes* shapes, const double* amplitude) noexcept nogil:
    cdef double total = 0.0
    cdef Py_ssize_t i
    for i in range(shapes.size):
        total += shapes.weighted[i] * amplitude[i]
    return total


cdef inline bint clustered_with(double low, double s, const Oscillator* body) noexcept nogil:
    """Rounding mixes two shapes by about 1e-14 s over the distance between their roots."""
    return s - low < min(1e-4 * s, 0.1 * lane(body.spacing, 0))


cdef void separate(Shapes* shapes, const Oscillator* body, double s) noexcept nogil:
    """Take out what the shape has of the others in its cluster."""
    cdef const double* other
    cdef double share, weighed_for = 0.0
    cdef Py_ssize_t i, k
    for k in range(shapes.clustered - 1, -1, -1):
        other = shapes.cluster + k * (shapes.size + 1)
        if not clustered_with(other[shapes.size], s, body):
            break
        if fabs(other[shapes.size] - weighed_for) > 2e-15 * s:
            weighed_for = other[shapes.size]
            weigh(shapes, body, weighed_for)
        share = overlap(shapes, other)
        for i in range(shapes.size):
            shapes.amplitude[i] -= share * other[i]


cdef double starting_sign(const Shapes* shapes, const Oscillator* body) noexcept nogil:
    """That of the first value or derivative, from the left, that is more than rounding."""
    cdef double largest = 0.0, value
    cdef Py_ssize_t i
    for i in range(shapes.size):
        largest = max(largest, fabs(shapes.amplitude[i]) * reach(shapes.wave + i // 4, i % 4))
    for i in range(shapes.size):
        if not shapes.wave[i // 4].length:
            continue
        if i < 2 and lane(body.joint.k_rot if i else body.joint.k, 0) == STIFFEST:
            continue
        value = value_at(shapes.wave + i // 4, shapes.amplitude + i // 4 * 4, 0.0, i % 4)
        if fabs(value) > 1e-9 * largest:
            return 1.0 if value > 0 else -1.0
    return 1.0


cdef void find_shape(
    Frame* f, Shapes* shapes, const Oscillator* body, double s, int mode
) noexcept nogil:
    cdef void* grown
    cdef double* kept
    cdef double scale
    cdef Py_ssize_t i
    # A few ulps off the root, the modes of a repeated root all respond about equally.
    s *= 1.0 + (4e-15 if body.bars > 1 or shapes.clustered else 0.0)
    for i in range(body.bars):
        shapes.wave[i] = wave_of(body.bar + i, s)
    resonate(
        shapes.amplitude, shapes.rows, body, shapes.wave, s, 0x9e3779b97f4a7c15ULL * (mode + 1)
    )
    for _ in range(2 if shapes.clustered else 0):
        separate(shapes, body, s)
    weigh(shapes, body, s)
    scale = starting_sign(shapes, body) / sqrt(overlap(shapes, shapes.amplitude))
    shapes.participation *= scale
    if shapes.clustered == shapes.room:
        grown = realloc(shapes.cluster, (2 * shapes.room + 1) * (shapes.size + 1) * sizeof(double))
        if grown == NULL:
            f.arena.failed = True
            return
        shapes.cluster, shapes.room = <double*>grown, 2 * shapes.room + 1
    kept = shapes.cluster + shapes.clustered * (shapes.size + 1)
    for i in range(shapes.size):
        shapes.amplitude[i] *= scale
        kept[i] = shapes.amplitude[i]
    kept[shapes.size] = s
    shapes.clustered += 1


cdef Py_ssize_t bar_at(const Oscillator* body, double x) noexcept nogil:
    """The bar just right of x, or just left of the far end."""
    cdef const Event* node = body.nodes.event
    cdef double tol = lane(body.nodes.tol, 0)
    cdef double probe = min(x + tol, lane(body.nodes.length, 0) - tol)
    cdef Py_ssize_t low = 0, high = body.bars - 1, middle
    while low < high:
        middle = (low + high + 1) // 2
        if lane(node[middle].x, 0) <= probe:
            low = middle
        else:
            high = middle - 1
    return low


cdef void emit_shape(
    Frame* f, const Shapes* shapes, const Oscillator* body, int mode
) noexcept nogil:
    cdef const Operand* target = f.job.output
    cdef char* out = lane_address(&f.at, target, 0) + 8 * <Py_ssize_t>mode
    cdef double length = lane(body.nodes.length, 0), x, value
    cdef int derivative = body.request.derivative
    cdef const Wave* wave
    cdef Py_ssize_t station, i
    cdef mask ok
    for station in range(f.chunk.first, f.chunk.last):
        x = lane(read_station(f, station, &body.nodes.length, &ok), 0)
        value = NAN
        if any_of(ok):
            i = bar_at(body, x)
            wave = shapes.wave + i
            x = min(max((x - lane(body.nodes.event[i].x, 0)) / length, 0.0), wave.length)
            value = value_at(wave, shapes.amplitude + 4 * i, x, derivative)
            for _ in range(derivative):
                value *= wave.unit / length
            value = lane(or_nan(ok, value / sqrt(lane(body.total_mass, 0))), 0)
        memcpy(out + station * target.step, &value, 8)


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef Oscillator body
    cdef num root
    cdef Shapes shapes
    cdef double s, previous
    cdef int mode
    open_frame(&f, job, chunk, fault)
    read_oscillator(&body, &f)
    shapes.size = 4 * <Py_ssize_t>body.bars
    shapes.wave = <Wave*>reserve(&f.arena, body.bars * sizeof(Wave))
    shapes.rows = <double*>reserve(&f.arena, (shapes.size + 6) * WIDTH_OF_ROW * sizeof(double))
    shapes.amplitude = <double*>reserve(&f.arena, shapes.size * sizeof(double))
    shapes.weighted = <double*>reserve(&f.arena, shapes.size * sizeof(double))
    shapes.cluster = NULL
    shapes.room = 0
    while next_pack(&f):
        describe_oscillator(&body, &f)
        previous = 0.0
        for mode in range(body.request.modes):
            if cancelled(job) or f.arena.failed:
                break
            find_modes(&f, &body, mode, 1, &root)
            s = lane(root, 0)
            if not clustered_with(previous, s, &body):
                shapes.clustered = 0
            previous = s
            if any_of(f.ok):
                find_shape(&f, &shapes, &body, s, mode)
            if job.task == codes.SHAPES:
                emit_shape(&f, &shapes, &body, mode)
            elif job.task == codes.PARTICIPATION:
                emit(&f, 0, mode, shapes.participation * square_root(body.total_mass))
            else:
                emit(&f, 0, mode, shapes.participation * shapes.participation * body.total_mass)
    free(shapes.cluster)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
