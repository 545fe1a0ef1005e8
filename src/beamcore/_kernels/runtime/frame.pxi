# needs: runtime/tape
#
# The state of one chunk of work: its block of samples, their slots, and which of them are bad.
#
# Inputs are found a block of packs at a time. Those that are strided, broadcast or of another type
# are copied then, so that the loop over packs knows one layout only.

cdef extern from *:
    """
    #define bc_cancelled(job) (*(const volatile int*)(job)->cancelled)
    """
    bint cancelled "bc_cancelled"(const Job* job) nogil

cdef enum:
    BLOCK = 256  # samples, unless the slots that vary would then hold more than BLOCK_ITEMS
    BLOCK_ITEMS = 3072

cdef struct Frame:
    mask ok  # the lanes that hold good samples
    num parting  # how fast coincident positions move apart, as a share of the length
    num step  # along the derivative, for a repeat
    num perturbation  # that step with its sign, or 0 outside a repeat
    const Job* job
    const Chunk* chunk
    Fault* fault
    num* slot
    Py_ssize_t sample  # that of the first lane
    Py_ssize_t row_stop  # packs that start before this follow on in the same row, and are whole
    Py_ssize_t block_start
    int most_packs  # in a block
    int packs  # in this one
    bint sure  # that all its samples are good
    int repeats  # of this pack, for derivatives where positions coincide
    bint jumped  # whether some result of a repeat did not follow on from the first run's
    bint one_beam  # whether every plan is for the same beam, so that they can share `node_of`
    int* node_of
    num* unmoved  # the slots of the first run
    Cursor at  # the pack
    Cursor block
    Tape tape
    Arena arena


cdef inline int packs_for_a_block(const Job* job, const Chunk* chunk) noexcept nogil:
    cdef int s, columns = 1
    if DUAL:
        return 1  # a perturbed pack runs the tape on the slots themselves
    for s in range(job.slots):
        columns += job.varies[s]
    return <int>(min(BLOCK, BLOCK_ITEMS // columns + 1, chunk.stop - chunk.start) - 1) // LANES + 1


cdef void open_frame(Frame* f, const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    f.job, f.chunk, f.fault = job, chunk, fault
    f.arena = Arena(NULL, NULL, NULL, False)
    f.sample = chunk.start - LANES
    f.row_stop = 0
    f.one_beam = False
    f.node_of = NULL
    f.repeats = 0
    f.ok = every(False)
    f.parting = f.perturbation = 0.0
    f.unmoved = reserve_nums(&f.arena, job.slots if DUAL else 0)
    f.slot = reserve_nums(&f.arena, job.slots)
    f.block_start, f.block.count = chunk.start, 0
    f.most_packs = packs_for_a_block(job, chunk)
    open_cursor(&f.at, job.ndim, LANES, &f.arena)
    open_cursor(&f.block, job.ndim, f.most_packs * LANES, &f.arena)
    open_tape(&f.tape, job, f.slot, f.most_packs, &f.arena)


cdef int close_frame(Frame* f) noexcept nogil:
    release(&f.arena)
    return -1 if f.arena.failed else 0


cdef void record(
    Frame* f, int n, Py_ssize_t station, int code, double a, double b, double c
) noexcept nogil:
    """Keep the fault of lane `n`, unless an earlier sample has one."""
    cdef Fault* fault = f.fault
    cdef Py_ssize_t sample = f.sample + n
    if f.repeats or (f.job.lenient and code != codes.NOT_CONVERGED):
        return
    if fault.sample < 0 or sample < fault.sample:
        fault[0] = Fault(sample, station, code, a, b, c)


cdef void reject(Frame* f, mask bad, int code, num a, num b, num c) noexcept nogil:
    cdef int n = first_of(bad)
    f.ok = f.ok & ~bad
    record(f, n, 0, code, lane(a, n), lane(b, n), lane(c, n))


cdef inline void refuse(Frame* f, mask bad, int code, num a, num b, num c) noexcept nogil:
    """Mark lanes as bad. The three numbers go into the error's message."""
    if any_of(bad & f.ok):
        reject(f, bad & f.ok, code, a, b, c)


cdef void find_bad_samples(Frame* f) noexcept nogil:
    """Samples with a NaN among their inputs drop out quietly; other failures are faults."""
    cdef const Job* job = f.job
    cdef const Step* step
    cdef int s
    f.ok = every(True)
    for s in range(job.slots):
        if job.constants[2 * s] != job.constants[2 * s]:
            f.ok = every(False)
    for s in range(job.inputs):
        f.ok = f.ok & eq(f.slot[job.input[s].slot], f.slot[job.input[s].slot])
    for s in range(job.steps):
        step = job.step + s
        if step.op >= codes.WITHIN:
            refuse(
                f, ~passes(step.op, f.slot[step.a], f.slot[step.b], f.slot[step.c]),
                step.target, f.slot[step.a], f.slot[step.b], f.slot[step.c],
            )


cdef inline bint must_stop(const Frame* f) noexcept nogil:
    return f.fault.sample >= 0 or f.arena.failed or cancelled(f.job)


cdef bint next_block(Frame* f) noexcept nogil:
    """Find the next block's inputs and run the tape. Returns false when there is no need."""
    cdef Py_ssize_t start = f.block_start + f.block.count
    if start == f.chunk.stop or must_stop(f):
        return False
    f.block_start = start
    seek(&f.block, f.job.shape, start, <int>min(f.most_packs * LANES, f.chunk.stop - start))
    f.packs = (f.block.count - 1) // LANES + 1
    locate_inputs(&f.tape, f.job, &f.block)
    f.sure = run_tape(&f.tape, f.job, f.packs)
    return True
