"""Attacks as dendrograms: an edge's threshold is the last step at which it is still there.

Step i is the graph after i removals. The dendrogram's links, taken from the last step back to the
first, only merge components.
"""

from typing import NamedTuple

import numpy as np

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.containers.leaders import leader_of
from ..._kernels.csr import Csr, row_length
from ..._runtime.meter import Meter, spend


class Curves(NamedTuple):
    """By step, the components of two or more vertices. A size is 1 if there is no such one."""

    merges: LongArray  # the vertices less the components
    largest: LongArray
    second_largest: LongArray
    pairs: LongArray


class Merging(Struct):
    """Sets that merge, and the two largest sizes."""

    leader: IndexArray  # union-find
    size: IndexArray  # by leader
    of_size: IndexArray  # by size: the number of sets
    largest: int
    second_largest: int


def vertex_lifetimes(graph: Csr, order: IndexArray, meter: Meter) -> LongArray:
    """Return the last step of each edge, if the vertices go in this order."""
    last = np.full(len(graph.indptr) - 1, len(order), np.uint32)
    last[order] = np.arange(len(order), dtype=np.uint32)
    lifetimes = np.empty(len(graph.indices), np.int64)
    _take_earlier_end(graph, last, lifetimes, meter)
    return lifetimes


@exported
def _take_earlier_end(graph: Csr, last: IndexArray, lifetimes: LongArray, meter: Meter) -> None:
    for vertex in range(len(last)):
        for edge in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
            lifetimes[edge] = min(last[vertex], last[graph.indices[edge]])
        spend(meter, row_length(graph, vertex))


def trace_curves(links: IndexArray, steps: LongArray, n: int, removals: int) -> Curves:
    """Follow the links among n vertices, which come by falling step."""
    of_size = np.zeros(n + 2, np.uint32)
    merging = Merging(np.arange(n, dtype=np.uint32), np.ones(n, np.uint32), of_size, 1, 1)
    curves = Curves(*np.empty((4, removals + 1), np.int64))
    _trace(links.ravel(), steps, merging, curves, Meter())
    return curves


@exported
def _trace(
    ends: IndexArray, steps: LongArray, merging: Merging, curves: Curves, meter: Meter
) -> None:
    link = pairs = 0
    for step in range(len(curves.pairs) - 1, -1, -1):
        while link < len(steps) and steps[link] >= step:
            pairs += _merge(merging, ends[2 * link], ends[2 * link + 1])
            link += 1
            spend(meter, 1)
        curves.merges[step], curves.pairs[step] = link, pairs
        curves.largest[step] = merging.largest
        curves.second_largest[step] = merging.second_largest


@kernel
def _merge(merging: Merging, one: int, other: int) -> int:
    """Merge the sets of two vertices, and return the pairs that this joins."""
    size, of_size = merging.size, merging.of_size
    large, small = leader_of(merging.leader, one), leader_of(merging.leader, other)
    if large == small:
        return 0
    if size[large] < size[small]:
        large, small = small, large
    pairs, total = size[large] * size[small], size[large] + size[small]
    of_size[size[large]] -= 1
    of_size[size[small]] -= 1
    of_size[total] += 1
    if total > merging.largest and size[large] < merging.largest:
        merging.second_largest = merging.largest
    elif total <= merging.largest:
        merging.second_largest = max(merging.second_largest, total)
    # This runs only if the two largest have merged, and is no longer than the smaller of them.
    while merging.second_largest > 1 and not of_size[merging.second_largest]:
        merging.second_largest -= 1
    merging.leader[small], size[large] = large, total
    merging.largest = max(merging.largest, total)
    return pairs
