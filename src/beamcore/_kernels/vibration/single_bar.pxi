# needs: vibration/determinant
#
# The frequency equation of one bar with springs and masses at its ends, with two derivatives.
#
# It is the determinant of `try_any` for that beam, with the minors left untied, so it serves only
# for roots that stand apart. Each quantity is expanded in u, where z = s^4 moves to z (1 + 4 u).

cdef struct FirstOrder:
    num value
    num rate

cdef struct Expansion:
    num value
    num rate
    num bend  # half the second derivative


cdef inline FirstOrder net_stiffness(num k, num m, num z) noexcept nogil:
    return FirstOrder(k - z * m, (-4.0 * z) * m)


cdef inline Expansion linear_product(FirstOrder a, FirstOrder b) noexcept nogil:
    return Expansion(a.value * b.value, a.rate * b.value + a.value * b.rate, a.rate * b.rate)


cdef inline Expansion less_z(Expansion a, num z) noexcept nogil:
    return Expansion(a.value - z, a.rate - 4.0 * z, a.bend)


cdef inline Expansion product(Expansion a, Expansion b) noexcept nogil:
    return Expansion(
        a.value * b.value, a.value * b.rate + a.rate * b.value,
        a.value * b.bend + a.rate * b.rate + a.bend * b.value,
    )


cdef inline Expansion scaled(FirstOrder a, Expansion b) noexcept nogil:
    return Expansion(
        a.value * b.value, a.value * b.rate + a.rate * b.value, a.value * b.bend + a.rate * b.rate
    )


cdef inline Expansion plus_product(Expansion total, FirstOrder a, Expansion b) noexcept nogil:
    return Expansion(
        total.value + a.value * b.value, total.rate + a.rate * b.value + a.value * b.rate,
        total.bend + a.rate * b.rate + a.value * b.bend,
    )


cdef inline Expansion twice(Expansion a) noexcept nogil:
    return Expansion(a.value + a.value, a.rate + a.rate, a.bend + a.bend)


cdef inline Expansion integrated(Expansion below, num value, double order) noexcept nogil:
    """One of a Transfer's integrals, whose rates follow from those of the one before it."""
    cdef num rate = below.value - order * value
    return Expansion(value, rate, 0.5 * (below.rate - (order + 4.0) * rate))


cdef inline Expansion try_single(const Oscillator* body, num s, num* count) noexcept nogil:
    """The determinant about s, and in `count` the number of roots below s."""
    cdef num z = (s * s) * (s * s), per_z = -4.0 * z
    cdef Transfer t = transfer(s, 1.0, inverse_of(s))
    cdef Expansion e0 = Expansion(t.e0, per_z * t.e3, 0.5 * per_z * (t.e2 - 3.0 * t.e3))
    cdef Expansion e1 = integrated(e0, t.e1, 1.0), e2 = integrated(e1, t.e2, 2.0)
    cdef Expansion e3 = integrated(e2, t.e3, 3.0), e4 = integrated(e3, t.e4, 4.0)
    cdef const Joint* left = body.joint
    cdef const Joint* right = body.joint + 1
    cdef FirstOrder k = net_stiffness(left.k, left.m, z)
    cdef FirstOrder k_rot = net_stiffness(left.k_rot, left.inertia, z)
    cdef Expansion near = linear_product(k, k_rot), g = less_z(near, z), turned = scaled(k_rot, e2)
    cdef Expansion integral = plus_product(twice(plus_product(product(g, e4), k, e3)), k_rot, e1)
    cdef Expansion moment = plus_product(twice(plus_product(product(g, e3), k, e2)), k_rot, e0)
    cdef Expansion force = plus_product(
        plus_product(product(g, e1), k, e0), FirstOrder(-2.0 * z, -8.0 * z), turned
    )
    cdef Minors p = first_joint(left, z)
    cdef Minors q = Minors(t.one + integral.value, force.value, 0.0, moment.value, 0.0)
    cdef Expansion far, whole
    count[0] = roots_in_bar(0.0, p, q, &t, 1.0, 1.0)
    k = net_stiffness(right.k, right.m, z)
    k_rot = net_stiffness(right.k_rot, right.inertia, z)
    far = linear_product(k, k_rot)
    whole = plus_product(plus_product(product(less_z(far, z), integral), k, moment), k_rot, force)
    whole.value += t.one * (near.value + far.value)
    whole.rate += t.one * (near.rate + far.rate)
    whole.bend += t.one * (near.bend + far.bend)
    q = Minors(
        q.scale, q.force + k.value * q.scale, 0.0, q.moment + k_rot.value * q.scale, whole.value
    )
    count[0] = at_far_end(q, 0.0, count[0]).count
    return whole
