"""Parts of a graph: what is left when vertices or edges go. Names and weights are kept."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.csr import Csr, keep_entries
from .data import GraphData
from .names import Names, as_sequence
from .rows import Dropped, edge_keys, find_entries, tails_of


def mark_vertices(graph: GraphData, vertices: Any) -> NDArray[np.bool_]:
    """Mark the positions of the vertices, which must exist."""
    marked = np.zeros(graph.n_vertices, bool)
    marked[find_vertices(graph, vertices)] = True
    return marked


def find_vertices(graph: GraphData, vertices: Any) -> NDArray[np.int64]:
    """Return the positions of the vertices, which must exist. Rows of `Failures` serve too."""
    return graph.names.positions(_elements(vertices, "vertices"))


def induced(graph: GraphData, keep: NDArray[np.bool_]) -> GraphData:
    """Return the marked vertices, in their order, with the edges among them."""
    if keep.all():
        return graph
    inside = np.repeat(keep, np.diff(graph.rows.indptr)) & keep[graph.rows.indices]
    indptr, heads = keep_entries(graph.rows, inside)
    kept = np.flatnonzero(keep)
    new_position = np.zeros(len(keep), np.uint32)
    new_position[kept] = np.arange(len(kept))
    rows = Csr(indptr[np.append(kept, len(keep))], new_position[heads])
    names = Names(len(kept), graph.names.of(kept))
    return _part(graph, rows, names, inside)


def without_edges(graph: GraphData, edges: Any) -> GraphData:
    """Remove every copy of the edges, which must exist; if undirected, in both directions."""
    if not len(entries := find_edges(graph, edges)):
        return graph
    first, stays = first_copies(graph), np.ones(graph.n_edges, bool)
    stays[first[entries]] = False
    stays = stays[first]
    return _part(graph, keep_entries(graph.rows, stays), graph.names, stays)


def find_edges(graph: GraphData, edges: Any) -> NDArray[np.intp]:
    """Return the first entry of each pair (source, target), which must be an edge."""
    ends = graph.names.positions(_flat_ends(edges)).reshape(-1, 2)
    entries = find_entries(graph.rows, ends[:, 0], ends[:, 1])
    if (is_absent := entries < 0).any():
        absent = graph.names.edge(*ends[is_absent.argmax()])
        raise ValueError(f"{absent} is not an edge of the graph")
    return entries


def first_copies(graph: GraphData) -> NDArray[np.intp]:
    """Return for each entry the first that goes with it: a copy or, if undirected, a reverse."""
    if graph.directed and not graph.parallel:
        return np.arange(graph.n_edges)
    tails, heads = tails_of(graph.rows), graph.rows.indices
    keys = edge_keys(tails, heads)
    return keys.searchsorted(keys if graph.directed else np.minimum(keys, edge_keys(heads, tails)))


def _part(graph: GraphData, rows: Csr, names: Names, kept: NDArray[np.bool_]) -> GraphData:
    """Return a graph of the same sort, whose rows hold the entries that are marked as kept."""
    part = GraphData(rows, Dropped(), names, graph.directed, graph.parallel, doubts=graph.doubts)
    return part if graph.values is None else part.with_weights(graph.values[kept])


def _elements(items: Any, what: str) -> NDArray[Any] | list[Any]:
    """Return a collection, with its vertex or its edge in place of each row of `Failures`."""
    items = as_sequence(items, what)
    if isinstance(items, np.ndarray):
        return items
    return [item.element if hasattr(item, "pairs_lost") else item for item in items]


def _flat_ends(edges: Any) -> Any:
    """Return the source and the target of the first edge, then those of the second, and so on."""
    edges = _elements(edges, "edges")
    if isinstance(edges, np.ndarray) and edges.shape[1:] == (2,):
        return edges.ravel()
    for edge in edges:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) != 2:
            raise ValueError(f"edges must be pairs (source, target), but one is {edge!r}")
    return [end for edge in edges for end in edge]
