"""What each single failure cuts off, as two ranges of vertices.

A failure cuts a set X off from the root of its strong component, and a set Y in the reverse graph.
Each is a subtree of a dominator tree, less its top if that is what fails, and so a range of
*places* in the tree's preorder. The rest stays strongly connected. The strong components in X are
the largest loops in X, and likewise in Y.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray
from ..._kernels.csr import Csr
from ..._kernels.trees.dominators import Tree
from ..._runtime.meter import Meter, spend
from ..._runtime.team import Team
from .forests import Forest, Forests, build_forests, is_bridge


class Side(NamedTuple):
    """One direction. Places count from 1, and a loop's header has the first of its places."""

    vertex: IndexArray  # by place
    end: IndexArray  # by place: the first place after its subtree; `end[0]` is 0
    header: IndexArray  # by place: that of the next larger loop, or 0 for a strong component's root
    top: IndexArray  # by failure: the place of its subtree, or 0 if it has none on this side


class Sides(NamedTuple):
    """The failures of one kind. Each strong component has the same places in both directions."""

    forward: Side
    backward: Side
    by_vertex: int  # 1 if the failures are vertices, else 0

    def choose(self, rows: NDArray[np.intp]) -> "Sides":
        """Return the same for some of the failures."""
        forward, backward, by_vertex = self
        forward = forward._replace(top=forward.top[rows])
        return Sides(forward, backward._replace(top=backward.top[rows]), by_vertex)


@kernel
def cut_range(side: Side, by_vertex: int, row: int) -> tuple[int, int]:
    """Return the places that a failure cuts off."""
    end = side.end[side.top[row]]
    return min(side.top[row] + by_vertex, end), end


def find_sides(
    graph: Csr, symmetric: bool, by_vertex: bool, team: Team
) -> tuple[IndexArray, IndexArray, IndexArray, Sides]:
    """List what cuts something off from a root, in order of position.

    Return the tails, the heads, the number of each one's strong component, and the sides. A vertex
    is both tail and head. A root is listed even if its strong component holds without it.
    """
    forests, meter = build_forests(graph, symmetric, team), team.new_meter()
    tails, heads = _dominators(forests) if by_vertex else _bridges(forests)
    forward = _by_place(forests.forward, meter)
    backward = forward if symmetric else _by_place(forests.backward, meter)
    x, y = np.empty((2, len(tails)), np.uint32)
    _find_tops(forests.forward.tree, tails, heads, x, meter)
    _find_tops(forests.backward.tree, heads, tails, y, meter)
    if symmetric:  # an edge and its reverse cut off the same set, and for a vertex Y is X
        x, y[:] = np.maximum(x, y), 0
    elif by_vertex:
        y[forward[2][x] == 0] = 0  # for a root Y is X
    sides = Sides(Side(*forward, x), Side(*backward, y), int(by_vertex))
    return tails, heads, forests.labels[tails], sides


def _dominators(forests: Forests) -> tuple[IndexArray, IndexArray]:
    found = np.zeros(len(forests.labels), bool)
    for tree, _ in (forests.forward, forests.backward):
        found[tree.vertex[1:][tree.extent[1:] > 1]] = True
    vertices = np.flatnonzero(found).astype(np.uint32)
    return vertices, vertices


def _bridges(forests: Forests) -> tuple[IndexArray, IndexArray]:
    def ends(tree: Tree) -> tuple[IndexArray, IndexArray]:
        nodes = np.flatnonzero(tree.bridge > 0)
        return tree.vertex[tree.parent[nodes]], tree.vertex[nodes]

    tails, heads = ends(forests.forward.tree)
    other_heads, other_tails = ends(forests.backward.tree)
    keys = np.append(tails, other_tails).astype(np.int64) << 32 | np.append(heads, other_heads)
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return (keys >> 32).astype(np.uint32), keys.astype(np.uint32)


def _by_place(forest: Forest, meter: Meter) -> tuple[IndexArray, IndexArray, IndexArray]:
    vertex, end, header = np.empty((3, len(forest.header)), np.uint32)
    _renumber(forest.tree, forest.header, Side(vertex, end, header, vertex[:0]), meter)
    return vertex, end, header


@exported
def _renumber(tree: Tree, header: IndexArray, side: Side, meter: Meter) -> None:
    side.vertex[0], side.end[0], side.header[0] = NONE, 0, 0
    for node in range(1, len(header)):
        place = tree.first[node]
        side.vertex[place] = tree.vertex[node]
        side.end[place] = place + tree.extent[node]
        side.header[place] = tree.first[header[node]]
        spend(meter, 1)


@exported
def _find_tops(
    tree: Tree, tails: IndexArray, heads: IndexArray, top: IndexArray, meter: Meter
) -> None:
    for row in range(len(top)):
        tail, head = tails[row], heads[row]
        cuts = tail == head or is_bridge(tree, tail, head)
        top[row] = tree.first[tree.number[head]] if cuts else 0
        spend(meter, 1)


def are_sound(sides: Sides, n: int, count: int) -> bool:
    """Tell whether arrays from outside keep the kernels in bounds, for `count` failures."""
    places = np.arange(1, n + 1)
    return all(
        len(vertex) == len(end) == len(header) == n + 1
        and len(top) == count
        and end[0] == header[0] == 0
        and ((vertex[1:] < n) & (header[1:] < places) & (places < end[1:])).all()
        and end.max() <= n + 1
        and top.max(initial=0) <= n
        for vertex, end, header, top in (sides.forward, sides.backward)
    )
