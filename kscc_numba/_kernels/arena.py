"""Many arrays from one allocation.

Fresh memory costs a page fault for every 4 KiB, which comes to a quarter of a typical call. One
large block gets huge pages from NumPy, or is kept by the allocator for the next call.
"""

import numpy as np

from .jit import ByteArray, IndexArray

_LINE = 64  # bytes; no two arrays share a cache line


class Arena:
    """Hands out parts of a block of the expected size, and separate arrays once that is used up."""

    def __init__(self, expected_bytes: int) -> None:
        self._free = np.empty(expected_bytes, np.uint8)

    def bytes(self, size: int, *, zero: bool = False) -> ByteArray:
        """Return an array of bytes."""
        if size > len(self._free):
            return np.zeros(size, np.uint8)
        part, self._free = self._free[:size], self._free[(size // _LINE + 1) * _LINE :]
        if zero:
            part.fill(0)
        return part

    def indices(self, size: int, *, zero: bool = False) -> IndexArray:
        """Return an index array."""
        return self.bytes(4 * size, zero=zero).view(np.uint32)

    def table(self, n_rows: int, n_columns: int) -> IndexArray:
        """Return an index array of two dimensions."""
        return self.indices(n_rows * n_columns).reshape(n_rows, n_columns)
