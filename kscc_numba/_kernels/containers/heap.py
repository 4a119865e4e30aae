"""A queue of vertices, the highest key first, in which a key can fall. Equal keys cost nothing."""

import numpy as np

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct


class Heap(Struct):
    """No child has a higher key than its parent; those of place i are at 2i + 1 and 2i + 2."""

    key: LongArray  # by vertex. It stays when the vertex is taken
    vertex: IndexArray  # by place
    place: IndexArray  # by vertex: NONE unless it waits
    size: int = 0


def new_heap(n: int) -> Heap:
    """Return an empty queue for n vertices."""
    return Heap(np.empty(n, np.int64), np.empty(n, np.uint32), np.full(n, NONE, np.uint32))


@routine
def insert(heap: Heap, vertex: int) -> None:
    """Add a vertex that has its key."""
    place, key = heap.size, heap.key[vertex]
    heap.size += 1
    while place and heap.key[heap.vertex[(place - 1) // 2]] < key:
        _put(heap, heap.vertex[(place - 1) // 2], place)
        place = (place - 1) // 2
    _put(heap, vertex, place)


@kernel
def highest_key(heap: Heap) -> int:
    """Return the key of the first vertex, or 0."""
    return heap.key[heap.vertex[0]] if heap.size else 0


@kernel
def take_highest(heap: Heap) -> int:
    """Remove and return the first vertex."""
    vertex = heap.vertex[0]
    heap.size -= 1
    _sink(heap, heap.vertex[heap.size], 0)
    heap.place[vertex] = NONE
    return vertex


@kernel
def lower_key(heap: Heap, vertex: int, key: int) -> None:
    """Give a vertex that waits a lower key."""
    heap.key[vertex] = key
    _sink(heap, vertex, heap.place[vertex])


@routine
def _sink(heap: Heap, vertex: int, place: int) -> None:
    key = heap.key[vertex]
    while 2 * place + 1 < heap.size:
        child = 2 * place + 1
        if child + 1 < heap.size:
            child += heap.key[heap.vertex[child + 1]] > heap.key[heap.vertex[child]]
        if heap.key[heap.vertex[child]] <= key:
            break
        _put(heap, heap.vertex[child], place)
        place = child
    _put(heap, vertex, place)


@kernel
def _put(heap: Heap, vertex: int, place: int) -> None:
    heap.vertex[place], heap.place[vertex] = vertex, place
