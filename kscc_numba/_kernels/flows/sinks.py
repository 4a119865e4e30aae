"""The sinks of a sweep: the vertices that are known to have a flow of k to its root.

A vertex with the capacity k straight into sinks becomes one without a search. The next to be
searched is the one that comes closest, since the rest of its flow then takes short ways.
"""

import numpy as np

from ..._compiler.jit import NONE, kernel, step
from ..._compiler.spans import ByteArray, IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter, spend
from ..containers.heap import Heap, empty_heap, lift, new_heap, pop_top
from ..csr import look_ahead
from .goal import GONE
from .network import Network, capacity, edge_at
from .residual import forget_flow
from .router import Router, new_router, send


class Sinks(Struct):
    """They have their place in `order` as the router's rank. Other vertices have NONE, or GONE."""

    router: Router
    order: IndexArray
    support: LongArray  # by vertex: its capacity into the sinks
    frontier: Heap  # the vertices next to sinks, by their support
    is_risen: ByteArray  # by vertex: its support has changed since the frontier saw it
    risen: IndexArray  # those vertices. Most become sinks before the frontier is asked
    label: IndexArray  # by vertex, unless it is empty: only those with the root's may be sinks
    meter: Meter
    count: int = 0
    counted: int = 0  # the sinks whose edges are in `support`
    n_risen: int = 0
    last_support: int = 0  # of the vertex that `best_supported` has given
    n_seen: int = 0  # the vertices that have joined the frontier without support


def new_sinks(network: Network) -> Sinks:
    """Allocate for no sinks yet."""
    router = new_router(network)
    n, no_labels = len(router.rank), router.rank[:0]
    support, is_risen = roomy(n, np.int64), roomy(n, np.uint8)
    return Sinks(router, roomy(n), support, new_heap(n), is_risen, roomy(n), no_labels, Meter())


@kernel
def is_unranked(sinks: Sinks, vertex: int) -> bool:
    """Tell whether a vertex is neither a sink nor barred."""
    return bool(sinks.router.rank[vertex] == NONE)


@kernel
def add_sink(sinks: Sinks, vertex: int) -> None:
    """Rank a vertex, but leave its edges to `spread`."""
    sinks.order[sinks.count], sinks.router.rank[vertex] = vertex, sinks.count
    sinks.count += 1


@step
def spread(sinks: Sinks, k: int, most: int) -> None:
    """Count the edges into the new sinks, and go on with each vertex that then has k.

    It stops at about `most` sinks.
    """
    network, behind = sinks.router.residual.network, sinks.router.near.behind
    rows, rank, support = behind.rows, sinks.router.rank, sinks.support
    while sinks.counted < sinks.count < most:
        look_ahead(rows, sinks.order, sinks.counted, sinks.count)
        sink = sinks.order[sinks.counted]
        sinks.counted += 1
        for entry in range(rows.indptr[sink], rows.indptr[sink + 1]):
            tail = rows.indices[entry]
            if rank[tail] == NONE:
                support[tail] += capacity(network, edge_at(behind, entry))
                if support[tail] >= k and _may_be_sink(sinks, tail):
                    add_sink(sinks, tail)
                elif not sinks.is_risen[tail]:
                    sinks.is_risen[tail], sinks.risen[sinks.n_risen] = 1, tail
                    sinks.n_risen += 1
        spend(sinks.meter, rows.indptr[sink + 1] - rows.indptr[sink])


@kernel
def _may_be_sink(sinks: Sinks, vertex: int) -> bool:
    return not len(sinks.label) or bool(sinks.label[vertex] == sinks.label[sinks.order[0]])


@kernel
def note_nearby(sinks: Sinks, vertices: IndexArray) -> None:
    """Put vertices at the back of the frontier that are near the sinks, if not next to them."""
    for vertex in vertices:
        is_new = is_unranked(sinks, vertex) and not sinks.frontier.place[vertex]
        if is_new and _may_be_sink(sinks, vertex):
            sinks.n_seen += 1
            lift(sinks.frontier, vertex, -sinks.n_seen)


@step
def best_supported(sinks: Sinks) -> int:
    """Take the vertex with the most capacity into the sinks off the frontier, or return NONE."""
    for vertex in sinks.risen[: sinks.n_risen]:
        sinks.is_risen[vertex] = 0
        if is_unranked(sinks, vertex) and _may_be_sink(sinks, vertex):
            lift(sinks.frontier, vertex, sinks.support[vertex])
        else:
            sinks.support[vertex] = 0
    sinks.n_risen = 0
    while sinks.frontier.size:
        vertex = pop_top(sinks.frontier)
        sinks.last_support, sinks.support[vertex] = sinks.support[vertex], 0
        if is_unranked(sinks, vertex) and _may_be_sink(sinks, vertex):
            return vertex
    return NONE


@kernel
def send_to_first(sinks: Sinks, count: int, start: int, k: int) -> int:
    """Send up to k from a vertex to the first `count` sinks, and return what has arrived."""
    sinks.router.sinks, sinks.router.limit = sinks.order[:count], count
    return send(sinks.router, start, k, sinks.meter)


@step
def forget_sinks(sinks: Sinks) -> None:
    """Leave no sink and no flow. What is barred stays so."""
    rank = sinks.router.rank
    for vertex in sinks.order[: sinks.count]:
        rank[vertex], sinks.support[vertex] = GONE if rank[vertex] == GONE else NONE, 0
    for vertex in sinks.risen[: sinks.n_risen]:
        sinks.is_risen[vertex] = sinks.support[vertex] = 0
    for vertex in sinks.frontier.vertex[1 : sinks.frontier.size + 1]:
        sinks.support[vertex] = 0
    sinks.count = sinks.counted = sinks.n_risen = 0
    empty_heap(sinks.frontier)
    forget_flow(sinks.router.residual)
