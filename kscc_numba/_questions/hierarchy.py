"""Hierarchies: the components for every k, and each vertex's cohesion."""

from typing import Any

from .._graph.data import GraphData
from .._methods.levels.hierarchy import Levels
from .._results.components import Kind, Stats
from .._results.hierarchy import NO_COST, Hierarchy, Level
from .arguments import has_weights, pose
from .call import Call


def edge_hierarchy(
    graph: Any, *, weight: Any = None, workers: int | None = None, progress: bool = False
) -> Hierarchy:
    """Find the edge components for every whole k.

    It counts edges, and refuses weights.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    weight : False, optional
        Leave out the weights of a `Graph`.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Hierarchy
        A mapping from each k up to `max_k` to its `Components`, with each vertex's `cohesion`.

    See Also
    --------
    edge_components, edge_dendrogram, vertex_hierarchy, kscc_numba.plot.icicle

    References
    ----------
    M. Henzinger, S. Krinninger and V. Loitzenbauer, "Finding 2-edge and 2-vertex strongly connected
    components in quadratic time", ICALP 2015.

    Examples
    --------
    >>> kscc.edge_hierarchy(np.ones((4, 4))).max_k
    3
    """
    if has_weights(graph, weight):
        raise ValueError(
            "edge_hierarchy counts edges and cannot use weights: "
            "use edge_dendrogram, or leave them out with weight=False"
        )
    with Call(workers, progress) as call:
        return _hierarchy(call, call.convert(graph).unweighted, "edge")


def vertex_hierarchy(
    graph: Any, *, workers: int | None = None, progress: bool = False
) -> Hierarchy:
    """Find the vertex components for every k.

    On an undirected graph this is Moody and White's structural cohesion. Weights are ignored.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Hierarchy
        A mapping from each k up to `max_k` to its `Components`, with each vertex's `cohesion`.

    See Also
    --------
    vertex_components, edge_hierarchy, kscc_numba.plot.icicle

    References
    ----------
    J. Moody and D. R. White, "Structural cohesion and embeddedness: a hierarchical concept of
    social groups", American Sociological Review 68, 2003.

    Examples
    --------
    >>> kscc.vertex_hierarchy(np.ones((4, 4))).cohesion.tolist()
    [3, 3, 3, 3]
    """
    with Call(workers, progress) as call:
        return _hierarchy(call, call.convert(graph).simple, "vertex")


def _hierarchy(call: Call, graph: GraphData, kind: Kind) -> Hierarchy:
    levels = Levels(pose(graph, kind, 1), call.driver())
    call.show(f"{kind} hierarchy", graph.n_vertices, lambda: levels.settled)
    costs, before = {}, call.stats()
    for k in levels.find(graph.reverse, call.meter()):
        now = call.stats()
        costs[k], before = _less(now, before), now
    total, found = call.stats(), levels.listed()
    # Level 1 bears all that no other does: the conversion, and the searches that found nothing.
    costs[1] = _less(total, *(cost for k, cost in costs.items() if 1 < k <= len(found)))
    listed = [Level(sets, costs.get(k, NO_COST)) for k, sets in enumerate(found, 1)]
    return Hierarchy(listed, graph.names, kind, total)


def _less(total: Stats, *parts: Stats) -> Stats:
    return Stats(*(whole - sum(others) for whole, *others in zip(total, *parts, strict=True)))
