cimport cython
from libcpp.vector cimport vector

from beamcore._kernels.job cimport Job, Step
from beamcore._runtime.context cimport Context
from beamcore._runtime.schedule cimport Cost


@cython.final
cdef class Program:
    cdef vector[Py_ssize_t] words
    cdef Py_ssize_t numbers  # among the words
    cdef vector[double] constants
    cdef vector[char] varies
    cdef vector[Step] steps
    cdef vector[int] input_slots
    cdef list inputs
    cdef list checks
    cdef dict slots
    cdef bint dual

    cdef int read(self, request, Context context) except -1
    cdef void point_job(self, Job* job, int task) noexcept
    cdef Py_ssize_t size(self) noexcept
    cdef Cost cost(self, task) except *
    cdef int encode(self, request) except -1
    cdef int append(self, item, list lists, vector[size_t]& links) except -1
    cdef int new_slot(self, double value, double rate, bint varies) except -1
    cdef int early_slot(self, double value, double rate) except -1
    cdef int slot_of(self, object number) except -1
