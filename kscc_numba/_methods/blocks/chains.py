"""Many nested cuts at once, as along a band or round a ring with a narrow place.

There both sides of each cut are large, so to find the cuts one by one takes quadratic time. But
after a flow of less than k, every set that no open arc leaves is such a cut (Picard and Queyranne).
So the strong components of the residual graph divide the classes, all along the flow's way. They
show only the smallest cuts. Welding those shut lets the flow rise, and shows the next size.
"""

import numpy as np

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.containers.partition import Partition, class_size, divide
from ..._kernels.csr import row_length
from ..._kernels.flows.ends import End
from ..._kernels.flows.engine import budget_of
from ..._kernels.flows.network import demand, edge_at
from ..._kernels.flows.open_arcs import OpenArcs, find_components, new_open_arcs
from ..._kernels.flows.residual import Residual, forget_flow, is_open, weld
from ..._kernels.flows.router import route
from ..._kernels.flows.sinks import Sinks, send_to_first
from ..._runtime.arena import roomy
from ..._runtime.meter import spend
from .lines import divide_along_line

_VAIN_SHARE = 8  # looking for chains in vain adds one part in so many to the cost of failures


class Chains(Struct):
    """Scratch, and the budget: failures pay for a look, and so do the cuts that it shows."""

    arcs: OpenArcs
    change: LongArray  # for `lines`
    price: int  # what failures must yet cost before the next look


def new_chains(n: int, m: int) -> Chains:
    """Reserve for n vertices and m edges."""
    return Chains(new_open_arcs(n, m), roomy(n, np.int64), _VAIN_SHARE * m)


@routine
def divide_along_chain(
    classes: Partition, sinks: Sinks, dry: IndexArray, start: int, failure: int, chains: Chains
) -> None:
    """Divide the classes between the far ends of the two sides of a flow that has just failed.

    `failure` is what that flow has cost, and so about what each new class saves.
    """
    router, meter, root = sinks.router, sinks.meter, sinks.order[0]
    before, count = meter.work, classes.count
    if len(router.residual.network.weights):  # most cuts then differ, and welding takes one a step
        divide_along_line(classes, router, dry, start, chains.change, meter)
    saved = (classes.count - count) * failure
    if saved > _VAIN_SHARE * (meter.work - before):
        chains.price = 0
        return
    router.near.vertex[0], router.far.vertex[0] = start, root
    source = _last_unsettled(classes, sinks, router.near, chains.arcs.rows.indices)
    target = _last_unsettled(classes, sinks, router.far, chains.arcs.rows.indices)
    forget_flow(router.residual)
    _swap_ranks(sinks, root, target)
    send_to_first(sinks, 1, source, demand(router.residual.network))
    while router.missing:
        count = classes.count
        _divide_by_residual(classes, sinks, chains)
        saved += (classes.count - count) * failure
        # Pseudoflow knows no welded edges, so the router goes on alone.
        if saved < meter.work - before or not route(router, budget_of(router), meter):
            break
    _swap_ranks(sinks, target, root)
    chains.price = max(_VAIN_SHARE * (meter.work - before) - saved, 0)


@kernel
def _swap_ranks(sinks: Sinks, first: int, other: int) -> None:
    """Let another vertex stand in for the first sink."""
    rank = sinks.router.rank
    rank[first], rank[other], sinks.order[0] = rank[other], rank[first], other


@routine
def _last_unsettled(classes: Partition, sinks: Sinks, end: End, spare: IndexArray) -> int:
    """Follow open arcs from `end.vertex[0]`, and return the last vertex that has classmates."""
    residual, is_seen, queue = sinks.router.residual, sinks.router.mark, end.vertex
    place, size, last = 0, 1, queue[0]
    is_seen[last] = 1
    while place < size:
        vertex = queue[place]
        place += 1
        if classes.label[vertex] != NONE and class_size(classes, classes.label[vertex]) > 1:
            last = vertex
        heads = spare[: _list_open(residual, end, vertex, spare)]
        for head in heads:
            if not is_seen[head]:
                is_seen[head], queue[size] = 1, head
                size += 1
        spend(sinks.meter, len(heads))
    for vertex in queue[:size]:
        is_seen[vertex] = 0
    return last


@kernel
def _list_open(residual: Residual, end: End, vertex: int, heads: IndexArray) -> int:
    """Write the heads of a vertex's open arcs, and return their number."""
    rows, slot, size = end.ahead.rows, end.used_behind.newest[vertex], 0
    for entry in range(rows.indptr[vertex], rows.indptr[vertex + 1]):
        heads[size] = rows.indices[entry]
        size += is_open(residual, 2 * edge_at(end.ahead, entry))
    while slot:
        heads[size] = end.used_behind.other_end[slot]
        size += is_open(residual, 2 * residual.used[slot] + 1)
        slot = end.used_behind.older[slot]
    return size


@routine
def _divide_by_residual(classes: Partition, sinks: Sinks, chains: Chains) -> None:
    """Divide by the strong components of the residual graph, and weld the full edges between."""
    residual, label, groups = sinks.router.residual, chains.arcs.strong.label, chains.arcs.groups
    find_components(chains.arcs, residual.network, residual.state, sinks.meter)
    for group in range(groups.fill.count):
        divide(classes, groups.members[groups.indptr[group] : groups.indptr[group + 1]])
    rows = residual.network.out.rows
    for tail in residual.busy[: residual.n_busy]:
        for edge in range(rows.indptr[tail], rows.indptr[tail + 1]):
            if label[tail] != label[rows.indices[edge]] and not is_open(residual, 2 * edge):
                weld(residual, edge)
        spend(sinks.meter, row_length(rows, tail))
