"""Flow from a start to a set of sinks, by searching from both ends.

The cheaper end always goes next. So if one runs dry, it is about the smaller side of a minimum cut.
Each end grows a breadth-first tree, and flow goes through wherever the two meet. A vertex whose
arc from its parent has filled up is mended with another parent that came before it, as in Boykov
and Kolmogorov's trees. So one search gives many paths.

Flow that runs between sinks changes no cut that avoids them. So it may stay for the next start, as
in Hao and Orlin's algorithm, and neighbouring starts then share the way round a long ring.
"""

import numpy as np

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Zeros, roomy
from ..._runtime.meter import Meter, spend
from ..constants import GONE, UNLIMITED
from ..csr import look_ahead, row_length
from .network import EdgeRows, edge_at
from .residual import Residual, Uses, is_open, list_edge, room, take

_LEAD = 2  # edges for each sink that the near end scans first, as most flows are local
_GRACE = 16  # edges that even the shortest search may scan after a path
_ROOT = -1  # the place of the start, and of every sink


class End(Struct):
    """A breadth-first search tree, by place in its queue. Its roots have no place."""

    ahead: EdgeRows  # the edges that it follows
    behind: EdgeRows  # the others, along which it takes flow back
    used_ahead: Uses
    used_behind: Uses
    is_forward: bool  # `ahead` are the out-edges
    is_near: int  # 1 for the tree from the start, 0 for the one from the sinks
    vertex: IndexArray
    parent: IndexArray  # a vertex, or NONE once no open arc leads here from an earlier one
    via: IndexArray  # the arc from the parent
    tried: IndexArray  # entries behind that gave no new parent; after all of them, plus a slot
    path: IndexArray  # scratch: the places from a meeting to a root
    size: int = 0
    next: int = 0  # the first place whose rows have not been scanned
    roots: int = 0  # the sinks whose rows have not been scanned
    due: int = 0  # the vertex to scan next, or NONE
    cost: int = 0


class Router(Struct):
    """One thread's search. The caller sets the sinks: they have a `rank` below `limit`."""

    residual: Residual
    near: End
    far: End
    mark: IndexArray  # by vertex: 2 * (place + 1) + `is_near` in a tree, else 0
    rank: IndexArray  # by vertex: GONE bars it
    sinks: IndexArray  # those that the far end grows from; barred ones are skipped
    limit: int = 0
    missing: int = 0  # the flow that has yet to arrive
    patience: int = 0  # the cost of an end at which the trees are given up for new ones
    far_is_dry: bool = False  # which end holds the cut after a failure


def new_router(residual: Residual, zeros: Zeros = roomy) -> Router:
    """Allocate for flow along the edges."""
    n, network = len(residual.busy), residual.network
    rank = np.full(n, NONE, np.uint32)
    out, into, leaving, entering = network.out, network.into, residual.leaving, residual.entering
    near = End(out, into, leaving, entering, True, 1, *_new_tree(n))
    far = End(into, out, entering, leaving, False, 0, *_new_tree(n))
    return Router(residual, near, far, zeros(n), rank, rank[:0])


def _new_tree(n: int) -> tuple[IndexArray, IndexArray, IndexArray, IndexArray, IndexArray]:
    vertex, parent, via, tried = np.empty((4, n), np.uint32)
    return vertex, parent, via, tried, roomy(n)


@kernel
def follow(router: Router, is_forward: bool) -> None:
    """Choose the direction from the start to the sinks: along the edges, or against them."""
    residual, network = router.residual, router.residual.network
    along, against = (router.near, router.far) if is_forward else (router.far, router.near)
    along.is_forward, against.is_forward = True, False
    along.ahead = against.behind = network.out
    along.behind = against.ahead = network.into
    along.used_ahead = against.used_behind = residual.leaving
    along.used_behind = against.used_ahead = residual.entering


@routine
def send(router: Router, start: int, amount: int, meter: Meter) -> int:
    """Add up to `amount` to the flow from `start` to the sinks, and return what has arrived.

    If that is less, `dry_set` is one side of a cut with just that capacity: with the start if the
    near end is dry, else with the sinks. For this all earlier flow must run between sinks.
    """
    router.missing, lacked = amount, 0
    while router.missing and router.missing != lacked:
        lacked = router.missing
        _search(router, start, meter)
    return amount - router.missing


@kernel
def dry_set(router: Router) -> IndexArray:
    """Return the vertices of the end that ran dry, without the sinks."""
    end = router.far if router.far_is_dry else router.near
    return end.vertex[: end.size]


@kernel
def _search(router: Router, start: int, meter: Meter) -> None:
    """Grow both trees until one is dry or, after a path, until they have cost as much again."""
    near, far = router.near, router.far
    near.size = near.next = near.cost = far.size = far.next = near.roots = 0
    far.cost, far.roots = _LEAD * len(router.sinks), len(router.sinks)
    router.mark[start], router.patience = 1, UNLIMITED
    near.due, far.due = start, _next_vertex(router, far)
    while router.missing and near.due != NONE and far.due != NONE:
        near_price, far_price = _price(near), _price(far)
        if min(near_price, far_price) > router.patience:
            break
        _grow(router, near if near_price <= far_price else far, max(near_price, far_price), meter)
    router.far_is_dry = near.due != NONE
    near.vertex[near.size] = start
    near.size += 1
    for end in (near, far):
        for vertex in end.vertex[: end.size]:
            router.mark[vertex] = 0


@kernel
def _grow(router: Router, end: End, most: int, meter: Meter) -> None:
    """Scan an end's vertices while their price is at most `most`, or until a path is found."""
    lacked, price, most = router.missing, _price(end), min(most, router.patience)
    while True:
        spend(meter, _scan(router, end, end.due))
        end.due = _next_vertex(router, end)
        if router.missing < lacked:
            router.patience = 2 * price + _GRACE
            return
        if end.due == NONE:
            return
        price = _price(end)
        if price > most:
            return


@kernel
def _price(end: End) -> int:
    return end.cost + row_length(end.ahead.rows, end.due)


@kernel
def _next_vertex(router: Router, end: End) -> int:
    if end.roots:
        end.roots -= 1
        return router.sinks[end.roots]
    if end.next == end.size:
        return NONE
    look_ahead(end.ahead.rows, end.vertex, end.next, end.size)
    end.next += 1
    return end.vertex[end.next - 1]


@kernel
def _place_of(router: Router, vertex: int) -> int:
    return max(router.mark[vertex] // 2 - 1, _ROOT)


@kernel
def _is_cut_off(end: End, place: int) -> bool:
    return bool(place != _ROOT and end.parent[place] == NONE)


@kernel
def _scan(router: Router, end: End, vertex: int) -> int:
    """Take the open arcs from a vertex, while flow can reach it. Return what that cost."""
    residual, ahead, used, size = router.residual, end.ahead, end.used_behind, end.size
    mark, is_near, heads = router.mark, end.is_near, ahead.rows.indices
    goes_on = router.rank[vertex] != GONE and not _is_cut_off(end, _place_of(router, vertex))
    entry, stop = ahead.rows.indptr[vertex], ahead.rows.indptr[vertex + 1]
    may_be_full, slot, cost = end.used_ahead.newest[vertex], used.newest[vertex], 1 - entry
    while goes_on and (entry < stop or slot):
        if entry < stop:
            head, via = heads[entry], 2 * edge_at(ahead, entry)
            entry += 1
        else:
            head, via = used.other_end[slot], 2 * residual.used[slot] + 1
            may_be_full, slot, cost = 1, used.older[slot], cost + 1
        if mark[head] and mark[head] & 1 == is_near:
            continue
        if may_be_full and not is_open(residual, via):
            continue
        rank = router.rank[head]
        if mark[head] or (is_near and rank < router.limit):
            goes_on = _join(router, end, vertex, via, head)
        elif rank >= router.limit and rank != GONE:
            end.vertex[size], end.parent[size], end.via[size] = head, vertex, via
            end.tried[size], mark[head] = 0, 2 * (size + 1) + is_near
            size += 1
    end.size, end.cost = size, end.cost + cost + entry
    return cost + entry


@routine
def _join(router: Router, end: End, tail: int, via: int, head: int) -> bool:
    """Send all that fits through an arc between the trees. Tell whether `tail` can send more."""
    residual, other = router.residual, router.far if end.is_near else router.near
    while router.missing and is_open(residual, via):
        there = _trace(router, other, head)
        if there < 0:
            break
        here = _trace(router, end, tail)
        if here < 0:
            return False
        amount = min(router.missing, room(residual, via))
        for side, length in ((end, here), (other, there)):
            for place in side.path[: length if amount > 1 else 0]:
                amount = min(amount, room(residual, side.via[place]))
        _carry(residual, end, tail, via, head, amount)
        for side, length in ((end, here), (other, there)):
            for place in side.path[:length]:
                parent, child = side.parent[place], side.vertex[place]
                _carry(residual, side, parent, side.via[place], child, amount)
        router.missing -= amount
    return router.missing > 0


@kernel
def _carry(residual: Residual, end: End, parent: int, via: int, child: int, amount: int) -> None:
    tail, head = (parent, child) if end.is_forward else (child, parent)
    list_edge(residual, via >> 1, tail, head)  # an arc that takes flow back is listed already
    take(residual, via, amount)


@kernel
def _trace(router: Router, end: End, vertex: int) -> int:
    """Fill `path` with open arcs between a vertex and a root; return their number, or -1."""
    place, length = _place_of(router, vertex), 0
    while place != _ROOT:
        parent = end.parent[place]
        if parent != NONE:
            above = _place_of(router, parent)
            if is_open(router.residual, end.via[place]) and not _is_cut_off(end, above):
                end.path[length], place = place, above
                length += 1
            else:
                _mend(router, end, place)
        elif length:
            length -= 1
            place = end.path[length]
        else:
            return -1
    return length


@kernel
def _mend(router: Router, end: End, place: int) -> None:
    """Give a place another parent that came before it in its tree, or NONE."""
    vertex, residual, rows = end.vertex[place], router.residual, end.behind.rows
    uses, length = end.used_ahead, row_length(rows, end.vertex[place])
    while True:
        tried = end.tried[place]
        if tried < length:
            entry = rows.indptr[vertex] + tried
            other, via = rows.indices[entry], 2 * edge_at(end.behind, entry)
            end.tried[place] = tried + 1
        else:
            slot = uses.older[tried - length] if tried > length else uses.newest[vertex]
            if not slot:
                other = NONE
                break
            other, via = uses.other_end[slot], 2 * residual.used[slot] + 1
            end.tried[place] = length + slot
        if _comes_before(router, end, other, place) and is_open(residual, via):
            end.via[place] = via
            break
    end.parent[place] = other


@kernel
def _comes_before(router: Router, end: End, vertex: int, place: int) -> bool:
    if not router.mark[vertex]:
        return bool(not end.is_near and router.rank[vertex] < router.limit)
    above = _place_of(router, vertex)
    is_earlier = router.mark[vertex] & 1 == end.is_near and above < place
    return bool(is_earlier and not _is_cut_off(end, above))
