"""Cuts and connectivity of a whole graph or of a pair."""

from typing import Any

from .._graph.conversion import convert
from .._results.cut import Cut
from .._runtime.checks import whole_number
from .arguments import checked_k, has_weights
from .pairs import pair_connectivity, pair_cut
from .whole_cut import cut_by_position, whole_cut


def edge_cut(
    graph: Any,
    k: float | None = None,
    *,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
) -> Cut | None:
    """Find a minimum edge cut or, with `k`, any cut of less than k.

    A graph that is not strongly connected has an empty cut.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float, optional
        Take the first cut that is below this, which is faster. It may be real with weights.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    weight : bool or name, optional
        As in `edge_components`.

    Returns
    -------
    Cut or None
        Its edges, its two sides and its `value`; None if there is no such cut.

    See Also
    --------
    edge_connectivity, vertex_cut, edge_failures

    References
    ----------
    J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
    Journal of Algorithms 17, 1994.

    Examples
    --------
    >>> graph = kscc.Graph.from_edges([0, 0, 1, 1, 2], [1, 2, 0, 2, 0])
    >>> len(kscc.edge_cut(graph).elements), kscc.edge_cut(graph, k=1)
    (1, None)
    """
    if source is not None or target is not None:
        return pair_cut(graph, "edge", source, target, k, weight)
    k = None if k is None else checked_k(k, has_weights(graph, weight))
    return whole_cut(convert(graph, weight=weight), "edge", k)


def vertex_cut(
    graph: Any, k: int | None = None, *, source: Any = None, target: Any = None
) -> Cut | None:
    """Find a minimum vertex cut or, with `k`, any of fewer than k vertices.

    A graph that is not strongly connected has an empty cut, and a complete digraph has none. Nor
    has a `source` with an edge to its `target`. Weights are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int, optional
        Take the first cut that is below this, which is faster.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.

    Returns
    -------
    Cut or None
        Its vertices and its two sides; None if there is no such cut.

    See Also
    --------
    vertex_connectivity, edge_cut, vertex_failures

    References
    ----------
    S. Even, "An algorithm for determining whether the connectivity of a graph is at least k", SIAM
    Journal on Computing 4, 1975.

    Examples
    --------
    >>> kscc.vertex_cut(kscc.Graph.from_edges(["a", "b"], ["b", "c"], directed=False)).elements
    array(['b'], dtype=object)
    """
    if source is not None or target is not None:
        return pair_cut(graph, "vertex", source, target, k)
    return whole_cut(convert(graph), "vertex", None if k is None else whole_number(k, "k", 1))


def edge_connectivity(
    graph: Any, *, source: Any = None, target: Any = None, weight: Any = None
) -> Any:
    """Return the value of a minimum edge cut.

    For a `source` and a `target` that is the number of paths that share no edge or, with weights,
    the maximum flow.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    weight : bool or name, optional
        As in `edge_components`.

    Returns
    -------
    int or float
        A float only if some weight is not whole. 0 for fewer than two vertices.

    See Also
    --------
    edge_cut, is_k_edge_connected, edge_disjoint_paths

    References
    ----------
    J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
    Journal of Algorithms 17, 1994.

    Y. Boykov and V. Kolmogorov, "An experimental comparison of min-cut/max-flow algorithms for
    energy minimization in vision", IEEE TPAMI 26, 2004.

    Examples
    --------
    >>> kscc.edge_connectivity(np.ones((5, 5)))
    4
    """
    if source is not None or target is not None:
        return pair_connectivity(graph, "edge", source, target, None, weight)
    cut = cut_by_position(convert(graph, weight=weight), "edge", None)
    return cut.size if cut else 0


def vertex_connectivity(graph: Any, *, source: Any = None, target: Any = None) -> int:
    """Return the size of a minimum vertex cut.

    For a `source` and a `target` that is the number of paths that share no other vertex; a direct
    edge is one. Weights are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.

    Returns
    -------
    int
        n - 1 for a complete digraph.

    See Also
    --------
    vertex_cut, is_k_vertex_connected, vertex_disjoint_paths

    References
    ----------
    S. Even, "An algorithm for determining whether the connectivity of a graph is at least k", SIAM
    Journal on Computing 4, 1975.

    Examples
    --------
    >>> kscc.vertex_connectivity(kscc.Graph.from_edges([0, 1, 2], [1, 2, 0]))
    1
    """
    if source is not None or target is not None:
        return int(pair_connectivity(graph, "vertex", source, target))
    checked = convert(graph)
    cut = cut_by_position(checked, "vertex", None)
    return cut.size if cut else max(checked.n_vertices - 1, 0)


def is_k_edge_connected(graph: Any, k: float, *, weight: Any = None) -> bool:
    """Tell whether the edge connectivity is at least k, without computing it.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float
        At least 1. With weights, any positive real number.
    weight : bool or name, optional
        As in `edge_components`.

    Returns
    -------
    bool
        False for fewer than two vertices.

    See Also
    --------
    edge_connectivity, edge_cut

    References
    ----------
    J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
    Journal of Algorithms 17, 1994.

    Examples
    --------
    >>> kscc.is_k_edge_connected([[0, 0.8], [0.9, 0]], 0.1 + 0.7, weight=True)
    True
    """
    k, checked = checked_k(k, has_weights(graph, weight)), convert(graph, weight=weight)
    return checked.n_vertices > 1 and cut_by_position(checked, "edge", k) is None


def is_k_vertex_connected(graph: Any, k: int) -> bool:
    """Tell whether the vertex connectivity is at least k, without computing it.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int
        At least 1.

    Returns
    -------
    bool
        False for k or fewer vertices.

    See Also
    --------
    vertex_connectivity, vertex_cut

    References
    ----------
    S. Even, "An algorithm for determining whether the connectivity of a graph is at least k", SIAM
    Journal on Computing 4, 1975.

    Examples
    --------
    >>> kscc.is_k_vertex_connected(np.ones((4, 4)), 3)
    True
    """
    checked, k = convert(graph), whole_number(k, "k", 1)
    return checked.n_vertices > k and cut_by_position(checked, "vertex", k) is None
