# needs: runtime/frame
#
# Derivatives where positions coincide. Only the dual kernels, which have one lane, come here.

from libc.math cimport fabs


cdef bint repeat_perturbed(Frame* f) noexcept nogil:
    """Where positions coincide but move apart, a derivative exists only from one side, and the
    solver has merged what it depends on. So run the sample again a hair along the derivative, on
    a side where it is valid. Returns whether the pack is now to be repeated."""
    cdef Py_ssize_t s, slots = f.job.slots
    cdef double fastest = f.parting
    cdef int _
    f.parting = 0.0
    if not f.perturbation and fastest and all_of(f.ok):
        for s in range(slots):
            f.unmoved[s] = f.slot[s]
            if fabs(lane(f.slot[s], 0)) > 1e-8 * fabs(lane_rate(f.slot[s], 0)) / fastest:
                fastest = max(fastest, fabs(lane_rate(f.slot[s], 0) / lane(f.slot[s], 0)))
        f.perturbation = -1e-8 / fastest
        for _ in range(2):
            f.perturbation = -f.perturbation
            for s in range(slots):
                f.slot[s] = f.unmoved[s] + f.perturbation * tangent(f.unmoved[s])
            run_tape(&f.tape, f.job, 1)
            find_bad_samples(f)
            if all_of(f.ok):
                return True
    for s in range(slots if f.perturbation else 0):
        f.slot[s] = f.unmoved[s]
    f.perturbation = 0.0
    return False


cdef num one_sided_result(
    Frame* f, const Operand* output, Py_ssize_t item, num second
) noexcept nogil:
    """The first run's derivative is exact where it is right, so keep it unless the second run's
    differs, and is on the same branch."""
    cdef num first, moved_by = f.perturbation * tangent(second)
    cdef mask differs, joins
    copy_in(&first, &f.at, output, item)
    differs = lt(
        1e-6 * magnitude(moved_by) + 1e-14 * magnitude(first),
        magnitude(moved_by - f.perturbation * tangent(first)),
    )
    joins = le(magnitude(second - first), 4.0 * magnitude(moved_by) + 1e-12 * magnitude(first))
    return dual(first, tangent(where(differs & joins, second, first)))
