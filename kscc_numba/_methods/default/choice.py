"""Which vertex a sweep tries next. The order decides its cost, but never its result.

Vertices next to the sources go first, as long as credit lasts. Otherwise the next one is the head
of a random edge, so that the i-th search meets a source after about m / i edges. After a costly fan
the sweep *walks*: it goes on with a neighbour, and keeps the paths.
"""

from ..._compiler.jit import NONE, kernel
from ..._compiler.structs import Struct
from ..._kernels.flows.fans import is_worth_keeping
from ..._kernels.flows.goal import GONE, usual_cost
from ..._runtime.meter import draw
from .sources import Sources

_CREDIT = 16  # each new source lets searches from the frontier scan this many edges, times k * k
_ADVANCE = 64  # they start with this share of the edges, as the first random picks cost most
_REACH = 4  # one of them may cost this many times what is usual
_STRIDE = 2_654_435_761  # a prime above any n, so its multiples visit every vertex once


class Choice(Struct):
    """The accounts of one sweep."""

    sources: Sources
    wage: int = 0  # the credit that a new source earns
    paid: int = 0  # the sources that have earned it
    credit: int = 0  # what searches from the frontier may still cost
    wasted: int = 0  # the cost of those that gave up, which the next ones may spend on top
    tried: int = 0  # the vertices of the frontier that have had their turn
    cursor: int = 0  # the last vertex of a scattered tour, for when a random one is a source


@kernel
def open_accounts(choice: Choice, k: int) -> None:
    """Begin a sweep. An anchor has been counted by now, and earns by its neighbours."""
    sources = choice.sources
    choice.wage, choice.paid = _CREDIT * usual_cost(k), sources.count
    choice.credit = _edges(sources) // _ADVANCE + choice.wage * sources.n_frontier
    choice.wasted = choice.tried = choice.cursor = 0


@kernel
def earn(choice: Choice) -> None:
    """Take the credit for the new sources."""
    choice.credit += choice.wage * (choice.sources.count - choice.paid)
    choice.paid = choice.sources.count


@kernel
def charge(choice: Choice, cost: int, is_nearby: bool, gave_up: bool) -> None:
    """Enter the cost of a fan. What a random pick costs, the frontier may spend too."""
    choice.credit += -cost if is_nearby else cost
    choice.wasted = choice.wasted + cost if gave_up else max(0, choice.wasted - cost)


@kernel
def reach(choice: Choice) -> int:
    """Return the budget of a nearby vertex. A long edge can put a far one on the frontier."""
    return _REACH * (choice.wage + _edges(choice.sources) // choice.sources.count) + choice.wasted


@kernel
def nearby(choice: Choice) -> int:
    """Return the oldest vertex of the frontier that is no source yet, or NONE without credit."""
    side = choice.sources.side
    while choice.credit > 0 and choice.tried < choice.sources.n_frontier:
        vertex = side.scratch.frontier[choice.tried]
        choice.tried += 1
        if side.rank[vertex] > GONE:
            return vertex
    return NONE


@kernel
def by_chance(choice: Choice) -> int:
    """Return a random vertex that is no source yet. There must be one."""
    side, n = choice.sources.side, choice.sources.n
    vertex, stride = side.ahead.indices[draw(side.meter, _edges(choice.sources))], _STRIDE % n
    while side.rank[vertex] <= GONE:
        choice.cursor += stride if choice.cursor + stride < n else stride - n
        vertex = choice.cursor
    return vertex


@kernel
def follower_of(choice: Choice, source: int) -> int:
    """Return the neighbour with most edges to sources if the walk goes on there, else NONE."""
    side, best, least = choice.sources.side, NONE, NONE
    if choice.credit > 0 and is_worth_keeping(side.scratch.flow, side.ahead, source):
        behind = side.behind
        for vertex in behind.indices[behind.indptr[source] : behind.indptr[source + 1]]:
            if GONE < side.rank[vertex] < least:
                best, least = vertex, side.rank[vertex]
    return best


@kernel
def _edges(sources: Sources) -> int:
    return sources.side.ahead.indptr[sources.n]
