"""Disjoint paths, and the search tree in their residual graph from which the next ones come.

For the vertex kind a search passes a vertex in two steps, entering and then reaching it, and only
one path may do both.
"""

from collections.abc import Sequence

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Arena, roomy
from ..containers.sets import BufferFullError, Sets, add, finish

# The bits of `Flow.marks`. The first two belong to one search. A path runs into a busy vertex, and
# a listed one is in `taken`.
REACHED, ENTERED, BUSY, _LISTED = 1, 2, 4, 8
_FOLLOWED = 16  # within `restart_paths`: a path goes on from the vertex
# The values of `Flow.used`, for an edge that has an arc.
CARRIES, _CANCELLED = 1, 2


class Search(Struct):
    """A breadth-first search tree. The first four arrays go by place in its queue."""

    vertex: IndexArray
    parent: IndexArray  # the place from which the search came
    via: IndexArray  # the edge that it took (edge kind), or the vertex that it entered
    branch: IndexArray  # the place of the first step; at that place, 0 once it has given a path
    gates: IndexArray  # the vertices that were entered while busy, or became so
    cursor: IndexArray  # by vertex, for a blocking flow
    size: int = 0
    n_gates: int = 0


class Flow(Struct):
    """The paths. `clear` makes `marks`, `entry` and `used` all zero again."""

    search: Search
    marks: ByteArray  # by vertex
    entry: IndexArray  # 1 + the newest arc into v (edge kind), or the vertex before v on its path
    used: ByteArray  # by edge, for the edge kind
    # An arc for each edge (edge kind) or vertex that a path has taken, even if it was cancelled.
    taken: IndexArray  # that edge or vertex
    tail: IndexArray  # these two only for the edge kind
    older: IndexArray  # 1 + the arc before this one into the same head
    heads: IndexArray  # by edge: the `indices` of the graph that the paths are in
    by_vertex: bool = False
    n_arcs: int = 0
    kept_arcs: int = 0  # those from before the current fan
    missing: int = 0  # the paths that it still needs
    cost: int = 0  # the edges that it has scanned
    first_cost: int = 0  # that of the last fan that began without kept paths
    spare_arcs: int = 0  # those that the fans after it may add, for the edge kind
    most_arcs: int = 0  # beyond this number, the paths that it began are no longer kept


def new_flow(n: int, m: int, arcs: int, memory: Sequence[IndexArray], arena: Arena) -> Flow:
    """Allocate for n vertices, m edges and at least n arcs. The search lives in `memory`."""
    vertex, parent, via, branch, gates = memory
    taken, tail, older = (roomy(arcs) for _ in range(3))
    return Flow(
        search=Search(vertex, parent, via, branch, gates, roomy(n)),
        marks=arena.bytes(n, zero=True),
        entry=arena.indices(n, zero=True),
        used=arena.bytes(m, zero=True),
        taken=taken,
        tail=tail,
        older=older,
        heads=taken[:0],
    )


@kernel
def take_path(flow: Flow, place: int, by_vertex: bool) -> None:
    """Add the search tree's path to `place`, cancelling what it takes backward."""
    if by_vertex:
        _augment_vertices(flow, place)
    else:
        _augment_edges(flow, place)
    flow.missing -= 1


@kernel
def _augment_vertices(flow: Flow, place: int) -> None:
    search, marks = flow.search, flow.marks
    while place:
        head, place = search.via[place], search.parent[place]
        tail = search.vertex[place]
        if not marks[head] & _LISTED:
            marks[head] |= _LISTED
            flow.taken[flow.n_arcs] = head
            flow.n_arcs += 1
        flow.entry[head] = tail
        if head == tail:  # the search went back through this vertex, which frees it
            marks[head] &= ~BUSY
        else:
            marks[head] |= BUSY


@kernel
def _augment_edges(flow: Flow, place: int) -> None:
    search = flow.search
    while place:
        head, edge, place = search.vertex[place], search.via[place], search.parent[place]
        if not flow.used[edge]:
            arc = flow.n_arcs
            if arc == len(flow.taken):
                raise BufferFullError
            flow.taken[arc], flow.tail[arc] = edge, search.vertex[place]
            flow.older[arc], flow.entry[head] = flow.entry[head], arc + 1
            flow.marks[head] |= BUSY
            flow.n_arcs += 1
        flow.used[edge] = _CANCELLED if flow.used[edge] == CARRIES else CARRIES


@kernel
def head_of(flow: Flow, arc: int) -> int:
    """Return the vertex that an arc runs into."""
    return flow.taken[arc] if flow.by_vertex else flow.heads[flow.taken[arc]]


@kernel
def forget_search(flow: Flow) -> None:
    """Take the last search's marks off."""
    search = flow.search
    for vertex in search.vertex[: search.size]:
        flow.marks[vertex] &= ~(REACHED | ENTERED)
    for vertex in search.gates[: search.n_gates]:
        flow.marks[vertex] &= ~(REACHED | ENTERED)
    search.size = search.n_gates = 0


@kernel
def restart_paths(flow: Flow, origin: int, ends: IndexArray) -> int:
    """Let all paths of the vertex kind start at `origin`; list their ends, and return how many.

    A path through `origin` becomes two. The first step of a path need not be an edge from then on.
    """
    marks = flow.marks
    entry = flow.entry
    count = 0
    marks[origin] &= ~BUSY
    for vertex in flow.taken[: flow.n_arcs]:
        if marks[vertex] & BUSY:
            before = entry[vertex]
            if marks[before] & BUSY and not marks[before] & _FOLLOWED:
                marks[before] |= _FOLLOWED
            else:
                entry[vertex] = origin
    for vertex in flow.taken[: flow.n_arcs]:
        if marks[vertex] & BUSY and not marks[vertex] & _FOLLOWED:
            ends[count] = vertex
            count += 1
        marks[vertex] &= ~_FOLLOWED
    return count


@kernel
def drop_path(flow: Flow, end: int, rank: IndexArray, limit: int) -> None:
    """Take a path of the vertex kind back from its end, as far as a rank below `limit`."""
    while rank[end] >= limit:
        flow.marks[end] &= ~BUSY
        end = flow.entry[end]


@routine
def add_isolated_set(flow: Flow, cuts: Sets, avoided: IndexArray) -> None:
    """Add two sets after a search has run dry: what it reached, then the separator, if any.

    The separator includes the vertices that the search has `avoided`.
    """
    search = flow.search
    for vertex in search.vertex[: search.size]:
        add(cuts, vertex)
    finish(cuts, 0)
    for vertex in search.gates[: search.n_gates]:
        if not flow.marks[vertex] & REACHED:
            add(cuts, vertex)
    for vertex in avoided:
        add(cuts, vertex)
    finish(cuts, 0)


@routine
def clear(flow: Flow) -> None:
    """Forget all paths, and the last search."""
    forget_search(flow)
    for arc in range(flow.n_arcs):
        head = head_of(flow, arc)
        flow.marks[head] = flow.entry[head] = 0
        if not flow.by_vertex:
            flow.used[flow.taken[arc]] = 0
    flow.n_arcs = 0
