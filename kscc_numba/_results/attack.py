"""`Attack`: the components after each of a sequence of removals."""

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._graph.names import Names, as_objects, frozen
from .._methods.failures.attacks import trace_curves
from .._methods.strong import group
from . import display
from .components import Components, Kind, Stats, as_reported
from .dendrogram import Dendrogram
from .result import Result
from .table import Tabular, element_columns

_CURVES = ("n_components", "largest", "second_largest", "pairs")
_SHOWN = 11  # rows of the view: the start, and each tenth of the way


class Attack(Result, Tabular):
    """The k-edge components of a graph, as one vertex or edge after another is removed.

    Entry i of each array describes the graph after i removals, so it has one entry more than
    `elements`. A removed vertex is in no component. `to_frame()` has a row for each entry, with the
    number `removed` and the element that went last.

    Examples
    --------
    >>> path = kscc.Graph.from_edges(list("abcd"), list("bcde"), directed=False)
    >>> kscc.vertex_attack(path, ["d", "b"])
    Attack on 2 of 5 vertices, 1-edge components
      removed  components  largest  second largest  pairs
            0           1        5               0     10
            1           2        3               1      3
            2           3        1               1      0
    """

    def __init__(
        self,
        order: NDArray[np.uint32],
        links: NDArray[np.uint32],
        steps: NDArray[np.int64],
        names: Names,
        total: int,
        k: int,
        stats: Stats,
    ) -> None:
        # `order` holds positions, of `total` elements that could go. The two positions `links[i]`
        # are in one component up to `steps[i]` removals.
        if links.shape != (len(steps), 2) or (len(links) and links.max() >= names.n):
            raise ValueError("the links of the attack are damaged")
        by_step = np.argsort(steps)[::-1]
        self._links, self._steps = links.take(by_step, axis=0), steps[by_step]
        self._order, self._names, self._total, self._k, self._stats = order, names, total, k, stats
        merges, largest, second, pairs = trace_curves(self._links, self._steps, names.n, len(order))
        count = names.n - merges
        if self.kind == "vertex":
            count -= np.arange(len(count))
        largest[count < 1] = second[count < 2] = 0
        self._curves = frozen(count), frozen(largest), frozen(second), frozen(pairs)

    def __getstate__(self) -> tuple[Any, ...]:
        arrays = self._order, self._links, self._steps
        return *arrays, self._names.plain, self._total, self._k, tuple(self._stats)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        order, links, steps, names, total, k, stats = state
        Attack.__init__(self, order, links, steps, Names(*names), total, k, Stats(*stats))

    @property
    def kind(self) -> Kind:
        """What is removed: "edge" or "vertex"."""
        return "edge" if self._order.ndim == 2 else "vertex"

    @property
    def k(self) -> int:
        """The k of the edge components; 1 for strong components."""
        return self._k

    @property
    def stats(self) -> Stats:
        """The `work`, `rounds`, `splits` and `seconds` of the search for all steps."""
        return self._stats

    @property
    def elements(self) -> NDArray[Any]:
        """The vertices, or the edges as rows (source, target), in the order of their removal."""
        return self._elements

    @lazy
    def _elements(self) -> NDArray[Any]:
        return frozen(self._names.of(self._order))

    @property
    def n_components(self) -> NDArray[np.int64]:
        """The number of components, single vertices included."""
        return self._curves[0]

    @property
    def largest(self) -> NDArray[np.int64]:
        """The number of vertices in the largest component, or 0 if none is left."""
        return self._curves[1]

    @property
    def second_largest(self) -> NDArray[np.int64]:
        """The same for the second largest. It tends to peak where the graph falls apart."""
        return self._curves[2]

    @property
    def pairs(self) -> NDArray[np.int64]:
        """The unordered pairs of vertices that share a component."""
        return self._curves[3]

    def at(self, removed: int) -> Components:
        """Return the components after so many removals; -1 is after the last.

        They are those of `graph.without(...)`, so their `names` lack the removed vertices.
        """
        count = len(self._order)
        if not -count - 1 <= operator.index(removed) <= count:
            raise IndexError(f"there is no step {removed}: the attack has {count:,} removals")
        step, names = range(count + 1)[removed], self._names
        labels = self._tree.at(step).labels
        if self.kind == "vertex" and step:
            kept = np.delete(np.arange(names.n), self._order[:step])
            labels, names = labels[kept], Names(len(kept), names.of(kept))
        sets = as_reported(group(labels.astype(np.uint32), self._names.n, 2), "edge", names.n)
        return Components(sets, names, "edge", self._k, self._stats)

    @lazy
    def _tree(self) -> Dendrogram:
        return Dendrogram(self._links, self._steps, self._names, self._stats, k=self._k)

    def _key(self) -> tuple[Any, ...]:
        return self._order, self._total, self._tree._key()

    def _columns(self) -> dict[str, NDArray[Any]]:
        last = {
            heading: np.concatenate([np.array([None]), as_objects(column)])
            for heading, column in element_columns(self.elements).items()
        }
        curves = dict(zip(_CURVES, self._curves, strict=True))
        return {"removed": np.arange(len(self._order) + 1)} | last | curves

    def _view(self) -> display.View:
        count, of = len(self._order), display.count(self._total, self.kind)
        title = f"Attack on {count:,} of {of}, {self._k}-edge components"
        shown = np.linspace(0, count, min(_SHOWN, count + 1)).round().astype(int)
        columns = shown, *(curve[shown] for curve in self._curves)
        rows = list(zip(*(column.tolist() for column in columns), strict=True))
        header = "removed", "components", "largest", "second largest", "pairs"
        return display.View(title, header, rows, len(rows))
