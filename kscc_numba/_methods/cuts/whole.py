"""A cut of a whole graph: a minimum one or, with k, any of less than k."""

from typing import Any

import numpy as np

from ..._compiler.jit import exported
from ..._compiler.spans import IndexArray
from ..._kernels.csr import Csr, row_length
from ..._kernels.flows.capacities import Capacities
from ..._kernels.flows.network import network_of
from ..._runtime import needs
from ..._runtime.meter import Meter, spend
from ..pieces.driver import Driver
from ..pieces.problem import Problem
from ..strong import strong_labels
from . import by_flows
from .by_fans import find_cut
from .sides import SEPARATOR, SINK, SOURCE, Sides, sides_around


def unit_cut(problem: Problem, k: int | None, driver: Driver, meter: Meter) -> Sides | None:
    """Search among edges or vertices that count 1 each."""
    labels, count = strong_labels(problem.graph, meter)
    if count != 1:  # no edge leaves the component with the label 0
        return Sides(0, np.where(labels, SINK, SOURCE).astype(np.uint8)) if count else None
    best = _around_least_degree(problem.graph, problem.rule.by_vertex, meter)
    if best is None or (k is not None and best.value < k):
        return best
    if k is not None:
        return find_cut(problem.at(k), k - 1, driver) if k > 1 else None
    return best if best.value == 1 else find_cut(problem.at(best.value), 1, driver) or best


def weighted_cut(edges: Capacities, k: Any, meter: Meter) -> Sides | None:
    """Search among edges with capacities. A cut is finite."""
    n, m = edges.n_vertices, len(edges.values)
    if n < 2:
        return None
    needs.LOWEST_CUT.check(n, m)
    network = network_of(edges.rows, edges.values, edges.are_real, meter)
    search = by_flows.new_cut_search(network, meter)
    if k is None:
        weight = by_flows.find_lowest_cut(search, n, edges.symmetric)
    elif (weight := by_flows.find_cut_below(search, n, edges.symmetric, edges.bar(k))) < 0:
        return None
    if edges.unlimited is not None and weight >= edges.unlimited:
        return None
    shore = search.shore
    return sides_around(edges.number(weight), shore.members[: shore.size], shore.is_source_side, n)


def _around_least_degree(rows: Csr, by_vertex: bool, meter: Meter) -> Sides | None:
    """Cut off the vertex with the fewest out-edges or in-edges, if that is a cut."""
    n = len(rows.indptr) - 1
    size, vertex, is_source = _least_degree(rows, np.zeros(n, np.uint32), meter)
    if n == 1 or (by_vertex and size == n - 1):
        return None
    cut = sides_around(size, vertex, is_source, n)
    if by_vertex and is_source:
        cut.side[rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]] = SEPARATOR
    elif by_vertex:
        entries = np.flatnonzero(rows.indices == vertex).astype(np.uint32)
        cut.side[rows.indptr.searchsorted(entries, "right") - 1] = SEPARATOR
    return cut


@exported
def _least_degree(rows: Csr, in_degree: IndexArray, meter: Meter) -> tuple[int, int, bool]:
    """Return the least degree, its vertex, and whether it is one of out-edges."""
    out = into = 0
    for vertex in range(len(in_degree)):
        for head in rows.indices[rows.indptr[vertex] : rows.indptr[vertex + 1]]:
            in_degree[head] += 1
        if row_length(rows, vertex) < row_length(rows, out):
            out = vertex
        spend(meter, row_length(rows, vertex))
    for vertex in range(len(in_degree)):
        if in_degree[vertex] < in_degree[into]:
            into = vertex
    if in_degree[into] < row_length(rows, out):
        return in_degree[into], into, False
    return row_length(rows, out), out, True
