# needs: runtime/frame, beam/spread
#
# What a loaded beam's structure is, and the space in which it is solved.

cdef struct Segment:
    # A uniform stretch between two nodes.
    num x
    num end
    num inverse_length
    num left_force  # the reactions of its loads, were both its ends fixed
    num left_moment
    num right_force
    num right_moment
    num couples  # their sum
    num shear  # what the movement of its ends adds to those loads' shear
    num moment  # the state just inside its left end
    num rotation
    num deflection
    num flexibility  # 1/EI
    num shear_flexibility  # 1/kGA
    num curvature  # imposed
    num factor  # multiplies the diagram
    num hinge  # the position of the last hinge

cdef struct Strip:
    # A stretch between two events, over which every result is one polynomial.
    num segment
    num width
    num shear  # of the fixed-ended segment, just inside the strip
    num ahead  # the left reactions of the loads on the piece and at its start

cdef struct Plan:
    Nodes nodes
    num end_deflection
    mask end_held
    Beam beam
    int loads
    const Load* load
    int factors
    const Profile* factor
    const Load* cut
    bint couples  # which kinds of load there are
    bint curvatures
    bint aligned  # every distributed load starts and stops at an end or a support
    int degree  # of the shear: 0, 1 under uniform loads, 2 under linear ones
    bint uniform  # every segment has the same section and imposed curvature
    bint plain  # one section, and no hinge, kGA, settlement, curvature or cut
    bint rigid  # it is to be solved by the slope-deflection equations
    bint sprung  # if not, they are still worth trying with the supports' deflections
    bint bare_nodes  # the present pack is solved by either, and its nodes hold only their x
    int segments
    Segment* segment
    int pieces
    Strip* strip
    Event* event  # one more than the pieces
    int* node_of  # for each slot, which of the ends and supports stands there, or -1
    num* tree
    num* scratch  # for the method that solves it

cdef enum:
    SEGMENT_NUMS = 17
    CENTRE_NUMS = 7


cdef inline bint is_switch(Slot stiffness) noexcept nogil:
    return stiffness == codes.ZERO or stiffness == codes.RIGID


cdef inline bint needs_event(const Plan* plan, int slot) noexcept nogil:
    """Whether the edge of a distributed load may fall between nodes."""
    return plan.node_of[slot] < 0


cdef inline bint is_full_length(const Plan* plan, const Load* load) noexcept nogil:
    return (
        load.kind == codes.DISTRIBUTED and load.start == codes.ZERO and load.end == plan.beam.length
    )


cdef inline const Profile* profile_of(const Plan* plan, int which) noexcept nogil:
    """EI, kGA, then the factors."""
    if which > 1:
        return plan.factor + which - 2
    return &plan.beam.kGA if which else &plan.beam.EI


cdef inline int nodes_followed(const Plan* plan, int which) noexcept nogil:
    """The first profile that steps where this one does. Only that one has nodes."""
    cdef int first = 0
    if not profile_of(plan, which).steps:
        return which
    while not steps_with(profile_of(plan, which), profile_of(plan, first)):
        first += 1
    return first


cdef int* map_nodes(Frame* f, const Beam* beam) noexcept nogil:
    """A table for each of an envelope's cases would take the square of their number."""
    cdef int i
    if f.one_beam and f.node_of != NULL:
        return f.node_of
    f.node_of = <int*>reserve(&f.arena, f.job.slots * sizeof(int))
    if f.arena.failed:
        return NULL
    for i in range(f.job.slots):
        f.node_of[i] = -1
    for i in range(beam.supports):
        f.node_of[beam.support[i].at] = i + 1 - left_held(beam)
    f.node_of[codes.ZERO] = 0
    f.node_of[beam.length] = layout_nodes(beam) - 1
    return f.node_of


cdef void read_plan(Plan* plan, Frame* f, const LoadedBeam* loaded) noexcept nogil:
    cdef const Beam* beam = &plan.beam
    cdef const Load* load
    cdef int i, edges, events = 0
    cdef int extra  # nodes other than ends, supports and hinges
    cdef bint settles = False
    plan.beam = loaded.beam
    plan.loads, plan.load = loaded.loads, loaded.load
    plan.factors, plan.factor = loaded.factors, loaded.factor
    plan.node_of = map_nodes(f, beam)
    if f.arena.failed:
        return
    plan.couples = plan.curvatures = False
    plan.aligned = True
    plan.degree = 0
    plan.cut = NULL
    extra = 0
    for i in range(2 + plan.factors):
        if nodes_followed(plan, i) == i:
            extra += profile_of(plan, i).steps
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.DISTRIBUTED:
            plan.degree = max(plan.degree, 1 if load.first == load.second else 2)
            edges = needs_event(plan, load.start) + needs_event(plan, load.end)
            events += edges
            plan.aligned &= edges == 0
        elif load.kind == codes.IMPOSED_CURVATURE:
            plan.curvatures = True
            extra += 2
        elif load.kind == codes.CUT:
            plan.cut = load
            extra += 1
        elif load.kind == codes.SETTLEMENT:
            settles = True
        else:
            plan.couples |= load.kind == codes.COUPLE
            events += 1
    plan.uniform = extra == (plan.cut != NULL)
    plan.nodes.count = layout_nodes(beam) + extra
    plan.segments = plan.nodes.count - 1
    plan.pieces = plan.segments + events
    plan.plain = not (extra or settles or beam.hinges or beam.kGA.values)
    plan.nodes.event = <Event*>reserve(&f.arena, plan.nodes.count * sizeof(Event))
    plan.segment = <Segment*>reserve(&f.arena, plan.segments * sizeof(Segment))
    plan.event = <Event*>reserve(&f.arena, (plan.pieces + 1) * sizeof(Event))
    plan.strip = <Strip*>reserve(&f.arena, plan.pieces * sizeof(Strip))
    plan.tree = reserve_nums(&f.arena, tree_size(plan.pieces))
    plan.scratch = reserve_nums(&f.arena, CENTRE_NUMS * plan.nodes.count)
