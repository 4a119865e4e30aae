"""NetworkX's functions, with its arguments and errors, where they mean what ours do.

The package `_kscc_networkx` lists them for NetworkX, and decides which calls reach them.
"""

import re
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._graph.graph import Graph
from .._questions import blocks as _blocks
from .._questions import components as _components
from .._questions import cuts as _cuts
from .._questions import structure as _structure
from .._results.components import Components
from .capacities import maximum_flow as maximum_flow
from .capacities import maximum_flow_value as maximum_flow_value
from .capacities import minimum_cut as minimum_cut
from .capacities import minimum_cut_value as minimum_cut_value
from .capacities import stoer_wagner as stoer_wagner
from .graph import BackendGraph
from .pairs import all_pairs_node_connectivity as all_pairs_node_connectivity
from .pairs import average_node_connectivity as average_node_connectivity
from .pairs import edge_disjoint_paths as edge_disjoint_paths
from .pairs import local_edge_connectivity as local_edge_connectivity
from .pairs import local_node_connectivity as local_node_connectivity
from .pairs import minimum_edge_cut as minimum_edge_cut
from .pairs import minimum_node_cut as minimum_node_cut
from .pairs import minimum_st_edge_cut as minimum_st_edge_cut
from .pairs import minimum_st_node_cut as minimum_st_node_cut
from .pairs import node_disjoint_paths as node_disjoint_paths
from .strong import condensation as condensation
from .strong import is_strongly_connected as is_strongly_connected
from .strong import number_strongly_connected_components as number_strongly_connected_components
from .strong import strongly_connected_components as strongly_connected_components


def convert_from_nx(graph: Any, *arguments: Any, **options: Any) -> BackendGraph:
    """Hold a graph. Each function converts what it needs of it."""
    return BackendGraph(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """Return a result as it is, or the original of a converted graph."""
    return result.original if isinstance(result, BackendGraph) else result


def k_edge_subgraphs(G: BackendGraph, k: int) -> Iterator[set[Any]]:
    """Return the maximal k-edge-connected subgraphs' nodes."""
    if k == 1 and G.is_directed():
        return strongly_connected_components(G)
    return _by_first_node(_components.edge_components(G.graph, k))


def k_edge_components(G: BackendGraph, k: int) -> Iterator[set[Any]]:
    """Return the k-edge blocks."""
    if k == 1 and G.is_directed():
        return strongly_connected_components(G)
    return _by_first_node(_blocks.edge_blocks(G.graph, k))


def bridge_components(G: BackendGraph) -> Iterator[set[Any]]:
    """Return the 2-edge-connected components of an undirected graph."""
    return k_edge_subgraphs(G, 2)


def is_k_edge_connected(G: BackendGraph, k: int) -> bool:
    """Tell whether an undirected graph is k-edge-connected."""
    return _cuts.is_k_edge_connected(G.graph, k)


def edge_connectivity(
    G: BackendGraph, s: Any = None, t: Any = None, flow_func: None = None, cutoff: int | None = None
) -> int:
    """Return the edge connectivity, of the graph or from s to t."""
    if s is not None or t is not None:
        return local_edge_connectivity(G, s, t, cutoff=cutoff)
    return int(_cuts.edge_connectivity(_not_null(G)))


def node_connectivity(G: BackendGraph, s: Any = None, t: Any = None, flow_func: None = None) -> int:
    """Return the vertex connectivity, of the graph or from s to t."""
    if s is not None or t is not None:
        return local_node_connectivity(G, s, t)
    return int(_cuts.vertex_connectivity(_not_null(G)))


def immediate_dominators(G: BackendGraph, start: Any) -> dict[Any, Any]:
    """Return the immediate dominator of each node that `start` reaches."""
    if start not in G.original:
        raise nx.NetworkXError("start is not in G")
    dominators = _structure.dominators(G.graph, start).to_dict()
    # Earlier releases list the start as its own, and their `dominance_frontiers` relies on that.
    lists_start = tuple(map(int, re.findall(r"\d+", nx.__version__))) < (3, 6)
    return {start: start} | dominators if lists_start else dominators


def bridges(G: BackendGraph, root: Any = None) -> Iterator[tuple[Any, Any]]:
    """Yield the bridges of an undirected graph, or of the root's component, as `G.edges` does."""
    graph = G.graph
    if root is not None:
        if root not in G.original:
            raise nx.NodeNotFound(f"Root node {root} is not in graph")
        parts = _components.strong_components(graph)
        graph = graph.subgraph(parts[parts.containing(root)[0]])
    waiting: dict[Any, set[Any]] = {}  # they come both ways, sorted by position
    for tail, head in _structure.strong_bridges(graph).tolist():
        if tail not in waiting.get(head, ()):
            waiting.setdefault(tail, set()).add(head)
    for tail, heads in waiting.items():
        if len(heads) > 1:  # put them in the order of the adjacency
            place = {head: i for i, head in enumerate(G.original.adj[tail])}
            yield from ((tail, head) for head in sorted(heads, key=lambda v: place.get(v, 0)))
        else:
            yield tail, heads.pop()


def articulation_points(G: BackendGraph) -> Iterator[Any]:
    """Yield the articulation points of an undirected graph."""
    yield from _structure.strong_articulation_points(G.graph).tolist()


def _by_first_node(components: Components) -> Iterator[set[Any]]:
    """Return the sets in the order in which NetworkX finds connected components."""
    sets, firsts = components.to_sets(), components.indices[components.indptr[:-1]]
    return (sets[i] for i in np.argsort(firsts).tolist())


def _not_null(G: BackendGraph) -> Graph:
    if not len(G.original):
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return G.graph
