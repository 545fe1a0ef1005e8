# needs: simd/polynomial
#
# Taylor series in t, which runs from 0 to 1 over a cell, and how long a cell they allow.
#
# That allowance is kept as `room`: the base-2 logarithm of the factor by which the cell may grow.

cdef struct Series:
    num c[TERMS]
    int degree  # -1 for one that is absent

cdef enum:
    FIRST_CHECKED = 16  # A load or a factor shifts a term up, so the last few must be spare.
    MOST_CHECKED = 12
    WHOLE_NUMBERS = 64

cdef double ONE_OVER[WHOLE_NUMBERS]


cdef void tabulate_inverses() noexcept nogil:
    cdef int n
    for n in range(1, WHOLE_NUMBERS):
        ONE_OVER[n] = 1.0 / n


tabulate_inverses()


cdef inline void set_constant(Series* p, num value) noexcept nogil:
    p.c[0] = value
    p.degree = 0


cdef void add_multiple(Series* total, const Series* p, num scale) noexcept nogil:
    cdef int k
    for k in range(p.degree + 1):
        total.c[k] = p.c[k] * scale + (total.c[k] if k <= total.degree else <num>0.0)
    total.degree = max(total.degree, p.degree)


cdef inline void set_multiple(Series* into, const Series* p, num scale) noexcept nogil:
    cdef int k
    for k in range(p.degree + 1):
        into.c[k] = p.c[k] * scale
    into.degree = p.degree


cdef void multiply(Series* into, const Series* p, const Series* q) noexcept nogil:
    cdef num total
    cdef int n, k
    into.degree = min(p.degree + q.degree, <int>DEGREE)
    for n in range(into.degree + 1):
        total = 0.0
        for k in range(max(0, n - q.degree), min(n, p.degree) + 1):
            total += p.c[k] * q.c[n - k]
        into.c[n] = total


cdef inline void shorten(Series* p, num share) noexcept nogil:
    """The same function on the first `share` of the cell."""
    stretch(p.c, p.c, max(p.degree, 0), share)


cdef inline num room_for(num size, double log_limit, int power) noexcept nogil:
    """The room at which a term of this size and power reaches the limit."""
    return (log_limit - 1.0 - exponent_of(magnitude(size))) * ONE_OVER[power]


cdef inline num growth_of(num room) noexcept nogil:
    """Two to that power, roughly."""
    cdef num whole = nearest(room), rest = room - whole
    return two_to_the(whole) * (1.0 + rest * (0.7 + 0.24 * rest))


cdef void invert(Series* into, const Series* p, num* room) noexcept nogil:
    """1/p. As many terms in a row as p has decide all that follow, so that many must be small."""
    cdef num q[FIRST_CHECKED + MOST_CHECKED]
    cdef num ratio[TERMS]
    cdef num first = inverse_of(p.c[0]), total, latest = 1.0
    cdef int n, k, last = FIRST_CHECKED + min(max(p.degree, 2), <int>MOST_CHECKED)
    set_constant(into, first)
    if p.degree == 0:
        return
    for k in range(1, p.degree + 1):
        ratio[k] = -p.c[k] * first
    q[0] = 1.0
    for n in range(1, max(last, <int>TERMS)):
        total = 0.0
        for k in range(min(n, p.degree), 1, -1):
            total += ratio[k] * q[n - k]
        latest = total + ratio[1] * latest
        q[n] = latest
    for n in range(FIRST_CHECKED, last):
        room[0] = lesser(room[0], room_for(q[n], -35.0, n))
    for n in range(1, TERMS):
        into.c[n] = q[n] * first
    into.degree = DEGREE


cdef void take_root(Series* into, const Series* p, num* room) noexcept nogil:
    """The square root. It converges as far as 1/p does."""
    cdef num allowed = room[0], total, half
    cdef mask zero = eq(size_of(p.c, p.degree), 0.0)
    cdef int n, k
    invert(into, p, &allowed)
    room[0] = where(zero, room[0], allowed)
    into.c[0] = square_root(greater(p.c[0], 0.0))
    half = 0.5 * inverse_or_zero(into.c[0])
    for n in range(1, into.degree + 1):
        total = p.c[n] if n <= p.degree else <num>0.0
        for k in range(1, n):
            total -= into.c[k] * into.c[n - k]
        into.c[n] = total * half


cdef void require_gentle(const Series* p, num* room) noexcept nogil:
    """Each power beyond the first must weigh at most a third of the one before. Otherwise its
    products with the solution would reach past the last term."""
    cdef num scale
    cdef int k
    if p.degree < 2:
        return
    scale = greater(magnitude(horner(p.c, p.degree, 0.41)), magnitude(horner(p.c, p.degree, 1.0)))
    scale = rough_inverse(greater(greater(scale, magnitude(p.c[0])), 1e-300))
    for k in range(2, min(p.degree, <int>MOST_CHECKED) + 1):
        room[0] = lesser(room[0], room_for(p.c[k] * scale, 2.0 - 1.6 * k, k))


cdef inline num bound_of(const Series* p, num share) noexcept nogil:
    """No less than |p| up to t = share."""
    cdef num bound = 0.0
    cdef int k
    for k in range(p.degree, -1, -1):
        bound = bound * share + magnitude(p.c[k])
    return primal(bound)


cdef num least_of(const Series* p, num* at) noexcept nogil:
    """The least value on the cell; `at` receives its t."""
    cdef Roots turns
    cdef num least = p.c[0], value, t
    cdef int k
    at[0] = 0.0
    turns.count = 0
    if p.degree > 1:
        turning_points(&turns, p.c, p.degree, every(True), 1)
    for k in range(turns.count + (p.degree > 0)):
        t = turns.at[k] if k < turns.count else <num>1.0
        value = horner(p.c, p.degree, t)
        at[0] = where(lt(value, least), t, at[0])
        least = lesser(value, least)
    return primal(least)


cdef num first_crossing(const Series* p, num beyond) noexcept nogil:
    """The first t past `beyond` at which the sign changes, or 1."""
    cdef Series scaled
    cdef Roots roots
    cdef num first = 1.0
    cdef int k
    set_multiple(&scaled, p, 1.0)
    find_roots(&roots, scaled.c, p.degree, every(True), 0)
    for k in range(roots.count - 1, -1, -1):
        first = where(roots.found[k] & lt(beyond, roots.at[k]), roots.at[k], first)
    return with_root_rate(p.c, p.degree, first) if DUAL and p.degree else first
