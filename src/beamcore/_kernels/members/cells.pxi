# needs: members/layout
#
# Cutting a segment into cells, and the coefficients of the beam's equations on each.

cdef extern from *:
    """
    #define WAVE 1.5
    """
    const double WAVE  # the most radians of a wave in one cell

cdef enum:
    FEW_CELLS = 2000
    MOST_CELLS = 100000

cdef struct Regime:
    # What the equations depend on besides the beam.
    num omega2  # the circular frequency squared
    num thrust  # the multiple of the axial force

cdef struct Coefficients:
    # Each is absent if it is zero by the beam's structure. Forces are multiplied by `per_EI`.
    Series EI
    Series shear  # kGA + N
    Series N
    Series net  # the foundation less the inertia of the mass
    Series spin  # the rotary inertia times omega squared
    Series w
    Series kappa  # the imposed curvature
    Series flexibility  # 1/EI, where a cell has just been cut
    num kGA  # at the start

cdef struct Walk:
    # The way along a segment. A lane that has reached the end gets cells of no width.
    num x
    num width  # of the latest cell, which starts at x
    num next
    num cuts  # so far in the whole beam
    mask going
    mask sheared  # the compression has reached kGA
    mask endless  # there are too many cells


cdef inline void add_property(
    Series* total, const Expression* e, num scale, Window* w, const num* slot
) noexcept nogil:
    if e.count:
        add_multiple(total, expand(e, w, slot), scale)


cdef void describe_loads(
    Coefficients* c, const Plan* plan, Window* w, const num* slot
) noexcept nogil:
    cdef const Event* node = plan.nodes.event + w.segment
    cdef const Load* load
    cdef Patch patch
    cdef mask covered
    cdef int k
    c.w.degree = plan.load_degree
    c.w.c[0] = (node.w + node.dw * w.offset) * plan.per_EI
    c.w.c[1] = node.dw * w.width * plan.per_EI
    c.kappa.degree = -1
    if plan.curvatures:
        set_constant(&c.kappa, plan.curvature[w.segment])
    for k in range(plan.shapes):
        load = plan.shaped[k]
        patch = patch_of(plan, load, slot)
        covered = covers(&patch, node)
        if not any_of(covered):
            continue
        patch.w = where(covered, patch.w, 0.0)
        if load.kind == codes.DISTRIBUTED:
            add_property(&c.w, shape_of(plan, k), patch.w * plan.per_EI, w, slot)
        else:
            add_property(&c.kappa, shape_of(plan, k), patch.w, w, slot)


cdef void describe(
    Coefficients* c, const Plan* plan, const Regime* regime, Window* w, const num* slot
) noexcept nogil:
    """All but the loads and the flexibility."""
    cdef const Expression* e = plan.expression
    cdef num inertia = regime.omega2 * plan.per_EI
    cdef mask empty = eq(w.width, 0.0)  # no limit holds there
    c.shear.degree = c.N.degree = c.net.degree = c.spin.degree = -1
    set_multiple(&c.EI, expand(e + BENDING, w, slot), plan.per_EI)
    add_property(&c.N, e + AXIAL, regime.thrust * plan.per_EI, w, slot)
    add_property(&c.net, e + FOUNDATION, plan.per_EI, w, slot)
    add_property(&c.net, e + MASS, -inertia, w, slot)
    add_property(&c.spin, e + ROTARY, inertia, w, slot)
    if has(plan, SHEARING):
        add_property(&c.shear, e + SHEARING, plan.per_EI, w, slot)
        c.kGA = c.shear.c[0]
        add_multiple(&c.shear, &c.N, 1.0)
        c.shear.c[0] = where(empty & le(c.shear.c[0], 0.0), 1.0, c.shear.c[0])
    c.EI.c[0] = where(empty & le(c.EI.c[0], 0.0), 1.0, c.EI.c[0])


cdef inline bint is_coupled(const Coefficients* c) noexcept nogil:
    """Whether the movements act back on the forces."""
    return max(c.N.degree, c.net.degree, c.spin.degree) >= 0


cdef inline num wave_number_squared(const Coefficients* c, num net, num share) noexcept nogil:
    """No less than the largest, for coefficients as large as they are up to t = share."""
    cdef num flexibility = rough_inverse(c.EI.c[0]), N = bound_of(&c.N, share), total = 0.0, soft
    cdef num softer = flexibility
    if c.shear.degree >= 0:
        soft = rough_inverse(lesser(c.shear.c[0], c.kGA))
        total = net * soft
        softer *= c.kGA * soft
        N *= c.kGA * rough_inverse(c.shear.c[0])
    total += (N + bound_of(&c.spin, share)) * flexibility
    return primal(total + square_root(net * softer) if c.net.degree >= 0 else total)


cdef void survey_cell(Coefficients* c, const Plan* plan, Window* w, const num* slot) noexcept nogil:
    """Have every series on the window say how much room it leaves."""
    cdef Series* each = &c.EI
    cdef Series inverse
    cdef int k
    describe_loads(c, plan, w, slot)
    invert(&c.flexibility, &c.EI, &w.room)
    if c.shear.degree > 0:
        invert(&inverse, &c.shear, &w.room)
        if c.N.degree >= 0:  # the cells must also serve every smaller thrust
            invert(&inverse, expand(plan.expression + SHEARING, w, slot), &w.room)
    for k in range(7):
        require_gentle(each + k, &w.room)
    for k in range(plan.factors):
        require_gentle(expand(plan.expression + PROPERTIES + k, w, slot), &w.room)


cdef num longest_share(
    const Coefficients* c, const Plan* plan, Window* w, const num* slot
) noexcept nogil:
    """How much of the window one cell can take. It may exceed 1."""
    cdef num share = growth_of(w.room), reach, net, bed
    if not is_coupled(c):
        return share
    reach = 2.0 * lesser(share, 1.0)  # twice as far, which makes the higher powers count for more
    net = bound_of(&c.net, reach)
    if plan.vibrates and has(plan, FOUNDATION):  # the cells must also serve every lower frequency
        bed = bound_of(expand(plan.expression + FOUNDATION, w, slot), reach)
        net = greater(net, plan.per_EI * bed)
    net = wave_number_squared(c, net, reach) * primal(w.width * w.width) * (1.0 / (WAVE * WAVE))
    return share * rough_inverse(square_root(1.0 + net * share * share))


cdef inline void begin_walk(Walk* walk) noexcept nogil:
    walk.cuts = 0.0
    walk.sheared = walk.endless = every(False)


cdef inline void enter_segment(
    Walk* walk, const Plan* plan, int segment, mask lanes
) noexcept nogil:
    walk.next = plan.nodes.event[segment].x
    walk.width = INFINITY
    walk.going = lanes & ~walk.sheared & ~walk.endless


cdef void refuse_zero_stiffness(
    Frame* f, const Plan* plan, const Coefficients* c, Walk* walk, mask stuck, num share
) noexcept nogil:
    """Cells shrink to nothing, or cannot start, only where a stiffness reaches zero."""
    cdef num x = primal(walk.x)
    cdef mask shearing = every(False)
    if c.shear.degree >= 0:
        shearing = stuck & ~lt(bound_of(&c.shear, share), 1.01 * c.shear.c[0])
        if c.N.degree >= 0:
            walk.sheared = walk.sheared | (shearing & lt(c.N.c[0], 0.0))
        refuse(f, shearing & ~walk.sheared, codes.KGA_LIMIT, x, 0.0, x)
    shearing = shearing | lt(bound_of(&c.EI, share), 1.01 * c.EI.c[0])
    refuse(f, stuck & ~shearing, codes.EI_LIMIT, x, 0.0, x)


cdef void cut_cell(
    Walk* walk, Coefficients* c, const Plan* plan, Frame* f, const Regime* regime, int segment
) noexcept nogil:
    """Take the next cell, and leave its coefficients in `c`."""
    cdef num end = plan.nodes.event[segment + 1].x, rest = end - walk.next, share = 1.0, width
    cdef num least = 100.0 * plan.nodes.tol
    cdef Series* each = &c.EI
    cdef Window w
    cdef mask last, stuck
    cdef int k
    walk.x = walk.next
    width = where(lt(4.0 * walk.width, rest), primal(4.0 * walk.width), rest)
    width = where(walk.going, width, 0.0)
    while True:
        w = window_on(&plan.nodes, segment, walk.x, width)
        describe(c, plan, regime, &w, f.slot)
        survey_cell(c, plan, &w, f.slot)
        stuck = walk.going & lt(w.room, -12.0) & lt(least, width)  # its terms may have overflowed
        if not any_of(stuck):
            break
        width = where(stuck, primal(1e-3 * width), width)
    share = longest_share(c, plan, &w, f.slot)
    stuck = walk.going & ~le(least, share * width) & ~le(1.0, share)
    stuck = stuck | (walk.going & lt(0.0, width) & ~lt(0.0, c.EI.c[0]))
    if c.shear.degree >= 0:
        stuck = stuck | (walk.going & lt(0.0, width) & le(c.shear.c[0], 0.0))
    if any_of(stuck):
        refuse_zero_stiffness(f, plan, c, walk, stuck, lesser(share, 1.0))
        share = where(stuck, greater(least * rough_inverse(width), 0.0), share)
    if plan.uniform and not plan.shapes and not plan.factors:
        walk.endless = walk.endless | (walk.going & lt(share * width * <double>MOST_CELLS, rest))
    walk.endless = walk.endless | lt(<double>MOST_CELLS, walk.cuts)
    walk.going = walk.going & f.ok & ~walk.sheared & ~walk.endless
    # Cells are not made equal, lest a peak in the middle of a segment fall between two of them.
    last = eq(width, rest) & le(0.97, share) & le(1.0 - 4.0 * plan.nodes.tol / width, w.kink)
    last = last | le(rest, least) | ~walk.going
    walk.next = where(last, end, primal(walk.x + lesser(share, 0.97) * width))
    walk.next = where(~last & lt(w.kink, lesser(share, 0.97)), walk.x + w.kink * width, walk.next)
    walk.width = where(walk.going, walk.next - walk.x, 0.0)
    walk.going = ~last
    walk.cuts += where(last, 0.0, 1.0)
    if not all_of(last & eq(width, walk.width)):
        share = where(eq(width, 0.0), 1.0, walk.width / width)
        for k in range(8):
            if each[k].degree > 0:
                shorten(each + k, share)
