# needs: statics/plan
#
# Any beam, by the method of the elastic centre.
#
# All that lies to one side of a cut acts like one vertical and one rotational spring at a single
# point, its elastic centre. A segment joins it in series and a support in parallel. Both steps add
# only positive terms, so short segments, stiff springs and thousands of spans lose no digits. One
# sweep from each end gives the two sides of every cut, and they give the state there.
#
# Compliances and displacements are multiplied by the first segment's EI. A rigid support has zero
# compliance; what is free has one so large that its effect is far below rounding.

cdef struct Centre:
    num arm  # from the elastic centre to the cut
    num compliance
    num rotational_compliance
    num force  # the loads, as a force and a clockwise couple at the centre
    num couple
    num deflection  # of the centre, without those loads
    num rotation

cdef struct Scale:
    num EI
    num free  # the compliances of what is not held
    num free_rotation


cdef inline Centre in_series(
    Centre centre, num length, num compliance, num rotational_compliance, num kink, num slip
) noexcept nogil:
    """Extend by a segment, itself bent by `kink` and sheared by `slip`. Leftward, all three of
    length, kink and slip change sign."""
    cdef num total = centre.rotational_compliance + rotational_compliance
    cdef num r = inverse_or_zero(total), d = centre.arm + 0.5 * length
    cdef num old = where(eq(total, 0.0), 1.0, centre.rotational_compliance * r)
    cdef num new = rotational_compliance * r
    cdef num lever = centre.rotational_compliance * new * d
    compliance += centre.compliance + lever * d
    r = inverse_or_zero(compliance)
    return Centre(
        0.5 * length + d * old, compliance, total,
        centre.compliance * r * centre.force + lever * r * centre.couple, centre.couple * old,
        centre.deflection + d * (centre.rotation * new - kink * old) + slip, centre.rotation + kink,
    )


cdef inline Centre in_parallel(Centre p, Centre q) noexcept nogil:
    cdef num d = p.arm - q.arm, r = inverse_or_zero(p.compliance + q.compliance)
    cdef num of_q = p.compliance * r, of_p = q.compliance * r
    cdef num s = inverse_or_zero(
        p.rotational_compliance
        + q.rotational_compliance * (1.0 + p.rotational_compliance * (d * d * r))
    )
    cdef num rotational = p.rotational_compliance * (q.rotational_compliance * s)
    return Centre(
        p.arm * of_p + q.arm * of_q, p.compliance * of_p, rotational, p.force + q.force,
        p.couple + q.couple + d * (q.force * of_p - p.force * of_q),
        p.deflection * of_p + q.deflection * of_q,
        q.rotational_compliance * s * p.rotation + p.rotational_compliance * s * q.rotation
        + rotational * (d * r) * (q.deflection - p.deflection),
    )


cdef inline Centre on_spring(Centre p, Centre q, bint rigid) noexcept nogil:
    """`in_parallel` with a support that leaves the rotation free. It may be known to be rigid."""
    cdef num total = p.compliance if rigid else p.compliance + q.compliance, r, of_p
    cdef num lever = p.rotational_compliance * p.arm, s = inverse_or_zero(total + lever * p.arm)
    cdef Centre whole = q
    whole.rotational_compliance = lesser(
        p.rotational_compliance * (total * s), q.rotational_compliance
    )
    whole.rotation = (total * s) * p.rotation + (lever * s) * (q.deflection - p.deflection)
    whole.force, whole.couple = p.force, p.couple - p.arm * p.force
    if not rigid:
        r = inverse_or_zero(total)
        of_p, r = q.compliance * r, p.compliance * r
        whole.arm, whole.compliance = p.arm * of_p, p.compliance * of_p
        whole.couple = p.couple - p.arm * (p.force * r)
        whole.deflection = p.deflection * of_p + q.deflection * r
    return whole


cdef inline Centre loaded(Centre centre, num force, num couple) noexcept nogil:
    centre.force += force
    centre.couple += couple + force * centre.arm
    return centre


cdef inline num spring_compliance(num k, num EI, num free) noexcept nogil:
    cdef mask rigid = eq(k, INFINITY)
    if all_of(rigid | eq(k, 0.0)):
        return where(rigid, 0.0, free)
    return lesser(EI / k, free)


cdef inline Centre support_centre(const Event* node, const Scale* scale) noexcept nogil:
    """Nodes that are not supports have springs of zero stiffness."""
    return Centre(
        0.0, spring_compliance(primal(node.a), scale.EI, scale.free),
        spring_compliance(primal(node.b), scale.EI, scale.free_rotation),
        node.w if DUAL else <num>0.0, node.dw if DUAL else <num>0.0, node.c * scale.EI, 0.0,
    )


cdef inline Centre across_joint(
    Centre centre, const Plan* plan, int i, const Scale* scale, double direction
) noexcept nogil:
    """Pass a hinge, or the unit action or dislocation of a cut."""
    cdef const Event* node = plan.nodes.event + i
    cdef num kink = 0.0, slip = 0.0, unit
    cdef int quantity
    if plan.cut != NULL:
        quantity = plan.cut.quantity
        unit = where(eq(node.tag, <double>CUT_NODE), 1.0, 0.0)
        if quantity == codes.DEFLECTION:
            centre = loaded(centre, unit, 0.0)
        elif quantity == codes.SLOPE:
            centre = loaded(centre, 0.0, unit)
            slip = unit * plan.segment[i].shear_flexibility
        elif quantity == codes.MOMENT:
            kink = -unit
        else:
            slip = unit
    if plan.beam.hinges:
        return in_series(
            centre, 0.0, 0.0, where(eq(node.tag, <double>HINGE), scale.free_rotation, 0.0),
            direction * scale.EI * kink, direction * scale.EI * slip,
        )
    centre.deflection += direction * scale.EI * (slip - centre.arm * kink)
    centre.rotation += direction * scale.EI * kink
    return centre


cdef inline Centre across_segment(
    Centre centre, const Segment* segment, const Scale* scale, double direction
) noexcept nogil:
    cdef num length = segment.end - segment.x, shear = segment.shear_flexibility * scale.EI
    cdef num rotational = length * (segment.flexibility * scale.EI)
    return in_series(
        centre, direction * length, rotational * length * length * (1.0 / 12.0) + length * shear,
        rotational, -direction * length * segment.curvature * scale.EI,
        direction * shear * (segment.left_moment - segment.right_moment - segment.couples),
    )


cdef inline Centre across_node(
    Centre centre, const Plan* plan, int i, const Scale* scale, double direction
) noexcept nogil:
    cdef const Event* node = plan.nodes.event + i
    cdef Centre support = Centre(0.0, 0.0, scale.free_rotation, 0.0, 0.0, node.c * scale.EI, 0.0)
    if not DUAL and all_of(eq(node.a, INFINITY) & eq(node.b, 0.0)):
        return on_spring(centre, support, True)
    if not DUAL and all_of(le(0.0, node.tag) & eq(node.b, 0.0)):
        support.compliance = lesser(scale.EI / node.a, scale.free)
        return on_spring(centre, support, False)
    if any_of(le(0.0, node.tag)):
        centre = in_parallel(centre, support_centre(node, scale))
    if (plan.beam.hinges or plan.cut != NULL) and any_of(lt(node.tag, 0.0)):
        centre = across_joint(centre, plan, i, scale, direction)
    return centre


cdef inline num meet(
    Segment* segment, Centre left, Centre right, num L, num flexibility
) noexcept nogil:
    """Find the state at a cut from what lies on its two sides; return the compliance there."""
    cdef num d = left.arm - right.arm
    cdef num r = inverse_or_zero(left.rotational_compliance + right.rotational_compliance)
    cdef num a = left.rotational_compliance * r, b = right.rotational_compliance * r
    cdef num shared = left.rotational_compliance * b
    cdef num rotation = (
        b * left.rotation + a * right.rotation + shared * (left.couple + right.couple)
    )
    cdef num total = left.compliance + right.compliance, s = inverse_or_zero(total + shared * d * d)
    cdef num of_right = inverse_or_zero(total), of_left = right.compliance * of_right
    cdef num kept = where(eq(total, 0.0), 1.0, total * s)  # of that rotation
    cdef num unturned = (
        s * (right.deflection - left.deflection)
        + right.compliance * s * right.force - left.compliance * s * left.force
    )
    segment.shear = unturned - d * s * rotation
    segment.moment = (
        segment.shear * (a * left.arm + b * right.arm) + a * left.couple - b * right.couple
        + r * (left.rotation - right.rotation)
    )
    rotation = kept * rotation + shared * d * unturned
    segment.rotation = rotation * flexibility
    of_right *= left.compliance
    total = left.compliance * of_left
    segment.deflection = flexibility * (
        left.deflection * of_left + right.deflection * of_right + total * (left.force + right.force)
        + rotation * (left.arm * of_left + right.arm * of_right)
    )
    return total + shared * kept * L * L


cdef void sweep_both_ways(Plan* plan, Frame* f, Segment* far_end) noexcept nogil:
    """Leaves the state at the start of each segment, and in `far_end` if that is given.

    A force at a node comes after the node's support. Were it first, what a stiff support takes
    of it would be added and then taken away again.
    """
    cdef const Nodes* nodes = &plan.nodes
    cdef const Event* node
    cdef Segment* segment
    cdef Centre* from_right = <Centre*>plan.scratch
    cdef Centre centre
    cdef Scale scale
    cdef num L = primal(nodes.length), flexibility = primal(plan.segment.flexibility)
    cdef num softest = 0.0, exact = 0.0, imposed = 0.0, applied = 0.0, force = 0.0, noise
    cdef mask held = every(False), rigid
    cdef int i, last = plan.segments
    scale.EI = primal(f.slot[plan.beam.EI.value[0]])
    scale.free_rotation = 1e80 * L
    scale.free = scale.free_rotation * L * L
    centre = support_centre(nodes.event + last, &scale)
    for i in range(last - 1, -1, -1):
        segment = plan.segment + i
        softest = greater(softest, segment.flexibility * L * L + segment.shear_flexibility)
        applied = greater(applied, magnitude(segment.left_moment) + magnitude(segment.right_moment))
        centre = loaded(centre, force + segment.right_force, -segment.right_moment)
        centre = across_segment(centre, segment, &scale, -1.0)
        from_right[i] = centre
        imposed = greater(imposed, magnitude(centre.deflection) + L * magnitude(centre.rotation))
        applied = greater(applied, L * magnitude(centre.force) + magnitude(centre.couple))
        if i:
            centre.couple += segment.left_moment
            centre, force = across_node(centre, plan, i, &scale, -1.0), segment.left_force
    softest *= L * scale.EI
    imposed = greater(imposed, magnitude(nodes.event.c * scale.EI))
    # What is free still passes on forces of this order from imposed movements and from loads.
    noise = imposed * (1e15 * rough_inverse(scale.free)) + applied * (1e-65 * rough_inverse(L))
    centre, force = support_centre(nodes.event, &scale), 0.0
    for i in range(last + 1):
        node = nodes.event + i
        segment = plan.segment + i
        rigid = eq(node.a, INFINITY)
        if i:
            held = held & eq(node.x, node[-1].x) & ~eq(node.tag, <double>CUT_NODE)
        held = held | rigid
        exact = where(rigid, node.c, exact)
        if i and (i < last or far_end != NULL):
            centre = across_segment(centre, segment - 1, &scale, 1.0)
            centre.couple -= segment[-1].right_moment
            force = segment[-1].right_force
        if i == last:
            break
        if i:
            centre = across_node(centre, plan, i, &scale, 1.0)
        centre = loaded(centre, force + segment.left_force, segment.left_moment)
        softest = greater(softest, meet(segment, centre, from_right[i], L, flexibility))
        segment.shear = moved(le(magnitude(segment.shear), noise), segment.shear, 0.0)
        segment.moment = moved(le(magnitude(segment.moment), noise * L), segment.moment, 0.0)
        segment.moment = cancel(segment.moment, -segment.left_moment)
        segment.deflection = moved(held, segment.deflection, exact)
    if DUAL and far_end != NULL:
        centre = loaded(centre, force, 0.0)
        meet(far_end, centre, support_centre(nodes.event + last, &scale), L, flexibility)
    plan.end_held = held
    plan.end_deflection = exact
    refuse(
        f, ~(lt(1e25 * softest, scale.free) & finite(noise * L)), codes.OUT_OF_RANGE, 0.0, 0.0, 0.0
    )


cdef void solve_by_elastic_centres(Plan* plan, Frame* f) noexcept nogil:
    """A change in a spring acts as a load: minus the change times the movement there. Unlike a
    change in its compliance, that stays accurate for a spring of little or no stiffness."""
    cdef Segment far_end
    cdef const Segment* state
    cdef Event* node
    cdef bint springs_change = False
    cdef int i
    for i in range(plan.nodes.count if DUAL else 0):
        node = plan.nodes.event + i
        node.w = node.dw = 0.0
        springs_change |= not all_of(eq(tangent(node.a), 0.0) & eq(tangent(node.b), 0.0))
    if springs_change:
        sweep_both_ways(plan, f, &far_end)
        for i in range(plan.nodes.count):
            node = plan.nodes.event + i
            state = plan.segment + i if i < plan.segments else &far_end
            node.w = dual(0.0, tangent(node.a) * (node.c - state.deflection))
            node.dw = dual(0.0, -tangent(node.b) * state.rotation)
    sweep_both_ways(plan, f, NULL)
