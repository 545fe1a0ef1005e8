# needs: beam/records, runtime/frame
#
# Whether the beams of a batch are one beam at different scales.
#
# Each slot is read off the tape as a constant, times a power of one length, times at most one other
# slot. A position that NumPy has worked out, such as L / 3, arrives as an array of its own. Its
# ratio to the length is taken from a few samples, and must then be checked in every one.

from libc.float cimport DBL_EPSILON
from libc.math cimport fabs

cdef struct Monomial:
    double c
    Slot base  # ONE if there is none
    int power  # of the scale

cdef struct Proportions:
    Monomial* of  # each slot
    char* role
    Slot scale  # the length of which every position is a multiple; ONE if they are constants
    double length  # the beam's, as such a multiple
    int observed  # how many ratios were taken from samples

cdef enum:
    # Roles of a slot.
    PART = 1  # a position is a sum of multiples of these
    POSITION = 2
    OBSERVED = 4

cdef enum:
    PROBES = 4  # the samples from which a ratio is taken
    MOST_OBSERVED_POSITIONS = 64

cdef extern from *:
    """
    #define RATIO_ROUNDING (3 * 2.220446049250313e-16)
    """
    const double RATIO_ROUNDING  # by how much of itself a sample's ratio may differ


cdef bint open_proportions(Proportions* p, Frame* f) noexcept nogil:
    """Every slot starts as itself. Returns whether there was memory."""
    cdef const Job* job = f.job
    cdef double c
    cdef int s
    p.of = <Monomial*>reserve(&f.arena, job.slots * sizeof(Monomial))
    p.role = <char*>reserve(&f.arena, job.slots)
    p.scale, p.length, p.observed = codes.ONE, 0.0, 0
    for s in range(0 if f.arena.failed else job.slots):
        c = job.constants[2 * s]
        p.role[s] = 0
        p.of[s] = Monomial(1.0, s, 0)
        if not job.varies[s] and (is_moderate(c) or s == codes.RIGID):
            p.of[s] = Monomial(c, codes.ONE, 0)
    return not f.arena.failed


cdef inline bint is_moderate(double c) noexcept nogil:
    """So that no product of the coefficients and the bounded slots leaves a double's range."""
    return c == 0.0 or 1e-30 <= fabs(c) <= 1e30


cdef void mark_positions(Proportions* p, const Slot* at, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count):
        p.role[at[i]] = POSITION


cdef void mark_beam(Proportions* p, const Beam* beam) noexcept nogil:
    cdef Py_ssize_t i
    p.role[<int>codes.ZERO] = p.role[beam.length] = POSITION
    for i in range(beam.supports):
        p.role[beam.support[i].at] = POSITION
    mark_positions(p, beam.hinge, beam.hinges)
    mark_positions(p, beam.EI.at, beam.EI.steps)
    mark_positions(p, beam.kGA.at, beam.kGA.steps)


cdef inline bint has_units(const Proportions* p, Slot s, Slot base, int power) noexcept nogil:
    """Whether a slot is a constant multiple of `base` times a power of the scale."""
    cdef Monomial m = p.of[s]
    if m.c == 0.0 or s == codes.RIGID:
        return True
    return m.base == base and (m.power == power or p.scale == codes.ONE)


cdef inline bint is_length(const Proportions* p, Slot s) noexcept nogil:
    return s != codes.RIGID and has_units(p, s, codes.ONE, 1)


cdef bint profile_has_units(
    const Proportions* p, const Profile* profile, Slot base, int power
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(profile.values):
        if not has_units(p, profile.value[i], base, power):
            return False
    return True


cdef Slot base_of_profile(Proportions* p, const Profile* profile) noexcept nogil:
    """The slot of which each of its values is a constant multiple, or -1."""
    cdef Slot first = profile.value[0]
    if p.of[first].power and not p.role[first]:
        p.of[first] = Monomial(1.0, first, 0)
    return p.of[first].base if profile_has_units(p, profile, p.of[first].base, 0) else -1


cdef Slot base_of_stiffness(Proportions* p, const Beam* beam) noexcept nogil:
    """That of EI, if the springs and kGA keep their ratios to it; or else -1."""
    cdef Slot base = base_of_profile(p, &beam.EI)
    cdef const Support* support
    cdef Py_ssize_t i
    for i in range(beam.supports):
        support = beam.support + i
        if not (has_units(p, support.k, base, -3) and has_units(p, support.k_rot, base, -1)):
            return -1
    return base if profile_has_units(p, &beam.kGA, base, -2) else -1


cdef void trace_positions(Proportions* p, const Job* job, Slot length) noexcept nogil:
    """Follow the positions back along the tape to their parts. The length's first is the scale."""
    cdef const Step* step
    cdef int s
    p.scale = length if job.varies[length] else codes.ONE
    for s in range(job.steps - 1, -1, -1):
        step = job.step + s
        if step.op > codes.DIVIDE or not p.role[step.target]:
            continue
        if step.op >= codes.MULTIPLY and job.varies[step.b]:
            if step.op == codes.DIVIDE or job.varies[step.a]:
                continue
        p.role[step.a] |= PART
        p.role[step.b] |= PART
        if step.target == p.scale:
            p.scale = step.a if job.varies[step.a] else step.b


cdef double probe(Frame* f, const Operand* operand, int i) noexcept nogil:
    """The same samples serve every chunk."""
    cdef Py_ssize_t samples = 1
    cdef int d
    for d in range(f.job.ndim):
        samples *= f.job.shape[d]
    seek(&f.at, f.job.shape, <Py_ssize_t>(samples * (0.09 + 0.27 * i)), 1)
    return converted(operand, address(&f.at, operand, 0))


cdef double observed_ratio(Frame* f, const Operand* operand, const Operand* scale) noexcept nogil:
    """The ratio that all the probes but one at most agree on, or NaN."""
    cdef double ratio[PROBES]
    cdef int i, j, misses
    for i in range(PROBES):
        ratio[i] = probe(f, operand, i) / probe(f, scale, i)
    for i in range(2):
        misses = 0
        for j in range(PROBES):
            misses += not fabs(ratio[j] - ratio[i]) <= RATIO_ROUNDING * ratio[i]
        if misses <= 1:
            return ratio[i]
    return NAN


cdef bint observe_ratios(Proportions* p, Frame* f) noexcept nogil:
    cdef const Job* job = f.job
    cdef const Operand* scale = NULL
    cdef int i, s
    for i in range(job.inputs):
        if job.input[i].slot == p.scale:
            scale = job.input + i
    for i in range(job.inputs):
        s = job.input[i].slot
        if p.role[s] and s != p.scale:
            p.of[s] = Monomial(
                observed_ratio(f, job.input + i, scale) if scale else NAN, codes.ONE, 1
            )
            p.role[s] |= OBSERVED
            p.observed += 1
            if not is_moderate(p.of[s].c):
                return False
    return True


cdef inline Monomial combined(int op, Monomial a, Monomial b) noexcept nogil:
    """Its coefficient is NaN if the result is no monomial."""
    if op == codes.MULTIPLY and (a.base == codes.ONE or b.base == codes.ONE):
        return Monomial(a.c * b.c, b.base if a.base == codes.ONE else a.base, a.power + b.power)
    if op == codes.DIVIDE and b.base == codes.ONE:
        return Monomial(a.c / b.c, a.base, a.power - b.power)
    if op <= codes.SUBTRACT and (a.c == 0.0 or (a.base == b.base and a.power == b.power)):
        return Monomial(a.c + b.c if op == codes.ADD else a.c - b.c, b.base, b.power)
    return Monomial(NAN, codes.ONE, 0)


cdef bint rounding_is_harmless(const Proportions* p, int slots) noexcept nogil:
    """Observed ratios are true to a few roundings. That does not tell where positions are well
    apart, nor where they are so close that they coincide in every sample."""
    cdef double at[MOST_OBSERVED_POSITIONS]
    cdef double gap
    cdef int s, i, count = 0
    for s in range(slots):
        if p.role[s] & OBSERVED and p.of[s].c > 1.001 * p.length:
            return False
        if not p.role[s] & POSITION:
            continue
        if count == MOST_OBSERVED_POSITIONS:
            return False
        for i in range(count):
            gap = fabs(at[i] - p.of[s].c)
            if 2 * DBL_EPSILON * p.length < gap < p.length / 128:
                return False
        at[count] = p.of[s].c
        count += 1
    return True


cdef bint read_monomials(Proportions* p, const Job* job, Slot length) noexcept nogil:
    """Returns whether the length is a multiple of the scale, so that its check bounds that."""
    cdef const Step* step
    cdef Monomial m
    cdef int s
    if p.scale != codes.ONE:
        p.of[p.scale] = Monomial(1.0, codes.ONE, 1)
    for s in range(job.steps):
        step = job.step + s
        if step.op <= codes.DIVIDE and step.target != p.scale:
            m = combined(step.op, p.of[step.a], p.of[step.b])
            if is_moderate(m.c) and -2 <= m.power <= 2:
                p.of[step.target] = m
    p.length = p.of[length].c
    return is_length(p, length) and (p.scale == codes.ONE or 1e-3 < p.length < 1e5)


cdef bint find_proportions(Proportions* p, Frame* f, Slot length) noexcept nogil:
    """Whether every position that was marked is a constant share of the length."""
    cdef int s
    trace_positions(p, f.job, length)
    if not (observe_ratios(p, f) and read_monomials(p, f.job, length) and p.length > 0.0):
        return False
    for s in range(f.job.slots):
        if p.role[s] & POSITION and not is_length(p, s):
            return False
    return not p.observed or rounding_is_harmless(p, f.job.slots)


cdef bint find_known_proportions(Proportions* p, Frame* f, Slot length) noexcept nogil:
    """Whatever the tape alone shows. Returns whether there was memory."""
    if not open_proportions(p, f):
        return False
    p.role[length] = POSITION
    trace_positions(p, f.job, length)
    return read_monomials(p, f.job, length) or open_proportions(p, f)


cdef num* unit_slots(const Proportions* p, Frame* f, Py_ssize_t spare) noexcept nogil:
    """The slots of the sample whose scale and bases are all 1, and some spare ones after them."""
    cdef num* slot = reserve_nums(&f.arena, f.job.slots + spare)
    cdef int s
    for s in range(0 if f.arena.failed else f.job.slots):
        slot[s] = p.of[s].c
    return slot
