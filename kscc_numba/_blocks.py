"""Blocks: the vertex sets that k disjoint paths join, wherever in the graph those run."""

import time
from typing import Any

from ._compiler.jit import LIMIT
from ._components import thread_count
from ._graph.data import GraphData
from ._graph.graph import convert
from ._kernels.csr import Csr
from ._methods.blocks.by_sweeps import BlockSearch
from ._methods.blocks.by_trees import blocks_by_trees
from ._methods.strong import group, strong_labels
from ._results.components import Components, Kind, Stats, as_reported
from ._runtime.checks import whole_number
from ._runtime.progress import progress_bar
from ._runtime.team import Team


def edge_blocks(
    graph: Any, k: int = 2, *, workers: int | None = None, progress: bool = False
) -> Components:
    """Find the maximal sets in which any two vertices have k edge-disjoint paths each way.

    Unlike those of a component, the paths may leave the set. Blocks partition the vertices,
    singletons included. NetworkX calls them `k_edge_components`.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int
        At least 1.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Examples
    --------
    Three roads join a and b, and each passes a vertex that has only two:

    >>> graph = kscc.Graph.from_edges(list("aaabbb"), list("xyzxyz"), directed=False)
    >>> kscc.edge_blocks(graph, 3).sizes.tolist(), kscc.edge_components(graph, 3).sizes.tolist()
    ([2, 1, 1, 1], [1, 1, 1, 1, 1])
    """
    return find_blocks(graph, "edge", k, workers, 0 if progress else None)


def vertex_blocks(graph: Any, k: int = 2) -> Components:
    """Find the maximal sets in which any two vertices have k vertex-disjoint paths each way.

    The paths may leave the set, and a direct edge is one of them. Each block has two or more
    vertices, and two blocks share fewer than k.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    k : int
        1 or 2.

    Examples
    --------
    Two one-way rings cross at the vertices 0 and 1:

    >>> graph = kscc.Graph.from_edges([0, 2, 1, 3, 0, 4, 1, 5], [2, 1, 3, 0, 4, 1, 5, 0])
    >>> kscc.vertex_blocks(graph).to_sets(), kscc.vertex_components(graph).to_sets()
    ([{0, 1}], [])
    """
    return find_blocks(graph, "vertex", k, 1, None)


def check_k(kind: Kind, k: Any) -> int:
    """Return k as an int, if there are blocks of this kind for it."""
    number = whole_number(k, "k", 1)
    if kind == "vertex" and number > 2:
        raise ValueError(
            f"vertex blocks are found only for k = 1 and k = 2, not for k = {number}; "
            "vertex components and edge blocks take any k"
        )
    return number


def find_blocks(obj: Any, kind: Kind, k: Any, workers: Any, bar_delay: float | None) -> Components:
    """Check the arguments and search. A progress bar appears after `bar_delay` seconds, if any."""
    started = time.perf_counter()
    k = check_k(kind, k)
    with Team(thread_count(workers)) as team:
        graph = convert(obj, team=team)
        graph, n = graph.simple if kind == "vertex" else graph, graph.n_vertices
        title = f"{k}-{kind} blocks"
        if k <= 2:
            with progress_bar(title, n, lambda: (0, team.work), bar_delay):
                sets, counts = _in_one_round(graph, kind, k, team), (1, 0)
        else:
            search = BlockSearch(graph.rows, graph.symmetric, min(k, LIMIT + 1), team)
            with progress_bar(title, n, lambda: (search.settled, team.work), bar_delay):
                sets, counts = search.run(), search.counts
    sets = as_reported(sets, kind, n)
    stats = Stats(team.work, *counts, time.perf_counter() - started)
    return Components(sets, graph.names, kind, k, stats, "block")


def _in_one_round(graph: GraphData, kind: Kind, k: int, team: Team) -> Csr:
    if k == 1:
        return group(*strong_labels(graph.rows, team.new_meter()), 2)
    return blocks_by_trees(graph.rows, graph.symmetric, kind == "vertex", team)
