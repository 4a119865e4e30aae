"""Even's test: whether fewer than k vertices separate one seed from another.

Each seed in turn is the sink, and the later ones need paths to it. Once it has passed, any
separator of the others must hold it. So it is left out from then on, and one path fewer is asked.
"""

from .._compiler.jit import kernel, step
from .._compiler.spans import ByteArray, IndexArray
from .._runtime.meter import spend
from .csr import Csr
from .flows.fans import DRY, find_fan, is_worth_keeping, row_offset
from .flows.flow import add_isolated_set, clear
from .flows.goal import GONE, aim
from .side import Side, reset_ranks

_TARGET, _OTHER = 0, GONE + 1  # ranks


@step
def cut_between_seeds(
    ahead: Csr, behind: Csr, alive: ByteArray, seeds: IndexArray, first: int, k: int, side: Side
) -> int:
    """List a set that holds a seed and has fewer than k ways out to an earlier one, if any does.

    Returns the index of that earlier seed, or k. The sinks before `first` must have passed. Both
    directions together test all pairs.
    """
    reset_ranks(side.rank, alive, 1)
    for sink in range(k):
        side.rank[seeds[sink]] = GONE
        aim(side.goal, k - sink, _TARGET + 1)
        if sink >= first and not _all_reach(ahead, behind, seeds, sink, side):
            return sink
    return k


@kernel
def _all_reach(ahead: Csr, behind: Csr, seeds: IndexArray, sink: int, side: Side) -> bool:
    """Find each later seed's fan to the sink's neighbours and to the seeds that have theirs."""
    flow, rank, later = side.scratch.flow, side.rank, seeds[sink + 1 :]
    row = behind.indices[behind.indptr[seeds[sink]] : behind.indptr[seeds[sink] + 1]]
    _set_ranks(rank, row, _TARGET)
    spend(side.meter, len(row))
    is_dense = True
    for seed in later:
        if rank[seed] != _OTHER:
            continue
        is_dense = is_dense and _has_short_fan(ahead, seed, side)
        if not is_dense:
            if find_fan(ahead, seed, side.goal, flow, side.meter) == DRY:
                add_isolated_set(flow, side.cuts, seeds[:sink])
                clear(flow)
                return False
            if not is_worth_keeping(flow, ahead, seed):
                clear(flow)
                is_dense = True
        rank[seed] = _TARGET
    clear(flow)
    _set_ranks(rank, row, _OTHER)
    _set_ranks(rank, later, _OTHER)
    return True


@kernel
def _has_short_fan(ahead: Csr, start: int, side: Side) -> bool:
    """Try for a fan with paths of one or two edges, greedily and without the books of a flow.

    In a dense graph that nearly always works, in a sixth of the time.
    """
    rank, ends, middles = side.rank, side.scratch.order, side.scratch.frontier
    n_ends = n_middles = 0
    row = ahead.indices[ahead.indptr[start] : ahead.indptr[start + 1]]
    for head in row:
        ends[n_ends] = middles[n_middles] = head
        n_ends += rank[head] == _TARGET
        n_middles += rank[head] == _OTHER
    for end in ends[:n_ends]:
        rank[end] = _OTHER
    work, spare = len(row), n_ends + n_middles - side.goal.paths
    for middle in middles[:n_middles]:
        if n_ends >= side.goal.paths or spare < 0:
            break
        row = ahead.indices[ahead.indptr[middle] : ahead.indptr[middle + 1]]
        place, steps = row_offset(middle, 0, len(row)), 0
        while steps < len(row) and rank[row[place]] != _TARGET:
            place, steps = place + 1 if place + 1 < len(row) else 0, steps + 1
        if steps < len(row):
            ends[n_ends], rank[row[place]] = row[place], _OTHER
            n_ends += 1
        else:
            spare -= 1
        work += steps + 1
    for end in ends[:n_ends]:
        rank[end] = _TARGET
    spend(side.meter, work)
    return n_ends >= side.goal.paths


@kernel
def _set_ranks(rank: IndexArray, vertices: IndexArray, value: int) -> None:
    for vertex in vertices:
        if rank[vertex] != GONE:
            rank[vertex] = value
