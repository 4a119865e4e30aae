"""The edges from one set of vertices to another. It costs n, and the edges of the first set."""

import numpy as np

from .._compiler.jit import exported
from .._compiler.spans import ByteArray, IndexArray
from .._runtime.arena import roomy
from .._runtime.meter import Meter, spend
from .csr import Csr, row_length


def crossing_edges(graph: Csr, side: ByteArray, start: int, end: int) -> IndexArray:
    """Return the edges from the side `start` to the side `end`, as rows (tail, head)."""
    ends = roomy(2 * len(graph.indices))
    return np.array(ends[: _list(graph, side, start, end, ends, Meter())].reshape(-1, 2))


@exported
def _list(graph: Csr, side: ByteArray, start: int, end: int, ends: IndexArray, meter: Meter) -> int:
    size = 0
    for tail in range(len(side)):
        if side[tail] == start:
            for head in graph.indices[graph.indptr[tail] : graph.indptr[tail + 1]]:
                if side[head] == end:
                    ends[size], ends[size + 1] = tail, head
                    size += 2
            spend(meter, row_length(graph, tail))
    return size
