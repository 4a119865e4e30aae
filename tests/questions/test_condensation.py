import collections

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import build, clique, small_graphs, triples_of, weighted_graphs

import kscc_numba as kscc


def test_it_agrees_with_networkx():
    for n, edges in small_graphs(0, 60, 1, range(25)):
        graph = nx.relabel_nodes(build(n, edges).to_networkx(), lambda v: (f"v{v}", v))
        theirs = nx.condensation(graph, kscc.strong_components(graph).to_sets()).copy()
        ours = kscc.condensation(graph)
        assert nx.is_isomorphic(theirs, nx.condensation(graph))
        assert ours.names.tolist() == list(theirs)
        assert ours.to_edges().tolist() == sorted(map(list, theirs.edges))


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("find", [kscc.edge_components, kscc.edge_blocks])
def test_an_edge_has_the_number_or_the_weight_of_those_it_stands_for(directed, find):
    for n, triples in weighted_graphs(1, 30):
        edges, weights = [edge[:2] for edge in triples], [edge[2] for edge in triples]
        graph = build(n, edges, weights=weights, directed=directed, parallel_edges=True)
        parts = find(kscc.as_graph(graph, weight=False), 4)
        counts, totals = collections.Counter(), collections.defaultdict(int)
        for a, b, weight in triples_of(graph):
            if (pair := (parts.labels[a], parts.labels[b]))[0] != pair[1]:
                counts[pair] += 1
                totals[pair] += weight
        for weight, expected in ((False, counts), (None, totals)):
            small = kscc.condensation(graph, parts, weight=weight)
            assert triples_of(small) == sorted((*pair, w) for pair, w in expected.items())
            assert (small.n_vertices, small.to_networkx().is_directed()) == (len(parts), directed)


def test_a_matrix_is_counted_unless_its_values_are_asked_for():
    matrix = np.array([[0, 1, 5], [1, 0, 7], [0, 0, 0]])
    assert triples_of(kscc.condensation(matrix)) == [(0, 1, 2)]
    assert triples_of(kscc.condensation(matrix, weight=True)) == [(0, 1, 12)]
    assert triples_of(kscc.condensation(matrix, [{2, 1}, [0]])) == [(0, 1, 1), (1, 0, 2)]


def test_only_a_partition_of_the_graphs_own_vertices_will_do():
    bowtie = nx.DiGraph([*clique("abc"), *clique("cde")])
    assert kscc.condensation(bowtie, kscc.vertex_components(bowtie, 1)).n_vertices == 1
    with pytest.raises(ValueError, match="'c' is in 2 of them"):
        kscc.condensation(bowtie, kscc.vertex_components(bowtie))
    with pytest.raises(ValueError, match="'a' is in none of them"):
        kscc.condensation(bowtie, kscc.vertex_components(bowtie, 3))
    with pytest.raises(ValueError, match="other vertices"):
        kscc.condensation(bowtie, kscc.strong_components(np.eye(5)))
    with pytest.raises(TypeError, match="must be a collection"):
        kscc.condensation(np.eye(2), [[0], 1])


def test_a_sum_beyond_the_largest_float_counts_as_that():
    def total(*weights):
        graph = build(3, [(0, 1), (0, 2)], weights=weights)
        return kscc.condensation(graph, [[0], [1, 2]]).weights.tolist()

    assert total(1e308, 1e308) == [np.finfo(float).max]
    assert total(1e308, np.inf) == [np.inf]


def test_labels_by_position_are_a_partition_too():
    for n, edges in small_graphs(2, 20, 1, range(15)):
        parts = kscc.edge_components(graph := build(n, edges))
        expected = kscc.condensation(graph, parts)
        for labels in (parts.labels, parts.labels.tolist(), pd.Series(parts.labels)):
            found = kscc.condensation(graph, labels)
            assert (triples_of(found), found.n_vertices) == (triples_of(expected), len(parts))
    path = build(3, [(0, 1), (1, 2)])
    assert triples_of(kscc.condensation(path, ["b", "b", "a"])) == [("b", "a", 1)]
    assert triples_of(kscc.condensation(path, np.array([7, 30, 7]))) == [(7, 30, 1), (30, 7, 1)]
    for labels, message in (
        ([0, 1], "2 labels for 3 vertices"),
        ([0, -1, 0], "1 has no label"),
        (["a", "a", None], "2 has no label"),
        (pd.Series([0, 0, 1], [2, 1, 0]), "labels go by position"),
    ):
        with pytest.raises(ValueError, match=message):
            kscc.condensation(path, labels)
