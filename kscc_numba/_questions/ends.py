"""The ends of the user's paths: a source or several, a target or several, and what lies between."""

import reprlib
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._compiler.spans import IndexArray
from .._graph.capacities import capacities_of
from .._graph.data import GraphData
from .._graph.names import Names
from .._kernels.csr import Csr
from .._methods.cuts.between import Between
from .._methods.cuts.split import BetweenVertices
from .._runtime.meter import Meter
from .arguments import flow_edges
from .vertex_weights import vertex_weights


class Ends(NamedTuple):
    """The four arguments, as they were given."""

    source: Any
    target: Any
    sources: Any
    targets: Any

    @property
    def are_given(self) -> bool:
        """Whether the question is about some paths, and not about the whole graph."""
        return any(argument is not None for argument in self)

    def both(self, names: Names) -> tuple[IndexArray, IndexArray]:
        """Return the sorted positions of the sources and of the targets, which must be disjoint."""
        sources = _positions(names, "source", self.source, self.sources)
        targets = _positions(names, "target", self.target, self.targets)
        if sources is None or targets is None:
            end = "source" if sources is None else "target"
            raise ValueError(
                f"{end} is missing: paths need both ends, so give {end}= or {end}s=. "
                "For every vertex in turn, use edge_connectivities or vertex_connectivities"
            )
        if len(sources) == len(targets) == 1:
            if sources[0] == targets[0]:
                (vertex,) = names.of(sources).tolist()
                raise ValueError(f"the source and the target must differ, but both are {vertex!r}")
        elif len(shared := np.intersect1d(sources, targets, assume_unique=True)):
            raise ValueError(
                f"the sources and the targets must not overlap, but "
                f"{names.of(shared[:1]).tolist()[0]!r} is in both: leave it out of one"
            )
        return sources, targets

    def one(self, names: Names) -> tuple[IndexArray, bool]:
        """Return the sorted positions of the only end, and whether it is the sources."""
        sources = _positions(names, "source", self.source, self.sources)
        targets = _positions(names, "target", self.target, self.targets)
        if sources is not None and targets is None:
            return sources, True
        if targets is not None and sources is None:
            return targets, False
        raise ValueError(
            "give exactly one end: source=, sources=, target= or targets=. "
            "For the paths between two ends, use edge_connectivity or vertex_connectivity"
        )

    def for_edges(self, graph: GraphData, meter: Meter) -> Between:
        """Return the question of the edge kind."""
        return Between(flow_edges(graph), *self.both(graph.names), meter)

    def for_vertices(
        self, graph: GraphData, meter: Meter, vertex_weight: Any, skip_direct: bool
    ) -> BetweenVertices:
        """Return the question of the vertex kind."""
        ends, weights = self.both(graph.names), None
        if vertex_weight is not None:
            places = np.arange(graph.n_vertices + 1, dtype=np.uint32)
            values = vertex_weights(graph, vertex_weight)
            weights = capacities_of(Csr(places, places[:-1]), values, False, str)
        edges = graph.simple.unit_capacities
        return BetweenVertices(edges, *ends, meter, weights, bool(skip_direct))


def _positions(names: Names, end: str, one: Any, several: Any) -> IndexArray | None:
    """Return the sorted positions of the arguments named `end` and its plural, if one is given."""
    if one is not None and several is not None:
        raise ValueError(f"give {end}= or {end}s=, not both")
    if one is not None:
        try:
            return np.array([names.position(one)], np.uint32)
        except ValueError:
            if isinstance(one, str | bytes) or not isinstance(one, Collection | Iterator):
                raise
            # A tuple may well be meant as one vertex.
            given = reprlib.repr(one) if isinstance(one, tuple) else f"this {type(one).__name__}"
            raise ValueError(
                f"{end}= takes one vertex, and {given} is not a vertex of the graph: "
                f"give several as {end}s="
            ) from None
    if several is None:
        return None
    if isinstance(several, str | bytes) or not hasattr(several, "__iter__"):
        raise TypeError(f"{end}s= takes a collection of vertices: give {several!r} as {end}=")
    positions = np.unique(names.positions(several)).astype(np.uint32)
    if not len(positions):
        raise ValueError(f"{end}s is empty: give at least one vertex")
    return positions
