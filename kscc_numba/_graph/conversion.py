"""Any input that a question takes, to a `Graph` or to its data."""

import dataclasses
from typing import Any

from .._runtime.team import ALONE, Team
from .data import GraphData
from .dense import ONLY_DENSE, checked_no_edge
from .doubts import Doubt
from .foreign import from_foreign
from .graph import Graph, wrap
from .pairs import from_pairs
from .repeats import check_repeats
from .rows import tails_of
from .weights import weight_choice


def as_graph(
    obj: Any,
    *,
    directed: bool = True,
    weight: Any = None,
    repeats: str | None = None,
    no_edge: float | None = None,
) -> Graph:
    """Check and convert a graph once, for use in many calls.

    Parameters
    ----------
    obj : sparse array or matrix, dense array, DataFrame, Graph, or another package's graph
        `obj[i, j]` is an edge from i to j. Later changes to `obj` do not affect the result.
        Graphs may be those of NetworkX, igraph or rustworkx.
    directed : bool
        If False, each edge goes both ways. A pair that has an edge each way with two different
        weights is an error, unless `repeats` makes one of them.
    weight : bool or name, optional
        True takes a matrix's values as weights, or the edges' attribute "weight", or rustworkx's
        payloads. A name takes that attribute. False drops a `Graph`'s weights. By default a
        `Graph` keeps its own, and any other input has none.
    repeats : {"sum", "min", "max"}, optional
        The weight of an edge that is there several times, as in a COO matrix or a multigraph. By
        default the weights in a matrix add up, and a multigraph keeps its parallel edges.
    no_edge : number, optional
        The one value that is no edge in a dense matrix, beside NaN: 0 keeps infinite capacities,
        and `math.inf` keeps distances of zero. By default neither is an edge.

    Returns
    -------
    Graph

    See Also
    --------
    Graph.from_edges : The same from arrays of edges.
    read_graph : The same from a file.

    Examples
    --------
    >>> kscc.as_graph([[0, 1], [0, 0]], directed=False)
    <Graph: 2 vertices, 2 edges>
    >>> kscc.as_graph([[0, 3], [4, 0]], weight=True).weights.tolist()
    [3, 4]
    >>> kscc.as_graph([[0, 0], [np.inf, 0]], weight=True, no_edge=np.inf).to_edges().tolist()
    [[0, 1]]
    """
    weight, no_edge = weight_choice(weight), checked_no_edge(no_edge)
    if isinstance(obj, Graph):
        if no_edge is not None:
            raise ValueError(f"{ONLY_DENSE}, not for a Graph: build it again from its source")
        data = _data_of(obj, weight)
        check_repeats(repeats, data.values is not None)
    else:
        weight = None if weight is False else weight
        check_repeats(repeats, weight is not None)
        data = from_foreign(obj, weight, not directed, ALONE, repeats, no_edge)
    if repeats is not None and Doubt.ADDED in data.doubts:
        if repeats != "sum":
            raise ValueError("this Graph has added up its repeats: build it again with repeats=")
        data = dataclasses.replace(data, doubts=data.doubts & ~Doubt.ADDED)
    if (data.directed and not directed) or (data.parallel and repeats is not None):
        data = _rebuilt(data, data.directed and bool(directed), repeats)
    return obj if isinstance(obj, Graph) and obj._data is data else wrap(data)


def _rebuilt(data: GraphData, directed: bool, repeats: str | None) -> GraphData:
    """Return the graph with its edges both ways, or with its parallel edges merged."""
    tails, heads = tails_of(data.rows), data.rows.indices
    listed = slice(None) if data.directed else tails < heads
    graph = from_pairs(
        tails[listed],
        heads[listed],
        data.names,
        directed=directed,
        parallel=data.parallel and repeats is None,
        weights=None if data.values is None else data.values[listed],
        repeats=repeats,
        doubts=data.doubts,
    )
    return dataclasses.replace(graph, dropped=data.dropped)


def convert(obj: Any, *, weight: Any = None, borrow: bool = True, team: Team = ALONE) -> GraphData:
    """Return the data of any input. Data that borrows arrays must not outlive the call.

    `weight` is the argument of `as_graph`.
    """
    weight = weight_choice(weight)
    if isinstance(obj, Graph):
        return _data_of(obj, weight)
    return from_foreign(obj, None if weight is False else weight, borrow, team, None, None)


def _data_of(obj: Graph, weight: Any) -> GraphData:
    if weight is False:
        return obj._data.unweighted
    if weight is not None and obj._data.values is None:
        raise ValueError(
            "this Graph has no weights: build it again from its source, with weight=True for "
            "as_graph, read_graph or Graph.from_table, or with weights= for Graph.from_edges"
        )
    if weight is not None and weight is not True:
        raise ValueError(f"a Graph's weights have no name such as {weight!r}: use weight=True")
    return obj._data
