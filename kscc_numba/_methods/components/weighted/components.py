"""Edge components under capacities: peel, sweep both ways and repair, until all is proved."""

import functools

from ...._compiler.jit import exported, kernel, routine
from ...._compiler.upcalls import call_back
from ...._runtime.meter import draw
from ...._runtime.team import Team
from ...pieces.piece import emit, live_count
from ...pieces.two_threads import empty_stack, has_work
from ...pieces.workspace import Workspace
from .peeling import is_thinned_out, load_core
from .repair import cut_off_dry_sets, repair
from .state import State, forget_proof, state_in
from .sweep import sweep

_SAMPLE = 8  # vertices that compete to be the root
_TRIAL = 64  # a root that has drawn this share of the vertices, each way, is worth a whole sweep


def solve(workspace: Workspace, pair: Team | None = None) -> None:
    """Work off the piece's stack; with a `pair` of threads, only until it is worth sharing."""
    state = state_in(workspace)

    def do_half(live: int, half: int) -> None:
        sweep(state, state.out if half else state.into, live)

    empty_stack(workspace.piece, functools.partial(_work_off, state), do_half, pair)


@exported
def _work_off(state: State) -> None:
    while has_work(state.piece):
        if load_core(state):
            _prove(state)


@routine
def _prove(state: State) -> None:
    """Cut sets off a peeled piece until the rest is a component, or is better loaded afresh."""
    piece, into, out = state.piece, state.into, state.out
    while not is_thinned_out(state):
        forget_proof(into)
        forget_proof(out)
        _choose_root(state)
        while piece.life.alive[state.root]:
            if into.holds and (out.holds or piece.problem.symmetric):
                emit(piece, piece.components)
                return
            _sweep_next(state)
            cut_off_dry_sets(state)
            repair(state)


@kernel
def _sweep_next(state: State) -> None:
    """Sweep a direction that has no proof. Two threads sweep both, if the root seems to last."""
    piece, direction = state.piece, state.out if state.into.holds else state.into
    live = live_count(piece)
    piece.rounds += not state.into.holds
    if piece.hand_over and not (piece.problem.symmetric or state.into.holds or state.out.holds):
        sweep(state, direction, live // _TRIAL)
        if not (direction.is_closed or direction.holds):
            call_back(piece.hand_over, live)
    else:
        sweep(state, direction, live)


@kernel
def _choose_root(state: State) -> None:
    """Take a heavy vertex, which is likely to lie in a large component."""
    piece, best, drawn = state.piece, -1, 0
    while drawn < min(_SAMPLE, live_count(piece)):
        vertex = draw(piece.out.meter, piece.n)
        if piece.life.alive[vertex]:
            drawn += 1
            weight = min(state.into.degree[vertex], state.out.degree[vertex])
            if weight > best:
                best, state.root = weight, vertex
