# needs: simd/lanes
#
# Scratch space for one chunk of work.

from libc.stdint cimport uintptr_t
from libc.stdlib cimport free, malloc

cdef extern from *:
    """
    // Under AddressSanitizer each reservation is fenced off, as if it had its own malloc.
    #ifdef BC_SANITIZE
    #include <sanitizer/asan_interface.h>
    #define BC_FENCE 64
    #else
    #define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
    #define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
    #define BC_FENCE 0
    #endif
    """
    const size_t FENCE "BC_FENCE"
    void forbid "ASAN_POISON_MEMORY_REGION"(void* start, size_t size) nogil
    void allow "ASAN_UNPOISON_MEMORY_REGION"(void* start, size_t size) nogil

cdef struct Arena:
    void* blocks  # each begins with the address of the one before
    char* next
    char* end
    bint failed


cdef void* reserve(Arena* arena, size_t wanted) noexcept nogil:
    """Aligned scratch space. Look at `arena.failed` before using it."""
    cdef size_t size = (wanted + FENCE + 63) & ~<size_t>63, room
    cdef char* block
    if arena.next == NULL or size > <size_t>(arena.end - arena.next):
        room = max(size, <size_t>16384)
        block = <char*>malloc(room + 128)
        if block == NULL:
            arena.failed = True
            return NULL
        (<void**>block)[0] = arena.blocks
        arena.blocks = block
        arena.next = <char*>((<uintptr_t>block + 71) & ~<uintptr_t>63)
        arena.end = arena.next + room
        forbid(arena.next, room)
    allow(arena.next, wanted)
    arena.next += size
    return arena.next - size


cdef inline num* reserve_nums(Arena* arena, Py_ssize_t count) noexcept nogil:
    return <num*>reserve(arena, count * sizeof(num))


cdef void release(Arena* arena) noexcept nogil:
    cdef void* block
    while arena.blocks != NULL:
        block = arena.blocks
        arena.blocks = (<void**>block)[0]
        free(block)
