# needs: diagrams/tasks
# builds: scalar vector dual widest_dual
# solver: statics/solver
# shortcut: statics/shortcut
#
# The kernels for prismatic beams under loads that stand still, and for plain arithmetic.

cdef struct Evaluation:
    Py_ssize_t numbers
    const Slot* number


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef const Evaluation* request = <const Evaluation*>job.request
    cdef Py_ssize_t i
    open_frame(&f, job, chunk, fault)
    if job.task == codes.EVALUATE:
        while next_pack(&f):
            for i in range(request.numbers):
                write(&f.at, job.output, i, where(f.ok, f.slot[request.number[i]], dual(NAN, NAN)))
    else:
        run_analysis(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
