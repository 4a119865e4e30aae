"""Loading a piece around its *anchor*: a component of a larger k that lies in it.

The anchor's vertices are the seeds. They need no test and no fans, no search goes on from them, and
none can be deleted. So their rows stay empty, and the piece costs only its other vertices' edges.
"""

from ...._compiler.jit import NONE, routine
from ...._kernels.csr import row_length
from ...._kernels.peel import delete
from ...._kernels.subgraph import induce
from ...pieces.known import members_of, usual_home
from ...pieces.piece import Piece, peel, set_rows


@routine
def find_anchor(piece: Piece) -> bool:
    """Take as seeds a known component in the popped piece, and tell whether there is one."""
    known, names = piece.problem.known, piece.names[: piece.n]
    index = usual_home(known.home, names)
    if index == NONE:
        return False
    anchor = members_of(known, index)
    found = 0
    for vertex in range(piece.n):  # both are sorted
        piece.life.alive[vertex] = 1
        if found < len(anchor) and names[vertex] == anchor[found]:
            piece.seed_room[found] = vertex
            found += 1
    if found == len(anchor):
        piece.seeds = piece.seed_room[:found]
    return found == len(anchor)


@routine
def load_around_anchor(piece: Piece) -> None:
    """Copy the rows of all but the seeds, both ways, and peel."""
    problem, life, out, into = piece.problem, piece.life, piece.out, piece.into
    names, is_seed = piece.names[: piece.n], life.alive  # until the rows have been copied
    for vertex in range(piece.n):
        is_seed[vertex] = 0
    for seed in piece.seeds:
        is_seed[seed] = 1
    induce(problem.graph, True, names, is_seed, piece.local, piece.copy, out.meter)
    if not problem.symmetric:
        induce(
            problem.known.reverse, True, names, is_seed, piece.local, piece.reverse_copy, out.meter
        )
    set_rows(piece, piece.copy)
    for vertex in range(piece.n):
        # A seed's degree is so large that it never falls to k.
        out.degree[vertex] = NONE if is_seed[vertex] else row_length(out.ahead, vertex)
        into.degree[vertex] = NONE if is_seed[vertex] else row_length(into.ahead, vertex)
        life.alive[vertex] = 1
        if min(out.degree[vertex], into.degree[vertex]) < problem.rule.k:
            delete(life, vertex)
    out.withdrawn = into.withdrawn = 0
    peel(piece)
