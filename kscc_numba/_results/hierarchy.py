"""`Hierarchy`: the components for every k."""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._graph.names import Names, frozen
from .._kernels.cliques import find_homes
from .._kernels.csr import Csr
from .._kernels.reverse import transposed
from . import display
from .components import Components, Kind, Stats, with_singletons
from .nested import Family, Nested

NO_COST = Stats(0, 0, 0, 0.0)


class Level(NamedTuple):
    """One k. The singletons of the edge kind are left out, as they would be most of the memory."""

    sets: Csr
    stats: Stats


class Hierarchy(Nested, Mapping[int, Components]):
    """An immutable mapping from each k, 1 to `max_k`, to its `Components`.

    Examples
    --------
    A clique of four with one more vertex on two of its corners:

    >>> edges = [0, 0, 0, 1, 1, 2, 4, 4], [1, 2, 3, 2, 3, 3, 0, 1]
    >>> hierarchy = kscc.vertex_hierarchy(kscc.Graph.from_edges(*edges, directed=False))
    >>> hierarchy.max_k, hierarchy[3].to_sets(), hierarchy.cohesion.tolist()
    (3, [{0, 1, 2, 3}], [3, 3, 3, 3, 2])
    """

    def __init__(
        self, levels: Sequence[Level], names: Names, kind: Kind, stats: Stats | None = None
    ) -> None:
        self._levels, self._names, self._kind = tuple(levels), names, kind
        if stats is None:  # pickles before 0.4 have no total
            stats = Stats(*map(sum, zip(NO_COST, *(level.stats for level in levels), strict=True)))
        self._stats = stats

    def __getstate__(self) -> tuple[Any, ...]:
        levels = [(*level.sets, tuple(level.stats)) for level in self._levels]
        return levels, self._names.plain, self._kind, tuple(self._stats)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        stored, names, kind, *total = state
        levels = [Level(Csr(indptr, indices), Stats(*stats)) for indptr, indices, stats in stored]
        Hierarchy.__init__(self, levels, Names(*names), kind, *map(Stats._make, total))

    @property
    def kind(self) -> Kind:
        """What may fail: "edge" or "vertex"."""
        return self._kind

    @property
    def max_k(self) -> int:
        """The largest k with a component of two or more vertices, or 0."""
        return len(self._levels)

    @property
    def cohesion(self) -> NDArray[np.int32]:
        """By position, each vertex's largest k in a component of two or more vertices, or 0."""
        return self._cohesion

    @lazy
    def _cohesion(self) -> NDArray[np.int32]:
        cohesion = np.zeros(self._names.n, np.int32)
        last = {id(level.sets.indices): k for k, level in enumerate(self._levels, 1)}
        for k in last.values():  # equal levels share their arrays
            cohesion[self._levels[k - 1].sets.indices] = k
        return frozen(cohesion)

    def parents(self, k: int) -> NDArray[np.int32]:
        """For each component of level k, return the one of level k - 1 around it; -1 at k = 1."""
        sets = self._sets(k)
        parents = np.full(len(sets.indptr) - 1, -1, np.int32)
        if k > 1:
            find_homes(transposed(self._sets(k - 1), self._names.n), sets, parents.view(np.uint32))
        return parents

    def _key(self) -> tuple[Any, ...]:
        return self._kind, self._names, *(level.sets for level in self._levels)

    def _columns(self) -> dict[str, NDArray[Any]]:
        return {"vertex": self.names, "cohesion": self.cohesion.astype(np.int64)}

    def _family(self) -> Family:
        rows, before = [np.zeros((3, 0), np.int64)], 0  # `before` counts those above the last level
        for k, level in enumerate(self._levels, 1):
            sizes = np.diff(level.sets.indptr).astype(np.int64)
            parents = self.parents(k)[: len(sizes)] + before
            before += rows[-1].shape[1]
            rows.append(np.stack([parents, sizes, np.full(len(sizes), k)]))
        return Family(*np.hstack(rows))

    def _sets(self, k: int) -> Csr:
        if k not in self:
            raise KeyError(f"there is no level {k!r}: max_k is {self.max_k}")
        sets = self._levels[k - 1].sets
        if self._kind == "edge":
            return with_singletons(sets, self._names.n)
        return Csr(*map(np.copy, sets))  # writable for the kernels, even after unpickling

    def __getitem__(self, k: int) -> Components:
        return Components(self._sets(k), self._names, self._kind, int(k), self._levels[k - 1].stats)

    def __contains__(self, k: object) -> bool:
        return isinstance(k, numbers.Integral) and 1 <= int(k) <= self.max_k

    def __iter__(self) -> Iterator[int]:
        return iter(range(1, self.max_k + 1))

    def __len__(self) -> int:
        return self.max_k

    def _view(self, most: int = 12) -> display.View:
        spread = np.geomspace(1, max(self.max_k, 1), most).round().astype(int).tolist()
        rows = []
        for k in self if self.max_k <= most else sorted(set(spread)):
            bounds = self._levels[k - 1].sets.indptr
            rows.append((k, len(bounds) - 1, int(bounds[1]), int((self.cohesion >= k).sum())))
        noun, extent = f"{self._kind.capitalize()} hierarchy", f"up to k = {self.max_k}"
        return self._level_view(noun, extent, "k", rows, self.max_k)
