"""Answers of a few passes: dominators, weak spots, the edges that are missing, and an order."""

from typing import Any

from numpy.typing import NDArray

from .._methods.failures.bridges import find_articulation_points, find_bridges, immediate_dominators
from .._methods.failures.repairs import forward_order, missing_edges
from .._results.dominator_tree import DominatorTree
from .call import Call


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
    with Call() as call:
        data = call.convert(graph)
        start = data.names.position(root)
        parent, spans = immediate_dominators(data.rows, data.reverse, start, call.meter())
    return DominatorTree(parent, spans, start, data.names)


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
    with Call() as call:
        data = call.convert(graph)
        return data.names.of(find_bridges(data.rows, data.symmetric, call.meter()))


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
    with Call() as call:
        data = call.convert(graph)
        return data.names.of(find_articulation_points(data.rows, data.symmetric, call.meter()))


def edges_to_add(graph: Any) -> NDArray[Any]:
    """Find as few new edges as make the graph strongly connected, in O(n + m).

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.

    Returns
    -------
    ndarray of shape (b, 2)
        One row (source, target) for each new edge. Each leads from a strong component that no edge
        leaves to one that none enters, and b is the number of those that are more. An end is the
        first vertex of its component, but any other would do. In an undirected graph the edges
        form a ring, so one can be left out if they are added both ways.

    See Also
    --------
    strong_components, condensation, topological_order

    References
    ----------
    K. P. Eswaran and R. E. Tarjan, "Augmentation problems", SIAM Journal on Computing 5, 1976.

    S. Raghavan, "A note on Eswaran and Tarjan's algorithm for the strong connectivity augmentation
    problem", The Next Wave in Computing, Optimization, and Decision Technologies, 2005.

    Examples
    --------
    >>> kscc.edges_to_add(kscc.Graph.from_edges(list("abb"), list("bcd"))).tolist()
    [['c', 'a'], ['d', 'a']]
    """
    with Call() as call:
        data = call.convert(graph)
        return data.names.of(missing_edges(data.rows, call.meter()))


def topological_order(graph: Any) -> NDArray[Any]:
    """Sort the vertices so that every edge between two strong components goes forward.

    The graph may have cycles. For a matrix, `matrix[order][:, order]` is block upper triangular,
    with the smallest blocks that there can be. Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.

    Returns
    -------
    ndarray
        All vertices. Those of a strong component stand together, in the order of their positions.

    See Also
    --------
    strong_components, condensation

    Examples
    --------
    >>> kscc.topological_order(kscc.Graph.from_edges([3, 1, 2, 2], [1, 2, 1, 0])).tolist()
    [3, 1, 2, 0]
    """
    with Call() as call:
        data = call.convert(graph)
        return data.names.of(forward_order(data.rows, call.meter()))
