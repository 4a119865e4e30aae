"""A whole residual network in one list for each vertex, for the flows that go everywhere.

An *arc* is a way from a vertex to a neighbour, and `arc ^ 1` is the way back. Two opposite edges
share one pair of arcs, which halves the lists of a grid.
"""

import numpy as np

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Arena
from ..._runtime.meter import Meter, spend
from ..constants import GONE
from ..containers.sorting import lower_bound
from ..csr import Csr, has_entry, row_length
from .network import EdgeRows, capacity, edge_at
from .residual import Residual, carried, list_edge, take

_SAMPLE = 64  # edges


class Arcs(Struct):
    """A vertex's list begins with an arc for each of its edges `ahead`, in their order."""

    rows: Csr  # the heads of the arcs
    arc: IndexArray  # by entry
    room: LongArray  # by arc: the flow that it can take. `to_inflows` changes the meaning
    n: int = 0


def new_arcs(n: int, m: int, arena: Arena) -> Arcs:
    """Allocate for n vertices and m edges."""
    rows = Csr(arena.indices(n + 1), arena.indices(2 * m))
    return Arcs(rows, arena.indices(2 * m), arena.bytes(16 * m).view(np.int64))


@kernel
def push(arcs: Arcs, arc: int, amount: int) -> None:
    """Send flow over an arc."""
    arcs.room[arc] -= amount
    arcs.room[arc ^ 1] += amount


@routine
def list_arcs(
    arcs: Arcs,
    residual: Residual,
    ahead: EdgeRows,
    behind: EdgeRows,
    rank: IndexArray,
    meter: Meter,
) -> None:
    """Copy the residual network of a flow that follows `ahead`. A barred vertex gets no arcs."""
    out, arcs.n, arcs.rows.indptr[0] = residual.network.out.rows, residual.network.n, 0
    may_pair = _are_mostly_mutual(out, arcs.n) and _are_sorted(out, arcs.n, meter)
    for vertex in range(arcs.n):
        end = arcs.rows.indptr[vertex]
        if rank[vertex] != GONE:
            if may_pair:
                end = _list_in_pairs(arcs, residual, ahead, behind, vertex)
            else:
                end = _list_edges(arcs, behind, vertex, _list_edges(arcs, ahead, vertex, end, 0), 1)
            spend(meter, end - arcs.rows.indptr[vertex])
        arcs.rows.indptr[vertex + 1] = end
    if not may_pair:
        for edge in range(out.indptr[arcs.n]):
            arcs.room[2 * edge], arcs.room[2 * edge + 1] = capacity(residual.network, edge), 0
        for edge in residual.used[1 : residual.n_used + 1]:
            push(arcs, 2 * edge, carried(residual, edge))


@kernel
def _are_mostly_mutual(rows: Csr, n: int) -> bool:
    """Guess whether enough edges have an opposite one to pay for the search for it."""
    count = 0
    for i in range(_SAMPLE if rows.indptr[n] else 0):
        edge = rows.indptr[n] * (2 * i + 1) // (2 * _SAMPLE)
        count += has_entry(rows, rows.indices[edge], lower_bound(rows.indptr, 0, n, edge + 1) - 1)
    return 2 * count > _SAMPLE


@kernel
def _are_sorted(rows: Csr, n: int, meter: Meter) -> bool:
    """Tell whether all descents lie between two rows. Only then do both ends see the same pairs."""
    descents, m = 0, rows.indptr[n]
    for entry in range(1, m):
        descents += rows.indices[entry - 1] > rows.indices[entry]
    for vertex in range(n):
        begin = rows.indptr[vertex]
        if 0 < begin < rows.indptr[vertex + 1]:
            descents -= rows.indices[begin - 1] > rows.indices[begin]
    spend(meter, n)
    return descents == 0


@kernel
def _list_edges(arcs: Arcs, edges: EdgeRows, vertex: int, place: int, way: int) -> int:
    """Write an arc for each edge in a row from `place` on, and return where they end."""
    begin, length = edges.rows.indptr[vertex], row_length(edges.rows, vertex)
    for i in range(length):
        arcs.rows.indices[place + i] = edges.rows.indices[begin + i]
        arcs.arc[place + i] = 2 * edge_at(edges, begin + i) + way
    return place + length


@kernel
def _list_in_pairs(
    arcs: Arcs, residual: Residual, ahead: EdgeRows, behind: EdgeRows, vertex: int
) -> int:
    """Write the arcs of a vertex and their room, and return where they end."""
    heads, room, place = arcs.rows.indices, arcs.room, arcs.rows.indptr[vertex]
    end = place + row_length(ahead.rows, vertex)
    back, back_end = behind.rows.indptr[vertex], behind.rows.indptr[vertex + 1]
    for entry in range(ahead.rows.indptr[vertex], ahead.rows.indptr[vertex + 1]):
        head, edge = ahead.rows.indices[entry], edge_at(ahead, entry)
        while back < back_end and behind.rows.indices[back] < head:
            heads[end], arcs.arc[end] = behind.rows.indices[back], 2 * edge_at(behind, back) + 1
            end += 1
            back += 1
        arc, flow = 2 * edge, carried(residual, edge) if residual.n_used else 0
        free = capacity(residual.network, edge) - flow
        if back < back_end and behind.rows.indices[back] == head:
            opposite = edge_at(behind, back)
            arc = min(arc, 2 * opposite + 1)
            free += carried(residual, opposite) if residual.n_used else 0
            back += 1
        else:
            room[arc + 1] = flow
        heads[place], arcs.arc[place], room[arc] = head, arc, free
        place += 1
    for entry in range(back, back_end):
        heads[end], arcs.arc[end] = behind.rows.indices[entry], 2 * edge_at(behind, entry) + 1
        end += 1
    return end


@routine
def to_inflows(arcs: Arcs, residual: Residual, ahead: EdgeRows, meter: Meter) -> None:
    """Replace the room of each arc by the flow that comes in against it, less what goes out."""
    for vertex in range(arcs.n):
        place, entries = arcs.rows.indptr[vertex], _edges_listed(arcs, ahead, vertex)
        for i in range(entries):
            edge = edge_at(ahead, ahead.rows.indptr[vertex] + i)
            arcs.room[arcs.arc[place + i]] -= capacity(residual.network, edge)
        spend(meter, entries)


@routine
def copy_flow(
    arcs: Arcs, residual: Residual, ahead: EdgeRows, is_forward: bool, meter: Meter
) -> None:
    """Give the residual the flow of arcs that hold inflows."""
    for vertex in range(arcs.n):
        place, entries = arcs.rows.indptr[vertex], _edges_listed(arcs, ahead, vertex)
        for i in range(entries):
            edge = edge_at(ahead, ahead.rows.indptr[vertex] + i)
            change = max(-arcs.room[arcs.arc[place + i]], 0) - carried(residual, edge)
            if change:
                other = arcs.rows.indices[place + i]
                tail, head = (vertex, other) if is_forward else (other, vertex)
                list_edge(residual, edge, tail, head)
                take(residual, 2 * edge, change)
        spend(meter, entries)


@routine
def write_amounts(arcs: Arcs, out: Csr, amounts: LongArray, meter: Meter) -> None:
    """Write the flow on each edge, from arcs that hold the inflows of a flow along `out`."""
    for vertex in range(arcs.n):
        shift = arcs.rows.indptr[vertex] - out.indptr[vertex]
        for edge in range(out.indptr[vertex], out.indptr[vertex + 1]):
            amounts[edge] = max(-arcs.room[arcs.arc[edge + shift]], 0)
        spend(meter, row_length(out, vertex))


@kernel
def _edges_listed(arcs: Arcs, ahead: EdgeRows, vertex: int) -> int:
    return min(row_length(arcs.rows, vertex), row_length(ahead.rows, vertex))
