"""Weights through parts, exports and pickles."""

import collections
import copy
import pickle

import numpy as np
import pytest
from graphs import build, triples_of, weighted_graphs

import kscc_numba as kscc


@pytest.fixture(params=[(d, p) for d in (True, False) for p in (False, True)], ids=str)
def graphs(request):
    directed, parallel = request.param
    built = []
    for n, triples in weighted_graphs(5, 25):
        edges = [edge[:2] if directed else sorted(edge[:2]) for edge in triples]
        weights = [edge[2] for edge in triples]
        built.append(build(n, edges, weights=weights, directed=directed, parallel_edges=parallel))
    return built


def test_parts(graphs):
    for graph in graphs:
        triples, even = triples_of(graph), range(0, graph.n_vertices, 2)
        among = [edge for edge in triples if edge[0] in even and edge[1] in even]
        assert triples_of(graph.subgraph(even)) == among
        gone = {edge[:2] for edge in triples if sum(edge[:2]) % 3 == 0}
        assert triples_of(graph.without(edges=gone)) == [e for e in triples if e[:2] not in gone]


def test_a_part_with_only_whole_weights_has_integers():
    graph = build(3, [(0, 1), (1, 2)], weights=[2, 0.5])
    assert graph.subgraph([0, 1]).weights.dtype == np.int64


def test_exports(graphs):
    for graph in graphs:
        triples, totals = triples_of(graph), collections.defaultdict(int)
        for a, b, weight in triples:
            totals[a, b] += weight
        matrix = graph.to_scipy()
        assert dict(matrix.todok().items()) == totals
        matrix.data[:] = 99
        assert triples_of(graph) == triples
        assert triples_of(kscc.as_graph(graph.to_networkx(), weight=True)) == triples


def test_pickles(graphs):
    for graph in graphs:
        buffers = []
        data = pickle.dumps(graph, 5, buffer_callback=buffers.append)
        misaligned = [memoryview(b"x" + bytes(buffer))[1:] for buffer in buffers]
        copies = [pickle.loads(data, buffers=misaligned), pickle.loads(pickle.dumps(graph, 2))]
        for again in [*copies, copy.deepcopy(graph)]:
            assert triples_of(again) == triples_of(graph)
            assert (again.weights.dtype, again.weights.flags.aligned) == (graph.weights.dtype, True)


def test_edge_index_is_the_first_row_of_each_pair(graphs):
    for graph in graphs:
        rows, n = graph.to_edges().tolist(), graph.n_vertices
        pairs = [[a, b] for a in range(n) for b in range(n)]
        found = graph.edge_index(*np.array(pairs, int).reshape(-1, 2).T)
        assert found.tolist() == [rows.index(pair) if pair in rows else -1 for pair in pairs]


def test_edge_index_takes_collections_of_vertices():
    graph = kscc.Graph.from_edges([(0, 0), "b"], ["b", "c"])
    assert graph.edge_index(["b", (0, 0)], ["c", "c"]).tolist() == [1, -1]
    with pytest.raises(ValueError, match="'x' is not a vertex"):
        graph.edge_index(["b"], ["x"])
    with pytest.raises(ValueError, match="2 sources but 1 targets"):
        graph.edge_index(["b", "c"], ["c"])
