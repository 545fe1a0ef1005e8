# needs: beam/proportions, beam/requests, statics/solver
#
# The one beam that stands for a batch of fixed proportions, solved by the general methods.
#
# Loads that are constant multiples of one another form a group. Each lane carries one group, so
# one solve does for them all. A lone group is also solved reversed and at zero, which settles how
# its extremes swap and tie.

cdef enum:
    MOST_GROUPS = 8

cdef struct Group:
    # Its forces are in proportion to `size`, to a power of the scale, and perhaps to EI.
    Slot size
    int power
    bint imposed

cdef struct UnitBeam:
    Proportions proportions
    Slot stiffness  # the base of EI
    int groups
    Group group[MOST_GROUPS]
    Frame frame
    Fault fault

cdef enum:
    # The lanes of a lone group.
    AS_GIVEN = 0
    REVERSED = 1
    UNLOADED = 2


cdef bint has_fixed_proportions(UnitBeam* unit, Frame* f, const Analysis* analysis) noexcept nogil:
    cdef const LoadedBeam* loaded = &analysis.loaded
    cdef Proportions* p = &unit.proportions
    cdef const Query* query
    cdef const Load* load
    cdef Py_ssize_t i
    if not open_proportions(p, f):
        return False
    mark_beam(p, &loaded.beam)
    for i in range(loaded.loads):
        load = loaded.load + i
        if load.kind == codes.CUT:
            return False
        if load.kind != codes.SETTLEMENT:
            p.role[load.start] = POSITION
        if load.kind == codes.DISTRIBUTED or load.kind == codes.IMPOSED_CURVATURE:
            p.role[load.end] = POSITION
    for i in range(loaded.factors):
        mark_positions(p, loaded.factor[i].at, loaded.factor[i].steps)
    for i in range(analysis.queries):
        query = analysis.query + i
        if query.kind == codes.EXTREME:
            mark_positions(p, query.position, query.positions)
    if not find_proportions(p, f, loaded.beam.length):
        return False
    for i in range(loaded.factors):
        if base_of_profile(p, loaded.factor + i) < 0:
            return False
    unit.stiffness = base_of_stiffness(p, &loaded.beam)
    return unit.stiffness >= 0


cdef inline int force_power(Py_ssize_t kind) noexcept nogil:
    """The power of a length that makes a force of a load's size, or of that times EI."""
    if kind == codes.DISTRIBUTED:
        return 1
    if kind == codes.SETTLEMENT:
        return -3
    return 0 if kind == codes.POINT else -1


cdef bint join_group(UnitBeam* unit, num* lanes, Py_ssize_t kind, Slot size) noexcept nogil:
    """Put a load's size in its group's lane. Returns whether there is a lane for it."""
    cdef Monomial m = unit.proportions.of[size]
    cdef bint imposed = kind == codes.SETTLEMENT or kind == codes.IMPOSED_CURVATURE
    cdef int g = 0, power = m.power + force_power(kind)
    lanes[0] = 0.0
    if m.c == 0.0:
        return True
    if unit.proportions.scale == codes.ONE:
        power = 0
    imposed = imposed and unit.stiffness != codes.ONE
    while g < unit.groups and not (
        unit.group[g].size == m.base and unit.group[g].power == power
        and unit.group[g].imposed == imposed
    ):
        g += 1
    if g == min(<int>LANES, <int>MOST_GROUPS):
        return False
    unit.group[g] = Group(m.base, power, imposed)
    unit.groups = max(unit.groups, g + 1)
    set_lane(lanes, g, m.c, 0.0)
    return True


cdef bint solve_unit_beam(UnitBeam* unit, Plan* plan, Frame* f) noexcept nogil:
    """Returns whether it stands. Its diagrams may then be drawn with `unit.frame`, whose arena
    must be handed back to `f`."""
    cdef const Load* given = plan.load
    cdef Load* load = <Load*>reserve(&f.arena, plan.loads * sizeof(Load))
    cdef num* slot = unit_slots(&unit.proportions, f, 2 * plan.loads)
    cdef Slot s, spare = f.job.slots
    cdef int i
    unit.groups = 0
    unit.frame = f[0]
    if f.arena.failed:
        return False
    for i in range(plan.loads):  # sizes get slots of their own, as a position may share theirs
        load[i] = given[i]
        load[i].first = load[i].second = spare
        if not join_group(unit, slot + spare, given[i].kind, given[i].first):
            return False
        spare += 1
        if given[i].kind == codes.DISTRIBUTED and given[i].second != given[i].first:
            load[i].second = spare
            if not join_group(unit, slot + spare, given[i].kind, given[i].second):
                return False
            spare += 1
    if unit.groups == 0:
        unit.group[0], unit.groups = Group(codes.ONE, 0, False), 1
    for s in range(f.job.slots, spare if unit.groups == 1 else 0):
        set_lane(slot + s, REVERSED, -lane(slot[s], AS_GIVEN), 0.0)
    unit.fault.sample = -1
    unit.frame.slot, unit.frame.fault, unit.frame.ok = slot, &unit.fault, every(True)
    plan.load = load
    solve(plan, &unit.frame)
    plan.load = given
    return all_of(unit.frame.ok) and not unit.frame.arena.failed
