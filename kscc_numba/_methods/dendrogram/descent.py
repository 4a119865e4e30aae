"""From one depth to the next, given the components at each set's pivot.

An edge inside a component goes on with that component to the stricter half of the levels. The
others go to the laxer half, with the components contracted. So each depth sees an edge once.
"""

from ..._compiler.jit import NONE, exported, kernel, routine
from ..._compiler.spans import IndexArray
from ..._kernels.containers.sorting import lower_bound
from ..._kernels.csr import Csr, row_length
from ..._kernels.flows.amounts import grain, plus
from ..._runtime.meter import spend
from ..problem import JUST_ABOVE_LOWEST
from .depth import Depth, Linkage
from .pivots import close_set, has_room


@exported
def descend(linkage: Linkage, depth: Depth, components: Csr, deeper: Depth) -> None:
    """Write the halves of each set into the next depth."""
    deeper.count, linkage.n_depths = 0, linkage.n_depths + 1
    for node in range(depth.bounds[depth.count]):
        linkage.home[node] = NONE
    for index in range(depth.count):
        if not linkage.k and depth.pivot[index] == JUST_ABOVE_LOWEST:
            bar = depth.bars[depth.bounds[index]]
            depth.low[index], depth.pivot[index] = bar - grain(linkage.are_real), bar
    for home in range(len(components.indptr) - 1):
        members = _members(components, home)
        index = lower_bound(depth.bounds, 0, depth.count, members[0] + 1) - 1
        _add_stricter(linkage, depth, members, home, index, deeper)
    for index in range(depth.count):
        _add_laxer(linkage, depth, components, index, deeper)


@kernel
def _members(components: Csr, home: int) -> IndexArray:
    return components.indices[components.indptr[home] : components.indptr[home + 1]]


@routine
def _add_stricter(
    linkage: Linkage, depth: Depth, members: IndexArray, home: int, index: int, deeper: Depth
) -> None:
    """Copy a component, but for the edges that pass no threshold above the pivot."""
    low, high, first = depth.pivot[index], depth.high[index], deeper.bounds[deeper.count]
    for i in range(len(members)):
        linkage.home[members[i]], linkage.place[members[i]] = home, first + i
        deeper.names[first + i] = depth.names[members[i]]
    rows, size, floor = depth.rows, deeper.rows.indptr[first], low if linkage.k else 0
    for node in members[: len(members) if has_room(linkage, low, high) else 0]:
        for edge in range(rows.indptr[node], rows.indptr[node + 1]):
            head, weight = rows.indices[edge], depth.weights[edge]
            deeper.rows.indices[size], deeper.weights[size] = linkage.place[head], weight
            size += (linkage.home[head] == home) & (weight > floor)
        deeper.rows.indptr[linkage.place[node] + 1] = size
        spend(linkage.meter, row_length(rows, node))
    close_set(linkage, deeper, first + len(members), low, high)


@routine
def _add_laxer(linkage: Linkage, depth: Depth, components: Csr, index: int, deeper: Depth) -> None:
    """Copy a set with each component as one node."""
    begin, end = depth.bounds[index], depth.bounds[index + 1]
    low, high = depth.low[index], depth.bars[begin]
    first = last = deeper.bounds[deeper.count]
    for node in range(begin, end):
        leader = _leader(linkage, components, node)
        if leader == node:
            deeper.names[last], linkage.slot[last], linkage.place[node] = (
                depth.names[node],
                NONE,
                last,
            )
            last += 1
        linkage.place[node] = linkage.place[leader]
    if last - first < 2:
        return
    for node in range(begin, end if has_room(linkage, low, high) else begin):
        if _leader(linkage, components, node) == node:
            own = linkage.place[node]
            deeper.rows.indptr[own + 1] = deeper.rows.indptr[own]
            if linkage.home[node] == NONE:
                _add_edges(linkage, depth, node, deeper)
            else:
                for member in _members(components, linkage.home[node]):
                    _add_edges(linkage, depth, member, deeper)
    close_set(linkage, deeper, last, low, high)


@kernel
def _leader(linkage: Linkage, components: Csr, node: int) -> int:
    home = linkage.home[node]
    return node if home == NONE else components.indices[components.indptr[home]]


@kernel
def _add_edges(linkage: Linkage, depth: Depth, node: int, deeper: Depth) -> None:
    """Extend the last row by a node's edges. Parallel ones merge, unless they count one by one."""
    rows, own, weights = depth.rows, linkage.place[node], deeper.weights
    begin, size = deeper.rows.indptr[own], deeper.rows.indptr[own + 1]
    for edge in range(rows.indptr[node], rows.indptr[node + 1]):
        head, weight = linkage.place[rows.indices[edge]], depth.weights[edge]
        if head == own:
            continue
        twin = linkage.slot[head]
        if linkage.k > 1 or not begin <= twin < size:
            deeper.rows.indices[size], weights[size], linkage.slot[head] = head, weight, size
            size += 1
        elif linkage.k:
            weights[twin] = max(weights[twin], weight)
        else:
            weights[twin] = plus(weights[twin], weight, linkage.are_real)
    deeper.rows.indptr[own + 1] = size
    spend(linkage.meter, row_length(rows, node))


@exported
def keep_above_bars(linkage: Linkage, depth: Depth, kept: Csr) -> None:
    """Copy the edges that reach the threshold of their set."""
    rows, size = depth.rows, 0
    kept.indptr[0] = 0
    for node in range(depth.bounds[depth.count]):
        bar = depth.bars[node]
        for edge in range(rows.indptr[node], rows.indptr[node + 1]):
            kept.indices[size] = rows.indices[edge]
            size += depth.weights[edge] >= bar
        kept.indptr[node + 1] = size
        spend(linkage.meter, row_length(rows, node))
