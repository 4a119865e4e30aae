"""Fans: k disjoint paths from one vertex to a set of sinks, by augmenting along shortest paths.

A search costs only what it visits. If one runs dry, fewer than k edges leave what it reached, or
they end in fewer than k vertices: it has found an isolated set. For the vertex kind the paths end
at distinct sinks.

The paths of a fan can be *kept* for the next, once their start is a sink. A search that walks
back along an old path to a sink has found a path too: it takes over that path's tail. So fans
from neighbouring vertices share the way round a long ring.
"""

from ..._compiler.jit import LIMIT, NONE, kernel, routine
from ..._runtime.meter import POLL_INTERVAL, Meter, draw, spend
from ..constants import GONE, UNLIMITED
from ..csr import Csr, look_ahead, prefetch_each, row_length
from .blocking import add_blocking_flow
from .flow import BUSY, CARRIES, ENTERED, REACHED, Flow, forget_search, take_path
from .goal import Goal

COMPLETE, DRY, UNDECIDED = range(3)  # how the look for a fan ends

_GLIMPSE = 32  # entries of a row that are prefetched; a search may leave a longer row early
_GOLDEN = 1_640_531_527  # 2**32 over the golden ratio squared, whose multiples spread evenly
_POOR = 4  # a search is poor if it leaves this many times as many paths missing as it has found
_POOR_SEARCHES = 3  # after this many, a blocking flow follows each search; it costs several
_COSTLY = 32  # a fan that costs this many times its start's edges is dearer than taking over


@kernel
def find_fan(graph: Csr, start: int, goal: Goal, flow: Flow, meter: Meter) -> int:
    """Look for a fan, and return COMPLETE, DRY or, if a budget ran out, UNDECIDED.

    After DRY, `add_isolated_set` can read the last search. Call `clear` unless the paths are kept.
    """
    if flow.by_vertex:
        return _find_vertex_fan(graph, start, goal, flow, meter)
    return _find_edge_fan(graph, start, goal, flow, meter)


@kernel
def is_worth_keeping(flow: Flow, graph: Csr, start: int) -> bool:
    """Tell whether the paths of the complete fan from `start` should serve the next one too.

    For the edge kind they take room, and are given up once they have stopped saving work.
    """
    if flow.kept_arcs:
        return flow.by_vertex or (flow.cost < flow.first_cost and flow.n_arcs < flow.most_arcs)
    flow.first_cost, flow.most_arcs = flow.cost, flow.n_arcs + flow.spare_arcs
    return flow.cost > _COSTLY * row_length(graph, start)


@routine
def _find_vertex_fan(graph: Csr, start: int, goal: Goal, flow: Flow, meter: Meter) -> int:
    return _add_paths(graph, start, goal, flow, meter, True)


@routine
def _find_edge_fan(graph: Csr, start: int, goal: Goal, flow: Flow, meter: Meter) -> int:
    return _add_paths(graph, start, goal, flow, meter, False)


@kernel
def _add_paths(
    graph: Csr, start: int, goal: Goal, flow: Flow, meter: Meter, by_vertex: bool
) -> int:
    flow.missing = goal.paths
    flow.cost = 0
    outcome = COMPLETE
    flow.heads = graph.indices
    flow.kept_arcs = flow.n_arcs
    n_poor = 0
    while flow.missing:
        before, cost = flow.missing, flow.cost
        stop = _search(graph, start, goal, flow, meter, by_vertex)
        if flow.missing == before:
            if stop == flow.search.size:
                return DRY
            if not goal.persists:
                return UNDECIDED
            take_path(flow, stop, by_vertex)
            outcome = UNDECIDED
        forget_search(flow)
        if outcome == COMPLETE:
            if _POOR * (before - flow.missing) <= flow.missing:
                n_poor += 1
            if n_poor >= _POOR_SEARCHES and flow.missing >= _POOR:
                add_blocking_flow(graph, start, goal, 2 * (flow.cost - cost), flow, meter)
    return outcome


@kernel
def _search(graph: Csr, start: int, goal: Goal, flow: Flow, meter: Meter, by_vertex: bool) -> int:
    """Search the residual graph once, add the paths found, and return the first place left over.

    Branches of the search tree are disjoint, so each can give a path. After one has, the others
    go on until the search has cost twice what it had cost by then.
    """
    search = flow.search
    search.vertex[0], search.size = start, 1
    flow.marks[start] |= REACHED
    if not flow.marks[start] & BUSY:  # else a kept path through it can be walked back
        flow.marks[start] |= ENTERED
    horizon = goal.budget + draw(meter, min(goal.budget, LIMIT))
    place = spent = reported = 0
    deadline = UNLIMITED
    salt = goal.paths - flow.missing
    while place < search.size and flow.missing and spent <= deadline:
        look_ahead(graph, search.vertex, place, search.size)
        if place == 0 or search.branch[search.branch[place]]:
            length, before = row_length(graph, search.vertex[place]), flow.missing
            offset = row_offset(search.vertex[place], salt, length) if place else 0
            most = min(length, horizon - spent)
            if by_vertex:
                spent += _scan_vertices(graph, place, offset, most, goal, flow)
            else:
                spent += _scan_edges(graph, place, offset, most, goal, flow)
            if flow.missing < before:
                deadline = 2 * spent
            elif most < length:
                break
            if spent - reported > POLL_INTERVAL:
                spend(meter, spent - reported)
                reported = spent
        place += 1
    flow.cost += spent + 1
    spend(meter, spent + 1 - reported)
    return place


@kernel
def row_offset(vertex: int, salt: int, length: int) -> int:
    """Return where the scan of a row starts. The first sinks of long rows are the ones in use.

    A hash serves better than chance: the next fan finds the same entries in the processor's cache.
    """
    return ((vertex + salt) * _GOLDEN & NONE) * length >> 32 if length > _GLIMPSE else 0


@kernel
def _scan_edges(graph: Csr, place: int, offset: int, most: int, goal: Goal, flow: Flow) -> int:
    """Take the residual edges out of a place, but at most `most` forward; return their number."""
    vertex, rank, marks = flow.search.vertex[place], goal.rank, flow.marks
    begin, end = graph.indptr[vertex], graph.indptr[vertex + 1]
    prefetch_each(rank, graph.indices[begin + offset : min(end, begin + offset + _GLIMPSE)])
    busy = place == 0 or marks[vertex] & BUSY != 0
    for i in range(most):
        edge = _wrapped(begin + offset + i, begin, end)
        head = graph.indices[edge]
        if marks[head] & REACHED or rank[head] == GONE or (busy and flow.used[edge] == CARRIES):
            continue
        if _grow(place, edge, head, rank[head] < goal.limit, flow, False):
            return i + 1
    arc = flow.entry[vertex] - 1 if busy else -1
    while arc >= 0:  # backward along the paths that run into this vertex
        tail, edge, arc = flow.tail[arc], flow.taken[arc], flow.older[arc] - 1
        is_open = flow.used[edge] == CARRIES and not marks[tail] & REACHED
        if is_open and _grow(place, edge, tail, rank[tail] < goal.limit, flow, False):
            break
    return most


@kernel
def _scan_vertices(graph: Csr, place: int, offset: int, most: int, goal: Goal, flow: Flow) -> int:
    """Do as `_scan_edges` does, for paths that share no vertex but their start."""
    search, rank, marks = flow.search, goal.rank, flow.marks
    vertex = search.vertex[place]
    begin, end = graph.indptr[vertex], graph.indptr[vertex + 1]
    prefetch_each(rank, graph.indices[begin + offset : min(end, begin + offset + _GLIMPSE)])
    # A vertex that was reached backward is entered last, to take its path back further.
    n_heads = most if marks[vertex] & ENTERED else most + 1
    for i in range(n_heads):
        head = graph.indices[_wrapped(begin + offset + i, begin, end)] if i < most else vertex
        if marks[head] & ENTERED or rank[head] == GONE:
            continue
        marks[head] |= ENTERED
        reached = flow.entry[head] if marks[head] & BUSY else head  # back along its path
        is_sink = rank[reached] < goal.limit
        if is_sink or reached != head:
            search.gates[search.n_gates] = head
            search.n_gates += 1
        if not marks[reached] & REACHED and _grow(place, head, reached, is_sink, flow, True):
            return min(i + 1, most)
    return most


@kernel
def _wrapped(edge: int, begin: int, end: int) -> int:
    return edge if edge < end else edge - end + begin


@kernel
def _grow(place: int, via: int, reached: int, is_sink: bool, flow: Flow, by_vertex: bool) -> bool:
    """Grow the search tree from `place`, and tell whether its other edges are of no more use."""
    search = flow.search
    new = search.size
    search.vertex[new], search.parent[new], search.via[new] = reached, place, via
    if not is_sink:
        flow.marks[reached] |= REACHED
        search.branch[new] = search.branch[place] if place else new
        search.size += 1
        return False
    take_path(flow, new, by_vertex)
    if place:
        search.branch[search.branch[place]] = 0
    return place > 0 or not flow.missing
