"""Local repair: after deletions, find the broken fans again or cut off what has lost them.

A doubtful vertex looks for a fan to lower ranks, with a budget. If the fan is complete, the doubt
ends. If a search runs dry, its set is cut off, which raises new doubts. Otherwise the vertex waits
with four times the budget. The smallest budget always goes first, so a small set that has come
loose costs about its own size. No step walks all the piece's vertices.

Where a proof is beyond repair, only the seeds are sinks. The cuts are found all the same.
"""

from ...._compiler.jit import kernel, routine
from ...._kernels.containers.buckets import LEVELS, lowest_level, put, take
from ...._kernels.csr import row_length
from ...._kernels.fans.flow import add_isolated_set, clear
from ...._kernels.fans.goal import aim, usual_cost
from ...._kernels.fans.search import COMPLETE, DRY, find_fan
from ...pieces.piece import Piece, apply_cuts, edge_count, live_count
from .budgets import RepairBudget, note_deletion, open_repair
from .proof import Proof, forget, raise_doubts, record_fan

_FIRST_BUDGET = 4  # edges, times k * k


@routine
def repair(piece: Piece, out: Proof, into: Proof, budget: RepairBudget, first_dead: int) -> None:
    """Restore both proofs after the deletion of `life.dead[first_dead:]`, or give them up."""
    life, can_restore = piece.life, out.is_recorded or into.is_recorded
    open_repair(budget, edge_count(piece), out.cost + into.cost, can_restore)
    while True:
        if first_dead < life.n_dead:
            dead, first_dead = life.dead[first_dead : life.n_dead], life.n_dead
            raise_doubts(out, dead, piece.n)
            raise_doubts(into, dead, piece.n)
            for vertex in dead:
                note_deletion(budget, row_length(piece.out.ahead, vertex))
        proof = out if lowest_level(out.doubts) <= lowest_level(into.doubts) else into
        level = lowest_level(proof.doubts)
        if level == LEVELS:
            return
        if budget.left < 0:
            forget(out)
            forget(into)
            return
        vertex, before = take(proof.doubts, level), proof.side.meter.work
        if life.alive[vertex]:
            _settle(piece, proof, vertex, level)
        budget.left -= proof.side.meter.work - before


@kernel
def _settle(piece: Piece, proof: Proof, vertex: int, level: int) -> None:
    """Try once to end the doubt about a vertex."""
    side, k = proof.side, piece.problem.rule.k
    flow, goal, cuts = side.scratch.flow, side.goal, side.cuts
    aim(goal, k, side.rank[vertex] if proof.holds else proof.n_seeds)
    goal.budget, goal.persists = _FIRST_BUDGET * usual_cost(k) << 2 * level, True
    outcome = find_fan(side.ahead, vertex, goal, flow, side.meter)
    if outcome == COMPLETE:
        record_fan(proof, vertex, False)
    elif outcome == DRY:
        add_isolated_set(flow, cuts, piece.seeds[:0])
    else:
        put(proof.doubts, vertex, level + 1)
    clear(flow)
    if cuts.fill.end == live_count(piece):  # no cut, but all that is left: the seeds have gone
        cuts.fill.count = cuts.fill.end = 0
    if cuts.fill.count:
        apply_cuts(piece, cuts)
