"""From an edge list's ids to positions, at a cost that does not depend on the ids' size."""

import decimal
import re
import unicodedata
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.names import Names, object_array
from ..._runtime.checks import check_size
from .scan import number_ids

_CHUNK = 1 << 18  # ids between chances for the hash table to grow
# Integers as programs write them: 7, 7.0, 7.000000, 1e+05. Not 7.000, which may be 7000.
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,18})(\.(?!000$)0+)?|-?[0-9](\.[0-9]{1,30})?e\+[01][0-9]")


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


def number_texts(ids: list[str]) -> tuple[NDArray[Any], Names]:
    """Do the same for distinct ids as written. They are integers only if all are; 007 is not."""
    if all(map(_INTEGER.fullmatch, ids)):
        values = [decimal.Decimal(text) for text in ids]
        if all(value == int(value) and -(2**63) <= value < 2**63 for value in values):
            names, positions = np.unique(
                np.fromiter(map(int, values), np.int64), return_inverse=True
            )
            return positions, Names(len(names), names)
    # An accent may be one character with its letter, or follow it. The first spelling stays.
    spellings: dict[str, str] = {}
    ids = [spellings.setdefault(unicodedata.normalize("NFC", text), text) for text in ids]
    place = {text: position for position, text in enumerate(sorted(spellings.values()))}
    return np.array([place[text] for text in ids]), Names(len(place), object_array(place))


def label_names(labels: list[str]) -> Names | None:
    """Return the labels, in their order, as names like those of ids; None if two are the same."""
    positions, names = number_texts(labels)
    return Names(names.n, names.array[positions]) if names.n == len(labels) else None
