"""A maximum flow between two vertices, with its cut and its paths. It costs what it visits."""

import numpy as np

from ..._compiler.jit import exported
from ..._compiler.structs import Struct
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter, spend
from ..containers.sets import Sets, add, finish
from ..csr import Csr
from .amounts import is_far_below
from .ends import Router, new_router
from .engine import send
from .network import Network, demand
from .residual import carried, forget_flow, new_residual, take
from .shore import Shore, take_dry_side, take_one, weigh


class PairFlow(Struct):
    """One query's memory. It holds the last flow until the next one starts."""

    router: Router
    shore: Shore


def new_pair_flow(network: Network) -> PairFlow:
    """Allocate for a graph's network. The flow gets a bar of its own."""
    own = Network(network.out, network.into, network.weights, network.is_real, network.n)
    router = new_router(new_residual(own))
    router.far.roots, router.limit = np.zeros(1, np.uint32), 1
    return PairFlow(router, Shore(roomy(len(router.rank))))


def with_vertices_split(graph: Csr) -> Csr:
    """Return a graph in which paths enter v at 2v, and only one goes on to leave it at 2v + 1."""
    n, m = len(graph.indptr) - 1, len(graph.indices)
    indptr, indices = np.empty(2 * n + 1, np.uint32), np.empty(n + m, np.uint32)
    indptr[::2] = graph.indptr + np.arange(n + 1, dtype=np.uint32)
    indptr[1::2] = indptr[:-1:2] + 1
    is_between = np.ones(n + m, bool)
    is_between[indptr[:-1:2]] = False
    indices[is_between], indices[indptr[:-1:2]] = 2 * graph.indices, np.arange(1, 2 * n, 2)
    return Csr(indptr, indices)


@exported
def max_flow(flow: PairFlow, source: int, target: int, bar: int, meter: Meter) -> int:
    """Return the weight of a minimum cut, which is then the `shore`, or else the lower bar."""
    router, shore, network = flow.router, flow.shore, flow.router.residual.network
    router.rank[router.far.roots[0]] = 1
    router.far.roots[0], router.rank[target] = target, 0
    router.near.roots[0] = source
    take_one(shore, source, True)
    weight = weigh(shore, router, meter)
    take_one(shore, target, False)
    if weight < weigh(shore, router, meter):
        take_one(shore, source, True)
    weight = min(weigh(shore, router, meter), bar)
    forget_flow(router.residual)
    while weight:
        network.bar = weight
        arrived = send(router, demand(network), meter)
        if arrived == demand(network):
            break
        take_dry_side(shore, router)
        weight = min(weigh(shore, router, meter), weight) if network.is_real else arrived
        if not is_far_below(weight, network.bar, network.is_real):
            break
        forget_flow(router.residual)
    return weight


@exported
def list_paths(flow: PairFlow, source: int, count: int, paths: Sets, meter: Meter) -> None:
    """Take `count` units of the flow apart. Add each as a path's vertices, without its cycles."""
    residual, length_at, target = flow.router.residual, flow.router.mark, flow.router.far.roots[0]
    leaving = residual.leaving
    for _ in range(count):
        vertex, begin = source, paths.fill.end
        add(paths, source)
        while vertex != target:
            slot = leaving.newest[vertex]
            while not carried(residual, residual.used[slot]):
                slot = leaving.older[slot]
            take(residual, 2 * residual.used[slot] + 1, 1)
            spend(meter, 1)
            leaving.newest[vertex], vertex = slot, leaving.other_end[slot]
            if length_at[vertex]:  # a cycle has closed
                for dropped in paths.members[length_at[vertex] : paths.fill.end]:
                    length_at[dropped] = 0
                paths.fill.end = length_at[vertex]
            else:
                add(paths, vertex)
                length_at[vertex] = paths.fill.end
        for vertex in paths.members[begin : paths.fill.end]:
            length_at[vertex] = 0
        finish(paths, 0)
