"""The sinks and the budget of a fan."""

from ..._compiler.jit import kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..constants import UNLIMITED

_LARGEST_K = 1 << 12  # in a budget, which must not overflow


class Goal(Struct):
    """What a fan must reach, and what it may cost. `aim` sets it."""

    rank: IndexArray  # by vertex
    paths: int = 0
    limit: int = 0  # the sinks are the vertices of lower rank than this
    budget: int = 0  # a search stops after this many edges, or up to twice as many
    persists: bool = False  # the path then ends there, so that a later search may still run dry


@kernel
def aim(goal: Goal, paths: int, limit: int) -> None:
    """Ask for `paths` paths to the ranks below `limit`, at any cost."""
    goal.paths = paths
    goal.limit = limit
    goal.budget = UNLIMITED
    goal.persists = False


@kernel
def usual_cost(k: int) -> int:
    """Return k * k, the unit of budgets: the edges near a fan's start if all degrees are k."""
    return min(k, _LARGEST_K) * min(k, _LARGEST_K)
