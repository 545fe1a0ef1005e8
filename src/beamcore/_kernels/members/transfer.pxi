# needs: members/cells
#
# The beam's equations on one cell. With m = -M, and Q = T - N y' the shear normal to the axis:
#
#     y' = r + Q / kGA        T' = net y - w
#     r' = m / EI - kappa     m' = -Q - spin r

cdef struct Solution:
    # Series in t for up to four states at the start, which lie side by side.
    num y[4 * TERMS]
    num r[4 * TERMS]
    num T[4 * TERMS]
    num m[4 * TERMS]
    num slope[4 * TERMS]
    num Q[4 * TERMS]
    num strain[4 * TERMS]  # Q / kGA
    num bend[4 * TERMS]  # m / EI


cdef inline void subtract_product(
    num* total, const Series* p, const num* u, int power, int first, int width
) noexcept nogil:
    """Take away one power of p u, leaving out p's powers below `first`."""
    cdef int j, k
    for j in range(min(power, p.degree), first - 1, -1):
        for k in range(width):
            total[k] -= p.c[j] * u[(power - j) * width + k]


cdef inline void develop(
    Solution* s, const Coefficients* c, num h, int width, bint loaded
) noexcept nogil:
    """From the first terms of y, r, T and m, find all the others."""
    cdef num total[4]
    cdef num flexibility = inverse_or_zero(c.EI.c[0]), soft = 0.0, step
    cdef int n, k, at
    if c.shear.degree >= 0:
        soft = inverse_or_zero(c.shear.c[0])
    for n in range(TERMS):
        at = n * width
        for k in range(width):
            total[k] = s.m[at + k]
        subtract_product(total, &c.EI, s.bend, n, 1, width)
        for k in range(width):
            s.bend[at + k] = total[k] * flexibility
            s.slope[at + k] = s.r[at + k]
        if c.shear.degree >= 0:
            for k in range(width):
                total[k] = s.T[at + k]
            subtract_product(total, &c.N, s.r, n, 0, width)
            subtract_product(total, &c.shear, s.strain, n, 1, width)
            for k in range(width):
                s.strain[at + k] = total[k] * soft
                s.slope[at + k] += s.strain[at + k]
        for k in range(width):
            total[k] = s.T[at + k]
        subtract_product(total, &c.N, s.slope, n, 0, width)
        for k in range(width):
            s.Q[at + k] = total[k]
            total[k] = -total[k]
        if n == DEGREE:
            break
        step = h * ONE_OVER[n + 1]
        subtract_product(total, &c.spin, s.r, n, 0, width)
        for k in range(width):
            s.m[at + width + k] = step * total[k]
            s.y[at + width + k] = step * s.slope[at + k]
            s.r[at + width + k] = step * s.bend[at + k]
            total[k] = 0.0
        subtract_product(total, &c.net, s.y, n, 0, width)
        if loaded and n <= c.w.degree:
            total[0] = drowned(total[0] + c.w.c[n], magnitude(total[0]))
        if loaded and n <= c.kappa.degree:
            s.r[n + 1] -= step * c.kappa.c[n]
        for k in range(width):
            s.T[at + width + k] = -step * total[k]


cdef inline void develop_flexure(Solution* s, const Coefficients* c, num h) noexcept nogil:
    """The same where statics gives the forces, and there is no shear deformation."""
    cdef num flexibility = inverse_or_zero(c.EI.c[0]), total, bend = 0.0, r = s.r[0], step
    cdef num steepness = c.EI.c[1] * flexibility if c.EI.degree > 0 else <num>0.0
    cdef int n, j
    for n in range(DEGREE):
        s.T[n + 1] = -h * ONE_OVER[n + 1] * c.w.c[n] if n <= c.w.degree else <num>0.0
        s.m[n + 1] = -h * ONE_OVER[n + 1] * s.T[n] if n <= c.w.degree + 1 else <num>0.0
    for n in range(TERMS):
        total = s.m[n]
        for j in range(min(n, c.EI.degree), 1, -1):
            total -= c.EI.c[j] * s.bend[n - j]
        bend = total * flexibility - steepness * bend
        s.bend[n], s.Q[n], s.r[n], s.slope[n] = bend, s.T[n], r, r
        step = h * ONE_OVER[n + 1]
        s.y[n + 1] = step * r
        r = step * (bend - c.kappa.c[n] if n <= c.kappa.degree else bend)


cdef void solve_cell(Solution* s, const Coefficients* c, num h, const num* state) noexcept nogil:
    """One state, under the cell's loads."""
    s.y[0], s.r[0], s.T[0], s.m[0] = state[0], state[1], state[2], state[3]
    if is_coupled(c) or c.shear.degree >= 0:
        develop(s, c, h, 1, True)
    else:
        develop_flexure(s, c, h)


cdef inline void state_at_end(num* into, const Solution* s, int width) noexcept nogil:
    cdef const num* series
    cdef num total[4]
    cdef int row, n, k
    for row in range(4):
        series = s.y + 4 * TERMS * row
        for k in range(width):
            total[k] = 0.0
        for n in range(DEGREE, -1, -1):
            for k in range(width):
                total[k] += series[n * width + k]
        for k in range(width):
            into[row * width + k] = total[k]


cdef void varying_transfer(num* transfer, const Coefficients* c, num h) noexcept nogil:
    cdef Solution s
    cdef int k
    for k in range(4):
        s.y[k] = s.r[k] = s.T[k] = s.m[k] = 0.0
    s.y[0] = s.r[1] = s.T[2] = s.m[3] = 1.0
    develop(&s, c, h, 4, False)
    state_at_end(transfer, &s, 4)


cdef void constant_transfer(num* P, const Coefficients* c, num h) noexcept nogil:
    """Good for three radians of a wave.

    The second derivatives of (y, m) are a 2 by 2 matrix S times them. Any function of S is a
    multiple of S plus one of the identity, so cosh and sinh take two short series each.
    """
    cdef num f = h * inverse_or_zero(c.EI.c[0]), g = 0.0, a = h, k = 0.0, n = 0.0
    cdef num trace, det, c0 = 0.0, c1 = 0.0, s0 = 0.0, s1 = 0.0, held
    cdef num S[4]
    cdef double weight = 1.0 / 10888869450418352160768000000.0  # 27!
    cdef int j
    if c.shear.degree >= 0:
        g = h * inverse_or_zero(c.shear.c[0])
        a = g * c.kGA
    if c.N.degree >= 0:
        n = a * c.N.c[0]
    if c.spin.degree >= 0:
        n -= h * c.spin.c[0]
    if c.net.degree >= 0:
        k = h * c.net.c[0]
    trace = g * k + n * f
    det = k * f * (g * n + a * a)
    for j in range(27, 0, -2):
        held = weight - det * s1
        s1 = s0 + trace * s1
        s0 = held
        weight *= j
        held = weight - det * c1
        c1 = c0 + trace * c1
        c0 = held
        weight *= j - 1 if j > 1 else 1
    c0 = moved(eq(det, 0.0), c0, 1.0)  # exactly, so that a cell of no width changes nothing
    P[0] = c0 + c1 * (g * k)
    P[5] = c0 + c1 * (n * f)
    P[10] = P[0]
    P[15] = P[5]
    P[3] = c1 * (a * f)
    P[6] = -P[3]
    P[9] = c1 * (a * k)
    P[12] = -P[9]
    S[0] = s0 + s1 * (g * k)
    S[1] = s1 * (a * f)
    S[2] = -s1 * (a * k)
    S[3] = s0 + s1 * (n * f)
    P[1] = S[0] * a + S[1] * n
    P[2] = S[0] * g - S[1] * a
    P[13] = S[2] * a + S[3] * n
    P[14] = S[2] * g - S[3] * a
    P[4] = f * S[2]
    P[7] = f * S[3]
    P[8] = k * S[0]
    P[11] = k * S[1]


cdef inline void find_transfer(
    num* transfer, const Plan* plan, const Coefficients* c, num h
) noexcept nogil:
    if plan.uniform:
        constant_transfer(transfer, c, h)
    else:
        varying_transfer(transfer, c, h)


cdef void flexure_transfer(Cell* cell, const Coefficients* c) noexcept nogil:
    """Where statics gives the moment, the movements are moments of the flexibility."""
    cdef num moment[TERMS + 6]  # the integrals of t^j / EI
    cdef num h = cell.width, soft = 0.0, term, m0, m1, m2, m3
    cdef num* P = cell.transfer
    cdef num* p = cell.loading
    cdef int j, k
    for j in range(0, c.w.degree + 4, 4):  # four at once, so that their sums overlap
        m0 = m1 = m2 = m3 = 0.0
        for k in range(c.flexibility.degree, -1, -1):
            term = c.flexibility.c[k]
            m0 += term * ONE_OVER[k + j + 1]
            m1 += term * ONE_OVER[k + j + 2]
            m2 += term * ONE_OVER[k + j + 3]
            m3 += term * ONE_OVER[k + j + 4]
        moment[j], moment[j + 1], moment[j + 2], moment[j + 3] = m0 * h, m1 * h, m2 * h, m3 * h
    if c.shear.degree >= 0:
        soft = h * inverse_or_zero(c.shear.c[0])
    for k in range(16):
        P[k] = 0.0 if k % 5 else 1.0
    P[1] = h
    P[2] = soft - h * h * (moment[1] - moment[2])
    P[3] = h * (moment[0] - moment[1])
    P[6] = -h * moment[1]
    P[7] = moment[0]
    P[14] = -h
    p[0] = p[1] = p[2] = p[3] = 0.0
    for j in range(c.w.degree + 1):
        term = c.w.c[j] * h * ONE_OVER[j + 1]
        p[2] -= term
        term *= ONE_OVER[j + 2]
        p[0] += term * (h * h * (moment[j + 2] - moment[j + 3]) - soft)
        p[1] += term * h * moment[j + 2]
        p[3] += term * h
    for j in range(c.kappa.degree + 1):
        term = c.kappa.c[j] * h * ONE_OVER[j + 1]
        p[1] -= term
        p[0] -= term * h * ONE_OVER[j + 2]


cdef void load_cell(Cell* cell, const Plan* plan, const Coefficients* c) noexcept nogil:
    """Find the transfer matrix and the loading of a cell that has just been cut."""
    cdef Solution s
    cdef int k
    if not is_coupled(c) and c.shear.degree <= 0:
        flexure_transfer(cell, c)
        return
    find_transfer(cell.transfer, plan, c, cell.width)
    for k in range(4):
        cell.loading[k] = 0.0
    if c.w.degree >= 0 or c.kappa.degree >= 0:
        solve_cell(&s, c, cell.width, cell.loading)
        state_at_end(cell.loading, &s, 1)


cdef Py_ssize_t cells_needed(const Plan* plan, Frame* f, const Regime* regime) noexcept nogil:
    """A dry run, so that a beam which needs too many is refused before they fill the memory."""
    cdef Coefficients c
    cdef Walk walk
    cdef Py_ssize_t count = 0
    cdef int i
    begin_walk(&walk)
    for i in range(plan.segments):
        enter_segment(&walk, plan, i, f.ok)
        while any_of(walk.going):
            cut_cell(&walk, &c, plan, f, regime, i)
            count += 1
    refuse(f, walk.endless, codes.TOO_MANY_CELLS, 0.0, 0.0, 0.0)
    return 0 if any_of(walk.endless) else count


cdef void cut_cells(Plan* plan, Frame* f, const Regime* regime) noexcept nogil:
    """Fill `plan.cell`, with at least one for each segment unless memory runs out."""
    cdef Coefficients c
    cdef Walk walk
    cdef Cell* cell
    cdef Py_ssize_t room
    cdef int i
    plan.cells = 0
    begin_walk(&walk)
    for i in range(plan.segments):
        enter_segment(&walk, plan, i, f.ok)
        while True:
            if plan.cells == plan.room:
                room = 2 * plan.room + plan.segments + 8
                if plan.cells > FEW_CELLS + 8 * plan.segments:
                    room = max(room, cells_needed(plan, f, regime) + plan.segments)
                if not reserve_cells(plan, &f.arena, room):
                    return
            cell = plan.cell + plan.cells
            plan.cells += 1
            cut_cell(&walk, &c, plan, f, regime, i)
            cell.x, cell.width, cell.segment = walk.x, walk.width, i
            load_cell(cell, plan, &c)
            if not any_of(walk.going):
                break
    refuse(f, walk.endless | walk.sheared, codes.TOO_MANY_CELLS, 0.0, 0.0, 0.0)


cdef void describe_cell(
    Coefficients* c, const Plan* plan, const Cell* cell, const Regime* regime, const num* slot
) noexcept nogil:
    """The coefficients of a cell that was cut earlier."""
    cdef Window w = window_on(&plan.nodes, cell.segment, cell.x, cell.width)
    describe(c, plan, regime, &w, slot)
    describe_loads(c, plan, &w, slot)
