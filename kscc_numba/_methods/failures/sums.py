"""For every failure at once, a sum over the strong components that it cuts off, in O(n log n).

Those components are the largest loops in a range of places. So each loop weighs its own value less
those of its children, and a range is summed by its two ends. What X and Y share is a rectangle in
the two preorders, and is summed in one sweep.
"""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.containers.fenwick import increase, range_sum
from ..._runtime.meter import Meter, spend
from .exact import Integers, by_limbs
from .sides import Side, Sides, cut_range


class Sums(Struct):
    """The failures, those whose X and Y may overlap, and scratch."""

    sides: Sides
    meter: Meter
    row_at: IndexArray  # by forward place: such a failure whose X starts there, or NONE
    across: IndexArray  # by forward place: the backward place of the same vertex
    open_rows: IndexArray  # those whose X has started and not ended; the ranges nest
    before: LongArray  # by place: the total weight before it
    seen: LongArray  # a Fenwick tree by backward place
    at_start: LongArray  # by depth in `open_rows`: what its Y had in `seen` when its X started
    n_overlaps: int = 0  # the failures in `row_at`
    has_y: bool = False  # of any failure


class Summer:
    """Sums functions of the loops. `counts` is the first sum: the components that are cut off."""

    def __init__(self, sides: Sides, meter: Meter) -> None:
        size, self._rows = len(sides.forward.vertex), len(sides.forward.top)
        short, long = np.empty((3, size + 1), np.uint32), np.empty((3, size + 1), np.int64)
        self._sums = Sums(sides, meter, short[0], short[1], short[2], long[0], long[1], long[2])
        _list_overlaps(self._sums)
        ones = np.ones(size, np.int64)
        self.counts = self._total(ones, ones, is_count=True)

    def total(self, forward: Integers, backward: Integers) -> Integers:
        """Take a value for the loop at each place, which depends only on the loop's vertices."""
        return by_limbs(self._total, forward, backward)

    def _total(self, forward: LongArray, backward: LongArray, is_count: bool = False) -> LongArray:
        totals = np.zeros(self._rows, np.int64)
        _add_up(self._sums, forward, backward, is_count, totals)
        return totals


@exported
def _list_overlaps(sums: Sums) -> None:
    """List the failures that have both an X and a Y."""
    forward, backward = sums.sides.forward, sums.sides.backward
    for place in range(len(sums.row_at)):
        sums.row_at[place] = NONE
    for row in range(len(forward.top)):
        x_begin, x_end = cut_range(forward, sums.sides.by_vertex, row)
        y_begin, y_end = cut_range(backward, sums.sides.by_vertex, row)
        if y_begin < y_end:
            sums.has_y = True
            if x_begin < x_end:
                sums.row_at[x_begin] = row
                sums.n_overlaps += 1
    if sums.n_overlaps:
        place_of = sums.open_rows  # not in use yet
        for place in range(1, len(backward.vertex)):
            place_of[backward.vertex[place]] = place
        for place in range(1, len(forward.vertex)):
            sums.across[place] = place_of[forward.vertex[place]]
    spend(sums.meter, len(forward.vertex))


@exported
def _add_up(
    sums: Sums, forward: LongArray, backward: LongArray, is_count: bool, totals: LongArray
) -> None:
    if sums.has_y:
        _add_side(sums, sums.sides.backward, backward, totals)
    _add_side(sums, sums.sides.forward, forward, totals)
    if sums.n_overlaps:
        _subtract_shared(sums, is_count, totals)


@kernel
def _add_side(sums: Sums, side: Side, values: LongArray, totals: LongArray) -> None:
    """Fill `before`, and add each failure's range to `totals`."""
    before = sums.before
    before[1] = 0
    for place in range(1, len(values)):
        before[place + 1] = values[place]
        before[side.header[place] + 1] -= values[place]
    before[0] = before[1] = 0
    for place in range(1, len(values)):
        before[place + 1] += before[place]
    for row in range(len(totals)):
        begin, end = cut_range(side, sums.sides.by_vertex, row)
        totals[row] += before[end] - before[begin]
    spend(sums.meter, len(values))


@kernel
def _subtract_shared(sums: Sums, is_count: bool, totals: LongArray) -> None:
    """Take off what was added for both X and Y. A count of 0 strikes a failure off the list.

    The sweep goes along the forward places, and adds their weights to `seen`. What X shares with Y
    is what Y gains in it between the start and the end of X.
    """
    depth, forward, before = 0, sums.sides.forward, sums.before
    for place in range(len(sums.seen)):
        sums.seen[place] = 0
    for place in range(1, len(before)):
        while depth and forward.end[forward.top[sums.open_rows[depth - 1]]] <= place:
            depth -= 1
            row = sums.open_rows[depth]
            shared = _seen_of_y(sums, row) - sums.at_start[depth]
            totals[row] -= shared
            if is_count and not shared:
                sums.row_at[forward.top[row] + sums.sides.by_vertex] = NONE
                sums.n_overlaps -= 1
        row = sums.row_at[place]
        if row != NONE:
            sums.open_rows[depth], sums.at_start[depth] = row, _seen_of_y(sums, row)
            depth += 1
        if depth:
            increase(sums.seen, sums.across[place], before[place + 1] - before[place])
            spend(sums.meter, 1)


@kernel
def _seen_of_y(sums: Sums, row: int) -> int:
    begin, end = cut_range(sums.sides.backward, sums.sides.by_vertex, row)
    return range_sum(sums.seen, begin, end)
