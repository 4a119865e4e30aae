"""Blocks: the vertex sets that k disjoint paths join, wherever in the graph those run."""

from typing import Any

from .._kernels.csr import Csr
from .._kernels.flows.capacities import TOLERANCE
from .._methods.blocks.by_sweeps import BlockSearch
from .._methods.blocks.choice import blocks_for_small_k
from .._methods.blocks.tree import BlockTree
from .._results.components import Components, Kind, as_reported
from .._results.dendrogram import Dendrogram
from .._runtime.reals import as_reported_k
from .arguments import checked_k, flow_edges, has_weights
from .call import Call


def edge_blocks(
    graph: Any,
    k: float = 2,
    *,
    weight: Any = None,
    workers: int | None = None,
    progress: bool = False,
) -> Components:
    """Find the maximal sets in which any two vertices have k edge-disjoint paths each way.

    Unlike those of a component, the paths may leave the set. Blocks partition the vertices,
    singletons included. NetworkX calls them `k_edge_components`.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int or float
        At least 1. With weights, any positive real number: the flow that any two must have.
    weight : bool or name, optional
        As in `edge_components`.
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
    edge_components, vertex_blocks, edge_disjoint_paths

    References
    ----------
    L. Georgiadis, G. F. Italiano and N. Parotsidis, "Strong connectivity in directed graphs under
    failures, with applications", SIAM Journal on Computing 49, 2020.

    J.-C. Picard and M. Queyranne, "On the structure of all minimum cuts in a network and
    applications", Mathematical Programming Study 13, 1980.

    Examples
    --------
    Three roads join a and b, and each passes a vertex that has only two:

    >>> graph = kscc.Graph.from_edges(list("aaabbb"), list("xyzxyz"), directed=False)
    >>> kscc.edge_blocks(graph, 3).sizes.tolist(), kscc.edge_components(graph, 3).sizes.tolist()
    ([2, 1, 1, 1], [1, 1, 1, 1, 1])
    """
    with Call(workers, progress) as call:
        return _blocks(call, graph, "edge", k, weight)


def vertex_blocks(graph: Any, k: int = 2, *, workers: int | None = None) -> Components:
    """Find the maximal sets in which any two vertices have k vertex-disjoint paths each way.

    The paths may leave the set, and a direct edge is one of them. Each block has two or more
    vertices, and two blocks share fewer than k. Weights are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int
        1 or 2.
    workers : int, optional
        The most threads to use. By default Numba's thread count.

    Returns
    -------
    Components
        The vertex arrays, largest first.

    See Also
    --------
    vertex_components, edge_blocks, vertex_disjoint_paths

    References
    ----------
    L. Georgiadis, G. F. Italiano and N. Parotsidis, "Strong connectivity in directed graphs under
    failures, with applications", SIAM Journal on Computing 49, 2020.

    Examples
    --------
    Two one-way rings cross at the vertices 0 and 1:

    >>> graph = kscc.Graph.from_edges([0, 2, 1, 3, 0, 4, 1, 5], [2, 1, 3, 0, 4, 1, 5, 0])
    >>> kscc.vertex_blocks(graph).to_sets(), kscc.vertex_components(graph).to_sets()
    ([{0, 1}], [])
    """
    with Call(workers) as call:
        return _blocks(call, graph, "vertex", k)


def block_dendrogram(
    graph: Any, *, weight: Any = None, workers: int | None = None, progress: bool = False
) -> Dendrogram:
    """Find the edge blocks for every real k, with weights as capacities.

    Two vertices merge at the smaller of their two maximum flows. For an undirected graph that is
    what a Gomory-Hu tree tells.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    weight : bool or name, optional
        As in `edge_components`. Without weights each edge has the capacity 1.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Dendrogram
        Its `at(k)` equals `edge_blocks(graph, k)`, and `between(u, v)` is that smaller flow.

    See Also
    --------
    edge_blocks, edge_dendrogram, edge_connectivity_matrix

    References
    ----------
    R. E. Gomory and T. C. Hu, "Multi-terminal network flows", Journal of SIAM 9, 1961.

    Examples
    --------
    >>> tree = kscc.block_dendrogram([[0, 9, 1], [7, 0, 1], [3, 0, 0]], weight=True)
    >>> tree.levels.tolist(), tree.at(8).to_sets()
    ([8, 2], [{0, 1}, {2}])
    """
    with Call(workers, progress) as call:
        data = call.convert(graph, weight)
        edges = flow_edges(data)
        tree = BlockTree(edges, call.team)
        call.show("block dendrogram", data.n_vertices, lambda: tree.settled)
        links, levels = tree.find_links()
    stats, tolerance = call.stats(*tree.counts), TOLERANCE if edges.are_real else 0.0
    return Dendrogram(
        links, edges.numbers(levels), data.names, stats, tolerance=tolerance, noun="block"
    )


def check_k(kind: Kind, k: Any, is_weighted: bool = False) -> Any:
    """Return the checked k, if there are blocks of this kind for it."""
    number = checked_k(k, is_weighted and kind == "edge")
    if kind == "vertex" and number > 2:
        raise ValueError(
            f"vertex blocks are found only for k = 1 and k = 2, not for k = {number}; "
            "vertex components and edge blocks take any k"
        )
    return number


def _blocks(call: Call, obj: Any, kind: Kind, k: Any, weight: Any = None) -> Components:
    k = check_k(kind, k, has_weights(obj, weight))
    graph = call.convert(obj, weight)
    graph, n = graph.simple if kind == "vertex" else graph, graph.n_vertices
    edges = flow_edges(graph)
    search = BlockSearch(edges, edges.bar(k), call.team)
    call.show(f"{as_reported_k(k)}-{kind} blocks", n, lambda: search.settled)
    sets: Csr | None
    if graph.weights is None and k <= 2:
        symmetric = k > 1 and graph.symmetric
        sets = blocks_for_small_k(graph.rows, symmetric, kind == "vertex", k, search, call.team)
    else:
        sets = search.run(may_give_up=False)
    assert sets is not None
    stats = call.stats(*search.counts)
    return Components(
        as_reported(sets, kind, n), graph.names, kind, as_reported_k(k), stats, "block"
    )
