# cython: cdivision=True
# The kernels' closed forms on plain doubles, for beamcore.formulas.

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, NAN

ctypedef double num

include "statics/closed_forms.pxi"


cdef inline bint is_on(double x, double L) noexcept nogil:
    return -8 * DBL_EPSILON * L <= x and x - L <= 8 * DBL_EPSILON * L


cdef inline double finished(
    int left, int right, int quantity, Actions loads, double fixed, double x, double L, double EI
) noexcept nogil:
    """Release the ends of a fixed span in which the quantity is `fixed`."""
    cdef double freed = released_span(quantity, left, right, loads, x / L, (L - x) / L)
    cdef bint valid = 0 < L < INFINITY and 0 < EI < INFINITY and is_on(x, L)
    return (fixed + freed) * span_scale(quantity, L, 1 / EI) if valid else NAN


cdef inline double concentrated(
    int left, int right, int quantity, Actions load, double x, double a, double L, double EI
) noexcept nogil:
    cdef double tol = 8 * DBL_EPSILON * L, fixed
    if a <= x + tol and L - a > tol:
        fixed = from_wall(quantity, load.right_force, load.right_moment, (L - x) / L)
        fixed = from_right(quantity, fixed)
    else:
        fixed = from_wall(quantity, load.left_force, load.left_moment, x / L)
    return finished(left, right, quantity, load, fixed, x, L, EI) if is_on(a, L) else NAN


cdef inline double point(
    int left, int right, int quantity, double x, double P, double a, double L, double EI
) noexcept nogil:
    return concentrated(left, right, quantity, point_actions(P, a / L, (L - a) / L), x, a, L, EI)


cdef inline double couple(
    int left, int right, int quantity, double x, double M, double a, double L, double EI
) noexcept nogil:
    cdef Actions load = couple_actions(M / L, a / L, (L - a) / L)
    return concentrated(left, right, quantity, load, x, a, L, EI)


cdef inline double linear(
    int left, int right, int quantity, double x, double w0, double w1, double L, double EI
) noexcept nogil:
    cdef double fixed = fixed_span_full(quantity, w0 * L, w1 * L, x / L, (L - x) / L)
    return finished(left, right, quantity, full_actions(w0 * L, w1 * L), fixed, x, L, EI)
