"""A graph in the forms that other packages take. Each has arrays of its own."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._runtime.checks import import_extra
from .data import GraphData
from .names import as_objects
from .repeats import merge_repeats
from .rows import tails_of
from .times import ONLY_THRESHOLDS, are_times


def as_matrix(graph: GraphData) -> sp.csr_array:
    """Return the matrix whose entries count the edges, or add up their weights."""
    if are_times(graph.values):
        raise ValueError(f"{ONLY_THRESHOLDS}: SciPy takes as_graph(graph, weight=False)")
    rows, values = merge_repeats(graph.rows, graph.weights)
    indptr, indices = (array.astype(np.int32) for array in rows)
    return sp.csr_array((values.copy(), indices, indptr), shape=(graph.n_vertices,) * 2)


def edge_positions(graph: GraphData) -> NDArray[np.uint32]:
    """Return a row (source, target) for each directed edge."""
    return np.column_stack([tails_of(graph.rows), graph.rows.indices])


def as_networkx(graph: GraphData) -> Any:
    """Return a graph of the one of NetworkX's four classes that fits."""
    nx, ends = import_extra("networkx", "networkx"), edge_positions(graph)
    if graph.directed:
        result = nx.MultiDiGraph() if graph.parallel else nx.DiGraph()
    else:
        result = nx.MultiGraph() if graph.parallel else nx.Graph()
    result.add_nodes_from(graph.names.array.tolist())
    listed = slice(None) if graph.directed else ends[:, 0] < ends[:, 1]
    edges = graph.names.of(ends[listed]).tolist()
    if graph.values is None:
        result.add_edges_from(edges)
    else:
        pairs = zip(edges, as_objects(graph.values[listed]), strict=True)
        result.add_weighted_edges_from((*edge, weight) for edge, weight in pairs)
    return result
