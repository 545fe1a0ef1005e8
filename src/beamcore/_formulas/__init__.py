"""The closed forms for one uniform span, as NumPy and Numba see them."""
