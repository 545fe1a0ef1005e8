# needs: simd/lanes
#
# All that lies to one side of a cut, as a relation between the movements and the forces there.
#
# The state at a cut is (y, r, T, m): deflection, rotation, vertical force, and minus the moment.
# A side says (T, m) = K (y, r) + F. It is kept as the minors of the plane of its solutions, which
# are 1, K and det K up to a common factor. So a rigid support is no special case, nothing is ever
# divided, and the fast-growing solutions of a long beam cannot swamp the others.

cdef struct Side:
    num one  # the common factor, by which all the rest are multiplied
    num kyy
    num kyr
    num krr
    num det
    num fy  # F
    num fr
    num gy  # the adjugate of K times F
    num gr


cdef inline void set_free(Side* s) noexcept nogil:
    s.one = 1.0
    s.kyy = s.kyr = s.krr = s.det = s.fy = s.fr = s.gy = s.gr = 0.0


cdef inline void scale_side(Side* s, num scale, bint loaded) noexcept nogil:
    cdef num* field = &s.one
    cdef int k
    for k in range(9 if loaded else 5):
        field[k] *= scale


cdef inline num normalise_side(Side* s, bint loaded) noexcept nogil:
    """Divide by a power of two, and return its exponent."""
    cdef num size = magnitude(s.one) + magnitude(s.kyy) + (magnitude(s.krr) + magnitude(s.det))
    cdef num exponent = exponent_of(size + 1e-300)
    scale_side(s, two_to_the(-lesser(exponent, 1000.0)), loaded)
    return exponent


cdef inline void add_forces(Side* s, num force, num couple) noexcept nogil:
    """A step in T and m."""
    s.fy += s.one * force
    s.fr += s.one * couple
    s.gy += s.krr * force - s.kyr * couple
    s.gr += s.kyy * couple - s.kyr * force


cdef inline void add_movements(Side* s, num slip, num kink) noexcept nogil:
    """A step in y and r."""
    s.fy -= s.kyy * slip + s.kyr * kink
    s.fr -= s.kyr * slip + s.krr * kink
    s.gy -= s.det * slip
    s.gr -= s.det * kink


cdef inline void add_spring(Side* s, num k, num per, num base, bint loaded) noexcept nogil:
    """A vertical spring of stiffness k / per, whose base has moved down by `base`."""
    cdef Side old = s[0]
    scale_side(s, per, loaded)
    s.kyy += k * old.one
    s.det += k * old.krr
    if loaded:
        s.fy -= k * base * old.one
        s.gy -= k * base * old.krr
        s.gr += k * (old.fr + base * old.kyr)


cdef inline void add_rotational_spring(Side* s, num k, num per, bint loaded) noexcept nogil:
    cdef Side old = s[0]
    scale_side(s, per, loaded)
    s.krr += k * old.one
    s.det += k * old.kyy
    if loaded:
        s.gy += k * old.fy


cdef inline void add_hinge(Side* s, num k, num per, bint loaded) noexcept nogil:
    """A joint of stiffness k / per."""
    cdef Side old = s[0]
    scale_side(s, k, loaded)
    s.one += per * old.krr
    s.kyy += per * old.det
    if loaded:
        s.fy += per * old.gy


cdef inline num dot4(const num* a, const num* b) noexcept nogil:
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])


cdef inline void times_minors(num* into, const num* row, const Side* s) noexcept nogil:
    into[0] = -(row[1] * s.one + row[2] * s.kyr + row[3] * s.krr)
    into[1] = row[0] * s.one + row[2] * s.kyy + row[3] * s.kyr
    into[2] = row[0] * s.kyr - row[1] * s.kyy - row[3] * s.det
    into[3] = row[0] * s.krr - row[1] * s.kyr + row[2] * s.det


cdef inline void carry(Side* s, const num* transfer, bint loaded) noexcept nogil:
    """Move the cut across a cell, leaving out the cell's own loads."""
    cdef num y[4]
    cdef num T[4]
    cdef num load[4]
    times_minors(y, transfer, s)
    times_minors(T, transfer + 8, s)
    s.one = dot4(y, transfer + 4)
    s.kyr = dot4(y, transfer + 8)
    s.krr = dot4(y, transfer + 12)
    s.kyy = dot4(T, transfer + 4)
    s.det = dot4(T, transfer + 12)
    if loaded:
        load[0], load[1], load[2], load[3] = s.fr, -s.fy, s.gr, -s.gy
        s.fr = dot4(load, transfer)
        s.fy = -dot4(load, transfer + 4)
        s.gr = dot4(load, transfer + 8)
        s.gy = -dot4(load, transfer + 12)


cdef inline void reverse(num* into, const num* transfer) noexcept nogil:
    """The inverse of a transfer matrix, which reciprocity gives without arithmetic."""
    cdef int i, j
    for i in range(2):
        for j in range(2):
            into[4 * i + j] = transfer[4 * j + i + 10]
            into[4 * i + j + 2] = -transfer[4 * j + i + 2]
            into[4 * i + j + 8] = -transfer[4 * j + i + 8]
            into[4 * i + j + 10] = transfer[4 * j + i]


cdef inline void mend(Side* s, num length) noexcept nogil:
    """Restore one det = kyy krr - kyr², if rounding has broken it.

    Near a repeated root one minor is of the second order, and would be lost in the rounding of the
    others. The smallest change that restores the identity finds it again.
    """
    cdef num a = s.one * s.det, b = s.kyy * s.krr, c = s.kyr * s.kyr, error = primal(a - b + c)
    cdef num square, fourth
    cdef mask broken = lt(1e-13 * (magnitude(a) + magnitude(b) + c), magnitude(error))
    cdef Side old
    if not any_of(broken):
        return
    old = s[0]
    square = length * length
    fourth = square * square
    error = where(broken, error, 0.0) * primal(inverse_or_zero(
        old.one * old.one / fourth + old.det * old.det * fourth
        + old.kyy * old.kyy * square + old.krr * old.krr / square + 2.0 * c
    ))
    s.one -= primal(error * old.det * fourth)
    s.det -= primal(error * old.one / fourth)
    s.kyy += primal(error * old.krr / square)
    s.krr += primal(error * old.kyy * square)
    s.kyr -= primal(error * old.kyr)


cdef inline num drowned(num total, num size) noexcept nogil:
    """A sum of terms of this size, made zero where it is within their own error."""
    return moved(lt(magnitude(total), 2e-14 * size), total, 0.0)


cdef inline num sum_of(num a, num b, num c, num d, num e, num f) noexcept nogil:
    return drowned(
        (a + b + c) + (d + e + f),
        (magnitude(a) + magnitude(b) + magnitude(c)) + (magnitude(d) + magnitude(e) + magnitude(f)),
    )


cdef num meet(num* state, const Side* p, const Side* q) noexcept nogil:
    """The state that suits both sides of a cut. Returns the determinant that it divided by."""
    cdef num whole = (p.det * q.one + q.det * p.one) - (
        p.kyy * q.krr + p.krr * q.kyy - 2.0 * p.kyr * q.kyr
    )
    cdef num r = inverse_of(whole)
    state[0] = r * sum_of(
        p.krr * q.fy, -p.kyr * q.fr, -p.gy * q.one, q.krr * p.fy, -q.kyr * p.fr, -q.gy * p.one
    )
    state[1] = r * sum_of(
        p.kyy * q.fr, -p.kyr * q.fy, -p.gr * q.one, q.kyy * p.fr, -q.kyr * p.fy, -q.gr * p.one
    )
    state[2] = r * sum_of(
        p.det * q.fy, -p.kyy * q.gy, -p.kyr * q.gr, q.det * p.fy, -q.kyy * p.gy, -q.kyr * p.gr
    )
    state[3] = r * sum_of(
        p.det * q.fr, -p.kyr * q.gy, -p.krr * q.gr, q.det * p.fr, -q.kyr * p.gy, -q.krr * p.gr
    )
    return whole
