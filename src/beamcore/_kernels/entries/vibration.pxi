# needs: vibration/classical, vibration/unit_frequencies
# builds: scalar vector dual
# macros: BC_SCHEDULE_BY_PRESSURE
#
# The kernels that find frequencies.


cdef void run_frequencies(Frame* f) noexcept nogil:
    cdef Oscillator body
    cdef num root[ROOTS_AT_ONCE]
    cdef num previous
    cdef Py_ssize_t mode
    read_oscillator(&body, f)
    if LANES > 1 and not DUAL and f.job.task == codes.FREQUENCIES and by_proportion(f, &body):
        return
    while next_pack(f):
        describe_oscillator(&body, f)
        if f.job.task == codes.RIGID_MODES:
            emit(f, 0, 0, body.rigid_modes)
            continue
        previous = 0.0
        for mode in range(f.chunk.first, f.chunk.last):
            emit(f, 0, mode, next_frequency(f, &body, mode, root, &previous))


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    open_frame(&f, job, chunk, fault)
    if job.task == codes.TABLE_ROOTS or job.task == codes.TABLE_SHAPE:
        run_classical(&f)
    else:
        run_frequencies(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
