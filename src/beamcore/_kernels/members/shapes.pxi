# needs: members/resonance, members/vibration
#
# Shapes of vibration and of buckling: kept apart where their roots are close, signed, and weighed.
#
# A shape is held as the states of the cells, then its movements at the points of a Gauss rule on
# each cell and at each node. The product of two shapes is then a weighted sum.

cdef enum:
    GAUSS_POINTS = 12

cdef double[6] ABSCISSA = [
    0.1252334085114689, 0.3678314989981802, 0.5873179542866175,
    0.7699026741943047, 0.9041172563704749, 0.9815606342467192,
]
cdef double[6] GAUSS_WEIGHT = [
    0.2491470458134028, 0.2334925365383548, 0.20316742672306592,
    0.16007832854334622, 0.10693932599531843, 0.04717533638651183,
]

cdef struct Shapes:
    num participation
    num* pivots
    num* weight  # of each movement, in pairs: a deflection and a rotation or slope
    num* cluster  # the present shape, after those just below whose roots are close to it
    Py_ssize_t clustered
    Py_ssize_t size  # of one shape: its root, the states, and the movements
    Py_ssize_t movements
    Py_ssize_t room  # for cells in `pivots` and `weight`
    Py_ssize_t cluster_room  # in numbers


cdef inline double gauss_point(int k) noexcept nogil:
    return 0.5 + 0.5 * (ABSCISSA[k // 2] if k % 2 else -ABSCISSA[k // 2])


cdef void weigh_cell(
    num* weight, const Plan* plan, const Cell* cell, int which, const num* slot
) noexcept nogil:
    cdef Window w = window_on(&plan.nodes, cell.segment, cell.x, cell.width)
    cdef const Series* p
    cdef int k
    if has(plan, which):
        p = expand(plan.expression + which, &w, slot)
        for k in range(GAUSS_POINTS):
            weight[2 * k] = horner(p.c, p.degree, gauss_point(k)) * (
                0.5 * GAUSS_WEIGHT[k // 2] * cell.width
            )


cdef bint prepare_shapes(Shapes* shapes, const Plan* plan, Frame* f) noexcept nogil:
    """Once the cells are cut. Returns whether there was memory for it."""
    cdef const Event* node
    cdef num* weight
    cdef Py_ssize_t j
    shapes.movements = 2 * (GAUSS_POINTS * plan.cells + plan.segments)
    shapes.size = 1 + 4 * plan.cells + shapes.movements
    shapes.clustered = 0
    if plan.cells > shapes.room:
        shapes.room = max(plan.cells, 2 * shapes.room)
        shapes.pivots = reserve_nums(&f.arena, PIVOT_NUMS * (shapes.room + 2))
        shapes.weight = reserve_nums(&f.arena, 2 * (GAUSS_POINTS * shapes.room + plan.segments))
    if f.arena.failed:
        return False
    weight = shapes.weight
    for j in range(shapes.movements):
        weight[j] = 0.0
    for j in range(plan.cells):
        weigh_cell(weight, plan, plan.cell + j, MASS, f.slot)
        weigh_cell(weight + 1, plan, plan.cell + j, ROTARY if plan.vibrates else AXIAL, f.slot)
        weight += 2 * GAUSS_POINTS
    for j in range(plan.segments):
        node = plan.nodes.event + j
        weight[2 * j] = where(eq(node.tag, <double>MASS_NODE), node.a, 0.0)
        weight[2 * j + 1] = where(eq(node.tag, <double>MASS_NODE), node.b, 0.0)
    return True


cdef void record_shape(
    num* shape, const Plan* plan, const Regime* regime, const num* slot
) noexcept nogil:
    """From the states of the cells, brought to a size of about one."""
    cdef const Cell* cell
    cdef Coefficients c
    cdef Solution s
    cdef num* movement = shape + 1 + 4 * plan.cells
    cdef num* at_nodes = movement + 2 * GAUSS_POINTS * plan.cells
    cdef num* state
    cdef num* turn = &s.r[0] if plan.vibrates else &s.slope[0]
    cdef num scale = 1e-300
    cdef bint turns = has(plan, ROTARY) or not plan.vibrates
    cdef Py_ssize_t j
    cdef int k
    for j in range(plan.cells):
        scale = greater(scale, size_of(plan.cell[j].state, 3))
    scale = two_to_the(-exponent_of(scale))
    for j in range(plan.cells):
        cell, state = plan.cell + j, shape + 1 + 4 * j
        for k in range(4):
            state[k] = cell.state[k] * scale
        describe_cell(&c, plan, cell, regime, slot)
        solve_cell(&s, &c, cell.width, state)
        for k in range(GAUSS_POINTS):
            movement[0] = horner(s.y, DEGREE, gauss_point(k))
            movement[1] = 0.0
            if turns:
                movement[1] = horner(turn, DEGREE, gauss_point(k))
            movement += 2
        if j == 0 or cell[-1].segment != cell.segment:
            at_nodes[2 * cell.segment], at_nodes[2 * cell.segment + 1] = state[0], state[1]


cdef num product_of(const Shapes* shapes, const num* first, const num* second) noexcept nogil:
    cdef Py_ssize_t k, start = shapes.size - shapes.movements
    cdef num total = 0.0
    for k in range(shapes.movements):
        total += shapes.weight[k] * first[start + k] * second[start + k]
    return total


cdef inline mask is_close(num low, num s) noexcept nogil:
    """Rounding mixes two shapes by about 1e-14 s over the distance between their roots."""
    return lt(s - low, 1e-4 * s)


cdef void separate_shape(const Shapes* shapes, num* shape) noexcept nogil:
    """Take out what the shape has of the others in its cluster."""
    cdef const num* other = shape
    cdef num share
    cdef Py_ssize_t k
    while other != shapes.cluster:
        other -= shapes.size
        if not any_of(is_close(other[0], shape[0])):
            break
        share = product_of(shapes, shape, other) / product_of(shapes, other, other)
        share = where(is_close(other[0], shape[0]), share, 0.0)
        for k in range(1, shapes.size):
            shape[k] -= share * other[k]


cdef num starting_sign(
    const Plan* plan, const num* shape, const Regime* regime, const num* slot
) noexcept nogil:
    """That of the first of y, y', y'' and y''' from the left that is more than rounding."""
    cdef Coefficients c
    cdef const num* state
    cdef num lead[4]
    cdef num sign = 0.0, largest = 0.0, h
    cdef mask clear
    cdef Py_ssize_t j
    cdef int k, look
    for look in range(2):
        for j in range(plan.cells):
            state, h = shape + 1 + 4 * j, plan.cell[j].width
            describe_cell(&c, plan, plan.cell + j, regime, slot)
            lead[0], lead[1] = state[0], state[1] * h
            if c.shear.degree >= 0:
                lead[1] = (c.kGA * state[1] + state[2]) * h / c.shear.c[0]
            lead[2] = state[3] * h * h / c.EI.c[0]
            lead[3] = -state[2] * h * h * h / c.EI.c[0]
            largest = where(lt(0.0, h), greater(largest, size_of(lead, 3)), largest)
            for k in range(4 * look):
                clear = lt(0.0, h) & lt(1e-9 * largest, magnitude(lead[k]))
                sign = where(eq(sign, 0.0) & clear, lead[k], sign)
            if not any_of(eq(sign, 0.0)):
                break
    return where(lt(sign, 0.0), -1.0, 1.0)


cdef num* next_shape(Shapes* shapes, Frame* f, num s) noexcept nogil:
    """Room for it in the cluster, or NULL."""
    cdef num* grown
    cdef Py_ssize_t used = shapes.clustered * shapes.size
    if used and not any_of(f.ok & is_close(shapes.cluster[used - shapes.size], s)):
        shapes.clustered = used = 0
    if used + shapes.size > shapes.cluster_room:
        grown = reserve_nums(&f.arena, 2 * (used + shapes.size))
        if f.arena.failed:
            return NULL
        if used:
            memcpy(<void*>grown, shapes.cluster, used * sizeof(num))
        shapes.cluster, shapes.cluster_room = grown, 2 * (used + shapes.size)
    shapes.clustered += 1
    shapes.cluster[used] = s
    return shapes.cluster + used


cdef bint find_shape(
    Shapes* shapes, Plan* plan, Frame* f, const Regime* regime, num s, Py_ssize_t mode
) noexcept nogil:
    """Leaves it in the cells' states, with a product with itself of plus or minus 1."""
    cdef num* shape = next_shape(shapes, f, s)
    cdef num scale
    cdef mask alone = every(True)
    cdef Py_ssize_t j, start = shapes.size - shapes.movements
    cdef int k
    if shape == NULL:
        return False
    if shape != shapes.cluster:
        alone = ~is_close(shape[-shapes.size], s)
    resonate(plan, shapes.pivots, regime, 0x9e3779b97f4a7c15ULL * (2 * mode + 1), alone, f.slot)
    record_shape(shape, plan, regime, f.slot)
    for k in range(2):
        separate_shape(shapes, shape)
    scale = starting_sign(plan, shape, regime, f.slot)
    scale /= square_root(magnitude(product_of(shapes, shape, shape)))
    shapes.participation = 0.0
    for j in range(0, shapes.movements, 2):
        shapes.participation += shapes.weight[j] * shape[start + j] * scale
    for j in range(plan.cells):
        for k in range(4):
            plan.cell[j].state[k] = shape[1 + 4 * j + k] * scale
    return True
