"""Edge blocks for any k, by sweeping classes of candidates.

A class is swept from a root, once in each direction. A member becomes a sink when it has a flow of
k to the sinks so far, and so to the root. A member without one shows a cut of less than k, which
divides every class that it meets. Nothing is deleted, since flow may run anywhere. What stays in
the root's class is a block.
"""

from ..._compiler.jit import LIMIT, NONE, exported, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.partition import Partition, class_size, divide, empty_partition, move_to
from ..._kernels.csr import row_length
from ..._kernels.flows.ends import follow
from ..._kernels.flows.network import Network, demand
from ..._kernels.flows.residual import forget_flow
from ..._kernels.flows.shore import Shore, take_dry_side
from ..._kernels.flows.sinks import (
    Sinks,
    add_sink,
    best_supported,
    forget_sinks,
    in_two_steps,
    is_unranked,
    new_busy_sinks,
    note_nearby,
    send_to_first,
    spread,
)
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter, draw
from .budgets import (
    Deadline,
    KeptFlow,
    Turns,
    begin_turns,
    is_time_to_draw,
    is_worth_keeping,
    note_turn,
    put_off,
)
from .chains import Chains, divide_along_chain, new_chains

_TRIAL = 64  # sinks; most blocks are smaller than this, or are the giant one
_SAMPLE = 32  # members that compete to be the root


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
    deadline: Deadline
    cursor: int = 0  # the members of the root's class in front of this place are sinks
    rounds: int = 0
    splits: int = 0


def new_block_sweep(
    network: Network, symmetric: bool, block: IndexArray, deadline: Deadline, meter: Meter
) -> BlockSweep:
    """Allocate all but the classes."""
    sinks, shore = new_busy_sinks(network), Shore(roomy(network.n))
    sinks.meter = meter
    chains, classes = new_chains(network.n, len(network.out.rows.indices)), empty_partition(0)
    return BlockSweep(
        symmetric, sinks, shore, chains, KeptFlow(), Turns(), block, classes, deadline
    )


@exported
def settle(sweep: BlockSweep, budget: int) -> None:
    """Record the blocks in all classes, but take no new root after `budget` edges."""
    meter, label = sweep.sinks.meter, 0
    end = meter.work + budget
    while label < sweep.classes.count and meter.work <= end and not _is_overdue(sweep):
        if class_size(sweep.classes, label) < 2:
            label += 1
            continue
        root = choose_root(sweep, label)
        if not sweep.symmetric:
            # The second direction may cut off all that the first has proved, so it gets a trial.
            if class_size(sweep.classes, label) > 2 * _TRIAL:
                sweep_from(sweep, root, False, _TRIAL)
            sweep_from(sweep, root, True, LIMIT)
        sweep_from(sweep, root, False, LIMIT)
        record_block(sweep, root)


@exported
def choose_root(sweep: BlockSweep, label: int) -> int:
    """Return a member with many edges, which is likely to lie in a large block."""
    classes, network = sweep.classes, sweep.sinks.router.residual.network
    size, root, most = class_size(classes, label), 0, -1
    for _ in range(min(size, _SAMPLE)):
        vertex = classes.members[classes.begin[label] + draw(sweep.sinks.meter, size)]
        degree = min(row_length(network.out.rows, vertex), row_length(network.into.rows, vertex))
        if degree > most:
            root, most = vertex, degree
    return root


@exported
def record_block(sweep: BlockSweep, root: int) -> None:
    """Move the class of a root that has been swept both ways to the results."""
    classes, label = sweep.classes, sweep.classes.label[root]
    for vertex in classes.members[classes.begin[label] : classes.end[label]]:
        sweep.block[vertex], classes.label[vertex] = root, NONE
    classes.settled += class_size(classes, label) if class_size(classes, label) > 1 else 0
    classes.end[label] = classes.begin[label]
    sweep.rounds += 1


@exported
def sweep_from(sweep: BlockSweep, root: int, is_forward: bool, most: int) -> None:
    """Leave in the root's class only the members with a flow of k to it, or from it.

    It stops early at about `most` sinks.
    """
    classes, sinks = sweep.classes, sweep.sinks
    k, rewarded = demand(sinks.router.residual.network), 0
    follow(sinks.router, is_forward)
    sinks.label, sweep.cursor = classes.label, classes.begin[classes.label[root]]
    begin_turns(sweep.turns, len(sinks.router.residual.state))
    add_sink(sinks, root)
    while sinks.count < most and not _is_overdue(sweep):
        spread(sinks, k, len(sweep.block), min(class_size(classes, classes.label[root]), most))
        put_off(sweep.deadline, sinks.count - rewarded)
        rewarded = sinks.count
        if not _has_unranked(sweep, classes.label[root]):
            break
        _try_next(sweep, classes.label[root], k)
    forget_sinks(sinks)


@kernel
def _is_overdue(sweep: BlockSweep) -> bool:
    """Tell whether the sweep has been given up. Its classes are then of no use."""
    return sweep.sinks.meter.work > sweep.deadline.work


@kernel
def _try_next(sweep: BlockSweep, label: int, k: int) -> None:
    """Make a member a sink, or else divide the classes by a cut between it and the root."""
    sinks, router, before = sweep.sinks, sweep.sinks.router, sweep.sinks.meter.work
    start = NONE if is_time_to_draw(sweep.turns) else best_supported(sinks, k)
    is_drawn, is_first = start == NONE, router.residual.n_used == 0
    if is_drawn:
        start = _any_unranked(sweep, label)
    elif in_two_steps(sinks, start, k) >= k:
        add_sink(sinks, start)
        return
    has_arrived = send_to_first(sinks, sinks.count, start, k) == k
    cost = sinks.meter.work - before
    note_turn(sweep.turns, is_drawn, cost)
    if has_arrived:
        add_sink(sinks, start)
        note_nearby(sinks, router.near.vertex[: router.near.size])
    else:
        _use_cut(sweep, start, cost)
    # After a failure, the flow does not all run between sinks.
    if not has_arrived or not is_worth_keeping(sweep.kept, cost, is_first):
        forget_flow(router.residual)


@kernel
def _use_cut(sweep: BlockSweep, start: int, cost: int) -> None:
    """Divide the classes after a start has failed, and along a chain once that is paid for."""
    sinks, classes, chains = sweep.sinks, sweep.classes, sweep.chains
    take_dry_side(sweep.shore, sinks.router)
    dry = sweep.shore.members[: sweep.shore.size]
    divide(classes, dry)
    sweep.splits += 1
    chains.price -= cost
    has_moved_sinks = sinks.router.far_is_dry or chains.price < 0
    if chains.price < 0:
        divide_along_chain(classes, sinks, dry, start, cost, chains)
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
