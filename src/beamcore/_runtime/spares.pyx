"""Keeps the memory of large results that were dropped, for the next results of the same size.

The system clears every fresh page, which takes as long as a short formula does, and a loop would
pay that on each pass. Linux may take a spare's pages back whenever it needs them. Other systems
keep no spares.

A result is an ordinary array that owns its memory: this only wraps NumPy's allocator (NEP 49).
"""

cimport numpy as cnp
from cpython.pycapsule cimport PyCapsule_GetPointer, PyCapsule_New
from cpython.ref cimport PyObject
from libc.string cimport strcpy
from libcpp.mutex cimport mutex

cnp.import_array()

cdef extern from *:
    """
    #ifdef __linux__
    #include <sys/mman.h>
    #endif
    // Only whole huge pages, since part of one would have to be split off.
    static bool bc_offer_back(void* data, size_t size) {
    #if defined(__linux__) && defined(MADV_FREE)
        const uintptr_t huge = 1 << 21, start = ((uintptr_t)data + huge - 1) & ~(huge - 1);
        const uintptr_t end = ((uintptr_t)data + size) & ~(huge - 1);
        return madvise((void*)start, end - start, MADV_FREE) == 0;
    #else
        return false;
    #endif
    }
    """
    bint offer_back "bc_offer_back"(void* data, size_t size)

cdef extern from "numpy/arrayobject.h":
    ctypedef struct PyDataMemAllocator:
        void* ctx
        void* (*malloc)(void* ctx, size_t size) noexcept
        void (*free)(void* ctx, void* data, size_t size) noexcept

    ctypedef struct PyDataMem_Handler:
        char name[127]
        PyDataMemAllocator allocator

    PyObject* PyDataMem_DefaultHandler
    object PyDataMem_GetHandler()
    object PyDataMem_SetHandler(object handler)

cdef enum:
    SMALLEST = 4 << 20  # bytes
    MOST_BYTES = 256 << 20
    MOST_SPARES = 16

cdef struct Spare:
    void* data
    size_t size

cdef Spare spares[MOST_SPARES]
cdef int count = 0
cdef size_t total = 0
cdef mutex guard


cdef void* allocate(void* ctx, size_t size) noexcept:
    """If no spare fits, all are freed first, so that they never add to the results' own peak."""
    global count, total
    cdef void* data = NULL
    cdef int i
    guard.lock()
    for i in range(count - 1, -1, -1):
        if spares[i].size == size:
            data, count, total = spares[i].data, count - 1, total - size
            spares[i] = spares[count]
            break
    else:
        for i in range(count):
            plain.free(ctx, spares[i].data, spares[i].size)
        count = total = 0
    guard.unlock()
    return plain.malloc(ctx, size) if data == NULL else data


cdef void release(void* ctx, void* data, size_t size) noexcept:
    global count, total
    cdef bint kept
    guard.lock()
    kept = count < MOST_SPARES and SMALLEST <= size <= MOST_BYTES - total and offer_back(data, size)
    if kept:
        spares[count] = Spare(data, size)
        count, total = count + 1, total + size
    guard.unlock()
    if not kept:
        plain.free(ctx, data, size)


cdef object DEFAULT = <object>PyDataMem_DefaultHandler
cdef PyDataMem_Handler handler
handler = (<PyDataMem_Handler*>PyCapsule_GetPointer(DEFAULT, "mem_handler"))[0]
cdef PyDataMemAllocator plain = handler.allocator
strcpy(handler.name, "beamcore")
handler.allocator.malloc, handler.allocator.free = allocate, release
cdef object HANDLER = PyCapsule_New(&handler, "mem_handler", NULL)


cdef object empty_result(int ndim, cnp.npy_intp* shape, int kind):
    """A new array of real or complex doubles. An allocator that the user has set is respected."""
    cdef double size = 16 if kind == cnp.NPY_COMPLEX128 else 8
    cdef int d
    for d in range(ndim):
        size *= shape[d]
    if size < SMALLEST or PyDataMem_GetHandler() is not DEFAULT:
        return cnp.PyArray_EMPTY(ndim, shape, kind, 0)
    outer = PyDataMem_SetHandler(HANDLER)
    try:
        return cnp.PyArray_EMPTY(ndim, shape, kind, 0)
    finally:
        PyDataMem_SetHandler(outer)
