"""The linear-time building blocks: strong bridges, strong articulation points and dominators."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.spans import IndexArray
from .._graph.conversion import convert
from .._kernels.csr import Csr
from .._kernels.reverse import transposed
from .._kernels.trees import dominators as trees
from .._kernels.trees.bridges import list_bridges
from .._kernels.trees.tarjan import label_strong, new_strong
from .._kernels.within import edges_within
from .._methods import undirected
from .._methods.strong import strong_labels
from .._results.dominator_tree import DominatorTree
from .._runtime.meter import Meter


def dominators(graph: Any, root: Any) -> DominatorTree:
    """Build the dominator tree of the vertices that `root` reaches, in O(m log n).

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    root : vertex
        Where all paths start.

    Returns
    -------
    DominatorTree
        Each vertex's `parent`: the last other vertex that every path from the root to it passes.

    See Also
    --------
    strong_articulation_points, strong_bridges

    References
    ----------
    L. Georgiadis, R. E. Tarjan and R. F. Werneck, "Finding dominators in practice", Journal of
    Graph Algorithms and Applications 10, 2006.

    Examples
    --------
    >>> tree = kscc.dominators(kscc.Graph.from_edges([0, 0, 1, 2, 3], [1, 2, 3, 3, 4]), 0)
    >>> tree.to_dict()
    {1: 0, 2: 0, 3: 0, 4: 3}
    >>> tree.dominates(3, 4), tree.dominates(1, 3)
    (True, False)
    """
    checked = convert(graph)
    rows, n, start = checked.rows, checked.n_vertices, checked.names.position(root)
    tree, size = _build_tree(rows, checked.reverse, np.array([start], np.uint32))
    trees.number_subtrees(size, tree)
    vertex, first = tree.vertex[:size], tree.first[1:size] - 1
    parent, spans = np.full(n, -1, np.int32), np.zeros((n, 2), np.int32)
    parent[vertex[2:]] = vertex[tree.parent[2:size]]
    spans[vertex[1:]] = np.column_stack([first, first + tree.extent[1:size]])
    return DominatorTree(parent, spans, start, checked.names)


def strong_bridges(graph: Any) -> NDArray[Any]:
    """Find the edges whose removal increases the number of strong components.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.

    Returns
    -------
    ndarray of shape (b, 2)
        One row (source, target) for each bridge, sorted by position.

    See Also
    --------
    edge_failures, strong_articulation_points

    References
    ----------
    G. F. Italiano, L. Laura and F. Santaroni, "Finding strong bridges and strong articulation
    points in linear time", Theoretical Computer Science 447, 2012.

    Examples
    --------
    >>> kscc.strong_bridges(kscc.Graph.from_edges([0, 1, 2, 0], [1, 2, 0, 2])).tolist()
    [[0, 1], [1, 2], [2, 0]]
    """
    checked = convert(graph)
    find = undirected.bridges if checked.symmetric else _directed_bridges
    bridges = find(checked.rows, Meter())
    keys = np.unique(bridges[:, 0].astype(np.int64) << 32 | bridges[:, 1])
    return checked.names.of(np.column_stack(np.divmod(keys, 1 << 32)))


def _directed_bridges(graph: Csr, meter: Meter) -> IndexArray:
    """Return each bridge, once or twice, as a row (tail, head)."""
    rows, _, roots = _within_components(graph)
    n = len(rows.indptr) - 1
    tree, bridges = trees.new_tree(n), np.empty((2 * n, 2), np.uint32)
    alive = np.ones(n, np.uint8)
    count = list_bridges(rows, transposed(rows), alive, roots, tree, bridges.ravel(), meter)
    return bridges[:count]


def strong_articulation_points(graph: Any) -> NDArray[Any]:
    """Find the vertices whose removal increases the number of strong components.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.

    Returns
    -------
    ndarray
        The vertices, sorted by position.

    See Also
    --------
    vertex_failures, strong_bridges

    References
    ----------
    G. F. Italiano, L. Laura and F. Santaroni, "Finding strong bridges and strong articulation
    points in linear time", Theoretical Computer Science 447, 2012.

    Examples
    --------
    >>> path = kscc.Graph.from_edges([0, 1, 2], [1, 2, 3], directed=False)
    >>> kscc.strong_articulation_points(path).tolist()
    [1, 2]
    """
    checked = convert(graph)
    if checked.symmetric:
        return checked.names.of(undirected.articulation_points(checked.rows, Meter()))
    rows, labels, roots = _within_components(checked.rows)
    n, backward = checked.n_vertices, transposed(rows)
    found = np.zeros(n, bool)
    for successors, predecessors in ((rows, backward), (backward, rows)):
        tree, size = _build_tree(successors, predecessors, roots)
        parents = tree.parent[:size]
        found[tree.vertex[parents[parents > 0]]] = True
    # The trees say nothing about their roots: see whether each component holds without its root.
    alive, strong = np.ones(n, np.uint8), new_strong(n)
    alive[roots] = 0
    parts = np.zeros(label_strong(rows, alive, strong, Meter()), np.intp)
    parts[strong.label[alive > 0]] = labels[alive > 0]
    found[roots] = np.bincount(parts, minlength=len(roots)) > 1
    return checked.names.of(np.flatnonzero(found))


def _within_components(rows: Csr) -> tuple[Csr, IndexArray, IndexArray]:
    """Return the edges inside strong components, the labels, and a vertex for each label."""
    labels, count = strong_labels(rows, Meter())
    roots = np.empty(count, np.uint32)
    roots[labels] = np.arange(len(labels))
    return edges_within(rows, labels, count, Meter()), labels, roots


def _build_tree(successors: Csr, predecessors: Csr, roots: IndexArray) -> tuple[trees.Tree, int]:
    """Return a dominator tree, and its size."""
    n = len(successors.indptr) - 1
    tree = trees.new_tree(n)
    size = trees.build_tree(successors, predecessors, np.ones(n, np.uint8), roots, tree, Meter())
    return tree, size
