"""The default method: peel, sweep both ways, repair, and test the seeds, until all is proved."""

from functools import partial

from ...._compiler.jit import exported, kernel, routine
from ...._runtime.team import Team
from ...pieces.piece import apply_cuts, choose_seeds, emit, has_lost_seed
from ...pieces.two_threads import empty_stack, has_work
from ...pieces.workspace import Workspace
from ..seeds import line_up_seeds
from .halves import SEARCH, SEEDS, do_half, in_halves
from .peeling import WORTH_COPYING, WORTH_SWEEPING, is_settled, load_core
from .plan import Plan, new_plan
from .proof import forget
from .repair import repair


def solve(workspace: Workspace, pair: Team | None = None) -> None:
    """Work off the piece's stack; with a `pair` of threads, only until it is worth sharing."""
    plan = workspace.extra(new_plan)
    empty_stack(plan.piece, partial(work_off, plan), partial(do_half, plan), pair)


@exported
def work_off(plan: Plan) -> None:
    """Search piece after piece."""
    while has_work(plan.piece):
        if load_core(plan):
            _prove(plan)


@routine
def _prove(plan: Plan) -> None:
    """Cut sets off a peeled piece until the rest is a component, or is better loaded afresh."""
    piece, out, into = plan.piece, plan.out.proof, plan.into.proof
    plan.is_thin = False
    plan.cut_rounds = out.cost = into.cost = 0
    _start_afresh(plan)
    while True:
        if not (out.holds and (into.holds or piece.problem.symmetric)):
            if not out.holds:
                piece.rounds += 1
            in_halves(plan, SEARCH)
        elif _seeds_hold(plan):
            emit(piece, piece.components)
            return
        if not _cut_and_repair(plan):
            return


@kernel
def _cut_and_repair(plan: Plan) -> bool:
    """Cut off what the last search has listed, and tell whether the piece stays loaded."""
    piece, first_dead = plan.piece, plan.piece.life.n_dead
    has_proofs = not (plan.out.large.fill.count or plan.into.large.fill.count)
    for cuts in (piece.out.cuts, piece.into.cuts, plan.out.large, plan.into.large):
        if cuts.fill.count:
            apply_cuts(piece, cuts)
    if piece.life.n_dead == first_dead:
        return True
    plan.cut_rounds += 1
    if has_proofs:
        if is_settled(piece, WORTH_SWEEPING):
            return False
        repair(piece, plan.out.proof, plan.into.proof, plan.repairs, first_dead)
    if not has_proofs or has_lost_seed(piece):
        if is_settled(piece, WORTH_COPYING):
            return False
        _start_afresh(plan)
    return True


@kernel
def _start_afresh(plan: Plan) -> None:
    """Give up both proofs, and choose new seeds."""
    forget(plan.out.proof)
    forget(plan.into.proof)
    if not plan.piece.is_anchored:
        choose_seeds(plan.piece, plan.piece.out.ahead, plan.piece.seeds)


@kernel
def _seeds_hold(plan: Plan) -> bool:
    """Every isolated set holds a seed: list one that lacks another. The edge kind has one seed."""
    piece = plan.piece
    if piece.problem.rule.by_vertex and not piece.is_anchored:
        forget(plan.out.proof)  # the test needs the ranks; if it fails, a seed is lost anyway
        forget(plan.into.proof)
        line_up_seeds(piece.out.ahead, piece.seeds, piece.out)
        in_halves(plan, SEEDS)
    return not (piece.out.cuts.fill.count or piece.into.cuts.fill.count)
