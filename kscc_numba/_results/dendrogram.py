"""`Dendrogram`: the components for every real k, or for every threshold."""

import bisect
import math
import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._graph.names import Names, as_objects, frozen
from .._graph.times import are_times, as_time, attoseconds
from .._graph.weights import EXACT_FLOAT
from .._kernels.trees.merges import (
    Linkage,
    Pointers,
    label_after,
    link,
    meeting_steps,
    shallow_form,
    steps_of,
)
from .._methods.strong import group
from .._runtime.reals import as_float, as_reported_k, real_k, real_number
from . import display
from .components import Components, Stats, as_reported
from .nested import Family, Nested


class Dendrogram(Nested):
    """An immutable tree of edge components or blocks, which merge as the level is relaxed.

    A level is a k if it comes from `edge_dendrogram` or `block_dendrogram`, and a threshold if it
    comes from `threshold_dendrogram`. `to_frame()` is the percolation curve: for each of the
    `levels`, the `n_components`, singletons included, and the size of the `largest`.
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
        noun: str = "component",
    ) -> None:
        # The components of the positions `links[i]` merge at `link_levels[i]`. The links form a
        # forest. `tolerance` is the relative slack with which a level reaches the one asked for.
        self._names, self._stats, self._noun = names, stats, noun  # "component" or "block"
        self._k, self._ascending, self._tolerance = k, ascending, tolerance
        self._exact = shown = steps_of(links, link_levels, names.n, ascending)
        if tolerance and _close_to_previous(shown.levels, tolerance).size:
            shown = steps_of(links, _merge_close(link_levels, tolerance), names.n, ascending)
        # Only `at` needs each level as it was found.
        self._levels, self._pointers = frozen(shown.levels), shown.pointers

    def __getstate__(self) -> tuple[Any, ...]:
        levels, (lower, step) = self._exact
        merged = np.flatnonzero(step < len(levels)).astype(np.uint32)
        links = np.column_stack([lower[merged], merged]), levels[step[merged]]
        options = self._k, self._ascending, self._tolerance, self._noun
        return *links, self._names.plain, tuple(self._stats), *options

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        links, levels, names, stats, k, ascending, tolerance, *noun = state  # 0.3 has no noun
        options = {"k": k, "ascending": ascending, "tolerance": tolerance}
        options["noun"] = noun[0] if noun else "component"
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
    def joins(self) -> NDArray[Any]:
        """By position, the first level at which a vertex is not alone, or NaN; for times, NaT.

        A whole level that no float holds is rounded so that `at` still includes the merge.
        """
        return self._joins

    def at(self, level: Any) -> Components:
        """Return the components at a level. The level of a merge includes that merge.

        A threshold is any real number, or a date or a duration if the levels are such. A k is as
        in `edge_components`, or infinite.
        """
        if are_times(self._levels):
            shown, level = str(level), _checked_time(level, self._levels.dtype.kind)
        else:
            level = real_number(level, "k" if self._k is None else "the level")
            is_short = isinstance(level, int) and abs(level) < 2**64
            shown = display.number(level if is_short else as_float(level))
        k: float | None = self._k
        if k is None:
            k = math.inf if level == math.inf else as_reported_k(real_k(level))
        elif level != level:
            raise ValueError("the level must be a real number, not NaN")
        labels = np.empty(self._names.n, np.uint32)
        count = label_after(self._exact.pointers, self._steps_until(level), labels)
        sets = as_reported(group(labels, count, 2), "edge", len(labels))
        threshold = "" if self._k is None else f"{self._level_name} {display.printable(shown)}"
        return Components(
            sets, self._names, "edge", k, self._stats, self._noun, threshold=threshold
        )

    def between(self, u: Any, v: Any) -> Any:
        """Return the level at which two vertices merge, or NaN; for times, NaT.

        Either may be a list or an array of vertices, and the two are broadcast. Levels are as in
        `joins`. A vertex has the strictest level with itself, which is infinite; for times, NaT.

        Examples
        --------
        >>> tree = kscc.block_dendrogram([[0, 9, 1], [7, 0, 1], [3, 0, 0]], weight=True)
        >>> tree.between(0, 1), tree.between(2, [0, 1]).tolist()
        (8.0, [2.0, 2.0])
        """
        first, second = self._names.array_positions(u), self._names.array_positions(v)
        try:
            first, second = np.broadcast_arrays(first, second)
        except ValueError:
            raise ValueError(
                f"u and v are paired one by one, but have the shapes {first.shape} and "
                f"{second.shape}: for all pairs, give u as a column, [[a], [b], ...]"
            ) from None
        steps = meeting_steps(
            self._shallow, *(a.astype(np.uint32).ravel() for a in (first, second))
        )
        levels = self._meeting_levels[steps].reshape(first.shape)
        return levels if levels.ndim else levels[()] if are_times(levels) else levels.item()

    @lazy
    def _shallow(self) -> Pointers:
        return shallow_form(self._pointers)

    @lazy
    def _meeting_levels(self) -> NDArray[Any]:
        if are_times(self._levels):
            return np.append(self._step_levels, self._step_levels[-1])
        return np.append(self._step_levels, -math.inf if self._ascending else math.inf)

    def _steps_until(self, level: Any) -> int:
        """Count the exact levels that reach this one."""
        levels = self._exact.levels
        if self._tolerance:
            level = as_float(level) * (1 - self._tolerance)
        elif levels.dtype.kind == "f" and not isinstance(level, int):
            level = as_float(level)  # as a weight of its type was
        # Python compares integers with floats exactly, where NumPy would round them.
        falls_short = operator.gt if self._ascending else operator.lt
        exact = attoseconds if are_times(levels) else operator.methodcaller("item")
        return bisect.bisect_left(levels, True, key=lambda at: falls_short(exact(at), level))

    def to_linkage(self) -> NDArray[np.float64]:
        """Return a linkage matrix for `scipy.cluster.hierarchy`, whose leaves are the positions.

        A merge at `levels[i]` has the height i + 1. What never merges is joined one higher than
        the last. Sets that merge at one level do so in balanced pairs.
        """
        first, second, size = self._linkage
        pair = np.minimum(first, second), np.maximum(first, second)
        heights = self._pointers.step[self._order] + 1.0
        return np.column_stack([*pair, heights, size[self._names.n :]])

    @lazy
    def _order(self) -> NDArray[np.uint32]:
        """The vertices but 0 by their steps, and then by the sets that they join."""
        return (np.lexsort([array[1:] for array in self._pointers]) + 1).astype(np.uint32)

    @lazy
    def _completing(self) -> NDArray[np.intp]:
        """For each component, the last of the merges that make it in one step."""
        lower, step = (array[self._order] for array in self._pointers)
        is_last = np.append((np.diff(step) != 0) | (np.diff(lower) != 0), True)
        return np.flatnonzero(is_last & (step < len(self._levels)))

    @lazy
    def _linkage(self) -> Linkage:
        n, count = self._names.n, len(self._order)
        first, second = np.empty((2, count), np.uint32)
        linkage = Linkage(first, second, np.ones(n + count, np.uint32))
        nodes, parts = np.arange(n, dtype=np.uint32), np.empty(2 * n, np.uint32)
        link(self._pointers, self._order, nodes, parts, linkage)
        return linkage

    @lazy
    def _join_steps(self) -> NDArray[np.uint32]:
        lower, step = self._pointers
        steps = step.copy()
        np.minimum.at(steps, lower, step)
        return steps

    @lazy
    def _joins(self) -> NDArray[Any]:
        return frozen(self._step_levels[self._join_steps])

    @lazy
    def _step_levels(self) -> NDArray[Any]:
        """By step, its level as a float that is no stricter, and NaN for what never merges."""
        if are_times(self._levels):  # these keep their type
            return np.append(self._levels, np.array("NaT", self._levels.dtype))
        floats = self._levels.astype(np.float64)
        if self._levels.dtype.kind == "i" and np.abs(floats).max(initial=0) >= EXACT_FLOAT:
            laxer = math.inf if self._ascending else -math.inf
            is_stricter = np.less if self._ascending else np.greater
            rounded = is_stricter(floats.astype(object), self._levels.astype(object))
            floats[rounded] = np.nextafter(floats[rounded], laxer)
        return np.append(floats, np.nan)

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
        """Count for each level the vertices that join a larger part of their new component."""
        parents, sizes, _ = self._family()
        largest_part = np.ones(len(sizes) + 1, np.int64)
        np.maximum.at(largest_part, parents, sizes)
        steps = self._pointers.step[self._order[self._completing]]
        return np.bincount(steps, sizes - largest_part[:-1], len(self._levels))

    def _family(self) -> Family:
        n, (first, second, size), last = self._names.n, self._linkage, self._completing
        taken_by = np.full(len(size), len(first))  # for each node, the merge that takes it up
        taken_by[first] = taken_by[second] = np.arange(len(first))
        parents = last.searchsorted(taken_by[n + last])
        parents[parents == len(last)] = -1
        levels = self._levels[self._pointers.step[self._order[last]]]
        return Family(parents, size[n + last].astype(np.int64), levels)

    def _key(self) -> tuple[Any, ...]:
        return self._noun, self._k, self._ascending, self._names, self._levels, self._pointers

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
        rows = list(zip(*(as_objects(column[shown]) for column in columns), strict=True))
        if self._k is not None and self._levels.dtype.kind == "f":  # `at` needs every digit
            rows = [(display.Exact(level), *rest) for level, *rest in rows]
        noun = "Edge dendrogram" if self._k is None else "Threshold dendrogram"
        noun = "Block dendrogram" if self._noun == "block" else noun
        extent = ("" if self._k is None else f"k = {self._k}, ") + display.count(total, "level")
        return self._level_view(noun, extent, self._level_name, rows, total)


def _checked_time(level: Any, kind: str) -> int:
    """Return a date, which may be written as in ISO 8601, or a duration in attoseconds."""
    time = as_time(np.datetime64(level) if isinstance(level, str) and kind == "M" else level)
    if time is None or time.dtype.kind != kind:
        what = "a date" if kind == "M" else "a duration"
        raise TypeError(f"the level must be {what}, as the weights are, not {level!r}")
    if np.isnat(time):
        raise ValueError("the level must not be NaT")
    return attoseconds(time)


def _close_to_previous(falling: NDArray[Any], tolerance: float) -> NDArray[np.intp]:
    return np.flatnonzero(falling[1:] >= falling[:-1] * (1 - tolerance)) + 1


def _merge_close(levels: NDArray[Any], tolerance: float) -> NDArray[Any]:
    """Raise each level to the highest one that it reaches, so that 0.1 + 0.7 and 0.8 are one."""
    distinct, index = np.unique(levels, return_inverse=True)
    falling = distinct[::-1]
    for i in _close_to_previous(falling, tolerance).tolist():
        if falling[i] >= falling[i - 1] * (1 - tolerance):
            falling[i] = falling[i - 1]
    return distinct[index]
