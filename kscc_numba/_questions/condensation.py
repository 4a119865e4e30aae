"""How components hang together: the graph in which each is one vertex."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.data import GraphData
from .._graph.doubts import Doubt, warn_of
from .._graph.graph import Graph, wrap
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
    components : Components or collection of collections of vertices, optional
        Each vertex must be in exactly one, as with edge components and edge blocks. By default
        the strong components, which leave no cycle.
    weight : bool or name, optional
        The weights to add up, as for `as_graph`.

    Returns
    -------
    Graph
        Vertex i is `components[i]`. The weight of an edge is the number of the edges from one
        component to the other or, if they have weights, their total weight. It is undirected if
        `graph` is.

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
    labels, count = _labels(components, checked.names)
    tails, heads = labels.repeat(np.diff(checked.rows.indptr)), labels[checked.rows.indices]
    between = tails != heads if checked.directed else tails < heads
    tails, heads = tails[between], heads[between]
    weights = np.ones(len(tails), np.int64) if checked.values is None else checked.values[between]
    directed, parts = checked.directed, Names(count)
    return wrap(from_pairs(tails, heads, parts, directed=directed, weights=weights, repeats="sum"))


def _labels(components: Any, names: Names) -> tuple[NDArray[np.int32], int]:
    """Return the component of each position, and the number of components."""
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
    return labels, len(sizes)
