"""The edges that make a graph strongly connected, and the order of its strong components."""

import itertools

import networkx as nx
import numpy as np
import pytest
from graphs import build, ring, variants
from interrupts import interrupted

import kscc_numba as kscc


def graphs():
    """Also sparse ones with isolated vertices, and two layers, in which pairing is hardest."""
    yield from ((n, edges) for _, n, edges in variants(7, 100, 1, range(14)))
    rng = np.random.default_rng(0)
    for i in range(900):
        n = int(rng.integers(2, 25))
        ends = rng.integers(n, size=(rng.integers(2 * n), 2))
        if i % 3:
            ends = np.sort(ends) if i % 3 == 1 else ends // 2 + [0, n // 2]
        yield n, list(map(tuple, rng.permutation(n)[ends].tolist()))


def digraph(n, edges):
    graph = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from(edges)
    return graph


def test_the_new_edges_are_as_few_as_the_bound_and_enough():
    for n, edges in graphs():
        added, parts = kscc.edges_to_add(build(n, edges)), nx.condensation(digraph(n, edges))
        ends = (parts.in_degree, parts.out_degree)
        bound = max(sum(not degree for _, degree in side) for side in ends) if len(parts) > 1 else 0
        assert added.shape == (bound, 2)
        assert not n or nx.is_strongly_connected(digraph(n, edges + added.tolist()))


def test_the_order_keeps_components_together_and_edges_forward():
    for n, edges in graphs():
        order = kscc.topological_order(build(n, edges)).tolist()
        parts = nx.condensation(digraph(n, edges))
        home = parts.graph["mapping"]
        runs = [(part, list(run)) for part, run in itertools.groupby(order, home.get)]
        assert all(run == sorted(parts.nodes[part]["members"]) for part, run in runs)
        place = {part: i for i, (part, _) in enumerate(runs)}
        assert len(runs) == len(parts)
        assert all(place[tail] < place[head] for tail, head in parts.edges)


def test_vertices_keep_their_names():
    graph = nx.DiGraph([("b", (0, 1)), ("a", "b")])
    assert kscc.topological_order(graph).tolist() == ["a", "b", (0, 1)]
    assert kscc.edges_to_add(graph).tolist() == [[(0, 1), "a"]]


def test_an_undirected_graph_can_do_without_any_one_edge():
    graph = nx.Graph([(0, 1), (2, 3), (4, 5), (6, 6)])
    for some in itertools.combinations(kscc.edges_to_add(graph).tolist(), 3):
        assert nx.is_connected(nx.Graph([*graph.edges, *some]))


@pytest.mark.parametrize("ask", [kscc.edges_to_add, kscc.topological_order])
def test_ctrl_c(ask):
    interrupted(lambda: ask(build(1001, ring(range(1000)))), after=500)
