"""What the questions share: the checks of their arguments, and the problem for the methods."""

from contextlib import AbstractContextManager
from typing import Any

from .._graph.data import GraphData
from .._graph.graph import Graph
from .._graph.weights import weight_choice
from .._kernels.flows.capacities import Capacities
from .._methods.pieces.problem import Problem, with_one_bar
from .._methods.pieces.workspace import bytes_per_vertex
from .._results.components import Kind
from .._runtime.checks import ExpectedBlock, whole_number
from .._runtime.reals import real_k
from .call import thread_count

_REAL_K = "only the edge kind with weight=True takes a real k"
_MANY_REPEATS = 3  # from this many parallel edges on average, capacities are the faster way


def has_weights(obj: Any, weight: Any) -> bool:
    """Tell whether an input is to be read with weights."""
    if weight is None:
        return isinstance(obj, Graph) and obj._data.weights is not None
    return weight_choice(weight) is not False


def checked_k(k: Any, is_weighted: bool) -> Any:
    """Return k, which must be a positive integer or, with weights, any positive real number."""
    if not is_weighted:
        if isinstance(k, float):
            raise TypeError(f"k must be an integer, not {k}: {_REAL_K}")
        return whole_number(k, "k", 1)
    return real_k(k)


def needs_capacities(graph: GraphData) -> bool:
    """Tell whether the edges of a graph have weights, or so many repeats that they act as such."""
    if graph.weights is not None:
        return True
    return graph.parallel and graph.n_edges >= _MANY_REPEATS * len(graph.capacities.values) > 0


def flow_edges(graph: GraphData) -> Capacities:
    """Return the edges of a graph in the form in which flows take them fastest."""
    return graph.capacities if needs_capacities(graph) else graph.unit_capacities


def expect_search(k: float, method: str, workers: int | None) -> AbstractContextManager[None]:
    """Refuse a graph that is read or converted in this context, if its search cannot start."""
    is_paired = method == "auto" and thread_count(workers) > 1
    return ExpectedBlock(0 if k == 1 else bytes_per_vertex(1 + is_paired))


def pose(graph: GraphData, kind: Kind, k: int, *, use_symmetry: bool = True) -> Problem:
    """Describe a search to the methods that count edges or vertices."""
    graph = graph.simple if kind == "vertex" else graph
    symmetric = use_symmetry and graph.symmetric
    if kind == "vertex":
        return Problem.of_vertices(graph.rows, k, symmetric=symmetric)
    return Problem.of_edges(graph.rows, k, simple=not graph.parallel, symmetric=symmetric)


def pose_weighted(graph: GraphData, k: Any) -> Problem:
    """Describe a search to the method that adds up capacities."""
    edges = graph.capacities
    weights = with_one_bar(edges.values, edges.are_real, edges.bar(k))
    return Problem.of_capacities(edges.rows, weights, simple=True, symmetric=edges.symmetric)
