# The number type. Cython takes `num` for a double and `mask` for an integer, so that formulas read
# as scalar code; to the C++ compiler they are the vectors of lanes.h.

from libc.math cimport INFINITY, NAN

cdef extern from "simd/lanes.h" nogil:
    ctypedef double num
    ctypedef int mask
    enum:
        LANES
        DUAL
        AHEAD
    mask every(bint on)
    bint any_of(mask m)
    bint all_of(mask m)
    int first_of(mask m)
    mask lt(num a, num b)
    mask le(num a, num b)
    mask eq(num a, num b)
    mask before(num a, num b)  # lt, with ties settled by the derivative
    num where(mask m, num a, num b)
    ctypedef struct choice:
        pass
    choice choose_among(mask second, mask third, mask fourth)
    num chosen(const double* four, choice c)
    num lesser(num a, num b)
    num greater(num a, num b)
    num magnitude(num a)
    num square_root(num a)
    num rough_inverse(num a)
    num near_inverse(num a)
    num inverse_of(num a)
    num nearest(num a)
    num two_to_the(num whole)
    num exponent_of(num positive)  # the base-2 logarithm, rounded down
    num primal(num a)
    num tangent(num a)
    num dual(num value, num rate)
    double lane(num a, Py_ssize_t n)
    double lane_rate(num a, Py_ssize_t n)
    void set_lane(num* a, Py_ssize_t n, double value, double rate)
    num load_lanes(const char* p)
    num load_floats(const char* p)
    num gather_f8 "gather_lanes<double>"(const char* p, Py_ssize_t stride)
    num gather_f4 "gather_lanes<float>"(const char* p, Py_ssize_t stride)
    num gather_i8 "gather_lanes<int64_t>"(const char* p, Py_ssize_t stride)
    num gather_i4 "gather_lanes<int32_t>"(const char* p, Py_ssize_t stride)
    void store_lanes(char* p, num a)
    void prefetch_lanes(const char* p)
    void prefetch_line(const char* p, Py_ssize_t offset)

cdef enum:
    # Up to this many candidates, a chain of selects is cheaper than indexing lane by lane.
    SELECT_LIMIT = 12


cdef inline num moved(mask m, num a, num value) noexcept nogil:
    """`a` with its value replaced where `m` holds; its derivative is kept."""
    return dual(where(m, value, a), tangent(a))


cdef inline mask finite(num a) noexcept nogil:
    return lt(magnitude(a), INFINITY)


cdef inline num inverse_or_zero(num a) noexcept nogil:
    return where(eq(a, 0.0), 0.0, inverse_of(a))


cdef inline num spread_lane(const num* a, int n) noexcept nogil:
    return dual(lane(a[0], n), lane_rate(a[0], n))


cdef inline void select_row(
    num* into, const num* table, int fields, Py_ssize_t stride,
    num index, Py_ssize_t low, Py_ssize_t high,
) noexcept nogil:
    """`gather`, for few rows."""
    cdef Py_ssize_t row
    cdef int k
    cdef mask here
    for k in range(fields):
        into[k] = table[low * stride + k]
    for row in range(low + 1, high + 1):
        here = eq(index, <double>row)
        for k in range(fields):
            into[k] = where(here, table[row * stride + k], into[k])


cdef inline void gather(
    num* into, const num* table, int fields, Py_ssize_t stride,
    num index, Py_ssize_t low, Py_ssize_t high,
) noexcept nogil:
    """Copy the first `fields` of each lane's own row. Every index lies in low..high."""
    cdef int k
    cdef num picked[8]
    if LANES > 1 and high - low < SELECT_LIMIT:
        select_row(into, table, fields, stride, index, low, high)
    else:
        pick_rows(picked, table, fields, stride, index)
        for k in range(fields):
            into[k] = picked[k]


cdef void pick_rows(
    num* into, const num* table, int fields, Py_ssize_t stride, num index
) noexcept nogil:
    cdef const num* row
    cdef int k, n
    for n in range(LANES):
        row = table + <Py_ssize_t>lane(index, n) * stride
        for k in range(fields):
            set_lane(into + k, n, lane(row[k], n), lane_rate(row[k], n))


cdef inline void scatter_add(
    num* table, const num* values, int fields, Py_ssize_t stride,
    num index, Py_ssize_t low, Py_ssize_t high,
) noexcept nogil:
    """Add `values` to each lane's own row, if that lies in low..high."""
    cdef Py_ssize_t row
    cdef int k
    cdef mask here
    cdef num* target
    cdef num held[8]
    if LANES > 1 and high - low < SELECT_LIMIT:
        for row in range(low, high + 1):
            here = eq(index, <double>row)
            target = table + row * stride
            for k in range(fields):
                target[k] = target[k] + where(here, values[k], 0.0)
        return
    for k in range(fields):
        held[k] = values[k]
    add_to_rows(table, held, fields, stride, index, low, high)


cdef void add_to_rows(
    num* table, const num* values, int fields, Py_ssize_t stride,
    num index, Py_ssize_t low, Py_ssize_t high,
) noexcept nogil:
    cdef Py_ssize_t row
    cdef num* target
    cdef int k, n
    for n in range(LANES):
        row = <Py_ssize_t>lane(index, n)
        if low <= row <= high:
            target = table + row * stride
            for k in range(fields):
                set_lane(
                    target + k, n, lane(target[k], n) + lane(values[k], n),
                    lane_rate(target[k], n) + lane_rate(values[k], n),
                )
