"""`Flow`: a maximum flow on each edge, and the minimum cuts that it shows."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._compiler.spans import IndexArray
from .._graph.data import GraphData
from .._graph.graph import Graph
from .._graph.names import frozen
from .._kernels.crossing import crossing_edges
from .._kernels.csr import Csr, keep_entries
from .._kernels.flows.capacities import Capacities
from .._kernels.flows.network import REAL_BAR
from .._kernels.flows.paths import remains_of, take_apart
from .._methods.cuts.all_minimum import MinimumCuts
from .._methods.cuts.between import NOISE
from .._methods.cuts.sides import SINK, SOURCE, Sides
from .._runtime.meter import Meter
from . import display
from .cut import Cut, cut_of
from .result import Result
from .table import Tabular, element_columns


class Flow(Result, Tabular):
    """An immutable maximum flow from a set of sources to a set of targets.

    It is conserved at all other vertices, runs in no cycle, and neither enters a source nor leaves
    a target. With real weights, conservation and ties hold within a relative 1e-9 of the value.
    `to_frame()` has a row for each edge that carries some: `source`, `target` and `amount`.
    """

    def __init__(
        self,
        graph: Graph,
        sources: IndexArray,
        targets: IndexArray,
        value: Any,
        amounts: NDArray[Any],
    ) -> None:
        self._graph, self._value, self._amounts = graph, value, frozen(amounts)
        self._sources, self._targets = np.array(sources, np.uint32), np.array(targets, np.uint32)
        ends = np.concatenate([self._sources, self._targets])
        if amounts.shape != (graph.n_edges,) or ends.max() >= graph.n_vertices:
            raise ValueError("the flow does not fit its graph")

    def __reduce__(self) -> tuple[Any, ...]:
        return Flow, (self._graph, self._sources, self._targets, self._value, self._amounts)

    @property
    def value(self) -> float:
        """The total that leaves the sources, which is the weight of a minimum cut."""
        return self._value  # type: ignore[no-any-return]

    @property
    def amounts(self) -> NDArray[Any]:
        """The flow on each row of the graph's `to_edges()`."""
        return self._amounts

    @property
    def names(self) -> NDArray[Any]:
        """The vertex at each position."""
        return self._graph.names

    @property
    def critical_edges(self) -> NDArray[Any]:
        """The edges of positive capacity that lie in some minimum cut, as rows (source, target)."""
        return self._critical_edges

    def to_scipy(self) -> sp.csr_array:
        """Return a sparse matrix whose entry [i, j] is the flow from position i to position j."""
        (indptr, indices), amounts = self._used()
        arrays = amounts, indices.astype(np.int32), indptr.astype(np.int32)
        matrix = sp.csr_array(arrays, shape=(self._graph.n_vertices,) * 2)
        matrix.sum_duplicates()
        return matrix

    def paths(self) -> list[tuple[NDArray[Any], float]]:
        """Return pairs of a path's vertices and its amount that add up to the flow, largest first.

        Examples
        --------
        >>> flow = kscc.maximum_flow([[0, 5, 1], [0, 0, 3], [0, 0, 0]], 0, 2)
        >>> [(path.tolist(), amount) for path, amount in flow.paths()]
        [([0, 1, 2], 3), ([0, 2], 1)]
        """
        rows, amounts = self._used()
        is_real = amounts.dtype.kind == "f"
        units = (amounts / self._value * REAL_BAR).astype(np.int64) if is_real else amounts
        (bounds, members), found = take_apart(remains_of(rows, units, self._sources), Meter())
        order = np.argsort(-found, kind="stable")
        if is_real:  # rounding leaves crumbs, some of which lead nowhere
            arrives = np.isin(members[bounds[1:] - 1], self._targets)
            order = order[(arrives & (found > 4 * NOISE * REAL_BAR))[order]]
            found = found / REAL_BAR * self._value
        vertices = self._data.names.of(members)
        return [(vertices[bounds[i] : bounds[i + 1]], found[i].item()) for i in order.tolist()]

    def cut(self, nearest: Literal["sources", "targets"] = "sources") -> Cut:
        """Return the minimum cut with the smallest source side or, for "targets", sink side.

        Examples
        --------
        >>> flow = kscc.maximum_flow([[0, 3, 0], [0, 0, 3], [0, 0, 0]], 0, 2)
        >>> flow.cut().elements.tolist(), flow.cut("targets").elements.tolist()
        ([[0, 1]], [[1, 2]])
        """
        if not isinstance(nearest, str) or nearest not in ("sources", "targets"):
            raise ValueError(f'nearest must be "sources" or "targets", not {nearest!r}')
        sides = Sides(self._value, self._cuts.nearest(nearest == "sources"))
        return cut_of(self._data, "edge", sides, self._data.values is not None)

    def minimum_cuts(self) -> Iterator[NDArray[Any]]:
        """Give the edges of positive capacity of each minimum cut, each set once, in O(m) for each.

        There can be exponentially many.

        Examples
        --------
        >>> flow = kscc.maximum_flow([[0, 3, 0], [0, 0, 3], [0, 0, 0]], 0, 2)
        >>> [edges.tolist() for edges in flow.minimum_cuts()]
        [[[0, 1]], [[1, 2]]]
        """
        for side in self._cuts:
            yield self._data.names.of(crossing_edges(self._edges.rows, side, SOURCE, SINK))

    @property
    def _data(self) -> GraphData:
        return self._graph._data

    @property
    def _edges(self) -> Capacities:
        return self._data.separate_capacities

    @lazy
    def _cuts(self) -> MinimumCuts:
        values = self._data.values
        amounts = self._amounts if values is None else self._amounts[values > 0]
        return MinimumCuts(self._edges, amounts, self._value, self._sources, self._targets)

    @lazy
    def _critical_edges(self) -> NDArray[Any]:
        return frozen(self._named(self._edges.rows, np.flatnonzero(self._cuts.critical())))

    def _named(self, rows: Csr, entries: NDArray[np.intp]) -> NDArray[Any]:
        tails = rows.indptr.searchsorted(entries.astype(np.uint32), "right") - 1
        return self._data.names.of(np.column_stack([tails, rows.indices[entries]]))

    def _used(self) -> tuple[Csr, NDArray[Any]]:
        carries = self._amounts > 0
        return keep_entries(self._data.rows, carries), self._amounts[carries]

    def _key(self) -> tuple[Any, ...]:
        data = self._data
        graph = data.names, *data.rows, data.values
        return self._value, self._amounts, self._sources, self._targets, graph

    def _columns(self) -> dict[str, NDArray[Any]]:
        used = np.flatnonzero(self._amounts)
        return element_columns(self._named(self._data.rows, used)) | {"amount": self._amounts[used]}

    def _view(self) -> display.View:
        used = np.flatnonzero(self._amounts)
        shown = used[np.argsort(-self._amounts[used], kind="stable")[: display.ROWS]]
        edges = [display.listing(edge[None]) for edge in self._named(self._data.rows, shown)]
        rows = list(zip(edges, self._amounts[shown].tolist(), strict=True))
        sources, targets = (self._words(end) for end in (self._sources, self._targets))
        title = f"Flow of {display.number(self._value)} from {sources} to {targets}"
        title += f" on {display.count(len(used), 'edge')}"
        return display.View(title, ("edge", "amount"), rows, len(used))

    def _words(self, vertices: IndexArray) -> str:
        if len(vertices) == 1:
            return display.listing(self._data.names.of(vertices))
        return display.count(len(vertices), "vertex")
