"""From ids that are names, whatever their type, to positions."""

import contextlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.numbering import number_ids
from .._runtime.checks import check_size
from .columns import Column
from .names import Names, as_objects, object_array

_CHUNK = 1 << 18  # ids between chances for the hash table to grow
_HASH_FROM = 1 << 17  # ids; NumPy sorts fewer than this sooner than the kernel loads


def number_columns(sources: Column, targets: Column) -> tuple[NDArray[Any], NDArray[Any], Names]:
    """Return the positions of two columns' ids, and the names: sorted, if they have an order."""
    count = len(sources)
    are_texts = type(sources) is type(targets) and sources.is_text() and targets.is_text()
    if are_texts and (coded := sources.code(targets)):
        positions, texts = coded
        names = Names(len(texts), object_array(texts))
    else:
        ids = _joined(sources.values(), targets.values())
        positions, names = _number_objects(ids) if ids.dtype == object else _number_array(ids)
    return positions[:count], positions[count:], names


def _joined(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Return both in one array, of objects unless another type holds each id as it is."""
    kinds = {first.dtype.kind, second.dtype.kind}
    if len(kinds) == 1 and kinds <= set("iufmM"):
        return np.concatenate([first, second])
    if kinds == set("iu") and max(int(ids.max(initial=0)) for ids in (first, second)) < 2**63:
        return np.concatenate([first, second], dtype=np.int64, casting="unsafe")
    ids = np.concatenate([as_objects(first), as_objects(second)])
    if (types := set(map(type, ids))) == {float}:
        return ids.astype(np.float64)
    if types <= {int, np.int32, np.int64}:
        with contextlib.suppress(OverflowError):
            return ids.astype(np.int64)
    return ids


def _number_array(ids: NDArray[Any]) -> tuple[NDArray[Any], Names]:
    """Give positions to integers, floats or times."""
    is_huge = ids.dtype == np.uint64 and int(ids.max(initial=0)) >= 2**63
    if len(ids) < _HASH_FROM or ids.dtype.kind == "f":
        distinct, positions = np.unique(ids, return_inverse=True)
    else:
        shift = np.int64(-(2**63) * is_huge)  # keeps the order of what only 64 unsigned bits hold
        keys = ids.astype(np.int64, copy=False)
        positions, names = number_integers(keys ^ shift if is_huge else keys)
        positions, distinct = positions.ravel(), (names.array ^ shift).astype(ids.dtype)
    return positions, Names(
        len(distinct), as_objects(distinct) if ids.dtype.kind in "mM" else distinct
    )


def _number_objects(ids: NDArray[Any]) -> tuple[NDArray[Any], Names]:
    try:
        names = list(dict.fromkeys(ids))
    except TypeError as error:
        raise TypeError(f"ids must be hashable: {error}") from None
    with contextlib.suppress(TypeError):  # then they stay as they first appear
        names = sorted(names)
    position = {name: i for i, name in enumerate(names)}.__getitem__
    return np.fromiter(map(position, ids), np.int32, len(ids)), Names(
        len(names), object_array(names)
    )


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
