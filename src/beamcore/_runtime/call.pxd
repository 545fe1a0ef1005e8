cimport cython
from libcpp.vector cimport vector

from beamcore._kernels.job cimport MAX_DIMS, Job, Operand


@cython.final
cdef class Call:
    cdef Job job
    cdef int cancelled
    cdef object owner  # of the memory to which the job points
    cdef list arrays  # inputs, x if there is one, then outputs; any may be a single float
    cdef vector[Operand] operands
    cdef vector[Py_ssize_t] strides
    cdef int ndim
    cdef Py_ssize_t shape[MAX_DIMS]
    cdef Py_ssize_t merged[MAX_DIMS]
    cdef int station_axis

    cdef bint broadcast(self, array, int skip) noexcept
    cdef bint is_empty(self) noexcept
    cdef tuple full_shape(self)
    cdef int add_outputs(self, tuple outputs, bint dual) except -1
    cdef void make_operands(self) except *
    cdef void describe(self, Py_ssize_t index, int skip, int spare) noexcept
    cdef Py_ssize_t find_stations(self, Py_ssize_t inputs) noexcept
    cdef Py_ssize_t merge_axes(self) noexcept
    cdef void point_job(self, Py_ssize_t inputs, bint has_x, bint lenient) noexcept
    cdef tuple results(self, Py_ssize_t first)
