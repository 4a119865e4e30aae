"""k paths that share no edge, from a start to a set of sinks, by searching from both ends.

The cheaper end always goes next. So if one runs dry, that is about the smaller side of a cut.
"""

import numpy as np

from ..._compiler.jit import entry, kernel
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend
from ..csr import row_length
from .residual import USED, Side, flip, forget_paths

SINK = 1  # the mark of a sink. That of another vertex in a tree is 2 + 2 * place + `is_far`


class End(Struct):
    """A breadth-first search tree, by place in its queue. A root is its own parent."""

    vertex: IndexArray
    parent: IndexArray
    via: IndexArray  # twice the entry in the parent's row, plus 1 if that is of the other side
    branch: IndexArray  # the place of the first step from a root
    spent: ByteArray  # at that place: 1 once the branch has given a path
    is_far: int  # 0 for the tree from the start, 1 for the one from the sinks
    side: Side  # the edges that it follows
    other: Side
    size: int = 0
    next: int = 0  # the first place whose row has not been scanned
    cost: int = 0


class Fan(Struct):
    """The sinks, and the two ends of a search."""

    near: End
    far: End
    mark: IndexArray  # by vertex; between searches only sinks have one
    sinks: IndexArray
    n_sinks: int = 0
    volume: int = 0  # what it costs the far end to scan the rows of all sinks
    missing: int = 0  # the paths that the start still lacks
    far_is_dry: bool = False  # which end holds the cut after a failure
    is_turned: bool = False  # whether paths now run against the side that it was made for


def new_fan(side: Side, other: Side) -> Fan:
    """Allocate for paths along `side`."""
    mark, sinks = np.zeros(len(side.load), np.uint32), np.empty(len(side.load), np.uint32)
    return Fan(_new_end(0, side, other), _new_end(1, other, side), mark, sinks)


def _new_end(is_far: int, side: Side, other: Side) -> End:
    vertex, parent, via, branch = np.empty((4, len(side.load)), np.uint32)
    return End(vertex, parent, via, branch, np.empty(len(vertex), np.uint8), is_far, side, other)


@kernel
def add_sink(fan: Fan, vertex: int) -> None:
    """Let any number of paths end at one more vertex."""
    fan.mark[vertex], fan.sinks[fan.n_sinks] = SINK, vertex
    fan.n_sinks += 1
    fan.volume += 1 + row_length(fan.far.side.rows, vertex)


@entry
def turn_round(fan: Fan) -> None:
    """Forget the sinks. The next paths take the other direction."""
    for vertex in fan.sinks[: fan.n_sinks]:
        fan.mark[vertex] = 0
    fan.n_sinks = fan.volume = 0
    fan.is_turned = not fan.is_turned
    side, other = fan.near.side, fan.near.other
    fan.near.side = fan.far.other = other
    fan.near.other = fan.far.side = side


@entry
def connect(fan: Fan, start: int, k: int, meter: Meter) -> bool:
    """Tell whether there are k paths from `start` to the sinks.

    If not, `dry_set` is one side of a cut of fewer than k edges.
    """
    lacked, fan.missing = k + 1, k
    while 0 < fan.missing < lacked:
        lacked = fan.missing
        begin_search(fan, start)
        _search(fan, meter)
        end_search(fan)
    forget_paths(fan.near.side, fan.near.other)
    return not fan.missing


@kernel
def dry_set(fan: Fan) -> IndexArray:
    """Return the vertices of the end that ran dry."""
    end = fan.far if fan.far_is_dry else fan.near
    return end.vertex[: end.size]


@kernel
def place_of(fan: Fan, vertex: int) -> int:
    """Return a vertex's place in its tree, or -1 if it is a sink or has not been reached."""
    return fan.mark[vertex] // 2 - 1


@kernel
def begin_search(fan: Fan, start: int) -> None:
    """Empty both trees but for the start."""
    for end in (fan.near, fan.far):
        end.size = end.next = end.cost = 0
    add_start(fan, start)


@kernel
def add_start(fan: Fan, vertex: int) -> None:
    """Give the near tree another root."""
    fan.mark[vertex] = 2 + 2 * fan.near.size
    _add_root(fan.near, vertex)


@kernel
def _add_root(end: End, vertex: int) -> None:
    end.vertex[end.size], end.spent[end.size] = vertex, 0
    end.parent[end.size] = end.branch[end.size] = end.size
    end.size += 1


@kernel
def end_search(fan: Fan) -> None:
    """Take the trees' marks off the vertices."""
    for vertex in fan.near.vertex[: fan.near.size]:
        fan.mark[vertex] = 0
    for place in range(fan.n_sinks, fan.far.size):
        fan.mark[fan.far.vertex[place]] = 0


@kernel
def _search(fan: Fan, meter: Meter) -> None:
    """Grow both trees, and lower `missing` by the paths found. Each branch can give one.

    After one has, the others go on until an end has cost twice as much. The far end starts only
    when the near one has cost as much as the sinks' rows will.
    """
    near, far = fan.near, fan.far
    patience, fan.far_is_dry = 1 << 62, False
    while fan.missing and near.next < near.size:
        end, price, lacked = near, _next_cost(near), fan.missing
        if price > fan.volume and not far.size:
            for vertex in fan.sinks[: fan.n_sinks]:
                _add_root(far, vertex)
        if 0 < far.size == far.next:
            fan.far_is_dry = True
            return
        if far.size and _next_cost(far) < price:
            end, price = far, _next_cost(far)
        if price > patience:
            return
        spend(meter, scan(fan, end))
        if fan.missing < lacked:
            patience = 2 * max(near.cost, far.cost)


@kernel
def _next_cost(end: End) -> int:
    return end.cost + row_length(end.side.rows, end.vertex[end.next])


@kernel
def scan(fan: Fan, end: End) -> int:
    """Take the steps from the next vertex of one end, and return what that cost."""
    place, cost = end.next, 1
    vertex, branch = end.vertex[place], end.branch[place]
    end.next += 1
    for back in range(1 + (end.other.load[vertex] > 0)):  # also along the paths that come in
        side = end.other if back else end.side
        edge, stop = side.rows.indptr[vertex], side.rows.indptr[vertex + 1]
        cost -= edge
        while edge < stop and fan.missing and not end.spent[branch]:
            edge = _advance(fan.mark, end, place, side, edge, stop, back)
            if edge < stop:
                _join(fan, end, place, side.rows.indices[edge], 2 * edge + back)
                edge += 1
        cost += edge
    end.cost += cost
    return cost


@kernel
def _advance(
    mark: IndexArray, end: End, place: int, side: Side, edge: int, stop: int, back: int
) -> int:
    """Add the new vertices of a row to a tree. Return the first edge that meets the other end."""
    size, is_busy = end.size, side.load[end.vertex[place]] > 0
    is_root, branch = end.parent[place] == place, end.branch[place]
    while edge < stop:
        if (side.flags[edge] & USED if is_busy else 0) == back:
            head = side.rows.indices[edge]
            if not mark[head]:
                mark[head] = 2 + 2 * size + end.is_far
                end.vertex[size], end.parent[size], end.via[size] = head, place, 2 * edge + back
                end.branch[size], end.spent[size] = size if is_root else branch, 0
                size += 1
            elif mark[head] & 1 != end.is_far:  # a sink's mark is odd, as are the far tree's
                break
        edge += 1
    end.size = size
    return edge


@kernel
def _join(fan: Fan, end: End, place: int, head: int, via: int) -> None:
    """Add the path through a step that meets the other end, unless that branch has given one."""
    opposite, met = fan.near if end.is_far else fan.far, place_of(fan, head)
    if met >= 0 and opposite.spent[opposite.branch[met]]:
        return
    copies = _step_width(end, end.vertex[place], via, fan.missing)
    copies = _branch_width(end, place, copies)
    copies = _branch_width(opposite, met, copies) if met >= 0 else copies
    fan.missing -= copies
    if fan.missing:  # no search would see the last paths
        _take(end, end.vertex[place], via, copies)
        take_branch(end, place, copies)
        if met >= 0:
            take_branch(opposite, met, copies)


@kernel
def _step_width(end: End, vertex: int, via: int, most: int) -> int:
    """Count the parallel edges from a step's own on that are open alike, up to `most`."""
    side, first = end.other if via & 1 else end.side, via >> 1
    edge, stop = first + 1, min(first + most, side.rows.indptr[vertex + 1])
    heads, flags = side.rows.indices, side.flags
    while edge < stop and heads[edge] == heads[first] and flags[edge] & USED == via & 1:
        edge += 1
    return edge - first


@kernel
def _branch_width(end: End, place: int, most: int) -> int:
    while most > 1 and end.parent[place] != place:
        most = _step_width(end, end.vertex[end.parent[place]], end.via[place], most)
        place = end.parent[place]
    return most


@kernel
def take_branch(end: End, place: int, copies: int) -> None:
    """Add the tree's path from its root to a place, so many times side by side."""
    while end.parent[place] != place:
        _take(end, end.vertex[end.parent[place]], end.via[place], copies)
        end.spent[place], place = 1, end.parent[place]


@kernel
def _take(end: End, vertex: int, via: int, copies: int) -> None:
    side, other = (end.other, end.side) if via & 1 else (end.side, end.other)
    for edge in range(via >> 1, (via >> 1) + copies):
        flip(side, other, vertex, edge)
