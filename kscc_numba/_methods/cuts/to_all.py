"""The flows between one end and many vertices, by a sweep for each end. Threads share the ends."""

import collections

import numpy as np

from ..._compiler.jit import NONE, exported
from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.constants import GONE
from ..._kernels.flows.capacities import Capacities
from ..._kernels.flows.ends import new_busy_router
from ..._kernels.flows.network import with_own_bar
from ..._runtime import needs
from ..._runtime.team import Team
from .between import kept_network
from .rooted import Rooted, new_rooted, survey, sweep_down
from .split import both_halves, outer_halves, split_edges


class Sweeps:
    """Flows between changing roots and the same distinct vertices, from any of a team's threads."""

    def __init__(
        self, edges: Capacities, by_vertex: bool, others: IndexArray, from_root: bool, team: Team
    ) -> None:
        self._edges = split_edges(edges) if by_vertex else edges
        self._others = outer_halves(others, not from_root) if by_vertex else others
        self._by_vertex, self._from_root, self._team = by_vertex, from_root, team
        self._network = kept_network(self._edges)
        self._last: Rooted | None = None
        self._idle: collections.deque[Rooted] = collections.deque()

    @property
    def settled(self) -> int:
        """The vertices that the newest sweep has answered. Any thread may ask."""
        return self._last.count if self._last else 0

    def flows(self, roots: IndexArray) -> LongArray:
        """Return a weight for each of the other vertices, as kernels hold it. A root has 0."""
        try:
            rooted = self._idle.pop()
        except IndexError:
            needs.ROOTED_SWEEP.check(self._network.n, len(self._edges.rows.indices))
            rooted = new_rooted(
                new_busy_router(with_own_bar(self._network)), self._team.new_meter()
            )
            rooted.from_root.is_asked, rooted.to_root.is_asked = (
                self._from_root,
                not self._from_root,
            )
        answers, most = np.empty(len(self._others), np.int64), self._edges.most
        self._last, roots = rooted, both_halves(roots) if self._by_vertex else roots
        _answer(rooted, roots, self._others, most, np.empty_like(self._others), answers)
        self._idle.append(rooted)
        return answers


@exported
def _answer(
    rooted: Rooted,
    roots: IndexArray,
    others: IndexArray,
    most: int,
    members: IndexArray,
    answers: LongArray,
) -> None:
    rank, bound, count = rooted.router.rank, rooted.waiting.key, 0
    for vertex in range(len(rank)):
        rank[vertex], bound[vertex] = GONE, most
    way = rooted.from_root if rooted.from_root.is_asked else rooted.to_root
    for vertex in rooted.sinks[len(roots) : survey(rooted, way, roots)]:
        rank[vertex] = NONE
    for vertex in others:
        if rank[vertex] == NONE:
            members[count] = vertex
            count += 1
        else:
            bound[vertex] = 0
    sweep_down(rooted, roots, members[:count], 0)
    for place in range(len(others)):
        answers[place] = bound[others[place]]
