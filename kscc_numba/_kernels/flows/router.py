"""Flow from the starts to the sinks, path by path, by searching from both ends.

The cheaper end always goes next. So if one runs dry, it is about the smaller side of a minimum cut.
Each end grows a breadth-first tree, and flow goes through wherever the two meet.

Flow that runs between sinks changes no cut that avoids them. So it may stay for the next start, as
in Hao and Orlin's algorithm, and neighbouring starts then share the way round a long ring.
"""

from ..._compiler.jit import NONE, kernel, routine
from ..._runtime.meter import Meter, spend
from ..constants import GONE, UNLIMITED
from ..csr import look_ahead, row_length
from .ends import End, Router, intake, is_in_tree
from .joining import join
from .network import edge_at
from .residual import is_open

_LEAD = 2  # edges for each sink that the near end scans first, as most flows are local
_GRACE = 16  # edges that even the shortest search may scan after a path


@routine
def route(router: Router, budget: int, meter: Meter) -> bool:
    """Send what is `missing`, and return False if that has been given up after `budget` edges.

    If some stays missing otherwise, `dry_set` is one side of a minimum cut: with the starts if the
    near end is dry, else with the sinks. For this all earlier flow must run between sinks.
    """
    router.deadline, lacked = meter.work + budget, 0
    while router.missing and router.missing != lacked:
        lacked = router.missing
        _search(router, meter)
        if router.missing and meter.work > router.deadline:
            return False
    return True


@kernel
def _search(router: Router, meter: Meter) -> None:
    """Grow both trees until one is dry or, after a path, until they have cost as much again."""
    near, far = router.near, router.far
    for end in (near, far):
        end.size = end.next = 0
        end.roots_left, end.cost = len(end.roots), _LEAD * len(end.roots)
        end.due = _next_vertex(end)
    near.cost -= _LEAD
    router.patience = UNLIMITED
    for start in near.roots:
        router.mark[start] = 1
    while router.missing and near.due != NONE and far.due != NONE:
        near_price, far_price = _price(near), _price(far)
        if min(near_price, far_price) > router.patience or meter.work > router.deadline:
            break
        _grow(router, near if near_price <= far_price else far, max(near_price, far_price), meter)
    router.far_is_dry = near.due != NONE
    for start in near.roots:
        near.vertex[near.size] = start
        near.size += 1
    spend(meter, len(near.roots) - 1)
    for end in (near, far):
        for vertex in end.vertex[: end.size]:
            router.mark[vertex] = 0


@kernel
def _grow(router: Router, end: End, most: int, meter: Meter) -> None:
    """Scan an end's vertices while their price is at most `most`, or until a path is found."""
    lacked, price, most = router.missing, _price(end), min(most, router.patience)
    while True:
        spend(meter, _scan(router, end, end.due, meter))
        end.due = _next_vertex(end)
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
def _next_vertex(end: End) -> int:
    if end.roots_left:
        end.roots_left -= 1
        return end.roots[end.roots_left]
    if end.next == end.size:
        return NONE
    look_ahead(end.ahead.rows, end.vertex, end.next, end.size)
    end.next += 1
    return end.vertex[end.next - 1]


@kernel
def _scan(router: Router, end: End, vertex: int, meter: Meter) -> int:
    """Take the open arcs from a vertex, while flow can reach it. Return what that cost."""
    residual, ahead, used, size = router.residual, end.ahead, end.used_behind, end.size
    mark, is_near, heads = router.mark, end.is_near, ahead.rows.indices
    goes_on = is_in_tree(router, end, vertex)
    entry, stop = ahead.rows.indptr[vertex], ahead.rows.indptr[vertex + 1]
    may_be_closed = end.used_ahead.newest[vertex] != 0
    slot = used.newest[vertex]
    cost = 1 - entry
    while goes_on and (entry < stop or slot):
        if entry < stop:
            head, via = heads[entry], 2 * edge_at(ahead, entry)
            entry += 1
        else:
            head, via = used.other_end[slot], 2 * residual.used[slot] + 1
            may_be_closed = True
            slot = used.older[slot]
            cost += 1
        if mark[head] and mark[head] & 1 == is_near:
            continue
        if may_be_closed and not is_open(residual, via):
            continue
        is_far_root = not mark[head] and intake(router, head) > 0
        if mark[head] or (is_far_root and is_near):
            goes_on = join(router, end, vertex, via, head, meter)
            if mark[head] or not goes_on or not is_open(residual, via):
                continue  # otherwise the root has taken in all that it can
        elif is_far_root or router.rank[head] == GONE:
            continue
        end.vertex[size], end.parent[size], end.via[size] = head, vertex, via
        end.tried[size], mark[head] = 0, 2 * (size + 1) + is_near
        size += 1
    end.size = size
    end.cost += cost + entry
    return cost + entry
