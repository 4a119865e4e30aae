"""The sinks of a sweep: the vertices that are known to have a flow of k to its root.

A vertex with the capacity k straight into sinks becomes one without a search. The next to be
searched is the one that comes closest, since the rest of its flow then takes short ways.
"""

import numpy as np

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import ByteArray, IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Arena, Zeros, roomy
from ..._runtime.meter import Meter, spend
from ..constants import GONE
from ..containers.buckets import LEVELS, Buckets, lowest_level, put, take, take_oldest
from ..csr import look_ahead, row_length
from .ends import Router, new_router
from .engine import send
from .network import Network, capacity, edge_at
from .residual import Residual, forget_flow, new_residual

_BUSY_BYTES, _PADDING = 39, 1024  # of the arrays from `zeros`: for each vertex, and to align them
_RECOUNT = 16  # looking at so many vertices costs about as much as the edges into one sink
_PARKED, _UNSUPPORTED = LEVELS - 2, LEVELS - 1  # the frontier's last levels


class Sinks(Struct):
    """They have their place in `order` as the router's rank. Other vertices have NONE, or GONE."""

    router: Router
    order: IndexArray
    support: LongArray  # by vertex: its capacity into the sinks
    frontier: Buckets  # the vertices near sinks, at lower levels the more support they have
    is_risen: ByteArray  # by vertex: its support has changed since the frontier saw it
    risen: IndexArray  # those vertices. Most become sinks before the frontier is asked
    label: IndexArray  # by vertex, unless it is empty: only those with the root's may be sinks
    meter: Meter
    count: int = 0
    counted: int = 0  # the sinks whose edges are in `support`
    n_risen: int = 0
    parked_at: int = 0  # the number of sinks when the frontier was last parked
    last_support: int = 0  # of the vertex that `best_supported` has given


def new_busy_sinks(network: Network) -> Sinks:
    """Allocate for a sweep that will reach most vertices, in one block of memory."""
    n, m = len(network.out.rows.indptr) - 1, len(network.out.rows.indices)
    zeros = Arena(_BUSY_BYTES * n + m + _PADDING).zeros
    return new_sinks(new_residual(network, zeros), zeros)


def new_sinks(residual: Residual, zeros: Zeros = roomy) -> Sinks:
    """Allocate for no sinks yet. `zeros` gives the arrays that are written all over."""
    router = new_router(residual, zeros)
    n, no_labels = len(router.rank), router.rank[:0]
    support, is_risen = zeros(n, np.int64), zeros(n, np.uint8)
    newest, oldest = np.full((2, LEVELS), NONE, np.uint32)
    frontier = Buckets(newest, oldest, zeros(n, np.uint8), zeros(n), zeros(n))
    return Sinks(router, zeros(n), support, frontier, is_risen, zeros(n), no_labels, Meter())


@kernel
def is_unranked(sinks: Sinks, vertex: int) -> bool:
    """Tell whether a vertex is neither a sink nor barred."""
    return bool(sinks.router.rank[vertex] == NONE)


@kernel
def add_sink(sinks: Sinks, vertex: int) -> None:
    """Rank a vertex, but leave its edges to `spread`."""
    sinks.order[sinks.count], sinks.router.rank[vertex] = vertex, sinks.count
    sinks.count += 1


@routine
def spread(sinks: Sinks, k: int, n: int, most: int) -> None:
    """Count the edges into the new sinks, and go on with each of the n vertices that then has k.

    It stops at about `most` sinks. Where few are left to reach that, they count for themselves.
    """
    while sinks.counted < sinks.count < most:
        if sinks.count - sinks.counted > max(most - sinks.count, n // _RECOUNT):
            _count_from_outside(sinks, k, n)
        else:
            _count_into_next(sinks, k)


@kernel
def _count_into_next(sinks: Sinks, k: int) -> None:
    network, behind, rank = (
        sinks.router.residual.network,
        sinks.router.near.behind,
        sinks.router.rank,
    )
    rows, sink = behind.rows, sinks.order[sinks.counted]
    look_ahead(rows, sinks.order, sinks.counted, sinks.count)
    sinks.counted += 1
    for entry in range(rows.indptr[sink], rows.indptr[sink + 1]):
        tail = rows.indices[entry]
        if rank[tail] == NONE and _may_be_sink(sinks, tail):
            support = sinks.support[tail] + capacity(network, edge_at(behind, entry))
            _set_support(sinks, tail, support, k)
    spend(sinks.meter, row_length(rows, sink))


@kernel
def _count_from_outside(sinks: Sinks, k: int, n: int) -> None:
    network, ahead, rank = sinks.router.residual.network, sinks.router.near.ahead, sinks.router.rank
    rows, counted = ahead.rows, sinks.count
    sinks.counted = counted
    for vertex in range(n):
        if rank[vertex] == NONE and _may_be_sink(sinks, vertex):
            entry, end, support = rows.indptr[vertex], rows.indptr[vertex + 1], 0
            while entry < end and support < k:
                if rank[rows.indices[entry]] < counted:
                    support += capacity(network, edge_at(ahead, entry))
                entry += 1
            if support > sinks.support[vertex]:
                _set_support(sinks, vertex, support, k)
            spend(sinks.meter, entry - rows.indptr[vertex])


@kernel
def _set_support(sinks: Sinks, vertex: int, support: int, k: int) -> None:
    sinks.support[vertex] = support
    if support >= k:
        add_sink(sinks, vertex)
    elif not sinks.is_risen[vertex]:
        sinks.is_risen[vertex], sinks.risen[sinks.n_risen] = 1, vertex
        sinks.n_risen += 1


@kernel
def _may_be_sink(sinks: Sinks, vertex: int) -> bool:
    return not len(sinks.label) or bool(sinks.label[vertex] == sinks.label[sinks.order[0]])


@kernel
def note_nearby(sinks: Sinks, vertices: IndexArray) -> None:
    """Put vertices at the back of the frontier that are near the sinks, if not next to them."""
    for vertex in vertices:
        is_new = is_unranked(sinks, vertex) and not sinks.frontier.level[vertex]
        if is_new and _may_be_sink(sinks, vertex):
            put(sinks.frontier, vertex, _UNSUPPORTED)


@kernel
def is_waiting(sinks: Sinks) -> bool:
    """Tell whether the frontier has a vertex."""
    return lowest_level(sinks.frontier) < LEVELS


@kernel
def take_next(sinks: Sinks) -> int:
    """Take the frontier's first vertex off it, or return NONE.

    Among equals that is the newest, whose flow can share the ways of the last. Without support it
    is the oldest, which keeps the sinks close together.
    """
    level = lowest_level(sinks.frontier)
    if level == LEVELS:
        return NONE
    if level == _UNSUPPORTED:
        return take_oldest(sinks.frontier, level)
    return take(sinks.frontier, level)


@routine
def best_supported(sinks: Sinks, k: int) -> int:
    """Take a vertex with about the most support off the frontier, or return NONE."""
    for vertex in sinks.risen[: sinks.n_risen]:
        sinks.is_risen[vertex] = 0
        if is_unranked(sinks, vertex) and _may_be_sink(sinks, vertex):
            lacking = max(k - sinks.support[vertex], 0) / k
            put(sinks.frontier, vertex, int(lacking * (_PARKED - 1)))
        else:
            sinks.support[vertex] = 0
    sinks.n_risen = 0
    while True:
        vertex = take_next(sinks)
        if vertex == NONE:
            return NONE
        sinks.last_support, sinks.support[vertex] = sinks.support[vertex], 0
        if is_unranked(sinks, vertex) and _may_be_sink(sinks, vertex):
            if sinks.count >= 2 * sinks.parked_at:
                _park(sinks)
            return vertex


@kernel
def _park(sinks: Sinks) -> None:
    """Put the whole frontier last, until its support rises again.

    On a ring the sinks could grow at both ends, and each change would turn the kept flow round.
    """
    sinks.parked_at = sinks.count
    for level in range(_PARKED):
        while sinks.frontier.newest[level] != NONE:
            put(sinks.frontier, sinks.frontier.oldest[level], _PARKED)


@routine
def in_two_steps(sinks: Sinks, start: int, k: int) -> int:
    """Return what paths of one or two edges carry from the best supported vertex, up to about k."""
    network, ahead = sinks.router.residual.network, sinks.router.near.ahead
    total, entry, previous = sinks.last_support, ahead.rows.indptr[start], NONE
    while total < k and entry < ahead.rows.indptr[start + 1]:
        head = ahead.rows.indices[entry]
        if sinks.support[head] and is_unranked(sinks, head) and head != previous:
            total += min(capacity(network, edge_at(ahead, entry)), sinks.support[head])
        entry, previous = entry + 1, head
    spend(sinks.meter, entry - ahead.rows.indptr[start])
    return total


@kernel
def aim(sinks: Sinks, count: int, start: int) -> None:
    """Set the router's ends: a vertex, and the first `count` sinks."""
    router = sinks.router
    router.near.roots[0], router.far.roots, router.limit = start, sinks.order[:count], count


@kernel
def send_to_first(sinks: Sinks, count: int, start: int, k: int) -> int:
    """Send up to k from a vertex to the first `count` sinks, and return what has arrived."""
    aim(sinks, count, start)
    return send(sinks.router, k, sinks.meter)


@routine
def forget_sinks(sinks: Sinks) -> None:
    """Leave no sink and no flow. What is barred stays so."""
    rank = sinks.router.rank
    for vertex in sinks.order[: sinks.count]:
        rank[vertex], sinks.support[vertex] = GONE if rank[vertex] == GONE else NONE, 0
    for vertex in sinks.risen[: sinks.n_risen]:
        sinks.is_risen[vertex] = sinks.support[vertex] = 0
    while is_waiting(sinks):
        sinks.support[take_next(sinks)] = 0
    sinks.count = sinks.counted = sinks.n_risen = sinks.parked_at = 0
    forget_flow(sinks.router.residual)
