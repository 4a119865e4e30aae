"""What each single failure cuts off, as two ranges of vertices.

A failure cuts a set X off from the root of its strong component, and a set Y in the reverse graph.
Each is a subtree of a dominator tree, less its top if that is what fails, and so a range of
*places* in the tree's preorder. The rest stays strongly connected. The strong components in X are
the largest loops in X, and likewise in Y.
"""

from typing import NamedTuple

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr
from ..._kernels.trees.dominators import Tree
from ..._runtime.meter import Meter, spend
from ..._runtime.team import Team
from .forests import Forest, build_forests, is_bridge

# The rows of a table with a column for each failure. A vertex is both tail and head.
TAIL, HEAD, ROOT, FORWARD_TOP, BACKWARD_TOP = range(5)


class Side(NamedTuple):
    """One direction. Places count from 1, and a loop's header has the first of its places."""

    vertex: IndexArray  # by place
    end: IndexArray  # by place: the first place after its subtree; `end[0]` is 0
    header: IndexArray  # by place: that of the next larger loop, or 0 for a strong component's root
    top: IndexArray  # by failure: the place of its subtree, or 0 if it has none on this side


class Sides(Struct):
    """The failures of one kind. Each strong component has the same places in both directions."""

    forward: Side
    backward: Side
    root: IndexArray  # by failure: the first place of its strong component
    by_vertex: int  # 1 if the failures are vertices, else 0


class Stored(NamedTuple):
    """The same as three plain arrays, which a result keeps."""

    forward: IndexArray  # three rows: `vertex`, `end`, `header`
    backward: IndexArray
    table: IndexArray

    def as_sides(self, by_vertex: bool) -> Sides:
        """Return them as the kernels take them."""
        forward, backward, table = self
        return Sides(
            Side(forward[0], forward[1], forward[2], table[FORWARD_TOP]),
            Side(backward[0], backward[1], backward[2], table[BACKWARD_TOP]),
            table[ROOT],
            by_vertex,
        )

    def is_sound(self, n: int, count: int) -> bool:
        """Tell whether arrays from outside keep the kernels in bounds, for `count` failures."""
        forward, backward, table = self
        if (forward.shape, backward.shape, table.shape) != ((3, n + 1), (3, n + 1), (5, count)):
            return False
        places = np.arange(1, n + 1)
        return table.max(initial=0) <= n and all(
            end[0] == header[0] == 0
            and end.max() <= n + 1
            and ((vertex[1:] < n) & (header[1:] < places) & (places < end[1:])).all()
            for vertex, end, header in (forward, backward)
        )


@kernel
def cut_range(side: Side, by_vertex: int, row: int) -> tuple[int, int]:
    """Return the places that a failure cuts off."""
    end = side.end[side.top[row]]
    return min(side.top[row] + by_vertex, end), end


def find_sides(
    graph: Csr, symmetric: bool, by_vertex: bool, team: Team, meter: Meter
) -> tuple[Stored, int]:
    """List what cuts something off from a root, by position, and count the strong components.

    A root is listed even if its strong component holds without it.
    """
    forward, backward, labels, roots = build_forests(graph, symmetric, team)
    trees, keys = (forward.tree, backward.tree), np.empty(2 * len(labels), np.int64)
    keys.resize(_list_failures(*trees, by_vertex, keys, meter), refcheck=False)
    keys.sort()
    table = np.empty((5, len(keys)), np.uint32)
    _describe(*trees, symmetric, labels, roots, keys, table.ravel(), meter)
    del keys
    places = _by_place(forward, meter)
    return Stored(places, places if symmetric else _by_place(backward, meter), table), len(roots)


@exported
def _list_failures(
    forward: Tree, backward: Tree, by_vertex: bool, keys: LongArray, meter: Meter
) -> int:
    """Write each failure once, as its tail times 2**32 plus its head, and return their number."""
    count = 0
    for vertex in range(len(forward.number) - 1):
        ahead, behind = forward.number[vertex], backward.number[vertex]
        if by_vertex:
            keys[count] = vertex << 32 | vertex
            count += max(forward.extent[ahead], backward.extent[behind]) > 1
            continue
        if forward.bridge[ahead]:
            keys[count] = forward.vertex[forward.parent[ahead]] << 32 | vertex
            count += 1
        if backward.bridge[behind]:
            head = backward.vertex[backward.parent[behind]]
            keys[count] = vertex << 32 | head
            count += not is_bridge(forward, vertex, head)
    spend(meter, len(forward.number))
    return count


@exported
def _describe(
    forward: Tree,
    backward: Tree,
    symmetric: bool,
    labels: IndexArray,
    roots: IndexArray,
    keys: LongArray,
    table: IndexArray,
    meter: Meter,
) -> None:
    """Fill the table, which is flat."""
    count = len(keys)
    for row in range(count):
        tail, head = keys[row] >> 32, keys[row] & NONE
        root = forward.first[forward.number[roots[labels[tail]]]]
        x, y = _top(forward, tail, head), _top(backward, head, tail)
        if symmetric or x == root:  # Y is X; or the edge's reverse has it as its X
            x, y = max(x, y), 0
        table[TAIL * count + row], table[HEAD * count + row] = tail, head
        table[FORWARD_TOP * count + row], table[BACKWARD_TOP * count + row] = x, y
        table[ROOT * count + row] = root
        spend(meter, 1)


@kernel
def _top(tree: Tree, tail: int, head: int) -> int:
    if tail == head or is_bridge(tree, tail, head):
        return tree.first[tree.number[head]]
    return 0


def _by_place(forest: Forest, meter: Meter) -> IndexArray:
    places = np.empty((3, len(forest.header)), np.uint32)
    _renumber(forest.tree, forest.header, places[0], places[1], places[2], meter)
    return places


@exported
def _renumber(
    tree: Tree,
    header_of_node: IndexArray,
    vertex: IndexArray,
    end: IndexArray,
    header: IndexArray,
    meter: Meter,
) -> None:
    vertex[0], end[0], header[0] = NONE, 0, 0
    for node in range(1, len(header)):
        place = tree.first[node]
        vertex[place] = tree.vertex[node]
        end[place] = place + tree.extent[node]
        header[place] = tree.first[header_of_node[node]]
        spend(meter, 1)
