"""What the search of a weighted piece holds beyond the `Piece`, and how it is loaded."""

import numpy as np

from ...._compiler.jit import NONE, kernel, routine
from ...._compiler.spans import IndexArray, LongArray
from ...._compiler.structs import Struct
from ...._kernels.csr import look_ahead, prefetch_each
from ...._kernels.flows.ends import follow
from ...._kernels.flows.network import EdgeRows, Network
from ...._kernels.flows.residual import new_residual
from ...._kernels.flows.shore import Shore
from ...._kernels.flows.sinks import Sinks, forget_sinks, new_sinks
from ...._runtime import needs
from ...._runtime.arena import roomy
from ...._runtime.meter import spend
from ...cuts.by_flows import CutSearch
from ...pieces.piece import Piece, set_rows
from ...pieces.workspace import Workspace


class Direction(Struct):
    """The search for sets that too little capacity leaves, or for those that too little enters."""

    sinks: Sinks
    degree: LongArray  # by vertex: the rough capacity of its edges ahead, to live vertices
    dry: IndexArray  # the sets that the last sweep has found, each as two bounds in `sinks.order`
    since: IndexArray  # by vertex: the lowest rank whose flow may pass it
    doubt: IndexArray  # by doubtful vertex: it needs a new flow to the ranks below this
    withdrawn: int = 0  # the dead vertices whose edges have left `degree`
    n_dry: int = 0
    is_closed: bool = False  # the last sweep has shown that its sinks are a set to cut off
    holds: bool = False  # each set below the bar holds the root, or a doubtful vertex
    allowance: int = 0  # what repairs may still cost before a new sweep is cheaper


class State(Struct):
    """One thread's workspace, or that of a pair."""

    piece: Piece
    network: Network  # of the piece
    weight_room: LongArray
    into: Direction  # this goes first, and in a symmetric piece it is enough
    out: Direction
    lowest: CutSearch  # in the memory of the directions
    root: int = 0
    dead_edges: int = 0  # in the rows of the vertices that `into` has withdrawn


def state_in(workspace: Workspace) -> State:
    """Return the state that goes with a workspace, with the meters of the current call."""
    state = workspace.extra(_new_state, needs.WEIGHTED_SEARCH)
    state.into.sinks.meter = workspace.piece.out.meter
    state.out.sinks.meter = workspace.piece.into.meter
    return state


def _new_state(workspace: Workspace) -> State:
    piece = workspace.piece
    n, m = len(piece.names), len(piece.copy.indices)
    edges, weights = np.empty(m, np.uint32), np.empty(m, np.int64)
    network = Network(EdgeRows(piece.copy, edges[:0]), EdgeRows(piece.reverse_copy, edges), weights)
    first = new_residual(network)  # a sweep or a repair leaves no flow, so one thread needs one
    second = new_residual(network) if workspace.size.threads > 1 else first
    into, out = (
        Direction(new_sinks(flow), roomy(n, np.int64), roomy(2 * n + 2), side.rank, roomy(n))
        for side, flow in ((piece.into, first), (piece.out, second))
    )
    lowest = CutSearch(into.sinks, out.sinks, into.degree, out.degree, Shore(out.doubt))
    return State(piece, network, weights, into, out, lowest)


@routine
def load(state: State) -> None:
    """Give the popped piece its out-edges and their weights, and forget the last piece."""
    piece, network = state.piece, state.network
    if piece.n == len(piece.local):
        network.out.rows, network.weights = piece.problem.graph, piece.problem.weights.values
    else:
        _copy_edges(state)
        network.out.rows, network.weights = piece.copy, state.weight_room
    set_rows(piece, network.out.rows)
    network.n, network.is_real = piece.n, piece.problem.weights.are_real
    state.dead_edges = 0
    follow(state.into.sinks.router, False)
    for direction in (state.into, state.out):
        forget_proof(direction)
        direction.withdrawn, rank = 0, direction.sinks.router.rank
        for vertex in range(piece.n):
            rank[vertex], piece.life.alive[vertex] = NONE, 1


@kernel
def forget_proof(direction: Direction) -> None:
    """Leave no sink, no flow and no doubt."""
    forget_sinks(direction.sinks)
    direction.n_dry, direction.is_closed, direction.holds = 0, False, False


@kernel
def _copy_edges(state: State) -> None:
    piece, kept, size = state.piece, state.weight_room, 0
    graph, values = piece.problem.graph, piece.problem.weights.values
    copy, names, local = piece.copy, piece.names[: piece.n], piece.local
    for vertex in range(piece.n):
        local[names[vertex]] = vertex + 1
    for vertex in range(piece.n):
        look_ahead(graph, names, vertex, piece.n)
        begin, end = graph.indptr[names[vertex]], graph.indptr[names[vertex] + 1]
        prefetch_each(local, graph.indices[begin:end])
        copy.indptr[vertex] = size
        for edge in range(begin, end):
            place = local[graph.indices[edge]]
            copy.indices[size], kept[size] = place - 1, values[edge]
            size += place != 0
        spend(piece.out.meter, end - begin)
    copy.indptr[piece.n] = size
    for name in names:
        local[name] = 0
