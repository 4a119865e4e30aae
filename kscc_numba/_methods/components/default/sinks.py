"""The sinks of a sweep. A vertex with k edges to sinks becomes one without a search.

Those edges are counted by a *push*, along the rows into each new sink, or by a *pull*, along the
rows out of all other vertices.
"""

from ...._compiler.jit import kernel, routine
from ...._compiler.spans import ByteArray
from ...._compiler.structs import Struct
from ...._kernels.constants import GONE
from ...._kernels.csr import look_ahead, prefetch_each, row_length
from ...._kernels.side import Side, reset_ranks
from ...._runtime.meter import spend

_WIDE = 16  # a pull pays only if the queued vertices have this share of all edges
_FEW = 512  # their edges are not even added up if they are less than this share of the vertices


class Sinks(Struct):
    """They lead the scratch's `order`, and the vertices next to them are in its `frontier`."""

    side: Side
    n: int = 0  # the piece's vertices
    count: int = 0  # the sinks whose edges have been counted
    queued: int = 0  # they, and the vertices that are about to join them
    n_frontier: int = 0
    volume: int = 0  # the edges into the sinks


@kernel
def reset(sinks: Sinks, alive: ByteArray, k: int) -> None:
    """Make no vertex a sink."""
    reset_ranks(sinks.side.rank, alive, k)
    sinks.n = len(alive)
    sinks.count = sinks.queued = sinks.n_frontier = sinks.volume = 0


@kernel
def edges_of(sinks: Sinks) -> int:
    """Return the number of edges in the piece's rows."""
    return sinks.side.ahead.indptr[sinks.n]


@kernel
def enqueue(sinks: Sinks, vertex: int) -> None:
    """Rank a vertex, but leave its edges to `admit_queued`."""
    side = sinks.side
    side.scratch.order[sinks.queued], side.rank[vertex] = vertex, sinks.queued
    sinks.queued += 1


@routine
def admit_queued(sinks: Sinks, k: int) -> None:
    """Count the edges into the queued vertices, and go on with each vertex that then has k."""
    while sinks.count < sinks.queued:
        if _FEW * (sinks.queued - sinks.count) > sinks.n and _is_pull_cheaper(sinks, k):
            pull(sinks, k)
        else:
            _push(sinks, k)


@kernel
def _push(sinks: Sinks, k: int) -> None:
    """Count the edges into the queued vertices by scanning their rows."""
    side, first, last = sinks.side, sinks.count, sinks.queued
    behind, rank = side.behind, side.rank
    order, frontier = side.scratch.order, side.scratch.frontier
    queued, n_frontier = last, sinks.n_frontier
    for place in range(first, last):
        look_ahead(behind, order, place, queued)
        rank[order[place]] = place
        row = behind.indices[behind.indptr[order[place]] : behind.indptr[order[place] + 1]]
        prefetch_each(rank, row)
        # This loop is most of a sweep. It has no branches, as none could be predicted: each vertex
        # is written to both lists, and stays there only at its first edge or at its k-th.
        for vertex in row:
            missing = rank[vertex] - GONE
            rank[vertex] -= missing > 0
            frontier[n_frontier] = order[queued] = vertex
            n_frontier += missing == k
            queued += missing == 1
        sinks.volume += len(row)
        spend(side.meter, len(row))
    sinks.count, sinks.queued, sinks.n_frontier = last, queued, n_frontier


@kernel
def _is_pull_cheaper(sinks: Sinks, k: int) -> bool:
    """Compare the edges that are yet to be pushed with those that finding k sinks takes."""
    side, pushed = sinks.side, 0
    for vertex in side.scratch.order[sinks.count : sinks.queued]:
        pushed += row_length(side.behind, vertex)
    m, volume = side.behind.indptr[sinks.n], sinks.volume + pushed
    pulled = min(m - volume, (sinks.n - sinks.queued) * min(k * m // (volume + 1), m))
    if _WIDE * pushed < m or sinks.n + 2 * pulled >= m - sinks.volume:
        return False
    sinks.volume = volume
    return True


@routine
def pull(sinks: Sinks, k: int) -> None:
    """Count the edges into the queued vertices at their other ends, where k of them are enough."""
    side, last = sinks.side, sinks.queued
    ahead, rank = side.ahead, side.rank
    for place in range(sinks.count, last):
        rank[side.scratch.order[place]] = place
    sinks.count = last
    for vertex in range(sinks.n):
        if rank[vertex] > GONE:
            begin = edge = ahead.indptr[vertex]
            end, missing = ahead.indptr[vertex + 1], k
            while missing and edge < end:
                missing -= rank[ahead.indices[edge]] < last
                edge += 1
            if not missing:
                enqueue(sinks, vertex)
            else:
                if missing < k and rank[vertex] == GONE + k:  # its first edges to sinks
                    side.scratch.frontier[sinks.n_frontier] = vertex
                    sinks.n_frontier += 1
                rank[vertex] = GONE + missing
            spend(side.meter, edge - begin)
