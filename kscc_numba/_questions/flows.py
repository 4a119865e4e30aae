"""The ways from some vertices to others: disjoint paths, and a maximum flow."""

import itertools
from typing import Any

from numpy.typing import NDArray

from .._graph.data import GraphData
from .._kernels.csr import Csr
from .arguments import checked_k
from .call import Call
from .ends import Ends


def edge_disjoint_paths(
    graph: Any,
    source: Any = None,
    target: Any = None,
    k: int | None = None,
    *,
    sources: Any = None,
    targets: Any = None,
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no edge.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        For many pairs pass a `Graph`: then a query costs only what it visits.
    source, target : vertex
        Two different vertices.
    k : int, optional
        Stop at k paths.
    sources, targets : collection of vertices, optional
        Either may stand for its singular. Each path runs from a source to a target, and has no
        other of either. Paths may share their ends.

    Returns
    -------
    list of ndarray
        The vertices of each path, shortest first. No path repeats a vertex.

    See Also
    --------
    vertex_disjoint_paths, edge_connectivity, edge_cut

    References
    ----------
    Y. Boykov and V. Kolmogorov, "An experimental comparison of min-cut/max-flow algorithms for
    energy minimization in vision", IEEE TPAMI 26, 2004.

    Examples
    --------
    >>> graph = kscc.Graph.from_edges(list("aabcd"), list("bcdde"))
    >>> [path.tolist() for path in kscc.edge_disjoint_paths(graph, "a", "d")]
    [['a', 'b', 'd'], ['a', 'c', 'd']]
    """
    ends, k = Ends(source, target, sources, targets), None if k is None else checked_k(k, False)
    with Call() as call:
        data = call.convert(graph, False)
        return _named(data, ends.for_edges(data, call.meter()).paths(k))


def vertex_disjoint_paths(
    graph: Any,
    source: Any = None,
    target: Any = None,
    k: int | None = None,
    *,
    sources: Any = None,
    targets: Any = None,
    skip_direct: bool = False,
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no other vertex.

    A direct edge from a source to a target is one path, however often it is there, unless
    `skip_direct` leaves those out. All else is as in `edge_disjoint_paths`, and weights are ignored
    here too.

    Returns
    -------
    list of ndarray
        The vertices of each path, shortest first.

    See Also
    --------
    edge_disjoint_paths, vertex_connectivity, vertex_cut

    References
    ----------
    Y. Boykov and V. Kolmogorov, "An experimental comparison of min-cut/max-flow algorithms for
    energy minimization in vision", IEEE TPAMI 26, 2004.

    Examples
    --------
    >>> [path.tolist() for path in kscc.vertex_disjoint_paths(np.ones((3, 3)), 0, 2)]
    [[0, 2], [0, 1, 2]]
    """
    ends, k = Ends(source, target, sources, targets), None if k is None else checked_k(k, False)
    with Call() as call:
        data = call.convert(graph, False)
        return _named(data, ends.for_vertices(data, call.meter(), None, skip_direct).paths(k))


def _named(graph: GraphData, paths: Csr) -> list[NDArray[Any]]:
    """Return the paths by their lengths, and then by their first steps."""
    bounds, positions = paths
    vertices, spans = graph.names.of(positions), itertools.pairwise(bounds.tolist())
    in_order = sorted(
        spans, key=lambda span: (span[1] - span[0], *positions[span[0] : span[0] + 2])
    )
    return [vertices[begin:end] for begin, end in in_order]
