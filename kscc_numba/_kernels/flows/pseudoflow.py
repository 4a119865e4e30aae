"""Hochbaum's pseudoflow, highest label first (Chandran and Hochbaum 2009), in O(n² m).

Flow that has left the starts but not arrived is *excess*. The vertices form a forest in which only
roots have some. A root's tree hangs itself on a lower label, and the excess moves to the new root
in bulk; an arc that cannot take it all splits the tree there. A label is at most the distance to
the sinks, which have 0, and a child's is at least its parent's. What can reach no sink is *lifted*.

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
from .arcs import Arcs, new_arcs

LIFTED = NONE  # as a label. The starts and the barred vertices have it from the beginning
_UNSEEN = NONE - 1  # as a label, while distances are measured
_PADDING = 2048  # bytes, to align the arrays
_FIRST_SPELL = 6  # scans of all arcs before the labels are measured again; each spell is longer
_SHALLOW = 16  # with an arc to a sink for every so many vertices, distances tell too little


class Pseudoflow(Struct):
    """The caller lists the arcs, and labels the sinks 0, the lifted as such, and all others 1."""

    arcs: Arcs
    forest: Forest
    label: IndexArray
    excess: LongArray
    up: IndexArray  # by vertex: the arc to its parent
    cursor: IndexArray  # by vertex: no earlier entry is an open arc to the label below
    count: IndexArray  # by label: its vertices
    first: IndexArray  # by label: the queue of the roots with excess, or NONE
    last: IndexArray
    next: IndexArray  # by root in a queue
    stack: IndexArray
    highest: int = 0  # no queue above this label has a root
    arrived: int = 0
    spell: int = 0  # the work between two measurements of the labels
    due: int = 0  # the meter's work at the next one


def new_pseudoflow(n: int, m: int) -> Pseudoflow:
    """Allocate for n vertices and m edges, in one block."""
    arena = Arena(needs.PSEUDOFLOW.reserved.of(n, m) + _PADDING)
    arcs, forest, excess = new_arcs(n, m, arena), new_forest(n, arena), arena.bytes(8 * n)
    label, up, cursor, following, stack = (arena.indices(n) for _ in range(5))
    count, first, last = (arena.indices(n + 2) for _ in range(3))
    return Pseudoflow(
        arcs, forest, label, excess.view(np.int64), up, cursor, count, first, last, following, stack
    )


@routine
def push_all(state: Pseudoflow, starts: IndexArray, amount: int, meter: Meter) -> int:
    """Send up to `amount` from the starts to the sinks, and return what has arrived.

    No more than is missing is ever on its way, so no sum overflows and none too much arrives.
    """
    arcs, on_its_way = state.arcs, 0
    _begin(state, meter)
    for start in starts:
        for entry in range(arcs.rows.indptr[start], arcs.rows.indptr[start + 1]):
            head, arc = arcs.rows.indices[entry], arcs.arc[entry]
            while arcs.room[arc] and state.label[head] != LIFTED:
                part = min(arcs.room[arc], amount - on_its_way)
                arcs.room[arc] -= part
                arcs.room[arc ^ 1] += part
                _push_up(state, head, part, meter)
                on_its_way += part
                if on_its_way == amount:
                    _work_off(state, meter)
                    on_its_way = state.arrived  # the rest is stuck
                    if on_its_way == amount:
                        return amount
        spend(meter, row_length(arcs.rows, start))
    _work_off(state, meter)
    return state.arrived


@kernel
def _begin(state: Pseudoflow, meter: Meter) -> None:
    rows, n, at_sinks = state.arcs.rows, state.arcs.n, 0
    for vertex in range(n):
        state.excess[vertex] = 0
        if not state.label[vertex]:
            at_sinks += row_length(rows, vertex)
    if _SHALLOW * at_sinks < n:
        _measure_labels(state, meter)
    _plant(state, meter)
    state.arrived, state.spell = 0, _FIRST_SPELL * (rows.indptr[n] + n)
    state.due = meter.work + state.spell


@routine
def _measure_labels(state: Pseudoflow, meter: Meter) -> None:
    """Raise each label to the distance to the sinks."""
    arcs, label, queue, size = state.arcs, state.label, state.stack, 0
    for vertex in range(arcs.n):
        if not label[vertex]:
            queue[size] = vertex
            size += 1
        elif label[vertex] != LIFTED:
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
    for vertex in range(arcs.n):
        if label[vertex] == _UNSEEN:
            label[vertex] = LIFTED


@routine
def _plant(state: Pseudoflow, meter: Meter) -> None:
    """Make each vertex a tree of its own."""
    n, state.highest = state.arcs.n, 0
    for label in range(n + 2):
        state.count[label], state.first[label] = 0, NONE
    for vertex in range(n):
        state.forest.parent[vertex] = state.forest.child[vertex] = NONE
        state.cursor[vertex] = state.arcs.rows.indptr[vertex]
        if state.label[vertex] != LIFTED:
            state.count[state.label[vertex]] += 1
            if state.excess[vertex]:
                _enqueue(state, vertex)
    spend(meter, n)


@routine
def _work_off(state: Pseudoflow, meter: Meter) -> None:
    """Move the excess until all of it has arrived or is lifted."""
    while state.highest:
        label = state.highest
        root = state.first[label]
        if root == NONE:
            state.highest -= 1
            continue
        state.first[label] = state.next[root]
        if state.label[root] == LIFTED:
            continue
        if state.count[label - 1]:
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
    label, vertex = labels[root], root
    while True:
        begin, end = state.cursor[vertex], arcs.rows.indptr[vertex + 1]
        for entry in range(begin, end):
            if labels[arcs.rows.indices[entry]] == label - 1 and arcs.room[arcs.arc[entry]]:
                state.cursor[vertex] = entry
                cost = (
                    entry - begin + _hang(state, vertex, arcs.rows.indices[entry], arcs.arc[entry])
                )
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
    forest, room, steps = state.forest, state.arcs.room, 0
    while amount and forest.parent[vertex] != NONE:
        above, arc = forest.parent[vertex], state.up[vertex]
        if room[arc] < amount:
            state.excess[vertex], amount = amount - room[arc], room[arc]
            detach(forest, vertex)
            _enqueue(state, vertex)
        room[arc] -= amount
        room[arc ^ 1] += amount
        vertex = above
        steps += 1
    if not state.label[vertex]:
        state.arrived += amount
    elif amount:
        if not state.excess[vertex]:
            _enqueue(state, vertex)
        state.excess[vertex] += amount
    spend(meter, steps)


@kernel
def _enqueue(state: Pseudoflow, root: int) -> None:
    label = state.label[root]
    if state.first[label] == NONE:
        state.first[label] = root
    else:
        state.next[state.last[label]] = root
    state.last[label], state.next[root] = root, NONE
    state.highest = max(state.highest, label)


@kernel
def _lift(state: Pseudoflow, root: int, meter: Meter) -> None:
    """Lift a root above a gap in the labels, all that it reaches, and the whole trees of those."""
    arcs, label, parent = state.arcs, state.label, state.forest.parent
    state.count[label[root]] -= 1
    label[root], state.stack[0], size = LIFTED, root, 1
    while size:
        size -= 1
        vertex = state.stack[size]
        for entry in range(arcs.rows.indptr[vertex], arcs.rows.indptr[vertex + 1]):
            head = arcs.rows.indices[entry]
            if label[head] == LIFTED:
                continue
            if arcs.room[arcs.arc[entry]] or parent[head] == vertex or parent[vertex] == head:
                state.count[label[head]] -= 1
                label[head], state.stack[size] = LIFTED, head
                size += 1
        spend(meter, row_length(arcs.rows, vertex))
