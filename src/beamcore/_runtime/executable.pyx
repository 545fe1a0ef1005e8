"""A compiled function in the memory that its kernel reads, and the way into it."""

cimport cython
cimport numpy as cnp
from cpython.contextvars cimport get_value
from cpython.float cimport PyFloat_AS_DOUBLE
from libcpp.vector cimport vector

from beamcore._kernels.job cimport Fault, Step
from beamcore._kernels.routine cimport Extent, Stage
from beamcore._runtime.call cimport Call
from beamcore._runtime.context cimport Context
from beamcore._runtime.program cimport Program
from beamcore._runtime.schedule cimport Cost, kernel_for, perform

import numpy as np

from beamcore._runtime.settings import LENIENT, METHODS

cnp.import_array()

cdef object ndarray = np.ndarray, float64 = np.float64


@cython.final
cdef class Subjob:
    """One task of a compiled function. `inputs` are the placeholders that its request holds."""

    cdef Program program
    cdef vector[int] slots
    cdef readonly object task
    cdef readonly tuple outputs
    cdef readonly list inputs
    cdef readonly bint has_x
    cdef bint lenient

    def __init__(self, task, request, Context context, tuple outputs, bint has_x):
        self.program = Program.__new__(Program)
        self.program.read(request, context)
        self.task, self.outputs, self.has_x = task, outputs, has_x
        self.inputs, self.lenient = self.program.inputs, context.lenient
        self.slots = self.program.input_slots
        self.slots.push_back(0)  # for x


@cython.final
cdef class Extents:
    cdef vector[Extent] each


@cython.final
cdef class Executable:
    """`stages` has each one's subjob, first column, registers, and whether it is dual."""

    def __init__(self, steps, constants, stages, int registers, items, tuple outputs, bint dual):
        cdef size_t i
        for op, target, a, b, c in steps:
            self.steps.push_back(Step(op, target, a, b, c))
        self.constants, self.items = constants, items
        self.outputs, self.dual, self.subjobs = outputs, dual, []
        self.routine.registers = self.size = registers
        self.routine.most_operands = 1
        self.cost = 0.3 * self.steps.size()
        for subjob, column, sources, is_dual in stages:
            self.add_stage(subjob, column, sources, is_dual)
        for i in range(self.stages.size()):
            self.stages[i].source = self.sources[i].data()
        self.routine.steps, self.routine.step = <int>self.steps.size(), self.steps.data()
        self.routine.stage, self.routine.constant = self.stages.data(), self.constants.data()

    cdef int add_stage(self, subjob, int column, vector[int] sources, bint dual) except -1:
        cdef Subjob job = subjob
        cdef Extents extents = Extents()
        cdef Cost cost = job.program.cost(job.task)
        cdef Stage stage
        cdef int lanes, operands = <int>sources.size() + len(job.outputs)
        for output in job.outputs:
            extents.each.push_back(
                Extent(column, output.size, output.axis is not None and not output.first)
            )
            column += output.size
        job.program.point_job(&stage.job, job.task.code)
        stage.job.lenient = job.lenient
        stage.narrow = kernel_for(job.task.family, False, dual, 0, &lanes)
        stage.wide = kernel_for(job.task.family, True, dual, job.program.size(), &lanes)
        stage.slot, stage.extent = job.slots.data(), extents.each.data()
        stage.outputs, stage.has_x, stage.dual = len(job.outputs), job.has_x, dual
        stage.stations = job.outputs[0].size if job.task.by_item else 1
        self.stages.push_back(stage)
        self.sources.push_back(sources)
        self.subjobs.append((job, extents))
        self.cost += cost.sample + stage.stations * cost.station
        self.routine.most_operands = max(self.routine.most_operands, operands)
        self.routine.most_inputs = max(self.routine.most_inputs, <int>sources.size())
        self.routine.most_columns = max(self.routine.most_columns, column)
        return 0

    cpdef tuple run(self, arguments, Py_ssize_t most=-1, tuple directions=None):
        """The outputs; or None if a sample is bad, if there are more than `most` samples, or if the
        arguments are not plain numbers and arrays that fit together.

        For derivatives, `directions` has an array that numbers them, along an axis of its own in
        front of the batch's; then each parameter's first direction, or -1.
        """
        cdef Call call = Call.__new__(Call)
        cdef Py_ssize_t i, samples = 1, inputs = self.items.size()
        cdef bint has_x = directions is not None, dual = self.dual and not has_x
        cdef Fault fault
        if len(arguments) != inputs:
            return None
        for i, given in enumerate(arguments):
            if type(given) is int and -2**53 < given < 2**53:
                given = float(given)
            if not is_readable(given, self.items[i], dual):
                return None
            if not call.broadcast(given, self.items[i] >= 0):
                return None
            call.arrays.append(given)
        for i in range(call.ndim):
            samples *= call.shape[i]
        if 0 <= most < samples:
            return None
        if has_x:
            call.arrays.append(directions[0].reshape((-1,) + (1,) * call.ndim))
            call.broadcast(call.arrays[inputs], 0)
        call.add_outputs(self.outputs, dual)
        if call.is_empty():
            return call.results(inputs + has_x)
        call.make_operands()
        for i in range(inputs + has_x):
            call.describe(i, i < inputs and self.items[i] >= 0, 0)
        for i in range(inputs if has_x else 0):
            call.operands[i].slot = directions[i + 1]
        for i, output in enumerate(self.outputs, inputs + has_x):
            call.describe(i, output.axis is not None, 0)
        samples = call.merge_axes()
        call.owner = self
        call.job.request = &self.routine
        call.point_job(inputs, has_x, get_value(LENIENT))
        call.job.methods = get_value(METHODS)
        perform(
            &call.job, call, "routines", self.dual, self.size // 16, samples, 1,
            Cost(self.cost, 0.0), &fault,
        )
        return None if fault.sample >= 0 else call.results(inputs + has_x)


cdef inline bint is_readable(given, Py_ssize_t items, bint dual) noexcept:
    cdef int kind
    if type(given) is float or type(given) is float64:
        return items < 0
    if type(given) is not ndarray:
        return False
    if items >= 0 and not ((<cnp.ndarray>given).ndim and (<cnp.ndarray>given).shape[0] == items):
        return False
    kind = cnp.PyArray_TYPE(<cnp.ndarray>given)
    if kind == cnp.NPY_CDOUBLE:
        return dual and not cnp.PyArray_ISBYTESWAPPED(<cnp.ndarray>given)
    return kind <= cnp.NPY_DOUBLE  # booleans, integers and the two common floats


cpdef bint may_hide_an_error(tuple results) except -1:
    """The kernels pass over a sample with a NaN in it, and so over a bad scalar beside it."""
    cdef double first
    for result in results:
        if not cnp.PyArray_Check(result):
            first = PyFloat_AS_DOUBLE(result) if isinstance(result, float) else result.real
        elif cnp.PyArray_SIZE(<cnp.ndarray>result):
            first = (<double*>cnp.PyArray_DATA(<cnp.ndarray>result))[0]
        else:
            return True
        if first != first:
            return True
    return False


cdef class Caller:
    """Takes the common call straight to the kernel. A subclass handles all others."""

    cdef public Executable _executable
    cdef public object _assemble  # the result from the outputs; None if it is their tuple
    cdef public bint _needs_names  # whether some parameter cannot be given by position

    def __call__(self, /, *arguments, **named):
        cdef tuple results = None if named or self._needs_names else self._executable.run(arguments)
        if results is None:
            return self._call_with_care(arguments, named)
        if may_hide_an_error(results):
            self._check_scalars(arguments)
        return results if self._assemble is None else self._assemble(results)
