"""The ways from some vertices to others: disjoint paths, and a maximum flow."""

import dataclasses
import itertools
import math
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.data import GraphData
from .._graph.foreign import NoWeightsError
from .._graph.graph import Graph, wrap
from .._kernels.csr import Csr
from .._methods.cuts.between import Between
from .._results.flow import Flow
from .arguments import checked_k
from .call import Call
from .ends import Ends

_WITHOUT_WEIGHTS = "pass weight=False to give each edge the capacity 1"


def edge_disjoint_paths(
    graph: Any,
    source: Any = None,
    target: Any = None,
    k: int | None = None,
    *,
    sources: Any = None,
    targets: Any = None,
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no edge.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        For many pairs pass a `Graph`: then a query costs only what it visits.
    source, target : vertex
        Two different vertices.
    k : int, optional
        Stop at k paths.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. Each path runs from a source to a target, and has no
        other of either. Paths may share their ends.

    Returns
    -------
    list of ndarray
        The vertices of each path, shortest first. No path repeats a vertex.

    See Also
    --------
    vertex_disjoint_paths, edge_connectivity, edge_cut

    References
    ----------
    Y. Boykov and V. Kolmogorov, "An experimental comparison of min-cut/max-flow algorithms for
    energy minimization in vision", IEEE TPAMI 26, 2004.

    Examples
    --------
    >>> graph = kscc.Graph.from_edges(list("aabcd"), list("bcdde"))
    >>> [path.tolist() for path in kscc.edge_disjoint_paths(graph, "a", "d")]
    [['a', 'b', 'd'], ['a', 'c', 'd']]
    """
    ends, k = Ends(source, target, sources, targets), None if k is None else checked_k(k, False)
    with Call() as call:
        data = call.convert(graph, False)
        return _named(data, ends.for_edges(data, call.meter()).paths(k))


def vertex_disjoint_paths(
    graph: Any,
    source: Any = None,
    target: Any = None,
    k: int | None = None,
    *,
    sources: Any = None,
    targets: Any = None,
    skip_direct: bool = False,
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no other vertex.

    A direct edge from a source to a target is one path, however often it is there, unless
    `skip_direct` leaves those out. All else is as in `edge_disjoint_paths`, and weights are ignored
    here too.

    Returns
    -------
    list of ndarray
        The vertices of each path, shortest first.

    See Also
    --------
    edge_disjoint_paths, vertex_connectivity, vertex_cut

    References
    ----------
    Y. Boykov and V. Kolmogorov, "An experimental comparison of min-cut/max-flow algorithms for
    energy minimization in vision", IEEE TPAMI 26, 2004.

    Examples
    --------
    >>> [path.tolist() for path in kscc.vertex_disjoint_paths(np.ones((3, 3)), 0, 2)]
    [[0, 2], [0, 1, 2]]
    """
    ends, k = Ends(source, target, sources, targets), None if k is None else checked_k(k, False)
    with Call() as call:
        data = call.convert(graph, False)
        return _named(data, ends.for_vertices(data, call.meter(), None, skip_direct).paths(k))


def _named(graph: GraphData, paths: Csr) -> list[NDArray[Any]]:
    """Return the paths by their lengths, and then by their first steps."""
    bounds, positions = paths
    vertices, spans = graph.names.of(positions), itertools.pairwise(bounds.tolist())
    in_order = sorted(
        spans, key=lambda span: (span[1] - span[0], *positions[span[0] : span[0] + 2])
    )
    return [vertices[begin:end] for begin, end in in_order]


def maximum_flow(
    graph: Any,
    source: Any = None,
    target: Any = None,
    *,
    sources: Any = None,
    targets: Any = None,
    weight: Any = True,
) -> Flow:
    """Find a maximum flow, with weights as capacities.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    source, target : vertex
        Two different vertices.
    sources, targets : collection of vertices, optional
        Either may stand for its singular.
    weight : bool or name
        True takes a matrix's values, the attribute "weight" or a `Graph`'s own weights, and a name
        that attribute. With False each edge has the capacity 1.

    Returns
    -------
    Flow
        Its `value`, the `amounts` on the edges, its paths, and all minimum cuts. A flow without
        limit is an error.

    See Also
    --------
    edge_cut, edge_connectivity : Faster, if one cut or the value is enough.

    References
    ----------
    B. G. Chandran and D. S. Hochbaum, "A computational study of the pseudoflow and push-relabel
    algorithms for the maximum flow problem", Operations Research 57, 2009.

    J.-C. Picard and M. Queyranne, "On the structure of all minimum cuts in a network and
    applications", Mathematical Programming Study 13, 1980.

    Examples
    --------
    >>> kscc.maximum_flow([[0, 5, 1], [0, 0, 3], [0, 0, 0]], 0, 2)
    Flow of 4 from 0 to 2 on 3 edges
      edge    amount
      0 -> 1       3
      1 -> 2       3
      0 -> 2       1
    """
    if weight is True and isinstance(graph, Graph) and graph._data.values is None:
        raise ValueError(
            f"this Graph has no weights: {_WITHOUT_WEIGHTS}, or build it again with weight=True"
        )
    with Call() as call:
        try:
            data = call.convert(graph, weight)
        except NoWeightsError as error:
            raise ValueError(f"{error}; for a flow without weights, {_WITHOUT_WEIGHTS}") from None
        ends = Ends(source, target, sources, targets).both(data.names)
        value, amounts = Between(data.separate_capacities, *ends, call.meter()).amounts()
    if value == math.inf:
        raise ValueError(
            "the flow is unlimited, as edges of infinite weight lead from a source to a target: "
            "give one on each such path a finite weight"
        )
    if value == sys.float_info.max:
        raise ValueError("the flow is too large for a float: scale the weights down")
    if data.values is not None and len(amounts) < data.n_edges:  # zeros were left out
        amounts, positive = np.zeros(data.n_edges, amounts.dtype), amounts
        amounts[data.values > 0] = positive
    return Flow(wrap(data if isinstance(graph, Graph) else _owned(data)), *ends, value, amounts)


def _owned(graph: GraphData) -> GraphData:
    """Return a graph without the user's arrays, and without what the flow has kept with it."""
    values = None if graph.values is None else graph.values.copy()
    return dataclasses.replace(graph, rows=Csr(*map(np.copy, graph.rows)), values=values)
