cimport cython
from libcpp.atomic cimport atomic
from libcpp.mutex cimport mutex
from libcpp.vector cimport vector

from beamcore._kernels.job cimport Fault, Job, Kernel

cdef extern from "<condition_variable>" namespace "std" nogil:
    cppclass milliseconds "std::chrono::milliseconds":
        milliseconds(int count)

    cppclass condition_variable_any:
        void notify_all()
        void wait_for(mutex& locked, milliseconds longest)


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
    cdef atomic[Py_ssize_t] working  # threads
    cdef mutex guard
    cdef condition_variable_any left  # by a thread

    cdef int take_chunks(self, bint listens) except -1 nogil
    cdef bint is_done(self) noexcept nogil


cdef Kernel kernel_for(str family, bint wide, bint dual, Py_ssize_t size, int* lanes) except NULL

cdef int perform(
    Job* job, object owner, str family, bint dual, Py_ssize_t size,
    Py_ssize_t samples, Py_ssize_t stations, Cost cost, Fault* fault,
) except -1
