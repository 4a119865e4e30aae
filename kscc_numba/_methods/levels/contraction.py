"""Edge components around known ones: each is contracted to a node, which changes no cut below k."""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.containers.sets import add_groups, as_rows, new_sets
from ..._kernels.csr import Csr, new_csr
from ..._runtime.meter import Meter, spend
from ..pieces.driver import Driver
from ..pieces.known import Known, members_of, usual_home
from ..pieces.problem import Problem


class Contraction(Struct):
    """A graph of nodes: the known components, and the other vertices of the sets to be searched."""

    node: IndexArray  # by vertex: 1 + its node, and all zero between searches
    rows: Csr  # of the nodes; they have parallel edges and are not sorted
    bounds: IndexArray  # set i has the nodes from bounds[i] to bounds[i + 1] - 1
    n_nodes: int = 0
    n_edges: int = 0


def new_contraction(n: int, m: int) -> Contraction:
    """Allocate for a graph of n vertices and m edges."""
    return Contraction(np.zeros(n, np.uint32), new_csr(n, m + 1), np.zeros(n + 1, np.uint32))


def solve_contracted(
    problem: Problem, pending: Csr, nodes: Contraction, driver: Driver, meter: Meter
) -> Csr:
    """Return the edge components within disjoint sets, none of which divides a known one."""
    _contract(problem, pending, nodes, meter)
    n, members = nodes.n_nodes, pending.indices
    rows = Csr(nodes.rows.indptr[: n + 1], nodes.rows.indices[: nodes.n_edges])
    smaller = Problem.of_edges(rows, problem.rule.k, simple=False, symmetric=problem.symmetric)
    label = np.arange(n, dtype=np.uint32)
    joined = driver.solve(smaller, Csr(nodes.bounds[: len(pending.indptr)], label))
    label[joined.indices] = np.repeat(joined.indices[joined.indptr[:-1]], np.diff(joined.indptr))
    found, labels = new_sets(len(members) // 2, len(members)), np.empty_like(members)
    _expand(nodes, members, label, labels)
    add_groups(found, labels, members, 2, label)
    return as_rows(found)


@exported
def _expand(nodes: Contraction, members: IndexArray, label: IndexArray, labels: IndexArray) -> None:
    """Give each member the label of its node, and forget the nodes."""
    for i in range(len(members)):
        labels[i] = label[nodes.node[members[i]] - 1]
        nodes.node[members[i]] = 0


@exported
def _contract(problem: Problem, sets: Csr, nodes: Contraction, meter: Meter) -> None:
    """Write the edges between the nodes of each set. The rows of its anchor are never scanned."""
    known, graph = problem.known, problem.graph
    nodes.n_nodes = nodes.n_edges = nodes.rows.indptr[0] = 0
    for index in range(len(sets.indptr) - 1):
        members = sets.indices[sets.indptr[index] : sets.indptr[index + 1]]
        first, anchor = nodes.n_nodes, usual_home(known.home, members)
        _number_nodes(known, members, anchor, nodes)
        nodes.bounds[index + 1] = nodes.n_nodes
        for i in range(len(members)):
            inside = _led_by(known, members[i : i + 1], anchor)
            for vertex in inside:
                spend(meter, _add_edges(graph, vertex, first, nodes))
            if len(inside):
                nodes.rows.indptr[nodes.node[members[i]]] = nodes.n_edges
        if anchor != NONE:
            _add_anchor_row(problem, members, first, nodes, meter)


@kernel
def _led_by(known: Known, one: IndexArray, anchor: int) -> IndexArray:
    """Return the vertices of the node whose first is the `one` vertex; none for the anchor."""
    home = known.home[one[0]]
    if home == NONE:
        return one
    if home == anchor or members_of(known, home)[0] != one[0]:
        return one[:0]
    return members_of(known, home)


@kernel
def _number_nodes(known: Known, members: IndexArray, anchor: int, nodes: Contraction) -> None:
    """Give the nodes numbers in the order of their first vertices, but the anchor the last."""
    for i in range(len(members)):
        inside = _led_by(known, members[i : i + 1], anchor)
        nodes.n_nodes += len(inside) > 0
        for vertex in inside:
            nodes.node[vertex] = nodes.n_nodes
    if anchor != NONE:
        nodes.n_nodes += 1
        for vertex in members_of(known, anchor):
            nodes.node[vertex] = nodes.n_nodes


@kernel
def _add_edges(graph: Csr, vertex: int, first: int, nodes: Contraction) -> int:
    """Add a vertex's edges to other nodes from `first` on, and return the work."""
    row, own = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]], nodes.node[vertex]
    size = nodes.n_edges
    for head in row:
        node = nodes.node[head]
        nodes.rows.indices[size] = node - 1
        size += (node > first) & (node != own)
    nodes.n_edges = size
    return len(row)


@kernel
def _add_anchor_row(
    problem: Problem, members: IndexArray, first: int, nodes: Contraction, meter: Meter
) -> None:
    """Find the edges out of the last node at their other ends."""
    rows, reverse, last, size = nodes.rows, problem.known.reverse, nodes.n_nodes, nodes.n_edges
    if problem.symmetric:
        for node in range(first, last - 1):
            for head in rows.indices[rows.indptr[node] : rows.indptr[node + 1]]:
                rows.indices[size] = node
                size += head == last - 1
    else:
        for vertex in members:
            if nodes.node[vertex] != last:
                row = reverse.indices[reverse.indptr[vertex] : reverse.indptr[vertex + 1]]
                for tail in row:
                    rows.indices[size] = nodes.node[vertex] - 1
                    size += nodes.node[tail] == last
                spend(meter, len(row))
    rows.indptr[last] = nodes.n_edges = size
