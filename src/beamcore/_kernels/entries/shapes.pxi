# needs: vibration/shape_values
# builds: vector
# macros: BC_HALF_THE_REGISTERS
#
# The kernel that finds mode shapes and what they weigh.
#
# Rounding decides which shapes stand for a repeated frequency. Shapes and participations come
# from different calls, yet must agree. So one beam alone takes the vector kernel too.


cdef void run_shapes(Frame* f, Shapes* shapes, Oscillator* body) noexcept nogil:
    cdef int mode, held, modes = body.request.modes
    cdef Py_ssize_t bars = body.bars
    cdef BarShape* table = <BarShape*>reserve(
        &f.arena, min(modes, MODES_AT_ONCE) * bars * sizeof(BarShape)
    )
    while next_pack(f):
        describe_oscillator(body, f)
        for mode in range(modes):
            if cancelled(f.job) or f.arena.failed:
                break
            find_shape(f, shapes, body, mode)
            held = mode % MODES_AT_ONCE
            tabulate(table + held * bars, shapes, body)
            if held == MODES_AT_ONCE - 1 or mode == modes - 1:
                emit_shapes(f, table, body, mode - held, held + 1)


cdef void run_participation(Frame* f, Shapes* shapes, Oscillator* body) noexcept nogil:
    cdef int mode
    while next_pack(f):
        describe_oscillator(body, f)
        for mode in range(body.request.modes):
            if cancelled(f.job) or f.arena.failed:
                break
            find_shape(f, shapes, body, mode)
            emit(f, 0, mode, shapes.participation * square_root(body.total_mass))


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef Oscillator body
    cdef Shapes shapes
    open_frame(&f, job, chunk, fault)
    read_oscillator(&body, &f)
    open_shapes(&shapes, &body, &f.arena)
    if job.task == codes.SHAPES:
        run_shapes(&f, &shapes, &body)
    else:
        run_participation(&f, &shapes, &body)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
