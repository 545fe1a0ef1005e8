# needs: runtime/tape
#
# The arithmetic of a user's function. It follows NumPy, so that any number may be NaN or infinite.

from libc.math cimport cos, exp, log, pow, sin

cimport beamcore._kernels.routine as routine


cdef inline num operation(int op, num a, num b, num c) noexcept nogil:
    cdef num value
    if op == routine.ABSOLUTE:
        return magnitude(a)
    if op == routine.MINIMUM:
        return where(le(a, b) | ~eq(a, a), a, b)
    if op == routine.MAXIMUM:
        return where(le(b, a) | ~eq(a, a), a, b)
    if op == routine.AT_MOST:
        return where(le(a, b), 1.0, 0.0)
    if op == routine.EQUAL:
        return where(eq(a, b), 1.0, 0.0)
    if op == routine.SELECT:
        return where(eq(a, 0.0), c, b)
    value = arithmetic(op, a, b)
    if DUAL:  # what stands still has no derivative, even if it is infinite
        return where(eq(tangent(a), 0.0) & eq(tangent(b), 0.0), primal(value), value)
    return value


cdef inline void operate(
    num* into, int op, Column a, Column b, Column c, Py_ssize_t packs
) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(packs):
        into[k] = operation(op, pack_of(a, k), pack_of(b, k), pack_of(c, k))


cdef inline double elementary(int op, double a, double b) noexcept nogil:
    if op == routine.POWER:
        return pow(a, b)
    if op == routine.EXPONENTIAL:
        return exp(a)
    if op == routine.LOGARITHM:
        return log(a)
    return sin(a) if op == routine.SINE else cos(a)


cdef inline double elementary_slope(int op, double a, double b, double value) noexcept nogil:
    if op == routine.POWER:
        return b * pow(a, b - 1.0) if b else 0.0
    if op == routine.EXPONENTIAL:
        return value
    if op == routine.LOGARITHM:
        return 1.0 / a
    return cos(a) if op == routine.SINE else -sin(a)


cdef void operate_by_lane(num* into, int op, Column a, Column b, Py_ssize_t packs) noexcept nogil:
    """These take any argument, so the C library does them."""
    cdef num first, second
    cdef double x, y, value, rate = 0.0
    cdef Py_ssize_t k
    cdef int n
    for k in range(packs):
        first, second = pack_of(a, k), pack_of(b, k)
        for n in range(LANES):
            x, y = lane(first, n), lane(second, n)
            value = elementary(op, x, y)
            if DUAL:
                rate = lane_rate(first, n)
                if rate:
                    rate *= elementary_slope(op, x, y, value)
                if op == routine.POWER and lane_rate(second, n) and value:
                    rate += lane_rate(second, n) * value * log(x)
            set_lane(into + k, n, value, rate)


cdef void calculate(
    num* into, int op, Column a, Column b, Column c, Py_ssize_t packs
) noexcept nogil:
    """The common steps are named here, which gives each a loop of its own."""
    if op == codes.MULTIPLY:
        operate(into, codes.MULTIPLY, a, b, a, packs)
    elif op == codes.ADD:
        operate(into, codes.ADD, a, b, a, packs)
    elif op == codes.SUBTRACT:
        operate(into, codes.SUBTRACT, a, b, a, packs)
    elif op == codes.DIVIDE:
        operate(into, codes.DIVIDE, a, b, a, packs)
    elif op >= routine.POWER:
        operate_by_lane(into, op, a, b, packs)
    else:
        operate(into, op, a, b, c, packs)
