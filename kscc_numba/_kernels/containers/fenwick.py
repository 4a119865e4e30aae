"""Fenwick trees: sums over ranges of an array that changes, in O(log n) each.

A tree starts as zeros. Its places count from 1.
"""

from ..._compiler.jit import kernel
from ..._compiler.spans import LongArray


@kernel
def increase(sums: LongArray, place: int, amount: int) -> None:
    """Add to the value at a place."""
    while amount and place < len(sums):
        sums[place] += amount
        place += place & -place


@kernel
def range_sum(sums: LongArray, begin: int, end: int) -> int:
    """Return the sum of the values from `begin` to `end` - 1."""
    total, low, high = 0, begin - 1, end - 1
    while high > low:
        total += sums[high]
        high &= high - 1
    while low > high:
        total -= sums[low]
        low &= low - 1
    return total
