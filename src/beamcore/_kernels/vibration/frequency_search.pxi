# needs: vibration/determinant
#
# Finding the root of a given number. A parabola through the last three trials closes in on it,
# and the count of roots below a trial shows that none was skipped or taken twice. The count keeps
# the root in a bracket all along.

cdef struct Parabola:
    # The last trial, and the chord to it from the one before.
    num s
    num value
    num chord
    num gap
    num curve  # the second divided difference
    num span  # of the last three trials
    num stride  # the longer of the last two gaps
    mask rising

cdef enum:
    MOST_TRIALS = 400


cdef inline num end_phase(const Joint* joint, num s) noexcept nogil:
    """Roughly, by how many spacings a joint's springs and masses raise the roots near s."""
    cdef num z = (s * s) * (s * s), k = joint.k - z * joint.m
    cdef num k_rot = joint.k_rot - z * joint.inertia, own = where(lt(k, 0.0), 0.7, 1.3) * s * s * s
    return (
        where(lt(k, 0.0), 0.25, 0.75) * k * rough_inverse(magnitude(k) + own)
        + where(lt(k_rot, 0.0), 0.75, 0.25) * k_rot * rough_inverse(magnitude(k_rot) + 2.0 * s)
    )


cdef inline num first_guess(const Oscillator* body, num number) noexcept nogil:
    cdef num s = body.spacing * greater(number - 0.5, 0.5), phase = number - 1.5
    cdef int i
    for i in range(body.bars + 1):
        phase += end_phase(body.joint + i, s) * (1.0 if i == 0 or i == body.bars else 0.7)
    return primal(body.spacing * greater(phase, 0.25))


cdef inline num fallback(
    num s, num low, num high, num stride, num missing, int trial
) noexcept nogil:
    """Go by the count at first; then widen the bracket until it is closed, and halve it."""
    cdef num halved = where(
        lt(4.0 * low, high), greater(0.25 * high, square_root(low * high)), 0.5 * (low + high)
    )
    cdef num counted = s + stride * missing
    halved = where(lt(high, INFINITY), halved, 2.0 * low)
    return where(lt(low, counted) & lt(counted, high) & every(trial < 6), counted, halved)


cdef inline num aim(Parabola* p, num s, num value, mask curved, mask* settled) noexcept nogil:
    """Take in a trial, and give the step to the root. `curved` is where the last two count too."""
    cdef num gap = s - p.s, chord = (value - p.value) * near_inverse(gap)
    cdef num curve = (chord - p.chord) * rough_inverse(gap + p.gap)
    cdef num bend = where(curved, curve, 0.0)
    cdef num inverse = near_inverse(chord + bend * gap), step = -value * inverse
    cdef num spread, scale, twist, error
    bend *= inverse  # about one over the distance to the next root
    step *= near_inverse(greater(1.0 + step * bend, 0.5))
    # The parabola's error goes as the product of its three points' distances from the root.
    spread = magnitude(gap)
    p.rising = lt(0.0, inverse)
    settled[0] = curved & p.rising & le(magnitude(step), 1e-6 * s) & le(spread, 1e-3 * s)
    if any_of(settled[0]):
        bend = magnitude(bend)
        scale = lesser(s * s, 1.0)  # over which the determinant changes its shape, squared
        # Three trials can lie in line amid three close roots. The one before them shows it.
        twist = magnitude((curve - p.curve) * inverse * rough_inverse(gap + p.span))
        error = magnitude(p.gap) * (1.0 + scale * (bend * bend + twist)) + 1e-3 * scale * bend
        settled[0] = settled[0] & le(spread * (bend + magnitude(p.gap) * twist), 1e-3) & le(
            magnitude(step) * spread * error, 1e-14 * s * scale
        )
    p.stride = greater(spread, magnitude(p.gap))
    p.span = gap + p.gap
    p.s, p.value, p.chord, p.gap, p.curve = s, value, chord, gap, curve
    return step


cdef inline num parity_of(num number) noexcept nogil:
    """The determinant times this rises through the root of that number."""
    return where(is_odd(number), -1.0, 1.0)


cdef num search_root(
    Frame* f, const Oscillator* body, num number, num s, mask active
) noexcept nogil:
    """From a first guess, `s`."""
    cdef Parabola p
    cdef Trial trial
    cdef num parity = parity_of(number), root = NAN
    cdef num low = 0.0, high = INFINITY, exponent = 0.0, run = 0.0, missing, step, following, scale
    cdef mask sound, settled
    cdef int n
    p.s = p.value = p.chord = p.gap = p.curve = p.span = 0.0
    for n in range(MOST_TRIALS):
        if not any_of(active) or cancelled(f.job):
            break
        trial = try_any(body, s)
        missing = number - 0.5 - trial.count
        low = where(lt(0.0, missing), s, low)
        high = where(lt(0.0, missing), high, s)
        # The trials in a row that fell between the two neighbouring roots.
        run = where(lt(magnitude(missing), 1.0), run + 1.0, 0.0)
        scale = two_to_the(lesser(greater(exponent - trial.exponent, -300.0), 300.0))
        p.value *= scale
        p.chord *= scale
        p.curve *= scale
        exponent = trial.exponent
        step = aim(&p, s, primal(trial.value) * parity, lt(2.0, run), &settled)
        following = s + step
        settled = active & settled & le(low, following) & le(following, high)
        # Amid a cluster the neighbours' bends cancel, so the steps must show the pace themselves.
        settled = settled & le(step * step, 1e-15 * s * magnitude(p.gap))
        root = where(settled, following, root)
        active = active & ~settled
        sound = lt(1.0, run) & p.rising & lt(low, following) & lt(following, high)
        sound = sound & le(magnitude(step), lesser(body.spacing, 0.7 * p.stride))
        if any_of(active & ~sound):
            settled = active & le(high - low, 4e-16 * s) & finite(trial.value)
            root = where(settled, s, root)
            active = active & ~settled
            scale = where(lt(0.0, run), 0.3 * (n + 1.0), 1.0) * body.spacing
            following = where(sound, following, fallback(s, low, high, scale, missing, n))
        s = where(active, following, s)
    refuse(f, active, codes.NOT_CONVERGED, 0.0, 0.0, 0.0)
    return root
