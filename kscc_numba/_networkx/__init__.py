"""NetworkX's functions, with its arguments and errors, where they mean what ours do.

The package `_kscc_networkx` lists them for NetworkX, and decides which calls reach them.
"""

import itertools
import re
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._graph.conversion import convert
from .._graph.graph import Graph
from .._methods.strong import group, strong_labels
from .._questions import blocks as _blocks
from .._questions import components as _components
from .._questions import cuts as _cuts
from .._questions import structure as _structure
from .._results.components import Components
from .._runtime.meter import Meter
from .graph import BackendGraph
from .pairs import edge_disjoint_paths as edge_disjoint_paths
from .pairs import local_edge_connectivity as local_edge_connectivity
from .pairs import local_node_connectivity as local_node_connectivity
from .pairs import minimum_edge_cut as minimum_edge_cut
from .pairs import minimum_node_cut as minimum_node_cut
from .pairs import minimum_st_edge_cut as minimum_st_edge_cut
from .pairs import minimum_st_node_cut as minimum_st_node_cut
from .pairs import node_disjoint_paths as node_disjoint_paths


def convert_from_nx(graph: Any, *arguments: Any, **options: Any) -> BackendGraph:
    """Convert a graph. No function here reads attributes."""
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


def strongly_connected_components(G: BackendGraph) -> Iterator[set[Any]]:
    """Return the strong components, each before those with an edge to it."""
    graph = G.graph
    bounds, members = group(*strong_labels(convert(graph).rows, Meter()), 1)
    nodes = graph.names[members].tolist()
    return (set(nodes[begin:end]) for begin, end in itertools.pairwise(bounds.tolist()))


def number_strongly_connected_components(G: BackendGraph) -> int:
    """Count the strong components."""
    return len(_components.strong_components(G.graph))


def is_strongly_connected(G: BackendGraph) -> bool:
    """Tell whether there is one strong component."""
    return len(_components.strong_components(_not_null(G))) == 1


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


def _by_first_node(components: Components) -> Iterator[set[Any]]:
    """Return the sets in the order in which NetworkX finds connected components."""
    sets, firsts = components.to_sets(), components.indices[components.indptr[:-1]]
    return (sets[i] for i in np.argsort(firsts).tolist())


def _not_null(G: BackendGraph) -> Graph:
    if not len(G.original):
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return G.graph
