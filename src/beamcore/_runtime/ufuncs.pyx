"""Makes NumPy ufuncs of the closed forms, and gives Numba the same forms on scalars."""

cimport numpy as cnp
from cpython.pycapsule cimport PyCapsule_GetPointer

from beamcore._kernels.scalar_forms cimport span_formula

from beamcore._runtime.kernels import kernel_module

cnp.import_array()
cnp.import_ufunc()

cdef enum:
    FORMULAS = 64
    MOST_OPERANDS = 6

# A ufunc keeps pointers to these, and to its name and docstring.
cdef cnp.PyUFuncGenericFunction loops[2]
cdef void* numbers[FORMULAS][2]
cdef char types[FORMULAS][2 * MOST_OPERANDS]
cdef list texts = []


cdef cnp.PyUFuncGenericFunction loop_of(bint dual) except NULL:
    module = kernel_module("ufuncs", True, dual)
    return <cnp.PyUFuncGenericFunction>PyCapsule_GetPointer(module.loop, "beamcore.loop")


loops[0], loops[1] = loop_of(False), loop_of(True)


def make_ufunc(int number, int inputs, str name, str doc):
    """The formula of that number, for floats and for complex steps."""
    cdef bytes name_bytes = name.encode(), doc_bytes = doc.encode()
    cdef int i
    texts.append((name_bytes, doc_bytes))
    numbers[number][0] = numbers[number][1] = <void*><Py_ssize_t>number
    for i in range(inputs + 1):
        types[number][i], types[number][inputs + 1 + i] = cnp.NPY_DOUBLE, cnp.NPY_CDOUBLE
    return cnp.PyUFunc_FromFuncAndData(
        loops, numbers[number], types[number], 2, inputs, 1, cnp.PyUFunc_None,
        name_bytes, doc_bytes, 0,
    )


cdef double on_scalars(
    int number, double x, double first, double second, double L, double EI
) noexcept nogil:
    return span_formula(number // 16, number // 4 % 4, number % 4, x, first, second, L, EI)


SCALAR_ADDRESS = <size_t>on_scalars
