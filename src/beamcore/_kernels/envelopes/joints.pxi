# needs: simd/polynomial
#
# A pair of unloaded solutions, and what a joint between two elements does to it.
#
# The solutions that satisfy every support on one side of a cut form a plane. It is carried along
# the beam as two columns, each a state scaled to be near one and then the mixture of the previous
# two columns that it continues.

cdef struct Joint:
    num x
    num k
    num k_rot
    num give  # the rotation of a hinge for each unit of moment
    num support  # its index, or -1
    mask kinked  # whether a deflected shape may have a kink here

cdef struct FarLines:
    # What the loads on the other spans give in one element: by side and sign, a straight line.
    num line[2][2][2]

cdef enum:
    COLUMN = 6


cdef inline void order_columns(num* first, num* second, mask swap) noexcept nogil:
    cdef num held
    cdef int k
    for k in range(COLUMN):
        held = first[k]
        first[k] = where(swap, second[k], held)
        second[k] = where(swap, held, second[k])


cdef inline void take_away(num* column, const num* other, num share) noexcept nogil:
    cdef int k
    for k in range(COLUMN):
        column[k] -= share * other[k]


cdef void scale_column(num* column) noexcept nogil:
    cdef num scale = inverse_of(primal(size_of(column, 3)))
    cdef int k
    for k in range(COLUMN):
        column[k] *= scale


cdef void part_columns(num* soft, num* stiff) noexcept nogil:
    """Keep two columns independent. The first is given the least force and none of the second's is
    added to it, so that a movement against very soft springs is never a small difference."""
    cdef num overlap = 0.0, square = 0.0
    cdef mask by_moment
    cdef int k
    scale_column(soft)
    scale_column(stiff)
    order_columns(soft, stiff, lt(size_of(stiff + 2, 1), size_of(soft + 2, 1)))
    by_moment = lt(magnitude(stiff[3]), magnitude(stiff[2]))
    take_away(soft, stiff, primal(
        where(by_moment, soft[2], soft[3]) * inverse_or_zero(where(by_moment, stiff[2], stiff[3]))
    ))
    scale_column(soft)
    for k in range(4):
        overlap += soft[k] * stiff[k]
        square += soft[k] * soft[k]
    take_away(stiff, soft, primal(overlap / square))


cdef void apply_spring(
    num* first, num* second, int row, int other, const num* stiffness, double sign
) noexcept nogil:
    """Add `sign` times the stiffness times one row to another. If the stiffness is infinite, the
    first column becomes the mixture in which that row is zero, and the second the bare reaction."""
    cdef mask rigid = eq(stiffness[0], INFINITY), stiff
    cdef num spring = sign * where(rigid, 0.0, stiffness[0])
    cdef int k
    order_columns(first, second, lt(magnitude(second[row]), magnitude(first[row])))
    stiff = rigid | lt(1.0, magnitude(spring * second[row]))
    take_away(first, second, where(stiff, first[row] * inverse_or_zero(second[row]), 0.0))
    first[row] = where(stiff, 0.0, first[row])
    first[other] += spring * first[row]
    second[other] += spring * second[row]
    for k in range(COLUMN):
        second[k] = where(rigid, <double>(k == other), second[k])


cdef inline bint acts(num stiffness) noexcept nogil:
    return not all_of(eq(stiffness, 0.0) & eq(tangent(stiffness), 0.0))


cdef bint cross_joint(
    num* first, num* second, const Joint* joint, const num* unit, double direction
) noexcept nogil:
    """`unit` is the state that counts as one. Returns whether the joint is a rigid support, beyond
    which the second column continues nothing."""
    cdef bint held = all_of(eq(joint.k, INFINITY))
    cdef num scaled
    first[4] = second[5] = 1.0
    first[5] = second[4] = 0.0
    if not held:
        part_columns(first, second)
    if acts(joint.give):
        scaled = joint.give * (unit[2] / unit[1])
        apply_spring(first, second, 2, 1, &scaled, -direction)
    if acts(joint.k_rot):
        scaled = joint.k_rot * (unit[1] / unit[2])
        apply_spring(first, second, 1, 2, &scaled, -direction)
    if acts(joint.k):
        scaled = joint.k if held else joint.k / unit[3]
        apply_spring(first, second, 0, 3, &scaled, direction)
    scale_column(first)
    if not held:
        scale_column(second)
    return held


cdef inline num reciprocal_work(const num* p, const num* q) noexcept nogil:
    """Betti's theorem: for two unloaded solutions this is the same at every section."""
    return (p[0] * q[3] - p[3] * q[0]) + (p[2] * q[1] - p[1] * q[2])
