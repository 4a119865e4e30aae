"""Where a sweep starts its next fan. The order decides its cost, but never its result.

After a costly fan the sweep *walks*: it keeps the paths, and goes on with a neighbour, the
*follower*. Otherwise it takes a vertex of the *frontier*, one next to the sinks, while the budget
for those lasts. Otherwise it takes the head of a random edge, so that the i-th search meets a
sink after about m / i edges.
"""

from ...._compiler.jit import NONE, kernel
from ...._compiler.structs import Struct
from ...._kernels.constants import GONE, UNLIMITED
from ...._kernels.fans.search import is_worth_keeping
from ...._runtime.meter import draw
from .budgets import FrontierBudget, frontier_search_limit, left_for_frontier, open_frontier
from .sinks import Sinks, edges_of

_STRIDE = 2_654_435_761  # a prime above any n, so its multiples visit every vertex once


class Choice(Struct):
    """What one sweep has tried."""

    sinks: Sinks
    budget: FrontierBudget
    follower: int = 0  # the next start during a walk, else NONE
    is_random: bool = False  # the last start was
    tried: int = 0  # the vertices of the frontier that have had their turn
    cursor: int = 0  # the last vertex of a scattered tour, for when a random one is a sink


@kernel
def begin_choice(choice: Choice, k: int) -> None:
    """Begin a sweep."""
    open_frontier(choice.budget, k)
    choice.follower, choice.tried, choice.cursor = NONE, 0, 0


@kernel
def next_start(choice: Choice) -> int:
    """Return a vertex that is no sink yet. There must be one."""
    vertex = _from_frontier(choice) if choice.follower == NONE else choice.follower
    choice.is_random = vertex == NONE
    return _by_chance(choice) if choice.is_random else vertex


@kernel
def search_limit(choice: Choice) -> int:
    """Return what a search from the last start may cost."""
    if choice.is_random:
        return UNLIMITED
    limit = frontier_search_limit(choice.budget)
    if choice.follower != NONE:  # to give up would lose the paths, which cost this much to find
        limit += choice.sinks.side.scratch.flow.first_cost
    return limit


@kernel
def follower_of(choice: Choice, sink: int) -> int:
    """Return the neighbour with most edges to sinks if a walk goes on there, else NONE."""
    side, best, least = choice.sinks.side, NONE, NONE
    flow, behind = side.scratch.flow, side.behind
    if left_for_frontier(choice.budget) > 0 and is_worth_keeping(flow, side.ahead, sink):
        for vertex in behind.indices[behind.indptr[sink] : behind.indptr[sink + 1]]:
            if GONE < side.rank[vertex] < least:
                best, least = vertex, side.rank[vertex]
    return best


@kernel
def _from_frontier(choice: Choice) -> int:
    """Return the oldest vertex of the frontier that is no sink yet, if the budget allows one."""
    side = choice.sinks.side
    if left_for_frontier(choice.budget) > 0:
        while choice.tried < choice.sinks.n_frontier:
            vertex = side.scratch.frontier[choice.tried]
            choice.tried += 1
            if side.rank[vertex] > GONE:
                return vertex
    return NONE


@kernel
def _by_chance(choice: Choice) -> int:
    side, n = choice.sinks.side, choice.sinks.n
    vertex, stride = side.ahead.indices[draw(side.meter, edges_of(choice.sinks))], _STRIDE % n
    while side.rank[vertex] <= GONE:
        choice.cursor += stride
        if choice.cursor >= n:
            choice.cursor -= n
        vertex = choice.cursor
    return vertex
