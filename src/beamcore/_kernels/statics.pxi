# The statics kernels' one entry: every task is a loop over packs of samples.

include "lanes.pxi"
include "arena.pxi"
include "memory.pxi"
include "tape.pxi"
include "frame.pxi"
include "second_look.pxi"
include "closed_forms.pxi"
include "layout.pxi"
include "spread.pxi"
include "plan.pxi"
include "span.pxi"
include "chain.pxi"
include "general.pxi"
include "loading.pxi"
include "chain_station.pxi"
include "one_station.pxi"
include "reactions.pxi"
include "polynomial.pxi"
include "curve.pxi"
include "values.pxi"
include "extremes.pxi"
include "zeros.pxi"
include "travel.pxi"
include "simple_span.pxi"


cdef void run_extreme(Frame* f, Plan* plan, Curve* curve) noexcept nogil:
    cdef int sense = plan.request[1], start = plan.request[2], end = plan.request[3]
    cdef Best best
    while next_pack(f):
        solve(plan, f)
        march_along(curve, plan, plan.request[0])
        if start != codes.ZERO or end != plan.beam.length:
            narrow(
                curve, clamped(f.slot[start], curve.length, curve.tol),
                clamped(f.slot[end], curve.length, curve.tol),
            )
        search(&best, curve, sense)
        emit_best(f, 0, &best, sense)


cdef void run_reactions(Frame* f, Plan* plan, Curve* curve, bint with_extremes) noexcept nogil:
    cdef num* reaction = reserve_nums(&f.arena, 2 * plan.beam.supports)
    cdef Best best
    cdef int quantity, sense
    while next_pack(f):
        solve(plan, f)
        find_reactions(plan, f.slot, reaction)
        if not with_extremes:
            emit_reactions(f, 0, reaction + plan.request[0])
            continue
        emit_reactions(f, 0, reaction)
        emit_reactions(f, 1, reaction + 1)
        for quantity in range(plan.request[0]):
            march_along(curve, plan, quantity)
            for sense in range(2):
                search(&best, curve, sense)
                emit_best(f, 2 + 4 * quantity + 2 * sense, &best, sense)


cdef void run_zeros(Frame* f, Plan* plan, Curve* curve) noexcept nogil:
    """Gives the count, and as many of the zeros as the second output has room for."""
    cdef Py_ssize_t k, room = f.job.output[1].items
    cdef num* found = reserve_nums(&f.arena, room)
    cdef num count
    while next_pack(f):
        solve(plan, f)
        trace(curve, plan, plan.request[0])
        count = find_zeros(curve, found, room)
        emit(f, 0, 0, count)
        for k in range(room):
            emit(f, 1, k, or_nan(lt(<double>k, count), found[k]))


cdef void run_pieces(Frame* f, Plan* plan, Curve* curve) noexcept nogil:
    """Gives each arc's start and six coefficients; spare room is filled with the far end's."""
    cdef const Arc* arc
    cdef Py_ssize_t j
    cdef int k
    while next_pack(f):
        solve(plan, f)
        trace(curve, plan, plan.request[0])
        for j in range(f.job.output.items):
            arc = curve.arc + min(j, curve.count)
            emit(f, 0, j, arc.x)
            for k in range(6 if f.job.output[1].items else 0):
                emit(f, 1, 6 * j + k, arc.c[k] if k <= curve.degree else <num>0.0)


cdef void run_areas(Frame* f, Plan* plan, Curve* curve) noexcept nogil:
    cdef num below, above, w
    while next_pack(f):
        solve(plan, f)
        trace(curve, plan, codes.DEFLECTION)
        signed_areas(curve, &below, &above)
        w = f.slot[plan.request[0]]
        emit(f, 0, 0, w * where(lt(w, 0.0), above, below))
        emit(f, 1, 0, w * where(lt(w, 0.0), below, above))


cdef void run_on_beam(Frame* f) noexcept nogil:
    cdef int task = f.job.task
    cdef Plan plan
    cdef Curve curve
    read_plan(&plan, f)
    if f.arena.failed:
        return
    reserve_curve(&curve, &plan, f)
    if task == codes.VALUES:
        run_values(f, &plan, &curve)
    elif task == codes.EXTREME:
        run_extreme(f, &plan, &curve)
    elif task == codes.REACTIONS or task == codes.SUMMARY:
        run_reactions(f, &plan, &curve, task == codes.SUMMARY)
    elif task == codes.ZEROS:
        run_zeros(f, &plan, &curve)
    elif task == codes.PIECES:
        run_pieces(f, &plan, &curve)
    elif task == codes.AREAS:
        run_areas(f, &plan, &curve)
    elif task == codes.TRAVEL:
        run_travel(f, &plan, &curve)
    elif task == codes.SIMPLE_SPAN_PEAK:
        run_simple_span_peak(f, &plan)
    else:
        while next_pack(f):
            solve(&plan, f)


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef Frame f
    cdef num value
    cdef int k
    open_frame(&f, job, chunk, fault)
    if job.task == codes.EVALUATE:
        while next_pack(&f):
            for k in range(job.code[0]):
                value = where(f.ok, f.slot[job.code[1 + k]], dual(NAN, NAN))
                write(&f.at, job.output + k, 0, value)
    else:
        run_on_beam(&f)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
