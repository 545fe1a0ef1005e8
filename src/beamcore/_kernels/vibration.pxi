# The entry of the kernels that find frequencies.

# These long formulas outgrow AVX2's sixteen registers; ordering them by need saves about 8%.
cdef extern from *:
    """
    #if BC_BITS == 256 && __GNUC__ >= 12 && !defined(__clang__) && !defined(BC_SANITIZE)
    #pragma GCC optimize("schedule-insns", "sched-pressure")
    #endif
    """

include "lanes.pxi"
include "arena.pxi"
include "memory.pxi"
include "tape.pxi"
include "frame.pxi"
include "second_look.pxi"
include "layout.pxi"
include "elementary.pxi"
include "classical.pxi"
include "oscillator.pxi"
include "determinant.pxi"
include "single_bar.pxi"
include "frequency_search.pxi"
include "frequency_roots.pxi"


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
