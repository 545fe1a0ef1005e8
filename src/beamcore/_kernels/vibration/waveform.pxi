# needs: vibration/oscillator
#
# The shape of one bar at one frequency, as four amplitudes. One sample at a time, in doubles.
#
# A long bar uses cos, sin and the exponential that dies away from each end, none of which exceeds
# one. In a short bar those are nearly alike, so it uses the state at its left end and power series.

from libc.math cimport cos, exp, expm1, fabs, pow, sin

cdef struct Wave:
    double length
    double number
    double unit  # derivatives are divided by powers of this
    double stiffness
    double mass
    bint long

cdef double GAUSS_POINT[4]
cdef double GAUSS_WEIGHT[4]
GAUSS_POINT[:] = [0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363]
GAUSS_WEIGHT[:] = [0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763]


cdef Wave wave_of(const Bar* bar, double s) noexcept nogil:
    cdef double length = lane(bar.length, 0), number = s * lane(bar.waves, 0)
    return Wave(
        length, number, max(number, 1.0), 1.0 / lane(bar.flexibility, 0), lane(bar.mass, 0),
        number * length > 1.0,
    )


cdef void basis(double* row, const Wave* wave, double x, int derivative) noexcept nogil:
    """The four functions' derivative at x, over `unit` to that power."""
    cdef double u = wave.unit * x, ratio = wave.number / wave.unit, term, held
    cdef int j, k, n
    if wave.long:
        row[0], row[1] = cos(u), sin(u)
        row[2], row[3] = exp(-u), exp(-wave.unit * (wave.length - x))
        for _ in range(derivative):
            held = row[0]
            row[0], row[1], row[2] = -row[1], held, -row[2]
        return
    ratio = (ratio * ratio) * (ratio * ratio)
    for j in range(4):
        k = j - derivative
        term = 1.0 if k >= 0 else ratio
        k = k if k >= 0 else k + 4
        for n in range(1, k + 1):
            term *= u / n
        row[j] = term
        for n in range(k + 1, k + 18, 4):
            term *= ratio * (u * u) * (u * u) / (<double>n * (n + 1) * (n + 2) * (n + 3))
            row[j] += term


cdef inline double reach(const Wave* wave, int function) noexcept nogil:
    """Roughly, how far a unit amplitude of one of the four functions moves the bar."""
    return 1.0 if wave.long else pow(wave.length * wave.unit, function)


cdef inline double dot(const double* a, const double* b) noexcept nogil:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


cdef double value_at(const Wave* wave, const double* a, double x, int derivative) noexcept nogil:
    cdef double row[4]
    basis(row, wave, x, derivative)
    return dot(row, a)


cdef void weigh_by_points(
    double* into, const Wave* other, const Wave* wave, const double* a
) noexcept nogil:
    cdef double row[4]
    cdef double x, weight
    cdef int i, j
    for j in range(5):
        into[j] = 0.0
    for i in range(8):
        x = 0.5 * wave.length * (1.0 + (GAUSS_POINT[i // 2] if i % 2 else -GAUSS_POINT[i // 2]))
        basis(row, wave, x, 0)
        weight = 0.5 * wave.length * GAUSS_WEIGHT[i // 2] * dot(row, a)
        if other.number != wave.number:
            basis(row, other, x, 0)
        into[4] += weight
        for j in range(4):
            into[j] += weight * row[j]


cdef void weigh_long_bar(
    double* into, const Wave* other, const Wave* wave, const double* a
) noexcept nogil:
    cdef double h = wave.length, p = wave.number, q = other.number, gap = p - q
    cdef double cp = cos(p * h), sp = sin(p * h), ep = exp(-p * h)
    cdef double cq = cos(q * h), sq = sin(q * h), eq_ = exp(-q * h), mixed = 1.0 / (p * p + q * q)
    # The integrals of cos, sin and a falling exponential, for the sum of the two wave numbers
    cdef double fast_cos = (sp * cq + cp * sq) / (p + q), fast_exp = (1.0 - ep * eq_) / (p + q)
    cdef double fast_sin = (1.0 - cp * cq + sp * sq) / (p + q)
    # and for their difference.
    cdef double slow_cos = sin(gap * h) / gap if gap else h
    cdef double slow_sin = 2.0 * sin(0.5 * gap * h) ** 2 / gap if gap else 0.0
    cdef double slow_exp = eq_ * (-expm1(-gap * h) / gap if gap else h)
    # The shape's waves at the far end, and their slope.
    cdef double y = a[0] * cp + a[1] * sp, slope = p * (a[1] * cp - a[0] * sp)
    into[0] = 0.5 * (a[0] * (slow_cos + fast_cos) + a[1] * (fast_sin + slow_sin)) + mixed * (
        a[2] * (p + ep * (q * sq - p * cq)) + a[3] * (p * cq + q * sq - p * ep)
    )
    into[1] = 0.5 * (a[0] * (fast_sin - slow_sin) + a[1] * (slow_cos - fast_cos)) + mixed * (
        a[2] * (q - ep * (q * cq + p * sq)) + a[3] * (p * sq - q * cq + q * ep)
    )
    into[2] = a[2] * fast_exp + a[3] * slow_exp + mixed * (
        q * a[0] + p * a[1] - eq_ * (q * y + slope)
    )
    into[3] = a[3] * fast_exp + a[2] * slow_exp + mixed * (
        q * y - slope - eq_ * (q * a[0] - p * a[1])
    )
    into[4] = (a[0] * sp + a[1] * (1.0 - cp) + (a[2] + a[3]) * (1.0 - ep)) / p


cdef double weigh_bar(
    double* into, const Wave* other, const Wave* wave, const double* a
) noexcept nogil:
    """Integrate the mass times the shape `a` against each of the four functions of `other`, the
    same bar at much the same frequency. Returns the integral against one."""
    cdef double integrals[5]
    cdef int j
    if wave.long and other.long:
        weigh_long_bar(integrals, other, wave, a)
    else:
        weigh_by_points(integrals, other, wave, a)
    for j in range(4):
        into[j] = wave.mass * integrals[j]
    return wave.mass * integrals[4]
