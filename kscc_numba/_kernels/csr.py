"""Compressed sparse rows: reversing a graph, and copying an induced subgraph out of it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .jit import LIMIT, ByteArray, IndexArray, entry, kernel, signed, unsigned
from .meter import Meter, spend
from .prefetch import prefetch
from .sorting import lower_bound

_LEAD = 8  # rows; about the number that are scanned while one is fetched
_LINE = 16  # entries in a cache line
_CACHED = 1 << 19  # entries; for a smaller array, prefetching costs more than it saves
_HUB_RATIO = 16  # a row this many times longer than a vertex set is searched, not scanned


class Csr(NamedTuple):
    """Row v is `indices[indptr[v] : indptr[v + 1]]`. Either array may be longer than needed."""

    indptr: IndexArray
    indices: IndexArray


def new_csr(n_rows: int, n_entries: int) -> Csr:
    """Allocate rows that have yet to be written."""
    return Csr(np.empty(n_rows + 1, np.uint32), np.empty(n_entries, np.uint32))


@kernel
def row_length(graph: Csr, vertex: int) -> int:
    """Return the number of entries in a row."""
    return signed(graph.indptr[vertex + 1]) - signed(graph.indptr[vertex])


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
        prefetch(graph.indices, begin + _LINE)


@kernel
def prefetch_each(values: IndexArray, row: IndexArray) -> None:
    """Prefetch `values[v]` for each v in a row, if there are too many values for the cache."""
    for i in range(len(row) if len(values) > _CACHED else 0):
        prefetch(values, row[i])


@kernel
def count_heads(graph: Csr, first: int, last: int, counts: IndexArray, meter: Meter) -> None:
    """Set `counts[v]` to the number of edges into v from the vertices `first` to `last` - 1."""
    for vertex in range(len(counts)):
        counts[vertex] = 0
    begin, end = signed(graph.indptr[first]), signed(graph.indptr[last])
    while begin < end:
        block = graph.indices[begin : min(begin + (1 << 16), end)]
        for edge in range(len(block)):
            counts[block[edge]] += 1
        begin += len(block)
        spend(meter, len(block))


@kernel
def scatter(
    graph: Csr,
    alive: ByteArray,
    first: int,
    last: int,
    cursor: IndexArray,
    step: int,
    tails: IndexArray,
    meter: Meter,
) -> None:
    """Write each live vertex from `first` to `last` - 1 into the reversed rows of its heads.

    `cursor[v]` is the next free place of row v, and moves by `step`. So two threads can fill the
    same rows, one from each end.
    """
    for tail in range(first, last):
        if alive[tail]:
            row = graph.indices[graph.indptr[tail] : graph.indptr[tail + 1]]
            prefetch_each(cursor, row)
            for i in range(len(row)):
                head = row[i]
                place = cursor[head]
                cursor[head] = place + step
                tails[place] = tail
                prefetch(tails, place + step * (_LINE // 2))
            spend(meter, len(row))


def transposed(rows: Csr, n_columns: int | None = None) -> Csr:
    """Return the transpose, with sorted rows. By default the matrix is square."""
    n_rows = len(rows.indptr) - 1
    n = n_rows if n_columns is None else n_columns
    reverse = new_csr(n, len(rows.indices))
    transpose(rows, np.ones(n_rows, np.uint8), reverse, n, Meter.new())
    return reverse


@entry
def transpose(graph: Csr, alive: ByteArray, reverse: Csr, n: int, meter: Meter) -> None:
    """Transpose `len(alive)` rows, of which the dead are empty, into n sorted rows."""
    cursor = reverse.indptr[1 : n + 1]  # each cursor stops at the start of the next row
    count_heads(graph, 0, len(alive), cursor, meter)
    total = reverse.indptr[0] = 0
    for vertex in range(n):
        cursor[vertex], total = total, total + cursor[vertex]
    scatter(graph, alive, 0, len(alive), cursor, 1, reverse.indices, meter)


@entry
def induce(graph: Csr, names: IndexArray, local: IndexArray, subgraph: Csr, meter: Meter) -> None:
    """Copy the subgraph on the sorted vertices `names`, renumbered by their place there.

    The graph's rows must be sorted. A row of length d costs O(min(d, s + s log(d / s))) for s
    names, so a hub that lies in many small subgraphs is not scanned for each. `local` is all zero
    before and after. `subgraph.indices` needs one entry to spare.
    """
    n, size = len(names), 0
    for i in range(n):
        local[names[i]] = i + 1
    for i in range(n):
        look_ahead(graph, names, i, n)
        subgraph.indptr[i] = size
        row = graph.indices[graph.indptr[names[i]] : graph.indptr[names[i] + 1]]
        if len(row) > _HUB_RATIO * n:
            size = _intersect(row, names, subgraph.indices, size)
            spend(meter, n)
            continue
        prefetch_each(local, row)
        for j in range(len(row)):
            place = local[row[j]]
            subgraph.indices[unsigned(size)] = place - 1
            size += place != 0
        spend(meter, len(row))
    subgraph.indptr[n] = size
    for i in range(n):
        local[names[i]] = 0


@kernel
def _intersect(row: IndexArray, names: IndexArray, places: IndexArray, size: int) -> int:
    """Append the place in `names` of each entry of a far longer row; return the new size."""
    at, stride = 0, len(row) // len(names)
    for place in range(len(names)):
        name = names[place]
        while at + stride < len(row) and row[at + stride] < name:
            at += stride
        at = lower_bound(row, at, min(at + stride, len(row)), name)
        while at < len(row) and row[at] == name:
            places[size] = place
            size += 1
            at += 1
    return size


def stack_rows(parts: list[Csr]) -> Csr:
    """Put lists of rows one after the other."""
    parts = [part for part in parts if len(part.indptr) > 1]
    if len(parts) == 1:
        return parts[0]
    sizes = np.concatenate([np.zeros(1, np.uint32), *(np.diff(part.indptr) for part in parts)])
    entries = np.concatenate([np.zeros(0, np.uint32), *(part.indices for part in parts)])
    return Csr(np.cumsum(sizes, dtype=np.uint32), entries)


def select_rows(source: Csr, rows: NDArray[np.integer]) -> Csr:
    """Copy the given rows, in the given order. A single row that is all there is, is shared."""
    if len(rows) == len(source.indptr) - 1 == 1:
        return source
    target = new_csr(len(rows), int((source.indptr[rows + 1] - source.indptr[rows]).sum()))
    _copy_rows(source, rows.astype(np.uint32), target)
    return target


@entry
def _copy_rows(source: Csr, rows: IndexArray, target: Csr) -> None:
    size = target.indptr[0] = 0
    for i in range(len(rows)):
        row = source.indices[source.indptr[rows[i]] : source.indptr[rows[i] + 1]]
        copy = target.indices[size:]
        for j in range(len(row)):
            copy[j] = row[j]
        size += len(row)
        target.indptr[i + 1] = size


@entry
def bound_edges(graph: Csr, sets: Csr, simple: bool, bounds: IndexArray) -> None:
    """Bound the number of edges within each vertex set, from the degrees alone."""
    for i in range(len(bounds)):
        members = sets.indices[sets.indptr[i] : sets.indptr[i + 1]]
        most, total = len(members) if simple else LIMIT, 0
        for j in range(len(members)):
            total += min(row_length(graph, members[j]), most)
        bounds[i] = total
