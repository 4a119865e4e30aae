"""Numbering 64-bit ids with a hash table, at a cost that does not depend on the ids' size."""

import numpy as np

from .._compiler.jit import exported, kernel
from .._compiler.prefetch import prefetch
from .._compiler.spans import IndexArray, LongArray

_LEAD = 24  # ids whose rows of the hash table are being fetched
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


@exported
def number_ids(ids: LongArray, table: LongArray, count: int, numbers: IndexArray) -> int:
    """Look the ids up in an open hash table, numbering new ones from `count`; return the new count.

    The table holds pairs (id, number), or (anything, -1) if free. One must stay free.
    """
    n_rows = len(table) // 2
    for i in range(len(ids)):
        if i + _LEAD < len(ids):
            prefetch(table, 2 * _home(ids[i + _LEAD], n_rows))
        row = _home(ids[i], n_rows)
        while table[2 * row + 1] >= 0 and table[2 * row] != ids[i]:
            row = row + 1 if row + 1 < n_rows else 0
        if table[2 * row + 1] < 0:
            table[2 * row], table[2 * row + 1] = ids[i], count
            count += 1
        numbers[i] = table[2 * row + 1]
    return count


@kernel
def _home(key: int, n_rows: int) -> int:
    scrambled = np.uint64(key) * _SCRAMBLE >> np.uint64(32)
    return int(scrambled * np.uint64(n_rows) >> np.uint64(32))
