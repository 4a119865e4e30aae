"""Flow from the starts to the sinks, path by path, by searching from both ends.

The cheaper end always goes next. So if one runs dry, it is about the smaller side of a minimum cut.
Each end grows a breadth-first tree, and flow goes through wherever the two meet.

Flow that runs between sinks changes no cut that avoids them. So it may stay for the next start, as
in Hao and Orlin's algorithm, and neighbouring starts then share the way round a long ring.
"""

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.prefetch import prefetch
from ..._runtime.meter import Meter, spend
from ..constants import GONE, UNLIMITED
from ..csr import look_ahead, row_length
from .ends import End, Router, intake, is_in_tree
from .joining import join
from .network import edge_at
from .residual import is_open

_LEAD = 2  # edges for each sink that the near end scans first, as most flows are local
_OVERSHOOT = 4  # an end may pass the other's price by one part in so many, as each turn costs
_RUN = 1 << 16  # edges between two reports to the meter
_AHEAD = 8  # vertices, as in `look_ahead`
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
def try_far_end(router: Router, edges: int, meter: Meter) -> None:
    """After a failure, make the far end the dry one if that takes only about so many edges."""
    router.far_lead = edges
    route(router, UNLIMITED, meter)
    router.far_lead = 0


@kernel
def _search(router: Router, meter: Meter) -> None:
    """Grow both trees until one is dry or, after a path, until they have cost as much again."""
    near, far = router.near, router.far
    for end in (near, far):
        end.size = end.next = 0
        end.roots_left, end.cost = len(end.roots), _LEAD * len(end.roots)
        end.due = _next_vertex(end)
    near.cost += router.far_lead - _LEAD
    router.patience = UNLIMITED
    for start in near.roots:
        router.mark[start] = 1
    while router.missing and near.due != NONE and far.due != NONE:
        near_price, far_price = _price(near), _price(far)
        if min(near_price, far_price) > router.patience or meter.work > router.deadline:
            break
        most = max(near_price, far_price)
        _grow(router, near if near_price <= far_price else far, most + most // _OVERSHOOT, meter)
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
    lacked, price, before = router.missing, _price(end), end.cost
    most = min(most, router.patience, price + _RUN)
    while True:
        end.cost += 1
        goes_on = is_in_tree(router, end, end.due) and _scan_row(router, end, end.due, meter)
        if goes_on and router.residual.is_busy[end.due]:
            _scan_ways_back(router, end, end.due, meter)
        end.due = _next_vertex(end)
        if router.missing < lacked:
            router.patience = 2 * price + _GRACE
            break
        if end.due == NONE:
            break
        price = _price(end)
        if price > most:
            break
    spend(meter, end.cost - before)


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
    if end.next + _AHEAD < end.size:
        prefetch(end.ahead.edge, end.ahead.rows.indptr[end.vertex[end.next + _AHEAD]])
    end.next += 1
    return end.vertex[end.next - 1]


@kernel
def _scan_row(router: Router, end: End, vertex: int, meter: Meter) -> bool:
    """Take the open edges ahead of a vertex while flow can reach it, and tell whether it can."""
    rows, may_be_full = end.ahead.rows, router.residual.is_busy[vertex]
    begin, stop = rows.indptr[vertex], rows.indptr[vertex + 1]
    for entry in range(begin, stop):
        head = rows.indices[entry]
        if _is_own(router, end, head):
            continue
        via = 2 * edge_at(end.ahead, entry)
        if may_be_full and not is_open(router.residual, via):
            continue
        if not _take(router, end, vertex, via, head, meter):
            end.cost += entry + 1 - begin
            return False
    end.cost += stop - begin
    return True


@kernel
def _scan_ways_back(router: Router, end: End, vertex: int, meter: Meter) -> None:
    used, slot = end.used_behind, end.used_behind.newest[vertex]
    while slot:
        head, via = used.other_end[slot], 2 * router.residual.used[slot] + 1
        end.cost += 1
        is_new = not _is_own(router, end, head) and is_open(router.residual, via)
        if is_new and not _take(router, end, vertex, via, head, meter):
            return
        slot = used.older[slot]


@kernel
def _is_own(router: Router, end: End, vertex: int) -> bool:
    mark = router.mark[vertex]
    return bool((mark != 0) & (mark & 1 == end.is_near))


@kernel
def _take(router: Router, end: End, tail: int, via: int, head: int, meter: Meter) -> bool:
    """Follow an open arc out of a tree, and tell whether flow can still reach its tail."""
    if router.mark[head] or intake(router, head):
        if not (router.mark[head] or end.is_near):
            return True
        if not join(router, end, tail, via, head, meter):
            return False
        if router.mark[head] or not is_open(router.residual, via):
            return True
        # A far root has taken in all that it can, and is now a vertex like any other.
    elif router.rank[head] == GONE:
        return True
    place = end.size
    end.vertex[place], end.parent[place], end.via[place], end.tried[place] = head, tail, via, 0
    router.mark[head], end.size = 2 * (place + 1) + end.is_near, place + 1
    return True
