# needs: beam/screening, runtime/packs
#
# The loop around the methods that fill a whole block at once. Their formulas are so short that
# they keep no books for each pack: bad samples are looked for afterwards, if there may be any.

cdef struct Block:
    const Column* column  # of each slot
    Py_ssize_t packs
    const Column* x  # the stations, if the job has an array of them
    const Screen* screen  # or NULL, if the whole tape is run
    char** out  # where to put each item of each output
    mask* declined  # for each pack, the samples that the method cannot do
    bint declines  # whether there are any
    bint gives_up  # whether the method has left the block unfinished
    num** spare  # for outputs that are not packed

# Returns whether any stations are surely on their beams, and any limits that it took are kept.
ctypedef bint (*BlockMethod)(void* state, Block* block) noexcept nogil


cdef inline bint passes_screen(const Block* block) noexcept nogil:
    return block.screen == NULL or within_bounds(block.screen, block.column, block.packs)


cdef inline void decline(Block* block, Py_ssize_t k, mask lanes) noexcept nogil:
    """Unless these samples of pack `k` prove bad, another method takes over from this block on."""
    cdef Py_ssize_t i
    if any_of(lanes):
        for i in range(0 if block.declines else block.packs):
            block.declined[i] = every(False)
        block.declined[k] = block.declined[k] | lanes
        block.declines = True


cdef bint open_block(
    Block* block, Frame* f, const Screen* screen, Py_ssize_t results
) noexcept nogil:
    cdef Py_ssize_t i
    block.column, block.screen = f.tape.column, screen
    block.x = NULL
    block.declines = block.gives_up = False
    block.out = <char**>reserve(&f.arena, results * sizeof(char*))
    block.spare = <num**>reserve(&f.arena, results * sizeof(num*))
    block.declined = <mask*>reserve(&f.arena, f.most_packs * sizeof(mask))
    for i in range(0 if f.arena.failed else results):
        block.spare[i] = NULL
    return not f.arena.failed


cdef inline void point_result(
    Block* block, Frame* f, Py_ssize_t result, const Operand* output, Py_ssize_t item
) noexcept nogil:
    if in_place(&f.block, output):
        block.out[result] = address(&f.block, output, 0) + item * output.step
        return
    if block.spare[result] == NULL:
        block.spare[result] = reserve_nums(&f.arena, f.most_packs)
    block.out[result] = <char*>block.spare[result]


cdef inline void deliver_result(
    const Block* block, const Frame* f, Py_ssize_t result, const Operand* output, Py_ssize_t item
) noexcept nogil:
    if block.out[result] == <char*>block.spare[result]:
        copy_out(&f.block, output, item, block.spare[result])


cdef bint check_pack(Frame* f, const Block* block, Py_ssize_t k) noexcept nogil:
    """For each pack of a block that is in doubt, in turn: make it the frame's, and find its bad
    samples. Returns whether the results of the others stand. If not, the frame is put back
    before the block."""
    if block.gives_up:
        return rewind_block(f)
    if k == 0 and block.screen != NULL:
        run_tape(&f.tape, f.job, f.packs)
    f.sample = f.block_start + k * LANES
    locate_pack(f)
    fill_slots(&f.tape, f.slot, k)
    find_bad_samples(f)
    if block.declines and any_of(f.ok & block.declined[k]):
        return rewind_block(f)
    return block.screen == NULL or suits_the_method(block.screen, f) or rewind_block(f)


cdef bint rewind_block(Frame* f) noexcept nogil:
    """Leave this block and the rest of the chunk to another method. Returns false."""
    f.block.count, f.sample, f.row_stop = 0, f.block_start - LANES, 0
    if f.fault.sample >= f.block_start:
        f.fault.sample = -1
    return False


cdef void blank(Frame* f, int output, Py_ssize_t item, mask ok) noexcept nogil:
    """Put NaN over what was written for the pack's other lanes."""
    cdef num value
    if not all_of(ok):
        read(&value, &f.at, f.job.output + output, item)
        write(&f.at, f.job.output + output, item, or_nan(ok, value))
