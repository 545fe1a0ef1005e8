# needs: vibration/oscillator
#
# The frequency equation of any beam, and how many of its roots lie below a trial value.
#
# What lies left of a cut has a 2 x 2 dynamic stiffness K. It is carried along the beam as five
# minors, which stay finite at K's poles, and which a bar maps linearly with nothing cancelling.
# The count is Wittrick and Williams's: each bar's roots with both ends clamped, plus the negative
# pivots of the beam's stiffness matrix. Both are read from signs.
#
# The minors are tied: scale * determinant = force * moment - coupling^2. Rounding breaks the tie,
# and two roots that nearly coincide would then keep only half their digits. So the least certain
# minor is found again from the others, after each bar and each joint.

cdef struct Minors:
    num scale  # the others are these entries of K, times this
    num force  # per deflection
    num coupling
    num moment  # per rotation
    num determinant

cdef struct Transfer:
    # With b the wave number, these are cos cosh of b h and its integrals, all times `one`.
    num one
    num e0
    num e1
    num e2
    num e3
    num e4
    num clamped_roots

cdef struct Trial:
    num value  # the determinant is this times two to the `exponent`
    num exponent
    num count


cdef inline Transfer transfer(num phase, num length, num per_wave) noexcept nogil:
    cdef Transfer t
    cdef Turn turn = turn_of(phase)
    cdef num e = decay(phase), cosh = 1.0 + e * e, sinh = 1.0 - e * e
    cdef num half = 0.5 * per_wave, square = half * per_wave, u, power
    cdef mask small = lt(phase, 0.7)
    t.one = 2.0 * e
    t.e0 = turn.cos * cosh
    t.e1 = (turn.sin * cosh + turn.cos * sinh) * half
    t.e2 = turn.sin * sinh * square
    t.e3 = (turn.sin * cosh - turn.cos * sinh) * (square * half)
    t.e4 = (t.one - t.e0) * (square * square)
    if any_of(small):
        u = phase * phase
        u = -4.0 * u * u
        power = t.one * length
        t.e1 = where(small, power * quartic_series(u, 120, 3024, 17160, 57120), t.e1)
        power *= 0.5 * length
        t.e2 = where(small, power * quartic_series(u, 360, 5040, 24024, 73440), t.e2)
        power *= length * (1.0 / 3.0)
        t.e3 = where(small, power * quartic_series(u, 840, 7920, 32760, 93024), t.e3)
        power *= 0.25 * length
        t.e4 = where(small, power * quartic_series(u, 1680, 11880, 43680, 116280), t.e4)
    t.clamped_roots = where(turn.odd ^ lt(t.e4, 0.0), turn.half_turns - 1.0, turn.half_turns)
    return t


cdef inline num with_negatives(num count, mask determinant, mask trace) noexcept nogil:
    """Add the negative eigenvalues of a 2 x 2 matrix, given which of its invariants are."""
    return count + where(determinant, 1.0, where(trace, 2.0, 0.0))


cdef inline Minors across_bar(
    Minors p, const Transfer* t, num flexibility, num inertia
) noexcept nogil:
    """`inertia` is the bar's mass per length times omega squared."""
    cdef num z = 2.0 * (flexibility * inertia), g = flexibility * p.determinant - inertia * p.scale
    cdef num integral = p.moment * t.e1 + 2.0 * (p.force * t.e3 - p.coupling * t.e2 + g * t.e4)
    return Minors(
        p.scale * t.one + flexibility * integral,
        p.force * t.e0 + g * t.e1 + z * (2.0 * p.coupling * t.e3 - p.moment * t.e2),
        p.coupling * t.e0 - p.force * t.e1 - g * t.e2 + z * p.moment * t.e3,
        p.moment * t.e0 + 2.0 * (p.force * t.e2 - p.coupling * t.e1 + g * t.e3),
        p.determinant * t.one - inertia * integral,
    )


cdef inline num roots_in_bar(
    num count, Minors p, Minors q, const Transfer* t, num length, num flexibility
) noexcept nogil:
    """Add to the count what a bar holds, whose minors go from `p` to `q`."""
    cdef mask flipped = lt(p.scale, 0.0) ^ lt(t.e4, 0.0)
    cdef num square = length * length, trace = flexibility * t.e4 * (p.moment + square * p.force)
    trace += p.scale * (t.e3 + 0.5 * square * t.e1)
    return with_negatives(
        count + t.clamped_roots, flipped ^ lt(q.scale, 0.0),
        (flipped ^ lt(trace, 0.0)) & lt(0.0, length),
    )


cdef inline Minors term_sizes(Minors p, num reach, num flexibility, num inertia) noexcept nogil:
    """The size of the terms that `across_bar` adds up for each minor. `reach` is the bar's length
    or, if less, one over its wave number."""
    cdef num g = reach * (flexibility * magnitude(p.determinant) + inertia * magnitude(p.scale))
    cdef num force = magnitude(p.force) + g
    cdef num turning = magnitude(p.moment) + reach * magnitude(p.coupling)
    cdef num moment = turning + reach * reach * force
    return Minors(
        magnitude(p.scale) + flexibility * reach * moment,
        force + flexibility * inertia * reach * reach * turning, 0.0, moment,
        magnitude(p.determinant) + inertia * reach * moment,
    )


cdef inline Minors tied(Minors q, Minors terms) noexcept nogil:
    cdef Minors doubt = Minors(  # what each minor's rounding does to the tie
        terms.scale * magnitude(q.determinant), terms.force * magnitude(q.moment), 0.0,
        terms.moment * magnitude(q.force), terms.determinant * magnitude(q.scale),
    )
    cdef num outer = greater(doubt.scale, doubt.determinant)
    cdef num inner = greater(doubt.force, doubt.moment), square = q.coupling * q.coupling, found
    cdef mask is_inner = lt(outer, inner), is_outer = ~is_inner & lt(1e-280, outer)
    cdef mask is_force = lt(doubt.moment, doubt.force)
    cdef mask is_scale = lt(doubt.determinant, doubt.scale)
    found = where(is_inner, q.scale * q.determinant + square, q.force * q.moment - square) / where(
        is_inner, where(is_force, q.moment, q.force), where(is_scale, q.determinant, q.scale)
    )
    is_inner = is_inner & lt(1e-280, inner)
    return Minors(
        where(is_outer & is_scale, found, q.scale), where(is_inner & is_force, found, q.force),
        q.coupling, where(is_inner & ~is_force, found, q.moment),
        where(is_outer & ~is_scale, found, q.determinant),
    )


cdef inline Minors across_joint(Minors p, const Joint* joint, num z) noexcept nogil:
    cdef num k = joint.k - z * joint.m, k_rot = joint.k_rot - z * joint.inertia
    cdef num force = p.force + k * p.scale, moment = p.moment + k_rot * p.scale
    cdef num determinant = p.determinant + k * p.moment + k_rot * force, terms, square
    cdef mask better
    terms = magnitude(p.determinant) + magnitude(k * p.moment) + magnitude(k_rot * force)
    square = p.coupling * p.coupling
    better = lt(magnitude(force * moment) + square + 1e-280, 0.1 * terms * magnitude(p.scale))
    if any_of(better):
        determinant = where(better, (force * moment - square) / p.scale, determinant)
    return Minors(p.scale, force, p.coupling, moment, determinant)


cdef inline Minors across_hinge(Minors p, mask hinge, num* count) noexcept nogil:
    count[0] = where(hinge & (lt(p.moment, 0.0) ^ lt(p.scale, 0.0)), count[0] + 1.0, count[0])
    return Minors(
        where(hinge, moved(eq(p.moment, 0.0), p.moment, 1e-200), p.scale),
        where(hinge, p.determinant, p.force), where(hinge, 0.0, p.coupling),
        where(hinge, 0.0, p.moment), where(hinge, 0.0, p.determinant),
    )


cdef inline Minors first_joint(const Joint* joint, num z) noexcept nogil:
    cdef num k = joint.k - z * joint.m, k_rot = joint.k_rot - z * joint.inertia
    return Minors(1.0, k, 0.0, k_rot, k * k_rot)


cdef inline Trial at_far_end(Minors p, num exponent, num count) noexcept nogil:
    cdef mask flipped = lt(p.scale, 0.0)
    return Trial(
        p.determinant, exponent,
        with_negatives(
            count, flipped ^ lt(p.determinant, 0.0), flipped ^ lt(p.force + p.moment, 0.0)
        ),
    )


cdef inline mask pass_bar(
    Minors* p, num* count, const Bar* bar, num length, num s, num per_wave
) noexcept nogil:
    """Go `length` along a bar. Returns the lanes in which the minors all but cancelled."""
    cdef num reach = per_wave * bar.inverse_waves, inertia = (s * s) * (s * s) * bar.mass
    cdef Transfer t = transfer(s * (bar.waves * length), length, reach)
    cdef Minors terms = term_sizes(p[0], lesser(reach, length), bar.flexibility, inertia)
    cdef Minors q = tied(across_bar(p[0], &t, bar.flexibility, inertia), terms)
    count[0] = roots_in_bar(count[0], p[0], q, &t, length, bar.flexibility)
    p[0] = q
    return lt(3.0 * reach, length) & lt(
        term_sizes(q, reach, bar.flexibility, inertia).moment, 0.01 * terms.moment
    )


cdef int pass_bar_in_steps(
    Minors* p, num* count, const Bar* bar, mask lanes, num s, num per_wave
) noexcept nogil:
    """Where the waves that grow along a long bar are missing, rounding would swamp the others.
    After twelve short steps those have died out. Returns the number of steps, less one."""
    cdef num left = bar.length, step
    cdef int n
    for n in range(13):
        step = where(lanes & every(n < 12), lesser(3.0 * per_wave * bar.inverse_waves, left), left)
        pass_bar(p, count, bar, step, s, per_wave)
        left -= step
        if not any_of(lt(0.0, left)):
            break
    return n


cdef Trial try_any(const Oscillator* body, num s) noexcept nogil:
    cdef num z = (s * s) * (s * s), per_wave = 1.0 / s, count = 0.0, exponent = 0.0, size
    cdef Minors p = first_joint(body.joint, z), held
    cdef num counted
    cdef const Bar* bar
    cdef mask faint
    cdef int i
    for i in range(body.bars):
        bar = body.bar + i
        if DUAL or any_of(lt(0.0, bar.length)):
            held, counted = p, count
            faint = pass_bar(&p, &count, bar, bar.length, s, per_wave)
            if any_of(faint):
                # Each pass doubles the minors, whatever its length.
                exponent -= <double>pass_bar_in_steps(&held, &counted, bar, faint, s, per_wave)
                p, count = held, counted
        p = across_joint(p, body.joint + i + 1, z)
        if body.beam.hinges:
            p = across_hinge(p, body.joint[i + 1].hinge, &count)
        size = exponent_of(
            magnitude(p.scale) + magnitude(p.force) + magnitude(p.moment) + magnitude(p.determinant)
        )
        exponent += size
        size = two_to_the(-size)
        p = Minors(
            size * p.scale, size * p.force, size * p.coupling, size * p.moment, size * p.determinant
        )
    return at_far_end(p, exponent, count)
