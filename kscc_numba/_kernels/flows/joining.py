"""Sending flow where the router's two trees meet.

A vertex whose arc from its parent has filled up is mended with another parent that came before it,
as in Boykov and Kolmogorov's trees. So one search gives many paths.
"""

from ..._compiler.jit import NONE, kernel, routine
from ..._runtime.meter import Meter, spend
from ..csr import row_length
from .ends import ROOT, End, Router, intake, is_in_tree, place_of
from .network import edge_at
from .residual import Residual, is_open, list_edge, room, take

_MENDING = 16  # entries that may be tried for one new parent. In a long row a new search is cheaper
_SHORT = 4  # arcs; so short a way is traced again, to spare the rest of a row that is cut off


@routine
def join(router: Router, end: End, tail: int, via: int, head: int, meter: Meter) -> bool:
    """Send all that fits through an arc between the trees. Tell whether `tail` can send more."""
    residual, other = router.residual, router.far if end.is_near else router.near
    while True:
        here = _trace(router, end, tail, meter)
        if here < 0 or meter.work > router.deadline:
            return False
        if not is_open(residual, via) or not is_in_tree(router, other, head):
            return True
        there = _trace(router, other, head, meter)
        if there < 0:
            return True
        last = _root_of(other, there, head) if end.is_near else _root_of(end, here, tail)
        amount = min(router.missing, room(residual, via), intake(router, last))
        if amount > 1:
            amount = _narrowest(residual, other, there, _narrowest(residual, end, here, amount))
        _carry(residual, end, tail, via, head, amount)
        for side, length in ((end, here), (other, there)):
            for place in side.path[:length]:
                parent, child = side.parent[place], side.vertex[place]
                _carry(residual, side, parent, side.via[place], child, amount)
        if len(router.support):
            router.absorbed[last] += amount
        router.missing -= amount
        spend(meter, here + there)
        if not router.missing or not is_in_tree(router, end, tail):
            return False
        if here > _SHORT and not is_open(residual, via):
            return True


@kernel
def _root_of(end: End, length: int, vertex: int) -> int:
    return end.parent[end.path[length - 1]] if length else vertex


@kernel
def _narrowest(residual: Residual, end: End, length: int, amount: int) -> int:
    for place in end.path[:length]:
        amount = min(amount, room(residual, end.via[place]))
    return amount


@kernel
def _carry(residual: Residual, end: End, parent: int, via: int, child: int, amount: int) -> None:
    tail, head = (parent, child) if end.is_forward else (child, parent)
    list_edge(residual, via >> 1, tail, head)  # an arc that takes flow back is listed already
    take(residual, via, amount)


@kernel
def _trace(router: Router, end: End, vertex: int, meter: Meter) -> int:
    """Fill `path` with open arcs between a vertex and a root; return their number, or -1."""
    place, length, steps = place_of(router, vertex), 0, 0
    while place != ROOT and length >= 0:
        parent = end.parent[place]
        if parent == NONE:
            length -= 1
            place = end.path[max(length, 0)]
            continue
        if is_open(router.residual, end.via[place]) and _comes_before(router, end, parent, place):
            end.path[length], place = place, place_of(router, parent)
            length += 1
            steps += 1
        else:
            steps += _mend(router, end, place)
    spend(meter, steps)
    return length


@kernel
def _mend(router: Router, end: End, place: int) -> int:
    """Give a place another parent that came before it in its tree, or NONE. Return the cost."""
    vertex, residual, rows = end.vertex[place], router.residual, end.behind.rows
    uses, length = end.used_ahead, row_length(rows, end.vertex[place])
    end.parent[place] = NONE
    for cost in range(1, _MENDING + 1):
        tried = end.tried[place]
        if tried < length:
            entry = rows.indptr[vertex] + tried
            other, via = rows.indices[entry], 2 * edge_at(end.behind, entry)
            end.tried[place] = tried + 1
        else:
            slot = uses.older[tried - length] if tried > length else uses.newest[vertex]
            if not slot:
                return cost
            other, via = uses.other_end[slot], 2 * residual.used[slot] + 1
            end.tried[place] = length + slot
        if _comes_before(router, end, other, place) and is_open(residual, via):
            end.parent[place], end.via[place] = other, via
            return cost
    return _MENDING


@kernel
def _comes_before(router: Router, end: End, vertex: int, place: int) -> bool:
    return place_of(router, vertex) < place and is_in_tree(router, end, vertex)
