"""NetworkX's functions of pairs of nodes. `can_run` ensures that no unused argument matters."""

from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from .._graph.graph import Graph
from .._questions import connectivities, cuts, flows
from .._questions.ends import Ends
from .._results.components import Kind
from .._runtime.meter import Meter
from .graph import BackendGraph

_MOST_PAIRS = 2**24  # that are held at once for an average


def _checked(G: BackendGraph, s: Any, t: Any) -> Graph:
    if s is None or t is None:
        raise nx.NetworkXError("Both source and target must be specified.")
    for node in (s, t):
        if node not in G.original:
            raise nx.NetworkXError(f"node {node} not in graph")
    return G.graph


def _count_function(kind: Kind) -> Callable[..., int]:
    def count(
        G: BackendGraph,
        s: Any,
        t: Any,
        flow_func: None = None,
        auxiliary: None = None,
        residual: None = None,
        cutoff: int | None = None,
    ) -> int:
        graph, ends = _checked(G, s, t)._data.unweighted, Ends(s, t, None, None)
        if kind == "edge":
            return int(ends.for_edges(graph, Meter()).connectivity(cutoff))
        return int(ends.for_vertices(graph, Meter(), None, False).connectivity(cutoff))

    return count


def _paths_function(find: Callable[..., list[Any]]) -> Callable[..., Iterator[list[Any]]]:
    def paths(
        G: BackendGraph,
        s: Any,
        t: Any,
        flow_func: None = None,
        cutoff: int | None = None,
        auxiliary: None = None,
        residual: None = None,
    ) -> Iterator[list[Any]]:
        found = find(_checked(G, s, t), s, t, cutoff)
        if not found:
            raise nx.NetworkXNoPath
        yield from (path.tolist() for path in found)

    return paths


def minimum_st_edge_cut(
    G: BackendGraph,
    s: Any,
    t: Any,
    flow_func: None = None,
    auxiliary: None = None,
    residual: None = None,
) -> set[Any]:
    """Return the fewest edges without which no path leads from s to t."""
    cut = cuts.edge_cut(_checked(G, s, t), source=s, target=t, weight=False)
    assert cut is not None  # only a vertex cut can be missing
    return set(map(tuple, cut.elements.tolist()))


def minimum_st_node_cut(
    G: BackendGraph,
    s: Any,
    t: Any,
    flow_func: None = None,
    auxiliary: None = None,
    residual: None = None,
) -> set[Any]:
    """Return the fewest such nodes. If an edge leads from s to t, none do: the set is empty."""
    cut = cuts.vertex_cut(_checked(G, s, t), source=s, target=t)
    return set(cut.elements.tolist()) if cut else set()


def minimum_edge_cut(
    G: BackendGraph, s: Any = None, t: Any = None, flow_func: None = None
) -> set[Any]:
    """Return `minimum_st_edge_cut`. The cut of a whole graph is left to NetworkX."""
    return minimum_st_edge_cut(G, s, t)


def minimum_node_cut(
    G: BackendGraph, s: Any = None, t: Any = None, flow_func: None = None
) -> set[Any]:
    """Return `minimum_st_node_cut`. The cut of a whole graph is left to NetworkX."""
    return minimum_st_node_cut(G, s, t)


def all_pairs_node_connectivity(
    G: BackendGraph, nbunch: Any = None, flow_func: Any = None
) -> dict[Any, dict[Any, int]]:
    """Return the vertex connectivity from each of some nodes to each other one."""
    nodes = list(G.original if nbunch is None else set(nbunch))
    if len(nodes) < 2:
        return {node: {} for node in nodes}
    for node in nodes:
        if node not in G.original:
            raise KeyError(node)
    matrix, pairs = connectivities.vertex_connectivity_matrix(G.graph, nodes, nodes), {}
    for node, row in zip(nodes, matrix, strict=True):
        pairs[node] = dict(zip(nodes, row.tolist(), strict=True))
        del pairs[node][node]
    return pairs


def average_node_connectivity(G: BackendGraph, flow_func: Any = None) -> float:
    """Return the mean of the vertex connectivity over all pairs."""
    graph, n = G.graph, len(G.original)
    if n < 2:
        return 0
    total, step = 0, max(_MOST_PAIRS // n, 1)
    for first in range(0, n, step):
        rows = graph.names[first : first + step]
        total += int(connectivities.vertex_connectivity_matrix(graph, rows).sum())
    return total / (n * (n - 1))


local_edge_connectivity = _count_function("edge")
local_node_connectivity = _count_function("vertex")
edge_disjoint_paths = _paths_function(flows.edge_disjoint_paths)
node_disjoint_paths = _paths_function(flows.vertex_disjoint_paths)
