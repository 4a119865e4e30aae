"""A binary heap of vertices, the largest key first, in which a key can rise."""

import numpy as np

from ..._compiler.jit import kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.arena import roomy


class Heap(Struct):
    """The children of place i are 2i and 2i + 1. Place 0 is not used."""

    vertex: IndexArray  # by place
    key: LongArray  # by place
    place: IndexArray  # by vertex: 0 if it is not in the heap
    size: int = 0


def new_heap(n: int) -> Heap:
    """Allocate an empty heap for the vertices below n."""
    return Heap(roomy(n + 1), roomy(n + 1, np.int64), roomy(n))


@kernel
def key_of(heap: Heap, vertex: int) -> int:
    """Return the key of a vertex, or 0 if it is not in the heap."""
    return heap.key[heap.place[vertex]]


@kernel
def lift(heap: Heap, vertex: int, key: int) -> None:
    """Add a vertex, or give it a key that is no smaller than its last."""
    place = heap.place[vertex]
    if not place:
        place = heap.size = heap.size + 1
    while place > 1 and heap.key[place // 2] <= key:
        _put(heap, place, heap.vertex[place // 2], heap.key[place // 2])
        place //= 2
    _put(heap, place, vertex, key)


@kernel
def pop_top(heap: Heap) -> int:
    """Remove and return a vertex with the largest key. There must be one."""
    top, last, key = heap.vertex[1], heap.vertex[heap.size], heap.key[heap.size]
    heap.size -= 1
    place = 1
    while 2 * place <= heap.size:
        child = 2 * place + (heap.key[2 * place + 1] > heap.key[2 * place])
        if heap.key[child] <= key:
            break
        _put(heap, place, heap.vertex[child], heap.key[child])
        place = child
    _put(heap, place, last, key)
    heap.place[top] = 0
    return top


@kernel
def empty_heap(heap: Heap) -> None:
    """Remove every vertex."""
    for vertex in heap.vertex[1 : heap.size + 1]:
        heap.place[vertex] = 0
    heap.size = 0


@kernel
def _put(heap: Heap, place: int, vertex: int, key: int) -> None:
    heap.vertex[place], heap.key[place], heap.place[vertex] = vertex, key, place
