# needs: diagrams/tasks
# builds: scalar vector dual
# macros: BC_HIGH_DEGREE
# solver: members/solver
# shortcut: members/shortcut
#
# The kernels for members under loads that stand still.


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    open_frame(&f, job, chunk, fault)
    run_analysis(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
