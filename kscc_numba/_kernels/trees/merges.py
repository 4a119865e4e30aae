"""Sets that merge step by step, in Sibson's pointer form, which is unique and takes 8 n bytes.

R. Sibson, SLINK: an optimally efficient algorithm for the single-link cluster method (1973).
"""

from typing import NamedTuple

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray


class Pointers(NamedTuple):
    """At `step[v]`, v stops being the lowest vertex of its set: `lower[v]` is from then on."""

    lower: IndexArray
    step: IndexArray


class Linkage(NamedTuple):
    """Merge i makes node n + i of two earlier nodes. Nodes 0 to n - 1 are the vertices."""

    first: IndexArray
    second: IndexArray
    size: IndexArray  # by node: its number of vertices


@kernel
def _lowest(leader: IndexArray, vertex: int) -> int:
    while leader[vertex] != vertex:
        leader[vertex] = leader[leader[vertex]]
        vertex = leader[vertex]
    return vertex


@exported
def point(ends: IndexArray, bounds: IndexArray, leader: IndexArray, pointers: Pointers) -> None:
    """Merge the sets of `ends[2 * i]` and `ends[2 * i + 1]`, for i from `bounds[step]` on.

    `leader[v]` must be v, and `ends` is overwritten. A vertex that stays the lowest of its set
    keeps the pointer that it has.
    """
    for step in range(len(bounds) - 1):
        for i in range(bounds[step], bounds[step + 1]):
            one, other = _lowest(leader, ends[2 * i]), _lowest(leader, ends[2 * i + 1])
            ends[2 * i] = max(one, other)
            leader[max(one, other)] = min(one, other)
        for i in range(bounds[step], bounds[step + 1]):  # only now is each set's lowest known
            vertex = ends[2 * i]
            pointers.lower[vertex], pointers.step[vertex] = _lowest(leader, vertex), step


@exported
def label_after(pointers: Pointers, steps: int, labels: IndexArray) -> int:
    """Label the sets that there are after so many steps, and return their count."""
    count = 0
    for vertex in range(len(labels)):
        if pointers.step[vertex] < steps:
            labels[vertex] = labels[pointers.lower[vertex]]
        else:
            labels[vertex] = count
            count += 1
    return count


@exported
def link(pointers: Pointers, order: IndexArray, node: IndexArray, linkage: Linkage) -> None:
    """Follow the pointers of the vertices in `order`, which goes by step.

    `node[v]` must be v, and `linkage.size` 1 for each vertex.
    """
    for i in range(len(order)):
        lower = pointers.lower[order[i]]
        first, second = node[lower], node[order[i]]
        linkage.first[i], linkage.second[i] = first, second
        node[lower] = len(node) + i
        linkage.size[len(node) + i] = linkage.size[first] + linkage.size[second]
