"""The edge blocks for every k, as a forest of links between vertices.

A *class* is a set whose members have a flow of its *floor* to each other, and just that to an
*anchor* outside. A sweep gives each member the smaller of its flows from and to a root. Two members
with different answers merge at the smaller, and so do two whose answers came from different cuts.
So the members that share a cut are a new class, with that root as their anchor.
"""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.constants import UNLIMITED
from ..._kernels.containers.partition import clear, empty_partition, start_with
from ..._kernels.flows.amounts import grain
from ..._kernels.flows.capacities import Capacities
from ..._kernels.flows.network import NO_WEIGHTS, Network, with_own_bar
from ..._runtime import needs
from ..._runtime.team import Team
from ..cuts.rooted import Rooted, new_rooted, survey, sweep_down
from ..strong import group
from .budgets import no_deadline
from .candidates import least_degrees, within_components
from .sweeps import BlockSweep, new_block_sweep, settle
from .ties import without_ties

_TURN = 8  # edges for each vertex that a thread scans between two deals, so that dealing is cheap
_DEARER = 20  # an edge costs so many times what `Team.threads_for` assumes
_THIN = 3  # edges for each vertex; a denser graph has too few ties to pay for looking
_MORE_SCANS = 24  # for the router. Pseudoflow adds half to a thin graph's memory, for little gain
_STUBBORN = 16  # members; a smaller class may as well lose them root by root


class Classes(Struct):
    """What all threads share. A class is a range of `members`, and is named by its beginning."""

    members: IndexArray
    end: IndexArray  # by class
    anchor: IndexArray  # by vertex: that of its class, and in the end its link; or NONE
    floor: LongArray  # by vertex: likewise, and in the end the level of that link
    degree: LongArray  # by vertex: the smaller of the weights that enter and leave it


class Grower(Struct):
    """One thread's work stack and scratch."""

    classes: Classes
    rooted: Rooted
    blocks: BlockSweep  # it has the same router
    stack: IndexArray
    newest: IndexArray  # by origin: the last member that a sweep has given it, or NONE
    older: IndexArray  # by member: the one before it in its new class
    size: int = 0  # of the stack
    rounds: int = 0
    settled: int = 0  # vertices that are in no class any more


class BlockTree:
    """One search. Another thread may read how far it is."""

    def __init__(self, edges: Capacities, team: Team) -> None:
        self._edges, self._team = edges, team
        self._growers: list[Grower] = []
        self._alone = 0

    @property
    def settled(self) -> int:
        """The vertices whose link is known."""
        return self._alone + sum(grower.settled for grower in self._growers)

    @property
    def counts(self) -> tuple[int, int]:
        """The roots that have been swept, and the cuts that have been found."""
        rounds = sum(g.rounds + g.blocks.rounds for g in self._growers)
        return rounds, sum(g.rooted.splits + g.blocks.splits for g in self._growers)

    def find_links(self) -> tuple[IndexArray, LongArray]:
        """Return a forest of pairs of vertices, and the level at which each pair is joined."""
        n, meter = self._edges.n_vertices, self._team.new_meter()
        network, labels, count = within_components(self._edges, meter)
        parts, ties, tie_levels = group(labels, count, 2), np.zeros((0, 2), np.uint32), NO_WEIGHTS
        if 0 < len(network.out.rows.indices) < _THIN * len(parts.indices):
            network, parts, ties, tie_levels = without_ties(network, meter)
        (bounds, members), m = parts, len(network.out.rows.indices)
        degrees = np.minimum(least_degrees(network, meter), self._edges.most)
        end, anchor = np.zeros(n, np.uint32), np.full(n, NONE, np.uint32)
        classes = Classes(members, end, anchor, np.zeros(n, np.int64), degrees)
        pending, end[bounds[:-1]], self._alone = bounds[:-1], bounds[1:], n - len(members)
        threads = self._team.threads_for(n, _DEARER * m)
        needs.BLOCK_TREE.check(n, m, threads)
        while len(pending):
            while len(self._growers) < min(threads, len(pending)):
                self._growers.append(self._new_grower(classes, network))
            pending = self._share_out(pending, end, _TURN * n if threads > 1 else UNLIMITED)
        linked = np.flatnonzero(anchor != NONE).astype(np.uint32)
        links, levels = np.column_stack([anchor[linked], linked]), classes.floor[linked]
        return np.vstack([links, ties]), np.concatenate([levels, tie_levels])

    def _new_grower(self, classes: Classes, network: Network) -> Grower:
        n, meter, symmetric = network.n, self._team.new_meter(), self._edges.symmetric
        block, newest = np.full((2, n), NONE, np.uint32)
        blocks = new_block_sweep(with_own_bar(network), symmetric, block, no_deadline(), meter)
        blocks.classes = empty_partition(n)
        blocks.sinks.router.reserve.head_start += _MORE_SCANS * (n + len(network.out.rows.indices))
        rooted = new_rooted(blocks.sinks.router, meter)
        rooted.to_root.is_asked, rooted.from_root.is_asked = True, not symmetric
        stack, older = np.empty((2, n), np.uint32)
        return Grower(classes, rooted, blocks, stack, newest, older)

    def _share_out(self, pending: IndexArray, end: IndexArray, budget: int) -> IndexArray:
        """Deal the classes to the threads, largest first, and return what they leave undone."""
        pending, busy = pending[np.argsort(end[pending] - pending)], self._growers[: len(pending)]
        for i, grower in enumerate(busy):
            share = pending[i :: len(busy)]
            grower.stack[: len(share)], grower.size = share, len(share)
        self._team.map(lambda grower: _work_off(grower, budget), busy)
        return np.concatenate([grower.stack[: grower.size] for grower in busy])


@exported
def _work_off(grower: Grower, budget: int) -> None:
    """Empty the stack, but take no new class after `budget` edges."""
    last = grower.rooted.meter.work + budget
    while grower.size and grower.rooted.meter.work <= last:
        grower.size -= 1
        _sweep_class(grower, grower.stack[grower.size])


@kernel
def _sweep_class(grower: Grower, begin: int) -> None:
    classes, rooted = grower.classes, grower.rooted
    members = classes.members[begin : classes.end[begin]]
    for place in range(len(members)):
        vertex = members[place]
        rooted.waiting.key[vertex], rooted.origin[vertex] = classes.degree[vertex], vertex
        if classes.degree[vertex] > classes.degree[members[0]]:
            members[0], members[place] = vertex, members[0]
    root, floor = members[0], classes.floor[members[0]]
    for way in (rooted.to_root, rooted.from_root):
        if way.is_asked and not floor:  # a whole strong component
            survey(rooted, way, members[:1])
    sweep_down(rooted, members[:1], members[1:], floor)
    grower.rounds += 1
    grower.settled += 1
    _form_classes(grower, begin + 1, root, floor)


@kernel
def _form_classes(grower: Grower, begin: int, root: int, floor: int) -> None:
    """Put the members that the sweep has left back from `begin` on, those of one cut together."""
    classes, rooted, first = grower.classes, grower.rooted, grower.size
    bound, members, leaders = (
        rooted.waiting.key,
        rooted.sinks[1 : rooted.count],
        rooted.shore.members,
    )
    lowest, count = floor + grain(floor, rooted.router.residual.network.is_real), 0
    for vertex in members:  # equal bounds come in a row
        classes.anchor[vertex] = root
        classes.floor[vertex] = bound[vertex] if bound[vertex] >= lowest else floor
        leader = grower.newest[rooted.origin[vertex]]
        if leader != NONE and bound[leader] == bound[vertex]:
            grower.older[vertex], grower.older[leader] = grower.older[leader], vertex
        else:
            grower.newest[rooted.origin[vertex]], grower.older[vertex] = vertex, NONE
            leaders[count] = vertex
            count += 1
    for leader in leaders[:count]:
        grower.newest[rooted.origin[leader]] = NONE
        begin = _push_list(grower, begin, leader)
    # A root on the small side of a cut at the floor gains little, and so may the next.
    for place in range(first, grower.size):
        begin = grower.stack[place]
        size = classes.end[begin] - begin
        if classes.floor[classes.members[begin]] == floor and 2 * size > len(members) + _STUBBORN:
            grower.size -= 1
            grower.stack[place] = grower.stack[grower.size]
            _split_into_blocks(grower, begin, lowest)
            return


@kernel
def _push_list(grower: Grower, begin: int, vertex: int) -> int:
    """Write a list of members as a class, and return where it ends."""
    end = begin
    while vertex != NONE:
        grower.classes.members[end], vertex = vertex, grower.older[vertex]
        end += 1
    if end - begin == 1:
        grower.settled += 1
    else:
        grower.classes.end[begin], grower.stack[grower.size] = end, begin
        grower.size += 1
    return end


@routine
def _split_into_blocks(grower: Grower, begin: int, bar: int) -> None:
    """Replace a class by its blocks at the bar, whose search takes many equal cuts at once."""
    classes, blocks, leaders = grower.classes, grower.blocks, grower.rooted.sinks
    members, count = classes.members[begin : classes.end[begin]], 0
    blocks.sinks.router.residual.network.bar = bar
    start_with(blocks.classes, members)
    settle(blocks, UNLIMITED)
    clear(blocks.classes, members)
    for vertex in members:
        if blocks.block[vertex] == NONE or blocks.block[vertex] == vertex:
            leaders[count], grower.older[vertex] = vertex, NONE
            count += 1
    for vertex in members:
        leader, blocks.block[vertex] = blocks.block[vertex], NONE
        if leader != NONE and leader != vertex:
            grower.older[vertex], grower.older[leader] = grower.older[leader], vertex
    for leader in leaders[:count]:
        begin = _push_list(grower, begin, leader)
