"""NetworkX's functions that read capacities or weights.

They read the edges at each call, because `G[u][v]["capacity"] = 5` does not clear NetworkX's cache.
`can_run` ensures that a `flow_func` is one of NetworkX's own, which all give the same answers.
"""

import math
import numbers
from typing import Any

import networkx as nx
import numpy as np

from .._graph.graph import Graph, wrap
from .._graph.names import Names, object_array
from .._graph.pairs import from_pairs
from .._questions import components, cuts, flows
from .._results.flow import Flow
from .graph import BackendGraph


def maximum_flow_value(
    flowG: BackendGraph, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> Any:
    """Return the value of a maximum flow, which is that of a minimum cut."""
    graph, number = _network(flowG.original, _s, _t, capacity)
    return number(_bounded_value(graph, _s, _t))


minimum_cut_value = maximum_flow_value


def maximum_flow(
    flowG: BackendGraph, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> tuple[Any, dict[Any, dict[Any, Any]]]:
    """Return the value of a maximum flow, and its amount on each edge."""
    flow, number = _flow(flowG.original, _s, _t, capacity)
    amounts = {node: dict.fromkeys(heads, 0) for node, heads in flowG.original.adjacency()}
    columns = (column.tolist() for column in flow._columns().values())
    for tail, head, amount in zip(*columns, strict=True):
        amounts[tail][head] = number(amount)
    return number(flow.value), amounts


def minimum_cut(
    flowG: BackendGraph, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> tuple[Any, tuple[set[Any], set[Any]]]:
    """Return the value and the sides of the minimum cut with the smallest sink side."""
    flow, number = _flow(flowG.original, _s, _t, capacity)
    cut = flow.cut("targets")
    return number(flow.value), (set(cut.source_side.tolist()), set(cut.sink_side.tolist()))


def stoer_wagner(
    G: BackendGraph, weight: Any = "weight", heap: Any = None
) -> tuple[Any, tuple[list[Any], list[Any]]]:
    """Return the value and the sides of a minimum cut. The first node is on the second side."""
    nodes = list(G.original)
    if len(nodes) < 2:
        raise nx.NetworkXError("graph has less than two nodes.")
    edges = [(u, v, data.get(weight, 1)) for u, v, data in G.original.edges(data=True) if u != v]
    graph, number = _weighted(G.original, edges)
    if len(components.strong_components(graph)) > 1:
        raise nx.NetworkXError("graph is not connected.")
    if any(value < 0 for _, _, value in edges):
        raise nx.NetworkXError("graph has a negative-weighted edge.")
    _require_exact(graph, number)
    if (cut := cuts.edge_cut(graph)) is None:
        return math.inf, (nodes[1:], nodes[:1])
    one, other = cut.source_side.tolist(), cut.sink_side.tolist()
    return number(cut.value), (other, one) if nodes[0] in one[:1] else (one, other)


def _flow(original: Any, s: Any, t: Any, capacity: Any) -> tuple[Flow, type]:
    graph, number = _network(original, s, t, capacity)
    try:
        return flows.maximum_flow(graph, s, t), number
    except ValueError:
        _bounded_value(graph, s, t)
        raise


def _bounded_value(graph: Graph, s: Any, t: Any) -> Any:
    value = cuts.edge_connectivity(graph, source=s, target=t)
    if value == math.inf:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
    return value


def _network(original: Any, s: Any, t: Any, capacity: Any) -> tuple[Graph, type]:
    """Check a call. An edge without a capacity has no limit, and one of None or below 0 is none."""
    for node in (s, t):
        if node not in original:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")
    if original.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    read = capacity if callable(capacity) else lambda u, v, data: data.get(capacity, math.inf)
    edges = [
        (u, v, value)
        for u, v, data in original.edges(data=True)
        if u != v and (value := read(u, v, data)) is not None and value > 0
    ]
    graph, number = _weighted(original, edges)
    _require_exact(graph, number)
    return graph, number


def _weighted(original: Any, edges: list[tuple[Any, Any, Any]]) -> tuple[Graph, type]:
    """Return the graph of these edges, and the type of their finite sums: int or float."""
    values = [value for _, _, value in edges]
    types = {type(value) for value in values if value != math.inf}
    reals = {kind for kind in types if not issubclass(kind, numbers.Integral)}
    if not all(issubclass(kind, float | np.floating) for kind in reals):
        raise NotImplementedError("only integers and floats are added up as NetworkX does")
    position = {node: i for i, node in enumerate(original)}
    tails, heads = (np.array([position[edge[end]] for edge in edges], np.int64) for end in (0, 1))
    names, directed = Names(len(position), object_array(position)), original.is_directed()
    try:
        data = from_pairs(tails, heads, names, directed=directed, weights=object_array(values))
    except ValueError as error:  # NaN, or an integer beyond the floats
        raise NotImplementedError(str(error)) from error
    return wrap(data), float if reals else int


def _require_exact(graph: Graph, number: type) -> None:
    if number is int and graph._data.capacities.are_real:
        raise NotImplementedError("integers that add up to 2**62 or more would be rounded")
