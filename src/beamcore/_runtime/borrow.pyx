"""Notices when a caller changes an array that was too large to copy.

What an object holds is a read-only view whose base is a `Loan`, with a few of the values as they
were. Every slice and reshaping of that view leads back to the loan, wherever it travels.
"""

cimport cython
cimport numpy as cnp
from cpython.ref cimport Py_INCREF, PyObject
from libc.string cimport memcmp, memcpy

from weakref import ref

from beamcore._runtime.containers import is_labelled
from beamcore._runtime.errors import BeamError

cnp.import_array()

cdef extern from *:
    """
    #define view_of(dtype, ndim, shape, strides, data) \
        PyArray_NewFromDescr(&PyArray_Type, (PyArray_Descr*)dtype, ndim, shape, strides, data, 0, 0)
    """
    object view_of(object dtype, int ndim, cnp.npy_intp* shape, cnp.npy_intp* strides, void* data)

cdef enum:
    PROBES = 48
    WIDEST = 16  # bytes, of a complex number
    MOST_NAMES = 3

# By the identity of a caller's array, the view that stands for it. One array given for two
# parameters thus stays one object, which tells that a support is at the end of its beam.
cdef dict VIEWS = {}


cdef inline object view_for(object key):
    known = VIEWS.get(key)
    return None if known is None else known()


@cython.final
cdef class Loan:
    cdef cnp.ndarray array
    cdef object key
    cdef list names
    cdef char* data
    cdef size_t itemsize
    cdef Py_ssize_t offsets[PROBES]
    cdef char values[PROBES][WIDEST]

    def __dealloc__(self):
        if VIEWS is not None:
            with cython.critical_section(VIEWS):
                if view_for(self.key) is None:  # else a later loan has taken the entry
                    VIEWS.pop(self.key, None)

    cdef void record(self) noexcept:
        """Both ends, and steps of the golden ratio, which fall in with no period of the data."""
        cdef cnp.ndarray array = self.array
        cdef Py_ssize_t index, offset, size = cnp.PyArray_SIZE(array)
        cdef double share = 0
        cdef int i, axis
        self.data, self.itemsize = <char*>cnp.PyArray_DATA(array), cnp.PyArray_ITEMSIZE(array)
        for i in range(PROBES):
            index = <Py_ssize_t>(share * size) if i < PROBES - 1 else size - 1
            share += 0.6180339887498949
            share -= share >= 1
            offset = 0
            for axis in range(array.ndim - 1, 0, -1):
                offset += index % array.shape[axis] * array.strides[axis]
                index //= array.shape[axis]
            self.offsets[i] = offset + index * array.strides[0]
        for i in range(PROBES):
            if self.itemsize == 8:  # a constant size is one instruction
                memcpy(self.values[i], self.data + self.offsets[i], 8)
            else:
                memcpy(self.values[i], self.data + self.offsets[i], self.itemsize)

    cdef bint has_changed(self) noexcept:
        cdef bint changed = False
        cdef int i
        for i in range(PROBES):
            if self.itemsize == 8:
                changed |= memcmp(self.values[i], self.data + self.offsets[i], 8) != 0
            else:
                changed |= memcmp(self.values[i], self.data + self.offsets[i], self.itemsize) != 0
        return changed


cdef inline Loan loan_behind(object number):
    cdef PyObject* base = <PyObject*>number
    while base != NULL and cnp.PyArray_Check(<object>base):
        base = cnp.PyArray_BASE(<cnp.ndarray>base)
    return <Loan>base if base != NULL and type(<object>base) is Loan else None


cdef bint same_layout(cnp.ndarray a, cnp.ndarray b) noexcept:
    """An array's shape and dtype can be assigned to."""
    cdef size_t size = a.ndim * sizeof(cnp.npy_intp)
    return (
        a.descr is b.descr and a.ndim == b.ndim
        and not memcmp(a.shape, b.shape, size) and not memcmp(a.strides, b.strides, size)
    )


cpdef cnp.ndarray borrowed(cnp.ndarray array, str name):
    """A read-only view of an array that is not empty, given for the parameter `name`."""
    with cython.critical_section(VIEWS):  # without the GIL, so that threads agree on the view
        return find_or_lend(array, name)


cdef cnp.ndarray find_or_lend(cnp.ndarray array, str name):
    cdef cnp.ndarray view = array
    cdef Loan loan = loan_behind(array)
    key = id(array)
    if loan is None:
        view = view_for(key)
        loan = loan_behind(view)
    if loan is not None and same_layout(view, array) and not loan.has_changed():
        if name and len(loan.names) < MOST_NAMES and name not in loan.names:
            loan.names.append(name)
        return view
    loan = Loan.__new__(Loan)
    loan.array, loan.key, loan.names = array, key, [name] if name else []
    loan.record()
    dtype = array.descr
    Py_INCREF(dtype)  # the view takes this reference
    view = view_of(dtype, array.ndim, array.shape, array.strides, loan.data)
    cnp.set_array_base(view, loan)
    VIEWS[key] = ref(view)
    return view


cpdef require_unchanged(object number):
    """Refuse a held number that is a borrowed array, labelled or not, and has been changed."""
    if not cnp.PyArray_Check(number) and type(number) is not float and is_labelled(number):
        number = number.data
    cdef Loan loan = loan_behind(number)
    if loan is not None and loan.has_changed():
        raise BeamError(
            f"the array given as {' and '.join(loan.names) or 'a parameter'} has been changed "
            "since: a large array is borrowed, not copied, so pass a copy of one that will change"
        )
