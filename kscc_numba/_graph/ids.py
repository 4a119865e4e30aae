"""From ids that are names, whatever their type, to positions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.numbering import number_ids
from .._runtime.checks import check_size
from .names import Names

_CHUNK = 1 << 18  # ids between chances for the hash table to grow


def number_integers(ends: NDArray[np.int64]) -> tuple[NDArray[Any], Names]:
    """Return the position of each id among the sorted ids, and those ids."""
    ids, table, count = ends.ravel(), np.empty((0, 2), np.int64), 0
    numbers = np.empty(len(ids), np.uint32)
    chunks = [slice(start, start + _CHUNK) for start in range(0, len(ids), _CHUNK)]
    for chunk in chunks:
        if 2 * (needed := count + len(ids[chunk])) > len(table):
            check_size(count, 0)
            known, table = _known_ids(table, count), np.full((min(3 * needed, 2**32), 2), -1)
            number_ids(known, table.ravel(), 0, np.empty(count, np.uint32))
        count = number_ids(ids[chunk], table.ravel(), count, numbers[chunk])
    names, positions = np.unique(_known_ids(table, count), return_inverse=True)
    positions = positions.astype(np.uint32)
    for chunk in chunks:
        numbers[chunk] = positions.take(numbers[chunk])
    return numbers.view(np.int32).reshape(-1, 2), Names(count, names)


def _known_ids(table: NDArray[np.int64], count: int) -> NDArray[np.int64]:
    """Return the ids in a hash table, by their numbers."""
    rows, ids = table[table[:, 1] >= 0], np.empty(count, np.int64)
    ids[rows[:, 1]] = rows[:, 0]
    return ids
