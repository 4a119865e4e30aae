"""Connectivity for many pairs at once: between one end and every vertex, or as a matrix."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.spans import IndexArray, LongArray
from .._graph.data import GraphData
from .._kernels.flows.capacities import Capacities
from .._kernels.trees.merges import meeting_steps, shallow_form, steps_of
from .._methods.blocks.tree import BlockTree
from .._methods.cuts.to_all import Sweeps
from .._results.components import Kind
from .._runtime.checks import check_memory
from .arguments import flow_edges
from .call import Call
from .ends import Ends

_TREE_SWEEPS = 4  # the tree of a symmetric graph costs about as much as so many sweeps
_DEARER = 20  # an edge of a sweep costs so many times what `Team.threads_for` assumes


def edge_connectivities(
    graph: Any,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    weight: Any = None,
    progress: bool = False,
) -> NDArray[Any]:
    """Find the edge connectivity from one end to every vertex, or from every vertex to one end.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    source, target : vertex, optional
    sources, targets : collection of vertices, optional
        Exactly one of the four is the end.
    weight : bool or name, optional
        As in `edge_components`.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    ndarray
        By position, what `edge_connectivity` gives for that vertex as the other end. The end's own
        entries are 0. They are floats if some weight is not whole, or some entry is infinite.

    See Also
    --------
    edge_connectivity, edge_connectivity_matrix, vertex_connectivities, block_dendrogram

    Examples
    --------
    >>> kscc.edge_connectivities([[0, 5, 1], [0, 0, 3], [0, 0, 0]], source=0, weight=True).tolist()
    [0, 5, 4]
    """
    with Call(1, progress) as call:
        data = call.convert(graph, weight)
        return _with_all(call, data, "edge", Ends(source, target, sources, targets))


def vertex_connectivities(
    graph: Any,
    *,
    source: Any = None,
    target: Any = None,
    sources: Any = None,
    targets: Any = None,
    progress: bool = False,
) -> NDArray[np.int64]:
    """Find the vertex connectivity from one end to every vertex, or from every vertex to one end.

    The arguments are those of `edge_connectivities`. Weights are ignored.

    Returns
    -------
    ndarray
        By position, what `vertex_connectivity` gives for that vertex as the other end. The end's
        own entries are 0.

    See Also
    --------
    vertex_connectivity, vertex_connectivity_matrix, edge_connectivities

    Examples
    --------
    >>> kscc.vertex_connectivities([[0, 1, 1], [0, 0, 1], [0, 0, 0]], target=2).tolist()
    [2, 1, 0]
    """
    with Call(1, progress) as call:
        data = call.convert(graph).simple
        return _with_all(call, data, "vertex", Ends(source, target, sources, targets))


def edge_connectivity_matrix(
    graph: Any,
    rows: Any = None,
    columns: Any = None,
    *,
    weight: Any = None,
    workers: int | None = None,
    progress: bool = False,
) -> NDArray[Any]:
    """Find the edge connectivity from each of some vertices to each of some others.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    rows, columns : sequence of vertices, optional
        The sources and the targets, in this order. By default all vertices, by position.
    weight : bool or name, optional
        As in `edge_components`.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    ndarray
        Entry [i, j] is what `edge_connectivity` gives from `rows[i]` to `columns[j]`, and 0 if
        these are one vertex. A matrix that is too large for memory is refused first.

    See Also
    --------
    edge_connectivities, vertex_connectivity_matrix
    block_dendrogram : The smaller of the two directions for all pairs, in O(n) memory.

    Examples
    --------
    >>> kscc.edge_connectivity_matrix([[0, 5, 1], [0, 0, 3], [2, 0, 0]], weight=True).tolist()
    [[0, 5, 4], [2, 0, 3], [2, 2, 0]]
    """
    with Call(workers, progress) as call:
        return _matrix(call, call.convert(graph, weight), "edge", rows, columns)


def vertex_connectivity_matrix(
    graph: Any,
    rows: Any = None,
    columns: Any = None,
    *,
    workers: int | None = None,
    progress: bool = False,
) -> NDArray[np.int64]:
    """Find the vertex connectivity from each of some vertices to each of some others.

    The arguments are those of `edge_connectivity_matrix`. Weights are ignored.

    Returns
    -------
    ndarray
        Entry [i, j] is what `vertex_connectivity` gives from `rows[i]` to `columns[j]`, and 0 if
        these are one vertex.

    See Also
    --------
    vertex_connectivities, edge_connectivity_matrix

    Examples
    --------
    >>> kscc.vertex_connectivity_matrix(np.ones((4, 4)), [0], [0, 3]).tolist()
    [[0, 3]]
    """
    with Call(workers, progress) as call:
        return _matrix(call, call.convert(graph).simple, "vertex", rows, columns)


def _with_all(call: Call, graph: GraphData, kind: Kind, ends: Ends) -> NDArray[Any]:
    roots, from_root = ends.one(graph.names)
    edges, n = flow_edges(graph), graph.n_vertices
    sweeps = Sweeps(edges, kind == "vertex", np.arange(n, dtype=np.uint32), from_root, call.team)
    call.show(f"{kind} connectivities", n, lambda: sweeps.settled)
    return edges.numbers(sweeps.flows(roots))


def _matrix(call: Call, graph: GraphData, kind: Kind, rows: Any, columns: Any) -> NDArray[Any]:
    sources, targets = _positions(graph, rows, "rows"), _positions(graph, columns, "columns")
    size = 8 * len(sources) * len(targets)
    what = f"{len(sources):,} by {len(targets):,} connectivities (ask for fewer rows= or columns=)"
    check_memory(size, what, size)
    edges, matrix = flow_edges(graph), np.empty((len(sources), len(targets)), np.int64)
    by_rows = len(sources) <= len(targets)
    roots, others, lines = (sources, targets, matrix) if by_rows else (targets, sources, matrix.T)
    done: list[int] = []
    call.show(
        f"{kind} connectivities", len(roots), lambda: len(done), "rows" if by_rows else "columns"
    )
    if kind == "edge" and len(roots) > _TREE_SWEEPS and edges.symmetric:
        flows_of = _from_tree(call, edges, others)
    else:
        flows_of = _from_sweeps(call, edges, kind, others, by_rows)

    def fill(line: int) -> None:
        lines[line] = flows_of(roots[line : line + 1])
        done.append(line)

    if call.team.threads_for(graph.n_vertices, _DEARER * len(roots) * graph.n_edges) > 1:
        call.team.map(fill, range(len(roots)))
    else:
        for line in range(len(roots)):
            fill(line)
    return edges.numbers(matrix)


def _positions(graph: GraphData, vertices: Any, what: str) -> IndexArray:
    if vertices is None:
        return np.arange(graph.n_vertices, dtype=np.uint32)
    if isinstance(vertices, set | frozenset):  # a view of a dict, or of NetworkX's nodes, has one
        raise TypeError(
            f"a set has no order for the matrix's {what}: give a list, as from sorted()"
        )
    return graph.names.positions(vertices).astype(np.uint32)


def _from_sweeps(
    call: Call, edges: Capacities, kind: Kind, others: IndexArray, from_root: bool
) -> Callable[[IndexArray], LongArray]:
    distinct, places = np.unique(others, return_inverse=True)
    sweeps = Sweeps(edges, kind == "vertex", distinct, from_root, call.team)
    return lambda root: sweeps.flows(root)[places]


def _from_tree(
    call: Call, edges: Capacities, others: IndexArray
) -> Callable[[IndexArray], LongArray]:
    links, levels = BlockTree(edges, call.team).find_links()
    distinct, pointers = steps_of(links, levels, edges.n_vertices, False)
    tree, by_step = shallow_form(pointers), np.append(distinct, [0, 0])
    return lambda root: by_step[meeting_steps(tree, root.repeat(len(others)), others)]
