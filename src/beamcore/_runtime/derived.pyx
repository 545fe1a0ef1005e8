"""Arithmetic that waits for the kernels, so that `L / 2` never becomes an array of its own."""

cimport cython
from libc.math cimport NAN, fabs, sqrt

cimport beamcore._kernels.codes as codes


@cython.final
@cython.trashcan(True)
cdef class Derived:
    """One operation on two held numbers."""

    def __init__(self, int op, a, b):
        self.op, self.a, self.b = op, a, b

    def __float__(self):
        raise TypeError("this number is not known until the kernels run")

    def __reduce__(self):
        return Derived, (self.op, self.a, self.b)


cdef double at_once(int op, double a, double b) noexcept:
    if op == codes.ADD:
        return a + b
    if op == codes.SUBTRACT:
        return a - b
    if op == codes.MULTIPLY:
        return a * b
    if op == codes.DIVIDE:
        return a / b
    if op == codes.SQUARE_ROOT:
        return sqrt(a)
    if a != a or b != b:
        return NAN
    if op == codes.BELOW:
        return a < b
    return min(a, b) if op == codes.LESSER else max(a, b)


cpdef object combine(int op, object a, object b):
    """One operation on held numbers. Floats give a float."""
    cdef Derived made
    if type(b) is float:
        if type(a) is float:
            return at_once(op, a, b)
        if op <= codes.DIVIDE and <double>b == (op >= codes.MULTIPLY):
            return a  # a + 0, a - 0, a * 1 or a / 1
    elif type(a) is float and (op == codes.ADD or op == codes.MULTIPLY):
        if <double>a == (op == codes.MULTIPLY):
            return b
    elif a is b and op == codes.SUBTRACT:
        return 0.0  # a bad sample is caught by its own check
    made = Derived.__new__(Derived)
    made.op, made.a, made.b = op, a, b
    return made


cpdef list running_totals(list lengths):
    """0, then each partial sum, without drift."""
    cdef list totals = [0.0], blocks = [0.0]
    cdef double total = 0.0, lost = 0.0, term, following
    cdef Py_ssize_t i, size
    if all([type(length) is float for length in lengths]):
        for term in lengths:  # Neumaier's summation
            following = total + term
            if fabs(total) >= fabs(term):
                lost += (total - following) + term
            else:
                lost += (term - following) + total
            total = following
            totals.append(total + lost)
        return totals
    # Fenwick's tree: each total is a few pairwise sums away from the lengths.
    for i in range(1, len(lengths) + 1):
        block = lengths[i - 1]
        size = 1
        while not i & size:
            block = combine(codes.ADD, blocks[i - size], block)
            size *= 2
        blocks.append(block)
        totals.append(combine(codes.ADD, totals[i - size], block))
    return totals
