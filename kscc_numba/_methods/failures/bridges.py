"""Strong bridges and strong articulation points, from dominator trees in both directions."""

import numpy as np
from numpy.typing import NDArray

from ..._compiler.spans import IndexArray
from ..._kernels.csr import Csr
from ..._kernels.reverse import transposed
from ..._kernels.trees import dominators as trees
from ..._kernels.trees.bridges import list_bridges
from ..._kernels.trees.tarjan import label_strong, new_strong
from ..._kernels.within import edges_within
from ..._runtime.meter import Meter
from .. import undirected
from ..strong import strong_labels


def immediate_dominators(
    graph: Csr, reverse: Csr, root: int, meter: Meter
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return each vertex's parent in the tree or -1, and its subtree as a range of a preorder."""
    tree, size = _build_tree(graph, reverse, np.array([root], np.uint32), meter)
    trees.number_subtrees(size, tree)
    n, vertex, first = len(graph.indptr) - 1, tree.vertex[:size], tree.first[1:size] - 1
    parent, spans = np.full(n, -1, np.int32), np.zeros((n, 2), np.int32)
    parent[vertex[2:]] = vertex[tree.parent[2:size]]
    spans[vertex[1:]] = np.column_stack([first, first + tree.extent[1:size]])
    return parent, spans


def find_bridges(graph: Csr, symmetric: bool, meter: Meter) -> NDArray[np.int64]:
    """Return the strong bridges as sorted rows (tail, head)."""
    bridges = undirected.bridges(graph, meter) if symmetric else _directed_bridges(graph, meter)
    keys = np.unique(bridges[:, 0].astype(np.int64) << 32 | bridges[:, 1])
    return np.column_stack(np.divmod(keys, 1 << 32))


def _directed_bridges(graph: Csr, meter: Meter) -> IndexArray:
    """Return each bridge, once or twice, as a row (tail, head)."""
    rows, _, roots = _within_components(graph, meter)
    n = len(rows.indptr) - 1
    tree, bridges = trees.new_tree(n), np.empty((2 * n, 2), np.uint32)
    alive = np.ones(n, np.uint8)
    count = list_bridges(rows, transposed(rows), alive, roots, tree, bridges.ravel(), meter)
    return bridges[:count]


def find_articulation_points(graph: Csr, symmetric: bool, meter: Meter) -> NDArray[np.integer]:
    """Return the strong articulation points, sorted."""
    if symmetric:
        return undirected.articulation_points(graph, meter)
    rows, labels, roots = _within_components(graph, meter)
    n, backward = len(labels), transposed(rows)
    found = np.zeros(n, bool)
    for successors, predecessors in ((rows, backward), (backward, rows)):
        tree, size = _build_tree(successors, predecessors, roots, meter)
        parents = tree.parent[:size]
        found[tree.vertex[parents[parents > 0]]] = True
    # The trees say nothing about their roots: see whether each component holds without its root.
    alive, strong = np.ones(n, np.uint8), new_strong(n)
    alive[roots] = 0
    parts = np.zeros(label_strong(rows, alive, strong, meter), np.intp)
    parts[strong.label[alive > 0]] = labels[alive > 0]
    found[roots] = np.bincount(parts, minlength=len(roots)) > 1
    return np.flatnonzero(found)


def _within_components(rows: Csr, meter: Meter) -> tuple[Csr, IndexArray, IndexArray]:
    """Return the edges inside strong components, the labels, and a vertex for each label."""
    labels, count = strong_labels(rows, meter)
    roots = np.empty(count, np.uint32)
    roots[labels] = np.arange(len(labels))
    return edges_within(rows, labels, count, meter), labels, roots


def _build_tree(
    successors: Csr, predecessors: Csr, roots: IndexArray, meter: Meter
) -> tuple[trees.Tree, int]:
    """Return a dominator tree, and its size."""
    n = len(successors.indptr) - 1
    tree = trees.new_tree(n)
    size = trees.build_tree(successors, predecessors, np.ones(n, np.uint8), roots, tree, meter)
    return tree, size
