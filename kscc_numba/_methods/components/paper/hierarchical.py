"""The paper's algorithm kSCC, by hierarchical sparsification.

It takes O(n * n * log n): at worst for k = 2, where the logarithm is that of our dominators, and in
expectation for a larger constant k.

Level i keeps the first 2**i in-edges of each vertex, and a vertex with more is blue. An isolated
set of about 2**i vertices is all white there, so finding it costs O(n * 2**i), not O(m).
"""

import numpy as np

from ...._compiler.jit import LIMIT, exported, kernel
from ...._compiler.spans import IndexArray
from ...._compiler.structs import Struct
from ...._kernels.containers.sets import Sets, add, finish
from ...._kernels.csr import Csr, new_csr
from ...._kernels.peel import delete
from ...._kernels.reverse import transpose
from ...._kernels.side import Rule
from ...._runtime.meter import spend
from ...pieces.piece import Piece, cut_off, emit, live_count, load, peel, split_strong
from ...pieces.workspace import Workspace
from ..separators import cut_at_k_dominators, cut_at_top_components
from .whole import find_separators

# The ways in which a search ends, in the order of the paper's lines.
NOTHING = 0
TOP_SCC = 1
DOMINATOR = 2  # under the contracted root (edge kind) or the artificial root (vertex kind)
DOMINATOR_FROM_BLUE = 3  # fewer than k vertices are blue, and one of them is the root
BLUE_SEPARATES = 4  # the separator is the set of blue vertices
BLUE_AND_SEPARATOR = 5  # the separator holds them all, and more
SEPARATOR = 6  # only in the whole graph

_OUTSIDE, _ISOLATED, _SEPARATING = 1, 2, 3  # values of `alive` inside `_keep_isolated`


class LevelGraph(Struct):
    """The level graph of one direction, and what builds it."""

    first_in: IndexArray  # by vertex: its in-edges before this one are dead
    first_out: IndexArray  # likewise
    in_edges: Csr
    out_edges: Csr
    blue: IndexArray
    sinks: IndexArray  # the heads of the root's edges in a flow graph
    without_blue: Rule  # what separates the rest once the blue vertices are taken out


def new_level_graph(piece: Piece) -> LevelGraph:
    """Allocate to fit the piece."""
    n, m = len(piece.names), len(piece.into.ahead.indices)
    blue, sinks, first_in, first_out = np.empty((4, n), np.uint32)
    in_edges, out_edges = new_csr(n, m), new_csr(n, m)
    return LevelGraph(first_in, first_out, in_edges, out_edges, blue, sinks, Rule(0, True))


def solve(workspace: Workspace) -> None:
    """Empty the piece's stack."""
    k_scc(workspace.piece, new_level_graph(workspace.piece))


@exported
def k_scc(piece: Piece, levels: LevelGraph) -> None:
    """Run the paper's kSCC. The larger side of each split stays in place; the other is pushed."""
    while piece.stack.fill.count:
        start(piece, levels)
        if piece.n == len(piece.local) and split_strong(piece):
            continue
        while live_count(piece):
            gamma = _least_top_degree(piece)
            level = 1
            found = NOTHING
            while found == NOTHING and 1 << level < gamma:
                found = isolated_set_level(piece, levels, level)
                level += 1
            if found == NOTHING and isolated_set(piece, levels) == NOTHING:
                emit(piece, piece.components)
                break


@exported
def start(piece: Piece, levels: LevelGraph) -> None:
    """Load and peel the top of the stack."""
    load(piece, piece.problem.rule.k, False)
    peel(piece)
    for vertex in range(piece.n):
        levels.first_in[vertex] = piece.into.ahead.indptr[vertex]
        levels.first_out[vertex] = piece.out.ahead.indptr[vertex]


@exported
def isolated_set_level(piece: Piece, levels: LevelGraph, level: int) -> int:
    """Run kIsolatedSetLevel and split at what it finds. Both directions must have a blue vertex."""
    rule, side, alive = piece.problem.rule, piece.out, piece.life.alive
    for direction in range(2):
        blue = levels.blue[: _build_level(piece, levels, direction, 1 << level)]
        found, shared = TOP_SCC, blue[:0]
        cut_at_top_components(levels.in_edges, alive, blue, side)
        if not side.cuts.fill.count and (len(blue) >= rule.k or not rule.by_vertex):
            found = DOMINATOR
            cut_at_k_dominators(levels.in_edges, levels.out_edges, alive, blue, rule, side)
        elif not side.cuts.fill.count:
            found = _search_from_blue(piece, levels, blue)
            if found == NOTHING:
                found, shared = _search_without_blue(piece, levels, blue), blue
        if _split(piece, shared):
            return found
    return NOTHING


@exported
def isolated_set(piece: Piece, levels: LevelGraph) -> int:
    """Run kIsolatedSet, the search of all that remains, and split at what it finds."""
    piece.rounds += 1
    _build_level(piece, levels, 0, LIMIT)
    found = _search_whole(piece, levels, piece.problem.rule)
    _split(piece, levels.blue[:0])
    return found


@kernel
def _least_top_degree(piece: Piece) -> int:
    """Return the paper's gamma: the smaller of the largest in-degree and the largest out-degree."""
    most_out = most_in = 0
    for vertex in range(piece.n):
        if piece.life.alive[vertex]:
            most_out = max(most_out, piece.out.degree[vertex])
            most_in = max(most_in, piece.into.degree[vertex])
    return min(most_out, most_in)


@kernel
def _build_level(piece: Piece, levels: LevelGraph, direction: int, width: int) -> int:
    """Keep `width` in-edges of each vertex, in the graph or (1) its reverse; count the blue ones.

    A dead entry that is met moves before `first`, so that it is met only once.
    """
    n, alive, level = piece.n, piece.life.alive, levels.in_edges
    entries = piece.out.ahead.indices if direction else piece.into.ahead.indices
    degree = piece.out.degree if direction else piece.into.degree
    first = levels.first_out if direction else levels.first_in
    size = n_blue = 0
    for vertex in range(n):
        level.indptr[vertex] = size
        if not alive[vertex]:
            continue
        begin = edge = first[vertex]
        for _ in range(min(degree[vertex], width)):
            while not alive[entries[edge]]:
                entries[edge], entries[first[vertex]] = entries[first[vertex]], entries[edge]
                first[vertex] += 1
                edge += 1
            level.indices[size] = entries[edge]
            size, edge = size + 1, edge + 1
        if degree[vertex] > width:
            levels.blue[n_blue] = vertex
            n_blue += 1
        spend(piece.out.meter, edge - begin)
    level.indptr[n] = size
    spend(piece.out.meter, piece.life.n_dead)  # each step of a search passes them
    transpose(level, alive[:n], levels.out_edges, n, piece.out.meter)
    return n_blue


@kernel
def _search_from_blue(piece: Piece, levels: LevelGraph, blue: IndexArray) -> int:
    """Search one flow graph for each blue vertex: that vertex as root, with edges to the others."""
    alive, rows, sinks = piece.life.alive, levels.out_edges, levels.sinks
    for root in blue:
        size = 0
        for vertex in blue:
            alive[vertex] = 0  # so that it is not listed again as the root's successor
            if vertex != root:
                sinks[size] = vertex
                size += 1
        for vertex in rows.indices[rows.indptr[root] : rows.indptr[root + 1]]:
            if alive[vertex]:
                sinks[size] = vertex
                size += 1
        for vertex in blue:
            alive[vertex] = vertex != root
        rule, side = piece.problem.rule, piece.out
        cut_at_k_dominators(levels.in_edges, rows, alive, sinks[:size], rule, side)
        alive[root] = 1
        if side.cuts.fill.count:
            return DOMINATOR_FROM_BLUE
    return NOTHING


@kernel
def _search_without_blue(piece: Piece, levels: LevelGraph, blue: IndexArray) -> int:
    """Search for a separator that holds every blue vertex."""
    for vertex in blue:
        piece.life.alive[vertex] = 0
    levels.without_blue.k = piece.problem.rule.k - len(blue)
    found = _search_whole(piece, levels, levels.without_blue)
    for vertex in blue:
        piece.life.alive[vertex] = 1
    if found == NOTHING:
        return NOTHING
    return BLUE_SEPARATES if found == TOP_SCC else BLUE_AND_SEPARATOR


@kernel
def _search_whole(piece: Piece, levels: LevelGraph, rule: Rule) -> int:
    """Search the live part of the level graph, which must be all white."""
    alive, cuts = piece.life.alive, piece.out.cuts
    if cut_at_top_components(levels.in_edges, alive, levels.blue[:0], piece.out) > 1:
        return TOP_SCC
    cuts.fill.count = cuts.fill.end = 0  # the only top SCC is everything
    if rule.k > 1 and find_separators(piece, levels.in_edges, levels.out_edges, rule):
        return SEPARATOR
    return NOTHING


@kernel
def _split(piece: Piece, shared: IndexArray) -> bool:
    """Split at the listed cuts, whose separators also hold `shared`; tell whether there are any."""
    cuts = piece.out.cuts if piece.out.cuts.fill.count else piece.into.cuts
    found = cuts.fill.count > 0
    for index in range(0, cuts.fill.count, 2):
        if 2 * (cuts.indptr[index + 1] - cuts.indptr[index]) > live_count(piece):
            _keep_isolated(piece, cuts, index, shared)
            break
        for vertex in shared:
            add(piece.stack, piece.names[vertex])
        cut_off(piece, cuts, index, index + 2)
    for fill in (piece.out.cuts.fill, piece.into.cuts.fill):
        fill.count = fill.end = 0
    peel(piece)
    return found


@kernel
def _keep_isolated(piece: Piece, cuts: Sets, index: int, shared: IndexArray) -> None:
    """Split the other way round: push all but the isolated set, and keep it and its separator."""
    alive = piece.life.alive
    for i in range(cuts.indptr[index], cuts.indptr[index + 2]):
        alive[cuts.members[i]] = _ISOLATED if i < cuts.indptr[index + 1] else _SEPARATING
    for vertex in shared:
        alive[vertex] = _SEPARATING
    for vertex in range(piece.n):
        if alive[vertex] == _OUTSIDE or alive[vertex] == _SEPARATING:
            add(piece.stack, piece.names[vertex])
        if alive[vertex] == _OUTSIDE:
            delete(piece.life, vertex)
        alive[vertex] = alive[vertex] != 0
    finish(piece.stack, piece.problem.smallest)
    piece.splits += 1
