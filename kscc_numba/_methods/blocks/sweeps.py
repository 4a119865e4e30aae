"""Edge blocks for any k, by sweeping classes of candidates.

A class is swept from a root, once in each direction. A member is *proved* when it has k paths to
proved vertices, and so to the root. Most have k single edges. A member without such paths shows a
cut of fewer than k edges, which divides every class that it meets. Nothing is deleted, since paths
may run anywhere. What stays in the root's class is a block.
"""

from ..._compiler.jit import NONE, entry, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.partition import Partition, class_size, divide, move_to
from ..._kernels.csr import look_ahead, row_length
from ..._kernels.flows.nested_cuts import divide_on_the_way
from ..._kernels.flows.two_ended import SINK, Fan, add_sink, connect, dry_set, turn_round
from ..._runtime.meter import Meter, draw, spend

_FEW = 32  # members. Of so many the root has the most edges, and among so few any start is near
_LOCAL_COST = 128  # edges, times k squared; about what paths cost that stay near their start
NESTED_SHARE = 8  # looking for nested cuts in vain adds one part in so many to the cost of cuts


class Sweep(Struct):
    """One thread's classes and scratch."""

    k: int
    symmetric: bool  # then one direction tells all
    fan: Fan  # its sinks are the proved vertices
    meter: Meter
    block: IndexArray  # by vertex: the root of its block, or NONE; shared by all threads
    support: IndexArray  # by vertex: 0 off the frontier, else 1 + its edges to proved vertices
    frontier: IndexArray  # the vertices around the proved ones, about nearest first
    classes: Partition
    n_frontier: int = 0
    nearest: int = 0  # the first place of the frontier that has not been tried
    cursor: int = 0  # the members of the root's class in front of this place are proved
    credit: int = 0  # the edges that starts from the frontier may still cost
    savings: int = 0  # the edges that cuts have cost, less the price of looking for nested ones
    rounds: int = 0
    splits: int = 0


@entry
def settle(sweep: Sweep, budget: int) -> None:
    """Record the blocks in all classes, but take no new root after `budget` edges."""
    label, end = 0, sweep.meter.work + budget
    while label < sweep.classes.count and sweep.meter.work <= end:
        if class_size(sweep.classes, label) < 2:
            label += 1
            continue
        root = choose_root(sweep, label)
        if not sweep.symmetric:
            # The second direction may cut off all that the first has proved, so try it once.
            if class_size(sweep.classes, label) > _FEW:
                sweep_from(sweep, root, True)
            sweep_from(sweep, root, False)
        sweep_from(sweep, root, False)
        record_block(sweep, root)


@entry
def choose_root(sweep: Sweep, label: int) -> int:
    """Return a member with many edges, which is likely to lie in a large block."""
    classes, near = sweep.classes, sweep.fan.near
    size, root, most = class_size(classes, label), 0, -1
    for _ in range(min(size, _FEW)):
        vertex = classes.members[classes.begin[label] + draw(sweep.meter, size)]
        degree = min(row_length(near.side.rows, vertex), row_length(near.other.rows, vertex))
        if degree > most:
            root, most = vertex, degree
    return root


@entry
def record_block(sweep: Sweep, root: int) -> None:
    """Move the class of a root that has been swept both ways to the results."""
    classes, label = sweep.classes, sweep.classes.label[root]
    for vertex in classes.members[classes.begin[label] : classes.end[label]]:
        sweep.block[vertex], classes.label[vertex] = root, NONE
    classes.settled += class_size(classes, label) if class_size(classes, label) > 1 else 0
    classes.end[label] = classes.begin[label]
    sweep.rounds += 1


@entry
def sweep_from(sweep: Sweep, root: int, is_trial: bool) -> None:
    """Leave only members with k paths to the root in its class, and turn the fan round.

    A trial ends after one start.
    """
    classes, fan, meter = sweep.classes, sweep.fan, sweep.meter
    sweep.cursor, sweep.credit = classes.begin[classes.label[root]], 0
    _prove(sweep, root)
    while _has_unproved(sweep, classes.label[root]):
        nearby, before = NONE if is_trial else _next_nearby(sweep, classes.label[root]), meter.work
        start = nearby if nearby != NONE else _any_unproved(sweep, classes.label[root])
        is_proved = connect(fan, start, sweep.k, meter)
        sweep.credit += before - meter.work if start == nearby else meter.work - before
        if is_proved:
            _prove(sweep, start)
        else:
            _use_cut(sweep, root, meter.work - before, start == nearby)
        if is_trial:
            break
    for vertex in sweep.frontier[: sweep.n_frontier]:
        sweep.support[vertex] = 0
    sweep.n_frontier = sweep.nearest = 0
    turn_round(fan)


@kernel
def _use_cut(sweep: Sweep, root: int, cost: int, is_nearby: bool) -> None:
    """Divide the classes after a start has failed, and by nested cuts once they are paid for."""
    classes, fan, meter = sweep.classes, sweep.fan, sweep.meter
    divide(classes, dry_set(fan))
    if fan.far_is_dry:
        sweep.cursor = classes.begin[classes.label[root]]
    sweep.splits += 1
    sweep.savings += cost
    if sweep.savings > 0 and not is_nearby:  # a drawn start has many members on its way
        work, count = meter.work, classes.count
        divide_on_the_way(classes, fan, fan.near.vertex[fan.near.size - 1], sweep.k, meter)
        spared = (classes.count - count) * cost
        sweep.savings = min(0, spared - NESTED_SHARE * (meter.work - work))


@kernel
def _is_proved(sweep: Sweep, vertex: int) -> bool:
    return bool(sweep.fan.mark[vertex] == SINK)


@kernel
def _has_unproved(sweep: Sweep, label: int) -> bool:
    classes = sweep.classes
    while sweep.cursor < classes.end[label] and _is_proved(sweep, classes.members[sweep.cursor]):
        sweep.cursor += 1
    return bool(sweep.cursor < classes.end[label])


@kernel
def _any_unproved(sweep: Sweep, label: int) -> int:
    """Draw a start. Far ones halve what nests, and give the near ones something to reach."""
    classes = sweep.classes
    while True:
        start = classes.members[sweep.cursor + draw(sweep.meter, classes.end[label] - sweep.cursor)]
        if not _is_proved(sweep, start):
            return start
        move_to(classes, start, sweep.cursor)
        sweep.cursor += 1


@kernel
def _next_nearby(sweep: Sweep, label: int) -> int:
    """Return an unproved member from the frontier, which grows through other vertices, or NONE."""
    rows, is_large = sweep.fan.far.side.rows, class_size(sweep.classes, label) > _FEW
    while is_large and sweep.credit > 0 and sweep.nearest < sweep.n_frontier:
        vertex = sweep.frontier[sweep.nearest]
        is_member = sweep.classes.label[vertex] == label
        if is_member and not _is_proved(sweep, vertex):
            return vertex  # it comes up again, proved or as an outsider
        sweep.nearest += 1
        if not is_member and row_length(rows, vertex) <= sweep.credit:
            for tail in rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]:
                _reach(sweep, tail)
            sweep.credit -= row_length(rows, vertex)
            spend(sweep.meter, row_length(rows, vertex))
    return NONE


@kernel
def _reach(sweep: Sweep, vertex: int) -> None:
    if not sweep.support[vertex]:
        sweep.support[vertex], sweep.frontier[sweep.n_frontier] = 1, vertex
        sweep.n_frontier += 1


@kernel
def _prove(sweep: Sweep, vertex: int) -> None:
    """Make a member a sink, and then each member of its class that has k edges to such sinks."""
    fan, support, label, k = sweep.fan, sweep.support, sweep.classes.label, sweep.k
    rows, place = fan.far.side.rows, fan.n_sinks
    add_sink(fan, vertex)
    while place < fan.n_sinks:
        look_ahead(rows, fan.sinks, place, fan.n_sinks)
        row = rows.indices[rows.indptr[fan.sinks[place]] : rows.indptr[fan.sinks[place] + 1]]
        for tail in row:
            _reach(sweep, tail)
            support[tail] += 1
            if support[tail] == k + 1 and label[tail] == label[vertex] and not fan.mark[tail]:
                add_sink(fan, tail)
        sweep.credit += _LOCAL_COST * k * k
        spend(sweep.meter, len(row))
        place += 1
