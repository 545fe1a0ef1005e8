# A loaded beam's description, what its structure allows, and the space in which it is solved.

cdef struct Load:
    int kind
    int first  # P, M, w0, delta or kappa; for a cut, the quantity
    int second  # w1; for a settlement, the support; for a cut, whether it takes the left side
    int start
    int end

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

cdef struct Piece:
    # A stretch between two events, over which every result is one polynomial.
    num segment
    num width
    num shear  # of the fixed-ended segment, just inside the piece
    num ahead  # the left reactions of the loads on the piece and at its start

cdef struct Plan:
    Nodes nodes
    num end_deflection
    mask end_held
    Layout beam
    int loads
    const Load* load
    Profile factor
    const int* request  # what follows in the description
    const Load* cut
    bint couples  # which kinds of load there are
    bint curvatures
    bint aligned  # every distributed load starts and stops at an end or a support
    int degree  # of the shear: 0, 1 under uniform loads, 2 under linear ones
    bint uniform  # every segment has the same section and imposed curvature
    bint chain  # uniform, sound, and on rigid pins or walls alone
    int left_end  # of a single span with closed forms, else -1
    int right_end
    int segments
    Segment* segment
    int pieces
    Piece* piece
    Event* event  # one more than the pieces
    int* node_of  # for each slot, which of the ends and supports stands there, or -1
    num* tree
    num* laws

cdef enum:
    SEGMENT_NUMS = 17
    LAW_NUMS = 7


cdef inline bint is_switch(int slot) noexcept nogil:
    return slot == codes.ZERO or slot == codes.RIGID


cdef int end_kind(const Support* support) noexcept nogil:
    if not is_switch(support.k) or not is_switch(support.k_rot):
        return -1
    return (support.k == codes.RIGID) * END_PINNED + (support.k_rot == codes.RIGID) * END_GUIDED


cdef void classify(Plan* plan, bint plain) noexcept nogil:
    cdef const Layout* beam = &plan.beam
    cdef int i
    plan.chain = plain and (
        beam.supports > 1 or (beam.supports == 1 and beam.support.k_rot == codes.RIGID)
    )
    for i in range(beam.supports):
        plan.chain &= beam.support[i].k == codes.RIGID and is_switch(beam.support[i].k_rot)
    plan.left_end = end_kind(beam.support) if beam.left_supported else END_FREE
    plan.right_end = (
        end_kind(beam.support + beam.supports - 1) if beam.right_supported else END_FREE
    )
    if (
        not plain or plan.nodes.count > 2 or plan.left_end < 0 or plan.right_end < 0
        or not can_release(plan.left_end, plan.right_end)
    ):
        plan.left_end = -1


cdef inline bint needs_event(const Plan* plan, int slot) noexcept nogil:
    """Whether the edge of a distributed load may fall between nodes."""
    return plan.node_of[slot] < 0


cdef inline bint is_full_length(const Plan* plan, const Load* load) noexcept nogil:
    return (
        load.kind == codes.DISTRIBUTED and load.start == codes.ZERO and load.end == plan.beam.length
    )


cdef void read_plan(Plan* plan, Frame* f) noexcept nogil:
    cdef const Job* job = f.job
    cdef const int* code = read_layout(&plan.beam, job)
    cdef const Layout* beam = &plan.beam
    cdef const Load* load
    cdef int i, edges, events = 0
    cdef int extra  # nodes other than ends, supports and hinges
    cdef bint settles = False
    plan.loads = code[0]
    plan.load = <const Load*>(code + 1)
    plan.request = read_profile(&plan.factor, code + 1 + 5 * plan.loads)
    plan.node_of = <int*>reserve(&f.arena, job.slots * sizeof(int))
    if f.arena.failed:
        return
    for i in range(job.slots):
        plan.node_of[i] = -1
    for i in range(beam.supports):
        plan.node_of[beam.support[i].at] = i + 1 - beam.left_supported
    plan.node_of[codes.ZERO] = 0
    plan.node_of[beam.length] = layout_nodes(beam) - 1
    plan.couples = plan.curvatures = False
    plan.aligned = True
    plan.degree = 0
    plan.cut = NULL
    extra = steps_of(&beam.EI) + steps_of(&beam.kGA) + steps_of(&plan.factor)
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
    classify(plan, not (extra or settles or beam.hinges or beam.kGA.count))
    plan.nodes.event = <Event*>reserve(&f.arena, plan.nodes.count * sizeof(Event))
    plan.segment = <Segment*>reserve(&f.arena, plan.segments * sizeof(Segment))
    plan.event = <Event*>reserve(&f.arena, (plan.pieces + 1) * sizeof(Event))
    plan.piece = <Piece*>reserve(&f.arena, plan.pieces * sizeof(Piece))
    plan.tree = reserve_nums(&f.arena, tree_size(plan.pieces))
    plan.laws = reserve_nums(&f.arena, LAW_NUMS * plan.nodes.count)


cdef inline num without_noise(num total, num size) noexcept nogil:
    """A sum of terms of this size, made exactly zero where rounding is all that is left of it."""
    return moved(le(magnitude(total), 2.0 * COINCIDENT * size) & lt(size, INFINITY), total, 0.0)


cdef inline num cancel(num a, num b) noexcept nogil:
    return without_noise(a + b, magnitude(a))
