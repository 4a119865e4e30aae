"""`GraphData`: a checked graph as the rest of the package sees it."""

import dataclasses

import numpy as np

from .._compiler.lazy import lazy
from .._kernels.csr import Csr
from .._kernels.reverse import transposed
from .._kernels.symmetry import is_symmetric
from .._runtime.meter import Meter
from .names import Names
from .rows import Dropped, from_compressed


@dataclasses.dataclass(frozen=True, eq=False)
class GraphData:
    """Canonical rows and what is known about them. What is derived is kept for the next call."""

    rows: Csr
    dropped: Dropped
    names: Names
    directed: bool = True  # False if it was built with a reverse for every edge
    parallel: bool = False  # True if it was built to keep parallel edges

    @property
    def n_vertices(self) -> int:
        """The number of vertices."""
        return self.names.n

    @property
    def n_edges(self) -> int:
        """The number of directed edges."""
        return len(self.rows.indices)

    @lazy
    def symmetric(self) -> bool:
        """Whether every edge has its reverse, be it declared or not."""
        if not self.directed:
            return True
        return is_symmetric(self.rows, np.zeros(self.n_vertices, np.uint32), Meter())

    @lazy
    def reverse(self) -> Csr:
        """The in-edges, sorted."""
        return self.rows if self.symmetric else transposed(self.rows)

    @property
    def simple(self) -> "GraphData":
        """The graph without parallel edges, which mean nothing to the vertex kind."""
        return self._without_repeats if self.parallel else self

    @lazy
    def _without_repeats(self) -> "GraphData":
        rows, _ = from_compressed(*self.rows, borrow=True)
        return dataclasses.replace(self, rows=rows, parallel=False)
