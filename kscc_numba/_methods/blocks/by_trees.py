"""Blocks for k = 2, from dominator and loop nesting trees, in O(m log n).

Each direction gives a family of sets, which no failure that it sees can part. A vertex belongs to
the set of its *top*: the head of the largest loop around it that stays below its nearest bridge
(edge kind) or below its immediate dominator (vertex kind). For the vertex kind a set may also have
that dominator as a *guest*. The blocks are the intersections of a set from each family.
"""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.sets import Sets, add, as_rows, finish, new_sets
from ..._kernels.containers.sorting import RADIX, sort
from ..._kernels.csr import Csr
from ..._kernels.trees.dominators import Tree
from ..._runtime.meter import Meter, spend
from ..._runtime.team import Team
from ..failures.forests import Forest, build_forests, is_bridge


class SetFamily(Struct):
    """The sets of one direction. Each is named by its top."""

    tree: Tree
    top: IndexArray  # by vertex
    guest: IndexArray  # by top: one more member, or NONE


class Lists(Struct):
    """Disjoint lists of vertices, each named by a vertex. NONE ends a list."""

    first: IndexArray
    next: IndexArray


def blocks_by_trees(graph: Csr, symmetric: bool, by_vertex: bool, team: Team) -> Csr:
    """Return the blocks of two or more vertices, each sorted."""
    n, meter = len(graph.indptr) - 1, team.new_meter()
    forests = build_forests(graph, symmetric, team)
    forward = _family(forests.forward, by_vertex)
    backward = forward if symmetric else _family(forests.backward, by_vertex)
    sets, parts = (Lists(np.full(n, NONE, np.uint32), np.empty(n, np.uint32)) for _ in range(2))
    blocks = new_sets(n, 2 * n)  # blocks and vertices form a forest
    _intersect(forward, backward, sets, parts, blocks, np.empty(n + RADIX, np.uint32), meter)
    return as_rows(blocks)


def _family(forest: Forest, by_vertex: bool) -> SetFamily:
    n = len(forest.header) - 1
    family = SetFamily(forest.tree, np.empty(n, np.uint32), np.full(n, NONE, np.uint32))
    if by_vertex:
        _tops_below_dominators(forest.header, family)
    else:
        _tops_below_bridges(forest.header, family, np.empty(n + 1, np.uint32))
    return family


@exported
def _tops_below_bridges(header: IndexArray, family: SetFamily, region: IndexArray) -> None:
    """Fill `top`. The scratch `region` gets the head of the nearest bridge above, or the root."""
    tree, top = family.tree, family.top
    region[0] = 0
    for i in range(1, len(header)):
        region[i] = i if tree.bridge[i] or not tree.parent[i] else region[tree.parent[i]]
        stays = region[header[i]] == region[i]
        top[tree.vertex[i]] = top[tree.vertex[header[i]]] if stays else tree.vertex[i]


@exported
def _tops_below_dominators(header: IndexArray, family: SetFamily) -> None:
    """Fill `top` and `guest`."""
    vertex, parent, top = family.tree.vertex, family.tree.parent, family.top
    for i in range(1, len(header)):
        stays = header[i] != 0 and parent[header[i]] == parent[i]
        top[vertex[i]] = top[vertex[header[i]]] if stays else vertex[i]
        # The dominator is a guest if the next loop, which holds both, avoids the dominator's own.
        if header[i] and not stays and parent[header[i]] == parent[parent[i]]:
            family.guest[vertex[i]] = vertex[parent[i]]


@exported
def _intersect(
    forward: SetFamily,
    backward: SetFamily,
    sets: Lists,
    parts: Lists,
    blocks: Sets,
    spare: IndexArray,
    meter: Meter,
) -> None:
    """Add the blocks. `sets` and `parts` start empty; `spare` is for `sort`."""
    n = len(forward.top)
    for vertex in range(n):
        _prepend(sets, forward.top[vertex], vertex)
    for top in range(n):
        member, guest, size = sets.first[top], forward.guest[top], 0
        if member == NONE or (guest == NONE and sets.next[member] == NONE):
            continue
        if guest != NONE:
            _prepend(parts, backward.top[guest], guest)
        while member != NONE:
            _prepend(parts, backward.top[member], member)
            member, size = sets.next[member], size + 1
        member = sets.first[top]
        while member != NONE:
            _add_part(forward, backward, top, backward.top[member], parts, blocks, spare)
            member = sets.next[member]
        if guest != NONE:
            _add_part(forward, backward, top, backward.top[guest], parts, blocks, spare)
        spend(meter, size)


@kernel
def _prepend(lists: Lists, name: int, vertex: int) -> None:
    lists.next[vertex], lists.first[name] = lists.first[name], vertex


@kernel
def _add_part(
    forward: SetFamily,
    backward: SetFamily,
    top: int,
    back_top: int,
    parts: Lists,
    blocks: Sets,
    spare: IndexArray,
) -> None:
    """Add what a forward set shares with a backward one, unless that has been done."""
    member, begin = parts.first[back_top], blocks.fill.end
    if member == NONE:
        return
    parts.first[back_top] = NONE
    while member != NONE:
        add(blocks, member)
        member = parts.next[member]
    guest = backward.guest[back_top]
    if guest != NONE and (forward.top[guest] == top or forward.guest[top] == guest):
        add(blocks, guest)
    block = blocks.members[begin : blocks.fill.end]
    if len(block) == 2 and _hang_on_one_edge(forward.tree, backward.tree, block[0], block[1]):
        blocks.fill.end = begin
    elif len(block) > 1:
        sort(block, spare)
    finish(blocks, 2)


@kernel
def _hang_on_one_edge(forward: Tree, backward: Tree, u: int, v: int) -> bool:
    """Tell whether a strong bridge joins two vertices. No vertex parts them, yet it is one path."""
    return (
        is_bridge(forward, u, v)
        or is_bridge(forward, v, u)
        or is_bridge(backward, u, v)
        or is_bridge(backward, v, u)
    )
