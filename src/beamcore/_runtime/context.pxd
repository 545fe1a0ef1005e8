cimport cython


@cython.final
cdef class Check:
    cdef readonly int op
    cdef readonly object a
    cdef readonly object b
    cdef readonly object c
    cdef readonly str rule
    cdef readonly tuple names


@cython.final
cdef class Context:
    cdef public dict checks
    cdef public bint lenient
    cdef public bint foreign
    cdef public bint dual
    cdef public object registry
    cdef public object bare
    cdef public object length_unit
    cdef public object load_unit
    cdef public tuple labels

    cpdef merge(self, Context other)
    cpdef take(self, value, name, str unit)
    cpdef require(self, int op, a, b, c, str rule, name_a, name_b=*, name_c=*)
    cpdef length(self, value, name)
    cpdef require_length(self, number, name)
    cdef note_units(self, registry, bare)
    cdef note_given(self, value, name, str unit)
    cdef bint is_recorded(self) except -1
    cdef bounded(self, value, name, str unit, low, high, str rule)


@cython.final
cdef class Symbol:
    cdef readonly object number
    cdef readonly Context context

    cpdef Symbol apply(self, int op, other, bint reflected=*)
