"""Cuts and connectivity of a whole graph."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._asking import checked_k, has_weights, needs_capacities, pose
from ._graph.capacities import Capacities
from ._graph.data import GraphData
from ._graph.graph import convert
from ._graph.rows import tails_of
from ._kernels.csr import Csr
from ._kernels.flows import lowest_cut
from ._kernels.flows.network import network_of
from ._methods.default.min_cut import find_cut
from ._methods.driver import Driver
from ._methods.strong import strong_labels
from ._pairs import pair_connectivity, pair_cut
from ._results.components import Kind
from ._results.cut import Cut
from ._runtime.checks import check_memory, whole_number
from ._runtime.meter import Meter
from ._runtime.team import Team

_SOURCE, _SEPARATOR, _SINK = range(3)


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
    return _named_cut(convert(graph, weight=weight), "edge", k)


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
    return _named_cut(convert(graph), "vertex", None if k is None else whole_number(k, "k", 1))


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
    cut = _find_cut(convert(graph, weight=weight), "edge", None)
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
    cut = _find_cut(checked, "vertex", None)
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
    return checked.n_vertices > 1 and _find_cut(checked, "edge", k) is None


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
    return checked.n_vertices > k and _find_cut(checked, "vertex", k) is None


class _Partition(NamedTuple):
    """A cut by position."""

    size: Any  # the number of its elements, or their weight
    sides: NDArray[np.uint8]  # _SOURCE, _SEPARATOR or _SINK for each vertex


def _named_cut(graph: GraphData, kind: Kind, k: Any) -> Cut | None:
    cut = _find_cut(graph, kind, k)
    if cut is None:
        return None
    source, elements, sink = (np.flatnonzero(cut.sides == side) for side in range(3))
    if kind == "edge":
        crossing = _crossing(graph.rows, cut.sides)
        elements = np.column_stack([tails_of(graph.rows)[crossing], graph.rows.indices[crossing]])
    value = cut.size if kind == "edge" and graph.weights is not None else None
    named = graph.names.of
    return Cut(named(elements), named(source), named(sink), value)


def _find_cut(graph: GraphData, kind: Kind, k: Any) -> _Partition | None:
    """Return a cut of less than k, or a minimum one."""
    if kind == "edge" and needs_capacities(graph):
        return _find_weighted_cut(graph.capacities, k)
    problem = pose(graph, kind, 1)
    labels, count = strong_labels(problem.graph, Meter())
    if count != 1:  # no edge leaves the component with the label 0
        return _Partition(0, np.where(labels, _SINK, _SOURCE).astype(np.uint8)) if count else None
    best = _around_least_degree(problem.graph, kind)
    if best is None or (k is not None and best.size < k):
        return best
    below = best.size if k is None else k
    with Team(1) as team, Driver("auto", team) as driver:
        cut = find_cut(problem.at(below), 1 if k is None else k - 1, driver) if below > 1 else None
    if cut is None:
        return best if k is None else None
    inner, outer = (_SOURCE, _SINK) if cut.is_source_side else (_SINK, _SOURCE)
    sides = np.full(graph.n_vertices, outer, np.uint8)
    sides[cut.isolated], sides[cut.separator] = inner, _SEPARATOR
    return _Partition(cut.size, sides)


def _find_weighted_cut(edges: Capacities, k: Any) -> _Partition | None:
    n, m, meter = len(edges.rows.indptr) - 1, len(edges.values), Meter()
    if n < 2:
        return None
    check_memory(20 * m, f"the searches for a cut in {m:,} edges", 21 * m + 90 * n)
    network = network_of(edges.rows, edges.values, edges.are_real, meter)
    search = lowest_cut.new_cut_search(network, meter)
    if k is None:
        value = lowest_cut.find_lowest_cut(search, n, edges.symmetric)
    elif (value := lowest_cut.find_cut_below(search, n, edges.symmetric, edges.bar(k))) < 0:
        return None
    inner, outer = (_SOURCE, _SINK) if search.shore.is_source_side else (_SINK, _SOURCE)
    sides = np.full(n, outer, np.uint8)
    sides[search.shore.members[: search.shore.size]] = inner
    return _Partition(edges.number(value), sides)


def _around_least_degree(rows: Csr, kind: Kind) -> _Partition | None:
    """Cut off the vertex with the fewest out-edges or in-edges, if that is a cut."""
    n = len(rows.indptr) - 1
    degrees = np.stack([np.diff(rows.indptr), np.bincount(rows.indices, minlength=n)])
    inward, vertex = divmod(int(degrees.argmin()), n)
    size = int(degrees[inward, vertex])
    if n == 1 or (kind == "vertex" and size == n - 1):
        return None
    sides = np.full(n, _SOURCE if inward else _SINK, np.uint8)
    if kind == "vertex":
        heads = rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]
        sides[tails_of(rows)[rows.indices == vertex] if inward else heads] = _SEPARATOR
    sides[vertex] = _SINK if inward else _SOURCE
    return _Partition(size, sides)


def _crossing(rows: Csr, sides: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Mark the edges from the source side to the sink side."""
    leaves = np.repeat(sides == _SOURCE, np.diff(rows.indptr))
    leaves &= (sides == _SINK)[rows.indices]
    return leaves
