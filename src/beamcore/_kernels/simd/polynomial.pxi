# needs: simd/lanes
#
# Polynomials, lowest power first, and their sign changes on 0 < t < 1.

cdef extern from *:
    """
    #define NOISE 1e-14
    #ifdef BC_HIGH_DEGREE
    enum { DEGREE = 20, TERMS };
    #else
    enum { DEGREE = 5, TERMS };
    #endif
    """
    enum:
        DEGREE  # the highest: that of a prismatic beam, or of a member's Taylor series
        TERMS
    const double NOISE  # of a polynomial's value, as a share of the sum of its coefficients

cdef struct Roots:
    # In increasing order. A lane with fewer than `count` roots repeats the last, or t = 0.
    num at[DEGREE]
    mask found[DEGREE]
    int count


cdef inline num horner(const num* c, int degree, num t) noexcept nogil:
    cdef num value = c[degree]
    cdef int k
    for k in range(degree - 1, -1, -1):
        value = value * t + c[k]
    return value


cdef inline void differentiate(num* into, const num* c, int degree) noexcept nogil:
    cdef int k
    for k in range(degree):
        into[k] = <double>(k + 1) * c[k + 1]


cdef inline void shift(num* c, int degree, num t) noexcept nogil:
    """Move the origin to t."""
    cdef int i, k
    for i in range(degree):
        for k in range(degree - 1, i - 1, -1):
            c[k] += c[k + 1] * t


cdef inline void stretch(num* into, const num* c, int degree, num width) noexcept nogil:
    """The same polynomial with 0..width mapped to 0..1."""
    cdef num power = width
    cdef int k
    into[0] = c[0]
    for k in range(1, degree + 1):
        into[k] = c[k] * power
        power *= width


cdef inline num size_of(const num* c, int degree) noexcept nogil:
    cdef num size = magnitude(c[0])
    cdef int k
    for k in range(1, degree + 1):
        size += magnitude(c[k])
    return size


cdef inline void normalise(num* c, int degree) noexcept nogil:
    """Scale to a size of about one, so that squares neither overflow nor vanish."""
    cdef num scale = primal(rough_inverse(greater(size_of(c, degree), 1e-307)))
    cdef int k
    for k in range(degree + 1):
        c[k] *= scale


cdef inline mask opposite(num a, num b) noexcept nogil:
    return lt(a * b, 0.0)


cdef inline num quiet(num value) noexcept nogil:
    """A root at an end of the piece must not come back as one just inside it."""
    return where(le(magnitude(value), NOISE), 0.0, value)


cdef inline void add_root(Roots* roots, mask found, num t) noexcept nogil:
    cdef int n = roots.count
    roots.at[n] = where(found, t, roots.at[n - 1] if n else <num>0.0)
    roots.found[n] = found
    roots.count = n + 1


cdef inline void linear_roots(Roots* roots, const num* c) noexcept nogil:
    roots.count = 0
    add_root(roots, opposite(quiet(c[0]), quiet(c[0] + c[1])), -c[0] / c[1])


cdef inline void quadratic_roots(Roots* roots, const num* c) noexcept nogil:
    cdef num c0 = quiet(c[0]), discriminant = c[1] * c[1] - 4.0 * c[2] * c0
    cdef num root = square_root(greater(discriminant, 0.0))
    cdef num q = -0.5 * (c[1] + where(lt(c[1], 0.0), -root, root))
    cdef num first = c0 / q, second = q / c[2]
    cdef num low = lesser(first, second), high = greater(first, second)
    cdef mask real = lt(NOISE, discriminant)
    roots.count = 0
    add_root(roots, real & lt(0.0, low) & lt(low, 1.0 - NOISE), low)
    add_root(roots, real & lt(0.0, high) & lt(high, 1.0 - NOISE), high)


cdef inline num refine(
    const num* c, int degree, mask active, num low, num high, num at_low, num at_high
) noexcept nogil:
    """The root in a bracket on which the polynomial is monotonic, by safeguarded Halley steps."""
    cdef num t = low + (high - low) * lesser(at_low * rough_inverse(at_low - at_high), 1.0)
    cdef num value, slope, bend, step, trial
    cdef mask rising = lt(at_low, 0.0), short, inside, done
    cdef int k, _
    for _ in range(100):
        value = c[degree] * t + c[degree - 1]
        slope = c[degree]
        bend = 0.0
        for k in range(degree - 2, -1, -1):
            bend = bend * t + slope if k < degree - 2 else slope
            slope = slope * t + value
            value = value * t + c[k]
        short = lt(value, 0.0) ^ ~rising
        low = where(short, t, low)
        high = where(short, high, t)
        step = value * slope * inverse_of(slope * slope - value * bend)
        trial = t - step
        inside = le(low, trial) & le(trial, high)
        # The error after a step is of the order of its cube, unless the slope is nearly flat.
        done = inside & le(magnitude(step), 2e-6 * magnitude(slope)) & le(
            magnitude(value), 4e-6 * slope * slope
        )
        done = done | le(magnitude(value), 2e-17) | le(high - low, 1e-15)
        # At a multiple root the step is rounding over rounding, and may go anywhere. At a turning
        # point it is zero, so one that does not narrow the bracket gives way to bisection.
        inside = (done & inside & le(magnitude(step), 1e-4)) | (
            ~done & lt(low, trial) & lt(trial, high)
        )
        t = where(active, where(inside, trial, where(done, t, 0.5 * (low + high))), t)
        active = active & ~done
        if not any_of(active):
            break
    return t


cdef inline void roots_between(
    Roots* roots, const num* c, int degree, const Roots* knots, mask lanes, int direction
) noexcept nogil:
    """The roots, given those of the derivative. A direction of 1 keeps only rises through zero,
    and -1 only falls.

    Each round takes every lane's first remaining bracket, so lanes share their iterations.
    """
    cdef num t[TERMS]
    cdef num value[TERMS]
    cdef mask waiting[DEGREE]
    cdef mask taken, pick
    cdef num low, high, at_low, at_high
    cdef int k, n = knots.count
    t[0] = 0.0
    value[0] = quiet(c[0])
    for k in range(n):
        t[k + 1] = knots.at[k]
        value[k + 1] = where(eq(t[k + 1], 0.0), value[0], horner(c, degree, t[k + 1]))
    t[n + 1] = 1.0
    value[n + 1] = quiet(horner(c, degree, 1.0))
    for k in range(n + 1):
        # A knot that is exactly a root belongs to the bracket that it ends.
        waiting[k] = opposite(value[k], value[k + 1])
        if k < n:
            waiting[k] = waiting[k] | (eq(value[k + 1], 0.0) & ~eq(value[k], 0.0))
        waiting[k] = waiting[k] & lanes
        if direction:
            waiting[k] = waiting[k] & lt(<double>direction * value[k], 0.0)
    roots.count = 0
    while True:
        taken = every(False)
        low = high = at_low = at_high = 0.0
        for k in range(n + 1):
            pick = waiting[k] & ~taken
            waiting[k] = waiting[k] & taken
            taken = taken | pick
            low = where(pick, t[k], low)
            high = where(pick, t[k + 1], high)
            at_low = where(pick, value[k], at_low)
            at_high = where(pick, value[k + 1], at_high)
        if not any_of(taken):
            return
        add_root(roots, taken, refine(c, degree, taken, low, high, at_low, at_high))


cdef inline void cubic_roots(Roots* roots, const num* c, mask lanes, int direction) noexcept nogil:
    cdef num slope[3]
    cdef Roots knots
    differentiate(slope, c, 3)
    quadratic_roots(&knots, slope)
    roots_between(roots, c, 3, &knots, lanes, direction)


cdef inline mask may_have_roots(const num* c, int degree, mask* several) noexcept nogil:
    """By Laguerre's rule there are no more than the sign changes of the partial sums. Summing
    three times over damps an alternating series. `several` is also set where the signs at the ends
    do not show the only one."""
    cdef num total = c[0], twice = total, thrice = total
    cdef mask negative = lt(total, 0.0), once = every(False), change
    cdef int k
    several[0] = once
    for k in range(1, degree + 3):
        if k <= degree:
            total += c[k]
            twice += total
            thrice += twice
        else:  # the sums beyond the last term go the way of these
            thrice = twice if k == degree + 1 else total
        change = negative ^ lt(thrice, 0.0)
        several[0] = several[0] | (once & change)
        once = once | change
        negative = negative ^ change
    several[0] = several[0] | (once & le(lesser(magnitude(c[0]), magnitude(total)), 4.0 * NOISE))
    return once


cdef inline void drop_end_roots(num* into, const num* c, int degree) noexcept nogil:
    """Divide by t, and by 1 - t, where those are factors. The signs in between stay as they are."""
    cdef mask first = le(magnitude(c[0]), NOISE), last
    cdef num total = 0.0
    cdef int k
    for k in range(degree + 1):
        into[k] = where(first, c[k + 1] if k < degree else <num>0.0, c[k])
        total += into[k]
    last = le(magnitude(total), NOISE)
    total = 0.0
    for k in range(degree + 1 if any_of(last) else 0):
        total += into[k]
        into[k] = where(last, total, into[k])


cdef void find_roots(Roots* roots, num* c, int degree, mask lanes, int direction) noexcept nogil:
    """Overwrites `c` with a multiple of itself."""
    cdef num slope[DEGREE]
    cdef Roots knots
    cdef num inner[TERMS]
    cdef mask several
    if degree == 1:
        normalise(c, 1)
        linear_roots(roots, c)
    elif degree == 2:
        normalise(c, 2)
        quadratic_roots(roots, c)
    elif degree == 3:
        normalise(c, 3)
        cubic_roots(roots, c, lanes, direction)
    elif DEGREE > 5 and degree > 5:
        # A series' terms shrink so fast that it seldom needs the roots of its derivative.
        roots.count = knots.count = 0
        normalise(c, degree)
        lanes = lanes & may_have_roots(c, degree, &several)
        if direction and any_of(lanes & several):  # as for a peak beside a wall
            drop_end_roots(inner, c, degree)
            c = inner
            lanes = lanes & may_have_roots(c, degree, &several)
        if any_of(lanes & several):
            differentiate(slope, c, degree)
            find_roots(&knots, slope, degree - 1, lanes & several, 0)
        if any_of(lanes):
            roots_between(roots, c, degree, &knots, lanes, direction)
    elif degree > 3:
        normalise(c, degree)
        differentiate(slope, c, degree)
        find_roots(&knots, slope, degree - 1, lanes, 0)
        if degree == 4:
            roots_between(roots, c, 4, &knots, lanes, direction)
        else:
            roots_between(roots, c, 5, &knots, lanes, direction)
    else:
        roots.count = 0


cdef inline num with_root_rate(const num* c, int degree, num t) noexcept nogil:
    """Give a root the derivative that keeps it a root."""
    cdef num slope[DEGREE]
    if not DUAL:
        return t
    t = primal(t)
    differentiate(slope, c, degree)
    return dual(
        t, -tangent(horner(c, degree, t)) * inverse_or_zero(primal(horner(slope, degree - 1, t)))
    )


cdef inline void turning_points(
    Roots* roots, const num* c, int degree, mask lanes, int direction
) noexcept nogil:
    cdef num slope[DEGREE]
    cdef int k
    differentiate(slope, c, degree)
    if degree == 3:
        normalise(slope, 2)
        quadratic_roots(roots, slope)
    else:
        find_roots(roots, slope, degree - 1, lanes, direction)
    if DUAL:
        for k in range(roots.count):
            roots.at[k] = with_root_rate(slope, degree - 1, roots.at[k])


cdef num crossing(
    const num* c, int degree, mask lanes, num low, num high, num at_low, num at_high
) noexcept nogil:
    """The root between two neighbouring turning points."""
    cdef num scaled[TERMS]
    cdef num scale = primal(1.0 / greater(size_of(c, degree), 1e-307))
    cdef int k
    for k in range(TERMS):
        scaled[k] = c[k] * scale if k <= degree else <num>0.0
    return with_root_rate(
        scaled, DEGREE, refine(scaled, DEGREE, lanes, low, high, at_low * scale, at_high * scale)
    )


cdef inline void integrate(
    num* into, const num* c, int degree, num start, num scale
) noexcept nogil:
    cdef int k
    into[0] = start
    for k in range(degree + 1):
        into[k + 1] = c[k] * scale * (1.0 / <double>(k + 1))
