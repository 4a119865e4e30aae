"""What the default method holds beyond the piece, and its search of one side."""

from ...._compiler.jit import routine
from ...._compiler.structs import Struct
from ...._kernels.constants import UNLIMITED
from ...pieces.piece import Piece, edge_count, live_count
from ...pieces.workspace import Workspace
from ..separators import cut_at_dominators
from .budgets import RepairBudget
from .proof import accept_tree, forget
from .sweep import Sweep, new_sweep, sweep

_PASSES = 2  # for k = 2, a sweep may scan the edges beyond a spanning tree this often
_TREE_ROUNDS = 6  # then dominator trees take over, until the piece has split this often


class Plan(Struct):
    """The state of the default method."""

    piece: Piece
    out: Sweep
    into: Sweep
    repairs: RepairBudget
    is_thin: bool = False  # a sweep of this piece has spent its `ThinBudget`, in either thread
    cut_rounds: int = 0  # searches of this piece that ended with cuts


def new_plan(workspace: Workspace) -> Plan:
    """Allocate to fit a workspace."""
    piece, arena = workspace.piece, workspace.arena
    out = new_sweep(piece.out, True, arena)
    into = new_sweep(piece.into, piece.into.scratch is not piece.out.scratch, arena)
    return Plan(piece, out, into, RepairBudget())


@routine
def search(plan: Plan, state: Sweep) -> None:
    """List cuts and prove the rest of a side, by a sweep or, in a thin piece, a dominator tree.

    A tree proves nothing once a vertex has gone, so a piece that goes on splitting must pay for a
    whole sweep.
    """
    piece, proof, side = plan.piece, state.proof, state.proof.side
    rule = piece.problem.rule
    may_use_tree = rule.k == 2 and plan.cut_rounds < _TREE_ROUNDS and not piece.is_anchored
    if not (may_use_tree and plan.is_thin):
        beyond_tree = edge_count(piece) - live_count(piece)
        state.thin.left = _PASSES * beyond_tree if may_use_tree else UNLIMITED
        sweep(piece, state)
    if not proof.holds:
        forget(proof)
        plan.is_thin = True
        if not side.cuts.fill.count and not state.large.fill.count:
            alive = piece.life.alive
            cut_at_dominators(side.ahead, side.behind, alive, piece.seeds, rule.by_vertex, side)
            accept_tree(proof, alive, piece.seeds)
