"""A side's proof that every isolated set holds a seed.

The sweep ranks the vertices so that each but the seeds has a fan to vertices of lower rank. The
lowest vertex of an isolated set without seeds could have none. The proof is local: a deletion
breaks only the fans that passed the vertex, and the trail knows which those are.
"""

from ...._compiler.jit import kernel
from ...._compiler.spans import ByteArray, IndexArray
from ...._compiler.structs import Struct
from ...._kernels.constants import GONE
from ...._kernels.containers.buckets import Buckets, empty, new_buckets, put
from ...._kernels.fans.flow import head_of
from ...._kernels.side import Side
from ...._runtime.arena import Arena, roomy
from ...._runtime.meter import spend

_APART = 2**31  # added to an owner, as an array of flags would make the trail an eighth larger
_LONG_WALK = 1024  # entries of a broken walk from which a new sweep is cheaper than a repair
_EDGES_PER_ENTRY = 3  # so that the two trails stay within the memory bound


class Trail(Struct):
    """For each vertex, the fans that pass it. The lists are linked only after a deletion.

    Entries are in the order of the fans. One that took over kept paths has entries only for what
    it added, and depends on all that comes before it in its walk.
    """

    owner: IndexArray  # by entry: the start of the fan, plus _APART if it needs no earlier entry
    link: IndexArray  # the vertex passed, but below `linked` 1 + the entry before it in its list
    newest: IndexArray  # by vertex: 1 + the last entry of its list, or 0
    room: int = 0  # the most entries for this piece
    size: int = 0
    linked: int = 0
    stale: int = 0  # `newest` is all zero from this vertex on


class Proof(Struct):
    """What is known about one side of the current piece."""

    side: Side
    trail: Trail
    doubts: Buckets  # the vertices whose fan must be found again, by the budget of the next try
    holds: bool = False  # no isolated set is without seeds, once the cuts and doubts are gone
    is_ranked: bool = False  # the side's ranks are complete, so deletions raise doubts
    is_recorded: bool = False  # and the trail has every fan, so it holds after deletions too
    n_seeds: int = 0  # the lowest ranks, which need no fan
    cost: int = 0  # the work of all its sweeps in this piece


def new_proof(side: Side, has_own_scratch: bool, arena: Arena) -> Proof:
    """Allocate to fit a side. Doubts exist only in a repair, when a sweep's scratch is idle."""
    n, m, scratch = len(side.rank), len(side.ahead.indices), side.scratch
    older, newer = (scratch.order, scratch.frontier) if has_own_scratch else (roomy(n), roomy(n))
    room = m // _EDGES_PER_ENTRY + n
    trail = Trail(roomy(room), roomy(room), roomy(n))
    return Proof(side, trail, new_buckets(older, newer, arena))


@kernel
def forget(proof: Proof) -> None:
    """Give a proof up."""
    proof.holds = proof.is_ranked = proof.is_recorded = False
    empty(proof.doubts)


@kernel
def accept_tree(proof: Proof, alive: ByteArray, seeds: IndexArray) -> None:
    """Take a dominator tree as the proof. It has no fans, so a repair can only look for cuts."""
    rank = proof.side.rank
    for vertex in range(len(alive)):
        rank[vertex] = 1 if alive[vertex] else GONE
    for seed in seeds:
        rank[seed] = 0
    empty_trail(proof.trail, 0, 0)
    proof.holds = proof.is_ranked = True
    proof.is_recorded = False
    proof.n_seeds = 1


@kernel
def empty_trail(trail: Trail, n: int, m: int) -> None:
    """Make the trail ready for a sweep of n vertices and m edges."""
    trail.room = min(m // _EDGES_PER_ENTRY + n, len(trail.owner))
    for vertex in range(trail.stale):
        trail.newest[vertex] = 0
    trail.size = trail.linked = trail.stale = 0


@kernel
def record_fan(proof: Proof, owner: int, is_kept: bool) -> None:
    """Add what the last fan has added to the side's paths to the trail, if there is room."""
    trail, flow = proof.trail, proof.side.scratch.flow
    if trail.size + flow.n_arcs - flow.kept_arcs >= trail.room:
        proof.is_recorded = False
        return
    rank, before = proof.side.rank, trail.size
    apart = 0 if flow.kept_arcs else _APART
    for arc in range(flow.kept_arcs, flow.n_arcs):
        head = head_of(flow, arc)
        if is_kept:  # later fans may take any arc over, but one entry for each vertex will do
            is_needed = flow.by_vertex or not flow.older[arc]
        else:  # the loss of an edge to a lower rank raises a doubt by itself
            tail = flow.entry[head] if flow.by_vertex else flow.tail[arc]
            is_needed = tail != owner or rank[head] > rank[owner]
        if is_needed:
            _append(trail, head, owner + apart)
            apart = 0
    if flow.kept_arcs and trail.size == before:  # it still depends on the fans before it
        _append(trail, owner, owner)


@kernel
def _append(trail: Trail, passed: int, owner: int) -> None:
    trail.link[trail.size], trail.owner[trail.size] = passed, owner
    trail.size += 1


@kernel
def raise_doubts(proof: Proof, dead: IndexArray, n: int) -> None:
    """Doubt each vertex whose fan had one of the newly `dead`, by an edge or by a longer path.

    If the proof no longer holds, that is every vertex that has lost an edge.
    """
    trail, side, rank = proof.trail, proof.side, proof.side.rank
    proof.holds = proof.holds and proof.is_recorded
    if not proof.is_ranked:
        return
    for i in range(trail.linked, trail.size):
        passed = trail.link[i]
        trail.link[i], trail.newest[passed] = trail.newest[passed], i + 1
    trail.linked, trail.stale = trail.size, n
    for vertex in dead:
        i = trail.newest[vertex] - 1
        while i >= 0 and proof.holds:
            _doubt_from(proof, i)
            i = trail.link[i] - 1
        own = rank[vertex] if proof.holds else 0
        rank[vertex] = GONE
        if own < GONE:
            row = side.behind.indices[side.behind.indptr[vertex] : side.behind.indptr[vertex + 1]]
            for tail in row:
                if rank[tail] > own or proof.doubts.level[tail]:
                    _doubt(proof, tail)
            spend(side.meter, len(row))


@kernel
def _doubt_from(proof: Proof, first: int) -> None:
    """Doubt the owners of an entry and of those that depend on it, which then no longer do."""
    trail, last = proof.trail, first + 1
    while last < trail.size and trail.owner[last] < _APART:
        last += 1
    is_walk = trail.owner[last - 1] % _APART != trail.owner[first] % _APART
    if is_walk and last - first > _LONG_WALK:
        proof.holds = False  # each of them would go the long way alone, so a sweep is cheaper
        return
    for i in range(first, last):
        _doubt(proof, trail.owner[i] % _APART)
        trail.owner[i] |= _APART


@kernel
def _doubt(proof: Proof, vertex: int) -> None:
    if proof.n_seeds <= proof.side.rank[vertex] < GONE:
        put(proof.doubts, vertex, 0)
