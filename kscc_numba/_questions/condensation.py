"""How components hang together: the graph in which each is one vertex."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.columns import as_column
from .._graph.data import GraphData
from .._graph.doubts import Doubt, warn_of
from .._graph.graph import Graph, wrap
from .._graph.ids import number_columns
from .._graph.names import Names, as_sequence
from .._graph.pairs import from_pairs
from .._graph.times import ONLY_THRESHOLDS, are_times
from .._results.components import Components
from .._runtime import needs
from .call import Call
from .components import strong_components


def condensation(graph: Any, components: Any = None, *, weight: Any = None) -> Graph:
    """Contract each component of a partition to one vertex.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, another package's graph or Graph
    components : Components, collection of collections of vertices, or labels, optional
        Each vertex must be in exactly one, as with edge components and edge blocks. By default
        the strong components, which leave no cycle. Labels are numbers or words, by position.
    weight : bool or name, optional
        The weights to add up, as for `as_graph`.

    Returns
    -------
    Graph
        Vertex i is `components[i]`, or with labels each vertex is one of them. The weight of an
        edge is the number of the edges from one component to the other or, if they have weights,
        their total weight. It is undirected if `graph` is.

    See Also
    --------
    strong_components, edge_components, edge_blocks : The partitions.
    Graph.subgraph : What is inside one component.

    Examples
    --------
    >>> graph = kscc.Graph.from_edges(list("abab"), list("bacc"))
    >>> kscc.condensation(graph).to_scipy().toarray().tolist()
    [[0, 2], [0, 0]]
    """
    with Call() as call:
        return _contracted(call.convert(graph, weight), components)


def _contracted(checked: GraphData, components: Any) -> Graph:
    needs.CONDENSATION.check(checked.n_vertices, checked.n_edges)
    if are_times(checked.values):
        raise ValueError(f"{ONLY_THRESHOLDS}: to count the edges, give weight=False")
    warn_of(checked.doubts & Doubt.INFINITIES)
    if components is None:
        components = strong_components(wrap(checked.unweighted))
    find = _given_labels if _are_labels(components) else _labels
    labels, parts = find(components, checked.names)
    tails, heads = labels.repeat(np.diff(checked.rows.indptr)), labels[checked.rows.indices]
    between = tails != heads if checked.directed else tails < heads
    tails, heads = tails[between], heads[between]
    weights = np.ones(len(tails), np.int64) if checked.values is None else checked.values[between]
    directed = checked.directed
    return wrap(from_pairs(tails, heads, parts, directed=directed, weights=weights, repeats="sum"))


def _are_labels(components: Any) -> bool:
    """Tell a sequence of numbers or words from one of sets."""
    if not isinstance(components, list | tuple | range) and not hasattr(components, "__array__"):
        return False
    return all(
        isinstance(first, str) or not isinstance(first, Iterable) for first in islice(components, 1)
    )


def _given_labels(given: Any, names: Names) -> tuple[NDArray[Any], Names]:
    """Return the place of each position's label among the sorted labels, and these."""
    column = as_column(given, "the labels")
    if len(column) != names.n:
        raise ValueError(f"there are {len(column):,} labels for {names.n:,} vertices")
    if hasattr(given, "iloc") and given.index.tolist() != names.array.tolist():
        raise ValueError("labels go by position: pass series[graph.names], or series.to_numpy()")
    if not (is_absent := column.missing()).any():
        labels, _, parts = number_columns(column, column)
        if parts.array.dtype.kind != "i" or not (is_absent := parts.array[labels] < 0).any():
            return labels, parts
    vertex = names.of(np.flatnonzero(is_absent)[:1]).tolist()[0]
    raise ValueError(f"{vertex!r} has no label, or a negative one: Components.labels has them all")


def _labels(components: Any, names: Names) -> tuple[NDArray[Any], Names]:
    """Return the component of each position, and the components as vertices."""
    if isinstance(components, Components):
        if components._names != names:
            raise ValueError("the components belong to a graph with other vertices")
        members, sizes = components.indices.astype(np.int64), components.sizes
    else:
        sets = [names.positions(part) for part in as_sequence(components, "components")]
        members = np.concatenate([np.zeros(0, np.int64), *sets])
        sizes = np.array([len(part) for part in sets], np.int64)
    homes = np.bincount(members, minlength=names.n)
    if (wrong := np.flatnonzero(homes != 1)).size:
        raise ValueError(
            f"the components must hold each vertex once, as edge components do, but "
            f"{names.of(wrong[:1]).tolist()[0]!r} is in {homes[wrong[0]] or 'none'} of them"
        )
    labels = np.empty(names.n, np.int32)
    labels[members] = np.arange(len(sizes)).repeat(sizes)
    return labels, Names(len(sizes))
