"""Compressed sparse rows: the one layout of graphs and of lists of vertex sets."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compiler.jit import exported, kernel
from .._compiler.prefetch import prefetch
from .._compiler.spans import ByteArray, IndexArray
from .containers.sorting import lower_bound

_LEAD = 8  # rows; about the number that are scanned while one is fetched
LINE = 16  # entries in a cache line
_CACHED = 1 << 19  # entries; for a smaller array, prefetching costs more than it saves


class Csr(NamedTuple):
    """Row v is `indices[indptr[v] : indptr[v + 1]]`. Either array may be longer than needed."""

    indptr: IndexArray
    indices: IndexArray


def new_csr(n_rows: int, n_entries: int) -> Csr:
    """Allocate rows that have yet to be written."""
    return Csr(np.empty(n_rows + 1, np.uint32), np.empty(n_entries, np.uint32))


def all_alive(n: int) -> ByteArray:
    """Return a flag of 1 for each vertex. On a small graph `np.ones` takes three times as long."""
    alive = np.empty(n, np.uint8)
    alive.fill(1)
    return alive


@kernel
def row_length(graph: Csr, vertex: int) -> int:
    """Return the number of entries in a row."""
    return graph.indptr[vertex + 1] - graph.indptr[vertex]


@kernel
def has_entry(graph: Csr, vertex: int, value: int) -> bool:
    """Tell whether a sorted row holds `value`."""
    end = graph.indptr[vertex + 1]
    place = lower_bound(graph.indices, graph.indptr[vertex], end, value)
    return bool(place < end and graph.indices[place] == value)


@kernel
def look_ahead(graph: Csr, queue: IndexArray, place: int, size: int) -> None:
    """Prefetch the rows of the vertices that stand a little after `place` in `queue[:size]`."""
    if place + 2 * _LEAD < size:
        prefetch(graph.indptr, queue[place + 2 * _LEAD])
    if place + _LEAD < size:
        begin = graph.indptr[queue[place + _LEAD]]
        prefetch(graph.indices, begin)
        prefetch(graph.indices, begin + LINE)


@kernel
def prefetch_each(values: IndexArray, row: IndexArray) -> None:
    """Prefetch `values[v]` for each v in a row, if there are too many values for the cache."""
    if len(values) > _CACHED:
        for i in range(len(row)):
            prefetch(values, row[i])


def stack_rows(parts: list[Csr]) -> Csr:
    """Put lists of rows one after the other."""
    parts = [part for part in parts if len(part.indptr) > 1]
    if len(parts) == 1:
        return parts[0]
    sizes = np.concatenate([np.zeros(1, np.uint32), *(np.diff(part.indptr) for part in parts)])
    entries = np.concatenate([np.zeros(0, np.uint32), *(part.indices for part in parts)])
    return Csr(np.cumsum(sizes, dtype=np.uint32), entries)


def keep_entries(rows: Csr, keep: NDArray[np.bool_]) -> Csr:
    """Return the rows with only the marked entries."""
    before = np.zeros(len(keep) + 1, np.uint32)
    np.cumsum(keep, out=before[1:], dtype=np.uint32)
    return Csr(before[rows.indptr], rows.indices[keep])


def in_order(sets: Csr) -> Csr:
    """Sort distinct, sorted, non-empty vertex sets: largest first, then lexicographically."""
    if len(sets.indptr) <= 2:
        return sets
    starts, sizes = sets.indptr[:-1].astype(np.int64), np.diff(sets.indptr).astype(np.int64)
    rank = sizes.max() - sizes
    for column in range(sizes.max()):  # fewer than k + 1 turns, as sets share under k vertices
        keys = rank << 31 | sets.indices[starts + np.minimum(column, sizes - 1)]
        order = np.argsort(keys)
        rises = np.diff(keys[order]) > 0
        if rises.all():
            break
        rank[order] = np.concatenate([[0], np.cumsum(rises)])
    return select_rows(sets, order)


def select_rows(source: Csr, rows: NDArray[np.integer]) -> Csr:
    """Copy the given rows, in the given order. A single row that is all there is, is shared."""
    if len(rows) == len(source.indptr) - 1 == 1:
        return source
    target = new_csr(len(rows), int((source.indptr[rows + 1] - source.indptr[rows]).sum()))
    _copy_rows(source, rows.astype(np.uint32), target)
    return target


@exported
def _copy_rows(source: Csr, rows: IndexArray, target: Csr) -> None:
    size = target.indptr[0] = 0
    for i in range(len(rows)):
        row = source.indices[source.indptr[rows[i]] : source.indptr[rows[i] + 1]]
        copy = target.indices[size:]
        for j in range(len(row)):
            copy[j] = row[j]
        size += len(row)
        target.indptr[i + 1] = size
