"""The vertex kind as a flow: each vertex is split into two halves, with an edge between them.

Paths enter v at 2v and leave it at 2v + 1. Both halves of a source or a target are such, so none
of those is ever cut. This is the only module that knows the arithmetic.
"""

import dataclasses
import math
import weakref
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.crossing import crossing_edges
from ..._kernels.csr import Csr, keep_entries, select_rows
from ..._kernels.flows.capacities import Capacities, with_unit_capacities
from ..._runtime.checks import check_size
from ..._runtime.meter import Meter
from .between import Between, kept_network
from .sides import SEPARATOR, SINK, SOURCE, Sides

_UNCUT = 2**63 - 1  # above every weight, whole or real

_kept: weakref.WeakKeyDictionary[Capacities, Capacities] = weakref.WeakKeyDictionary()


def split_edges(edges: Capacities) -> Capacities:
    """Return the unit edges of a simple graph's split form, which is built once."""
    if edges not in _kept:
        _kept.setdefault(edges, with_unit_capacities(_split_rows(edges.rows)))
    return _kept[edges]


def _split_rows(graph: Csr) -> Csr:
    n, m = len(graph.indptr) - 1, len(graph.indices)
    check_size(2 * n, n + m)
    indptr, indices = np.empty(2 * n + 1, np.uint32), np.empty(n + m, np.uint32)
    indptr[::2] = graph.indptr + np.arange(n + 1, dtype=np.uint32)
    indptr[1::2] = indptr[:-1:2] + 1
    is_between = np.ones(n + m, bool)
    is_between[indptr[:-1:2]] = False
    indices[is_between], indices[indptr[:-1:2]] = 2 * graph.indices, np.arange(1, 2 * n, 2)
    return Csr(indptr, indices)


def both_halves(vertices: IndexArray) -> IndexArray:
    """Return the halves of some vertices."""
    halves = (2 * vertices).repeat(2)
    halves[1::2] += 1
    return halves


def outer_halves(vertices: IndexArray, as_sources: bool) -> IndexArray:
    """Return the halves at which paths leave some vertices, or else those at which they enter."""
    return 2 * vertices + np.uint32(as_sources)


class BetweenVertices(NamedTuple):
    """The question of `Between`, for the vertex kind. A direct edge joins a source to a target."""

    edges: Capacities  # the unit edges of a simple graph
    sources: IndexArray
    targets: IndexArray
    meter: Meter
    weights: Capacities | None  # with an entry in the row of each vertex that has any
    skips_direct: bool

    def connectivity(self, k: Any = None) -> Any:
        """Return the value of a maximum flow. Once that reaches k, it may be less."""
        if self._is_unlimited():
            return math.inf
        return self._halves().connectivity(self._with_skipped(k)) - self._n_skipped()

    def reaches(self, k: Any) -> bool:
        """Tell whether a flow of k gets through."""
        return self._is_unlimited() or self._halves().reaches(self._with_skipped(k))

    def cut(self, k: Any = None) -> Sides | None:
        """Return a minimum cut, if there is a finite one below k."""
        if not self.skips_direct and self._n_direct():
            return None
        cut = self._halves().cut(self._with_skipped(k))
        if cut is None:
            return None
        side = cut.side[1::2].copy()
        side[self._vertices_at(self._crossing(cut))] = SEPARATOR
        return Sides(cut.value - self._n_skipped(), side)

    def paths(self, k: int | None = None) -> Csr:
        """Return as many paths as can be, but at most k."""
        bounds, halves = self._halves().paths(self._with_skipped(k))
        is_kept = halves % 2 == 0  # an inner vertex is there twice
        is_kept[bounds[:-1]] = True
        paths = keep_entries(Csr(bounds, halves // 2), is_kept)
        if not self.skips_direct:
            return paths
        return select_rows(paths, np.flatnonzero(np.diff(paths.indptr) > 2)[:k])

    def _halves(self) -> Between:
        edges = split_edges(self.edges) if self.weights is None else self._weighted(self.weights)
        return Between(edges, both_halves(self.sources), both_halves(self.targets), self.meter)

    def _n_direct(self) -> int:
        heads = select_rows(self.edges.rows, self.sources).indices
        places = self.targets.searchsorted(heads)
        return int(np.count_nonzero(self.targets.take(places, mode="clip") == heads))

    def _is_unlimited(self) -> bool:
        return self.weights is not None and not self.skips_direct and self._n_direct() > 0

    def _n_skipped(self) -> int:
        """Count the direct edges that carry a unit of any maximum flow, but are not to count."""
        return self._n_direct() if self.skips_direct and self.weights is None else 0

    def _with_skipped(self, k: Any) -> Any:
        return None if k is None else k + self._n_skipped()

    def _limits(self) -> LongArray:
        """Return what can pass each vertex."""
        limits = np.zeros(self.edges.n_vertices, np.int64)
        if self.weights is not None:
            limits[self.weights.rows.indices] = self.weights.values
        limits[self.sources] = limits[self.targets] = _UNCUT
        return limits

    def _weighted(self, weights: Capacities) -> Capacities:
        """Give each edge as much as its ends let through. Those between two ends are left out."""
        rows, limits = split_edges(self.edges).rows, self._limits().repeat(2)
        values = np.minimum(limits.repeat(np.diff(rows.indptr)), limits[rows.indices])
        carries = (values > 0) & (values < _UNCUT)
        return dataclasses.replace(
            weights, rows=keep_entries(rows, carries), values=values[carries]
        )

    def _crossing(self, cut: Sides) -> IndexArray:
        """Return the cut's edges in the split graph, at the cost of its smaller side if it can."""
        halves = split_edges(self.edges)
        if self.weights is None and 2 * np.count_nonzero(cut.side) < len(cut.side):
            return crossing_edges(kept_network(halves).into.rows, cut.side, SINK, SOURCE)[:, ::-1]
        return crossing_edges(halves.rows, cut.side, SOURCE, SINK)

    def _vertices_at(self, crossing: IndexArray) -> NDArray[Any]:
        """Replace each edge of a cut by the end that lets less through."""
        (tails, heads), limits = (crossing // 2).T, self._limits()
        vertices = np.where(limits[tails] < limits[heads], tails, heads)
        return vertices[limits[vertices] < _UNCUT]
