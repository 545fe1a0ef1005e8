# needs: vibration/waveform
#
# A mode's shape, by inverse iteration at its frequency.
#
# The conditions at the joints form a banded system with four amplitudes for each bar. Its
# triangular factor U is as nearly singular as it is. Solving with U's transpose and then with U
# magnifies the null vector twice over, so that even an unlucky start gives it in one step.

cdef enum:
    WIDTH_OF_ROW = 8  # the amplitudes of two bars


cdef inline double next_random(uint64_t* state) noexcept nogil:
    """Of either sign, and from 1/2 to 1 in size. The sequence is the same on every run."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    cdef double fraction = <int64_t>(state[0] >> 11) * (1.0 / 9007199254740992.0)
    return fraction if fraction >= 0.5 else fraction - 1.0


cdef inline void add_side(
    num* rows, num* largest, const Wave* wave, const num* value, num flexibility,
    double sign, num k, num k_rot,
) noexcept nogil:
    """A bar's share of the jumps in shear, moment, deflection and slope, in that order."""
    cdef num slope[4]
    cdef num moment[4]
    cdef num shear[4]
    cdef num turning = sign * wave.unit, bending = turning * wave.unit / flexibility
    cdef int i, j
    differentiate_basis(slope, value, wave)
    differentiate_basis(moment, slope, wave)
    differentiate_basis(shear, moment, wave)
    for j in range(4):
        rows[j] = bending * wave.unit * shear[j] + k * value[j]
        rows[WIDTH_OF_ROW + j] = bending * moment[j] - k_rot * wave.unit * slope[j]
        rows[2 * WIDTH_OF_ROW + j] = sign * value[j]
        rows[3 * WIDTH_OF_ROW + j] = turning * slope[j]
        for i in range(4):
            largest[i] = greater(largest[i], magnitude(rows[i * WIDTH_OF_ROW + j]))


cdef inline void joint_rows(
    num* rows, const Oscillator* body, const Wave* wave, int at, num z, num lever, int count
) noexcept nogil:
    """Four conditions between two bars, or two at an end, whose bar takes the first columns.

    Those on shear and slope are weighted by `lever`, which makes them moments and deflections.
    """
    cdef const Joint* joint = body.joint + at
    cdef num k = joint.k - z * joint.m, k_rot = joint.k_rot - z * joint.inertia, scale
    cdef int i, j, bar = max(at - 1, 0)
    cdef num largest[4]
    cdef num* row
    largest[0] = largest[1] = largest[2] = largest[3] = 1e-300
    add_side(
        rows, largest, wave + bar, end_of(wave + bar, at > 0),
        body.bar[bar].flexibility, -1.0 if at else 1.0, k, k_rot,
    )
    if count == 4:
        scale = largest[1]
        add_side(
            rows + 4, largest, wave + at, wave[at].at_start, body.bar[at].flexibility, 1.0, 0.0, 0.0
        )
        largest[3] = where(joint.hinge, scale, largest[3])
        if any_of(joint.hinge):  # no moment on the left, in place of an unbroken slope
            row = rows + 3 * WIDTH_OF_ROW
            for j in range(4):
                row[j] = where(joint.hinge, rows[WIDTH_OF_ROW + j], row[j])
                row[4 + j] = where(joint.hinge, 0.0, row[4 + j])
    for i in range(count):
        row, scale = rows + i * WIDTH_OF_ROW, 1.0
        if i == 0 or i == 3:
            scale = where(lt(magnitude(k), STIFFEST / 2) if i == 0 else ~joint.hinge, lever, 1.0)
        scale /= largest[i]
        for j in range(WIDTH_OF_ROW):
            row[j] = scale * row[j] if j < 2 * count else <num>0.0


cdef void end_rows(
    num* rows, const Oscillator* body, const Wave* wave, int at, num z, num lever
) noexcept nogil:
    joint_rows(rows, body, wave, at, z, lever, 2)


cdef inline void eliminate_column(num* rows, int column, int count, int width) noexcept nogil:
    """With partial pivoting, lane by lane. The diagonal is left holding one over the pivot."""
    cdef num pivot[WIDTH_OF_ROW]
    cdef num* top = rows + column * WIDTH_OF_ROW
    cdef num* row
    cdef num held, inverse
    cdef mask swap
    cdef int i, j
    for j in range(column, width):
        pivot[j] = top[j]
    for i in range(column + 1, count):
        row = rows + i * WIDTH_OF_ROW
        swap = lt(magnitude(pivot[column]), magnitude(row[column]))
        if any_of(swap):
            for j in range(column, width):
                held = row[j]
                row[j] = where(swap, pivot[j], held)
                pivot[j] = where(swap, held, pivot[j])
    top[column] = inverse = 1.0 / where(eq(pivot[column], 0.0), 1e-16, pivot[column])
    for j in range(column + 1, width):
        top[j] = pivot[j]
    for i in range(column + 1, count):
        row = rows + i * WIDTH_OF_ROW
        held = row[column] * inverse
        for j in range(column + 1, width):
            row[j] -= held * pivot[j]


cdef inline void eliminate(num* rows, int count, int width) noexcept nogil:
    """Gaussian elimination of the first four columns. As constants they keep to registers."""
    eliminate_column(rows, 0, count, width)
    eliminate_column(rows, 1, count, width)
    eliminate_column(rows, 2, count, width)
    eliminate_column(rows, 3, count, width)


cdef void factorise(num* rows, const Oscillator* body, const Wave* wave, num s) noexcept nogil:
    """`rows` has room for four rows a bar, and two more."""
    cdef num z = (s * s) * (s * s), lever = 1.0
    cdef num* row
    cdef int i, j, k
    # A very short link turns almost freely, and on a plain scale would pass for the mode.
    for i in range(body.bars if body.beam.hinges else 0):
        lever = where(
            lt(0.0, wave[i].length), lesser(lever, 1e3 * wave[i].length * wave[i].unit), lever
        )
    end_rows(rows, body, wave, 0, z, lever)
    for i in range(1, body.bars):
        joint_rows(rows + 2 * WIDTH_OF_ROW, body, wave, i, z, lever, 4)
        eliminate(rows, 6, WIDTH_OF_ROW)
        rows += 4 * WIDTH_OF_ROW
        for k in range(2):  # the two rows left over concern the next bar alone
            row = rows + k * WIDTH_OF_ROW
            for j in range(4):
                row[j], row[4 + j] = row[4 + j], 0.0
    end_rows(rows + 2 * WIDTH_OF_ROW, body, wave, body.bars, z, lever)
    eliminate(rows, 4, 4)


cdef num resonate(
    num* amplitude, const num* rows, const Wave* wave, Py_ssize_t bars, uint64_t seed
) noexcept nogil:
    """Returns what the shape leaves of the conditions unmet, for amplitudes of about one."""
    cdef num a[8]  # this bar's amplitudes, then the next one's
    cdef num reach[4]
    cdef num load = 0.0, response = 0.0
    cdef const num* row
    cdef Py_ssize_t i
    cdef int j, k
    a[4] = a[5] = a[6] = a[7] = 0.0
    for i in range(bars):
        find_reach(reach, wave + i)
        for k in range(4):
            a[k], a[4 + k] = a[4 + k] + next_random(&seed) * reach[k], 0.0
        for k in range(4):
            row = rows + (4 * i + k) * WIDTH_OF_ROW
            amplitude[4 * i + k] = a[k] = a[k] * row[k]
            load += magnitude(a[k])
            for j in range(WIDTH_OF_ROW):
                if j > k:
                    a[j] -= row[j] * a[k]
    a[0] = a[1] = a[2] = a[3] = 0.0
    for i in range(bars - 1, -1, -1):
        for k in range(4):
            a[4 + k], a[k] = a[k], amplitude[4 * i + k]
        for k in range(3, -1, -1):
            row = rows + (4 * i + k) * WIDTH_OF_ROW
            for j in range(WIDTH_OF_ROW - 1, 0, -1):
                if j > k:
                    a[k] -= row[j] * a[j]
            amplitude[4 * i + k] = a[k] = a[k] * row[k]
            response += magnitude(a[k])
    return load / response
