"""Where a set is solved next. A set with no level left inside its range is linked instead.

Over thresholds the pivot halves the edges. Over k no pivot is sure to halve anything, as degrees
change with contraction. So a set that *stalls*, keeping most of its nodes, soon gets the middle of
its range. That bounds the depth by O(log n + log w), where w is the range of the levels.
"""

from ...._compiler.jit import exported, kernel, routine
from ...._compiler.spans import LongArray
from ...._kernels.flows.amounts import add_up_degrees, grain
from ...._runtime.meter import spend
from ...pieces.problem import JUST_ABOVE_LOWEST, NOT_FOUND
from .depth import SAMPLE, Depth, Merger

_PATIENCE = 12  # stalls in a row, after which the middle is taken
_CHANGED = 6  # a stall counts so many times unless all nodes stay, whose degrees the median halves


@exported
def close_set(merger: Merger, depth: Depth, last: int, low: int, high: int, stalls: int) -> None:
    """End the unfinished set before the node `last`: keep it with a pivot, or link its nodes."""
    if not has_room(merger, low, high):
        _link(merger, depth, last, low)
    elif merger.k:
        _close_over_thresholds(merger, depth, last, low, high)
    else:
        _close_over_k(merger, depth, last, low, high, stalls)


@kernel
def has_room(merger: Merger, low: int, high: int) -> bool:
    """Tell whether there can be a level between two."""
    return low + grain(low, merger.are_real) < high


@kernel
def stalls_of(depth: Depth, index: int, n_nodes: int) -> int:
    """Count the stalls in a row for a half of a set that has so many nodes."""
    before = depth.bounds[index + 1] - depth.bounds[index]
    if 4 * n_nodes <= 3 * before:
        return 0
    return depth.stalls[index] + (1 if n_nodes == before else _CHANGED)


@kernel
def _close_over_thresholds(merger: Merger, depth: Depth, last: int, low: int, high: int) -> None:
    first = depth.bounds[depth.count]
    weights = depth.weights[depth.rows.indptr[first] : depth.rows.indptr[last]]
    pivot = _median_between(weights, low, high, merger)
    if pivot == low:
        _link(merger, depth, last, low)
    else:
        _keep(depth, last, low, high, pivot, pivot)


@routine
def _close_over_k(
    merger: Merger, depth: Depth, last: int, low: int, high: int, stalls: int
) -> None:
    """Take the median degree. With none in the range, go just above the lowest cut."""
    first, are_real = depth.bounds[depth.count], merger.are_real
    least, second = _weigh_nodes(merger, depth, first, last)
    high = min(high, second + grain(second, are_real))  # a component takes two nodes
    is_lowest_known = last - first <= 3 or least < low + 2 * grain(low, are_real) - 1
    if is_lowest_known:  # it is the cut around one node
        low = max(low, least)
    if not has_room(merger, low, high):
        _link(merger, depth, last, low)
        return

    above, below = low + 2 * _slack(merger, low), high + _slack(merger, high)
    median = _median_between(merger.out_degree[first:last], above, below, merger)
    depth.stalls[depth.count] = stalls
    if stalls >= _PATIENCE:
        depth.stalls[depth.count] = 0
        pivot = bar = low + (high - low) // 2
    elif median > above:
        pivot, bar = median, median - _slack(merger, median)
    elif is_lowest_known:
        pivot = bar = low + grain(low, are_real)
    else:
        pivot = bar = JUST_ABOVE_LOWEST
        depth.stalls[depth.count] = _PATIENCE  # it takes off only one level
        for node in range(first, last):
            merger.lowest_cuts[node] = NOT_FOUND
    _keep(depth, last, low, high, pivot, bar)


@kernel
def _slack(merger: Merger, level: int) -> int:
    """Return by how much another sum of the same weights may fall short of a level."""
    return grain(level, merger.are_real) - 1


@kernel
def _weigh_nodes(merger: Merger, depth: Depth, first: int, last: int) -> tuple[int, int]:
    """Leave each node's smaller degree in `out_degree`; return the least and the second largest."""
    degrees, into = merger.out_degree, merger.in_degree
    add_up_degrees(
        depth.rows, depth.weights, merger.are_real, first, last, degrees, into, merger.meter
    )
    least, largest, second = min(degrees[first], into[first]), 0, 0
    for node in range(first, last):
        degree = degrees[node] = min(degrees[node], into[node])
        least = min(least, degree)
        second = max(second, min(largest, degree))
        largest = max(largest, degree)
    return least, second


@routine
def _median_between(values: LongArray, low: int, high: int, merger: Merger) -> int:
    """Return about the median of the values above `low` and below `high`, or else `low`."""
    sample, count = merger.sample, 0
    for value in values:
        count += (low < value) & (value < high)
    spend(merger.meter, len(values))
    if not count:
        return low
    size, stride, wait = 0, count // SAMPLE + 1, count // SAMPLE // 2 + 1
    for value in values:
        wait -= (low < value) & (value < high)
        if not wait:
            place = size
            while place and sample[place - 1] > value:
                sample[place] = sample[place - 1]
                place -= 1
            sample[place], size, wait = value, size + 1, stride
    return sample[size // 2]


@kernel
def _keep(depth: Depth, last: int, low: int, high: int, pivot: int, bar: int) -> None:
    index = depth.count
    depth.low[index], depth.high[index], depth.pivot[index] = low, high, pivot
    for node in range(depth.bounds[index], last):
        depth.bars[node] = bar
    depth.bounds[index + 1], depth.count = last, index + 1


@routine
def _link(merger: Merger, depth: Depth, last: int, level: int) -> None:
    if level == merger.never:
        return
    first = depth.bounds[depth.count]
    for node in range(first + 1, last):
        link = merger.n_links
        merger.ends[2 * link], merger.ends[2 * link + 1] = depth.names[first], depth.names[node]
        merger.levels[link], merger.n_links = level, link + 1
