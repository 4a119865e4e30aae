"""Loading a piece: what its degrees decide, before and after its edges are reversed."""

from ...._compiler.jit import kernel, routine
from ...pieces.piece import (
    Piece,
    edge_count,
    emit,
    lay_out_backward,
    live_count,
    load_forward,
    peel,
    peel_forward,
    pop,
    split_strong,
    trim,
)
from .anchor import find_anchor, load_around_anchor
from .halves import COUNT, REVERSE, in_halves
from .plan import Plan

# A piece starts afresh, without its dead vertices, when this percentage of its edges is left. The
# more work that repeats, the smaller it must have become.
WORTH_COPYING, _WORTH_REVERSING, WORTH_SWEEPING = 60, 40, 25


@kernel
def load_core(plan: Plan) -> bool:
    """Pop and peel a piece, and tell whether it is still to be searched."""
    piece, k = plan.piece, plan.piece.problem.rule.k
    pop(piece)
    piece.is_anchored = len(piece.problem.known.home) > 0 and find_anchor(piece)
    if piece.is_anchored:
        if len(piece.seeds) < piece.n:
            load_around_anchor(piece)
        if len(piece.seeds) < live_count(piece):
            return True
        emit(piece, piece.components)
        return False
    load_forward(piece, True)
    if not piece.problem.symmetric:
        in_halves(plan, COUNT)
        for vertex in range(piece.n):
            piece.into.degree[vertex] += piece.out.degree[vertex]
    trim(piece, k)
    if is_settled(piece, WORTH_COPYING):
        return False
    if piece.life.n_dead:
        peel_forward(piece, k)
        # The sweep finds strong components too. Tarjan's search, which one thread must do alone,
        # pays only in a small piece that has lost vertices: a large one is mostly one component.
        is_small = 2 * piece.n < len(piece.local)
        if is_settled(piece, WORTH_COPYING) or (is_small and split_strong(piece)):
            return False
    if piece.problem.symmetric:
        return True
    lay_out_backward(piece)
    for vertex in range(piece.n):  # the second half fills each row from its end
        piece.into.rank[vertex] = piece.into.ahead.indptr[vertex + 1] - 1
    in_halves(plan, REVERSE)
    if piece.life.n_dead:
        peel(piece)
        return not is_settled(piece, _WORTH_REVERSING)
    return True


@routine
def is_settled(piece: Piece, percent: int) -> bool:
    """End the work on a piece whose degrees decide, and tell whether they did.

    It goes back on the stack if at most `percent` of its edges are left. It is a component if it
    is so dense that any two vertices have enough neighbours in common.
    """
    if piece.is_anchored:  # its degrees say nothing, and its dead vertices cost little
        return False
    live, problem = live_count(piece), piece.problem
    alive, out, into = piece.life.alive, piece.out.degree, piece.into.degree
    edges_out, edges_in, least_out, least_in = 0, 0, live, live
    for vertex in range(piece.n):
        if alive[vertex]:
            edges_out, edges_in = edges_out + out[vertex], edges_in + into[vertex]
            least_out, least_in = min(least_out, out[vertex]), min(least_in, into[vertex])
    if 100 * min(edges_out, edges_in) <= percent * edge_count(piece):
        emit(piece, piece.stack)
        return True
    exact = problem.simple and piece.out.withdrawn == piece.life.n_dead
    common = least_out + least_in - (live - 2)
    if exact and common >= (problem.rule.k if problem.rule.by_vertex else 1):
        emit(piece, piece.components)
        return True
    return False
