# needs: runtime/frame
#
# Derivatives where positions coincide but move apart. One exists there only from a side, and the
# solver has merged the very things that it depends on. So the pack is run again, a hair along the
# derivative. Where that is invalid, or a result jumps, it is also run a hair the other way.

cdef enum:
    # The runs of a pack, after the first. The last lets the forward side win where both will do.
    FORWARD = 1
    BACKWARD = 2
    FORWARD_AGAIN = 3


cdef inline void note_parting(Frame* f, num gap, num length) noexcept nogil:
    """A solver calls this with the gap between each two neighbours that it may have merged."""
    cdef mask closed
    cdef num rate
    if DUAL:
        closed = le(magnitude(gap), COINCIDENT * length) & ~eq(tangent(gap), 0.0)
        if any_of(closed):
            rate = primal(magnitude(tangent(gap)) / length)
            f.parting = where(closed, greater(rate, f.parting), f.parting)


cdef void choose_step(Frame* f) noexcept nogil:
    """A step that parts the positions by 1e-8 of the length, and changes nothing else by more."""
    cdef num fastest = f.parting, size, rate
    cdef Py_ssize_t s
    for s in range(f.job.slots):
        f.unmoved[s] = f.slot[s]
        size, rate = primal(magnitude(f.slot[s])), magnitude(tangent(f.slot[s]))
        fastest = where(lt(1e-8 * rate, size * fastest), greater(rate / size, fastest), fastest)
    f.step = where(f.ok & lt(0.0, f.parting), 1e-8 / fastest, 0.0)


cdef bint repeat_perturbed(Frame* f) noexcept nogil:
    """Returns whether the pack is now to be run again."""
    cdef Py_ssize_t s
    if not f.repeats:
        if not any_of(f.ok & lt(0.0, f.parting)):
            f.parting = 0.0
            return False
        choose_step(f)
        f.jumped = False
    while f.repeats < FORWARD_AGAIN and (f.jumped or not f.repeats):
        f.repeats += 1
        f.perturbation = -f.step if f.repeats == BACKWARD else f.step
        for s in range(f.job.slots):
            f.slot[s] = perturbed(f, f.unmoved[s])
        run_tape(&f.tape, f.job, 1)
        find_bad_samples(f)
        if any_of(f.ok & lt(0.0, f.step)):
            return True
        f.jumped = True
    for s in range(f.job.slots):
        f.slot[s] = f.unmoved[s]
    f.repeats = 0
    f.parting = f.perturbation = 0.0
    return False


cdef inline num perturbed(const Frame* f, num value) noexcept nogil:
    return where(eq(f.perturbation, 0.0), value, value + f.perturbation * tangent(value))


cdef num one_sided_result(
    Frame* f, const Operand* output, Py_ssize_t item, num second
) noexcept nogil:
    """The first run's derivative is exact where it is right, so keep it unless this run's differs,
    and is on the same branch."""
    cdef num first, expected, found = f.perturbation * tangent(second)
    cdef mask agrees, joins, moving = lt(0.0, f.step)
    copy_in(&first, &f.at, output, item)
    expected = f.perturbation * tangent(first)
    agrees = le(magnitude(found - expected), 1e-6 * magnitude(found) + 1e-14 * magnitude(first))
    expected = where(finite(expected), magnitude(expected), INFINITY)
    joins = le(
        magnitude(second - first), 4.0 * (magnitude(found) + expected) + 1e-12 * magnitude(first)
    )
    f.jumped |= any_of(moving & finite(first) & ~joins)
    return dual(first, tangent(where(moving & joins & ~agrees, second, first)))
