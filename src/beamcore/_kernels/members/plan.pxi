# needs: members/profiles, members/sides, runtime/frame, beam/spread
#
# What a member's structure is, and the space in which it is solved.

cdef enum:
    # A member's properties, in the order of its expressions. The factors' follow, then the loads'
    # shapes, then the limits'.
    BENDING
    SHEARING
    FOUNDATION
    AXIAL
    MASS
    ROTARY
    PROPERTIES

cdef enum:
    LOAD_NODE = FIRST_STEP  # steps have no tags here: their nodes are shared, and plain

cdef struct Cell:
    # A stretch on which one Taylor series is exact to rounding.
    num x
    num width
    num transfer[16]  # from the state at its start to that at its end, row by row
    num loading[4]  # what its loads add to the state at its end
    Side left  # all that lies to the left of its start
    num state[4]  # at its start
    num EI  # the same, while a shape is sought
    mask driven  # then too: whether it has mass, or in buckling an axial force
    int segment

cdef struct Plan:
    Nodes nodes
    num per_EI  # a power of two; forces are multiplied by it, to keep their products in range
    Beam beam
    int loads
    const Load* load
    int factors
    const Profile* factor
    const Load* cut
    bint vibrates  # whether the masses count
    bint uniform  # whether the properties are constant on each segment
    int load_degree  # of the distributed loads that have no shape, or -1
    bint curvatures  # whether any without a shape is imposed
    Expression* expression
    int expressions
    int shapes
    const Load** shaped  # the loads that have them
    int limits
    int edges
    Slot* edge  # positions, other than of ends and supports, at which something changes
    char* listed  # for each slot, whether it has a node already
    int segments
    num* curvature  # imposed on each segment
    num* tree
    mask* grip
    Cell* cell
    Py_ssize_t cells
    Py_ssize_t room  # for cells


cdef inline bint has(const Plan* plan, int which) noexcept nogil:
    return plan.expression[which].count > 0


cdef inline Expression* shape_of(const Plan* plan, int k) noexcept nogil:
    return plan.expression + PROPERTIES + plan.factors + k


cdef void read_expressions(Plan* plan, Arena* arena) noexcept nogil:
    cdef const Beam* beam = &plan.beam
    cdef Expression* e = plan.expression
    cdef int k
    read_profile(e + BENDING, &beam.EI, arena)
    read_profile(e + SHEARING, &beam.kGA, arena)
    for k in range(FOUNDATION, PROPERTIES):
        e[k].count, e[k].sloped = 0, False
    if beam.members:
        read_profile(e + FOUNDATION, &beam.member.foundation, arena)
        read_profile(e + AXIAL, &beam.member.axial, arena)
    if plan.vibrates:
        read_profile(e + MASS, &beam.mass, arena)
        read_profile(e + ROTARY, &beam.rotary_inertia, arena)
    plan.uniform = True
    for k in range(PROPERTIES):
        plan.uniform &= not e[k].sloped
    for k in range(plan.factors):
        read_profile(e + PROPERTIES + k, plan.factor + k, arena)
    for k in range(plan.shapes):
        read_profile(shape_of(plan, k), plan.shaped[k].shape, arena)
    for k in range(plan.limits):
        read_profile(shape_of(plan, plan.shapes + k), &beam.member.limit[k].profile, arena)


cdef inline void list_edge(Plan* plan, Slot at) noexcept nogil:
    if not plan.listed[at]:
        plan.listed[at] = True
        plan.edge[plan.edges] = at
        plan.edges += 1


cdef int list_edges(Plan* plan, int slots) noexcept nogil:
    """Returns how many more nodes the loads need."""
    cdef const Load* load
    cdef const Term* term
    cdef int i, j, k, nodes = 0
    for i in range(slots):
        plan.listed[i] = i == codes.ZERO or i == plan.beam.length
    for i in range(plan.beam.supports):
        plan.listed[plan.beam.support[i].at] = True
    for i in range(plan.expressions):
        for j in range(plan.expression[i].count):
            term = &plan.expression[i].operation[j].term
            for k in range(term.steps):
                list_edge(plan, term.at[k])
    for i in range(plan.loads):
        load = plan.load + i
        if load.kind == codes.DISTRIBUTED or load.kind == codes.IMPOSED_CURVATURE:
            list_edge(plan, load.start)
            list_edge(plan, load.end)
        elif load.kind != codes.SETTLEMENT:
            nodes += 1
    return nodes


cdef void survey_loads(Plan* plan) noexcept nogil:
    cdef const Load* load
    cdef int i
    plan.cut = NULL
    plan.shapes, plan.load_degree, plan.curvatures = 0, -1, False
    for i in range(plan.loads):
        load = plan.load + i
        if load.shapes:
            plan.shaped[plan.shapes] = load
            plan.shapes += 1
        elif load.kind == codes.DISTRIBUTED:
            plan.load_degree = max(plan.load_degree, <int>(load.first != load.second))
        elif load.kind == codes.IMPOSED_CURVATURE:
            plan.curvatures = True
        elif load.kind == codes.CUT:
            plan.cut = load


cdef bint read_plan(Plan* plan, Frame* f, const LoadedBeam* loaded, bint vibrates) noexcept nogil:
    """Returns whether there was memory for it."""
    cdef Arena* arena = &f.arena
    cdef const Beam* beam = &plan.beam
    cdef Operation* each
    cdef int i, j, count
    plan.beam, plan.vibrates = loaded.beam, vibrates
    plan.loads, plan.load = loaded.loads, loaded.load
    plan.factors, plan.factor = loaded.factors, loaded.factor
    plan.limits = beam.member.limits if beam.members else 0
    plan.edges = plan.cells = plan.room = 0
    plan.shaped = <const Load**>reserve(arena, plan.loads * sizeof(void*))
    plan.edge = <Slot*>reserve(arena, f.job.slots * sizeof(Slot))
    plan.listed = <char*>reserve(arena, f.job.slots)
    if arena.failed:
        return False
    survey_loads(plan)
    plan.expressions = PROPERTIES + plan.factors + plan.shapes + plan.limits
    plan.expression = <Expression*>reserve(arena, plan.expressions * sizeof(Expression))
    if arena.failed:
        return False
    read_expressions(plan, arena)
    count = list_edges(plan, f.job.slots)
    count += layout_nodes(beam) + plan.edges + (beam.masses if vibrates else 0)
    plan.nodes.count, plan.segments = count, count - 1
    plan.nodes.event = <Event*>reserve(arena, count * sizeof(Event))
    plan.curvature = reserve_nums(arena, count)
    plan.tree = reserve_nums(arena, tree_size(count))
    plan.grip = <mask*>reserve(arena, 2 * count * sizeof(mask))
    for i in range(plan.expressions):
        for j in range(plan.expression[i].count):
            each = plan.expression[i].operation + j
            each.line = reserve_nums(arena, 2 * count if each.term.steps else 0)
    return not arena.failed


cdef bint reserve_cells(Plan* plan, Arena* arena, Py_ssize_t room) noexcept nogil:
    """Returns whether there was memory for them. The present ones may move."""
    cdef Cell* cells = <Cell*>reserve(arena, room * sizeof(Cell))
    if arena.failed:
        return False
    if plan.cells:
        memcpy(<void*>cells, plan.cell, plan.cells * sizeof(Cell))
    plan.cell, plan.room = cells, room
    return True
