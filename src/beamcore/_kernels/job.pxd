# What the runtime hands to a kernel: plain memory, no Python objects.

cdef enum:
    MAX_DIMS = 64

# The index of a number among a job's slots. Every field of a record is one machine word.
ctypedef Py_ssize_t Slot

cdef struct Operand:
    char* data
    Py_ssize_t* strides  # in bytes, along each axis of the batch
    Py_ssize_t step  # in bytes, along the stations or an output's own axis
    Py_ssize_t items  # the length of an output's own axis
    int slot
    int itemsize
    char kind  # NumPy's letter: f, c, i, u or b
    bint swapped
    bint packed  # native doubles, side by side along the last axis of the batch
    bint in_table  # another input lies between its items

cdef struct Step:
    int op
    int target  # the slot written, or the check's index
    int a
    int b
    int c

cdef struct Job:
    int task
    const void* request  # the task's own record
    int slots
    const double* constants  # value and derivative of each slot
    const char* varies  # whether each slot differs between samples
    int inputs
    const Operand* input
    int steps
    const Step* step
    const Operand* output
    const Operand* x
    int ndim
    const Py_ssize_t* shape
    bint lenient
    int methods  # one bit for each method that may be chosen; tests clear some
    int* cancelled  # set after Ctrl-C; a job within another shares it

cdef struct Chunk:
    Py_ssize_t start  # samples
    Py_ssize_t stop
    Py_ssize_t first  # stations or modes of each sample
    Py_ssize_t last

cdef struct Fault:
    Py_ssize_t sample  # -1: none
    Py_ssize_t station
    int code
    double a
    double b
    double c

# Returns -1 if memory ran out.
ctypedef int (*Kernel)(const Job* job, const Chunk* chunk, Fault* fault) noexcept nogil
