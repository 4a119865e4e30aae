"""The form in which kernels get a graph: rows sorted, no loops, and repeats only if they count."""

from .._compiler.jit import exported
from .._compiler.spans import IndexArray
from .._runtime.meter import Meter, spend
from .containers.sorting import sort
from .csr import Csr


@exported
def is_canonical(graph: Csr, first: int, last: int, meter: Meter) -> bool:
    """Tell whether the rows from `first` to `last` - 1 rise strictly and hold no loop.

    The arrays may be unchecked: a row or a head that is out of bounds also gives False.
    """
    for vertex in range(first, last):
        if not graph.indptr[vertex] <= graph.indptr[vertex + 1] <= len(graph.indices):
            return False
        row = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
        previous, faults = -1, 0
        for i in range(len(row)):
            head = row[i]
            faults += (head <= previous) | (head == vertex)
            previous = head
        if faults or previous >= len(graph.indptr) - 1:
            return False
        spend(meter, len(row))
    return True


@exported
def make_canonical(graph: Csr, keep_repeats: bool, spare: IndexArray, meter: Meter) -> int:
    """Sort the rows and drop loops and repeats, in place. Return the number of loops.

    `spare` is what `sort` needs for the longest row.
    """
    begin = size = loops = 0
    for vertex in range(len(graph.indptr) - 1):
        end = graph.indptr[vertex + 1]
        row = graph.indices[begin:end]
        sort(row, spare)
        previous = -1
        for i in range(len(row)):
            head = row[i]
            graph.indices[size] = head
            size += (head != vertex) & (keep_repeats | (head != previous))
            loops += head == vertex
            previous = head
        graph.indptr[vertex + 1], begin = size, end
        spend(meter, len(row))
    return loops
