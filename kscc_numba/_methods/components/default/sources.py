"""The sources of a sweep. A vertex with k edges to sources becomes one without a search.

Those edges are counted by a *push*, along the rows into each new source, or by a *pull*, along the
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


class Sources(Struct):
    """They lead the scratch's `order`, and the vertices next to them are in its `frontier`."""

    side: Side
    n: int = 0  # the piece's vertices
    count: int = 0  # the sources whose edges have been counted
    queued: int = 0  # they, and the vertices that are about to join them
    n_frontier: int = 0
    volume: int = 0  # the edges into the sources


@kernel
def reset(sources: Sources, alive: ByteArray, k: int) -> None:
    """Make no vertex a source."""
    reset_ranks(sources.side.rank, alive, k)
    sources.n = len(alive)
    sources.count = sources.queued = sources.n_frontier = sources.volume = 0


@kernel
def edges_of(sources: Sources) -> int:
    """Return the number of edges in the piece's rows."""
    return sources.side.ahead.indptr[sources.n]


@kernel
def enqueue(sources: Sources, vertex: int) -> None:
    """Rank a vertex, but leave its edges to `admit_queued`."""
    side = sources.side
    side.scratch.order[sources.queued], side.rank[vertex] = vertex, sources.queued
    sources.queued += 1


@routine
def admit_queued(sources: Sources, k: int) -> None:
    """Count the edges into the queued vertices, and go on with each vertex that then has k."""
    while sources.count < sources.queued:
        if _FEW * (sources.queued - sources.count) > sources.n and _is_pull_cheaper(sources, k):
            pull(sources, k)
        else:
            _push(sources, k)


@kernel
def _push(sources: Sources, k: int) -> None:
    """Count the edges into the queued vertices by scanning their rows."""
    side, first, last = sources.side, sources.count, sources.queued
    behind, rank = side.behind, side.rank
    order, frontier = side.scratch.order, side.scratch.frontier
    queued, n_frontier = last, sources.n_frontier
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
        sources.volume += len(row)
        spend(side.meter, len(row))
    sources.count, sources.queued, sources.n_frontier = last, queued, n_frontier


@kernel
def _is_pull_cheaper(sources: Sources, k: int) -> bool:
    """Compare the edges that are yet to be pushed with those that finding k sources takes."""
    side, pushed = sources.side, 0
    for vertex in side.scratch.order[sources.count : sources.queued]:
        pushed += row_length(side.behind, vertex)
    m, volume = side.behind.indptr[sources.n], sources.volume + pushed
    pulled = min(m - volume, (sources.n - sources.queued) * min(k * m // (volume + 1), m))
    if _WIDE * pushed < m or sources.n + 2 * pulled >= m - sources.volume:
        return False
    sources.volume = volume
    return True


@routine
def pull(sources: Sources, k: int) -> None:
    """Count the edges into the queued vertices at their other ends, where k of them are enough."""
    side, last = sources.side, sources.queued
    ahead, rank = side.ahead, side.rank
    for place in range(sources.count, last):
        rank[side.scratch.order[place]] = place
    sources.count = last
    for vertex in range(sources.n):
        if rank[vertex] > GONE:
            begin = edge = ahead.indptr[vertex]
            end, missing = ahead.indptr[vertex + 1], k
            while missing and edge < end:
                missing -= rank[ahead.indices[edge]] < last
                edge += 1
            if not missing:
                enqueue(sources, vertex)
            else:
                if missing < k and rank[vertex] == GONE + k:  # its first edges to sources
                    side.scratch.frontier[sources.n_frontier] = vertex
                    sources.n_frontier += 1
                rank[vertex] = GONE + missing
            spend(side.meter, edge - begin)
