"""From one depth to the next, given the components at each set's pivot.

An edge inside a component goes on with that component to the stricter half of the levels. The
others go to the laxer half, with the components contracted. So each depth sees an edge once.
"""

from ...._compiler.jit import NONE, exported, kernel, routine
from ...._compiler.spans import IndexArray
from ...._kernels.containers.sorting import lower_bound
from ...._kernels.csr import Csr, row_length
from ...._kernels.flows.amounts import grain, plus
from ...._runtime.meter import spend
from ...pieces.problem import JUST_ABOVE_LOWEST
from .depth import Depth, Merger
from .pivots import close_set, has_room, stalls_of


@exported
def descend(merger: Merger, depth: Depth, components: Csr, deeper: Depth) -> None:
    """Write the halves of each set into the next depth."""
    deeper.count = 0
    for node in range(depth.bounds[depth.count]):
        merger.home[node] = NONE
    for index in range(depth.count):
        if not merger.k and depth.pivot[index] == JUST_ABOVE_LOWEST:
            lowest = depth.low[index] = merger.lowest_cuts[depth.bounds[index]]
            depth.pivot[index] = lowest + grain(lowest, merger.are_real)
            depth.bars[depth.bounds[index]] = depth.pivot[index]
    for home in range(len(components.indptr) - 1):
        members = _members(components, home)
        index = lower_bound(depth.bounds, 0, depth.count, members[0] + 1) - 1
        _add_stricter(merger, depth, members, home, index, deeper)
    for index in range(depth.count):
        _add_laxer(merger, depth, components, index, deeper)


@kernel
def _members(components: Csr, home: int) -> IndexArray:
    return components.indices[components.indptr[home] : components.indptr[home + 1]]


@routine
def _add_stricter(
    merger: Merger, depth: Depth, members: IndexArray, home: int, index: int, deeper: Depth
) -> None:
    """Copy a component, but for the edges that pass no threshold above the pivot."""
    low, high, first = depth.pivot[index], depth.high[index], deeper.bounds[deeper.count]
    for i in range(len(members)):
        merger.home[members[i]], merger.place[members[i]] = home, first + i
        deeper.names[first + i] = depth.names[members[i]]
    if has_room(merger, low, high):
        _copy_inner_edges(merger, depth, members, low if merger.k else 0, deeper)
    close_set(
        merger, deeper, first + len(members), low, high, stalls_of(depth, index, len(members))
    )


@kernel
def _copy_inner_edges(
    merger: Merger, depth: Depth, members: IndexArray, floor: int, deeper: Depth
) -> None:
    rows, home = depth.rows, merger.home[members[0]]
    size = deeper.rows.indptr[merger.place[members[0]]]
    for node in members:
        for edge in range(rows.indptr[node], rows.indptr[node + 1]):
            head, weight = rows.indices[edge], depth.weights[edge]
            deeper.rows.indices[size], deeper.weights[size] = merger.place[head], weight
            size += (merger.home[head] == home) & (weight > floor)
        deeper.rows.indptr[merger.place[node] + 1] = size
        spend(merger.meter, row_length(rows, node))


@routine
def _add_laxer(merger: Merger, depth: Depth, components: Csr, index: int, deeper: Depth) -> None:
    """Copy a set with each component as one node."""
    begin, end = depth.bounds[index], depth.bounds[index + 1]
    low, high = depth.low[index], depth.bars[begin]
    first = last = deeper.bounds[deeper.count]
    for node in range(begin, end):
        leader = _leader(merger, components, node)
        if leader == node:
            deeper.names[last], merger.slot[last] = depth.names[node], NONE
            merger.place[node] = last
            last += 1
        merger.place[node] = merger.place[leader]
    if last - first < 2:
        return
    if has_room(merger, low, high):
        for node in range(begin, end):
            if _leader(merger, components, node) == node:
                _add_row(merger, depth, components, node, deeper)
    close_set(merger, deeper, last, low, high, stalls_of(depth, index, last - first))


@kernel
def _add_row(merger: Merger, depth: Depth, components: Csr, leader: int, deeper: Depth) -> None:
    own = merger.place[leader]
    deeper.rows.indptr[own + 1] = deeper.rows.indptr[own]
    if merger.home[leader] == NONE:
        _add_edges(merger, depth, leader, deeper)
    else:
        for member in _members(components, merger.home[leader]):
            _add_edges(merger, depth, member, deeper)


@kernel
def _leader(merger: Merger, components: Csr, node: int) -> int:
    home = merger.home[node]
    return node if home == NONE else components.indices[components.indptr[home]]


@kernel
def _add_edges(merger: Merger, depth: Depth, node: int, deeper: Depth) -> None:
    """Extend the last row by a node's edges. Parallel ones merge, unless they count one by one."""
    rows, own, weights = depth.rows, merger.place[node], deeper.weights
    begin, size = deeper.rows.indptr[own], deeper.rows.indptr[own + 1]
    for edge in range(rows.indptr[node], rows.indptr[node + 1]):
        head, weight = merger.place[rows.indices[edge]], depth.weights[edge]
        if head == own:
            continue
        twin = merger.slot[head]
        if merger.k > 1 or not begin <= twin < size:
            deeper.rows.indices[size], weights[size], merger.slot[head] = head, weight, size
            size += 1
        elif merger.k:
            weights[twin] = max(weights[twin], weight)
        else:
            weights[twin] = plus(weights[twin], weight, merger.are_real)
    deeper.rows.indptr[own + 1] = size
    spend(merger.meter, row_length(rows, node))


@exported
def keep_above_bars(merger: Merger, depth: Depth, kept: Csr) -> None:
    """Copy the edges that reach the threshold of their set."""
    rows, size = depth.rows, 0
    kept.indptr[0] = 0
    for node in range(depth.bounds[depth.count]):
        bar = depth.bars[node]
        for edge in range(rows.indptr[node], rows.indptr[node + 1]):
            kept.indices[size] = rows.indices[edge]
            size += depth.weights[edge] >= bar
        kept.indptr[node + 1] = size
        spend(merger.meter, row_length(rows, node))
