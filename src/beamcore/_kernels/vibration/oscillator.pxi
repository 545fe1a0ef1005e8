# needs: beam/mechanisms, runtime/one_sided, simd/elementary
#
# A vibrating beam as joints and the uniform bars between them.
#
# Everything is in units of the beam's length and of the EI and mass at its left end. The frequency
# is then s squared, where s is the wave number of the first bar.

cdef extern from *:
    """
    #define STIFFEST 1e60
    """
    const double STIFFEST  # stands for a rigid spring, so that no formula has a special case

cdef struct Vibration:
    Beam beam
    Py_ssize_t modes
    Py_ssize_t derivative
    Py_ssize_t omegas
    const Slot* omega  # of the first few modes, if they are known

cdef struct Joint:
    num k
    num k_rot
    num m
    num inertia
    mask hinge

cdef struct Bar:
    num length
    num flexibility
    num mass
    num waves  # its wave number over s
    num inverse_waves

cdef struct Oscillator:
    Nodes nodes
    num rigid_modes
    num spacing  # of the roots in s, on average
    num frequency  # omega over s squared
    num total_mass  # the unit of mass
    Beam beam
    const Vibration* request
    bint single  # one bar, with all its springs and masses at the two ends
    int bars
    Joint* joint
    Bar* bar

cdef enum:
    BAR_NUMS = 5


cdef inline num quartic_series(num u, double a, double b, double c, double d) noexcept nogil:
    """Five terms of a series in u, each the one before times u over a, b, c or d."""
    return 1.0 + u * (1.0 / a + u * (1.0 / (a * b) + u * (1.0 / (a * b * c) + u * (
        1.0 / (a * b * c * d)))))


cdef inline bint at_an_end(const Beam* beam, int at) noexcept nogil:
    return at == codes.ZERO or at == beam.length


cdef inline bint mass_has_nodes(const Beam* beam) noexcept nogil:
    return not steps_with(&beam.mass, &beam.EI)


cdef void read_oscillator(Oscillator* body, Frame* f) noexcept nogil:
    cdef const Beam* beam = &body.beam
    cdef int i, count
    body.request = <const Vibration*>f.job.request
    body.beam = body.request.beam
    count = layout_nodes(beam) + beam.EI.steps + beam.mass.steps * mass_has_nodes(beam)
    body.single = count == 2
    for i in range(beam.masses):
        body.single &= at_an_end(beam, beam.point_mass[i].at)
    body.nodes.count = count = 2 if body.single else count + beam.masses
    body.bars = count - 1
    body.nodes.event = <Event*>reserve(&f.arena, count * sizeof(Event))
    body.joint = <Joint*>reserve(&f.arena, count * sizeof(Joint))
    body.bar = <Bar*>reserve(&f.arena, body.bars * sizeof(Bar))


cdef void place_joints(Oscillator* body, Frame* f) noexcept nogil:
    cdef Nodes* nodes = &body.nodes
    cdef const PointMass* point
    cdef Event* node
    cdef int i, supports_only
    begin_nodes(nodes, &body.beam, f.slot)
    supports_only = nodes.filled - body.beam.hinges
    add_steps(nodes, &body.beam.EI, 0, f.slot)
    if mass_has_nodes(&body.beam):
        add_steps(nodes, &body.beam.mass, 1, f.slot)
    for i in range(0 if body.single else body.beam.masses):
        point = body.beam.point_mass + i
        node = add_node(nodes, f.slot[point.at], MASS_NODE)
        node.a = f.slot[point.m]
        node.b = f.slot[point.inertia]
    finish_nodes(nodes, nodes.filled == supports_only)
    for i in range(body.bars if DUAL else 0):
        note_parting(f, nodes.event[i + 1].x - nodes.event[i].x, nodes.length)
    body.rigid_modes = count_freedoms(f, nodes, &body.beam, False)


cdef void describe_bars(Oscillator* body, const num* slot, num per_length) noexcept nogil:
    cdef const Nodes* nodes = &body.nodes
    cdef const Beam* beam = &body.beam
    cdef num phase = 0.0
    cdef Bar* bar
    cdef bint stepped = beam.EI.values > 1 or beam.mass.values > 1
    cdef int i
    if stepped:
        follow_profile(&body.bar.flexibility, BAR_NUMS, nodes, &beam.EI, 0, slot)
        follow_profile(&body.bar.mass, BAR_NUMS, nodes, &beam.mass, mass_has_nodes(beam), slot)
    for i in range(body.bars):
        bar = body.bar + i
        bar.length = (nodes.event[i + 1].x - nodes.event[i].x) * per_length
        if stepped:
            bar.flexibility = slot[beam.EI.value[0]] / bar.flexibility
            bar.mass = bar.mass / slot[beam.mass.value[0]]
            bar.waves = square_root(square_root(bar.mass * bar.flexibility))
            bar.inverse_waves = 1.0 / bar.waves
        else:
            bar.flexibility = bar.mass = bar.waves = bar.inverse_waves = 1.0
        phase += bar.length * bar.waves
    body.spacing = primal(M_PI / phase) if stepped else <num>M_PI


cdef void describe_oscillator(Oscillator* body, Frame* f) noexcept nogil:
    cdef const Beam* beam = &body.beam
    cdef const Event* node
    cdef const PointMass* point
    cdef Joint* joint
    cdef num L = f.slot[beam.length], EI = f.slot[beam.EI.value[0]], r = 1.0 / L
    cdef num per_stiffness = L / EI, per_mass = r / f.slot[beam.mass.value[0]]
    cdef num hinge = -1.0, spinning = -2.0
    cdef mask support, mass
    cdef int i
    place_joints(body, f)
    describe_bars(body, f.slot, r)
    body.total_mass = L * f.slot[beam.mass.value[0]]
    body.frequency = square_root(EI * per_mass * r) * r
    for i in range(body.bars + 1):
        node, joint = body.nodes.event + i, body.joint + i
        support = le(0.0, node.tag)
        mass = eq(node.tag, <double>MASS_NODE)
        joint.k = where(support, lesser(node.a * (per_stiffness * L * L), STIFFEST), 0.0)
        joint.k_rot = where(support, lesser(node.b * per_stiffness, STIFFEST), 0.0)
        joint.m = where(mass, node.a * per_mass, 0.0)
        joint.inertia = where(mass, node.b * (per_mass * r * r), 0.0)
        joint.hinge = eq(node.tag, <double>HINGE)
        if beam.hinges:
            hinge = where(joint.hinge, node.x, hinge)
            spinning = where(lt(0.0, joint.inertia), node.x, spinning)
            refuse(f, eq(hinge, spinning), codes.INERTIA_ON_HINGE, hinge, 0.0, 0.0)
    for i in range(beam.masses if body.single else 0):
        point = beam.point_mass + i
        joint = body.joint + (point.at != codes.ZERO)
        joint.m += f.slot[point.m] * per_mass
        joint.inertia += f.slot[point.inertia] * (per_mass * r * r)
    for i in range(body.bars + 1):
        # Beyond these ratios a support would no longer be rigid beside what stands on it.
        refuse(
            f, ~lt(body.joint[i].m + body.joint[i].inertia, 1e25), codes.OUT_OF_RANGE, 0.0, 0.0, 0.0
        )
    for i in range(body.bars):
        refuse(
            f, ~(lt(1e-25, body.bar[i].flexibility) & lt(body.bar[i].mass, 1e25)),
            codes.OUT_OF_RANGE, 0.0, 0.0, 0.0,
        )
