"""Whether every edge has its reverse. A graph that is not symmetric mostly fails at once."""

from .._compiler.jit import exported
from .._compiler.spans import IndexArray, LongArray
from .._runtime.meter import Meter, spend
from .csr import Csr, prefetch_each


@exported
def is_symmetric(graph: Csr, weights: LongArray, matched: IndexArray, meter: Meter) -> bool:
    """Match each edge to a higher vertex with the next unmatched entry of that vertex's row.

    The rows must be sorted. `matched` is a zero for each vertex. Any `weights` must be equal too.
    """
    indptr, indices = graph.indptr, graph.indices
    for vertex in range(len(matched)):
        rest = indices[indptr[vertex] + matched[vertex] : indptr[vertex + 1]]
        prefetch_each(matched, rest)
        for i in range(len(rest)):
            head = rest[i]
            edge = indptr[head] + matched[head]
            if head < vertex or edge == indptr[head + 1] or indices[edge] != vertex:
                return False
            if len(weights) and weights[edge] != weights[indptr[vertex] + matched[vertex] + i]:
                return False
            matched[head] += 1
        spend(meter, len(rest))
    return True
