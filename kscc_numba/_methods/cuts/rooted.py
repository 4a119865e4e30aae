"""Every member's flow to a root, or from it, or the smaller of the two, in one sweep.

Each member has a *bound*, the weight of a cut that parts it from the root. The highest bound k
goes next. All sinks so far have a flow of k or more, so a smaller cut leaves them on the root's
side, and what arrives of a flow of k to the sinks is the member's answer. If that is less, its cut
bounds all members behind it. A member becomes a sink when k has fallen to its answer.
"""

import numpy as np

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import ByteArray, IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.constants import GONE
from ..._kernels.containers.heap import (
    Heap,
    highest_key,
    insert,
    lower_key,
    new_heap,
    take_highest,
)
from ..._kernels.csr import look_ahead, row_length
from ..._kernels.flows.amounts import grain, is_far_below, plus
from ..._kernels.flows.ends import Router, follow, intake
from ..._kernels.flows.engine import send
from ..._kernels.flows.network import EdgeRows, demand, edge_at, weight_of
from ..._kernels.flows.residual import forget_flow
from ..._kernels.flows.router import try_far_end
from ..._kernels.flows.shore import Shore, take_dry_side, weigh
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter, draw, spend

_NARROW = 32  # vertices; the cut before a wider front of a search is seldom a small one
_LONG = 32  # a failure that costs so many times its dry side has gone a long way
_FAR_SHARE = 4  # the search for the other side may add one part in so many
_ROUNDING = 1 << 24  # units of a real flow that may stay missing, as a bound is a rounded sum


class Way(Struct):
    """One direction of the flows."""

    is_forward: bool  # from the members to the root along the edges
    ahead: EdgeRows
    behind: EdgeRows
    support: LongArray  # by vertex: the weight of its edges ahead into the sinks
    fringe: IndexArray  # the vertices with support
    place: IndexArray  # by such a vertex: its place in `fringe`
    is_proved: ByteArray  # by member: its flow is known to reach its bound
    is_asked: bool = False
    n_fringe: int = 0


class Rooted(Struct):
    """One thread's sweep. Between two sweeps there are no sinks, and all `support` is zero."""

    router: Router
    to_root: Way
    from_root: Way
    waiting: Heap  # the members by their bounds, which end as the answers
    origin: IndexArray  # by member: with the bound, it tells apart the cuts that have set those
    sinks: IndexArray  # the roots, and then the members by falling bounds
    shore: Shore
    meter: Meter
    count: int = 0  # sinks
    splits: int = 0  # the cuts that have been found


def new_rooted(router: Router, meter: Meter) -> Rooted:
    """Allocate for a router's network. No way is asked yet."""
    n, out, into = len(router.rank), router.residual.network.out, router.residual.network.into
    to_root, from_root = _new_way(True, out, into, n), _new_way(False, into, out, n)
    origin, sinks = np.empty((2, n), np.uint32)
    router.absorbed = np.zeros(n, np.int64)
    return Rooted(router, to_root, from_root, new_heap(n), origin, sinks, Shore(roomy(n)), meter)


def _new_way(is_forward: bool, ahead: EdgeRows, behind: EdgeRows, n: int) -> Way:
    fringe, place = np.empty((2, n), np.uint32)
    return Way(
        is_forward, ahead, behind, np.zeros(n, np.int64), fringe, place, np.zeros(n, np.uint8)
    )


@routine
def survey(rooted: Rooted, way: Way, roots: IndexArray) -> int:
    """List in `sinks` all that has a path in one way, the roots first, and return their number.

    This lowers their bounds to their degrees, and to the cuts before the narrow fronts of the
    search. Along a chain those are the answers, which would each take a long search.
    """
    queue, is_seen, support, rows = rooted.sinks, rooted.router.mark, way.support, way.behind.rows
    network, size = rooted.router.residual.network, len(roots)
    for place in range(size):
        queue[place], is_seen[roots[place]] = roots[place], 1
    place, least, origin = 0, 2**63 - 1, 0
    while place < size:
        look_ahead(rows, queue, place, size)
        vertex = queue[place]
        is_narrow = place > len(roots) and size - place <= _NARROW
        if place == len(roots) or is_narrow:  # `queue[place:size]` has all edges into the rest
            weight = 0
            for tail in queue[place:size]:
                weight = plus(weight, support[tail], network.is_real)
            if weight < least:
                least, origin = weight, vertex
        _lower_idle(rooted, vertex, least, origin)
        for entry in range(rows.indptr[vertex], rows.indptr[vertex + 1]):
            tail, weight = rows.indices[entry], weight_of(network, edge_at(way.behind, entry))
            support[tail] = plus(support[tail], weight, network.is_real)
            if not is_seen[tail]:
                queue[size], is_seen[tail] = tail, 1
                size += 1
        spend(rooted.meter, row_length(rows, vertex))
        place += 1
    for vertex in queue[:size]:
        _lower_idle(rooted, vertex, support[vertex], vertex)
        support[vertex] = is_seen[vertex] = 0
    return size


@kernel
def _lower_idle(rooted: Rooted, vertex: int, weight: int, origin: int) -> None:
    if weight < rooted.waiting.key[vertex]:
        rooted.waiting.key[vertex], rooted.origin[vertex] = weight, origin


@routine
def sweep_down(rooted: Rooted, roots: IndexArray, members: IndexArray, floor: int) -> None:
    """Lower the bounds of the members to their answers, which are known to be `floor` or more.

    It shuffles the members, and leaves them in `sinks`, after the roots.
    """
    router, waiting, ways = rooted.router, rooted.waiting, (rooted.to_root, rooted.from_root)
    for place in range(len(members)):  # among equals, a random order keeps the flows short
        other = place + draw(rooted.meter, len(members) - place)
        members[place], members[other] = members[other], members[place]
        insert(waiting, members[place])
        rooted.to_root.is_proved[members[place]] = rooted.from_root.is_proved[members[place]] = 0
    rooted.count = 0
    for root in roots:
        _add_sink(rooted, root)
    while highest_key(waiting) >= floor + grain(floor, router.residual.network.is_real):
        start = waiting.vertex[0]
        if _passes(rooted, rooted.to_root, start) and _passes(rooted, rooted.from_root, start):
            _add_sink(rooted, take_highest(waiting))
    for vertex in rooted.sinks[: rooted.count]:
        router.rank[vertex] = NONE
    for way in ways:
        for vertex in way.fringe[: way.n_fringe]:
            way.support[vertex] = 0
        way.n_fringe = 0
    router.support = router.absorbed[:0]
    while waiting.size:
        rooted.sinks[rooted.count] = take_highest(waiting)
        rooted.count += 1


@kernel
def _add_sink(rooted: Rooted, sink: int) -> None:
    rooted.sinks[rooted.count], rooted.router.rank[sink] = sink, GONE
    rooted.count += 1
    for way in (rooted.to_root, rooted.from_root):
        if way.is_asked:
            _give_support(rooted, way, sink)


@kernel
def _give_support(rooted: Rooted, way: Way, sink: int) -> None:
    network, rows, support = rooted.router.residual.network, way.behind.rows, way.support
    if support[sink]:
        way.n_fringe -= 1
        last = way.fringe[way.place[sink]] = way.fringe[way.n_fringe]
        way.place[last], support[sink] = way.place[sink], 0
    for entry in range(rows.indptr[sink], rows.indptr[sink + 1]):
        tail = rows.indices[entry]
        if rooted.router.rank[tail] == GONE:
            continue
        if not support[tail]:
            way.fringe[way.n_fringe], way.place[tail] = tail, way.n_fringe
            way.n_fringe += 1
        weight = weight_of(network, edge_at(way.behind, entry))
        support[tail] = plus(support[tail], weight, network.is_real)
    spend(rooted.meter, 1 + row_length(rows, sink))


@routine
def _passes(rooted: Rooted, way: Way, start: int) -> bool:
    """Tell whether a flow of the first member's bound arrives. If not, lower bounds by its cut."""
    network, k = rooted.router.residual.network, rooted.waiting.key[start]
    if not way.is_asked or way.is_proved[start]:
        return True
    way.is_proved[start] = 1
    if _has_short_ways(rooted, way, start, k - grain(k, network.is_real) + 1):
        return True
    weight = _flow_to_sinks(rooted, way, start, k)
    way.is_proved[start] = not is_far_below(weight, k, network.is_real)
    if weight < k:
        _use_cut(rooted, weight, start)
    return weight >= k


@kernel
def _flow_to_sinks(rooted: Rooted, way: Way, start: int, k: int) -> int:
    """Send k, and return it or else the weight of the cut that is then the `shore`."""
    router, residual = rooted.router, rooted.router.residual
    network = residual.network
    follow(router, way.is_forward)
    router.near.roots[0], router.far.roots = start, way.fringe[: way.n_fringe]
    router.support, network.bar = way.support, k
    router.absorbed[start] = intake(router, start)
    amount = demand(network) - router.absorbed[start] - _ROUNDING * network.is_real
    before = rooted.meter.work
    send(router, max(amount, 0), rooted.meter)
    if router.missing:
        # Many cuts may lie along a long way. The last of them bounds all that the others would.
        cost = rooted.meter.work - before
        if not router.far_is_dry and cost > _LONG * (router.near.cost + len(router.far.roots)):
            try_far_end(router, cost // _FAR_SHARE, rooted.meter)
        take_dry_side(rooted.shore, router)
        k = weigh(rooted.shore, router, rooted.meter) if network.is_real else k - router.missing
    router.absorbed[start] = 0
    for vertex in residual.busy[: residual.n_busy]:
        router.absorbed[vertex] = 0
    forget_flow(residual)
    return k


@kernel
def _has_short_ways(rooted: Rooted, way: Way, start: int, k: int) -> bool:
    """Tell whether paths of one or two edges carry k into the sinks."""
    network, rows = rooted.router.residual.network, way.ahead.rows
    total, entry, previous = way.support[start], rows.indptr[start], NONE
    while total < k and entry < rows.indptr[start + 1]:
        head = rows.indices[entry]
        if head != previous:
            weight = min(weight_of(network, edge_at(way.ahead, entry)), way.support[head])
            total = plus(total, weight, network.is_real)
        entry, previous = entry + 1, head
    spend(rooted.meter, entry - rows.indptr[start])
    return total >= k


@kernel
def _use_cut(rooted: Rooted, weight: int, start: int) -> None:
    """Lower the bounds on the start's side of the cut that has stopped its flow."""
    router, waiting, dry = rooted.router, rooted.waiting, rooted.shore.members[: rooted.shore.size]
    rooted.splits += 1
    if not router.far_is_dry:
        for vertex in dry:
            if waiting.place[vertex] != NONE and waiting.key[vertex] > weight:
                lower_key(waiting, vertex, weight)
                rooted.origin[vertex] = start
        return
    above, count = router.near.vertex, 0
    while highest_key(waiting) > weight:
        above[count] = take_highest(waiting)
        count += 1
    for vertex in dry:
        router.mark[vertex] = 1
    for vertex in above[:count]:
        if not router.mark[vertex]:
            waiting.key[vertex], rooted.origin[vertex] = weight, start
        insert(waiting, vertex)
    for vertex in dry:
        router.mark[vertex] = 0
    spend(rooted.meter, count)
