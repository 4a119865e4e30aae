"""What each single failure costs."""

from typing import Any

import numpy as np

from .._graph.data import GraphData
from .._graph.weights import Weights
from .._methods.failures.costs import failure_costs
from .._methods.failures.sides import HEAD, TAIL
from .._results.components import Kind
from .._results.failures import Failures
from .call import Call
from .vertex_weights import vertex_weights

_HEAVIEST = 1e144  # the square of the total of 2**31 such weights is still a float


def edge_failures(graph: Any, *, vertex_weight: Any = None, workers: int | None = None) -> Failures:
    """Rank the strong bridges by the pairs of vertices that each one's loss parts, in O(m log n).

    The edges' weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j. It need not be strongly connected.
    vertex_weight : array by position, or mapping from every vertex, optional
        A number of zero or more, such as a population. A set's size is then its total weight, and
        a pair counts the product of its two.
    workers : int, optional
        The most threads to use. By default Numba's thread count.

    Returns
    -------
    Failures
        A row for each strong bridge, the worst first.

    See Also
    --------
    strong_bridges, vertex_failures, edge_attack, edge_cut, kscc_numba.plot.failures

    References
    ----------
    L. Georgiadis, G. F. Italiano and N. Parotsidis, "Strong connectivity in directed graphs under
    failures, with applications", SIAM Journal on Computing 49, 2020.

    Examples
    --------
    A one-way ring of four, in which an edge from 0 to 2 passes vertex 1 by:

    >>> kscc.edge_failures(kscc.Graph.from_edges([0, 1, 2, 3, 0], [1, 2, 3, 0, 2]))
    4 strong bridges, the worst first
      edge    components  largest  pairs lost
      2 -> 3           4        1           6
      3 -> 0           4        1           6
      0 -> 1           2        3           3
      1 -> 2           2        3           3
    """
    return _failures(graph, "edge", vertex_weight, workers)


def vertex_failures(
    graph: Any, *, vertex_weight: Any = None, workers: int | None = None
) -> Failures:
    """Rank the strong articulation points by the pairs that each one's loss parts, in O(m log n).

    The edges' weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j. It need not be strongly connected.
    vertex_weight : array by position, or mapping from every vertex, optional
        A number of zero or more, such as a population. A set's size is then its total weight, and
        a pair counts the product of its two.
    workers : int, optional
        The most threads to use. By default Numba's thread count.

    Returns
    -------
    Failures
        A row for each strong articulation point, the worst first.

    See Also
    --------
    strong_articulation_points, edge_failures, vertex_attack, vertex_cut, kscc_numba.plot.failures

    References
    ----------
    L. Georgiadis, G. F. Italiano and N. Parotsidis, "Strong connectivity in directed graphs under
    failures, with applications", SIAM Journal on Computing 49, 2020.

    Examples
    --------
    >>> star = kscc.Graph.from_edges(["hub"] * 4, list("abcd"), directed=False)
    >>> failures = kscc.vertex_failures(star)
    >>> failures.elements.tolist(), failures.n_components.tolist(), failures.pairs_lost.tolist()
    (['hub'], [4], [6])
    """
    return _failures(graph, "vertex", vertex_weight, workers)


def _failures(obj: Any, kind: Kind, vertex_weight: Any, workers: Any) -> Failures:
    with Call(workers) as call:
        graph = call.convert(obj)
        weights = None if vertex_weight is None else _summable_weights(graph, vertex_weight)
        costs = failure_costs(graph.rows, graph.symmetric, kind == "vertex", weights, call.team)
    table, trees = costs.stored.table, tuple(costs.stored)
    elements = table[TAIL : HEAD + 1].T.copy() if kind == "edge" else table[TAIL]
    counts = costs.n_components, costs.largest, costs.pairs_lost
    return Failures(graph.names.of(elements), *counts, weights, graph.names.plain, trees)


def _summable_weights(graph: GraphData, given: Any) -> Weights:
    """Return weights of our own, whose products are finite."""
    weights = vertex_weights(graph, given).copy()
    if weights.max(initial=0) > _HEAVIEST:
        (name,), weight = graph.names.of(np.array([weights.argmax()])).tolist(), weights.max()
        raise ValueError(
            f"the weight of vertex {name!r} is {'infinite' if np.isinf(weight) else weight}, but "
            f"costs are products of weights, so each must be at most {_HEAVIEST:g}"
        )
    return weights
