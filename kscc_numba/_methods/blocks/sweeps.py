"""Edge blocks for any k, by sweeping classes of candidates.

A class is swept from a root, once in each direction. A member becomes a sink when it has a flow of
k to the sinks so far, and so to the root. A member without one shows a cut of less than k, which
divides every class that it meets. Nothing is deleted, since flow may run anywhere. What stays in
the root's class is a block.
"""

from ..._compiler.jit import NONE, entry, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.partition import Partition, class_size, divide, move_to
from ..._kernels.csr import row_length
from ..._kernels.flows.goal import UNLIMITED
from ..._kernels.flows.network import demand
from ..._kernels.flows.residual import forget_flow
from ..._kernels.flows.router import follow
from ..._kernels.flows.shore import Shore, take_dry_side
from ..._kernels.flows.sinks import (
    Sinks,
    add_sink,
    best_supported,
    forget_sinks,
    is_unranked,
    note_nearby,
    send_to_first,
    spread,
)
from ..._runtime.meter import draw
from .chains import Chains, divide_along_chain

_FEW = 32  # members. Of so many the root has the most edges, and so few are not worth a trial
_KEPT_SPAN = 3  # flow is kept until the starts have cost this many times the dearest of them
_SHORT = 1024  # edges; a start next to the sinks that costs less needs no other way
_DRAWN_SHARE = 2  # long searches next to the sinks may cost this many times the drawn ones


class Turns(Struct):
    """Which start is next: the best supported one, or a drawn one.

    The first has the shortest way in most graphs. But where edges mostly run one way, each may
    have to go far upstream, while one drawn sink downstream would end that for all. So once they
    are long, they take turns.
    """

    balance: int = 0  # what the long searches have cost beyond their share


class KeptFlow(Struct):
    """What the starts have cost since the flow was last forgotten.

    Kept flow spares them a long way round, but it also widens each search. So it goes when finding
    the dearest way again would add little to their cost.
    """

    total: int = 0
    dearest: int = 0


class BlockSweep(Struct):
    """One thread's classes and scratch."""

    symmetric: bool  # then one direction tells all
    sinks: Sinks
    shore: Shore
    chains: Chains
    kept: KeptFlow
    turns: Turns
    block: IndexArray  # by vertex: the root of its block, or NONE; shared by all threads
    classes: Partition
    deadline: int = UNLIMITED  # the work at which a sweep is given up
    cursor: int = 0  # the members of the root's class in front of this place are sinks
    rounds: int = 0
    splits: int = 0


@entry
def settle(sweep: BlockSweep, budget: int) -> None:
    """Record the blocks in all classes, but take no new root after `budget` edges."""
    meter, label = sweep.sinks.meter, 0
    end = min(meter.work + budget, sweep.deadline)
    while label < sweep.classes.count and meter.work <= end:
        if class_size(sweep.classes, label) < 2:
            label += 1
            continue
        root = choose_root(sweep, label)
        if not sweep.symmetric:
            # The second direction may cut off all that the first has proved, so try it once.
            if class_size(sweep.classes, label) > _FEW:
                sweep_from(sweep, root, False, True)
            sweep_from(sweep, root, True, False)
        sweep_from(sweep, root, False, False)
        record_block(sweep, root)


@entry
def choose_root(sweep: BlockSweep, label: int) -> int:
    """Return a member with many edges, which is likely to lie in a large block."""
    classes, network = sweep.classes, sweep.sinks.router.residual.network
    size, root, most = class_size(classes, label), 0, -1
    for _ in range(min(size, _FEW)):
        vertex = classes.members[classes.begin[label] + draw(sweep.sinks.meter, size)]
        degree = min(row_length(network.out.rows, vertex), row_length(network.into.rows, vertex))
        if degree > most:
            root, most = vertex, degree
    return root


@entry
def record_block(sweep: BlockSweep, root: int) -> None:
    """Move the class of a root that has been swept both ways to the results."""
    classes, label = sweep.classes, sweep.classes.label[root]
    for vertex in classes.members[classes.begin[label] : classes.end[label]]:
        sweep.block[vertex], classes.label[vertex] = root, NONE
    classes.settled += class_size(classes, label) if class_size(classes, label) > 1 else 0
    classes.end[label] = classes.begin[label]
    sweep.rounds += 1


@entry
def sweep_from(sweep: BlockSweep, root: int, is_forward: bool, is_trial: bool) -> None:
    """Leave in the root's class only the members with a flow of k to it, or from it.

    A trial draws its starts, and ends with the first that has such a flow.
    """
    classes, sinks, network = sweep.classes, sweep.sinks, sweep.sinks.router.residual.network
    follow(sinks.router, is_forward)
    sweep.turns.balance = 0
    sinks.label, sweep.cursor = classes.label, classes.begin[classes.label[root]]
    add_sink(sinks, root)
    while sinks.meter.work <= sweep.deadline:
        if not is_trial:
            spread(sinks, demand(network), UNLIMITED)
        if not _has_unranked(sweep, classes.label[root]):
            break
        start = NONE if sweep.turns.balance > 0 else best_supported(sinks)
        is_drawn, before = start == NONE, sinks.meter.work
        if is_drawn:
            start = _any_unranked(sweep, classes.label[root])
        if _has_flow(sweep, start) and is_trial:
            break
        cost = sinks.meter.work - before
        sweep.turns.balance += -_DRAWN_SHARE * cost if is_drawn else max(cost - _SHORT, 0)
    forget_sinks(sinks)


@kernel
def _has_flow(sweep: BlockSweep, start: int) -> bool:
    """Make a member a sink, or else divide the classes by a cut between it and the root."""
    sinks, router, before = sweep.sinks, sweep.sinks.router, sweep.sinks.meter.work
    k = demand(router.residual.network)
    if not router.residual.n_used:
        sweep.kept.total = sweep.kept.dearest = 0
    has_arrived = send_to_first(sinks, sinks.count, start, k) == k
    cost = sinks.meter.work - before
    if has_arrived:
        add_sink(sinks, start)
        note_nearby(sinks, router.near.vertex[: router.near.size])
    else:
        _use_cut(sweep, start, cost)
    # After a failure, the flow does not all run between sinks.
    if not has_arrived or not _is_worth_keeping(sweep.kept, cost):
        forget_flow(router.residual)
    return has_arrived


@kernel
def _is_worth_keeping(kept: KeptFlow, cost: int) -> bool:
    kept.total, kept.dearest = kept.total + cost, max(kept.dearest, cost)
    return kept.total <= _KEPT_SPAN * kept.dearest


@kernel
def _use_cut(sweep: BlockSweep, start: int, cost: int) -> None:
    """Divide the classes after a start has failed, and along a chain once that is paid for."""
    sinks, classes, chains = sweep.sinks, sweep.classes, sweep.chains
    take_dry_side(sweep.shore, sinks.router)
    divide(classes, sweep.shore.members[: sweep.shore.size])
    sweep.splits += 1
    chains.price -= cost
    has_moved_sinks = sinks.router.far_is_dry or chains.price < 0
    if chains.price < 0:
        divide_along_chain(classes, sinks, start, cost, chains)
    if has_moved_sinks:
        sweep.cursor = classes.begin[classes.label[sinks.order[0]]]


@kernel
def _has_unranked(sweep: BlockSweep, label: int) -> bool:
    members, end = sweep.classes.members, sweep.classes.end[label]
    while sweep.cursor < end and not is_unranked(sweep.sinks, members[sweep.cursor]):
        sweep.cursor += 1
    return bool(sweep.cursor < end)


@kernel
def _any_unranked(sweep: BlockSweep, label: int) -> int:
    """Draw a start. There must be one."""
    classes = sweep.classes
    while True:
        place = sweep.cursor + draw(sweep.sinks.meter, classes.end[label] - sweep.cursor)
        start = classes.members[place]
        if is_unranked(sweep.sinks, start):
            return start
        move_to(classes, start, sweep.cursor)
        sweep.cursor += 1
