"""Named tuples that are made in C. One beam's call makes about twenty."""

from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_GET_SIZE, PyTuple_SET_ITEM

cdef extern from "Python.h":
    """
    #define bc_set_call(kind, call) (((PyTypeObject*)(kind))->tp_vectorcall = (call))
    #if PY_VERSION_HEX >= 0x030E0000  // a tuple keeps its hash, and would take 0 for it
    #define bc_forget_hash(made) (((PyTupleObject*)(made))->ob_hash = -1)
    #else
    #define bc_forget_hash(made) ((void)0)
    #endif
    """
    void forget_hash "bc_forget_hash"(object made)
    ctypedef object (*Vectorcall "vectorcallfunc")(object, PyObject* const*, size_t, PyObject*)
    void set_call "bc_set_call"(object kind, Vectorcall call)
    Py_ssize_t PyVectorcall_NARGS(size_t flags)
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t items)


cdef object make(object kind, PyObject* const* given, size_t flags, PyObject* names):
    cdef Py_ssize_t i, count = PyVectorcall_NARGS(flags), size, least
    cdef tuple defaults = kind._padding
    cdef object made, item
    size, least = PyTuple_GET_SIZE(defaults) - 1, defaults[-1]
    if names != NULL or not least <= count <= size:
        keywords = <tuple>names if names != NULL else ()
        return type.__call__(
            kind, *[<object>given[i] for i in range(count)],
            **{name: <object>given[count + i] for i, name in enumerate(keywords)},
        )
    made = PyType_GenericAlloc(<PyTypeObject*>kind, size)
    forget_hash(made)
    for i in range(size):
        item = <object>(given[i] if i < count else PyTuple_GET_ITEM(defaults, i))
        Py_INCREF(item)
        PyTuple_SET_ITEM(made, i, item)
    return made


def quick(kind):
    """A decorator for a named tuple. It speeds up calls that have no keywords."""
    defaults, fields = kind._field_defaults, kind._fields
    # Each field's default, and then how many have none.
    kind._padding = (*map(defaults.get, fields), len(fields) - len(defaults))
    set_call(kind, make)
    return kind
