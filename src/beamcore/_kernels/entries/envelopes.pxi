# needs: diagrams/zeros, envelopes/simple_span, solver
# builds: scalar vector
# solver: statics/solver
#
# The kernels for lane loads and vehicles.

cdef struct Areas:
    LoadedBeam line
    Slot w


cdef void run_areas(Frame* f, Plan* plan) noexcept nogil:
    cdef Curve curve
    cdef num below, above, w
    curve.room = 0
    while next_pack(f):
        solve(plan, f)
        if not draw_diagram(&curve, plan, f, codes.DEFLECTION, -1):
            return
        signed_areas(&curve, &below, &above)
        w = f.slot[(<const Areas*>f.job.request).w]
        emit(f, 0, 0, w * where(lt(w, 0.0), above, below))
        emit(f, 1, 0, w * where(lt(w, 0.0), below, above))


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef Plan plan
    open_frame(&f, job, chunk, fault)
    if not open_plan(&plan, &f, <const LoadedBeam*>job.request):
        pass
    elif job.task == codes.AREAS:
        run_areas(&f, &plan)
    elif job.task == codes.TRAVEL:
        run_travel(&f, &plan)
    else:
        run_simple_span_peak(&f, &plan)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
