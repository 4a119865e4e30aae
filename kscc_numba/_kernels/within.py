"""The edges inside strong components. No path between two vertices of one takes any other."""

from .._compiler.jit import exported
from .._compiler.spans import IndexArray
from .._runtime.meter import Meter, spend
from .csr import Csr, new_csr


def edges_within(graph: Csr, labels: IndexArray, count: int, meter: Meter) -> Csr:
    """Return the edges whose ends have the same one of `count` labels."""
    if count <= 1:
        return graph
    inner = new_csr(len(labels), len(graph.indices))
    _copy_within(graph, labels, inner, meter)
    return Csr(inner.indptr, inner.indices[: inner.indptr[-1]])


@exported
def _copy_within(graph: Csr, labels: IndexArray, inner: Csr, meter: Meter) -> None:
    size = inner.indptr[0] = 0
    for vertex in range(len(labels)):
        row, own = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]], labels[vertex]
        for head in row:
            inner.indices[size] = head
            size += labels[head] == own
        inner.indptr[vertex + 1] = size
        spend(meter, len(row))
