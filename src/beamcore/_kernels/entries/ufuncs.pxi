# needs: runtime/memory, statics/span_formulas
# builds: vector dual
#
# The inner loop of the ufuncs in beamcore.formulas. The dual build has the one for complex steps.

from cpython.pycapsule cimport PyCapsule_New

cdef extern from "<fenv.h>" nogil:
    int FE_DIVBYZERO, FE_INVALID, FE_OVERFLOW, FE_UNDERFLOW
    int fetestexcept(int flags)
    int feclearexcept(int flags)

cdef enum:
    PACKS = 16  # that are copied at a time, where an array is not packed
    MOST_ARGUMENTS = 5

cdef struct Arguments:
    Column x
    Column first
    Column second
    Column L
    Column EI


cdef inline void fill(
    char* out, Py_ssize_t packs, Arguments given, int span, int load, int quantity
) noexcept nogil:
    cdef num value
    cdef Py_ssize_t k
    for k in range(packs):
        value = span_formula(
            span, load, quantity, pack_and_prefetch(given.x, k), pack_and_prefetch(given.first, k),
            pack_and_prefetch(given.second, k), pack_and_prefetch(given.L, k),
            pack_and_prefetch(given.EI, k) if quantity >= codes.SLOPE else <num>1.0,
        )
        if DUAL:
            (<num*>out)[k] = value
        else:
            store_lanes(out + k * sizeof(num), value)


cdef inline void fill_load(
    char* out, Py_ssize_t packs, Arguments given, int span, int load, int quantity
) noexcept nogil:
    if load == POINT_FORMULA:
        fill(out, packs, given, span, POINT_FORMULA, quantity)
    elif load == COUPLE_FORMULA:
        fill(out, packs, given, span, COUPLE_FORMULA, quantity)
    else:
        fill(out, packs, given, span, LINEAR_FORMULA, quantity)


cdef void fill_formula(char* out, Py_ssize_t packs, Arguments given, int number) noexcept nogil:
    """Each load and quantity has a loop of its own."""
    cdef int span = number // 16, load = number // 4 % 4, quantity = number % 4
    if DUAL:
        fill(out, packs, given, span, load, quantity)
    elif quantity == codes.SHEAR:
        fill_load(out, packs, given, span, load, codes.SHEAR)
    elif quantity == codes.MOMENT:
        fill_load(out, packs, given, span, load, codes.MOMENT)
    elif quantity == codes.SLOPE:
        fill_load(out, packs, given, span, load, codes.SLOPE)
    else:
        fill_load(out, packs, given, span, load, codes.DEFLECTION)


cdef inline bint is_packed(Py_ssize_t stride, int count) noexcept nogil:
    return not DUAL and stride == 8 and count % LANES == 0


cdef Column argument(
    num* spare, const Operand* item, const char* p, Py_ssize_t stride, int count
) noexcept nogil:
    if is_packed(stride, count):
        return Column(p, sizeof(num))
    if stride == 0:
        count = min(count, LANES)
    read_run(spare, 0, count, item, p, stride)
    pad(spare, count)
    return Column(<const char*>spare, sizeof(num) if stride else 0)


cdef void inner_loop(
    char** array, const Py_ssize_t* size, const Py_ssize_t* stride, void* data
) noexcept nogil:
    """`data` is the formula's number. NaN is an answer here, so NumPy is not to warn of it."""
    cdef int number = <int><Py_ssize_t>data, i, count
    cdef int last = 2 + (number // 4 % 4 != UNIFORM_FORMULA)  # the index of L
    cdef int inputs = last + 1 + (number % 4 >= codes.SLOPE)
    cdef int flags = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW
    cdef num spare[MOST_ARGUMENTS + 1][PACKS]
    cdef Column column[MOST_ARGUMENTS]
    cdef Py_ssize_t done = 0
    cdef Operand item
    cdef char* out
    item.kind, item.itemsize, item.swapped = ord("c") if DUAL else ord("f"), 16 if DUAL else 8, 0
    item.in_table = <uintptr_t>max(array[0], array[1]) - <uintptr_t>min(array[0], array[1]) < 256
    while done < size[0]:
        count = <int>min(size[0] - done, PACKS * LANES)
        if count > LANES:
            count -= count % LANES
        for i in range(inputs):
            column[i] = argument(spare[i], &item, array[i] + done * stride[i], stride[i], count)
        out = array[inputs] + done * stride[inputs]
        fill_formula(
            out if is_packed(stride[inputs], count) else <char*>spare[inputs],
            (count - 1) // LANES + 1,
            Arguments(column[0], column[1], column[last - 1], column[last], column[inputs - 1]),
            number,
        )
        if not is_packed(stride[inputs], count):
            write_run(spare[inputs], 0, count, &item, out, stride[inputs])
        done += count
    if fetestexcept(flags):
        feclearexcept(flags)


loop = PyCapsule_New(<void*>inner_loop, "beamcore.loop", NULL)
