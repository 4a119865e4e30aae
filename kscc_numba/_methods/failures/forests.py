"""The four trees that tell what any one failure does (Georgiadis, Italiano and Parotsidis 2017).

They are the dominator tree and the loop nesting tree from one root in each strong component, in
the graph and in its reverse.
"""

from typing import NamedTuple

import numpy as np

from ..._compiler.jit import kernel
from ..._compiler.spans import IndexArray
from ..._kernels.csr import Csr
from ..._kernels.reverse import transposed
from ..._kernels.trees import dominators
from ..._kernels.trees.dominators import Tree
from ..._kernels.trees.loops import Loops, find_loops, label_outermost
from ..._kernels.within import edges_within
from ..._runtime import needs
from ..._runtime.meter import Meter
from ..._runtime.team import Team


class Forest(NamedTuple):
    """The two trees of one direction, by the preorder numbers of one search."""

    tree: Tree  # with `first`, `extent` and `bridge`; the parent of a component's root is 0
    header: IndexArray  # the parent in the loop nesting tree, or 0


class Forests(NamedTuple):
    """Both directions. For a symmetric graph they are one object."""

    forward: Forest
    backward: Forest
    labels: IndexArray  # by vertex: its strong component
    roots: IndexArray  # by strong component


def build_forests(graph: Csr, symmetric: bool, team: Team) -> Forests:
    """Build all four trees in O(m log n)."""
    n, m, meter = len(graph.indptr) - 1, len(graph.indices), team.new_meter()
    (needs.TREES_ONE_WAY if symmetric else needs.TREES_BOTH_WAYS).check(n, m)
    notes = np.empty(2 * m + 2, np.uint32)
    forward = _search(graph, np.arange(n, dtype=np.uint32), notes, meter)
    labels, roots = np.empty(n, np.uint32), np.empty(n, np.uint32)
    roots = roots[: label_outermost(*forward, labels, roots)]
    if symmetric:
        return Forests(_dominate(forward, graph, meter), forward, labels, roots)
    inner = edges_within(graph, labels, len(roots), meter)
    reverse = transposed(inner)

    def finish(is_forward: bool) -> Forest:
        meter = team.new_meter()
        if is_forward:
            return _dominate(forward, reverse, meter)
        return _dominate(_search(reverse, roots, notes, meter), inner, meter)

    each = team.map if team.threads_for(n, len(inner.indices)) > 1 else map
    backward, forward = each(finish, [False, True])
    return Forests(forward, backward, labels, roots)


def _search(successors: Csr, starts: IndexArray, notes: IndexArray, meter: Meter) -> Forest:
    header, *memory = np.empty((dominators.ARRAYS + 1, len(successors.indptr)), np.uint32)
    tree = dominators.tree_in(memory)
    loops = Loops(header, outer=tree.semi, last=tree.above, older=tree.best, notes=notes)
    find_loops(successors, starts, tree, loops, meter)
    return Forest(tree, header)


def _dominate(forest: Forest, predecessors: Csr, meter: Meter) -> Forest:
    dominators.finish_tree(predecessors, len(forest.header), forest.tree, meter)
    dominators.find_bridges(predecessors, len(forest.header), forest.tree, meter)
    return forest


@kernel
def is_bridge(tree: Tree, tail: int, head: int) -> bool:
    """Tell whether every path from the root to `head` takes one edge from `tail`."""
    node = tree.number[head]
    return bool(tree.bridge[node] and tree.parent[node] == tree.number[tail])
