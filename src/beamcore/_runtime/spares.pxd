cimport numpy as cnp


cdef object empty_result(int ndim, cnp.npy_intp* shape, int kind)
