"""Hierarchies: the components for every k, and each vertex's cohesion."""

import time
from typing import Any

import numpy as np

from .._graph.conversion import convert
from .._kernels.csr import Csr
from .._methods.levels.hierarchy import Levels, are_equal
from .._methods.pieces.driver import Driver
from .._results.components import Kind, Stats
from .._results.hierarchy import Hierarchy, Level
from .._runtime.progress import progress_bar
from .._runtime.team import Team
from .arguments import has_weights, pose, thread_count


def edge_hierarchy(graph: Any, *, workers: int | None = None, progress: bool = False) -> Hierarchy:
    """Find the edge components for every whole k.

    It counts edges, and refuses a `Graph` with weights.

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
    return find_hierarchy(graph, "edge", workers, 0 if progress else None)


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
    return find_hierarchy(graph, "vertex", workers, 0 if progress else None)


def find_hierarchy(obj: Any, kind: Kind, workers: Any, bar_delay: float | None) -> Hierarchy:
    """Search the levels. A progress bar appears after `bar_delay` seconds, if any."""
    if kind == "edge" and has_weights(obj, None):
        raise ValueError(
            "edge_hierarchy counts edges and cannot use this Graph's weights: "
            "use edge_dendrogram, or leave them out with as_graph(graph, weight=False)"
        )
    with Team(thread_count(workers)) as team, Driver("auto", team) as driver:
        graph = convert(obj, team=team)
        graph = graph.simple if kind == "vertex" else graph
        levels, totals = Levels(pose(graph, kind, 1), driver), [(0, 0, 0, time.perf_counter())]
        title, searched = f"{kind} hierarchy", []
        with progress_bar(title, graph.n_vertices, lambda: (levels.settled, team.work), bar_delay):
            for k in levels.find(graph.reverse, team.new_meter()):
                searched.append(k)
                totals.append((team.work, driver.rounds, driver.splits, time.perf_counter()))
    costs = dict(zip(searched, np.diff(np.array(totals, object), axis=0), strict=True))
    return Hierarchy(_fill_gaps(levels.sets, costs), graph.names, kind)


def _fill_gaps(sets: dict[int, Csr], costs: dict[int, Any]) -> list[Level]:
    """List all levels that have components. The first also bears the cost of the empty ones."""
    found = sorted(k for k in sets if len(sets[k].indices))
    costs[1] = costs[1] + sum(cost for k, cost in costs.items() if k not in found)
    levels: list[Level] = []
    for k in found:
        is_same = levels and are_equal(levels[-1].sets, sets[k])
        free = Level(levels[-1].sets if is_same else sets[k], Stats(0, 0, 0, 0.0))
        levels += [free] * (k - 1 - len(levels))
        levels.append(free._replace(stats=Stats(*costs[k])) if k in costs else free)
    return levels
