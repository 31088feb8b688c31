"""The same work as a skilled user would write it, for one kind of cam, in NumPy, SciPy and Numba."""
