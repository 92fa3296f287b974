"""Times stochres beside Brian2, Numba and JAX. They come with the extra `peers`."""
