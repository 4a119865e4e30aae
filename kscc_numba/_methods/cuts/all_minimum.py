"""All minimum cuts between two sets, from the strong components of a maximum flow's residual graph.

What the sources reach is on their side of every one, and what reaches the targets on the other.
Each remaining component is *free*: it may join the sources once all that it reaches has.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import ByteArray, IndexArray
from ..._kernels.flows.capacities import TOLERANCE, Capacities
from ..._kernels.flows.network import network_of
from ..._kernels.flows.open_arcs import OpenArcs, find_components, new_open_arcs
from ..._kernels.flows.residual import CARRIES, FULL
from ..._runtime.meter import Meter, spend
from .between import NOISE
from .sides import SINK, SOURCE

_FREE = 1  # as a side, between the other two
_HELD, _JOINED, _PASSED = range(3)  # a free component waits for another, has joined, or could


class MinimumCuts:
    """The minimum cuts of one flow. A side is given by vertex, as in `Sides`."""

    def __init__(
        self,
        edges: Capacities,
        amounts: NDArray[Any],
        value: Any,
        sources: IndexArray,
        targets: IndexArray,
    ) -> None:
        n, meter = edges.n_vertices, Meter()
        state, self._arcs = _edge_states(edges, amounts, value), new_open_arcs(n, len(amounts))
        find_components(
            self._arcs, network_of(edges.rows, edges.values, False, meter), state, meter
        )
        self._label = self._arcs.strong.label
        self._fixed = np.full(self._arcs.groups.fill.count, _FREE, np.uint8)  # by component
        self._fixed[self._label[sources]], self._fixed[self._label[targets]] = SOURCE, SINK
        _spread_sides(self._arcs, self._fixed, meter)
        self._rows, self._carries = edges.rows, state & CARRIES > 0

    def nearest(self, to_sources: bool) -> ByteArray:
        """Return the cut with the smallest source side, or else with the smallest sink side."""
        side = np.where(self._fixed == _FREE, SINK if to_sources else SOURCE, self._fixed)
        return side.astype(np.uint8)[self._label]

    def critical(self) -> NDArray[np.bool_]:
        """Mark the edges that lie in some minimum cut."""
        turn = np.arange(len(self._fixed), dtype=np.int32)  # an order in which all can join
        turn[self._fixed == SOURCE], turn[self._fixed == SINK] = -1, len(turn)
        turn = turn[self._label]
        return turn.repeat(np.diff(self._rows.indptr)) < turn[self._rows.indices]

    def __iter__(self) -> Iterator[ByteArray]:
        """Give one cut for each set of edges. Only the side of what carries flow can change it."""
        entered = self._rows.indices[self._carries & self.critical()]
        matters, choice = np.zeros((2, len(self._fixed)), np.uint8)
        matters[self._label[entered]] = 1
        side, first, meter = self._fixed.copy(), 0, Meter()
        while True:
            _choose_from(first, self._arcs, self._fixed, matters, choice, side, meter)
            yield side[self._label]
            passed = np.flatnonzero(choice == _PASSED)
            if not len(passed):
                return
            choice[passed[-1]], side[passed[-1]], first = _JOINED, SOURCE, passed[-1] + 1


def _edge_states(edges: Capacities, amounts: NDArray[Any], value: Any) -> ByteArray:
    """Tell for each edge whether it is FULL, and whether it CARRIES something."""
    if edges.are_real:
        room = edges.values.view(np.float64) - amounts
        negligible = _negligible(room, amounts, value)
    else:
        room, negligible = (edges.values if len(edges.values) else 1) - amounts, 0
    return np.uint8(FULL) * (room <= negligible) | np.uint8(CARRIES) * (amounts > negligible)


def _negligible(room: NDArray[Any], amounts: NDArray[Any], value: float) -> float:
    """Return up to what size arcs count as closed: together they stay within the tolerance."""
    slack = TOLERANCE * value
    small = np.sort(np.concatenate([a[(a > 0) & (a <= slack)] for a in (room, amounts)]))
    count = int(small.cumsum().searchsorted(slack, "right"))
    most = slack if count == len(small) else float(np.nextafter(small[count], 0))
    return max(most, 4 * NOISE * value)


@kernel
def _members(arcs: OpenArcs, component: int) -> IndexArray:
    return arcs.groups.members[arcs.groups.indptr[component] : arcs.groups.indptr[component + 1]]


@kernel
def _reaches_sink_side(arcs: OpenArcs, component: int, side: ByteArray, meter: Meter) -> bool:
    rows, label = arcs.rows, arcs.strong.label
    for vertex in _members(arcs, component):
        heads = rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]
        spend(meter, len(heads))
        for head in heads:
            if label[head] != component and side[label[head]] == SINK:
                return True
    return False


@exported
def _spread_sides(arcs: OpenArcs, side: ByteArray, meter: Meter) -> None:
    """Extend the sink side to all that reaches it, and the source side to all that it reaches."""
    rows, count = arcs.rows, len(side)
    for component in range(count):
        if side[component] == _FREE and _reaches_sink_side(arcs, component, side, meter):
            side[component] = SINK
    for turn in range(count):
        if side[count - 1 - turn] == SOURCE:
            for vertex in _members(arcs, count - 1 - turn):
                heads = rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]
                for head in heads:
                    side[arcs.strong.label[head]] = SOURCE
                spend(meter, len(heads))


@exported
def _choose_from(
    first: int,
    arcs: OpenArcs,
    fixed: ByteArray,
    matters: ByteArray,
    choice: ByteArray,
    side: ByteArray,
    meter: Meter,
) -> None:
    """Place the free components from the `first` on. Those that matter join as late as they can."""
    for component in range(first, len(side)):
        if fixed[component] != _FREE:
            continue
        if _reaches_sink_side(arcs, component, side, meter):
            choice[component], side[component] = _HELD, SINK
        elif matters[component]:
            choice[component], side[component] = _PASSED, SINK
        else:
            choice[component], side[component] = _JOINED, SOURCE
