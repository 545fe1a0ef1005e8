"""Broadcasts a program's arrays, makes its outputs, and has a kernel fill them."""

from cpython.contextvars cimport get_value

from beamcore._kernels.job cimport Fault
from beamcore._runtime.call cimport Call
from beamcore._runtime.context cimport Context
from beamcore._runtime.program cimport Program
from beamcore._runtime.schedule cimport perform

import numpy as np

from beamcore._runtime import faults
from beamcore._runtime.settings import METHODS


cdef int check_out(out, tuple shape, bint dual) except -1:
    wanted = np.dtype(complex if dual else float)
    if type(out) is not np.ndarray and not isinstance(out, np.memmap):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if out.dtype != wanted:
        raise TypeError(f"out must hold {wanted}, not {out.dtype}")
    if out.shape != shape or not out.flags.writeable:
        raise faults.bad_out(out, shape)
    return 0


def launch(task, request, Context context, tuple outputs, x=None, out=None):
    """Run one task over plain numbers; the results are in the order of `outputs`."""
    cdef Call call = Call.__new__(Call)
    cdef Program program = Program.__new__(Program)
    cdef Py_ssize_t i, inputs, first_output, samples, stations = 1
    cdef bint has_x = x is not None, own
    cdef Fault fault
    program.read(request, context)
    call.owner = program
    inputs = len(program.inputs)
    call.arrays += program.inputs
    if has_x:
        call.arrays.append(x if type(x) is float else np.asarray(x))
    first_output = len(call.arrays)
    for array in call.arrays:
        if not call.broadcast(array, 0):
            raise faults.mismatch(call.arrays, program.checks)
    if out is not None:
        check_out(out, call.full_shape(), program.dual)
    if out is not None and not any([np.may_share_memory(out, array) for array in call.arrays]):
        call.arrays.append(out)
    else:
        call.add_outputs(outputs, program.dual)

    call.make_operands()
    for i in range(first_output):
        call.describe(i, 0, 0)
    for i in range(inputs):
        call.operands[i].slot = program.input_slots[i]
    for i, output in enumerate(outputs, first_output):
        own = output.axis is not None
        call.describe(i, own and output.first, own and not output.first)
    if not call.is_empty():
        if has_x:
            stations = call.find_stations(inputs)
        elif task.by_item:
            stations = outputs[0].size
        samples = call.merge_axes()
        program.point_job(&call.job, task.code)
        call.point_job(inputs, has_x, context.lenient)
        call.job.methods = get_value(METHODS)
        perform(
            &call.job, call, task.family, program.dual, program.size(), samples, stations,
            program.cost(task), &fault,
        )
        if fault.sample >= 0:
            raise faults.error(
                fault.code, (fault.a, fault.b, fault.c), program.checks,
                faults.locate(call.full_shape(), call.station_axis, fault.sample, fault.station),
                program.inputs, x,
            )

    if out is None:
        return call.results(first_output)
    if call.arrays[first_output] is not out:
        out[...] = call.arrays[first_output]
    return (out,)
