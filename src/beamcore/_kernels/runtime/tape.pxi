# needs: runtime/memory, simd/rounding
#
# A program's arithmetic and checks. Each step runs through a whole block of samples, so that
# choosing it costs little.

cimport beamcore._kernels.codes as codes

cdef struct Tape:
    Column* column  # of each slot
    num** spare  # for each slot that varies, room for a block
    int* varying
    int varyings


cdef void open_tape(Tape* tape, const Job* job, num* slot, int packs, Arena* arena) noexcept nogil:
    """A block is to hold at most this many `packs`. If one, its columns are the slots."""
    cdef int s
    tape.column = <Column*>reserve(arena, job.slots * sizeof(Column))
    tape.spare = <num**>reserve(arena, job.slots * sizeof(num*))
    tape.varying = <int*>reserve(arena, job.slots * sizeof(int))
    tape.varyings = 0
    for s in range(0 if arena.failed else job.slots):
        slot[s] = dual(job.constants[2 * s], job.constants[2 * s + 1])
        tape.column[s] = Column(<const char*>(slot + s), 0)
        if job.varies[s]:
            tape.spare[s] = reserve_nums(arena, packs) if packs > 1 else slot + s
            tape.column[s] = Column(<const char*>tape.spare[s], sizeof(num))
            tape.varying[tape.varyings] = s
            tape.varyings += 1


cdef inline void locate_inputs(Tape* tape, const Job* job, const Cursor* block) noexcept nogil:
    cdef const Operand* operand
    cdef int s
    for s in range(job.inputs):
        operand = job.input + s
        tape.column[operand.slot] = column_of(block, operand, tape.spare[operand.slot])


cdef inline void fill_slots(const Tape* tape, num* slot, Py_ssize_t k) noexcept nogil:
    """With pack `k` of the block."""
    cdef Column column
    cdef int i
    for i in range(tape.varyings):
        column = tape.column[tape.varying[i]]
        slot[tape.varying[i]] = pack_and_prefetch(column, k)


cdef inline mask passes(int op, num a, num b, num c) noexcept nogil:
    if op == codes.ON_BEAM:
        return on_beam(a, c)
    if op == codes.WITHIN:
        return le(b, a) & le(a, c)
    if op == codes.NOT_AFTER:
        return le(a - b, COINCIDENT * c)
    if op == codes.APART:
        return lt(COINCIDENT * c, b - a)
    return le(magnitude(a - b), COINCIDENT * c)


cdef inline bint all_pass(int op, Column a, Column b, Column c, Py_ssize_t packs) noexcept nogil:
    cdef mask ok = every(True)
    cdef Py_ssize_t k
    for k in range(packs):
        if op == codes.ON_BEAM:
            ok = ok & surely_on_beam(pack_of(a, k), pack_of(c, k))
        else:
            ok = ok & passes(op, pack_of(a, k), pack_of(b, k), pack_of(c, k))
    return all_of(ok)


cdef inline num arithmetic(int op, num a, num b) noexcept nogil:
    if op == codes.MULTIPLY:
        return a * b
    if op == codes.ADD:
        return a + b
    if op == codes.SUBTRACT:
        return a - b
    if op == codes.DIVIDE:
        return a / b
    if op == codes.SQUARE_ROOT:
        return square_root(a)
    if op == codes.LESSER:
        return lesser(a, b)
    if op == codes.GREATER:
        return greater(a, b)
    return where(lt(a, b), 1.0, 0.0)


cdef inline void compute(num* into, int op, Column a, Column b, Py_ssize_t packs) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(packs):
        into[k] = arithmetic(op, pack_of(a, k), pack_of(b, k))


cdef bint run_tape(const Tape* tape, const Job* job, Py_ssize_t packs) noexcept nogil:
    """Returns whether every sample surely passes every check. If not, each needs a closer look.

    The common steps are named here, which gives each a loop of its own.
    """
    cdef const Step* step
    cdef Column a, b, c
    cdef bint sure = True
    cdef int s
    for s in range(job.steps):
        step = job.step + s
        a, b, c = tape.column[step.a], tape.column[step.b], tape.column[step.c]
        if step.op == codes.WITHIN and not (b.step or c.step):
            sure &= all_pass(codes.WITHIN, a, Column(b.data, 0), Column(c.data, 0), packs)
        elif step.op == codes.ON_BEAM:
            sure &= all_pass(codes.ON_BEAM, a, b, c, packs)
        elif step.op >= codes.WITHIN:
            sure &= all_pass(step.op, a, b, c, packs)
        elif step.op == codes.ADD:
            compute(tape.spare[step.target], codes.ADD, a, b, packs)
        elif step.op == codes.MULTIPLY:
            compute(tape.spare[step.target], codes.MULTIPLY, a, b, packs)
        else:
            compute(tape.spare[step.target], step.op, a, b, packs)
    return sure
