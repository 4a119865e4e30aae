"""Local repair: after deletions, find the flows that may have broken, or cut off what lacks them.

A sweep proves a set S without the root by the flow from its vertex of lowest rank r, which passes
only vertices with `since` at most r. If a deletion breaks that flow, it has cut an edge from some u
in S to a dead x, both with `since` at most r. A new flow from u to the ranks below the larger of
the two proves every such set again. So no path has to be recorded.
"""

from ...._compiler.jit import kernel, routine
from ...._compiler.spans import IndexArray
from ...._kernels.containers.sets import add, finish
from ...._kernels.flows.ends import dry_set
from ...._kernels.flows.network import demand
from ...._kernels.flows.residual import forget_flow
from ...._kernels.flows.sinks import is_waiting, send_to_first, take_next
from ...._kernels.peel import delete
from ...pieces.piece import Piece
from .peeling import peel
from .state import Direction, State, forget_proof


@routine
def cut_off_dry_sets(state: State) -> None:
    """Push and delete what the sweeps have found, and peel."""
    for direction in (state.into, state.out):
        order, bounds = direction.sinks.order, direction.dry
        for i in range(direction.n_dry):
            _cut_off(state.piece, order[bounds[2 * i] : bounds[2 * i + 1]], order[:0])
        if direction.is_closed:
            _cut_off(state.piece, order[: direction.sinks.count], order[:0])
        direction.n_dry = 0
    peel(state)


@routine
def repair(state: State) -> None:
    """End all doubts, unless the root goes. A proof is given up once a new one is cheaper."""
    into, out = state.into, state.out
    while state.piece.life.alive[state.root]:
        if into.holds and is_waiting(into.sinks):
            _settle(state, into)
        elif out.holds and is_waiting(out.sinks):
            _settle(state, out)
        else:
            return


@kernel
def _settle(state: State, direction: Direction) -> None:
    """End the next doubt, by a flow or by a cut."""
    sinks, router, k = direction.sinks, direction.sinks.router, demand(state.network)
    start, residual, before = take_next(sinks), router.residual, sinks.meter.work
    if not state.piece.life.alive[start]:
        return
    limit = direction.doubt[start]
    has_arrived = send_to_first(sinks, limit, start, k) == k
    if has_arrived:
        for vertex in residual.busy[: residual.n_busy]:
            direction.since[vertex] = min(direction.since[vertex], limit)
    forget_flow(residual)
    direction.allowance -= sinks.meter.work - before
    if not has_arrived:
        _cut_off(state.piece, dry_set(router), sinks.order[: limit if router.far_is_dry else 0])
        peel(state)
    if direction.allowance < 0:
        forget_proof(direction)


@routine
def _cut_off(piece: Piece, vertices: IndexArray, more: IndexArray) -> None:
    """Push the live vertices of two lists as one set, and delete them."""
    before = piece.life.n_dead
    for members in (vertices, more):
        for vertex in members:
            if piece.life.alive[vertex]:
                add(piece.stack, piece.names[vertex])
                delete(piece.life, vertex)
    finish(piece.stack, 2)
    piece.splits += piece.life.n_dead > before
