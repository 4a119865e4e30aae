"""A minimum cut in one sweep of each side: when a fan has only c paths, k falls to c.

The sinks so far stay valid, as a fan of k paths holds one of fewer.
"""

from ..._compiler.jit import NONE, exported, kernel
from ..._kernels.constants import GONE, UNLIMITED
from ..._kernels.containers.sets import as_rows
from ..._kernels.fans.flow import add_isolated_set, clear
from ..._kernels.side import Side
from ..components.default.plan import Plan, new_plan
from ..components.default.sinks import admit_queued, enqueue
from ..components.default.sweep import Sweep, begin, next_failure
from ..components.seeds import cut_between_seeds, line_up_seeds
from ..components.separators import cut_at_dominators
from ..pieces.driver import Driver
from ..pieces.piece import Piece, choose_seeds, load
from ..pieces.problem import Problem, whole_graph
from ..pieces.workspace import Workspace
from .sides import SEPARATOR, Sides, sides_around


def find_cut(problem: Problem, enough: int, driver: Driver) -> Sides | None:
    """Return a smallest cut of fewer than k elements, or the first with at most `enough`.

    The graph must be strongly connected, with degrees from k.
    """

    def method(workspace: Workspace) -> None:
        workspace.piece.problem = problem.at(problem.rule.k)  # a copy, as its k will fall
        _lower_k(workspace.extra(new_plan), enough)

    n, m = len(problem.graph.indptr) - 1, len(problem.graph.indices)
    piece = driver.run(method, problem, whole_graph(n), m)
    for side in (piece.out, piece.into):
        if side.cuts.fill.count:
            bounds, members = as_rows(side.cuts)
            cut = sides_around(piece.problem.rule.k, members[: bounds[1]], side is piece.out, n)
            cut.side[members[bounds[1] : bounds[2]]] = SEPARATOR
            return cut
    return None


@exported
def _lower_k(plan: Plan, enough: int) -> None:
    """Lower the rule's k to the size of a cut, which is left as the only one that a side lists."""
    piece, rule = plan.piece, plan.piece.problem.rule
    load(piece, 0, True)
    choose_seeds(piece, piece.out.ahead, piece.seeds)
    for state in (plan.out, plan.into):
        if rule.k > max(enough, 2):
            _sweep_down(piece, state, max(enough, 2))
        if rule.k == 2 and enough < 2:
            _try_dominators(piece, state.proof.side)
        if piece.problem.symmetric:
            break
    if rule.by_vertex:
        line_up_seeds(piece.out.ahead, piece.seeds, piece.out)
    for side in (piece.out, piece.into):
        if rule.by_vertex:
            _test_seeds(piece, side, enough)
        if piece.problem.symmetric:
            break


@kernel
def _test_seeds(piece: Piece, side: Side, enough: int) -> None:
    rule, alive, sink = piece.problem.rule, piece.life.alive, 0
    while rule.k > enough and sink < rule.k:
        before = side.cuts.fill.count
        sink = cut_between_seeds(side.ahead, side.behind, alive, piece.seeds, sink, rule.k, side)
        if sink < rule.k:
            _keep_last(piece, side, before, rule.k - side.scratch.flow.missing)


@kernel
def _sweep_down(piece: Piece, state: Sweep, enough: int) -> None:
    rule, side = piece.problem.rule, state.proof.side
    flow, state.thin.left = side.scratch.flow, UNLIMITED
    begin(piece, state)
    while rule.k > enough:
        vertex = next_failure(state, rule.k)
        if vertex == NONE:
            return
        fall, before = flow.missing, side.cuts.fill.count
        add_isolated_set(flow, side.cuts, piece.seeds[:0])
        clear(flow)
        _keep_last(piece, side, before, rule.k - fall)
        for other in range(piece.n):  # each needs fewer edges to sinks now
            if side.rank[other] > GONE + fall:
                side.rank[other] -= fall
            elif side.rank[other] > GONE and other != vertex:
                enqueue(state.sinks, other)
        enqueue(state.sinks, vertex)
        admit_queued(state.sinks, rule.k)


@kernel
def _try_dominators(piece: Piece, side: Side) -> None:
    before, by_vertex = side.cuts.fill.count, piece.problem.rule.by_vertex
    cut_at_dominators(side.ahead, side.behind, piece.life.alive, piece.seeds, by_vertex, side)
    if side.cuts.fill.count > before:
        _keep_last(piece, side, before, 1)


@kernel
def _keep_last(piece: Piece, side: Side, index: int, size: int) -> None:
    """Forget every cut but the one at `index` of a side's list, which has `size` elements."""
    cuts = side.cuts
    begin, middle, end = cuts.indptr[index], cuts.indptr[index + 1], cuts.indptr[index + 2]
    for fill in (piece.out.cuts.fill, piece.into.cuts.fill):
        fill.count = fill.end = 0
    for i in range(end - begin):
        cuts.members[i] = cuts.members[begin + i]
    cuts.indptr[1], cuts.indptr[2] = middle - begin, end - begin
    cuts.fill.count, cuts.fill.end = 2, end - begin
    piece.problem.rule.k = size
