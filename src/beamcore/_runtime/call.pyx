"""The arrays of one call, seen as samples along a few axes and stations along one more."""

cimport cython
cimport numpy as cnp

from beamcore._kernels.job cimport MAX_DIMS, Operand
from beamcore._runtime.spares cimport empty_result

from operator import attrgetter

from beamcore._runtime.machine import require_memory

cnp.import_array()

cdef extern from "numpy/arrayscalars.h":
    """
    #define bc_new_float64() PyArrayScalar_New(Double)
    #define bc_number_in(number) ((char*)&((PyFloatObject*)(number))->ob_fval)
    """
    object new_float64 "bc_new_float64"()
    char* number_in "bc_number_in"(object number)


@cython.final
cdef class Call:
    def __cinit__(self):
        self.arrays = []
        self.station_axis = -1

    cdef bint broadcast(self, array, int skip) noexcept:
        """Broadcast the batch with an array's axes, but for the first `skip`, if they fit."""
        cdef int d, axes, more
        cdef Py_ssize_t size
        cdef Py_ssize_t* known
        if type(array) is float or not cnp.PyArray_Check(array):
            return True
        axes = (<cnp.ndarray>array).ndim - skip
        more = axes - self.ndim
        for d in range(axes - 1 if more > 0 else -1, -1, -1):
            self.shape[d] = self.shape[d - more] if d >= more else 1
        self.ndim = max(self.ndim, axes)
        for d in range(axes):
            size, known = (<cnp.ndarray>array).shape[skip + d], self.shape + self.ndim - axes + d
            if known[0] == 1:
                known[0] = size
            elif size != 1 and size != known[0]:
                return False
        return True

    cdef bint is_empty(self) noexcept:
        cdef int d
        for d in range(self.ndim):
            if self.shape[d] == 0:
                return True
        return False

    cdef tuple full_shape(self):
        return tuple([self.shape[d] for d in range(self.ndim)])

    cdef int add_outputs(self, tuple outputs, bint dual) except -1:
        cdef cnp.npy_intp shape[MAX_DIMS + 1]
        cdef int d, kind = cnp.NPY_COMPLEX128 if dual else cnp.NPY_FLOAT64
        cdef bint own, first
        check_room(self, outputs, dual)
        for output in outputs:
            own = output.axis is not None
            if not (own or dual or self.ndim):
                self.arrays.append(new_float64())
                continue
            first = own and output.first
            for d in range(self.ndim):
                shape[first + d] = self.shape[d]
            if own:
                shape[0 if first else self.ndim] = output.size
            self.arrays.append(empty_result(self.ndim + own, shape, kind))
        return 0

    cdef void make_operands(self) except *:
        self.operands.resize(len(self.arrays))
        self.strides.resize(len(self.arrays) * (self.ndim + 1), 0)

    cdef void describe(self, Py_ssize_t index, int skip, int spare) noexcept:
        """Fill in an operand whose first `skip` and last `spare` axes are its own."""
        cdef object given = self.arrays[index]
        cdef Operand* operand = &self.operands[index]
        cdef cnp.ndarray array
        cdef int d, axes
        operand.strides = self.strides.data() + index * (self.ndim + 1)
        operand.items = 1
        if type(given) is float or not cnp.PyArray_Check(given):
            operand.data, operand.itemsize, operand.kind = number_in(given), 8, b"f"
            return
        array = <cnp.ndarray>given
        axes = array.ndim - skip - spare
        operand.data = <char*>cnp.PyArray_DATA(array)
        operand.itemsize = <int>cnp.PyArray_ITEMSIZE(array)
        operand.kind = array.descr.kind
        operand.swapped = cnp.PyArray_ISBYTESWAPPED(array)
        operand.items = 1
        for d in range(axes):
            if array.shape[skip + d] != 1:
                operand.strides[self.ndim - axes + d] = array.strides[skip + d]
        if skip or spare:
            d = 0 if skip else array.ndim - 1
            operand.step, operand.items = array.strides[d], array.shape[d]

    cdef Py_ssize_t find_stations(self, Py_ssize_t inputs) noexcept:
        """Where x has an axis that the beam lacks, each beam is solved once for all of it."""
        cdef Py_ssize_t i, count = 1
        cdef int d
        cdef bint shared
        for d in range(self.ndim):
            shared = self.shape[d] > 1 and self.shape[d] >= count
            for i in range(inputs):
                shared &= self.operands[i].strides[d] == 0
            if shared:
                self.station_axis, count = d, self.shape[d]
        for i in range(inputs, <Py_ssize_t>self.operands.size()):
            self.operands[i].items = count
            self.operands[i].step = self.operands[i].strides[self.station_axis] if count > 1 else 0
        return count

    cdef Py_ssize_t merge_axes(self) noexcept:
        """Join neighbouring axes that every operand runs through as one; return the samples."""
        cdef Py_ssize_t i, samples = 1, count = self.operands.size()
        cdef Py_ssize_t* strides
        cdef int d, last = -1
        cdef bint joins
        cdef Operand* operand
        for d in range(self.ndim):
            if d == self.station_axis or self.shape[d] == 1:
                continue
            joins = last >= 0
            for i in range(count if joins else 0):
                strides = self.operands[i].strides
                joins &= strides[last] == strides[d] * self.shape[d]
            if not joins:
                last += 1
                self.merged[last] = 1
            self.merged[last] *= self.shape[d]
            samples *= self.shape[d]
            for i in range(count):
                self.operands[i].strides[last] = self.operands[i].strides[d]
        if last < 0:
            last = 0
            self.merged[0] = 1
        for i in range(count):
            operand = &self.operands[i]
            operand.packed = (
                samples > 1 and operand.kind == b"f" and operand.itemsize == 8
                and not operand.swapped and operand.strides[last] == 8
            )
            if i and interleave(operand, operand - 1, last):
                operand.in_table = operand[-1].in_table = True
        self.job.ndim = last + 1
        self.job.shape = self.merged
        return samples

    cdef void point_job(self, Py_ssize_t inputs, bint has_x, bint lenient) noexcept:
        self.job.inputs = <int>inputs
        self.job.input = self.operands.data()
        self.job.x = self.operands.data() + inputs if has_x else NULL
        self.job.output = self.operands.data() + inputs + has_x
        self.job.lenient, self.job.cancelled = lenient, &self.cancelled

    cdef tuple results(self, Py_ssize_t first):
        """The outputs. One without axes is given as a NumPy scalar."""
        cdef list found = self.arrays[first:]
        cdef Py_ssize_t i
        for i in range(0 if self.ndim else len(found)):
            if cnp.PyArray_IsZeroDim(found[i]):
                found[i] = found[i][()]
        return tuple(found)


cdef inline bint interleave(const Operand* a, const Operand* b, int axis) noexcept:
    cdef Py_ssize_t gap = <size_t>a.data - <size_t>b.data
    return a.strides[axis] == b.strides[axis] > abs(gap)


cdef int check_room(Call call, tuple outputs, bint dual) except -1:
    cdef double size = 0
    cdef int d
    if not call.ndim:
        return 0
    for output in outputs:
        size += (16 if dual else 8) * <double>output.size
    for d in range(call.ndim):
        size *= call.shape[d]
    if size > 1e7:
        largest = max(outputs, key=attrgetter("size"))
        own, batch = (largest.size,) * (largest.axis is not None), call.full_shape()
        require_memory(
            size, f"a result of shape {own + batch if largest.first else batch + own}",
            "Work in parts, or let beamcore.sweep reduce it as it goes.",
        )
    return 0
