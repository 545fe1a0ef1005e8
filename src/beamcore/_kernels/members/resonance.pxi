# needs: members/transfer
#
# The shape at a root: the response there to forces of no pattern.
#
# The states at the starts of the cells are the unknowns of one banded system. Elimination with
# pivoting leaves a residual as small as rounding, also where the root is repeated. The two sides
# of a cut would not do: they meet in a determinant that is all rounding here.

cdef enum:
    ROW = 9  # four unknowns, the next four, and the right-hand side
    PIVOT_NUMS = 4 * ROW


cdef inline double next_random(unsigned long long* seed) noexcept nogil:
    seed[0] = seed[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return <double>(seed[0] >> 40) / 8388608.0 - 1.0


cdef void eliminate(num* pivots, num* rows) noexcept nogil:
    """Six rows give four pivot rows, and two conditions on the next unknowns in their place."""
    cdef num* top
    cdef num* row
    cdef num held
    cdef mask swap
    cdef int column, i, k
    for column in range(4):
        top = rows + ROW * column
        for i in range(column + 1, 6):
            row = rows + ROW * i
            swap = lt(magnitude(top[column]), magnitude(row[column]))
            for k in range(column, ROW if any_of(swap) else 0):
                held = top[k]
                top[k] = where(swap, row[k], held)
                row[k] = where(swap, held, row[k])
        top[column] = inverse_of(where(eq(top[column], 0.0), 1e-100, top[column]))
        for i in range(column + 1, 6):
            row = rows + ROW * i
            held = row[column] * top[column]
            for k in range(column + 1, ROW):
                row[k] -= held * top[k]
    for k in range(PIVOT_NUMS):
        pivots[k] = rows[k]
    for i in range(2):
        for k in range(4):
            rows[ROW * i + k] = rows[ROW * (4 + i) + 4 + k]
            rows[ROW * i + 4 + k] = 0.0
        rows[ROW * i + 8] = rows[ROW * (4 + i) + 8]


cdef void write_joint(
    num* rows, const num* transfer, const num* stiffness, num length, num EI
) noexcept nogil:
    """The four equations between a cell's start and the next one's. `stiffness` is that of the two
    springs and the hinge in between. Each is made a pure number by a length and an EI."""
    cdef num unit[4]
    cdef num own[4]  # each equation is own (after - before) = other times the conjugate before
    cdef num other[4]
    cdef num k
    cdef int i, j, conjugate
    unit[0], unit[1], unit[3] = 1.0 / length, 1.0, length / EI
    unit[2] = unit[3] * length
    own[0], other[0] = 1.0, 0.0
    for i in range(1, 4):
        conjugate = 3 if i == 1 else i - 2
        k = stiffness[2 if i == 1 else i - 2] * (unit[2] * length if i == 2 else unit[3])
        own[i] = 1.0 / (1.0 + magnitude(k))
        other[i] = where(eq(k, INFINITY), 1.0, k * own[i])
    k = own[1]
    own[1] = other[1]
    other[1] = k
    for i in range(4):
        conjugate = 3 if i == 1 else i % 2
        for j in range(4):
            rows[ROW * i + j] = -(
                own[i] * unit[i] * transfer[4 * i + j]
                + other[i] * unit[conjugate] * transfer[4 * conjugate + j]
            )
            rows[ROW * i + 4 + j] = own[i] * unit[i] if i == j else <num>0.0
        rows[ROW * i + 8] = 0.0


cdef void node_stiffness(num* stiffness, const Plan* plan, int i, num omega2) noexcept nogil:
    cdef const Event* node = plan.nodes.event + i
    cdef mask support = le(0.0, node.tag), mass = eq(node.tag, <double>MASS_NODE)
    stiffness[0] = where(support, node.a, where(mass, -omega2 * node.a, 0.0)) * plan.per_EI
    stiffness[1] = where(support, node.b, where(mass, -omega2 * node.b, 0.0)) * plan.per_EI
    stiffness[2] = where(eq(node.tag, <double>HINGE), node.a * plan.per_EI, INFINITY)


cdef inline void set_free_end(num* rows, int count) noexcept nogil:
    """The first two of these rows say that there is no force."""
    cdef int k
    for k in range(count * ROW):
        rows[k] = 0.0
    rows[2] = rows[ROW + 3] = 1.0


cdef void substitute(Plan* plan, const num* pivots, num* end) noexcept nogil:
    """Leaves each cell's state, and the movements at the far end."""
    cdef num state[8]
    cdef num total
    cdef const num* row
    cdef Py_ssize_t j
    cdef int i, k
    state[0] = state[1] = state[2] = state[3] = 0.0
    for j in range(plan.cells + 1, 0, -1):
        for k in range(4):
            state[4 + k] = state[k]
        for i in range(3, -1, -1):
            row = pivots + PIVOT_NUMS * j + ROW * i
            total = row[8]
            for k in range(i + 1, 8):
                total -= row[k] * state[k]
            state[i] = total * row[i]
        if j > plan.cells:
            end[0], end[1] = state[0], state[1]
        else:
            for k in range(4):
                plan.cell[j - 1].state[k] = state[k]


cdef void respond(
    Plan* plan, num* pivots, num* end, num omega2, unsigned long long seed, mask following
) noexcept nogil:
    """To forces of no pattern, or in the lanes `following` to forces like the last movements.

    They act only where the beam is driven. Elsewhere it may be nearly a mechanism, whose answer to
    a force would swamp the mode.
    """
    cdef const Event* node
    cdef Cell* cell
    cdef num* movement
    cdef num* transfer
    cdef num rows[6 * ROW]
    cdef num identity[16]
    cdef num stiffness[3]
    cdef num length = 0.0, EI = 1.0
    cdef mask wide, mass, pushed = every(False), turned = every(False)
    cdef unsigned long long random = seed
    cdef Py_ssize_t j
    cdef int k, segment = -1
    for j in range(plan.cells):
        length = greater(length, plan.cell[j].width)
    for k in range(16):
        identity[k] = 0.0 if k % 5 else 1.0
    set_free_end(rows, 2)
    for j in range(plan.cells + 1):
        cell = plan.cell + j
        stiffness[0] = stiffness[1] = 0.0
        stiffness[2] = INFINITY
        if j == plan.cells or cell.segment != segment:
            segment += 1
            node_stiffness(stiffness, plan, segment, omega2)
            random = seed * (2 * segment + 1)  # the same, however many cells other lanes need
            node = plan.nodes.event + segment
            mass = eq(node.tag, <double>MASS_NODE)
            pushed = pushed | (mass & lt(0.0, node.a))
            turned = turned | (mass & lt(0.0, node.b))
        transfer = &cell[-1].transfer[0] if j else &identity[0]
        write_joint(rows + 2 * ROW, transfer, stiffness, length, EI)
        wide = every(True)
        if j < plan.cells:
            wide = lt(0.0, cell.width)
            pushed, turned = pushed | cell.driven, turned | cell.driven
        movement = &cell.state[0] if j < plan.cells else end
        rows[4 * ROW + 8] = where(following, movement[0] / length, next_random(&random))
        rows[5 * ROW + 8] = where(following, movement[1], next_random(&random))
        rows[4 * ROW + 8] = where(wide & pushed, rows[4 * ROW + 8], 0.0)
        rows[5 * ROW + 8] = where(wide & turned, rows[5 * ROW + 8], 0.0)
        eliminate(pivots + PIVOT_NUMS * j, rows)
        if j < plan.cells:
            EI = where(wide, cell.EI, EI)
            pushed, turned = (pushed & ~wide) | cell.driven, turned & ~wide
    set_free_end(rows + 2 * ROW, 4)
    eliminate(pivots + PIVOT_NUMS * (plan.cells + 1), rows)
    substitute(plan, pivots, end)


cdef inline mask acts_on(
    const Plan* plan, const Cell* cell, int which, const num* slot
) noexcept nogil:
    cdef Window w = window_on(&plan.nodes, cell.segment, cell.x, cell.width)
    cdef const Series* p
    if not has(plan, which):
        return every(False)
    p = expand(plan.expression + which, &w, slot)
    return lt(0.0, cell.width) & lt(0.0, size_of(p.c, p.degree))


cdef void resonate(
    Plan* plan, num* pivots, const Regime* regime, unsigned long long seed, mask alone,
    const num* slot,
) noexcept nogil:
    """Leaves each cell's state. `pivots` needs room for two more than the cells.

    The first forces may happen to miss the mode, so a second response refines it. That is left out
    unless the root is `alone`, for it would draw the shapes of a repeated root together.
    """
    cdef Coefficients c
    cdef Cell* cell
    cdef num end[2]
    cdef Py_ssize_t j
    for j in range(plan.cells):
        cell = plan.cell + j
        describe_cell(&c, plan, cell, regime, slot)
        find_transfer(cell.transfer, plan, &c, cell.width)
        cell.EI = c.EI.c[0]
        cell.driven = acts_on(plan, cell, MASS if plan.vibrates else AXIAL, slot)
        cell.driven = cell.driven | acts_on(plan, cell, ROTARY, slot)
    respond(plan, pivots, end, regime.omega2, seed, every(False))
    if any_of(alone):
        respond(plan, pivots, end, regime.omega2, seed, alone)
