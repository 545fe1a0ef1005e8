cimport numpy as cnp


cpdef cnp.ndarray borrowed(cnp.ndarray array, str name)
cpdef require_unchanged(object number)
