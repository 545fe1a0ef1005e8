# needs: beam/blocks, vibration/frequency_roots
#
# Frequencies of a batch of fixed proportions: those of one beam, times sqrt(EI / mass) / L^2.

cdef struct UnitModes:
    Proportions proportions
    Slot stiffness  # the bases of EI and of the mass
    Slot mass
    double* omega  # of the unit beam, for each mode of the chunk


cdef inline num next_frequency(
    Frame* f, Oscillator* body, Py_ssize_t mode, num* root, num* previous
) noexcept nogil:
    """For each mode of the chunk in turn. `previous` starts at zero."""
    cdef int i = (mode - f.chunk.first) % ROOTS_AT_ONCE
    if i == 0:
        find_modes(f, body, mode, <int>min(f.chunk.last - mode, ROOTS_AT_ONCE), root)
    # A repeated root may be found an ulp lower.
    previous[0] = moved(lt(root[i], previous[0]), root[i], previous[0])
    return previous[0] * previous[0] * body.frequency


cdef bint vibrates_in_proportion(UnitModes* unit, Frame* f, const Beam* beam) noexcept nogil:
    cdef Proportions* p = &unit.proportions
    cdef const PointMass* point
    cdef Py_ssize_t i
    if not open_proportions(p, f):
        return False
    mark_beam(p, beam)
    mark_positions(p, beam.mass.at, beam.mass.steps)
    for i in range(beam.masses):
        p.role[beam.point_mass[i].at] = POSITION
    if not find_proportions(p, f, beam.length):
        return False
    unit.mass, unit.stiffness = base_of_profile(p, &beam.mass), base_of_stiffness(p, beam)
    for i in range(beam.masses):
        point = beam.point_mass + i
        if not (has_units(p, point.m, unit.mass, 1) and has_units(p, point.inertia, unit.mass, 3)):
            return False
    return unit.mass >= 0 and unit.stiffness >= 0


cdef bint find_unit_modes(UnitModes* unit, Frame* f, Oscillator* body) noexcept nogil:
    """Returns whether the unit beam has them."""
    cdef num root[ROOTS_AT_ONCE]
    cdef num previous = 0.0, omega
    cdef Frame frame = f[0]
    cdef Fault fault
    cdef Py_ssize_t mode
    unit.omega = <double*>reserve(&f.arena, (f.chunk.last - f.chunk.first) * sizeof(double))
    frame.slot = unit_slots(&unit.proportions, f, 0)
    if f.arena.failed:
        return False
    fault.sample = -1
    frame.arena, frame.fault, frame.ok = f.arena, &fault, every(True)
    describe_oscillator(body, &frame)
    for mode in range(f.chunk.first, f.chunk.last):
        omega = next_frequency(&frame, body, mode, root, &previous)
        frame.ok = frame.ok & finite(omega)
        unit.omega[mode - f.chunk.first] = lane(omega, 0)
    f.arena = frame.arena
    return all_of(frame.ok) and not f.arena.failed


cdef void scale_frequencies(
    char* out, const UnitModes* unit, const Block* block, double omega
) noexcept nogil:
    cdef Column scales = block.column[unit.proportions.scale]
    cdef Column stiffness = block.column[unit.stiffness], masses = block.column[unit.mass]
    cdef num L, EI, mass
    cdef Py_ssize_t k
    for k in range(block.packs):
        L, EI = pack_and_prefetch(scales, k), pack_and_prefetch(stiffness, k)
        mass = pack_and_prefetch(masses, k)
        put_result(out, k, omega * EI * inverse_of(L * L * square_root(EI * mass)))


cdef void put_other_modes(
    const Frame* f, const UnitModes* unit, const char* first, num* spare
) noexcept nogil:
    """Each is a constant times the first."""
    cdef Py_ssize_t i, k
    for i in range(1, f.chunk.last - f.chunk.first):
        for k in range(f.packs):
            spare[k] = load_lanes(first + k * sizeof(num)) * (unit.omega[i] / unit.omega[0])
        copy_out(&f.block, f.job.output, f.chunk.first + i, spare)


cdef bint by_proportion(Frame* f, Oscillator* body) noexcept nogil:
    """Returns whether it did all of the chunk. If not, the frame stands before the rest."""
    cdef UnitModes unit
    cdef Screen screen
    cdef Block block
    cdef num* spare
    cdef Py_ssize_t k, mode
    if f.chunk.stop - f.chunk.start < 2 * LANES or not f.job.methods & codes.FIXED_PROPORTIONS:
        return False
    if not (vibrates_in_proportion(&unit, f, &body.beam) and find_unit_modes(&unit, f, body)):
        return False
    spare = reserve_nums(&f.arena, f.most_packs)
    if not (open_screen(&screen, f, &unit.proportions) and open_block(&block, f, &screen, 1)):
        return False
    need_moderate(&screen, unit.stiffness)
    need_moderate(&screen, unit.mass)
    reduce_checks(&screen, f.job)
    while next_screened_block(f, &screen):
        block.packs = f.packs
        point_result(&block, f, 0, f.job.output, f.chunk.first)
        if f.arena.failed:
            break
        scale_frequencies(block.out[0], &unit, &block, unit.omega[0])
        put_other_modes(f, &unit, block.out[0], spare)
        deliver_result(&block, f, 0, f.job.output, f.chunk.first)
        for k in range(0 if f.sure and passes_screen(&block) else f.packs):
            if not check_pack(f, &block, k):
                return False
            for mode in range(f.chunk.first, f.chunk.last):
                blank(f, 0, mode, f.ok)
    return True
