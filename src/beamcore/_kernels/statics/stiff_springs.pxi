# needs: statics/slope_deflection
#
# Uniform beams on stiff springs: the slope-deflection equations, with the supports' deflections as
# unknowns too. Movements are all times EI.
#
# Moments come from differences of movements, which cancel where the beam moves without bending. So
# the method declines soft springs, and any solution in which three digits would be lost.

cdef struct Movement:
    num y
    num turn

cdef struct Hold:
    # What everything to the left of a support does to it: a symmetric stiffness, and a load.
    num yy
    num y_turn
    num turn_turn
    num force
    num moment  # clockwise

cdef struct Factored:
    # That stiffness with the support's own, as L D L. The pivots are inverted, and 0 where rigid.
    num first
    num second
    num coupling

cdef struct Sway:
    # The movement of a span's left support is free - by_y * y - by_turn * turn of its right.
    Movement free
    Movement by_y
    Movement by_turn


cdef inline Factored factored(Hold hold, num k, num k_rot) noexcept nogil:
    cdef num first = where(finite(k), inverse_of(hold.yy + k), 0.0), coupling = hold.y_turn * first
    cdef num second = inverse_of(hold.turn_turn + k_rot - coupling * hold.y_turn)
    return Factored(first, where(finite(k_rot), second, 0.0), coupling)


cdef inline Movement movement(Factored by, num force, num moment) noexcept nogil:
    cdef num turn = (moment - by.coupling * force) * by.second
    return Movement(force * by.first - by.coupling * turn, turn)


cdef inline Sway pass_sprung_span(Hold* hold, const Segment* span, num k, num k_rot) noexcept nogil:
    """Eliminate the movement of the support at its left."""
    cdef num r = span.inverse_length, two = 2.0 * r, six = 3.0 * r * two, twelve = six * two
    cdef Factored by
    cdef Sway sway
    hold.yy += twelve
    hold.y_turn += six
    hold.turn_turn += 2.0 * two
    by = factored(hold[0], k, k_rot)
    sway.free = movement(by, hold.force + span.left_force, hold.moment + span.left_moment)
    sway.by_y, sway.by_turn = movement(by, -twelve, -six), movement(by, six, two)
    hold[0] = Hold(
        twelve + twelve * sway.by_y.y + six * sway.by_y.turn,
        twelve * sway.by_turn.y + six * sway.by_turn.turn - six,
        2.0 * two - six * sway.by_turn.y - two * sway.by_turn.turn,
        span.right_force + twelve * sway.free.y + six * sway.free.turn,
        -span.right_moment - six * sway.free.y - two * sway.free.turn,
    )
    return sway


cdef bint are_stiff(const Beam* beam, const num* slot, mask lanes) noexcept nogil:
    """Whether k h^3 / EI is at least 2 at both ends of every span, and no finite k overflows."""
    cdef const Support* support
    cdef num h, EI = slot[beam.EI.value[0]]
    cdef mask unfit = every(False)
    cdef int i
    for i in range(beam.supports):
        support = beam.support + i
        unfit = unfit | (lt(1e150 * EI, slot[support.k]) & finite(slot[support.k]))
        if i:
            h = slot[support.at] - slot[support[-1].at]
            unfit = unfit | lt(lesser(slot[support.k], slot[support[-1].k]) * h * h * h, 2.0 * EI)
    return not any_of(unfit & lanes)


cdef bint solve_on_stiff_springs(Plan* plan, const num* slot, mask lanes) noexcept nogil:
    """For a plain beam on two supports or more. Returns whether these lanes' results stand."""
    cdef int i, before = not left_held(&plan.beam), last = plan.beam.supports - 1
    cdef const Support* support = plan.beam.support
    cdef Segment* span = plan.segment + before
    cdef Segment* segment = plan.segment
    cdef Sway* sway = <Sway*>plan.scratch
    cdef Hold hold = Hold(0.0, 0.0, 0.0, 0.0, 0.0)
    cdef Movement left, right
    cdef num flexibility = set_plain_section(plan, slot), first_moment, moment = 0.0, r, chord
    cdef num longest = 0.0, largest = 0.0, cancelling = 0.0, k, k_rot
    if before:
        hold.force = segment.left_force + segment.right_force
        hold.moment = left_root_moment(segment)
    first_moment = hold.moment
    for i in range(last + 1):
        k, k_rot = slot[support[i].k] * flexibility, slot[support[i].k_rot] * flexibility
        if i < last:
            sway[i] = pass_sprung_span(&hold, span + i, k, k_rot)
    segment = span + last
    if not right_held(&plan.beam):
        free_right_end(segment)
        moment = segment.moment
        hold.force += segment.left_force + segment.right_force
    right = movement(factored(hold, k, k_rot), hold.force, hold.moment - moment)
    plan.end_held, plan.end_deflection = every(True), right.y * flexibility
    if not right_held(&plan.beam):
        segment.rotation, segment.deflection = right.turn * flexibility, plan.end_deflection
        plan.end_held = eq(segment.inverse_length, 0.0)
    for i in range(last - 1, -1, -1):
        segment = span + i
        left.y = sway[i].free.y - sway[i].by_y.y * right.y - sway[i].by_turn.y * right.turn
        left.turn = (
            sway[i].free.turn - sway[i].by_y.turn * right.y - sway[i].by_turn.turn * right.turn
        )
        r = segment.inverse_length
        chord = 6.0 * r * (right.y - left.y)
        # Where a support does not resist turning, the moment is that on its other side, exactly.
        moment = where(
            eq(slot[support[i + 1].k_rot], 0.0), moment + segment.right_moment,
            r * (chord - 2.0 * left.turn - 4.0 * right.turn),
        )
        segment.moment = cancel(
            r * (4.0 * left.turn + 2.0 * right.turn - chord), -segment.left_moment
        )
        if i == 0:
            segment.moment = where(eq(slot[support.k_rot], 0.0), first_moment, segment.moment)
        segment.shear = r * cancel(moment, -(segment.moment + segment.left_moment))
        segment.rotation, segment.deflection = left.turn * flexibility, left.y * flexibility
        longest = greater(longest, segment.end - segment.x)
        largest = greater(largest, greater(magnitude(moment), magnitude(segment.left_moment)))
        cancelling = greater(cancelling, r * r * (
            r * (magnitude(left.y) + magnitude(right.y))
            + magnitude(left.turn) + magnitude(right.turn)
        ))
        moment, right = segment.moment, left
    if before:
        free_left_end(plan.segment, right.turn, flexibility)
        plan.segment.deflection += span.deflection
    return not any_of(lanes & ~(le(cancelling * longest, 150.0 * largest) & finite(largest)))
