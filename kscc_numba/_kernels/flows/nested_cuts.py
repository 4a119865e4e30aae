"""Many nested cuts between a vertex and the sinks of a fan, in O(k m).

In a long chain both sides of each cut are large, and in a long ring the paths before each cut are
long, so to find the cuts one by one takes quadratic time. Here a search that runs dry uses its cut,
forces its way over one of the cut's edges as if that had a parallel twin, and goes on. The j-th
such search shows cuts of j - 1 edges. It may miss some, but counts the edges of each that it uses.
"""

from ..._compiler.jit import entry, kernel
from ..._runtime.meter import Meter, spend
from ..containers.partition import Partition, divide
from ..csr import row_length
from .residual import USED, flip, forget_paths
from .two_ended import SINK, Fan, add_start, begin_search, end_search, place_of, scan, take_branch


@entry
def divide_on_the_way(classes: Partition, fan: Fan, start: int, k: int, meter: Meter) -> None:
    """Divide the classes by cuts of fewer than k edges. `start` is no sink, but reaches one."""
    near = fan.near
    for _ in range(k):
        begin_search(fan, start)
        place = _force_way(classes, fan, k, meter)
        _enter_a_sink(fan, near.vertex[place])
        while place:  # the `via` of a forced root is the place from which it was entered
            take_branch(near, place, 1)
            place = near.via[near.parent[near.branch[place]]]
        end_search(fan)
    forget_paths(near.side, near.other)


@kernel
def _force_way(classes: Partition, fan: Fan, k: int, meter: Meter) -> int:
    """Search up to the sinks, and return the place of a vertex with an edge to one."""
    near, rows, fan.missing = fan.near, fan.near.side.rows, 1
    near.via[0] = counted = divided = leaving = tail = 0
    edge = rows.indptr[near.vertex[0]]  # no edge before this one, in the row of `tail`, leaves
    while True:
        while fan.missing and near.next < near.size:
            spend(meter, scan(fan, near))
        if not fan.missing:
            return near.next - 1
        leaving += _more_leaving(fan, counted, meter)
        counted = near.size
        if leaving < k:  # the earlier vertices were a cut too, so the new ones stand alone
            divide(classes, near.vertex[divided:counted])
            divided = counted
        tail, edge = _next_way_out(fan, tail, edge)
        if fan.mark[rows.indices[edge]] == SINK:
            return tail
        near.via[near.size] = tail
        add_start(fan, rows.indices[edge])


@kernel
def _next_way_out(fan: Fan, tail: int, edge: int) -> tuple[int, int]:
    """Return the first edge from this one on that leaves the tree, and the place of its tail."""
    rows, vertex = fan.near.side.rows, fan.near.vertex
    while True:
        if edge == rows.indptr[vertex[tail] + 1]:
            tail += 1
            edge = rows.indptr[vertex[tail]]
        elif place_of(fan, rows.indices[edge]) < 0:
            return tail, edge
        else:
            edge += 1


@kernel
def _more_leaving(fan: Fan, counted: int, meter: Meter) -> int:
    """Return what the places from `counted` on add to the edges that leave the tree."""
    near, change = fan.near, 0
    out, into = near.side.rows, near.other.rows
    for vertex in near.vertex[counted : near.size]:
        for head in out.indices[out.indptr[vertex] : out.indptr[vertex + 1]]:
            change += place_of(fan, head) < 0
        for tail in into.indices[into.indptr[vertex] : into.indptr[vertex + 1]]:
            change -= 0 <= place_of(fan, tail) < counted
        spend(meter, row_length(out, vertex) + row_length(into, vertex))
    return change


@kernel
def _enter_a_sink(fan: Fan, vertex: int) -> None:
    """Use an edge from a vertex to a sink, if one is free."""
    side = fan.near.side
    for edge in range(side.rows.indptr[vertex], side.rows.indptr[vertex + 1]):
        if fan.mark[side.rows.indices[edge]] == SINK and not side.flags[edge] & USED:
            flip(side, fan.near.other, vertex, edge)
            return
