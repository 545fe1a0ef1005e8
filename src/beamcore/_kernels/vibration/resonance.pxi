# needs: vibration/waveform
#
# A mode's shape, by inverse iteration at its frequency.
#
# The conditions at the joints form a banded system with four amplitudes for each bar. Its
# triangular factor U is as nearly singular as it is. Solving with U's transpose and then with U
# magnifies the null vector twice over, so that even an unlucky start gives it in one step.

cdef enum:
    WIDTH_OF_ROW = 8  # the amplitudes of two bars


cdef double next_random(uint64_t* state) noexcept nogil:
    """Of either sign, and from 1/2 to 1 in size. The sequence is the same on every run."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    cdef double fraction = (state[0] >> 11) * (1.0 / 9007199254740992.0)
    return fraction if fraction >= 0.5 else fraction - 1.0


cdef void add_side(double* rows, const Wave* wave, double x, double sign) noexcept nogil:
    """A bar's share of the jumps in shear, moment, deflection and slope, in that order."""
    cdef double row[4]
    cdef double factor = sign
    cdef int d, j
    for d in range(4):
        basis(row, wave, x, d)
        for j in range(4):
            if d < 2:
                rows[(2 + d) * WIDTH_OF_ROW + j] = factor * row[j]
            else:
                rows[(3 - d) * WIDTH_OF_ROW + j] = factor * row[j] * wave.stiffness
        factor *= wave.unit


cdef void joint_rows(
    double* rows, const Joint* joint, const Wave* left, const Wave* right, double z,
    double lever,
) noexcept nogil:
    """Four conditions between two bars, or two at an end, whose bar takes the first columns.

    Those on shear and slope are weighted by `lever`, which makes them moments and deflections.
    """
    cdef double k = lane(joint.k, 0) - z * lane(joint.m, 0), largest
    cdef double k_rot = lane(joint.k_rot, 0) - z * lane(joint.inertia, 0)
    cdef double sign = 1.0 if left == NULL else -1.0
    cdef double* row
    cdef int i, j
    for j in range(4 * WIDTH_OF_ROW):
        rows[j] = 0.0
    if left != NULL:
        add_side(rows, left, left.length, -1.0)
    if right != NULL:
        add_side(rows + (0 if left == NULL else 4), right, 0.0, 1.0)
    for j in range(4):
        rows[j] += sign * k * rows[2 * WIDTH_OF_ROW + j]
        rows[WIDTH_OF_ROW + j] -= sign * k_rot * rows[3 * WIDTH_OF_ROW + j]
        if any_of(joint.hinge):
            rows[3 * WIDTH_OF_ROW + j] = rows[WIDTH_OF_ROW + j]
            rows[3 * WIDTH_OF_ROW + 4 + j] = 0.0
    for i in range(4):
        row = rows + i * WIDTH_OF_ROW
        largest = 1e-300
        for j in range(8):
            largest = max(largest, fabs(row[j]))
        if (i == 0 and fabs(k) < STIFFEST / 2) or (i == 3 and not any_of(joint.hinge)):
            largest /= lever
        for j in range(8):
            row[j] /= largest


cdef void eliminate(double* rows, int count) noexcept nogil:
    """Gaussian elimination of the first four columns, with partial pivoting."""
    cdef double* pivot
    cdef double* row
    cdef double* best
    cdef double factor
    cdef int column, i, j
    for column in range(4):
        best = pivot = rows + column * WIDTH_OF_ROW
        for i in range(column + 1, count):
            if fabs(rows[i * WIDTH_OF_ROW + column]) > fabs(best[column]):
                best = rows + i * WIDTH_OF_ROW
        for j in range(WIDTH_OF_ROW):
            pivot[j], best[j] = best[j], pivot[j]
        if pivot[column] == 0.0:
            pivot[column] = 1e-16
        for i in range(column + 1, count):
            row = rows + i * WIDTH_OF_ROW
            factor = row[column] / pivot[column]
            for j in range(column + 1, WIDTH_OF_ROW):
                row[j] -= factor * pivot[j]


cdef void resonate(
    double* amplitude, double* rows, const Oscillator* body, const Wave* wave, double s,
    uint64_t seed,
) noexcept nogil:
    """`rows` has room for four rows a bar, and six more."""
    cdef double z = (s * s) * (s * s), total, lever = 1.0
    cdef double* block
    cdef double* row
    cdef Py_ssize_t i, bars = body.bars
    cdef int j, k
    # A very short link turns almost freely, and on a plain scale would pass for the mode.
    for i in range(bars if body.beam.hinges else 0):
        if wave[i].length:
            lever = min(lever, 1e3 * wave[i].length * wave[i].unit)
    joint_rows(rows, body.joint, NULL, wave, z, lever)
    for i in range(bars):
        block = rows + 4 * i * WIDTH_OF_ROW
        joint_rows(
            block + 2 * WIDTH_OF_ROW, body.joint + i + 1, wave + i,
            wave + i + 1 if i + 1 < bars else <const Wave*>NULL, z, lever,
        )
        eliminate(block, 6 if i + 1 < bars else 4)
        for k in range(4, 6):  # the two rows left over concern the next bar alone
            row = block + k * WIDTH_OF_ROW
            for j in range(4):
                row[j], row[4 + j] = row[4 + j], 0.0
    for i in range(4 * bars):
        amplitude[i] = next_random(&seed) * reach(wave + i // 4, i % 4)
    for i in range(bars):
        for k in range(4):
            row = rows + (4 * i + k) * WIDTH_OF_ROW
            amplitude[4 * i + k] /= row[k]
            for j in range(k + 1, 8 if i + 1 < bars else 4):
                amplitude[4 * i + j] -= row[j] * amplitude[4 * i + k]
    for i in range(bars - 1, -1, -1):
        for k in range(3, -1, -1):
            row = rows + (4 * i + k) * WIDTH_OF_ROW
            total = amplitude[4 * i + k]
            for j in range(k + 1, 8 if i + 1 < bars else 4):
                total -= row[j] * amplitude[4 * i + j]
            amplitude[4 * i + k] = total / row[k]
