cimport cython
from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

from beamcore._kernels.job cimport Fault, Job, Kernel


cdef struct Cost:
    # Rough nanoseconds. They only set the size of chunks, and whether threads are worth waking.
    double sample
    double station


@cython.final
cdef class Schedule:
    cdef const Job* job
    cdef object owner
    cdef Kernel kernel
    cdef Py_ssize_t samples, stations, sample_step, station_step, columns, chunks, threads
    cdef atomic[Py_ssize_t] taken
    cdef atomic[Py_ssize_t] stop  # no chunk from here on is needed
    cdef vector[Fault] faults  # each thread fills at most one, so none needs a lock
    cdef atomic[Py_ssize_t] faulty
    cdef atomic[bint] out_of_memory


cdef Kernel kernel_for(str family, bint wide, bint dual, Py_ssize_t size, int* lanes) except NULL

cdef int perform(
    Job* job, object owner, str family, bint dual, Py_ssize_t size,
    Py_ssize_t samples, Py_ssize_t stations, Cost cost, Fault* fault,
) except -1
