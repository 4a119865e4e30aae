"""How well two vertices are joined: disjoint paths, their number, and a cut between them."""

import contextlib
import itertools
import weakref
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._compiler.jit import LIMIT
from ._graph.data import GraphData
from ._graph.graph import convert
from ._kernels.containers.sets import as_rows, new_sets
from ._kernels.csr import Csr, select_rows
from ._kernels.flows import pair_flow
from ._results.components import Kind
from ._results.cut import Cut
from ._runtime.checks import check_memory, whole_number
from ._runtime.meter import Meter

_FLOW_PER_NODE, _FLOW_PER_EDGE = 32, 10  # the bytes that a `Flow` reserves

# Clean workspaces for each kind, which go with their graph. A query holds one alone while it runs.
_idle: weakref.WeakKeyDictionary[GraphData, dict[Kind, list[pair_flow.Flow]]]
_idle = weakref.WeakKeyDictionary()


def edge_disjoint_paths(
    graph: Any, source: Any, target: Any, k: int | None = None
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no edge.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        For many pairs pass a `Graph`: then a query costs only what it visits.
    source, target : vertex
        Two different vertices.
    k : int, optional
        Stop at k paths.

    Returns
    -------
    list of ndarray
        The vertices of each path, shortest first. No path repeats a vertex.

    Examples
    --------
    >>> graph = kscc.Graph.from_edges(list("aabcd"), list("bcdde"))
    >>> [path.tolist() for path in kscc.edge_disjoint_paths(graph, "a", "d")]
    [['a', 'b', 'd'], ['a', 'c', 'd']]
    """
    return _paths(_pair(graph, "edge", source, target), _limit(k))


def vertex_disjoint_paths(
    graph: Any, source: Any, target: Any, k: int | None = None
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no other vertex.

    A direct edge is one path, however often it is there. All else is as in `edge_disjoint_paths`.

    Examples
    --------
    >>> [path.tolist() for path in kscc.vertex_disjoint_paths(np.ones((3, 3)), 0, 2)]
    [[0, 2], [0, 1, 2]]
    """
    return _paths(_pair(graph, "vertex", source, target), _limit(k))


def pair_connectivity(graph: Any, kind: Kind, source: Any, target: Any, k: Any = None) -> int:
    """Count the disjoint paths from `source` to `target`, up to k."""
    pair = _pair(graph, kind, source, target)
    with _flow(pair, min(_limit(k), pair.bound)) as (_, count):
        return count


def pair_cut(graph: Any, kind: Kind, source: Any, target: Any, k: Any = None) -> Cut | None:
    """Return a minimum cut between two vertices, if there is one of fewer than k elements."""
    pair, limit = _pair(graph, kind, source, target), _limit(k)
    if kind == "vertex" and pair.target in _row(pair.graph.rows, pair.source):
        return None
    with _flow(pair, limit) as (flow, count):
        if count == limit:
            return None
        is_backward = flow.backward_is_dry
        end = flow.backward if is_backward else flow.forward
        reached = end.nodes[: end.size].copy()
    if kind == "vertex":  # the end's side is what it can leave
        reached = reached[reached % 2 != is_backward] // 2
    return _cut_around(pair, np.sort(reached), is_backward)


class _Pair(NamedTuple):
    """A checked question, by position."""

    graph: GraphData
    kind: Kind
    source: int
    target: int

    @property
    def bound(self) -> int:
        """The most paths that the degrees allow."""
        rows = _row(self.graph.rows, self.source), _row(self.graph.reverse, self.target)
        return min(map(len, rows))


def _pair(obj: Any, kind: Kind, source: Any, target: Any) -> _Pair:
    for name, vertex in (("source", source), ("target", target)):
        if vertex is None:
            raise ValueError(f"{name} is missing: a pair needs both a source and a target")
    graph = convert(obj)
    ends = graph.names.position(source), graph.names.position(target)
    if ends[0] == ends[1]:
        raise ValueError(f"the source and the target must differ, but both are {source!r}")
    return _Pair(graph.simple if kind == "vertex" else graph, kind, *ends)


def _limit(k: Any) -> int:
    return LIMIT + 1 if k is None else min(whole_number(k, "k", 1), LIMIT + 1)


def _row(rows: Csr, vertex: int) -> NDArray[np.uint32]:
    return rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]


@contextlib.contextmanager
def _flow(pair: _Pair, most: int) -> Iterator[tuple[pair_flow.Flow, int]]:
    """Give a flow of up to `most` paths, and their number. An error drops the workspace."""
    graph, by_vertex = pair.graph, pair.kind == "vertex"
    idle = _idle.setdefault(graph, {}).setdefault(pair.kind, [])
    try:
        flow = idle.pop()
    except IndexError:
        size = _FLOW_PER_NODE * (graph.n_vertices << by_vertex) + _FLOW_PER_EDGE * graph.n_edges
        check_memory(8 * graph.n_edges, "the searches between two vertices", size)
        flow = pair_flow.new_flow(graph.rows, graph.reverse, by_vertex)
    yield flow, pair_flow.add_paths(flow, pair.source, pair.target, most, Meter())
    pair_flow.reset(flow)
    idle.append(flow)


def _paths(pair: _Pair, limit: int) -> list[NDArray[Any]]:
    with _flow(pair, min(limit, pair.bound)) as (flow, count):
        paths = new_sets(count, count + flow.forward.side.n_logged)
        pair_flow.list_paths(flow, pair.source, pair.target, paths, Meter())
    bounds, positions = as_rows(paths)
    vertices = pair.graph.names.of(positions)
    return sorted((vertices[a:b] for a, b in itertools.pairwise(bounds.tolist())), key=len)


def _cut_around(pair: _Pair, inside: NDArray[np.uint32], is_backward: bool) -> Cut:
    """Return the cut of all that leaves a sorted set, or for `is_backward` all that enters it."""
    graph, step = pair.graph, -1 if is_backward else 1
    bounds, neighbours = select_rows(graph.reverse if is_backward else graph.rows, inside)
    is_outside = np.ones(graph.n_vertices, bool)
    is_outside[inside] = False
    crosses = is_outside[neighbours]
    if pair.kind == "vertex":
        elements = np.unique(neighbours[crosses])
        is_outside[elements] = False
    else:
        tails, heads = (np.repeat(inside, np.diff(bounds))[crosses], neighbours[crosses])[::step]
        elements = np.column_stack([tails, heads])[np.lexsort((heads, tails))]
    sides = (inside, np.flatnonzero(is_outside))[::step]
    return Cut(*map(graph.names.of, (elements, *sides)))
