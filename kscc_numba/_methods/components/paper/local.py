"""The paper's algorithm 2eSCC-sparse: 2-edge components in O(m * m) at worst.

The paper's O(m * m / log n) needs linear-time dominators, and ours can take a logarithm more.

It works on a graph of degree three and deletes edges, each by turning it into a loop. While few
vertices have lost edges, it looks for the next isolated set in small balls around them.
"""

import math

import numpy as np

from ...._compiler.jit import exported, kernel
from ...._compiler.spans import ByteArray, IndexArray
from ...._compiler.structs import Struct
from ...._kernels.balls import Ball, grow_ball, new_ball
from ...._kernels.containers.sets import add_groups
from ...._kernels.csr import Csr, new_csr
from ...._kernels.reverse import transpose
from ...._kernels.trees.bridges import list_bridges
from ...._kernels.trees.tarjan import label_strong
from ...pieces.piece import Piece, load
from ...pieces.problem import Problem, whole_graph
from ...pieces.workspace import Workspace, size_for
from ..separators import cut_at_dominators, cut_at_top_components
from .degree_three import DEGREE, to_degree_three

EPSILON = 0.5  # a ball has about n ** EPSILON edges

NOTHING, TOP_SCC, BRIDGE, DOMINATOR = range(4)  # the ways in which a local search ends


class LocalState(Struct):
    """The parameters and counters of a `Local`."""

    q: int = 0  # local searches go on while fewer vertices than this have lost edges
    d: int = 0  # the radius of a ball
    n_lost: int = 0
    n_found: int = 0


class Local(Struct):
    """What this method needs beyond the piece."""

    lost: IndexArray  # the paper's J: the vertices that lost edges in this round
    is_lost: ByteArray
    found: IndexArray  # the paper's S: the set that the last local search found
    is_found: ByteArray
    labels: IndexArray  # each vertex's strong component at the start of the round
    roots: IndexArray  # a vertex for each label
    bridges: IndexArray
    ball: Ball  # its rows are in-edges
    ball_out_edges: Csr
    state: LocalState


def new_local(n: int) -> Local:
    """Allocate for a graph of n vertices and degree three."""
    state = LocalState()
    state.q, state.d = math.ceil(math.log2(n)), math.ceil(EPSILON * math.log(n, DEGREE))
    return Local(
        lost=np.empty(n, np.uint32),
        is_lost=np.zeros(n, np.uint8),
        found=np.empty(n, np.uint32),
        is_found=np.zeros(n, np.uint8),
        labels=np.empty(n, np.uint32),
        roots=np.empty(n, np.uint32),
        bridges=np.empty(4 * n, np.uint32),
        ball=new_ball(n, DEGREE * n),
        ball_out_edges=new_csr(n, DEGREE * n),
        state=state,
    )


def solve(workspace: Workspace) -> None:
    """Solve the whole input, which must be all that is on the piece's stack."""
    piece = workspace.piece
    graph, first = to_degree_three(piece.problem.graph, piece.out.meter)
    n = len(graph.indptr) - 1
    problem = Problem.of_edges(graph, 2, simple=False, symmetric=False)
    # A ball lists at most one cut for each of its vertices, and a cut is two sets.
    everything = whole_graph(n)
    size = size_for(problem, everything, DEGREE * n, 2, 1)
    sparse = Workspace(size).pose(problem, everything, [piece.out.meter])
    local = new_local(n)
    load(sparse, 0, False)
    count = two_escc_sparse(sparse, local)
    # A ring is 2-edge strongly connected, so its first vertex stands for all of it.
    names = np.arange(len(first), dtype=np.uint32)
    add_groups(piece.components, local.labels[first], names, 2, local.roots[:count])
    piece.stack.fill.count = piece.stack.fill.end = 0
    piece.rounds, piece.splits = sparse.rounds, sparse.splits


@exported
def two_escc_sparse(piece: Piece, local: Local) -> int:
    """Run 2eSCC-sparse on a loaded piece, fill `local.labels`, and return the labels' number."""
    n, rows, side, state = piece.n, piece.out.ahead, piece.out, local.state
    alive, scratch, labels = piece.life.alive, side.scratch, local.labels
    while True:
        piece.rounds += 1
        count = label_strong(rows, alive, scratch.strong, side.meter)
        piece.splits = count - 1
        for vertex in range(n):
            labels[vertex] = scratch.strong.label[vertex]
            local.roots[labels[vertex]] = vertex
        for tail in range(n):
            for head in rows.indices[rows.indptr[tail] : rows.indptr[tail + 1]]:
                if labels[tail] != labels[head]:
                    _delete_edge(piece, local, tail, head)
        for vertex in local.lost[: state.n_lost]:
            local.is_lost[vertex] = 0
        state.n_lost = 0
        roots = local.roots[:count]
        bridges = local.bridges
        for i in range(
            list_bridges(rows, piece.into.ahead, alive, roots, scratch.tree, bridges, side.meter)
        ):
            _delete_edge(piece, local, bridges[2 * i], bridges[2 * i + 1])
        if not state.n_lost:
            return count
        while state.n_lost < state.q and isolated_set_local(piece, local) != NOTHING:
            _detach_found(piece, local)


@exported
def isolated_set_local(piece: Piece, local: Local) -> int:
    """Run 2IsolatedSetLocal around the vertices in J, and leave the set in `local.found`."""
    side, ball = piece.out, local.ball
    for centre in local.lost[: local.state.n_lost]:
        for in_edges, out_edges in (
            (piece.into.ahead, piece.out.ahead),
            (piece.out.ahead, piece.into.ahead),
        ):
            size, n_blue = grow_ball(in_edges, centre, local.state.d, ball, side.meter)
            alive = piece.life.alive[:size]
            sinks = ball.blue[:n_blue]
            found = DOMINATOR
            cut_at_top_components(ball.rows, alive, sinks, side)
            if _take_first_cut(piece, local):
                if _leaves_found(out_edges, local):
                    return TOP_SCC
                # The ball is a strong component that stands alone. The centre's trees in the two
                # directions show all its bridges.
                ball.blue[0] = 0
                sinks = ball.blue[:1]
                found = BRIDGE
            transpose(ball.rows, alive, local.ball_out_edges, size, side.meter)
            cut_at_dominators(ball.rows, local.ball_out_edges, alive, sinks, False, side)
            if _take_first_cut(piece, local):
                return found
    return NOTHING


@kernel
def _take_first_cut(piece: Piece, local: Local) -> bool:
    """Make the ball's first cut the found set, forget the others, and tell whether there is one."""
    cuts, state = piece.out.cuts, local.state
    for vertex in local.found[: state.n_found]:
        local.is_found[vertex] = 0
    state.n_found = cuts.indptr[1] if cuts.fill.count else 0
    for i in range(state.n_found):
        local.found[i] = local.ball.members[cuts.members[i]]
        local.is_found[local.found[i]] = 1
    cuts.fill.count = cuts.fill.end = 0
    return state.n_found > 0


@kernel
def _leaves_found(rows: Csr, local: Local) -> bool:
    """Tell whether an edge leaves the found set."""
    for vertex in local.found[: local.state.n_found]:
        for head in rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]:
            if not local.is_found[head]:
                return True
    return False


@kernel
def _detach_found(piece: Piece, local: Local) -> None:
    """Delete the edges between the found set and the rest."""
    rows, reverse = piece.out.ahead, piece.into.ahead
    for vertex in local.found[: local.state.n_found]:
        for head in rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]:
            if not local.is_found[head]:
                _delete_edge(piece, local, vertex, head)
        for tail in reverse.indices[reverse.indptr[vertex] : reverse.indptr[vertex + 1]]:
            if not local.is_found[tail]:
                _delete_edge(piece, local, tail, vertex)


@kernel
def _delete_edge(piece: Piece, local: Local, tail: int, head: int) -> None:
    """Delete every edge from `tail` to `head`, and add both to J."""
    for rows, vertex, other in ((piece.out.ahead, tail, head), (piece.into.ahead, head, tail)):
        for edge in range(rows.indptr[vertex], rows.indptr[vertex + 1]):
            if rows.indices[edge] == other:
                rows.indices[edge] = vertex
        if not local.is_lost[vertex]:
            local.is_lost[vertex], local.lost[local.state.n_lost] = 1, vertex
            local.state.n_lost += 1
