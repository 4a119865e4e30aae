"""A minimum cut in one sweep of each direction: when only c arrives of a flow, k falls to c.

The sinks so far stay valid, as a flow of k holds one of less. The order of the vertices does not
depend on the flows, so it is made first.
"""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel, routine
from ..._compiler.spans import LongArray
from ..._compiler.structs import Struct
from ..._kernels.flows.amounts import add_up_degrees, is_far_below
from ..._kernels.flows.ends import follow
from ..._kernels.flows.network import Network, demand
from ..._kernels.flows.residual import forget_flow
from ..._kernels.flows.shore import Shore, take_dry_side, take_one, take_set, weigh
from ..._kernels.flows.sinks import (
    Sinks,
    add_sink,
    best_supported,
    forget_sinks,
    in_two_steps,
    is_unranked,
    new_busy_sinks,
    send_to_first,
    spread,
)
from ..._runtime.meter import Meter, draw


class CutSearch(Struct):
    """The sinks of both directions, which start and end empty, and the best cut so far."""

    into: Sinks  # finds sets that little enters
    out: Sinks
    support: LongArray  # by rank: the flow that it is known to have to the earlier ranks
    spare: LongArray  # these two hold the degrees until the root is chosen
    shore: Shore
    root: int = 0


def new_cut_search(network: Network, meter: Meter) -> CutSearch:
    """Allocate for a network. One set of sinks serves both directions."""
    n, sinks = len(network.out.rows.indptr) - 1, new_busy_sinks(network)
    sinks.meter = meter
    support, spare = np.empty((2, n), np.int64)
    return CutSearch(sinks, sinks, support, spare, Shore(np.empty(n, np.uint32)))


@exported
def find_lowest_cut(search: CutSearch, n: int, is_symmetric: bool) -> int:
    """Find a minimum cut of two or more vertices, and return its weight."""
    network, weight = search.out.router.residual.network, _around_least_degree(search, n)
    while weight:
        network.bar = weight
        k = _sweep_down(search, n, is_symmetric, False)
        if k == demand(network):
            break
        weight = weigh(search.shore, search.out.router, search.out.meter) if network.is_real else k
        if not is_far_below(weight, network.bar, network.is_real):
            break
    return weight


@exported
def find_cut_below(search: CutSearch, n: int, is_symmetric: bool, bar: int) -> int:
    """Find any cut that weighs less than the bar, and return its weight, or -1."""
    network = search.out.router.residual.network
    network.bar = bar
    if _around_least_degree(search, n) >= bar:
        k = _sweep_down(search, n, is_symmetric, True)
        if k == demand(network):
            return -1
    return weigh(search.shore, search.out.router, search.out.meter)


@routine
def _around_least_degree(search: CutSearch, n: int) -> int:
    """Take the best cut around one vertex, and return its weight. The heaviest is the root."""
    network, out, into = search.out.router.residual.network, search.spare, search.support
    add_up_degrees(
        network.out.rows, network.weights, network.is_real, 0, n, out, into, search.out.meter
    )
    lightest = search.root = 0
    for vertex in range(n):
        degree = min(out[vertex], into[vertex])
        if degree < min(out[lightest], into[lightest]):
            lightest = vertex
        if degree > min(out[search.root], into[search.root]):
            search.root = vertex
    take_one(search.shore, lightest, out[lightest] <= into[lightest])
    return min(out[lightest], into[lightest])


@routine
def _sweep_down(search: CutSearch, n: int, is_symmetric: bool, takes_first: bool) -> int:
    """Return the capacity of the best cut below the bar, or else that of the bar."""
    network = search.out.router.residual.network
    k = demand(network)
    enough = k - 1 if takes_first else 0
    k = _sweep(search, search.into, False, n, k, enough)
    if not is_symmetric and k > enough:
        k = _sweep(search, search.out, True, n, k, enough)
    return k


@routine
def _sweep(search: CutSearch, sinks: Sinks, is_forward: bool, n: int, k: int, enough: int) -> int:
    """Lower k to the smallest cut of one direction, or until it is `enough`, and return it.

    After each fall a drawn vertex goes out of turn, which halves a chain of falling cuts.
    """
    follow(sinks.router, is_forward)
    k, rank, has_fallen = _rank_all(search, sinks, n, k, enough), 1, False
    while rank < n and k > enough:
        chosen, last_k = rank + draw(sinks.meter, n - rank) if has_fallen else rank, k
        if search.support[chosen] < k:
            k = _try(search, sinks, chosen, k)
        has_fallen = k < last_k
        if chosen == rank:
            rank += 1
        else:  # its flow does not run between the next one's sinks
            forget_flow(sinks.router.residual)
    forget_sinks(sinks)
    return k


@kernel
def _rank_all(search: CutSearch, sinks: Sinks, n: int, k: int, enough: int) -> int:
    """Rank the vertices, note their support, and return k.

    The first beyond a small cut has little. So one with far less than all before is tried at once.
    """
    for rank in range(n):
        search.support[rank] = k
    add_sink(sinks, search.root)
    record = k
    while k > enough:
        spread(sinks, k, n, n)
        if sinks.count == n:
            break
        rank, vertex = sinks.count, best_supported(sinks, k)
        search.support[rank] = 0 if vertex == NONE else sinks.last_support
        while vertex == NONE or not is_unranked(sinks, vertex):  # nothing enters the sinks
            vertex = draw(sinks.meter, n)
        add_sink(sinks, vertex)
        if 2 * search.support[rank] < record:
            record = search.support[rank]
            k = _try(search, sinks, rank, _cut_around_sinks(search, sinks, rank, n, k))
            forget_flow(sinks.router.residual)
        elif search.support[rank]:
            search.support[rank] = in_two_steps(sinks, vertex, k)
    return k


@kernel
def _cut_around_sinks(search: CutSearch, sinks: Sinks, rank: int, n: int, k: int) -> int:
    """Lower k to the cut into the ranks below the last one. That spares a search that runs dry."""
    total = search.support[rank]
    for vertex in range(n):
        if is_unranked(sinks, vertex):
            total += sinks.support[vertex]
            if total >= k:
                return k
    take_set(search.shore, sinks.order[:rank], not sinks.router.near.is_forward)
    return total


@kernel
def _try(search: CutSearch, sinks: Sinks, rank: int, k: int) -> int:
    """Send k from a rank to the earlier ones. Return what arrives, and keep its cut if less."""
    arrived = search.support[rank] = send_to_first(sinks, rank, sinks.order[rank], k)
    if arrived < k:
        take_dry_side(search.shore, sinks.router)
    return arrived
