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
def link(
    pointers: Pointers, order: IndexArray, node: IndexArray, parts: IndexArray, linkage: Linkage
) -> None:
    """Follow the pointers of the vertices in `order`, which goes by step and then by `lower`.

    `node[v]` must be v, and `linkage.size` 1 for each vertex. `parts` is scratch of length 2 n.
    """
    count = 1
    for i in range(len(order)):
        lower, step = pointers.lower[order[i]], pointers.step[order[i]]
        parts[0], parts[count] = node[lower], node[order[i]]
        count += 1
        after = order[min(i + 1, len(order) - 1)]
        if after == order[i] or pointers.lower[after] != lower or pointers.step[after] != step:
            node[lower] = _merge_tied(parts, count, i + 2 - count, linkage)
            count = 1


@kernel
def _merge_tied(parts: IndexArray, count: int, merge: int, linkage: Linkage) -> int:
    """Make one node of `parts[:count]` by the merges from `merge` on, and return it.

    They merge in pairs, so that the tree stays shallow. A part that is half of the whole comes
    last, or it would sink by several merges at every step.
    """
    total = largest = 0
    for i in range(count):
        total += linkage.size[parts[i]]
        if linkage.size[parts[i]] > linkage.size[parts[largest]]:
            largest = i
    aside = parts[largest]
    has_aside = 2 * linkage.size[aside] >= total
    if has_aside:
        count -= 1
        parts[largest] = parts[count]
    for i in range(count - 1):  # `parts` is a queue
        parts[count + i] = _merge(parts[2 * i], parts[2 * i + 1], merge + i, linkage)
    paired = parts[2 * count - 2]
    return _merge(aside, paired, merge + count - 1, linkage) if has_aside else paired


@kernel
def _merge(first: int, second: int, merge: int, linkage: Linkage) -> int:
    node = len(linkage.size) - len(linkage.first) + merge
    linkage.first[merge], linkage.second[merge] = first, second
    linkage.size[node] = linkage.size[first] + linkage.size[second]
    return node
