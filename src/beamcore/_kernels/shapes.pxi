# The entry of the kernel that finds mode shapes. It is built for one lane only.

from libc.math cimport sqrt
from libc.stdlib cimport realloc

include "lanes.pxi"
include "arena.pxi"
include "memory.pxi"
include "tape.pxi"
include "frame.pxi"
include "second_look.pxi"
include "layout.pxi"
include "elementary.pxi"
include "oscillator.pxi"
include "determinant.pxi"
include "single_bar.pxi"
include "frequency_search.pxi"
include "frequency_roots.pxi"
include "waveform.pxi"
include "resonance.pxi"

cdef struct Modes:
    Wave* wave
    double* rows
    double* amplitude  # of the present mode
    double* weighted  # the mass matrix times those amplitudes
    double participation
    double* cluster  # the modes just below, whose frequencies are nearly equal: amplitudes, then s
    Py_ssize_t clustered
    Py_ssize_t room
    Py_ssize_t size  # of one mode's amplitudes


cdef void weigh(Modes* modes, const Oscillator* body, double s) noexcept nogil:
    """Fill in `participation`, and `weighted` for the amplitudes of a mode whose root is `s`."""
    cdef const Wave* wave
    cdef Wave other
    cdef double row[4]
    cdef double weight, x
    cdef Py_ssize_t i, bar
    cdef int d, j
    modes.participation = 0.0
    for i in range(body.bars + 1):
        bar = min(i, body.bars - 1)
        wave, other = modes.wave + bar, wave_of(body.bar + bar, s)
        if i == bar:
            modes.participation += weigh_bar(
                modes.weighted + 4 * i, &other, wave, modes.amplitude + 4 * i
            )
        x = 0.0 if i == bar else wave.length
        for d in range(2):
            weight = lane(body.joint[i].inertia if d else body.joint[i].m, 0)
            if weight:
                weight *= wave.unit * other.unit if d else 1.0
                weight *= value_at(wave, modes.amplitude + 4 * bar, x, d)
                modes.participation += 0.0 if d else weight
                basis(row, &other, x, d)
                for j in range(4):
                    modes.weighted[4 * bar + j] += weight * row[j]


cdef double overlap(const Modes* modes, const double* amplitude) noexcept nogil:
    cdef double total = 0.0
    cdef Py_ssize_t i
    for i in range(modes.size):
        total += modes.weighted[i] * amplitude[i]
    return total


cdef inline bint mingle(double low, double s, const Oscillator* body) noexcept nogil:
    """Rounding mixes two shapes by about 1e-14 s over the distance between their roots."""
    return s - low < min(1e-4 * s, 0.1 * lane(body.spacing, 0))


cdef void separate(Modes* modes, const Oscillator* body, double s) noexcept nogil:
    """Take out what the shape has of the others in its cluster."""
    cdef const double* other
    cdef double share, weighed_for = 0.0
    cdef Py_ssize_t i, k
    for k in range(modes.clustered - 1, -1, -1):
        other = modes.cluster + k * (modes.size + 1)
        if not mingle(other[modes.size], s, body):
            break
        if fabs(other[modes.size] - weighed_for) > 2e-15 * s:
            weighed_for = other[modes.size]
            weigh(modes, body, weighed_for)
        share = overlap(modes, other)
        for i in range(modes.size):
            modes.amplitude[i] -= share * other[i]


cdef double starting_sign(const Modes* modes, const Oscillator* body) noexcept nogil:
    """That of the first value or derivative, from the left, that is more than rounding."""
    cdef double largest = 0.0, value
    cdef Py_ssize_t i
    for i in range(modes.size):
        largest = max(largest, fabs(modes.amplitude[i]) * reach(modes.wave + i // 4, i % 4))
    for i in range(modes.size):
        if not modes.wave[i // 4].length:
            continue
        if i < 2 and lane(body.joint.k_rot if i else body.joint.k, 0) == STIFFEST:
            continue
        value = value_at(modes.wave + i // 4, modes.amplitude + i // 4 * 4, 0.0, i % 4)
        if fabs(value) > 1e-9 * largest:
            return 1.0 if value > 0 else -1.0
    return 1.0


cdef void find_shape(
    Frame* f, Modes* modes, const Oscillator* body, double s, int mode
) noexcept nogil:
    cdef void* grown
    cdef double* kept
    cdef double scale
    cdef Py_ssize_t i
    # A few ulps off the root, the modes of a repeated root all respond about equally.
    s *= 1.0 + (4e-15 if body.bars > 1 or modes.clustered else 0.0)
    for i in range(body.bars):
        modes.wave[i] = wave_of(body.bar + i, s)
    resonate(modes.amplitude, modes.rows, body, modes.wave, s, 0x9e3779b97f4a7c15ULL * (mode + 1))
    for _ in range(2 if modes.clustered else 0):
        separate(modes, body, s)
    weigh(modes, body, s)
    scale = starting_sign(modes, body) / sqrt(overlap(modes, modes.amplitude))
    modes.participation *= scale
    if modes.clustered == modes.room:
        grown = realloc(modes.cluster, (2 * modes.room + 1) * (modes.size + 1) * sizeof(double))
        if grown == NULL:
            f.arena.failed = True
            return
        modes.cluster, modes.room = <double*>grown, 2 * modes.room + 1
    kept = modes.cluster + modes.clustered * (modes.size + 1)
    for i in range(modes.size):
        modes.amplitude[i] *= scale
        kept[i] = modes.amplitude[i]
    kept[modes.size] = s
    modes.clustered += 1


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


cdef void emit_shape(Frame* f, const Modes* modes, const Oscillator* body, int mode) noexcept nogil:
    cdef const Operand* target = f.job.output
    cdef char* out = lane_address(&f.at, target, 0) + 8 * <Py_ssize_t>mode
    cdef double length = lane(body.nodes.length, 0), x, value
    cdef int derivative = body.request[1]
    cdef const Wave* wave
    cdef Py_ssize_t station, i
    cdef mask ok
    for station in range(f.chunk.first, f.chunk.last):
        x = lane(read_station(f, station, &body.nodes.length, &ok), 0)
        value = NAN
        if any_of(ok):
            i = bar_at(body, x)
            wave = modes.wave + i
            x = min(max((x - lane(body.nodes.event[i].x, 0)) / length, 0.0), wave.length)
            value = value_at(wave, modes.amplitude + 4 * i, x, derivative)
            for _ in range(derivative):
                value *= wave.unit / length
            value = lane(or_nan(ok, value / sqrt(lane(body.total_mass, 0))), 0)
        memcpy(out + station * target.step, &value, 8)


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef Oscillator body
    cdef num root
    cdef Modes modes
    cdef double s, previous
    cdef int mode
    open_frame(&f, job, chunk, fault)
    read_oscillator(&body, &f)
    modes.size = 4 * <Py_ssize_t>body.bars
    modes.wave = <Wave*>reserve(&f.arena, body.bars * sizeof(Wave))
    modes.rows = <double*>reserve(&f.arena, (modes.size + 6) * WIDTH_OF_ROW * sizeof(double))
    modes.amplitude = <double*>reserve(&f.arena, modes.size * sizeof(double))
    modes.weighted = <double*>reserve(&f.arena, modes.size * sizeof(double))
    modes.cluster = NULL
    modes.room = 0
    while next_pack(&f):
        describe_oscillator(&body, &f)
        previous = 0.0
        for mode in range(body.request[0]):
            if cancelled(job) or f.arena.failed:
                break
            find_modes(&f, &body, mode, 1, &root)
            s = lane(root, 0)
            if not mingle(previous, s, &body):
                modes.clustered = 0
            previous = s
            if any_of(f.ok):
                find_shape(&f, &modes, &body, s, mode)
            if job.task == codes.SHAPES:
                emit_shape(&f, &modes, &body, mode)
            else:
                emit(&f, 0, mode, modes.participation * modes.participation * body.total_mass)
    free(modes.cluster)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
