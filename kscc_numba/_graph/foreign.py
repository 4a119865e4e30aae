"""The graphs and matrices of other packages, none of which is imported here."""

import itertools
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._runtime.checks import check_size
from .._runtime.team import Team
from .data import GraphData
from .dense import ONLY_DENSE, dense_rows
from .headings import named_pairs
from .matrices import from_sparse, from_weighted_sparse
from .names import Names, are_distinct, object_array
from .pairs import from_pairs
from .rows import from_compressed, tails_of
from .times import as_times
from .weights import may_be_rounded


class NoWeightsError(ValueError):
    """No edge has a value where the weights were to be taken from."""


def from_foreign(
    obj: Any, weight: Any, borrow: bool, team: Team, repeats: str | None, no_edge: float | None
) -> GraphData:
    """Check and convert anything but a `Graph`. `weight` is None for no weights, True or a name.

    `repeats` serves a sparse matrix. The graphs of other packages keep their parallel edges.
    """
    if no_edge is not None and (sp.issparse(obj) or not _may_be_dense(obj)):
        raise ValueError(f"{ONLY_DENSE}: in {type(obj).__name__} every entry or edge counts")
    if sp.issparse(obj):
        if _takes_values(weight):
            return from_weighted_sparse(obj, repeats, borrow, team)
        return GraphData(*from_sparse(obj, borrow=borrow, team=team), Names(int(obj.shape[0])))
    if is_instance(obj, "networkx", "Graph"):
        return _from_networkx(obj, "weight" if weight is True else weight)
    if is_instance(obj, "igraph", "Graph"):
        return _from_igraph(obj, "weight" if weight is True else weight)
    if is_instance(obj, "rustworkx", "PyDiGraph") or is_instance(obj, "rustworkx", "PyGraph"):
        return _from_rustworkx(obj, weight)
    if is_instance(obj, "pandas", "DataFrame"):
        return _from_data_frame(obj, weight, no_edge)
    if isinstance(obj, str | bytes | os.PathLike):
        raise TypeError("expected a graph, not a path: read the file with read_graph(path)")
    if isinstance(obj, tuple):  # a pair of two-element arrays would pass for a 2 x 2 matrix
        raise TypeError("expected a graph, not a tuple: use Graph.from_edges(sources, targets)")
    if _is_table(obj):
        raise TypeError("expected a graph, not a table: use Graph.from_table(table) for its edges")
    if not _may_be_dense(obj):
        raise TypeError(
            "expected a sparse or dense matrix, a Graph or one of NetworkX, igraph or rustworkx, "
            f"not {type(obj).__name__}"
        )
    return _from_dense(np.asanyarray(obj), None, weight, no_edge, lambda: np.asarray(obj, object))


def _may_be_dense(obj: Any) -> bool:
    return isinstance(obj, list) or hasattr(obj, "__array__")


def _is_table(obj: Any) -> bool:
    """Recognise a table of edges. A square one of polars or Arrow may be a matrix."""
    if isinstance(obj, np.ndarray):
        return obj.dtype.names is not None
    if isinstance(obj, dict):
        return not any(isinstance(column, Mapping | set) for column in obj.values())
    classes = ("polars", "DataFrame"), ("pyarrow", "Table"), ("pyarrow", "RecordBatch")
    if not any(is_instance(obj, *where) for where in classes):
        return is_instance(obj, "polars", "LazyFrame")
    headings = getattr(obj, "column_names", obj.columns)
    is_square = obj.shape[0] == obj.shape[1] and np.asarray(obj).dtype != object
    return not is_square or bool(named_pairs(headings))


def _takes_values(weight: Any) -> bool:
    """Tell whether a matrix's values are to be its weights."""
    if weight is not None and weight is not True:
        raise ValueError(f"a matrix has no weights named {weight!r}: weight=True takes its values")
    return weight is True


def _from_dense(
    matrix: NDArray[Any],
    labels: NDArray[Any] | None,
    weight: Any,
    no_edge: float | None,
    as_objects: Callable[[], NDArray[Any]],
) -> GraphData:
    """Convert an array. Where its floats may have rounded integers, take the original objects."""
    indptr, heads, doubts = dense_rows(matrix, no_edge, _takes_values(weight))
    canonical = from_compressed(indptr, heads, borrow=True)
    graph = GraphData(*canonical, Names(len(matrix), labels), doubts=doubts)
    if weight is None:
        return graph
    places = tails_of(graph.rows), graph.rows.indices
    values = np.asarray(matrix)[places]
    if values.dtype == np.float64 and may_be_rounded(values):
        values = as_objects()[places]
    return graph.with_weights(values)


def is_instance(obj: Any, package: str, name: str) -> bool:
    """Test for a class of an optional package without importing it."""
    return isinstance(obj, getattr(sys.modules.get(package), name, ()))


def _from_networkx(graph: Any, attribute: Any) -> GraphData:
    position = {node: i for i, node in enumerate(graph)}
    names = Names(len(position), object_array(position))
    if not graph.is_directed() and sys.modules["networkx"].is_frozen(graph):
        graph = _seen_from_both_ends(graph)
    if attribute is not None:
        edges = list(graph.edges(data=True))
        tails, heads = (np.array([position[e[end]] for e in edges], np.int64) for end in (0, 1))
        weights = _attribute_values([edge[2] for edge in edges], attribute)
        directed, parallel = graph.is_directed(), graph.is_multigraph()
        return from_pairs(
            tails, heads, names, directed=directed, parallel=parallel, weights=weights
        )
    adjacency = dict(graph.adjacency())
    rows = [adjacency[node] for node in position]
    parallel = graph.is_multigraph()
    if parallel:
        rows = [[head for head, keys in row.items() for _ in keys] for row in rows]
    indptr = np.cumsum([0, *map(len, rows)])
    check_size(len(position), int(indptr[-1]))
    neighbours = map(position.__getitem__, itertools.chain.from_iterable(rows))
    indices = np.fromiter(neighbours, np.uint32, indptr[-1])
    canonical = from_compressed(indptr, indices, parallel=parallel, borrow=True)
    return GraphData(*canonical, names, graph.is_directed(), parallel)


def _seen_from_both_ends(view: Any) -> Any:
    """Copy an undirected view, whose filter may show an edge at only one of its ends."""
    networkx = sys.modules["networkx"]
    graph = networkx.MultiGraph() if view.is_multigraph() else networkx.Graph()
    graph.add_nodes_from(view)
    seen = ((tail, head, data) for tail, row in view.adjacency() for head, data in row.items())
    if view.is_multigraph():
        graph.add_edges_from((*ends, *copy) for *ends, copies in seen for copy in copies.items())
    else:
        graph.add_edges_from(seen)
    return graph


def _from_igraph(graph: Any, attribute: Any) -> GraphData:
    n, directed, parallel = graph.vcount(), graph.is_directed(), graph.has_multiple()
    check_size(n, graph.ecount())
    ends = np.fromiter(itertools.chain.from_iterable(graph.get_edgelist()), np.int64)
    labels = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
    names = Names(n, object_array(labels) if are_distinct(labels) else None)
    weights = None
    if attribute is not None:
        if len(ends) and attribute not in graph.edge_attributes():
            raise _no_attribute(attribute, graph.edge_attributes())
        weights = object_array(graph.es[attribute] if len(ends) else [])
    tails, heads = ends[::2], ends[1::2]
    return from_pairs(tails, heads, names, directed=directed, parallel=parallel, weights=weights)


def _from_rustworkx(graph: Any, weight: Any) -> GraphData:
    """Name the vertices by their indices, which have holes where nodes were removed."""
    indices = np.sort(np.asarray(graph.node_indices(), np.int64))
    tails, heads = indices.searchsorted(np.asarray(graph.edge_list(), np.int64).reshape(-1, 2)).T
    directed, parallel = is_instance(graph, "rustworkx", "PyDiGraph"), graph.has_parallel_edges()
    names, weights = Names(len(indices), indices), None
    if weight is not None:
        payloads = list(graph.edges())
        are_bare = all(payload is None for payload in payloads)
        has_records = any(isinstance(payload, Mapping) for payload in payloads)
        if weight is True and not are_bare and not has_records:
            weights = object_array(payloads)
        else:
            records = [payload if isinstance(payload, Mapping) else {} for payload in payloads]
            weights = _attribute_values(records, "weight" if weight is True else weight)
    return from_pairs(tails, heads, names, directed=directed, parallel=parallel, weights=weights)


def _attribute_values(records: list[Mapping[Any, Any]], attribute: Any) -> NDArray[Any]:
    """Return each edge's value of an attribute, or None. Some edge must have it."""
    if records and not any(attribute in record for record in records):
        raise _no_attribute(attribute, itertools.chain.from_iterable(records))
    return object_array([record.get(attribute) for record in records])


def _no_attribute(attribute: Any, present: Iterable[Any]) -> NoWeightsError:
    others = ", ".join(map(repr, itertools.islice(dict.fromkeys(present), 10)))
    advice = f"give weight= one of {others}" if others else "they have no attributes at all"
    return NoWeightsError(f"no edge has the attribute {attribute!r} to take weights from: {advice}")


def _from_data_frame(frame: Any, weight: Any, no_edge: float | None) -> GraphData:
    labels, column_of = frame.index.tolist(), {label: i for i, label in enumerate(frame.columns)}
    if not (frame.index.is_unique and frame.columns.is_unique and set(labels) == set(column_of)):
        raise ValueError(
            "a DataFrame is a matrix only if its rows and columns have the same distinct labels; "
            "for a table of edges use Graph.from_table(table)"
        )
    order = slice(None) if labels == list(column_of) else [column_of[label] for label in labels]
    values, names = _cells_of(frame)[:, order], object_array(labels)
    return _from_dense(
        values, names, weight, no_edge, lambda: frame.astype(object).to_numpy()[:, order]
    )


def _cells_of(frame: Any) -> NDArray[Any]:
    """Return the values of a DataFrame in one type, with NaN or NaT for the missing ones."""
    kinds = {dtype.kind for dtype in frame.dtypes}
    if kinds.isdisjoint("mM"):
        return np.asarray(
            frame.to_numpy(float if kinds <= set("biuf") else complex, na_value=np.nan)
        )
    is_there = frame.notna().to_numpy()
    given = frame.to_numpy()[is_there]
    if (times := as_times(given) if len(given) else np.zeros(0, "m8[s]")) is None:
        raise TypeError("a matrix must hold only numbers, only dates or only durations")
    cells = np.full(frame.shape, "NaT", times.dtype)
    cells[is_there] = times
    return cells
