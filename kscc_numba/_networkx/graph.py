"""The backend's graph, as NetworkX holds it."""

import copy
from typing import Any

from .._graph.conversion import as_graph
from .._graph.graph import Graph


class BackendGraph:
    """A converted graph, which NetworkX caches on the original. It answers NetworkX's checks."""

    __networkx_backend__ = "kscc"

    def __init__(self, original: Any) -> None:
        # The same nodes and edges without the cache, through which this object would hold itself.
        self.original = copy.copy(original)
        self.original.__networkx_cache__ = None
        self._converted = None if hasattr(original, "_graph") else as_graph(original)

    def __reduce__(self) -> tuple[Any, ...]:
        """Become None, a cache miss, so that a pickle of the user's graph opens without us."""
        return type(None), ()

    @property
    def graph(self) -> Graph:
        """The graph. A view is converted on each use: its cache misses changes to its parent."""
        return self._converted or as_graph(self.original)

    def is_directed(self) -> bool:
        """Tell whether the original is directed."""
        return bool(self.original.is_directed())

    def is_multigraph(self) -> bool:
        """Tell whether the original is a multigraph."""
        return bool(self.original.is_multigraph())
