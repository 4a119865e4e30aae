"""The baseline of the paper's introduction: split at separators and start again, until stable."""

from ...._compiler.jit import exported
from ...pieces.piece import Piece, apply_cuts, emit, live_count, load, peel, split_strong
from ...pieces.workspace import Workspace
from .whole import find_separators


def solve(workspace: Workspace) -> None:
    """Empty the piece's stack."""
    split_until_stable(workspace.piece)


@exported
def split_until_stable(piece: Piece) -> None:
    """Empty the stack. Every round copies and searches all of a piece."""
    while piece.stack.fill.count:
        load(piece, piece.problem.rule.k, False)
        peel(piece)
        if not live_count(piece) or split_strong(piece):
            continue
        piece.rounds += 1
        if find_separators(piece, piece.out.ahead, piece.into.ahead, piece.problem.rule):
            apply_cuts(piece, piece.out.cuts)
            apply_cuts(piece, piece.into.cuts)
            emit(piece, piece.stack)
        else:
            emit(piece, piece.components)
