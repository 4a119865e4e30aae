"""Loop nesting forests (Tarjan 1976) from one depth-first search, in O(m log n) at worst.

The loop of w is the set of its descendants in the search that reach w through such descendants.
Loops nest, and the outermost are the strong components. When the search leaves w, it gathers the
loop of w by walking edges backward. For that each edge leaves a note of its tail with the largest
finished loop around its head: whichever loop takes that one in takes the tail in too.
"""

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend, take_step
from ..containers.leaders import leader_of
from ..csr import Csr, row_length
from .dominators import Tree


class Loops(Struct):
    """A loop nesting forest by preorder number, from 1, and the scratch that builds it."""

    header: IndexArray  # the head of the next larger loop, or 0
    outer: IndexArray  # union-find: leads to the head of the largest finished loop around i
    last: IndexArray  # the newest note of a loop, or 0
    older: IndexArray  # the place of the note before that, or 0
    notes: IndexArray  # two words for each: a tail, and the place of the note before
    n_notes: int = 0


@exported
def find_loops(successors: Csr, starts: IndexArray, tree: Tree, loops: Loops, meter: Meter) -> None:
    """Search from each start in turn. Fill `header`, and the tree's `number`, `vertex`, `parent`.

    The starts must reach every vertex. `notes` needs two words for each edge, and two more.
    """
    number, vertex_at, parent, cursor = tree.number, tree.vertex, tree.parent, tree.cursor
    for vertex in range(len(number)):
        number[vertex] = 0
    size = 1
    parent[0] = loops.header[0] = loops.n_notes = 0
    for start in starts:
        current, head = 0, start
        while True:
            if not number[head]:
                number[head], vertex_at[size], parent[size] = size, head, current
                cursor[size], loops.outer[size] = successors.indptr[head], size
                loops.header[size] = loops.last[size] = loops.older[size] = 0
                current = size
                size += 1
                take_step(meter)
            if not current:
                break
            vertex = vertex_at[current]
            edge, end = cursor[current], successors.indptr[vertex + 1]
            while edge < end and number[successors.indices[edge]]:
                edge += 1
            if edge < end:
                cursor[current], head = edge + 1, successors.indices[edge]
                continue
            _leave_notes(current, successors.indices[successors.indptr[vertex] : end], tree, loops)
            _gather(current, parent, loops)
            spend(meter, 1 + row_length(successors, vertex))
            current = parent[current]


@kernel
def _leave_notes(tail: int, heads: IndexArray, tree: Tree, loops: Loops) -> None:
    """Note the edges that lead back or across. One that leads down adds nothing to the tree's."""
    last, older, notes = loops.last, loops.older, loops.notes
    for head in heads:
        if tree.number[head] > tail:
            continue
        loop = leader_of(loops.outer, tree.number[head])
        if last[loop] >= tail:  # the note of a descendant, which brings its ancestors along
            continue
        if last[loop]:
            loops.n_notes += 1
            notes[2 * loops.n_notes], notes[2 * loops.n_notes + 1] = last[loop], older[loop]
            older[loop] = loops.n_notes
        last[loop] = tail


@kernel
def _gather(head: int, parent: IndexArray, loops: Loops) -> None:
    """Form the loop of `head`. The loops whose notes are unread wait in a chain of `header`."""
    header, outer, notes = loops.header, loops.outer, loops.notes
    loop, waiting = head, 0
    while True:
        tail, place = loops.last[loop], loops.older[loop]
        while tail:
            inner = leader_of(outer, tail)
            while inner != head:
                outer[inner], header[inner], waiting = head, waiting, inner
                inner = leader_of(outer, parent[inner])
            tail, place = (notes[2 * place], notes[2 * place + 1]) if place else (0, 0)
        if not waiting:
            break
        loop, waiting = waiting, header[waiting]
        header[loop] = head
    loops.last[head] = loops.older[head] = 0


@exported
def label_outermost(tree: Tree, header: IndexArray, label: IndexArray, roots: IndexArray) -> int:
    """Label the strong components, list their first vertices, and return their number.

    The search's tree is cut into one for each component.
    """
    count = 0
    for i in range(1, len(header)):
        vertex = tree.vertex[i]
        if header[i]:
            label[vertex] = label[tree.vertex[header[i]]]
        else:
            label[vertex] = count
            roots[count] = vertex
            tree.parent[i] = 0
            count += 1
    return count
