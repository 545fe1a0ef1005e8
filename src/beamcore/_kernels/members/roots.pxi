# needs: members/counting
#
# The frequency or buckling load of a given number. The count keeps it in a bracket. Once it is
# alone there, parabolas through the last three determinants close in on it.
#
# The unknown is s: the square root of the buckling factor, or of the circular frequency. The roots
# are about evenly spaced in s.

from libc.math cimport M_PI

cdef struct Spectrum:
    num spacing  # of the roots, roughly
    num slowness  # the time that waves of shear and of rotation take to cross the beam
    num offset  # by how many spacings the supports raise them
    num skipped  # roots of zero frequency
    num ceiling  # the s at which the compression reaches kGA, and beyond which no root lies
    num idle  # the omega squared at which buckling is sought
    bint buckling

cdef struct Bracket:
    num low
    num high
    num below  # the counts at those two
    num above
    num cuts  # the cells at `low`
    mask endless  # that there were too many at `high`

cdef struct Fit:
    # The last trial, and the chord to it from the one before.
    num s
    num value
    num exponent
    num chord
    num gap
    num run  # trials in a row that fell between the two neighbouring roots

cdef enum:
    MOST_TRIALS = 400


cdef inline Regime regime_at(const Spectrum* spectrum, num s) noexcept nogil:
    if spectrum.buckling:
        return Regime(spectrum.idle, s * s)
    return Regime((s * s) * (s * s), 1.0)


cdef num offset_of(const Plan* plan) noexcept nogil:
    cdef const Event* node
    cdef num offset = -1.0, turning
    cdef int i
    for i in range(plan.nodes.count):
        node = plan.nodes.event + i
        turning = where(eq(node.b, INFINITY), 1.0, 0.0)
        turning += where(eq(node.a, INFINITY), 1.0 if i % plan.segments == 0 else 0.85, 0.0)
        offset += where(le(0.0, node.tag), turning * (1.0 if i % plan.segments else 0.5), 0.0)
        offset -= where(eq(node.tag, <double>HINGE), 0.5, 0.0)
    return offset


cdef num shear_ceiling(const Plan* plan, const num* slot) noexcept nogil:
    """The least kGA / -N. Each round takes the ratio where the last one left the least to spare."""
    cdef const Series* kGA
    cdef const Series* N
    cdef Series spare
    cdef Window w
    cdef num least = INFINITY, ratio, t
    cdef mask lower
    cdef int i, _
    for i in range(plan.segments if has(plan, SHEARING) else 0):
        w = whole_segment(&plan.nodes, i)
        kGA = expand(plan.expression + SHEARING, &w, slot)
        N = expand(plan.expression + AXIAL, &w, slot)
        for _ in range(30):
            set_multiple(&spare, N, 1.0)
            add_multiple(&spare, kGA, where(finite(least), 1.0 / least, 0.0))
            least_of(&spare, &t)
            t = primal(t)
            ratio = -horner(kGA.c, kGA.degree, t) / horner(N.c, N.degree, t)
            lower = lt(0.0, w.width) & lt(0.0, ratio) & lt(ratio, (1.0 - 1e-15) * least)
            lower = lower & le(0.0, w.room)  # or else the series do not reach so far
            if not any_of(lower):
                break
            least = where(lower, ratio, least)
    return square_root(least)


cdef inline mask at_ceiling(const Spectrum* spectrum, num s, double within) noexcept nogil:
    return le((1.0 - within) * spectrum.ceiling, s) & le(s, (1.0 + within) * spectrum.ceiling)


cdef mask survey_thrust(Spectrum* spectrum, const Plan* plan, const num* slot) noexcept nogil:
    """Prepare to seek buckling loads. Returns the lanes in which anything is compressed."""
    cdef const Series* N
    cdef Window w
    cdef num phase = 0.0, push, t, noise = 0.0
    cdef int i
    if plan.expression[AXIAL].sloped:
        noise = noise_of(plan.expression + AXIAL, &plan.nodes, slot)
    for i in range(plan.segments):
        w = whole_segment(&plan.nodes, i)
        N = expand(plan.expression + AXIAL, &w, slot)
        push = -least_of(N, &t)
        push = where(lt(noise + drift_of(N, &w), push), push, 0.0)
        t = w.width
        w.offset, w.width = 0.5 * t, 0.0
        push *= rough_inverse(expand(plan.expression + BENDING, &w, slot).c[0])
        phase += where(lt(0.0, t), primal(t * square_root(greater(push, 0.0))), 0.0)
    spectrum.spacing, spectrum.offset = M_PI / phase, offset_of(plan)
    spectrum.skipped = spectrum.idle = spectrum.slowness = 0.0
    spectrum.buckling, spectrum.ceiling = True, shear_ceiling(plan, slot)
    return lt(0.0, phase)


cdef inline num first_guess(const Spectrum* spectrum, num number) noexcept nogil:
    """A little off the roots of simple beams: a trial right on one would tell less."""
    cdef num s = 0.987 * spectrum.spacing * greater(number + spectrum.offset, 0.5)
    return s / square_root(1.0 + spectrum.slowness * spectrum.spacing * s * (1.0 / M_PI))


cdef inline num next_step(Fit* p, num s, const Trial* t, mask near, mask* settled) noexcept nogil:
    """To the nearer root of the parabola, or of the chord if there is none yet."""
    cdef num scale = two_to_the(lesser(greater(p.exponent - t.exponent, -300.0), 300.0))
    cdef num value = primal(t.side.det), gap = s - p.s, span = gap + p.gap
    cdef num chord = (value - p.value * scale) / gap, curve = (chord - p.chord * scale) / span
    cdef num straight = -value / chord, rate, bend, step, travel
    p.run = where(near, p.run + 1.0, 0.0)
    bend = where(lt(2.0, p.run), curve / chord, 0.0)
    rate = 1.0 + bend * gap
    step = square_root(rate * rate + 4.0 * bend * straight)
    step = 2.0 * straight / (rate + where(lt(rate, 0.0), -step, step))
    # The error left is about step gap span over the square of the roots' spacing. Where they crowd
    # together, only the pace of the last steps shows that it is small. And a small step means
    # nothing unless the three lie nearly in line: the determinant can grow exponentially.
    travel = magnitude(gap) + magnitude(p.gap)
    settled[0] = (
        lt(2.0, p.run) & le(magnitude(step), 1e-7 * s) & le(magnitude(step - straight), 1e-12 * s)
        & le(magnitude(step * gap * span), 1e-15 * s * s * s) & le(step * step, 1e-13 * s * travel)
        & le(magnitude(bend) * travel, 0.05)
    )
    p.s, p.value, p.exponent, p.chord, p.gap = s, value, t.exponent, chord, gap
    return where(finite(step), step, straight)


cdef inline void narrow_bracket(
    Bracket* b, num s, const Trial* t, num number, mask lanes
) noexcept nogil:
    cdef mask short = lanes & lt(t.count, number), long = lanes & ~short
    b.low = where(short, s, b.low)
    b.below = where(short, t.count, b.below)
    b.cuts = where(short, t.cuts, b.cuts)
    b.high = where(long, s, b.high)
    b.above = where(long, t.count, b.above)
    b.endless = (b.endless & ~long) | (long & t.endless)


cdef inline num blind_step(const Bracket* b, num stride) noexcept nogil:
    """Outward by a factor while the bracket is open, and then to its middle."""
    cdef num middle = square_root(b.low) * square_root(b.high)
    middle = where(eq(b.low, 0.0), b.high / stride, middle)
    return where(finite(b.high), middle, b.low * lesser(stride, 3.0))


cdef num with_rate(
    const Spectrum* spectrum, const Plan* plan, Frame* f, num root, mask alone, mask lanes
) noexcept nogil:
    """A root moves so as to keep the determinant zero. The huge seed drowns all other rates.
    Just beside a repeated root, this gives the mean of its rates."""
    cdef num s = root * where(alone, 1.0, 1.0 + 1e-8)
    cdef Regime regime = regime_at(spectrum, s)
    cdef Trial still, moving
    try_regime(&still, plan, f, &regime, lanes)
    regime = regime_at(spectrum, dual(s, 1e40 * s))
    try_regime(&moving, plan, f, &regime, lanes)
    return dual(root, -1e40 * s * (tangent(still.side.det) / tangent(moving.side.det)))


cdef num find_root(
    const Spectrum* spectrum, const Plan* plan, Frame* f, Py_ssize_t index, mask lanes
) noexcept nogil:
    """The s of a root, counted from 0. It is 0 if it lies below anything that can be told apart."""
    cdef num number = spectrum.skipped + <double>(index + 1), root = 0.0, stride = 1.0
    cdef num guess = first_guess(spectrum, number), s = guess
    cdef num step, hair, following, earlier = INFINITY, latest = INFINITY
    cdef Bracket b
    cdef Fit fit = Fit(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    cdef Regime regime
    cdef Trial t
    cdef mask active = lanes & f.ok, settled, alone = every(False), sound
    cdef int n
    b.low, b.high, b.below, b.above, b.cuts = 0.0, INFINITY, -1.0, INFINITY, 0.0
    b.endless = every(False)
    for n in range(MOST_TRIALS):
        if not any_of(active) or cancelled(f.job):
            break
        regime = regime_at(spectrum, s)
        try_regime(&t, plan, f, &regime, active)
        refuse(f, active & finite(t.count) & ~finite(t.side.det), codes.OUT_OF_RANGE, 0.0, 0.0, 0.0)
        narrow_bracket(&b, s, &t, number, active)
        # The waves shorten without end as the compression nears kGA.
        settled = active & (b.endless | lt(0.1 * MOST_CELLS, b.cuts))
        settled = settled & at_ceiling(spectrum, b.low, 1e-7)
        root = where(settled, spectrum.ceiling, root)
        active = active & ~settled
        refuse(
            f, active & b.endless & (lt(0.4 * MOST_CELLS, b.cuts) | le(b.high, 1e-3 * guess)),
            codes.TOO_MANY_CELLS, 0.0, 0.0, 0.0,
        )
        step = next_step(&fit, s, &t, lt(magnitude(number - 0.5 - t.count), 1.0), &settled)
        following, hair = s + step, 2e-15 * s
        alone = eq(b.above - b.below, 1.0)
        sound = lt(1.0, fit.run) & le(b.low - hair, following) & le(following, b.high + hair)
        settled = active & settled & alone & sound
        root = where(settled, following, root)
        active = active & f.ok & ~settled
        settled = active & le(b.high - b.low, 3.0 * hair)
        refuse(f, settled & b.endless, codes.TOO_MANY_CELLS, 0.0, 0.0, 0.0)
        root = where(settled, 0.5 * (b.low + b.high), root)
        active = active & ~settled & lt(1e-30 * guess, b.high)
        # Until the root is alone, aim a little past it.
        following = where(alone, following, s + 1.1 * step)
        sound = sound & le(magnitude(step), lesser(0.5 * earlier, 0.3 * s)) & (
            alone | (lt(b.low, following) & lt(following, b.high))
        )
        stride = stride * stride if n else 1.0 + 0.25 * spectrum.spacing / guess
        stride = lesser(stride, 1e3)
        following = where(
            sound, lesser(greater(following, b.low + hair), b.high - hair), blind_step(&b, stride)
        )
        earlier, latest = latest, magnitude(following - s)
        s = where(active, following, s)
    refuse(f, active, codes.NOT_CONVERGED, 0.0, 0.0, 0.0)
    settled = finite(b.high) & ~finite(b.above) & at_ceiling(spectrum, root, 1e-6)
    settled = settled | at_ceiling(spectrum, root, 1e-11)
    if DUAL:
        root = with_rate(spectrum, plan, f, primal(root), alone, lanes & ~settled)
    return where(settled, spectrum.ceiling, root)


cdef void require_unbuckled(const Plan* plan, Frame* f, num skipped, num idle) noexcept nogil:
    """`skipped` roots lie below an omega squared of `idle` in any case."""
    cdef Regime regime = Regime(idle, 1.0 + 1e-13)
    cdef Spectrum spectrum
    cdef Trial t
    cdef num s
    cdef mask lanes
    if not has(plan, AXIAL):
        return
    lanes = survey_thrust(&spectrum, plan, f.slot) & f.ok
    if not any_of(lanes):
        return
    try_regime(&t, plan, f, &regime, lanes)
    refuse(f, lanes & t.endless, codes.TOO_MANY_CELLS, 0.0, 0.0, 0.0)
    lanes = lanes & f.ok & lt(skipped, t.count)
    if any_of(lanes):
        spectrum.skipped, spectrum.idle = skipped, idle
        s = 0.0
        if not f.job.lenient:
            s = find_root(&spectrum, plan, f, 0, lanes)
        s = where(lt(s, 1e-12 * spectrum.spacing), 0.0, s)
        refuse(f, lanes, codes.BUCKLED, s * s, 0.0, 0.0)
