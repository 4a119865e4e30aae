"""A small compiler on Numba: kernels and entries, spans and structs, and the cache on disk."""
