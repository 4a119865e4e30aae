"""From an edge list's ids to positions, at a cost that does not depend on the ids' size."""

import decimal
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.scan import number_ids
from .._names import Names, object_array

_CHUNK = 1 << 22  # ids between chances for Ctrl-C
# As Python writes an integer, as pandas does in a column with gaps, and as numpy.savetxt does.
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,18})(\.0)?|-?[0-9]\.[0-9]{18}e\+[01][0-9]")


def number_integers(ends: NDArray[np.int64]) -> tuple[NDArray[Any], Names]:
    """Return the position of each id among the sorted ids, and those ids."""
    ids = ends.ravel()
    ordered = np.sort(ids)
    names = np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])
    del ordered
    table = np.full((min(2 * len(names) + 1, 2**32), 2), -1, np.int64)
    positions = np.empty(len(ids), np.uint32)
    number_ids(names, table, positions)
    for start in range(0, len(ids), _CHUNK):
        number_ids(ids[start : start + _CHUNK], table, positions[start:])
    return positions.view(np.int32).reshape(-1, 2), Names(len(names), names)


def number_texts(ids: list[str]) -> tuple[NDArray[Any], Names]:
    """Do the same for distinct ids as written. They are integers only if all are; 007 is not."""
    if all(map(_INTEGER.fullmatch, ids)):
        values = [decimal.Decimal(text) for text in ids]
        if all(value == int(value) and -(2**63) <= value < 2**63 for value in values):
            names, positions = np.unique(
                np.fromiter(map(int, values), np.int64), return_inverse=True
            )
            return positions, Names(len(names), names)
    order = sorted(range(len(ids)), key=ids.__getitem__)
    return np.argsort(order), Names(len(ids), object_array([ids[i] for i in order]))
