"""Sets that merge step by step, in Sibson's pointer form, which is unique and takes 8 n bytes.

R. Sibson, SLINK: an optimally efficient algorithm for the single-link cluster method (1973).
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray
from ..._runtime.meter import Meter, spend
from ..containers.leaders import leader_of


class Pointers(NamedTuple):
    """At `step[v]`, v stops being the lowest vertex of its set: `lower[v]` is from then on."""

    lower: IndexArray
    step: IndexArray


class Linkage(NamedTuple):
    """Merge i makes node n + i of two earlier nodes. Nodes 0 to n - 1 are the vertices."""

    first: IndexArray
    second: IndexArray
    size: IndexArray  # by node: its number of vertices


class Steps(NamedTuple):
    """The distinct levels in the order of merging, and the sets that merge at each."""

    levels: NDArray[Any]
    pointers: Pointers


def steps_of(
    links: NDArray[np.uint32], link_levels: NDArray[Any], n: int, ascending: bool
) -> Steps:
    """Sort a forest of links between n vertices into steps."""
    order = np.argsort(link_levels)
    if not ascending:
        order = order[::-1]
    ends, levels = links.reshape(-1, 2).take(order, axis=0).ravel(), link_levels[order]
    if len(ends) and ends.max() >= n:
        raise ValueError(f"a link names position {ends.max()}, but there are {n} vertices")
    starts = np.flatnonzero(np.append(True, levels[1:] != levels[:-1])[: len(levels)])
    # What never merges is joined to vertex 0 in one more step.
    pointers = Pointers(np.zeros(n, np.uint32), np.full(n, len(starts), np.uint32))
    bounds = np.append(starts, len(levels)).astype(np.uint32)
    point(ends, bounds, np.arange(n, dtype=np.uint32), pointers)
    return Steps(levels[starts], pointers)


@exported
def point(ends: IndexArray, bounds: IndexArray, leader: IndexArray, pointers: Pointers) -> None:
    """Merge the sets of `ends[2 * i]` and `ends[2 * i + 1]`, for i from `bounds[step]` on.

    `leader[v]` must be v, and `ends` is overwritten. A vertex that stays the lowest of its set
    keeps the pointer that it has.
    """
    for step in range(len(bounds) - 1):
        for i in range(bounds[step], bounds[step + 1]):
            one, other = leader_of(leader, ends[2 * i]), leader_of(leader, ends[2 * i + 1])
            ends[2 * i] = max(one, other)
            leader[max(one, other)] = min(one, other)
        for i in range(bounds[step], bounds[step + 1]):  # only now is each set's lowest known
            vertex = ends[2 * i]
            pointers.lower[vertex], pointers.step[vertex] = leader_of(leader, vertex), step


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


def shallow_form(pointers: Pointers) -> Pointers:
    """Return the same merges with the smaller set below the larger, which is log n deep."""
    n = len(pointers.step)
    tree = Pointers(
        np.arange(n, dtype=np.uint32), np.full(n, pointers.step[:1].sum() + 1, np.uint32)
    )
    order = np.argsort(pointers.step[1:]).astype(np.uint32) + np.uint32(1)
    _join_by_size(pointers, order, np.ones(n, np.uint32), tree, Meter())
    return tree


@exported
def _join_by_size(
    pointers: Pointers, order: IndexArray, size: IndexArray, tree: Pointers, meter: Meter
) -> None:
    for vertex in order:
        small, large = _top(tree, vertex), _top(tree, pointers.lower[vertex])
        if size[small] > size[large]:
            small, large = large, small
        tree.lower[small], tree.step[small] = large, pointers.step[vertex]
        size[large] += size[small]
        spend(meter, 1)


@kernel
def _top(tree: Pointers, vertex: int) -> int:
    while tree.lower[vertex] != vertex:
        vertex = tree.lower[vertex]
    return vertex


def meeting_steps(tree: Pointers, first: IndexArray, second: IndexArray) -> IndexArray:
    """Return the step at which each pair merges in a `shallow_form`.

    Two that never do have the number of levels, and a vertex with itself one more.
    """
    steps = np.empty(len(first), np.uint32)
    _meet(tree, first, second, steps, Meter())
    return steps


@exported
def _meet(
    tree: Pointers, first: IndexArray, second: IndexArray, steps: IndexArray, meter: Meter
) -> None:
    beyond = tree.step[_top(tree, 0)] if len(steps) else 0
    for pair in range(len(steps)):
        one, other, step = first[pair], second[pair], beyond
        while one != other:  # within one step it may pass their meeting, but only in that step
            if tree.step[other] < tree.step[one]:
                one, other = other, one
            one, step = tree.lower[one], tree.step[one]
        steps[pair] = step
        spend(meter, 1)
