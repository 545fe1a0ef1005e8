# needs: envelopes/tasks
# builds: scalar vector dual
# macros: BC_HIGH_DEGREE
# solver: members/solver
# elements: members/elements
#
# The kernels for envelopes on members.


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    open_frame(&f, job, chunk, fault)
    run_envelope(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
