"""`GraphData`: a checked graph as the rest of the package sees it."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._kernels.csr import Csr
from .._kernels.flows.capacities import Capacities, with_unit_capacities
from .._kernels.reverse import transposed
from .._kernels.symmetry import is_symmetric
from .._runtime.meter import Meter
from .capacities import capacities_of
from .doubts import Doubt, warn_of
from .names import Names
from .rows import Dropped, from_compressed
from .weights import Values, Weights, as_values, as_weights


@dataclasses.dataclass(frozen=True, eq=False)
class GraphData:
    """Canonical rows and what is known about them. What is derived is kept for the next call."""

    rows: Csr
    dropped: Dropped
    names: Names
    directed: bool = True  # False if it was built with a reverse for every edge
    parallel: bool = False  # True if it was built to keep parallel edges
    values: Values | None = None  # one for each of `rows.indices`; may be zero or negative
    doubts: Doubt = Doubt.NONE  # about the values

    @property
    def n_vertices(self) -> int:
        """The number of vertices."""
        return self.names.n

    @property
    def n_edges(self) -> int:
        """The number of directed edges."""
        return len(self.rows.indices)

    def edge_at(self, entry: int) -> str:
        """Return words for the edge at an entry of the rows, for a message: `'a' -> 'b'`."""
        tail = int(self.rows.indptr.searchsorted(entry, "right")) - 1
        return self.names.edge(tail, self.rows.indices[entry])

    def with_weights(self, values: NDArray[Any]) -> "GraphData":
        """Return the graph with a weight for each entry. They are checked, and may be shared."""
        return dataclasses.replace(self, values=as_values(values, self.edge_at))

    @lazy
    def weights(self) -> Weights | None:
        """The values in a type in which they can be added up."""
        return None if self.values is None else as_weights(self.values)

    @lazy
    def symmetric(self) -> bool:
        """Whether every edge has its reverse, be it declared or not. Their weights may differ."""
        if not self.directed:
            return True
        matched = np.zeros(self.n_vertices, np.uint32)
        return is_symmetric(self.rows, np.zeros(0, np.int64), matched, Meter())

    @property
    def capacities(self) -> Capacities:
        """The edges as flows see them. A negative weight is an error."""
        if self.doubts:
            warn_of(self.doubts & Doubt.INFINITIES)
        return self._capacities

    @lazy
    def _capacities(self) -> Capacities:
        return capacities_of(self.rows, self.values, self.parallel, self.edge_at)

    @lazy
    def separate_capacities(self) -> Capacities:
        """The same with parallel edges apart: an entry for each edge of positive weight."""
        if self.values is None:
            return self.unit_capacities
        if not self.parallel:
            return self.capacities
        return capacities_of(self.rows, self.values, False, self.edge_at)

    @lazy
    def unit_capacities(self) -> Capacities:
        """The edges as flows see them that count each one."""
        return with_unit_capacities(self.rows)

    @lazy
    def reverse(self) -> Csr:
        """The in-edges, sorted."""
        return self.rows if self.symmetric else transposed(self.rows)

    @property
    def unweighted(self) -> "GraphData":
        """The same edges without weights."""
        return self if self.values is None else self._without_weights

    @property
    def simple(self) -> "GraphData":
        """The graph without weights and parallel edges, which mean nothing to the vertex kind."""
        return self._without_repeats if self.parallel else self.unweighted

    @lazy
    def _without_weights(self) -> "GraphData":
        return dataclasses.replace(self, values=None, doubts=Doubt.NONE)

    @lazy
    def _without_repeats(self) -> "GraphData":
        rows, _ = from_compressed(*self.rows, borrow=True)
        return dataclasses.replace(self.unweighted, rows=rows, parallel=False)
