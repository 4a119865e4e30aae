"""A maximum flow between two sets of vertices: its value, a cut, its paths, and its amounts.

The network and a workspace stay with the capacities. So a later flow that the router can finish
costs only what it visits.
"""

import contextlib
import math
import weakref
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import exported, kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr, row_length, select_rows
from ..._kernels.flows.amounts import MOST_WHOLE, is_far_below
from ..._kernels.flows.arcs import to_inflows, write_amounts
from ..._kernels.flows.capacities import Capacities
from ..._kernels.flows.ends import End, Router, new_router
from ..._kernels.flows.engine import copy_network, hand_over, take_back
from ..._kernels.flows.network import REAL_BAR, Network, demand, network_of, size_of, with_own_bar
from ..._kernels.flows.paths import Remains, take_apart
from ..._kernels.flows.preflow import settle_preflow
from ..._kernels.flows.pseudoflow import LIFTED
from ..._kernels.flows.residual import CARRIES, forget_flow, new_residual
from ..._kernels.flows.router import route
from ..._kernels.flows.shore import Shore, take_dry_side, take_set, weigh
from ..._kernels.flows.terminals import book_all
from ..._runtime import needs
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter
from .sides import Sides, sides_around

_FEW = 8  # units of flow. Each takes at most one search, so the router may finish them
_NARROW = 256  # edges at an end, and so about the number of paths
_WIDE = 128  # ends with one in so many of all edges make a flow that goes everywhere
NOISE = 2.0**-50  # a real amount below this share of the value is only the rounding of capacities


class SetFlow(Struct):
    """One query's memory. It holds the last flow until the next one starts."""

    router: Router
    shore: Shore  # a minimum cut, unless the flow has reached the bar
    weight: int = 0  # of that cut, or else the bar
    is_in_bulk: bool = False  # the flow is pseudoflow's, and not in the residual


class _Kept(NamedTuple):
    network: Network
    idle: list[SetFlow]  # a query holds its flow alone


_kept: weakref.WeakKeyDictionary[Capacities, _Kept] = weakref.WeakKeyDictionary()


class Between(NamedTuple):
    """The question, for the edge kind. The sets are disjoint, not empty, and without repeats."""

    edges: Capacities
    sources: IndexArray
    targets: IndexArray
    meter: Meter

    def connectivity(self, k: Any = None) -> Any:
        """Return the value of a maximum flow. Once that reaches k, it may be less."""
        with self._flow(self._bar(k)) as flow:
            return self.edges.number(flow.weight)

    def reaches(self, k: Any) -> bool:
        """Tell whether a flow of k gets through."""
        with self._flow(bar := self._bar(k)) as flow:
            return flow.weight == bar

    def cut(self, k: Any = None) -> Sides | None:
        """Return a minimum cut, if it is finite and below k."""
        with self._flow(bar := self._bar(k)) as flow:
            if flow.weight == bar:
                return None
            shore, value = flow.shore, self.edges.number(flow.weight)
            inside, n = shore.members[: shore.size], self.edges.n_vertices
            return sides_around(value, inside, shore.is_source_side, n)

    def paths(self, k: int | None = None) -> Csr:
        """Return a path for each unit of a flow of whole capacities, but at most k."""
        with self._flow(self._bar(k)) as flow:
            router, residual = flow.router, flow.router.residual
            if flow.is_in_bulk:
                take_back(router, self.meter)
            used = residual.used[: residual.n_used + 1]
            left = np.zeros(len(used), np.int64)
            left[1:] = residual.state[used[1:]] & CARRIES > 0
            if len(self.edges.values):
                left[1:] *= residual.amount[used[1:]]
            remains = Remains(residual.leaving, left, router.mark, self.sources)
            paths, amounts = take_apart(remains, self.meter)
        return select_rows(paths, np.arange(len(amounts)).repeat(amounts))

    def amounts(self) -> tuple[Any, NDArray[Any]]:
        """Return the value of a maximum flow and, if that is finite, its amounts without cycles."""
        flow, edges = self._new_flow(self._bar(None)), self.edges  # it is not kept
        value, residual = edges.number(flow.weight), flow.router.residual
        units = residual.amount if len(edges.values) else roomy(len(edges.rows.indices), np.int64)
        if value < math.inf:
            _write_acyclic(flow, units, self.meter)
        if not edges.are_real:
            return value, units
        bar = float(np.int64(residual.network.bar).view(np.float64))
        del flow, residual
        amounts = np.minimum(units / REAL_BAR * bar, edges.values.view(np.float64))
        amounts[amounts < NOISE * value] = 0
        return value, amounts

    def _bar(self, k: Any) -> int:
        return self.edges.most if k is None else self.edges.bar(k)

    @contextlib.contextmanager
    def _flow(self, bar: int) -> Iterator[SetFlow]:
        """Give a flow of up to the bar. An error drops its memory."""
        flow = self._new_flow(bar)
        yield flow
        _kept[self.edges].idle.append(flow)

    def _new_flow(self, bar: int) -> SetFlow:
        network = kept_network(self.edges)
        try:
            flow = _kept[self.edges].idle.pop()
        except IndexError:
            router = new_router(new_residual(with_own_bar(network)))
            router.limit = 1
            flow = SetFlow(router, Shore(roomy(network.n)))
        flow.router.near.roots, flow.router.far.roots = self.sources, self.targets
        _maximise(flow, bar, self.meter)
        return flow


def kept_network(edges: Capacities) -> Network:
    """Return the network of some edges, which is built once. Its bar is not to be set."""
    if edges not in _kept:
        needs.PAIR_FLOW.check(edges.n_vertices, len(edges.rows.indices))
        network = network_of(edges.rows, edges.values, edges.are_real, Meter())
        _kept.setdefault(edges, _Kept(network, []))
    return _kept[edges].network


@exported
def _maximise(flow: SetFlow, bar: int, meter: Meter) -> None:
    """Find a maximum flow between the router's roots, or one that reaches the bar."""
    router, network = flow.router, flow.router.residual.network
    for target in router.far.roots:
        router.rank[target] = 0
    weight = min(_around_an_end(flow, meter), bar)
    _forget(flow)
    while weight:
        network.bar = weight
        _send(flow, weight < bar, meter)
        if not router.missing:
            break
        if network.is_real:
            weight = min(weigh(flow.shore, router, meter), weight)
        else:
            weight -= router.missing
        if not is_far_below(weight, network.bar, network.is_real):
            break
        _forget(flow)
    flow.weight = weight
    for target in router.far.roots:
        router.rank[target] = 1


@kernel
def _forget(flow: SetFlow) -> None:
    forget_flow(flow.router.residual)
    flow.is_in_bulk = False


@kernel
def _around_an_end(flow: SetFlow, meter: Meter) -> int:
    """Take the lighter of the cuts around the sources and around the targets, and weigh it."""
    router, shore = flow.router, flow.shore
    take_set(shore, router.near.roots, True)
    leaving = weigh(shore, router, meter)
    take_set(shore, router.far.roots, False)
    entering = weigh(shore, router, meter)
    if leaving < entering:
        take_set(shore, router.near.roots, True)
    return min(leaving, entering)


@kernel
def _send(flow: SetFlow, is_a_cut: bool, meter: Meter) -> None:
    """Send as much as the bar, and take the cut if some stays missing.

    If the bar `is_a_cut`, no more can arrive. So pseudoflow may send all at once, which is faster.
    """
    router = flow.router
    router.missing = demand(router.residual.network)
    flow.is_in_bulk = not _try_router(router, meter)
    if flow.is_in_bulk:
        hand_over(router, MOST_WHOLE if is_a_cut else router.missing, meter)
    if router.missing and flow.is_in_bulk:
        _take_lifted(flow.shore, router.reserve.slot.pseudoflow.label)
    elif router.missing:
        take_dry_side(flow.shore, router)


@kernel
def _try_router(router: Router, meter: Meter) -> bool:
    """Tell whether the router has finished, in general for a small part of pseudoflow's cost."""
    size, paths = size_of(router.residual.network), min(_degree(router.near), _degree(router.far))
    budget = router.reserve.head_start
    if router.missing <= _FEW:
        return route(router, budget + _FEW * size, meter)
    if _WIDE * paths > size > budget:
        return False
    if route(router, budget + size // 4, meter):
        return True
    # In a small world the paths are short, and a few searches of everything find the cut.
    is_small_world = 4 * (router.near.size - router.near.next) > router.near.size
    return is_small_world and paths <= _NARROW and route(router, budget + 4 * size, meter)


@kernel
def _degree(end: End) -> int:
    total = 0
    for root in end.roots:
        total += row_length(end.ahead.rows, root)
    return total


@routine
def _take_lifted(shore: Shore, label: IndexArray) -> None:
    shore.size, shore.is_source_side = 0, True
    for vertex in range(len(label)):
        if label[vertex] == LIFTED:
            shore.members[shore.size] = vertex
            shore.size += 1


@exported
def _write_acyclic(flow: SetFlow, amounts: LongArray, meter: Meter) -> None:
    router, state = flow.router, flow.router.reserve.slot.pseudoflow
    if flow.is_in_bulk:
        book_all(state, router.far.roots, meter)
    else:
        state = copy_network(router, meter)
        for vertex in range(len(state.excess)):
            state.excess[vertex] = 0
    to_inflows(state.arcs, router.residual, router.near.ahead, meter)
    settle_preflow(state, router.near.roots, True, meter)
    write_amounts(state.arcs, router.near.ahead.rows, amounts, meter)
