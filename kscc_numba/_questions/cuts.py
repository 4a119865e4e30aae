"""Cuts and connectivity: of a whole graph, or of the paths from some vertices to others."""

import math
from typing import Any

from .._graph.data import GraphData
from .._graph.graph import Graph
from .._methods.cuts.sides import Sides
from .._methods.cuts.whole import unit_cut, weighted_cut
from .._results.components import Kind
from .._results.cut import Cut, cut_of
from .arguments import checked_k, has_weights, needs_capacities, pose
from .call import Call
from .ends import Ends


def edge_cut(
    graph: Any,
    k: float | None = None,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    weight: Any = None,
) -> Cut | None:
    """Find a minimum edge cut or, with `k`, any cut of less than k.

    A graph that is not strongly connected has an empty cut. No cut holds an infinite weight.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float, optional
        Take the first cut that is below this, which is faster. It may be real with weights.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. A set acts as one vertex, whose members are never cut.
    weight : bool or name, optional
        As in `edge_components`.

    Returns
    -------
    Cut or None
        Its edges, its two sides and its `value`; None if there is no such cut.

    See Also
    --------
    edge_connectivity, maximum_flow, vertex_cut, edge_failures

    References
    ----------
    J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
    Journal of Algorithms 17, 1994.

    Examples
    --------
    >>> graph = kscc.Graph.from_edges([0, 0, 1, 1, 2], [1, 2, 0, 2, 0])
    >>> len(kscc.edge_cut(graph).elements), kscc.edge_cut(graph, k=1)
    (1, None)
    >>> kscc.edge_cut(graph, sources=[0, 1], target=2).elements.tolist()
    [[0, 2], [1, 2]]
    """
    ends = Ends(source, target, sources, targets)
    k = None if k is None else checked_k(k, has_weights(graph, weight))
    with Call() as call:
        data = call.convert(graph, weight)
        if ends.are_given:
            cut = ends.for_edges(data, call.meter()).cut(k)
        else:
            cut = _whole_cut(call, data, "edge", k)
    is_local = ends.are_given and isinstance(graph, Graph)
    return cut and cut_of(data, "edge", cut, data.values is not None, is_local=is_local)


def vertex_cut(
    graph: Any,
    k: float | None = None,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    vertex_weight: Any = None,
    skip_direct: bool = False,
) -> Cut | None:
    """Find a minimum vertex cut or, with `k`, any of fewer than k vertices.

    A graph that is not strongly connected has an empty cut, and a complete digraph has none. Nor
    have sources with an edge to a target. The weights of edges are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float, optional
        Take the first cut that is below this, which is faster. It may be real with `vertex_weight`.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. A set acts as one vertex, whose members are never cut.
    vertex_weight : array by position, or mapping from every vertex, optional
        What can pass each vertex, under the rules for weights. Edges then have no limit. It needs
        both ends.
    skip_direct : bool
        Leave out the edges from a source to a target.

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
    ends = _vertex_ends(Ends(source, target, sources, targets), vertex_weight, skip_direct)
    k = None if k is None else checked_k(k, vertex_weight is not None)
    with Call() as call:
        data = call.convert(graph)
        if ends.are_given:
            cut = ends.for_vertices(data, call.meter(), vertex_weight, skip_direct).cut(k)
        else:
            cut = _whole_cut(call, data, "vertex", k)
    return cut and cut_of(data, "vertex", cut, vertex_weight is not None)


def edge_connectivity(
    graph: Any,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    weight: Any = None,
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
    sources, targets : collection of vertices, optional
        Either may stand for its singular. A set acts as one vertex, whose members are never cut.
    weight : bool or name, optional
        As in `edge_components`.

    Returns
    -------
    int or float
        A float only if some weight is not whole, or `math.inf` if there is no finite cut. 0
        for fewer than two vertices.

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
    ends = Ends(source, target, sources, targets)
    with Call() as call:
        data = call.convert(graph, weight)
        if ends.are_given:
            return ends.for_edges(data, call.meter()).connectivity()
        if cut := _whole_cut(call, data, "edge", None):
            return cut.value
    return math.inf if data.n_vertices > 1 else 0


def vertex_connectivity(
    graph: Any,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    vertex_weight: Any = None,
    skip_direct: bool = False,
) -> Any:
    """Return the size of a minimum vertex cut.

    For a `source` and a `target` that is the number of paths that share no other vertex; a direct
    edge is one. The weights of edges are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. A set acts as one vertex, whose members are never cut.
    vertex_weight, skip_direct : optional
        As in `vertex_cut`.

    Returns
    -------
    int or float
        n - 1 for a complete digraph. A float, perhaps `math.inf`, only with `vertex_weight`.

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
    ends = _vertex_ends(Ends(source, target, sources, targets), vertex_weight, skip_direct)
    with Call() as call:
        data = call.convert(graph)
        if ends.are_given:
            return ends.for_vertices(data, call.meter(), vertex_weight, skip_direct).connectivity()
        if cut := _whole_cut(call, data, "vertex", None):
            return cut.value
    return max(data.n_vertices - 1, 0)


def is_k_edge_connected(
    graph: Any,
    k: float,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    weight: Any = None,
) -> bool:
    """Tell whether the edge connectivity is at least k, without computing it.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float
        At least 1. With weights, any positive real number.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. A set acts as one vertex, whose members are never cut.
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
    ends = Ends(source, target, sources, targets)
    k = checked_k(k, has_weights(graph, weight))
    with Call() as call:
        data = call.convert(graph, weight)
        if ends.are_given:
            return ends.for_edges(data, call.meter()).reaches(k)
        return data.n_vertices > 1 and _whole_cut(call, data, "edge", k) is None


def is_k_vertex_connected(
    graph: Any,
    k: float,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    vertex_weight: Any = None,
    skip_direct: bool = False,
) -> bool:
    """Tell whether the vertex connectivity is at least k, without computing it.

    The weights of edges are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float
        At least 1. With `vertex_weight`, any positive real number.
    source, target : vertex, optional
        Ask only about the paths from the first to the second.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. A set acts as one vertex, whose members are never cut.
    vertex_weight, skip_direct : optional
        As in `vertex_cut`.

    Returns
    -------
    bool
        For a whole graph, False with k or fewer vertices.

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
    ends = _vertex_ends(Ends(source, target, sources, targets), vertex_weight, skip_direct)
    k = checked_k(k, vertex_weight is not None)
    with Call() as call:
        data = call.convert(graph)
        if ends.are_given:
            return ends.for_vertices(data, call.meter(), vertex_weight, skip_direct).reaches(k)
        return data.n_vertices > k and _whole_cut(call, data, "vertex", k) is None


def _vertex_ends(ends: Ends, vertex_weight: Any, skip_direct: bool) -> Ends:
    if not ends.are_given and (vertex_weight is not None or skip_direct):
        option = "skip_direct" if vertex_weight is None else "vertex_weight"
        raise ValueError(f"{option} is for the paths between two ends: give sources= and targets=")
    return ends


def _whole_cut(call: Call, graph: GraphData, kind: Kind, k: Any) -> Sides | None:
    if kind == "edge" and needs_capacities(graph):
        return weighted_cut(graph.capacities, k, call.meter())
    return unit_cut(pose(graph, kind, 1), k, call.driver(), call.meter())
