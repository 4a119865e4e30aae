"""Where a set is solved next. A set with no level left inside its range is linked instead."""

from ...._compiler.jit import exported, kernel, routine
from ...._compiler.spans import LongArray
from ...._kernels.flows.amounts import add_up_degrees, grain
from ...pieces.problem import JUST_ABOVE_LOWEST
from .depth import SAMPLE, Depth, Merger


@exported
def close_set(merger: Merger, depth: Depth, last: int, low: int, high: int) -> None:
    """End the unfinished set before the node `last`: keep it with a pivot, or link its nodes."""
    first = depth.bounds[depth.count]
    if not has_room(merger, low, high):
        _link(merger, depth, last, low)
    elif merger.k:
        weights = depth.weights[depth.rows.indptr[first] : depth.rows.indptr[last]]
        pivot = _median_between(weights, low, high, merger.sample)
        if pivot == low:
            _link(merger, depth, last, low)
        else:
            _keep(depth, last, low, high, pivot, pivot)
    else:
        _choose_k(merger, depth, last, low, high)


@kernel
def has_room(merger: Merger, low: int, high: int) -> bool:
    """Tell whether there can be a level between two."""
    return low + grain(merger.are_real) < high


@routine
def _choose_k(merger: Merger, depth: Depth, last: int, low: int, high: int) -> None:
    """Take the median degree. With none in the range, the lowest cut and the middle take turns."""
    first, gap = depth.bounds[depth.count], grain(merger.are_real)
    degrees, into = merger.out_degree, merger.in_degree
    add_up_degrees(
        depth.rows, depth.weights, merger.are_real, first, last, degrees, into, merger.meter
    )
    least, largest, second = min(degrees[first], into[first]), 0, 0
    for node in range(first, last):
        degree = degrees[node] = min(degrees[node], into[node])
        least, second = min(least, degree), max(second, min(largest, degree))
        largest = max(largest, degree)
    high, slack = min(high, second + gap), gap - 1  # a component takes two nodes
    is_lowest_known = last - first <= 3 or least < low + gap + slack
    if is_lowest_known:  # it is the cut around one node
        low = max(low, least)
    median = _median_between(degrees[first:last], low + 2 * slack, high + slack, merger.sample)
    if not has_room(merger, low, high):
        _link(merger, depth, last, low)
    elif median > low + 2 * slack:
        _keep(depth, last, low, high, median, median - slack)
    elif is_lowest_known:
        _keep(depth, last, low, high, low + gap, low + gap)
    elif merger.n_depths % 2:
        _keep(depth, last, low, high, low + (high - low) // 2, low + (high - low) // 2)
    else:
        _keep(depth, last, low, high, JUST_ABOVE_LOWEST, JUST_ABOVE_LOWEST)


@routine
def _median_between(values: LongArray, low: int, high: int, sample: LongArray) -> int:
    """Return about the median of the values above `low` and below `high`, or else `low`."""
    count = 0
    for value in values:
        count += (low < value) & (value < high)
    size, stride, wait = 0, count // SAMPLE + 1, count // SAMPLE // 2 + 1
    for value in values[: len(values) if count else 0]:
        wait -= (low < value) & (value < high)
        if not wait:
            place = size
            while place and sample[place - 1] > value:
                sample[place] = sample[place - 1]
                place -= 1
            sample[place], size, wait = value, size + 1, stride
    return sample[size // 2] if count else low


@kernel
def _keep(depth: Depth, last: int, low: int, high: int, pivot: int, bar: int) -> None:
    index = depth.count
    depth.low[index], depth.high[index], depth.pivot[index] = low, high, pivot
    for node in range(depth.bounds[index], last):
        depth.bars[node] = bar
    depth.bounds[index + 1], depth.count = last, index + 1


@routine
def _link(merger: Merger, depth: Depth, last: int, level: int) -> None:
    first = depth.bounds[depth.count]
    for node in range(first + 1, first if level == merger.never else last):
        link = merger.n_links
        merger.ends[2 * link], merger.ends[2 * link + 1] = depth.names[first], depth.names[node]
        merger.levels[link], merger.n_links = level, link + 1
