"""Strong components in O(n + m), by Tarjan's algorithm (1972) with an explicit path."""

import numpy as np

from ..._compiler.jit import NONE, exported
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend, take_step
from ..csr import Csr

_DONE = 2**31  # above every preorder number, so a finished vertex never lowers a low point


class Strong(Struct):
    """The result of `label_strong`, and its scratch. Each array has room for n entries."""

    label: IndexArray  # by vertex: its strong component, or NONE if it is dead
    path: IndexArray  # the ancestors of the current vertex, and for each of them:
    cursor: IndexArray  # its next edge
    lowest: IndexArray  # its low point so far
    waiting: IndexArray  # vertices that the search has left but not labelled


def new_strong(n: int) -> Strong:
    """Allocate for n vertices."""
    return Strong(*[np.empty(n, np.uint32) for _ in range(5)])


@exported
def label_strong(graph: Csr, alive: ByteArray, strong: Strong, meter: Meter) -> int:
    """Label the strong components of the live vertices, and return their number.

    An edge between two components leads to the lower label.
    """
    number = strong.label  # 0 until visited, then the preorder number, then _DONE + label
    path, cursor, lowest, waiting = strong.path, strong.cursor, strong.lowest, strong.waiting
    for vertex in range(len(alive)):
        number[vertex] = 0 if alive[vertex] else NONE
    clock = count = n_waiting = 0
    for root in range(len(alive)):
        if number[root]:
            continue
        clock += 1
        number[root] = clock
        vertex, edge, low, depth = root, graph.indptr[root], clock, 0
        while depth >= 0:
            end = graph.indptr[vertex + 1]
            while edge < end and number[graph.indices[edge]]:
                low = min(low, number[graph.indices[edge]])
                edge += 1
            if edge < end:
                path[depth], cursor[depth], lowest[depth] = vertex, edge + 1, low
                depth += 1
                clock += 1
                vertex = graph.indices[edge]
                number[vertex], edge, low = clock, graph.indptr[vertex], clock
                take_step(meter)
                continue
            spend(meter, end - graph.indptr[vertex])
            if low < number[vertex]:
                waiting[n_waiting] = vertex
                n_waiting += 1
            else:
                while n_waiting and number[waiting[n_waiting - 1]] > low:
                    n_waiting -= 1
                    number[waiting[n_waiting]] = _DONE + count
                number[vertex] = _DONE + count
                count += 1
            depth -= 1
            if depth >= 0:
                vertex, edge = path[depth], cursor[depth]
                low = min(low, lowest[depth])
    for vertex in range(len(alive)):
        number[vertex] -= _DONE if alive[vertex] else 0
    return count
