"""The default method's budgets, all in scanned edges. They decide its cost, but never its result.

Each stops a kind of search that is usually cheap once it has cost more than the alternative.
"""

from ...._compiler.jit import kernel
from ...._compiler.structs import Struct
from ...._kernels.fans.flow import Flow
from ...._kernels.fans.goal import usual_cost
from .sinks import Sinks, edges_of

_PER_SINK = 16  # edges, times k * k, that the frontier's searches may scan for each sink
_ADVANCE = 64  # they may also scan this share of all edges, as the first random starts cost most
_SLACK = 4  # one of them may cost this many times what is usual

_LONG_FAN = 40  # edges; no fan with fewer is long
_SHORT_FAN_DISCOUNT = 8

_PROBE = 2  # a probe may scan this many times the edges of the last set that was cut off

_GLANCE = 8  # with no proof to restore, a repair may scan this share of the edges
_PER_DELETED_EDGE = 64  # edges that a repair may scan for each that it has cut off


class FrontierBudget(Struct):
    """Searches next to the sinks are short, so they go first.

    They stop when they have cost more than the random starts did, plus a little for each sink.
    """

    sinks: Sinks
    per_sink: int = 0
    balance: int = 0  # what they may still cost, apart from the part for each sink
    wasted: int = 0  # the cost of those that gave up, which the next one may spend on top


@kernel
def open_frontier(budget: FrontierBudget, k: int) -> None:
    """Begin a sweep. An anchor, whose edges have been counted by now, counts by its neighbours."""
    sinks = budget.sinks
    budget.per_sink, budget.wasted = _PER_SINK * usual_cost(k), 0
    for_anchor = budget.per_sink * (sinks.n_frontier - sinks.count)
    budget.balance = edges_of(sinks) // _ADVANCE + for_anchor


@kernel
def left_for_frontier(budget: FrontierBudget) -> int:
    """Return what all further searches from the frontier may cost."""
    return budget.balance + budget.per_sink * budget.sinks.count


@kernel
def frontier_search_limit(budget: FrontierBudget) -> int:
    """Return what one search may cost. A long edge can put a far vertex on the frontier."""
    from_random_start = edges_of(budget.sinks) // budget.sinks.count
    return _SLACK * (budget.per_sink + from_random_start) + budget.wasted


@kernel
def charge_frontier(budget: FrontierBudget, cost: int, is_random: bool, gave_up: bool) -> None:
    """Enter the cost of a fan."""
    if is_random:
        budget.balance += cost
    else:
        budget.balance -= cost
    if gave_up:
        budget.wasted += cost
    else:
        budget.wasted = max(0, budget.wasted - cost)


@kernel
def suspend_frontier(budget: FrontierBudget) -> None:
    """Make the next start a random one."""
    budget.balance -= left_for_frontier(budget)


class ThinBudget(Struct):
    """In a *thin* piece, such as a road network, all fans are long and dominator trees are faster.

    The first searches in a small world are costly too, but there the trees would take several
    times as long. So a fan counts in full only if it is long for what its searches have scanned.
    """

    left: int = 0  # the sweep gives up below zero


@kernel
def charge_thin(budget: ThinBudget, flow: Flow) -> None:
    """Enter the last fan. It is long if the cube of its edges exceeds its cost, as in a grid."""
    edges = flow.n_arcs
    if edges > _LONG_FAN and edges * edges > flow.cost // edges:
        budget.left -= flow.cost
    else:
        budget.left -= flow.cost // _SHORT_FAN_DISCOUNT


class ProbeBudget(Struct):
    """Where most vertices are cut off the sinks stay few, and each path to them is a long search.

    A *probe* ends its paths nearby, so it runs dry in a small set for less. Probes go first while
    they have cost less than they would have saved on the sets so far.
    """

    each: int = 0  # the limit of one of a probe's searches
    full_cost: int = 0  # that of the last fan that failed with its paths all the way to the sinks
    left: int = 0


@kernel
def note_set(budget: ProbeBudget, edges: int, cost: int, by_probe: bool, k: int) -> None:
    """Enter an isolated set of this many edges, and what the fan that found it has cost."""
    if not by_probe:
        budget.full_cost, budget.each = cost, _PROBE * edges
    budget.left += max(0, budget.full_cost - k * budget.each)


class RepairBudget(Struct):
    """A repair ends once it has cost more than new sweeps would, unless it goes on cutting."""

    most: int = 0
    left: int = 0


@kernel
def open_repair(budget: RepairBudget, edges: int, sweeps: int, can_restore: bool) -> None:
    """Begin a repair in a piece of this many `edges`, whose `sweeps` have cost this much."""
    budget.most = budget.left = edges + sweeps if can_restore else edges // _GLANCE


@kernel
def note_deletion(budget: RepairBudget, edges: int) -> None:
    """Let a repair go on for longer, as it has cut off a vertex with this many edges."""
    budget.left = min(budget.most, budget.left + _PER_DELETED_EDGE * edges)
