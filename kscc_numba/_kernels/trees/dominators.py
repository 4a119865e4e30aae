"""Dominator trees by semi-NCA (Georgiadis, Tarjan and Werneck 2006), in O(m log n) at worst.

The flow graph has an artificial root with an edge to each of the given sources. The tree goes by
preorder number of the depth-first search; the root is 0.
"""

from collections.abc import Sequence

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend, take_step
from ..csr import Csr, prefetch_each, row_length

ARRAYS = 7  # the memory of a `Tree`, in arrays of n + 1 entries


class Tree(Struct):
    """A dominator tree. All arrays but `number` go by preorder number."""

    number: IndexArray  # vertex to preorder number: 0 if not reached, NONE if dead
    vertex: IndexArray  # preorder number to vertex
    parent: IndexArray  # the search's parent, and in the end the immediate dominator
    # After `number_subtrees`, i dominates j exactly if 0 <= first[j] - first[i] < extent[i].
    first: IndexArray
    extent: IndexArray
    bridge: IndexArray  # after `find_bridges`: 1 if the edge from the parent is the only way in
    # Scratch of the steps, in their order. It shares memory with the last three above.
    cursor: IndexArray  # the next edge of each vertex on the search's path
    semi: IndexArray  # the semidominator
    above: IndexArray  # an ancestor, moved up by path compression
    best: IndexArray  # the least semidominator from i up to, but not including, above[i]
    path: IndexArray  # the ancestors that are being compressed
    jump: IndexArray  # a far ancestor in the dominator tree
    depth: IndexArray
    free: IndexArray  # the `first` of the next child


def tree_in(memory: Sequence[IndexArray]) -> Tree:
    """Lay a tree out in `ARRAYS` arrays."""
    number, vertex, parent, a, b, c, d = memory
    return Tree(
        number,
        vertex,
        parent,
        first=a,
        extent=b,
        bridge=c,
        cursor=d,
        semi=a,
        above=b,
        best=c,
        path=d,
        jump=b,
        depth=c,
        free=d,
    )


def new_tree(n: int) -> Tree:
    """Allocate for n vertices."""
    return tree_in(list(np.empty((ARRAYS, n + 1), np.uint32)))


@exported
def build_tree(
    successors: Csr,
    predecessors: Csr,
    alive: ByteArray,
    sources: IndexArray,
    tree: Tree,
    meter: Meter,
) -> int:
    """Fill `number`, `vertex` and `parent`, and return the tree's size, the root included."""
    size = _search(successors, alive, sources, tree, meter)
    _semidominators(predecessors, sources, size, tree, meter)
    _nearest_common_ancestors(size, tree, meter)
    return size


@exported
def finish_tree(predecessors: Csr, size: int, tree: Tree, meter: Meter) -> None:
    """Do as `build_tree` does after another search, which gave each source the parent 0."""
    _semidominators(predecessors, tree.vertex[:0], size, tree, meter)
    _nearest_common_ancestors(size, tree, meter)


@kernel
def _search(
    successors: Csr, alive: ByteArray, sources: IndexArray, tree: Tree, meter: Meter
) -> int:
    number, vertex_at, parent = tree.number, tree.vertex, tree.parent
    cursor = tree.cursor
    for vertex in range(len(alive)):
        number[vertex] = 0 if alive[vertex] else NONE
    size, parent[0] = 1, 0
    for i in range(len(sources)):
        current, head = 0, sources[i]
        while True:
            if not number[head]:
                number[head], vertex_at[size], parent[size] = size, head, current
                cursor[size], current = successors.indptr[head], size
                size += 1
                spend(meter, row_length(successors, head))
            if not current:
                break
            edge, end = cursor[current], successors.indptr[vertex_at[current] + 1]
            while edge < end and number[successors.indices[edge]]:
                edge += 1
            if edge < end:
                cursor[current], head = edge + 1, successors.indices[edge]
            else:
                current = parent[current]
                take_step(meter)
    return size


@kernel
def _semidominators(
    predecessors: Csr, sources: IndexArray, size: int, tree: Tree, meter: Meter
) -> None:
    number, vertex_at, parent = tree.number, tree.vertex, tree.parent
    semi, above, best, path = tree.semi, tree.above, tree.best, tree.path
    for i in range(size):
        semi[i] = above[i] = parent[i]
    for i in range(len(sources)):
        semi[number[sources[i]]] = 0
    for i in range(size - 1, 0, -1):
        vertex, least = vertex_at[i], semi[i]
        row = predecessors.indices[predecessors.indptr[vertex] : predecessors.indptr[vertex + 1]]
        prefetch_each(number, row)
        for edge in range(len(row)):
            tail = number[row[edge]]
            if tail == 0 or tail == NONE:
                continue
            if tail > i:
                depth, node = 0, tail
                while above[node] > i:
                    path[depth], node = node, above[node]
                    depth += 1
                for step in range(depth - 1, -1, -1):
                    node = path[step]
                    best[node] = min(best[node], best[above[node]])
                    above[node] = above[above[node]]
                tail = best[tail]
            least = min(least, tail)
        semi[i] = best[i] = least
        spend(meter, len(row))


@kernel
def _nearest_common_ancestors(size: int, tree: Tree, meter: Meter) -> None:
    """Climb from each parent to the semidominator; skew-binary jumps bound a climb by log n."""
    parent, semi, jump, depth = tree.parent, tree.semi, tree.jump, tree.depth
    jump[0] = depth[0] = 0
    for i in range(1, size):
        node = parent[i]
        while node > semi[i]:
            node = jump[node] if jump[node] > semi[i] else parent[node]
        parent[i], depth[i] = node, depth[node] + 1
        far = jump[node]
        even = depth[node] - depth[far] == depth[far] - depth[jump[far]]
        jump[i] = jump[far] if even else node
        take_step(meter)


@exported
def number_subtrees(size: int, tree: Tree) -> None:
    """Fill `first` and `extent`."""
    parent, first, extent, free = tree.parent, tree.first, tree.extent, tree.free
    for i in range(size):
        extent[i] = 1
    for i in range(size - 1, 0, -1):
        extent[parent[i]] += extent[i]
    first[0], free[0] = 0, 1
    for i in range(1, size):
        first[i] = free[parent[i]]
        free[parent[i]] += extent[i]
        free[i] = first[i] + 1


@exported
def find_bridges(predecessors: Csr, size: int, tree: Tree, meter: Meter) -> None:
    """Fill `bridge`. No edge of the artificial root counts, which contracts the sources into it."""
    number_subtrees(size, tree)
    number, vertex_at, parent = tree.number, tree.vertex, tree.parent
    first, extent, bridge = tree.first, tree.extent, tree.bridge
    bridge[0] = 0
    for i in range(1, size):
        begin = edge = predecessors.indptr[vertex_at[i]]
        end = predecessors.indptr[vertex_at[i] + 1]
        ways_in = 0 if parent[i] else 2
        while edge < end and ways_in < 2:
            tail = number[predecessors.indices[edge]]
            if tail != 0 and tail != NONE:
                ways_in += not 0 <= first[tail] - first[i] < extent[i]
            edge += 1
        bridge[i] = ways_in == 1
        spend(meter, edge - begin)
