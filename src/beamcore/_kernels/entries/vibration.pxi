# needs: vibration/classical, vibration/frequency_roots
# builds: scalar vector dual
# macros: BC_SCHEDULE_BY_PRESSURE
#
# The kernels that find frequencies.


cdef void run_frequencies(Frame* f) noexcept nogil:
    cdef Oscillator body
    cdef num root[ROOTS_AT_ONCE]
    cdef num s, previous
    cdef Py_ssize_t mode
    cdef int i
    read_oscillator(&body, f)
    while next_pack(f):
        describe_oscillator(&body, f)
        if f.job.task == codes.RIGID_MODES:
            emit(f, 0, 0, body.rigid_modes)
            continue
        previous = 0.0
        for mode in range(f.chunk.first, f.chunk.last):
            i = (mode - f.chunk.first) % ROOTS_AT_ONCE
            if i == 0:
                find_modes(f, &body, mode, <int>min(f.chunk.last - mode, ROOTS_AT_ONCE), root)
            s = root[i]
            previous = moved(lt(s, previous), s, previous)  # a repeated root, an ulp lower
            emit(f, 0, mode, previous * previous * body.frequency)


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
