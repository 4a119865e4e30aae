"""The default method's costly jobs, each in two halves for a pair of threads."""

from ...._compiler.jit import exported, kernel
from ...._compiler.upcalls import call_back
from ...._kernels.containers.sorting import lower_bound
from ...._kernels.reverse import count_heads, scatter
from ...pieces.piece import edge_count
from ..seeds import cut_between_seeds
from .plan import Plan, search

COUNT = 0  # the edges into each vertex, half of them in each side's `degree`
REVERSE = 1  # the edges, with each side's `rank` as cursors from the two ends of the rows
SEARCH = 2  # each side that has no proof
SEEDS = 3  # Even's test, in each direction


@kernel
def in_halves(plan: Plan, job: int) -> None:
    """Do a job. One thread stops after a half that lists cuts, from which the other gains."""
    hand_over = plan.piece.hand_over
    if plan.piece.problem.symmetric:  # what few edges enter, few edges leave
        do_half(plan, job, 0)
    elif hand_over and (job != SEARCH or not (plan.out.proof.holds or plan.into.proof.holds)):
        call_back(hand_over, job)
    else:
        do_half(plan, job, 0)
        has_gained = plan.piece.out.cuts.fill.count and not plan.out.large.fill.count
        if job < SEARCH or not has_gained:
            do_half(plan, job, 1)


@exported
def do_half(plan: Plan, job: int, half: int) -> None:
    """Do half 0 or 1 of a job."""
    piece = plan.piece
    state = plan.into if half else plan.out
    side, rows = state.proof.side, piece.out.ahead
    if job == SEARCH:
        if not state.proof.holds:
            search(plan, state)
        return
    if job == SEEDS:
        alive, k = piece.life.alive, piece.problem.rule.k
        cut_between_seeds(side.ahead, side.behind, alive, piece.seeds, 0, k, side)
        return
    middle = lower_bound(rows.indptr, 0, piece.n, edge_count(piece) // 2)
    first, last = (middle, piece.n) if half else (0, middle)
    if job == COUNT:
        count_heads(rows, first, last, side.degree[: piece.n], side.meter)
    else:
        tails = piece.into.ahead.indices
        direction = -1 if half else 1
        scatter(rows, piece.life.alive, first, last, side.rank, direction, tails, side.meter)
