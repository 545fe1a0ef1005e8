"""Compiled functions: a user's function, recorded once as one routine for the kernels.

`placeholders` and `numpy_rules` run the function, `recorder` notes what it does in a `recording`,
`linker` orders that into steps, and `compiled` calls them. `replay` finds the words for a fault.
"""
