"""Even's test: whether fewer than k vertices separate one seed from another.

Each seed has a *turn*, in which the later ones need paths to it: it and its neighbours are the
sinks. Once it has passed, any separator of the others must hold it. So it is left out from then
on, and one path fewer is asked.

On a ring the paths go all the way round. So they are kept from seed to seed, and from one turn to
the next, and only their ends move.
"""

from ..._compiler.jit import exported, kernel, routine
from ..._compiler.spans import ByteArray, IndexArray
from ..._kernels.constants import GONE
from ..._kernels.csr import Csr, row_length
from ..._kernels.fans.flow import add_isolated_set, clear, drop_path, forget_search, restart_paths
from ..._kernels.fans.goal import aim
from ..._kernels.fans.search import COMPLETE, DRY, find_fan, is_worth_keeping, row_offset
from ..._kernels.side import Side, reset_ranks
from ..._runtime.meter import spend

_SINK, _OTHER = 0, GONE + 1  # ranks
_NEARBY = 2  # a search that extends a path may scan this many rows for each of the paths


@routine
def line_up_seeds(rows: Csr, seeds: IndexArray, side: Side) -> None:
    """Order the seeds so that each is much like the one before it, and can use its paths.

    The one that is least like the first is at an end of the line, and the others follow it.
    """
    shared = side.scratch.order[: len(seeds)]
    _sort_by_likeness(rows, seeds[0], seeds, shared, side)
    _sort_by_likeness(rows, seeds[len(seeds) - 1], seeds, shared, side)


@kernel
def _sort_by_likeness(
    rows: Csr, model: int, seeds: IndexArray, shared: IndexArray, side: Side
) -> None:
    """Put first the seeds that share most neighbours with `model`."""
    is_neighbour = side.scratch.flow.marks  # all zero, as there are no paths
    around = rows.indices[rows.indptr[model] : rows.indptr[model + 1]]
    for vertex in around:
        is_neighbour[vertex] = 1
    is_neighbour[model] = 1
    for i in range(len(seeds)):
        seed, place = seeds[i], i
        count = is_neighbour[seed]
        for vertex in rows.indices[rows.indptr[seed] : rows.indptr[seed + 1]]:
            count += is_neighbour[vertex]
        while place and shared[place - 1] < count:
            seeds[place], shared[place] = seeds[place - 1], shared[place - 1]
            place -= 1
        seeds[place], shared[place] = seed, count
        spend(side.meter, row_length(rows, seed))
    for vertex in around:
        is_neighbour[vertex] = 0
    is_neighbour[model] = 0


@exported
def cut_between_seeds(
    ahead: Csr, behind: Csr, alive: ByteArray, seeds: IndexArray, first: int, k: int, side: Side
) -> int:
    """List a set that holds a seed and has fewer than k ways out to an earlier one, if any does.

    Returns the index of that earlier seed, or k. The seeds before `first` must have passed. Both
    directions together test all pairs.
    """
    reset_ranks(side.rank, alive, 1)
    turn = 0
    while turn < k and (turn < first or _all_reach(ahead, behind, seeds, turn, k - turn, side)):
        side.rank[seeds[turn]] = GONE
        turn += 1
    clear(side.scratch.flow)
    return turn


@kernel
def _all_reach(
    ahead: Csr, behind: Csr, seeds: IndexArray, turn: int, paths: int, side: Side
) -> bool:
    """Find each later seed's fan to this one's neighbours and to the seeds that have theirs."""
    flow, rank, later = side.scratch.flow, side.rank, seeds[turn + 1 :]
    row = behind.indices[behind.indptr[seeds[turn]] : behind.indptr[seeds[turn] + 1]]
    _set_ranks(rank, row, _SINK)
    rank[seeds[turn]] = _SINK
    spend(side.meter, len(row))
    if flow.n_arcs:
        _redirect_paths(ahead, seeds[turn], side)
    aim(side.goal, paths, _SINK + 1)
    for seed in later:
        if rank[seed] == _OTHER and (flow.n_arcs or not _has_short_fan(ahead, seed, side)):
            if find_fan(ahead, seed, side.goal, flow, side.meter) == DRY:
                add_isolated_set(flow, side.cuts, seeds[:turn])
                return False
            if not is_worth_keeping(flow, ahead, seed):
                clear(flow)
        rank[seed] = _SINK
    _set_ranks(rank, row, _OTHER)
    _set_ranks(rank, later, _OTHER)
    return True


@kernel
def _redirect_paths(ahead: Csr, seed: int, side: Side) -> None:
    """Make the paths of the last turn run between this turn's sinks, as kept paths must.

    They start at its seed, which a search reaches only by walking back along one. Each that ends
    short of a sink is extended to one nearby, or else dropped: this turn asks for fewer.
    """
    flow, ends, goal = side.scratch.flow, side.scratch.order, side.goal
    spend(side.meter, flow.n_arcs)
    n_ends = restart_paths(flow, seed, ends)
    aim(goal, 1, _SINK + 1)
    goal.budget = _NEARBY * n_ends * row_length(ahead, seed)
    for end in ends[:n_ends]:
        if side.rank[end] != _SINK and find_fan(ahead, end, goal, flow, side.meter) != COMPLETE:
            forget_search(flow)
            drop_path(flow, end, side.rank, goal.limit)


@kernel
def _has_short_fan(ahead: Csr, start: int, side: Side) -> bool:
    """Try for a fan with paths of one or two edges, greedily and without the books of a flow.

    In a dense graph that nearly always works, in a sixth of the time.
    """
    rank, ends, middles = side.rank, side.scratch.order, side.scratch.frontier
    n_ends = n_middles = 0
    row = ahead.indices[ahead.indptr[start] : ahead.indptr[start + 1]]
    for head in row:
        ends[n_ends] = middles[n_middles] = head  # it stays in at most one list, with no branch
        n_ends += rank[head] == _SINK
        n_middles += rank[head] == _OTHER
    for end in ends[:n_ends]:
        rank[end] = _OTHER
    work, spare = len(row), n_ends + n_middles - side.goal.paths
    for middle in middles[:n_middles]:
        if n_ends >= side.goal.paths or spare < 0:
            break
        row = ahead.indices[ahead.indptr[middle] : ahead.indptr[middle + 1]]
        place, steps = row_offset(middle, 0, len(row)), 0
        while steps < len(row) and rank[row[place]] != _SINK:
            place = place + 1 if place + 1 < len(row) else 0
            steps = steps + 1
        if steps < len(row):
            ends[n_ends], rank[row[place]] = row[place], _OTHER
            n_ends += 1
        else:
            spare -= 1
        work += steps + 1
    for end in ends[:n_ends]:
        rank[end] = _SINK
    spend(side.meter, work)
    return n_ends >= side.goal.paths


@kernel
def _set_ranks(rank: IndexArray, vertices: IndexArray, value: int) -> None:
    for vertex in vertices:
        if rank[vertex] != GONE:
            rank[vertex] = value
