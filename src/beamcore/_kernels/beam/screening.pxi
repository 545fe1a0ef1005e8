# needs: beam/proportions
#
# A job's checks, cut down to a few bounds that a kernel tests inside its own loop.
#
# Checks that follow from the proportions are made once, and arithmetic that nothing then reads is
# dropped. The bounds may be tighter than the checks. A block that fails one is only in doubt: the
# whole tape is run on it afterwards, and finds the bad samples as it would for any other kernel.

from libc.float cimport DBL_MAX

cdef struct Bound:
    # low <= value <= high, or that many units.
    double low
    double high
    Slot slot
    Slot unit_slot
    Column value
    Column unit

cdef struct Screen:
    Job job  # with only the steps that are still needed
    const Proportions* proportions
    char* needed  # whether anything reads each slot
    Bound* bound  # those without units come first
    int plain
    int bounds

cdef struct Bounds:
    # What a loop is still to test in this block.
    const Bound* first
    const Bound* relative
    const Bound* end


cdef bint open_screen(Screen* screen, Frame* f, const Proportions* p) noexcept nogil:
    """Then set `needed` for the slots that the kernel reads, and call `reduce_checks`."""
    cdef const Job* job = f.job
    cdef int s
    screen.job, screen.proportions = job[0], p
    screen.job.step = <Step*>reserve(&f.arena, job.steps * sizeof(Step))
    screen.needed = <char*>reserve(&f.arena, job.slots)
    screen.bound = <Bound*>reserve(&f.arena, (job.steps + job.inputs) * sizeof(Bound))
    screen.plain = screen.bounds = 0
    for s in range(0 if f.arena.failed else job.slots):
        screen.needed[s] = s == p.scale
    return not f.arena.failed


cdef void add_bound(Screen* screen, Slot slot, double low, double high, Slot unit) noexcept nogil:
    cdef Bound* bound = screen.bound + screen.bounds
    cdef int i
    screen.needed[slot] = screen.needed[unit] = True
    if unit == codes.ONE:
        for i in range(screen.plain):
            if screen.bound[i].slot == slot:
                bound = screen.bound + i
                bound.low, bound.high = max(bound.low, low), min(bound.high, high)
                return
        bound[0] = screen.bound[screen.plain]
        bound = screen.bound + screen.plain
        screen.plain += 1
    bound.slot, bound.unit_slot, bound.low, bound.high = slot, unit, low, high
    screen.bounds += 1


cdef void bound_range(Screen* screen, Slot slot, double low, double high) noexcept nogil:
    """Bound the slots from which this one comes, where that is sure to do."""
    cdef const Proportions* p = screen.proportions
    cdef Monomial m = p.of[slot]
    if m.base == codes.ONE and m.power == 1 and m.c > 0.0 and high > 0.0:
        add_bound(
            screen, p.scale, low / m.c * 1.001 if low > 0.0 else 0.0, high / m.c * 0.999, codes.ONE
        )
    elif m.base != slot and m.c < INFINITY and low <= -DBL_MAX and high >= DBL_MAX:
        add_bound(screen, p.scale if m.base == codes.ONE else m.base, -1e150, 1e150, codes.ONE)
    else:
        add_bound(screen, slot, low, high, codes.ONE)


cdef bint always_passes(const Proportions* p, const Step* check) noexcept nogil:
    """With enough to spare for each sample's own rounding."""
    cdef double a = p.of[check.a].c, b = p.of[check.b].c, c = p.of[check.c].c
    cdef double slack = 2 * DBL_EPSILON * c
    if not (is_length(p, check.a) and is_length(p, check.b) and is_length(p, check.c)):
        return False
    if check.op == codes.ON_BEAM:
        return 0.0 <= a <= c + slack
    if check.op == codes.NOT_AFTER:
        return a - b <= slack
    if check.op == codes.APART:
        return 32 * slack < b - a
    return check.op == codes.AGREE and fabs(a - b) <= slack


cdef bint replaced_check(Screen* screen, const Job* job, const Step* check) noexcept nogil:
    if check.op == codes.WITHIN and not (job.varies[check.b] or job.varies[check.c]):
        if not job.constants[2 * check.b] <= job.constants[2 * check.c]:
            return False
        bound_range(screen, check.a, job.constants[2 * check.b], job.constants[2 * check.c])
    elif always_passes(screen.proportions, check):
        pass
    elif check.op == codes.ON_BEAM:
        add_bound(screen, check.a, 0.0, 1.0, check.c)
    else:
        return False
    return True


cdef void reduce_checks(Screen* screen, const Job* job) noexcept nogil:
    cdef const Proportions* p = screen.proportions
    cdef Step* kept = <Step*>screen.job.step + job.steps
    cdef const Step* step
    cdef double c
    cdef bint keep
    cdef int s
    for s in range(job.slots if p.observed else 0):
        if p.role[s] & OBSERVED:
            c = p.of[s].c
            add_bound(screen, s, c - RATIO_ROUNDING * c, c + RATIO_ROUNDING * c, p.scale)
    for s in range(job.steps - 1, -1, -1):
        step = job.step + s
        if step.op < codes.WITHIN:
            keep = screen.needed[step.target]
        else:
            keep = not replaced_check(screen, job, step)
        if keep:
            screen.needed[step.a] = screen.needed[step.b] = screen.needed[step.c] = True
            kept -= 1
            kept[0] = step[0]
    screen.job.steps -= <int>(kept - screen.job.step)
    screen.job.step = kept


cdef bint next_screened_block(Frame* f, Screen* screen, Bounds* bounds) noexcept nogil:
    """As `next_block`. Some loop through the block must then test the `bounds`."""
    cdef const Job* job = f.job
    cdef Bound* bound
    cdef bint more
    cdef int i
    screen.job.cancelled = cancelled(job)
    f.job = &screen.job
    more = next_block(f)
    f.job = job
    for i in range(screen.bounds):
        bound = screen.bound + i
        bound.value, bound.unit = f.tape.column[bound.slot], f.tape.column[bound.unit_slot]
    bounds[0] = Bounds(screen.bound, screen.bound + screen.plain, screen.bound + screen.bounds)
    return more


cdef inline mask within_bounds(Bounds bounds, Py_ssize_t k) noexcept nogil:
    """For pack `k`. It also sends for the next block's inputs."""
    cdef const Bound* bound = bounds.first
    cdef mask ok = every(True)
    cdef num value, unit
    while bound != bounds.relative:
        value = pack_and_prefetch(bound.value, k)
        ok = ok & le(bound.low, value) & le(value, bound.high)
        bound += 1
    while bound != bounds.end:
        value, unit = pack_and_prefetch(bound.value, k), pack_of(bound.unit, k)
        ok = ok & le(bound.low * unit, value) & le(value, bound.high * unit)
        bound += 1
    return ok


cdef bint keeps_proportions(const Screen* screen, const Frame* f) noexcept nogil:
    """Whether the good samples of the frame's pack have the ratios that were observed."""
    cdef const Bound* bound
    cdef num value, unit
    cdef int i
    for i in range(screen.plain, screen.bounds):
        bound = screen.bound + i
        value, unit = f.slot[bound.slot], f.slot[bound.unit_slot]
        if screen.proportions.role[bound.slot] & OBSERVED:
            if any_of(f.ok & (lt(value, bound.low * unit) | lt(bound.high * unit, value))):
                return False
    return True
