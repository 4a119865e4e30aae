"""Any input that a question takes, to a `Graph` or to its data."""

import dataclasses
from typing import Any

from .._runtime.team import ALONE, Team
from .data import GraphData
from .foreign import from_foreign
from .graph import Graph, wrap
from .pairs import from_pairs
from .rows import tails_of
from .weights import weight_choice


def as_graph(obj: Any, *, directed: bool = True, weight: Any = None) -> Graph:
    """Check and convert a graph once, for use in many calls.

    Parameters
    ----------
    obj : sparse array or matrix, dense array, DataFrame, Graph, or another package's graph
        `obj[i, j]` is an edge from i to j. Later changes to `obj` do not affect the result.
        Graphs may be those of NetworkX, igraph or rustworkx.
    directed : bool
        If False, each edge goes both ways. A pair that has an edge each way with two different
        weights is an error.
    weight : bool or name, optional
        True takes a matrix's values as weights, or the edges' attribute "weight", or rustworkx's
        payloads. A name takes that attribute. False drops a `Graph`'s weights. By default a
        `Graph` keeps its own, and any other input has none.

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
    """
    data = convert(obj, weight=weight, borrow=not directed)
    if directed or not data.directed:
        return obj if isinstance(obj, Graph) and obj._data is data else wrap(data)
    ends = tails_of(data.rows), data.rows.indices
    both = from_pairs(
        *ends, data.names, directed=False, parallel=data.parallel, weights=data.values
    )
    return wrap(dataclasses.replace(both, dropped=data.dropped))


def convert(obj: Any, *, weight: Any = None, borrow: bool = True, team: Team = ALONE) -> GraphData:
    """Return the data of any input. Data that borrows arrays must not outlive the call.

    `weight` is the argument of `as_graph`.
    """
    weight = weight_choice(weight)
    if not isinstance(obj, Graph):
        return from_foreign(obj, None if weight is False else weight, borrow, team)
    if weight is False:
        return obj._data.unweighted
    if weight is not None and obj._data.weights is None:
        raise ValueError(
            "this Graph has no weights: build it again from its source, with weight=True for "
            "as_graph, read_graph or Graph.from_table, or with weights= for Graph.from_edges"
        )
    if weight is not None and weight is not True:
        raise ValueError(f"a Graph's weights have no name such as {weight!r}: use weight=True")
    return obj._data
