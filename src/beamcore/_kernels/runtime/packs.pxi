# needs: runtime/one_sided
#
# The loop around every kernel: take the next pack of samples, and write its results.

from cpython.pycapsule cimport PyCapsule_New


cdef void locate_pack(Frame* f) noexcept nogil:
    cdef const Job* job = f.job
    cdef Py_ssize_t left = f.chunk.stop - f.sample, last = job.ndim - 1
    seek(&f.at, job.shape, f.sample, <int>min(LANES, left))
    f.row_stop = f.sample + min(left, job.shape[last] - f.at.index[last]) - LANES + 1


cdef bint next_pack(Frame* f) noexcept nogil:
    """Load the next pack. Returns false when there is none, or no point."""
    if DUAL and not (f.arena.failed or cancelled(f.job)) and repeat_perturbed(f):
        return True
    f.sample += LANES
    if must_stop(f) or (f.sample >= f.block_start + f.block.count and not next_block(f)):
        return False
    if f.sample < f.row_stop:
        f.at.index[f.at.ndim - 1] += LANES
    else:
        locate_pack(f)
    fill_slots(&f.tape, f.slot, (f.sample - f.block_start) // LANES)
    if f.sure:
        f.ok = every(True)
    else:
        find_bad_samples(f)
    return True


cdef void find_bad_stations(
    Frame* f, Py_ssize_t station, const num* x, const num* length, mask* ok
) noexcept nogil:
    cdef mask off
    ok[0] = f.ok & on_beam(x[0], length[0])
    off = f.ok & ~ok[0] & eq(x[0], x[0])
    if any_of(off):
        record(
            f, first_of(off), station, codes.OFF_BEAM,
            lane(x[0], first_of(off)), 0.0, lane(length[0], first_of(off)),
        )


cdef inline num read_station(
    Frame* f, Py_ssize_t station, const num* length, mask* ok
) noexcept nogil:
    """`ok` receives the lanes that hold a good sample and a station on its beam."""
    cdef num x
    read(&x, &f.at, f.job.x, station)
    if DUAL:
        x = perturbed(f, x)
    ok[0] = f.ok
    if not all_of(surely_on_beam(x, length[0])):
        find_bad_stations(f, station, &x, length, ok)
    return x


cdef inline num or_nan(mask ok, num value) noexcept nogil:
    """An overflow is no answer either."""
    return where(ok & finite(value), value, dual(NAN, NAN))


cdef inline void put_pack(char* block, Py_ssize_t k, num value) noexcept nogil:
    if DUAL:
        (<num*>block)[k] = value
    else:
        prefetch_lanes(block + k * sizeof(num))
        store_lanes(block + k * sizeof(num), value)


cdef inline void put_result(char* block, Py_ssize_t k, num value) noexcept nogil:
    """Store pack `k`, with NaN for an overflow."""
    put_pack(block, k, value + 0.0 * primal(value))


cdef inline void emit(Frame* f, int output, Py_ssize_t item, num value) noexcept nogil:
    value = or_nan(f.ok, value)
    if DUAL and f.repeats:
        value = one_sided_result(f, f.job.output + output, item, value)
    write(&f.at, f.job.output + output, item, value)


cdef object exported(Kernel kernel):
    return PyCapsule_New(<void*>kernel, "beamcore.kernel", NULL)
