"""A piece: one subgraph from the work stack, and the steps on it that all methods share.

The stack holds only vertex sets. A piece is copied out of the input when its turn comes, numbered
from 0 in the input's order, and then shrinks in place as sets are cut off.
"""

from ..._compiler.jit import exported, kernel, routine
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.sets import BufferFullError, Sets, add, add_groups, finish
from ..._kernels.containers.sorting import sort
from ..._kernels.csr import Csr, row_length
from ..._kernels.peel import Life, delete, withdraw
from ..._kernels.reverse import count_heads, scatter
from ..._kernels.side import Side, seed_count
from ..._kernels.subgraph import induce
from ..._kernels.trees.tarjan import label_strong
from ..._runtime.meter import draw, spend
from .problem import Problem

_SAMPLE = 32  # edges whose heads compete to be the root


class Piece(Struct):
    """One thread's workspace, reused for piece after piece."""

    problem: Problem
    stack: Sets  # the pieces still to do, as the input's vertices
    components: Sets  # likewise, each sorted
    names: IndexArray  # the input's vertex for each of the piece's
    local: IndexArray  # scratch for `induce`, as long as the input
    flags: ByteArray  # room for `life.alive`, which is as long as the piece
    copy: Csr  # room for `out.ahead`, unless that is the input itself
    reverse_copy: Csr  # room for `into.ahead`
    life: Life
    seed_room: IndexArray  # room for the next
    seeds: IndexArray  # one for the edge kind, k for the vertex kind, or an anchor
    out: Side  # looks for sets with few out-edges
    into: Side  # looks for sets with few in-edges
    n: int = 0  # vertices, dead ones included
    is_anchored: bool = False  # the seeds are a known component, and their rows are empty
    rounds: int = 0  # searches of a whole piece, over all pieces so far
    splits: int = 0  # likewise
    hand_over: int = 0  # the `id` of a function that gives the halves of a job to two threads


@kernel
def live_count(piece: Piece) -> int:
    """Return the number of vertices that remain."""
    return piece.n - piece.life.n_dead


@kernel
def edge_count(piece: Piece) -> int:
    """Return the number of edges that the piece's rows hold, those of dead vertices included."""
    return piece.out.ahead.indptr[piece.n]


@routine
def pop(piece: Piece) -> None:
    """Take a vertex set off the stack."""
    stack, rule = piece.stack, piece.problem.rule
    stack.fill.count -= 1
    members = stack.members[stack.indptr[stack.fill.count] : stack.fill.end]
    n = piece.n = len(members)
    stack.fill.end -= n
    names = piece.names[:n]
    previous = 0
    is_sorted = True
    for vertex in range(n):
        is_sorted &= previous <= members[vertex]
        names[vertex] = previous = members[vertex]
    if not is_sorted:
        sort(names, piece.out.scratch.spare)
    piece.life.alive = piece.flags[:n]
    piece.life.n_dead = 0
    piece.is_anchored = False
    piece.seeds = piece.seed_room[: seed_count(rule, n)]


@kernel
def load_forward(piece: Piece, may_borrow: bool) -> None:
    """Give the popped piece its out-edges. `trim` must follow."""
    graph, names = piece.problem.graph, piece.names[: piece.n]
    if may_borrow and piece.n == len(piece.local):
        set_rows(piece, graph)
    else:
        induce(
            graph,
            piece.problem.rule.by_vertex,
            names,
            piece.flags[:0],
            piece.local,
            piece.copy,
            piece.out.meter,
        )
        set_rows(piece, piece.copy)


@kernel
def set_rows(piece: Piece, rows: Csr) -> None:
    """Point both sides at the piece's out-edges, and at the place of its in-edges."""
    piece.out.ahead = piece.into.behind = rows
    piece.into.ahead = piece.out.behind = rows if piece.problem.symmetric else piece.reverse_copy


@kernel
def trim(piece: Piece, k: int) -> None:
    """Delete the vertices of degree below k. In-degrees that differ must have been counted."""
    rows, life, into = piece.out.ahead, piece.life, piece.into
    count = 0
    for vertex in range(piece.n):  # `delete` without a branch, which would be a toss-up
        piece.out.degree[vertex] = row_length(rows, vertex)
        low = min(piece.out.degree[vertex], into.degree[vertex]) < k
        life.alive[vertex], life.dead[count] = not low, vertex
        count += low
    life.n_dead = count
    piece.out.withdrawn = into.withdrawn = 0


@kernel
def peel_forward(piece: Piece, k: int) -> None:
    """Peel as far as the out-edges alone allow, which in a symmetric piece is all the way."""
    into = piece.into
    into.withdrawn = withdraw(into.behind, piece.life, into.withdrawn, into.degree, k, into.meter)
    if piece.problem.symmetric:  # the sides share their degrees
        piece.out.withdrawn = into.withdrawn


@kernel
def lay_out_backward(piece: Piece) -> None:
    """After `peel_forward`, set the in-edges' bounds, and cursors in `out.rank` at the starts."""
    total = 0
    for vertex in range(piece.n):
        piece.into.ahead.indptr[vertex] = piece.out.rank[vertex] = total
        total += piece.into.degree[vertex]
    piece.into.ahead.indptr[piece.n] = total


@kernel
def peel(piece: Piece) -> None:
    """Delete vertices until every one that remains has k edges in and k edges out."""
    life, out, k = piece.life, piece.out, piece.problem.rule.k
    peel_forward(piece, k)
    while out.withdrawn < life.n_dead:
        out.withdrawn = withdraw(out.behind, life, out.withdrawn, out.degree, k, out.meter)
        peel_forward(piece, k)


@exported
def load(piece: Piece, k: int, may_borrow: bool) -> None:
    """Pop a piece with its rows both ways, and trim it to degree k."""
    pop(piece)
    load_forward(piece, may_borrow)
    rows, n, meter = piece.out.ahead, piece.n, piece.out.meter
    if not piece.problem.symmetric:
        count_heads(rows, 0, n, piece.into.degree[:n], meter)
    trim(piece, k)
    peel_forward(piece, k)
    if not piece.problem.symmetric:
        lay_out_backward(piece)
        scatter(rows, piece.life.alive, 0, n, piece.out.rank, 1, piece.into.ahead.indices, meter)


@routine
def emit(piece: Piece, sets: Sets) -> None:
    """Add what remains to the stack or to the components, unless it is too small."""
    size = sets.fill.end
    if size + live_count(piece) >= len(sets.members):
        raise BufferFullError
    for vertex in range(piece.n):
        sets.members[size] = piece.names[vertex]
        size += piece.life.alive[vertex]
    sets.fill.end = size
    finish(sets, piece.problem.smallest)


@routine
def split_strong(piece: Piece) -> bool:
    """Push the strong components of what remains, if there are several, and tell whether so."""
    n, scratch = piece.n, piece.out.scratch
    count = label_strong(piece.out.ahead, piece.life.alive, scratch.strong, piece.out.meter)
    if count > 1:
        piece.splits += count - 1
        smallest = piece.problem.smallest
        add_groups(
            piece.stack,
            scratch.strong.label[:n],
            piece.names,
            smallest,
            scratch.groups.first[:count],
        )
    return count > 1


@kernel
def cut_off(piece: Piece, cuts: Sets, first: int, last: int) -> None:
    """Push each isolated set in `cuts[first:last]` with its separator, and delete the set."""
    life = piece.life
    for index in range(first, last, 2):
        separator, before = cuts.indptr[index + 1], life.n_dead
        for i in range(cuts.indptr[index], cuts.indptr[index + 2]):
            vertex = cuts.members[i]
            if life.alive[vertex]:
                add(piece.stack, piece.names[vertex])
                if i < separator:
                    delete(life, vertex)
        finish(piece.stack, piece.problem.smallest)
        piece.splits += life.n_dead > before


@routine
def apply_cuts(piece: Piece, cuts: Sets) -> None:
    """Cut off every listed set, empty the list, and peel."""
    cut_off(piece, cuts, 0, cuts.fill.count)
    cuts.fill.count = cuts.fill.end = 0
    peel(piece)


@routine
def choose_seeds(piece: Piece, rows: Csr, seeds: IndexArray) -> None:
    """Take a well-connected root, then its best-connected neighbours in `rows`.

    Seeds that lie close together make Even's test and the first fans short. The very best vertex
    is often a freak with far-flung neighbours, so the root is the best of a sample.
    """
    meter = piece.out.meter
    best = drawn = 0
    while drawn < _SAMPLE or not best:
        vertex = rows.indices[draw(meter, rows.indptr[piece.n])]
        if _strength(piece, vertex) > best:
            best, seeds[0] = _strength(piece, vertex), vertex
        drawn += 1
    row = rows.indices[rows.indptr[seeds[0]] : rows.indptr[seeds[0] + 1]]
    for count in range(1, len(seeds)):
        best, place = 0, draw(meter, len(row))  # so that ties go by chance
        for _ in range(len(row)):
            place = place + 1 if place + 1 < len(row) else 0
            if _strength(piece, row[place]) > best:
                best, seeds[count] = _strength(piece, row[place]), row[place]
        piece.life.alive[seeds[count]] = 0  # so that it is not taken twice
        spend(meter, len(row))
    for seed in seeds:
        piece.life.alive[seed] = 1


@kernel
def _strength(piece: Piece, vertex: int) -> int:
    return piece.life.alive[vertex] * min(piece.out.degree[vertex], piece.into.degree[vertex])


@kernel
def has_lost_seed(piece: Piece) -> bool:
    """Tell whether a seed, and so every proof, is gone."""
    if piece.is_anchored:
        return False
    lost = 0
    for seed in piece.seeds:
        lost += not piece.life.alive[seed]
    return lost > 0
