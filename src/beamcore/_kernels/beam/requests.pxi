# needs: beam/records
#
# What is asked of a loaded beam, field for field as in _model/requests.py.

cdef struct Query:
    Py_ssize_t kind
    Py_ssize_t quantity
    Py_ssize_t factor
    Py_ssize_t sense
    Py_ssize_t left
    Py_ssize_t absolute
    Py_ssize_t positions
    const Slot* position

cdef struct Analysis:
    LoadedBeam loaded
    Py_ssize_t queries
    const Query* query
