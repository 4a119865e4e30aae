"""What fans and flows mean by a barred vertex, and by no limit."""

from .._compiler.jit import LIMIT

GONE = LIMIT  # the rank of a vertex that searches must avoid
UNLIMITED = 2**60  # as a budget
