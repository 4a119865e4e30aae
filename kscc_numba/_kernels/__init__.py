"""Compiled graph primitives, one to a file. They check nothing and allocate nothing."""
