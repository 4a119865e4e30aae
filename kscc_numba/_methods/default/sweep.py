"""The sweep: make every vertex a source by finding its fan to the sources so far, or cut it off.

It changes only its own side, so a set is cut off later, and until then merely passed over.
"""

from ..._compiler.jit import NONE, kernel, step
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.sets import Sets, new_sets
from ..._kernels.csr import row_length
from ..._kernels.flows.fans import COMPLETE, DRY, UNDECIDED, find_fan
from ..._kernels.flows.flow import add_isolated_set, clear
from ..._kernels.flows.goal import GONE, aim
from ..._kernels.side import Side
from ..._runtime.arena import Arena
from ..piece import Piece, edge_count, live_count
from .choice import Choice, by_chance, charge, earn, follower_of, nearby, open_accounts, reach
from .proof import Proof, empty_trail, new_proof, record_fan
from .sources import Sources, admit_queued, enqueue, pull, reset

# The budget is there to recognise long, thin graphs. In a random graph the early searches are
# costly too, but their paths are short, and dominators would take several times as long.
_LONG_FAN, _SHORT_FAN_DISCOUNT = 40, 8
_KEPT_SHARE = 8  # of the room for arcs, which a walk may fill; an arc takes 12 bytes
_NEAR = 2  # a search for a small set may scan this many times the last one's edges
_LARGE = 64  # sets below this size are cut off even if they are most of the piece


class Sweep(Struct):
    """How far the sweep of one side has come."""

    proof: Proof
    choice: Choice
    large: Sets  # an isolated set that is most of the piece, and its separator
    budget: int = 0  # what its searches may still cost before it gives up
    live: int = 0  # the vertices that are to be ranked in all
    near_budget: int = 0  # of a search that would find a set like the last one that was cut off
    far_cost: int = 0  # what that one cost, with its paths all the way to the sources
    savings: int = 0  # what such searches may still cost


def new_sweep(side: Side, has_own_scratch: bool, arena: Arena) -> Sweep:
    """Allocate to fit a side."""
    large = new_sets(2, len(side.rank), mostly_empty=True)
    return Sweep(new_proof(side, has_own_scratch, arena), Choice(Sources(side)), large)


@kernel
def sweep(piece: Piece, state: Sweep) -> None:
    """List cuts, and prove the rest. If the budget runs out, only the cuts are valid."""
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
    proof.holds = proof.is_ranked = state.choice.sources.count == state.live
    proof.cost += side.meter.work - before


@kernel
def _pass_over(state: Sweep, isolated: IndexArray, k: int) -> None:
    """Keep the rest of the sweep out of a set that is to be cut off."""
    side, edges = state.proof.side, 0
    for member in isolated:
        side.rank[member] = GONE
        edges += row_length(side.ahead, member)
    state.live -= len(isolated)
    if not side.goal.persists:
        state.far_cost, state.near_budget = side.scratch.flow.cost, _NEAR * edges
    state.savings += max(0, state.far_cost - k * state.near_budget)


@step
def _put_off(piece: Piece, state: Sweep, isolated: IndexArray) -> None:
    """Pass over a set that is most of the piece, as cutting it off would gain little.

    Its first vertices become sources, so that the rest of the sweep finds the small sets in it.
    The ranks then prove nothing, and the first such set is cut off after all those.
    """
    rule = piece.problem.rule
    if not state.large.fill.count:
        add_isolated_set(state.proof.side.scratch.flow, state.large, piece.seeds[:0])
    for vertex in isolated[: min(rule.k, len(isolated)) if rule.by_vertex else 1]:
        enqueue(state.choice.sources, vertex)
    admit(state, rule.k)
    state.choice.credit = 0  # a neighbour would fail in the same way; a random pick halves the set


@kernel
def begin(piece: Piece, state: Sweep) -> None:
    """Make the seeds the only sources, with all that follows from them."""
    proof, sources, k = state.proof, state.choice.sources, piece.problem.rule.k
    empty_trail(proof.trail, piece.n, edge_count(piece))
    proof.side.scratch.flow.spare_arcs = min(edge_count(piece), k * piece.n) // _KEPT_SHARE
    proof.is_recorded, proof.n_seeds = True, len(piece.seeds)
    state.live, state.savings = live_count(piece), 0
    reset(sources, piece.life.alive, k)
    for seed in piece.seeds:
        enqueue(sources, seed)
    if piece.is_anchored:  # the seeds have no rows
        pull(sources, k)
    open_accounts(state.choice, k)
    admit(state, k)


@kernel
def admit(state: Sweep, k: int) -> None:
    """Make sources of the queued vertices, and of all that then have k edges to sources."""
    admit_queued(state.choice.sources, k)
    earn(state.choice)


@kernel
def next_failure(state: Sweep, k: int) -> int:
    """Rank vertices until a search runs dry, and return its start; NONE if the sweep has ended."""
    side, choice, follower = state.proof.side, state.choice, NONE
    flow = side.scratch.flow
    while choice.sources.count < state.live and state.budget >= 0:
        vertex = nearby(choice) if follower == NONE else follower
        is_nearby = vertex != NONE
        if not is_nearby:
            vertex = by_chance(choice)
        if follower == NONE and state.savings > 0 and _is_in_small_set(state, vertex, k):
            return vertex
        aim(side.goal, k, GONE)
        if is_nearby:
            side.goal.budget = reach(choice) + (flow.first_cost if follower != NONE else 0)
        outcome, follower = find_fan(side.ahead, vertex, side.goal, flow, side.meter), NONE
        charge(choice, flow.cost, is_nearby, outcome == UNDECIDED)
        is_long = flow.n_arcs > _LONG_FAN and flow.n_arcs * flow.n_arcs > flow.cost // flow.n_arcs
        state.budget -= flow.cost // (1 if is_long else _SHORT_FAN_DISCOUNT)
        if outcome == DRY:
            return vertex
        if outcome == COMPLETE:
            enqueue(choice.sources, vertex)
            admit(state, k)
            follower = follower_of(choice, vertex)
            record_fan(state.proof, vertex, follower != NONE)
        if follower == NONE:
            clear(flow)
    clear(flow)
    return NONE


@step
def _is_in_small_set(state: Sweep, vertex: int, k: int) -> bool:
    """Tell whether a search runs dry if the paths before it end nearby, as in a repair.

    Where most vertices are cut off the sources stay few, and every path to them is a long search.
    """
    side, flow = state.proof.side, state.proof.side.scratch.flow
    aim(side.goal, k, GONE)
    side.goal.budget, side.goal.persists = state.near_budget, True
    is_dry = find_fan(side.ahead, vertex, side.goal, flow, side.meter) == DRY
    state.savings -= flow.cost
    if not is_dry:
        clear(flow)
    return is_dry
