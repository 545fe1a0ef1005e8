import numpy as np

SCALAR_ADDRESS: int

def make_ufunc(number: int, inputs: int, name: str, doc: str) -> np.ufunc: ...
