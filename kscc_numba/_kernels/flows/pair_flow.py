"""The most disjoint paths between two vertices, by Dinic's algorithm from both ends.

A phase grows layers from the source and from the target, always the cheaper ones, until they meet.
Then it adds shortest paths until the layers hold no more. If an end runs dry, it is one side of a
minimum cut. The time is O(m min(paths, sqrt m)), and no more than what the phases visit.

Searches go by node. For the edge kind that is the vertex. For the vertex kind, vertex v is entered
at node 2v and left at node 2v + 1, and only one path may go from one to the other.
"""

import numpy as np

from ..._compiler.jit import entry, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend
from ..containers.sets import Sets, add, finish
from ..csr import Csr, row_length
from .residual import USED, Side, flip, forget_paths, new_side


class Layers(Struct):
    """The nodes that one end has reached, layer by layer."""

    side: Side  # the edges that it follows
    other: Side
    sign: int  # 1 from the source, -1 from the target
    nodes: IndexArray
    size: int = 0
    rim: int = 0  # the first place of the last whole layer
    depth: int = 0  # the whole layers
    cost: int = 0  # the arcs of all nodes so far


class Flow(Struct):
    """The paths between one pair. After `reset` it is ready for another."""

    by_vertex: bool
    forward: Layers
    backward: Layers
    level: LongArray  # by node: its layer, from 1, times the sign of its end; or 0
    cursor: IndexArray  # by node: the first arc that may still lead to a path
    path: IndexArray
    backward_is_dry: bool = False


def new_flow(successors: Csr, predecessors: Csr, by_vertex: bool) -> Flow:
    """Allocate for a graph of sorted rows. Memory that no search reaches is never touched."""
    size = (len(successors.indptr) - 1) << by_vertex
    out, into = new_side(successors), new_side(predecessors)
    ahead, behind, cursor, path = (np.empty(size, np.uint32) for _ in range(4))
    ends = Layers(out, into, 1, ahead), Layers(into, out, -1, behind)
    return Flow(by_vertex, *ends, np.zeros(size, np.int64), cursor, path)


@entry
def add_paths(flow: Flow, source: int, target: int, most: int, meter: Meter) -> int:
    """Find up to `most` paths and return their number. If it is less, one end has run dry."""
    forward, backward, found = flow.forward, flow.backward, 0
    while found < most:
        _clear_levels(flow)
        _start(flow, forward, 2 * source + 1 if flow.by_vertex else source)
        _start(flow, backward, 2 * target if flow.by_vertex else target)
        while True:
            flow.backward_is_dry = backward.cost < forward.cost
            end, opposite = (backward, forward) if flow.backward_is_dry else (forward, backward)
            if _grow(flow, end, meter):
                break
            if end.rim == end.size:
                return found
        found += _saturate(flow, end, opposite.depth, most - found, meter)
    return found


@entry
def reset(flow: Flow) -> None:
    """Forget the paths and the layers."""
    _clear_levels(flow)
    forget_paths(flow.forward.side, flow.forward.other)


@kernel
def _clear_levels(flow: Flow) -> None:
    for end in (flow.forward, flow.backward):
        for node in end.nodes[: end.size]:
            flow.level[node] = 0
        end.size = 0


@kernel
def _arcs(flow: Flow, end: Layers, node: int) -> tuple[int, int]:
    """Return the range of a node's arcs, of which some may be closed.

    Arc 0 leads to the vertex's other node. Then come its row, and its row on the other side.
    """
    vertex = node >> flow.by_vertex
    middle, is_busy = 1 + row_length(end.side.rows, vertex), end.other.load[vertex] > 0
    last = middle + (row_length(end.other.rows, vertex) if is_busy else 0)
    if not flow.by_vertex:
        return 1, last
    if node & 1 == (end.sign > 0):  # this end leaves the vertex here
        return 0 if is_busy else 1, middle
    return (middle, last) if is_busy else (0, 1)


@kernel
def _entry_of(end: Layers, vertex: int, arc: int) -> tuple[int, bool]:
    """Return the entry of an arc above 0, and whether it is on the other side."""
    beyond = arc - 1 - row_length(end.side.rows, vertex)
    if beyond < 0:
        return end.side.rows.indptr[vertex] + arc - 1, False
    return end.other.rows.indptr[vertex] + beyond, True


@kernel
def _follow(flow: Flow, end: Layers, node: int, arc: int) -> int:
    """Return the node that an arc leads to, or -1 if it is closed."""
    if not arc:
        return node ^ 1
    edge, is_back = _entry_of(end, node >> flow.by_vertex, arc)
    side = end.other if is_back else end.side
    if side.flags[edge] & USED != is_back:
        return -1
    head = side.rows.indices[edge]
    return 2 * head + (~node & 1) if flow.by_vertex else head


@kernel
def _start(flow: Flow, end: Layers, node: int) -> None:
    end.rim = end.depth = end.cost = 0
    _reach(flow, end, node)
    end.depth = 1


@kernel
def _reach(flow: Flow, end: Layers, node: int) -> None:
    first, last = _arcs(flow, end, node)
    flow.level[node], flow.cursor[node], end.nodes[end.size] = end.sign * (end.depth + 1), 0, node
    end.size += 1
    end.cost += 1 + last - first


@kernel
def _grow(flow: Flow, end: Layers, meter: Meter) -> bool:
    """Add a layer, unless it would meet the other end. Tell whether it would."""
    layer = end.nodes[end.rim : end.size]
    for node in layer:
        first, last = _arcs(flow, end, node)
        spend(meter, last - first)
        for arc in range(first, last):
            head = _follow(flow, end, node, arc)
            if head >= 0 and flow.level[head] * end.sign <= 0:
                if flow.level[head]:
                    return True
                _reach(flow, end, head)
    end.rim += len(layer)
    end.depth += 1
    return False


@kernel
def _saturate(flow: Flow, end: Layers, other_depth: int, most: int, meter: Meter) -> int:
    """Add up to `most` paths out through one end's layers and in through the other's."""
    path, found, steps = flow.path, 0, 0
    path[0] = end.nodes[0]
    while steps >= 0 and found < most:
        if steps == end.depth + other_depth - 1:
            _augment(flow, end, path[:steps])
            found, steps = found + 1, 0
            continue
        layer = steps + 2 if steps + 1 < end.depth else steps + 1 - end.depth - other_depth
        head = _next_head(flow, end, path[steps], layer * end.sign, meter)
        if head >= 0:
            steps += 1
            path[steps] = head
        else:
            flow.level[path[steps]] = 0  # a dead end
            steps -= 1
    return found


@kernel
def _next_head(flow: Flow, end: Layers, node: int, level: int, meter: Meter) -> int:
    """Move a node's cursor to an open arc into this level. Return its head, or -1."""
    first, last = _arcs(flow, end, node)
    first = max(first, flow.cursor[node])
    for arc in range(first, last):
        head = _follow(flow, end, node, arc)
        if head >= 0 and flow.level[head] == level:
            flow.cursor[node] = arc
            spend(meter, 1 + arc - first)
            return head
    spend(meter, max(0, last - first))
    return -1


@kernel
def _augment(flow: Flow, end: Layers, tails: IndexArray) -> None:
    """Take the arc at the cursor of each of these nodes."""
    for node in tails:
        if flow.cursor[node]:  # arc 0 follows from the loads
            vertex = node >> flow.by_vertex
            edge, is_back = _entry_of(end, vertex, flow.cursor[node])
            side, other = (end.other, end.side) if is_back else (end.side, end.other)
            flip(side, other, vertex, edge)


@entry
def list_paths(flow: Flow, source: int, target: int, paths: Sets, meter: Meter) -> None:
    """Add each path as a set of vertices in order, without the cycles that the edges may form."""
    _clear_levels(flow)
    side, cursor, length_at = flow.forward.side, flow.cursor, flow.level
    cursor[source] = side.rows.indptr[source]
    for edge in side.log[: side.n_logged]:
        cursor[side.rows.indices[edge]] = side.rows.indptr[side.rows.indices[edge]]
    for _ in range(side.load[source]):
        vertex, begin = source, paths.fill.end
        add(paths, source)
        while vertex != target:
            edge = cursor[vertex]
            while not side.flags[edge] & USED:
                edge += 1
            spend(meter, 1 + edge - cursor[vertex])
            cursor[vertex], vertex = edge + 1, side.rows.indices[edge]
            if length_at[vertex]:  # a cycle has closed
                for dropped in paths.members[length_at[vertex] : paths.fill.end]:
                    length_at[dropped] = 0
                paths.fill.end = length_at[vertex]
            else:
                add(paths, vertex)
                length_at[vertex] = paths.fill.end
        for vertex in paths.members[begin : paths.fill.end]:
            length_at[vertex] = 0
        finish(paths, 0)
