"""Reversing a graph, by counting sort. Its two steps can be shared between threads."""

from .._compiler.jit import exported, kernel
from .._compiler.prefetch import prefetch
from .._compiler.spans import ByteArray, IndexArray
from .._runtime.meter import Meter, spend
from .csr import LINE, Csr, all_alive, new_csr, prefetch_each


@kernel
def count_heads(graph: Csr, first: int, last: int, counts: IndexArray, meter: Meter) -> None:
    """Set `counts[v]` to the number of edges into v from the vertices `first` to `last` - 1."""
    for vertex in range(len(counts)):
        counts[vertex] = 0
    begin, end = graph.indptr[first], graph.indptr[last]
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
                prefetch(tails, place + step * (LINE // 2))
            spend(meter, len(row))


def transposed(rows: Csr, n_columns: int | None = None) -> Csr:
    """Return the transpose, with sorted rows. By default the matrix is square."""
    n_rows = len(rows.indptr) - 1
    n = n_rows if n_columns is None else n_columns
    reverse = new_csr(n, len(rows.indices))
    transpose(rows, all_alive(n_rows), reverse, n, Meter())
    return reverse


@exported
def transpose(graph: Csr, alive: ByteArray, reverse: Csr, n: int, meter: Meter) -> None:
    """Transpose `len(alive)` rows, of which the dead are empty, into n sorted rows."""
    cursor = reverse.indptr[1 : n + 1]  # each cursor stops at the start of the next row
    count_heads(graph, 0, len(alive), cursor, meter)
    total = reverse.indptr[0] = 0
    for vertex in range(n):
        cursor[vertex], total = total, total + cursor[vertex]
    scatter(graph, alive, 0, len(alive), cursor, 1, reverse.indices, meter)
