"""Who is cut off by a failure, and which failures leave the same strong components."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import NONE, exported
from ..._compiler.spans import IndexArray, LongArray
from ..._runtime.meter import Meter, spend
from .costs import Sizes, find_largest_below, larger
from .sides import Side, Sides
from .sums import Summer


class LoopOrder(NamedTuple):
    """A preorder of one side's loop forest. Each strong component has the range of its places."""

    vertex: IndexArray  # in this order, from 1
    # By place:
    begin: IndexArray  # the range of its loop in this order
    extent: IndexArray
    lowest: IndexArray  # the first position in its loop


class Candidate(NamedTuple):
    """For each failure, the largest strong component that it cuts off on one side."""

    order: LoopOrder
    place: IndexArray  # of its loop, or 0
    size: NDArray[Any]


class Remains:
    """Built in O(n log n), it lists whom a failure cuts off in about the time of sorting them."""

    def __init__(self, sides: Sides, weights: NDArray[Any] | None) -> None:
        meter = Meter()
        sizes = Sizes(sides, weights, Summer(sides, meter), meter)
        self._sides, self._rest = sides, sizes.units.as_weights(sizes.rest)
        self._candidates = [
            _candidate(side, sides.by_vertex, sizes.units.as_weights(of_loop), meter)
            for side, of_loop in ((sides.forward, sizes.forward), (sides.backward, sizes.backward))
            if side.top.any()
        ]

    def cut_off(self, row: int) -> IndexArray:
        """Return the positions that are left outside the largest part, sorted.

        Of equal parts, the one with the first position counts as the largest.
        """
        order, place, size = min(
            ((order, place[row], size[row]) for order, place, size in self._candidates),
            key=lambda loop: (-loop[2], loop[0].lowest[loop[1]]),
        )
        if self._rest[row] > size:
            return self._outside_rest(row)
        outside_loop = self._outside_loop(row, order, place)
        if self._rest[row] == size:
            outside_rest = self._outside_rest(row)
            rest = np.setdiff1d(outside_loop, outside_rest, assume_unique=True)
            if rest.min(initial=NONE) < order.lowest[place]:
                return outside_rest
        return outside_loop

    def _outside_rest(self, row: int) -> IndexArray:
        sides = self._sides
        x, y = (
            side.vertex[side.top[row] + sides.by_vertex : side.end[side.top[row]]]
            for side in (sides.forward, sides.backward)
        )
        both = np.sort(np.append(x, y))
        return both[np.append(True, both[1:] != both[:-1])]

    def _outside_loop(self, row: int, order: LoopOrder, place: int) -> IndexArray:
        forward, root, begin = self._sides.forward, self._sides.root[row], order.begin[place]
        after = order.vertex[begin + order.extent[place] : forward.end[root]]
        outside = np.sort(np.append(order.vertex[root:begin], after))
        if self._sides.by_vertex:
            return outside[outside != forward.vertex[forward.top[row]]]
        return outside


def _candidate(side: Side, by_vertex: int, sizes: NDArray[Any], meter: Meter) -> Candidate:
    vertex, begin, free = np.empty((3, len(sizes)), np.uint32)
    order = LoopOrder(vertex, begin, np.ones(len(sizes), np.uint32), side.vertex.copy())
    _order_loops(side, order, free, meter)
    place = np.empty_like(side.top)
    _choose_loops(side, by_vertex, sizes.view(np.int64), order.lowest, free, place, meter)
    return Candidate(order, place, sizes[place])


@exported
def _choose_loops(
    side: Side,
    by_vertex: int,
    sizes: LongArray,
    lowest: IndexArray,
    below: IndexArray,
    chosen: IndexArray,
    meter: Meter,
) -> None:
    """Find the largest loop that each failure cuts off, or 0. `below` is scratch."""
    find_largest_below(side, sizes, lowest, below, meter)
    for row in range(len(chosen)):
        top = side.top[row]
        chosen[row] = below[top] if by_vertex else larger(sizes, lowest, top, below[top])


@exported
def _order_loops(side: Side, order: LoopOrder, free: IndexArray, meter: Meter) -> None:
    """Fill `order`, whose `extent` and `lowest` are those of single vertices. `free` is scratch."""
    for place in range(len(free) - 1, 0, -1):
        outer = side.header[place]
        order.extent[outer] += order.extent[place]
        order.lowest[outer] = min(order.lowest[outer], order.lowest[place])
    order.lowest[0], free[0] = NONE, 1
    for place in range(1, len(free)):
        begin = order.begin[place] = free[side.header[place]]
        order.vertex[begin] = side.vertex[place]
        free[side.header[place]] += order.extent[place]
        free[place] = begin + 1
        spend(meter, 1)


def first_alike(sides: Sides, n_components: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return for each failure the first that leaves the same components of two or more vertices.

    Such failures lie on the same cycles, so each dominates the next. They agree in the number of
    components and in the vertices that stay with the root. Among the failures that agree in both,
    they are neighbours by place, and two neighbours are alike if the first leaves the second on
    no cycle: that is, if it takes apart the smallest loop around the second.
    """
    forward, by_vertex, meter = sides.forward, sides.by_vertex, Meter()
    is_forward, place = forward.top > 0, _places(sides)
    rest = Sizes(sides, None, Summer(sides, meter), meter).rest
    rest = np.maximum(rest, 1)  # a root that fails is as alone as one that is left alone
    order = np.lexsort((2 * place + ~is_forward, n_components, rest))
    one, other = order[:-1], order[1:]
    top = forward.top[one]
    is_alike = (rest[one] == rest[other]) & (n_components[one] == n_components[other])
    is_alike &= place[other] < forward.end[top]
    is_alike &= ~is_forward[other] | (forward.header[place[other]] < top + by_vertex)
    if by_vertex:  # a vertex is on no cycle only if it heads no loop either
        is_alike &= ~np.isin(place[other], forward.header, kind="table")
    is_first = np.append(True, ~is_alike)[: len(order)]
    groups = np.empty(len(order), np.int64)
    groups[order] = np.minimum.reduceat(order, np.flatnonzero(is_first))[is_first.cumsum() - 1]
    return groups


def _places(sides: Sides) -> NDArray[np.int64]:
    """Return the forward place of each failure's top, be that on the other side."""
    forward, backward = sides.forward, sides.backward
    place = np.empty(len(forward.vertex) - 1, np.int64)
    place[forward.vertex[1:]] = np.arange(1, len(forward.vertex))
    tops = np.where(forward.top, forward.vertex[forward.top], backward.vertex[backward.top])
    return place[tops]
