"""A minimum cut in one sweep of each direction: when only c arrives of a flow, k falls to c.

The sinks so far stay valid, as a flow of k holds one of less. The order of the vertices does not
depend on the flows, so it is made first, and shows where k is likely to fall.
"""

import numpy as np

from ..._compiler.jit import NONE, entry, kernel, step
from ..._compiler.spans import LongArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, draw
from .amounts import add_up_degrees, is_far_below
from .network import Network, demand
from .residual import forget_flow, new_residual
from .router import follow
from .shore import Shore, take_dry_side, take_one, weigh
from .sinks import (
    Sinks,
    add_sink,
    best_supported,
    forget_sinks,
    is_unranked,
    new_sinks,
    send_to_first,
    spread,
)


class CutSearch(Struct):
    """The sinks of both directions, which start and end empty, and the best cut so far."""

    into: Sinks  # finds sets that little enters
    out: Sinks
    in_degree: LongArray  # scratch for the sweeps, once the root is chosen
    out_degree: LongArray
    shore: Shore
    root: int = 0


def new_cut_search(network: Network, meter: Meter) -> CutSearch:
    """Allocate for a network. One set of sinks serves both directions."""
    n, sinks = len(network.out.rows.indptr) - 1, new_sinks(new_residual(network))
    sinks.meter = meter
    in_degree, out_degree = np.empty((2, n), np.int64)
    return CutSearch(sinks, sinks, in_degree, out_degree, Shore(np.empty(n, np.uint32)))


@entry
def find_lowest_cut(search: CutSearch, n: int, is_symmetric: bool) -> int:
    """Find a minimum cut of two or more vertices, and return its weight."""
    network, weight = search.out.router.residual.network, _around_least_degree(search, n)
    while weight:
        network.bar = weight
        if not _sweep_down(search, n, is_symmetric, False):
            break
        weight = weigh(search.shore, search.out.router)
        if not is_far_below(weight, network.bar, network.is_real):
            break
    return weight


@entry
def find_cut_below(search: CutSearch, n: int, is_symmetric: bool, bar: int) -> int:
    """Find any cut that weighs less than the bar, and return its weight, or -1."""
    search.out.router.residual.network.bar = bar
    if _around_least_degree(search, n) < bar or _sweep_down(search, n, is_symmetric, True):
        return weigh(search.shore, search.out.router)
    return -1


@step
def _around_least_degree(search: CutSearch, n: int) -> int:
    """Take the best cut around one vertex, and return its weight. The heaviest is the root."""
    network, out, into = search.out.router.residual.network, search.out_degree, search.in_degree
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


@step
def _sweep_down(search: CutSearch, n: int, is_symmetric: bool, takes_first: bool) -> bool:
    """Look for cuts below the bar, and tell whether there was one."""
    network = search.out.router.residual.network
    k = demand(network)
    enough = k - 1 if takes_first else 0
    k = _sweep(search, search.into, False, n, k, enough)
    if not is_symmetric and k > enough:
        k = _sweep(search, search.out, True, n, k, enough)
    return k < demand(network)


@step
def _sweep(search: CutSearch, sinks: Sinks, is_forward: bool, n: int, k: int, enough: int) -> int:
    """Lower k to the smallest cut of one direction, or until it is `enough`, and return it.

    One vertex goes out of turn: at first the one with the least support, as the first beyond a
    small cut has little. After each fall it is a drawn one, which halves a chain of falling cuts.
    """
    follow(sinks.router, is_forward)
    support, rank = search.in_degree, 1
    probe = _rank_all(sinks, search.root, n, k, support)
    while rank < n and k > enough:
        chosen, last_k = probe or rank, k
        if support[chosen] < k:
            k = support[chosen] = send_to_first(sinks, chosen, sinks.order[chosen], k)
        if k < last_k:
            take_dry_side(search.shore, sinks.router)
        if chosen == rank:
            rank += 1
        else:  # its flow does not run between the next one's sinks
            forget_flow(sinks.router.residual)
        probe = rank + draw(sinks.meter, n - rank) if k < last_k and rank < n else 0
    forget_sinks(sinks)
    return k


@kernel
def _rank_all(sinks: Sinks, root: int, n: int, k: int, support: LongArray) -> int:
    """Rank the vertices, and note by rank their capacity into the earlier ones, up to k.

    Return a rank with the least.
    """
    for rank in range(n):
        support[rank] = k
    add_sink(sinks, root)
    weakest = 0
    while True:
        spread(sinks, k, n, n)
        if sinks.count == n:
            return weakest
        vertex = best_supported(sinks, k)
        support[sinks.count] = 0 if vertex == NONE else sinks.last_support
        if support[sinks.count] < support[weakest]:
            weakest = sinks.count
        if vertex == NONE:  # nothing enters the sinks, so the sweep will end with this rank
            for vertex in range(n):
                if is_unranked(sinks, vertex):
                    add_sink(sinks, vertex)
        else:
            add_sink(sinks, vertex)
