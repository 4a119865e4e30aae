"""From a preflow to a flow: cancel its cycles, and then send the excess back the way it came.

A depth-first search runs upstream. It leaves a vertex after all that feed it, so in the reverse of
that order each hands its excess on once. Nothing but the starts feeds the lifted vertices, so that
is where the excess ends.
"""

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import IndexArray
from ..._runtime.meter import Meter, spend
from ..csr import row_length
from .arcs import push
from .pseudoflow import Pseudoflow

_NEW, _ON_PATH, _LEFT = range(3)


@routine
def settle_preflow(state: Pseudoflow, starts: IndexArray, everywhere: bool, meter: Meter) -> None:
    """Leave no excess in arcs that hold inflows. Cycles go upstream of it, or `everywhere`.

    It keeps the labels, but not the forest.
    """
    arcs, visit, order, size = state.arcs, state.count, state.next, 0
    for vertex in range(arcs.n):
        visit[vertex], state.cursor[vertex] = _NEW, arcs.rows.indptr[vertex]
    for start in starts:
        visit[start] = _LEFT
    for vertex in range(arcs.n):
        if visit[vertex] == _NEW and (everywhere or state.excess[vertex]):
            size = _search_upstream(state, vertex, size, meter)
    for place in range(size):
        if state.excess[order[size - 1 - place]]:
            _hand_back(state, order[size - 1 - place], meter)


@kernel
def _search_upstream(state: Pseudoflow, first: int, size: int, meter: Meter) -> int:
    """Append the vertices that the search leaves to the order, and return its new size."""
    arcs, visit, order, path, depth = state.arcs, state.count, state.next, state.measured, 0
    path[0], visit[first] = first, _ON_PATH
    while depth >= 0:
        vertex = path[depth]
        begin, end = state.cursor[vertex], arcs.rows.indptr[vertex + 1]
        entry = begin
        while entry < end and (
            arcs.room[arcs.arc[entry]] <= 0 or visit[arcs.rows.indices[entry]] == _LEFT
        ):
            entry += 1
        state.cursor[vertex] = entry
        spend(meter, 1 + entry - begin)
        if entry == end:
            visit[vertex], order[size] = _LEFT, vertex
            size += 1
            depth -= 1
        elif visit[arcs.rows.indices[entry]] == _ON_PATH:
            depth = _cancel_cycle(state, depth, arcs.rows.indices[entry], meter)
        else:
            depth += 1
            path[depth] = arcs.rows.indices[entry]
            visit[path[depth]] = _ON_PATH
    return size


@kernel
def _cancel_cycle(state: Pseudoflow, depth: int, closing: int, meter: Meter) -> int:
    """Cancel the cycle from `closing` to the path's end; return where it is first empty."""
    arcs, visit, path, inflow = state.arcs, state.count, state.measured, state.arcs.room
    top = narrowest = depth
    least = inflow[arcs.arc[state.cursor[path[depth]]]]
    while path[top] != closing:
        top -= 1
        if inflow[arcs.arc[state.cursor[path[top]]]] <= least:
            narrowest, least = top, inflow[arcs.arc[state.cursor[path[top]]]]
    for vertex in path[top : depth + 1]:
        push(arcs, arcs.arc[state.cursor[vertex]], least)
    for vertex in path[narrowest + 1 : depth + 1]:
        visit[vertex] = _NEW
    spend(meter, 1 + depth - top)
    return narrowest


@kernel
def _hand_back(state: Pseudoflow, vertex: int, meter: Meter) -> None:
    arcs, inflow, excess = state.arcs, state.arcs.room, state.excess
    for entry in range(arcs.rows.indptr[vertex], arcs.rows.indptr[vertex + 1]):
        tail, arc = arcs.rows.indices[entry], arcs.arc[entry]
        amount = min(inflow[arc], excess[vertex])
        if amount > 0 and row_length(arcs.rows, tail):  # a barred one has written no arcs
            push(arcs, arc, amount)
            excess[vertex] -= amount
            excess[tail] += amount
    spend(meter, row_length(arcs.rows, vertex))
