# needs: envelopes/simple_span, envelopes/tasks
# builds: scalar vector dual
# solver: statics/solver
# elements: envelopes/prismatic_elements
#
# The kernels for envelopes on prismatic beams.


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    open_frame(&f, job, chunk, fault)
    if job.task == codes.SIMPLE_SPAN_PEAK:
        run_simple_span_peak(&f)
    else:
        run_envelope(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
