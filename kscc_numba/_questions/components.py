"""The main job: k-edge and k-vertex strongly connected components."""

from typing import Any

from .._kernels.csr import stack_rows
from .._methods.components.degenerate import degenerate_components
from .._methods.pieces.driver import METHODS
from .._methods.pieces.problem import whole_graph
from .._results.components import Components, Kind, as_reported
from .._runtime.reals import as_reported_k
from .arguments import (
    checked_k,
    expect_search,
    has_weights,
    needs_capacities,
    pose,
    pose_weighted,
)
from .call import Call


def edge_components(
    graph: Any,
    k: float = 2,
    *,
    weight: Any = None,
    method: str = "auto",
    workers: int | None = None,
    progress: bool = False,
) -> Components:
    """Find the maximal subgraphs that stay strongly connected when any k - 1 edges fail.

    They partition the vertices, singletons included. NetworkX calls them `k_edge_subgraphs`.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float
        At least 1. With weights, any positive real number.
    weight : bool or name, optional
        Take weights as capacities: each cut in a component then weighs at least k, both ways.
        True takes a matrix's values or the attribute "weight", a name that attribute, and False
        none. By default only a `Graph`'s own weights are taken.
    method : {"auto", "basic", "hierarchical", "local"}
        All give the same result. "auto" is the fast one, and the only one for weights; "local" is
        only for k = 2.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Components
        The vertex arrays, largest first.

    See Also
    --------
    edge_blocks, vertex_components, edge_hierarchy, edge_dendrogram

    References
    ----------
    M. Henzinger, S. Krinninger and V. Loitzenbauer, "Finding 2-edge and 2-vertex strongly connected
    components in quadratic time", ICALP 2015.

    Examples
    --------
    Two triangles of two-way edges share vertex 2, and vertex 5 hangs on by one edge each way:

    >>> edges = [0, 1, 2, 2, 3, 4, 4], [1, 2, 0, 3, 4, 2, 5]
    >>> kscc.edge_components(kscc.Graph.from_edges(*edges, directed=False)).to_sets()
    [{0, 1, 2, 3, 4}, {5}]
    >>> kscc.edge_components([[0, 9, 1], [7, 0, 1], [3, 0, 0]], k=2.5, weight=True).to_sets()
    [{0, 1}, {2}]
    """
    with Call(workers, progress) as call:
        return _components(call, graph, "edge", k, method, weight=weight)


def vertex_components(
    graph: Any,
    k: int = 2,
    *,
    degenerate: bool = False,
    method: str = "auto",
    workers: int | None = None,
    progress: bool = False,
) -> Components:
    """Find the maximal subgraphs that stay strongly connected when any k - 1 vertices fail.

    Each has more than k vertices, and two of them share fewer than k. Weights are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int
        At least 1.
    degenerate : bool
        Add each maximal clique of two-way edges, single vertices included, that has at most k
        vertices and lies in no larger component.
    method : {"auto", "basic", "hierarchical"}
        All give the same result. "auto" is the fast one.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Components
        The vertex arrays, largest first.

    See Also
    --------
    vertex_blocks, edge_components, vertex_hierarchy

    References
    ----------
    M. Henzinger, S. Krinninger and V. Loitzenbauer, "Finding 2-edge and 2-vertex strongly connected
    components in quadratic time", ICALP 2015.

    Examples
    --------
    Two triangles of two-way edges share vertex 2, and vertex 5 hangs on by one edge each way:

    >>> edges = [0, 1, 2, 2, 3, 4, 4], [1, 2, 0, 3, 4, 2, 5]
    >>> graph = kscc.Graph.from_edges(*edges, directed=False)
    >>> kscc.vertex_components(graph).to_sets()
    [{0, 1, 2}, {2, 3, 4}]
    >>> kscc.vertex_components(graph, degenerate=True).to_sets()
    [{0, 1, 2}, {2, 3, 4}, {4, 5}]
    """
    with Call(workers, progress) as call:
        return _components(call, graph, "vertex", k, method, degenerate=degenerate)


def strong_components(graph: Any) -> Components:
    """Find the strongly connected components, which are the edge components for k = 1.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.

    Returns
    -------
    Components
        The vertex arrays, largest first, singletons included.

    See Also
    --------
    condensation, edge_components

    References
    ----------
    R. E. Tarjan, "Depth-first search and linear graph algorithms", SIAM Journal on Computing 1,
    1972.

    Examples
    --------
    >>> kscc.strong_components([[0, 1, 0], [1, 0, 1], [0, 0, 0]]).to_sets()
    [{0, 1}, {2}]
    """
    return edge_components(graph, 1, weight=False)


def _components(
    call: Call,
    obj: Any,
    kind: Kind,
    k: Any,
    method: Any,
    *,
    weight: Any = None,
    degenerate: bool = False,
) -> Components:
    is_weighted = kind == "edge" and has_weights(obj, weight)
    k = checked_k(k, is_weighted)
    _check_method(method, kind, k, is_weighted)
    with expect_search(k, method, call.team.size):
        graph = call.convert(obj, weight)
    may_merge = (kind, method) == ("edge", "auto") and k > 2
    if is_weighted or (may_merge and needs_capacities(graph)):
        method, problem = "weighted", pose_weighted(graph, k)
    else:
        problem = pose(graph, kind, k, use_symmetry=method == "auto" and k > 1)
    n = graph.n_vertices
    k = as_reported_k(k)
    driver = call.driver(method)
    call.show(f"{k}-{kind} components", n, lambda: n - driver.unsettled())
    sets = driver.solve(problem, whole_graph(n))
    if degenerate:
        sets = stack_rows([sets, degenerate_components(problem.graph, sets, call.meter())])
    return Components(as_reported(sets, kind, n), graph.names, kind, k, call.stats())


def _check_method(method: Any, kind: Kind, k: Any, is_weighted: bool) -> None:
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    if is_weighted and method != "auto":
        raise ValueError(
            f"method={method!r} counts edges and cannot use weights: "
            "use method='auto', or leave them out with weight=False"
        )
    if method == "local" and (kind, k) != ("edge", 2):
        raise ValueError(
            f"method='local' finds only edge components for k = 2, not {kind} components "
            f"for k = {k}"
        )
