"""The sweep: make every vertex a sink by finding its fan to the sinks so far, or cut it off.

It changes only its own side, so a set is cut off later, and until then merely passed over.
`choice` says where each fan starts, and `budgets` what it may cost.
"""

from ...._compiler.jit import NONE, kernel, routine
from ...._compiler.spans import IndexArray
from ...._compiler.structs import Struct
from ...._kernels.constants import GONE
from ...._kernels.containers.sets import Sets, new_sets
from ...._kernels.csr import row_length
from ...._kernels.fans.flow import add_isolated_set, clear
from ...._kernels.fans.goal import aim
from ...._kernels.fans.search import COMPLETE, DRY, UNDECIDED, find_fan
from ...._kernels.side import Side, seed_count
from ...._runtime.arena import Arena
from ...pieces.piece import Piece, edge_count, live_count
from .budgets import (
    FrontierBudget,
    ProbeBudget,
    ThinBudget,
    charge_frontier,
    charge_thin,
    note_set,
    suspend_frontier,
)
from .choice import Choice, begin_choice, follower_of, next_start, search_limit
from .proof import Proof, empty_trail, new_proof, record_fan
from .sinks import Sinks, admit_queued, enqueue, pull, reset

_KEPT_SHARE = 8  # of the room for arcs, which a walk may fill; an arc takes 12 bytes
_LARGE = 64  # sets below this size are cut off even if they are most of the piece


class Sweep(Struct):
    """How far the sweep of one side has come."""

    proof: Proof
    sinks: Sinks
    choice: Choice
    thin: ThinBudget
    probes: ProbeBudget
    large: Sets  # an isolated set that is most of the piece, and its separator
    live: int = 0  # the vertices that are to be ranked in all


def new_sweep(side: Side, has_own_scratch: bool, arena: Arena) -> Sweep:
    """Allocate to fit a side."""
    proof, sinks = new_proof(side, has_own_scratch, arena), Sinks(side)
    choice = Choice(sinks, FrontierBudget(sinks))
    large = new_sets(2, len(side.rank), mostly_empty=True)
    return Sweep(proof, sinks, choice, ThinBudget(), ProbeBudget(), large)


@kernel
def sweep(piece: Piece, state: Sweep) -> None:
    """List cuts, and prove the rest. If the piece turns out thin, only the cuts are valid."""
    proof, side = state.proof, state.proof.side
    flow, before = side.scratch.flow, side.meter.work
    begin(piece, state)
    while next_failure(state, piece.problem.rule.k) != NONE:
        isolated = flow.search.vertex[: flow.search.size]
        if len(isolated) <= max(state.live * 3 // 4, _LARGE):
            add_isolated_set(flow, side.cuts, piece.seeds[:0])
            _pass_over(state, isolated, piece.problem.rule.k)
        else:
            _put_off(piece, state, isolated)
        clear(flow)
    proof.holds = proof.is_ranked = state.sinks.count == state.live
    proof.cost += side.meter.work - before


@kernel
def next_failure(state: Sweep, k: int) -> int:
    """Rank vertices until a search runs dry, and return its start; NONE if the sweep has ended."""
    choice, flow = state.choice, state.proof.side.scratch.flow
    while state.sinks.count < state.live and state.thin.left >= 0:
        vertex = next_start(choice)
        if choice.follower == NONE and state.probes.left > 0 and _probe(state, vertex, k):
            return vertex
        outcome = _find_fan(state, vertex, k)
        choice.follower = NONE
        if outcome == DRY:
            return vertex
        if outcome == COMPLETE:
            enqueue(state.sinks, vertex)
            admit_queued(state.sinks, k)
            choice.follower = follower_of(choice, vertex)
            record_fan(state.proof, vertex, choice.follower != NONE)
        if choice.follower == NONE:
            clear(flow)
    clear(flow)
    return NONE


@kernel
def begin(piece: Piece, state: Sweep) -> None:
    """Make the seeds the only sinks, with all that follows from them."""
    proof, sinks, k = state.proof, state.sinks, piece.problem.rule.k
    empty_trail(proof.trail, piece.n, edge_count(piece))
    proof.side.scratch.flow.spare_arcs = min(edge_count(piece), k * piece.n) // _KEPT_SHARE
    proof.is_recorded, proof.n_seeds = True, len(piece.seeds)
    state.live, state.probes.left = live_count(piece), 0
    reset(sinks, piece.life.alive, k)
    for seed in piece.seeds:
        enqueue(sinks, seed)
    if piece.is_anchored:  # the seeds have no rows
        pull(sinks, k)
    begin_choice(state.choice, k)
    admit_queued(sinks, k)


@kernel
def _find_fan(state: Sweep, vertex: int, k: int) -> int:
    """Look for the fan from the chosen start to the sinks, and enter its cost in the budgets."""
    side, choice, flow = state.proof.side, state.choice, state.proof.side.scratch.flow
    aim(side.goal, k, GONE)
    side.goal.budget = search_limit(choice)
    outcome = find_fan(side.ahead, vertex, side.goal, flow, side.meter)
    charge_frontier(choice.budget, flow.cost, choice.is_random, outcome == UNDECIDED)
    charge_thin(state.thin, flow)
    return outcome


@routine
def _probe(state: Sweep, vertex: int, k: int) -> bool:
    """Tell whether a search runs dry if the paths before it end nearby, as in a repair."""
    side, flow = state.proof.side, state.proof.side.scratch.flow
    aim(side.goal, k, GONE)
    side.goal.budget, side.goal.persists = state.probes.each, True
    is_dry = find_fan(side.ahead, vertex, side.goal, flow, side.meter) == DRY
    state.probes.left -= flow.cost
    if not is_dry:
        clear(flow)
    return is_dry


@kernel
def _pass_over(state: Sweep, isolated: IndexArray, k: int) -> None:
    """Keep the rest of the sweep out of a set that is to be cut off."""
    side, edges = state.proof.side, 0
    for member in isolated:
        side.rank[member] = GONE
        edges += row_length(side.ahead, member)
    state.live -= len(isolated)
    note_set(state.probes, edges, side.scratch.flow.cost, side.goal.persists, k)


@routine
def _put_off(piece: Piece, state: Sweep, isolated: IndexArray) -> None:
    """Pass over a set that is most of the piece, as cutting it off would gain little.

    Its first vertices become sinks, so that the rest of the sweep finds the small sets in it.
    The ranks then prove nothing, and the first such set is cut off after all those.
    """
    rule = piece.problem.rule
    if not state.large.fill.count:
        add_isolated_set(state.proof.side.scratch.flow, state.large, piece.seeds[:0])
    for vertex in isolated[: seed_count(rule, len(isolated))]:
        enqueue(state.sinks, vertex)
    admit_queued(state.sinks, rule.k)
    # A neighbour would fail in the same way, while a random start halves the set.
    suspend_frontier(state.choice.budget)
