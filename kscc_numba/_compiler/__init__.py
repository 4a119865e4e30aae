"""A small compiler on Numba: kernels and routines, spans and structs, and the cache on disk."""
