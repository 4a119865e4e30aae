"""A minimum cut in one sweep of each direction: when only c arrives of a flow, k falls to c.

The sinks so far stay valid, as a flow of k holds one of less.
"""

import numpy as np

from ..._compiler.jit import NONE, entry, step
from ..._compiler.spans import LongArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, draw
from .amounts import add_up_degrees, is_far_below
from .network import Network, demand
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
    in_degree: LongArray
    out_degree: LongArray
    shore: Shore
    root: int = 0


def new_cut_search(network: Network, meter: Meter) -> CutSearch:
    """Allocate for a network. One set of sinks serves both directions."""
    n, sinks = len(network.out.rows.indptr) - 1, new_sinks(network)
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
    follow(search.into.router, network.into, network.out)
    k = _sweep(search, search.into, False, n, k, enough)
    follow(search.out.router, network.out, network.into)
    if not is_symmetric:
        k = _sweep(search, search.out, True, n, k, enough)
    return k < demand(network)


@step
def _sweep(search: CutSearch, sinks: Sinks, is_forward: bool, n: int, k: int, enough: int) -> int:
    """Lower k to the smallest cut of one direction, or until it is `enough`, and return it."""
    router, has_fallen = sinks.router, False
    add_sink(sinks, search.root)
    while k > enough:
        spread(sinks, k, n)
        if sinks.count == n:
            break
        # Along a chain of ever smaller cuts, a random start halves what is left.
        start = draw(sinks.meter, n) if has_fallen else search.root
        if not is_unranked(sinks, start):
            start = best_supported(sinks)
        while start == NONE or not is_unranked(sinks, start):  # nothing enters the sinks
            start = draw(sinks.meter, n)
        arrived = send_to_first(sinks, sinks.count, start, k)
        has_fallen, k = arrived < k, arrived
        if has_fallen:
            take_dry_side(search.shore, router, is_forward)
        add_sink(sinks, start)
    forget_sinks(sinks)
    return k
