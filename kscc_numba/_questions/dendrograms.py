"""Dendrograms: the edge components for every real k, or for every threshold."""

from typing import Any

import numpy as np

from .._compiler.jit import LIMIT
from .._graph.capacities import TOLERANCE
from .._kernels.symmetry import is_symmetric
from .._methods.levels.dendrogram.recursion import Recursion
from .._methods.levels.thresholds import as_keys, from_keys
from .._results.dendrogram import Dendrogram
from .._runtime.checks import whole_number
from .call import Call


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
        equals `edge_components(graph, k)`.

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
    if not edges.are_real:
        return Dendrogram(links, levels, data.names, call.stats())
    real_levels = levels.view(np.float64)
    return Dendrogram(links, real_levels, data.names, call.stats(), tolerance=TOLERANCE)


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
        The values to compare with the thresholds, as in `as_graph`. They may be negative.
    ascending : bool
        Take the edges of weight t or less, as for distances.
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
        if data.weights is None:
            raise ValueError(
                "thresholds need weights: pass weight=True or a name, or a Graph from "
                "as_graph(..., weight=True) or Graph.from_edges(..., weights=...)"
            )
        n, meter, keys = data.n_vertices, call.meter(), as_keys(data.weights, ascending)
        symmetric = k > 1 and is_symmetric(data.rows, keys, np.zeros(n, np.uint32), meter)
        recursion = Recursion(data.rows, keys, False, symmetric, min(k, LIMIT + 1), meter)
        call.show("dendrogram", n, lambda: recursion.n_links)
        links, levels = recursion.find_links(call.driver())
    levels = from_keys(levels, data.weights.dtype, ascending)
    return Dendrogram(links, levels, data.names, call.stats(), k=k, ascending=bool(ascending))
