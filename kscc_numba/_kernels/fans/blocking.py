"""Many paths from one search, by a blocking flow (Dinitz 1970).

Behind a narrow place one branch of a search tree takes all vertices, so each search gives only one
path. Here the search only notes distances, and then every path that keeps moving away is taken.
"""

from ..._compiler.jit import NONE, kernel, routine
from ..._runtime.meter import Meter, spend
from ..constants import GONE
from ..csr import Csr, row_length
from .flow import BUSY, CARRIES, REACHED, Flow, forget_search, take_path
from .goal import Goal


@routine
def add_blocking_flow(
    graph: Csr, start: int, goal: Goal, edges: int, flow: Flow, meter: Meter
) -> None:
    """Add paths of the fan from `start`, among the nearest vertices that have this many `edges`."""
    search, before = flow.search, meter.work
    _note_distances(graph, start, goal, edges, flow, meter)
    distance = search.branch
    cursor = search.cursor
    depth = 0
    search.vertex[0] = start
    while depth >= 0 and flow.missing:
        vertex = search.vertex[depth]
        via, reached, following = _residual_edge(graph, vertex, cursor[vertex], goal, flow)
        search.vertex[depth + 1], search.via[depth + 1] = reached, via
        search.parent[depth + 1] = depth
        spend(meter, 1)
        if following == NONE:  # a dead end
            distance[vertex], depth = 0, depth - 1
        elif reached != NONE and goal.rank[reached] < goal.limit:
            take_path(flow, depth + 1, flow.by_vertex)
            depth = 0
        elif reached != NONE and flow.marks[reached] & REACHED and distance[reached] == depth + 1:
            depth += 1
        else:
            cursor[vertex] = following
    forget_search(flow)
    flow.cost += meter.work - before


@kernel
def _note_distances(
    graph: Csr, start: int, goal: Goal, edges: int, flow: Flow, meter: Meter
) -> None:
    """Search breadth first. A vertex that had no turn gets no distance."""
    search = flow.search
    queue, distance = search.gates, search.branch
    queue[0], distance[start] = start, 0
    flow.marks[start] |= REACHED
    place, size = 0, 1
    horizon = meter.work + edges
    while place < size and meter.work < horizon:
        vertex, cursor = queue[place], 0
        search.cursor[vertex] = 0
        while cursor != NONE:
            _, reached, cursor = _residual_edge(graph, vertex, cursor, goal, flow)
            spend(meter, 1)
            is_new = reached != NONE and not flow.marks[reached] & REACHED
            if is_new and goal.rank[reached] >= goal.limit:
                flow.marks[reached] |= REACHED
                queue[size], distance[reached] = reached, distance[vertex] + 1
                size += 1
        place += 1
    for vertex in queue[place:size]:
        distance[vertex] = 0
    search.n_gates = size


@kernel
def _residual_edge(
    graph: Csr, vertex: int, cursor: int, goal: Goal, flow: Flow
) -> tuple[int, int, int]:
    """Return the way and the end of one step from a vertex, and the next cursor or NONE.

    The end is NONE if the step is closed. A cursor counts the row, and then the ways back.
    """
    length = row_length(graph, vertex)
    if cursor < length:
        edge = graph.indptr[vertex] + cursor
        head = graph.indices[edge]
        if goal.rank[head] == GONE or (not flow.by_vertex and flow.used[edge] == CARRIES):
            return 0, NONE, cursor + 1
        if flow.by_vertex:
            return head, flow.entry[head] if flow.marks[head] & BUSY else head, cursor + 1
        return edge, head, cursor + 1
    if flow.by_vertex:
        if cursor == length and flow.marks[vertex] & BUSY:
            return vertex, flow.entry[vertex], cursor + 1
        return 0, NONE, NONE
    if cursor == length:  # from here on the cursor is length + 1 + (1 + the arc)
        return 0, NONE, length + 1 + flow.entry[vertex]
    arc = cursor - length - 2
    if arc < 0:
        return 0, NONE, NONE
    reached = flow.tail[arc] if flow.used[flow.taken[arc]] == CARRIES else NONE
    return flow.taken[arc], reached, length + 1 + flow.older[arc]
