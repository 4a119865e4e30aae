"""The components for every k, each level found between two that are known.

The lower of the two holds its components, so only its sets are searched. The components of the
higher are anchors, which cost nothing. Between two equal levels all levels are equal.
"""

from collections.abc import Iterator

import numpy as np

from ..._compiler.jit import NONE, exported
from ..._compiler.lazy import lazy
from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.cores import core_numbers
from ..._kernels.csr import Csr, in_order, new_csr, row_length
from ..._runtime.meter import Meter
from ..pieces.driver import Driver
from ..pieces.known import NOTHING_KNOWN, Known, mark_homes, usual_home
from ..pieces.problem import Problem
from .contraction import Contraction, new_contraction, solve_contracted

_VERTICES_PER_EDGE = 8  # of the lower level, that cost as much to pass as one edge does to search


class Levels:
    """Finds levels in the order that costs least. A level's sets are the largest first."""

    def __init__(self, problem: Problem, driver: Driver) -> None:
        self._problem, self._driver = problem, driver
        self._n = len(problem.graph.indptr) - 1
        self._sets: dict[int, Csr] = {}  # by k; a missing level is the same as the next above
        self.settled = 0  # about the number of vertices whose last level is known

    def find(self, reverse: Csr, meter: Meter) -> Iterator[int]:
        """Search up to an empty level, and yield each k that took a search."""
        sets, problem = self._sets, self._problem
        for low in (1, 2) if problem.symmetric else (1,):  # these take one pass
            sets[low] = in_order(self._driver.solve_in_one_pass(problem.at(low)))
            self.settled = self._n - len(sets[low].indices)
            yield low
        self._core, highest = core_numbers(problem.graph, reverse, meter)
        self._home, self._reverse = np.full(self._n, NONE, np.uint32), reverse
        self._meter = meter
        high = max(highest, low) + 1
        sets[high] = NOTHING_KNOWN.sets
        gaps = [(low, high)]
        while gaps:
            low, high = gaps.pop()
            k = self._divide(low, high, gaps)
            if k > low:
                yield k
            else:
                self.settled += len(sets[low].indices) - len(sets[high].indices)

    def listed(self) -> list[Csr]:
        """Return the sets of each k from 1 that has any. Equal levels share their arrays."""
        levels: list[Csr] = []
        for k, sets in sorted(self._sets.items()):
            if len(sets.indices):
                is_same = levels and _are_equal(levels[-1], sets)
                levels += [levels[-1] if is_same else sets] * (k - len(levels))
        return levels

    @lazy
    def _nodes(self) -> Contraction:
        """Room for a contracted graph, which only the edge kind asks for."""
        return new_contraction(self._n, len(self._problem.graph.indices))

    def _divide(self, low: int, high: int, gaps: list[tuple[int, int]]) -> int:
        """Find a level inside a gap, list the gaps that are left, and return its k; else `low`."""
        sets = self._sets
        if high - low == 1 or _are_equal(sets[low], sets[high]):
            return low
        mark_homes(sets[high], self._home, True)
        k, above = self._choose(low, high)
        if k > low:
            sets[above], sets[k] = sets[high], self._search(k, low, high)
            gaps += [(low, k), (k, above)]
        mark_homes(sets[high], self._home, False)
        return k

    def _choose(self, low: int, high: int) -> tuple[int, int]:
        """Return the level to search next, and the lowest one that must be the same as `high`.

        A vertex outside the anchors costs its edges at each level up to its core number. Going down
        one level at a time is best while each level's own vertices join an anchor at once. So the
        step is just large enough to take in as many new edges as are carried along from above, but
        at most half of the gap. That bounds an edge's searches by about log(high - low).
        """
        outer, volume = self._sets[low], np.zeros(high - low + 1, np.int64)
        _add_volumes(self._problem.graph, outer, self._home, self._core, low, volume)
        reach, step = _choose_step(volume, len(outer.indices) // _VERTICES_PER_EDGE)
        above = low + reach
        return max(above - step, (low + above) // 2), above

    def _search(self, k: int, low: int, high: int) -> Csr:
        outer = self._sets[low]
        inner = self._sets[high]
        known = NOTHING_KNOWN
        if len(inner.indices) or self._problem.rule.by_vertex:
            known = Known(inner, self._home, self._reverse)
        problem = self._problem.at(k, known)
        room = new_csr(len(outer.indptr) - 1, len(outer.indices))
        count = _keep_core(outer, self._core, k, problem.smallest, room)
        pending = Csr(room.indptr[: count + 1], room.indices[: room.indptr[count]])
        if problem.rule.by_vertex or known is NOTHING_KNOWN:
            return in_order(self._driver.solve(problem, pending))
        return in_order(solve_contracted(problem, pending, self._nodes, self._driver, self._meter))


def _are_equal(first: Csr, second: Csr) -> bool:
    return len(first.indices) == len(second.indices) and all(map(np.array_equal, first, second))


@exported
def _add_volumes(
    graph: Csr, sets: Csr, home: IndexArray, core: IndexArray, low: int, volume: LongArray
) -> None:
    """Add up the edges of each set's vertices outside its anchor, by core number from `low`."""
    for index in range(len(sets.indptr) - 1):
        members = sets.indices[sets.indptr[index] : sets.indptr[index + 1]]
        anchor = usual_home(home, members)
        for vertex in members:
            if anchor == NONE or home[vertex] != anchor:
                edges = min(row_length(graph, vertex), max(len(members), core[vertex]))
                volume[min(core[vertex] - low, len(volume) - 1)] += edges


@exported
def _choose_step(volume: LongArray, passing: int) -> tuple[int, int]:
    """Return how many levels from the lowest may differ from the highest, and the step down."""
    top = len(volume) - 1
    reach = top + 1
    while reach > 1 and not volume[reach - 1]:
        reach -= 1
    reach = min(reach, top)
    step, new = 1, volume[reach - 1]
    while step < reach and new < volume[top] + passing:
        step += 1
        new += volume[reach - step]
    return reach, step


@exported
def _keep_core(sets: Csr, core: IndexArray, k: int, smallest: int, kept: Csr) -> int:
    """Copy what the sets hold of the k-core, but for those too small; return their number."""
    count = kept.indptr[0] = 0
    for index in range(len(sets.indptr) - 1):
        size = kept.indptr[count]
        for vertex in sets.indices[sets.indptr[index] : sets.indptr[index + 1]]:
            if core[vertex] >= k:
                kept.indices[size] = vertex
                size += 1
        if size - kept.indptr[count] >= smallest:
            count += 1
            kept.indptr[count] = size
    return count
