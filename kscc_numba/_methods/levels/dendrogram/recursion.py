"""The recursion, as in Tarjan's clustering by strong components (1983).

A graph that is one component at one level, and all singletons at another, is solved at a pivot
between them. The graphs of one depth are disjoint, so they are one call of the driver.
"""

import numpy as np

from ...._compiler.spans import IndexArray, LongArray
from ...._kernels.csr import Csr, new_csr
from ...._runtime import needs
from ...._runtime.meter import Meter
from ...pieces.driver import Driver
from ...pieces.problem import Problem, Weighing
from .depth import Depth, new_depth, new_merger
from .descent import descend, keep_above_bars
from .pivots import close_set

_ABOVE_ALL = 2**63 - 2**20  # a level; sums and the bits of floats leave room above them


class Recursion:
    """One dendrogram: over k if `k` is 0, else over thresholds. Any thread may read `n_links`."""

    def __init__(
        self, graph: Csr, weights: LongArray, are_real: bool, symmetric: bool, k: int, meter: Meter
    ) -> None:
        n, m = len(graph.indptr) - 1, len(graph.indices)
        needs.RECURSION.check(n, m)
        self._graph, self._weights, self._symmetric = graph, weights, symmetric
        self._merger = new_merger(n, k, are_real, meter)
        self._present = new_csr(2 * n, m + 1) if k else graph

    @property
    def n_links(self) -> int:
        """The merges that are known so far."""
        return self._merger.n_links

    def find_links(self, driver: Driver) -> tuple[IndexArray, LongArray]:
        """Return a forest of pairs of vertices, and the level at which each pair is joined."""
        merger, n, m = self._merger, len(self._graph.indptr) - 1, len(self._weights)
        depth, deeper = new_depth(n, m), new_depth(n, m)
        own = depth.rows, depth.weights
        depth.rows, depth.weights, depth.names[:n] = self._graph, self._weights, np.arange(n)
        if m:
            close_set(merger, depth, n, merger.never, _ABOVE_ALL, 0)
        while depth.count:
            descend(merger, depth, self._solve(depth, driver), deeper)
            if depth.weights is self._weights:  # the input has served
                depth.rows, depth.weights = own
            depth, deeper = deeper, depth
        return merger.ends[: 2 * merger.n_links].reshape(-1, 2), merger.levels[: merger.n_links]

    def _solve(self, depth: Depth, driver: Driver) -> Csr:
        """Return the components of each set at its pivot."""
        merger, bounds = self._merger, depth.bounds[: depth.count + 1]
        n = int(bounds[-1])
        if merger.k:
            keep_above_bars(merger, depth, self._present)
        indptr, indices = self._present if merger.k else depth.rows
        graph = Csr(indptr[: n + 1], indices[: indptr[n]])
        if merger.k:
            problem = Problem.of_edges(graph, merger.k, simple=False, symmetric=self._symmetric)
        else:
            values, lowest_cuts = depth.weights[: indptr[n]], merger.lowest_cuts[:n]
            weights = Weighing(values, merger.are_real, depth.bars[:n], lowest_cuts)
            problem = Problem.of_capacities(graph, weights, simple=False, symmetric=self._symmetric)
        return driver.solve(problem, Csr(bounds, np.arange(n, dtype=np.uint32)))
