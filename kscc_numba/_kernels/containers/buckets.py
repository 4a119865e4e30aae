"""A queue of vertices with a few small priorities, in which a vertex can move in constant time."""

import numpy as np

from ..._compiler.jit import NONE, kernel
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Arena

LEVELS = 16


class Buckets(Struct):
    """A doubly linked list for each level, the newest vertex first."""

    newest: IndexArray  # by level
    oldest: IndexArray  # valid unless the level is empty
    level: ByteArray  # by vertex: 1 + its level, or 0 if it does not wait
    older: IndexArray
    newer: IndexArray  # valid unless the vertex is the newest


def new_buckets(older: IndexArray, newer: IndexArray, arena: Arena) -> Buckets:
    """Return an empty queue. While it is empty, the two arrays may serve something else."""
    newest = np.full(LEVELS, NONE, np.uint32)
    return Buckets(newest, newest.copy(), arena.bytes(len(older), zero=True), older, newer)


@kernel
def put(buckets: Buckets, vertex: int, level: int) -> None:
    """Make a vertex the newest of a level, wherever it waited before."""
    if buckets.level[vertex]:
        _remove(buckets, vertex)
    older = buckets.older[vertex] = buckets.newest[level]
    if older != NONE:
        buckets.newer[older] = vertex
    else:
        buckets.oldest[level] = vertex
    buckets.newest[level], buckets.level[vertex] = vertex, level + 1


@kernel
def lowest_level(buckets: Buckets) -> int:
    """Return the lowest level at which a vertex waits, or LEVELS."""
    level = 0
    while level < LEVELS and buckets.newest[level] == NONE:
        level += 1
    return level


@kernel
def take(buckets: Buckets, level: int) -> int:
    """Remove and return the newest vertex of a level, which must have one."""
    vertex = buckets.newest[level]
    _remove(buckets, vertex)
    return vertex


@kernel
def take_oldest(buckets: Buckets, level: int) -> int:
    """Remove and return the oldest vertex of a level, which must have one."""
    vertex = buckets.oldest[level]
    _remove(buckets, vertex)
    return vertex


@kernel
def empty(buckets: Buckets) -> None:
    """Remove every vertex."""
    for level in range(LEVELS):
        while buckets.newest[level] != NONE:
            take(buckets, level)


@kernel
def _remove(buckets: Buckets, vertex: int) -> None:
    level, older = buckets.level[vertex] - 1, buckets.older[vertex]
    buckets.level[vertex] = 0
    if buckets.newest[level] == vertex:
        buckets.newest[level] = older
    else:
        buckets.older[buckets.newer[vertex]] = older
        if older != NONE:
            buckets.newer[older] = buckets.newer[vertex]
        else:
            buckets.oldest[level] = buckets.newer[vertex]
