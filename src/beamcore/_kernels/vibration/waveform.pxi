# needs: vibration/oscillator
#
# The shape of one bar at one frequency, as the amplitudes of four functions.
#
# A long bar uses cos, sin and the exponential that dies away from each end, none of which exceeds
# one. In a short bar those are nearly alike, so it uses the state at its left end and power series.

cdef struct Wave:
    num unit  # derivatives are divided by powers of this
    num ratio  # the wave number over `unit`, to the fourth
    num length
    num number
    num at_start[4]  # the four functions
    num at_end[4]
    mask long

cdef double GAUSS_POINT[4]
cdef double GAUSS_WEIGHT[4]
GAUSS_POINT[:] = [0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363]
GAUSS_WEIGHT[:] = [0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763]


cdef inline num dot(const num* a, const num* b) noexcept nogil:
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])


cdef inline const num* end_of(const Wave* wave, bint far) noexcept nogil:
    if far:
        return wave.at_end
    return wave.at_start


cdef inline void basis(num* row, mask long, num ratio, num u, num left) noexcept nogil:
    """The four functions where `unit` times the distances to the two ends are `u` and `left`."""
    cdef Turn turn
    cdef num square = u * u, v = ratio * square * square
    row[0] = row[1] = row[2] = row[3] = 0.0
    if any_of(long):
        turn = turn_of(u)
        row[0], row[1], row[2], row[3] = turn.cos, turn.sin, decay(u), decay(left)
    if not all_of(long):
        row[0] = where(long, row[0], quartic_series(v, 24, 1680, 11880, 43680))
        row[1] = where(long, row[1], u * quartic_series(v, 120, 3024, 17160, 57120))
        row[2] = where(long, row[2], 0.5 * square * quartic_series(v, 360, 5040, 24024, 73440))
        square *= u * (1.0 / 6.0)
        row[3] = where(long, row[3], square * quartic_series(v, 840, 7920, 32760, 93024))


cdef void basis_at(num* row, const Wave* wave, num x) noexcept nogil:
    basis(row, wave.long, wave.ratio, wave.unit * x, wave.unit * (wave.length - x))


cdef void find_wave(Wave* wave, const Bar* bar, num s) noexcept nogil:
    cdef num number = s * bar.waves, ratio = lesser(number, 1.0)
    wave.length, wave.number, wave.unit = bar.length, number, greater(number, 1.0)
    wave.ratio = (ratio * ratio) * (ratio * ratio)
    wave.long = lt(1.0, number * bar.length)
    basis(wave.at_end, wave.long, wave.ratio, wave.unit * bar.length, 0.0)
    wave.at_start[0], wave.at_start[1] = 1.0, 0.0
    wave.at_start[2] = where(wave.long, 1.0, 0.0)
    wave.at_start[3] = where(wave.long, wave.at_end[2], 0.0)


cdef inline void differentiate_basis(num* into, const num* row, const Wave* wave) noexcept nogil:
    """The four functions' next derivative, over `unit`."""
    cdef num a = row[0], b = row[1], c = row[2], d = row[3]
    into[0], into[1] = where(wave.long, -b, wave.ratio * d), a
    into[2], into[3] = where(wave.long, -c, b), where(wave.long, d, c)


cdef inline void differentiate_shape(num* into, const num* shape, const Wave* wave) noexcept nogil:
    """The amplitudes of a shape's next derivative, over `unit`."""
    cdef num a = shape[0], b = shape[1], c = shape[2], d = shape[3]
    into[0], into[1] = b, where(wave.long, -a, c)
    into[2], into[3] = where(wave.long, -c, d), where(wave.long, d, wave.ratio * a)


cdef inline void find_reach(num* reach, const Wave* wave) noexcept nogil:
    """Roughly, how far a unit amplitude of each of the four functions moves the bar."""
    cdef num u = where(wave.long, 1.0, wave.length * wave.unit)
    reach[0], reach[1], reach[2], reach[3] = 1.0, u, u * u, u * u * u


cdef void weigh_by_points(
    num* into, mask lanes, const Wave* other, const Wave* wave, const num* a
) noexcept nogil:
    cdef num row[4]
    cdef num total[5]
    cdef num x, weight
    cdef int i, j
    for j in range(5):
        total[j] = 0.0
    for i in range(8):
        x = 0.5 * (1.0 + (GAUSS_POINT[i // 2] if i % 2 else -GAUSS_POINT[i // 2])) * wave.length
        basis_at(row, wave, x)
        weight = 0.5 * GAUSS_WEIGHT[i // 2] * wave.length * dot(row, a)
        if other != wave:
            basis_at(row, other, x)
        total[4] += weight
        for j in range(4):
            total[j] += weight * row[j]
    for j in range(5):
        into[j] = where(lanes, total[j], into[j])


cdef inline num sine_series(num square) noexcept nogil:
    """sinh(y)/y from y squared, or sin(y)/y from minus that, for y below 0.16."""
    return quartic_series(square, 6, 20, 42, 72)


cdef inline void weigh_long_bar(
    num* into, const Wave* other, const Wave* wave, const num* a
) noexcept nogil:
    cdef num h = wave.length, p = wave.number, q = other.number, half_gap, sinc
    cdef num cp = wave.at_end[0], sp = wave.at_end[1], ep = wave.at_end[2]
    cdef num cq = other.at_end[0], sq = other.at_end[1], eq_ = other.at_end[2]
    cdef num mixed = 1.0 / (p * p + q * q), fast = 1.0 / (p + q)
    # The integrals of cos, sin and a falling exponential, for the sum of the two wave numbers
    cdef num fast_cos = (sp * cq + cp * sq) * fast, fast_exp = (1.0 - ep * eq_) * fast
    cdef num fast_sin = (1.0 - cp * cq + sp * sq) * fast
    # and for their difference.
    cdef num slow_cos = h, slow_sin = 0.0, slow_exp = eq_ * h
    # The shape's waves at the far end, and their slope.
    cdef num y = a[0] * cp + a[1] * sp, slope = p * (a[1] * cp - a[0] * sp)
    if other != wave:
        half_gap = 0.5 * (p - q) * h
        sinc = sine_series(-half_gap * half_gap)
        slow_cos = h * sinc * square_root(1.0 - (sinc * half_gap) * (sinc * half_gap))
        slow_sin = h * sinc * sinc * half_gap
        slow_exp = h * square_root(ep * eq_) * sine_series(half_gap * half_gap)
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


cdef inline num weigh_bar(
    num* into, const Wave* other, const Wave* wave, const num* a, num mass
) noexcept nogil:
    """Integrate the mass times the shape `a` against each of the four functions of `other`, the
    same bar at much the same frequency. Returns the integral against one."""
    cdef mask long = wave.long & other.long
    cdef num integrals[5]
    cdef int j
    weigh_long_bar(integrals, other, wave, a)
    if not all_of(long):
        for j in range(5):
            integrals[j] = where(long, integrals[j], 0.0)
        if any_of(~long & lt(0.0, wave.length)):
            weigh_by_points(integrals, ~long, other, wave, a)
    for j in range(4):
        into[j] = mass * integrals[j]
    return mass * integrals[4]
