# needs: simd/polynomial
#
# Proved bounds on polynomials, and their signed areas.
#
# Throughout the envelope kernels a pair of numbers is indexed by sense: [DOWN] is how far something
# goes below zero, as a positive number, and [UP] how far above. So both are to be maximised.

cdef enum:
    DOWN = 0
    UP = 1

cdef struct Tally:
    num area[2]
    num peak[2]


cdef inline void widen(num* reach, num value) noexcept nogil:
    reach[DOWN] = greater(-value, reach[DOWN])
    reach[UP] = greater(value, reach[UP])


cdef inline void to_bernstein(num* b, int degree) noexcept nogil:
    """On 0..1 the polynomial is a weighted mean of the coefficients that this leaves."""
    cdef double weight = 1.0
    cdef int i, k
    for k in range(1, degree):
        weight *= k / (degree - k + 1.0)
        b[k] *= weight
    for i in range(degree):
        for k in range(degree, i, -1):
            b[k] += b[k - 1]


cdef void restrict_to(
    num* into, const num* c, int degree, const num* start, const num* width
) noexcept nogil:
    """The same polynomial with start..start + width mapped to 0..1."""
    cdef int k
    for k in range(degree + 1):
        into[k] = c[k]
    shift(into, degree, start[0])
    stretch(into, into, degree, width[0])


cdef void bernstein_of(
    num* b, const num* c, int degree, const num* width, int order
) noexcept nogil:
    """The Bernstein coefficients on 0..width of a derivative, still `degree` + 1 of them."""
    cdef int k, _
    for k in range(degree + 1):
        b[k] = c[k]
    for _ in range(order):
        differentiate(b, b, degree)
        b[degree] = 0.0
    stretch(b, b, degree, width[0])
    to_bernstein(b, degree)


cdef num largest_on(const num* c, int degree, const num* width, int order) noexcept nogil:
    """No less than a derivative's magnitude on 0..width."""
    cdef num b[TERMS]
    cdef num size = 0.0
    cdef int k
    bernstein_of(b, c, degree, width, order)
    for k in range(degree + 1):
        size = greater(size, magnitude(b[k]))
    return primal(size)


cdef inline void bulge(num* reach, const num* c, int degree) noexcept nogil:
    """On 0..1 the polynomial leaves its chord by no more than `reach` times t (1 - t)."""
    cdef int k
    reach[DOWN] = c[2] if degree > 1 else <num>0.0
    reach[UP] = -reach[DOWN]
    for k in range(3, degree + 1):  # t - t^k is t (1 - t) times something from 1 to k - 1
        reach[DOWN] += greater(c[k], (k - 1.0) * c[k])
        reach[UP] -= lesser(c[k], (k - 1.0) * c[k])


cdef void add_areas(Tally* tally, num* c, int degree, const num* width) noexcept nogil:
    """`c` is on 0..1, which stands for this width, and is overwritten."""
    cdef Roots roots
    cdef num integral[TERMS + 1]
    cdef num b[TERMS]
    cdef num reach[2]
    cdef num previous = 0.0, area
    cdef mask mixed
    cdef int k
    integrate(integral, c, degree, 0.0, width[0])
    reach[DOWN] = reach[UP] = 0.0
    for k in range(degree + 1):
        b[k] = c[k]
    to_bernstein(b, degree)
    for k in range(degree + 1):
        widen(reach, b[k])
    mixed = lt(1e-15 * (reach[DOWN] + reach[UP]), lesser(reach[DOWN], reach[UP]))
    roots.count = 0
    if any_of(mixed):
        find_roots(&roots, c, degree, mixed, 0)
    for k in range(roots.count + 1):
        area = horner(integral, degree + 1, primal(roots.at[k]) if k < roots.count else <num>1.0)
        tally.area[DOWN] += greater(previous - area, 0.0)
        tally.area[UP] += greater(area - previous, 0.0)
        previous = area


cdef void add_peaks(Tally* tally, const num* c, int degree) noexcept nogil:
    """`c` is on 0..1."""
    cdef Roots turns
    cdef num slope[TERMS]
    cdef int k
    differentiate(slope, c, degree)
    find_roots(&turns, slope, degree - 1, every(True), 0)
    widen(tally.peak, c[0])
    widen(tally.peak, horner(c, degree, 1.0))
    for k in range(turns.count):
        widen(tally.peak, horner(c, degree, turns.at[k]))


cdef inline void gather_row(
    num* into, const num* table, int fields, Py_ssize_t stride, num index, Py_ssize_t rows
) noexcept nogil:
    """`gather`, for any number of fields."""
    if LANES > 1 and rows <= SELECT_LIMIT:
        select_row(into, table, fields, stride, index, 0, rows - 1)
    else:
        pick_rows(into, table, fields, stride, index)
