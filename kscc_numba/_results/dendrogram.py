"""`Dendrogram`: the components for every real k, or for every threshold."""

import bisect
import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._graph.names import Names, frozen
from .._kernels.trees.merges import Linkage, Pointers, label_after, link, point
from .._methods.strong import group
from . import display
from .components import Components, Stats, as_reported
from .nested import Family, Nested


class Dendrogram(Nested):
    """An immutable tree of edge components, which merge as the level is relaxed.

    A level is a k if it comes from `edge_dendrogram`, and a threshold if it comes from
    `threshold_dendrogram`. `to_frame()` is the percolation curve: for each of the `levels`, the
    `n_components`, singletons included, and the size of the `largest`.
    """

    def __init__(
        self,
        links: NDArray[np.uint32],
        link_levels: NDArray[Any],
        names: Names,
        stats: Stats,
        *,
        k: int | None = None,
        ascending: bool = False,
        tolerance: float = 0.0,
    ) -> None:
        # The components of the positions `links[i]` merge at `link_levels[i]`. The links form a
        # forest. `tolerance` is the relative slack with which a level reaches the one asked for.
        self._names, self._stats = names, stats
        self._k, self._ascending, self._tolerance = k, ascending, tolerance
        n, order = names.n, np.argsort(link_levels)[:: 1 if ascending else -1]
        ends, levels = links.reshape(-1, 2).take(order, axis=0).ravel(), link_levels[order]
        if len(ends) and ends.max() >= n:
            raise ValueError(f"a link names position {ends.max()}, but there are {n} vertices")
        starts = np.flatnonzero(np.append(True, levels[1:] != levels[:-1])[: len(levels)])
        self._levels = frozen(levels[starts])
        # What never merges is joined to vertex 0 in one more step.
        self._pointers = Pointers(np.zeros(n, np.uint32), np.full(n, len(starts), np.uint32))
        bounds = np.append(starts, len(levels)).astype(np.uint32)
        point(ends, bounds, np.arange(n, dtype=np.uint32), self._pointers)

    def __getstate__(self) -> tuple[Any, ...]:
        lower, step = self._pointers
        merged = np.flatnonzero(step < len(self._levels)).astype(np.uint32)
        links = np.column_stack([lower[merged], merged]), self._levels[step[merged]]
        options = self._k, self._ascending, self._tolerance
        return *links, self._names.plain, tuple(self._stats), *options

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        links, levels, names, stats, k, ascending, tolerance = state
        options = {"k": k, "ascending": ascending, "tolerance": tolerance}
        Dendrogram.__init__(self, links, levels, Names(*names), Stats(*stats), **options)

    @property
    def levels(self) -> NDArray[Any]:
        """The distinct values at which components merge, in the order of merging."""
        return self._levels

    @property
    def k(self) -> int | None:
        """The k of the components at each threshold, or None if the levels are values of k."""
        return self._k

    @property
    def ascending(self) -> bool:
        """Whether a threshold lets the weights below it pass, and not those above."""
        return self._ascending

    @property
    def stats(self) -> Stats:
        """The `work`, `rounds`, `splits` and `seconds` of the search for all levels."""
        return self._stats

    @property
    def joins(self) -> NDArray[np.float64]:
        """By position, the first level at which a vertex is not alone, or NaN."""
        return self._joins

    def at(self, level: float) -> Components:
        """Return the components at any real level. The level of a merge includes that merge."""
        if isinstance(level, bool) or not isinstance(level, numbers.Real):
            raise TypeError(f"the level must be a real number, not {level!r}")
        asked = int(level) if isinstance(level, numbers.Integral) else float(level)
        if asked != asked:
            raise ValueError("the level must be a real number, not NaN")
        sign = 1 if self._ascending else -1
        limit = sign * asked
        if self._tolerance and abs(asked) < math.inf:
            limit += self._tolerance * abs(asked)
        # Python compares integers with floats exactly, where NumPy would round them.
        steps = bisect.bisect_right(self._levels, limit, key=lambda value: sign * value.item())
        labels = np.empty(self._names.n, np.uint32)
        sets = group(labels, label_after(self._pointers, steps, labels), 2)
        k = asked if self._k is None else self._k
        return Components(
            as_reported(sets, "edge", len(labels)), self._names, "edge", k, self._stats
        )

    def to_linkage(self) -> NDArray[np.float64]:
        """Return a linkage matrix for `scipy.cluster.hierarchy`, whose leaves are the positions.

        A merge at `levels[i]` has the height i + 1. What never merges is joined one higher than
        the last.
        """
        first, second, size = self._linkage
        pair = np.minimum(first, second), np.maximum(first, second)
        heights = self._pointers.step[self._order] + 1.0
        return np.column_stack([*pair, heights, size[self._names.n :]])

    @lazy
    def _order(self) -> NDArray[np.uint32]:
        """The vertices but 0 by their steps. Merge i joins the set of the i-th to a lower one's."""
        return (np.argsort(self._pointers.step[1:], kind="stable") + 1).astype(np.uint32)

    @lazy
    def _linkage(self) -> Linkage:
        n, count = self._names.n, len(self._order)
        first, second = np.empty((2, count), np.uint32)
        linkage = Linkage(first, second, np.ones(n + count, np.uint32))
        link(self._pointers, self._order, np.arange(n, dtype=np.uint32), linkage)
        return linkage

    @lazy
    def _join_steps(self) -> NDArray[np.uint32]:
        lower, step = self._pointers
        steps = step.copy()
        np.minimum.at(steps, lower, step)
        return steps

    @lazy
    def _joins(self) -> NDArray[np.float64]:
        return frozen(np.append(self._levels, np.nan)[self._join_steps])

    def _reached(self, steps: NDArray[np.uint32]) -> NDArray[np.int64]:
        """Count for each level the steps that have been taken at it."""
        return np.bincount(steps, minlength=len(self._levels))[: len(self._levels)].cumsum()

    def _columns(self) -> dict[str, NDArray[Any]]:
        n, merges = self._names.n, self._reached(self._pointers.step)
        largest = np.maximum.accumulate(self._linkage.size[n:])[merges - 1].astype(np.int64)
        return {"level": self._levels, "n_components": n - merges, "largest": largest}

    def _groups(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Count for each level the components of two or more vertices, and their vertices."""
        joined = self._reached(self._join_steps)
        return joined - self._reached(self._pointers.step), joined

    def _moved(self) -> NDArray[Any]:
        """Add up for each level the vertices on the smaller side of each of its merges."""
        first, second, size = self._linkage
        smaller, count = np.minimum(size[first], size[second]), len(self._levels)
        return np.bincount(self._pointers.step[self._order], smaller, count)[:count]

    def _family(self) -> Family:
        n, (first, second, size) = self._names.n, self._linkage
        lower, step = (array[self._order] for array in self._pointers)
        count = int(step.searchsorted(len(self._levels)))  # the merges that happen
        taken_by = np.full(len(size), count)  # for each node, the merge that takes it up
        taken_by[first[:count]] = taken_by[second[:count]] = np.arange(count)
        # The merges of one step into one set make one component, which the last one completes.
        keys = step[:count].astype(np.int64) << 32 | lower[:count]
        distinct, component = np.unique(keys, return_inverse=True)
        last = np.zeros(len(distinct), np.int64)
        np.maximum.at(last, component, np.arange(count))
        parents = np.append(component, -1)[taken_by[n + last]]
        return Family(parents, size[n + last].astype(np.int64), self._levels[step[last]])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dendrogram):
            return NotImplemented
        return (
            (self._k, self._ascending, self._names) == (other._k, other._ascending, other._names)
            and np.array_equal(self._levels, other._levels)
            and all(map(np.array_equal, self._pointers, other._pointers))
        )

    def __hash__(self) -> int:
        return hash((self._k, self._pointers.step.tobytes()))

    @property
    def _level_name(self) -> str:
        return (
            "k" if self._k is None else "weight at most" if self._ascending else "weight at least"
        )

    def _view(self, most: int = 12) -> display.View:
        total = len(self._levels)
        shown = np.linspace(0, total - 1, min(most, total)).round().astype(int)
        groups, joined = self._groups()
        columns = self._levels, groups, self._columns()["largest"], joined
        rows = list(zip(*(column[shown].tolist() for column in columns), strict=True))
        if self._k is not None and self._levels.dtype.kind == "f":  # `at` needs every digit
            rows = [(display.Exact(level), *rest) for level, *rest in rows]
        noun = "Edge dendrogram" if self._k is None else "Threshold dendrogram"
        extent = ("" if self._k is None else f"k = {self._k}, ") + display.count(total, "level")
        return self._level_view(noun, extent, self._level_name, rows, total)
