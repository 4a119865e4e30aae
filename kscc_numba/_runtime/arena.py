"""Many arrays from one allocation.

Fresh memory costs a page fault for every 4 KiB, which comes to a quarter of a typical call. One
large block gets huge pages from NumPy. So it serves the arrays that get filled. Those that mostly
stay empty come from `roomy`, where no huge page makes them resident.
"""

import mmap
import sys
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .._compiler.spans import ByteArray, IndexArray

_LINE = 64  # bytes; no two arrays share a cache line
_FRESH = 32 << 20  # a block this large comes straight from the system, so zeros cost nothing
_MAPPED = 1 << 16  # bytes; a smaller array is not worth a mapping of its own


class Zeros(Protocol):
    """`roomy`, or an arena's `zeros`."""

    def __call__(self, size: int, dtype: type[np.number] = ...) -> NDArray[Any]:
        """Return an array of zeros."""


def roomy(size: int, dtype: type[np.number] = np.uint32) -> NDArray[Any]:
    """Return an array of zeros that takes memory only where it is written."""
    n_bytes = size * np.dtype(dtype).itemsize
    # Windows charges a copy-on-write mapping in full, beside its backing, and has no huge pages.
    if n_bytes < _MAPPED or sys.platform == "win32":
        return np.zeros(size, dtype)
    try:
        return np.frombuffer(mmap.mmap(-1, n_bytes, access=mmap.ACCESS_COPY), dtype)
    except OSError as error:
        raise MemoryError(f"cannot reserve {n_bytes:,} bytes") from error


class Arena:
    """Hands out parts of one block, and separate arrays once that is used up."""

    def __init__(self, size: int, *, gets_filled: bool = True) -> None:
        self._is_zero = size >= _FRESH or not gets_filled
        if gets_filled:
            self._free = (np.zeros if self._is_zero else np.empty)(size, np.uint8)
        else:
            self._free = roomy(size, np.uint8)

    def bytes(self, size: int, *, zero: bool = False) -> ByteArray:
        """Return an array of bytes."""
        if size > len(self._free):
            return np.zeros(size, np.uint8)
        part, self._free = self._free[:size], self._free[(size // _LINE + 1) * _LINE :]
        if zero and not self._is_zero:
            part.fill(0)
        return part

    def zeros(self, size: int, dtype: type[np.number] = np.uint32) -> NDArray[Any]:
        """Return an array of zeros."""
        return self.bytes(size * np.dtype(dtype).itemsize, zero=True).view(dtype)

    def indices(self, size: int, *, zero: bool = False) -> IndexArray:
        """Return an index array."""
        return self.bytes(4 * size, zero=zero).view(np.uint32)
