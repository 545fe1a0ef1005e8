# needs: diagrams/extremes, diagrams/values, members/drawing, members/shapes
# builds: scalar vector dual
# macros: BC_HIGH_DEGREE
#
# The kernels for the frequencies and buckling loads of members, and their shapes.

cdef struct ModeSearch:
    Beam beam
    Py_ssize_t modes
    Py_ssize_t derivative
    Py_ssize_t buckling
    Py_ssize_t known
    const Slot* root


cdef mask survey_pack(Spectrum* spectrum, Plan* plan, Frame* f, Py_ssize_t modes) noexcept nogil:
    """Returns the lanes that have roots."""
    lay_out(plan, f)
    if plan.vibrates:
        survey_vibration(spectrum, plan, f, modes)
        return f.ok
    require_standing(plan, f)
    return survey_thrust(spectrum, plan, f.slot) & f.ok


cdef num next_root(
    const Spectrum* spectrum, const Plan* plan, Frame* f, Py_ssize_t mode, num previous, mask lanes
) noexcept nogil:
    cdef num s = find_root(spectrum, plan, f, mode, lanes)
    refuse(f, lanes & ~lt(0.0, s), codes.OUT_OF_RANGE, 0.0, 0.0, 0.0)
    return moved(lt(s, previous), s, previous)  # a repeated root, an ulp lower


cdef void run_roots(Frame* f, Plan* plan, const ModeSearch* request) noexcept nogil:
    cdef Spectrum spectrum
    cdef num s
    cdef mask lanes
    cdef Py_ssize_t mode
    while next_pack(f):
        lanes = survey_pack(&spectrum, plan, f, request.modes)
        if f.job.task == codes.RIGID_MODES:
            emit(f, 0, 0, spectrum.skipped)
            continue
        s = 0.0
        for mode in range(f.chunk.first, f.chunk.last):
            s = next_root(&spectrum, plan, f, mode, s, lanes)
            if all_of(lanes | ~f.ok):
                emit(f, 0, mode, s * s)
            else:  # `emit` would take an infinite factor for an overflow
                write(
                    &f.at, f.job.output, mode, where(f.ok & ~lanes, INFINITY, or_nan(f.ok, s * s))
                )


cdef void emit_shape(
    Frame* f, Curve* curve, Py_ssize_t mode, const ModeSearch* request, mask lanes
) noexcept nogil:
    cdef Operand target = f.job.output[0]
    cdef Best peak
    cdef num x, scale = 1.0
    cdef mask ok
    cdef Py_ssize_t j
    target.data += 8 * mode
    if request.buckling:
        search(&peak, curve, codes.LARGEST_MAGNITUDE)
        scale = 1.0 / best_value(&peak, codes.LARGEST_MAGNITUDE)
    for _ in range(request.derivative):
        for j in range(curve.count):
            differentiate(curve.piece[j].c, curve.piece[j].c, curve.degree)
        curve.degree -= 1
    carry_to_end(curve)
    for j in range(f.chunk.first, f.chunk.last):
        x = read_station(f, j, &curve.length, &ok)
        write(&f.at, &target, j, or_nan(ok & lanes, scale * value_across(curve, x, False)))


cdef void run_shapes(Frame* f, Plan* plan, const ModeSearch* request) noexcept nogil:
    """All the shapes of a beam share the cells of the highest."""
    cdef num* root = reserve_nums(&f.arena, request.modes)
    cdef Spectrum spectrum
    cdef Shapes shapes
    cdef Regime regime
    cdef Curve curve
    cdef num s, highest
    cdef mask lanes
    cdef Py_ssize_t mode
    shapes.room = shapes.cluster_room = curve.room = 0
    while next_pack(f):
        lanes = survey_pack(&spectrum, plan, f, request.modes)
        s = highest = 0.0
        for mode in range(request.modes):
            if mode < request.known:
                s = where(lanes, square_root(f.slot[request.root[mode]]), 0.0)
            else:
                s = next_root(&spectrum, plan, f, mode, s, lanes)
            # Where the compression reaches kGA the beam fails in shear, with no shape.
            root[mode] = where(at_ceiling(&spectrum, s, 1e-11), 0.0, s)
            highest = greater(highest, root[mode])
        regime = regime_at(&spectrum, highest)
        cut_cells(plan, f, &regime)
        if not prepare_shapes(&shapes, plan, f):
            return
        for mode in range(request.modes):
            # A few ulps off the root, the modes of a repeated root all respond about equally.
            regime = regime_at(&spectrum, root[mode] * (1.0 + 1e-14))
            if cancelled(f.job) or not find_shape(&shapes, plan, f, &regime, root[mode], mode):
                return
            if f.job.task != codes.SHAPES:
                emit(f, 0, mode, shapes.participation)
            elif draw_cells(&curve, plan, f, &regime, codes.DEFLECTION, -1):
                emit_shape(f, &curve, mode, request, lanes & lt(0.0, root[mode]))


cdef int run(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil:
    cdef const ModeSearch* request = <const ModeSearch*>job.request
    cdef LoadedBeam unloaded = LoadedBeam(request.beam, 0, NULL, 0, NULL)
    cdef Frame f
    cdef Plan plan
    open_frame(&f, job, chunk, fault)
    if not read_plan(&plan, &f, &unloaded, not request.buckling):
        pass
    elif job.task == codes.FREQUENCIES or job.task == codes.RIGID_MODES:
        run_roots(&f, &plan, request)
    elif not DUAL:
        run_shapes(&f, &plan, request)
    return close_frame(&f)


kernel = exported(run)
lanes = LANES
