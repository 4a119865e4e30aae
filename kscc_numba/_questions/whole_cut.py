"""The search for a cut of a whole graph, with or without weights."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._graph.data import GraphData
from .._graph.rows import tails_of
from .._kernels.crossing import crossing_edges
from .._kernels.csr import Csr
from .._kernels.flows.capacities import Capacities
from .._kernels.flows.network import network_of
from .._methods.cuts import by_flows
from .._methods.cuts.by_fans import find_cut
from .._methods.pieces.driver import Driver
from .._methods.strong import strong_labels
from .._results.components import Kind
from .._results.cut import Cut
from .._runtime import needs
from .._runtime.meter import Meter
from .._runtime.team import Team
from .arguments import needs_capacities, pose

_SOURCE, _SEPARATOR, _SINK = range(3)


class _Sides(NamedTuple):
    """A cut by position."""

    size: Any  # the number of its elements, or their weight
    sides: NDArray[np.uint8]  # _SOURCE, _SEPARATOR or _SINK for each vertex


def whole_cut(graph: GraphData, kind: Kind, k: Any) -> Cut | None:
    """Return a cut of less than k, or a minimum one, if there is one."""
    cut = cut_by_position(graph, kind, k)
    if cut is None:
        return None
    source, elements, sink = (np.flatnonzero(cut.sides == side) for side in range(3))
    if kind == "edge":
        elements = crossing_edges(graph.rows, cut.sides, _SOURCE, _SINK)
    value = cut.size if kind == "edge" and graph.weights is not None else None
    named = graph.names.of
    return Cut(named(elements), named(source), named(sink), value)


def cut_by_position(graph: GraphData, kind: Kind, k: Any) -> _Sides | None:
    """Do as `whole_cut`, without naming the elements."""
    if kind == "edge" and needs_capacities(graph):
        return _find_weighted_cut(graph.capacities, k)
    problem = pose(graph, kind, 1)
    labels, count = strong_labels(problem.graph, Meter())
    if count != 1:  # no edge leaves the component with the label 0
        return _Sides(0, np.where(labels, _SINK, _SOURCE).astype(np.uint8)) if count else None
    best = _around_least_degree(problem.graph, kind)
    if best is None or (k is not None and best.size < k):
        return best
    below = best.size if k is None else k
    with Team(1) as team, Driver("auto", team) as driver:
        cut = find_cut(problem.at(below), 1 if k is None else k - 1, driver) if below > 1 else None
    if cut is None:
        return best if k is None else None
    sides = _sides_around(cut.isolated, cut.is_source_side, graph.n_vertices)
    sides[cut.separator] = _SEPARATOR
    return _Sides(cut.size, sides)


def _find_weighted_cut(edges: Capacities, k: Any) -> _Sides | None:
    n, m, meter = len(edges.rows.indptr) - 1, len(edges.values), Meter()
    if n < 2:
        return None
    needs.LOWEST_CUT.check(n, m)
    network = network_of(edges.rows, edges.values, edges.are_real, meter)
    search = by_flows.new_cut_search(network, meter)
    if k is None:
        value = by_flows.find_lowest_cut(search, n, edges.symmetric)
    elif (value := by_flows.find_cut_below(search, n, edges.symmetric, edges.bar(k))) < 0:
        return None
    shore = search.shore
    sides = _sides_around(shore.members[: shore.size], shore.is_source_side, n)
    return _Sides(edges.number(value), sides)


def _sides_around(inside: NDArray[Any], is_source_side: bool, n: int) -> NDArray[np.uint8]:
    """Put a set on one side, and all other vertices on the other."""
    sides = np.full(n, _SINK if is_source_side else _SOURCE, np.uint8)
    sides[inside] = _SOURCE if is_source_side else _SINK
    return sides


def _around_least_degree(rows: Csr, kind: Kind) -> _Sides | None:
    """Cut off the vertex with the fewest out-edges or in-edges, if that is a cut."""
    n = len(rows.indptr) - 1
    degrees = np.stack([np.diff(rows.indptr), np.bincount(rows.indices, minlength=n)])
    inward, vertex = divmod(int(degrees.argmin()), n)
    size = int(degrees[inward, vertex])
    if n == 1 or (kind == "vertex" and size == n - 1):
        return None
    sides = _sides_around(np.array([vertex]), not inward, n)
    if kind == "vertex":
        heads = rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]
        sides[tails_of(rows)[rows.indices == vertex] if inward else heads] = _SEPARATOR
    return _Sides(size, sides)
