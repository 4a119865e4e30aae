"""Hochbaum's pseudoflow, highest label first (Chandran and Hochbaum 2009), in O(n² m).

Flow that has left the starts but not arrived is *excess*, and a vertex's room straight into the
sinks is its *deficit*. The vertices form a forest in which only roots have either. A root's tree
hangs itself on a lower label, and the excess moves to the new root in bulk; an arc that cannot take
it all splits the tree there. A label is at most the distance to a deficit, and a child's is its
parent's or one more. What can reach no deficit is *lifted*.

The result is a preflow: the lifted vertices are one side of a minimum cut, and may keep excess.
"""

import numpy as np

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime import needs
from ..._runtime.arena import Arena
from ..._runtime.meter import Meter, spend
from ..containers.forest import Forest, attach, detach, new_forest
from ..csr import look_ahead, row_length
from .arcs import Arcs, new_arcs, push

LIFTED = NONE  # as a label. The starts and the barred vertices have it from the beginning
SINK = NONE - 1  # likewise; all vertices with a label below this one are still in the game
_UNSEEN = NONE - 2  # likewise, while distances are measured
_PADDING = 2048  # bytes, to align the arrays
_FIRST_SPELL = 14  # scans of all arcs before the labels are measured again; each spell is longer
_SHALLOW = 16  # if one in so many vertices has a deficit, distances are not worth measuring


class Pseudoflow(Struct):
    """The caller lists the arcs, and sets the ends with `terminals`."""

    arcs: Arcs
    forest: Forest
    label: IndexArray
    excess: LongArray
    deficit: LongArray
    absorbed: LongArray  # by vertex: what has filled its deficit, but is not on the arcs yet
    up: IndexArray  # by vertex: the arc to its parent
    cursor: IndexArray  # by vertex: no earlier entry is an open arc to the label below
    count: IndexArray  # by label: its vertices
    first: IndexArray  # by label: the queue of the roots with excess, or NONE
    last: IndexArray
    next: IndexArray  # by root in a queue
    measured: IndexArray  # the vertices by their last measured distance, as far as not lifted
    n_measured: int = 0
    is_shallow: bool = False  # then the newest root goes first, as its arcs are in the cache
    highest: int = 0  # no queue above this label has a root
    arrived: int = 0
    spell: int = 0  # the work between two measurements of the labels
    due: int = 0  # the meter's work at the next one


def new_pseudoflow(n: int, m: int) -> Pseudoflow:
    """Allocate for n vertices and m edges, in one block."""
    arena = Arena(needs.PSEUDOFLOW.reserved.of(n, m) + _PADDING)
    arcs, forest = new_arcs(n, m, arena), new_forest(n, arena)
    excess, deficit, absorbed = (arena.bytes(8 * n).view(np.int64) for _ in range(3))
    label, up, cursor, following, measured = (arena.indices(n) for _ in range(5))
    count, first, last = (arena.indices(n + 2) for _ in range(3))
    by_vertex = label, excess, deficit, absorbed, up, cursor
    return Pseudoflow(arcs, forest, *by_vertex, count, first, last, following, measured)


@routine
def push_all(state: Pseudoflow, starts: IndexArray, amount: int, meter: Meter) -> int:
    """Send up to `amount` from the starts into the deficits, and return what has arrived."""
    n, n_deficits = state.arcs.n, 0
    for deficit in state.deficit[:n]:
        n_deficits += deficit > 0
    state.is_shallow = _SHALLOW * n_deficits >= n
    if state.is_shallow:
        _label_the_rest_one(state)
    else:
        _measure_labels(state, meter)
    _plant(state, meter)
    state.arrived, state.spell = 0, _FIRST_SPELL * (state.arcs.rows.indptr[n] + n)
    state.due = meter.work + state.spell
    _deal_out(state, starts, amount, meter)
    return state.arrived


@kernel
def _label_the_rest_one(state: Pseudoflow) -> None:
    state.n_measured = 0
    for vertex in range(state.arcs.n):
        if not state.label[vertex] and not state.deficit[vertex]:
            state.label[vertex], state.measured[state.n_measured] = 1, vertex
            state.n_measured += 1


@kernel
def _deal_out(state: Pseudoflow, starts: IndexArray, amount: int, meter: Meter) -> None:
    """Fill the arcs from the starts, and work the excess off.

    No more than is missing is ever on its way, so no sum overflows and none too much arrives.
    """
    arcs, on_its_way = state.arcs, 0
    for start in starts:
        for entry in range(arcs.rows.indptr[start], arcs.rows.indptr[start + 1]):
            head, arc = arcs.rows.indices[entry], arcs.arc[entry]
            while state.label[head] != LIFTED and arcs.room[arc]:
                part = min(arcs.room[arc], amount - on_its_way)
                push(arcs, arc, part)
                if state.label[head] == SINK:
                    state.arrived += part
                else:
                    _push_up(state, head, part, meter)
                on_its_way += part
                if on_its_way == amount:
                    _work_off(state, meter)
                    on_its_way = state.arrived  # the rest is stuck
                    if on_its_way == amount:
                        return
        spend(meter, row_length(arcs.rows, start))
    _work_off(state, meter)


@routine
def _measure_labels(state: Pseudoflow, meter: Meter) -> None:
    """Raise each label to the distance to a deficit."""
    arcs, label, queue, size = state.arcs, state.label, state.measured, 0
    for vertex in range(arcs.n):
        if state.deficit[vertex]:
            queue[size] = vertex
            size += 1
        elif label[vertex] < SINK:
            label[vertex] = _UNSEEN
    place = 0
    while place < size:
        look_ahead(arcs.rows, queue, place, size)
        vertex = queue[place]
        place += 1
        for entry in range(arcs.rows.indptr[vertex], arcs.rows.indptr[vertex + 1]):
            tail = arcs.rows.indices[entry]
            if label[tail] == _UNSEEN and arcs.room[arcs.arc[entry] ^ 1]:
                label[tail], queue[size] = label[vertex] + 1, tail
                size += 1
        spend(meter, row_length(arcs.rows, vertex))
    state.n_measured = size
    for vertex in range(arcs.n):
        if label[vertex] == _UNSEEN:
            label[vertex] = LIFTED


@routine
def _plant(state: Pseudoflow, meter: Meter) -> None:
    """Make each vertex a tree of its own."""
    n, state.highest = state.arcs.n, -1
    for label in range(n + 2):
        state.count[label], state.first[label] = 0, NONE
    for vertex in range(n):
        state.forest.parent[vertex] = state.forest.child[vertex] = NONE
        state.cursor[vertex] = state.arcs.rows.indptr[vertex]
        if state.label[vertex] < SINK:
            state.count[state.label[vertex]] += 1
            if state.excess[vertex]:
                _enqueue(state, vertex)
    spend(meter, n)


@routine
def _work_off(state: Pseudoflow, meter: Meter) -> None:
    """Move the excess until all of it has arrived or is lifted."""
    while state.highest >= 0:
        label = state.highest
        root = state.first[label]
        if root == NONE:
            state.highest -= 1
            continue
        state.first[label] = state.next[root]
        if not label or state.count[label - 1]:
            _merge_or_raise(state, root, meter)
        else:
            _lift(state, root, meter)
        if meter.work > state.due:
            _measure_labels(state, meter)
            _plant(state, meter)
            state.spell += state.spell // 2
            state.due = meter.work + state.spell


@kernel
def _merge_or_raise(state: Pseudoflow, root: int, meter: Meter) -> None:
    """Search the vertices of a tree that share its root's label for an open arc to the one below.

    Those without one rise, children before their parents.
    """
    arcs, forest, labels = state.arcs, state.forest, state.label
    label, vertex, heads, room = labels[root], root, arcs.rows.indices, arcs.room
    while True:
        begin, end = state.cursor[vertex], arcs.rows.indptr[vertex + 1]
        if not label:
            begin = end
        for entry in range(begin, end):
            if labels[heads[entry]] == label - 1 and room[arcs.arc[entry]]:
                state.cursor[vertex] = entry
                cost = entry - begin + _hang(state, vertex, heads[entry], arcs.arc[entry])
                amount, state.excess[root] = state.excess[root], 0
                spend(meter, cost)
                _push_up(state, root, amount, meter)
                return
        state.cursor[vertex], cost = end, 1 + end - begin
        child = forest.child[vertex]
        while child == NONE or labels[child] != label:
            cost += 1
            if child != NONE:
                child = forest.older[child]
                continue
            state.count[label] -= 1
            state.count[label + 1] += 1
            labels[vertex], state.cursor[vertex] = label + 1, arcs.rows.indptr[vertex]
            if vertex == root:
                _enqueue(state, root)
                spend(meter, cost)
                return
            child, vertex = forest.older[vertex], forest.parent[vertex]
        vertex = child
        spend(meter, cost)


@kernel
def _hang(state: Pseudoflow, vertex: int, parent: int, arc: int) -> int:
    """Hang a tree on another by an arc from one of its vertices. Return that vertex's depth."""
    forest, depth = state.forest, 0
    while forest.parent[vertex] != NONE:
        above, back = forest.parent[vertex], state.up[vertex] ^ 1
        detach(forest, vertex)
        attach(forest, vertex, parent)
        state.up[vertex] = arc
        parent, vertex, arc = vertex, above, back
        depth += 1
    attach(forest, vertex, parent)
    state.up[vertex] = arc
    return depth


@kernel
def _push_up(state: Pseudoflow, vertex: int, amount: int, meter: Meter) -> None:
    """Move new excess from a vertex to its root. What an arc cannot take stays, in a new root."""
    arcs, forest, steps = state.arcs, state.forest, 0
    while amount and forest.parent[vertex] != NONE:
        above, arc = forest.parent[vertex], state.up[vertex]
        if arcs.room[arc] < amount:
            state.excess[vertex], amount = amount - arcs.room[arc], arcs.room[arc]
            detach(forest, vertex)
            _enqueue(state, vertex)
        push(arcs, arc, amount)
        vertex = above
        steps += 1
    if not state.label[vertex]:
        part = min(amount, state.deficit[vertex])
        state.deficit[vertex] -= part
        state.absorbed[vertex] += part
        state.arrived += part
        amount -= part
    if amount:
        if not state.excess[vertex]:
            _enqueue(state, vertex)
        state.excess[vertex] += amount
    spend(meter, steps)


@kernel
def _enqueue(state: Pseudoflow, root: int) -> None:
    label = state.label[root]
    if state.first[label] == NONE:
        state.next[root], state.first[label], state.last[label] = NONE, root, root
    elif state.is_shallow:
        state.next[root], state.first[label] = state.first[label], root
    else:
        state.next[root], state.next[state.last[label]], state.last[label] = NONE, root, root
    state.highest = max(state.highest, label)


@kernel
def _lift(state: Pseudoflow, root: int, meter: Meter) -> None:
    """Lift the tree of a root above a gap in the labels.

    Other trees with excess follow in their turn. The rest above the gap are vertices that no flow
    has reached, and so the last that the measurement has found.
    """
    forest, gap, vertex = state.forest, state.label[root] - 1, root
    while vertex != NONE:
        _lift_one(state, vertex)
        spend(meter, 1)
        if forest.child[vertex] != NONE:
            vertex = forest.child[vertex]
            continue
        while vertex != root and forest.older[vertex] == NONE:
            vertex = forest.parent[vertex]
        vertex = NONE if vertex == root else forest.older[vertex]
    while state.n_measured and state.label[state.measured[state.n_measured - 1]] > gap:
        state.n_measured -= 1
        vertex = state.measured[state.n_measured]
        if forest.parent[vertex] == NONE and not state.excess[vertex]:
            _lift_one(state, vertex)


@kernel
def _lift_one(state: Pseudoflow, vertex: int) -> None:
    if state.label[vertex] != LIFTED:
        state.count[state.label[vertex]] -= 1
        state.label[vertex] = LIFTED
