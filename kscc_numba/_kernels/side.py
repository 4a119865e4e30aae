"""The state of a search for isolated sets in one direction.

A side looks for sets that few edges *leave* along its rows `ahead`; `behind` is their reverse. The
other side swaps the two. A search only reads the graph and writes only its own side, so the two
can run at once. It leaves a list of cuts, each isolated once those before it have been deleted.
"""

from .._compiler.jit import kernel
from .._compiler.spans import ByteArray, IndexArray
from .._compiler.structs import Struct
from .._runtime.arena import Arena
from .._runtime.meter import Meter
from .constants import GONE
from .containers.sets import Sets, new_sets
from .csr import Csr
from .fans.goal import Goal
from .scratch import Scratch


class Rule(Struct):
    """What is being looked for."""

    k: int
    by_vertex: bool


@kernel
def seed_count(rule: Rule, n: int) -> int:
    """Return how many of n vertices are seeds: so many that no separator holds them all."""
    return min(rule.k, n) if rule.by_vertex else 1


class Side(Struct):
    """Everything that one direction owns."""

    ahead: Csr
    behind: Csr
    degree: IndexArray  # live entries of each row ahead
    rank: IndexArray  # below GONE: the place among the sinks; above: GONE + edges still missing
    goal: Goal  # of its fans, by those ranks
    cuts: Sets  # isolated sets, each followed by its separator
    scratch: Scratch
    meter: Meter
    withdrawn: int = 0  # the dead vertices whose edges have left `degree`


def new_side(ahead: Csr, behind: Csr, members: int, scratch: Scratch, arena: Arena) -> Side:
    """Allocate a side as large as the rows, whose cuts may have this many `members` in all.

    Two sides that never run at once may share their scratch and meter.
    """
    degree, rank = (arena.indices(len(ahead.indptr) - 1) for _ in range(2))
    cuts = new_sets(members, members, mostly_empty=True)
    return Side(ahead, behind, degree, rank, Goal(rank), cuts, scratch, Meter())


@kernel
def reset_ranks(rank: IndexArray, alive: ByteArray, k: int) -> None:
    """Make no vertex a sink, and bar the dead ones."""
    for vertex in range(len(alive)):
        rank[vertex] = GONE + k if alive[vertex] else GONE
