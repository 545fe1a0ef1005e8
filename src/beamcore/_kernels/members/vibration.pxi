# needs: members/roots
#
# What must be known of a member before its frequencies are sought.


cdef inline num rough_size(const Plan* plan, int which, int i, const num* slot) noexcept nogil:
    """Of a property on a segment, or 0 if it is absent."""
    cdef Window w = whole_segment(&plan.nodes, i)
    cdef const Series* p
    if not has(plan, which):
        return 0.0
    p = expand(plan.expression + which, &w, slot)
    return primal(0.5 * (horner(p.c, p.degree, 0.23) + horner(p.c, p.degree, 0.79)))


cdef void survey_waves(Spectrum* spectrum, const Plan* plan, const num* slot) noexcept nogil:
    cdef const Event* node
    cdef num L = primal(plan.nodes.length), phase = 0.0, lumped = 0.0, width, mass, rotary, EI
    cdef int i
    spectrum.slowness = 0.0
    for i in range(plan.segments):
        node = plan.nodes.event + i
        width = primal(node[1].x - node.x)
        EI = greater(rough_size(plan, BENDING, i, slot), 1e-200)
        mass = greater(rough_size(plan, MASS, i, slot), 0.0)
        rotary = greater(rough_size(plan, ROTARY, i, slot), 0.0)
        phase += width * square_root(square_root((mass + rotary / (L * L)) / EI))
        lumped += where(eq(node.tag, <double>MASS_NODE), primal(node.a * L * L + node.b) / EI, 0.0)
        spectrum.slowness += width * square_root(rotary / EI)
        if has(plan, SHEARING):
            mass /= greater(rough_size(plan, SHEARING, i, slot), 1e-200)
            spectrum.slowness += width * square_root(mass)
    spectrum.spacing = M_PI / where(lt(0.0, phase), phase, square_root(square_root(lumped * L)))
    spectrum.offset = offset_of(plan)
    spectrum.buckling, spectrum.ceiling = False, INFINITY


cdef num grip_point_masses(Plan* plan) noexcept nogil:
    """Let them hold the beam, as they do when it accelerates. Returns how many movements they
    have, not counting what a rigid support holds, nor the same one twice."""
    cdef const Event* node
    cdef num movements = 0.0
    cdef mask moves[2]
    cdef mask held[2]
    cdef mask mass, parted
    cdef int i, k
    moves[0] = moves[1] = held[0] = held[1] = every(False)
    for i in range(plan.nodes.count):
        node = plan.nodes.event + i
        parted = lt(node.x, node[1].x) if i < plan.segments else every(True)
        for k in range(2):
            mass = eq(node.tag, <double>MASS_NODE) & lt(0.0, node.b if k else node.a)
            plan.grip[2 * i + k] = plan.grip[2 * i + k] | mass
            moves[k] = moves[k] | mass
            held[k] = held[k] | (le(0.0, node.tag) & eq(node.b if k else node.a, INFINITY))
            movements += where(parted & moves[k] & ~held[k], 1.0, 0.0)
            moves[k] = moves[k] & ~parted
            held[k] = held[k] & ~parted
    return movements


cdef void survey_vibration(
    Spectrum* spectrum, Plan* plan, Frame* f, Py_ssize_t modes
) noexcept nogil:
    """Prepare to seek this many frequencies."""
    cdef mask spread
    cdef num most, s
    refuse_on_hinges(plan, f, MASS_NODE, codes.INERTIA_ON_HINGE)
    add_grip(plan, f.slot, FOUNDATION, True)
    add_grip(plan, f.slot, AXIAL, False)  # a pendulum has a frequency
    spectrum.skipped = count_freedoms(f, &plan.nodes, &plan.beam, False)
    spread = add_grip(plan, f.slot, MASS, True)
    spread = spread | add_grip(plan, f.slot, ROTARY, False)
    most = grip_point_masses(plan) - spectrum.skipped
    refuse(
        f, lt(0.0, count_freedoms(f, &plan.nodes, &plan.beam, False)), codes.MASSLESS_MECHANISM,
        0.0, 0.0, 0.0,
    )
    refuse(f, ~spread & lt(most, <double>modes), codes.TOO_FEW_MODES, most, <double>modes, 0.0)
    survey_waves(spectrum, plan, f.slot)
    s = where(lt(0.0, spectrum.skipped), 1e-15 * spectrum.spacing, 0.0)
    require_unbuckled(plan, f, spectrum.skipped, (s * s) * (s * s))
