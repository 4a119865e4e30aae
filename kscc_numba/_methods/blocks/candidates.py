"""Where edge blocks can lie: in a strong component, and among vertices of enough degree."""

import numpy as np

from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.flows.amounts import add_up_degrees
from ..._kernels.flows.capacities import Capacities
from ..._kernels.flows.network import Network, network_of
from ..._kernels.within import edges_within
from ..._runtime import needs
from ..._runtime.meter import Meter
from ..strong import strong_labels


def within_components(edges: Capacities, meter: Meter) -> tuple[Network, IndexArray, int]:
    """Return the network of the edges in strong components, their labels, and their number."""
    graph, weights = edges.rows, edges.values
    needs.BLOCK_CANDIDATES.check(edges.n_vertices, len(graph.indices))
    labels, count = strong_labels(graph, meter)
    inner = graph if edges.symmetric else edges_within(graph, labels, count, meter)
    if len(weights) > len(inner.indices):
        weights = weights[np.repeat(labels, np.diff(graph.indptr)) == labels[graph.indices]]
    return network_of(inner, weights, edges.are_real, meter), labels, count


def least_degrees(network: Network, meter: Meter) -> LongArray:
    """Return for each vertex the smaller of the weights that enter and leave it."""
    rows, weights = network.out.rows, network.weights
    if not len(weights):
        return np.minimum(np.diff(rows.indptr), np.diff(network.into.rows.indptr), dtype=np.int64)
    out, into = np.empty((2, network.n), np.int64)
    add_up_degrees(rows, weights, network.is_real, 0, network.n, out, into, meter)
    return np.minimum(out, into)
