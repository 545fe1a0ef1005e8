# needs: vibration/frequency_search, vibration/single_bar
#
# The roots of a beam's frequency equation. One bar takes Ostrowski's square-root steps in z = s^4.
# All the roots in z are real, so such a step never passes one, and it cubes the error: two trials
# often do. Close roots, and those of every other beam, are left to `search_root`.

cdef struct Approach:
    num number
    num guess
    num s
    Expansion determinant  # at s
    num count  # of the roots below s
    num low
    num high
    num last  # step in z, over four
    mask active
    mask found  # s is the root, and no other lies beside it

cdef enum:
    ROOTS_AT_ONCE = 4
    QUICK_TRIALS = 24


cdef inline void step_to_root(Approach* a, int trial) noexcept nogil:
    cdef Expansion f = a.determinant
    cdef num size = two_to_the(-exponent_of(magnitude(f.value) + magnitude(f.rate)))
    cdef num value = primal(f.value) * size, rate = primal(f.rate) * size
    cdef num bend = primal(f.bend) * size, s = a.s, z = (s * s) * (s * s)
    cdef num step = magnitude(value) / square_root(rate * rate - 2.0 * value * bend)
    cdef num missing = a.number - 0.5 - a.count, square = step * step, following
    cdef mask below = lt(0.0, missing), near = lt(magnitude(missing), 1.0), settled
    cdef num u = where(below, step, -step)
    # The last step missed by this one, so this one misses by step^4 / last^3.
    settled = lt(square * square * (z * z * z), 1e-14 * a.last * a.last * a.last) | le(step, 1e-12)
    settled = settled & le(step, 1e-4) & a.active & near & lt(0.0, parity_of(a.number) * rate)
    a.found = a.found | (settled & le(magnitude(bend), 1e3 * greater(s, 1.0) * magnitude(rate)))
    a.s = where(settled, s + s * u * (1.0 + u * (-1.5 + 3.5 * u)), s)  # s (1 + 4 u)^(1/4)
    a.active = a.active & ~settled
    if not any_of(a.active):
        return
    following = s * square_root(square_root(greater(1.0 + 4.0 * u, 1e-20)))
    near = near & finite(step)
    a.last = where(near, step * z, 0.0)
    if any_of(a.active & ~near):
        a.low = where(below & ~near, s, a.low)
        a.high = where(below | near, a.high, s)
        following = where(near, following, fallback(s, a.low, a.high, M_PI, missing, trial))
    a.s = where(a.active, following, a.s)


cdef void approach_roots(const Oscillator* body, Approach* approach, int count) noexcept nogil:
    """The roots take their steps in turns, so that the processor can work on one while another
    waits for its divisions."""
    cdef Approach* busy[ROOTS_AT_ONCE]
    cdef int trial, i, left
    for trial in range(QUICK_TRIALS):
        left = 0
        for i in range(count):
            if any_of(approach[i].active):
                busy[left] = approach + i
                left += 1
        if left == 0:
            break
        for i in range(left):
            busy[i].determinant = try_single(body, busy[i].s, &busy[i].count)
        for i in range(left):
            step_to_root(busy[i], trial)


cdef num with_rate(const Oscillator* body, num s) noexcept nogil:
    """A root moves so as to keep the determinant zero. The huge seed drowns all other rates."""
    cdef num rate = tangent(try_any(body, s).value) / tangent(try_any(body, dual(s, 1e40)).value)
    return dual(s, -1e40 * rate)


cdef void refuse_underflow(Frame* f, const Oscillator* body, num s) noexcept nogil:
    """On springs soft enough the determinant underflows, and that passes for a root."""
    cdef mask lost = lt(magnitude(try_any(body, 1.1 * s).value), 1e-305)
    refuse(f, lost & lt(s, 1e-20), codes.OUT_OF_RANGE, 0.0, 0.0, 0.0)


cdef void find_modes(
    Frame* f, const Oscillator* body, Py_ssize_t first, int count, num* root
) noexcept nogil:
    """The values of s for up to ROOTS_AT_ONCE elastic modes, counted from 0."""
    cdef Approach approach[ROOTS_AT_ONCE]
    cdef Approach* a
    cdef int i
    for i in range(count):
        a = approach + i
        a.number = body.rigid_modes + <double>(first + i + 1)
        a.s = a.guess = first_guess(body, a.number)
        a.low, a.high, a.last = 0.0, INFINITY, 0.0
        a.active, a.found = f.ok, every(False)
    if body.single:
        approach_roots(body, approach, count)
    for i in range(count):
        a = approach + i
        root[i] = a.s
        if any_of(f.ok & ~a.found):
            root[i] = where(a.found, a.s, search_root(f, body, a.number, a.guess, f.ok & ~a.found))
        if any_of(lt(root[i], 1e-20)):
            refuse_underflow(f, body, root[i])
        if DUAL:
            root[i] = with_rate(body, primal(root[i]))
