"""Components at all levels: hierarchies for whole k, dendrograms for real k or thresholds."""

import functools
import operator
from typing import Any

import numpy as np

from .._compiler.jit import LIMIT
from .._graph.data import GraphData
from .._graph.doubts import Doubt, warn_of
from .._kernels.flows.capacities import TOLERANCE
from .._kernels.symmetry import is_symmetric
from .._methods.levels.dendrogram.recursion import Recursion
from .._methods.levels.hierarchy import Levels
from .._methods.levels.thresholds import as_keys, from_keys
from .._results.components import Kind, Stats
from .._results.dendrogram import Dendrogram
from .._results.hierarchy import NO_COST, Hierarchy, Level
from .._runtime.checks import whole_number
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
    costs[1] = functools.reduce(_less, [costs[k] for k in costs if 1 < k <= len(found)], total)
    listed = [Level(sets, costs.get(k, NO_COST)) for k, sets in enumerate(found, 1)]
    return Hierarchy(listed, graph.names, kind, total)


def _less(total: Stats, part: Stats) -> Stats:
    return Stats(*map(operator.sub, total, part))


def edge_dendrogram(
    graph: Any, *, weight: Any = None, workers: int | None = None, progress: bool = False
) -> Dendrogram:
    """Find the edge components for every real k, with weights as capacities.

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
        Its `levels` fall from the highest k that has a component of two vertices, and `at(k)`
        equals `edge_components(graph, k)`. What only infinite weights hold together merges at
        `math.inf`.

    See Also
    --------
    threshold_dendrogram, edge_hierarchy, kscc_numba.plot.percolation

    References
    ----------
    R. E. Tarjan, "An improved algorithm for hierarchical clustering using strong components",
    Information Processing Letters 17, 1983.

    Examples
    --------
    >>> tree = kscc.edge_dendrogram([[0, 9, 1], [7, 0, 1], [3, 0, 0]], weight=True)
    >>> tree.levels.tolist(), tree.at(5).to_sets()
    ([7, 2], [{0, 1}, {2}])
    """
    with Call(workers, progress) as call:
        data = call.convert(graph, weight)
        edges, meter = data.capacities, call.meter()
        recursion = Recursion(edges.rows, edges.values, edges.are_real, edges.symmetric, 0, meter)
        call.show("dendrogram", data.n_vertices, lambda: recursion.n_links)
        links, levels = recursion.find_links(call.driver("weighted"))
    tolerance = TOLERANCE if edges.are_real else 0.0
    return Dendrogram(links, edges.numbers(levels), data.names, call.stats(), tolerance=tolerance)


def threshold_dendrogram(
    graph: Any,
    k: int = 1,
    *,
    weight: Any = True,
    ascending: bool = False,
    workers: int | None = None,
    progress: bool = False,
) -> Dendrogram:
    """Find, for every threshold t, the k-edge components of the edges of weight t or more.

    Each such edge counts once. For k = 1 on a symmetric matrix this is single linkage.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int
        At least 1.
    weight : True or name
        The values to compare with the thresholds, as in `as_graph`. They may be negative or
        infinite, dates or durations.
    ascending : bool
        Take the edges of weight t or less, as for distances and times. For these, build the graph
        with `repeats="min"`, and a dense matrix with `no_edge=math.inf`.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Dendrogram
        Its `levels` are the weights at which components merge, the strictest first.

    See Also
    --------
    edge_dendrogram, kscc_numba.plot.percolation

    References
    ----------
    R. E. Tarjan, "An improved algorithm for hierarchical clustering using strong components",
    Information Processing Letters 17, 1983.

    Examples
    --------
    >>> tree = kscc.threshold_dendrogram([[0, 9, 1], [7, 0, 1], [3, 0, 0]])
    >>> tree.levels.tolist(), tree.at(5).to_sets()
    ([7, 1], [{0, 1}, {2}])
    """
    k = whole_number(k, "k", 1)
    with Call(workers, progress) as call:
        data = call.convert(graph, weight)
        if (values := data.values) is None:
            raise ValueError(
                "thresholds need weights: pass weight=True or a name, or a Graph from "
                "as_graph(..., weight=True) or Graph.from_edges(..., weights=...)"
            )
        if ascending:
            warn_of(data.doubts & (Doubt.ADDED | Doubt.ZEROS))
        if values.dtype == object:  # long integers beside an infinity
            values = values.astype(np.float64)
        n, meter, keys = data.n_vertices, call.meter(), as_keys(values, ascending)
        symmetric = k > 1 and is_symmetric(data.rows, keys, np.zeros(n, np.uint32), meter)
        recursion = Recursion(data.rows, keys, False, symmetric, min(k, LIMIT + 1), meter)
        call.show("dendrogram", n, lambda: recursion.n_links)
        links, levels = recursion.find_links(call.driver())
    levels = from_keys(levels, values, ascending)
    return Dendrogram(links, levels, data.names, call.stats(), k=k, ascending=bool(ascending))
