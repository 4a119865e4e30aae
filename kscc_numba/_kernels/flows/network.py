"""A graph with capacities, whose edges can be followed both ways. Threads may share one.

Flows are exact integers. Real weights get there by being measured against the *bar*, the weight
that a cut must reach: the bar is 2**60 units, and a heavier edge counts as the bar. A capacity is
rounded up, by its last digits and by one unit, however widely the weights range.
"""

import numpy as np

from ..._compiler.jit import exported, kernel
from ..._compiler.prefetch import prefetch
from ..._compiler.spans import ByteArray, IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend
from ..csr import LINE, Csr, new_csr, prefetch_each
from .amounts import as_real

NO_WEIGHTS = np.zeros(0, np.int64)
REAL_BAR = 2**60  # the units of capacity that the bar has if weights are real
_ROUNDED_UP = REAL_BAR * (1 + 2.0**-51)  # makes up for a quotient that was rounded down
_ROUGH_SHIFT = 30  # without these bits, the real capacities of 2**31 edges fit one sum


class EdgeRows(Struct):
    """The edges by their tails, or by their heads. An edge is named by its entry in the former."""

    rows: Csr
    edge: IndexArray  # by entry; empty where the entry is the edge


class Network(Struct):
    """The rows need not be sorted, and may have parallel edges."""

    out: EdgeRows
    into: EdgeRows
    weights: LongArray  # by edge, all positive; empty if each edge has the capacity 1
    is_real: bool = False
    n: int = 0  # vertices. The rows may have room for more
    bar: int = 0  # a weight


def network_of(rows: Csr, weights: LongArray, is_real: bool, meter: Meter) -> Network:
    """Build a network around the arrays of a graph. It has no bar yet."""
    n, m = len(rows.indptr) - 1, len(rows.indices)
    into = EdgeRows(new_csr(n, m), np.empty(m, np.uint32))
    network = Network(EdgeRows(rows, into.edge[:0]), into, weights, is_real, n)
    list_by_heads(network, np.ones(n, np.uint8), meter)
    return network


def with_own_bar(network: Network) -> Network:
    """Return a network that shares all arrays with another."""
    return Network(network.out, network.into, network.weights, network.is_real, network.n)


@kernel
def edge_at(edges: EdgeRows, entry: int) -> int:
    """Return the edge of an entry."""
    return edges.edge[entry] if len(edges.edge) else entry


@kernel
def size_of(network: Network) -> int:
    """Return the number of vertices and edges."""
    return network.n + network.out.rows.indptr[network.n]


@kernel
def demand(network: Network) -> int:
    """Return the bar in units of capacity."""
    return REAL_BAR if network.is_real else network.bar


@kernel
def weight_of(network: Network, edge: int) -> int:
    """Return the weight of an edge."""
    return network.weights[edge] if len(network.weights) else 1


@kernel
def capacity(network: Network, edge: int) -> int:
    """Return the capacity of an edge, which is at least 1."""
    if not len(network.weights):
        return 1
    return in_units(network, network.weights[edge])


@kernel
def in_units(network: Network, weight: int) -> int:
    """Return the capacity that a weight gives."""
    if not network.is_real:
        return weight
    return int(min(as_real(weight) / as_real(network.bar), 1.0) * _ROUNDED_UP) + 1


@kernel
def rough(network: Network, amount: int) -> int:
    """Round a capacity up to a unit in which no sum overflows.

    Edges whose rough capacities add up to less than the rough demand do fall short of the bar.
    """
    return (amount - 1 >> _ROUGH_SHIFT) + 1 if network.is_real else amount


@exported
def list_by_heads(network: Network, alive: ByteArray, meter: Meter) -> None:
    """Fill `into` with the edges that leave the live vertices, by counting sort."""
    out, into, edges, n = network.out.rows, network.into.rows, network.into.edge, len(alive)
    cursor = into.indptr[1 : n + 1]  # each cursor stops at the start of the next row
    for vertex in range(n):
        cursor[vertex] = 0
    for tail in range(n):
        for head in out.indices[out.indptr[tail] : out.indptr[tail + alive[tail]]]:
            cursor[head] += 1
    total = into.indptr[0] = 0
    for vertex in range(n):
        cursor[vertex], total = total, total + cursor[vertex]
    for tail in range(n):
        begin, end = out.indptr[tail], out.indptr[tail + alive[tail]]
        prefetch_each(cursor, out.indices[begin:end])
        for edge in range(begin, end):
            place = cursor[out.indices[edge]]
            cursor[out.indices[edge]], into.indices[place], edges[place] = place + 1, tail, edge
            prefetch(into.indices, place + LINE // 2)
            prefetch(edges, place + LINE // 2)
        spend(meter, end - begin)
