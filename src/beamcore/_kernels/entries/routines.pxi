# needs: routines/operations, routines/stages, runtime/packs
# builds: scalar vector dual
#
# The kernel of compiled functions. It takes a block of samples through all of a routine's steps.
#
# For a Jacobian, x numbers the directions, and an input's `slot` is that of its first item.

cdef enum:
    # A block is long enough for a stage to repay its setting up, and stays in the cache if it can.
    LONGEST_BLOCK = 2048
    SHORT_BLOCK = 256
    CACHED_NUMBERS = 32768
    MOST_NUMBERS = 2000000

cdef struct Machine:
    const Job* job
    Cursor block
    Exchange exchange
    Py_ssize_t most_packs
    Py_ssize_t packs
    Column* column  # where each register's numbers are
    num* own  # each register's own room
    num* spare
    num* direction
    bint failed  # some sample, in a check
    bint again  # whether a stage that has a condition is to run


cdef Py_ssize_t packs_in_block(const Routine* function, Py_ssize_t samples) noexcept nogil:
    cdef Py_ssize_t columns = function.registers + function.most_columns + 2
    cdef Py_ssize_t most = min(CACHED_NUMBERS // columns, <Py_ssize_t>LONGEST_BLOCK)
    most = max(most, min(MOST_NUMBERS // columns, <Py_ssize_t>SHORT_BLOCK), <Py_ssize_t>1)
    return (samples - 1) // ((samples - 1) // most + 1) // LANES + 1


cdef void open_machine(Machine* m, const Job* job, Py_ssize_t samples, Arena* arena) noexcept nogil:
    cdef const Routine* function = <const Routine*>job.request
    m.job = job
    m.most_packs = packs_in_block(function, samples)
    m.column = <Column*>reserve(arena, function.registers * sizeof(Column))
    m.own = reserve_nums(arena, function.registers * m.most_packs)
    m.spare = reserve_nums(arena, m.most_packs)
    m.direction = reserve_nums(arena, m.most_packs if job.x else 0)
    open_cursor(&m.block, job.ndim, <int>m.most_packs * LANES, arena)
    open_exchange(&m.exchange, function, m.most_packs, arena)


cdef inline bint is_alike(const Cursor* block, const Operand* operand) noexcept nogil:
    """Whether all the block's samples have the same number."""
    cdef int d, first = block.ndim - 1 if block.tile.length == block.count else 0
    for d in range(first, block.ndim):
        if operand.strides[d]:
            return False
    return True


cdef Column read_argument(Machine* m, num* into, const Step* step) noexcept nogil:
    cdef Operand operand = m.job.input[step.a]
    cdef Column column
    cdef Py_ssize_t k
    operand.data += step.b * operand.step
    if not DUAL and is_alike(&m.block, &operand):
        into[0] = converted(&operand, address(&m.block, &operand, 0))
        return Column(<const char*>into, 0)
    column = column_of(&m.block, &operand, into)
    for k in range(m.packs if DUAL and m.job.x and operand.slot >= 0 else 0):
        into[k] = dual(into[k], where(eq(m.direction[k], <double>operand.slot + step.b), 1.0, 0.0))
    return column


cdef void give_result(Machine* m, const Step* step) noexcept nogil:
    cdef const Operand* output = m.job.output + step.c
    cdef Column column = m.column[step.a]
    cdef const Tile* tile = m.block.tile
    cdef char* target
    cdef num value
    cdef Py_ssize_t k
    if not DUAL and (m.block.count == 1 or (column.step and output.packed)):
        if tile.length == m.block.count:
            target = address(&m.block, output, 0) + step.b * output.step
            memcpy(target, column.data, 8 * tile.length)
            return
    for k in range(m.packs):
        value = pack_of(column, k)
        if DUAL:
            value = where(eq(value, value), value, dual(NAN, NAN))
        m.spare[k] = tangent(value) if m.job.x else value
    copy_out(&m.block, output, step.b, m.spare)


cdef bint is_zero(const Machine* m, int index) noexcept nogil:
    cdef mask zero = every(True)
    cdef Py_ssize_t k
    for k in range(m.packs):
        zero = zero & eq(pack_of(m.column[index], k), 0.0)
    return all_of(zero)


cdef inline Column copy_of(num* into, Column column, Py_ssize_t packs) noexcept nogil:
    memcpy(<void*>into, column.data, (packs if column.step else 1) * sizeof(num))
    return Column(<const char*>into, column.step)


cdef inline bint stage_is_due(Machine* m, const Step* step) noexcept nogil:
    cdef const Routine* function = <const Routine*>m.job.request
    if step.op == routine.STAGE_IF_NAN:
        if step[-1].op == routine.STAGE:
            m.again = gave_nan(&m.exchange)
        return m.again
    m.again, m.failed = m.failed, False
    if step.op == routine.STAGE or m.again:
        m.exchange.once = is_uniform(function.stage + step.a, m.column, True)
        return True
    return False


cdef int run_steps(Machine* m, Fault* fault) noexcept nogil:
    cdef const Routine* function = <const Routine*>m.job.request
    cdef const Step* step
    cdef Column* column = m.column
    cdef num* into
    cdef Column a, b, c
    cdef bint varies
    cdef int s
    m.failed = False
    for s in range(function.steps):
        step = function.step + s
        into = m.own + step.target * m.most_packs
        if step.op < routine.CONSTANT:
            a, b, c = column[step.a], column[step.b], column[step.c]
            varies = a.step or b.step or c.step
            if codes.WITHIN <= step.op <= codes.AGREE:
                m.failed |= not all_pass(step.op, a, b, c, m.packs if varies else 1)
                continue
            calculate(into, step.op, a, b, c, m.packs if varies else 1)
            column[step.target] = Column(<const char*>into, sizeof(num) if varies else 0)
        elif step.op == routine.CONSTANT:
            into[0] = function.constant[step.a]
            column[step.target] = Column(<const char*>into, 0)
        elif step.op == routine.ARGUMENT:
            column[step.target] = read_argument(m, into, step)
        elif step.op == routine.RESULT:
            column[step.target] = take_result(into, &m.exchange, step.a, step.b, step.c)
        elif step.op == routine.RESULT_OR and m.again:
            column[step.target] = take_result(into, &m.exchange, step.a, 0, 1)
        elif step.op == routine.RESULT_OR:
            column[step.target] = copy_of(into, column[step.b], m.packs)
        elif step.op == routine.RETURN:
            give_result(m, step)
        elif step.op == routine.DENY or step.op == routine.DENY_NAN:
            if gave_nan(&m.exchange) if step.op == routine.DENY_NAN else not is_zero(m, step.a):
                fault.sample = 0
                break
        elif stage_is_due(m, step):
            if run_stage(&m.exchange, function.stage + step.a, column, m.job, fault):
                return -1
            if fault.sample >= 0 or cancelled(m.job):
                break
    return 0


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    """A fault says only that there is one."""
    cdef Arena arena = Arena(NULL, NULL, NULL, False)
    cdef Machine m
    cdef Py_ssize_t count, start = chunk.start, row = job.shape[job.ndim - 1]
    open_machine(&m, job, chunk.stop - start, &arena)
    while start < chunk.stop and not (arena.failed or fault.sample >= 0 or cancelled(job)):
        count = min(m.most_packs * LANES, chunk.stop - start)
        if row >= SHORT_BLOCK // 2:  # along a row of a grid, most parameters stay the same
            count = min(count, row - start % row)
        seek(&m.block, job.shape, start, <int>count)
        m.packs = (m.block.count - 1) // LANES + 1
        m.exchange.samples = m.packs * LANES
        if job.x:
            copy_in(m.direction, &m.block, job.x, 0)
        arena.failed = run_steps(&m, fault) != 0
        start += m.block.count
    release(&arena)
    return -1 if arena.failed else 0


kernel = exported(run)
lanes = LANES
