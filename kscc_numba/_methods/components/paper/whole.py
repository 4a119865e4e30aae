"""The search of a whole graph for a k-separator, for every method but the default."""

from ...._compiler.jit import kernel
from ...._kernels.csr import Csr
from ...._kernels.side import Rule, seed_count
from ...pieces.piece import Piece, choose_seeds
from ..seeds import cut_between_seeds
from ..separators import cut_at_k_dominators


@kernel
def find_separators(piece: Piece, rows: Csr, reverse: Csr, rule: Rule) -> bool:
    """List isolated sets in the cuts of the two sides, and tell whether there are any.

    The live vertices need k live entries in each of their `rows`. A separator has the seeds all on
    one side of it, and is then a k-dominator in one direction, or it divides them.
    """
    alive, out, into = piece.life.alive, piece.out, piece.into
    seeds = piece.seeds[: seed_count(rule, piece.n)]
    choose_seeds(piece, rows, seeds)
    cut_at_k_dominators(rows, reverse, alive, seeds, rule, out)
    cut_at_k_dominators(reverse, rows, alive, seeds, rule, into)
    for ahead, behind in ((rows, reverse), (reverse, rows)):
        if rule.by_vertex and not out.cuts.fill.count and not into.cuts.fill.count:
            cut_between_seeds(ahead, behind, alive, seeds, 0, rule.k, out)
    return out.cuts.fill.count + into.cuts.fill.count > 0
