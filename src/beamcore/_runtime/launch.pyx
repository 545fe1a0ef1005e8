"""Broadcasts a program's arrays, makes its outputs, and has a kernel fill them."""

cimport cython
cimport numpy as cnp
from cpython.contextvars cimport get_value
from libcpp.vector cimport vector

from beamcore._kernels.job cimport MAX_DIMS, Fault, Job, Operand
from beamcore._runtime.program cimport Program
from beamcore._runtime.schedule cimport Cost, perform
from beamcore._runtime.context cimport Context

from operator import attrgetter

import numpy as np

from beamcore._runtime import faults
from beamcore._runtime.machine import require_memory
from beamcore._runtime.settings import METHODS

cnp.import_array()


@cython.final
cdef class Call:
    """The arrays of one call, seen as samples along a few axes and stations along one more."""

    cdef Job job
    cdef Program program
    cdef list arrays  # inputs, x if there is one, then outputs
    cdef vector[Operand] operands
    cdef vector[Py_ssize_t] strides
    cdef int ndim
    cdef Py_ssize_t shape[MAX_DIMS]
    cdef Py_ssize_t merged[MAX_DIMS]
    cdef int station_axis

    cdef int broadcast(self) except -1:
        cdef cnp.ndarray array
        cdef int d, offset
        for array in self.arrays:
            self.ndim = max(self.ndim, array.ndim)
        for d in range(self.ndim):
            self.shape[d] = 1
        for array in self.arrays:
            offset = self.ndim - array.ndim
            for d in range(array.ndim):
                if self.shape[offset + d] == 1:
                    self.shape[offset + d] = array.shape[d]
                elif array.shape[d] != 1 and array.shape[d] != self.shape[offset + d]:
                    raise faults.mismatch(self.arrays, self.program.checks)
        return 0

    cdef tuple full_shape(self):
        return tuple([self.shape[d] for d in range(self.ndim)])

    cdef inline Py_ssize_t* strides_of(self, Py_ssize_t operand) noexcept:
        return self.strides.data() + operand * (self.ndim + 1)

    cdef void describe(self, Py_ssize_t index, int skip, int spare) noexcept:
        """Fill in an operand whose first `skip` and last `spare` axes are its own."""
        cdef cnp.ndarray array = <cnp.ndarray>self.arrays[index]
        cdef Operand* operand = &self.operands[index]
        cdef int d, axes = array.ndim - skip - spare
        operand.data = <char*>cnp.PyArray_DATA(array)
        operand.strides = self.strides_of(index)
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
        self.job.ndim = last + 1
        self.job.shape = self.merged
        return samples

    cdef cnp.ndarray new_output(self, output, bint dual):
        cdef cnp.npy_intp shape[MAX_DIMS + 1]
        cdef bint own = output.axis is not None, first = own and output.first
        cdef int d
        for d in range(self.ndim):
            shape[first + d] = self.shape[d]
        if own:
            shape[0 if first else self.ndim] = output.size
        return cnp.PyArray_EMPTY(
            self.ndim + own, shape, cnp.NPY_COMPLEX128 if dual else cnp.NPY_FLOAT64, 0
        )

    cdef int check_room(self, tuple outputs, bint dual) except -1:
        cdef double size = 0
        cdef int d
        for output in outputs:
            size += (16 if dual else 8) * <double>output.size
        for d in range(self.ndim):
            size *= self.shape[d]
        if size > 1e7:
            largest = max(outputs, key=attrgetter("size"))
            own, batch = (largest.size,) * (largest.axis is not None), self.full_shape()
            require_memory(
                size, f"a result of shape {own + batch if largest.first else batch + own}",
                "Work in parts, or let beamcore.sweep reduce it as it goes.",
            )
        return 0

    cdef void point_job(self, int task, Py_ssize_t inputs, bint has_x, bint lenient) noexcept:
        cdef Program program = self.program
        cdef Job* job = &self.job
        cdef Py_ssize_t i
        for i in range(inputs):
            self.operands[i].slot = program.input_slots[i]
        job.task = task
        job.request = program.words.data()
        job.slots = <int>program.varies.size()
        job.constants = program.constants.data()
        job.varies = program.varies.data()
        job.inputs = <int>inputs
        job.input = self.operands.data()
        job.steps = <int>program.steps.size()
        job.step = program.steps.data()
        job.x = self.operands.data() + inputs if has_x else NULL
        job.output = self.operands.data() + inputs + has_x
        job.lenient = lenient


cdef Cost cost_of(task, Program program) except *:
    cdef double tape = program.steps.size() + program.input_slots.size()
    cdef double request = <double>task.per_number * (program.numbers + 6)
    return Cost(request + 0.3 * tape + <double>task.per_sample, task.per_station)


cdef cnp.ndarray checked_out(out, tuple shape, bint dual):
    wanted = np.dtype(complex if dual else float)
    if type(out) is not np.ndarray and not isinstance(out, np.memmap):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if out.dtype != wanted:
        raise TypeError(f"out must hold {wanted}, not {out.dtype}")
    if out.shape != shape or not out.flags.writeable:
        raise faults.bad_out(out, shape)
    return out


def launch(task, request, Context context, tuple outputs, x=None, out=None):
    """Run one task over plain numbers; the results are in the order of `outputs`."""
    cdef Call call = Call.__new__(Call)
    cdef Program program = Program.__new__(Program)
    cdef Py_ssize_t i, inputs, first_output, samples, stations = 1
    cdef bint has_x = x is not None, own, empty = False
    cdef Fault fault
    program.read(request, context)
    call.program = program
    call.station_axis = -1
    inputs = len(program.inputs)
    call.arrays = list(program.inputs)
    if has_x:
        call.arrays.append(x if type(x) is np.ndarray else np.asarray(x))
    first_output = len(call.arrays)
    call.broadcast()
    if out is not None:
        checked_out(out, call.full_shape(), program.dual)
    if out is not None and not any([np.may_share_memory(out, array) for array in call.arrays]):
        call.arrays.append(out)
    else:
        call.check_room(outputs, program.dual)
        for output in outputs:
            call.arrays.append(call.new_output(output, program.dual))

    call.operands.resize(len(call.arrays))
    call.strides.resize(len(call.arrays) * (call.ndim + 1), 0)
    for i in range(first_output):
        call.describe(i, 0, 0)
    for i, output in enumerate(outputs, first_output):
        own = output.axis is not None
        call.describe(i, own and output.first, own and not output.first)
    for i in range(call.ndim):
        empty |= call.shape[i] == 0
    if not empty:
        if has_x:
            stations = call.find_stations(inputs)
        elif task.by_item:
            stations = outputs[0].size
        samples = call.merge_axes()
        call.point_job(task.code, inputs, has_x, context.lenient)
        call.job.methods = get_value(METHODS)
        perform(
            &call.job, call, task.family, program.dual,
            program.numbers + program.steps.size() // 4, samples, stations,
            cost_of(task, program), &fault,
        )
        if fault.sample >= 0:
            raise faults.error(
                fault.code, (fault.a, fault.b, fault.c), program.checks,
                faults.locate(call.full_shape(), call.station_axis, fault.sample, fault.station),
                program.inputs, x,
            )

    if out is not None:
        if call.arrays[first_output] is not out:
            out[...] = call.arrays[first_output]
        return (out,)
    return tuple([
        array if (<cnp.ndarray>array).ndim else array[()] for array in call.arrays[first_output:]
    ])
