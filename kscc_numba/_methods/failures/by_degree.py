"""The order of an attack that always takes the largest product of in-degree and out-degree."""

import numpy as np

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr, row_length
from ..._runtime.meter import Meter, spend


class Heap(Struct):
    """A binary heap of vertices. Products only fall, so one is renewed only when it is on top."""

    product: LongArray  # by slot: as it was last seen
    vertex: IndexArray  # by slot
    size: int


def degree_order(graph: Csr, reverse: Csr, meter: Meter) -> IndexArray:
    """Return all vertices. Among equals the first position goes first."""
    out, into = np.diff(graph.indptr), np.diff(reverse.indptr)
    products = out.astype(np.int64) * into
    vertices = np.flatnonzero(products)
    heap = Heap(products[vertices], vertices.astype(np.uint32), len(vertices))
    order = np.empty(len(out), np.uint32)
    count = _take_largest(graph, reverse, out, into, heap, order, meter)
    is_left = np.ones(len(out), bool)  # these all have the product 0
    is_left[order[:count]] = False
    order[count:] = np.flatnonzero(is_left)
    return order


@exported
def _take_largest(
    graph: Csr,
    reverse: Csr,
    out: IndexArray,
    into: IndexArray,
    heap: Heap,
    order: IndexArray,
    meter: Meter,
) -> int:
    """List vertices until all products are 0, and return their number."""
    for slot in range(heap.size // 2 - 1, -1, -1):
        _sink(heap, slot, heap.product[slot], heap.vertex[slot])
    count = 0
    while heap.size:
        vertex = heap.vertex[0]
        product = out[vertex] * into[vertex]
        if product == heap.product[0]:
            order[count] = vertex
            count += 1
            _lower(graph, vertex, into, meter)
            _lower(reverse, vertex, out, meter)
        if product in (0, heap.product[0]):
            heap.size -= 1
            _sink(heap, 0, heap.product[heap.size], heap.vertex[heap.size])
        else:
            _sink(heap, 0, product, vertex)
        spend(meter, 1)
    return count


@kernel
def _lower(rows: Csr, vertex: int, degrees: IndexArray, meter: Meter) -> None:
    for neighbour in rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]:
        degrees[neighbour] -= 1
    spend(meter, row_length(rows, vertex))


@kernel
def _sink(heap: Heap, slot: int, product: int, vertex: int) -> None:
    """Put a vertex into a slot, or as far below it as it belongs."""
    products, vertices = heap.product, heap.vertex
    while 2 * slot + 1 < heap.size:
        child = 2 * slot + 1
        if child + 1 < heap.size:
            child += _is_before(heap, child + 1, products[child], vertices[child])
        if not _is_before(heap, child, product, vertex):
            break
        products[slot], vertices[slot] = products[child], vertices[child]
        slot = child
    products[slot], vertices[slot] = product, vertex


@kernel
def _is_before(heap: Heap, slot: int, product: int, vertex: int) -> bool:
    is_tied = heap.product[slot] == product
    return bool((heap.product[slot] > product) | (is_tied & (heap.vertex[slot] < vertex)))
