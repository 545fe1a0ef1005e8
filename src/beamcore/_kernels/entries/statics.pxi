# needs: diagrams/tasks
# builds: scalar vector dual
# solver: statics/solver
# shortcut: statics/shortcut
#
# The kernels for prismatic beams under loads that stand still, and for plain arithmetic.

cdef struct Evaluation:
    Slot number


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef Slot number
    open_frame(&f, job, chunk, fault)
    if job.task == codes.EVALUATE:
        number = (<const Evaluation*>job.request).number
        while next_pack(&f):
            write(&f.at, job.output, 0, where(f.ok, f.slot[number], dual(NAN, NAN)))
    else:
        run_analysis(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
