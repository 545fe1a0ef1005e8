cimport cython
from libcpp.vector cimport vector

from beamcore._kernels.job cimport Step
from beamcore._kernels.routine cimport Routine, Stage


@cython.final
cdef class Executable:
    cdef Routine routine
    cdef vector[Step] steps
    cdef vector[double] constants
    cdef vector[Stage] stages
    cdef vector[vector[int]] sources
    cdef list subjobs
    cdef vector[Py_ssize_t] items  # of each parameter; -1 unless it is a vector
    cdef tuple outputs
    cdef bint dual
    cdef Py_ssize_t size
    cdef double cost

    cdef int add_stage(self, subjob, int column, vector[int] sources, bint dual) except -1
    cpdef tuple run(self, arguments, Py_ssize_t most=*, tuple directions=*)
