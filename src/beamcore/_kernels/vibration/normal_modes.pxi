# needs: vibration/frequency_roots, vibration/resonance
#
# One mode after another: each is scaled to unit mass, and made orthogonal to those just below it.

cdef struct Shapes:
    num participation
    Wave* wave
    num* rows
    num* amplitude  # of the present mode
    num* weighted  # the mass matrix times those amplitudes
    num* earlier  # the last few modes: for each, its root and then its amplitudes
    Py_ssize_t first  # of those whose roots are still close
    Py_ssize_t kept
    Py_ssize_t room
    Py_ssize_t size  # of one mode's amplitudes


cdef void open_shapes(Shapes* shapes, const Oscillator* body, Arena* arena) noexcept nogil:
    shapes.size = 4 * <Py_ssize_t>body.bars
    shapes.wave = <Wave*>reserve(arena, body.bars * sizeof(Wave))
    shapes.rows = reserve_nums(arena, (shapes.size + 2) * WIDTH_OF_ROW)
    shapes.amplitude = reserve_nums(arena, shapes.size)
    shapes.weighted = reserve_nums(arena, shapes.size)
    shapes.earlier = reserve_nums(arena, shapes.size + 1)
    shapes.room = 1


cdef num weigh_joint(
    num* into, const Joint* joint, const Wave* other, const Wave* wave, const num* a, bint at_end
) noexcept nogil:
    """As `weigh_bar` does, but adding the mass and inertia at one end of the bar."""
    cdef const num* own = end_of(wave, at_end)
    cdef const num* others = end_of(other, at_end)
    cdef num slope[4]
    cdef num force = joint.m * dot(own, a), moment
    cdef int j
    differentiate_basis(slope, own, wave)
    moment = joint.inertia * wave.unit * other.unit * dot(slope, a)
    differentiate_basis(slope, others, other)
    for j in range(4):
        into[j] += force * others[j] + moment * slope[j]
    return force


cdef void weigh(Shapes* shapes, const Oscillator* body, const num* root) noexcept nogil:
    """Fill in `participation`, and `weighted` for a mode with that root, or else for this one."""
    cdef const Wave* wave
    cdef const Wave* other
    cdef Wave found
    cdef num* into
    cdef const num* a
    cdef num total = 0.0
    cdef Py_ssize_t i
    cdef int end
    for i in range(body.bars):
        other = wave = shapes.wave + i
        into, a = shapes.weighted + 4 * i, shapes.amplitude + 4 * i
        if root != NULL:
            find_wave(&found, body.bar + i, root[0])
            other = &found
        total += weigh_bar(into, other, wave, a, body.bar[i].mass)
        for end in range(1 + (i == body.bars - 1) if body.beam.masses else 0):
            if any_of(lt(0.0, body.joint[i + end].m + body.joint[i + end].inertia)):
                total += weigh_joint(into, body.joint + i + end, other, wave, a, end)
    shapes.participation = total


cdef inline num overlap(const Shapes* shapes, const num* amplitude) noexcept nogil:
    cdef num total = 0.0
    cdef Py_ssize_t i
    for i in range(0, shapes.size, 4):
        total += dot(shapes.weighted + i, amplitude + i)
    return total


cdef inline num* earlier_mode(const Shapes* shapes, Py_ssize_t k) noexcept nogil:
    return shapes.earlier + k * (shapes.size + 1)


cdef inline mask clustered_with(num low, num s, const Oscillator* body) noexcept nogil:
    """Rounding mixes two shapes by about 1e-14 s over the distance between their roots."""
    return lt(magnitude(s - low), lesser(1e-4 * s, 0.1 * body.spacing))


cdef void separate(Shapes* shapes, const Oscillator* body, num s, mask ok) noexcept nogil:
    """Take out what the shape has of the others in its cluster."""
    cdef const num* other
    cdef num share, weighed_for = 0.0
    cdef mask close
    cdef Py_ssize_t i, k
    for k in range(shapes.kept - 1, shapes.first - 1, -1):
        other = earlier_mode(shapes, k)
        close = ok & clustered_with(other[0], s, body)
        if not any_of(close):
            shapes.first = k + 1
            break
        if any_of(close & lt(2e-15 * s, magnitude(other[0] - weighed_for))):
            weighed_for = where(close, other[0], s)
            weigh(shapes, body, &weighed_for)
        share = where(close, overlap(shapes, other + 1), 0.0)
        for i in range(shapes.size):
            shapes.amplitude[i] -= share * other[1 + i]


cdef num starting_sign(const Shapes* shapes, const Oscillator* body, mask waiting) noexcept nogil:
    """That of the first value or derivative, from the left, that is more than rounding."""
    cdef num row[4]
    cdef num largest = 0.0, sign = 1.0, value
    cdef const Wave* wave
    cdef mask found
    cdef Py_ssize_t i
    cdef int j
    for i in range(body.bars):
        find_reach(row, shapes.wave + i)
        for j in range(4):
            largest = greater(largest, magnitude(shapes.amplitude[4 * i + j]) * row[j])
    for i in range(body.bars):
        wave = shapes.wave + i
        for j in range(4):
            row[j] = wave.at_start[j]
        for j in range(4):
            value = dot(row, shapes.amplitude + 4 * i)
            found = waiting & lt(0.0, wave.length) & lt(1e-9 * largest, magnitude(value))
            if i == 0 and j < 2:
                found = found & lt(body.joint.k_rot if j else body.joint.k, STIFFEST)
            sign = where(found & lt(value, 0.0), -1.0, sign)
            waiting = waiting & ~found
            if not any_of(waiting):
                return sign
            differentiate_basis(row, row, wave)
    return sign


cdef void keep(Shapes* shapes, num s, Arena* arena) noexcept nogil:
    """Add the present mode to the earlier ones. Those that are no longer close make room."""
    cdef const num* close = earlier_mode(shapes, shapes.first)
    cdef Py_ssize_t i, count = shapes.kept - shapes.first
    cdef num* target
    if shapes.kept == shapes.room:
        if 2 * count > shapes.room:
            target = reserve_nums(arena, 2 * shapes.room * (shapes.size + 1))
            if arena.failed:
                return
            shapes.earlier, shapes.room = target, 2 * shapes.room
        for i in range(count * (shapes.size + 1)):
            shapes.earlier[i] = close[i]
        shapes.first, shapes.kept = 0, count
    target = earlier_mode(shapes, shapes.kept)
    target[0] = s
    for i in range(shapes.size):
        target[1 + i] = shapes.amplitude[i]
    shapes.kept += 1


cdef mask try_root(Shapes* shapes, const Oscillator* body, num* s, int mode) noexcept nogil:
    """Find the shape that resonates at `s`. Returns the lanes in which that is surely a root."""
    cdef mask repeated = every(body.bars > 1)
    cdef num unmet, small
    cdef int i
    if shapes.kept:
        repeated = repeated | clustered_with(earlier_mode(shapes, shapes.kept - 1)[0], s[0], body)
    # A few ulps off the root, the modes of a repeated root all respond about equally.
    s[0] *= where(repeated, 1.0 + 4e-15, 1.0)
    for i in range(body.bars):
        find_wave(shapes.wave + i, body.bar + i, s[0])
    factorise(shapes.rows, body, shapes.wave, s[0])
    unmet = resonate(
        shapes.amplitude, shapes.rows, shapes.wave, body.bars, 0x9e3779b97f4a7c15ULL * (mode + 1)
    )
    small = lesser(s[0], 1.0)
    return lt(unmet, 1e-12 * s[0] * (small * small * small))


cdef void find_shape(Frame* f, Shapes* shapes, const Oscillator* body, int mode) noexcept nogil:
    """Ask for the modes in order, from 0.

    A frequency that came with the request is used if the beam resonates at it, and the count says
    that it is this mode's. The caller may have changed a large array since it was found.
    """
    cdef num root = 0.0, s = 0.0, scale
    cdef mask known = every(False)
    cdef Py_ssize_t i
    if mode == 0:
        shapes.first = shapes.kept = 0
    if mode < body.request.omegas:
        root = s = square_root(f.slot[body.request.omega[mode]] / body.frequency)
        known = eq(try_any(body, (1.0 + 1e-9) * s).count, body.rigid_modes + (mode + 1.0))
        known = known & try_root(shapes, body, &s, mode)
    if mode >= body.request.omegas or any_of(f.ok & ~known):
        find_modes(f, body, mode, 1, &s)
        s = where(known, root, s)
        try_root(shapes, body, &s, mode)
    for _ in range(2 if mode else 0):
        separate(shapes, body, s, f.ok)
    weigh(shapes, body, NULL)
    scale = starting_sign(shapes, body, f.ok) / square_root(overlap(shapes, shapes.amplitude))
    shapes.participation *= scale
    for i in range(shapes.size):
        shapes.amplitude[i] *= scale
    keep(shapes, s, &f.arena)
