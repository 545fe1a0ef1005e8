cimport cython


@cython.final
@cython.trashcan(True)
cdef class Derived:
    cdef readonly int op
    cdef readonly object a
    cdef readonly object b


cpdef object combine(int op, object a, object b)
cpdef list running_totals(list lengths)
