"""How well two vertices are joined: disjoint paths, their number, and a cut between them."""

import contextlib
import itertools
import weakref
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compiler.jit import LIMIT
from .._graph.conversion import convert
from .._graph.data import GraphData
from .._graph.rows import keep_entries
from .._kernels.containers.sets import as_rows, new_sets
from .._kernels.csr import Csr, select_rows
from .._kernels.flows import pair_flow
from .._kernels.flows.network import NO_WEIGHTS, Network, network_of
from .._results.components import Kind
from .._results.cut import Cut
from .._runtime import needs
from .._runtime.meter import Meter
from .arguments import checked_k, has_weights, needs_capacities

_NO_BAR = 2**63 - 1  # above every weight, whole or real


class _Kept(NamedTuple):
    """What goes with a graph from one query to the next. A query holds a flow alone."""

    network: Network
    idle: list[pair_flow.PairFlow]


_kept: weakref.WeakKeyDictionary[GraphData, dict[Kind, _Kept]] = weakref.WeakKeyDictionary()


def edge_disjoint_paths(
    graph: Any, source: Any, target: Any, k: int | None = None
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
    return _paths(_pair(graph, "edge", source, target, k, False))


def vertex_disjoint_paths(
    graph: Any, source: Any, target: Any, k: int | None = None
) -> list[NDArray[Any]]:
    """Find as many paths as can be from `source` to `target` that share no other vertex.

    A direct edge is one path, however often it is there. All else is as in `edge_disjoint_paths`,
    and weights are ignored here too.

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
    return _paths(_pair(graph, "vertex", source, target, k, False))


def pair_connectivity(
    graph: Any, kind: Kind, source: Any, target: Any, k: Any = None, weight: Any = False
) -> Any:
    """Return the largest flow from `source` to `target`. Without weights it may stop at k."""
    pair = _pair(graph, kind, source, target, k, weight)
    with _flow(pair) as (_, value):
        return pair.number(value)


def pair_cut(
    graph: Any, kind: Kind, source: Any, target: Any, k: Any = None, weight: Any = False
) -> Cut | None:
    """Return a minimum cut between two vertices, if there is one of less than k."""
    pair = _pair(graph, kind, source, target, k, weight)
    bounds, heads = pair.graph.rows
    if kind == "vertex" and pair.target in heads[bounds[pair.source] : bounds[pair.source + 1]]:
        return None
    with _flow(pair) as (flow, value):
        if value == pair.bar:
            return None
        inside = np.sort(flow.shore.members[: flow.shore.size])
        is_source_side = flow.shore.is_source_side
    if kind == "vertex":  # a vertex is on a side if paths can get through it
        inside = inside[inside % 2 == is_source_side] // 2
    return _cut_around(pair, inside, is_source_side, value)


class _Pair(NamedTuple):
    """A checked question, by position."""

    graph: GraphData
    kind: Kind
    source: int
    target: int
    bar: int  # the flow that is enough

    @property
    def ends(self) -> tuple[int, int]:
        """The source and the target in the network."""
        if self.kind == "edge":
            return self.source, self.target
        return 2 * self.source + 1, 2 * self.target

    def number(self, value: int) -> Any:
        """Return a flow's value as an int or a float."""
        return value if self.graph.weights is None else self.graph.capacities.number(value)


def _pair(obj: Any, kind: Kind, source: Any, target: Any, k: Any, weight: Any) -> _Pair:
    for name, vertex in (("source", source), ("target", target)):
        if vertex is None:
            raise ValueError(f"{name} is missing: a pair needs both a source and a target")
    graph, bar = convert(obj, weight=weight), _NO_BAR
    ends = graph.names.position(source), graph.names.position(target)
    if ends[0] == ends[1]:
        raise ValueError(f"the source and the target must differ, but both are {source!r}")
    if k is not None:
        k = checked_k(k, has_weights(obj, weight))
        bar = min(k, LIMIT + 1) if graph.weights is None else graph.capacities.bar(k)
    return _Pair(graph.simple if kind == "vertex" else graph, kind, *ends, bar)


def _new_network(graph: GraphData, kind: Kind) -> Network:
    rows, weights, are_real = graph.rows, NO_WEIGHTS, False
    if kind == "vertex":
        rows = pair_flow.with_vertices_split(rows)
    elif needs_capacities(graph):
        edges = graph.capacities
        rows, weights, are_real = edges.rows, edges.values, edges.are_real
    needs.PAIR_FLOW.check(len(rows.indptr) - 1, len(rows.indices))
    return network_of(rows, weights, are_real, Meter())


@contextlib.contextmanager
def _flow(pair: _Pair) -> Iterator[tuple[pair_flow.PairFlow, int]]:
    """Give a flow of up to the pair's bar, and its value. An error drops the flow's memory."""
    by_kind = _kept.setdefault(pair.graph, {})
    if pair.kind not in by_kind:
        by_kind.setdefault(pair.kind, _Kept(_new_network(pair.graph, pair.kind), []))
    network, idle = by_kind[pair.kind]
    try:
        flow = idle.pop()
    except IndexError:
        flow = pair_flow.new_pair_flow(network)
    yield flow, pair_flow.max_flow(flow, *pair.ends, pair.bar, Meter())
    idle.append(flow)


def _paths(pair: _Pair) -> list[NDArray[Any]]:
    with _flow(pair) as (flow, count):
        residual, weights = flow.router.residual, flow.router.residual.network.weights
        used = residual.used[1 : residual.n_used + 1]
        paths = new_sets(count, count + (int(weights[used].sum()) if len(weights) else len(used)))
        pair_flow.list_paths(flow, pair.ends[0], count, paths, Meter())
    bounds, positions = as_rows(paths)
    if pair.kind == "vertex":  # an inner vertex is there twice
        is_kept = (positions % 2 == 0) | (positions == pair.ends[0])
        bounds, positions = keep_entries(Csr(bounds, positions // 2), is_kept)
    vertices, spans = pair.graph.names.of(positions), itertools.pairwise(bounds.tolist())
    in_order = sorted(spans, key=lambda span: (span[1] - span[0], positions[span[0] + 1]))
    return [vertices[begin:end] for begin, end in in_order]


def _cut_around(pair: _Pair, inside: NDArray[np.uint32], is_source_side: bool, value: int) -> Cut:
    """Return the cut of all that leaves a sorted set, or else of all that enters it."""
    graph, turn = pair.graph, 1 if is_source_side else -1
    bounds, neighbours = select_rows(graph.rows if is_source_side else graph.reverse, inside)
    is_outside = np.ones(graph.n_vertices, bool)
    is_outside[inside] = False
    crosses = is_outside[neighbours]
    if pair.kind == "vertex":
        elements = np.unique(neighbours[crosses])
        is_outside[elements] = False
    else:
        tails, heads = (np.repeat(inside, np.diff(bounds))[crosses], neighbours[crosses])[::turn]
        elements = np.column_stack([tails, heads])[np.lexsort((heads, tails))]
    source, sink = (inside, np.flatnonzero(is_outside))[::turn]
    weight = None if graph.weights is None else pair.number(value)
    named = graph.names.of
    return Cut(named(elements), named(source), named(sink), weight)
