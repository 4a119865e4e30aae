"""The edges from one set of vertices to another."""

import numpy as np
from numpy.typing import NDArray

from .._compiler.jit import exported
from .._compiler.spans import ByteArray
from .csr import Csr


def crossing_edges(graph: Csr, sides: ByteArray, start: int, end: int) -> NDArray[np.intp]:
    """Return the edges from the side `start` to the side `end`, as rows (tail, head)."""
    crosses = np.zeros(len(graph.indices), np.uint8)
    _mark(graph, sides, start, end, crosses)
    edges = np.flatnonzero(crosses.view(bool)).astype(np.uint32)
    return np.column_stack([graph.indptr.searchsorted(edges, "right") - 1, graph.indices[edges]])


@exported
def _mark(graph: Csr, sides: ByteArray, start: int, end: int, crosses: ByteArray) -> None:
    for tail in range(len(sides)):
        if sides[tail] == start:
            for edge in range(graph.indptr[tail], graph.indptr[tail + 1]):
                crosses[edge] = sides[graph.indices[edge]] == end
