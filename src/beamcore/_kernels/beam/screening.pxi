# needs: beam/proportions
#
# A job's checks, cut down to a few bounds.
#
# Checks that follow from the proportions are made once, and arithmetic that nothing then reads is
# dropped. The shortest loops test the commonest bounds themselves, so that memory is never idle.
# The rest are tested afterwards, in the cache. Bounds may be tighter than the checks. A block that
# fails one is only in doubt: the whole tape is run on it, and finds the bad samples as it would for
# any other kernel.

from libc.float cimport DBL_MAX

cdef struct Bound:
    # low <= value <= high, or that many units.
    double low
    double high
    Slot slot
    Slot unit
    bint taken  # by the kernel's own loop

cdef struct Limits:
    # The bounds that a loop has taken: on a length, EI, a load and perhaps a position.
    bint tested
    Bound length
    Bound stiffness
    Bound size
    Bound place

cdef struct Screen:
    Job job  # with only the steps that are still needed
    const Proportions* proportions
    char* needed  # whether anything reads each slot
    Bound* bound  # those without units come first
    int plain
    int bounds
    Limits limits


cdef bint open_screen(Screen* screen, Frame* f, const Proportions* p) noexcept nogil:
    """Then set `needed` for the slots that the kernel reads, and call `reduce_checks`."""
    cdef const Job* job = f.job
    cdef int s
    screen.job, screen.proportions = job[0], p
    screen.job.step = <Step*>reserve(&f.arena, job.steps * sizeof(Step))
    screen.needed = <char*>reserve(&f.arena, job.slots)
    screen.bound = <Bound*>reserve(&f.arena, (job.steps + job.inputs + 2) * sizeof(Bound))
    screen.plain = screen.bounds = 0
    screen.limits.tested, screen.limits.place.slot = False, codes.ONE
    for s in range(0 if f.arena.failed else job.slots):
        screen.needed[s] = s == p.scale
    return not f.arena.failed


cdef void add_bound(Screen* screen, Slot slot, double low, double high, Slot unit) noexcept nogil:
    cdef Bound* bound = screen.bound + screen.bounds
    cdef int i
    screen.needed[slot] = screen.needed[unit] = True
    if slot == codes.ONE and unit == codes.ONE and low <= 1.0 <= high:
        return
    if unit == codes.ONE:
        for i in range(screen.plain):
            if screen.bound[i].slot == slot:
                bound = screen.bound + i
                bound.low, bound.high = max(bound.low, low), min(bound.high, high)
                return
        bound[0] = screen.bound[screen.plain]
        bound = screen.bound + screen.plain
        screen.plain += 1
    bound[0] = Bound(low, high, slot, unit, False)
    screen.bounds += 1


cdef inline void need_moderate(Screen* screen, Slot slot) noexcept nogil:
    """For a stiffness or a mass, whose product with powers of the length must stay in range."""
    add_bound(screen, slot, 1e-60, 1e60, codes.ONE)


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


cdef Bound take_bound(Screen* screen, Slot slot, Slot unit) noexcept nogil:
    """On any slot, if that is -1. Where there is none, the one returned is not `taken`."""
    cdef Bound* bound = screen.bound
    cdef int i
    for i in range(screen.bounds):
        if bound[i].unit == unit and (bound[i].slot == slot or (slot < 0 and i >= screen.plain)):
            bound[i].taken = True
            return bound[i]
    return Bound(-INFINITY, INFINITY, codes.ONE, codes.ONE, False)


cdef void take_limits(Screen* screen, Slot length, Slot stiffness, Slot size) noexcept nogil:
    """The kernel's loop must then test `within_limits`."""
    screen.limits = Limits(
        True, take_bound(screen, length, codes.ONE), take_bound(screen, stiffness, codes.ONE),
        take_bound(screen, size, codes.ONE), take_bound(screen, -1, length),
    )


cdef inline mask is_between(num value, num low, num high) noexcept nogil:
    return le(low, value) & le(value, high)


cdef inline mask within_limits(
    const Limits* limits, num length, num stiffness, num size, Column place, Py_ssize_t k
) noexcept nogil:
    cdef mask ok = (
        is_between(length, limits.length.low, limits.length.high)
        & is_between(stiffness, limits.stiffness.low, limits.stiffness.high)
        & is_between(size, limits.size.low, limits.size.high)
    )
    if limits.place.taken:
        ok = ok & is_between(
            pack_and_prefetch(place, k), limits.place.low * length, limits.place.high * length
        )
    return ok


cdef inline bint next_screened_block(Frame* f, Screen* screen) noexcept nogil:
    """As `next_block`, but `f.sure` holds only if the block is `within_bounds` too."""
    cdef const Job* job = f.job
    cdef bint more
    f.job = &screen.job
    more = next_block(f)
    f.job = job
    return more


cdef bint within_bounds(
    const Screen* screen, const Column* column, Py_ssize_t packs
) noexcept nogil:
    cdef mask ok = every(True)
    cdef Column values, units
    cdef num low, high, unit
    cdef Py_ssize_t k
    cdef int i
    for i in range(screen.bounds):
        values, units = column[screen.bound[i].slot], column[screen.bound[i].unit]
        low, high = screen.bound[i].low, screen.bound[i].high
        if screen.bound[i].taken:
            continue
        if i < screen.plain:
            for k in range(packs if values.step else 1):
                ok = ok & is_between(pack_and_prefetch(values, k), low, high)
        else:
            for k in range(packs):
                unit = pack_of(units, k)
                ok = ok & is_between(pack_and_prefetch(values, k), low * unit, high * unit)
    return all_of(ok)


cdef bint suits_the_method(const Screen* screen, const Frame* f) noexcept nogil:
    """Whether the good samples of the frame's pack are of moderate size, and have the ratios that
    were observed."""
    cdef const Bound* bound
    cdef num value, unit
    cdef int i
    for i in range(screen.bounds):
        bound = screen.bound + i
        value, unit = f.slot[bound.slot], f.slot[bound.unit]
        if i < screen.plain or screen.proportions.role[bound.slot] & OBSERVED:
            if any_of(f.ok & (lt(value, bound.low * unit) | lt(bound.high * unit, value))):
                return False
    return True
