"""NetworkX's functions of strong components, in its own order."""

import itertools
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._graph.rows import edge_keys
from .._methods.strong import group
from .graph import BackendGraph, Strong


def strongly_connected_components(G: BackendGraph) -> Iterator[set[Any]]:
    """Return the strong components, each before those with an edge to it."""
    return _sets(G.strong)


def number_strongly_connected_components(G: BackendGraph) -> int:
    """Count the strong components."""
    return G.strong.n_components


def is_strongly_connected(G: BackendGraph) -> bool:
    """Tell whether there is one strong component."""
    if not len(G.original):
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return G.strong.n_components == 1


def condensation(G: BackendGraph, scc: None = None) -> Any:
    """Return the graph of the strong components, with their `members` and the `mapping` to them."""
    strong = G.strong
    nodes, (indptr, indices), labels, _ = strong
    tails, heads = labels.repeat(np.diff(indptr)), labels[indices]
    between = np.flatnonzero(tails != heads)
    firsts = np.unique(edge_keys(tails[between], heads[between]), return_index=True)[1]
    kept = between[np.sort(firsts)]
    result = nx.DiGraph(mapping=dict(zip(nodes.tolist(), labels.tolist(), strict=True)))
    result.add_nodes_from(range(strong.n_components))
    for (_, attributes), members in zip(result.nodes(data=True), _sets(strong), strict=True):
        attributes["members"] = members
    result.add_edges_from(zip(tails[kept].tolist(), heads[kept].tolist(), strict=True))
    return result


def _sets(strong: Strong) -> Iterator[set[Any]]:
    bounds, members = group(strong.labels, strong.n_components, 1)
    nodes = strong.nodes[members].tolist()
    return (set(nodes[begin:end]) for begin, end in itertools.pairwise(bounds.tolist()))
