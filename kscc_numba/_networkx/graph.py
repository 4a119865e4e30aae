"""The backend's graph, as NetworkX holds it."""

import copy
import itertools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._compiler.spans import IndexArray
from .._graph.conversion import as_graph
from .._graph.graph import Graph
from .._graph.names import object_array
from .._kernels.csr import Csr
from .._methods.strong import strong_labels
from .._runtime.checks import check_size
from .._runtime.meter import Meter


class Strong(NamedTuple):
    """The strong components, numbered as NetworkX finds them."""

    nodes: NDArray[np.object_]
    rows: Csr  # in the order of the adjacency, which decides that of the components
    labels: IndexArray
    n_components: int


class BackendGraph:
    """A converted graph, which NetworkX caches on the original. It answers NetworkX's checks."""

    __networkx_backend__ = "kscc"

    def __init__(self, original: Any) -> None:
        # The same nodes and edges without the cache, through which this object would hold itself.
        self.original = copy.copy(original)
        self.original.__networkx_cache__ = None
        # A view is converted on each use, as its cache misses changes to its parent.
        self._is_view = hasattr(original, "_graph")

    def __reduce__(self) -> tuple[Any, ...]:
        """Become None, a cache miss, so that a pickle of the user's graph opens without us."""
        return type(None), ()

    @property
    def graph(self) -> Graph:
        """The graph, for all questions but that of strong components."""
        return as_graph(self.original) if self._is_view else self._graph

    @property
    def strong(self) -> Strong:
        """The strong components."""
        return _find_strong(self.original) if self._is_view else self._strong

    @lazy
    def _graph(self) -> Graph:
        return as_graph(self.original)

    @lazy
    def _strong(self) -> Strong:
        return _find_strong(self.original)

    def is_directed(self) -> bool:
        """Tell whether the original is directed."""
        return bool(self.original.is_directed())

    def is_multigraph(self) -> bool:
        """Tell whether the original is a multigraph."""
        return bool(self.original.is_multigraph())


def _find_strong(graph: Any) -> Strong:
    position, adjacency = {node: i for i, node in enumerate(graph)}, dict(graph.adjacency())
    listed = [adjacency[node] for node in position]
    indptr = np.cumsum([0, *map(len, listed)])
    check_size(len(position), int(indptr[-1]))
    heads = map(position.__getitem__, itertools.chain.from_iterable(listed))
    rows = Csr(indptr.astype(np.uint32), np.fromiter(heads, np.uint32, indptr[-1]))
    return Strong(object_array(position), rows, *strong_labels(rows, Meter()))
